"""The step from input to result, and its rules."""

from clampforce.catalog.grades import HIGHEST_STAINLESS_YIELD
from clampforce.declare.audit import Assumption, Audit
from clampforce.declare.rules import Rule
from clampforce.mechanics import wedgelock
from clampforce.mechanics.elementwise import tan
from clampforce.models.parts.drive import described, strength
from clampforce.models.parts.drive import evaluate as drive
from clampforce.models.parts.torque import evaluate as torque
from clampforce.models.wedgelock.fields import WedgelockInput, WedgelockResult
from clampforce.models.wedgelock.retention.evaluate import RETENTION, evaluate_retention
from clampforce.models.wedgelock.thermal.evaluate import TEMPERATURE_RISE, evaluate_thermal

_JAMMED = Rule(
    "ramp_angle",
    "jammed",
    "The wedge jams: with a ramp friction of {0} at {1:angle}, friction times tan(angle) reaches "
    "1. Lower the ramp angle or the friction.",
)
_UNEVEN = Rule(
    "load_sharing",
    "odd_ramps",
    "center_anchored needs an even number of ramps, and there are {0}. Use end_anchored, or check "
    "the count: 5 segments make 4 ramps.",
)
_FRICTION_UNUSED = Rule(
    "friction",
    "unused_field",
    "wall_friction and ramp_friction both override friction, so it has no effect. Leave it out.",
)
_SAME_SCATTER = Assumption(
    "screw_scatter", "scatter", "The screw's tension scatters as the clamping force does."
)

CHECKS = (strength.SCREW_STRENGTH, *torque.CHECKS, RETENTION, TEMPERATURE_RISE)


def frictions(given: WedgelockInput, audit: Audit) -> tuple[float, float]:
    both, wall, ramp = given.friction, given.wall_friction, given.ramp_friction
    if both is None:
        assert wall is not None and ramp is not None
    elif wall is not None and ramp is not None:
        audit.warn_if(True, _FRICTION_UNUSED)
    else:
        wall, ramp = both if wall is None else wall, both if ramp is None else ramp
    return wall, ramp


def _ramp_forces(sharing: str, count: float, first: float, carry_over: float) -> list[float]:
    ramps = int(count)
    if sharing == "independent":
        return [first] * ramps
    if sharing == "end_anchored":
        return [first * carry_over**index for index in range(ramps)]
    half = [first * carry_over**index for index in range(ramps // 2)]
    return half + half[::-1]


def evaluate(given: WedgelockInput, audit: Audit) -> WedgelockResult:
    described.refuse_other_grade(given)
    size = drive.size(given, audit)
    axial_force = drive.tension(given, size, given.nut_factor, audit)
    ramps = given.ramps
    if ramps is None:
        assert given.segments is not None
        ramps = given.segments - 1
    wall_friction, ramp_friction = frictions(given, audit)
    slope = tan(given.ramp_angle)
    audit.refuse_if(wedgelock.jams(slope, ramp_friction), _JAMMED, ramp_friction, given.ramp_angle)

    effective_slope = wedgelock.effective_slope(slope, ramp_friction)
    per_ramp = wedgelock.ramp_multiplier(effective_slope, wall_friction)
    loss = wedgelock.ramp_loss(effective_slope, wall_friction)
    end_anchored = per_ramp * wedgelock.carrying_ramps(loss, ramps)
    sharing = given.load_sharing
    if sharing == "independent":
        multiplier = per_ramp * ramps
    elif sharing == "end_anchored":
        multiplier = end_anchored
    else:
        audit.refuse_if(ramps % 2 == 1, _UNEVEN, ramps)
        multiplier = 2 * per_ramp * wedgelock.carrying_ramps(loss, ramps / 2)

    force, travel_ratio = multiplier * axial_force, ramps / slope
    low, high = drive.band(given)
    # The worst case never gives every ramp the whole screw force.
    dependable = multiplier if sharing == "center_anchored" else end_anchored
    least = dependable * axial_force * low
    result = WedgelockResult(
        clamping_force=force,
        minimum_clamping_force=force * low,
        maximum_clamping_force=force * high,
        band_low=low,
        band_high=high,
        worst_case_clamping_force=least,
        axial_force=axial_force,
        nut_factor=given.nut_factor,
        thread=given.thread.designation if given.thread else None,
        screw_diameter=size[0],
        end_anchored_clamping_force=end_anchored * axial_force,
        load_sharing=sharing,
        ramps=ramps,
        multiplier=multiplier,
        efficiency=multiplier / travel_ratio,
        travel_ratio=travel_ratio,
        self_locking=wedgelock.self_locking(slope, wall_friction, ramp_friction),
        ramp_forces=audit.per_point(_ramp_forces, sharing, ramps, per_ramp * axial_force, 1 - loss),
        wall_friction=wall_friction,
        ramp_friction=ramp_friction,
        effective_slope=effective_slope,
        ramp_multiplier=per_ramp,
        carry_over=1 - loss,
    )
    if strength.is_asked_for(given):
        bearing = drive.default_bearing_diameter(size[0], audit)
        drive.add_thread_details(result, given, size, bearing, None, audit)
        if given.screw_scatter is None:
            audit.assumptions.append(_SAME_SCATTER)
    strength.check_screw(
        result, given, size, audit, believable=HIGHEST_STAINLESS_YIELD, scatter=given.screw_scatter
    )
    torque.check_limits(given, given.torque, force, least, audit)
    if given.retention is not None:
        lowest = result.end_anchored_clamping_force * low
        result.retention = evaluate_retention(given.retention, force, least, lowest, audit)
    if given.thermal is not None:
        result.thermal = evaluate_thermal(given.thermal, force, least, audit)
    described.withhold_passes(given, size[0], audit, cone_is_modelled=False)
    return result
