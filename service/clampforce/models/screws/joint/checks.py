"""The checks of a joint in service: separation, slip, yield, bearing pressure and stripping.

The bearing limits are VDI 2230's, and the shear areas of threads FED-STD-H28/2B's.
"""

from collections.abc import Iterator

from clampforce.catalog.screws import nut_face
from clampforce.catalog.threads import is_beyond_standard, limit_sizes
from clampforce.core.audit import Assumption, Audit
from clampforce.core.checks import Check, failure, left_out, marginality
from clampforce.core.rules import Rule
from clampforce.mechanics import joint as springs
from clampforce.mechanics.elementwise import maximum, minimum, share, where
from clampforce.mechanics.screw import circle_area
from clampforce.models.common import untested_friction, warn_if_untested
from clampforce.models.screws.joint.fields import (
    Assembly,
    JointInput,
    JointResult,
    TappedInput,
    part_property,
)
from clampforce.models.tightening.head import SeatedInput
from clampforce.models.tightening.strength import SCREW_STRENGTH
from clampforce.units.convert import si
from clampforce.units.kinds import PRESSURE, TEMPERATURE

# --- The checks ---

_SEPARATION = Check(
    "separation",
    "joint",
    "The pull that unloads the parts, with the safety factor or any required force, over the "
    "preload that is left.",
    "u_sep",
    failure(
        "joint.axial_load",
        "The joint does not stay clamped: after settling and temperature {2:force} of preload is "
        "left, and it needs {4:force}. Raise the torque, or use a longer screw, which loses less.",
    ),
    marginality(
        "joint.axial_load",
        "In the worst case the joint does not stay clamped: {3:force} of preload is left, and it "
        "needs {4:force}. Raise the torque, or use a longer screw, which loses less.",
    ),
    rests_on=("least force",),
    symptom="The joint opens",
)
_SLIP = Check(
    "slip",
    "joint",
    "The shear load, with the safety factor, over the friction that is left.",
    "u_slip",
    failure(
        "joint.shear_load",
        "The joint can slip: friction holds {2:force}, and the load needs {4:force}. Raise the "
        "torque, or add screws or a dowel.",
    ),
    marginality(
        "joint.shear_load",
        "In the worst case the joint can slip: friction holds {3:force}, and the load needs "
        "{4:force}. Raise the torque, or add screws or a dowel.",
    ),
    rests_on=("least force",),
    symptom="The joint slips",
)
_SERVICE_STRENGTH = Check(
    "service_strength",
    "joint",
    "The greatest tension in service over the screw's yield load.",
    "u_serv",
    failure(
        "torque",
        "In service the screw carries {2:force}, and yields at {4:force}. Lower the torque or the "
        "load, or use a stronger screw.",
    ),
    marginality(
        "torque",
        "In the worst case in service the screw carries {3:force}, and yields at {4:force}. Lower "
        "the torque or the load, or use a stronger screw.",
    ),
    rests_on=("greatest force", "screw"),
    symptom="The screw yields in service",
)
_BEARING_PRESSURE = Check(
    "bearing_pressure",
    "joint",
    "The greatest pressure on a face over its part's bearing limit, where that is worst.",
    "u_p",
    failure(
        "joint.head_diameter",
        "A face carries {2:pressure}, above its part's limit of {4:pressure}, and gives way. Use a "
        "hard washer or a wider spacer, or lower the torque.",
    ),
    marginality(
        "joint.head_diameter",
        "In the worst case a face carries {3:pressure}, above its part's limit of {4:pressure}. "
        "Use a hard washer or a wider spacer, or lower the torque.",
    ),
    rests_on=("greatest force",),
    symptom="The head sinks into its part",
)
_THREAD_STRIPPING = Check(
    "thread_stripping",
    "joint.tapped",
    "The greatest tension, with the safety factor, over the force that strips the thread.",
    "u_strip",
    failure(
        "joint.tapped.engagement",
        "The thread can strip: it holds {4:force}, and the tension needs {2:force}. Engage more "
        "thread, lower the torque, or use an insert and give its joint.tapped.pull_out_force.",
    ),
    marginality(
        "joint.tapped.engagement",
        "In the worst case the thread can strip: it holds {4:force}, and the tension needs "
        "{3:force}. Engage more thread, lower the torque, or use an insert and give its "
        "joint.tapped.pull_out_force.",
    ),
    rests_on=("greatest force", "screw"),
    symptom="The thread strips",
)
JOINT_CHECKS = (_SEPARATION, _SLIP, _SERVICE_STRENGTH, _BEARING_PRESSURE, _THREAD_STRIPPING)


# --- Separation and slip ---

_UNTESTED_FRICTION = untested_friction("joint.slip_friction")


def _check_separation_and_slip(
    assembly: Assembly, result: JointResult, relief: float, audit: Audit
) -> None:
    """Check that the joint stays closed, with any required force, and that friction holds it."""
    joint, required = assembly.joint, assembly.screw.required_force
    factor = joint.required_safety_factor
    left = result.nominal_preload, result.minimum_service_preload
    needed = factor * relief if required is None else maximum(factor * relief, relief + required)
    audit.check(_SEPARATION, share(needed, left[0]), share(needed, left[1]), *left, needed)
    needed = factor * joint.shear_load
    holds = [joint.slip_friction * maximum(preload - relief, 0.0) for preload in left]
    nominal, worst = (where(needed > 0, share(needed, each), 0.0) for each in holds)
    audit.check(_SLIP, nominal, worst, *holds, needed)
    warn_if_untested(joint.slip_friction, _UNTESTED_FRICTION, audit)


# --- Pressure on the faces ---

_NO_LIMIT = {
    path: left_out(
        f"{path}.bearing_limit",
        f"The pressure on {path} has no limit to be held to. Give {path}.bearing_limit, or its "
        "material.",
    )
    for path in ("joint.part", "joint.second_part", "joint.tapped")
}
# A nut that is narrower than its hole needs a washer, and fails the check without one.
_NARROWEST = 1.001


def _smallest_faces(assembly: Assembly) -> Iterator[tuple[str, float]]:
    """Each part's path, with the outer diameter of the smallest ring that presses on it."""
    joint, used, head = assembly.joint, assembly.used, assembly.screw.head
    is_cone = head is not None and head.is_cone
    face, outer = used.face_diameter, used.outer_diameter
    if joint.tapped is None:
        nut = face
        if is_cone:
            nut = minimum(nut_face(assembly.size.diameter), outer)
            nut = maximum(nut, _NARROWEST * used.hole_diameter)
        yield "joint.part", face if joint.second_part else minimum(face, nut)
        if joint.second_part:
            yield "joint.second_part", nut
        return
    # A countersunk head lies within the part, so the spread of its pressure is not counted on.
    slope = (
        0.0 if is_cone else maximum(springs.cone_slope(used.grip, face, outer, tapped=True), 0.0)
    )
    yield "joint.part", face
    if joint.second_part:
        yield "joint.second_part", springs.cone_diameter(joint.part.thickness, face, outer, slope)
    yield "joint.tapped", springs.cone_diameter(used.grip, face, outer, slope)


def _check_bearing(assembly: Assembly, result: JointResult, audit: Audit) -> None:
    """Check the pressure on whichever face can bear the least force."""
    used, parts = assembly.used, assembly.parts
    hole = circle_area(used.hole_diameter)
    limits = {path: part_property(part, "bearing_limit") for path, part in parts.items()}
    faces = [
        (limit, ring)
        for path, ring in _smallest_faces(assembly)
        if (limit := limits[path]) is not None
    ]
    if faces:
        limit, ring = faces[0]
        for other_limit, other_ring in faces[1:]:
            bears = limit * (circle_area(ring) - hole)
            is_weaker = other_limit * (circle_area(other_ring) - hole) < bears
            limit, ring = where(is_weaker, other_limit, limit), where(is_weaker, other_ring, ring)
        used.bearing_limit, used.ring_diameter, area = limit, ring, circle_area(ring) - hole
        nominal, worst = result.nominal_screw_force / area, result.maximum_screw_force / area
        audit.check(_BEARING_PRESSURE, nominal / limit, worst / limit, nominal, worst, limit)
    for path in parts:
        audit.leave_unchecked(limits[path] is None, _NO_LIMIT[path], _BEARING_PRESSURE)


# --- Stripping ---

_NO_LIMIT_SIZES = left_out(
    "joint.tapped",
    "Limit sizes are known for threads from M1 to M45 with a pitch of 0.2 mm (0.008 in) or more. "
    "Check the stripping of this one by other means, or give a listed thread.",
)
_YIELD_ABOVE_TENSILE = Rule(
    "screw_tensile_strength",
    "reversed_range",
    "{0:pressure} is below the yield strength of {1:pressure}. Swap them.",
)
_SHORT_SCREW = Rule(
    "joint.tapped.engagement",
    "short_screw",
    "A screw {0:length} long, through parts of {1:length}, does not engage so much thread. Only "
    "what it reaches was counted. Use a longer screw, or correct the length in thread.",
)
_LEAST_REACH = 1e-6
_METRIC_FIT = Assumption("thread", "6g/6H", "The limit sizes of a metric thread of this size.")
_TENSILE_FROM_YIELD = Assumption(
    "screw_tensile_strength",
    "screw_yield_strength",
    "Safe for stripping, but it understates the minimum engagement.",
)
_SHORT_ENGAGEMENT = Rule(
    "joint.tapped.engagement",
    "short_engagement",
    "Overloaded, this thread strips before the screw breaks, which is hard to notice. Engage at "
    "least {0:length}.",
)
_STRENGTH_UNUSED = Rule(
    "joint.tapped.tensile_strength",
    "unused_field",
    "The insert's pull_out_force takes the place of the hole's strength, so this has no effect.",
)


def _screw_tensile_strength(assembly: Assembly, audit: Audit) -> float:
    screw, tensile = assembly.screw, assembly.tensile_strength
    if screw.grade:
        return screw.grade.at(assembly.size.diameter).tensile
    yields = screw.screw_yield_strength
    assert yields is not None
    if tensile is None:
        audit.assumptions.append(_TENSILE_FROM_YIELD)
        return yields
    audit.error_if(tensile < yields * (1 - 1e-12), _YIELD_ABOVE_TENSILE, tensile, yields)
    return tensile


def _engaged_length(screw: SeatedInput, tapped: TappedInput, grip: float, audit: Audit) -> float:
    """The engagement, unless the screw's description says that it does not reach so far."""
    if screw.description is None or (length := screw.description.length) is None:
        return tapped.engagement
    reach = maximum(length - grip, _LEAST_REACH)
    audit.warn_if(reach < tapped.engagement * (1 - 1e-9), _SHORT_SCREW, length, grip)
    return minimum(tapped.engagement, reach)


def _check_stripping(
    assembly: Assembly, tapped: TappedInput, result: JointResult, audit: Audit
) -> None:
    """Check the weaker of the two threads, at their loosest fit, and find the least engagement."""
    screw, size, used = assembly.screw, assembly.size, assembly.used
    if screw.thread is None:
        audit.assumptions.append(_METRIC_FIT)
    screw_tensile = _screw_tensile_strength(assembly, audit)
    diameter, pitch = size.diameter, size.pitch
    assert pitch is not None
    sizes = limit_sizes(diameter, pitch, unified=screw.is_unified)
    used.engagement = length = _engaged_length(screw, tapped, used.grip, audit)
    used.screw_tensile = screw_tensile
    used.screw_major, used.screw_pitch, used.hole_minor, used.hole_pitch = sizes
    in_screw = springs.shear_width(sizes.hole_minor, sizes.screw_pitch - sizes.hole_minor, pitch)
    used.screw_area = in_screw * length
    # The shear strength is taken as half the tensile one.
    if tapped.pull_out_force is None:
        used.hole_tensile = hole_tensile = part_property(tapped, "tensile_strength")
        assert hole_tensile is not None
        major = sizes.screw_major
        in_hole = springs.shear_width(major, major - sizes.hole_pitch, pitch)
        used.hole_area = in_hole * length
        per_length = minimum(hole_tensile * in_hole, screw_tensile * in_screw) / 2
        result.minimum_engagement = size.stress_area * screw_tensile / per_length
    else:
        audit.warn_if(tapped.tensile_strength is not None, _STRENGTH_UNUSED)
        per_length = minimum(
            tapped.pull_out_force / tapped.engagement, screw_tensile * in_screw / 2
        )
    result.stripping_force = holds = per_length * length
    factor = assembly.joint.required_safety_factor
    nominal, worst = factor * result.nominal_screw_force, factor * result.maximum_screw_force
    audit.check(_THREAD_STRIPPING, nominal / holds, worst / holds, nominal, worst, holds)
    if (enough := result.minimum_engagement) is not None:
        audit.warn_if(length < enough * (1 - 1e-12), _SHORT_ENGAGEMENT, enough)
    is_beyond = is_beyond_standard(diameter, pitch)
    audit.leave_unchecked(is_beyond, _NO_LIMIT_SIZES, _THREAD_STRIPPING)


# --- What the equations do not model ---

# These limits are this project's judgement. A full nut is about 0.8 diameters high.
_HOTTEST = si(TEMPERATURE, "150 degC") + 1e-9
_CREEPS_BELOW = si(PRESSURE, "10 GPa") * (1 - 1e-12)
_NUT_HEIGHT = 0.8

_SOFT = "A part with a modulus under 10 GPa (1,450 ksi) creeps, and can lose most of its preload."
_CREEP = left_out(
    "joint.embedding",
    f"{_SOFT} Give the share that it loses as joint.relaxation, or how far the joint settles as "
    "joint.embedding.",
)
_METAL_RELAXATION = 0.05
_LITTLE_CREEP = Rule(
    "joint.relaxation",
    "low_relaxation",
    f"A loss of {{0}} is for a joint of metal. {_SOFT} Use a figure from its maker or from a test.",
)
_MAY_CREEP = left_out(
    "joint.embedding",
    "A part with no material or elastic_modulus may be one that creeps. Give one of them, or the "
    "joint's loss as joint.relaxation or joint.embedding.",
)
_TOO_HOT = (
    "The listed strengths are for room temperature, and this joint is above 150 °C (302 °F). Give"
)
_HOT_SCREW = left_out(
    "grade",
    f"{_TOO_HOT} screw_yield_strength and screw_tensile_strength at that heat, in place of grade.",
)
_HOT_ASSEMBLY = left_out(
    "joint.assembly_temperature",
    "The grade's strength is for room temperature, and the screw is tightened above 150 °C "
    "(302 °F). Give screw_yield_strength at that heat, in place of grade.",
)
_HOT_PART = {
    (path, name): left_out(f"{path}.{name}", f"{_TOO_HOT} {path}.{name} at that heat.")
    for path in ("joint.part", "joint.second_part", "joint.tapped")
    for name in ("bearing_limit", "tensile_strength")
}
_SHORT_OF_NUT = left_out(
    "thread",
    "The length in the thread's description does not reach through the parts and a full nut. "
    "Correct that length, or joint.part.thickness.",
)
_LOOSE_FIT = left_out(
    "thread",
    "Stripping is computed for classes 6g/6H and 2A/2B, and the description names a looser fit. If "
    "it has one of those after all, give thread without the class.",
)


def _creep(joint: JointInput) -> tuple[bool, bool]:
    """Whether some part of the joint creeps, and whether some part's modulus is not known."""
    parts = joint.part, joint.second_part, joint.tapped
    moduli = [part_property(part, "elastic_modulus") for part in parts if part]
    creeps = False
    for modulus in (*moduli, joint.screw_modulus):
        if modulus is not None:
            creeps = creeps | (modulus < _CREEPS_BELOW)
    return creeps, any(modulus is None for modulus in moduli)


def usual_relaxation(joint: JointInput | None) -> list[str]:
    """NASA's figure as a remedy, for a joint of stiff parts whose embedding was only assumed."""
    if joint is None or not joint.stated.isdisjoint(("embedding", "relaxation")):
        return []
    return [] if any(_creep(joint)) else [str(_METAL_RELAXATION)]


def _leave_unchecked_if_creeping(assembly: Assembly, audit: Audit) -> None:
    joint = assembly.joint
    creeps, may_creep = _creep(joint)
    if (loss := joint.relaxation) is not None:
        audit.warn_if(creeps & (loss <= _METAL_RELAXATION), _LITTLE_CREEP, loss)
    elif joint.embedding is None:
        audit.leave_unchecked(creeps, _CREEP, _SEPARATION, _SLIP)
        audit.leave_unchecked(may_creep, _MAY_CREEP, _SEPARATION, _SLIP)


def _leave_unchecked_if_hot(assembly: Assembly, audit: Audit) -> None:
    screw, joint = assembly.screw, assembly.joint
    in_service = maximum(joint.minimum_temperature, joint.maximum_temperature)
    is_hot = maximum(in_service, joint.assembly_temperature) > _HOTTEST
    if screw.grade:
        in_joint = [check for check in audit.resting_on("screw") if check != SCREW_STRENGTH]
        audit.leave_unchecked(is_hot, _HOT_SCREW, *in_joint)
        audit.leave_unchecked(joint.assembly_temperature > _HOTTEST, _HOT_ASSEMBLY, SCREW_STRENGTH)
    for path, part in assembly.parts.items():
        if part.material and part.bearing_limit is None:
            audit.leave_unchecked(is_hot, _HOT_PART[path, "bearing_limit"], _BEARING_PRESSURE)
    if joint.tapped and joint.tapped.stated.isdisjoint(("tensile_strength", "pull_out_force")):
        rule = _HOT_PART["joint.tapped", "tensile_strength"]
        audit.leave_unchecked(is_hot, rule, _THREAD_STRIPPING)


def _leave_unchecked_by_description(assembly: Assembly, audit: Audit) -> None:
    """Keep checks from passing if the description names a loose fit, or too short a screw."""
    screw, joint, grip = assembly.screw, assembly.joint, assembly.used.grip
    if not (screw.thread and (description := screw.description)):
        return
    if joint.tapped and "loose fit" in dict(description.concerns):
        audit.leave_unchecked(True, _LOOSE_FIT, _THREAD_STRIPPING)
    if description.length is not None and not joint.tapped:
        is_short = description.length * (1 + 1e-9) < grip + _NUT_HEIGHT * screw.thread.diameter
        audit.leave_unchecked(is_short, _SHORT_OF_NUT, _SERVICE_STRENGTH)


# --- All the checks ---


def check_joint(
    assembly: Assembly, result: JointResult, relief: float, usable_strength: float, audit: Audit
) -> None:
    """Make all the joint's checks, and then keep those from passing that cannot be trusted.

    `relief` is the part of the axial load that comes off the clamped faces, and `usable_strength`
    is the yield strength that the screw's head allows.
    """
    _check_separation_and_slip(assembly, result, relief, audit)
    nominal, worst = result.nominal_screw_force, result.maximum_screw_force
    yields = assembly.size.stress_area * usable_strength
    audit.check(_SERVICE_STRENGTH, nominal / yields, worst / yields, nominal, worst, yields)
    _check_bearing(assembly, result, audit)
    if assembly.joint.tapped is not None:
        _check_stripping(assembly, assembly.joint.tapped, result, audit)
    _leave_unchecked_if_creeping(assembly, audit)
    _leave_unchecked_if_hot(assembly, audit)
    _leave_unchecked_by_description(assembly, audit)
