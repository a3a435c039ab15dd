"""Answering a run's items: together where they are alike, with the very digits of single calls.

Only an item in error, or one with too few like it, is answered alone.
"""

import logging
from collections.abc import Iterator, Sequence
from math import inf
from operator import attrgetter
from typing import Any

import numpy as np

from clampforce.batch.audit import GroupAudit, RefusedItemsError
from clampforce.batch.items import FEWEST, Answered, Group, Run, pick
from clampforce.declare.arrays import Floats
from clampforce.declare.audit import Audit
from clampforce.declare.checks import unmade_reasons
from clampforce.declare.each import each
from clampforce.declare.fields import Member, leaves, with_value
from clampforce.declare.model import AnyModel
from clampforce.declare.ranges import range_check
from clampforce.declare.writer import value_writer
from clampforce.errors import FieldError, RefusalError, TextError
from clampforce.mechanics.elementwise import bit_for_bit
from clampforce.units.convert import Scale, scale
from clampforce.units.kinds import UnitSystem

_INTERNAL = FieldError("", "internal_error", "The service failed on this item. Please report it.")
_value, _unit = attrgetter("value"), attrgetter("unit")


def _unit_scale(member: Member, unit: str) -> Scale:
    try:
        return scale(member.field.kind, unit)
    except TextError:
        return Scale(0.0, inf)  # every range refuses it


def _in_si(path: str, member: Member, column: Sequence[Any], audit: Audit) -> Floats:
    """What the reader does with one number."""
    values: Floats
    if member.is_quantity:
        units = list(map(_unit, column))
        if units.count(units[0]) == len(units):
            size, offset = _unit_scale(member, units[0])
        else:
            scales = {unit: _unit_scale(member, unit) for unit in set(units)}
            size, offset = np.array(list(map(scales.__getitem__, units))).T
        values = np.fromiter(map(_value, column), np.float64, len(column)) * size + offset
        audit.entered[path] = size
    else:
        values = np.fromiter(column, np.float64, len(column))
    low, high = member.field.usual
    if values.min() < low or values.max() > high:
        range_check(path, member).apply(values, audit)
    return values.astype(np.int64) if member.type is int else values


def _answer_all(run: Run, model: AnyModel, group: Group, system: UnitSystem) -> Answered:
    """The first item is read as in a single call, and then its numbers give way to the arrays."""
    inputs, audit = leaves(model.input_type), GroupAudit(system, len(group.places))
    arrays = {p: _in_si(p, inputs[p], column, audit) for p, column in group.numbers.items()}
    first, reading = run.item(group.places[0]), Audit(system)
    given = model.read(first.wire, reading)
    for path, array in arrays.items():
        given = with_value(given, path, array)
    audit.assumptions += reading.assumptions
    audit.warnings += (warning for warning in reading.warnings if warning.field not in arrays)
    audit.warnings.sort(key=lambda warning: list(inputs).index(warning.field))

    values = value_writer(model.result_type, system)(model.evaluate(given, audit))
    audit.assumptions += first.assumptions
    audit.warnings += first.warnings
    result = model.wire_result(
        model.name, model.version, *values, *audit.judgement(), audit.assumptions, audit.worded()
    )
    reasons = each(unmade_reasons, result.checks) if audit.has_obstacles else None
    return Answered(group.places, model, result, audit.codes(), reasons)


def _together(run: Run, group: Group, system: UnitSystem) -> Answered | None:
    """Begins again without any items that a rule refuses."""
    model = run.model(group.places[0])
    while model and len(group.places) >= FEWEST:
        try:
            with np.errstate(all="ignore"), bit_for_bit():
                return _answer_all(run, model, group, system)
        except RefusedItemsError as refused:
            kept = np.flatnonzero(~refused.mask).tolist()
            numbers = {path: pick(column, kept) for path, column in group.numbers.items()}
            group = Group(pick(group.places, kept), numbers)
        except (RefusalError, ValueError, ArithmeticError):
            break  # what they share is at fault, or one lies outside a function's domain
        except Exception:
            logging.getLogger(__name__).exception("batch group failed")
            break
    return None


def _alone(run: Run, place: int, system: UnitSystem) -> Answered:
    try:
        model, wire, assumptions, warnings = run.item(place)
        result = model.answer(wire, system)
    except RefusalError as refusal:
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
