"""The equations as the sheet prints them."""

from clampforce.declare.model import Equation
from clampforce.models.parts.drive.working import (
    BAND_EQUATIONS,
    SEATED_STRENGTH_EQUATIONS,
    TENSION_FORMULA,
)
from clampforce.models.parts.seated.working import NUT_FACTOR_EQUATIONS
from clampforce.models.parts.torque.working import limit_equations

EQUATIONS = (
    *NUT_FACTOR_EQUATIONS,
    Equation("axial_force", TENSION_FORMULA),
    Equation("multiplier", "heel_to_stud / heel_to_work"),
    Equation("clamping_force", "multiplier * axial_force"),
    Equation("heel_force", "axial_force - clamping_force"),
    *BAND_EQUATIONS,
    *SEATED_STRENGTH_EQUATIONS,
    *limit_equations(),
)
