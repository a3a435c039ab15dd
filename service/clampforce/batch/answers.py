"""A batch's answer as bytes: JSON, CSV or a workbook."""

from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any

from msgspec import Raw, Struct, json

from clampforce.batch.items import AnsweredItems, BatchMetadata, Chunk, Counts, pick
from clampforce.batch.wire import BatchItemResult, BatchResult, ItemError, ItemVerdict, UnusedCell
from clampforce.core.columns import column_of, is_numeric, map_items
from clampforce.core.wire import VerdictCounts
from clampforce.errors import shorten
from clampforce.formats.json import encode
from clampforce.formats.text import join_messages
from clampforce.tables.results import NOTICES, VERDICT, ResultColumns
from clampforce.tables.writers import CsvWriter, WorkbookWriter
from clampforce.units.kinds import FORCE, UnitSystem

_OPENING = b'{"items":['
# JSON never has this byte.
_GAP = b"\0"
_encode_lines = json.Encoder().encode_lines


def _encode_items(item: Struct) -> Iterable[bytes]:
    """Each item's JSON, from one struct that stands for them all (see `core.columns`).

    The struct is encoded once, with a gap wherever the items differ, and the gaps are then filled.
    """
    columns: list[Any] = []

    def leave_gap(value: Any) -> Raw:
        columns.append(value)
        return Raw(_GAP)

    before, *rest = json.encode(item, enc_hook=leave_gap).split(_GAP)
    pieces: list[Iterable[bytes]] = []
    for column, after in zip(columns, rest, strict=True):
        texts = _encode_lines(column.tolist()).split(b"\n")
        if not is_numeric(column) and b"null" in texts:
            before, texts, after = _without_nulls(before, texts, after)
        pieces += repeat(before), texts
        before = after
    return map(b"".join, zip(*pieces, repeat(before), strict=False))


def _without_nulls(
    before: bytes, texts: list[bytes], after: bytes
) -> tuple[bytes, list[bytes], bytes]:
    """An absent member is left out, so its name and a comma have to go into the gap too.

    >>> _without_nulls(b'{"id":', [b"7", b"null"], b',"x":1}')
    (b'{', [b'"id":7,', b''], b'"x":1}')
    """
    start = before.rindex(b'"', 0, -2)
    is_first = not before.endswith(b",", 0, start)
    start -= not is_first
    member = before[start:] + b"%b" + b"," * is_first
    texts = [b"" if text == b"null" else member % text for text in texts]
    return before[:start], texts, after[is_first:]


class JsonAnswer:
    def __init__(self, outline: BatchMetadata, *, brief: bool) -> None:
        self._outline = outline
        self._item = self._brief if brief else self._whole
        self._titles = [shorten(column.header.strip()) for column in outline.unused]
        self._separator = b""

    def opening(self) -> bytes:
        return _OPENING

    def _unused_cells(self, *texts: str) -> list[UnusedCell] | None:
        cells = zip(self._titles, texts, strict=True)
        return [UnusedCell(title, str(text)) for title, text in cells if text] or None

    def _whole(self, run: Chunk, answered: AnsweredItems) -> Any:
        item = BatchItemResult(column_of(pick(run.ids, answered.places)))
        if answered.model and answered.result:
            setattr(item, answered.model.key, answered.result)
        else:
            item.error = ItemError(list(answered.errors))
        if self._titles:
            cells = run.unused_cells(answered.places)
            item.unused = map_items(self._unused_cells, *map(column_of, cells))
        return item

    def _brief(self, run: Chunk, answered: AnsweredItems) -> Any:
        item_id, result = column_of(run.labels(answered.places)), answered.result
        if result is None:
            return ItemVerdict(item_id, error=ItemError(list(answered.errors)))
        force, governing = result.clamping_force, result.governing_check
        return ItemVerdict(
            item_id, result.verdict, force, governing, answered.codes, reason=answered.reasons
        )

    def lines(self, run: Chunk, answered: AnsweredItems) -> Iterable[bytes]:
        item = self._item(run, answered)
        return [encode(item)] if len(answered.places) == 1 else _encode_items(item)

    def joined(self, lines: Sequence[bytes]) -> bytes:
        separator, self._separator = self._separator, b","
        return b",".join([separator + lines[0], *lines[1:]])

    def closing(self, counts: Counts) -> bytes:
        """A brief answer ends as a whole one does."""
        summary = BatchResult(
            [],
            counts.total - counts.failed,
            counts.failed,
            VerdictCounts.of(counts.verdicts),
            self._outline.unused_headers or None,
            self._outline.notices or None,
        )
        return encode(summary).removeprefix(_OPENING)


_join_codes = " | ".join


class TableAnswer:
    """The caller's own columns, then the results. A workbook has the verdict ahead of both."""

    def __init__(
        self, outline: BatchMetadata, system: UnitSystem, *, brief: bool, xlsx: bool
    ) -> None:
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

    def _once(self, text: str, run: Chunk, places: Sequence[int]) -> Any:
        """What holds for the whole table is said in its first row."""
        is_first = run.is_first and places[0] == 0
        return column_of([text, *[""] * (len(places) - 1)]) if text and is_first else ""

    def _whole(self, run: Chunk, answered: AnsweredItems, notices: Any) -> list[Any]:
        outline, places = self._outline, answered.places
        own = run.own_cells(places, typed=self._is_workbook)
        unused = self._once(" | ".join(outline.unused_headers), run, places)
        if answered.result is None:
            return [*map(column_of, own), *self._results.failed(answered.errors, unused, notices)]
        return [
            *map(column_of, own),
            *self._results.succeeded(answered.result, answered.codes, unused, notices),
        ]

    def _brief(self, run: Chunk, answered: AnsweredItems, notices: Any) -> list[Any]:
        item_id, result = column_of(run.labels(answered.places)), answered.result
        ending = [*[notices] * self._has_notices, answered.reasons]
        if result is None:
            return [item_id, None, None, None, None, join_messages(answered.errors), *ending]
        force, codes = result.clamping_force.value, map_items(_join_codes, answered.codes)
        return [item_id, result.verdict, force, result.governing_check, codes, None, *ending]

    def lines(self, run: Chunk, answered: AnsweredItems) -> Iterable[str]:
        notices = self._once(join_messages(self._outline.notices), run, answered.places)
        row = self._row(run, answered, notices)
        if self._is_workbook and answered.errors:
            row[self._verdict] = "error"
        return self._writer.lines(self._arranged(row))

    def joined(self, lines: Sequence[str]) -> bytes:
        return self._writer.joined(lines)

    def closing(self, _: Counts) -> bytes:
        return self._writer.closing()
