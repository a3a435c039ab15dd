"""The `clampforce` command. What a command needs is imported only once it runs."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from clampforce.cli.arguments import parser


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parser().parse_args(argv)

    from clampforce.cli.console import UNUSABLE, tell
    from clampforce.errors import RequestError as RefusalError
    from clampforce.settings import SettingError

    try:
        status: int = import_module(f"{__name__}.{arguments.command}").run(arguments)
    except BrokenPipeError:
        # The reader, such as head, has had enough. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return UNUSABLE
    except (RefusalError, SettingError) as error:
        tell(str(error))
        return UNUSABLE
    except OSError as error:
        tell(f"{error.filename or 'the file'}: {error.strerror}")
        return UNUSABLE
    except KeyboardInterrupt:
        return 130
    return status
