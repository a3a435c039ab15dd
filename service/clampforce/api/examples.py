"""The contract's example answers, which come from running its example requests."""

from typing import Any

from msgspec import json

from clampforce.api.operation import JSON, Call, Examples, Operation

_LONG_LIST_BYTES = 8 * 1024
# The last digits of a tangent differ from one platform to the next, and so does a near zero.
_read_rounded = json.Decoder(float_hook=lambda text: float(f"{round(float(text), 12):.6g}")).decode


def _cut_short(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _cut_short(each) for name, each in value.items()}
    return list(map(_cut_short, value[:2])) if isinstance(value, list) else value


def answer_example(operation: Operation) -> Examples:
    """What an operation answers to its first example. A long reference list is cut short."""
    call = Call(b"", operation.path, {}, None)
    call.operation, title = operation, "The answer"
    if operation.accepts:
        title, request = next(iter(operation.examples()[JSON].items()))
        call.body = json.encode(request)
    elif operation.model:
        title = next(iter(operation.model.examples))
        call.query = operation.model.examples[title]
    answer = operation.route.handler(call)
    body = answer if isinstance(answer, bytes) else b"".join(answer.steps)
    value: dict[str, Any] = _read_rounded(body)
    if len(body) > _LONG_LIST_BYTES and not operation.accepts:
        title, value = "The first two entries of each list", _cut_short(value)
    return {JSON: {title: value}}
