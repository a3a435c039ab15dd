"""The equations as the sheet prints them."""

from clampforce.declare.model import Equation
from clampforce.models.parts.cam.working import load_equations, locking_equations

_CLOSING_ARM = "(rim_arm * (wedge_coefficient + rim_friction) + axis_arm * axis_friction)"

EQUATIONS = (
    Equation("wedge_coefficient", "4 * stroke / (2 * pi * rim_arm)"),
    Equation("clamping_force", f"hand_force * hand_arm / {_CLOSING_ARM}"),
    Equation(
        "clamping_force",
        "tested_clamping_force * (hand_force / tested_hand_force)",
        note="catalog",
    ),
    Equation("multiplier", "clamping_force / hand_force"),
    Equation("efficiency", f"rim_arm * wedge_coefficient / {_CLOSING_ARM}"),
    Equation(
        "release_force",
        "clamping_force * (rim_arm * (rim_friction - wedge_coefficient)"
        " + axis_arm * axis_friction) / hand_arm",
    ),
    *load_equations("min(clamping_force, tested_clamping_force)"),
    *load_equations("clamping_force"),
    *locking_equations(
        "rim_arm * wedge_coefficient", "rim_arm * rim_friction + axis_arm * axis_friction"
    ),
)
