"""The input and the result."""

from collections.abc import Iterator
from typing import Annotated

from clampforce.catalog.levers import Lever, find_lever
from clampforce.declare.fields import Field
from clampforce.declare.presence import Given, Input, exactly_one, excludes, missing
from clampforce.errors import FieldError
from clampforce.models.parts.cam import fields as cam
from clampforce.units.kinds import FORCE, LENGTH

_ARMS = ("hand_arm", "rim_arm", "axis_arm")
_RISE_AND_FRICTION = (
    "stroke",
    "wedge_coefficient",
    "rim_friction",
    "rim_pairing",
    "axis_friction",
    "axis_pairing",
    "friction_tolerance",
)


class CamLeverInput(Input):
    """A cam lever, by its geometry or by its GN 927 part number."""

    catalog_lever: Annotated[
        Lever | None,
        Field(
            "A GN 927 part number, in place of geometry and friction.",
            lookup=find_lever,
            example="GN 927.7-101-M8-B",
            aliases="lever, catalogue lever, lever part number",
        ),
    ]
    hand_force: Annotated[float | None, cam.HAND_FORCE]
    hand_arm: Annotated[float | None, cam.HAND_ARM]
    rim_arm: Annotated[
        float | None,
        Field("From the pivot to the contact.", LENGTH, symbol="l_U", typical=("2 mm", "150 mm")),
    ]
    axis_arm: Annotated[
        float | None,
        Field(
            "Radius of the pivot pin.",
            LENGTH,
            symbol="l_A",
            at_least=0,
            typical=("0.5 mm", "50 mm"),
        ),
    ]
    stroke: Annotated[
        float | None,
        Field(
            "Lift over a quarter turn. Or give wedge_coefficient.",
            LENGTH,
            symbol="h",
            typical=("0.1 mm", "30 mm"),
        ),
    ]
    wedge_coefficient: Annotated[
        float | None,
        Field(
            "Gradient of the substitute wedge, in place of stroke.",
            symbol="μ_w",
            at_most=1.27,
            typical=(0.01, 0.4),
            advanced=True,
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
        if "catalog_lever" in given:
            why = "A catalog lever answers from the maker's tests, not from geometry or friction."
            yield from excludes(given, "catalog_lever", _ARMS + _RISE_AND_FRICTION, why)
        else:
            for name in ("hand_force", *_ARMS):
                if name not in given:
                    yield missing(name, f"Give {name}, or a catalog_lever in place of geometry.")
            yield from exactly_one(given, "stroke", "wedge_coefficient")
            yield from cam.check_friction_presence(given)
        yield from cam.check_load_presence(given)


class CamLeverResult(cam.CamResult, kw_only=True):
    """A cam lever's clamping force. A catalog lever leaves out what needs geometry."""

    hand_force: Annotated[float, Field("The hand force that was used.", FORCE, symbol="F_H")]
    catalog_lever: Annotated[str | None, Field("Series and size, as understood.")] = None
    tested_hand_force: Annotated[
        float | None, Field("Hand force in the maker's test.", FORCE, symbol="F_H,test")
    ] = None
    tested_clamping_force: Annotated[
        float | None, Field("Clamping force in the maker's test.", FORCE, symbol="F_S,test")
    ] = None
