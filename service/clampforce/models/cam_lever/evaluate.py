"""The step from input to result, and its rules."""

from clampforce.catalog.levers import Lever
from clampforce.declare.audit import Assumption, Audit
from clampforce.declare.rules import Rule
from clampforce.mechanics import cam_lever
from clampforce.mechanics.elementwise import minimum
from clampforce.models.cam_lever.fields import CamLeverInput, CamLeverResult
from clampforce.models.parts.cam import evaluate as cam

_PIN_OUTSIDE = Rule(
    "axis_arm",
    "impossible_geometry",
    "A pin of radius {0:length} does not fit inside a rim {1:length} from the pivot. axis_arm is "
    "the pin's radius and must be less than rim_arm.",
)
_STROKE_TOO_LONG = Rule(
    "stroke",
    "impossible_geometry",
    "A rim that is on average {1:length} from the pivot cannot rise by {0:length} in a quarter "
    "turn. Check the stroke and its unit.",
)
_ABOVE_TESTED = Rule(
    "hand_force",
    "above_tested_force",
    "The maker tested this lever at {0:force}, and vouches for its thread up to that force only. "
    "The load check counts no more than the tested clamping force.",
)
_TESTED_HAND_FORCE = Assumption("hand_force", "tested_hand_force", "The force of the maker's test.")
_PROPORTIONAL = Assumption(
    "catalog_lever",
    "series and size",
    "Only the series and size were read: the force is the maker's tested one, in proportion to the "
    "hand force. Whether the maker offers this thread and type is not checked.",
)


def _from_catalog(given: CamLeverInput, lever: Lever, audit: Audit) -> CamLeverResult:
    audit.assumptions.append(_PROPORTIONAL)
    hand_force = given.hand_force
    if hand_force is None:
        audit.assumptions.append(_TESTED_HAND_FORCE)
        hand_force = lever.hand_force
    audit.warn_if(hand_force > lever.hand_force * (1 + 1e-12), _ABOVE_TESTED, lever.hand_force)
    result = CamLeverResult(
        clamping_force=lever.clamping_force * (hand_force / lever.hand_force),
        basis="catalog",
        multiplier=lever.clamping_force / lever.hand_force,
        hand_force=hand_force,
        catalog_lever=lever.name,
        tested_hand_force=lever.hand_force,
        tested_clamping_force=lever.clamping_force,
    )
    cam.add_checks(result, given, minimum(result.clamping_force, lever.clamping_force), audit)
    return result


def evaluate(given: CamLeverInput, audit: Audit) -> CamLeverResult:
    if given.catalog_lever is not None:
        return _from_catalog(given, given.catalog_lever, audit)
    hand_force, hand_arm = given.hand_force, given.hand_arm
    rim_arm, axis_arm = given.rim_arm, given.axis_arm
    assert hand_force is not None and hand_arm is not None
    assert rim_arm is not None and axis_arm is not None
    audit.refuse_if(axis_arm >= rim_arm, _PIN_OUTSIDE, axis_arm, rim_arm)
    cam.check_handle(hand_arm, rim_arm, audit)
    wedge = given.wedge_coefficient
    if wedge is None:
        assert given.stroke is not None
        audit.refuse_if(given.stroke >= 2 * rim_arm, _STROKE_TOO_LONG, given.stroke, rim_arm)
        wedge = cam_lever.wedge_coefficient(given.stroke, rim_arm)
    rim, axis = cam.frictions(given)
    lifting_arm, friction_arm = (
        rim_arm * wedge,
        cam_lever.friction_arm(rim_arm, rim, axis_arm, axis),
    )
    force = cam_lever.clamping_force(hand_force * hand_arm, lifting_arm, friction_arm)
    result = CamLeverResult(
        clamping_force=force,
        basis="calculated",
        multiplier=force / hand_force,
        wedge_coefficient=wedge,
        rim_friction=rim,
        axis_friction=axis,
        hand_force=hand_force,
    )
    cam.add_opening(result, hand_arm, lifting_arm, friction_arm, audit)
    cam.add_checks(result, given, force, audit)
    cam.check_locking(given, lifting_arm, friction_arm, audit)
    return result
