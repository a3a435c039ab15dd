"""A batch from body to answer. The answer is streamed as it is computed."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf
from operator import attrgetter
from typing import Any

import numpy as np

from clampforce.batch.answers import JsonAnswer, TableAnswer
from clampforce.batch.items import (
    FEWEST_VECTORISED,
    AnsweredItems,
    BatchMetadata,
    Chunk,
    Counts,
    Group,
    pick,
)
from clampforce.batch.sources import open_json, open_table
from clampforce.core.audit import ArrayAudit
from clampforce.core.checks import unmade_reasons
from clampforce.core.columns import Floats, map_items
from clampforce.core.fields import Field, Member
from clampforce.core.model import AnyModel
from clampforce.errors import FieldError, RequestError, TextError, invalid
from clampforce.mechanics.elementwise import bit_for_bit
from clampforce.steps import PAUSE, Steps
from clampforce.tables.upload import Format, Upload
from clampforce.units.kinds import UnitSystem
from clampforce.units.numbers import DecimalMark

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


def _run_on_arrays(run: Chunk, model: AnyModel, group: Group, audit: ArrayAudit) -> AnsweredItems:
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
    return AnsweredItems(group.places, model, result, audit.warning_codes(), reasons)


def _answer_vectorised(run: Chunk, group: Group, system: UnitSystem) -> AnsweredItems | None:
    """Answer a group on arrays. It begins again without any items that turn out impossible."""
    model = run.model(group.places[0])
    while model and len(group.places) >= FEWEST_VECTORISED:
        audit, answered = ArrayAudit(system, len(group.places)), None
        try:
            with np.errstate(all="ignore"), bit_for_bit():
                answered = _run_on_arrays(run, model, group, audit)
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


def _answer_scalar(run: Chunk, place: int, system: UnitSystem) -> AnsweredItems:
    try:
        model, wire, assumptions, warnings = run.item(place)
        result = model.answer(wire, system)
    except RequestError as refusal:
        return AnsweredItems([place], run.model(place), errors=run.locate(place, refusal.errors))
    except Exception:
        logging.getLogger(__name__).exception("batch item failed")
        return AnsweredItems([place], run.model(place), errors=[_INTERNAL])
    result.assumptions += assumptions
    result.warnings += warnings
    codes = [warning.code for warning in result.warnings]
    return AnsweredItems([place], model, result, codes, unmade_reasons(result.checks))


def _answer_items(
    run: Chunk, groups: Sequence[Group], system: UnitSystem
) -> Iterator[AnsweredItems]:
    """Every item once, in no particular order."""
    answered_places: list[int] = []
    for group in groups:
        if answered := _answer_vectorised(run, group, system):
            answered_places += answered.places
            yield answered
    if len(answered_places) < len(run.ids):
        for place in sorted(set(range(len(run.ids))).difference(answered_places)):
            yield _answer_scalar(run, place, system)


_LINES_A_STEP = 128


@dataclass(frozen=True)
class BatchOptions:
    """A `brief` answer has each item's verdict, in place of its whole result."""

    answer: Format
    brief: bool = False
    system: UnitSystem = "metric"
    model: AnyModel | None = None
    mark: DecimalMark | None = None


class Batch:
    # Settled before `run` yields its first bytes.
    outline: BatchMetadata

    def __init__(self, upload: Upload, options: BatchOptions) -> None:
        if options.model and upload.format == "json":
            raise invalid("model", "unknown_field", "This is for CSV. JSON items name their model.")
        if upload.sheet and upload.format != "xlsx":
            raise invalid("sheet", "unknown_field", "This is for a workbook. Leave it out.")
        self._upload, self._options = upload, options
        self.counts = Counts()

    def run(self) -> Steps[None]:
        self.outline, runs = yield from self._open()
        answer = self._answer()
        yield answer.opening()
        for run in runs:
            yield from self._answer_run(run, answer) if run else [PAUSE]
        yield answer.closing(self.counts)

    def _open(self) -> Steps[tuple[BatchMetadata, Iterator[Chunk | None]]]:
        options = self._options
        if self._upload.format != "json":
            return open_table(self._upload, options.model, options.mark)
        needs_layout = options.answer != "json" and not options.brief
        return open_json(self._upload, options.mark, needs_layout=needs_layout)

    def _answer(self) -> JsonAnswer | TableAnswer:
        options = self._options
        if options.answer == "json":
            return JsonAnswer(self.outline, brief=options.brief)
        xlsx = options.answer == "xlsx"
        return TableAnswer(self.outline, options.system, brief=options.brief, xlsx=xlsx)

    def _answer_run(self, run: Chunk, answer: JsonAnswer | TableAnswer) -> Steps[None]:
        """A line is put together only as its turn comes, so that few are held at a time."""
        sources: list[Any] = [None] * len(run.ids)
        groups = yield from run.groups()
        for answered in _answer_items(run, groups, self._options.system):
            self.counts.add(answered)
            yield PAUSE
            lines = iter(answer.lines(run, answered))
            for place in answered.places:
                sources[place] = lines
            yield PAUSE
        for start in range(0, len(sources), _LINES_A_STEP):
            yield answer.joined(list(map(next, sources[start : start + _LINES_A_STEP])))
