"""The result."""

from typing import Annotated

from msgspec import Struct

from clampforce.declare.fields import Field
from clampforce.models.parts.common import step
from clampforce.units.kinds import AREA, EXPANSION, FORCE, LENGTH, PRESSURE, RATIO, STIFFNESS


class JointGeometry(Struct, kw_only=True, gc=False):
    """The sizes and properties that were used, given or assumed. Only the sheet shows them."""

    grip: Annotated[float, step(LENGTH, "l")]
    face_diameter: Annotated[float, step(LENGTH, "D_w")]
    hole_diameter: Annotated[float, step(LENGTH, "d_h")]
    outer_diameter: Annotated[float, step(LENGTH, "D_A")]
    minor_diameter: Annotated[float | None, step(LENGTH, "d_3")] = None
    head_length: Annotated[float | None, step(RATIO, "h")] = None
    screw_modulus: Annotated[float | None, step(PRESSURE, "E_S")] = None
    nut_modulus: Annotated[float | None, step(PRESSURE, "E_n")] = None
    cone_slope: Annotated[float | None, step(RATIO, "tanφ")] = None
    cone_depth: Annotated[float | None, step(LENGTH, "z")] = None
    cone_diameter: Annotated[float | None, step(LENGTH, "D_c")] = None
    part_modulus: Annotated[float | None, step(PRESSURE, "E_P")] = None
    first_modulus: Annotated[float | None, step(PRESSURE, "E_1")] = None
    second_modulus: Annotated[float | None, step(PRESSURE, "E_2")] = None
    first_share: Annotated[float | None, step(RATIO, "w_1")] = None
    embedding: Annotated[float | None, step(LENGTH, "f_Z")] = None
    first_expansion: Annotated[float | None, step(EXPANSION, "α_1")] = None
    second_expansion: Annotated[float | None, step(EXPANSION, "α_2")] = None
    screw_expansion: Annotated[float | None, step(EXPANSION, "α_S")] = None
    bearing_limit: Annotated[float | None, step(PRESSURE, "p_G")] = None
    ring_diameter: Annotated[float | None, step(LENGTH, "D_G", "Diameter of the worst face")] = None
    screw_tensile: Annotated[float | None, step(PRESSURE, "R_m")] = None
    engagement: Annotated[float | None, step(LENGTH, "L", "Thread engaged")] = None
    hole_tensile: Annotated[float | None, step(PRESSURE, "R_n")] = None
    screw_major: Annotated[float | None, step(LENGTH, "d_min")] = None
    screw_pitch: Annotated[float | None, step(LENGTH, "d_2,min")] = None
    hole_minor: Annotated[float | None, step(LENGTH, "D_1,max")] = None
    hole_pitch: Annotated[float | None, step(LENGTH, "D_2,max")] = None
    hole_area: Annotated[float | None, step(AREA, "A_n", "Shear area of the hole")] = None
    screw_area: Annotated[float | None, step(AREA, "A_e", "Shear area of the screw")] = None


class JointResult(Struct, kw_only=True, gc=False):
    """The preload that is left in service. Its least and greatest values are the worst case."""

    screw_stiffness: Annotated[float, Field("Of the screw.", STIFFNESS, symbol="k_S")]
    part_stiffness: Annotated[float, Field("Of the clamped parts.", STIFFNESS, symbol="k_P")]
    load_factor: Annotated[
        float, Field("The screw's share of a pull that enters under its head.", symbol="Φ")
    ]
    embedding_loss: Annotated[float, Field("Preload lost by settling.", FORCE, symbol="F_Z")]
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
    series_stiffness: Annotated[float, step(STIFFNESS, "k", "Stiffness in series")]
    nominal_preload: Annotated[float, step(FORCE, "F_V", "Nominal preload left")]
    nominal_screw_force: Annotated[float, step(FORCE, "F_S", "Nominal tension under load")]
    used: Annotated[JointGeometry, Field("", label="Joint", internal=True)]
