"""The equations as the sheet prints them."""

from clampforce.declare.model import Equation
from clampforce.models.parts.cam.working import load_equations, locking_equations

_FRICTION_ARM = "rim_friction * contact_height + axis_friction * pin_radius"

EQUATIONS = (
    Equation("lift", "eccentricity * (1 - cos(angle))"),
    Equation("contact_height", "cam_radius - eccentricity * cos(angle)"),
    Equation("gradient_angle", "atan(eccentricity * sin(angle) / contact_height)"),
    Equation(
        "clamping_force",
        f"hand_force * hand_arm / (eccentricity * sin(angle) + {_FRICTION_ARM})",
    ),
    Equation("multiplier", "clamping_force / hand_force"),
    Equation(
        "efficiency",
        f"eccentricity * sin(angle) / (eccentricity * sin(angle) + {_FRICTION_ARM})",
    ),
    Equation(
        "release_force",
        f"clamping_force * ({_FRICTION_ARM} - eccentricity * sin(angle)) / hand_arm",
    ),
    Equation("least_force_angle", "min(angle, angle('90 deg') + atan(rim_friction))"),
    Equation(
        "least_force_over_swing",
        "hand_force * hand_arm / (eccentricity * sin(least_force_angle) + rim_friction"
        " * (cam_radius - eccentricity * cos(least_force_angle)) + axis_friction * pin_radius)",
    ),
    *load_equations("least_force_over_swing"),
    *locking_equations("eccentricity * sin(angle)", _FRICTION_ARM),
)
