"""From a decoded request to a model's input: SI numbers, ranges checked, defaults applied."""

from collections.abc import Callable
from functools import cache, lru_cache
from types import NoneType
from typing import Any, Generic, NamedTuple, TypeVar

from msgspec.structs import astuple

from clampforce import limits
from clampforce.catalog.choice import Assumed, Lookup
from clampforce.declare.audit import Assumption, Audit, ResultWarning
from clampforce.declare.fields import Member, members
from clampforce.declare.presence import Input, missing
from clampforce.declare.ranges import range_check
from clampforce.declare.wire import Quantity, WireInput
from clampforce.errors import FieldError, InvalidInputError, TextError, join_path, within
from clampforce.units.convert import scale
from clampforce.units.pitch import is_per_inch, pitch_in_inches

InputT = TypeVar("InputT", bound=Input)
# From one field's value in a `WireInput` to its value in the `Input`.
Converter = Callable[[Any, Audit], Any]


class _Plan(NamedTuple):
    """All that follows from which fields are present, worked out once for each combination."""

    given: frozenset[str]
    defaults: list[Any]
    steps: tuple[tuple[int, Converter], ...]
    assumptions: tuple[Assumption, ...]
    errors: tuple[FieldError, ...]


class Reader(Generic[InputT]):
    def __init__(self, struct: type[InputT], prefix: str = "") -> None:
        self._struct = struct
        self._prefix = prefix
        self._members = tuple(members(struct).values())
        self._converters = [converter(join_path(prefix, m.name), m) for m in self._members]
        self._plan = lru_cache(maxsize=1024)(self._make_plan)

    def read(self, wire: WireInput, audit: Audit) -> InputT:
        """Raises with every fault found, not only the first."""
        given = astuple(wire)
        stated, defaults, steps, assumptions, errors = self._plan(*map(type, given))
        values = defaults.copy()
        audit.assumptions += assumptions
        for index, convert in steps:
            try:
                values[index] = convert(given[index], audit)
            except TextError as error:
                errors += (error.at(join_path(self._prefix, self._members[index].name)),)
            except InvalidInputError as error:
                errors += error.errors
        if errors:
            raise InvalidInputError(*errors)
        read = self._struct(*values, stated=stated)
        read.complete(audit)
        return read

    def _make_plan(self, *types: type) -> _Plan:
        present = [index for index, kind in enumerate(types) if kind is not NoneType]
        given = frozenset(self._members[index].name for index in present)
        defaults: list[Any] = [None] * len(types)
        assumptions, errors = [], []
        for index, member in enumerate(self._members):
            field = member.field
            if member.name in given:
                continue
            if member.required:
                message = f"This field is required. {field.description}"
                errors.append(missing(member.name, message))
            elif field.default is not None and given.isdisjoint(field.unless):
                defaults[index] = _default(member, field.default)
                path = join_path(self._prefix, member.name)
                assumptions.append(Assumption(path, field.default, field.reason))
        errors += self._struct.check_presence(given)
        steps = tuple((index, self._converters[index]) for index in present)
        return _Plan(
            given, defaults, steps, tuple(assumptions), tuple(within(self._prefix, errors))
        )


def _default(member: Member, text: str) -> Any:
    field = member.field
    return field.lookup(text) if field.lookup else member.type(field.to_si(text))


def _looking_up(lookup: Callable[[str], Any]) -> Callable[[str, Audit], Any]:
    def look_up(text: str, _: Audit) -> Any:
        if len(text) > limits.TEXT_LENGTH:
            raise TextError("too_long", f"Give at most {limits.TEXT_LENGTH} characters.")
        return lookup(text)

    return look_up


def _noting(path: str, lookup: Lookup[Any]) -> Callable[[str, Audit], Any]:
    def look_up(text: str, audit: Audit) -> Any:
        value, notes = lookup.read(text)
        for note in notes:
            if isinstance(note, Assumed):
                audit.assumptions.append(Assumption(path, *note))
            else:
                audit.warnings.append(ResultWarning(*note, path))
        return value

    return look_up


def _checking(path: str, member: Member) -> Callable[[float, Audit], float]:
    (low, high), check = member.field.usual, range_check(path, member).apply

    def check_number(value: float, audit: Audit) -> float:
        if not low <= value <= high:
            # JSON integers have no size limit, and one past 1e308 cannot even be shown.
            check(max(-1e308, min(value, 1e308)), audit)
        return value

    return check_number


def _converting(path: str, member: Member) -> Callable[[Quantity, Audit], float]:
    kind, (low, high) = member.field.kind, member.field.usual
    check = range_check(path, member).apply

    def quantity_to_si(given: Quantity, audit: Audit) -> float:
        size, offset = scale(kind, given.unit)
        value, audit.entered[path] = given.value * size + offset, size
        if not low <= value <= high:
            check(value, audit)
        return value

    def pitch_to_si(given: Quantity, audit: Audit) -> float:
        if is_per_inch(given.unit):
            given = Quantity(pitch_in_inches(given.value), "in")
        return quantity_to_si(given, audit)

    return pitch_to_si if member.name == "pitch" else quantity_to_si


@cache
def converter(path: str, member: Member) -> Converter:
    """Checks one field by itself, and gives its value for the model."""
    if member.is_struct:
        return Reader(member.type, path).read
    if isinstance(member.field.lookup, Lookup):
        return _noting(path, member.field.lookup)
    if member.field.lookup:
        return _looking_up(member.field.lookup)
    return _converting(path, member) if member.is_quantity else _checking(path, member)
