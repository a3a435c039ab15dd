"""Writing rows as CSV or as an .xlsx workbook, many at a time.

Both writers stream: `opening`, then `joined` for each stretch of `lines`, then `closing`. A row
given to `lines` may stand for many, with a column wherever they differ: see `core.columns`.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from io import BytesIO
from itertools import groupby, repeat
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
from numpy.typing import NDArray

from clampforce.core.checks import FAIL, MARGINAL, PASS
from clampforce.core.columns import VARYING, LazyColumn, is_numeric
from clampforce.formats.json import encode
from clampforce.tables.files.dialect import Dialect, escape_formula
from clampforce.tables.files.workbook import Date, Number

# A piece of a line: the same in all lines, or a text for each.
_Piece = str | Sequence[str]
_Column = LazyColumn | NDArray[np.generic]
_may_start_a_formula = re.compile(r"\0[\s=+@-]").search


def _join_pieces(pieces: Iterable[_Piece]) -> Iterable[str]:
    """Join pieces into a line for each item. If no piece differs, the line repeats for ever."""
    columns: list[Any] = []
    for is_same, neighbours in groupby(pieces, lambda piece: isinstance(piece, str)):
        stretch: list[Any] = list(neighbours)
        columns += [repeat("".join(stretch))] if is_same else stretch
    return map("".join, zip(*columns, strict=False))


def _format_numbers(values: Any, mark: str = ".") -> list[str] | None:
    """What `repr` gives for each of an array of numbers, but faster. None for anything else."""
    if not is_numeric(values):
        return None
    sizes = np.abs(values)
    if not (((sizes >= 1e-4) & (sizes < 1e16)) | (sizes == 0)).all():
        return [repr(value).replace(".", mark) for value in values.tolist()]
    text = encode(values.tolist())[1:-1].decode()
    return text.split(",") if mark == "." else text.replace(",", " ").replace(".", mark).split()


class CsvWriter:
    """Writes CSV in one dialect."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect

    def _needs_quotes(self, text: str) -> bool:
        delimiter = self._dialect.delimiter
        return delimiter in text or '"' in text or "\n" in text or "\r" in text

    def _quoted(self, text: str) -> str:
        return '"' + text.replace('"', '""') + '"' if self._needs_quotes(text) else text

    def _quoted_column(self, texts: Sequence[str]) -> Sequence[str]:
        return list(map(self._quoted, texts)) if self._needs_quotes("".join(texts)) else texts

    def _cell(self, value: Any) -> str:
        if value is None:
            return ""
        if type(value) is Number:
            return self._quoted(value.replace(".", self._dialect.mark))
        return self._quoted(
            escape_formula(value) if isinstance(value, str) else self._dialect.cell(value)
        )

    def _column(self, column: _Column) -> Sequence[str]:
        mark = self._dialect.mark
        if numbers := _format_numbers(column, mark):
            return list(map(self._quoted, numbers)) if mark == self._dialect.delimiter else numbers
        values: Sequence[Any] = column.tolist()
        if (types := set(map(type, values))) == {float}:
            return self._column(np.array(values))
        if types <= ({str, Number} if mark == "." else {str}):
            text = "\0" + "\0".join(values)
            if not _may_start_a_formula(text):
                return list(map(self._quoted, values)) if self._needs_quotes(text) else values
        if types == {bool}:
            return list(map(("false", "true").__getitem__, values))
        return list(map(self._cell, values))

    def write(self, rows: Iterable[Sequence[str]]) -> bytes:
        """Rows of the service's own texts, which need quotes at most and are never formulas."""
        columns = map(self._quoted_column, zip(*rows, strict=True))
        lines = map(self._dialect.delimiter.join, zip(*columns, strict=True))
        return self._dialect.encoding.encode("\r\n".join([*lines, ""]))

    def opening(self, header: Sequence[str]) -> bytes:
        return self._dialect.preamble() + self.joined([next(iter(self.lines(header)))])

    def lines(self, row: Sequence[object]) -> Iterable[str]:
        cells = [self._column(v) if isinstance(v, VARYING) else self._cell(v) for v in row]
        pieces: list[_Piece] = [self._dialect.delimiter] * (2 * len(cells))
        pieces[::2], pieces[-1] = cells, "\r\n"
        return _join_pieces(pieces)

    def joined(self, lines: Sequence[str]) -> bytes:
        return self._dialect.encoding.encode("".join(lines))

    def closing(self) -> bytes:
        return b""


_SHEET = "xl/worksheets/sheet1.xml"
_COLOURS = {PASS: "#C6EFCE", MARGINAL: "#FFEB9C", FAIL: "#FFC7CE"}
_QUIET = {"font_color": "#808080"}
_FORMATS: dict[str, dict[str, object]] = {
    "percentage": {"num_format": "0.0##%"},
    "day": {"num_format": "yyyy-mm-dd"},
    "moment": {"num_format": "yyyy-mm-dd hh:mm:ss"},
    # Without it, Calc may show 1 for TRUE.
    "truth": {"num_format": '"TRUE";"TRUE";"FALSE"'},
    "wrapped": {"text_wrap": True},
    "error": {"bg_color": "#F8CBAD"},
    "quiet": {**_QUIET},
    # Programs still find "error" in the cell.
    "other part": {**_QUIET, "num_format": ';;;"other part"'},
}
_LONGEST_TEXT, _HIGHEST_ROW, _LINE_POINTS = 32_767, 409, 15
# Excel counts a 29 February 1900, so its days run from here only after that.
_EPOCH, _FIRST_DAY = datetime(1899, 12, 30), 61
_ESCAPES = {code: f"_x{code:04X}_" for code in {*range(32), 0xFFFE, 0xFFFF} - {9, 10}}
_ESCAPES |= str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_has_special = re.compile(f"[{''.join(map(chr, _ESCAPES))}]").search
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4})")
_NUMBER = "<c><v>", "</v></c>"


def _escape_xml(text: str) -> str:
    r"""Escape text for a cell, with `_x0007_` for a character that XML cannot hold.

    >>> _escape_xml("a<b\x07")
    'a&lt;b_x0007_'
    """
    text = _LIKE_AN_ESCAPE.sub("_x005F_", text) if "_x" in text else text
    return text.translate(_ESCAPES) if _has_special(text) else text


def _count_lines(text: object, width: int) -> int:
    """How many lines a cell may need. Capitals and breaks between words cost up to a fifth."""
    if not isinstance(text, str):
        return 1
    return 1 + len(text) * 5 // (4 * width) + text.count("\n")


@lru_cache(maxsize=64)
def _row_tag(lines: int) -> str:
    height = min(lines * _LINE_POINTS, _HIGHEST_ROW)
    return f'<row ht="{height}" customHeight="1">' if lines > 1 else "<row>"


def _empty_workbook(header: Sequence[str], size: int, widths: Mapping[int, int]) -> bytes:
    """A workbook with its header, and in place of its rows a cell of each format."""
    import xlsxwriter  # type: ignore[import-untyped]

    file, options = BytesIO(), {"in_memory": True, "default_format_properties": {"valign": "top"}}
    with xlsxwriter.Workbook(file, options) as book:
        sheet, bold = book.add_worksheet("Results"), book.add_format({"bold": True, "bottom": 1})
        for index, title in enumerate(header):
            sheet.write_string(0, index, title[:_LONGEST_TEXT], bold)
            sheet.set_column(index, index, widths.get(index, min(max(len(title) + 4, 12), 40)))
        for index, properties in enumerate(_FORMATS.values()):
            sheet.write_number(1, index, 0, book.add_format(properties))
        for verdict, colour in _COLOURS.items():
            rule = {"type": "cell", "criteria": "==", "value": f'"{verdict}"'}
            rule["format"] = book.add_format({"bg_color": colour})
            sheet.conditional_format(1, 0, max(size, 1), 0, rule)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, size, len(header) - 1)
    return file.getvalue()


class _StreamBuffer:
    """A file that cannot seek, so that the zip is written straight through."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []

    def write(self, piece: bytes) -> int:
        self._pieces.append(piece)
        return len(piece)

    def flush(self) -> None:
        pass

    def close(self) -> None:
        pass

    def take(self) -> bytes:
        pieces, self._pieces = self._pieces, []
        return b"".join(pieces)


class WorkbookWriter:
    """Streams a workbook of `size` rows, whose first column is a verdict. Text is never a formula.

    The text of the `wrapped` columns, which have these widths, is shown whole.

    XlsxWriter makes the workbook with its header and formats. The rows are then written into its
    sheet here, since it would hold them all in memory or on disk, and pack them in one long step.
    """

    _sheet: IO[bytes]

    def __init__(self, size: int, wrapped: Mapping[int, int]) -> None:
        self._size, self._wrapped, self._outlet = size, wrapped, _StreamBuffer()
        self._package = ZipFile(self._outlet, "w", ZIP_DEFLATED, compresslevel=1)

    def __del__(self) -> None:
        """Close the sheet if the caller has gone: a zip file cannot be dropped with a part open."""
        if hasattr(self, "_sheet"):
            self._sheet.close()

    def opening(self, header: Sequence[str]) -> bytes:
        with ZipFile(BytesIO(_empty_workbook(header, self._size, self._wrapped))) as frame:
            for name in frame.namelist():
                if name != _SHEET:
                    self._package.writestr(name, frame.read(name))
            above, _, rest = frame.read(_SHEET).decode().partition('<row r="2"')
        samples, _, self._below = rest.partition("</row>")
        self._styles = dict(zip(_FORMATS, re.findall(r' s="[0-9]+"', samples), strict=True))
        self._column_styles = [
            self._styles["wrapped"] if at in self._wrapped else "" for at in range(len(header))
        ]
        above = re.sub(r'(<dimension ref="A1:[A-Z]+)2', rf"\g<1>{self._size + 1}", above)
        self._sheet = self._package.open(_SHEET, "w")
        return self.joined([above])

    def _cell(self, value: Any, style: str) -> str:
        kind = type(value)
        if value is None or value == "":
            return "<c/>"
        if kind is bool:
            return f'<c{self._styles["truth"]} t="b"><v>{value:d}</v></c>'
        if kind is Number and value.endswith("%"):
            return f"<c{self._styles['percentage']}><v>{float(value[:-1]) / 100:.15g}</v></c>"
        if kind in (Number, int, float):
            return f"<c{style}><v>{value}</v></c>"
        if kind is Date:
            days = (datetime.fromisoformat(value) - _EPOCH) / timedelta(days=1)
            if days >= _FIRST_DAY:
                return f"<c{self._styles['moment' if days % 1 else 'day']}><v>{days}</v></c>"
        text = _escape_xml(value[:_LONGEST_TEXT])
        return f'<c{style} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'

    def _column(self, column: _Column, style: str) -> Iterable[_Piece]:
        if numbers := _format_numbers(column):
            return _NUMBER[0], numbers, _NUMBER[1]
        return [list(map(self._cell, column.tolist(), repeat(style)))]

    def _row_tags(self, row: Sequence[object]) -> _Piece:
        """Each row's opening tag. Calc does not make a row high enough for its wrapped text."""
        most, by_item = 1, []
        for at, width in self._wrapped.items():
            if isinstance(value := row[at], VARYING):
                by_item.append([_count_lines(text, width) for text in value.tolist()])
            else:
                most = max(most, _count_lines(value, width))
        return list(map(_row_tag, map(max, repeat(most), *by_item))) if by_item else _row_tag(most)

    def lines(self, row: Sequence[object]) -> Iterable[str]:
        pieces: list[_Piece] = [self._row_tags(row)]
        for value, style in zip(row, self._column_styles, strict=True):
            if isinstance(value, VARYING):
                pieces += self._column(value, style)
            else:
                pieces.append(self._cell(value, style))
        return _join_pieces([*pieces, "</row>"])

    def error_line(self, row: Sequence[object], is_other_part: bool) -> str:
        """The line of one row in error. That of a part which is no screw is grey, and stays low."""
        styles = [self._styles["error"], *self._column_styles[1:]]
        tag = _row_tag(1) if is_other_part else self._row_tags(row)
        if is_other_part:
            styles = [self._styles["other part"], *[self._styles["quiet"]] * (len(row) - 1)]
        return f"{tag}{''.join(map(self._cell, row, styles))}</row>"

    def joined(self, lines: Sequence[str]) -> bytes:
        self._sheet.write("".join(lines).encode())
        return self._outlet.take()

    def closing(self) -> bytes:
        self._sheet.write(self._below.encode())
        self._sheet.close()
        self._package.close()
        return self._outlet.take()
