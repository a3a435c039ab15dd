"""The equations as the sheet prints them."""

from clampforce.declare.model import Equation
from clampforce.models.parts.drive.working import (
    BAND_EQUATIONS,
    SEATED_STRENGTH_EQUATIONS,
    TENSION_FORMULA,
)
from clampforce.models.parts.seated.working import NUT_FACTOR_EQUATIONS
from clampforce.models.parts.torque.working import limit_equations
from clampforce.models.screw.joint.working import JOINT_EQUATIONS

EQUATIONS = (
    *NUT_FACTOR_EQUATIONS,
    Equation("clamping_force", TENSION_FORMULA),
    *BAND_EQUATIONS,
    *SEATED_STRENGTH_EQUATIONS,
    Equation("pitch_torque", "clamping_force * pitch / (2 * pi)"),
    Equation(
        "thread_friction_torque", "clamping_force * thread_friction * pitch_diameter / sqrt(3)"
    ),
    Equation("head_friction_torque", "clamping_force * head_friction * friction_diameter / 2"),
    *limit_equations(),
    *JOINT_EQUATIONS,
)
