"""The pressure on every face that carries the preload."""

from collections.abc import Iterator

from clampforce.catalog.heads import nut_face
from clampforce.declare.audit import Audit
from clampforce.declare.checks import left_out
from clampforce.mechanics import joint
from clampforce.mechanics.elementwise import maximum, minimum, where
from clampforce.mechanics.screw import circle_area
from clampforce.models.screw.joint import springs
from clampforce.models.screw.joint.checks import BEARING_PRESSURE
from clampforce.models.screw.joint.fields import JointInput
from clampforce.models.screw.joint.result import JointGeometry, JointResult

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
    used, parts, hole = result.used, springs.parts(given), circle_area(result.used.hole_diameter)
    limits = {path: springs.figure(part, "bearing_limit") for path, part in parts.items()}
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
    for path in parts:
        audit.leave_unchecked(limits[path] is None, _NO_LIMIT[path], BEARING_PRESSURE)
