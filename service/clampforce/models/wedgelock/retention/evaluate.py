"""The step from input to result, and its rules."""

from clampforce.declare.audit import Assumption, Audit
from clampforce.declare.checks import LIMIT, Check, failure
from clampforce.declare.rules import Rule
from clampforce.mechanics import retention
from clampforce.mechanics.elementwise import share
from clampforce.models.wedgelock.retention.fields import RetentionInput, RetentionResult

RETENTION = Check(
    "retention",
    "retention",
    "Required over actual safety factor against slip.",
    "u_R",
    failure(
        "retention",
        "The module is not held: its safety factor against slip is {2}, below the required {4}. "
        "Raise the torque, or use more ramps or a shallower ramp.",
    ),
    Rule(
        "retention",
        "retention_marginal",
        "The module holds as entered, but in the worst case its safety factor is {3}, below the "
        "required {4}. Add margin, or measure the clamping force.",
    ),
    rests_on=("least force",),
)
_NEEDS_CENTER_ANCHOR = Rule(
    "retention",
    "retention_marginal",
    "The module holds only if the wedgelock is anchored at its centre. End-anchored, its worst "
    "safety factor would be {0}, below the required {1}. Confirm how it is fixed to the frame.",
)
_FEW_CYCLES = Rule(
    "retention.duration",
    "too_few_cycles",
    "{0:duration} is only {1} cycles, too few for a random vibration. Check the duration's unit, "
    "or give the peak as an acceleration.",
)
_FEWEST_CYCLES = 10
_THREE_SIGMA = Assumption(
    "retention.duration",
    "none",
    "The peak is taken as three sigma, which a long test passes many times.",
)


def _sigmas(given: RetentionInput, frequency: float, audit: Audit) -> float:
    if given.duration is None:
        audit.assumptions.append(_THREE_SIGMA)
        return 3.0
    cycles = frequency * given.duration
    audit.refuse_if(cycles < _FEWEST_CYCLES, _FEW_CYCLES, given.duration, cycles)
    return retention.expected_peak(cycles)


def evaluate_retention(
    given: RetentionInput, force: float, least: float, end_anchored: float, audit: Audit
) -> RetentionResult:
    """`least` is the worst case's force, and `end_anchored` the bottom of that sharing's band."""
    acceleration, sigmas = given.acceleration, None
    if acceleration is None:
        psd, frequency, quality = given.psd, given.natural_frequency, given.quality_factor
        assert psd is not None and frequency is not None and quality is not None
        sigmas = _sigmas(given, frequency, audit)
        acceleration = retention.peak_acceleration(psd, frequency, quality, sigmas)
    dynamic_factor = 1.0 if given.dynamic_factor is None else given.dynamic_factor
    holding = retention.holding_force(force, given.friction, given.locks, given.friction_faces)
    inertial = retention.inertial_force(given.mass, acceleration, dynamic_factor)
    factor, required = holding / inertial, given.required_safety_factor
    worst_factor, lowest_factor = factor * least / force, factor * end_anchored / force
    used, worst = share(required, factor), share(required, worst_factor)
    audit.check(RETENTION, used, worst, factor, worst_factor, required)
    only_centered = (worst <= LIMIT) & (share(required, lowest_factor) > LIMIT)
    audit.warn_if(only_centered, _NEEDS_CENTER_ANCHOR, lowest_factor, required)
    return RetentionResult(
        passes=used <= LIMIT,
        safety_factor=factor,
        required_safety_factor=required,
        worst_case_safety_factor=lowest_factor,
        holding_force=holding,
        inertial_force=inertial,
        acceleration=acceleration,
        maximum_acceleration=acceleration * factor / required,
        peak_sigmas=sigmas,
        dynamic_factor=dynamic_factor,
    )
