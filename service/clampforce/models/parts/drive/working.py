"""The equations as the sheet prints them."""

from typing import Any

from clampforce.declare.model import Equation
from clampforce.models.parts.torque.working import band_equations


def has_nut_factor(given: Any) -> bool:
    return getattr(given, "thread_friction", None) is None


def _utilization(band: str = "1", locking: str = "locking_stress") -> str:
    tensile = f"axial_force * {band} / stress_area".replace(" * 1 /", " /")
    shear = f"(twist_ratio * {tensile} + {locking})"
    return f"sqrt(({tensile})**2 + 3 * {shear}**2) / (0.9 * usable_strength)"


def friction_equation(nut_factor: str, diameter: str, note: str) -> Equation:
    return Equation(
        "thread_friction",
        f"({nut_factor} * screw_diameter - pitch / (2 * pi))"
        f" / (pitch_diameter / sqrt(3) + {diameter} / 2)",
        has_nut_factor,
        note,
    )


_WORN = (
    "(torque * (1 + torque_tolerance) - minimum_prevailing_torque) / (torque - prevailing_torque)"
)
_SPREAD = "(1 + 3 * twist_ratio**2)"
_WORN_STRESS = "12 * minimum_prevailing_torque / (pi * stress_diameter**3)"

TENSION_FORMULA = "(torque - prevailing_torque) / (nut_factor * screw_diameter)"
BAND_EQUATIONS = band_equations(
    "torque_tolerance * torque / (torque - prevailing_torque)",
    Equation("band_high", f"{_WORN} * (1 + scatter)", lambda g: g.scatter_basis == "mean", "worn"),
    Equation("band_high", _WORN, note="worn, from the lowest friction"),
)
PITCH_DIAMETER_EQUATION = Equation("pitch_diameter", "screw_diameter - 0.649519 * pitch")
STRENGTH_EQUATIONS = (
    friction_equation("nut_factor", "friction_diameter", "from a nut factor"),
    Equation("stress_diameter", "(pitch_diameter + screw_diameter - 1.226869 * pitch) / 2"),
    Equation("stress_area", "pi * stress_diameter**2 / 4", lambda g: not g.is_unified, "metric"),
    Equation("stress_area", "0.7854 * (screw_diameter - 0.9743 * pitch)**2", note="unified"),
    Equation("usable_strength", "head_strength * yield_strength"),
    Equation(
        "twist_ratio",
        "1.5 * (pitch_diameter / stress_diameter)"
        " * (pitch / (pi * pitch_diameter) + 1.155 * thread_friction)",
    ),
    Equation("locking_stress", "12 * prevailing_torque / (pi * stress_diameter**3)"),
    Equation(
        "permissible_preload",
        f"stress_area * max(0, sqrt(max(0, {_SPREAD} * (0.9 * usable_strength)**2"
        f" - 3 * locking_stress**2)) - 3 * twist_ratio * locking_stress) / {_SPREAD}",
        note="with locking torque",
    ),
    Equation("permissible_preload", f"0.9 * stress_area * usable_strength / sqrt{_SPREAD}"),
    Equation("screw_utilization", _utilization()),
    Equation("screw_utilization", "axial_force / permissible_preload"),
    Equation(
        "maximum_screw_utilization",
        f"max({_utilization('screw_band_high')}, {_utilization('worn_band_high', _WORN_STRESS)})",
        note="new or worn",
    ),
    Equation("maximum_screw_utilization", _utilization("screw_band_high")),
    Equation("maximum_screw_utilization", _utilization("band_high")),
    Equation("maximum_screw_utilization", "screw_utilization * screw_band_high"),
    Equation("maximum_screw_utilization", "screw_utilization * band_high"),
    Equation("proof_utilization", "axial_force / (stress_area * proof_strength)"),
    Equation("checks.screw_strength.utilization", "0.9 * screw_utilization"),
)
# Only a wedgelock's screw has a scatter of its own.
SEATED_STRENGTH_EQUATIONS = tuple(
    line
    for line in STRENGTH_EQUATIONS
    if "screw_band_high" not in line.formula or "worn_band_high" in line.formula
)
