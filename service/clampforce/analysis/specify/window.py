"""The window of torque in which every check passes, wherever the varied inputs lie."""

from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

import numpy as np

from clampforce.analysis import worst_case
from clampforce.analysis.ranges import Box
from clampforce.analysis.specify.bounds import EXACT, ROUGH, Bounds, find_bounds
from clampforce.analysis.study import (
    Study,
    Variable,
    all_impossible,
    find_input,
    worst_utilizations,
)
from clampforce.analysis.tally import Tally
from clampforce.declare.arrays import Floats, Mask
from clampforce.declare.checks import LIMIT, Check
from clampforce.declare.model import AnyModel
from clampforce.declare.wire import WireInput
from clampforce.steps import PAUSE, Steps
from clampforce.units.kinds import UnitSystem

TORQUE, TOLERANCE = "torque", "torque_tolerance"
_MOST_ROUNDS = 12
_SEARCH_NOISE = 1e-11


def has_room(lower: Any, upper: Any, tolerance: float) -> Any:
    """Whether some setting keeps its whole band between the two, for floats or arrays."""
    return (lower * (1 + tolerance) <= upper * (1 - tolerance)) & (lower < inf) & (upper > 0)


class Limit(NamedTuple):
    """One check's bounds, as in `Bounds`."""

    check: Check
    lower: float
    upper: float

    @property
    def is_never_met(self) -> bool:
        return self.lower == inf or self.upper == 0


class Window(NamedTuple):
    """`cases` are the values of the varied inputs that were found to matter, one case a column."""

    limits: list[Limit]
    cases: Floats

    @property
    def floor(self) -> Limit:
        return max(self.limits, key=lambda limit: limit.lower)

    @property
    def ceiling(self) -> Limit:
        return min(self.limits, key=lambda limit: limit.upper)

    def has_room(self, tolerance: float) -> bool:
        return bool(has_room(self.floor.lower, self.ceiling.upper, tolerance))


class Design:
    """An input whose torque is free, and is applied exactly. So are `changed` inputs."""

    def __init__(
        self,
        model: AnyModel,
        partial: WireInput,
        box: Box,
        system: UnitSystem,
        changed: Sequence[Variable] = (),
    ) -> None:
        drive = [find_input(model, path, "input") for path in (TORQUE, TOLERANCE)]
        self.study = Study(model, partial, [*drive, *box.variables, *changed], [], system)
        self._box = box
        self._tally = Tally()

    def _utilizations(self, torques: Floats, others: Sequence[Floats]) -> Floats:
        _, audit = self.study.over([torques, np.zeros(len(torques)), *others])
        if audit.refusals:
            self._tally.add(audit)
        return worst_utilizations(audit)

    def _bounds(self, cases: Floats, *, rough: bool = False) -> Bounds:
        return find_bounds(
            lambda torques, which: self._utilizations(torques, list(cases[:, which])),
            cases.shape[1],
            ROUGH if rough else EXACT,
        )

    def obstacles(self, torque: float) -> Steps[dict[Check, list[str]]]:
        """The reasons why checks cannot be made at this torque, anywhere in the ranges."""
        return self._box.obstacles(self.study, torque, 0.0)

    def would_open(self, cases: Floats, values: Floats | None, tolerance: float) -> Mask:
        """A quick look at the known cases alone: for each value of the changed input, or once."""
        count = cases.shape[1]
        if values is not None:
            cases = np.vstack([np.tile(cases, len(values)), values.repeat(count)])
        lower, upper = self._bounds(cases, rough=True)
        shape = len(lower), -1, count
        opens: Mask = has_room(
            lower.reshape(shape).max(axis=(0, 2)), upper.reshape(shape).min(axis=(0, 2)), tolerance
        )
        return opens

    def window(self, cases: Floats | None = None) -> Steps[Window]:
        """The bounds of a few cases are found. The ranges are then searched for a case that breaks
        one, which joins them, until there is none."""
        if cases is None:
            cases = np.array(self._box.nominal(self.study)).reshape(-1, 1)
        for _ in range(_MOST_ROUNDS):
            lower, upper = self._bounds(cases)
            if np.isnan(lower).any():
                raise all_impossible(self._tally.reasons[::-1], "No torque is possible.")
            yield PAUSE
            ends = lower.max(axis=1).tolist(), upper.min(axis=1).tolist()
            window = Window(list(map(Limit, self.study.checks, *ends)), cases)
            worse = yield from self._worse_cases(window)
            if not worse:
                break
            cases = np.hstack([cases, *worse])
        return window

    def _worse_cases(self, window: Window) -> Steps[list[Floats]]:
        if not self._box.ranges:
            return []
        self._tally, worse = Tally(), []
        bounds = [[end for end in limit[1:] if 0 < end < inf] for limit in window.limits]
        # A check that has set no bound so far is tried at a torque that is known to be possible.
        any_bound = [end for ends in bounds for end in ends][:1]
        for index, limit in enumerate(window.limits):
            if limit.check not in self.study.computed_checks:
                continue
            for torque in [] if limit.is_never_met else bounds[index] or any_bound:

                def used(points: Floats, torque: float = torque, index: int = index) -> Any:
                    torques = np.full(points.shape[1], torque)
                    return self._utilizations(torques, self._box.columns(points))[index]

                found = (yield from worst_case.greatest(used, len(self._box.ranges))).greatest
                if found and found.value > LIMIT + _SEARCH_NOISE:
                    worse.append(np.array(self._box.columns(found.point[:, None])))
        if self._tally.reasons and not worse:
            what = "Part of the ranges in vary is impossible, so no torque is safe. Narrow them."
            raise all_impossible(self._tally.reasons, what)
        return worse
