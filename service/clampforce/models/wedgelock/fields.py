"""The input and the result."""

from collections.abc import Iterator
from typing import Annotated

from clampforce import limits
from clampforce.catalog.choice import names
from clampforce.declare.fields import Field
from clampforce.declare.presence import Given, exactly_one, missing
from clampforce.errors import FieldError
from clampforce.models.parts.common import friction
from clampforce.models.parts.drive import fields as drive
from clampforce.models.wedgelock.retention.fields import RetentionInput, RetentionResult
from clampforce.models.wedgelock.thermal.fields import ThermalInput, ThermalResult
from clampforce.units.kinds import ANGLE, FORCE

_LOAD_SHARING = names(
    "LoadSharing",
    "independent",
    "center_anchored",
    "end_anchored",
    aliases={"centre_anchored": "center_anchored"},
)


class WedgelockInput(drive.DriveInput):
    """A card wedgelock and its drive screw."""

    ramps: Annotated[
        int | None,
        Field(
            "Number of ramp interfaces. Or give segments.",
            symbol="N",
            at_least=1,
            at_most=limits.RAMPS,
            typical=(1, 14),
            aliases="ramp interfaces, interfaces",
        ),
    ]
    segments: Annotated[
        int | None,
        Field(
            "Number of segments in a plain chain, which has one ramp fewer.",
            symbol="n_seg",
            at_least=2,
            at_most=limits.RAMPS + 1,
            typical=(2, 15),
            advanced=True,
            aliases="wedge segments",
        ),
    ]
    ramp_angle: Annotated[
        float,
        Field(
            "Angle between a ramp's face and the screw's axis.",
            ANGLE,
            symbol="θ",
            below="90 deg",
            typical=("10 deg", "65 deg"),
            default="45 deg",
            reason="The standard ramp (WaveTherm).",
            aliases="wedge angle, taper, taper angle, incline angle, slope angle, Keilwinkel",
        ),
    ]
    friction: Annotated[
        float | None,
        friction(
            "Friction at the wall and on the ramps; about 0.3 dry.",
            "μ",
            aliases="Reibwert, Reibungszahl",
        ),
    ]
    wall_friction: Annotated[
        float | None,
        friction(
            "Friction at the wall; overrides friction.",
            "μ_1",
            advanced=True,
            aliases="rail friction, cold wall friction",
        ),
    ]
    ramp_friction: Annotated[
        float | None,
        friction(
            "Friction on the ramps; overrides friction.",
            "μ_2",
            advanced=True,
            aliases="wedge friction",
        ),
    ]
    nut_factor: Annotated[
        float,
        Field(
            "K in T = K d F, for the drive screw.",
            symbol="K",
            at_most=5,
            typical=drive.USUAL_NUT_FACTOR,
            default="0.25",
            reason="Typical hardware (WaveTherm).",
            advanced=True,
            aliases=drive.NUT_FACTOR_NAMES,
        ),
    ]
    load_sharing: Annotated[
        str,
        Field(
            "How the ramps share the load. `independent` gives each the whole screw force, as the "
            "vendor's article does; the others lose some to the wall at every segment.",
            lookup=_LOAD_SHARING,
            default="independent",
            reason="Every ramp gets the whole screw force (WaveTherm): an upper bound while "
            "the faces slide.",
        ),
    ]
    screw_scatter: Annotated[
        float | None,
        Field(
            "Scatter of the screw's tension, for its strength check. Equal to scatter if left "
            "out. Readings of the clamping force cannot narrow it.",
            symbol="s_S",
            at_least=0,
            below=1,
            typical=(0.02, 0.6),
            advanced=True,
            since=(1, 2),
        ),
    ]
    retention: Annotated[
        RetentionInput | None, Field("Check that the module holds under shock or vibration.")
    ]
    thermal: Annotated[ThermalInput | None, Field("Estimate the joint's temperature rise.")]

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        yield from drive.DriveInput.check_presence(given)
        yield from exactly_one(given, "ramps", "segments")
        if "friction" not in given and not {"wall_friction", "ramp_friction"} <= given:
            yield missing(
                "friction",
                "Give friction (about 0.3 dry), or both wall_friction and ramp_friction.",
            )


class WedgelockResult(drive.DriveResult, kw_only=True):
    """A wedgelock's force on the cold wall."""

    clamping_force: Annotated[
        float, Field("Nominal force of one wedgelock on the wall.", FORCE, symbol="F_out")
    ]
    end_anchored_clamping_force: Annotated[
        float,
        Field("Nominal force if all segments slide one way: the low case.", FORCE, symbol="F_end"),
    ]
    worst_case_clamping_force: Annotated[
        float,
        Field(
            "The force that the checks' worst case counts on: the bottom of the band, end-anchored "
            "unless load_sharing is center_anchored.",
            FORCE,
            symbol="F_w",
        ),
    ]
    load_sharing: Annotated[str, Field("The load sharing behind clamping_force.")]
    ramps: Annotated[int, Field("Number of ramp interfaces.", symbol="N")]
    multiplier: Annotated[float, Field("Clamping force over screw tension.", symbol="M")]
    efficiency: Annotated[float, Field("Clamping force over its frictionless value.", symbol="η")]
    travel_ratio: Annotated[float, Field("Axial travel over expansion.", symbol="i")]
    self_locking: Annotated[
        bool, Field("Whether the wedges stay stuck after the screw is loosened.")
    ]
    ramp_forces: Annotated[
        list[float] | None,
        Field("Each ramp's force on the wall, from the driven end.", FORCE, required=True),
    ] = None
    retention: Annotated[RetentionResult | None, Field("Present when asked for.")] = None
    thermal: Annotated[ThermalResult | None, Field("Present when asked for.")] = None
    wall_friction: Annotated[float, Field("", symbol="μ_1", internal=True)]
    ramp_friction: Annotated[float, Field("", symbol="μ_2", internal=True)]
    effective_slope: Annotated[float, Field("", symbol="t", internal=True)]
    ramp_multiplier: Annotated[float, Field("", symbol="m_1", internal=True)]
    carry_over: Annotated[float, Field("", symbol="r", label="Share of next ramp", internal=True)]
