"""Pint quantities of the caller's own registry, to and from the service's numbers and units.

Pint takes an angle for a plain number, and so would read 1960 rad/s as 1960 Hz. Units are therefore
compared by their root units, which keep the radian.
"""

from functools import lru_cache
from math import isclose, tau
from typing import Any, TypeAlias

import numpy as np
import pint

from clampforce.core.columns import Floats
from clampforce.errors import TextError, quote
from clampforce.units import kinds
from clampforce.units.convert import factor
from clampforce.units.kinds import Kind

PintQuantity: TypeAlias = "pint.Quantity[Any]"
Registry: TypeAlias = "pint.UnitRegistry[Any]"

# The answer units that pint reads otherwise.
_IN_PINT = {
    "g": "standard_gravity",
    "g^2/Hz": "standard_gravity^2/Hz",
    "ppm/degF": "ppm/delta_degF",
}


def is_quantity(value: object) -> bool:
    return isinstance(value, pint.Quantity)


def registry_of(quantity: PintQuantity) -> Registry:
    registry: Registry = quantity._REGISTRY
    return registry


def application_registry() -> Registry:
    registry: Registry = pint.get_application_registry().get()  # type: ignore[no-untyped-call]
    return registry


@lru_cache(maxsize=256)
def _unit(registry: Registry, unit: str) -> pint.Unit:
    return registry.Unit(_IN_PINT.get(unit, unit))


def to_pint(value: float | Floats, unit: str, registry: Registry) -> PintQuantity:
    """A number or an array in one of the answer units, as a quantity of a registry."""
    if registry.non_int_type is not float and not isinstance(value, np.ndarray):
        value = registry.non_int_type(repr(value))
    return registry.Quantity(value, _unit(registry, unit))


def short_unit(quantity: PintQuantity) -> str:
    """A quantity's unit in symbols and in its own order: "N·m", where pint would sort to "m·N"."""
    formatter: Any = registry_of(quantity).formatter
    return str(formatter.format_unit(quantity.units, "~P", sort_func=lambda parts, _: parts))


@lru_cache(maxsize=256)
def answer_unit(unit: pint.Unit, registry: Registry) -> str:
    """A result's unit as the HTTP API and the columns of a table spell it."""
    spellings = (
        kind.unit(system) for kind in kinds.KINDS.values() for system in kinds.UNIT_SYSTEMS
    )
    return next((each for each in spellings if _unit(registry, each) == unit), str(unit))


def _in_root_units(registry: Registry, unit: pint.Unit) -> tuple[float, dict[str, float]]:
    """The size of one step of a unit, and the root units with their powers."""
    step = (registry.Quantity(1, unit) - registry.Quantity(0, unit)).to_root_units()
    return float(step.magnitude), {name: float(power) for name, power in step.unit_items()}


@lru_cache(maxsize=256)
def _spelling(registry: Registry, unit: pint.Unit, kind: Kind) -> tuple[float, str]:
    """A pint unit as a multiple of one of the kind's common units, if possible of the same one."""
    size, roots = _in_root_units(registry, unit)
    metric_size, wanted = _in_root_units(registry, _unit(registry, kind.metric))
    if kind is kinds.FREQUENCY and roots == wanted | {"radian": 1}:
        size, roots = size / tau, wanted
    is_rise = kind is kinds.TEMPERATURE and "delta_" in str(unit)
    if roots != wanted or is_rise:
        usual = _IN_PINT.get(kind.metric, kind.metric)
        cure = "Give a plain number." if kind is kinds.RATIO else f'Use one such as "{usual}".'
        if kind is kinds.RATIO and "radian" in roots:
            cure += " For an angle, give its tangent."
        message = f"{quote(str(unit))} is not a unit of {kind.noun}. {cure}"
        raise TextError("wrong_dimension", message)
    in_metric = size / metric_size
    in_si = in_metric * factor(kind, kind.metric)
    same = (name for name in kind.common_units if isclose(factor(kind, name), in_si, rel_tol=1e-13))
    return (1.0, name) if (name := next(same, None)) else (in_metric, kind.metric)


def from_pint(quantity: PintQuantity, kind: Kind) -> tuple[object, float, str]:
    """A quantity's magnitude, and the multiple of which of the kind's units it counts."""
    multiple, unit = _spelling(registry_of(quantity), quantity.units, kind)
    if kind is kinds.TEMPERATURE:
        return quantity.to("kelvin").magnitude, 1.0, "K"
    return quantity.magnitude, multiple, unit
