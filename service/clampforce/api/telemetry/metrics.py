"""Prometheus metrics. Every label comes from a fixed list, never from a caller's text."""

import os
from functools import cache

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    ProcessCollector,
    generate_latest,
    multiprocess,
)

from clampforce import __version__
from clampforce.batch.items import Counts

MULTIPROCESS_DIRECTORY = "PROMETHEUS_MULTIPROC_DIR"
_SECONDS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30)


class Metrics:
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
            buckets=_SECONDS,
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
        if MULTIPROCESS_DIRECTORY not in os.environ:
            return generate_latest(self._registry)
        every_worker = CollectorRegistry()
        multiprocess.MultiProcessCollector(every_worker)  # type: ignore[no-untyped-call]
        return generate_latest(every_worker)
