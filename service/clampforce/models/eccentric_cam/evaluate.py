"""The step from input to result, and its rules."""

from math import pi

from clampforce.declare.audit import Audit
from clampforce.declare.rules import Rule
from clampforce.mechanics import cam_lever, eccentric_cam
from clampforce.mechanics.elementwise import atan
from clampforce.models.eccentric_cam.fields import AngleRange, EccentricCamInput, EccentricCamResult
from clampforce.models.parts.cam import evaluate as cam

_PIN_OUTSIDE = Rule(
    "eccentricity",
    "impossible_geometry",
    "The pin has to lie inside the disc, but eccentricity plus pin_radius is {0:length} and "
    "cam_radius is {1:length}. Reduce the eccentricity or the pin, or enlarge the disc.",
)
_UNBOUNDED = Rule(
    "angle",
    "unbounded_force",
    "With next to no lift and no friction at {0:angle}, the force has no limit. Give the real "
    "friction, or an angle away from 0 and 180 deg.",
)
_SHORTEST_ARM = 1e-9


def _locking_ranges(slips_from: float, slips_to: float) -> list[AngleRange]:
    ranges = AngleRange(0.0, slips_from), AngleRange(slips_to, pi)
    return [part for part in ranges if part.end > part.start]


def evaluate(given: EccentricCamInput, audit: Audit) -> EccentricCamResult:
    radius, offset, pin, angle = given.cam_radius, given.eccentricity, given.pin_radius, given.angle
    audit.refuse_if(offset + pin >= radius, _PIN_OUTSIDE, offset + pin, radius)
    cam.check_handle(given.hand_arm, radius, audit)
    rim, axis = cam.frictions(given)

    def arms(at: float) -> tuple[float, float, float]:
        height = eccentric_cam.contact_height(radius, offset, at)
        friction_arm = cam_lever.friction_arm(height, rim, pin, axis)
        return height, eccentric_cam.lifting_arm(offset, at), friction_arm

    height, lifting_arm, friction_arm = arms(angle)
    audit.refuse_if(lifting_arm + friction_arm < _SHORTEST_ARM * radius, _UNBOUNDED, angle)
    moment = given.hand_force * given.hand_arm
    force = cam_lever.clamping_force(moment, lifting_arm, friction_arm)
    weakest = eccentric_cam.weakest_angle(angle, rim)
    mean_friction_arm = cam_lever.friction_arm(radius, rim, pin, axis)
    ratio = eccentric_cam.locking_ratio(offset, rim, mean_friction_arm)
    slips_from, slips_to = eccentric_cam.slipping_range(ratio, rim)
    result = EccentricCamResult(
        clamping_force=force,
        basis="calculated",
        multiplier=force / given.hand_force,
        wedge_coefficient=lifting_arm / height,
        rim_friction=rim,
        axis_friction=axis,
        least_force_over_swing=cam_lever.clamping_force(moment, *arms(weakest)[1:]),
        least_force_angle=weakest,
        lift=eccentric_cam.lift(offset, angle),
        contact_height=height,
        gradient_angle=atan(lifting_arm / height),
        self_locking_at_all_angles=ratio >= 1,
        self_locking_from=slips_to,
        self_locking_ranges=audit.per_point(_locking_ranges, slips_from, slips_to),
    )
    cam.add_opening(result, given.hand_arm, lifting_arm, friction_arm, audit)
    cam.add_checks(result, given, result.least_force_over_swing, audit)
    cam.check_locking(given, lifting_arm, friction_arm, audit)
    return result
