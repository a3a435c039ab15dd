"""Holding a plain JSON document against a request struct, to name every fault in it.

msgspec stops at the first fault and words it for programmers, so this runs whenever it objects.
"""

import json
from math import isfinite
from typing import Any

from msgspec import Struct

from clampforce import limits
from clampforce.declare.fields import Member, members, tree
from clampforce.declare.wire import Quantity
from clampforce.errors import FieldError, TextError, join_path, quote, shorten
from clampforce.suggestions import suggest
from clampforce.units.convert import factor
from clampforce.units.numbers import split_quantity

# Texts that a spreadsheet or a database is likely to hold as numbers.
_MAY_BE_NUMBERS = ("id", "grade", "specimen")


class Pairs(list[tuple[str, Any]]):
    """A JSON object as it was written, so that a name given twice can be seen."""


def load(data: bytes) -> Any:
    return json.loads(data, object_pairs_hook=Pairs, parse_int=_integer)


def _integer(digits: str) -> float:
    return int(digits) if len(digits) <= limits.TEXT_LENGTH else float(digits)


def numeral(value: Any) -> Any:
    """A number as the text that it stands for, and anything else as it is."""
    is_number = type(value) is int or (type(value) is float and isfinite(value))
    return repr(value).removesuffix(".0") if is_number else value


def describe(value: Any) -> str:
    if isinstance(value, Pairs):
        return "an object"
    if isinstance(value, list):
        return "a list"
    return f"the text {quote(value)}" if isinstance(value, str) else shorten(json.dumps(value))


def conform(document: Any, struct: type[Struct]) -> tuple[Any, list[FieldError]]:
    """The document without any nulls and with 4.0 made 4, and whatever else is wrong with it."""
    walker = _Walker()
    return walker.struct(document, struct, ""), walker.errors


class _Walker:
    def __init__(self) -> None:
        self.errors: list[FieldError] = []
        self._listed: set[type[Struct]] = set()

    def _no_such_field(self, name: str, struct: type[Struct]) -> str:
        """A struct's whole list of names is long, so only its first such error has it."""
        hint = _nearest(name, struct)
        if hint.startswith("Use "):
            hint = "Use one of those listed above." if struct in self._listed else hint
            self._listed.add(struct)
        return f"There is no such field. {hint}"

    def _fail(self, path: str, code: str, message: str) -> None:
        self.errors.append(FieldError(path, code, message))

    def struct(self, value: Any, struct: type[Struct], path: str) -> dict[str, Any]:
        known = members(struct)
        clean: dict[str, Any] = {}
        if not isinstance(value, Pairs):
            names = ", ".join(list(known)[:4])
            message = f"Got {describe(value)}. Send an object, with fields such as {names}."
            self._fail(path, "wrong_type", message)
            return {}
        for name, item in value:
            if len(self.errors) >= limits.REPORTED_ERRORS:
                break
            at = join_path(path, shorten(name))
            if name not in known and item is None:
                continue
            if name not in known:
                self._fail(at, "unknown_field", self._no_such_field(name, struct))
            elif name in clean:
                self._fail(at, "duplicate_field", "This field is given twice. Give it once.")
            elif item is not None:
                clean[name] = self._member(item, known[name], at)
        for name, member in known.items():
            # A model's own required fields are left to its reader, which knows their alternatives.
            if member.required and member.field.required is None and name not in clean:
                message = f"This field is required. {member.field.description}"
                self._fail(join_path(path, name), "missing_field", message)
        return clean

    def _member(self, value: Any, member: Member, path: str) -> Any:
        if not member.many:
            return self._value(value, member, path)
        if isinstance(value, Pairs) or not isinstance(value, list):
            return self._fail(path, "wrong_type", f"Got {describe(value)}. Send a list: [...].")
        return [
            self._value(item, member, f"{path}.{index}")
            for index, item in enumerate(value)
            if len(self.errors) < limits.REPORTED_ERRORS
        ]

    def _value(self, value: Any, member: Member, path: str) -> Any:
        if member.type is Quantity and not isinstance(value, Pairs):
            message = f"Got {describe(value)}. Send a quantity as {_as_object(value, member)}."
            return self._fail(path, "wrong_type", message)
        if member.type is str:
            value = numeral(value) if member.name in _MAY_BE_NUMBERS else value
            if not isinstance(value, str):
                message = f"Got {describe(value)}. Send text, in double quotes."
                self._fail(path, "wrong_type", message)
            return value
        if member.type in (int, float):
            return self._number(value, member.type, path)
        return self.struct(value, member.type, path)

    def _number(self, value: Any, wanted: type, path: str) -> Any:
        if type(value) not in (int, float):
            message = f"Got {describe(value)}. Send a plain number, with no quotes and no unit."
            return self._fail(path, "wrong_type", message)
        if not isfinite(value):
            message = "This is NaN, infinite or too large. Send a finite number, or null for none."
            return self._fail(path, "not_finite", message)
        if wanted is int and value % 1:
            return self._fail(path, "not_whole", f"Got {value}. Send a whole number.")
        return wanted(value)


def _nearest(name: str, struct: type[Struct]) -> str:
    nested = [path for path in tree(struct) if path.endswith("." + name)]
    if nested and name not in members(Quantity):
        return f"It belongs inside {nested[0].rpartition('.')[0]}."
    return suggest(name, members(struct))


def _as_object(value: Any, member: Member) -> str:
    """The object to send. It repeats the caller's unit only if there was one, and it fits."""
    kind, number = member.field.kind, value if type(value) in (int, float) else 10
    unit = kind.metric if member.is_quantity else "N"
    if isinstance(value, str):
        try:
            number, spelled = split_quantity(value, point_is_decimal=True)
            if member.is_quantity:
                factor(kind, spelled)
            return json.dumps({"value": number, "unit": spelled or unit}, ensure_ascii=False)
        except TextError:
            pass
    shown = json.dumps({"value": number if isfinite(number) else 10, "unit": unit})
    return f"{shown}, with the unit that you mean"
