"""Writing a file so that a part of it is never left under its name."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


@contextmanager
def whole_or_none(path: Path, *, overwrite: bool) -> Iterator[BinaryIO]:
    """Open a file to write, and remove it if the writing fails. The error then names the file."""
    file = path.open("wb") if overwrite else path.open("xb")
    try:
        with file:
            yield file
    except BaseException as error:
        if path.is_file() and not path.is_symlink():  # and so no device, such as /dev/stdout
            path.unlink()
        if isinstance(error, OSError):
            error.filename = error.filename or str(path)
        raise
