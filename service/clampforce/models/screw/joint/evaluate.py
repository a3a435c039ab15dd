"""The step from input to result, and its rules."""

from clampforce.catalog.thread_limits import is_beyond_standard, limit_sizes
from clampforce.declare.audit import Assumption, Audit
from clampforce.declare.checks import left_out
from clampforce.declare.rules import Rule
from clampforce.mechanics import joint
from clampforce.mechanics.elementwise import maximum, minimum, share, where
from clampforce.mechanics.screw import circle_area
from clampforce.models.parts.drive.evaluate import Size
from clampforce.models.parts.seated.evaluate import Preload
from clampforce.models.screw.fields import ScrewInput
from clampforce.models.screw.joint import checks, losses, springs, unmade
from clampforce.models.screw.joint.bearing import check_bearing
from clampforce.models.screw.joint.fields import JointInput, TappedInput
from clampforce.models.screw.joint.result import JointGeometry, JointResult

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
    for path, part in (springs.layers(given) | {"joint.tapped": given.tapped}).items():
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
    audit.check(checks.SEPARATION, share(needed, left[0]), share(needed, left[1]), *left, needed)
    needed = factor * given.shear_load
    holds = [given.slip_friction * maximum(preload - relief, 0.0) for preload in left]
    nominal, worst = (where(needed > 0, share(needed, each), 0.0) for each in holds)
    audit.check(checks.SLIP, nominal, worst, *holds, needed)


def _tensile_strength(screw: ScrewInput, diameter: float, audit: Audit) -> float:
    if screw.grade:
        return screw.grade.at(diameter).tensile
    tensile, yields = screw.screw_tensile_strength, screw.screw_yield_strength
    assert yields is not None
    if tensile is None:
        audit.assumptions.append(_TENSILE_FROM_YIELD)
        return yields
    audit.refuse_if(tensile < yields * (1 - 1e-12), _YIELD_ABOVE_TENSILE, tensile, yields)
    return tensile


def _engaged_length(screw: ScrewInput, tapped: TappedInput, grip: float, audit: Audit) -> float:
    """The engagement, unless the screw's description says that it does not reach so far."""
    if screw.description is None or (length := screw.description.length) is None:
        return tapped.engagement
    reach = maximum(length - grip, _LEAST_REACH)
    audit.warn_if(reach < tapped.engagement * (1 - 1e-9), _SHORT_SCREW, length, grip)
    return minimum(tapped.engagement, reach)


def _check_stripping(
    given: ScrewInput,
    tapped: TappedInput,
    factor: float,
    size: Size,
    result: JointResult,
    audit: Audit,
) -> None:
    diameter, pitch, stress_area = size
    assert pitch is not None
    if given.thread is None:
        audit.assumptions.append(_METRIC_FIT)
    sizes = limit_sizes(diameter, pitch, unified=given.is_unified)
    used = result.used
    used.engagement = length = _engaged_length(given, tapped, used.grip, audit)
    hole, screw = (
        springs.figure(tapped, "tensile_strength"),
        _tensile_strength(given, diameter, audit),
    )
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
    audit.check(checks.THREAD_STRIPPING, nominal / holds, worst / holds, nominal, worst, holds)
    audit.warn_if(length < enough * (1 - 1e-12), _SHORT_ENGAGEMENT, enough)
    is_beyond = is_beyond_standard(diameter, pitch)
    audit.leave_unchecked(is_beyond, _NO_LIMIT_SIZES, checks.THREAD_STRIPPING)


def evaluate_joint(
    drive: ScrewInput,
    given: JointInput,
    used: JointGeometry,
    preload: Preload,
    strength: float,
    audit: Audit,
) -> JointResult:
    """`used` has the joint's sizes, and `strength` is the yield that the screw's head allows."""
    (diameter, pitch, stress_area), force, pull = preload.size, preload.force, given.axial_load
    assert pitch is not None
    _note_materials(given, audit)
    screw = springs.screw_stiffness(drive, given, used, diameter, pitch, audit)
    parts = springs.part_stiffness(given, used, audit)
    series, load_factor = 1 / (1 / screw + 1 / parts), screw / (screw + parts)

    used.embedding = settling = losses.embedding(given, audit)
    per_kelvin = series * losses.growth_per_kelvin(given, used, drive.grade, audit)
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
    audit.check(checks.SERVICE_STRENGTH, nominal / yields, top / yields, nominal, top, yields)
    check_bearing(given, result, diameter, audit, is_cone=bool(drive.head and drive.head.is_cone))
    if given.tapped is not None:
        _check_stripping(
            drive, given.tapped, given.required_safety_factor, preload.size, result, audit
        )
    unmade.withhold_passes(drive, given, used.grip, audit)
    return result
