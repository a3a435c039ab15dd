"""The `size` study: an eccentric's dimensions from its load, its stack and its parts.

Each size follows from those before it. The lift gives the eccentricity and the gap, the force on
the way gives the pin and the disc, and the closing moment gives the hand's arm. The model itself
then judges the whole design.
"""

from decimal import ROUND_CEILING, Decimal
from math import cos, pi, sin
from typing import Annotated

from msgspec import Struct

from clampforce.analysis import fitting
from clampforce.analysis.study import StudyRequest, StudyResult, errors_under_input
from clampforce.catalog.levers import LEVERS
from clampforce.core.audit import Audit, ResultWarning
from clampforce.core.checks import FAIL, LIMIT, PASS
from clampforce.core.fields import Field, value_at, with_values
from clampforce.core.inputs import missing
from clampforce.core.wire import (
    Answer,
    Assumptions,
    Design,
    Quantity,
    Warnings,
    WireResult,
    as_entered,
)
from clampforce.errors import InvalidInputError, invalid
from clampforce.mechanics.elementwise import share
from clampforce.mechanics.swing import rise_at
from clampforce.models.cams import parts, shared
from clampforce.models.cams.eccentric_cam import MODEL, EccentricCamInput, swings_of
from clampforce.units.convert import answer_factor, show
from clampforce.units.kinds import FORCE, LENGTH, UnitSystem


class SizeRequest(StudyRequest, kw_only=True):
    """An eccentric's load, stop, stack and parts. Any size that it has is kept."""


class CamSizes(Answer):
    """An eccentric's dimensions."""

    eccentricity: Annotated[Quantity, Field("Offset of the pin from the disc's centre.")]
    pin_radius: Annotated[Quantity, Field("Radius of the pivot pin.")]
    cam_radius: Annotated[Quantity, Field("Radius of the disc.")]
    hand_arm: Annotated[Quantity, Field("From the pivot to where the hand pushes.")]
    gap: Annotated[Quantity, Field("Clearance with the lever fully open.")]


class Size(StudyResult, kw_only=True):
    """Round sizes at which every check passes, or why there are none."""

    feasible: Annotated[bool, Field("Whether a sensible cam holds the load.")]
    verdict: Annotated[str, Field("`pass` if feasible, and else `fail`.")]
    instruction: Annotated[str | None, Field("If feasible: how a fitter sets the gap.")] = None
    sizes: Annotated[CamSizes | None, Field("If feasible: the round sizes.")] = None
    least_sizes: Annotated[
        CamSizes | None, Field("If feasible: the same, had none been rounded.")
    ] = None
    assumptions: Assumptions
    warnings: Warnings
    input: Annotated[Design | None, Field("If feasible: the whole input, with the sizes.")] = None
    result: Annotated[WireResult | None, Field("If feasible: the evaluation of that input.")] = None


GAP = "stack.gap"
# In the order in which they are found.
SIZES = "eccentricity", GAP, "pin_radius", "cam_radius", "hand_arm"
_NEEDED = {
    "required_force": "Give the load to hold, with its load_type.",
    "stack.clearance": "Give the least that must be free when the lever is open, such as 0.5 mm.",
    "parts": "Give parts.width, parts.yield_strength and parts.pin_yield_strength.",
}
# A sensible cam's sizes, in m, are the usual ones. Its lever is no shorter than a listed one, and
# half a metre at most, which is the project's judgement.
_SENSIBLE = {path: MODEL.inputs[path].field.usual for path in SIZES} | {
    "hand_arm": (min(lever.hand_arm for lever in LEVERS), 0.5)
}
# A size, in m, that is not worth stating.
_ABSURD = 2.0
_STOP_FURTHER = "Friction has to hold the lever at this stop. Move the stop past dead centre."
_STEPS = Decimal(5), Decimal("2.5"), Decimal(1)
# A size is rounded up by at most this fraction, and the force is at most this far above its need.
_SPARE = 1 / 8


def _round_size(length: float, system: UnitSystem) -> float:
    """A size rounded up to a multiple of 1, 2.5 or 5 times a power of ten, in SI.

    >>> [round(1000 * _round_size(each / 1000, "metric"), 9) for each in (0.642, 2.03, 38.1)]
    [0.65, 2.25, 40.0]
    """
    number = fitting.as_decimal(length, system)
    most = number * Decimal(_SPARE)
    step = next(size for each in _STEPS if (size := each.scaleb(most.adjusted())) <= most)
    return float(fitting.round_to(number, step, ROUND_CEILING)) * answer_factor(LENGTH, system)


class _NoSizeError(Exception):
    """No cam will do. The arguments are the input to look at, and the reason."""


class _Draft(Struct):
    """A cam while its sizes are chosen, one after another, with the `needs` of those so far."""

    given: EccentricCamInput
    needs: dict[str, float]


class FindSize:
    """A search for an eccentric's sizes. The constructor checks the request."""

    def __init__(self, request: SizeRequest, system: UnitSystem) -> None:
        self._input, self._audit = request.input, Audit(system)
        self._system: UnitSystem = system
        self._free = [path for path in SIZES if value_at(self._input, path) is None]
        with errors_under_input():
            lacking = [
                missing(p, t) for p, t in _NEEDED.items() if value_at(self._input, p) is None
            ]
            try:
                self._given = MODEL.read(self._input, self._audit, self._free)
            except InvalidInputError as error:
                raise InvalidInputError(*error.errors, *lacking) from None
            if lacking:
                raise InvalidInputError(*lacking)
        if rise_at(self._given.angle) < 1e-9:
            message = "A lever that stops at 0 deg lifts nothing. Give its stop, such as 195 deg."
            raise invalid("input.angle", "out_of_range", message)
        factor = shared.required_factor(self._given, self._audit)
        assert factor is not None and self._given.required_force is not None
        self._force = factor * self._given.required_force

    def _show(self, length: float) -> str:
        return show(length, LENGTH, self._system, 3)

    def _draft(self, *, is_round: bool) -> _Draft:
        """The least sizes, each from those before it. They may be round, and any given is kept."""
        draft, system = _Draft(self._given, {}), self._system
        stack, own = self._given.stack, self._given.parts
        assert stack is not None and stack.clearance is not None and own is not None

        def choose(path: str, need: float, cure: str) -> float:
            draft.needs[path], (least, most) = need, _SENSIBLE[path]
            if path in self._free:
                if need > most * LIMIT:
                    raise self._too_large(path, need, cure)
                size = _round_size(max(need, least), system) if is_round else need
                draft.given = with_values(draft.given, {path: size})
            return float(value_at(draft.given, path))

        strain, tolerance = self._force / stack.stiffness, stack.gap_tolerance
        gap = stack.gap
        if GAP in self._free:
            gap = stack.clearance + tolerance
            gap = fitting.round_up(gap, system) if is_round else gap
        rise = rise_at(self._given.angle)
        less_lift = self._less_lift(strain, gap)
        offset = choose("eccentricity", (strain + gap + tolerance) / rise, less_lift)
        if GAP in self._free:
            # Any lift to spare goes into the gap, since on a stiff stack it would be much force.
            widest = offset * rise - tolerance - strain
            if is_round:
                slack = 0.0 if self._given.maximum_force else _SPARE * strain
                widest = fitting.round_down(widest, slack, system)
            gap = max(gap, widest)
            draft.given = with_values(draft.given, {GAP: gap})
        swing = swings_of(draft.given).nominal
        peak = swing.force(swing.highest_rise, gap - tolerance)
        less_force = self._less_force(peak)
        pin = choose("pin_radius", parts.least_pin_radius(own, peak), less_force)
        radius = max(parts.least_cam_radius(own, peak), offset + 2 * pin)
        locking = self._locking_radius(offset, pin)
        cure = _STOP_FURTHER if locking > radius else less_force
        radius = choose("cam_radius", max(radius, locking), cure)
        moment = swings_of(draft.given).rough.moment_to_stop(gap - tolerance)
        # A lever also has to stand clear of its own disc.
        arm = max(moment / self._given.hand_force, 2 * (radius + offset))
        is_soft = rise < 1 or strain > max(pin, gap + tolerance)
        choose("hand_arm", arm, less_lift if is_soft else less_force)
        return draft

    def _locking_radius(self, offset: float, pin: float) -> float:
        """The least disc whose friction holds the lever at a stop before dead centre."""
        stop, (rim, axis) = self._given.angle, shared.lowest_frictions(self._given)
        unheld = offset * sin(stop) - axis * pin
        return offset * cos(stop) + share(unheld, rim) if stop < pi and unheld > 0 else 0.0

    def _too_large(self, path: str, need: float, cure: str) -> _NoSizeError:
        name, most = MODEL.inputs[path].label.lower(), self._show(_SENSIBLE[path][1])
        figure = self._show(need) if need < _ABSURD else "far more"
        return _NoSizeError(
            path,
            f"No sensible cam holds this load. Its {name} may be {most} at most, and it would need "
            f"{figure}. {cure}",
        )

    def _less_lift(self, strain: float, gap: float) -> str:
        """What to do about a cam that has to lift too far."""
        if rise_at(self._given.angle) < 1:
            return "It lifts little at this stop. Move the stop towards dead centre, at 180 deg."
        if gap > strain:
            return "Ask for less clearance, or hold the gap closer."
        return (
            f"The stack is too soft: it gives way by {self._show(strain)} under the load. Make it "
            "stiffer, or use a screw."
        )

    def _less_force(self, peak: float) -> str:
        """What to do about a cam that has to bear too much."""
        if peak > 2 * self._force:
            return self._peak(peak)
        return (
            f"The load, {show(self._force, FORCE, self._system, 3)} with its safety factor, is too "
            "great. Use stronger parts or less friction, share it between cams, or use a screw."
        )

    def _peak(self, peak: float) -> str:
        most, needed = (show(each, FORCE, self._system, 3) for each in (peak, self._force))
        return (
            f"To be sure of {needed}, it passes through {most}. Hold the gap closer, put the stop "
            "nearer to dead centre, or make the stack softer, as with disc springs."
        )

    def _judge(self, draft: _Draft) -> tuple[Design, fitting.CamEvaluation]:
        """The design with its round sizes, and its evaluation, which passes."""
        given, system = draft.given, self._system
        # A pin that reaches the rim suits a shaft, which only the caller can mean.
        is_own = {"eccentricity", "pin_radius"}.isdisjoint(self._free)
        if not is_own and given.eccentricity + given.pin_radius >= given.cam_radius:
            raise self._too_small(draft, "cam_radius")
        sizes = {path: as_entered(value_at(given, path), LENGTH, system) for path in self._free}
        design = with_values(self._input, sizes)
        with errors_under_input():
            evaluation = MODEL.run_design(design, system)
        closed = evaluation.result.stack
        assert closed is not None and closed.peak_force is not None
        if evaluation.ranking.verdict() == PASS and closed.least_reached_angle >= given.angle:
            return design, evaluation
        if given.maximum_force and closed.peak_force > given.maximum_force:
            raise _NoSizeError(
                "maximum_force", f"The work does not bear the cam. {self._peak(closed.peak_force)}"
            )
        for path, need in draft.needs.items():
            if value_at(given, path) * LIMIT < need:
                raise self._too_small(draft, path)
        missed = (w.message for w in evaluation.audit.warnings if w.code.startswith("check_"))
        raise _NoSizeError(
            GAP, " ".join(["No cam passes with the sizes that were given.", *missed])
        )

    def _too_small(self, draft: _Draft, path: str) -> _NoSizeError:
        name, need = MODEL.inputs[path].label.lower(), draft.needs[path]
        figure = self._show(_round_size(need, self._system)) if need < _ABSURD else "far more"
        size = self._show(value_at(draft.given, path))
        return _NoSizeError(path, f"The {name} of {size} is too small: this cam needs {figure}.")

    def _sizes(self, draft: _Draft) -> CamSizes:
        lengths = {path.rpartition(".")[2]: value_at(draft.given, path) for path in SIZES}
        return CamSizes(**{n: as_entered(v, LENGTH, self._system) for n, v in lengths.items()})

    def run(self) -> Size:
        answer = Size(
            model=MODEL.name,
            model_version=MODEL.version,
            feasible=False,
            verdict=FAIL,
            assumptions=self._audit.assumptions,
            warnings=self._audit.warnings,
        )
        try:
            draft = self._draft(is_round=True)
            answer.input, evaluation = self._judge(draft)
        except _NoSizeError as error:
            path, reason = error.args
            answer.warnings.insert(0, ResultWarning("no_size", reason, path))
            return answer
        answer.feasible, answer.verdict = True, PASS
        answer.sizes, answer.least_sizes = map(self._sizes, (draft, self._draft(is_round=False)))
        answer.instruction, answer.result = fitting.instruction(evaluation), MODEL.write(evaluation)
        answer.assumptions, answer.warnings = (
            evaluation.audit.assumptions,
            evaluation.audit.warnings,
        )
        return answer
