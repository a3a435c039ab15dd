"""The input and the result."""

from collections.abc import Iterator
from typing import Annotated

from clampforce.catalog.heads import HEADS, Head
from clampforce.declare.audit import Audit
from clampforce.declare.fields import Field
from clampforce.declare.presence import Given, at_most_one, needs
from clampforce.errors import FieldError, invalid
from clampforce.models.parts.drive import fields as drive
from clampforce.models.parts.seated.fields import SeatedInput
from clampforce.models.screw.joint.fields import JointInput
from clampforce.models.screw.joint.result import JointResult
from clampforce.units.kinds import FORCE, PRESSURE, TORQUE


class ScrewInput(SeatedInput):
    """A screw tightened by torque."""

    joint: Annotated[
        JointInput | None,
        Field("Check what is left in service. It needs the screw's strength.", since=(1, 1)),
    ]
    screw_tensile_strength: Annotated[
        float | None,
        Field(
            "Minimum tensile strength, beside screw_yield_strength, for a tapped joint.",
            PRESSURE,
            symbol="R_m",
            typical=("100 MPa", "2500 MPa"),
            advanced=True,
            since=(1, 2),
        ),
    ]

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        yield from SeatedInput.check_presence(given)
        if "grade" in given:
            yield from at_most_one(given, "grade", "screw_tensile_strength")
        else:
            yield from needs(given, "screw_tensile_strength", "screw_yield_strength")

    def complete(self, audit: Audit) -> None:
        SeatedInput.complete(self, audit)
        if self.joint is None:
            return
        if self.grade is None and self.screw_yield_strength is None:
            message = "joint needs the screw's strength. Give grade or screw_yield_strength."
            raise invalid("grade", "missing_field", message)
        if self.head_type and self.joint.head not in (None, self.head_type.name):
            message = f"This is {self.joint.head}, but head_type is {self.head_type.name}."
            raise invalid("joint.head", "conflicting_fields", f"{message} Give only head_type.")

    @property
    def stated_head(self) -> Head | None:
        return HEADS(self.joint.head) if self.joint and self.joint.head else self.head_type


class ScrewResult(drive.DriveResult, kw_only=True):
    """A screw's preload, where its torque goes, and how hard the screw is worked."""

    axial_force: Annotated[float, Field("", FORCE, symbol="F", internal=True)]
    head_friction: Annotated[
        float | None, Field("Head friction, given or derived from the nut factor.", symbol="μ_h")
    ] = None
    pitch_torque: Annotated[
        float | None,
        Field("The part of the torque that stretches the screw.", TORQUE, symbol="T_P"),
    ] = None
    thread_friction_torque: Annotated[
        float | None, Field("The part lost in the thread.", TORQUE, symbol="T_th")
    ] = None
    head_friction_torque: Annotated[
        float | None, Field("The part lost under the head.", TORQUE, symbol="T_h")
    ] = None
    prevailing_torque: Annotated[
        float, Field("The part lost in a locking feature.", TORQUE, symbol="T_p")
    ]
    joint: Annotated[JointResult | None, Field("Present when asked for.")] = None
