"""The step from input to result, and its rules."""

from clampforce.catalog.levers import LOAD_TYPES
from clampforce.declare.audit import Assumption, Audit
from clampforce.declare.checks import Check, failure, marginality
from clampforce.declare.rules import Rule
from clampforce.mechanics import cam_lever
from clampforce.mechanics.elementwise import maximum, share
from clampforce.models.parts.cam.fields import CamInput, CamResult, LoadInput
from clampforce.models.parts.common import suffices

_OPENS = Rule(
    "rim_friction",
    "not_self_locking",
    "The cam is not self-locking: it opens when the hand lets go. Use a gentler rise or more "
    "friction, or latch the lever.",
)
_SHORT_HANDLE = Rule(
    "hand_arm",
    "short_lever",
    "The hand arm of {0:length} is shorter than the cam's own radius. Check both and their units.",
)
_LOW_FACTOR = Rule(
    "required_safety_factor",
    "low_safety_factor",
    "{0} is below the {1} that the maker asks for this type of load. Raise it, or justify it.",
)
REQUIRED_FORCE = Check(
    "required_force",
    "required_force",
    "Required over actual safety factor against the load.",
    "u_F",
    failure(
        "required_force",
        "The safety factor is {2}, below the required {3}: this cam may hold only {4:force}. Use a "
        "larger lever, or share the load between several.",
    ),
)
SELF_LOCKING = Check(
    "self_locking",
    "required_force",
    "The arm of the gradient, which opens the lever, over the arms of friction, which hold it.",
    "u_L",
    failure("rim_friction", "The cam holds nothing unless its lever is held or latched."),
    marginality(
        "rim_friction",
        "The lever stays closed, but opens by itself if its frictions are {2} of what was given. "
        "Use a gentler rise, close it nearer to dead centre, or latch it.",
    ),
)
CHECKS = (REQUIRED_FORCE, SELF_LOCKING)
NOT_CHECKED = (
    "the strength of lever, pin and stud",
    "contact pressure and wear",
    "opening under vibration",
    "fatigue",
)
# Even with exact frictions, a lever that is just balanced has no margin.
_LEAST_TOLERANCE = 1e-11
_TOP_OF_RANGE = {
    load.name: Assumption(
        "required_safety_factor",
        f"{load.highest_factor:g}",
        f"Top of the maker's range for a {load.name} load. Use more where safety demands it.",
    )
    for load in LOAD_TYPES.options.values()
}


def frictions(given: CamInput) -> tuple[float, float]:
    rim = given.rim_friction if given.rim_pairing is None else given.rim_pairing
    axis = given.axis_friction if given.axis_pairing is None else given.axis_pairing
    assert rim is not None and axis is not None
    return rim, axis


def check_handle(hand_arm: float, radius: float, audit: Audit) -> None:
    audit.warn_if(hand_arm < radius, _SHORT_HANDLE, hand_arm)


def add_opening(
    result: CamResult, hand_arm: float, lifting_arm: float, friction_arm: float, audit: Audit
) -> None:
    result.efficiency = lifting_arm / (lifting_arm + friction_arm)
    result.release_force = cam_lever.release_force(
        result.clamping_force, hand_arm, lifting_arm, friction_arm
    )
    result.self_locking = friction_arm > lifting_arm
    audit.warn_if(friction_arm <= lifting_arm, _OPENS)


def required_factor(given: LoadInput, audit: Audit) -> float | None:
    load, stated = given.load_type, given.required_safety_factor
    if load is None:
        return stated
    if stated is None:
        audit.assumptions.append(_TOP_OF_RANGE[load.name])
        return load.highest_factor
    audit.warn_if(stated < load.lowest_factor, _LOW_FACTOR, stated, load.lowest_factor)
    return stated


def add_checks(result: CamResult, given: CamInput, dependable: float, audit: Audit) -> None:
    required, load, locks = required_factor(given, audit), given.required_force, result.self_locking
    if required is not None:
        result.required_safety_factor, result.allowable_load = required, dependable / required
    if required is not None and load is not None:
        result.safety_factor = factor = dependable / load
        result.passes = suffices(factor, required) & (True if locks is None else locks)
        used = share(required, factor)
        audit.check(REQUIRED_FORCE, used, used, factor, required, dependable / required)


def check_locking(given: CamInput, lifting_arm: float, friction_arm: float, audit: Audit) -> None:
    """Without a load only a miss is listed: a cam that merely locks has passed no requirement."""
    assert given.friction_tolerance is not None
    used = share(lifting_arm, friction_arm)
    worst = used / (1 - maximum(given.friction_tolerance, _LEAST_TOLERANCE))
    audit.check(SELF_LOCKING, used, worst, used, asked=given.required_force is not None)
