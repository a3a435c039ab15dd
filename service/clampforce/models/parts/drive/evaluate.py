"""The step from input to result, and its rules."""

from typing import Any

import numpy as np

from clampforce.catalog.threads import Thread
from clampforce.catalog.threads.refusals import listing
from clampforce.declare.audit import Assumption, Audit
from clampforce.declare.rules import Rule
from clampforce.errors import invalid
from clampforce.mechanics import screw
from clampforce.models.parts.drive.fields import DriveInput, DriveResult
from clampforce.models.parts.torque.evaluate import band as torque_band

_PITCH_TOO_COARSE = Rule(
    "pitch",
    "impossible_geometry",
    "A pitch of {0:length} leaves no core in a screw of {1:length}. Check both and their units.",
)
_OTHER_PITCH = Rule(
    "pitch",
    "conflicting_fields",
    "This is {0:length}, and the thread has a pitch of {1:length}. Leave out pitch, or give the "
    'thread as its size alone, like "M8" or "1/4".',
)
_SPECIAL_PITCH = Rule(
    "pitch",
    "nonstandard_pitch",
    "No listed thread of this size has a pitch of {0:length}. Check it and its unit. A lead screw "
    "belongs in the power-screw model.",
)
_NO_TORQUE_LEFT = Rule(
    "prevailing_torque",
    "prevailing_exceeds_torque",
    "{0:torque} uses up the whole torque of {1:torque}. Lower it, or raise the torque.",
)
_LEAST_ABOVE_GREATEST = Rule(
    "minimum_prevailing_torque",
    "reversed_range",
    "{0:torque} is above the prevailing_torque of {1:torque}, which is the greatest. Swap them.",
)
_MAY_WEAR = Rule(
    "minimum_prevailing_torque",
    "high_prevailing_torque",
    "The locking feature takes {0:torque} of {1:torque}. As it wears, that becomes preload, which "
    "the checks do not allow for. Give its least running torque as minimum_prevailing_torque.",
)
_NO_WEAR = Assumption(
    "minimum_prevailing_torque", "prevailing_torque", "The locking feature does not wear."
)
_NOTABLE_SHARE = 0.2 * (1 + 1e-9)
_BETTER_THAN_FRICTIONLESS = Rule(
    "nut_factor",
    "impossible_nut_factor",
    "A nut factor of {0} is below {1}, which this thread has with no friction at all. Raise it.",
)
BEARING_RATIO = 1.3
_DEFAULT_BEARING = Assumption("bearing_diameter", "1.3 d", "A usual head, for want of its size.")
_FRICTION_FROM_NUT_FACTOR = Assumption(
    "thread_friction", "from nut_factor", "The equal thread and head friction that gives this K."
)
_METRIC_AREA = Assumption("stress_area", "pi d_s^2 / 4", "The metric formula, for a given pitch.")
_THREAD_FORM = Assumption(
    "screw_diameter",
    "60 deg, single start",
    "A 60°, single-start fastening thread. A lead screw belongs in the power-screw model.",
)
# A pitch printed to two digits is this close to its thread's: 0.056 in for 18 to the inch.
_ROUNDING = 0.02

# Major diameter, pitch if known, and stress area (the shank's area when there is no pitch).
Size = tuple[float, float | None, float]


def _has_pitch(thread: Thread, pitch: float) -> bool:
    return abs(pitch / thread.pitch - 1) <= _ROUNDING


def _size_of(thread: Thread, pitch: float | None, audit: Audit) -> Size:
    diameter = thread.diameter
    if pitch is None:
        if thread.bare and thread.series != "coarse":
            message = f"This size needs its pitch. Write {listing(thread.of_its_size)}"
            raise invalid("thread", "unknown_thread", f"{message}, or give pitch.")
    elif not thread.bare:
        audit.refuse_if(_has_pitch(thread, pitch) == 0, _OTHER_PITCH, pitch, thread.pitch)
    else:
        core = screw.minor_diameter(diameter, pitch)
        audit.refuse_if(core <= 0, _PITCH_TOO_COARSE, pitch, diameter)
        listed = sum(_has_pitch(each, pitch) for each in thread.of_its_size)
        audit.warn_if(listed == 0, _SPECIAL_PITCH, pitch)
        area = screw.unified_stress_area if thread.unified else screw.metric_stress_area
        return diameter, pitch, area(diameter, pitch)
    return diameter, thread.pitch, thread.stress_area


def _designation(thread: Thread, pitch: float) -> Any:
    """The listed thread that a bare size and a pitch make, or else the size."""
    names = [thread.size, *(each.designation for each in thread.of_its_size)]
    index = sum(n * _has_pitch(each, pitch) for n, each in enumerate(thread.of_its_size, 1))
    return names[index] if isinstance(index, int) else np.array(names)[index]


def size(given: DriveInput, audit: Audit) -> Size:
    if given.thread:
        return _size_of(given.thread, given.pitch, audit)
    audit.assumptions.append(_THREAD_FORM)
    diameter, pitch = given.screw_diameter, given.pitch
    assert diameter is not None
    if pitch is None:
        return diameter, None, screw.circle_area(diameter)
    audit.refuse_if(screw.minor_diameter(diameter, pitch) <= 0, _PITCH_TOO_COARSE, pitch, diameter)
    return diameter, pitch, screw.metric_stress_area(diameter, pitch)


def tension(given: DriveInput, size: Size, nut_factor: float, audit: Audit) -> float:
    diameter, pitch, _ = size
    torque, prevailing = given.torque, given.prevailing_torque
    audit.refuse_if(prevailing >= torque * (1 - 1e-12), _NO_TORQUE_LEFT, prevailing, torque)
    if (worn := given.minimum_prevailing_torque) is not None:
        audit.refuse_if(worn > prevailing * (1 + 1e-12), _LEAST_ABOVE_GREATEST, worn, prevailing)
    elif "prevailing_torque" in given.stated:
        audit.assumptions.append(_NO_WEAR)
        audit.warn_if(prevailing > _NOTABLE_SHARE * torque, _MAY_WEAR, prevailing, torque)
    if pitch is not None:
        least = screw.pitch_arm(pitch) / diameter
        audit.refuse_if(nut_factor < least, _BETTER_THAN_FRICTIONLESS, nut_factor, least)
    return screw.axial_force(torque - prevailing, nut_factor, diameter)


def band(given: DriveInput) -> tuple[float, float]:
    """The least and the greatest clamping force, over the nominal one."""
    lost, least_lost = given.prevailing_torque, given.minimum_prevailing_torque
    return torque_band(given, given.torque, lost, least_lost)


def default_bearing_diameter(diameter: float, audit: Audit) -> float:
    audit.assumptions.append(_DEFAULT_BEARING)
    return BEARING_RATIO * diameter


def add_thread_details(
    result: DriveResult,
    given: DriveInput,
    size: Size,
    bearing_diameter: float,
    thread_friction: float | None,
    audit: Audit,
) -> None:
    """Fills in all that needs a pitch."""
    diameter, pitch, area = size
    assert pitch is not None
    if result.friction_diameter is None:
        result.friction_diameter = bearing_diameter
    if thread_friction is None:
        audit.assumptions.append(_FRICTION_FROM_NUT_FACTOR)
        thread_friction = screw.equivalent_friction(
            diameter, pitch, result.friction_diameter, result.nut_factor
        )
    if given.thread is None:
        audit.assumptions.append(_METRIC_AREA)
    elif given.thread.bare and given.pitch is not None:
        result.thread = _designation(given.thread, pitch)
    result.pitch, result.stress_area = pitch, area
    result.pitch_diameter = screw.pitch_diameter(diameter, pitch)
    result.stress_diameter = screw.stress_diameter(diameter, pitch)
    result.bearing_diameter, result.thread_friction = bearing_diameter, thread_friction
