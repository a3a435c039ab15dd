"""The window of torque in which every check passes, wherever the varied inputs lie.

A check gets steadily better or steadily worse with the torque. So its limit is bracketed on a wide
grid, and the bracket is split again and again. Torques may be impossible at either end.
"""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from math import inf, nan
from typing import Any, NamedTuple

import numpy as np

from clampforce.analysis import worst_case
from clampforce.analysis.ranges import Box
from clampforce.analysis.study import (
    CHUNK,
    Study,
    Tally,
    Variable,
    all_impossible,
    find_input,
    worst_utilizations,
)
from clampforce.core.audit import ArrayAudit
from clampforce.core.checks import LIMIT, Check
from clampforce.core.columns import Floats, Mask
from clampforce.core.fields import value_at
from clampforce.core.model import AnyModel
from clampforce.core.wire import Design
from clampforce.mechanics.elementwise import bit_for_bit
from clampforce.steps import PAUSE, Steps
from clampforce.units.kinds import UnitSystem

# Takes rows of torques, with a column for each design. Gives their utilizations for each check.
Utilizations = Callable[[Floats], Floats]

_GRID = np.geomspace(1e-6, 1e7, 40)
_PREVIOUS_AND_OWN = np.array([[-1], [0]])


class Precision(NamedTuple):
    """Into how many parts a bracket is split, and how often."""

    splits: int
    rounds: int


EXACT, ROUGH = Precision(64, 8), Precision(16, 3)


class Bounds(NamedTuple):
    """The torques at which checks are just met, by check and design.

    An open side is 0 or infinite, and NaN marks an impossible design.

    A check that no torque meets has an infinite `lower` bound, or an `upper` one of 0.
    """

    lower: Floats
    upper: Floats


def _bracket(torques: Floats, used: Floats) -> tuple[Floats, Floats]:
    """The last torque that passes and the first that misses, and their utilizations.

    All are by check, node and design. An impossible torque is a miss if it follows a possible one.
    """
    bad = used > LIMIT
    if (impossible := np.isnan(used)).any():
        bad |= impossible & np.logical_or.accumulate(~impossible, axis=1)
    bad[:, -1] = True
    nodes = np.maximum(bad.argmax(axis=1), 1)[:, None] + _PREVIOUS_AND_OWN
    pair = np.arange(len(used))[:, None, None], nodes, np.arange(used.shape[2])
    return torques[pair], used[pair]


def _own_utilizations(utilizations: Utilizations, torques: Floats) -> Steps[Floats]:
    """Each check's utilizations at its own torques, by check, node and design."""
    used, step = np.empty_like(torques), max(1, CHUNK // torques[0].size)
    for first in range(0, len(torques), step):
        some = torques[first : first + step]
        of_all = utilizations(some.reshape(-1, some.shape[2])).reshape(-1, *some.shape)
        for place in range(len(some)):
            used[first + place] = of_all[first + place, place]
        if torques.size > CHUNK:
            yield PAUSE
    return used


def find_bounds(utilizations: Utilizations, designs: int, precision: Precision) -> Steps[Bounds]:
    """Bracket every check's limit, for many designs at once."""
    which, grid = np.arange(designs), _GRID[:, None].repeat(designs, axis=1)
    used = utilizations(grid)
    possible = ~np.isnan(used[0])
    first, last = possible.argmax(axis=0), -1 - possible[::-1].argmax(axis=0)
    rising = used[:, last, which] > used[:, first, which]
    # Each check's nodes run from its good end to its bad one.
    ends, at_ends = _bracket(
        np.where(rising[:, None], grid, grid[::-1]), np.where(rising[:, None], used, used[:, ::-1])
    )
    fractions = np.linspace(0, 1, precision.splits + 1)[:, None]
    for _ in range(precision.rounds):
        torques = ends[:, :1] + fractions * (ends[:, 1:] - ends[:, :1])
        torques[:, -1] = ends[:, 1]
        ends, at_ends = _bracket(torques, (yield from _own_utilizations(utilizations, torques)))

    never, always = ~(at_ends[:, 0] <= LIMIT), ~(at_ends[:, 1] > LIMIT)
    lower = np.where(rising, 0, np.where(never, inf, np.where(always, 0, ends[:, 0])))
    upper = np.where(rising, np.where(never, 0, np.where(always, inf, ends[:, 0])), inf)
    exists = possible.any(axis=0)
    return Bounds(np.where(exists, lower, nan), np.where(exists, upper, nan))


TORQUE, TOLERANCE = "torque", "torque_tolerance"
_MOST_ROUNDS = 12
_SEARCH_NOISE = 1e-11


def applied_utilizations(audit: ArrayAudit, tolerance: Floats | float) -> Floats:
    """Each check's worst utilizations, where the torques are those that a tool applies."""
    used = worst_utilizations(audit)
    for row, outcome in zip(used, audit.outcomes, strict=True):
        if outcome.check.judges_setting:
            row /= 1 + tolerance
    return used


def has_room(lower: Any, upper: Any, tolerance: float) -> Any:
    """Whether some setting keeps its whole band between the two, for floats or arrays."""
    return (lower * (1 + tolerance) <= upper * (1 - tolerance)) & (lower < inf) & (upper > 0)


class Limit(NamedTuple):
    """The least and the greatest torque that one check allows, as in `Bounds`."""

    check: Check
    lower: float
    upper: float

    @property
    def is_never_met(self) -> bool:
        return self.lower == inf or self.upper == 0


class Window(NamedTuple):
    """Every check's bounds, and the `cases` that set them: the varied inputs, a case a column.

    A bound on the setting is widened by the tool's `tolerance`, to one on the applied torque.
    """

    limits: list[Limit]
    cases: Floats
    tolerance: float

    @property
    def floor(self) -> Limit:
        """The check that sets the least torque."""
        return max(self.limits, key=lambda limit: limit.lower)

    @property
    def ceiling(self) -> Limit:
        """The check that sets the greatest torque."""
        return min(self.limits, key=lambda limit: limit.upper)

    def has_room(self, tolerance: float) -> bool:
        """Whether there is a setting for a tool of this tolerance."""
        upper = self.with_tolerance(tolerance).ceiling.upper
        return bool(has_room(self.floor.lower, upper, tolerance))

    def with_tolerance(self, tolerance: float) -> "Window":
        """The same window, for a tool of another tolerance."""
        change = (1 + tolerance) / (1 + self.tolerance)
        limits = [
            each._replace(upper=each.upper * change) if each.check.judges_setting else each
            for each in self.limits
        ]
        return Window(limits, self.cases, tolerance)

    def narrowed(self, spread: float) -> "Window":
        """The settings that stay within an exact tool's window when they are off by a torque."""
        limits = [
            each
            if each.check.judges_setting
            else Limit(each.check, each.lower and each.lower + spread, max(each.upper - spread, 0))
            for each in self.limits
        ]
        return self._replace(limits=limits)

    @property
    def rated_setting(self) -> float | None:
        """The maker's own setting, if it was given and no other check asks for less."""
        top = self.ceiling
        return top.upper / (1 + self.tolerance) if top.check.judges_setting else None


class TorqueSearch:
    """Finds a design's window of torque, with the torque applied exactly.

    The `changed` inputs are set free too, so that `would_open` can try values of them.
    """

    def __init__(
        self,
        model: AnyModel,
        partial: Design,
        box: Box,
        system: UnitSystem,
        changed: Sequence[Variable] = (),
    ) -> None:
        drive = [find_input(model, path, "input") for path in (TORQUE, TOLERANCE)]
        self.study = Study(model, partial, [*drive, *box.variables, *changed], [], system)
        self._box, self._tolerance = box, value_at(partial, TOLERANCE)
        self._tally = Tally()

    def _utilizations(self, torques: Floats, others: Sequence[Floats]) -> Floats:
        _, audit = self.study.over([torques, np.zeros(len(torques)), *others])
        if audit.errors:
            self._tally.add(audit)
        return applied_utilizations(audit, self._tolerance)

    def _bounds(self, cases: Floats, *, rough: bool = False) -> Steps[Bounds]:
        def utilizations(torques: Floats) -> Floats:
            # A lone design's bounds have the very digits that it gets in a batch.
            with nullcontext() if len(cases) else bit_for_bit():
                others = [np.tile(row, len(torques)) for row in cases]
                used = self._utilizations(torques.ravel(), others)
            return used.reshape(-1, *torques.shape)

        return find_bounds(utilizations, cases.shape[1], ROUGH if rough else EXACT)

    def obstacles(self, torque: float) -> Steps[dict[Check, list[str]]]:
        """The reasons why checks cannot be made at this torque, anywhere in the ranges."""
        return self._box.obstacles(self.study, torque, 0.0)

    def would_open(self, cases: Floats, values: Floats | None, tolerance: float) -> Steps[Mask]:
        """Whether a window seems to open, for each value of the changed input or else once.

        This is quick, since it looks at the known cases alone.
        """
        count = cases.shape[1]
        if values is not None:
            cases = np.vstack([np.tile(cases, len(values)), values.repeat(count)])
        lower, upper = yield from self._bounds(cases, rough=True)
        shape = len(lower), -1, count
        opens: Mask = has_room(
            lower.reshape(shape).max(axis=(0, 2)), upper.reshape(shape).min(axis=(0, 2)), tolerance
        )
        return opens

    def window(self, cases: Floats | None = None) -> Steps[Window]:
        """The window that holds throughout the ranges.

        The bounds of a few cases are found. The ranges are then searched for a case that breaks
        one, which joins them, until there is none.
        """
        if cases is None:
            cases = np.array(self._box.nominal(self.study)).reshape(-1, 1)
        for _ in range(_MOST_ROUNDS):
            lower, upper = yield from self._bounds(cases)
            if np.isnan(lower).any():
                raise all_impossible(self._tally.reasons[::-1], "No torque is possible.")
            yield PAUSE
            ends = lower.max(axis=1).tolist(), upper.min(axis=1).tolist()
            window = Window(list(map(Limit, self.study.checks, *ends)), cases, self._tolerance)
            worse = yield from self._worse_cases(window)
            if not worse:
                break
            cases = np.hstack([cases, *worse])
        return window

    def _worse_cases(self, window: Window) -> Steps[list[Floats]]:
        """Cases within the ranges that miss a check at the bound found for it so far."""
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
