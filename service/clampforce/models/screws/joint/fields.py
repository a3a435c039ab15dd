"""The inputs and results of a screw's `joint` group, which `evaluate` and `checks` share."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

from msgspec import Struct

from clampforce.catalog.materials import Material
from clampforce.core.fields import Field
from clampforce.core.inputs import Given, Input, at_most_one, missing
from clampforce.errors import FieldError
from clampforce.models.common import intermediate
from clampforce.models.tightening.head import SeatedInput
from clampforce.models.tightening.tension import Size
from clampforce.parsing.choice import names
from clampforce.parsing.names import MATERIALS
from clampforce.units.kinds import (
    AREA,
    EXPANSION,
    FORCE,
    LENGTH,
    PRESSURE,
    RATIO,
    STIFFNESS,
    TEMPERATURE,
)

# --- Inputs ---

_INDOORS = "Room temperature is taken to be one that the joint meets in service."

_MaterialName = Annotated[
    Material | None, Field("Material, for any figure that is not given.", lookup=MATERIALS)
]


def _modulus_field(description: str, symbol: str) -> Field:
    return Field(description, PRESSURE, symbol=symbol, typical=("1 GPa", "700 GPa"), advanced=True)


def _expansion_field(description: str, symbol: str) -> Field:
    return Field(
        description,
        EXPANSION,
        symbol=symbol,
        at_least="0 ppm/K",
        at_most="1000 ppm/K",
        typical=("0.5 ppm/K", "250 ppm/K"),
        advanced=True,
    )


def _strength_field(description: str, symbol: str) -> Field:
    return Field(description, PRESSURE, symbol=symbol, typical=("20 MPa", "3 GPa"), advanced=True)


def _diameter_field(description: str, symbol: str) -> Field:
    return Field(description, LENGTH, symbol=symbol, typical=("1 mm", "1 m"), advanced=True)


def _stiffness_field(description: str, symbol: str) -> Field:
    usual = ("1 kN/mm", "100000 kN/mm")
    return Field(description, STIFFNESS, symbol=symbol, typical=usual, advanced=True)


def _temperature_field(
    description: str,
    symbol: str,
    reason: str = _INDOORS,
    *,
    advanced: bool = False,
    aliases: str = "",
) -> Field:
    return Field(
        description,
        TEMPERATURE,
        symbol=symbol,
        at_least="0 K",
        at_most="1500 degC",
        typical=("-100 degC", "200 degC"),
        default="20 degC",
        reason=reason,
        advanced=advanced,
        aliases=aliases,
    )


def _load_field(description: str, symbol: str, reason: str, *, aliases: str) -> Field:
    return Field(
        description, FORCE, symbol=symbol, at_least=0, default="0 N", reason=reason, aliases=aliases
    )


class LayerInput(Input):
    """One clamped part: a listed material, its own figures, or a material with some overridden."""

    thickness: Annotated[
        float,
        Field(
            "Clamped thickness.",
            LENGTH,
            symbol="t",
            typical=("0.2 mm", "500 mm"),
            hints="grip, grip length, clamp length",
        ),
    ]
    material: _MaterialName
    elastic_modulus: Annotated[float | None, _modulus_field("Young's modulus.", "E")]
    thermal_expansion: Annotated[float | None, _expansion_field("Coefficient of expansion.", "α")]
    bearing_limit: Annotated[float | None, _strength_field("Greatest pressure on its faces.", "p")]


class TappedInput(Input):
    """The tapped part that takes the place of a nut."""

    engagement: Annotated[
        float,
        Field(
            "Length of full thread engaged.",
            LENGTH,
            symbol="L",
            typical=("1 mm", "150 mm"),
            aliases="engagement, thread engagement, engagement length",
        ),
    ]
    material: _MaterialName
    elastic_modulus: Annotated[float | None, _modulus_field("Young's modulus.", "E")]
    tensile_strength: Annotated[float | None, _strength_field("Minimum tensile strength.", "R")]
    bearing_limit: Annotated[
        float | None, replace(_strength_field("Greatest pressure on its face.", "p"), since=(1, 2))
    ]

    pull_out_force: Annotated[
        float | None,
        Field(
            "The maker's rating of a threaded insert of this length, in this material. It takes "
            "the place of the hole's stripping force.",
            FORCE,
            symbol="F_out",
            typical=("50 N", "1000 kN"),
            advanced=True,
            since=(1, 2),
            aliases="insert pull-out force, insert pull-out strength",
        ),
    ]

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        if given.isdisjoint(("material", "tensile_strength", "pull_out_force")):
            yield missing("material", "Give material, or elastic_modulus and tensile_strength.")


class JointInput(Input):
    """What one screw clamps, and what it meets in service. No prying, and no fatigue."""

    part: Annotated[LayerInput, Field("The part under the head.", symbol="1", label="Clamped part")]
    second_part: Annotated[
        LayerInput | None, Field("A second clamped part, below the first.", symbol="2")
    ]
    tapped: Annotated[
        TappedInput | None,
        Field("A tapped hole, in place of a nut.", symbol="n", label="Tapped part"),
    ]
    head: Annotated[
        str | None,
        Field(
            "The head's shape. head_type has more of them. A socket head if neither is given.",
            lookup=names("Head", "socket", "hex", aliases={"hexagon": "hex"}),
            advanced=True,
        ),
    ]
    head_diameter: Annotated[
        float | None,
        replace(
            _diameter_field(
                "Outer diameter of the face of a head or hard washer. The standard's if left out.",
                "D_w",
            ),
            label="Head or washer diameter",
        ),
    ]
    hole_diameter: Annotated[
        float | None, _diameter_field("Clearance hole. A medium one if left out.", "d_h")
    ]
    outer_diameter: Annotated[
        float | None,
        _diameter_field("Width of the parts round the screw. 3 heads if left out.", "D_A"),
    ]
    shank_length: Annotated[
        float,
        Field(
            "Unthreaded length within the grip.",
            LENGTH,
            symbol="l_d",
            at_least=0,
            default="0 mm",
            reason="Threaded up to the head.",
            advanced=True,
        ),
    ]
    screw_modulus: Annotated[
        float | None, _modulus_field("In place of the grade's usual one.", "E_S")
    ]
    screw_expansion: Annotated[
        float | None, _expansion_field("In place of the grade's usual one.", "α_S")
    ]
    screw_stiffness: Annotated[
        float | None, _stiffness_field("In place of the calculated one.", "k_S")
    ]
    part_stiffness: Annotated[
        float | None,
        _stiffness_field("In place of the calculated one, for any other stack.", "k_P"),
    ]
    embedding: Annotated[
        float | None,
        Field(
            "How far all the faces settle, creep included. That of smooth steel if left out.",
            LENGTH,
            symbol="f_Z",
            at_least=0,
            typical=("1 um", "100 um"),
            advanced=True,
        ),
    ]
    assembly_temperature: Annotated[
        float, _temperature_field("At tightening.", "θ_0", "Tightened indoors.", advanced=True)
    ]
    minimum_temperature: Annotated[
        float,
        _temperature_field(
            "The coldest in service.",
            "θ_min",
            aliases="cold temperature, minimum service temperature",
        ),
    ]
    maximum_temperature: Annotated[
        float,
        _temperature_field(
            "The hottest in service.",
            "θ_max",
            aliases="hot temperature, maximum service temperature",
        ),
    ]
    axial_load: Annotated[
        float,
        _load_field(
            "Working load that pulls on this screw.",
            "F_A",
            "Nothing pulls the joint.",
            aliases="external load, tensile load, working load",
        ),
    ]
    shear_load: Annotated[
        float,
        _load_field(
            "Working load across this screw.",
            "F_Q",
            "Nothing shears the joint.",
            aliases="transverse load",
        ),
    ]
    load_introduction: Annotated[
        float,
        Field(
            "Where the pull enters: 1 under the head, 0 at the faces that meet.",
            symbol="n",
            at_least=0,
            at_most=1,
            default="0.5",
            reason="Halfway through the parts.",
            advanced=True,
        ),
    ]
    slip_friction: Annotated[
        float,
        Field(
            "Friction between the parts. Without test data, NASA-STD-5020B allows 0.20 for bare, "
            "clean metal and 0.10 for coated faces.",
            symbol="μ_s",
            is_tangent=True,
            at_most=2,
            typical=(0.02, 0.6),
            default="0.1",
            reason="Coated faces, untested (NASA-STD-5020B).",
        ),
    ]
    required_safety_factor: Annotated[
        float,
        Field(
            "The safety factor against separation, slip and stripping.",
            symbol="S_req",
            at_least=1,
            typical=(1, 10),
            default="1.2",
            reason="This service's default. Use your programme's figure.",
            hints="safety factor, FoS",
        ),
    ]
    relaxation: Annotated[
        float | None,
        Field(
            "The share of the preload that is lost by settling and creep, in place of embedding. "
            "NASA-STD-5020B allows 0.05 where all the parts are metal.",
            symbol="r_Z",
            at_least=0,
            below=1,
            typical=(0.01, 0.9),
            advanced=True,
            since=(1, 2),
            aliases="preload relaxation, preload loss",
        ),
    ]

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        return at_most_one(given, "embedding", "relaxation")


# --- Results ---


class JointGeometry(Struct, kw_only=True, gc=False):
    """The sizes and properties that were used, given or assumed. Only the sheet shows them."""

    grip: Annotated[float, intermediate(LENGTH, "l")]
    face_diameter: Annotated[float, intermediate(LENGTH, "D_w")]
    hole_diameter: Annotated[float, intermediate(LENGTH, "d_h")]
    outer_diameter: Annotated[float, intermediate(LENGTH, "D_A")]
    minor_diameter: Annotated[float | None, intermediate(LENGTH, "d_3")] = None
    head_length: Annotated[float | None, intermediate(RATIO, "h")] = None
    screw_modulus: Annotated[float | None, intermediate(PRESSURE, "E_S")] = None
    nut_modulus: Annotated[float | None, intermediate(PRESSURE, "E_n")] = None
    cone_slope: Annotated[float | None, intermediate(RATIO, "tanφ")] = None
    cone_depth: Annotated[float | None, intermediate(LENGTH, "z")] = None
    cone_diameter: Annotated[float | None, intermediate(LENGTH, "D_c")] = None
    part_modulus: Annotated[float | None, intermediate(PRESSURE, "E_P")] = None
    first_modulus: Annotated[float | None, intermediate(PRESSURE, "E_1")] = None
    second_modulus: Annotated[float | None, intermediate(PRESSURE, "E_2")] = None
    first_share: Annotated[float | None, intermediate(RATIO, "w_1")] = None
    embedding: Annotated[float | None, intermediate(LENGTH, "f_Z")] = None
    first_expansion: Annotated[float | None, intermediate(EXPANSION, "α_1")] = None
    second_expansion: Annotated[float | None, intermediate(EXPANSION, "α_2")] = None
    screw_expansion: Annotated[float | None, intermediate(EXPANSION, "α_S")] = None
    bearing_limit: Annotated[float | None, intermediate(PRESSURE, "p_G")] = None
    ring_diameter: Annotated[
        float | None, intermediate(LENGTH, "D_G", "Diameter of the worst face")
    ] = None
    screw_tensile: Annotated[float | None, intermediate(PRESSURE, "R_m")] = None
    engagement: Annotated[float | None, intermediate(LENGTH, "L", "Thread engaged")] = None
    hole_tensile: Annotated[float | None, intermediate(PRESSURE, "R_n")] = None
    screw_major: Annotated[float | None, intermediate(LENGTH, "d_min")] = None
    screw_pitch: Annotated[float | None, intermediate(LENGTH, "d_2,min")] = None
    hole_minor: Annotated[float | None, intermediate(LENGTH, "D_1,max")] = None
    hole_pitch: Annotated[float | None, intermediate(LENGTH, "D_2,max")] = None
    hole_area: Annotated[float | None, intermediate(AREA, "A_n", "Shear area of the hole")] = None
    screw_area: Annotated[float | None, intermediate(AREA, "A_e", "Shear area of the screw")] = None


class JointResult(Struct, kw_only=True, gc=False):
    """The preload that is left in service. Its least and greatest values are the worst case."""

    screw_stiffness: Annotated[float, Field("Of the screw.", STIFFNESS, symbol="k_S")]
    part_stiffness: Annotated[float, Field("Of the clamped parts.", STIFFNESS, symbol="k_P")]
    load_factor: Annotated[
        float, Field("The screw's share of a pull that enters under its head.", symbol="Φ")
    ]
    embedding_loss: Annotated[
        float, Field("Nominal preload lost by settling.", FORCE, symbol="F_Z")
    ]
    cold_change: Annotated[
        float, Field("Change of preload at minimum_temperature.", FORCE, symbol="ΔF_c")
    ]
    hot_change: Annotated[
        float, Field("Change of preload at maximum_temperature.", FORCE, symbol="ΔF_h")
    ]
    minimum_service_preload: Annotated[
        float,
        Field(
            "The bottom of the band, settled, at the worst temperature.", FORCE, symbol="F_V,min"
        ),
    ]
    maximum_service_preload: Annotated[
        float, Field("The top of the band at the worst temperature.", FORCE, symbol="F_V,max")
    ]
    residual_clamping_force: Annotated[
        float, Field("The least force between the parts under load.", FORCE, symbol="F_res")
    ]
    maximum_screw_force: Annotated[
        float, Field("The greatest tension under load.", FORCE, symbol="F_top")
    ]
    bearing_pressure: Annotated[
        float, Field("Under the head at that tension.", PRESSURE, symbol="p_max")
    ]
    stripping_force: Annotated[
        float | None, Field("When tapped: the tension that strips it.", FORCE, symbol="F_strip")
    ] = None
    minimum_engagement: Annotated[
        float | None,
        Field("When tapped: the length at which the screw breaks first.", LENGTH, symbol="L_min"),
    ] = None
    series_stiffness: Annotated[float, intermediate(STIFFNESS, "k", "Stiffness in series")]
    nominal_preload: Annotated[float, intermediate(FORCE, "F_V", "Nominal preload left")]
    nominal_screw_force: Annotated[float, intermediate(FORCE, "F_S", "Nominal tension under load")]
    used: Annotated[JointGeometry, Field("", label="Joint", internal=True)]


# --- The screw and its parts together ---

Part = LayerInput | TappedInput


class Assembly(Struct, gc=False):
    """A screw in its joint: all that the joint's evaluation and checks start from.

    `layers` has the clamped parts by dotted path, from the head down, and `parts` adds any tapped
    one. `used` starts with the joint's sizes, and each step adds the values that it used.
    """

    screw: SeatedInput
    joint: JointInput
    size: Size
    tensile_strength: float | None  # the screw's, if it was given in place of a grade
    layers: dict[str, LayerInput]
    parts: dict[str, Part]
    used: JointGeometry


def part_property(part: Part, name: str) -> float | None:
    """A property of a part: its own value if given, or else its material's."""
    own: float | None = getattr(part, name)
    return getattr(part.material, name, None) if own is None else own
