"""Logs and metrics.

Each event is one JSON line on standard output, the server's own messages included.
"""

import atexit
import logging
import os
import sys
import time
import traceback
from collections import deque
from collections.abc import Callable
from functools import cache, lru_cache
from threading import Event, Thread
from typing import BinaryIO, TextIO, cast

import msgspec
import structlog
from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    ProcessCollector,
    generate_latest,
    multiprocess,
)
from structlog.typing import EventDict

from clampforce import __version__
from clampforce.batches.items import Counts

_WAITING_LINES = 10_000
# Linux writes this much to a pipe in one piece, so the lines of several workers do not mix.
_WRITE_BYTES = 4096
_GATHER_SECONDS = 0.02
_SHUTDOWN_SECONDS = 1.0


def _write_unbuffered(stream: TextIO, data: bytes) -> None:
    """Write past a stream's buffer: a thread that is blocked in it would crash Python's exit."""
    try:
        descriptor = stream.fileno()
    except (AttributeError, OSError):
        stream.write(data.decode())
        return
    while data:
        try:
            data = data[os.write(descriptor, data) :]
        except BlockingIOError:
            time.sleep(_GATHER_SECONDS)


class LogWriter:
    """The binary file that structlog writes to.

    A thread passes the lines on, so a blocked or broken stream stops no request. Lines that cannot
    be written are counted and dropped.
    """

    def __init__(self, stream: TextIO | None) -> None:
        self.count_dropped: Callable[[int], None] = lambda _: None
        self._stream = stream
        self._lines: deque[bytes] = deque()
        self._wanted, self._writing = Event(), False
        self._thread = Thread()
        self._deadline = 0.0
        atexit.register(self.finish)

    def write(self, line: bytes) -> None:
        if len(self._lines) >= _WAITING_LINES:
            self.count_dropped(1)
            return
        self._lines.append(line)
        if not self._wanted.is_set():
            self._wanted.set()
            # Started here, since a server that forks after loading the app loses its threads.
            if not self._thread.is_alive():
                self._thread = Thread(target=self._run, name="log", daemon=True)
                self._thread.start()

    def flush(self) -> None:
        while self._deadline > time.monotonic() and (self._lines or self._writing):
            time.sleep(0.001)

    def finish(self) -> None:
        """Wait briefly for queued lines, and for any that follow.

        A server may end by a signal, in which case `atexit` does not run.
        """
        self._deadline = time.monotonic() + _SHUTDOWN_SECONDS
        self.flush()

    def _run(self) -> None:
        while self._wanted.wait():
            time.sleep(_GATHER_SECONDS)
            self._wanted.clear()
            self._writing = True
            while self._lines:
                self._write_some()
            self._writing = False

    def _write_some(self) -> None:
        data = self._lines.popleft()
        while self._lines and len(data) + len(self._lines[0]) <= _WRITE_BYTES:
            data += self._lines.popleft()
        try:
            if self._stream is None:
                raise OSError
            _write_unbuffered(self._stream, data)
        except (OSError, ValueError):
            self.count_dropped(data.count(b"\n"))


_writer_for = cache(LogWriter)

_encode = msgspec.json.Encoder(enc_hook=repr).encode


@lru_cache(maxsize=1)
def _format_second(epoch: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(epoch))


def _describe_exception(event: EventDict) -> None:
    """Replace `exc_info` by the exception's type and traceback. Its message may quote a design."""
    given = event.pop("exc_info")
    error = given[1] if isinstance(given, tuple) else sys.exception() if given is True else given
    if error:
        frames = traceback.extract_tb(error.__traceback__)
        event["exception"] = type(error).__name__
        event["traceback"] = [f"{frame.filename}:{frame.lineno} {frame.name}" for frame in frames]


def render_log_line(_: object, level: str, event: EventDict) -> bytes:
    """An event as one line of JSON, with its level and time."""
    seconds, milliseconds = divmod(time.time_ns() // 1_000_000, 1000)
    if "exc_info" in event:
        _describe_exception(event)
    event["level"] = "error" if level == "exception" else level
    event["timestamp"] = f"{_format_second(seconds)}.{milliseconds:03}Z"
    return _encode(event)


class _StandardLogHandler(logging.Handler):
    """Passes the records of the standard `logging` module on to structlog."""

    def emit(self, record: logging.LogRecord) -> None:
        level = max(logging.DEBUG, min(record.levelno // 10 * 10, logging.CRITICAL))
        structlog.get_logger().log(
            level,
            record.getMessage().strip(),
            logger=record.name.partition(".")[0],
            exc_info=record.exc_info,
        )


def configure_logs(level: str, stream: TextIO | None = None) -> LogWriter:
    """Send all of the process's logging to a stream, by default standard output."""
    output = _writer_for(stream or sys.stdout)
    structlog.configure(
        processors=[render_log_line],
        wrapper_class=structlog.make_filtering_bound_logger(level),
        logger_factory=lambda *_: structlog.BytesLogger(cast(BinaryIO, output)),
    )
    logging.basicConfig(handlers=[_StandardLogHandler()], level=level.upper(), force=True)
    logging.captureWarnings(True)
    return output


MULTIPROCESS_DIRECTORY = "PROMETHEUS_MULTIPROC_DIR"
_DURATION_BUCKETS = (
    0.0005,
    0.001,
    0.0025,
    0.005,
    0.01,
    0.025,
    0.05,
    0.1,
    0.25,
    0.5,
    1,
    2.5,
    5,
    10,
    30,
)


class Metrics:
    """Prometheus metrics. Every label comes from a fixed list, never from a caller's text."""

    def __init__(self) -> None:
        self._registry = registry = CollectorRegistry()
        ProcessCollector(registry=registry)
        self._requests = Counter(
            "clampforce_requests",
            "Requests answered.",
            ("route", "method", "status"),
            registry=registry,
        )
        self._durations = Histogram(
            "clampforce_request_duration_seconds",
            "Time from a request's headers to the last byte of its answer.",
            ("route",),
            buckets=_DURATION_BUCKETS,
            registry=registry,
        )
        evaluations = Counter(
            "clampforce_evaluations",
            "Configurations evaluated, singly or in a batch.",
            ("model", "outcome"),
            registry=registry,
        )
        self.evaluations = {
            model: {outcome: evaluations.labels(model, outcome) for outcome in outcomes}
            for model, outcomes in Counts().by_model.items()
        }
        verdicts = Counter(
            "clampforce_verdicts",
            "Configurations answered, singly or in a batch, by their verdict.",
            ("model", "verdict"),
            registry=registry,
        )
        self.verdicts = {
            model: {verdict: verdicts.labels(model, verdict) for verdict in names}
            for model, names in Counts().verdicts_by_model.items()
        }
        self.refusals = Counter(
            "clampforce_refusals",
            "Requests that were refused, once for each code among their errors.",
            ("code",),
            registry=registry,
        )
        self._batch_sizes = Histogram(
            "clampforce_batch_size",
            "Items in a batch.",
            buckets=(1, 10, 100, 1000, 10_000, 100_000),
            registry=registry,
        )
        self.heavy_jobs = Gauge(
            "clampforce_heavy_jobs",
            "Large batches, sweeps and tolerance runs in flight.",
            multiprocess_mode="livesum",
            registry=registry,
        )
        self.dropped_lines = Counter(
            "clampforce_log_lines_dropped",
            "Log lines that standard output did not take.",
            registry=registry,
        )
        Gauge(
            "clampforce_build_info",
            "1 for each replica that answers, whatever its job is called.",
            ("version",),
            multiprocess_mode="max",
            registry=registry,
        ).labels(__version__).set(1)
        self.series = cache(self._series)

    def _series(self, route: str, method: str, status: int) -> tuple[Counter, Histogram]:
        return self._requests.labels(route, method, status), self._durations.labels(route)

    def add_batch(self, counts: Counts) -> None:
        self._batch_sizes.observe(counts.total)
        for series, counted in (
            (self.evaluations, counts.by_model),
            (self.verdicts, counts.verdicts_by_model),
        ):
            for model, by_label in counted.items():
                for label, count in by_label.items():
                    series[model][label].inc(count)

    def render(self) -> bytes:
        """The text for a scrape, summed over all workers if there are several."""
        if MULTIPROCESS_DIRECTORY not in os.environ:
            return generate_latest(self._registry)
        every_worker = CollectorRegistry()
        multiprocess.MultiProcessCollector(every_worker)  # type: ignore[no-untyped-call]
        return generate_latest(every_worker)
