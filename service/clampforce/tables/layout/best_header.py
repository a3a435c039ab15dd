"""An upload, CSV or a workbook, as numbered rows of text cells and the best header among them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice, tee, zip_longest

from clampforce import limits
from clampforce.core.audit import ResultWarning
from clampforce.errors import UnreadableError, invalid, unreadable
from clampforce.formats.encodings import for_excel
from clampforce.steps import PAUSE, Steps, Uneven
from clampforce.tables.columns.compat import table_encoding
from clampforce.tables.files.dialect import Dialect, possible_dialects, read_rows
from clampforce.tables.files.upload import Upload, refuse_other_kinds
from clampforce.tables.files.workbook import is_workbook
from clampforce.tables.layout.header_rows import Vocabulary
from clampforce.tables.layout.lists import find_lists
from clampforce.tables.layout.worksheet import ScoredHeader, Span, WorksheetFinder

# A row's number, as a spreadsheet shows it, and its cells.
NumberedRow = tuple[int, list[str]]

_HEADER_SEARCH_ROWS = 50
_WIDE_COLUMNS = 150


def _score(cells: Sequence[str], vocabulary: Vocabulary) -> Steps[tuple[int, int]]:
    """Rank a row as the header. Two of the fields' own names outrank any number of others."""
    distinct = {cell for cell in cells[: limits.TABLE_COLUMNS] if not cell[:1].isdigit()}
    own = named = 0
    for cell in distinct:
        own, named = own + vocabulary.is_name(cell), named + vocabulary.names_input(cell)
        yield PAUSE
    return (0, 0) if named and vocabulary.is_data(cells) else (own if own > 1 else 0, own + named)


@dataclass(frozen=True)
class FileRows:
    """The rows of CSV, or of the worksheet `name`, and the `header` that names the most inputs.

    A hidden row has None for its cells. A workbook's numeric cell is a `Number`, whose mark is a
    point whatever the text cells use. `tables` finds the tables among the rows.
    """

    rows: Callable[[], Iterable[tuple[int, list[str] | None]]]
    header: NumberedRow
    dialect: Dialect
    notices: Sequence[ResultWarning]
    name: str | None = None


def _join_merged_titles(
    cells: list[str], titles: dict[int, str], recognizer: Callable[[str], bool]
) -> list[str]:
    """A header's cells with the merged titles above them: `Retention` over `Mass`."""
    joined = []
    for cell, title in zip_longest(cells, map(titles.get, range(len(cells))), fillvalue=""):
        both = f"{title} {cell}"
        belongs = (
            title
            and cell not in ("", title)
            and (recognizer(both) or (recognizer(title) and not recognizer(cell)))
        )
        joined.append(both if belongs else cell)
    return joined


def _best_named(
    rows: Iterable[NumberedRow], vocabulary: Vocabulary, spans: Sequence[Span]
) -> Steps[ScoredHeader]:
    """Find the row that names the most inputs. Rows above it are titles."""
    best, above = ScoredHeader((0, 0), 0, []), (0, [""])
    for number, cells in islice((row for row in rows if any(row[1])), _HEADER_SEARCH_ROWS):
        titles = {
            index: above[1][first]
            for row, first, last in spans
            if row == above[0] == number - 1 and first < len(above[1])
            for index in range(first, min(last + 1, limits.TABLE_COLUMNS))
        }
        header = _join_merged_titles(cells, titles, vocabulary.names_input) if titles else cells
        if (score := (yield from _score(header, vocabulary))) > best.score:
            best = ScoredHeader(score, number, header)
        above = number, cells
    return best


def _best_header(
    vocabulary: Vocabulary, rows: Iterable[NumberedRow], spans: Sequence[Span] = ()
) -> Steps[ScoredHeader]:
    """Find the header by its names or, where those say too little, by the screws under it."""
    for_names, for_list = tee(rows)
    named = yield from _best_named(for_names, vocabulary, spans)
    if vocabulary.is_firm_name is None or named.score[0]:
        return named
    for listed in (yield from find_lists(for_list, vocabulary, most=1)):
        if not vocabulary.has_drive(named.cells) and vocabulary.count_possible(named.cells) < 2:
            named = ScoredHeader((0, 1), listed.number, listed.titles)
        return named._replace(lists_screws=True)
    return named


def _no_header(data: bytes, vocabulary: Vocabulary) -> UnreadableError:
    cause = f"None of the first {_HEADER_SEARCH_ROWS} rows names an input"
    if vocabulary.is_firm_name:
        cause += ', and no screw is listed, as "M5x20 socket head screw" would be'
    cure = f"Start the table with a header such as: {vocabulary.example}"
    return unreadable("no_header", f"{cause if data else 'The file is empty'}. {cure}")


def _fit(header: ScoredHeader) -> tuple[object, ...]:
    """How well a dialect reads a header. The right delimiter finds the most titles and cells."""
    return header.score, len(header.cells) - header.cells.count(""), len(header.cells)


def _open_csv(upload: Upload, vocabulary: Vocabulary) -> Steps[FileRows | None]:
    refuse_other_kinds(upload.data)
    if upload.sheet:
        raise invalid("sheet", "unknown_field", "This is for a workbook. CSV has only one sheet.")
    found = []
    encoding = table_encoding(upload.data, upload.charset)
    for dialect, first_rows in possible_dialects(upload.data, encoding):
        found.append(((yield from _best_header(vocabulary, first_rows)), dialect))
    header, dialect = max(found, key=lambda each: _fit(each[0]))
    if not header.number:
        return None
    rows = partial(read_rows, upload.data, dialect)
    # The search read only the file's beginning, and leniently.
    whole = next(cells for number, cells in rows() if number == header.number)
    return FileRows(rows, (header.number, whole), dialect, dialect.encoding.notices)


def _open_workbook(upload: Upload, vocabulary: Vocabulary) -> Steps[FileRows | None]:
    finder = WorksheetFinder(partial(_best_header, vocabulary), vocabulary.names_input)
    if (found := (yield from finder.find(upload))) is None:
        return None
    dialect = Dialect(for_excel(is_ascii=found.is_ascii))
    return FileRows(
        found.rows, (found.header_row, found.header), dialect, found.notices, found.name
    )


def open_rows(upload: Upload, vocabulary: Vocabulary) -> Steps[FileRows]:
    """Open an upload and find its header."""
    read = _open_workbook if is_workbook(upload.data) else _open_csv
    sheet = yield from read(upload, vocabulary)
    if sheet is None:
        raise _no_header(upload.data, vocabulary)
    if len(sheet.header[1]) > _WIDE_COLUMNS:
        yield Uneven()  # a row is sorted, and may be read, in one step
    return sheet
