"""The sheet of a workbook that holds the table: choosing it, and its rows under their header."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from clampforce import limits
from clampforce.core.audit import ResultWarning
from clampforce.errors import invalid, quote, unreadable
from clampforce.steps import PAUSE, Steps
from clampforce.tables.columns.names import ID
from clampforce.tables.columns.splitting import header_key
from clampforce.tables.files.extract.messages import (
    CONDITIONAL_UNIT,
    UNCALCULATED,
    ExtractedRow,
    ExtractedSheet,
    list_sheet_names,
)
from clampforce.tables.files.upload import Upload
from clampforce.tables.files.workbook import extracted_rows, read_workbook, row_cells, row_width

# Hidden rows count towards these.
_SEARCHED_ROWS = 1000
_ROWS_A_STEP = 256
_MOST_NAMED = 10
_UNKNOWN_VALUES = {
    UNCALCULATED: (
        "uncalculated_formulas",
        "Formulas have no stored value in {}. Open the workbook in a spreadsheet program, "
        "recalculate it, and save it.",
    ),
    CONDITIONAL_UNIT: (
        "conditional_units",
        "A conditional format may show another unit in {}, so such a cell is read as no input. "
        "Type its unit, or give it an ordinary number format.",
    ),
}


class ScoredHeader(NamedTuple):
    """A candidate for the header row. Its `number` is 0 if no row qualifies."""

    score: tuple[int, int]
    number: int
    cells: list[str]
    lists_screws: bool = False


# The row, the first column and the last column of a cell that is merged across.
Span = tuple[int, int, int]
# Finds the header among numbered rows.
HeaderFinder = Callable[[Iterable[tuple[int, list[str]]], Sequence[Span]], Steps[ScoredHeader]]


def _list_first(names: Sequence[object]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(map(str, names[:_MOST_NAMED])) + (f" and {more:,} more" if more > 0 else "")


def list_rows(numbers: Sequence[int]) -> str:
    return f"rows {_list_first(numbers)}" if len(numbers) > 1 else f"row {numbers[0]}"


class _Candidate(NamedTuple):
    """A sheet with its header, and the number of inputs that it names.

    `hidden_header` is the number of a hidden row that is plainly the real header, or else 0.
    """

    sheet: ExtractedSheet
    header: ScoredHeader
    inputs: int
    hidden_header: int

    @property
    def is_table(self) -> bool:
        return bool(self.inputs) or self.header.lists_screws

    @property
    def merit(self) -> tuple[bool, ...]:
        """How surely it is the table. A cover sheet may well have one cell that says "Model"."""
        if self.inputs > 1:
            return True, True, True
        is_list = self.header.lists_screws
        return False, is_list, is_list and bool(self.inputs)


class Worksheet:
    """The chosen sheet. Call `survey` first, which makes `header` as wide as the rows under it."""

    def __init__(
        self,
        chosen: _Candidate,
        is_input: Callable[[str], bool],
        notices: Sequence[ResultWarning],
    ) -> None:
        self._sheet, self._is_input, self.name = chosen.sheet, is_input, chosen.sheet.name
        self.header_row, self.header = chosen.header.number, list(chosen.header.cells)
        titles = {index: cell for index, cell in enumerate(self.header) if cell.strip()}
        self._titled = set(titles)
        self._inputs = {
            i for i, cell in titles.items() if is_input(cell) and header_key(cell) != ID
        }
        self.notices = list(notices)
        for text, numbers in self._sheet.unknown.items():
            code, message = _UNKNOWN_VALUES[text]
            self.notices.append(ResultWarning(code, message.format(list_rows(numbers)), ""))

    @property
    def is_ascii(self) -> bool:
        return self._sheet.is_ascii and all(notice.message.isascii() for notice in self.notices)

    def survey(self) -> Steps[None]:
        """Learn the widest row, and the columns that only another table's header names."""
        width = 0
        for count, row in enumerate(extracted_rows(self._sheet)):
            if row.number > self.header_row and not row.is_hidden:
                width = max(width, row_width(row))
            for column in () if row.numbers else row.texts.keys() - self._titled:
                if column < limits.TABLE_COLUMNS and self._is_input(row.texts[column]):
                    self._titled.add(column)
                yield PAUSE
            if not count % _ROWS_A_STEP:
                yield PAUSE
        # A workbook's cells cannot slip sideways, so one beyond the header is a note with no title.
        self.header += [""] * (width - len(self.header))

    def _spread_merged(self, row: ExtractedRow, cells: list[str]) -> None:
        """Put a value that is merged across into each of its columns that has a header."""
        for first, last in row.spans.items():
            columns = [each for each in self._titled if first < each <= last]
            if columns and not (first in row.texts and self._is_input(cells[first])):
                cells += [""] * (max(columns) + 1 - len(cells))
                as_input = row_cells(row, [first])[first]
                for column in columns:
                    cells[column] = as_input if column in self._inputs else cells[first]

    def rows(self) -> Iterator[tuple[int, list[str] | None]]:
        """The filled rows with their numbers. A hidden one has None for its cells."""
        for row in extracted_rows(self._sheet):
            cells = None if row.is_hidden else row_cells(row, self._inputs)
            # A merged cell that is alone in its row is a title.
            if cells and row.spans and len(cells) - cells.count("") > 1:
                self._spread_merged(row, cells)
            yield row.number, cells


class WorksheetFinder:
    """Chooses a workbook's sheet by its header. `is_input` tells the cells that may name inputs."""

    def __init__(self, find_header: HeaderFinder, is_input: Callable[[str], bool]) -> None:
        self._find_header, self._is_input = find_header, is_input

    def _header(self, sheet: ExtractedSheet, *, hidden: bool) -> Steps[tuple[ScoredHeader, int]]:
        """The best header among the visible rows or the hidden ones, and its number of inputs."""
        spans: list[Span] = []

        def rows() -> Iterator[tuple[int, list[str]]]:
            for row in islice(extracted_rows(sheet), _SEARCHED_ROWS):
                if row.is_hidden == hidden:
                    spans.extend((row.number, *span) for span in row.spans.items())
                    yield row.number, row_cells(row)

        header = yield from self._find_header(rows(), spans)
        return header, sum(map(self._is_input, set(header.cells)))

    def _candidate(self, sheet: ExtractedSheet) -> Steps[_Candidate]:
        header, inputs = yield from self._header(sheet, hidden=False)
        if inputs < 2:
            # One word of a row, such as "screw", may pass for a header.
            hidden, hidden_inputs = yield from self._header(sheet, hidden=True)
            if hidden_inputs > inputs:
                return _Candidate(sheet, header, hidden_inputs, hidden.number)
        return _Candidate(sheet, header, inputs, 0)

    def _choose(self, sheets: list[ExtractedSheet]) -> Steps[_Candidate | None]:
        found = []
        for sheet in sheets:
            if (candidate := (yield from self._candidate(sheet))).is_table:
                found.append(candidate)
        best = max((each.merit for each in found), default=None)
        found = [each for each in found if each.merit == best]
        visible = [each for each in found if each.sheet.is_visible]
        if found and not visible:
            names = list_sheet_names([each.sheet.name for each in found])
            message = f"The table is on a hidden sheet. Unhide it, or set sheet to {names}."
            raise invalid("sheet", "missing_field", message)
        visible = [each for each in visible if not each.hidden_header] or visible
        if len(visible) > 1:
            names = list_sheet_names([each.sheet.name for each in visible])
            message = f"Several sheets name inputs or list screws. Set sheet to {names}."
            raise invalid("sheet", "missing_field", message)
        return visible[0] if visible else None

    def _named(self, data: bytes, name: str) -> Steps[_Candidate]:
        (sheet,) = yield from read_workbook(data, name)
        return (yield from self._candidate(sheet))

    def find(self, upload: Upload) -> Steps[Worksheet | None]:
        """The sheet that is named, or else the visible one that names inputs or lists screws."""
        notices: list[ResultWarning] = []
        if upload.sheet is not None:
            chosen = yield from self._named(upload.data, upload.sheet)
        else:
            sheets = yield from read_workbook(upload.data, None)
            if (found := (yield from self._choose(sheets))) is None:
                return None
            chosen = found
            notices = _other_sheets([each for each in sheets if each is not found.sheet])
            if not chosen.sheet.is_whole:
                name = chosen.sheet.name
                del sheets, found, chosen  # so that a job holds one answer of the reader at a time
                chosen = yield from self._named(upload.data, name)
        if chosen.hidden_header:
            where = f"row {chosen.hidden_header} of the sheet {quote(chosen.sheet.name)}"
            raise unreadable("no_header", f"The header, {where}, is hidden. Unhide it.")
        if not chosen.is_table:
            return None
        worksheet = Worksheet(chosen, self._is_input, notices)
        yield from worksheet.survey()
        return worksheet


def _other_sheets(sheets: list[ExtractedSheet]) -> list[ResultWarning]:
    """The notice of the filled sheets that were not read, if there are any."""
    filled = [each for each in sheets if each.is_filled]
    names = [quote(each.name) + ("" if each.is_visible else " (hidden)") for each in filled]
    message = f"Sheets that were not read: {_list_first(names)}. Set sheet to read one."
    return [ResultWarning("other_sheets", message, "")] if names else []
