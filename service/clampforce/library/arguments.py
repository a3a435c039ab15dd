"""A call's keyword arguments as a design: texts, numbers, pint quantities, groups and arrays."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from math import isfinite, nan
from numbers import Real
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from clampforce import limits
from clampforce.core.columns import Floats
from clampforce.core.fields import Member, members, tree, value_at, with_values
from clampforce.core.inputs import conflict
from clampforce.core.model import Form
from clampforce.core.wire import Design, Quantity, design_number
from clampforce.errors import (
    FieldError,
    InvalidInputError,
    RequestError,
    TextError,
    invalid,
    join_path,
    shorten,
    without_prefix,
)
from clampforce.formats.text import TOLERANCE_TWICE, from_texts, read_number, same_tolerance
from clampforce.library import quantities
from clampforce.library.quantities import PintQuantity, Registry
from clampforce.suggestions import suggest

_UNIT_IN_NAME = re.compile(r"\[([^][]+)\] *$")
_is_unit_alone = re.compile(r"\s*[^\s0-9.,+±-]").match


class InputError(ValueError):
    """Input that is invalid or physically impossible.

    `field`, `code` and `message` are those of the first error, as the HTTP API gives them.
    `errors` has every error that was found, each with the same three attributes.
    """

    __module__ = "clampforce"

    def __init__(self, *errors: FieldError) -> None:
        super().__init__(*errors)
        self.errors = list(errors)
        self.field, self.code, self.message = errors[0].field, errors[0].code, errors[0].message

    def __str__(self) -> str:
        return str(RequestError(*self.errors))


@contextmanager
def public_errors() -> Iterator[None]:
    """Raise the service's errors as `InputError`. A call has no `input` around its fields."""
    try:
        yield
    except RequestError as problem:
        raise InputError(*(without_prefix("input", error) for error in problem.errors)) from None


class Array(NamedTuple):
    """An input that was given as an array: its names or SI values, and the caller's unit's size."""

    values: NDArray[Any]
    unit_size: float


class Arguments:
    """Reads one call's arguments, and notes the registry of the first pint quantity among them."""

    def __init__(self) -> None:
        self._registry: Registry | None = None

    @property
    def registry(self) -> Registry:
        """The registry in which the call is answered."""
        return quantities.application_registry() if self._registry is None else self._registry

    def design(self, model: Form, given: Mapping[str, object]) -> tuple[Design, dict[str, Array]]:
        """The design that keywords give, and by dotted path the inputs that are arrays."""
        texts, numbers, arrays, errors = {}, dict[str, object](), {}, []
        seen, empty_groups = set(), []
        for path, member, value in _flatten(model, given):
            if path in seen:  # by its dotted path, and within its group
                raise invalid(path, "duplicate_field", "This is given twice. Give it once.")
            seen.add(path)
            try:
                if member.is_struct:
                    empty_groups.append(path)
                elif member.field.lookup and not isinstance(value, str) and np.iterable(value):
                    arrays[path] = Array(_as_texts(value), 0.0)
                elif isinstance(value, str) or member.field.lookup:
                    texts[path] = _as_text(value)
                elif isinstance(read := self._read(member, value), Array):
                    arrays[path] = read
                else:
                    numbers[path] = read
            except TextError as error:
                errors.append(error.at(path))
        try:
            design = from_texts(model, texts)
        except InvalidInputError as problem:
            errors += problem.errors
        if errors:
            raise InvalidInputError(*errors)
        # A range of torques has given a tolerance.
        for path in numbers.keys() | arrays.keys():
            implied, stated = value_at(design, path), numbers.get(path)
            if implied is None:
                continue
            if not (isinstance(stated, float) and same_tolerance(stated, implied)):
                raise InvalidInputError(conflict(path, TOLERANCE_TWICE))
        design = with_values(design, numbers)
        for path in empty_groups:
            if value_at(design, path) is None:
                design = with_values(design, {path: tree(model.wire_input)[path].type()})
        return design, arrays

    def single_design(self, model: Form, given: Mapping[str, object]) -> Design:
        """The design for a study, which takes no arrays."""
        design, arrays = self.design(model, given)
        for path in arrays:
            raise invalid(path, "wrong_type", "A study takes one value here. Give a range in vary.")
        return design

    def quantity(self, member: Member, value: object, source: str) -> Quantity:
        """One value of a field, such as a study's target. `source` names the argument."""
        try:
            read = self._read(member, value)
        except TextError as error:
            raise InvalidInputError(error.at(source)) from None
        if isinstance(read, Array):
            raise invalid(source, "wrong_type", "Got an array. Give one value.")
        return read if isinstance(read, Quantity) else Quantity(float(read), "1")

    def _read(self, member: Member, value: object) -> Quantity | float | Array:
        field, multiple = member.field, 1.0
        if isinstance(value, str):
            return design_number(member, *read_number(member, value))
        value, unit = _with_own_unit(value)
        if not unit and any(map(_has_unit, entries := _entries(value))):
            return self._read_each(member, entries)
        if quantities.is_quantity(value):
            quantity = cast("PintQuantity", value)
            if self._registry is None:
                self._registry = quantities.registry_of(quantity)
            value, multiple, unit = quantities.from_pint(quantity, field.kind)
        numbers, scale = _as_floats(value), field.scale(unit)
        if numbers.ndim:
            return Array(
                scale.to_si(numbers if multiple == 1 else numbers * multiple), scale.factor
            )
        if not isfinite(number := float(numbers) * multiple):
            raise TextError("not_finite", "This is NaN or infinite. Give a finite number, or None.")
        return design_number(member, number, unit)

    def _read_each(self, member: Member, values: Sequence[object]) -> Array:
        """A list with units in its entries, at any depth, such as `["15 Nm", "12 ft-lb"]`."""
        in_si: list[Floats | float] = []
        for read in (nan if is_missing(each) else self._read(member, each) for each in values):
            if isinstance(read, Quantity):
                in_si.append(member.field.scale(read.unit).to_si(read.value))
            else:
                in_si.append(read.values if isinstance(read, Array) else read)
        try:
            return Array(np.array(in_si, dtype=np.float64), 0.0)
        except ValueError:
            raise TextError("wrong_type", "Its rows differ in length. Make them alike.") from None


def _flatten(
    model: Form, given: Mapping[str, object], prefix: str = ""
) -> Iterator[tuple[str, Member, object]]:
    """Each given value by its dotted path. A group is listed itself only if it is empty."""
    known = tree(model.input_type)
    for name, value in given.items():
        path = join_path(prefix, str(name))
        if (member := known.get(path)) is None:
            names = members(known[prefix].type) if prefix else known
            message = f"There is no such field. {suggest(str(name), names, 'help() of the model')}"
            raise invalid(shorten(path), "unknown_field", message)
        if value is None:
            continue
        if not member.is_struct:
            yield path, member, value
        elif isinstance(value, Mapping):
            yield from list(_flatten(model, value, path)) or [(path, member, value)]
        else:
            keys = ", ".join(list(members(member.type))[:4])
            raise invalid(path, "wrong_type", f"Give a dict, with keys such as {keys}.")


def is_missing(value: Any) -> bool:
    """Whether a value is None, an empty text, NaN, or one of pandas' marks of an empty cell."""
    if value is None or isinstance(value, str):
        return not value
    try:
        return not hasattr(value, "__len__") and bool(value != value)
    except TypeError:  # pandas' NA is neither true nor false
        return True


def _with_own_unit(value: Any) -> tuple[object, str]:
    """Numbers and their unit's text, from a pair of them or a Series named like `torque [Nm]`.

    Pandas drops the unit from a Series that is multiplied by one of pint's, so these stand in.
    """
    if quantities.is_quantity(of_pint_pandas := getattr(getattr(value, "array", 0), "quantity", 0)):
        return of_pint_pandas, ""
    numbers, unit = value, ""
    if isinstance(value, tuple) and len(value) == 2 and isinstance(value[1], str):
        numbers, unit = value if _is_unit_alone(value[1]) else (value, "")
    elif found := _UNIT_IN_NAME.search(str(getattr(value, "name", ""))[-limits.TEXT_LENGTH :]):
        unit = found[1]
    return (numbers, unit) if unit and not _has_unit(numbers) else (value, "")


def _entries(value: object) -> Sequence[object]:
    """The entries of a list, or of an array of texts or objects. Anything else has none."""
    if isinstance(value, float | int | str | bytes) or quantities.is_quantity(value):
        return ()
    if isinstance(value, Sequence):
        return value
    array = np.asanyarray(value)
    return array.tolist() if array.ndim and array.dtype.kind in "OU" else ()


def _has_unit(value: object) -> bool:
    """Whether a value is or holds a text or a quantity, whose unit NumPy would drop."""
    if isinstance(value, float | int):
        return False
    is_itself = isinstance(value, str) or quantities.is_quantity(value)
    return is_itself or any(map(_has_unit, _entries(value)))


def _as_text(value: object) -> str:
    """A name, such as a grade, which may be given as the number 8.8."""
    if isinstance(value, bool) or not isinstance(value, str | Real):
        raise TextError("wrong_type", "Give a text, or a list of them.")
    return str(value)


def _as_texts(values: object) -> NDArray[np.object_]:
    """An array of names, with None for each that is missing."""
    if not (array := np.asarray(values, dtype=object)).size:
        raise TextError("wrong_type", "The list is empty. Give at least one text.")
    texts = (None if is_missing(each) else plain_text(each) for each in array.flat)
    return np.fromiter(texts, object, array.size).reshape(array.shape)


def plain_text(value: object) -> str:
    """A name or a number as text. A whole float loses its decimal, which pandas may have added."""
    return _as_text(int(value) if isinstance(value, float) and value.is_integer() else value)


def _as_floats(value: object) -> Floats:
    """A number or an array of them as floats. A masked entry becomes NaN."""
    try:
        array = np.asanyarray(float(value) if isinstance(value, Decimal) else value)
        if array.dtype.kind in "iufO" and array.size:
            return np.ma.filled(array.astype(np.float64), np.nan)
    except (TypeError, ValueError, OverflowError):
        pass
    message = "Give a number, a text, a pint quantity, or an array that has some numbers."
    raise TextError("wrong_type", message)
