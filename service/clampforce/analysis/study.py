"""A model with some inputs set free: what solve, tolerance and sweep have in common."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from math import nan
from typing import Any

import msgspec
import numpy as np

from clampforce import limits
from clampforce.declare.arrays import ArrayAudit, Floats
from clampforce.declare.audit import Assumption, Audit, QuietAudit, ResultWarning
from clampforce.declare.checks import Check, utilizations
from clampforce.declare.fields import Member, leaves, value_at, with_value
from clampforce.declare.model import AnyModel
from clampforce.declare.ranges import range_check
from clampforce.declare.wire import Quantity, WireInput, WireResult
from clampforce.declare.writer import to_quantity
from clampforce.errors import InvalidInputError, TextError, invalid, quote, within
from clampforce.formats.flat import place, wire_number
from clampforce.suggestions import suggest
from clampforce.units.convert import PER_INCH, Scale, scale
from clampforce.units.kinds import UnitSystem
from clampforce.units.pitch import is_per_inch, pitch_in_inches

DEFAULT_OUTPUT = "clamping_force"
# Points evaluated at a time: few enough to stay in the processor's cache and to pause often.
CHUNK = 16_384


@dataclass(frozen=True)
class Variable:
    """A numeric input or output, and `source`, the place in the request that names it."""

    path: str
    member: Member
    source: str

    def unit_scale(self, unit: str | None, numbers: Iterable[float], source: str) -> Scale:
        """The unit in which these numbers were given."""
        try:
            if self.member.name == "pitch" and is_per_inch(unit or ""):
                pitch_in_inches(min(numbers))
                return PER_INCH
            return scale(self.member.field.kind, unit or "")
        except TextError as error:
            raise InvalidInputError(error.at(source)) from None

    def to_si(self, quantity: Quantity, source: str) -> float:
        unit = self.unit_scale(quantity.unit, [quantity.value], source)
        return bounded(unit.to_si(quantity.value), source)

    def quantity(self, value: float, system: UnitSystem) -> Quantity:
        return to_quantity(value, self.member.field.kind, system)


def bounded(value: float, source: str) -> float:
    if abs(value) > limits.LARGEST**2:
        message = "This is too large to compute with. Check the number's exponent and its unit."
        raise invalid(source, "out_of_range", message)
    return value


def _find(known: Mapping[str, Member], path: str, source: str) -> Variable:
    numeric = {name: member for name, member in known.items() if member.is_number}
    if path in numeric:
        return Variable(path, numeric[path], source)
    if any(f"{name}.".startswith(f"{path}.") for name in known):
        message = f"{quote(path)} is not a number. {suggest('', numeric)}"
        raise invalid(source, "not_numeric", message)
    raise invalid(source, "unknown_field", f"There is no {quote(path)}. {suggest(path, numeric)}")


def find_input(model: AnyModel, path: str, source: str) -> Variable:
    return _find(leaves(model.input_type), path, source)


def find_output(model: AnyModel, path: str, source: str) -> Variable:
    return _find(model.outputs, path, source)


def _output(result: Any, audit: Audit, path: str) -> Any:
    """Where no capacity remains a utilization is very large, since an answer has no infinity."""
    if not path.startswith("checks."):
        return value_at(result, path)
    used = utilizations([o for o in audit.outcomes if o.has_figures]).get(path)
    return None if used is None else np.minimum(used, limits.LARGEST)


@contextmanager
def _in_input() -> Iterator[None]:
    try:
        yield
    except InvalidInputError as refusal:
        raise InvalidInputError(*within("input", refusal.errors)) from None


class Study:
    def __init__(
        self,
        model: AnyModel,
        partial: WireInput,
        inputs: Sequence[Variable],
        outputs: Sequence[Variable],
        system: UnitSystem,
    ) -> None:
        for variables in (inputs, outputs):
            for index, variable in enumerate(variables):
                if any(earlier.path == variable.path for earlier in variables[:index]):
                    message = f"{variable.path} is listed twice. List it once."
                    raise invalid(variable.source, "duplicate_field", message)
        self.model, self.inputs, self.outputs, self._partial = model, inputs, outputs, partial
        self.system: UnitSystem = system
        audit = Audit(system)
        with _in_input():
            # Any valid value will do in a free input's place; it is replaced before evaluating.
            self.base = model.read(self._wire([v.member.field.usual[0] for v in inputs]), audit)
        _, probe = self.over([np.full(1, v.member.field.usual[0]) for v in inputs])
        self.assumptions: list[Assumption] = audit.assumptions + probe.assumptions
        self.warnings: list[ResultWarning] = audit.warnings + probe.warnings
        self.checks: list[Check] = [outcome.check for outcome in probe.outcomes]
        self.computed_checks = [o.check for o in probe.outcomes if o.has_figures]

    def given(self, variable: Variable) -> float | None:
        """The value that the request's input has for a free input, if any, in SI."""
        value, source = value_at(self._partial, variable.path), f"input.{variable.path}"
        if isinstance(value, Quantity):
            return variable.to_si(value, source)
        return None if value is None else float(bounded(value, source))

    def _wire(self, values: Sequence[float]) -> WireInput:
        document = msgspec.to_builtins(self._partial)
        for variable, value in zip(self.inputs, values, strict=True):
            shown = variable.quantity(value, self.system)
            place(document, variable.path, wire_number(variable.member, shown.value, shown.unit))
        return msgspec.convert(document, self.model.wire_input)

    def answer(self, values: Sequence[float]) -> WireResult:
        """The very result of a single call with these values, as they are shown to the caller."""
        with _in_input():
            return self.model.answer(self._wire(values), self.system)

    def _evaluate(self, values: Sequence[Any], audit: Audit) -> Any:
        given = self.base
        for variable, value in zip(self.inputs, values, strict=True):
            range_check(variable.path, variable.member).apply(value, audit)
            given = with_value(given, variable.path, value)
        return self.model.evaluate(given, audit)

    def at(self, *values: float) -> float:
        """The first output at one point, or NaN where that is impossible."""
        audit = QuietAudit(self.system)
        try:
            result = self._evaluate([float(value) for value in values], audit)
        except InvalidInputError:
            return nan
        value = _output(result, audit, self.outputs[0].path)
        return nan if value is None else float(value)

    def over(self, columns: Sequence[Floats]) -> tuple[list[Floats], ArrayAudit]:
        """Every output at every point, with NaN where a point is impossible."""
        audit = ArrayAudit(self.system, len(columns[0]))
        with np.errstate(all="ignore"), _in_input():
            result = self._evaluate(columns, audit)
        found = []
        for output in self.outputs:
            value = _output(result, audit, output.path)
            if value is None:
                raise invalid(
                    output.source,
                    "output_not_given",
                    f"This input gives no {output.path}. Add the fields that it needs (see "
                    "/v1/models), or choose another output.",
                )
            found.append(np.where(audit.impossible, nan, value))
        return found, audit


def worst_utilizations(audit: ArrayAudit) -> Floats:
    """A row for each check: 0 where it does not apply, and NaN where a point is impossible."""
    rows = [np.broadcast_to(outcome.worst, audit.impossible.shape) for outcome in audit.outcomes]
    return np.where(audit.impossible, nan, np.nan_to_num(rows, posinf=limits.LARGEST))


def all_impossible(reasons: Sequence[Any], what: str) -> InvalidInputError:
    first = reasons[0]
    return invalid(f"input.{first.field}", first.code, f"{what} {first.message}")
