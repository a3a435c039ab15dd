"""Limits that a child process puts on itself. It imports little, so that the child starts soon."""

import sys
from contextlib import suppress


def limit_resources(memory: int, seconds: int) -> None:
    """Limit this process's bytes of memory and its processor time. Windows has no such limits."""
    if sys.platform != "win32":
        import resource

        for limit, soft, hard in (
            (resource.RLIMIT_AS, memory, memory),
            # The soft limit has a signal of its own, by which the service knows the cause.
            (resource.RLIMIT_CPU, seconds, seconds + 5),
            (resource.RLIMIT_CORE, 0, 0),
        ):
            with suppress(ValueError):  # the system's own limit is tighter, or it has no such one
                resource.setrlimit(limit, (soft, hard))
