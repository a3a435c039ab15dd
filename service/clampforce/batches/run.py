"""Running a batch from body to answer, which is streamed as it is computed.

Items that are alike are vectorised, with the very digits of single calls. Only an item in error, or
one with too few like it, is answered alone.
"""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from clampforce.batches.answers import Detail, JsonAnswer, TableAnswer
from clampforce.batches.evaluate import Evaluate
from clampforce.batches.groups import GroupArrays, answer_in_parts
from clampforce.batches.items import AnsweredItems, BatchMetadata, Chunk, Counts, Item
from clampforce.batches.sources import open_json, open_table
from clampforce.batches.specify import FindTorques
from clampforce.core.model import AnyModel
from clampforce.errors import FieldError, RequestError, invalid
from clampforce.steps import PAUSE, Heavy, Steps, Uneven
from clampforce.tables.columns.overrides import ColumnMap, Harmless
from clampforce.tables.designs import Instructions
from clampforce.tables.files.upload import Format, Upload
from clampforce.tables.rows.presets import read_presets
from clampforce.units.kinds import UnitSystem
from clampforce.units.numbers import DecimalMark

_LINES_A_STEP = 128
# Each spectrum has its response tabulated, which costs as much as a hundred items.
_MOST_LIGHT_SPECTRA = 16
_INTERNAL = FieldError("", "internal_error", "The service failed on this item. Please report it.")


class Question(Protocol):
    """What a batch asks of its items. Both ways to answer give the same, or raise its errors."""

    # A smaller group is not worth vectorising, and a larger one would make a step too long.
    group_sizes: range

    def together(self, items: GroupArrays) -> Steps[AnsweredItems]: ...

    def alone(self, index: int, item: Item) -> Steps[AnsweredItems]: ...


@dataclass(frozen=True)
class BatchOptions:
    """How to read and answer a batch.

    In place of whole results, a `brief` answer has verdicts, and one that is to `specify` has
    torques for the drawing, placed by the `aim`.
    """

    answer: Format
    brief: bool = False
    system: UnitSystem = "metric"
    model: AnyModel | None = None
    mark: DecimalMark | None = None
    presets: Sequence[str] = ()  # such as "grade=8.8", for the rows that leave that input empty
    specify: bool = False
    aim: str | None = None
    harmless: Sequence[str] = ()  # unread words, columns and captions that do not matter
    mapped: Sequence[str] = ()  # such as "Min force=required_force"


def open_upload(
    upload: Upload, options: BatchOptions, *, for_sheets: bool = False
) -> Steps[tuple[BatchMetadata, Iterator[Chunk | None]]]:
    """What is known of an upload as a whole; and its chunks, with None whenever a pause is due.

    For sheets, as for torques, a table without ids goes by its part numbers.
    """
    harmless = Harmless(tuple(options.harmless))
    if upload.format != "json":
        return open_table(
            upload,
            options.model,
            options.mark,
            Instructions(read_presets(options.presets), harmless, ColumnMap(options.mapped)),
            finds_torque=options.specify,
            by_part_number=options.specify or for_sheets,
        )
    needs_layout = options.answer != "json" and not (options.brief or options.specify)
    return open_json(
        upload, options.mark, harmless, needs_layout=needs_layout, is_brief=options.brief
    )


class Batch:
    """One upload and its answer, whose bytes `run` yields."""

    # Settled before `run` yields its first bytes.
    metadata: BatchMetadata

    def __init__(self, upload: Upload, options: BatchOptions) -> None:
        if options.model and upload.format == "json":
            raise invalid("model", "unknown_field", "This is for CSV. JSON items name their model.")
        if options.presets and upload.format == "json":
            raise invalid("set", "unknown_field", "This is for a table. Put it in each JSON item.")
        if options.mapped and upload.format == "json":
            raise invalid("map", "unknown_field", "This is for a table. JSON names its fields.")
        if upload.sheet and upload.format != "xlsx":
            raise invalid("sheet", "unknown_field", "This is for a workbook. Leave it out.")
        if options.aim and not options.specify:
            raise invalid("aim", "unknown_field", "This is for finding torques. Add --specify.")
        self._upload, self._options = upload, options
        self.counts = Counts()
        self._spectra: set[object] = set()

    def run(self) -> Steps[None]:
        self.metadata, chunks = yield from open_upload(self._upload, self._options)
        question, answer = self._question(), self._answer()
        yield answer.opening()
        for chunk in chunks:
            yield from self._answer_chunk(question, chunk, answer) if chunk else [PAUSE]
        yield answer.closing(self.counts)

    def _question(self) -> Question:
        options = self._options
        if not options.specify:
            return Evaluate(options.system)
        mark = options.mark if options.answer == "json" else self.metadata.dialect.mark
        return FindTorques(options.system, options.aim, mark, Harmless(tuple(options.harmless)))

    def _answer(self) -> JsonAnswer | TableAnswer:
        options = self._options
        detail: Detail = "torques" if options.specify else "verdicts" if options.brief else "whole"
        if options.answer == "json":
            return JsonAnswer(self.metadata, detail)
        return TableAnswer(self.metadata, options.system, detail, xlsx=options.answer == "xlsx")

    def _weigh(self, item: Item) -> Steps[None]:
        """Say so if an item needs tables of its own, and if so many do that the job is heavy."""
        loads = item.model.tabulated_in(item.design)
        if loads and loads not in self._spectra and len(self._spectra) <= _MOST_LIGHT_SPECTRA:
            self._spectra.add(loads)
            yield Heavy() if len(self._spectra) > _MOST_LIGHT_SPECTRA else Uneven()

    def _answer_alone(self, question: Question, chunk: Chunk, index: int) -> Steps[AnsweredItems]:
        try:
            yield from self._weigh(item := chunk.item(index))
            return (yield from question.alone(index, item))
        except RequestError as problem:
            errors = chunk.locate(index, problem.errors)
        except Exception:
            logging.getLogger(__name__).exception("batch item failed")
            errors = [_INTERNAL]
        return AnsweredItems([index], chunk.model(index), errors=errors)

    def _answer_chunk(
        self, question: Question, chunk: Chunk, answer: JsonAnswer | TableAnswer
    ) -> Steps[None]:
        """Yield a chunk's lines in order. Each is built only as its turn comes, to save memory."""
        sizes = question.group_sizes
        lines_by_item: list[Any] = [None] * len(chunk.ids)

        def keep(answered: AnsweredItems) -> Steps[None]:
            self.counts.add(answered)
            lines = iter((yield from answer.lines(chunk, answered)))
            for index in answered.indices:
                lines_by_item[index] = lines
            yield PAUSE

        for group in (yield from chunk.groups(sizes)):
            yield from self._weigh(group.sample)
            for answered in (yield from answer_in_parts(group, question.together, sizes[0])):
                yield from keep(answered)
        for index, lines in enumerate(lines_by_item if None in lines_by_item else ()):
            if lines is None:
                yield from keep((yield from self._answer_alone(question, chunk, index)))
        for start in range(0, len(lines_by_item), _LINES_A_STEP):
            yield answer.joined(list(map(next, lines_by_item[start : start + _LINES_A_STEP])))
