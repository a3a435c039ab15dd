"""The input and the result."""

from collections.abc import Iterator
from typing import Annotated

from msgspec import Struct

from clampforce.declare.fields import Field
from clampforce.declare.presence import Given, Input
from clampforce.errors import FieldError
from clampforce.models.parts.cam import fields as cam
from clampforce.units.kinds import ANGLE, FORCE, LENGTH


class EccentricCamInput(Input):
    """A disc on an offset pin, turned by a lever against a flat plate."""

    hand_force: Annotated[float, cam.HAND_FORCE]
    hand_arm: Annotated[float, cam.HAND_ARM]
    cam_radius: Annotated[
        float, Field("Radius of the disc.", LENGTH, symbol="R", typical=("2 mm", "150 mm"))
    ]
    eccentricity: Annotated[
        float,
        Field(
            "Offset of the pin from the disc's centre.",
            LENGTH,
            symbol="e",
            typical=("0.1 mm", "30 mm"),
            aliases="pin offset, cam offset",
        ),
    ]
    pin_radius: Annotated[
        float,
        Field(
            "Radius of the pivot pin.", LENGTH, symbol="r", at_least=0, typical=("0.5 mm", "50 mm")
        ),
    ]
    angle: Annotated[
        float,
        Field(
            "Lever angle, from least lift (0 deg) to dead centre (180 deg).",
            ANGLE,
            symbol="φ",
            at_least="0 deg",
            at_most="180 deg",
            typical=("3.2 deg", "180 deg"),
            aliases="lever angle, cam angle",
        ),
    ]
    rim_friction: cam.RimFriction
    rim_pairing: cam.RimPairing
    axis_friction: cam.AxisFriction
    axis_pairing: cam.AxisPairing
    required_force: Annotated[float | None, cam.REQUIRED_FORCE]
    load_type: cam.LoadKind
    required_safety_factor: cam.RequiredSafetyFactor
    friction_tolerance: cam.FrictionTolerance

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        yield from cam.check_friction_presence(given)
        yield from cam.check_load_presence(given)


class AngleRange(Struct, gc=False):
    """A range of lever angles."""

    start: Annotated[float, Field("Where the range begins.", ANGLE)]
    end: Annotated[float, Field("Where the range ends.", ANGLE)]


class EccentricCamResult(cam.CamResult, kw_only=True):
    """An eccentric at one angle. The load check goes by the least force over the swing."""

    clamping_force: Annotated[
        float, Field("The most that this hand force reaches at this angle.", FORCE, symbol="F_S")
    ]
    least_force_over_swing: Annotated[
        float, Field("The least such force from 0 deg to this angle.", FORCE, symbol="F_least")
    ]
    least_force_angle: Annotated[float, Field("Where that least force lies.", ANGLE, symbol="φ_w")]
    lift: Annotated[float, Field("Lift since 0 deg.", LENGTH, symbol="y")]
    contact_height: Annotated[
        float, Field("From the pin's centre to the plate.", LENGTH, symbol="H")
    ]
    gradient_angle: Annotated[
        float, Field("Gradient of the rim at the contact.", ANGLE, symbol="w")
    ]
    self_locking_at_all_angles: Annotated[bool, Field("Whether it stays closed at every angle.")]
    self_locking_from: Annotated[
        float, Field("From this angle to dead centre the lever stays closed.", ANGLE)
    ]
    self_locking_ranges: Annotated[
        list[AngleRange] | None, Field("The angles at which it stays closed.", required=True)
    ] = None
