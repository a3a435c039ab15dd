"""The equations as the sheet prints them."""

from clampforce.declare.model import Equation


def load_equations(dependable: str) -> tuple[Equation, ...]:
    return (
        Equation("allowable_load", f"{dependable} / required_safety_factor"),
        Equation("safety_factor", f"{dependable} / required_force"),
        Equation("checks.required_force.utilization", "required_safety_factor / safety_factor"),
    )


def locking_equations(lifting_arm: str, friction_arm: str) -> tuple[Equation, ...]:
    return (
        Equation("checks.self_locking.utilization", f"{lifting_arm} / ({friction_arm})"),
        Equation(
            "checks.self_locking.worst_case_utilization",
            "checks.self_locking.utilization / (1 - friction_tolerance)",
        ),
    )
