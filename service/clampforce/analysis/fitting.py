"""What a fitter can set on an eccentric's stack, and the instruction that says how."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from math import ceil, degrees, floor

from clampforce.core.model import Evaluation
from clampforce.core.wire import Quantity
from clampforce.mechanics.swing import angle_at
from clampforce.models.cams.eccentric_cam import EccentricCamInput, EccentricCamResult
from clampforce.units.convert import answer_factor, show
from clampforce.units.kinds import FORCE, LENGTH, UnitSystem

CamEvaluation = Evaluation[EccentricCamInput, EccentricCamResult]

# What a feeler gauge or a dial tells apart, in mm or in inches. This is the project's judgement.
FINEST_STEP = {"metric": Decimal("0.01"), "us": Decimal("0.001")}


def as_decimal(length: float, system: UnitSystem) -> Decimal:
    """An SI length in the answer's unit, without the last-digit noise of its conversion."""
    return Decimal(f"{length / answer_factor(LENGTH, system):.11f}")


def round_to(number: Decimal, step: Decimal, way: str) -> Decimal:
    """The next multiple of a step, in one of the `decimal` module's ways of rounding."""
    return (number / step).to_integral_value(way) * step


def round_gap(low: float, high: float, system: UnitSystem) -> Quantity | None:
    """The roundest gap near the middle of a range, or None if a fitter can set none within it.

    >>> round_gap(0.00371, 0.00393, "metric").value, round_gap(0.003711, 0.003719, "metric")
    (3.8, None)
    """
    start, end = as_decimal(low, system), as_decimal(high, system)
    middle, finest = (start + end) / 2, FINEST_STEP[system].adjusted()
    for place in range(3, finest - 1, -1):
        reach = (end - start) / (2 if place == finest else 6)
        if abs((gap := round(middle, -place)) - middle) <= reach:
            return Quantity(float(gap) + 0.0, LENGTH.unit(system))
    return None


def round_up(length: float, system: UnitSystem) -> float:
    """The least length that a fitter can set and that is no shorter than this one, in SI."""
    rounded = round_to(as_decimal(length, system), FINEST_STEP[system], ROUND_CEILING)
    return float(rounded) * answer_factor(LENGTH, system)


def round_down(length: float, slack: float, system: UnitSystem) -> float:
    """A length rounded down to the roundest within `slack` of it, or else to a fitter's step."""
    number, finest = as_decimal(length, system), FINEST_STEP[system]
    candidates = [round_to(number, finest * each, ROUND_FLOOR) for each in (100, 50, 10, 5, 1)]
    near = (each for each in candidates if number - each <= as_decimal(slack, system))
    return float(next(near, candidates[-1])) * answer_factor(LENGTH, system)


def settable(length: float, system: UnitSystem) -> str:
    """A length as text, rounded down to a fitter's step. A smaller one keeps its first digit."""
    number = as_decimal(length, system)
    step = min(FINEST_STEP[system], Decimal(1).scaleb(number.adjusted()))
    return f"{round_to(number, step, ROUND_FLOOR).normalize():f} {LENGTH.unit(system)}"


def _bite(evaluation: CamEvaluation) -> str:
    """Where the lever first bites, to half a degree. Its range is rounded inwards."""
    given, stack = evaluation.given, evaluation.given.stack
    assert stack is not None
    early, middle, late = (
        2 * degrees(angle_at((stack.gap + side * stack.gap_tolerance) / given.eccentricity))
        for side in (-1, 0, 1)
    )
    text = f"{round(middle) / 2:g}° from there"
    if not stack.gap_tolerance:
        return text
    if ceil(early) <= round(middle) <= floor(late) and floor(late) > ceil(early):
        return f"{text} (between {ceil(early) / 2:g}° and {floor(late) / 2:g}°)"
    return f"about {text}"


def instruction(evaluation: CamEvaluation) -> str:
    """How a fitter sets the gap and closes the lever, and what the open lever leaves."""
    stack, closed, system = evaluation.given.stack, evaluation.result.stack, evaluation.audit.system
    assert stack is not None and closed is not None
    gap, narrow = stack.gap, as_decimal(stack.gap - stack.gap_tolerance, system)
    within = f" ± {settable(stack.gap_tolerance, system)}" if stack.gap_tolerance else ""
    # A gap that the caller fixed is stated as it is, and a found one is round already.
    length = show(abs(gap), LENGTH, system, 6) + within
    if gap > 0:
        setting = (
            f"Set the gap to {length} with the lever fully open, so that the lever first bites "
            f"{_bite(evaluation)}."
        )
    elif gap < 0:
        setting = f"With the lever fully open, take up all play, and then tighten by {length}."
    else:
        setting = f"With the lever fully open, just take up all play, for a gap of {length}."
    end = f"{degrees(closed.reached_angle):.0f}°"
    if closed.reaches_stop:
        push = show(closed.peak_hand_force, FORCE, system, 2)
        closing = f"Close it to its stop at {end}, which takes about {push}."
    else:
        push = show(closed.peak_hand_force, FORCE, system, 3)
        closing = f"Close it with {push}, which takes it to about {end}, short of its stop."
    if narrow > 0:
        opening = f"Open, it leaves at least {settable(gap - stack.gap_tolerance, system)} free."
    elif narrow == 0:
        opening = "Open, it just lets go of the work."
    else:
        left = show(stack.stiffness * (stack.gap_tolerance - gap), FORCE, system, 3)
        opening = f"Open, it may still clamp with {left}."
    return f"{setting} {closing} {opening}"
