"""From torque to tension, and the screw's checks."""

from typing import NamedTuple

from clampforce.catalog import heads
from clampforce.catalog.grades import HIGHEST_YIELD
from clampforce.declare.audit import Assumption, Audit
from clampforce.declare.rules import Rule
from clampforce.errors import invalid
from clampforce.mechanics import screw
from clampforce.models.parts.drive import described, strength
from clampforce.models.parts.drive import evaluate as drive
from clampforce.models.parts.drive.fields import DriveResult
from clampforce.models.parts.seated.fields import SeatedInput
from clampforce.models.parts.torque import evaluate as torque

CHECKS = (strength.SCREW_STRENGTH, *torque.CHECKS)
_HEAD_INSIDE_SHANK = Rule(
    "bearing_diameter",
    "impossible_geometry",
    "The face under the head lies outside the shank, so {0:length} is too small for a screw of "
    "{1:length}. Give the mean of its inner and outer diameters.",
)
_MEAN_OF_RING = Assumption(
    "bearing_diameter", "mean of face and hole", "From the head or washer that was given."
)
_CONE_RAISES_K = Assumption(
    "nut_factor",
    "raised for the cone",
    "The listed figure is for a flat head. The same friction takes more torque on a cone.",
)


class Preload(NamedTuple):
    """The screw's tension, and the ends of its band as fractions of it.

    `friction_diameter` is that of a flat face with the head's friction torque. Under a countersunk
    head, a listed nut factor is kept as `flat_nut_factor`, and gives the `thread_friction`.
    """

    size: drive.Size
    bearing_diameter: float | None
    friction_diameter: float | None
    thread_friction: float | None
    flat_nut_factor: float | None
    nut_factor: float
    force: float
    low: float
    high: float


def size(given: SeatedInput, audit: Audit) -> drive.Size:
    """The screw's size, once its description is known to agree with the other inputs."""
    described.refuse_other_grade(given)
    named, said = given.stated_head, given.described_head
    if named and said and named != said:
        # "Socket" in a description, or as joint.head, may mean only the drive.
        drives = {said.name} if given.head_type else {said.name, named.name}
        if "socket" not in drives or min(named.strength, said.strength) == 1:
            field = "head_type" if given.head_type else "joint.head"
            message = f"This is {named.name}, but the thread's description says {said.name}."
            raise invalid(field, "conflicting_fields", f"{message} Correct one.")
    return drive.size(given, audit)


def cone_angle(given: SeatedInput) -> float | None:
    """The included angle of a countersunk head."""
    if not (given.head and given.head.is_cone):
        return None
    said = given.description
    return (said and said.cone_angle) or heads.cone_angle(unified=given.is_unified)


def _bearing_diameter(
    given: SeatedInput, diameter: float, ring: tuple[float, float] | None, audit: Audit
) -> float:
    if (bearing := given.bearing_diameter) is not None:
        audit.refuse_if(bearing < diameter, _HEAD_INSIDE_SHANK, bearing, diameter)
        return bearing
    if ring is None and (head := given.head):
        ring = head.face(diameter, unified=given.is_unified), heads.clearance_hole(diameter)
    if ring is None:
        return drive.default_bearing_diameter(diameter, audit)
    audit.assumptions.append(_MEAN_OF_RING)
    return (ring[0] + ring[1]) / 2


def tighten(
    given: SeatedInput, size: drive.Size, audit: Audit, ring: tuple[float, float] | None = None
) -> Preload:
    """`ring` has the outer and inner diameters of the head's face, where a joint gives them."""
    diameter, pitch, _ = size
    nut_factor = given.nut_factor if given.finish is None else given.finish
    thread, head = given.thread_friction, given.head_friction
    bearing = rubbing = flat = None
    if pitch is not None:
        bearing = rubbing = _bearing_diameter(given, diameter, ring, audit)
        if angle := cone_angle(given):
            rubbing = screw.friction_diameter(bearing, angle)
            if nut_factor is not None and "nut_factor" not in given.stated:
                audit.assumptions.append(_CONE_RAISES_K)
                flat, usual = nut_factor, drive.BEARING_RATIO * diameter
                thread = head = screw.equivalent_friction(diameter, pitch, usual, flat)
        if thread is not None and head is not None:
            nut_factor = screw.nut_factor(diameter, pitch, rubbing, thread, head)
    assert nut_factor is not None
    force = drive.tension(given, size, nut_factor, audit)
    return Preload(size, bearing, rubbing, thread, flat, nut_factor, force, *drive.band(given))


def complete(result: DriveResult, given: SeatedInput, preload: Preload, audit: Audit) -> None:
    """Adds all that needs a pitch, and makes the checks."""
    size, bearing = preload.size, preload.bearing_diameter
    if bearing is not None:
        result.friction_diameter, result.cone_angle = preload.friction_diameter, cone_angle(given)
        result.flat_nut_factor = preload.flat_nut_factor
        drive.add_thread_details(result, given, size, bearing, preload.thread_friction, audit)
    seated = True if given.head_friction is None else given.head_friction > 0
    strength.check_screw(result, given, size, audit, believable=HIGHEST_YIELD, seated=seated)
    force, least = result.clamping_force, result.minimum_clamping_force
    torque.check_limits(given, given.torque, force, least, audit)
