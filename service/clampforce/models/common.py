"""Declarations that several models share."""

from clampforce.core.checks import LIMIT
from clampforce.core.fields import Field
from clampforce.mechanics.elementwise import share
from clampforce.units.kinds import Kind

USUAL_FORCE = ("5 N", "1000 kN")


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
