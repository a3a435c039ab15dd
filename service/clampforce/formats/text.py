"""Inputs as text by dotted path, as a query string, a table's row and the page give them."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from math import isclose, pi, tan
from typing import Any, cast
from urllib.parse import unquote_to_bytes

import msgspec

from clampforce import limits
from clampforce.core.audit import Audit, ResultWarning
from clampforce.core.fields import Member, value_at, with_values
from clampforce.core.inputs import conflict, converter
from clampforce.core.model import AnyModel, Form
from clampforce.core.wire import ConfirmedQuantity, Design, Quantity, as_entered, design_number
from clampforce.errors import (
    FieldError,
    InvalidInputError,
    TextError,
    invalid,
    quote,
    shorten,
    too_large,
)
from clampforce.parsing.choice import Choice
from clampforce.units.convert import factor
from clampforce.units.kinds import ACCELERATION, ANGLE, TORQUE, UnitSystem
from clampforce.units.numbers import DecimalMark, plain_number, revealed_mark, split_quantity
from clampforce.units.phrases import Deviation, Phrase, read_deviation, read_phrase, same_unit
from clampforce.units.spellings import is_per_inch, pitch_in_inches

# The value of one field of a design. A choice is text.
DesignValue = Quantity | float | str

SET, HARMLESS, MAP = "set", "harmless", "map"
# The parameters that may be given more than once. Their values are joined as lines.
REPEATABLE = frozenset({SET, HARMLESS, MAP})
_NEXT_ASSIGNMENT = re.compile(r"\n|;(?= ?[\w.]+ ?=| ?$)")
DECIMAL_MARKS: Choice[DecimalMark] = Choice("DecimalMark", {"point": ".", "comma": ","})
_NOT_ONE_VALUE = {
    "±": "is a tolerance without its value. Write the value.",
    "max": "is a limit. Write the value to compute with alone. A maker's limit on a torque goes in "
    "maximum_torque.",
    "min": "is a limit. Write the value to compute with alone.",
}
NEEDS_TORQUE = "This tolerance needs a torque beside it. Give one, or write it as ±5 %."
TOLERANCE_TWICE = "The torque is a range, which gives another tolerance. Give only one of them."


def set_path(document: dict[str, Any], path: str, value: object) -> None:
    """Put a value into nested dictionaries by its dotted path."""
    *groups, name = path.split(".")
    for group in groups:
        document = document.setdefault(group, {})
    document[name] = value


def _reject_angle(text: str, mark: DecimalMark | None, column_unit: str) -> None:
    """Raise if a friction or a gradient is written as an angle, with its tangent as the cure."""
    if not (column_unit or text[-1:].isalpha() or text.endswith(("°", "º"))):
        return
    try:
        value, unit = split_quantity(text, mark, point_is_decimal=True)
        angle = value * factor(ANGLE, unit or column_unit)
    except TextError:
        return
    figure = f", {tan(angle):.4g}" if 0 <= angle < pi / 2 else ""
    message = f"{quote(text)} is an angle, and this is a plain number. Give its tangent{figure}."
    raise TextError("wrong_dimension", message)


def _read_checked_phrase(
    member: Member, text: str, mark: DecimalMark | None, point_is_decimal: bool, column_unit: str
) -> Phrase:
    """Read a number or a range, and check its prefix and that its unit agrees with its column's."""
    kind = member.field.kind
    if member.field.is_tangent:
        _reject_angle(text, mark, column_unit)
    phrase = read_phrase(kind, text, mark, point_is_decimal, column_unit)
    if phrase.prefix and phrase.prefix not in _allowed_prefixes(member):
        raise TextError("not_a_number", f"{quote(text)} {_NOT_ONE_VALUE[phrase.prefix]}")
    if column_unit and phrase.unit != column_unit and not same_unit(kind, phrase.unit, column_unit):
        raise TextError(
            "conflicting_units",
            f"The cell says {quote(phrase.unit)} and the header says {quote(column_unit)}. Convert "
            "the cell, or take the unit out of the header and write one in every cell.",
        )
    if member.field.per_inch and is_per_inch(phrase.unit) and phrase.half_width is None:
        return Phrase(pitch_in_inches(phrase.value), "in")
    return phrase


def _allowed_prefixes(member: Member) -> tuple[str, ...]:
    """The words such as "max" that may go with a field's number, as the field means just that."""
    if member.field.is_tolerance or member.field.kind is ACCELERATION:
        return "±", "max"
    if member.name.startswith("maximum_"):
        return ("max",)
    return ("min",) if member.name.startswith(("minimum_", "required_")) else ()


def _range_error(text: str) -> TextError:
    return TextError(
        "two_values",
        f"{quote(text)} is a range, and this field takes one value. Give the one to design for, "
        "or have the model's tolerance route vary the field between the two.",
    )


def read_number(
    member: Member,
    text: str,
    mark: DecimalMark | None = None,
    point_is_decimal: bool = True,
    column_unit: str = "",
) -> tuple[float, str]:
    """The one number in a text, with its own unit or else the column's. A range is an error."""
    phrase = _read_checked_phrase(member, text, mark, point_is_decimal, column_unit)
    if phrase.half_width is not None:
        raise _range_error(text)
    return phrase.value, phrase.unit


def values_from_text(
    model: Form,
    path: str,
    text: str,
    mark: DecimalMark | None = None,
    *,
    point_is_decimal: bool = True,
    column_unit: str = "",
) -> dict[str, DesignValue]:
    """The values that one input's text gives, by dotted path.

    That is one value, except for a range in a field that takes one: its middle and a tolerance.
    """
    member = model.inputs[path]
    if member.field.lookup:
        return {path: text}
    if not member.field.tolerance_in:
        number, unit = read_number(member, text, mark, point_is_decimal, column_unit)
        return {path: design_number(member, number, unit)}
    middle, unit, half_width, _, is_confirmed = _read_checked_phrase(
        member, text, mark, point_is_decimal, column_unit
    )
    values: dict[str, DesignValue] = {path: design_number(member, middle, unit)}
    if is_confirmed:
        values[path] = ConfirmedQuantity(middle, unit)
    if half_width is not None:
        values[member.field.tolerance_in] = as_tolerance(middle, half_width, text)
    return values


def as_tolerance(middle: float, half_width: float, text: str) -> float:
    """A range's half-width as a fraction of its middle. `text` is what gave the range."""
    if half_width >= middle:
        message = f"{quote(text)} reaches down to zero. Give the least and the greatest torque."
        raise TextError("out_of_range", message)
    return float(f"{half_width / middle:.15g}")


def apply_deviation(torque: Quantity, deviation: Deviation, text: str) -> tuple[Quantity, float]:
    """The middle and the tolerance of a torque with a deviation, which `text` gave."""
    middle, half_width = deviation.around(torque.value, torque.unit)
    tolerance = as_tolerance(middle, half_width, text)
    return type(torque)(float(f"{middle:.15g}"), torque.unit), tolerance


def same_tolerance(one: DesignValue, other: DesignValue) -> bool:
    """Whether a range's tolerance equals a stated one. No other field can be given in two ways."""
    return isclose(cast("float", one), cast("float", other))


def _marks_among(model: Form, texts: Mapping[str, str]) -> set[DecimalMark | None]:
    known = model.inputs
    return {revealed_mark(text) for path, text in texts.items() if known[path].is_number} - {None}


def from_texts(model: Form, texts: Mapping[str, str], mark: DecimalMark | None = None) -> Design:
    """Build a design from texts by dotted path. An empty text is an absent field."""
    # A point proves less than a comma does: a formula that builds a query has points of its own,
    # whatever its cells have. So only a comma settles the mark, if no point is beside it.
    if mark is None and "," in "".join(texts.values()) and _marks_among(model, texts) == {","}:
        mark = ","
    values: dict[str, DesignValue] = {}
    errors = []
    torques = toleranced_fields(model)
    # A tolerance comes last, since it may need its torque.
    for path in sorted(texts, key=torques.__contains__):
        if not (text := texts[path].strip()):
            continue
        try:
            if path in torques and (deviation := torque_deviation(text, mark)):
                found = _tolerance_from(deviation, text, path, torques[path], values)
            else:
                found = values_from_text(model, path, text, mark)
        except TextError as error:
            errors.append(error.at(path))
            continue
        for name, value in found.items():
            if name in values and not same_tolerance(values[name], value):
                errors.append(conflict(name, TOLERANCE_TWICE))
            values[name] = value
    return assemble(model, values, errors)


@cache
def toleranced_fields(model: Form) -> dict[str, str]:
    """The path of each torque that may be a range, by the path of its tolerance."""
    return {m.field.tolerance_in: path for path, m in model.inputs.items() if m.field.tolerance_in}


def torque_deviation(
    text: str, mark: DecimalMark | None, point_is_decimal: bool = True, column_unit: str = ""
) -> Deviation | None:
    """A tolerance that needs its torque: one in a torque's unit, or a lopsided one. Else None."""
    try:
        deviation = read_deviation(text, mark, point_is_decimal, column_unit)
    except TextError as error:
        if error.code in ("conflicting_units", "ambiguous_number"):
            raise
        return None
    return None if deviation.unit == "%" and deviation.above == deviation.below else deviation


def torque_spread(text: str, mark: DecimalMark | None) -> float:
    """The half-width in SI of a tolerance such as `±1 in-lb`. It is 0 for any other text."""
    with suppress(TextError):
        if (found := torque_deviation(text, mark)) and found.above == found.below:
            spread = found.above * factor(TORQUE, found.unit)
            return spread if limits.SMALLEST <= spread <= limits.LARGEST else 0
    return 0


def _tolerance_from(
    deviation: Deviation, text: str, path: str, torque_path: str, values: dict[str, DesignValue]
) -> dict[str, DesignValue]:
    """The tolerance that a deviation gives. A lopsided one moves the torque among the `values`."""
    torque = values.get(torque_path)
    if not isinstance(torque, Quantity):
        raise TextError("missing_field", NEEDS_TORQUE)
    values[torque_path], tolerance = apply_deviation(torque, deviation, text)
    return {path: tolerance}


def assemble(
    model: Form, values: Mapping[str, DesignValue], errors: Sequence[FieldError]
) -> Design:
    """Build a design from values by dotted path.

    If there are `errors` already, raise them together with those of the fields that were read.
    """
    design: Design = with_values(model.wire_input(), values)
    if errors:
        _, others = _check_each_field(model, design, "metric")
        raise InvalidInputError(*errors, *others)
    return design


def _check_each_field(
    model: Form, design: Design, system: UnitSystem
) -> tuple[dict[str, Any], list[FieldError]]:
    """Check each given field without regard to the others: the SI values by path, and errors."""
    checked, errors = {}, []
    for path, member in model.inputs.items():
        if (value := value_at(design, path)) is None:
            continue
        try:
            checked[path] = converter(path, member)(value, Audit(system))
        except TextError as error:
            errors.append(error.at(path))
        except InvalidInputError as error:
            errors += error.errors
    return checked, errors


def normalized_input(model: Form, design: Design, system: UnitSystem | None) -> dict[str, Any]:
    """A design as a JSON document, with choices spelled as listed and units converted if asked.

    Each field is checked, but not against the others.
    """
    checked, errors = _check_each_field(model, design, system or "metric")
    if errors:
        raise InvalidInputError(*errors)
    document: dict[str, Any] = {}
    for path, converted in checked.items():
        member, value = model.inputs[path], value_at(design, path)
        if isinstance(member.field.lookup, Choice):
            value = member.field.lookup.listed_name(value)
        elif system and member.is_quantity:
            value = as_entered(converted, member.field.kind, system)
        set_path(document, path, value)
    return document


def to_texts(design: msgspec.Struct, prefix: str = "") -> Iterator[tuple[str, str]]:
    """A design's fields as pairs of dotted path and text: the reverse of `from_texts`."""
    for name in design.__struct_fields__:
        value = getattr(design, name)
        if isinstance(value, Quantity):
            yield prefix + name, f"{plain_number(value.value)} {value.unit}"
        elif isinstance(value, msgspec.Struct):
            yield from to_texts(value, f"{prefix}{name}.")
        elif value is not None:
            yield prefix + name, value if isinstance(value, str) else plain_number(value)


@cache
def scalar_outputs(model: AnyModel) -> dict[str, Member]:
    """The results that fit in one cell, by dotted path."""
    return {path: member for path, member in model.outputs.items() if not member.many}


def join_messages(parts: Iterable[ResultWarning | FieldError]) -> str:
    """Warnings or errors as one line of text."""
    return " | ".join(f"{p.field}: {p.message}" if p.field else p.message for p in parts)


def _unescape(escaped: bytes) -> str:
    data = unquote_to_bytes(escaped.replace(b"+", b" "))
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def parse_query(query: bytes) -> dict[str, str]:
    """A query string's texts by name. Bytes that are not UTF-8 are read as Windows-1252.

    Only `set` may be repeated, and has a line for each time.

    >>> parse_query(b"torque=10+in-lb&ramp_angle=30%B0")
    {'torque': '10 in-lb', 'ramp_angle': '30°'}
    """
    if len(query) > limits.QUERY_BYTES:
        raise too_large("", f"A query has at most {limits.QUERY_BYTES:,} bytes. Use POST.")
    texts: dict[str, str] = {}
    for pair in filter(None, query.split(b"&")):
        escaped_name, _, value = pair.partition(b"=")
        name = _unescape(escaped_name)
        if name not in texts:
            texts[name] = _unescape(value)
        elif name in REPEATABLE:
            texts[name] += f"\n{_unescape(value)}"
        else:
            raise invalid(shorten(name), "duplicate_field", "This is given twice. Give it once.")
    return texts


def split_assignments(text: str) -> list[str]:
    """The assignments in the text of `set`, which are on lines or between semicolons.

    >>> split_assignments("grade=8.8; torque=20 Nm; 15 ft-lb")
    ['grade=8.8', 'torque=20 Nm; 15 ft-lb']
    """
    return list(filter(None, map(str.strip, _NEXT_ASSIGNMENT.split(text))))
