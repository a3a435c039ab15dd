"""The power screw: the trapezoidal, Acme or square thread of a vise, a C-clamp or a press.

The thread is a wedge wound round a cylinder, with a collar that takes the thrust, after Shigley.
"""

from collections.abc import Iterator
from math import pi
from typing import Annotated, NamedTuple

from msgspec import structs

from clampforce import limits
from clampforce.catalog import sources
from clampforce.catalog.screws import HIGHEST_YIELD
from clampforce.core.audit import Assumption, Audit
from clampforce.core.checks import Check, failure, marginality
from clampforce.core.fields import Field
from clampforce.core.inputs import Given, Input, exactly_one, excludes, missing, needs
from clampforce.core.model import Equation, Model, RemedyRule
from clampforce.core.rules import Rule
from clampforce.errors import FieldError
from clampforce.mechanics import power_screw
from clampforce.mechanics.elementwise import maximum, whole
from clampforce.mechanics.screw import PERMISSIBLE_SHARE
from clampforce.models.common import (
    BEARS_FORCE,
    HAND_FORCE,
    MaximumForce,
    check_maximum_force,
    friction_field,
    intermediate,
    maximum_force_equations,
)
from clampforce.models.tightening import band, conditions, tension
from clampforce.models.tightening.band import (
    LESS_FORCE,
    LESS_SCATTER,
    band_equations,
    limit_equations,
)
from clampforce.parsing.lead_screws import THREAD_FORMS, LeadThread, ThreadForm, find_lead_thread
from clampforce.units.kinds import ANGLE, LENGTH, PRESSURE, TORQUE, UnitSystem

# --- Inputs ---

_USUAL_DIAMETER = ("2 mm", "200 mm")


def _diameter_field(description: str, symbol: str, *, advanced: bool = True) -> Field:
    return Field(description, LENGTH, symbol=symbol, typical=_USUAL_DIAMETER, advanced=advanced)


class PowerScrewInput(Input):
    """A screw that pushes: its drive, its thread, and any collar that takes the thrust."""

    torque: Annotated[
        float | None,
        Field(
            "Torque on the screw. Or give hand_force and hand_arm.",
            TORQUE,
            symbol="T",
            is_drive=True,
            tolerance_in="torque_tolerance",
            typical=("0.01 N*m", "10000 N*m"),
            aliases="applied torque, input torque, screw torque, drive torque",
        ),
    ]
    hand_force: Annotated[float | None, HAND_FORCE]
    hand_arm: Annotated[
        float | None,
        Field("From the screw's axis to the hand.", LENGTH, symbol="l_H", typical=("10 mm", "2 m")),
    ]
    thread: Annotated[
        LeadThread | None,
        Field(
            "Thread: `Tr20x4`, `Tr8x8(P2)`, `1/2-10 Acme`. Or give screw_diameter, pitch and "
            "thread_form.",
            lookup=find_lead_thread,
            may_start_with_hash=True,
            unless=("screw_diameter",),
            example="Tr20x4",
            aliases="thread size, screw size, size, screw, screw thread",
        ),
    ]
    screw_diameter: Annotated[
        float | None, _diameter_field("Major diameter, in place of thread.", "d")
    ]
    pitch: Annotated[
        float | None,
        Field(
            "From one crest to the next. The lead is pitch times starts.",
            LENGTH,
            symbol="P",
            per_inch=True,
            typical=("0.5 mm", "50 mm"),
            advanced=True,
            aliases="thread pitch, TPI, threads per inch",
            hints="lead",
        ),
    ]
    thread_form: Annotated[
        ThreadForm | None,
        Field("The thread's profile, beside screw_diameter.", lookup=THREAD_FORMS, advanced=True),
    ]
    starts: Annotated[
        int | None,
        Field(
            "Number of starts. Taken as 1 unless the thread says otherwise.",
            symbol="n",
            at_least=1,
            at_most=50,
            typical=(1, 12),
        ),
    ]
    mean_diameter: Annotated[
        float | None,
        _diameter_field("Mean diameter of the flanks. Taken as d - P/2 if left out.", "d_m"),
    ]
    thread_friction: Annotated[
        float,
        friction_field(
            "Friction in the thread. Steel in steel or iron: 0.15 to 0.25 dry, 0.11 to 0.17 oiled.",
            "μ_th",
            aliases="friction",
        ),
    ]
    collar_friction: Annotated[
        float | None,
        friction_field(
            "Friction at the collar or pad that takes the thrust.",
            "μ_c",
            aliases="pad friction",
        ),
    ]
    collar_diameter: Annotated[
        float | None, _diameter_field("Mean diameter of that collar or pad.", "d_c", advanced=False)
    ]
    screw_yield_strength: Annotated[
        float | None,
        Field(
            "Minimum yield strength of the screw, to check its core.",
            PRESSURE,
            symbol="R_p",
            typical=("100 MPa", "2000 MPa"),
            advanced=True,
        ),
    ]
    root_diameter: Annotated[
        float | None,
        _diameter_field("Diameter of that core. Taken as the basic one if left out.", "d_r"),
    ]
    scatter: band.Scatter
    scatter_basis: band.ScatterBasis
    torque_tolerance: band.TorqueTolerance
    maximum_torque: band.MaximumTorque
    required_force: band.RequiredForce
    rated_torque: band.RatedTorque
    maximum_force: MaximumForce

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        yield from exactly_one(given, "torque", "hand_force")
        yield from excludes(given, "torque", ["hand_arm"], "The torque has its arm in it.")
        yield from needs(given, "hand_force", "hand_arm")
        if "thread" in given:
            yield from excludes(
                given, "thread", ("screw_diameter", "thread_form"), "The thread settles this."
            )
        elif given.isdisjoint(("screw_diameter", "mean_diameter")):
            yield missing(
                "thread",
                "Give thread; or screw_diameter or mean_diameter, with pitch and thread_form.",
            )
        else:
            for name in ("pitch", "thread_form"):
                if name not in given:
                    yield missing(name, f"Give {name}, or a thread in place of the dimensions.")
        yield from needs(given, "collar_friction", "collar_diameter")
        yield from needs(given, "collar_diameter", "collar_friction")
        yield from needs(given, "root_diameter", "screw_yield_strength")


# --- Results ---


class PowerScrewResult(band.BandResult, kw_only=True):
    """A power screw's thrust, and whether it stays where it is left."""

    torque: Annotated[float, Field("The torque that was used.", TORQUE, symbol="T")]
    thread: Annotated[str | None, Field("The thread, as it was understood.")]
    pitch: Annotated[float, Field("From one crest to the next.", LENGTH, symbol="P")]
    starts: Annotated[int, Field("Number of starts.", symbol="n")]
    lead: Annotated[float, Field("Travel in one turn.", LENGTH, symbol="L")]
    mean_diameter: Annotated[float, Field("Mean diameter of the flanks.", LENGTH, symbol="d_m")]
    lead_angle: Annotated[float, Field("Slope of the helix.", ANGLE, symbol="λ")]
    friction_angle: Annotated[float, Field("The slope at which it slides.", ANGLE, symbol="ρ")]
    efficiency: Annotated[float, Field("Work done over work put in.", symbol="η")]
    release_torque: Annotated[
        float, Field("Torque to undo it; negative if it runs back.", TORQUE, symbol="T_open")
    ]
    self_locking: Annotated[bool, Field("Whether the thread alone holds the load unheld.")]
    equivalent_stress: Annotated[
        float | None, Field("Nominal stress in the core, with torsion.", PRESSURE, symbol="σ_v")
    ] = None
    screw_diameter: Annotated[float | None, intermediate(LENGTH, "d")]
    root_diameter: Annotated[float | None, intermediate(LENGTH, "d_r")] = None
    flank_angle: Annotated[float, intermediate(ANGLE, "α")]
    thread_arm: Annotated[float, intermediate(LENGTH, "r_th")]
    collar_arm: Annotated[float, intermediate(LENGTH, "r_c")]


# --- Rules and checks ---

# A lead of more than this part of the diameter is seldom one start.
_STEEP = 0.3 + 1e-9

_ONE_START = Assumption("starts", "1", "A single start, so the lead is the pitch.")
_LEAD_ALONE = Rule(
    "starts",
    "missing_field",
    "The thread names a lead of {0:length}, which at this diameter is likely to have several "
    'starts. Give starts or pitch, or write it like "Tr8x8(P2)".',
)
_PITCH_OR_LEAD = Rule(
    "thread",
    "ambiguous_thread",
    "With {1} starts, {0:length} could be the lead or the pitch. Write both, the lead first, like "
    '"Tr8x8(P2)".',
)
_DISAGREES = Rule(
    "starts",
    "conflicting_fields",
    "The thread, the pitch and the starts disagree: a lead is the pitch times the starts. Correct "
    'pitch or starts, or leave both out and write the thread in full, like "Tr8x8(P2)".',
)


_SCREW_STRENGTH = Check(
    "screw_strength",
    "screw_yield_strength",
    "Stress in the core over yield, with torsion. The worst case may use 90 % of yield.",
    "u_S",
    failure(
        "torque",
        "The screw yields: its core is stressed to {2:pressure}. Lower the torque, or use a larger "
        "or stronger screw.",
    ),
    marginality(
        "torque",
        "The screw holds its nominal force, but at the top of the band it uses {1} times the "
        "permissible 90 % of yield. Lower the torque or the scatter.",
    ),
    symptom="The screw is overloaded",
)
_CHECKS = (_SCREW_STRENGTH, *band.CHECKS, BEARS_FORCE)

_NO_CORE = Rule(
    "pitch",
    "impossible_geometry",
    "A pitch of {0:length} leaves no core in a screw of {1:length}. Check both and their units; "
    "the pitch is the lead over the number of starts.",
)
_MEAN_OUTSIDE = Rule(
    "mean_diameter",
    "impossible_geometry",
    "{0:length} does not lie on the flanks of a screw of {1:length}. Check it, or leave it out.",
)
_ROOT_OUTSIDE = Rule(
    "root_diameter",
    "impossible_geometry",
    "A core of {0:length} is no smaller than the mean diameter of {1:length}. Check both.",
)
_JAMMED = Rule(
    "thread_friction",
    "jammed",
    "The thread jams: its lead angle of {0:angle} and friction angle of {1:angle} reach 90 deg. "
    "Lower the lead or the friction.",
)
_RUNS_BACK = Rule(
    "thread_friction",
    "not_self_locking",
    "The thread is not self-locking: its lead angle of {0:angle} is above the friction angle of "
    "{1:angle}, so it can run back under load. Use a smaller lead, or hold the screw.",
)
_IMPLAUSIBLE = Rule(
    "torque",
    "implausible_torque",
    "This torque stresses the core to {0:pressure}, past the {1:pressure} at which a strong screw "
    "yields. Check the torque's unit and the screw's size, or give screw_yield_strength.",
)
_UNKNOWN_STRENGTH = band.UnknownStrength(
    _SCREW_STRENGTH, _IMPLAUSIBLE, "screw_yield_strength", "screw_yield_strength"
)
_MEAN = Assumption("mean_diameter", "d - P/2", "The basic profile.")
_ROOT = Assumption(
    "root_diameter", "d_m - P/2", "The basic profile. Clearance makes a real one less."
)
_NO_COLLAR = Assumption(
    "collar_friction", "0", "No torque is lost at a collar. In a vise or C-clamp much of it is."
)
_LEFT_OUT = Assumption(
    "thread_friction", "thread and collar", "Slide friction, the frame and buckling are left out."
)


# --- Evaluation ---


class _Helix(NamedTuple):
    pitch: float
    starts: float


def _differ(a: float, b: float) -> bool:
    return abs(a / b - 1) > 1e-3


def _helix_from_lead(
    thread: LeadThread, lead: float, pitch: float | None, starts: float | None, audit: Audit
) -> _Helix:
    """Divide a thread's lead into pitch and starts, by whichever of the two is known."""
    is_steep = lead > _STEEP * thread.diameter
    if pitch is not None:
        count = (lead / pitch + 0.5) // 1
        audit.error_if(_differ(count * pitch, lead), _DISAGREES)
        if starts is not None:
            audit.error_if(starts != count, _DISAGREES)
        return _Helix(lead / count, count)
    if starts is None:
        audit.error_if(is_steep, _LEAD_ALONE, lead)
        audit.assumptions.append(_ONE_START)
        return _Helix(lead, 1)
    audit.error_if((starts > 1) & (not is_steep), _PITCH_OR_LEAD, lead, starts)
    return _Helix(lead / starts, starts)


def _agreed_value(named: float | None, stated: float | None, audit: Audit) -> float | None:
    """The value that the thread names or a field states. If both give one, they must agree."""
    if named is not None and stated is not None:
        audit.error_if(_differ(stated, named), _DISAGREES)
    return stated if named is None else named


def _helix(given: PowerScrewInput, audit: Audit) -> _Helix:
    """The pitch and the number of starts, from the thread and the fields that may add to it."""
    thread = given.thread
    pitch = _agreed_value(thread.pitch if thread else None, given.pitch, audit)
    starts = _agreed_value(thread.starts if thread else None, given.starts, audit)
    if thread and thread.lead is not None:
        return _helix_from_lead(thread, thread.lead, pitch, starts, audit)
    assert pitch is not None
    if starts is None:
        audit.assumptions.append(_ONE_START)
    return _Helix(pitch, 1 if starts is None else starts)


def _mean_diameter(
    given: PowerScrewInput, diameter: float | None, pitch: float, audit: Audit
) -> float:
    mean = given.mean_diameter
    if diameter is None:
        assert mean is not None
        audit.error_if(pitch >= 2 * mean, _NO_CORE, pitch, mean + pitch / 2)
        return mean
    audit.error_if(pitch >= diameter, _NO_CORE, pitch, diameter)
    if mean is None:
        audit.assumptions.append(_MEAN)
        return diameter - pitch / 2
    audit.error_if((mean > diameter) | (mean < diameter - 2 * pitch), _MEAN_OUTSIDE, mean, diameter)
    return mean


def _collar_arm(given: PowerScrewInput, audit: Audit) -> float:
    if given.collar_friction is None or given.collar_diameter is None:
        audit.assumptions.append(_NO_COLLAR)
        return 0.0
    return power_screw.collar_arm(given.collar_friction, given.collar_diameter)


def _check_core(result: PowerScrewResult, given: PowerScrewInput, audit: Audit) -> None:
    """Check the core's stress against its strength, or without one against what is plausible."""
    root, mean, force = given.root_diameter, result.mean_diameter, result.clamping_force
    if given.screw_yield_strength is None:
        basic = maximum(mean - result.pitch / 2, limits.SMALLEST)
        stress = power_screw.core_stress(force, force * result.thread_arm, basic)
        _UNKNOWN_STRENGTH.apply(stress, HIGHEST_YIELD, audit)
        return
    if root is None:
        audit.assumptions.append(_ROOT)
        root = mean - result.pitch / 2
        audit.error_if(root <= 0, _NO_CORE, result.pitch, mean + result.pitch / 2)
    audit.error_if(root >= mean, _ROOT_OUTSIDE, root, mean)
    stress = power_screw.core_stress(force, force * result.thread_arm, root)
    result.root_diameter, result.equivalent_stress = root, stress
    utilization = stress / given.screw_yield_strength
    audit.check(
        _SCREW_STRENGTH, utilization, utilization * result.band_high / PERMISSIBLE_SHARE, stress
    )


def _evaluate(given: PowerScrewInput, audit: Audit) -> PowerScrewResult:
    torque, thread = given.torque, given.thread
    if torque is None:
        assert given.hand_force is not None and given.hand_arm is not None
        torque = given.hand_force * given.hand_arm
    form = thread.form if thread else given.thread_form
    assert form is not None
    diameter = thread.diameter if thread else given.screw_diameter
    pitch, starts = _helix(given, audit)
    mean, lead = _mean_diameter(given, diameter, pitch, audit), pitch * starts
    slope = power_screw.lead_angle(lead, mean)
    slide = power_screw.friction_angle(given.thread_friction, form.flank_angle)
    audit.error_if(slope + slide >= pi / 2 - 1e-9, _JAMMED, slope, slide)
    audit.warn_if(slide < slope, _RUNS_BACK, slope, slide)
    audit.assumptions.append(_LEFT_OUT)

    arm, collar = power_screw.thread_arm(mean, slide + slope), _collar_arm(given, audit)
    force, (low, high) = torque / (arm + collar), band.relative_band(given, torque)
    result = PowerScrewResult(
        clamping_force=force,
        band_low=low,
        band_high=high,
        torque=torque,
        thread=thread.designation if thread else None,
        pitch=pitch,
        starts=whole(starts),
        lead=lead,
        mean_diameter=mean,
        lead_angle=slope,
        friction_angle=slide,
        efficiency=power_screw.efficiency(lead, arm + collar),
        release_torque=force * (power_screw.thread_arm(mean, slide - slope) + collar),
        self_locking=slide >= slope,
        screw_diameter=diameter,
        flank_angle=form.flank_angle,
        thread_arm=arm,
        collar_arm=collar,
    )
    _check_core(result, given, audit)
    band.check_limits(given, torque, force, result.minimum_clamping_force, audit)
    check_maximum_force(given.maximum_force, force, result.maximum_clamping_force, audit)
    return result


# --- Printed equations ---

_EQUATIONS = (
    Equation("torque", "hand_force * hand_arm"),
    Equation("lead", "starts * pitch"),
    Equation(
        "mean_diameter", "screw_diameter - pitch / 2", lambda given: given.mean_diameter is None
    ),
    Equation("lead_angle", "atan(lead / (pi * mean_diameter))"),
    Equation("friction_angle", "atan(thread_friction / cos(flank_angle))"),
    Equation("thread_arm", "mean_diameter / 2 * tan(friction_angle + lead_angle)"),
    Equation("collar_arm", "collar_friction * collar_diameter / 2"),
    Equation("clamping_force", "torque / (thread_arm + collar_arm)"),
    *band_equations("torque_tolerance"),
    Equation("efficiency", "clamping_force * lead / (2 * pi * torque)"),
    Equation(
        "release_torque",
        "clamping_force * (mean_diameter / 2 * tan(friction_angle - lead_angle) + collar_arm)",
    ),
    Equation(
        "root_diameter", "mean_diameter - pitch / 2", lambda given: given.root_diameter is None
    ),
    Equation(
        "equivalent_stress",
        "4 * clamping_force / (pi * root_diameter**2)"
        " * sqrt(1 + 3 * (4 * thread_arm / root_diameter)**2)",
    ),
    Equation("checks.screw_strength.utilization", "equivalent_stress / screw_yield_strength"),
    Equation(
        "checks.screw_strength.worst_case_utilization",
        "checks.screw_strength.utilization * band_high / 0.9",
    ),
    *limit_equations(),
    *maximum_force_equations("maximum_clamping_force"),
)


# --- The drawing's conditions ---


def _conditions(given: PowerScrewInput, system: UnitSystem) -> str:
    """The frictions and the scatter that a pass rests on, and whether the screw must be held."""
    friction = f"a thread friction of {given.thread_friction:.3g}"
    if given.collar_friction is not None:
        friction += f" and a collar friction of {given.collar_friction:.3g}"
    # Whether it locks does not depend on the torque.
    at_rest = structs.replace(given, torque=1.0, torque_tolerance=0.0)
    locks = _evaluate(at_rest, Audit(system, quiet=True)).self_locking
    holding = "" if locks else "The screw runs back under its load: hold or lock it."
    scatter = conditions.narrowed_scatter(given.scatter)
    return conditions.joined(conditions.as_required(friction), holding, scatter)


# --- Examples ---

_COLLAR = {"thread_friction": "0.15", "collar_friction": "0.15"}

_EXAMPLES = {
    "Vise holding 6 kN": {
        "torque": "40 N*m",
        "thread": "Tr20x4",
        **_COLLAR,
        "collar_diameter": "24 mm",
        "required_force": "6 kN",
        "screw_yield_strength": "350 MPa",
    },
    "C-clamp, by hand": {
        "hand_force": "30 lbf",
        "hand_arm": "4 in",
        "thread": "1/2-10 Acme",
        **_COLLAR,
        "collar_diameter": "0.3 in",
    },
    "Four-start lead screw": {
        "torque": "0.4 N*m",
        "thread": "Tr8x8(P2)",
        "thread_friction": "0.15",
    },
}


# --- The model ---

MODEL = Model(
    name="power-screw",
    title="Power screw",
    version="1.2.0",
    summary="Force, efficiency and self-locking of a trapezoidal, Acme or square thread: vises, "
    "C-clamps, presses and lead screws.",
    evaluate=_evaluate,
    input_type=PowerScrewInput,
    result_type=PowerScrewResult,
    checks=_CHECKS,
    not_checked=(
        "buckling",
        "the nut's thread and its wear",
        "the frame",
        "fatigue",
        "running back",
    ),
    equations=_EQUATIONS,
    sources=(sources.POWER_SCREWS, tension.SCATTER_SOURCE),
    remedies=(
        RemedyRule("thread_friction", "Oil the thread, for a friction of {}.", down_to=0.11),
        RemedyRule("collar_friction", "Use a thrust bearing with a friction of {}.", down_to=0.02),
        RemedyRule("screw_yield_strength", "Use a screw that yields at {}.", up_to="1100 MPa"),
        LESS_SCATTER,
        LESS_FORCE,
    ),
    conditions=_conditions,
    examples=_EXAMPLES,
    design_variable="torque",
    plot_against=("thread_friction",),
)
