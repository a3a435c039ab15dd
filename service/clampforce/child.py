"""Work that a library can neither pause nor cancel, done in a process of its own."""

import signal
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Event, Timer
from typing import NamedTuple

from clampforce.errors import UnavailableError, unavailable
from clampforce.steps import Steps, result_of

CANNOT_START = "cannot_start"
# What Rust prints before it aborts, and what Python raises.
_OUT_OF_MEMORY = b"memory allocation of", b"MemoryError"


class Exit(NamedTuple):
    """How a process ended: its status, its two streams, and whether it ran out of time."""

    status: int
    output: bytes
    stderr: bytes
    is_out_of_time: bool

    @property
    def has_met_limit(self) -> bool:
        """Whether it was ended by one of its own limits, on memory and on processor time."""
        if sys.platform != "win32" and self.status == -signal.SIGXCPU:
            return True
        return any(sign in self.stderr for sign in _OUT_OF_MEMORY)


def _hold_back_signals() -> None:
    """Keep this thread's children from the signals that ask the service to shut down.

    Systemd and a terminal send those to every process, but work in flight is to be finished. A
    child inherits the mask, so it is safe from its first instruction.
    """
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})


class _Run:
    """One run of a module's program, which another thread may stop."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._stopped = Event()

    def communicate(self, module: str, pieces: Sequence[bytes], seconds: float) -> Exit:
        command, pipe = [sys.executable, "-P", "-m", module], subprocess.PIPE
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process:
            assert process.stdin and process.stdout and process.stderr
            self._process = process
            timer = Timer(0 if self._stopped.is_set() else seconds, self.stop)
            timer.start()
            with suppress(OSError), process.stdin:
                process.stdin.writelines(pieces)
            output, stderr = process.stdout.read(), process.stderr.read()
            timer.cancel()
        return Exit(process.returncode, output, stderr, self._stopped.is_set())

    def stop(self) -> None:
        self._stopped.set()
        if self._process:
            self._process.kill()


# Each lane runs one process at a time, so that one's memory is that of all. A single sheet has its
# own, and so never waits for a large workbook or a package.
SHEET_LANE, HEAVY_LANE = (ThreadPoolExecutor(1, "child", _hold_back_signals) for _ in range(2))


class Program:
    """A module that is run as a process, in a lane.

    Messages call it by its `name`. `pending` counts the runs that are waiting or under way.
    """

    def __init__(self, module: str, name: str, lane: ThreadPoolExecutor) -> None:
        self._module, self._name, self._lane = module, name, lane
        self.pending = 0

    def run(self, pieces: Sequence[bytes], seconds: float) -> Steps[Exit]:
        """Run it with `pieces` as its input. It is killed after `seconds`, or when dropped."""
        run = _Run()
        self.pending += 1
        try:
            future = self._lane.submit(run.communicate, self._module, pieces, seconds)
            return (yield from result_of(future))
        except (OSError, RuntimeError) as error:  # the system has no process or thread to spare
            raise self._not_started(getattr(error, "strerror", None) or "no thread") from error
        finally:
            self.pending -= 1
            run.stop()

    def _not_started(self, why: str) -> UnavailableError:
        message = f"The {self._name} could not be started ({why}). Try again shortly."
        return unavailable(CANNOT_START, message)

    def trouble(self, end: Exit) -> UnavailableError:
        """The error for a run that failed through no fault of its input."""
        if end.status > 0 and end.stderr:
            return self._not_started(f"exit status {end.status}")
        message = f"The {self._name} was stopped, through no fault of the request. Send it again."
        return unavailable("interrupted", message)
