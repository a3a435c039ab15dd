"""Running a batch from body to answer, which is streamed as it is computed.

Items that are alike are vectorised, with the very digits of single calls. Only an item in error, or
one with too few like it, is answered alone.
"""

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

from clampforce import limits
from clampforce.batches.answers import BatchAnswer, Detail, JsonAnswer, TableAnswer
from clampforce.batches.common_torque import SharedWindow, in_words
from clampforce.batches.evaluate import Evaluate
from clampforce.batches.groups import GroupArrays, answer_in_parts
from clampforce.batches.items import AnsweredItems, BatchMetadata, Chunk, Counts, Item
from clampforce.batches.outcomes import Outcome, OutcomeAnswer, label_of
from clampforce.batches.sources import open_json, open_table, read_table
from clampforce.batches.specify import FindTorques
from clampforce.batches.wire import CommonTorque
from clampforce.core.audit import ResultWarning
from clampforce.core.model import AnyModel
from clampforce.errors import FieldError, RequestError, invalid
from clampforce.formats.json_batch import too_many_items
from clampforce.steps import PAUSE, Heavy, Steps, Uneven
from clampforce.tables.columns.overrides import ColumnMap, Harmless
from clampforce.tables.designs import DesignTable, Instructions
from clampforce.tables.files.upload import Format, Upload
from clampforce.tables.rows.presets import read_presets
from clampforce.units.kinds import UnitSystem
from clampforce.units.numbers import DecimalMark

COMMON_TORQUE = "common_torque"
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
    torques for the drawing, placed by the `aim`; and if they go `together`, one for all items too.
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
    together: bool = False
    most_items: int = limits.BATCH_ITEMS


def table_of(upload: Upload, options: BatchOptions, *, by_part_number: bool) -> Steps[DesignTable]:
    """An upload that is a table, read as the options say."""
    harmless, presets = Harmless(tuple(options.harmless)), read_presets(options.presets)
    return read_table(
        upload,
        options.model,
        options.mark,
        Instructions(presets, harmless, ColumnMap(options.mapped), options.most_items),
        finds_torque=options.specify,
        by_part_number=options.specify or by_part_number,
    )


def _open_upload(
    upload: Upload, options: BatchOptions, *, by_part_number: bool
) -> Steps[tuple[BatchMetadata, Iterator[Chunk | None]]]:
    """What is known of an upload as a whole; and its chunks, with None whenever a pause is due."""
    if upload.format != "json":
        return open_table((yield from table_of(upload, options, by_part_number=by_part_number)))
    harmless = Harmless(tuple(options.harmless))
    needs_layout = options.answer != "json" and not (options.brief or options.specify)
    return (
        yield from open_json(
            upload, options.mark, harmless, needs_layout=needs_layout, is_brief=options.brief
        )
    )


class Batch:
    """One upload and its answer, whose bytes `run` yields."""

    # Settled before `run` yields its first bytes.
    metadata: BatchMetadata
    common: CommonTorque | None = None

    def __init__(self, upload: Upload, options: BatchOptions) -> None:
        if options.model and upload.format == "json":
            raise invalid("model", "unknown_field", "This is for CSV. JSON items name their model.")
        if options.presets and upload.format == "json":
            raise invalid("set", "unknown_field", "This is for a table. Put it in each JSON item.")
        if options.mapped and upload.format == "json":
            raise invalid("map", "unknown_field", "This is for a table. JSON names its fields.")
        if upload.sheet and upload.format != "xlsx":
            raise invalid("sheet", "unknown_field", "This is for a workbook. Leave it out.")
        for name in ("aim", "together") if not options.specify else ():
            if getattr(options, name):
                message = "This is for finding torques. Add --specify, or over HTTP specify=true."
                raise invalid(name, "unknown_field", message)
        self._upload, self._options = upload, options
        self.counts = Counts()
        self._spectra: set[object] = set()

    def run(self, table_type: Callable[..., BatchAnswer] = TableAnswer) -> Steps[None]:
        """Answer in the options' format. The library has its own type of answer for a table."""
        if self._options.together:
            yield from self.outcomes(lambda _: None)
        chunks = yield from self._open(by_part_number=False)
        yield from self._answer_all(chunks, self._answer(table_type))

    def outcomes(self, take: Callable[[Outcome], None]) -> Steps[None]:
        """Hand each item's outcome to a function. A table without ids goes by its part numbers."""
        chunks, options = (yield from self._open(by_part_number=True)), self._options
        shared = SharedWindow(options.system, options.aim, self._mark)

        def take_and_share(outcome: Outcome) -> None:
            take(outcome)
            shared.add(outcome)

        yield from self._answer_all(
            chunks, OutcomeAnswer(take_and_share if options.together else take)
        )
        if options.together:
            if shared.setting:
                yield from self._confirm(shared)
            self.common = shared.answer(self.metadata.unanswered)

    def _confirm(self, shared: SharedWindow) -> Steps[None]:
        position = 0
        for chunk in (yield from self._open(by_part_number=True)):
            if chunk is None:
                yield PAUSE
                continue
            for index in range(len(chunk.ids)):
                position += 1
                shared.confirm(chunk.item(index), label_of(chunk, index, position))
                yield PAUSE

    def _open(self, *, by_part_number: bool) -> Steps[Iterator[Chunk | None]]:
        opening = _open_upload(self._upload, self._options, by_part_number=by_part_number)
        self.metadata, chunks = yield from opening
        if self.metadata.size > self._options.most_items:
            raise too_many_items(self._options.most_items)
        return chunks

    def _answer_all(self, chunks: Iterator[Chunk | None], answer: BatchAnswer) -> Steps[None]:
        self.counts, question = Counts(), self._question()
        yield answer.opening()
        for chunk in chunks:
            yield from self._answer_chunk(question, chunk, answer) if chunk else [PAUSE]
        yield answer.closing(self.counts)

    @property
    def _mark(self) -> DecimalMark | None:
        """The decimal mark of the answer's notes."""
        return self._options.mark if self._options.answer == "json" else self.metadata.dialect.mark

    def _question(self) -> Question:
        options = self._options
        if not options.specify:
            return Evaluate(options.system)
        return FindTorques(
            options.system, options.aim, self._mark, Harmless(tuple(options.harmless))
        )

    def _answer(self, table_type: Callable[..., BatchAnswer]) -> BatchAnswer:
        options = self._options
        detail: Detail = "torques" if options.specify else "verdicts" if options.brief else "whole"
        if options.answer == "json":
            return JsonAnswer(self.metadata, detail, self.common)
        if self.common:
            notice = ResultWarning(COMMON_TORQUE, in_words(self.common), "")
            self.metadata = replace(self.metadata, notices=[notice, *self.metadata.notices])
        is_workbook = options.answer == "xlsx"
        return table_type(self.metadata, options.system, detail, xlsx=is_workbook)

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

    def _answer_chunk(self, question: Question, chunk: Chunk, answer: BatchAnswer) -> Steps[None]:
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
