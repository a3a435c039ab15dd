"""A sheet as every format gives it, and its rows as their author sees them.

Rows and columns count from 0 here.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from itertools import islice
from math import isfinite
from typing import Any, NamedTuple, Protocol

from python_calamine import CalamineSheet

from clampforce import limits
from clampforce.tables.files.extract.cell_formats import CellFormat, number_text
from clampforce.tables.files.extract.messages import CONDITIONAL_UNIT, ExtractedRow, damaged

COLUMNS = 16_384  # of a full Excel sheet
# Enough to find a header in, and little enough to read of every sheet.
_BEGINNING_ROWS, _BEGINNING_CELLS = 1000, 1_000_000

# A row's index, and the values of its filled cells by column.
FilledRow = tuple[int, dict[int, Any]]


class Area(NamedTuple):
    """A rectangle of cells."""

    rows: range
    columns: range


@dataclass
class SheetContent:
    """A sheet's stored values, and all else that bears on what a user sees in its cells.

    `formats` and `errors` go by row and then by column. A format in `conditional` may or may not
    hold in its area, by a rule that is not evaluated here.
    """

    name: str
    values: Iterable[FilledRow] = ()
    is_whole: bool = True
    hidden_rows: set[int] = field(default_factory=set)
    formats: dict[int, Mapping[int, CellFormat]] = field(default_factory=dict)
    errors: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    merged: list[Area] = field(default_factory=list)
    conditional: list[tuple[Area, CellFormat]] = field(default_factory=list)

    def set_formats(self, row: int, formats: Mapping[int, CellFormat]) -> None:
        """Give a row its formats. Most have those of the row above, and then share them."""
        if formats:
            above = self.formats.get(row - 1)
            self.formats[row] = above if above == formats else formats


class Book(Protocol):
    """A workbook of any format. `visibility` tells of each worksheet, by name, whether it shows."""

    visibility: dict[str, bool]

    def read(self, names: Sequence[str], *, only_beginnings: bool) -> Iterator[SheetContent]: ...


class Beginning:
    """The first filled rows of a sheet, which end ahead of any stray cell far from them."""

    def __init__(self) -> None:
        self._rows: set[int] = set()
        self._top = self._bottom = self._width = 0

    def takes(self, row: int, column: int) -> bool:
        """Whether the next filled cell still belongs to it."""
        self._top = min(self._top, row) if self._rows else row
        self._bottom, self._width = max(self._bottom, row), max(self._width, column + 1)
        self._rows.add(row)
        cells = (self._bottom - self._top + 1) * self._width
        return len(self._rows) <= _BEGINNING_ROWS and cells <= _BEGINNING_CELLS


def calamine_values(sheet: CalamineSheet, errors: Mapping[int, object]) -> Iterator[FilledRow]:
    """The rows that have a value or one of the `errors`, which are empty cells to calamine."""
    top, margin = sheet.start or (0, 0)
    # Iterating makes each empty row above the first too, but never holds all rows at once.
    is_far_down = top > _BEGINNING_ROWS or not sheet.start
    rows = sheet.to_python() if is_far_down else islice(sheet.iter_rows(), top, None)
    yield from ((index, {}) for index in sorted(errors) if index < top)
    index = top - 1
    for index, values in enumerate(rows, top):
        if values.count("") < len(values) or index in errors:
            yield index, {at: value for at, value in enumerate(values, margin) if value != ""}
    yield from ((later, {}) for later in sorted(errors) if later > index)


def _datetime_text(value: datetime) -> str:
    return value.date().isoformat() if value.time() == time() else value.isoformat(" ", "seconds")


_DATE_TEXTS: dict[type, Callable[[Any], str]] = {date: str, datetime: _datetime_text}


def _add_number(row: ExtractedRow, column: int, number: float, style: CellFormat) -> None:
    text, shown, is_labelled = style.number(number)
    (row.labelled if is_labelled else row.numbers)[column] = text
    if shown != text:
        row.shown[column] = shown


def _add_cells(
    row: ExtractedRow, values: dict[int, Any], formats: Mapping[int, CellFormat]
) -> None:
    texts, numbers = row.texts, row.numbers
    for column, value in values.items():
        kind = type(value)
        if kind is str:
            texts[column] = formats[column].text(value) if column in formats else value
        elif (kind is float and isfinite(value)) or kind is int:
            if column in formats:
                _add_number(row, column, value, formats[column])
            else:
                numbers[column] = number_text(value)
        elif kind in _DATE_TEXTS:
            row.dates[column] = _DATE_TEXTS[kind](value)
        else:
            texts[column] = str(value).upper() if kind is bool else str(value)


class _ConditionalFormats:
    """Marks each number that a conditional format may show with other words than its own format.

    Only the areas that reach a row are looked at, and those alike in columns and format only once.
    """

    def __init__(self, conditional: list[tuple[Area, CellFormat]]) -> None:
        # By row, in reverse: where an area begins (1) and ends (-1).
        edges = [
            (row, change, (area.columns, style))
            for area, style in conditional
            for row, change in ((area.rows.start, 1), (area.rows.stop, -1))
            if area.rows
        ]
        self._edges = sorted(edges, key=lambda edge: -edge[0])
        self._open = Counter[tuple[range, CellFormat]]()

    def mark(self, row: ExtractedRow, values: dict[int, Any]) -> None:
        while self._edges and self._edges[-1][0] < row.number:
            _, change, rule = self._edges.pop()
            self._open[rule] += change
            if not self._open[rule]:
                del self._open[rule]
        for columns, style in self._open:
            for column in [*row.numbers, *row.labelled]:
                if column in columns:
                    other = style.number(values[column])
                    own = row.labelled.get(column) or row.numbers[column]
                    if other.is_labelled and other.text != own:
                        row.numbers.pop(column, None)
                        row.shown.setdefault(column, own)
                        row.labelled[column] = CONDITIONAL_UNIT


class _MergedCells:
    """Gives a merged cell's value to each of its rows, and drops whatever the cell covers."""

    def __init__(self, areas: list[Area]) -> None:
        self._waiting = sorted(areas, key=lambda area: -area.rows.start)
        # Each with its first cell's value and format.
        self._open: list[tuple[Area, Any, CellFormat | None]] = []

    def fill(
        self, index: int, values: dict[int, Any], formats: Mapping[int, CellFormat]
    ) -> tuple[Mapping[int, CellFormat], dict[int, int]]:
        """Change a row's values. Returns its formats and the spans of its merged cells."""
        while self._waiting and self._waiting[-1].rows.start <= index:
            area = self._waiting.pop()
            first = area.columns.start
            value = values.get(first) if area.rows.start == index else None
            self._open.append((area, value, formats.get(first)))
        if not self._open:
            return formats, {}
        self._open = [each for each in self._open if index in each[0].rows]
        changed, spans = dict(formats), {}
        for (_, columns), value, style in self._open:
            for column in [each for each in values if each in columns]:
                del values[column]
            if value is None:
                continue
            values[columns.start] = value
            changed.pop(columns.start, None)
            changed |= {columns.start: style} if style else {}
            if len(columns) > 1:
                spans[columns.start] = columns[-1]
        return changed, spans


def rows_as_seen(sheet: SheetContent) -> Iterator[ExtractedRow]:
    """A sheet's filled rows as text. A cell that is merged downwards counts in each of its rows."""
    merged, conditional = _MergedCells(sheet.merged), _ConditionalFormats(sheet.conditional)
    above = -1
    for index, values in sheet.values:
        formats = sheet.formats.get(index, {})
        if errors := sheet.errors.get(index):
            values |= errors
            formats = {column: each for column, each in formats.items() if column not in errors}
        formats, spans = merged.fill(index, values, formats) if values else ({}, {})
        if values:
            if not above < index < limits.TABLE_ROWS or min(values) < 0 or max(values) >= COLUMNS:
                raise damaged()
            above = index
            row = ExtractedRow(index + 1, index in sheet.hidden_rows, {}, {}, {}, {}, {}, spans)
            _add_cells(row, values, formats)
            conditional.mark(row, values)
            yield row
