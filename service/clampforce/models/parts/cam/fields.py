"""The input and the result."""

from collections.abc import Iterator
from typing import Annotated, Protocol

from msgspec import Struct

from clampforce.catalog.levers import LOAD_TYPES, PAIRINGS, LoadType
from clampforce.declare.fields import Field
from clampforce.declare.presence import Given, exactly_one, missing
from clampforce.errors import FieldError
from clampforce.models.parts.common import USUAL_FORCE, friction
from clampforce.units.kinds import FORCE, LENGTH

HAND_FORCE = Field(
    "Force of the hand on the lever.",
    FORCE,
    symbol="F_H",
    typical=("5 N", "600 N"),
    aliases="manual force, operating force, lever force, handle force",
)
HAND_ARM = Field(
    "From the pivot to where the hand pushes.",
    LENGTH,
    symbol="l_H",
    typical=("10 mm", "1 m"),
    aliases="lever length, handle length, lever arm",
)
REQUIRED_FORCE = Field(
    "The load to be held. Needs load_type or required_safety_factor.",
    FORCE,
    symbol="F_req",
    typical=USUAL_FORCE,
    aliases="required clamp force, required load, holding force",
    hints="load",
)

RimFriction = Annotated[
    float | None,
    friction(
        "Friction at the rim. Or give rim_pairing.",
        "μ_1",
        aliases="friction",
        chosen_by="rim_pairing",
    ),
]
AxisFriction = Annotated[
    float | None,
    friction(
        "Friction at the pivot. Or give axis_pairing.",
        "μ_2",
        aliases="friction, pivot friction, pin friction",
        chosen_by="axis_pairing",
    ),
]
RimPairing = Annotated[
    float | None, Field("Materials at the rim, for their friction.", lookup=PAIRINGS, advanced=True)
]
AxisPairing = Annotated[
    float | None,
    Field("Materials at the pivot, for their friction.", lookup=PAIRINGS, advanced=True),
]
LoadKind = Annotated[
    LoadType | None,
    Field(
        "Sets the safety factor: 1.5 static, 2.4 pulsating, 4 alternating.",
        lookup=LOAD_TYPES,
        aliases="type of loading, load case",
    ),
]
RequiredSafetyFactor = Annotated[
    float | None,
    Field(
        "The safety factor needed to pass; overrides load_type.",
        symbol="S_req",
        at_least=1,
        typical=(1, 10),
        advanced=True,
    ),
]
FrictionTolerance = Annotated[
    float | None,
    Field(
        "How much lower both frictions may be, as a fraction, for the check of self-locking.",
        symbol="t_μ",
        at_least=0,
        below=1,
        typical=(0.01, 0.75),
        default="0.25",
        reason="This service's judgement of oil, wear and polish.",
        unless=("catalog_lever",),
        advanced=True,
        since=(1, 2),
    ),
]


class LoadInput(Protocol):
    load_type: LoadType | None
    required_safety_factor: float | None


class CamInput(LoadInput, Protocol):
    rim_friction: float | None
    rim_pairing: float | None
    axis_friction: float | None
    axis_pairing: float | None
    required_force: float | None
    friction_tolerance: float | None


def check_friction_presence(given: Given) -> Iterator[FieldError]:
    yield from exactly_one(given, "rim_friction", "rim_pairing")
    yield from exactly_one(given, "axis_friction", "axis_pairing")


def check_load_presence(given: Given) -> Iterator[FieldError]:
    if "required_force" in given and given.isdisjoint(("load_type", "required_safety_factor")):
        yield missing(
            "load_type",
            'required_force needs load_type ("static", "pulsating" or "alternating") or '
            "required_safety_factor.",
        )


class CamResult(Struct, kw_only=True, gc=False):
    clamping_force: Annotated[float, Field("Force with which the cam clamps.", FORCE, symbol="F_S")]
    basis: Annotated[
        str, Field("`calculated` from geometry, or scaled from the maker's `catalog`.")
    ]
    multiplier: Annotated[float, Field("Clamping force over hand force.", symbol="M")]
    wedge_coefficient: Annotated[
        float | None, Field("Gradient of the rim: rise over run.", symbol="μ_w")
    ] = None
    efficiency: Annotated[
        float | None, Field("Frictionless closing arm over the actual one.", symbol="η")
    ] = None
    release_force: Annotated[
        float | None,
        Field("Hand force to open; negative if it opens by itself.", FORCE, symbol="F_open"),
    ] = None
    self_locking: Annotated[bool | None, Field("Whether the lever stays closed unheld.")] = None
    rim_friction: Annotated[float | None, Field("Friction at the rim.", symbol="μ_1")] = None
    axis_friction: Annotated[float | None, Field("Friction at the pivot.", symbol="μ_2")] = None
    required_safety_factor: Annotated[
        float | None, Field("The factor needed to pass.", symbol="S_req")
    ] = None
    allowable_load: Annotated[
        float | None, Field("Greatest load held with that factor.", FORCE, symbol="F_allow")
    ] = None
    safety_factor: Annotated[
        float | None, Field("Dependable force over the required force.", symbol="S")
    ] = None
    passes: Annotated[
        bool | None, Field("Whether the factor suffices and the lever stays closed.")
    ] = None
