"""Long work as generators that pause every few milliseconds.

The server runs other requests in the pauses and drops the work when its caller has gone; the
command line moves its progress bar. Each pause yields the answer's next bytes, or `PAUSE`.
"""

from collections.abc import Generator
from typing import TypeVar

T = TypeVar("T")

Steps = Generator[bytes, None, T]
PAUSE = b""


def finish(steps: Steps[T]) -> T:
    """Run the work to its end without pausing, and return its result."""
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            value: T = stop.value
            return value
