"""The equations as the sheet prints them."""

from clampforce.declare.model import Equation
from clampforce.models.parts.drive.working import (
    PITCH_DIAMETER_EQUATION,
    friction_equation,
    has_nut_factor,
)

_LONG_FORM = (
    "(pitch / (2 * pi) + thread_friction * pitch_diameter / sqrt(3)"
    " + {} * friction_diameter / 2) / screw_diameter"
)

NUT_FACTOR_EQUATIONS = (
    PITCH_DIAMETER_EQUATION,
    Equation("friction_diameter", "bearing_diameter / sin(cone_angle / 2)", note="countersunk"),
    friction_equation("flat_nut_factor", "1.3 * screw_diameter", "as under a flat head"),
    Equation(
        "nut_factor",
        _LONG_FORM.format("head_friction"),
        lambda given: not has_nut_factor(given),
        "long form",
    ),
    Equation(
        "nut_factor",
        _LONG_FORM.format("thread_friction"),
        lambda given: bool(given.head and given.head.is_cone and "nut_factor" not in given.stated),
        "countersunk",
    ),
)
