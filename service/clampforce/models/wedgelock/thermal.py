"""A wedgelock's `thermal` group: how much warmer the card's edge is than the cold wall.

The resistance is a datasheet's rating, scaled to the clamping force, or a best case from the two
surfaces by the Cooper-Mikic-Yovanovich correlations.
"""

from collections.abc import Iterator
from typing import Annotated, Protocol

from msgspec import Struct

from clampforce import limits
from clampforce.core.audit import Assumption, Audit
from clampforce.core.checks import Check, failure, left_out, marginality
from clampforce.core.fields import Field
from clampforce.core.inputs import Given, Input, exactly_one, needs
from clampforce.core.model import Equation, RemedyRule
from clampforce.core.rules import Rule
from clampforce.errors import FieldError, invalid
from clampforce.mechanics import thermal
from clampforce.mechanics.elementwise import maximum, minimum, share
from clampforce.models.common import USUAL_FORCE, intermediate
from clampforce.parsing.choice import names
from clampforce.units.kinds import (
    AREA,
    CONDUCTANCE,
    CONDUCTIVITY,
    FORCE,
    LENGTH,
    POWER,
    PRESSURE,
    RATIO,
    TEMPERATURE,
    TEMPERATURE_RISE,
    THERMAL_RESISTANCE,
)

# --- Inputs ---

_USUAL_TEMPERATURE = ("-65 degC", "150 degC")


class RatedJointInput(Input):
    """A datasheet's thermal resistance, and the force at which it holds."""

    resistance: Annotated[
        float,
        Field(
            "Rated resistance of one joint.",
            THERMAL_RESISTANCE,
            symbol="R_rated",
            typical=("0.005 K/W", "10 K/W"),
            label="Rated resistance",
        ),
    ]
    force: Annotated[
        float,
        Field(
            "Clamping force of that rating.",
            FORCE,
            symbol="F_rated",
            typical=USUAL_FORCE,
            label="Force of the rating",
        ),
    ]
    fixed_resistance: Annotated[
        float,
        Field(
            "The part of the rating that force does not change, such as conduction through metal "
            "and coating. It has no default, since zero flatters any force above the rated one.",
            THERMAL_RESISTANCE,
            symbol="R_fixed",
            at_least=0,
        ),
    ]


class SurfaceInput(Input):
    """One of the two faces of the joint."""

    rms_roughness: Annotated[
        float,
        Field(
            "RMS roughness (Rq).",
            LENGTH,
            symbol="σ",
            label="RMS roughness",
            typical=("0.1 um", "12 um"),
        ),
    ]
    conductivity: Annotated[
        float,
        Field(
            "Conductivity of the metal.",
            CONDUCTIVITY,
            symbol="k",
            typical=("5 W/(m*K)", "500 W/(m*K)"),
        ),
    ]
    microhardness: Annotated[
        float,
        Field("Microhardness of the face.", PRESSURE, symbol="H", typical=("100 MPa", "15 GPa")),
    ]
    coating_thickness: Annotated[
        float | None,
        Field(
            "Thickness of an anodized or plated layer.",
            LENGTH,
            symbol="c",
            at_least=0,
            typical=("0.1 um", "500 um"),
            advanced=True,
        ),
    ]
    coating_conductivity: Annotated[
        float | None,
        Field(
            "Conductivity of that layer.",
            CONDUCTIVITY,
            symbol="λ",
            typical=("0.1 W/(m*K)", "500 W/(m*K)"),
            advanced=True,
        ),
    ]
    slope: Annotated[
        float | None,
        Field(
            "Mean absolute slope of the face's peaks. Estimated from the roughness if left out.",
            symbol="m",
            at_most=2,
            typical=(0.01, 0.4),
            is_tangent=True,
            advanced=True,
            since=(1, 2),
        ),
    ]

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        yield from needs(given, "coating_thickness", "coating_conductivity")
        yield from needs(given, "coating_conductivity", "coating_thickness")


class SurfacesInput(Input):
    """The two faces of the joint, for a best-case estimate."""

    frame: Annotated[SurfaceInput, Field("The module's heat frame.", symbol="1")]
    wall: Annotated[SurfaceInput, Field("The chassis cold wall.", symbol="2")]
    gap: Annotated[
        str,
        Field(
            "What fills the gaps between the faces.",
            lookup=names("Gap", "air", "vacuum"),
            default="air",
            reason="Air at ground level, which conducts better than it does at altitude.",
            unless=("gas_pressure",),
        ),
    ]
    gas_pressure: Annotated[
        float | None,
        Field(
            "Absolute pressure of that air, for altitude. That of sea level if left out.",
            PRESSURE,
            symbol="p_g",
            typical=("0.1 kPa", "120 kPa"),
            advanced=True,
            since=(1, 2),
        ),
    ]

    def complete(self, audit: Audit) -> None:  # noqa: ARG002
        """A gas pressure means air. Raises if the gap is a vacuum."""
        if self.gas_pressure is not None and self.gap == "vacuum":
            message = "A vacuum has no gas. Leave out gas_pressure or gap."
            raise invalid("thermal.surfaces.gas_pressure", "conflicting_fields", message)
        self.gap = self.gap or "air"


class ThermalInput(Input):
    """The heat through one joint, and either its datasheet rating or its surfaces."""

    heat_per_lock: Annotated[
        float,
        Field(
            "Heat through this one joint.",
            POWER,
            symbol="q",
            at_least=0,
            typical=("0.1 W", "1 kW"),
            hints="heat, heat load, power, dissipation, power dissipation",
        ),
    ]
    contact_area: Annotated[
        float | None,
        Field(
            "Clamped area of the joint. A rating does not need it.",
            AREA,
            symbol="A",
            typical=("20 mm^2", "20000 mm^2"),
        ),
    ]
    maximum_temperature_rise: Annotated[
        float | None,
        Field(
            "The most that the joint may add. A card edge's limit is maximum_edge_temperature.",
            TEMPERATURE_RISE,
            symbol="ΔT_lim",
            typical=("0.1 K", "60 K"),
            since=(1, 1),
        ),
    ]
    rated: Annotated[
        RatedJointInput | None,
        Field("Scale a datasheet rating. Or give surfaces.", label="Thermal rating"),
    ]
    surfaces: Annotated[
        SurfacesInput | None, Field("Estimate a best case from the surfaces.", advanced=True)
    ]
    wall_temperature: Annotated[
        float | None,
        Field(
            "Temperature of the cold wall at this joint, at its hottest.",
            TEMPERATURE,
            symbol="T_wall",
            typical=_USUAL_TEMPERATURE,
            example="70 degC",
            since=(1, 3),
            aliases="cold wall temperature, rail temperature",
        ),
    ]
    maximum_edge_temperature: Annotated[
        float | None,
        Field(
            "The card-edge temperature that the module is rated for, to check it.",
            TEMPERATURE,
            symbol="T_e,lim",
            typical=_USUAL_TEMPERATURE,
            example="85 degC",
            since=(1, 3),
            aliases="maximum card edge temperature, card edge limit",
        ),
    ]

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        yield from needs(given, "surfaces", "contact_area")
        yield from needs(given, "maximum_edge_temperature", "wall_temperature")
        yield from exactly_one(given, "rated", "surfaces")


# --- Results ---


class ThermalResult(Struct, kw_only=True, gc=False):
    """The joint's resistance and temperature rise."""

    temperature_rise: Annotated[
        float, Field("Temperature difference across the joint.", TEMPERATURE_RISE, symbol="ΔT")
    ]
    resistance: Annotated[
        float, Field("Thermal resistance of the joint.", THERMAL_RESISTANCE, symbol="R")
    ]
    contact_pressure: Annotated[
        float | None,
        Field("Mean pressure on the joint. Left out without a contact_area.", PRESSURE, symbol="p"),
    ]
    method: Annotated[str, Field("`rated` or `surfaces`.")]
    worst_case_temperature_rise: Annotated[
        float | None,
        Field(
            "Given a limit or a wall temperature: the rise at the worst case's force.",
            TEMPERATURE_RISE,
            symbol="ΔT_w",
        ),
    ] = None
    edge_temperature: Annotated[
        float | None,
        Field("The wall's temperature plus the rise.", TEMPERATURE, symbol="T_e", since=(1, 3)),
    ] = None
    worst_case_edge_temperature: Annotated[
        float | None,
        Field("The same at the worst case's force.", TEMPERATURE, symbol="T_e,w", since=(1, 3)),
    ] = None
    credited_force: Annotated[float | None, intermediate(FORCE, "F_cr")] = None
    relative_pressure: Annotated[float | None, intermediate(RATIO, "p_rel")] = None
    joint_roughness: Annotated[float | None, intermediate(LENGTH, "σ")] = None
    frame_slope: Annotated[float | None, intermediate(RATIO, "m_f")] = None
    wall_slope: Annotated[float | None, intermediate(RATIO, "m_w")] = None
    asperity_slope: Annotated[float | None, intermediate(RATIO, "m_a")] = None
    joint_conductivity: Annotated[float | None, intermediate(CONDUCTIVITY, "k_s")] = None
    contact_conductance: Annotated[float | None, intermediate(CONDUCTANCE, "h_c")] = None
    gap_conductance: Annotated[float | None, intermediate(CONDUCTANCE, "h_g")] = None
    coating_resistance: Annotated[float | None, intermediate(THERMAL_RESISTANCE, "R_coat")] = None


# --- Rules and checks ---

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
_WITH_ESTIMATED_SLOPE = Rule(
    "thermal.surfaces",
    "best_case_thermal",
    f"{_BEST_CASE.template} A face's slope was estimated from its roughness, which on laboratory "
    "discs gave only 0.37 to 0.62 of the measured resistance. Give each face's slope.",
)
_OUTSIDE_CORRELATION = Rule(
    "thermal.surfaces",
    "outside_correlation_range",
    "Pressure over hardness is {0}, outside the correlation's range of {1} to {2}. Treat the "
    "resistance as an extrapolation.",
)


_LIKE_A_TEMPERATURE = Rule(
    "thermal.maximum_temperature_rise",
    "rise_or_temperature",
    "This lets the joint alone add {0:temperature_rise}. If it is the card edge's temperature, "
    "give it as maximum_edge_temperature, with wall_temperature.",
)
# In kelvin. It is this project's judgement of more than any joint is allowed.
_GENEROUS_RISE = 30.0
_NO_CREDIT = Assumption(
    "thermal.rated.force",
    "the most that counts",
    "The datasheet's resistance holds at the lock's rating, so more force earns no credit.",
)

_STAYS_COOL = Check(
    "temperature_rise",
    "thermal.maximum_temperature_rise",
    "Temperature rise over its limit.",
    "u_ΔT",
    failure(
        "thermal.maximum_temperature_rise",
        "The joint rises by {2:temperature_rise}, above the limit of {4:temperature_rise}. Pass "
        "less heat through this joint, or use a lock of lower resistance.",
    ),
    marginality(
        "thermal.maximum_temperature_rise",
        "The nominal rise of {2:temperature_rise} will do, but the worst case of "
        "{3:temperature_rise} is above the limit of {4:temperature_rise}. That rests on the least "
        "force, {5:force}, in place of {6:force}: measure the lock, or pass less heat.",
    ),
    rests_on=("least force",),
    symptom="The joint adds too much temperature",
)
_EDGE_STAYS_COOL = Check(
    "edge_temperature",
    "thermal.maximum_edge_temperature",
    "Temperature rise over the rise that the wall's temperature leaves room for.",
    "u_Te",
    failure(
        "thermal.maximum_edge_temperature",
        "The card's edge reaches {2:temperature}, above the limit of {4:temperature}. Cool the "
        "wall, pass less heat through this joint, or use a lock of lower resistance.",
    ),
    marginality(
        "thermal.maximum_edge_temperature",
        "The nominal edge of {2:temperature} will do, but the worst case of {3:temperature} is "
        "above the limit of {4:temperature}. That rests on the least force, {5:force}, in place of "
        "{6:force}: measure the lock, cool the wall, or pass less heat.",
    ),
    rests_on=("least force",),
    symptom="The card edge runs too hot",
)
THERMAL_REMEDIES = (
    RemedyRule("thermal.heat_per_lock", "Pass only {} through this joint.", down_to="0.1 W"),
)
THERMAL_CHECKS = _STAYS_COOL, _EDGE_STAYS_COOL
_CANNOT_PASS = left_out(
    "thermal.surfaces",
    "An estimate from the surfaces is a best case: it can show that the joint is too hot, but not "
    "that it is cool enough. Give thermal.rated, from a datasheet or a measurement.",
)


# --- Evaluation ---


def _softer_hardness(surfaces: SurfacesInput) -> float:
    return minimum(surfaces.frame.microhardness, surfaces.wall.microhardness)


def _apply_rules(given: ThermalInput, clamping_force: float, audit: Audit) -> None:
    if (rated := given.rated) is not None:
        fixed, stretch = rated.fixed_resistance, clamping_force / rated.force
        audit.error_if(fixed > rated.resistance, _FIXED_EXCEEDS_RATED, fixed, rated.resistance)
        audit.warn_if((stretch > 4) | (stretch < 1 / 4), _FAR_FROM_RATING, stretch)
    if (limit := given.maximum_temperature_rise) is not None:
        audit.warn_if(limit > _GENEROUS_RISE, _LIKE_A_TEMPERATURE, limit)
    if (surfaces := given.surfaces) is not None:
        assert given.contact_area is not None
        pressure, hardness = clamping_force / given.contact_area, _softer_hardness(surfaces)
        audit.error_if(pressure >= hardness, _CRUSHED, pressure, hardness)
        relative, (low, high) = pressure / hardness, thermal.RELATIVE_PRESSURE_RANGE
        is_estimated = surfaces.frame.slope is None or surfaces.wall.slope is None
        audit.warn_if(True, _WITH_ESTIMATED_SLOPE if is_estimated else _BEST_CASE)
        is_outside = (relative < low) | (relative > high)
        audit.warn_if(is_outside, _OUTSIDE_CORRELATION, relative, low, high)


def _coating_resistance(face: SurfaceInput) -> float:
    """A coating's resistance for a unit of area, or 0 for a bare face."""
    if face.coating_thickness is None or face.coating_conductivity is None:
        return 0.0
    return face.coating_thickness / face.coating_conductivity


def _slope(face: SurfaceInput) -> float:
    return thermal.asperity_slope(face.rms_roughness) if face.slope is None else face.slope


def _result_from_surfaces(
    given: ThermalInput, surfaces: SurfacesInput, force: float
) -> ThermalResult:
    frame, wall, area = surfaces.frame, surfaces.wall, given.contact_area
    assert area is not None
    pressure = force / area
    relative = pressure / _softer_hardness(surfaces)
    roughness = thermal.root_sum_square(frame.rms_roughness, wall.rms_roughness)
    frame_slope, wall_slope = _slope(frame), _slope(wall)
    slope = thermal.root_sum_square(frame_slope, wall_slope)
    conductivity = thermal.joint_conductivity(frame.conductivity, wall.conductivity)
    contact = thermal.contact_conductance(conductivity, slope, roughness, relative)
    air = thermal.SEA_LEVEL_PRESSURE if surfaces.gas_pressure is None else surfaces.gas_pressure
    gap = thermal.air_gap_conductance(roughness, relative, air) if surfaces.gap == "air" else 0.0
    coating = _coating_resistance(frame) + _coating_resistance(wall)
    resistance = thermal.joint_resistance(contact + gap, coating, area)
    return ThermalResult(
        temperature_rise=resistance * given.heat_per_lock,
        resistance=resistance,
        contact_pressure=pressure,
        method="surfaces",
        relative_pressure=relative,
        joint_roughness=roughness,
        frame_slope=frame_slope,
        wall_slope=wall_slope,
        asperity_slope=slope,
        joint_conductivity=conductivity,
        contact_conductance=contact,
        gap_conductance=gap,
        coating_resistance=coating / area,
    )


def _result_at_force(given: ThermalInput, force: float, is_lock_rated: bool) -> ThermalResult:
    if given.surfaces is not None:
        return _result_from_surfaces(given, given.surfaces, force)
    rated, area = given.rated, given.contact_area
    assert rated is not None
    credited = minimum(force, rated.force) if is_lock_rated else force
    fixed = rated.fixed_resistance
    resistance = thermal.rated_resistance(credited, rated.force, rated.resistance, fixed)
    return ThermalResult(
        temperature_rise=resistance * given.heat_per_lock,
        resistance=resistance,
        contact_pressure=None if area is None else force / area,
        method="rated",
        credited_force=credited if is_lock_rated else None,
    )


def evaluate_thermal(
    given: ThermalInput, force: float, least: float, audit: Audit, *, is_lock_rated: bool
) -> ThermalResult:
    """Find the temperature rise, and check any limit also at the `least` force.

    If the lock has a maker's rating, force beyond that of the thermal rating earns no credit.
    """
    _apply_rules(given, force, audit)
    if is_lock_rated and given.rated is not None:
        audit.assumptions.append(_NO_CREDIT)
    result = _result_at_force(given, force, is_lock_rated)
    rise_limit, wall = given.maximum_temperature_rise, given.wall_temperature
    if rise_limit is None and wall is None:
        return result
    loosest = _result_at_force(given, maximum(least, limits.SMALLEST), is_lock_rated)
    rise, worst, made = result.temperature_rise, loosest.temperature_rise, []
    result.worst_case_temperature_rise = worst
    if rise_limit is not None:
        figures = rise, worst, rise_limit, least, force
        audit.check(_STAYS_COOL, rise / rise_limit, worst / rise_limit, *figures)
        made.append(_STAYS_COOL)
    if wall is not None:
        result.edge_temperature, result.worst_case_edge_temperature = wall + rise, wall + worst
        if (limit := given.maximum_edge_temperature) is not None:
            used = share(rise, limit - wall), share(worst, limit - wall)
            audit.check(_EDGE_STAYS_COOL, *used, wall + rise, wall + worst, limit, least, force)
            made.append(_EDGE_STAYS_COOL)
    audit.leave_unchecked(given.surfaces is not None, _CANNOT_PASS, *made)
    return result


# --- Printed equations ---


class _HasThermal(Protocol):
    thermal: ThermalInput


def _is_in_air(given: _HasThermal) -> bool:
    surfaces = given.thermal.surfaces
    return surfaces is not None and surfaces.gap == "air"


def _estimated_slope(name: str) -> Equation:
    return Equation(
        f"thermal.{name}_slope",
        f"0.125 * (thermal.surfaces.{name}.rms_roughness / length('1 um'))**0.402",
        lambda given: getattr(given.thermal.surfaces, name).slope is None,
        "estimated",
    )


_AIR_GAP = (
    "thermal_conductivity('0.026 W/(m*K)') / (1.53 * thermal.joint_roughness"
    " * thermal.relative_pressure**-0.097 + length('0.373 um'){})"
)
_FRAME, _WALL = "thermal.surfaces.frame", "thermal.surfaces.wall"
_FRAME_COAT = f"{_FRAME}.coating_thickness / {_FRAME}.coating_conductivity"
_WALL_COAT = f"{_WALL}.coating_thickness / {_WALL}.coating_conductivity"

_SCALED_RATING = (
    "thermal.rated.fixed_resistance + (thermal.rated.resistance - thermal.rated.fixed_resistance)"
    " * (thermal.rated.force / {})**0.95"
)
_RISE_ALLOWED = "(thermal.maximum_edge_temperature - thermal.wall_temperature)"

_RESISTANCE_AT_CREDITED_FORCE, RESISTANCE_AT_WHOLE_FORCE = (
    Equation("thermal.resistance", _SCALED_RATING.format(force), note="from a rating")
    for force in ("thermal.credited_force", "clamping_force")
)

THERMAL_EQUATIONS = (
    Equation("thermal.contact_pressure", "clamping_force / thermal.contact_area"),
    Equation("thermal.credited_force", "min(clamping_force, thermal.rated.force)"),
    _RESISTANCE_AT_CREDITED_FORCE,
    RESISTANCE_AT_WHOLE_FORCE,
    Equation(
        "thermal.relative_pressure",
        f"thermal.contact_pressure / min({_FRAME}.microhardness, {_WALL}.microhardness)",
    ),
    Equation(
        "thermal.joint_roughness", f"sqrt({_FRAME}.rms_roughness**2 + {_WALL}.rms_roughness**2)"
    ),
    _estimated_slope("frame"),
    _estimated_slope("wall"),
    Equation("thermal.asperity_slope", "sqrt(thermal.frame_slope**2 + thermal.wall_slope**2)"),
    Equation(
        "thermal.joint_conductivity",
        f"2 * {_FRAME}.conductivity * {_WALL}.conductivity"
        f" / ({_FRAME}.conductivity + {_WALL}.conductivity)",
    ),
    Equation(
        "thermal.contact_conductance",
        "1.25 * thermal.joint_conductivity * (thermal.asperity_slope / thermal.joint_roughness)"
        " * thermal.relative_pressure**0.95",
    ),
    Equation(
        "thermal.gap_conductance",
        _AIR_GAP.format(" * pressure('101325 Pa') / thermal.surfaces.gas_pressure"),
        note="at altitude",
    ),
    Equation("thermal.gap_conductance", _AIR_GAP.format(""), _is_in_air, "in air"),
    Equation(
        "thermal.coating_resistance",
        f"({_FRAME_COAT} + {_WALL_COAT}) / thermal.contact_area",
        note="both faces coated",
    ),
    Equation(
        "thermal.coating_resistance", f"({_FRAME_COAT}) / thermal.contact_area", note="frame coated"
    ),
    Equation(
        "thermal.coating_resistance", f"({_WALL_COAT}) / thermal.contact_area", note="wall coated"
    ),
    Equation(
        "thermal.resistance",
        "1 / ((thermal.contact_conductance + thermal.gap_conductance) * thermal.contact_area)"
        " + thermal.coating_resistance",
        note="from surfaces",
    ),
    Equation("thermal.temperature_rise", "thermal.resistance * thermal.heat_per_lock"),
    Equation(
        "checks.temperature_rise.utilization",
        "thermal.temperature_rise / thermal.maximum_temperature_rise",
    ),
    Equation(
        "checks.temperature_rise.worst_case_utilization",
        "thermal.worst_case_temperature_rise / thermal.maximum_temperature_rise",
    ),
    Equation("thermal.edge_temperature", "thermal.wall_temperature + thermal.temperature_rise"),
    Equation("checks.edge_temperature.utilization", f"thermal.temperature_rise / {_RISE_ALLOWED}"),
    Equation(
        "checks.edge_temperature.worst_case_utilization",
        f"thermal.worst_case_temperature_rise / {_RISE_ALLOWED}",
    ),
)
