"""The OpenAPI 3.1 document."""

import re
from collections.abc import Mapping
from typing import Any

import msgspec
from msgspec import Struct

from clampforce import __version__
from clampforce.api import problems
from clampforce.api.contract.schemas import Components, Schema
from clampforce.api.operation import JSON, XLSX, Operation, Parameter
from clampforce.api.routes import API_OPERATIONS
from clampforce.api.routes.probes import probe_operations
from clampforce.errors import FieldError
from clampforce.formats.text import from_texts
from clampforce.models import MODELS

_DESCRIPTION = """\
How hard a clamp really clamps: card wedgelocks, eccentric cam levers and screws.

- A quantity is always `{"value": 10, "unit": "lbf*in"}`. Ratios are plain numbers.
- In a request `null` means absent, and unknown fields are refused. An answer leaves out what is \
absent, and may gain fields in later releases.
- Impossible input is an error (RFC 9457). Doubtful input is a warning in the result: show it.
- An `X-Request-ID` header is logged and returned. A key is needed only where the operator set one.

Results are calculated from published or derived equations. None was measured by this project."""

_TAGS = {model.title: model.summary for model in MODELS.values()} | {
    "Batch": "Many configurations in one call, as JSON or CSV.",
    "Queries": "The same models by GET, with quantities as text, for links and spreadsheets.",
    "Reference": "Fields, units and catalog figures.",
    "Service": "Probes and metrics.",
}
# Status: name, meaning, and an example's field, code and message.
_ERRORS = {
    400: ("Unreadable", "Not readable JSON, CSV or text.", "", "empty_body", "The body is empty."),
    401: ("Unauthorized", "A valid API key is needed.", "", "missing_key", "Send a valid API key."),
    405: ("WrongMethod", "Not a method of this path.", "", "method_not_allowed", "Use POST."),
    408: ("Stalled", "The upload stalled.", "", "upload_stalled", "Send it again."),
    413: ("TooLarge", "Past a size limit.", "", "too_large", "The body is larger than 1 MiB."),
    415: ("WrongMediaType", "Not an accepted type.", "", "unsupported_media_type", "Send JSON."),
    422: (
        "Invalid",
        "Invalid or physically impossible.",
        "torque",
        "wrong_dimension",
        '"lb" is a force; a torque needs a length too, such as "lbf*in" or "N*m".',
    ),
    500: ("Failure", "A fault in the service.", "", "internal_error", "Please report it."),
    503: ("Busy", "Too much heavy work in flight.", "", "busy", "Try again shortly."),
}
_REQUEST_ID = {"X-Request-ID": {"$ref": "#/components/headers/RequestId"}}


def _header(description: str, kind: str = "string") -> Schema:
    return {"description": description, "schema": {"type": kind}}


def _error_response(status: int, components: Components) -> Schema:
    _, meaning, *example = _ERRORS[status]
    refusal = problems.HttpError(status, "", "")
    refusal.errors = (FieldError(*example),)
    body = msgspec.json.decode(problems.render(refusal, b"5f1c0a7e9b3d2c48-1")[2])
    retry = {"Retry-After": _header("Seconds to wait.", "integer")} if status == 503 else {}
    content = {"schema": components.struct(problems.Problem), "example": body}
    return {
        "description": meaning,
        "headers": _REQUEST_ID | retry,
        "content": {problems.MEDIA_TYPE: content},
    }


def _statuses(operation: Operation) -> list[int]:
    statuses = [400, 405, 413, 500]
    statuses += [401, 422] if operation.is_api else []
    statuses += [408, 415, 503] if operation.accepts else []
    return sorted(statuses)


def _content(
    types: Mapping[str, type[Struct] | None],
    examples: Mapping[str, Mapping[str, Any]],
    components: Components,
) -> Schema:
    content: Schema = {}
    for media_type, struct in types.items():
        plain = {"type": "string"} | ({"format": "binary"} if media_type == XLSX else {})
        content[media_type] = {"schema": components.struct(struct) if struct else plain}
        if media_type in examples:
            content[media_type]["examples"] = {
                re.sub(r"\W+", "_", title.lower()): {"summary": title, "value": value}
                for title, value in examples[media_type].items()
            }
    return content


def _parameter(parameter: Parameter, components: Components) -> Schema:
    schema = components.choice(parameter.choice) if parameter.choice else {"type": "string"}
    described = {"name": parameter.name, "in": "query", "description": parameter.description}
    example = {"example": parameter.example} if parameter.example else {}
    return {**described, "schema": schema, **example}


def _answer_examples(operation: Operation) -> dict[str, dict[str, Any]]:
    """Rounded, since the last digits of a tangent differ from one platform to the next."""
    model = operation.model
    if model is None or operation.answers.get(JSON) is not model.wire_result:
        return {}
    title, texts = next(iter(model.examples.items()))
    answer = msgspec.json.encode(model.answer(from_texts(model, texts), "metric"))
    rounding = msgspec.json.Decoder(float_hook=lambda text: float(f"{float(text):.6g}"))
    return {JSON: {title: rounding.decode(answer)}}


def _operation(operation: Operation, components: Components) -> Schema:
    described: Schema = {
        "operationId": operation.id,
        "tags": [operation.tag],
        "summary": operation.summary,
        "description": operation.description,
    }
    if operation.parameters:
        ordered = sorted(
            (p for p in operation.parameters if p.is_listed), key=lambda each: each.since
        )
        described["parameters"] = [_parameter(each, components) for each in ordered]
    if operation.accepts:
        examples = operation.examples() if operation.examples else {}
        content = _content(operation.accepts, examples, components)
        described["requestBody"] = {"required": True, "content": content}
    headers: Schema = dict(_REQUEST_ID)
    headers |= {name: _header(text) for name, text in operation.reply_headers.items()}
    success = {
        "description": "The answer.",
        "headers": headers,
        "content": _content(operation.answers, _answer_examples(operation), components),
    }
    described["responses"] = {"200": success} | {
        str(status): {"$ref": f"#/components/responses/{_ERRORS[status][0]}"}
        for status in _statuses(operation)
    }
    described["security"] = [{"BearerKey": []}, {"HeaderKey": []}, {}] if operation.is_api else []
    return described


def build_document(root_path: str) -> Schema:
    components = Components()
    paths: dict[str, Schema] = {}
    for operation in (*API_OPERATIONS, *probe_operations(bytes)):
        paths.setdefault(operation.path, {})[operation.method.lower()] = _operation(
            operation, components
        )
    responses = {
        name: _error_response(status, components) for status, (name, *_) in _ERRORS.items()
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "clampforce", "version": __version__, "description": _DESCRIPTION},
        "servers": [{"url": root_path or "/"}],
        "tags": [{"name": name, "description": text} for name, text in _TAGS.items()],
        "paths": paths,
        "components": {
            "schemas": dict(sorted(components.schemas.items())),
            "responses": responses,
            "headers": {"RequestId": _header("The caller's own id, or a new one.")},
            "securitySchemes": {
                "BearerKey": {"type": "http", "scheme": "bearer", "description": "An API key."},
                "HeaderKey": {
                    "type": "apiKey",
                    "in": "header",
                    "name": "X-API-Key",
                    "description": "The same key, for callers that cannot send Authorization.",
                },
            },
        },
    }
