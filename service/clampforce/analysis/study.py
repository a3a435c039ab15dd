"""What all studies share: a design with some inputs set free, evaluated at many points."""

from collections.abc import Iterator, Mapping, Sequence, Sized
from contextlib import contextmanager
from dataclasses import dataclass
from math import nan
from typing import Annotated, Any, cast

import numpy as np

from clampforce import limits
from clampforce.core.audit import ArrayAudit, Assumption, Audit, ResultWarning
from clampforce.core.checks import BY_RANK, VERDICTS, Check, Ranking, utilizations
from clampforce.core.columns import Floats
from clampforce.core.fields import Field, Member, value_at, with_values
from clampforce.core.model import AnyModel, Evaluation
from clampforce.core.rules import Rule
from clampforce.core.wire import (
    Answer,
    Design,
    ModelName,
    ModelVersion,
    Quantity,
    Request,
    VerdictCounts,
    design_number,
    to_quantity,
)
from clampforce.errors import InvalidInputError, TextError, invalid, quote, with_prefix
from clampforce.steps import Steps, Uneven
from clampforce.suggestions import suggest
from clampforce.units.kinds import UnitSystem


class ImpossibleReason(Answer):
    """Why some points have no result."""

    field: Annotated[str, Field("Dotted path of the input at fault.")]
    code: Annotated[str, Field("The code that a single call would give.")]
    message: Annotated[str, Field("The message for the first such point.")]
    count: Annotated[int, Field("How many points this was the first reason for.")]


class Tally:
    """The errors, warnings and verdicts of several audits' points, counted."""

    def __init__(self) -> None:
        self._errors: dict[Rule, ImpossibleReason] = {}
        self._warnings: dict[Rule, ImpossibleReason] = {}
        self._points = 0
        self._ranks = np.zeros(len(BY_RANK), dtype=np.intp)

    def add(self, audit: ArrayAudit) -> None:
        self._points += len(audit.impossible)
        if isinstance(ranks := Ranking(audit.outcomes).rank, np.ndarray):
            self._ranks += np.bincount(ranks[~audit.impossible], minlength=len(BY_RANK))
        else:
            self._ranks[ranks] += np.count_nonzero(~audit.impossible)
        for counted, found in (
            (self._errors, audit.errors),
            (self._warnings, audit.point_warnings),
        ):
            for each in found:
                if not (count := int(np.count_nonzero(each.mask))):
                    continue
                if each.rule not in counted:
                    (message,) = each.word(np.flatnonzero(each.mask)[:1], audit.system)
                    counted[each.rule] = ImpossibleReason(each.field, each.code, message, 0)
                counted[each.rule].count += count

    @property
    def reasons(self) -> list[ImpossibleReason]:
        return list(self._errors.values())

    @property
    def impossible_count(self) -> int:
        return sum(reason.count for reason in self._errors.values())

    @property
    def verdicts(self) -> VerdictCounts:
        counts = dict.fromkeys(VERDICTS, 0)
        for verdict, count in zip(BY_RANK, self._ranks.tolist(), strict=True):
            counts[verdict] += count
        return VerdictCounts.of(counts)

    def warnings(self, noun: str) -> list[ResultWarning]:
        """One warning for each rule, with how many of the points, called `noun`, drew it."""
        return [
            ResultWarning(
                each.code,
                f"At {each.count:,} of {self._points:,} {noun}. For example: {each.message}",
                each.field,
            )
            for each in self._warnings.values()
        ]


Output = Annotated[str, Field("Dotted path of a numeric result. `clamping_force` if left out.")]
FieldPath = Annotated[str, Field("Dotted path of a numeric input.")]
UnitText = Annotated[str | None, Field("Unit of the numbers here. A ratio needs none.")]
Reasons = Annotated[list[ImpossibleReason], Field("Why points were impossible, with counts.")]


class StudyRequest(Request, kw_only=True):
    """What every study is asked with."""

    input: Annotated[Design, Field("The model's input.", partial=True)]


class StudyResult(Answer):
    """What every study's answer begins with."""

    model: ModelName
    model_version: ModelVersion


def check_length(items: Sized, most: int, source: str) -> None:
    if not 1 <= len(items) <= most:
        raise invalid(source, "out_of_range", f"Got {len(items):,} entries. Give 1 to {most:,}.")


def check_count(count: int, least: int, most: int, source: str) -> None:
    if not least <= count <= most:
        raise invalid(source, "out_of_range", f"Give a whole number from {least} to {most:,}.")


DEFAULT_OUTPUT = "clamping_force"
# Points evaluated at a time: few enough to stay in the processor's cache and to pause often.
CHUNK = 16_384


@dataclass(frozen=True)
class Variable:
    """A numeric input or output. `source` is where the request names it, for errors."""

    path: str
    member: Member
    source: str

    def to_si(self, numbers: Any, unit: str | None, source: str) -> Any:
        """A number or an array that the request gives at `source`, in SI."""
        try:
            return self.member.field.scale(unit or "").to_si(numbers)
        except TextError as error:
            raise InvalidInputError(error.at(source)) from None

    def read(self, quantity: Quantity, source: str) -> float:
        """A quantity that the request gives at `source`, in SI."""
        return bounded(self.to_si(quantity.value, quantity.unit, source), source)

    def for_design(self, shown: Quantity) -> Quantity | float:
        """A value of this input, in the form that a design holds it in."""
        return design_number(self.member, shown.value, shown.unit)

    def quantity(self, value: float, system: UnitSystem) -> Quantity:
        return to_quantity(value, self.member.field.kind, system)


def bounded(value: float, source: str) -> float:
    """The value, unless it is so large that arithmetic on it could overflow."""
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
    return _find(model.inputs, path, source)


def find_output(model: AnyModel, path: str, source: str) -> Variable:
    return _find(model.outputs, path, source)


def _output(evaluation: Evaluation[Any, Any], path: str) -> float | Floats | None:
    """One output by its dotted path. An infinite utilization is made very large, for JSON."""
    if not path.startswith("checks."):
        return cast("float | None", value_at(evaluation.result, path))
    used = utilizations([o for o in evaluation.audit.outcomes if o.has_figures]).get(path)
    return None if used is None else np.minimum(used, limits.LARGEST)


@contextmanager
def errors_under_input() -> Iterator[None]:
    """Report the model's errors under `input`, where a study's request has the design."""
    try:
        yield
    except InvalidInputError as error:
        raise InvalidInputError(*with_prefix("input", error.errors)) from None


class Study:
    """A design whose `inputs` are set free, and the `outputs` that are wanted of it."""

    def __init__(
        self,
        model: AnyModel,
        design: Design,
        inputs: Sequence[Variable],
        outputs: Sequence[Variable],
        system: UnitSystem,
    ) -> None:
        for variables in (inputs, outputs):
            for index, variable in enumerate(variables):
                if any(earlier.path == variable.path for earlier in variables[:index]):
                    message = f"{variable.path} is listed twice. List it once."
                    raise invalid(variable.source, "duplicate_field", message)
        self.model, self.inputs, self.outputs, self._design = model, inputs, outputs, design
        self.system: UnitSystem = system
        self._paths = [variable.path for variable in inputs]
        audit = Audit(system)
        with errors_under_input():
            self.base = model.read(design, audit, self._paths)
        # One point shows all that does not depend on the free inputs.
        _, probe = self.over([np.full(1, v.member.field.usual[0]) for v in inputs])
        self.assumptions: list[Assumption] = audit.assumptions + probe.assumptions
        self.warnings: list[ResultWarning] = audit.warnings + probe.shared_warnings
        self.checks: list[Check] = [outcome.check for outcome in probe.outcomes]
        self.computed_checks = [o.check for o in probe.outcomes if o.has_figures]

    def opening(self) -> Steps[None]:
        """The steps that come before a study's work. They say so if it may build many tables."""
        if self.model.tabulated_in(self._design):
            yield Uneven()

    def given(self, variable: Variable) -> float | None:
        """The design's own value of a free input, if it has one, in SI."""
        value, source = value_at(self._design, variable.path), f"input.{variable.path}"
        if isinstance(value, Quantity):
            return variable.read(value, source)
        return None if value is None else float(bounded(value, source))

    def design_at(self, values: Sequence[float]) -> Design:
        """The design with these SI values of its free inputs, as they are shown to the caller."""
        pairs = zip(self.inputs, values, strict=True)
        shown = {v.path: v.for_design(v.quantity(value, self.system)) for v, value in pairs}
        return with_values(self._design, shown)

    def at(self, *values: float) -> float:
        """The first output at one point, or NaN where that is impossible."""
        free = dict(zip(self._paths, map(float, values), strict=True))
        try:
            evaluation = self.model.run(self.base, Audit(self.system, quiet=True), free)
        except InvalidInputError:
            return nan
        value = _output(evaluation, self.outputs[0].path)
        return nan if value is None else float(value)

    def over(self, columns: Sequence[Floats]) -> tuple[list[Floats], ArrayAudit]:
        """Every output at every point, with NaN where a point is impossible."""
        audit = ArrayAudit(self.system, len(columns[0]))
        with np.errstate(all="ignore"), errors_under_input():
            free = dict(zip(self._paths, columns, strict=True))
            evaluation = self.model.run(self.base, audit, free)
        found = []
        for output in self.outputs:
            value = _output(evaluation, output.path)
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
    used = np.empty((len(audit.outcomes), *audit.impossible.shape))
    for row, outcome in zip(used, audit.outcomes, strict=True):
        row[...] = outcome.worst
    if not np.isfinite(used).all():
        np.nan_to_num(used, copy=False, posinf=limits.LARGEST)
    if audit.errors:
        used[:, audit.impossible] = nan
    return used


def all_impossible(reasons: Sequence[ImpossibleReason], what: str) -> InvalidInputError:
    """The error for a study with no possible point. `what` opens its message."""
    first = reasons[0]
    return invalid(f"input.{first.field}", first.code, f"{what} {first.message}")
