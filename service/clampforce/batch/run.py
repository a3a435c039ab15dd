"""A batch from body to answer. The answer is streamed as it is computed."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from clampforce.batch.answers.json import JsonAnswer
from clampforce.batch.answers.table import TableAnswer
from clampforce.batch.counts import Counts
from clampforce.batch.evaluate import evaluate
from clampforce.batch.items import Run
from clampforce.batch.outline import Outline
from clampforce.batch.sources.json import open_json
from clampforce.batch.sources.table import open_table
from clampforce.core.model import AnyModel
from clampforce.errors import invalid
from clampforce.steps import PAUSE, Steps
from clampforce.tables.upload import Format, Upload
from clampforce.units.kinds import UnitSystem
from clampforce.units.numbers import DecimalMark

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
    outline: Outline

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

    def _open(self) -> Steps[tuple[Outline, Iterator[Run | None]]]:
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

    def _answer_run(self, run: Run, answer: JsonAnswer | TableAnswer) -> Steps[None]:
        """A line is put together only as its turn comes, so that few are held at a time."""
        sources: list[Any] = [None] * len(run.ids)
        groups = yield from run.groups()
        for answered in evaluate(run, groups, self._options.system):
            self.counts.add(answered)
            yield PAUSE
            lines = iter(answer.lines(run, answered))
            for place in answered.places:
                sources[place] = lines
            yield PAUSE
        for start in range(0, len(sources), _LINES_A_STEP):
            yield answer.joined(list(map(next, sources[start : start + _LINES_A_STEP])))
