"""The equations as the sheet prints them."""

from collections.abc import Callable
from typing import Any

from clampforce.declare.model import Equation


def _case(basis: str, *, toleranced: bool) -> Callable[[Any], bool]:
    return lambda given: (given.scatter_basis, given.torque_tolerance > 0) == (basis, toleranced)


def band_equations(spread: str, *tops: Equation) -> tuple[Equation, ...]:
    """`spread` is the fraction by which the torque's tolerance moves the force.

    `tops` are special cases of the top of the band.
    """
    low, high = f"max(0, 1 - {spread})", f"(1 + {spread})"
    from_top = "(1 - scatter) / (1 + scatter)"
    return (
        Equation("band_low", "1 - scatter", _case("mean", toleranced=False)),
        Equation("band_low", f"{low} * (1 - scatter)", _case("mean", toleranced=True)),
        Equation("band_low", f"{low} * ({from_top})", note="from the lowest friction"),
        *tops,
        Equation("band_high", "1 + scatter", _case("mean", toleranced=False)),
        Equation("band_high", f"{high} * (1 + scatter)", _case("mean", toleranced=True)),
        Equation("band_high", high, note="from the lowest friction"),
        Equation("minimum_clamping_force", "clamping_force * band_low"),
        Equation("maximum_clamping_force", "clamping_force * band_high"),
    )


def limit_equations(least: str = "minimum_clamping_force") -> tuple[Equation, ...]:
    return (
        Equation("checks.required_force.utilization", "required_force / clamping_force"),
        Equation("checks.required_force.worst_case_utilization", f"required_force / {least}"),
        Equation("checks.maximum_torque.utilization", "torque / maximum_torque"),
        Equation(
            "checks.maximum_torque.worst_case_utilization",
            "torque * (1 + torque_tolerance) / maximum_torque",
        ),
    )
