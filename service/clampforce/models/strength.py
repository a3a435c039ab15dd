"""Whether the screw bears its torque, and whether that torque is believable."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isclose

from clampforce.catalog.screws import HIGHEST_STAINLESS_YIELD, Grade
from clampforce.core.audit import Assumption, Audit
from clampforce.core.checks import LIMIT, Check, left_out
from clampforce.core.rules import Rule
from clampforce.mechanics import screw
from clampforce.mechanics.elementwise import anywhere, maximum
from clampforce.models.band import relative_band
from clampforce.models.drive import BEARING_RATIO, DriveInput, DriveResult, Size
from clampforce.parsing.descriptions import HEADS
from clampforce.units.convert import factor
from clampforce.units.kinds import TORQUE, UnitSystem

# The rarer units are named only where no common one fits.
_COMMON, _RARE = ("lbf*in", "lbf*ft", "N*m"), ("N*cm", "ozf*in", "kgf*cm", "mNm")


@dataclass(frozen=True, eq=False)
class SlipRule(Rule):
    """Its last four values: the torque, the caller's unit, and the ends of the ordinary torques."""

    def message(self, values: Sequence[float], system: UnitSystem) -> str:
        torque, entered, low, high = values[-4:]
        text = super().message(values, system)
        if not entered:
            return text
        number = torque / entered
        for units in (_COMMON, _RARE):
            fitting = [
                f"{number:.6g} {unit}"
                for unit in units
                if low <= number * (scale := factor(TORQUE, unit)) <= high
                and not isclose(scale, entered)
            ]
            if fitting:
                return f"{text} Did you mean {' or '.join(fitting)}?"
        return text


SCREW_STRENGTH = Check(
    "screw_strength",
    "grade",
    "Stress over yield, with torsion. The worst case may use 90 % of yield.",
    "u_S",
    SlipRule(
        "torque",
        "check_failed",
        "The screw yields: the nominal tension of {2:force} stresses it to {0} times its yield "
        "strength. Lower the torque, or use a larger or stronger screw.",
    ),
    Rule(
        "torque",
        "screw_overloaded",
        "The screw holds its nominal tension, but at the top of the band its stress is {1} times "
        "the permissible 90 % of yield, which it reaches at {3:force}. Lower the torque or the "
        'scatter. For a torque table made for the lowest friction, set scatter_basis to "maximum".',
    ),
    rests_on=("greatest force", "screw"),
)
# Callers of the first release look for this code on every overload.
_OVERLOADED = Rule(
    "torque",
    "screw_overloaded",
    "At the top of the band the screw's stress is {0} times the permissible one, which it reaches "
    "at {1:force}.",
)
_IMPLAUSIBLE = SlipRule(
    "torque",
    "implausible_torque",
    "This torque stresses the screw to {0:pressure}, past the {1:pressure} at which a strong screw "
    "of this kind yields. Check the torque's unit and the screw's size, or give the grade.",
)
_LOW = SlipRule(
    "torque",
    "low_torque",
    "This torque barely loads the screw, to {0:pressure}. Check the torque's unit and the screw's "
    "size.",
)
_OUTSIDE_SIZES = Rule(
    "grade",
    "grade_out_of_range",
    "This grade's standard does not cover a diameter of {0:length}, so the nearest size's figures "
    "were used. Confirm them, or give screw_yield_strength.",
)
_OTHER_SYSTEM = Rule(
    "grade",
    "grade_thread_mismatch",
    "One of grade and thread is metric and the other inch. Class 8.8 is not SAE grade 8: check "
    "both against the screw's marking.",
)
_UNBELIEVABLE = left_out(
    "grade",
    "This torque would yield the strongest ordinary screw, and no strength was given to check it "
    "against. Give grade or screw_yield_strength.",
)
_ABOVE_SIZES = left_out(
    "grade",
    "This grade lists no strength for so large a screw, and larger screws are weaker. Give "
    "screw_yield_strength in its place.",
)
_WEAK_HEAD = {
    name: Assumption(
        "head_type",
        name,
        f"A {name} head bears {100 * head.strength:g} % of the load that the thread does.",
    )
    for name, head in HEADS.options.items()
    if head.strength < 1
}
_UNCHECKED = Assumption("grade", "none", "The screw's strength was not checked.")

# These limits are this project's judgement.
_LOW_STRESS = 10e6
_LOW_SHARE = 0.05
# Another unit is offered if it would use at least this share of the greatest believable tension.
_ORDINARY_SHARE = 0.08


def _graded(result: DriveResult, given: DriveInput, grade: Grade, audit: Audit) -> float:
    diameter = result.screw_diameter
    audit.warn_if(grade.is_outside(diameter), _OUTSIDE_SIZES, diameter)
    if given.thread and grade.inch is not None:
        audit.warn_if(grade.inch != given.thread.unified, _OTHER_SYSTEM)
    strengths = grade.at(diameter)
    if strengths.proof is not None and result.stress_area is not None:
        result.proof_strength = proof = strengths.proof * (result.head_strength or 1.0)
        result.proof_utilization = result.axial_force / (result.stress_area * proof)
    return strengths.yield_


def _slip_values(
    given: DriveInput, force: float, most: float, audit: Audit
) -> tuple[float, float, float, float]:
    """For a `SlipRule`, where `most` is the greatest believable tension."""
    lost = given.prevailing_torque
    high = (given.torque - lost) * most / force
    entered = audit.entered.get("torque", 0.0)
    return given.torque, entered, lost + _ORDINARY_SHARE * high, lost + high


def is_asked_for(given: DriveInput) -> bool:
    return given.grade is not None or given.screw_yield_strength is not None


def _greatest_stress(
    result: DriveResult, given: DriveInput, area: float, twist: float, scatter: float | None
) -> float:
    """The stress at the top of the screw's band, with new or worn locking, whichever is worse."""
    tensile, locking = result.axial_force / area, result.locking_stress
    torque, lost, worn = given.torque, given.prevailing_torque, given.minimum_prevailing_torque
    high = result.band_high
    if scatter is not None or worn is not None:
        result.screw_band_high = high = relative_band(given, torque, lost, None, scatter)[1]
    stress = screw.tightening_stress(tensile * high, twist, 0.0 if locking is None else locking)
    if worn is None:
        return stress
    assert result.pitch is not None
    result.worn_band_high = high = relative_band(given, torque, lost, worn, scatter)[1]
    locking = screw.locking_stress(result.screw_diameter, result.pitch, worn)
    return maximum(stress, screw.tightening_stress(tensile * high, twist, locking))


def check_screw(
    result: DriveResult,
    given: DriveInput,
    size: Size,
    audit: Audit,
    *,
    believable: float,
    seated: bool = True,
    scatter: float | None = None,
) -> None:
    """Checks the screw against its strength, or without one against what can be believed.

    `believable` is the yield of the strongest screw that this model is likely to have. `scatter`
    is that of the screw's tension, where it differs from the clamping force's.
    """
    (diameter, pitch, area), force = size, result.axial_force
    pitch, friction = 0.0 if pitch is None else pitch, result.thread_friction
    if friction is None:
        bearing = BEARING_RATIO * diameter
        friction = screw.equivalent_friction(diameter, pitch, bearing, result.nut_factor)
    twist, locking = screw.twist_ratio(diameter, pitch, friction), 0.0
    if "prevailing_torque" in given.stated:
        locking = screw.locking_stress(diameter, pitch, given.prevailing_torque)
        result.locking_stress = locking
    result.screw_stress = stress = screw.tightening_stress(force / area, twist, locking)

    least = _LOW_STRESS * area
    if not is_asked_for(given):
        audit.assumptions.append(_UNCHECKED)
        if given.description and given.description.metal == "stainless":
            believable = HIGHEST_STAINLESS_YIELD
        most = believable * force / stress
        if anywhere(beyond := stress > believable):
            slip = _slip_values(given, force, most, audit)
            audit.warn_if(beyond, _IMPLAUSIBLE, stress, believable, *slip)
        audit.leave_unchecked(beyond, _UNBELIEVABLE, SCREW_STRENGTH)
    else:
        limit = screw.PERMISSIBLE_SHARE * _usable_strength(result, given, audit)
        most = permissible = area * screw.tensile_stress_at(limit, twist, locking)
        least = maximum(least, _LOW_SHARE * permissible)
        result.twist_ratio, result.permissible_preload = twist, permissible
        result.screw_utilization = used = stress / limit
        worst = _greatest_stress(result, given, area, twist, scatter) / limit
        result.maximum_screw_utilization = worst
        slip = _slip_values(given, force, permissible, audit)
        nominal = screw.PERMISSIBLE_SHARE * used
        audit.check(SCREW_STRENGTH, nominal, worst, force, permissible, *slip)
        audit.warn_if(nominal > LIMIT, _OVERLOADED, worst, permissible)
    if anywhere(low := seated & (force < least)):
        audit.warn_if(low, _LOW, force / area, *_slip_values(given, force, most, audit))


def _usable_strength(result: DriveResult, given: DriveInput, audit: Audit) -> float:
    """The screw's yield strength, less what a weak head takes from it."""
    if (head := given.head) and head.strength < 1:
        audit.assumptions.append(_WEAK_HEAD[head.name])
        result.head_strength = head.strength
    strength = (
        _graded(result, given, given.grade, audit) if given.grade else given.screw_yield_strength
    )
    assert strength is not None
    result.yield_strength = strength
    result.usable_strength = usable = strength * (result.head_strength or 1.0)
    return usable


def doubt_large_sizes(given: DriveInput, diameter: float, audit: Audit) -> None:
    """Withholds the passes that rest on a grade's figures for a smaller screw."""
    if given.grade and (is_larger := given.grade.is_too_large(diameter)) is not False:
        audit.leave_unchecked(is_larger, _ABOVE_SIZES, *audit.resting_on("screw"))
