"""The joint's sizes, and the stiffness of its screw and of its parts."""

from clampforce.catalog import heads
from clampforce.catalog.materials import SCREW_METALS
from clampforce.declare.audit import Assumption, Audit
from clampforce.declare.rules import Rule
from clampforce.errors import invalid
from clampforce.mechanics import joint
from clampforce.mechanics.elementwise import minimum, tan
from clampforce.mechanics.screw import minor_diameter
from clampforce.models.parts.seated.evaluate import cone_angle
from clampforce.models.screw.fields import ScrewInput
from clampforce.models.screw.joint.fields import JointInput, LayerInput, TappedInput
from clampforce.models.screw.joint.result import JointGeometry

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


def _standard(path: str, size: float, given: ScrewInput, source: str) -> Assumption:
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
    screw: ScrewInput, given: JointInput, diameter: float, hole: float, audit: Audit
) -> float:
    head = screw.head
    if head is None:
        audit.assumptions.append(_SOCKET)
    if given.head_diameter is not None:
        return given.head_diameter
    listed = (head or heads.HEADS("socket")).face(diameter, unified=screw.is_unified)
    if head is None and (mean := screw.bearing_diameter) is not None:
        audit.refuse_if(mean <= hole * (1 + 1e-9), _BEARING_IN_HOLE, mean, hole)
        audit.assumptions.append(_FROM_BEARING)
        return minimum(listed, 2 * mean - hole)
    source = f"The face of a standard {head.name if head else 'socket'} head"
    audit.assumptions.append(_standard("joint.head_diameter", listed, screw, source))
    return listed


def geometry(screw: ScrewInput, given: JointInput, diameter: float, audit: Audit) -> JointGeometry:
    grip = sum(layer.thickness for layer in layers(given).values())
    hole, outer = given.hole_diameter, given.outer_diameter
    if hole is None:
        hole = heads.clearance_hole(diameter)
        audit.assumptions.append(_standard("joint.hole_diameter", hole, screw, "A medium hole"))
    head = _head_diameter(screw, given, diameter, hole, audit)
    if outer is None:
        outer = 3 * head
        audit.assumptions.append(_OUTER)
    audit.refuse_if(hole < diameter * (1 - 1e-9), _HOLE_TOO_SMALL, hole, diameter)
    audit.refuse_if(hole >= head * (1 - 1e-9), _HOLE_TOO_WIDE, hole, head)
    audit.refuse_if(hole >= outer * (1 - 1e-9), _NO_WALL, outer, hole)
    shank = given.shank_length
    audit.refuse_if(shank > grip * (1 + 1e-9), _SHANK_TOO_LONG, shank, grip)
    # A head that overhangs a spacer presses only on the spacer.
    face = minimum(head, outer)
    if angle := cone_angle(screw):
        # A part that is thinner than the head holds only so much of its cone.
        face = minimum(face, hole + 2 * given.part.thickness * tan(angle / 2))
    return JointGeometry(grip=grip, face_diameter=face, hole_diameter=hole, outer_diameter=outer)


def screw_stiffness(
    screw: ScrewInput,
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
    audit.refuse_if(slope < _FLATTEST_CONE, _NO_GRIP, grip, face)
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
