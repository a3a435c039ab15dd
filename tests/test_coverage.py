"""The measurement behind `--coverage`, on a package whose missed branches are known."""

import signal
import subprocess
import sys

from tests.support.coverage import Measurement
from tests.support.processes import clean_environment

SOURCE = '''\
def sign(number):
    """Still the docstring."""
    if number < 0:
        return -1
    for _ in range(number):
        break
    match number:
        case 1:
            return 1

def unused():
    try:
        pass
    except ValueError:
        pass
'''


def test_processes_add_up_even_if_they_are_killed(tmp_path):
    package = tmp_path.resolve() / "clampforce"
    package.mkdir()
    (package / "__init__.py").write_text(SOURCE)
    measurement = Measurement(package, tmp_path)

    def missed_after(code):
        script = f"from clampforce import *; import os; assert {code}; os.kill(os.getpid(), 9)"
        environment = clean_environment(**measurement.variables)
        outcome = subprocess.run(
            [sys.executable, "-c", script], cwd=tmp_path, env=environment, check=False
        )
        assert outcome.returncode == -signal.SIGKILL
        return [int(line.split(":")[1]) for line in measurement.missed()]

    assert missed_after("sign.__doc__") == [1, 3, 3, 5, 5, 7, 7, 11, 14]
    assert missed_after("sign(1) == 1") == [3, 5, 7, 11, 14]
    assert missed_after("sign(-1) == -1") == [5, 7, 11, 14]
    assert missed_after("sign(0) is None") == [11, 14]
