"""JSON Schemas for wire structs, in the plain subset that SDK generators handle: no unions."""

import re
from inspect import cleandoc
from typing import Any

from msgspec import Struct

from clampforce import limits
from clampforce.core.fields import Field, Member, members
from clampforce.core.inputs import describe_range
from clampforce.core.wire import Request
from clampforce.errors import FieldError, either
from clampforce.parsing.choice import Choice

Schema = dict[str, Any]

_PLAIN: dict[type, Schema] = {
    float: {"type": "number", "format": "double"},
    int: {"type": "integer", "format": "int32"},
    bool: {"type": "boolean"},
    str: {"type": "string"},
}
# The errors module sits below the declarations, so its one wire struct is described here.
_FIELD_ERROR = {
    "field": "Dotted path of the field at fault; empty when the whole request is meant.",
    "code": "Stable identifier of the kind of fault.",
    "message": "What is wrong and how to mend it, for an engineer.",
}


def _constant_name(option: str) -> str:
    name = re.sub(r"\W+", "_", option).upper()
    return "CLASS_" + name if name[0].isdigit() else name


def _bounds(field: Field, *, of_model: bool) -> Schema:
    bounds: Schema = {}
    if field.at_least is not None:
        bounds["minimum"] = field.at_least
    elif of_model:
        bounds["exclusiveMinimum"] = 0
    if field.at_most is not None:
        bounds["maximum"] = field.at_most
    if field.below is not None:
        bounds["exclusiveMaximum"] = field.below
    return bounds


def _description(member: Member, *, of_model: bool) -> str:
    """A default is told in words, since generators either refuse `default` or send it."""
    field = member.field
    parts = [field.description]
    if of_model and member.is_quantity:
        units = either(field.kind.common_units[:3]).replace('"', "`")
        parts.append(f"{field.kind.noun.capitalize()} in a unit such as {units},")
        parts.append(f"{describe_range(field)}.")
    if field.default is not None:
        parts.append(f"Default: {field.default}.")
    return " ".join(parts)


class Components:
    def __init__(self) -> None:
        self.schemas: dict[str, Schema] = {}
        self._owners: dict[str, object] = {}

    def _is_new(self, name: str, owner: object) -> bool:
        if self._owners.setdefault(name, owner) is not owner:
            raise TypeError(f"Two schemas are named {name}.")
        return name not in self.schemas

    def choice(self, choice: Choice[Any]) -> Schema:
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
                m.name: self._property(m, of_model=is_request and m.field.required is not None)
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

    def _property(self, member: Member, *, of_model: bool) -> Schema:
        field = member.field
        if isinstance(field.lookup, Choice):
            schema = self.choice(field.lookup)
        elif member.type in _PLAIN:
            schema = dict(_PLAIN[member.type])
        else:
            schema = self.struct(member.type)
        if member.has_gaps:
            schema["type"] = [schema["type"], "null"]
        if member.many:
            schema = {"type": "array", "items": schema}
            schema |= {"minItems": field.fewest} if field.fewest else {}
            schema |= {"maxItems": field.longest} if field.longest else {}
        elif member.is_number:
            schema |= _bounds(field, of_model=of_model)
        elif schema.get("type") == "string" and (field.longest or field.lookup):
            schema["maxLength"] = field.longest or limits.TEXT_LENGTH
        if field.example:
            schema["examples"] = [field.example]
        return schema | {"description": _description(member, of_model=of_model)}
