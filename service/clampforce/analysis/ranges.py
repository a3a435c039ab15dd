"""Inputs that lie anywhere within their ranges: `vary`."""

from collections.abc import Callable, Iterator, Sequence
from typing import Annotated

import numpy as np
from scipy.special import ndtr, ndtri

from clampforce.analysis.envelope import FieldPath, UnitText
from clampforce.analysis.study import Study, bounded, find_input
from clampforce.analysis.worst_case import corner_points
from clampforce.catalog.choice import Choice
from clampforce.declare.arrays import Floats
from clampforce.declare.audit import ResultWarning
from clampforce.declare.checks import Check
from clampforce.declare.fields import Field
from clampforce.declare.model import AnyModel
from clampforce.declare.wire import Quantity, Request
from clampforce.declare.writer import as_entered
from clampforce.errors import InvalidInputError, TextError, invalid, shorten
from clampforce.steps import PAUSE, Steps
from clampforce.units.kinds import UnitSystem

_SIGMAS = 3
_TAIL = float(ndtr(-_SIGMAS))


def _uniform(quantile: Floats) -> Floats:
    return quantile


def _normal(quantile: Floats) -> Floats:
    deviations: Floats = ndtri(_TAIL + quantile * (1 - 2 * _TAIL))
    return np.clip(0.5 + deviations / (2 * _SIGMAS), 0, 1)


def _triangular(quantile: Floats) -> Floats:
    offset = quantile - 0.5
    return 0.5 + np.copysign(0.5 - np.sqrt(0.25 - np.abs(offset) / 2), offset)


# Each turns a uniform number into a position within a range, both from 0 to 1.
DISTRIBUTIONS: Choice[Callable[[Floats], Floats]] = Choice(
    "Distribution", {"uniform": _uniform, "normal": _normal, "triangular": _triangular}
)


class Variation(Request):
    """The range of one input."""

    field: FieldPath
    min: Annotated[float, Field("The low end.")]
    max: Annotated[float, Field("The high end.")]
    unit: UnitText = None
    distribution: Annotated[
        str,
        Field(
            "`uniform` if left out. For `normal` the range is ±3 sigma, and is not exceeded.",
            lookup=DISTRIBUTIONS,
        ),
    ] = "uniform"


class Range:
    def __init__(self, model: AnyModel, given: Variation, source: str) -> None:
        self.variable = find_input(model, given.field, f"{source}.field")
        ends = {"min": given.min, "max": given.max}
        to_si = self.variable.unit_scale(given.unit, ends.values(), f"{source}.unit").to_si
        self.low, self.high = sorted(bounded(to_si(v), f"{source}.{n}") for n, v in ends.items())
        if given.min > given.max:
            message = f"min ({given.min:g}) is above max ({given.max:g}). Swap them."
            raise invalid(f"{source}.min", "reversed_range", message)
        self._whole = self.variable.member.type is int
        if self._whole and (self.low % 1 or self.high % 1):
            raise invalid(source, "not_whole", f"{given.field} needs whole numbers as min and max.")
        try:
            self.distribute = DISTRIBUTIONS(shorten(given.distribution))
        except TextError as error:
            raise InvalidInputError(error.at(f"{source}.distribution")) from None

    def values(self, positions: Floats) -> Floats:
        span = self.high - self.low
        if self._whole:
            return np.minimum(self.low + np.floor(positions * (span + 1)), self.high)
        return np.minimum(self.low + positions * span, self.high)

    def value(self, position: float) -> float:
        return float(self.values(np.array([position]))[0])

    def shown(self, position: float, system: UnitSystem) -> Quantity:
        return as_entered(self.value(position), self.variable.member.field.kind, system)


class Box:
    """The ranges together. A point in it has a position from 0 to 1 along each."""

    def __init__(self, model: AnyModel, vary: Sequence[Variation]) -> None:
        self.ranges = [Range(model, each, f"vary.{index}") for index, each in enumerate(vary)]
        self.variables = [each.variable for each in self.ranges]

    def columns(self, positions: Floats) -> list[Floats]:
        return [each.values(row) for each, row in zip(self.ranges, positions, strict=True)]

    def nominal(self, study: Study) -> list[float]:
        """As the input gives them, and mid-range where it gives none."""
        given = ((each, study.given(each.variable)) for each in self.ranges)
        return [each.value(0.5) if value is None else value for each, value in given]

    def obstacles(self, study: Study, *leading: float) -> Steps[dict[Check, list[str]]]:
        """The reasons why checks cannot be made somewhere in the ranges.

        Each reason is an input past a limit, so it shows at a corner if anywhere. `leading` are
        the values of the study's free inputs that come before the ranges.
        """
        found: dict[Check, list[str]] = {}
        for points in corner_points(len(self.ranges)):
            fixed = [np.full(points.shape[1], value) for value in leading]
            for check, reason in study.over([*fixed, *self.columns(points)])[1].obstacles:
                if reason not in found.setdefault(check, []):
                    found[check].append(reason)
            yield PAUSE
        return found

    def warnings(self, study: Study) -> Iterator[ResultWarning]:
        for each, value in zip(self.ranges, self.nominal(study), strict=True):
            if not each.low * (1 - 1e-9) <= value <= each.high * (1 + 1e-9):
                message = "The input's own value lies outside its range. Check the range's unit."
                yield ResultWarning("nominal_outside_range", message, each.variable.path)
