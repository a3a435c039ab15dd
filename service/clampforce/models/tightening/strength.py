"""Whether a screw bears its tightening torque, and whether that torque is plausible.

The stress combines tension and torsion, and may use 90 % of yield, after VDI 2230. A torque that is
too high for any screw, or far too low, is often in the wrong unit, so its warning suggests another.
Inch charts go by the tension alone, which they hold to 75 % of the proof load.
"""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from math import isclose

from clampforce.catalog.screws import (
    CHART_LUBRICATED,
    CHART_NUT_FACTOR,
    CHART_SHARE,
    HIGHEST_STAINLESS_YIELD,
    HIGHEST_YIELD,
    Grade,
)
from clampforce.catalog.threads import THREADS, Thread, is_unified_series
from clampforce.core.alternatives import for_each
from clampforce.core.audit import Assumption, Audit
from clampforce.core.checks import LIMIT, Check, left_out, marginality
from clampforce.core.model import Equation
from clampforce.core.rules import Rule
from clampforce.mechanics import screw
from clampforce.mechanics.elementwise import anywhere, maximum, where
from clampforce.models.tightening.band import UnknownStrength, relative_band
from clampforce.models.tightening.tension import (
    BEARING_RATIO,
    DriveInput,
    DriveResult,
    Size,
    friction_equation,
)
from clampforce.parsing.descriptions import HEADS
from clampforce.parsing.names import GRADES
from clampforce.units.convert import factor, show
from clampforce.units.kinds import LENGTH, PRESSURE, TORQUE, UnitSystem

# --- Rules and checks ---

# The rarer units are named only where no common one fits.
_COMMON, _RARE = ("lbf*in", "lbf*ft", "N*m"), ("N*cm", "ozf*in", "kgf*cm", "mNm")


@dataclass(frozen=True, eq=False)
class _UnitHintRule(Rule):
    """A warning on the torque that suggests the units in which its number would be ordinary.

    Its last four values come from `_unit_hint_values`.
    """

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


def _overloaded_at_top(advice: str) -> Rule:
    return Rule(
        "torque",
        "screw_overloaded",
        "The screw holds its nominal tension, but at the top of the band its stress is {1} times "
        "the permissible 90 % of yield, which it reaches at {3:force}. Lower the torque" + advice,
    )


SCREW_STRENGTH = Check(
    "screw_strength",
    "grade",
    "Stress over yield, with torsion. The worst case may use 90 % of yield. Under proof-75, "
    "tension over 75 % of proof load.",
    "u_S",
    _UnitHintRule(
        "torque",
        "check_failed",
        "The screw yields: the nominal tension of {2:force} stresses it to {0} times its yield "
        "strength of {4:pressure}. Lower the torque, or use a larger or stronger screw.",
    ),
    _overloaded_at_top(
        ' or the scatter. If the friction is the lowest expected, set scatter_basis to "maximum".'
    ),
    rests_on=("greatest force", "screw"),
    symptom="The screw is overloaded",
)
_WITHOUT_PRACTICE = replace(
    SCREW_STRENGTH,
    marginal=_overloaded_at_top(
        " or the scatter. If it comes from a table, name that table's tightening_practice: "
        '"vdi-2230" or "proof-75".'
    ),
)
_FROM_LOWEST_FRICTION = replace(
    SCREW_STRENGTH,
    marginal=_overloaded_at_top(
        ", or tighten its tolerance. A table's torque is the most that may be applied, and may be "
        "rounded up by 3 %."
    ),
)
_BY_PROOF_LOAD = replace(
    SCREW_STRENGTH,
    failed=_UnitHintRule(
        "torque",
        "check_failed",
        "The screw is overloaded {0} times: its nominal tension is {2:force}, and proof-75 allows "
        "{3:force}, or less where torsion would make it yield. Lower the torque, or use a larger "
        "or stronger screw.",
    ),
    marginal=marginality(
        "torque",
        "With the tool's tolerance and any worn locking, the tension is {1} times the {3:force} "
        "that proof-75 allows. Lower the torque, or tighten its tolerance.",
    ),
)
_NO_ALLOWANCE = Assumption(
    "tightening_practice",
    "proof-75",
    "The screw's tension is held to 75 % of its proof load, or of its yield load where no proof "
    "strength is listed. This allows for neither scatter nor torsion: some screws may yield. Where "
    "an inch chart rounds its torque up, as much is allowed, to at most 2 %.",
)
# Callers of the first release look for this code on every overload.
_OVERLOADED = Rule(
    "torque",
    "screw_overloaded",
    "At the top of the band the screw's stress is {0} times the permissible one, which it reaches "
    "at {1:force}.",
)
_IMPLAUSIBLE = _UnitHintRule(
    "torque",
    "implausible_torque",
    "This torque stresses the screw to {0:pressure}, past the {1:pressure} at which a strong screw "
    "of this kind yields. Check the torque's unit and the screw's size, or give the grade.",
)
_LOW_TORQUE = _UnitHintRule(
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
_UNKNOWN_STRENGTH = UnknownStrength(
    SCREW_STRENGTH, _IMPLAUSIBLE, "grade", "grade or screw_yield_strength"
)
_ABOVE_SIZES = left_out(
    "grade",
    "This grade lists no strength for so large a screw, and larger screws are weaker. Give "
    "screw_yield_strength in its place.",
)
_ORDINARY_GRADE = GRADES("A2-70")
ORDINARY_SCREW = Assumption(
    "screw_yield_strength",
    "that of A2-70",
    "The design passes only if a screw of class A2-70 would.",
)
_RATING_AT_USUAL_FRICTION = Assumption(
    "screw_yield_strength",
    "enough for the maker's torque",
    "That holds at the usual friction or more. At less, the design passes only if a screw of class "
    "A2-70 would.",
)
_NEEDS_STRONGER_SCREW = left_out(
    "grade",
    "A screw of class A2-70 would be overloaded, and nothing says that this one is stronger. Give "
    "grade or screw_yield_strength, or the maker's rated_torque with the usual nut_factor.",
)
# Over the diameter. A screw of no given pitch may have the thinnest core of any listed thread.
_COARSEST_PITCH = max(thread.pitch / thread.diameter for thread in THREADS)
_WEAK_HEAD = {
    name: Assumption(
        "head_type",
        name,
        f"A {name} head bears {100 * head.strength:g} % of the load that the thread does.",
    )
    for name, head in HEADS.options.items()
    if head.strength < 1
}

# These limits are this project's judgement.
_LOW_STRESS = 10e6
_LOW_SHARE = 0.05
_MOST_ROUNDING = 1.02
# Another unit is offered if it would use at least this share of the screw's permissible tension,
# or without a strength, of the tension that yields the strongest screw.
_ORDINARY_SHARE, _ORDINARY_SHARE_OF_STRONGEST = 0.25, 0.08


# --- Evaluation ---


def has_strength(given: DriveInput) -> bool:
    """Whether the screw's strength is known, from a grade or as a yield strength."""
    return given.grade is not None or given.screw_yield_strength is not None


@cache
def _assumed_yield(grade: Grade, diameter: float | None, system: UnitSystem) -> Assumption:
    """A grade's yield strength, as an assumption. Without a diameter, it has that of each size."""
    sizes = (grade.at(diameter),) if diameter else grade.sizes
    figures = [show(size.yield_, PRESSURE, system) for size in sizes]
    value = f" up to {show(sizes[0].largest_diameter, LENGTH, system)}, then ".join(
        dict.fromkeys(figures)
    )
    unit = "MPa" if grade.standard.startswith("ISO") else "ksi"
    listed = " or ".join(dict.fromkeys(f"{s.yield_ / factor(PRESSURE, unit):.4g}" for s in sizes))
    message = (
        f"The least yield strength of {grade.name} is {listed} {unit} ({grade.standard}). If your "
        "screw's specification has another, give that in place of grade."
    )
    return Assumption("screw_yield_strength", value, message)


def _is_of_other_system(grade: Grade, series: str) -> bool:
    return grade.inch is not None and grade.inch != is_unified_series(series)


def _grade_yield(result: DriveResult, given: DriveInput, grade: Grade, audit: Audit) -> float:
    """The grade's yield strength at this size. It also fills in the use of the proof load."""
    diameter = result.screw_diameter
    audit.warn_if(grade.is_outside(diameter), _OUTSIDE_SIZES, diameter)
    if given.thread:
        audit.warn_if(for_each(_is_of_other_system, grade, given.thread.series), _OTHER_SYSTEM)
    # Without a thread the diameter may be an array, which an assumption cannot show.
    listed = given.thread.diameter if given.thread else None
    audit.assumptions.append(for_each(_assumed_yield, grade, listed, audit.system))
    strengths = grade.at(diameter)
    if strengths.proof is not None and result.stress_area is not None:
        result.proof_strength = proof = strengths.proof * (result.head_strength or 1.0)
        result.proof_utilization = result.axial_force / (result.stress_area * proof)
    return strengths.yield_


def _usable_strength(result: DriveResult, given: DriveInput, audit: Audit) -> float:
    """The screw's yield strength, less what a weak head takes from it."""
    if (head := given.head) and head.strength < 1:
        audit.assumptions.append(_WEAK_HEAD[head.name])
        result.head_strength = head.strength
    strength = (
        _grade_yield(result, given, given.grade, audit)
        if given.grade
        else given.screw_yield_strength
    )
    assert strength is not None
    result.yield_strength = strength
    result.usable_strength = usable = strength * (result.head_strength or 1.0)
    return usable


def _unit_hint_values(
    given: DriveInput, result: DriveResult, most: float, is_slip: bool, audit: Audit
) -> tuple[float, float, float, float]:
    """The torque, the size of the caller's unit, and the least and greatest ordinary torques.

    `most` is the greatest plausible tension. The unit's size is 0, so that no other is suggested,
    unless a slip of the unit is the likeliest cause.
    """
    lost = given.prevailing_torque
    high = (given.torque - lost) * most / result.axial_force
    share = _ORDINARY_SHARE if has_strength(given) else _ORDINARY_SHARE_OF_STRONGEST
    entered = where(is_slip, audit.entered.get("torque", 0.0), 0.0)
    return given.torque, entered, lost + share * high, lost + high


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


def _with_advice(given: DriveInput) -> Check:
    """The strength check, worded with only such advice as this design can still follow."""
    if given.scatter_basis == "maximum":
        return _FROM_LOWEST_FRICTION
    return _WITHOUT_PRACTICE if given.may_name_practice else SCREW_STRENGTH


def table_preload(area: float, strength: float) -> float:
    """The tension that an inch chart allows, for a proof strength or else a yield strength."""
    return CHART_SHARE * area * strength


@lru_cache(maxsize=1024)
def _chart_rounding(thread: Thread, grade: Grade, nut_factor: float) -> float:
    """How far an inch chart rounds this screw's torque up, so that its own figure can pass.

    Charts give whole lbf·in below 3/8 in, and whole lbf·ft from there on.
    """
    strengths = grade.at(thread.diameter)
    force = table_preload(thread.stress_area, strengths.proof or strengths.yield_)
    unit = "lbf*in" if thread.diameter < 0.37 * factor(LENGTH, "in") else "lbf*ft"
    torque = nut_factor * thread.diameter * force / factor(TORQUE, unit)
    return min(max(round(torque) / torque, 1.0), _MOST_ROUNDING)


def _check_by_proof_load(
    result: DriveResult, given: DriveInput, area: float, hint: Sequence[float], audit: Audit
) -> None:
    """Check the tension as an inch chart does. A screw that yields nominally still fails."""
    audit.assumptions.append(_NO_ALLOWANCE)
    thread, grade, force = given.thread, given.grade, result.axial_force
    rounding = 1.0
    if thread and thread.unified and grade:
        rounding = where(
            result.nut_factor == CHART_LUBRICATED,
            for_each(_chart_rounding, thread, grade, CHART_LUBRICATED),
            for_each(_chart_rounding, thread, grade, CHART_NUT_FACTOR),
        )
    strength = result.usable_strength if result.proof_strength is None else result.proof_strength
    assert strength is not None and result.screw_utilization is not None
    result.chart_rounding = rounding
    result.table_preload = allowed = rounding * table_preload(area, strength)
    locking = given.prevailing_torque, given.minimum_prevailing_torque
    result.tool_band_high = high = relative_band(given, given.torque, *locking, 0.0)[1]
    nominal = maximum(force / allowed, screw.PERMISSIBLE_SHARE * result.screw_utilization)
    worst = maximum(high * force / allowed, nominal)
    audit.check(_BY_PROOF_LOAD, nominal, worst, force, allowed, *hint)


def check_screw(
    result: DriveResult,
    given: DriveInput,
    size: Size,
    audit: Audit,
    *,
    highest_yield: float,
    is_seated: bool = True,
    scatter: float | None = None,
) -> None:
    """Check the screw's stress against its strength, or without one against what is plausible.

    `highest_yield` is that of the strongest screw that this model is likely to have. `scatter` is
    that of the screw's tension, where it differs from the clamping force's.
    """
    diameter, area, force = size.diameter, size.stress_area, result.axial_force
    pitch, friction = 0.0 if size.pitch is None else size.pitch, result.thread_friction
    if friction is None:
        bearing = BEARING_RATIO * diameter
        friction = screw.equivalent_friction(diameter, pitch, bearing, result.nut_factor)
    twist, locking = screw.twist_ratio(diameter, pitch, friction), 0.0
    if "prevailing_torque" in given.stated:
        locking = screw.locking_stress(diameter, pitch, given.prevailing_torque)
        result.locking_stress = locking
    result.screw_stress = stress = screw.tightening_stress(force / area, twist, locking)

    # An ordinary torque gives a tension between `least` and `most`.
    least = _LOW_STRESS * area
    # A torque that some screw of this size bears was more likely meant for a stronger one.
    suits_no_screw = stress > (HIGHEST_YIELD if has_strength(given) else highest_yield)
    if not has_strength(given):
        if given.rated_torque is not None:
            highest_yield = HIGHEST_YIELD
        elif given.description and given.description.metal == "stainless":
            highest_yield = HIGHEST_STAINLESS_YIELD
        most = highest_yield * force / stress
        needs_hint = anywhere(stress > highest_yield)
        hint = _unit_hint_values(given, result, most, suits_no_screw, audit) if needs_hint else ()
        _UNKNOWN_STRENGTH.apply(stress, highest_yield, audit, *hint)
    else:
        usable = _usable_strength(result, given, audit)
        limit = screw.PERMISSIBLE_SHARE * usable
        most = permissible = area * screw.tensile_stress_at(limit, twist, locking)
        least = maximum(least, _LOW_SHARE * permissible)
        result.twist_ratio, result.permissible_preload = twist, permissible
        result.screw_utilization = utilization = stress / limit
        worst = _greatest_stress(result, given, area, twist, scatter) / limit
        result.maximum_screw_utilization = worst
        hint = _unit_hint_values(given, result, permissible, suits_no_screw, audit)
        nominal = screw.PERMISSIBLE_SHARE * utilization
        if given.is_held_to_proof_load:
            _check_by_proof_load(result, given, area, hint, audit)
        else:
            audit.check(_with_advice(given), nominal, worst, force, permissible, usable, *hint)
        audit.warn_if(nominal > LIMIT, _OVERLOADED, worst, permissible)
    if anywhere(is_low := is_seated & (force < least)):
        hint = _unit_hint_values(given, result, most, is_low, audit)
        audit.warn_if(is_low, _LOW_TORQUE, force / area, *hint)


def is_rating_void(
    given: DriveInput, nut_factor: float, usual_nut_factor: float, audit: Audit
) -> bool:
    """Whether a maker's torque is applied at less friction than usual, with no strength given.

    The screw then gets more tension than the maker vouches for.
    """
    if has_strength(given) or given.stated.isdisjoint(("rated_torque", "maximum_torque")):
        return False
    if not given.stated.isdisjoint(("nut_factor", "finish", "thread_friction")):
        audit.assumptions.append(_RATING_AT_USUAL_FRICTION)
    return nut_factor < usual_nut_factor * (1 - 1e-9)


def require_ordinary_screw(
    applies: bool,
    result: DriveResult,
    given: DriveInput,
    size: Size,
    audit: Audit,
    scatter: float | None = None,
) -> None:
    """Where it `applies`, leave an unknown screw unchecked unless one of class A2-70 would pass."""
    if not anywhere(applies):
        return
    diameter, pitch, area = size.diameter, size.pitch, size.stress_area
    if pitch is None:
        pitch = _COARSEST_PITCH * diameter
        area = screw.metric_stress_area(diameter, pitch)
    friction = result.thread_friction
    if friction is None:
        bearing = BEARING_RATIO * diameter
        friction = screw.equivalent_friction(diameter, pitch, bearing, result.nut_factor)
    trial = copy(result)
    trial.pitch = pitch
    trial.locking_stress = screw.locking_stress(diameter, pitch, given.prevailing_torque)
    twist = screw.twist_ratio(diameter, pitch, friction)
    stress = _greatest_stress(trial, given, area, twist, scatter)
    usable = _ORDINARY_GRADE.of_small_sizes.yield_ * (given.head.strength if given.head else 1.0)
    is_overloaded = stress / (screw.PERMISSIBLE_SHARE * usable) > LIMIT
    audit.leave_unchecked(applies & is_overloaded, _NEEDS_STRONGER_SCREW, SCREW_STRENGTH)


def leave_unchecked_if_oversize(given: DriveInput, diameter: float, audit: Audit) -> None:
    """Keep checks from passing if they rest on a grade's figures for a smaller screw."""
    if given.grade and anywhere(is_larger := given.grade.is_too_large(diameter)):
        audit.leave_unchecked(is_larger, _ABOVE_SIZES, *audit.resting_on("screw"))


# --- Printed equations ---


def _is_metric(given: DriveInput) -> bool:
    return not given.is_unified


def _is_judged_by_stress(given: DriveInput) -> bool:
    return not given.is_held_to_proof_load


def _utilization_formula(band: str = "1", locking: str = "locking_stress") -> str:
    tensile = f"axial_force * {band} / stress_area".replace(" * 1 /", " /")
    shear = f"(twist_ratio * {tensile} + {locking})"
    return f"sqrt(({tensile})**2 + 3 * {shear}**2) / (0.9 * usable_strength)"


_TWIST_FACTOR = "(1 + 3 * twist_ratio**2)"
_WORN_STRESS = "12 * minimum_prevailing_torque / (pi * stress_diameter**3)"
STRENGTH_EQUATIONS = (
    friction_equation("nut_factor", "friction_diameter", "from a nut factor"),
    Equation("stress_diameter", "(pitch_diameter + screw_diameter - 1.226869 * pitch) / 2"),
    Equation("stress_area", "pi * stress_diameter**2 / 4", _is_metric, "metric"),
    Equation("stress_area", "0.7854 * (screw_diameter - 0.9743 * pitch)**2", note="unified"),
    Equation("usable_strength", "head_strength * yield_strength"),
    Equation(
        "twist_ratio",
        "1.5 * (pitch_diameter / stress_diameter)"
        " * (pitch / (pi * pitch_diameter) + 1.155 * thread_friction)",
    ),
    Equation("locking_stress", "12 * prevailing_torque / (pi * stress_diameter**3)"),
    Equation(
        "permissible_preload",
        f"stress_area * max(0, sqrt(max(0, {_TWIST_FACTOR} * (0.9 * usable_strength)**2"
        f" - 3 * locking_stress**2)) - 3 * twist_ratio * locking_stress) / {_TWIST_FACTOR}",
        note="with locking torque",
    ),
    Equation("permissible_preload", f"0.9 * stress_area * usable_strength / sqrt{_TWIST_FACTOR}"),
    Equation("screw_utilization", _utilization_formula()),
    Equation("screw_utilization", "axial_force / permissible_preload"),
    Equation(
        "maximum_screw_utilization",
        f"max({_utilization_formula('screw_band_high')},"
        f" {_utilization_formula('worn_band_high', _WORN_STRESS)})",
        note="new or worn",
    ),
    Equation("maximum_screw_utilization", _utilization_formula("screw_band_high")),
    Equation("maximum_screw_utilization", _utilization_formula("band_high")),
    Equation("maximum_screw_utilization", "screw_utilization * screw_band_high"),
    Equation("maximum_screw_utilization", "screw_utilization * band_high"),
    Equation("proof_utilization", "axial_force / (stress_area * proof_strength)"),
    Equation("checks.screw_strength.utilization", "0.9 * screw_utilization", _is_judged_by_stress),
)
PROOF_LOAD_EQUATIONS = (
    *(
        Equation("table_preload", f"0.75 * chart_rounding * stress_area * {name}", note="proof-75")
        for name in ("proof_strength", "usable_strength")
    ),
    Equation(
        "checks.screw_strength.utilization",
        "max(axial_force / table_preload, 0.9 * screw_utilization)",
        note="allowing for neither scatter nor torsion, short of yield",
    ),
    Equation(
        "checks.screw_strength.worst_case_utilization",
        "max(tool_band_high * axial_force / table_preload, checks.screw_strength.utilization)",
    ),
)
