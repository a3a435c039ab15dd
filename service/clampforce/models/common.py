"""Declarations that several models share."""

from clampforce.core.checks import LIMIT
from clampforce.core.fields import Field
from clampforce.mechanics.elementwise import share
from clampforce.units.kinds import Kind

USUAL_FORCE = ("5 N", "1000 kN")


def friction(
    description: str, symbol: str, *, advanced: bool = False, aliases: str = "", chosen_by: str = ""
) -> Field:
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


def step(kind: Kind, symbol: str, label: str | None = None) -> Field:
    """An intermediate result, which only the sheet shows."""
    return Field("", kind, symbol=symbol, label=label, internal=True)


def suffices(safety_factor: float, required: float) -> bool:
    return share(required, safety_factor) <= LIMIT
