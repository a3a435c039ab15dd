"""Declarations that several models share."""

from typing import Annotated

from clampforce.core.audit import Audit
from clampforce.core.checks import LIMIT, Check, failure, marginality
from clampforce.core.fields import Field
from clampforce.core.model import Equation
from clampforce.core.rules import Rule
from clampforce.mechanics.elementwise import share
from clampforce.units.kinds import FORCE, Kind

USUAL_FORCE = ("5 N", "1000 kN")
HAND_FORCE = Field(
    "Force of the hand on the lever.",
    FORCE,
    symbol="F_H",
    is_drive=True,
    typical=("5 N", "600 N"),
    aliases="manual force, operating force, lever force, handle force",
)


def friction_field(
    description: str, symbol: str, *, advanced: bool = False, aliases: str = "", chosen_by: str = ""
) -> Field:
    """The declaration of a coefficient of friction."""
    return Field(
        description,
        symbol=symbol,
        at_least=0,
        at_most=2,
        typical=(0.02, 0.6),
        is_tangent=True,
        advanced=advanced,
        aliases=aliases,
        chosen_by=chosen_by,
    )


def intermediate(kind: Kind, symbol: str, label: str | None = None) -> Field:
    """The declaration of an intermediate result, which only the calculation sheet shows."""
    return Field("", kind, symbol=symbol, label=label, internal=True)


def suffices(safety_factor: float, required: float) -> bool:
    """Whether a safety factor reaches the required one, allowing for rounding."""
    return share(required, safety_factor) <= LIMIT


def untested_friction(path: str) -> Rule:
    """The warning of a friction that holds a load, and is above what may be assumed."""
    return Rule(
        path,
        "untested_friction",
        "A friction of {0} holds the load here. Without a test, NASA-STD-5020B allows at most 0.2 "
        "for bare, clean metal and 0.1 for coated faces. Use that, unless you have measured more.",
    )


def warn_if_untested(friction: float, rule: Rule, audit: Audit) -> None:
    """Give an `untested_friction` warning if the friction is above 0.2."""
    audit.warn_if(friction > 0.2 * (1 + 1e-9), rule, friction)


# --- Too much force ---

MaximumForce = Annotated[
    float | None,
    Field(
        "The most that the rail or the work bears, with any safety factor in it.",
        FORCE,
        symbol="F_lim",
        typical=USUAL_FORCE,
        since=(1, 3),
        aliases="force limit, allowable force",
    ),
]
BEARS_FORCE = Check(
    "maximum_force",
    "maximum_force",
    "Clamping force over the most that the rail or the work bears.",
    "u_C",
    failure("maximum_force", "{2:force} is above the limit of {4:force}. Clamp less hard."),
    marginality(
        "maximum_force",
        "The nominal {2:force} is borne, but with the least friction and the worst tolerances the "
        "force reaches {3:force}, above the limit of {4:force}. Clamp less hard, or narrow them.",
    ),
    rests_on=("greatest force",),
    symptom="The clamp overloads the rail or the work",
)


def check_maximum_force(limit: float | None, force: float, greatest: float, audit: Audit) -> None:
    """Check the nominal `force` and the worst case's `greatest` against any limit."""
    if limit is not None:
        audit.check(BEARS_FORCE, force / limit, greatest / limit, force, greatest, limit)


def maximum_force_equations(
    *greatest: str, nominal: str = "clamping_force"
) -> tuple[Equation, ...]:
    """The printed equations of that check. The first of the formulas for `greatest` applies."""
    return (
        Equation("checks.maximum_force.utilization", f"{nominal} / maximum_force"),
        *(
            Equation("checks.maximum_force.worst_case_utilization", f"{each} / maximum_force")
            for each in greatest
        ),
    )
