"""The OpenAPI contract, built from the table of routes and the fields' declarations.

Its schemas keep to the plain subset that SDK generators handle: no unions.
"""

import json
import re
from collections.abc import Mapping
from inspect import cleandoc
from typing import Any, Literal, TypeVar

import msgspec
from msgspec import Struct

from clampforce import __version__, limits
from clampforce.api import problems
from clampforce.api.examples import answer_example
from clampforce.api.operation import (
    FIT,
    FLAG,
    FORMAT,
    JSON,
    MAPPED,
    MODEL,
    PDF,
    PRESETS,
    SHEET,
    XLSX,
    Examples,
    Operation,
    Parameter,
)
from clampforce.api.routes import OPERATIONS
from clampforce.core.fields import Field, Member, members
from clampforce.core.inputs import describe_range
from clampforce.core.wire import Request
from clampforce.errors import FieldError, either
from clampforce.models import MODELS
from clampforce.parsing.choice import Choice

Schema = dict[str, Any]
T = TypeVar("T")

_FOR_TABLES = FIT, FORMAT, MAPPED, MODEL, PRESETS, SHEET
_PLAIN_SCHEMAS: dict[type, Schema] = {
    float: {"type": "number", "format": "double"},
    int: {"type": "integer", "format": "int32"},
    bool: {"type": "boolean"},
    str: {"type": "string"},
    dict[str, str]: {"type": "object", "additionalProperties": {"type": "string"}},
}
# The errors module sits below the declarations, so its one wire struct is described here.
_FIELD_ERROR = {
    "field": "Dotted path of the field at fault; empty when the whole request is meant.",
    "code": "Stable identifier of the kind of fault.",
    "message": "What is wrong and how to mend it, for an engineer.",
}


def _constant_name(option: str) -> str:
    """The name of a choice's option in a generated SDK."""
    name = re.sub(r"\W+", "_", option).upper()
    return "CLASS_" + name if name[0].isdigit() else name


def _bounds(field: Field, *, is_model_input: bool) -> Schema:
    """A number's limits. A model's input is positive unless it says otherwise."""
    bounds: Schema = {}
    if field.at_least is not None:
        bounds["minimum"] = field.at_least
    elif is_model_input:
        bounds["exclusiveMinimum"] = 0
    if field.at_most is not None:
        bounds["maximum"] = field.at_most
    if field.below is not None:
        bounds["exclusiveMaximum"] = field.below
    return bounds


def _field_description(member: Member, *, is_model_input: bool) -> str:
    """A field's description, with its units, range and default.

    The default is told in words, since generators either refuse `default` or send it.
    """
    field = member.field
    parts = [field.description]
    if is_model_input and member.is_quantity:
        units = either(field.kind.common_units[:3]).replace('"', "`")
        parts.append(f"{field.kind.noun.capitalize()} in a unit such as {units},")
        parts.append(f"{describe_range(field)}.")
    if field.default is not None:
        parts.append(f"Default: {field.default}.")
    return " ".join(parts)


class _Components:
    """Collects the named schemas. `choice` and `struct` add one, and return a reference to it."""

    def __init__(self) -> None:
        self.schemas: dict[str, Schema] = {}
        self._owners: dict[str, object] = {}

    def _is_new(self, name: str, owner: object) -> bool:
        if self._owners.setdefault(name, owner) is not owner:
            raise TypeError(f"Two schemas are named {name}.")
        return name not in self.schemas

    def choice(self, choice: Choice[object]) -> Schema:
        if self._is_new(choice.title, choice):
            self.schemas[choice.title] = {
                "type": "string",
                "description": "Letter case and punctuation do not matter.",
                "enum": list(choice.options),
                "x-enum-varnames": [_constant_name(option) for option in choice.options],
            }
        return {"$ref": f"#/components/schemas/{choice.title}"}

    def struct(self, struct: type[Struct]) -> Schema:
        name = struct.__name__
        if self._is_new(name, struct):
            is_request = issubclass(struct, Request)
            description = " ".join(cleandoc(struct.__doc__ or "").split())
            self.schemas[name] = schema = {"type": "object", "description": description}
            properties = {
                m.name: self._property(
                    m, is_model_input=is_request and m.field.required is not None
                )
                # Generated constructors take their arguments in this order.
                for m in sorted(members(struct).values(), key=lambda m: m.field.since)
            }
            if struct is FieldError:
                for key, text in _FIELD_ERROR.items():
                    properties[key]["description"] = text
            details: Schema = {"properties": properties}
            if required := [m.name for m in members(struct).values() if m.required]:
                details["required"] = required
            # Answers stay open, so that a client made today reads tomorrow's extra fields.
            if is_request:
                details["additionalProperties"] = False
            schema.update(details)
        return {"$ref": f"#/components/schemas/{name}"}

    def _property(self, member: Member, *, is_model_input: bool) -> Schema:
        field = member.field
        if isinstance(field.lookup, Choice):
            schema = self.choice(field.lookup)
        elif member.type in _PLAIN_SCHEMAS:
            schema = dict(_PLAIN_SCHEMAS[member.type])
        else:
            schema = self.struct(member.type)
        if member.has_gaps:
            schema["type"] = [schema["type"], "null"]
        if member.many:
            schema = {"type": "array", "items": schema}
            schema |= {"minItems": field.fewest} if field.fewest else {}
            schema |= {"maxItems": field.longest} if field.longest else {}
        elif member.is_number:
            schema |= _bounds(field, is_model_input=is_model_input)
        elif schema.get("type") == "string" and (field.longest or field.lookup):
            schema["maxLength"] = field.longest or limits.TEXT_LENGTH
        if field.example:
            schema["examples"] = [field.example]
        return schema | {"description": _field_description(member, is_model_input=is_model_input)}


_DESCRIPTION = """\
How hard a clamp really clamps: card wedgelocks, eccentric cam levers and screws.

- A quantity is always `{"value": 10, "unit": "lbf*in"}`. Ratios are plain numbers.
- In a request `null` means absent, and unknown fields are refused. An answer leaves out what is \
absent, and may gain fields in later releases.
- Impossible input is an error (RFC 9457). Doubtful input is a warning in the result: show it.
- An `X-Request-ID` header is logged and returned. A key is needed only where the operator set one.

Results are calculated from published or derived equations. None was measured by this project."""

_OF_THE_CORE = """

These are the JSON operations. The full contract adds queries, tables and sheets."""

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
_EVERY_REPLYS_HEADERS = {
    "X-Request-ID": {"$ref": "#/components/headers/RequestId"},
    "X-Clampforce-Version": {"$ref": "#/components/headers/Release"},
}
_REQUEST_ID = {
    "name": "X-Request-ID",
    "in": "header",
    "description": "Your own id for the call, which is logged and returned. It may have 128 "
    "letters, digits and `._:/+=@{}|-`; any other is replaced.",
    "schema": {"type": "string"},
}


def _header(description: str, kind: str = "string") -> Schema:
    return {"description": description, "schema": {"type": kind}}


def _error_response(status: int, components: _Components) -> Schema:
    _, meaning, *example = _ERRORS[status]
    error = problems.HttpError(status, "", "")
    error.errors = (FieldError(*example),)
    body = msgspec.json.decode(problems.render(error, b"5f1c0a7e9b3d2c48-1")[2])
    retry = {"Retry-After": _header("Seconds to wait.", "integer")} if status == 503 else {}
    content = {"schema": components.struct(problems.Problem), "example": body}
    return {
        "description": meaning,
        "headers": _EVERY_REPLYS_HEADERS | retry,
        "content": {problems.MEDIA_TYPE: content},
    }


def _error_statuses(operation: Operation) -> list[int]:
    statuses = [400, 405, 413, 500]
    statuses += [401, 422] if operation.is_api else []
    statuses += [408, 415] if operation.accepts else []
    statuses += [503] if operation.accepts or PDF in operation.answers else []
    return sorted(statuses)


def _content(
    types: Mapping[str, type[Struct] | None],
    examples: Examples,
    components: _Components,
) -> Schema:
    content: Schema = {}
    for media_type, struct in types.items():
        plain = {"type": "string"} | ({"format": "binary"} if media_type in (XLSX, PDF) else {})
        content[media_type] = {"schema": components.struct(struct) if struct else plain}
        if media_type in examples:
            content[media_type]["examples"] = {
                re.sub(r"\W+", "_", title.lower()): {"summary": title, "value": value}
                for title, value in examples[media_type].items()
            }
    return content


def _parameter(parameter: Parameter[object], components: _Components) -> Schema:
    schema = _PLAIN_SCHEMAS[bool if parameter.choice is FLAG else str]
    if parameter.choice and parameter.choice is not FLAG:
        schema = components.choice(parameter.choice)
    if parameter.is_repeatable:
        schema = {"type": "array", "items": schema}
    described = {"name": parameter.name, "in": "query", "description": parameter.description}
    example = {"example": parameter.example} if parameter.example else {}
    return {**described, "schema": schema, **example}


def _is_core(operation: Operation) -> bool:
    """Whether an operation is all JSON, and is no query's twin and no helper of the page."""
    takes_json = JSON in operation.accepts or not operation.accepts
    return takes_json and JSON in operation.answers and operation.route.tag != "Queries"


def _only_json(types: Mapping[str, T]) -> dict[str, T]:
    return {JSON: types[JSON]} if JSON in types else {}


def _operation(operation: Operation, components: _Components, *, is_core: bool) -> Schema:
    route, accepts, answers = operation.route, operation.accepts, operation.answers
    listed = [each for each in operation.parameters.values() if each.is_listed]
    if is_core:
        accepts, answers = _only_json(accepts), _only_json(answers)
        listed = [each for each in listed if each not in _FOR_TABLES]
    has_example = is_core or (operation.model and answers.get(JSON) is operation.model.wire_result)
    described: Schema = {
        "operationId": operation.fill_in(route.id),
        "tags": [operation.fill_in(route.tag)],
        "summary": operation.fill_in(route.summary),
        "description": operation.fill_in(route.description),
    }
    if operation.is_api:
        ordered = sorted(listed, key=lambda each: each.since)
        described["parameters"] = [*(_parameter(each, components) for each in ordered), _REQUEST_ID]
    if accepts:
        content = _content(accepts, operation.examples(), components)
        described["requestBody"] = {"required": True, "content": content}
    headers: Schema = dict(_EVERY_REPLYS_HEADERS)
    headers |= {name: _header(text) for name, text in route.reply_headers.items()}
    success = {
        "description": "The answer.",
        "headers": headers,
        "content": _content(answers, answer_example(operation) if has_example else {}, components),
    }
    described["responses"] = {"200": success} | {
        str(status): {"$ref": f"#/components/responses/{_ERRORS[status][0]}"}
        for status in _error_statuses(operation)
    }
    described["security"] = [{"BearerKey": []}, {"HeaderKey": []}, {}] if operation.is_api else []
    return described


def _build_document(root_path: str, *, is_core: bool) -> Schema:
    """The contract as OpenAPI 3.1."""
    components = _Components()
    paths: dict[str, Schema] = {}
    operations = list(filter(_is_core, OPERATIONS) if is_core else OPERATIONS)
    for operation in operations:
        described = _operation(operation, components, is_core=is_core)
        paths.setdefault(operation.path, {})[operation.route.method.lower()] = described
    tags = {operation.fill_in(operation.route.tag) for operation in operations}
    description = _DESCRIPTION + (_OF_THE_CORE if is_core else "")
    responses = {
        name: _error_response(status, components) for status, (name, *_) in _ERRORS.items()
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "clampforce", "version": __version__, "description": description},
        "servers": [{"url": root_path or "/"}],
        "tags": [
            {"name": name, "description": text} for name, text in _TAGS.items() if name in tags
        ],
        "paths": paths,
        "components": {
            "schemas": dict(sorted(components.schemas.items())),
            "responses": responses,
            "headers": {
                "RequestId": _header("The caller's own id, or a new one."),
                "Release": _header("The release of the service that answered."),
            },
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


def _schema_as_3_0(modern: Schema) -> Schema:
    schema = dict(modern)
    if "$ref" in schema and len(schema) > 1:
        # 3.0 ignores whatever stands beside a reference.
        schema["allOf"] = [{"$ref": schema.pop("$ref")}]
    if isinstance(schema.get("type"), list):
        schema |= {"type": schema["type"][0], "nullable": True}
    for exclusive, bound in (("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")):
        if exclusive in schema:
            schema |= {bound: schema[exclusive], exclusive: True}
    if "examples" in schema:
        schema["example"] = schema.pop("examples")[0]
    if "items" in schema:
        schema["items"] = _schema_as_3_0(schema["items"])
    if "properties" in schema:
        schema["properties"] = {
            name: _schema_as_3_0(each) for name, each in schema["properties"].items()
        }
    return schema


def _document_as_3_0(document: Schema) -> Schema:
    """The contract as OpenAPI 3.0.3, for importers that stop there.

    Only the named schemas change: operations hold nothing but references and plain strings.
    """
    components = document["components"]
    schemas = {name: _schema_as_3_0(schema) for name, schema in components["schemas"].items()}
    return document | {"openapi": "3.0.3", "components": components | {"schemas": schemas}}


def contract_json(
    version: Literal["3.1", "3.0"] = "3.1", root_path: str = "", *, is_core: bool = False
) -> bytes:
    """The contract as it is served. The core is not indented, since that would double its size."""
    document = _build_document(root_path, is_core=is_core)
    document = document if version == "3.1" else _document_as_3_0(document)
    layout: Schema = {"indent": 0, "separators": (",", ":")} if is_core else {"indent": 2}
    return json.dumps(document, ensure_ascii=False, **layout).encode() + b"\n"
