"""Answering a run's items: together where they are alike, with the very digits of single calls.

Only an item in error, or one with too few like it, is answered alone.
"""

import logging
from collections.abc import Iterator, Sequence
from math import inf
from operator import attrgetter
from typing import Any

import numpy as np

from clampforce.batch.items import FEWEST, Answered, Group, Run, pick
from clampforce.core.audit import ArrayAudit
from clampforce.core.checks import unmade_reasons
from clampforce.core.columns import Floats, map_items
from clampforce.core.fields import Field, Member
from clampforce.core.model import AnyModel
from clampforce.errors import FieldError, RequestError, TextError
from clampforce.mechanics.elementwise import bit_for_bit
from clampforce.units.kinds import UnitSystem

_INTERNAL = FieldError("", "internal_error", "The service failed on this item. Please report it.")
_value, _unit = attrgetter("value"), attrgetter("unit")


def _in_si(field: Field, numbers: Floats, unit: str) -> tuple[Floats, float]:
    """Numbers of one unit in SI, and that unit's size. A bad unit gives what no range allows."""
    try:
        scale = field.scale(unit)
        return scale.to_si(numbers), scale.factor
    except TextError:
        return np.full(len(numbers), inf), 0.0


def _column_in_si(member: Member, column: Sequence[Any]) -> tuple[Floats, Any]:
    """One field's values in SI, and the size of each one's unit."""
    if not member.is_quantity:
        return np.fromiter(column, np.float64, len(column)), 1.0
    numbers = np.fromiter(map(_value, column), np.float64, len(column))
    units = list(map(_unit, column))
    if units.count(units[0]) == len(units):
        return _in_si(member.field, numbers, units[0])
    sizes, spellings = np.empty(len(units)), np.array(units, dtype=object)
    for unit in set(units):
        uses = spellings == unit
        numbers[uses], sizes[uses] = _in_si(member.field, numbers[uses], unit)
    return numbers, sizes


def _answer_all(run: Run, model: AnyModel, group: Group, audit: ArrayAudit) -> Answered:
    """The first item gives the texts that the group shares, and the arrays give its numbers."""
    first, free = run.item(group.places[0]), {}
    given = model.read(first.wire, audit, group.numbers)
    for path, column in group.numbers.items():
        free[path], audit.entered[path] = _column_in_si(model.inputs[path], column)
    evaluation = model.run(given, audit, free)
    audit.assumptions += first.assumptions
    audit.warnings += first.warnings
    result = model.write(evaluation)
    reasons = map_items(unmade_reasons, result.checks) if any(audit.obstacles) else None
    return Answered(group.places, model, result, audit.warning_codes(), reasons)


def _together(run: Run, group: Group, system: UnitSystem) -> Answered | None:
    """Answer a group on arrays. It begins again without any items that turn out impossible."""
    model = run.model(group.places[0])
    while model and len(group.places) >= FEWEST:
        audit, answered = ArrayAudit(system, len(group.places)), None
        try:
            with np.errstate(all="ignore"), bit_for_bit():
                answered = _answer_all(run, model, group, audit)
        except (RequestError, ValueError, ArithmeticError):
            pass  # what they share is at fault, or one lies outside a function's domain
        except Exception:
            logging.getLogger(__name__).exception("batch group failed")
        if not audit.errors:
            return answered
        kept = np.flatnonzero(~audit.impossible).tolist()
        numbers = {path: pick(column, kept) for path, column in group.numbers.items()}
        group = Group(pick(group.places, kept), numbers)
    return None


def _alone(run: Run, place: int, system: UnitSystem) -> Answered:
    try:
        model, wire, assumptions, warnings = run.item(place)
        result = model.answer(wire, system)
    except RequestError as refusal:
        return Answered([place], run.model(place), errors=run.locate(place, refusal.errors))
    except Exception:
        logging.getLogger(__name__).exception("batch item failed")
        return Answered([place], run.model(place), errors=[_INTERNAL])
    result.assumptions += assumptions
    result.warnings += warnings
    codes = [warning.code for warning in result.warnings]
    return Answered([place], model, result, codes, unmade_reasons(result.checks))


def evaluate(run: Run, groups: Sequence[Group], system: UnitSystem) -> Iterator[Answered]:
    """Every item once, in no particular order."""
    answered_places: list[int] = []
    for group in groups:
        if answered := _together(run, group, system):
            answered_places += answered.places
            yield answered
    if len(answered_places) < len(run.ids):
        for place in sorted(set(range(len(run.ids))).difference(answered_places)):
            yield _alone(run, place, system)
