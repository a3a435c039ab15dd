"""The input and the result."""

from collections.abc import Iterator
from typing import Annotated

from msgspec import Struct

from clampforce.catalog.choice import names
from clampforce.declare.fields import Field
from clampforce.declare.presence import Given, Input, exactly_one, needs
from clampforce.errors import FieldError
from clampforce.models.parts.common import USUAL_FORCE, step
from clampforce.units.kinds import (
    AREA,
    CONDUCTANCE,
    CONDUCTIVITY,
    FORCE,
    LENGTH,
    POWER,
    PRESSURE,
    RATIO,
    TEMPERATURE_RISE,
    THERMAL_RESISTANCE,
)


class RatedJointInput(Input):
    """A datasheet's thermal resistance, and the force at which it holds."""

    resistance: Annotated[
        float,
        Field(
            "Rated resistance of one joint.",
            THERMAL_RESISTANCE,
            symbol="R_rated",
            typical=("0.005 K/W", "10 K/W"),
        ),
    ]
    force: Annotated[
        float, Field("Clamping force of that rating.", FORCE, symbol="F_rated", typical=USUAL_FORCE)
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
        ),
    ]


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
        float,
        Field("Clamped area of the joint.", AREA, symbol="A", typical=("20 mm^2", "20000 mm^2")),
    ]
    maximum_temperature_rise: Annotated[
        float | None,
        Field(
            "The most that the joint may add, to check it.",
            TEMPERATURE_RISE,
            symbol="ΔT_lim",
            typical=("0.1 K", "60 K"),
            since=(1, 1),
        ),
    ]
    rated: Annotated[RatedJointInput | None, Field("Scale a datasheet rating. Or give surfaces.")]
    surfaces: Annotated[
        SurfacesInput | None, Field("Estimate a best case from the surfaces.", advanced=True)
    ]

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        return exactly_one(given, "rated", "surfaces")


class ThermalResult(Struct, kw_only=True, gc=False):
    """The joint's resistance and temperature rise."""

    temperature_rise: Annotated[
        float, Field("Temperature difference across the joint.", TEMPERATURE_RISE, symbol="ΔT")
    ]
    resistance: Annotated[
        float, Field("Thermal resistance of the joint.", THERMAL_RESISTANCE, symbol="R")
    ]
    contact_pressure: Annotated[float, Field("Mean pressure on the joint.", PRESSURE, symbol="p")]
    method: Annotated[str, Field("`rated` or `surfaces`.")]
    worst_case_temperature_rise: Annotated[
        float | None,
        Field(
            "Given a limit: the rise at the worst case's force.", TEMPERATURE_RISE, symbol="ΔT_w"
        ),
    ] = None
    relative_pressure: Annotated[float | None, step(RATIO, "p_rel")] = None
    joint_roughness: Annotated[float | None, step(LENGTH, "σ")] = None
    asperity_slope: Annotated[float | None, step(RATIO, "m_a")] = None
    joint_conductivity: Annotated[float | None, step(CONDUCTIVITY, "k_s")] = None
    contact_conductance: Annotated[float | None, step(CONDUCTANCE, "h_c")] = None
    gap_conductance: Annotated[float | None, step(CONDUCTANCE, "h_g")] = None
    coating_resistance: Annotated[float | None, step(THERMAL_RESISTANCE, "R_coat")] = None
