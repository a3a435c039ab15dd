"""The `setting` study: the gap to which an eccentric's stack is set, and how a fitter finds it.

The force is not monotonic in the gap, and the gaps that pass may form several windows. So the
whole range is scanned, and each window's ends are then narrowed down.
"""

from collections.abc import Iterator
from math import pi
from typing import Annotated, NamedTuple

import numpy as np

from clampforce.analysis import fitting
from clampforce.analysis.study import (
    Study,
    StudyRequest,
    StudyResult,
    errors_under_input,
    find_input,
    find_output,
    worst_utilizations,
)
from clampforce.core.audit import Assumption, Audit, ResultWarning
from clampforce.core.checks import FAIL, PASS, Rank, rank
from clampforce.core.columns import Floats, Mask, true_runs
from clampforce.core.fields import Field, value_at, with_values
from clampforce.core.wire import (
    Assumptions,
    Design,
    Quantity,
    Warnings,
    WireResult,
    as_entered,
)
from clampforce.errors import invalid
from clampforce.mechanics import cams
from clampforce.mechanics.elementwise import share
from clampforce.models.cams.eccentric_cam import (
    MODEL,
    EccentricCamInput,
    swings_of,
)
from clampforce.models.cams.shared import required_factor
from clampforce.models.cams.stack import REACHES_STOP
from clampforce.steps import PAUSE, Steps
from clampforce.units.convert import show
from clampforce.units.kinds import ANGLE, FORCE, LENGTH, UnitSystem


class SettingRequest(StudyRequest, kw_only=True):
    """An eccentric with its load and its stack, without the gap."""


class Setting(StudyResult, kw_only=True):
    """The window of actual gaps in which every check passes, and a gap to set within it."""

    feasible: Annotated[bool, Field("Whether a window has room for the gap's tolerance.")]
    verdict: Annotated[str, Field("`pass` if feasible, and else `fail`.")]
    instruction: Annotated[str | None, Field("If feasible: how a fitter sets that gap.")] = None
    gap: Annotated[
        Quantity | None, Field("If feasible: a round gap whose whole tolerance is in the window.")
    ] = None
    gap_tolerance: Annotated[Quantity | None, Field("If feasible: that tolerance.")] = None
    bite_angle: Annotated[
        Quantity | None, Field("If feasible: the lever's angle when the cam first touches.")
    ] = None
    minimum_gap: Annotated[Quantity | None, Field("The narrowest actual gap that passes.")] = None
    minimum_set_by: Annotated[
        str | None,
        Field(
            "The check that a narrower one misses; or `never_releases` if the open lever would "
            "then hold the load, or `early_stall` if it would stall in its first quarter turn."
        ),
    ] = None
    maximum_gap: Annotated[Quantity | None, Field("The widest actual gap that passes.")] = None
    maximum_set_by: Annotated[str | None, Field("The check that a wider one misses.")] = None
    assumptions: Assumptions
    warnings: Warnings
    input: Annotated[Design | None, Field("If feasible: the whole input, with the gap.")] = None
    result: Annotated[WireResult | None, Field("If feasible: the evaluation of that input.")] = None
    minimum_setting: Annotated[
        Quantity | None,
        Field("The narrowest gap to set: `minimum_gap` plus the tolerance.", since=(1, 3)),
    ] = None
    maximum_setting: Annotated[
        Quantity | None,
        Field("The widest gap to set: `maximum_gap` less the tolerance.", since=(1, 3)),
    ] = None


GAP, TOLERANCE = "stack.gap", "stack.gap_tolerance"
_SPLITS, _ROUNDS = 64, 5
_EXACT_GAP = "The gap is exact. Give the tolerance of the work and of the setting."


# Why a gap is not offered although it passes.
_NEVER_RELEASES, _EARLY_STALL = "never_releases", "early_stall"


class _Scan(NamedTuple):
    """What each gap gives: the least force, what it `misses`, and each check's worst case."""

    gaps: Floats
    forces: Floats
    misses: dict[str, Mask]
    used: dict[str, Floats]

    def passes(self, *but: str) -> Mask:
        """Where nothing is missed, except perhaps these."""
        return np.asarray(~np.any([m for name, m in self.misses.items() if name not in but], 0))


class _Window(NamedTuple):
    """A range of gaps that pass, and the checks that are missed just outside it."""

    low: float
    high: float
    low_set_by: str | None
    high_set_by: str | None


class FindSetting:
    """A search for the gap. The constructor checks the request, and `run` does the work."""

    def __init__(self, request: SettingRequest, system: UnitSystem) -> None:
        self._system: UnitSystem = system
        self._input, self._warnings = with_values(request.input, {GAP: None}), []
        if value_at(request.input, GAP) is not None:
            message = "The gap is what is being found, so the one given was not used."
            self._warnings.append(ResultWarning("unused_field", message, GAP))
        free = [find_input(MODEL, path, "input") for path in (GAP, TOLERANCE)]
        wanted = "stack.minimum_clamping_force", "stack.least_reached_angle"
        outputs = [find_output(MODEL, path, "input") for path in wanted]
        self._study = Study(MODEL, self._input, free, outputs, system)
        self._given: EccentricCamInput = self._study.base
        if self._given.required_force is None:
            message = "There is no load for a gap to hold. Add required_force and load_type."
            raise invalid("input.required_force", "nothing_to_check", message)
        if self._given.angle == 0:
            message = "A lever that stops at 0 deg lifts nothing. Give its stop, such as 180 deg."
            raise invalid("input.angle", "out_of_range", message)
        self._evaluate(Quantity(0.0, "mm"))  # raises if the tolerance is not possible
        self._tolerance = self._study.given(free[1]) or 0.0

    def _evaluate(self, gap: Quantity) -> fitting.CamEvaluation:
        with errors_under_input():
            return MODEL.run_design(with_values(self._input, {GAP: gap}), self._system)

    def _scan(self, gaps: Floats) -> _Scan:
        (forces, angles), audit = self._study.over([gaps, np.zeros(len(gaps))])
        given, names = self._given, [outcome.check.name for outcome in audit.outcomes]
        assert given.stack is not None and given.required_force is not None
        misses = {
            each.check.name: (rank(each) > Rank.PASS) | audit.impossible for each in audit.outcomes
        }
        # In both cases the nut would be doing the cam's work.
        misses[_NEVER_RELEASES] = -gaps * given.stack.stiffness >= given.required_force
        misses[_EARLY_STALL] = angles < min(given.angle, pi / 2)
        return _Scan(gaps, forces, misses, dict(zip(names, worst_utilizations(audit), strict=True)))

    def _grid(self) -> Floats:
        """From the preload that the hand cannot start to the gap that the cam cannot close.

        A stiff stack works only within a sliver at the wide end, so the steps get finer there.
        """
        assert self._given.stack is not None
        swing = swings_of(self._given).nominal
        lift = cams.lift(swing.eccentricity, swing.stop)
        jammed = min(share(swing.moment, swing.closing_arm(0.0)) / swing.stiffness, 0.99)
        even = np.linspace(0, lift, 1500), np.linspace(-1.01 * jammed, 0, 400)
        return np.unique(np.concatenate([*even, lift * (1 - np.geomspace(1e-7, 0.1, 400))]))

    def _edge(self, scan: _Scan, inside: int, outside: int) -> tuple[float, str | None]:
        """The last gap that passes between two points of a scan, and the check that ends it."""
        if not 0 <= outside < len(scan.gaps):
            return float(scan.gaps[inside]), None
        for _ in range(_ROUNDS):
            scan = self._scan(np.linspace(scan.gaps[inside], scan.gaps[outside], _SPLITS))
            outside = max(int(scan.passes().argmin()), 1)
            inside = outside - 1
        missed = (name for name, misses in scan.misses.items() if misses[outside])
        return float(scan.gaps[inside]), next(missed, None)

    def _windows(self, scan: _Scan) -> Steps[list[_Window]]:
        windows = []
        for start, stop in true_runs(scan.passes()):
            low, low_set_by = self._edge(scan, start, start - 1)
            high, high_set_by = self._edge(scan, stop - 1, stop)
            windows.append(_Window(low, high, low_set_by, high_set_by))
            yield PAUSE
        return windows

    def _settings(self, windows: list[_Window]) -> Iterator[tuple[_Window, Quantity]]:
        """Round gaps at which the whole design passes, the best first, each with its window.

        It is best if the open cam frees the work. Among equals, the widest range is best.
        """
        for least in (0.0, -np.inf):
            ranges = [(each, max(each.low, least), each.high) for each in windows]
            for window, low, high in sorted(ranges, key=lambda each: each[1] - each[2]):
                gap = fitting.round_gap(low + self._tolerance, high - self._tolerance, self._system)
                if gap and self._evaluate(gap).ranking.verdict() == PASS:
                    yield window, gap

    def run(self) -> Steps[Setting]:
        scan = self._scan(self._grid())
        windows = yield from self._windows(scan)
        widest = max(windows, key=lambda each: each.high - each.low, default=None)
        window, gap = next(self._settings(windows), (widest, None))
        is_exact = value_at(self._input, TOLERANCE) is None
        exact = Assumption(TOLERANCE, show(0, LENGTH, self._system), _EXACT_GAP)
        answer = Setting(
            model=MODEL.name,
            model_version=MODEL.version,
            feasible=gap is not None,
            verdict=FAIL if gap is None else PASS,
            assumptions=self._study.assumptions + ([exact] if is_exact else []),
            warnings=self._warnings,
        )
        if window:
            answer.minimum_gap = as_entered(window.low, LENGTH, self._system)
            answer.maximum_gap = as_entered(window.high, LENGTH, self._system)
            answer.minimum_set_by, answer.maximum_set_by = window.low_set_by, window.high_set_by
            low, high = window.low + self._tolerance, window.high - self._tolerance
            if low <= high:
                answer.minimum_setting = as_entered(low, LENGTH, self._system)
                answer.maximum_setting = as_entered(high, LENGTH, self._system)
        if gap:
            self._add_setting(answer, gap)
        else:
            why = self._why_too_narrow(window) if window else self._why_none(scan)
            answer.warnings += [ResultWarning("no_window", why, GAP), *self._study.warnings]
        if others := [self._span(each) for each in windows if each is not window]:
            message = f"Gaps {' and '.join(others)} pass too, with the lever at another angle."
            answer.warnings.append(ResultWarning("other_windows", message, GAP))
        return answer

    def _add_setting(self, answer: Setting, gap: Quantity) -> None:
        evaluation = self._evaluate(gap)
        assert evaluation.result.stack is not None
        answer.gap, answer.input = gap, with_values(self._input, {GAP: gap})
        answer.gap_tolerance = as_entered(self._tolerance, LENGTH, self._system)
        answer.bite_angle = as_entered(evaluation.result.stack.bite_angle, ANGLE, self._system)
        answer.instruction = fitting.instruction(evaluation)
        answer.result = MODEL.write(evaluation)
        answer.warnings += evaluation.audit.warnings

    def _span(self, window: _Window) -> str:
        low, high = (show(end, LENGTH, self._system) for end in (window.low, window.high))
        return f"from {low} to {high}"

    def _why_too_narrow(self, window: _Window) -> str:
        opening, room = f"Only gaps {self._span(window)} pass", (window.high - window.low) / 2
        cure = "make the stack softer, as with disc springs."
        if window.low_set_by == _NEVER_RELEASES:
            opening += " without the open lever holding the load"
            cure = "use more eccentricity or a stiffer stack."
        elif window.low_set_by == REACHES_STOP.name:
            cure = "use a longer lever. Or make the stack softer, as with disc springs."
        if room >= self._tolerance:
            return (
                f"{opening}, and a fitter cannot set a gap so finely. {cure[0].upper()}{cure[1:]}"
            )
        return (
            f"{opening}, which leaves room for a tolerance of about "
            f"{show(room, LENGTH, self._system, 2)}. Hold the gap closer, or {cure}"
        )

    def _why_none(self, scan: _Scan) -> str:
        """Why no gap passes: what the gaps that hold the load miss, or what force can be had."""
        factor = required_factor(self._given, Audit(self._system))
        assert factor is not None and self._given.required_force is not None
        needed = factor * self._given.required_force
        need = f"With its safety factor, the load needs {show(needed, FORCE, self._system)}."
        if (holds := np.flatnonzero(~scan.misses["required_force"])).size:
            return f"{self._why_not_at(scan, int(holds[-1]), needed)} {need}"
        others_pass = scan.passes("required_force")
        best = int(np.where(others_pass | ~others_pass.any(), scan.forces, -np.inf).argmax())
        return (
            f"No gap meets required_force. {need} The most that can be counted on is "
            f"{show(scan.forces[best], FORCE, self._system)}, at a gap of "
            f"{show(scan.gaps[best], LENGTH, self._system)}. Use a longer lever, less friction or "
            "a stiffer stack."
        )

    def _why_not_at(self, scan: _Scan, widest: int, needed: float) -> str:
        """Why the widest gap that holds the load will not do. It asks least of hand and parts."""
        given, gap = self._given, float(scan.gaps[widest])
        assert given.stack is not None
        missed = [name for name, misses in scan.misses.items() if misses[widest]]
        at = f"{show(gap, LENGTH, self._system)}, the widest gap that holds the load"
        if REACHES_STOP.name in missed:
            return self._why_stalls(needed)
        if _NEVER_RELEASES in missed:
            left = show(-gap * given.stack.stiffness, FORCE, self._system)
            return (
                f"No gap frees the work: at {at}, the open lever leaves {left} on it. Use more "
                "eccentricity, a stiffer stack or a longer lever."
            )
        if "self_locking" in missed:
            return (
                "No gap meets self_locking: wherever the lever holds the load, it may open. Use "
                "less eccentricity, or a stop past dead centre."
            )
        if missed == [_EARLY_STALL]:
            return f"Even at {at}, the hand stalls in the first quarter turn. Use a longer lever."
        return f"No gap meets both required_force and {missed[0]}: not even {at}."

    def _why_stalls(self, needed: float) -> str:
        """What it would take to close the lever on the gap that gives this force at its stop."""
        swing = swings_of(self._given).rough
        gap = cams.lift(swing.eccentricity, swing.stop) - needed / swing.stiffness
        push = swing.moment_to_stop(gap) / self._given.hand_arm
        return (
            "No gap meets reaches_stop: to hold the load at its stop, the lever takes a push of up "
            f"to {show(push, FORCE, self._system)}. Use a longer lever, less friction, or a stop "
            "nearer to dead centre."
        )
