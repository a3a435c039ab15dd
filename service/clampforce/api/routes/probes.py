"""Liveness, readiness and metrics. These never need a key."""

from collections.abc import Callable
from typing import Annotated

from clampforce import __version__
from clampforce.api.operation import JSON, TEXT, Call, Operation
from clampforce.core.fields import Field
from clampforce.core.wire import Answer
from clampforce.formats.json import encode
from clampforce.formats.text import from_texts
from clampforce.models import MODELS

_TAG = "Service"


class Health(Answer):
    """The service is answering."""

    status: Annotated[str, Field("`ok`.")]
    version: Annotated[str, Field("The service's version.")]


def _live(_: Call) -> bytes:
    return encode(Health("ok", __version__))


def _ready(call: Call) -> bytes:
    for model in MODELS.values():
        model.answer(from_texts(model, next(iter(model.examples.values()))), "metric")
    return _live(call)


def probe_operations(render_metrics: Callable[[], bytes]) -> tuple[Operation, ...]:
    def metrics(call: Call) -> bytes:
        call.reply_as(f"{TEXT}; version=0.0.4")
        return render_metrics()

    return (
        Operation(
            "GET",
            "/healthz",
            _live,
            id="checkHealth",
            tag=_TAG,
            summary="Liveness",
            description="Answers as long as the process does.",
            answers={JSON: Health},
        ),
        Operation(
            "GET",
            "/readyz",
            _ready,
            id="checkReadiness",
            tag=_TAG,
            summary="Readiness",
            description="Answers after evaluating each model's example.",
            answers={JSON: Health},
        ),
        Operation(
            "GET",
            "/metrics",
            metrics,
            id="getMetrics",
            tag=_TAG,
            summary="Prometheus metrics",
            description="Requests, latency, evaluations and batch sizes, summed over all workers.",
            answers={TEXT: None},
        ),
    )
