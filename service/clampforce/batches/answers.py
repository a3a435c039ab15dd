"""A batch's answer as bytes: JSON, CSV or a workbook, in any `Detail`.

Each is streamed: `opening`, then `joined` for each stretch of `lines`, then `closing`.
"""

from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any, Literal, Protocol, TypeVar, cast

import numpy as np
from msgspec import Raw, Struct, json

from clampforce.batches.items import AnsweredItems, BatchMetadata, Chunk, Counts, pick
from clampforce.batches.wire import (
    BatchItemResult,
    BatchSpecifications,
    CommonTorque,
    ItemError,
    ItemSpecification,
    ItemVerdict,
    UnusedCell,
)
from clampforce.core.alternatives import Alternatives
from clampforce.core.audit import ResultWarning
from clampforce.core.columns import Floats, LazyColumn, column_of, is_numeric, map_items
from clampforce.core.wire import VerdictCounts
from clampforce.errors import shorten
from clampforce.formats.json import encode
from clampforce.formats.text import join_messages
from clampforce.steps import PAUSE, Steps
from clampforce.tables.answers.results import (
    NOTICES,
    PREFIX,
    VERDICT,
    VERSION,
    ResultColumns,
    join_codes,
    only_if,
)
from clampforce.tables.answers.specifications import SpecificationColumns
from clampforce.tables.designs import NOT_UNDERSTOOD
from clampforce.tables.files.writers import CsvWriter, WorkbookWriter
from clampforce.units.kinds import FORCE, UnitSystem

T = TypeVar("T")
Detail = Literal["whole", "verdicts", "torques"]

_OPENING = b'{"items":['
# JSON never has this byte.
_GAP = b"\0"
_SAMPLE, _MANY = 32, 128
_DESCRIPTION_WIDTH = 48
_WRAPPED_WIDTHS = {"note": 40, "conditions": 70}
_WRAPPED_WIDTHS |= dict.fromkeys(("reason", "warnings", "error", "errors"), 100)
_encode_lines = json.Encoder().encode_lines


def _encode_column(column: LazyColumn | Floats) -> list[bytes]:
    """The JSON of each item's value. Where there are few values, each is encoded only once."""
    if isinstance(column, Alternatives):
        options, picks = column.options, column.picks
    elif _has_few_floats(column):
        # Their bits tell 0 from -0.
        bits, picks = np.unique(cast("Floats", column).view(np.int64), return_inverse=True)
        options = bits.view(np.float64).tolist()
    else:
        return _encode_lines(column.tolist()).split(b"\n")
    return np.array(_encode_lines(options).split(b"\n"), object)[picks].tolist()  # type: ignore[no-any-return]


def _has_few_floats(column: LazyColumn | Floats) -> bool:
    """Whether a column seems to repeat a few figures, such as those of its threads."""
    if not isinstance(column, np.ndarray) or column.dtype != np.float64 or len(column) < _MANY:
        return False
    return len(set(column[:_SAMPLE].tolist())) < _SAMPLE * 2 // 3


def _encode_items(item: Struct) -> Steps[Iterable[bytes]]:
    """Each item's JSON, from one struct that stands for them all (see `core.columns`).

    The struct is encoded once, with a gap wherever the items differ, and the gaps are then filled.
    """
    columns: list[LazyColumn | Floats] = []

    def leave_gap(value: LazyColumn | Floats) -> Raw:
        columns.append(value)
        return Raw(_GAP)

    before, *rest = json.encode(item, enc_hook=leave_gap).split(_GAP)
    pieces: list[Iterable[bytes]] = []
    for column, after in zip(columns, rest, strict=True):
        texts = _encode_column(column)
        if not is_numeric(column) and b"null" in texts:
            before, texts, after = _without_nulls(before, texts, after)
        pieces += repeat(before), texts
        before = after
        yield PAUSE
    return map(b"".join, zip(*pieces, repeat(before), strict=False))


def _without_nulls(
    before: bytes, texts: list[bytes], after: bytes
) -> tuple[bytes, list[bytes], bytes]:
    """Move a member's name and comma into its gap, so that a null can be left out whole.

    >>> _without_nulls(b'{"id":', [b"7", b"null"], b',"x":1}')
    (b'{', [b'"id":7,', b''], b'"x":1}')
    """
    start = before.rindex(b'"', 0, -2)
    is_first = not before.endswith(b",", 0, start)
    start -= not is_first
    member = before[start:] + b"%b" + (b"," if is_first else b"")
    texts = [b"" if text == b"null" else member % text for text in texts]
    return before[:start], texts, after[is_first:]


class BatchAnswer(Protocol):
    """Takes a batch's results. `lines` has one of any type for each item, for `joined` to take."""

    def opening(self) -> bytes: ...

    def lines(self, chunk: Chunk, answered: AnsweredItems) -> Steps[Iterable[Any]]: ...

    def joined(self, lines: Sequence[Any]) -> bytes: ...

    def closing(self, counts: Counts, /) -> bytes: ...


class JsonAnswer:
    """A `BatchResult` as JSON, or else `BatchVerdicts` or `BatchSpecifications`."""

    def __init__(
        self, metadata: BatchMetadata, detail: Detail, common: CommonTorque | None
    ) -> None:
        self._metadata, self._common = metadata, common
        self._item = {"whole": self._whole, "verdicts": self._brief, "torques": self._torque}[
            detail
        ]
        self._titles = [shorten(column.header.strip()) for column in metadata.unused]
        self._separator = b""

    def opening(self) -> bytes:
        return _OPENING

    def _unused_cells(self, *texts: str) -> list[UnusedCell] | None:
        cells = zip(self._titles, texts, strict=True)
        return [UnusedCell(title, str(text)) for title, text in cells if text] or None

    def _whole(self, chunk: Chunk, answered: AnsweredItems) -> Struct:
        item = BatchItemResult(column_of(pick(chunk.ids, answered.indices)))
        if answered.model and answered.result:
            setattr(item, answered.model.key, answered.result)
        else:
            item.error = ItemError(list(answered.errors))
        if self._titles:
            cells = chunk.unused_cells(answered.indices)
            item.unused = map_items(self._unused_cells, *map(column_of, cells))
        return cast("Struct", item)

    def _brief(self, chunk: Chunk, answered: AnsweredItems) -> Struct:
        item_id, result = column_of(chunk.labels(answered.indices)), answered.result
        if result is None:
            return ItemVerdict(item_id, error=ItemError(list(answered.errors)))
        force, governing = result.clamping_force, result.governing_check
        # A struct that stands for many items holds columns in place of its declared types.
        codes, reasons = cast("list[str]", answered.codes), cast("str | None", answered.reasons)
        unread = cast("list[ResultWarning] | None", answered.unread)
        return ItemVerdict(item_id, result.verdict, force, governing, codes, None, reasons, unread)

    def _torque(self, chunk: Chunk, answered: AnsweredItems) -> Struct:
        item = answered.result or ItemSpecification(error=ItemError(list(answered.errors)))
        item.id = column_of(chunk.labels(answered.indices))
        return cast("Struct", item)

    def lines(self, chunk: Chunk, answered: AnsweredItems) -> Steps[Iterable[bytes]]:
        item = self._item(chunk, answered)
        return [encode(item)] if len(answered.indices) == 1 else (yield from _encode_items(item))

    def joined(self, lines: Sequence[bytes]) -> bytes:
        separator, self._separator = self._separator, b","
        return b",".join([separator + lines[0], *lines[1:]])

    def closing(self, counts: Counts) -> bytes:
        """The summary after the items, which is the same in any detail."""
        summary = BatchSpecifications(
            [],
            counts.total - counts.failed,
            counts.failed,
            VerdictCounts.of(counts.verdicts),
            self._metadata.unused_headers or None,
            self._metadata.notices or None,
            counts.other_parts or None,
            counts.model_versions,
            self._common,
        )
        return encode(summary).removeprefix(_OPENING)


class TableAnswer:
    """The caller's own columns, then the results. A workbook has the verdict ahead of both."""

    def __init__(
        self, metadata: BatchMetadata, system: UnitSystem, detail: Detail, *, xlsx: bool
    ) -> None:
        brief = detail == "verdicts"
        self._metadata, self._row = metadata, self._brief if brief else self._whole
        self._is_workbook = xlsx
        # Where no release had a column of notices, it comes after all the columns that they had.
        self._has_notices = any(each.code != NOT_UNDERSTOOD for each in metadata.notices)
        self._ends_with_notices = bool(metadata.notices) and not self._has_notices
        if brief:
            force = f"clamping_force [{FORCE.unit(system)}]"
            header = ["id", VERDICT, force, "governing_check", "warning_codes", "error"]
            header += [*only_if(self._has_notices, NOTICES), "reason", "warnings"]
            self._verdict_index = header.index(VERDICT)
        else:
            columns = SpecificationColumns if detail == "torques" else ResultColumns
            self._results = columns(
                metadata.layout, metadata.caller_columns, system, has_notices=self._has_notices
            )
            header = [*(column.header for column in metadata.caller_columns), *self._results.header]
            self._verdict_index = len(metadata.caller_columns) + self._results.verdict_index
        self._ends_with_version = detail != "whole"
        header += only_if(self._ends_with_notices, NOTICES)
        self._header = self._verdict_first(header + only_if(self._ends_with_version, VERSION))
        self._writer: CsvWriter | WorkbookWriter = CsvWriter(metadata.dialect)
        if xlsx:
            own = (
                [] if brief else [each in metadata.descriptions for each in metadata.caller_columns]
            )
            self._writer = WorkbookWriter(metadata.size, self._wrapped_widths(own))

    def _wrapped_widths(self, are_descriptions: Sequence[bool]) -> dict[int, int]:
        """The width of each column of a workbook that people must be able to read whole."""
        widths = {at: _DESCRIPTION_WIDTH for at, is_one in enumerate(are_descriptions, 1) if is_one}
        for at in range(len(are_descriptions) + 1, len(self._header)):
            if width := _WRAPPED_WIDTHS.get(self._header[at].removeprefix(PREFIX)):
                widths[at] = width
        return widths

    def _verdict_first(self, row: list[T]) -> list[T]:
        if self._is_workbook:
            row.insert(0, row.pop(self._verdict_index))
        return row

    def opening(self) -> bytes:
        return self._writer.opening(self._header)

    def _in_first_row(self, text: str, chunk: Chunk, indices: Sequence[int]) -> object:
        """A column with the text in the table's first row alone, for what holds for all rows."""
        is_first = chunk.is_first and indices[0] == 0
        return column_of([text, *[""] * (len(indices) - 1)]) if text and is_first else ""

    def _whole(self, chunk: Chunk, answered: AnsweredItems, notices: object) -> list[object]:
        metadata, indices = self._metadata, answered.indices
        cells = chunk.caller_cells(indices, for_workbook=self._is_workbook)
        unused = self._in_first_row(" | ".join(metadata.unused_headers), chunk, indices)
        if answered.result is None:
            return [*map(column_of, cells), *self._results.failed(answered.errors, unused, notices)]
        return [
            *map(column_of, cells),
            *self._results.succeeded(
                answered.result, answered.codes, answered.reasons, unused, notices
            ),
        ]

    def _brief(self, chunk: Chunk, answered: AnsweredItems, notices: object) -> list[object]:
        item_id, result = column_of(chunk.labels(answered.indices)), answered.result
        unread = map_items(lambda warnings: join_messages(warnings or ()), answered.unread)
        ending = [*only_if(self._has_notices, notices), answered.reasons, unread]
        if result is None:
            return [item_id, None, None, None, None, join_messages(answered.errors), *ending]
        force, codes = result.clamping_force.value, map_items(join_codes, answered.codes)
        return [item_id, result.verdict, force, result.governing_check, codes, None, *ending]

    def _row_with_ending(self, chunk: Chunk, answered: AnsweredItems) -> list[object]:
        notices = self._in_first_row(join_messages(self._metadata.notices), chunk, answered.indices)
        model = None if answered.errors else answered.model
        return [
            *self._row(chunk, answered, notices),
            *only_if(self._ends_with_notices, notices),
            *only_if(self._ends_with_version, model and f"{model.name} {model.version}"),
        ]

    def lines(self, chunk: Chunk, answered: AnsweredItems) -> Steps[Iterable[Any]]:
        row = self._row_with_ending(chunk, answered)
        yield PAUSE
        if isinstance(self._writer, WorkbookWriter) and answered.errors:
            row[self._verdict_index] = "error"
            return [self._writer.error_line(self._verdict_first(row), answered.is_other_part)]
        return self._writer.lines(self._verdict_first(row))

    def joined(self, lines: Sequence[str]) -> bytes:
        return self._writer.joined(lines)

    def closing(self, _: Counts) -> bytes:
        return self._writer.closing()
