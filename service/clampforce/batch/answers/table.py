"""The answer as a table, whole or brief: CSV or a workbook."""

from collections.abc import Iterable, Sequence
from typing import Any

from clampforce.batch.counts import Counts
from clampforce.batch.items import Answered, Run
from clampforce.batch.outline import Outline
from clampforce.core.columns import column_of, map_items
from clampforce.formats.text import join_messages
from clampforce.tables.results import NOTICES, VERDICT, ResultColumns
from clampforce.tables.workbook.write import WorkbookWriter
from clampforce.tables.write import CsvWriter
from clampforce.units.kinds import FORCE, UnitSystem

_CODES = " | ".join


class TableAnswer:
    """The caller's own columns, then the results. A workbook has the verdict ahead of both."""

    def __init__(self, outline: Outline, system: UnitSystem, *, brief: bool, xlsx: bool) -> None:
        self._outline, self._row = outline, self._brief if brief else self._whole
        self._is_workbook = xlsx
        self._has_notices = bool(outline.notices)
        if brief:
            force = f"clamping_force [{FORCE.unit(system)}]"
            header = ["id", VERDICT, force, "governing_check", "warning_codes", "error"]
            header += [*[NOTICES] * self._has_notices, "reason"]
            self._verdict = header.index(VERDICT)
        else:
            self._results = ResultColumns(
                outline.layout, outline.own, system, has_notices=self._has_notices
            )
            header = [*(column.header for column in outline.own), *self._results.header]
            self._verdict = len(outline.own) + self._results.verdict_index
        self._header = self._arranged(header)
        self._writer = WorkbookWriter(outline.size) if xlsx else CsvWriter(outline.dialect)

    def _arranged(self, row: list[Any]) -> list[Any]:
        if self._is_workbook:
            row.insert(0, row.pop(self._verdict))
        return row

    def opening(self) -> bytes:
        return self._writer.opening(self._header)

    def _once(self, text: str, run: Run, places: Sequence[int]) -> Any:
        """What holds for the whole table is said in its first row."""
        is_first = run.is_first and places[0] == 0
        return column_of([text, *[""] * (len(places) - 1)]) if text and is_first else ""

    def _whole(self, run: Run, answered: Answered, notices: Any) -> list[Any]:
        outline, places = self._outline, answered.places
        own = run.own_cells(places, typed=self._is_workbook)
        unused = self._once(" | ".join(outline.unused_headers), run, places)
        if answered.result is None:
            return [*map(column_of, own), *self._results.failed(answered.errors, unused, notices)]
        return [
            *map(column_of, own),
            *self._results.succeeded(answered.result, answered.codes, unused, notices),
        ]

    def _brief(self, run: Run, answered: Answered, notices: Any) -> list[Any]:
        item_id, result = column_of(run.labels(answered.places)), answered.result
        ending = [*[notices] * self._has_notices, answered.reasons]
        if result is None:
            return [item_id, None, None, None, None, join_messages(answered.errors), *ending]
        force, codes = result.clamping_force.value, map_items(_CODES, answered.codes)
        return [item_id, result.verdict, force, result.governing_check, codes, None, *ending]

    def lines(self, run: Run, answered: Answered) -> Iterable[str]:
        notices = self._once(join_messages(self._outline.notices), run, answered.places)
        row = self._row(run, answered, notices)
        if self._is_workbook and answered.errors:
            row[self._verdict] = "error"
        return self._writer.lines(self._arranged(row))

    def joined(self, lines: Sequence[str]) -> bytes:
        return self._writer.joined(lines)

    def closing(self, _: Counts) -> bytes:
        return self._writer.closing()
