"""The step from input to result, and its rules."""

from clampforce import limits
from clampforce.declare.audit import Audit, QuietAudit
from clampforce.declare.checks import Check, failure, left_out, marginality
from clampforce.declare.rules import Rule
from clampforce.mechanics import thermal
from clampforce.mechanics.elementwise import maximum, minimum
from clampforce.models.wedgelock.thermal.fields import (
    SurfaceInput,
    SurfacesInput,
    ThermalInput,
    ThermalResult,
)

_FIXED_EXCEEDS_RATED = Rule(
    "thermal.rated.fixed_resistance",
    "fixed_exceeds_rated",
    "The fixed part, {0:thermal_resistance}, cannot exceed the whole rating of "
    "{1:thermal_resistance}. Lower it.",
)
_FAR_FROM_RATING = Rule(
    "thermal.rated.force",
    "far_from_rating",
    "The clamping force is {0} times the rated force, so the rating is stretched a long way. "
    "Check the rated force's unit, or find a rating nearer to this force.",
)
_CRUSHED = Rule(
    "thermal.contact_area",
    "surface_crushed",
    "The contact pressure of {0:pressure} reaches the softer face's hardness of {1:pressure}. "
    "Check the area, the microhardness and their units.",
)
_BEST_CASE = Rule(
    "thermal.surfaces",
    "best_case_thermal",
    "This is a best case: it assumes flat faces and even pressure. Real joints can be ten times "
    "worse. Use a datasheet rating or a measurement for sign-off.",
)
_OUTSIDE_CORRELATION = Rule(
    "thermal.surfaces",
    "outside_correlation_range",
    "Pressure over hardness is {0}, outside the correlation's range of {1} to {2}. Treat the "
    "resistance as an extrapolation.",
)


TEMPERATURE_RISE = Check(
    "temperature_rise",
    "thermal.maximum_temperature_rise",
    "Temperature rise over its limit.",
    "u_ΔT",
    failure(
        "thermal.maximum_temperature_rise",
        "The joint rises by {2:temperature_rise}, above the limit of {4:temperature_rise}. Raise "
        "the torque, or pass less heat through this joint.",
    ),
    marginality(
        "thermal.maximum_temperature_rise",
        "The nominal rise of {2:temperature_rise} will do, but the worst case of "
        "{3:temperature_rise} is above the limit of {4:temperature_rise}. Raise the torque, or "
        "narrow the scatter.",
    ),
    rests_on=("least force",),
)
_CANNOT_PASS = left_out(
    "thermal.surfaces",
    "An estimate from the surfaces is a best case: it can show that the joint is too hot, but not "
    "that it is cool enough. Give thermal.rated, from a datasheet or a measurement.",
)


class _Deaf(QuietAudit):
    """For the lower force of the worst case, which breaks no rule that the nominal one keeps."""

    def refuse_if(self, condition: bool, rule: Rule, *values: float) -> None:
        pass


def evaluate_thermal(
    given: ThermalInput, clamping_force: float, least: float, audit: Audit
) -> ThermalResult:
    result = _at_force(given, clamping_force, audit)
    if (limit := given.maximum_temperature_rise) is not None:
        loosest = _at_force(given, maximum(least, limits.SMALLEST), _Deaf(audit.system))
        rise, worst = result.temperature_rise, loosest.temperature_rise
        result.worst_case_temperature_rise = worst
        audit.check(TEMPERATURE_RISE, rise / limit, worst / limit, rise, worst, limit)
        audit.leave_unchecked(given.surfaces is not None, _CANNOT_PASS, TEMPERATURE_RISE)
    return result


def _at_force(given: ThermalInput, clamping_force: float, audit: Audit) -> ThermalResult:
    if given.surfaces is not None:
        return _from_surfaces(given, given.surfaces, clamping_force, audit)
    rated = given.rated
    assert rated is not None
    fixed = rated.fixed_resistance
    audit.refuse_if(fixed > rated.resistance, _FIXED_EXCEEDS_RATED, fixed, rated.resistance)
    stretch = clamping_force / rated.force
    audit.warn_if((stretch > 4) | (stretch < 1 / 4), _FAR_FROM_RATING, stretch)
    resistance = thermal.rated_resistance(clamping_force, rated.force, rated.resistance, fixed)
    return ThermalResult(
        temperature_rise=resistance * given.heat_per_lock,
        resistance=resistance,
        contact_pressure=clamping_force / given.contact_area,
        method="rated",
    )


def _coating(face: SurfaceInput) -> float:
    if face.coating_thickness is None or face.coating_conductivity is None:
        return 0.0
    return face.coating_thickness / face.coating_conductivity


def _from_surfaces(
    given: ThermalInput, surfaces: SurfacesInput, clamping_force: float, audit: Audit
) -> ThermalResult:
    frame, wall, area = surfaces.frame, surfaces.wall, given.contact_area
    pressure, hardness = clamping_force / area, minimum(frame.microhardness, wall.microhardness)
    audit.refuse_if(pressure >= hardness, _CRUSHED, pressure, hardness)
    relative = pressure / hardness
    low, high = thermal.RELATIVE_PRESSURE_RANGE
    audit.warn_if(True, _BEST_CASE)
    audit.warn_if((relative < low) | (relative > high), _OUTSIDE_CORRELATION, relative, low, high)
    roughness = thermal.root_sum_square(frame.rms_roughness, wall.rms_roughness)
    slope = thermal.root_sum_square(
        thermal.asperity_slope(frame.rms_roughness), thermal.asperity_slope(wall.rms_roughness)
    )
    conductivity = thermal.joint_conductivity(frame.conductivity, wall.conductivity)
    contact = thermal.contact_conductance(conductivity, slope, roughness, relative)
    gap = thermal.air_gap_conductance(roughness, relative) if surfaces.gap == "air" else 0.0
    coating = _coating(frame) + _coating(wall)
    resistance = thermal.joint_resistance(contact + gap, coating, area)
    return ThermalResult(
        temperature_rise=resistance * given.heat_per_lock,
        resistance=resistance,
        contact_pressure=pressure,
        method="surfaces",
        relative_pressure=relative,
        joint_roughness=roughness,
        asperity_slope=slope,
        joint_conductivity=conductivity,
        contact_conductance=contact,
        gap_conductance=gap,
        coating_resistance=coating / area,
    )
