"""The equations as the sheet prints them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from clampforce.declare.model import Equation


def _line(
    output: str, formula: str, when: Callable[[Any], bool] | None = None, note: str | None = None
) -> Equation:
    """`$name` is short for `joint.name`, and `@name` for `joint.used.name`."""

    def spelled_out(text: str) -> str:
        return text.replace("$", "joint.").replace("@", "joint.used.")

    return Equation(spelled_out(output), spelled_out(formula), when, note)


def _tapped(given: Any) -> bool:
    return given.joint.tapped is not None


_SCREW = (
    "pi / 4 / ((@head_length * screw_diameter + $shank_length)"
    " / (@screw_modulus * screw_diameter**2)"
    " + (@grip - $shank_length + 0.5 * screw_diameter) / (@screw_modulus * @minor_diameter**2)"
    " + {} / (@nut_modulus * screw_diameter))"
)
_CONE = (
    "(ln((@cone_diameter - @hole_diameter) * (@face_diameter + @hole_diameter)"
    " / ((@cone_diameter + @hole_diameter) * (@face_diameter - @hole_diameter)))"
    " / (pi * @hole_diameter * @cone_slope)"
    " + (4 * @cone_depth - 2 * (@cone_diameter - @face_diameter) / @cone_slope)"
    " / (pi * (@outer_diameter**2 - @hole_diameter**2)))"
)
_WIDTH = "ln(@outer_diameter / @face_diameter)"
_FIRST = "(@first_expansion - @screw_expansion) * $part.thickness"
_BOTH = f"({_FIRST} + (@second_expansion - @screw_expansion) * $second_part.thickness)"
_COLDEST, _HOTTEST = "min(0, $cold_change, $hot_change)", "max(0, $cold_change, $hot_change)"
_ADDED = "$load_introduction * $load_factor * $axial_load"
_RELIEF = "(1 - $load_introduction * $load_factor) * $axial_load"
_SEAT = "(pi * (@face_diameter**2 - @hole_diameter**2))"
_FACTOR = "$required_safety_factor"


def _check(name: str, formula: str, nominal: str, worst: str) -> tuple[Equation, Equation]:
    return (
        _line(f"checks.{name}.utilization", formula.format(nominal)),
        _line(f"checks.{name}.worst_case_utilization", formula.format(worst)),
    )


_TENSIONS = "$nominal_screw_force", "$maximum_screw_force"

JOINT_EQUATIONS = (
    _line("@grip", "$part.thickness + $second_part.thickness"),
    _line("@minor_diameter", "screw_diameter - 1.226869 * pitch"),
    _line("$screw_stiffness", _SCREW.format(0.33), _tapped, "tapped"),
    _line("$screw_stiffness", _SCREW.format(0.4), note="with a nut"),
    _line(
        "@cone_slope",
        f"0.348 + 0.013 * ln(@grip / @face_diameter) + 0.193 * {_WIDTH}",
        _tapped,
        "tapped",
    ),
    _line(
        "@cone_slope",
        f"0.362 + 0.032 * ln(@grip / (2 * @face_diameter)) + 0.153 * {_WIDTH}",
        note="with a nut",
    ),
    _line("@cone_diameter", "min(@outer_diameter, @face_diameter + 2 * @cone_depth * @cone_slope)"),
    _line(
        "@part_modulus",
        "1 / (@first_share / @first_modulus + (1 - @first_share) / @second_modulus)",
        note="by the first part's share of the integral of dz/A",
    ),
    _line("$part_stiffness", f"@part_modulus / {_CONE}", _tapped, "one cone"),
    _line("$part_stiffness", f"@part_modulus / (2 * {_CONE})", note="two cones"),
    _line("$load_factor", "$screw_stiffness / ($screw_stiffness + $part_stiffness)"),
    _line("$series_stiffness", "$load_factor * $part_stiffness"),
    _line("$embedding_loss", "$series_stiffness * @embedding"),
    *(
        _line(output, f"$series_stiffness * (${end} - $assembly_temperature) * {growth}")
        for output, end in (
            ("$cold_change", "minimum_temperature"),
            ("$hot_change", "maximum_temperature"),
        )
        for growth in (_BOTH, _FIRST)
    ),
    _line("$nominal_preload", f"max(0, clamping_force - $embedding_loss + {_COLDEST})"),
    _line(
        "$minimum_service_preload", f"max(0, minimum_clamping_force - $embedding_loss + {_COLDEST})"
    ),
    _line("$maximum_service_preload", f"maximum_clamping_force + {_HOTTEST}"),
    _line("$residual_clamping_force", f"max(0, $minimum_service_preload - {_RELIEF})"),
    _line("$nominal_screw_force", f"max($axial_load, clamping_force + {_HOTTEST} + {_ADDED})"),
    _line("$maximum_screw_force", f"max($axial_load, $maximum_service_preload + {_ADDED})"),
    _line("$bearing_pressure", f"4 * $maximum_screw_force / {_SEAT}"),
    _line(
        "@hole_area",
        "pi * @screw_major * @engagement"
        " * (0.5 + (@screw_major - @hole_pitch) / (sqrt(3) * pitch))",
    ),
    _line(
        "@screw_area",
        "pi * @hole_minor * @engagement * (0.5 + (@screw_pitch - @hole_minor) / (sqrt(3) * pitch))",
    ),
    _line("$stripping_force", "min(@hole_tensile * @hole_area, @screw_tensile * @screw_area) / 2"),
    _line(
        "$minimum_engagement",
        "@engagement * stress_area * @screw_tensile / $stripping_force",
    ),
    *(
        line
        for needed in (
            f"max({_FACTOR} * {_RELIEF}, {_RELIEF} + required_force)",
            f"{_FACTOR} * {_RELIEF}",
        )
        for line in _check(
            "separation", f"{needed} / {{}}", "$nominal_preload", "$minimum_service_preload"
        )
    ),
    *(
        replace(line, when=lambda given: given.joint.shear_load > 0)
        for line in _check(
            "slip",
            f"{_FACTOR} * $shear_load / ($slip_friction * {{}})",
            f"($nominal_preload - {_RELIEF})",
            "$residual_clamping_force",
        )
    ),
    *_check("service_strength", "{} / (stress_area * usable_strength)", *_TENSIONS),
    *_check(
        "bearing_pressure",
        "4 * {} / (pi * (@ring_diameter**2 - @hole_diameter**2) * @bearing_limit)",
        *_TENSIONS,
    ),
    *_check("thread_stripping", f"{_FACTOR} * {{}} / $stripping_force", *_TENSIONS),
)
