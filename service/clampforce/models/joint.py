"""The clamp that is left in service, after settling, temperature and working loads."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from clampforce.catalog import screws
from clampforce.catalog.materials import SCREW_METALS
from clampforce.catalog.screws import Grade, nut_face
from clampforce.catalog.threads import is_beyond_standard, limit_sizes
from clampforce.core.audit import Assumption, Audit
from clampforce.core.checks import Check, failure, left_out, marginality
from clampforce.core.model import Equation
from clampforce.core.rules import Rule
from clampforce.errors import invalid
from clampforce.mechanics import joint
from clampforce.mechanics.elementwise import maximum, minimum, share, tan, where
from clampforce.mechanics.screw import circle_area, minor_diameter
from clampforce.models.drive import Size
from clampforce.models.joint_fields import (
    JointGeometry,
    JointInput,
    JointResult,
    LayerInput,
    TappedInput,
)
from clampforce.models.seated import Preload, SeatedInput, cone_angle
from clampforce.models.strength import SCREW_STRENGTH
from clampforce.parsing import descriptions
from clampforce.units.convert import si
from clampforce.units.kinds import PRESSURE, TEMPERATURE

SEPARATION = Check(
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
)
SLIP = Check(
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
)
SERVICE_STRENGTH = Check(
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
)
BEARING_PRESSURE = Check(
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
)
THREAD_STRIPPING = Check(
    "thread_stripping",
    "joint.tapped",
    "The greatest tension, with the safety factor, over the force that strips the thread.",
    "u_strip",
    failure(
        "joint.tapped.engagement",
        "The thread can strip: it holds {4:force}, and the tension needs {2:force}. Engage more "
        "thread, use an insert, or lower the torque.",
    ),
    marginality(
        "joint.tapped.engagement",
        "In the worst case the thread can strip: it holds {4:force}, and the tension needs "
        "{3:force}. Engage more thread, use an insert, or lower the torque.",
    ),
    rests_on=("greatest force", "screw"),
)
JOINT_CHECKS = (SEPARATION, SLIP, SERVICE_STRENGTH, BEARING_PRESSURE, THREAD_STRIPPING)

_HOLE_TOO_SMALL = Rule(
    "joint.hole_diameter",
    "impossible_geometry",
    "A screw of {1:length} does not pass a hole of {0:length}. Give the clearance hole.",
)
_HOLE_TOO_WIDE = Rule(
    "joint.hole_diameter",
    "impossible_geometry",
    "A hole of {0:length} leaves nothing under a head of {1:length}. Check both, or give a "
    "washer's diameter as head_diameter.",
)
_NO_WALL = Rule(
    "joint.outer_diameter",
    "impossible_geometry",
    "Parts {0:length} wide leave nothing round a hole of {1:length}. Check both.",
)
_SHANK_TOO_LONG = Rule(
    "joint.shank_length",
    "impossible_geometry",
    "A shank of {0:length} is longer than the grip of {1:length}, so the screw runs out of thread "
    "before it clamps. Use a shorter shank, or thicker parts.",
)
_NO_GRIP = Rule(
    "joint.part.thickness",
    "impossible_geometry",
    "A grip of {0:length} is too thin to spread the pressure of a head of {1:length}. Check its "
    "unit.",
)
_OUTSIDE_CONE_FIT = Rule(
    "joint.part_stiffness",
    "outside_correlation_range",
    "The grip is {0} head diameters and the width {1}. The cone's angle is trusted here for a grip "
    "of 0.2 to 10 and a width of up to 10. Give part_stiffness if you know it.",
)
_FLATTEST_CONE = 0.05
_BEARING_IN_HOLE = Rule(
    "bearing_diameter",
    "impossible_geometry",
    "A face whose mean diameter is {0:length} lies within the hole of {1:length}. Check it, or "
    "give joint.head_diameter and joint.hole_diameter.",
)
_SOCKET = Assumption("joint.head", "socket", "A socket head.")
_FROM_BEARING = Assumption(
    "joint.head_diameter",
    "from bearing_diameter",
    "The face that has this mean diameter, and at most a socket head's.",
)
_OUTER = Assumption("joint.outer_diameter", "3 D_w", "Parts three heads wide.")


def _standard(path: str, size: float, given: SeatedInput, source: str) -> Assumption:
    """A listed thread's figure is named. Otherwise the diameter may be a whole array."""
    value = f"{size * 1000:.4g} mm" if given.thread else "by size"
    return Assumption(path, value, f"{source}, or the safer proportions of its neighbouring sizes.")


def layers(given: JointInput) -> dict[str, LayerInput]:
    """By dotted path, from the head down."""
    both = {"joint.part": given.part, "joint.second_part": given.second_part}
    return {path: layer for path, layer in both.items() if layer is not None}


def figure(part: LayerInput | TappedInput, name: str) -> float | None:
    """A part's own figure, or else its material's."""
    own: float | None = getattr(part, name)
    return getattr(part.material, name, None) if own is None else own


def _modulus(part: LayerInput | TappedInput, path: str) -> float:
    modulus = figure(part, "elastic_modulus")
    if modulus is None:
        raise invalid(f"{path}.material", "missing_field", "Give material or elastic_modulus.")
    return modulus


def parts(given: JointInput) -> dict[str, LayerInput | TappedInput]:
    """The layers and any tapped part, by dotted path."""
    return {**layers(given), **({"joint.tapped": given.tapped} if given.tapped else {})}


def _head_diameter(
    screw: SeatedInput, given: JointInput, diameter: float, hole: float, audit: Audit
) -> float:
    head = screw.head
    if head is None:
        audit.assumptions.append(_SOCKET)
    if given.head_diameter is not None:
        return given.head_diameter
    listed = (head or descriptions.HEADS("socket")).face(diameter, unified=screw.is_unified)
    if head is None and (mean := screw.bearing_diameter) is not None:
        audit.error_if(mean <= hole * (1 + 1e-9), _BEARING_IN_HOLE, mean, hole)
        audit.assumptions.append(_FROM_BEARING)
        return minimum(listed, 2 * mean - hole)
    source = f"The face of a standard {head.name if head else 'socket'} head"
    audit.assumptions.append(_standard("joint.head_diameter", listed, screw, source))
    return listed


def geometry(screw: SeatedInput, given: JointInput, diameter: float, audit: Audit) -> JointGeometry:
    grip = sum(layer.thickness for layer in layers(given).values())
    hole, outer = given.hole_diameter, given.outer_diameter
    if hole is None:
        hole = screws.clearance_hole(diameter)
        audit.assumptions.append(_standard("joint.hole_diameter", hole, screw, "A medium hole"))
    head = _head_diameter(screw, given, diameter, hole, audit)
    if outer is None:
        outer = 3 * head
        audit.assumptions.append(_OUTER)
    audit.error_if(hole < diameter * (1 - 1e-9), _HOLE_TOO_SMALL, hole, diameter)
    audit.error_if(hole >= head * (1 - 1e-9), _HOLE_TOO_WIDE, hole, head)
    audit.error_if(hole >= outer * (1 - 1e-9), _NO_WALL, outer, hole)
    shank = given.shank_length
    audit.error_if(shank > grip * (1 + 1e-9), _SHANK_TOO_LONG, shank, grip)
    # A head that overhangs a spacer presses only on the spacer.
    face = minimum(head, outer)
    if angle := cone_angle(screw):
        # A part that is thinner than the head holds only so much of its cone.
        face = minimum(face, hole + 2 * given.part.thickness * tan(angle / 2))
    return JointGeometry(grip=grip, face_diameter=face, hole_diameter=hole, outer_diameter=outer)


def screw_stiffness(
    screw: SeatedInput,
    given: JointInput,
    used: JointGeometry,
    diameter: float,
    pitch: float,
    audit: Audit,
) -> float:
    if given.screw_stiffness is not None:
        return given.screw_stiffness
    modulus, grade = given.screw_modulus, screw.grade
    if modulus is None:
        if grade is None or grade.metal not in SCREW_METALS:
            message = f"No modulus is listed for {grade.name if grade else 'this screw'}. Give it."
            raise invalid("joint.screw_modulus", "missing_field", message)
        modulus = SCREW_METALS[grade.metal][0]
        usual = f"Customary for a {grade.metal} screw."
        audit.assumptions.append(Assumption("joint.screw_modulus", f"{modulus / 1e9:g} GPa", usual))
    used.screw_modulus = modulus
    used.nut_modulus = nut = _modulus(given.tapped, "joint.tapped") if given.tapped else modulus
    used.minor_diameter = minor = minor_diameter(diameter, pitch)
    used.head_length = head = 0.5 if screw.head and screw.head.name == "hex" else 0.4
    own = joint.screw_resilience(diameter, minor, given.shank_length, used.grip, head, modulus)
    return 1 / (own + joint.nut_resilience(diameter, 0.33 if given.tapped else 0.4, nut))


def part_stiffness(given: JointInput, used: JointGeometry, audit: Audit) -> float:
    if given.part_stiffness is not None:
        return given.part_stiffness
    grip, face, outer, tapped = used.grip, used.face_diameter, used.outer_diameter, given.tapped
    used.cone_slope = slope = joint.cone_slope(grip, face, outer, tapped=tapped is not None)
    audit.error_if(slope < _FLATTEST_CONE, _NO_GRIP, grip, face)
    long, wide = grip / face, outer / face
    audit.warn_if((long < 0.2) | (long > 10) | (wide > 10), _OUTSIDE_CONE_FIT, long, wide)
    used.cone_depth = depth = grip if tapped else grip / 2
    used.cone_diameter = joint.cone_diameter(depth, face, outer, slope)
    cone = face, used.hole_diameter, outer, slope
    whole = joint.cone_integral(depth, *cone) * (1 if tapped else 2)
    used.first_modulus = modulus = _modulus(given.part, "joint.part")
    if given.second_part is not None:
        upper = given.part.thickness
        first = (
            joint.cone_integral(upper, *cone)
            if tapped
            else joint.through_integral(upper, grip, *cone)
        )
        used.first_share = share = first / whole
        used.second_modulus = second = _modulus(given.second_part, "joint.second_part")
        modulus = 1 / (share / modulus + (1 - share) / second)
    used.part_modulus = modulus
    return modulus / whole


# In micrometres, for smooth steel.
_IN_THREAD, _UNDER_HEAD_OR_NUT, _BETWEEN_PARTS = 3, 2.5, 1.5

_REVERSED = Rule(
    "joint.minimum_temperature",
    "reversed_range",
    "{0:temperature} is above the maximum of {1:temperature}. Swap them.",
)
_NO_EXPANSION = {
    path: Rule(path, "missing_field", f"A change of temperature needs this figure. {cure}")
    for path, cure in (
        ("joint.part.thermal_expansion", "Give it, or the part's material."),
        ("joint.second_part.thermal_expansion", "Give it, or the part's material."),
        ("joint.screw_expansion", "Give it; none is listed for this screw."),
    )
}


def embedding(given: JointInput, audit: Audit) -> float:
    if given.embedding is not None:
        return given.embedding
    parts: list[LayerInput | TappedInput] = [*layers(given).values(), *filter(None, [given.tapped])]
    seats = 1 if given.tapped else 2
    microns = _IN_THREAD + seats * _UNDER_HEAD_OR_NUT + (len(parts) - 1) * _BETWEEN_PARTS
    reason = "VDI 2230's figures for smooth steel faces."
    if not all(part.material and part.material.is_steel for part in parts):
        reason += " Softer or coated parts can settle more."
    audit.assumptions.append(Assumption("joint.embedding", f"{microns:g} um", reason))
    return microns * 1e-6


def growth_per_kelvin(
    given: JointInput, used: JointGeometry, grade: Grade | None, audit: Audit
) -> float:
    """How much more the parts grow than the screw within them."""
    cold, hot, then = (
        given.minimum_temperature,
        given.maximum_temperature,
        given.assembly_temperature,
    )
    # One end may be given alone, on either side of the other's default.
    if {"minimum_temperature", "maximum_temperature"} <= given.stated:
        audit.error_if(cold > hot + 1e-9, _REVERSED, cold, hot)
    changes = (abs(cold - then) > 1e-9) | (abs(hot - then) > 1e-9)

    def known(expansion: float | None, path: str) -> float:
        if expansion is None:
            audit.error_if(changes, _NO_EXPANSION[path])
        return 0.0 if expansion is None else expansion

    own = given.screw_expansion
    if own is None and grade and grade.metal in SCREW_METALS:
        own, usual = SCREW_METALS[grade.metal][1], f"Customary for a {grade.metal} screw."
        audit.assumptions.append(Assumption("joint.screw_expansion", f"{own * 1e6:g} ppm/K", usual))
    used.screw_expansion = screw = known(own, "joint.screw_expansion")
    parts = layers(given)
    rates = [
        known(figure(layer, "thermal_expansion"), f"{path}.thermal_expansion")
        for path, layer in parts.items()
    ]
    used.first_expansion, used.second_expansion = [*rates, None][:2]
    return sum(
        (rate - screw) * layer.thickness for rate, layer in zip(rates, parts.values(), strict=True)
    )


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


def _smallest_faces(
    given: JointInput, used: JointGeometry, diameter: float, *, is_cone: bool
) -> Iterator[tuple[str, float]]:
    """Each part's path, with the outer diameter of the smallest ring that presses on it."""
    face, outer = used.face_diameter, used.outer_diameter
    if given.tapped is None:
        nut = face
        if is_cone:
            nut = maximum(minimum(nut_face(diameter), outer), _NARROWEST * used.hole_diameter)
        yield "joint.part", face if given.second_part else minimum(face, nut)
        if given.second_part:
            yield "joint.second_part", nut
        return
    # A countersunk head lies within the part, so the spread of its pressure is not counted on.
    slope = 0.0 if is_cone else maximum(joint.cone_slope(used.grip, face, outer, tapped=True), 0.0)
    yield "joint.part", face
    if given.second_part:
        yield "joint.second_part", joint.cone_diameter(given.part.thickness, face, outer, slope)
    yield "joint.tapped", joint.cone_diameter(used.grip, face, outer, slope)


def check_bearing(
    given: JointInput, result: JointResult, diameter: float, audit: Audit, *, is_cone: bool
) -> None:
    used, stack, hole = result.used, parts(given), circle_area(result.used.hole_diameter)
    limits = {path: figure(part, "bearing_limit") for path, part in stack.items()}
    faces = [
        (limit, ring)
        for path, ring in _smallest_faces(given, used, diameter, is_cone=is_cone)
        if (limit := limits[path]) is not None
    ]
    if faces:
        limit, ring = faces[0]
        for other, wide in faces[1:]:
            is_weaker = other * (circle_area(wide) - hole) < limit * (circle_area(ring) - hole)
            limit, ring = where(is_weaker, other, limit), where(is_weaker, wide, ring)
        used.bearing_limit, used.ring_diameter, area = limit, ring, circle_area(ring) - hole
        nominal, worst = result.nominal_screw_force / area, result.maximum_screw_force / area
        audit.check(BEARING_PRESSURE, nominal / limit, worst / limit, nominal, worst, limit)
    for path in stack:
        audit.leave_unchecked(limits[path] is None, _NO_LIMIT[path], BEARING_PRESSURE)


# These limits are this project's judgement. A full nut is about 0.8 diameters high.
_HOTTEST = si(TEMPERATURE, "150 degC") + 1e-9
_CREEPS_BELOW = si(PRESSURE, "10 GPa") * (1 - 1e-12)
_NUT_HEIGHT = 0.8

_CREEP = left_out(
    "joint.embedding",
    "A part with a modulus under 10 GPa creeps, and can lose most of its preload. Give how far the "
    "joint settles, creep included, as joint.embedding.",
)
_MAY_CREEP = left_out(
    "joint.embedding",
    "A part with no material or elastic_modulus may be one that creeps. Give one of them, or how "
    "far the joint settles as joint.embedding.",
)
_TOO_HOT = "The listed strengths are for room temperature, and this joint is above 150 °C. Give"
_HOT_SCREW = left_out(
    "grade",
    f"{_TOO_HOT} screw_yield_strength and screw_tensile_strength at that heat, in place of grade.",
)
_HOT_ASSEMBLY = left_out(
    "joint.assembly_temperature",
    "The grade's strength is for room temperature, and the screw is tightened above 150 °C. Give "
    "screw_yield_strength at that heat, in place of grade.",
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


def _doubt_creep(given: JointInput, audit: Audit) -> None:
    if given.embedding is not None:
        return
    moduli = [figure(part, "elastic_modulus") for part in parts(given).values()]
    creeps = False
    for modulus in (*moduli, given.screw_modulus):
        if modulus is not None:
            creeps = creeps | (modulus < _CREEPS_BELOW)
    audit.leave_unchecked(creeps, _CREEP, SEPARATION, SLIP)
    is_unknown = any(modulus is None for modulus in moduli)
    audit.leave_unchecked(is_unknown, _MAY_CREEP, SEPARATION, SLIP)


def _doubt_heat(screw: SeatedInput, given: JointInput, audit: Audit) -> None:
    in_service = maximum(given.minimum_temperature, given.maximum_temperature)
    is_hot = maximum(in_service, given.assembly_temperature) > _HOTTEST
    if screw.grade:
        in_joint = [check for check in audit.resting_on("screw") if check is not SCREW_STRENGTH]
        audit.leave_unchecked(is_hot, _HOT_SCREW, *in_joint)
        audit.leave_unchecked(given.assembly_temperature > _HOTTEST, _HOT_ASSEMBLY, SCREW_STRENGTH)
    for path, part in parts(given).items():
        if part.material and part.bearing_limit is None:
            audit.leave_unchecked(is_hot, _HOT_PART[path, "bearing_limit"], BEARING_PRESSURE)
    if given.tapped and given.tapped.tensile_strength is None:
        rule = _HOT_PART["joint.tapped", "tensile_strength"]
        audit.leave_unchecked(is_hot, rule, THREAD_STRIPPING)


def _doubt_description(screw: SeatedInput, given: JointInput, grip: float, audit: Audit) -> None:
    if not (screw.thread and (said := screw.description)):
        return
    if given.tapped and "loose fit" in dict(said.concerns):
        audit.leave_unchecked(True, _LOOSE_FIT, THREAD_STRIPPING)
    if said.length is not None and not given.tapped:
        is_short = said.length * (1 + 1e-9) < grip + _NUT_HEIGHT * screw.thread.diameter
        audit.leave_unchecked(is_short, _SHORT_OF_NUT, SERVICE_STRENGTH)


def withhold_passes(screw: SeatedInput, given: JointInput, grip: float, audit: Audit) -> None:
    """Applies creep, heat and the screw's description to the joint's checks, once all are made."""
    _doubt_creep(given, audit)
    _doubt_heat(screw, given, audit)
    _doubt_description(screw, given, grip, audit)


_NO_LIMIT_SIZES = left_out(
    "joint.tapped",
    "Limit sizes are known for threads of 1 to 45 mm with a pitch of 0.2 mm or more. Check the "
    "stripping of this one by other means, or give a listed thread.",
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
_NUT = Assumption(
    "joint.tapped",
    "a nut",
    "A nut of the screw's grade, which does not strip before it breaks. Its face or washer is as "
    "wide as the head's.",
)


def _note_materials(given: JointInput, audit: Audit) -> None:
    for path, part in (layers(given) | {"joint.tapped": given.tapped}).items():
        if part is None:
            audit.assumptions.append(_NUT)
        elif material := part.material:
            audit.assumptions.append(Assumption(f"{path}.material", material.name, material.note))


def _check_hold(
    given: JointInput, result: JointResult, relief: float, required: float | None, audit: Audit
) -> None:
    """`relief` is the part of the pull that comes off the faces, and `required` must stay on."""
    factor, left = (
        given.required_safety_factor,
        (result.nominal_preload, result.minimum_service_preload),
    )
    needed = factor * relief if required is None else maximum(factor * relief, relief + required)
    audit.check(SEPARATION, share(needed, left[0]), share(needed, left[1]), *left, needed)
    needed = factor * given.shear_load
    holds = [given.slip_friction * maximum(preload - relief, 0.0) for preload in left]
    nominal, worst = (where(needed > 0, share(needed, each), 0.0) for each in holds)
    audit.check(SLIP, nominal, worst, *holds, needed)


def _tensile_strength(
    screw: SeatedInput, tensile: float | None, diameter: float, audit: Audit
) -> float:
    if screw.grade:
        return screw.grade.at(diameter).tensile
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
    given: SeatedInput,
    tapped: TappedInput,
    factor: float,
    screw: float,
    size: Size,
    result: JointResult,
    audit: Audit,
) -> None:
    diameter, pitch, stress_area = size
    assert pitch is not None
    sizes = limit_sizes(diameter, pitch, unified=given.is_unified)
    used = result.used
    used.engagement = length = _engaged_length(given, tapped, used.grip, audit)
    hole = figure(tapped, "tensile_strength")
    assert hole is not None
    used.hole_tensile, used.screw_tensile = hole, screw
    used.screw_major, used.screw_pitch, used.hole_minor, used.hole_pitch = sizes
    in_hole = joint.shear_width(sizes.screw_major, sizes.screw_major - sizes.hole_pitch, pitch)
    in_screw = joint.shear_width(sizes.hole_minor, sizes.screw_pitch - sizes.hole_minor, pitch)
    used.hole_area, used.screw_area = in_hole * length, in_screw * length
    # The shear strength is taken as half the tensile one.
    per_length = minimum(hole * in_hole, screw * in_screw) / 2
    result.stripping_force = holds = per_length * length
    result.minimum_engagement = enough = stress_area * screw / per_length
    nominal, worst = factor * result.nominal_screw_force, factor * result.maximum_screw_force
    audit.check(THREAD_STRIPPING, nominal / holds, worst / holds, nominal, worst, holds)
    audit.warn_if(length < enough * (1 - 1e-12), _SHORT_ENGAGEMENT, enough)
    is_beyond = is_beyond_standard(diameter, pitch)
    audit.leave_unchecked(is_beyond, _NO_LIMIT_SIZES, THREAD_STRIPPING)


def evaluate_joint(
    drive: SeatedInput,
    given: JointInput,
    used: JointGeometry,
    preload: Preload,
    strength: float,
    tensile: float | None,
    audit: Audit,
) -> JointResult:
    """`used` has the joint's sizes, and `strength` is the yield that the screw's head allows."""
    (diameter, pitch, stress_area), force, pull = preload.size, preload.force, given.axial_load
    assert pitch is not None
    _note_materials(given, audit)
    screw = screw_stiffness(drive, given, used, diameter, pitch, audit)
    parts = part_stiffness(given, used, audit)
    series, load_factor = 1 / (1 / screw + 1 / parts), screw / (screw + parts)

    used.embedding = settling = embedding(given, audit)
    per_kelvin = series * growth_per_kelvin(given, used, drive.grade, audit)
    cold = per_kelvin * (given.minimum_temperature - given.assembly_temperature) + 0.0
    hot = per_kelvin * (given.maximum_temperature - given.assembly_temperature) + 0.0
    lost = series * settling - minimum(minimum(cold, hot), 0.0)
    gained = maximum(maximum(cold, hot), 0.0)
    least, greatest = maximum(force * preload.low - lost, 0.0), force * preload.high + gained

    added = given.load_introduction * load_factor * pull
    # Once the joint has opened, the screw carries the whole pull.
    nominal, top = maximum(force + gained + added, pull), maximum(greatest + added, pull)
    seat = circle_area(used.face_diameter) - circle_area(used.hole_diameter)
    result = JointResult(
        screw_stiffness=screw,
        part_stiffness=parts,
        load_factor=load_factor,
        embedding_loss=series * settling,
        cold_change=cold,
        hot_change=hot,
        minimum_service_preload=least,
        maximum_service_preload=greatest,
        residual_clamping_force=maximum(least - (pull - added), 0.0),
        maximum_screw_force=top,
        bearing_pressure=top / seat,
        series_stiffness=series,
        nominal_preload=maximum(force - lost, 0.0),
        nominal_screw_force=nominal,
        used=used,
    )
    _check_hold(given, result, pull - added, drive.required_force, audit)
    yields = stress_area * strength
    audit.check(SERVICE_STRENGTH, nominal / yields, top / yields, nominal, top, yields)
    check_bearing(given, result, diameter, audit, is_cone=bool(drive.head and drive.head.is_cone))
    if given.tapped is not None:
        if drive.thread is None:
            audit.assumptions.append(_METRIC_FIT)
        tensile = _tensile_strength(drive, tensile, diameter, audit)
        _check_stripping(
            drive, given.tapped, given.required_safety_factor, tensile, preload.size, result, audit
        )
    withhold_passes(drive, given, used.grip, audit)
    return result


def _line(
    output: str, formula: str, when: Callable[[Any], bool] | None = None, note: str | None = None
) -> Equation:
    """`$name` is short for `joint.name`, and `@name` for `joint.used.name`."""

    def spelled_out(text: str) -> str:
        return text.replace("$", "joint.").replace("@", "joint.used.")

    return Equation(spelled_out(output), spelled_out(formula), when, note)


def _tapped(given: Any) -> bool:
    return given.joint.tapped is not None


_SCREW = (
    "pi / 4 / ((@head_length * screw_diameter + $shank_length)"
    " / (@screw_modulus * screw_diameter**2)"
    " + (@grip - $shank_length + 0.5 * screw_diameter) / (@screw_modulus * @minor_diameter**2)"
    " + {} / (@nut_modulus * screw_diameter))"
)
_CONE = (
    "(ln((@cone_diameter - @hole_diameter) * (@face_diameter + @hole_diameter)"
    " / ((@cone_diameter + @hole_diameter) * (@face_diameter - @hole_diameter)))"
    " / (pi * @hole_diameter * @cone_slope)"
    " + (4 * @cone_depth - 2 * (@cone_diameter - @face_diameter) / @cone_slope)"
    " / (pi * (@outer_diameter**2 - @hole_diameter**2)))"
)
_WIDTH = "ln(@outer_diameter / @face_diameter)"
_FIRST = "(@first_expansion - @screw_expansion) * $part.thickness"
_BOTH = f"({_FIRST} + (@second_expansion - @screw_expansion) * $second_part.thickness)"
_COLD_LOSS, _HOT_GAIN = "min(0, $cold_change, $hot_change)", "max(0, $cold_change, $hot_change)"
_ADDED = "$load_introduction * $load_factor * $axial_load"
_RELIEF = "(1 - $load_introduction * $load_factor) * $axial_load"
_SEAT = "(pi * (@face_diameter**2 - @hole_diameter**2))"
_FACTOR = "$required_safety_factor"


def _check(name: str, formula: str, nominal: str, worst: str) -> tuple[Equation, Equation]:
    return (
        _line(f"checks.{name}.utilization", formula.format(nominal)),
        _line(f"checks.{name}.worst_case_utilization", formula.format(worst)),
    )


_TENSIONS = "$nominal_screw_force", "$maximum_screw_force"

JOINT_EQUATIONS = (
    _line("@grip", "$part.thickness + $second_part.thickness"),
    _line("@minor_diameter", "screw_diameter - 1.226869 * pitch"),
    _line("$screw_stiffness", _SCREW.format(0.33), _tapped, "tapped"),
    _line("$screw_stiffness", _SCREW.format(0.4), note="with a nut"),
    _line(
        "@cone_slope",
        f"0.348 + 0.013 * ln(@grip / @face_diameter) + 0.193 * {_WIDTH}",
        _tapped,
        "tapped",
    ),
    _line(
        "@cone_slope",
        f"0.362 + 0.032 * ln(@grip / (2 * @face_diameter)) + 0.153 * {_WIDTH}",
        note="with a nut",
    ),
    _line("@cone_diameter", "min(@outer_diameter, @face_diameter + 2 * @cone_depth * @cone_slope)"),
    _line(
        "@part_modulus",
        "1 / (@first_share / @first_modulus + (1 - @first_share) / @second_modulus)",
        note="by the first part's share of the integral of dz/A",
    ),
    _line("$part_stiffness", f"@part_modulus / {_CONE}", _tapped, "one cone"),
    _line("$part_stiffness", f"@part_modulus / (2 * {_CONE})", note="two cones"),
    _line("$load_factor", "$screw_stiffness / ($screw_stiffness + $part_stiffness)"),
    _line("$series_stiffness", "$load_factor * $part_stiffness"),
    _line("$embedding_loss", "$series_stiffness * @embedding"),
    *(
        _line(output, f"$series_stiffness * (${end} - $assembly_temperature) * {growth}")
        for output, end in (
            ("$cold_change", "minimum_temperature"),
            ("$hot_change", "maximum_temperature"),
        )
        for growth in (_BOTH, _FIRST)
    ),
    _line("$nominal_preload", f"max(0, clamping_force - $embedding_loss + {_COLD_LOSS})"),
    _line(
        "$minimum_service_preload",
        f"max(0, minimum_clamping_force - $embedding_loss + {_COLD_LOSS})",
    ),
    _line("$maximum_service_preload", f"maximum_clamping_force + {_HOT_GAIN}"),
    _line("$residual_clamping_force", f"max(0, $minimum_service_preload - {_RELIEF})"),
    _line("$nominal_screw_force", f"max($axial_load, clamping_force + {_HOT_GAIN} + {_ADDED})"),
    _line("$maximum_screw_force", f"max($axial_load, $maximum_service_preload + {_ADDED})"),
    _line("$bearing_pressure", f"4 * $maximum_screw_force / {_SEAT}"),
    _line(
        "@hole_area",
        "pi * @screw_major * @engagement"
        " * (0.5 + (@screw_major - @hole_pitch) / (sqrt(3) * pitch))",
    ),
    _line(
        "@screw_area",
        "pi * @hole_minor * @engagement * (0.5 + (@screw_pitch - @hole_minor) / (sqrt(3) * pitch))",
    ),
    _line("$stripping_force", "min(@hole_tensile * @hole_area, @screw_tensile * @screw_area) / 2"),
    _line(
        "$minimum_engagement",
        "@engagement * stress_area * @screw_tensile / $stripping_force",
    ),
    *(
        line
        for needed in (
            f"max({_FACTOR} * {_RELIEF}, {_RELIEF} + required_force)",
            f"{_FACTOR} * {_RELIEF}",
        )
        for line in _check(
            "separation", f"{needed} / {{}}", "$nominal_preload", "$minimum_service_preload"
        )
    ),
    *(
        replace(line, when=lambda given: given.joint.shear_load > 0)
        for line in _check(
            "slip",
            f"{_FACTOR} * $shear_load / ($slip_friction * {{}})",
            f"($nominal_preload - {_RELIEF})",
            "$residual_clamping_force",
        )
    ),
    *_check("service_strength", "{} / (stress_area * usable_strength)", *_TENSIONS),
    *_check(
        "bearing_pressure",
        "4 * {} / (pi * (@ring_diameter**2 - @hole_diameter**2) * @bearing_limit)",
        *_TENSIONS,
    ),
    *_check("thread_stripping", f"{_FACTOR} * {{}} / $stripping_force", *_TENSIONS),
)
