"""The step from input to result."""

from clampforce.declare.audit import Audit
from clampforce.mechanics import screw
from clampforce.models.parts.drive.described import withhold_passes
from clampforce.models.parts.seated import evaluate as seated
from clampforce.models.screw.fields import ScrewInput, ScrewResult
from clampforce.models.screw.joint import checks as joint_checks
from clampforce.models.screw.joint import springs
from clampforce.models.screw.joint.evaluate import evaluate_joint

CHECKS = (*seated.CHECKS, *joint_checks.CHECKS)


def evaluate(given: ScrewInput, audit: Audit) -> ScrewResult:
    size, joint = seated.size(given, audit), given.joint
    sizes = springs.geometry(given, joint, size[0], audit) if joint else None
    ring = None
    if joint and sizes and (given.head or joint.head_diameter is not None):
        ring = sizes.face_diameter, sizes.hole_diameter
    preload = seated.tighten(given, size, audit, ring)
    (diameter, pitch, _), rubbing = size, preload.friction_diameter
    force, low, high = preload.force, preload.low, preload.high
    result = ScrewResult(
        clamping_force=force,
        minimum_clamping_force=force * low,
        maximum_clamping_force=force * high,
        band_low=low,
        band_high=high,
        axial_force=force,
        nut_factor=preload.nut_factor,
        thread=given.thread.designation if given.thread else None,
        screw_diameter=diameter,
        prevailing_torque=given.prevailing_torque,
    )
    seated.complete(result, given, preload, audit)
    thread = result.thread_friction
    if pitch is not None and rubbing is not None and thread is not None:
        result.head_friction = head = thread if given.head_friction is None else given.head_friction
        result.pitch_torque = force * screw.pitch_arm(pitch)
        result.thread_friction_torque = force * screw.thread_arm(diameter, pitch, thread)
        result.head_friction_torque = force * screw.head_arm(rubbing, head)
    if joint and sizes:
        assert result.usable_strength is not None
        result.joint = evaluate_joint(given, joint, sizes, preload, result.usable_strength, audit)
    washer = ("joint.head_diameter",) if joint and joint.head_diameter is not None else ()
    withhold_passes(given, diameter, audit, finish=given.finish, also_stated=washer)
    return result
