"""The step from input to result, and its rules."""

from math import pi

from clampforce import limits
from clampforce.catalog.grades import HIGHEST_YIELD
from clampforce.declare.audit import Assumption, Audit
from clampforce.declare.checks import Check, failure, left_out, marginality
from clampforce.declare.rules import Rule
from clampforce.mechanics import power_screw
from clampforce.mechanics.elementwise import maximum, whole
from clampforce.mechanics.screw import PERMISSIBLE_SHARE
from clampforce.models.parts.torque import evaluate as band
from clampforce.models.power_screw.fields import PowerScrewInput, PowerScrewResult
from clampforce.models.power_screw.helix import helix

_STRENGTH = Check(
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
)
CHECKS = (_STRENGTH, *band.CHECKS)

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
_UNBELIEVABLE = left_out(
    "screw_yield_strength",
    "This torque would yield the strongest ordinary screw, and no strength was given to check it "
    "against. Give screw_yield_strength.",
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
_UNCHECKED = Assumption("screw_yield_strength", "none", "The screw's strength was not checked.")


def _mean_diameter(
    given: PowerScrewInput, diameter: float | None, pitch: float, audit: Audit
) -> float:
    mean = given.mean_diameter
    if diameter is None:
        assert mean is not None
        audit.refuse_if(pitch >= 2 * mean, _NO_CORE, pitch, mean + pitch / 2)
        return mean
    audit.refuse_if(pitch >= diameter, _NO_CORE, pitch, diameter)
    if mean is None:
        audit.assumptions.append(_MEAN)
        return diameter - pitch / 2
    audit.refuse_if(
        (mean > diameter) | (mean < diameter - 2 * pitch), _MEAN_OUTSIDE, mean, diameter
    )
    return mean


def _collar_arm(given: PowerScrewInput, audit: Audit) -> float:
    if given.collar_friction is None or given.collar_diameter is None:
        audit.assumptions.append(_NO_COLLAR)
        return 0.0
    return power_screw.collar_arm(given.collar_friction, given.collar_diameter)


def _check_core(result: PowerScrewResult, given: PowerScrewInput, audit: Audit) -> None:
    root, mean, force = given.root_diameter, result.mean_diameter, result.clamping_force
    if given.screw_yield_strength is None:
        audit.assumptions.append(_UNCHECKED)
        basic = maximum(mean - result.pitch / 2, limits.SMALLEST)
        stress = power_screw.core_stress(force, force * result.thread_arm, basic)
        audit.warn_if(stress > HIGHEST_YIELD, _IMPLAUSIBLE, stress, HIGHEST_YIELD)
        audit.leave_unchecked(stress > HIGHEST_YIELD, _UNBELIEVABLE, _STRENGTH)
        return
    if root is None:
        audit.assumptions.append(_ROOT)
        root = mean - result.pitch / 2
        audit.refuse_if(root <= 0, _NO_CORE, result.pitch, mean + result.pitch / 2)
    audit.refuse_if(root >= mean, _ROOT_OUTSIDE, root, mean)
    stress = power_screw.core_stress(force, force * result.thread_arm, root)
    result.root_diameter, result.equivalent_stress = root, stress
    used = stress / given.screw_yield_strength
    audit.check(_STRENGTH, used, used * result.band_high / PERMISSIBLE_SHARE, stress)


def evaluate(given: PowerScrewInput, audit: Audit) -> PowerScrewResult:
    torque, thread = given.torque, given.thread
    if torque is None:
        assert given.hand_force is not None and given.hand_arm is not None
        torque = given.hand_force * given.hand_arm
    form = thread.form if thread else given.thread_form
    assert form is not None
    diameter = thread.diameter if thread else given.screw_diameter
    pitch, starts = helix(given, audit)
    mean, lead = _mean_diameter(given, diameter, pitch, audit), pitch * starts
    slope = power_screw.lead_angle(lead, mean)
    slide = power_screw.friction_angle(given.thread_friction, form.flank_angle)
    audit.refuse_if(slope + slide >= pi / 2 - 1e-9, _JAMMED, slope, slide)
    audit.warn_if(slide < slope, _RUNS_BACK, slope, slide)
    audit.assumptions.append(_LEFT_OUT)

    arm, collar = power_screw.thread_arm(mean, slide + slope), _collar_arm(given, audit)
    force, (low, high) = torque / (arm + collar), band.band(given, torque)
    result = PowerScrewResult(
        clamping_force=force,
        minimum_clamping_force=force * low,
        maximum_clamping_force=force * high,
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
    band.check_limits(given, torque, force, force * low, audit)
    return result
