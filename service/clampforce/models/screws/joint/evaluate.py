"""A screw's `joint` group: the preload that is left after settling, temperature and loads.

The screw and the clamped parts are two springs, after VDI 2230. The inputs and results are in
`fields`, and the checks in `checks`.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

from clampforce.catalog import screws
from clampforce.catalog.materials import SCREW_METALS
from clampforce.core.alternatives import for_each
from clampforce.core.audit import Assumption, Audit
from clampforce.core.model import Equation
from clampforce.core.rules import Rule
from clampforce.errors import invalid
from clampforce.mechanics import joint as springs
from clampforce.mechanics.elementwise import maximum, minimum, tan
from clampforce.mechanics.screw import circle_area, minor_diameter
from clampforce.models.screws.joint.checks import check_joint
from clampforce.models.screws.joint.fields import (
    Assembly,
    JointGeometry,
    JointInput,
    JointResult,
    Part,
    part_property,
)
from clampforce.models.tightening.head import Preload, SeatedInput, cone_angle
from clampforce.models.tightening.tension import Size
from clampforce.parsing import descriptions
from clampforce.units.convert import restate, show
from clampforce.units.kinds import EXPANSION, LENGTH, PRESSURE, UnitSystem

# --- Sizes ---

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


def _size_assumption(path: str, size: float | None, source: str, system: UnitSystem) -> Assumption:
    value = "by size" if size is None else show(size, LENGTH, system)
    return Assumption(path, value, f"{source}, or the safer proportions of its neighbouring sizes.")


def _assume_size(path: str, size: float, screw: SeatedInput, source: str, audit: Audit) -> None:
    """List the assumption of a standard size. It has a figure only for a listed thread.

    Without one the diameter may be an array, which an assumption cannot show.
    """
    listed = size if screw.thread else None
    audit.assumptions.append(for_each(_size_assumption, path, listed, source, audit.system))


def _head_diameter(
    screw: SeatedInput, joint: JointInput, diameter: float, hole: float, audit: Audit
) -> float:
    """The outer diameter of the head's face: as given, from bearing_diameter, or the standard's."""
    head = screw.head
    if head is None:
        audit.assumptions.append(_SOCKET)
    if joint.head_diameter is not None:
        return joint.head_diameter
    listed = (head or descriptions.HEADS("socket")).face(diameter, unified=screw.is_unified)
    if head is None and (mean := screw.bearing_diameter) is not None:
        audit.error_if(mean <= hole * (1 + 1e-9), _BEARING_IN_HOLE, mean, hole)
        audit.assumptions.append(_FROM_BEARING)
        return minimum(listed, 2 * mean - hole)
    source = f"The face of a standard {head.name if head else 'socket'} head"
    _assume_size("joint.head_diameter", listed, screw, source, audit)
    return listed


def _geometry(
    screw: SeatedInput, joint: JointInput, diameter: float, grip: float, audit: Audit
) -> JointGeometry:
    hole, outer = joint.hole_diameter, joint.outer_diameter
    if hole is None:
        hole = screws.clearance_hole(diameter)
        _assume_size("joint.hole_diameter", hole, screw, "A medium hole", audit)
    head = _head_diameter(screw, joint, diameter, hole, audit)
    if outer is None:
        outer = 3 * head
        audit.assumptions.append(_OUTER)
    audit.error_if(hole < diameter * (1 - 1e-9), _HOLE_TOO_SMALL, hole, diameter)
    audit.error_if(hole >= head * (1 - 1e-9), _HOLE_TOO_WIDE, hole, head)
    audit.error_if(hole >= outer * (1 - 1e-9), _NO_WALL, outer, hole)
    shank = joint.shank_length
    audit.error_if(shank > grip * (1 + 1e-9), _SHANK_TOO_LONG, shank, grip)
    # A head that overhangs a spacer presses only on the spacer.
    face = minimum(head, outer)
    if angle := cone_angle(screw):
        # A part that is thinner than the head holds only so much of its cone.
        face = minimum(face, hole + 2 * joint.part.thickness * tan(angle / 2))
    return JointGeometry(grip=grip, face_diameter=face, hole_diameter=hole, outer_diameter=outer)


def assemble(
    screw: SeatedInput, joint: JointInput, size: Size, tensile_strength: float | None, audit: Audit
) -> Assembly:
    """Put a screw in its joint, with standard sizes for any that were not given."""
    layers = {"joint.part": joint.part}
    if joint.second_part is not None:
        layers["joint.second_part"] = joint.second_part
    parts: dict[str, Part] = {**layers}
    if joint.tapped is not None:
        parts["joint.tapped"] = joint.tapped
    grip = sum(layer.thickness for layer in layers.values())
    used = _geometry(screw, joint, size.diameter, grip, audit)
    return Assembly(screw, joint, size, tensile_strength, layers, parts, used)


# --- Stiffness ---

_NO_GRIP = Rule(
    "joint.part.thickness",
    "impossible_geometry",
    "A grip of {0:length} is too thin to spread the pressure of a head of {1:length}. Check its "
    "unit.",
)
# These limits are this project's judgement.
_OUTSIDE_CONE_FIT = Rule(
    "joint.part_stiffness",
    "outside_correlation_range",
    "The grip is {0} head diameters and the width {1}. The cone's angle is trusted here for a grip "
    "of 0.2 to 10 and a width of up to 10. Give part_stiffness if you know it.",
)
_FLATTEST_CONE = 0.05


def _modulus(part: Part, path: str) -> float:
    modulus = part_property(part, "elastic_modulus")
    if modulus is None:
        raise invalid(f"{path}.material", "missing_field", "Give material or elastic_modulus.")
    return modulus


def _screw_stiffness(assembly: Assembly, audit: Audit) -> float:
    """The screw's stiffness: as given, or from its resilience and that of its nut or hole."""
    screw, joint, used = assembly.screw, assembly.joint, assembly.used
    diameter, pitch = assembly.size.diameter, assembly.size.pitch
    assert pitch is not None
    if joint.screw_stiffness is not None:
        return joint.screw_stiffness
    modulus, grade = joint.screw_modulus, screw.grade
    if modulus is None:
        if grade is None or grade.metal not in SCREW_METALS:
            message = f"No modulus is listed for {grade.name if grade else 'this screw'}. Give it."
            raise invalid("joint.screw_modulus", "missing_field", message)
        modulus = SCREW_METALS[grade.metal][0]
        usual = f"Customary for a {grade.metal} screw."
        shown = restate(f"{modulus / 1e9:g} GPa", PRESSURE, audit.system)
        audit.assumptions.append(Assumption("joint.screw_modulus", shown, usual))
    used.screw_modulus = modulus
    used.nut_modulus = nut = _modulus(joint.tapped, "joint.tapped") if joint.tapped else modulus
    used.minor_diameter = minor = minor_diameter(diameter, pitch)
    used.head_length = head = 0.5 if screw.head and screw.head.name == "hex" else 0.4
    own = springs.screw_resilience(diameter, minor, joint.shank_length, used.grip, head, modulus)
    return 1 / (own + springs.nut_resilience(diameter, 0.33 if joint.tapped else 0.4, nut))


def _part_stiffness(assembly: Assembly, audit: Audit) -> float:
    """The parts' stiffness: as given, or from one pressure cone if tapped, and two with a nut."""
    joint, used = assembly.joint, assembly.used
    if joint.part_stiffness is not None:
        return joint.part_stiffness
    grip, face, outer, tapped = used.grip, used.face_diameter, used.outer_diameter, joint.tapped
    used.cone_slope = slope = springs.cone_slope(grip, face, outer, tapped=tapped is not None)
    audit.error_if(slope < _FLATTEST_CONE, _NO_GRIP, grip, face)
    long, wide = grip / face, outer / face
    audit.warn_if((long < 0.2) | (long > 10) | (wide > 10), _OUTSIDE_CONE_FIT, long, wide)
    used.cone_depth = depth = grip if tapped else grip / 2
    used.cone_diameter = springs.cone_diameter(depth, face, outer, slope)
    cone = face, used.hole_diameter, outer, slope
    whole = springs.cone_integral(depth, *cone) * (1 if tapped else 2)
    used.first_modulus = modulus = _modulus(joint.part, "joint.part")
    if joint.second_part is not None:
        upper = joint.part.thickness
        first = (
            springs.cone_integral(upper, *cone)
            if tapped
            else springs.through_integral(upper, grip, *cone)
        )
        used.first_share = first_share = first / whole
        used.second_modulus = second = _modulus(joint.second_part, "joint.second_part")
        modulus = 1 / (first_share / modulus + (1 - first_share) / second)
    used.part_modulus = modulus
    return modulus / whole


# --- Settling and temperature ---

# How far each face settles, in micrometres, for smooth steel.
_IN_THREAD, _UNDER_HEAD_OR_NUT, _BETWEEN_PARTS = 3, 2.5, 1.5

_REVERSED = Rule(
    "joint.minimum_temperature",
    "reversed_range",
    "{0:temperature} is above the maximum of {1:temperature}. Swap them.",
)
_NO_EXPANSION = {
    path: Rule(path, "missing_field", f"A change of temperature needs this figure. {hint}")
    for path, hint in (
        ("joint.part.thermal_expansion", "Give it, or the part's material."),
        ("joint.second_part.thermal_expansion", "Give it, or the part's material."),
        ("joint.screw_expansion", "Give it; none is listed for this screw."),
    )
}


def _embedding(assembly: Assembly, audit: Audit) -> float:
    """How far the faces settle: as given, or the sum of VDI 2230's figures for each face."""
    joint, parts = assembly.joint, assembly.parts.values()
    if joint.embedding is not None:
        return joint.embedding
    seats = 1 if joint.tapped else 2
    microns = _IN_THREAD + seats * _UNDER_HEAD_OR_NUT + (len(parts) - 1) * _BETWEEN_PARTS
    reason = "VDI 2230's figures for smooth steel faces."
    if not all(part.material and part.material.is_steel for part in parts):
        reason += " Softer or coated parts can settle more."
    reason += " Or give the loss as a share of the preload, as joint.relaxation."
    shown = restate(f"{microns:g} um", LENGTH, audit.system)
    audit.assumptions.append(Assumption("joint.embedding", shown, reason))
    return microns * 1e-6


def _growth_per_kelvin(assembly: Assembly, audit: Audit) -> float:
    """How much more the parts grow than the screw within them, for each kelvin."""
    joint, used, layers = assembly.joint, assembly.used, assembly.layers
    cold, hot = joint.minimum_temperature, joint.maximum_temperature
    at_assembly = joint.assembly_temperature
    # One end may be given alone, on either side of the other's default.
    if {"minimum_temperature", "maximum_temperature"} <= joint.stated:
        audit.error_if(cold > hot + 1e-9, _REVERSED, cold, hot)
    changes = (abs(cold - at_assembly) > 1e-9) | (abs(hot - at_assembly) > 1e-9)

    def rate_or_zero(expansion: float | None, path: str) -> float:
        if expansion is None:
            audit.error_if(changes, _NO_EXPANSION[path])
        return 0.0 if expansion is None else expansion

    own, grade = joint.screw_expansion, assembly.screw.grade
    if own is None and grade and grade.metal in SCREW_METALS:
        own, usual = SCREW_METALS[grade.metal][1], f"Customary for a {grade.metal} screw."
        shown = show(own, EXPANSION, audit.system)
        audit.assumptions.append(Assumption("joint.screw_expansion", shown, usual))
    used.screw_expansion = screw_rate = rate_or_zero(own, "joint.screw_expansion")
    rates = [
        rate_or_zero(part_property(layer, "thermal_expansion"), f"{path}.thermal_expansion")
        for path, layer in layers.items()
    ]
    used.first_expansion, used.second_expansion = [*rates, None][:2]
    return sum(
        (rate - screw_rate) * layer.thickness
        for rate, layer in zip(rates, layers.values(), strict=True)
    )


# --- The forces in service ---

_NUT = Assumption(
    "joint.tapped",
    "a nut",
    "A nut of the screw's grade, which does not strip before it breaks. Its face or washer is as "
    "wide as the head's.",
)


def _note_materials(assembly: Assembly, audit: Audit) -> None:
    """List the source of each part's material, and any nut, among the assumptions."""
    for path, part in assembly.parts.items():
        if material := part.material:
            audit.assumptions.append(Assumption(f"{path}.material", material.name, material.note))
    if assembly.joint.tapped is None:
        audit.assumptions.append(_NUT)


def evaluate_joint(
    assembly: Assembly, preload: Preload, usable_strength: float, audit: Audit
) -> JointResult:
    """Find the forces in service, and check them.

    `usable_strength` is the yield strength that the screw's head allows.
    """
    joint, used, force = assembly.joint, assembly.used, preload.force
    _note_materials(assembly, audit)
    k_screw, k_parts = _screw_stiffness(assembly, audit), _part_stiffness(assembly, audit)
    series, load_factor = 1 / (1 / k_screw + 1 / k_parts), k_screw / (k_screw + k_parts)

    if joint.relaxation is None:
        used.embedding = _embedding(assembly, audit)
        settled = least_settled = series * used.embedding
    else:
        settled, least_settled = joint.relaxation * force, joint.relaxation * force * preload.low
    per_kelvin = series * _growth_per_kelvin(assembly, audit)
    # Adding 0.0 turns a negative zero into a plain one.
    cold = per_kelvin * (joint.minimum_temperature - joint.assembly_temperature) + 0.0
    hot = per_kelvin * (joint.maximum_temperature - joint.assembly_temperature) + 0.0
    lost, gained = -minimum(minimum(cold, hot), 0.0), maximum(maximum(cold, hot), 0.0)
    least = maximum(force * preload.low - (least_settled + lost), 0.0)
    greatest = force * preload.high + gained

    # Part of the pull is added to the screw, and the rest relieves the clamped faces.
    pull = joint.axial_load
    added = joint.load_introduction * load_factor * pull
    relief = pull - added
    # Once the joint has opened, the screw carries the whole pull.
    nominal, top = maximum(force + gained + added, pull), maximum(greatest + added, pull)
    seat = circle_area(used.face_diameter) - circle_area(used.hole_diameter)
    result = JointResult(
        screw_stiffness=k_screw,
        part_stiffness=k_parts,
        load_factor=load_factor,
        embedding_loss=settled,
        cold_change=cold,
        hot_change=hot,
        minimum_service_preload=least,
        maximum_service_preload=greatest,
        residual_clamping_force=maximum(least - relief, 0.0),
        maximum_screw_force=top,
        bearing_pressure=top / seat,
        series_stiffness=series,
        nominal_preload=maximum(force - (settled + lost), 0.0),
        nominal_screw_force=nominal,
        used=used,
    )
    check_joint(assembly, result, relief, usable_strength, audit)
    return result


# --- Printed equations ---


class _HasJoint(Protocol):
    joint: JointInput


def _line(
    output: str,
    formula: str,
    when: Callable[[_HasJoint], bool] | None = None,
    note: str | None = None,
) -> Equation:
    """An equation in which `$name` is short for `joint.name`, and `@name` for `joint.used.name`."""

    def spelled_out(text: str) -> str:
        return text.replace("$", "joint.").replace("@", "joint.used.")

    return Equation(spelled_out(output), spelled_out(formula), when, note)


def _is_tapped(given: _HasJoint) -> bool:
    return given.joint.tapped is not None


def _is_sheared(given: _HasJoint) -> bool:
    return given.joint.shear_load > 0


_SCREW_STIFFNESS = (
    "pi / 4 / ((@head_length * screw_diameter + $shank_length)"
    " / (@screw_modulus * screw_diameter**2)"
    " + (@grip - $shank_length + 0.5 * screw_diameter) / (@screw_modulus * @minor_diameter**2)"
    " + {} / (@nut_modulus * screw_diameter))"
)
_CONE_INTEGRAL = (
    "(ln((@cone_diameter - @hole_diameter) * (@face_diameter + @hole_diameter)"
    " / ((@cone_diameter + @hole_diameter) * (@face_diameter - @hole_diameter)))"
    " / (pi * @hole_diameter * @cone_slope)"
    " + (4 * @cone_depth - 2 * (@cone_diameter - @face_diameter) / @cone_slope)"
    " / (pi * (@outer_diameter**2 - @hole_diameter**2)))"
)
_WIDTH = "ln(@outer_diameter / @face_diameter)"
_FIRST_GROWTH = "(@first_expansion - @screw_expansion) * $part.thickness"
_BOTH_GROWTH = (
    f"({_FIRST_GROWTH} + (@second_expansion - @screw_expansion) * $second_part.thickness)"
)
_COLD_LOSS, _HOT_GAIN = "min(0, $cold_change, $hot_change)", "max(0, $cold_change, $hot_change)"
_ADDED = "$load_introduction * $load_factor * $axial_load"
_RELIEF = "(1 - $load_introduction * $load_factor) * $axial_load"
_SEAT = "(pi * (@face_diameter**2 - @hole_diameter**2))"
_FACTOR = "$required_safety_factor"


def _check_lines(name: str, formula: str, nominal: str, worst: str) -> tuple[Equation, Equation]:
    """The two printed equations of a check: one formula, for the nominal and the worst value."""
    return (
        _line(f"checks.{name}.utilization", formula.format(nominal)),
        _line(f"checks.{name}.worst_case_utilization", formula.format(worst)),
    )


_TENSIONS = "$nominal_screw_force", "$maximum_screw_force"

JOINT_EQUATIONS = (
    _line("@grip", "$part.thickness + $second_part.thickness"),
    _line("@minor_diameter", "screw_diameter - 1.226869 * pitch"),
    _line("$screw_stiffness", _SCREW_STIFFNESS.format(0.33), _is_tapped, "tapped"),
    _line("$screw_stiffness", _SCREW_STIFFNESS.format(0.4), note="with a nut"),
    _line(
        "@cone_slope",
        f"0.348 + 0.013 * ln(@grip / @face_diameter) + 0.193 * {_WIDTH}",
        _is_tapped,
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
    _line("$part_stiffness", f"@part_modulus / {_CONE_INTEGRAL}", _is_tapped, "one cone"),
    _line("$part_stiffness", f"@part_modulus / (2 * {_CONE_INTEGRAL})", note="two cones"),
    _line("$load_factor", "$screw_stiffness / ($screw_stiffness + $part_stiffness)"),
    _line("$series_stiffness", "$load_factor * $part_stiffness"),
    _line("$embedding_loss", "$relaxation * clamping_force"),
    _line("$embedding_loss", "$series_stiffness * @embedding"),
    *(
        _line(output, f"$series_stiffness * (${end} - $assembly_temperature) * {growth}")
        for output, end in (
            ("$cold_change", "minimum_temperature"),
            ("$hot_change", "maximum_temperature"),
        )
        for growth in (_BOTH_GROWTH, _FIRST_GROWTH)
    ),
    _line("$nominal_preload", f"max(0, clamping_force - $embedding_loss + {_COLD_LOSS})"),
    _line(
        "$minimum_service_preload",
        f"max(0, (1 - $relaxation) * minimum_clamping_force + {_COLD_LOSS})",
    ),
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
    _line(
        "$stripping_force",
        "min($tapped.pull_out_force * @engagement / $tapped.engagement,"
        " @screw_tensile * @screw_area / 2)",
        note="with an insert",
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
        for line in _check_lines(
            "separation", f"{needed} / {{}}", "$nominal_preload", "$minimum_service_preload"
        )
    ),
    *(
        replace(line, when=_is_sheared)
        for line in _check_lines(
            "slip",
            f"{_FACTOR} * $shear_load / ($slip_friction * {{}})",
            f"($nominal_preload - {_RELIEF})",
            "$residual_clamping_force",
        )
    ),
    *_check_lines("service_strength", "{} / (stress_area * usable_strength)", *_TENSIONS),
    *_check_lines(
        "bearing_pressure",
        "4 * {} / (pi * (@ring_diameter**2 - @hole_diameter**2) * @bearing_limit)",
        *_TENSIONS,
    ),
    *_check_lines("thread_stripping", f"{_FACTOR} * {{}} / $stripping_force", *_TENSIONS),
)
