"""CSV as spreadsheets write it, or Markdown: finding a file's dialect, and reading its rows."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from clampforce import limits
from clampforce.core.wire import Quantity
from clampforce.errors import too_large, unreadable
from clampforce.formats.encodings import UTF_8, Encoding
from clampforce.tables.files.markdown import Prose, is_rule, read_markdown
from clampforce.units.numbers import DecimalMark

_DELIMITERS = ",;\t|"
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*[\r\n]+', re.IGNORECASE)
_HEADER_SEARCH_CHARACTERS = 64 * 1024
_CUT_OR_CLOSE = "Shorten its cells, or close a quote that was left open."
_FORMULA_START = ("=", "+", "-", "@")
_is_negative_number = re.compile(r"-(?!0[0-9])[0-9]*[.,]?[0-9]+%?").fullmatch

# The limit is one for the whole process. A row's own limit is met before it.
csv.field_size_limit(max(csv.field_size_limit(), limits.BODY_BYTES))


@dataclass(frozen=True)
class Dialect:
    """How a CSV file is written. An answer is written in the dialect of its upload."""

    encoding: Encoding = UTF_8
    delimiter: str = ","
    has_sep_line: bool = False
    mark: DecimalMark = "."
    is_markdown: bool = False

    def preamble(self) -> bytes:
        """What precedes the header: a byte-order mark and Excel's `sep=` line, where used."""
        line = f"sep={self.delimiter}\r\n" if self.has_sep_line else ""
        return self.encoding.mark + line.encode(self.encoding.name)

    def cell(self, value: Quantity | float | str | None) -> str:
        """A result's value as text, with this dialect's decimal mark."""
        if isinstance(value, Quantity):
            value = value.value
        if value is None or isinstance(value, str):
            return value or ""
        return repr(value).lower().replace(".", self.mark)


def dialect_for(mark: DecimalMark | None) -> Dialect:
    """The usual dialect for a decimal mark, for an answer to a request that is not a table."""
    return Dialect(delimiter=";", mark=",") if mark == "," else Dialect()


def escape_formula(cell: str) -> str:
    """Put an apostrophe before a cell that a spreadsheet would run as a formula.

    >>> tuple(map(escape_formula, ["=1+1", "A-1", "-55", "-55 degC"]))
    ("'=1+1", 'A-1', '-55', "'-55 degC")
    """
    is_formula = cell.lstrip().startswith(_FORMULA_START) and not _is_negative_number(cell)
    return "'" + cell if is_formula else cell


def _open(data: bytes, encoding: Encoding) -> io.TextIOWrapper:
    stream = io.BytesIO(data)
    stream.seek(len(encoding.mark))
    return io.TextIOWrapper(stream, encoding.name, encoding.errors, newline="")


def read_rows(data: bytes, dialect: Dialect) -> Iterator[tuple[int, list[str]]]:
    """Every row, empty ones too, with the number that a spreadsheet shows beside it."""
    text, number, length = _open(data, dialect.encoding), 0, 0
    if dialect.has_sep_line:
        text.readline()

    def lines() -> Iterator[str]:
        nonlocal length
        while line := text.readline(limits.BODY_BYTES + 1):
            length += len(line if line.isascii() else line.encode(errors="replace"))
            if length > limits.BODY_BYTES:
                raise too_large("", f"Row {number + 1} is longer than 1 MiB. {_CUT_OR_CLOSE}")
            yield line

    rows: Iterator[list[str]] = csv.reader(lines(), delimiter=dialect.delimiter, strict=True)
    if dialect.is_markdown:
        rows = read_markdown(lines())
    try:
        for number, cells in enumerate(rows, start=1):
            if number > limits.TABLE_ROWS:
                raise too_large("", f"A table has at most {limits.TABLE_ROWS:,} rows. Split it.")
            length = 0
            yield number, cells
    except csv.Error as error:
        raise unreadable(
            "invalid_csv",
            f"Row {number + 1} cannot be read ({error}). Close its quotes, and double any quote "
            'inside a quoted cell: "1/4""-20".',
        ) from None


def _is_markdown(start: str) -> bool:
    """Whether a file's beginning has a table's rule, other than within a quoted cell of CSV."""
    lines = io.StringIO(start, newline="").readlines()
    if not any("|" in above and is_rule(line.lstrip("> ")) for above, line in pairwise(lines)):
        return False
    return all(
        any(len(cells) == 1 and is_rule(cells[0].lstrip("> ")) for cells in rows)
        for rows in (csv.reader(lines, delimiter=each) for each in ",;")
    )


def possible_dialects(
    data: bytes, encoding: Encoding
) -> Iterator[tuple[Dialect, Iterator[tuple[int, list[str]]]]]:
    """Each dialect that a file may be in, with the first rows as that dialect reads them."""
    start = _open(data, encoding).read(_HEADER_SEARCH_CHARACTERS)
    delimiters, has_sep_line = _DELIMITERS, False
    if (line := _SEP_LINE.match(start)) and line[1] in _DELIMITERS:
        delimiters, has_sep_line = line[1], True
        start = "".join(io.StringIO(start, newline="").readlines()[1:])
    elif _is_markdown(start):
        lines = enumerate(read_markdown(io.StringIO(start, newline="")), start=1)
        tabular = ((number, cells) for number, cells in lines if not isinstance(cells, Prose))
        yield Dialect(encoding, "|", is_markdown=True), tabular
        return
    for delimiter in [each for each in delimiters if each in start or each == delimiters[0]]:
        rows = csv.reader(io.StringIO(start, newline=""), delimiter=delimiter)
        yield Dialect(encoding, delimiter, has_sep_line), enumerate(rows, start=1)
