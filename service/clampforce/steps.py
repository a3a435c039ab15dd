"""Long work as generators that pause every few milliseconds.

The server runs other requests in the pauses and drops the work when its caller has gone; the
command line moves its progress bar. Each pause yields the answer's next bytes, or `PAUSE`.
"""

from collections.abc import Generator
from concurrent.futures import Future, wait
from typing import Any, TypeVar

T = TypeVar("T")

Steps = Generator[bytes, None, T]
PAUSE = b""
_WAIT_SECONDS = 0.001


class Uneven(bytes):
    """A pause that says that later steps may take far longer than a few milliseconds."""


class Heavy(bytes):
    """A pause that says that the work has proved heavy, although its request is small."""


class Waiting(bytes):
    """A pause that may as well last until another thread has settled its `future`."""

    future: Future[Any]


def result_of(future: Future[T]) -> Steps[T]:
    """Wait for another thread's work. Dropping the steps cancels it, if it has not begun."""
    pause = Waiting()
    pause.future = future
    try:
        yield pause
        # Whoever runs the steps may not have waited.
        while not wait([future], _WAIT_SECONDS).done:
            yield pause
        return future.result()
    finally:
        future.cancel()


def finish(steps: Steps[T]) -> T:
    """Run the work to its end without pausing, and return its result."""
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            value: T = stop.value
            return value
