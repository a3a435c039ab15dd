"""What a user sees of a sheet beside its stored values, which are all that calamine gives.

Each format is scanned for it here. This runs in the extractor's process: see `extract`.
"""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from struct import iter_unpack, unpack_from
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from clampforce import limits

_UNCALCULATED = "#UNCALCULATED!"
# The number formats 0% and 0.00%, which a workbook need not define.
_BUILT_IN_PERCENTAGES = frozenset({9, 10})
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')

CellAddress = tuple[int, int]


@dataclass
class Appearance:
    """A sheet's hidden rows, and its percentage, error and merged cells.

    Rows and columns count from 0. An error cell is empty to calamine, so its text is here.
    """

    hidden_rows: set[int] = field(default_factory=set)
    percentages: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    errors: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    merged: list[tuple[CellAddress, CellAddress]] = field(default_factory=list)


def _is_percentage(number_format: str) -> bool:
    r"""Whether the format shows a hundred times the value.

    >>> _is_percentage("0.0%"), _is_percentage('0" %"'), _is_percentage(r"0\%")
    (True, False, False)
    """
    return "%" in _LITERAL.sub("", number_format)


# --- .xlsx (ECMA-376) ---

XLSX_WORKBOOK = "xl/workbook.xml"
_STYLES = "xl/styles.xml"
# A hidden row or one of no height, an error cell, and a formula.
_WORTH_SCANNING = tuple(
    map(re.compile, (rb"hidden=.[t1]", rb"ht=.0[\"']", rb"t=[\"']e[\"']", rb"<f[ >/]", rb":f[ >/]"))
)


def _local_name(name: str) -> str:
    return name.rpartition("}")[2].rpartition(":")[2]


def _sheet_part(package: ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(package.read(XLSX_WORKBOOK)).iterfind("{*}sheets/{*}sheet")
    sheet = next(each for each in sheets if each.get("name") == name)
    link = next(value for key, value in sheet.attrib.items() if _local_name(key) == "id")
    links = ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    wanted = posixpath.normpath(posixpath.join("/xl", target))[1:].lower()
    return next(part for part in package.namelist() if part.lower() == wanted)


def _percentage_styles(package: ZipFile) -> set[str]:
    if _STYLES not in package.namelist():
        return set()
    styles = ElementTree.fromstring(package.read(_STYLES))
    formats = dict.fromkeys(map(str, _BUILT_IN_PERCENTAGES), True)
    for each in styles.iterfind("{*}numFmts/{*}numFmt"):
        formats[each.attrib["numFmtId"]] = _is_percentage(each.get("formatCode", ""))
    cells = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index) for index, each in cells if formats.get(each.get("numFmtId", ""))}


def _is_worth_scanning(package: ZipFile, part: str) -> bool:
    """Whether a sheet's bytes show anything to collect. Searching is quicker than parsing."""
    with package.open(part) as stream:
        seam = b""
        while piece := stream.read(limits.MIB):
            piece = seam + piece
            if any(telltale.search(piece) for telltale in _WORTH_SCANNING):
                return True
            seam = piece[-16:]
    return False


@cache
def _column_index(letters: str) -> int:
    """A column's index from its letters.

    >>> _column_index("A"), _column_index("AB")
    (0, 27)
    """
    return sum(26**power * (ord(c) - 64) for power, c in enumerate(reversed(letters.upper()))) - 1


class _XlsxScanner:
    """Collects a sheet's appearance as its XML is parsed."""

    def __init__(self, percentages: set[str]) -> None:
        self.appearance, self._percentages = Appearance(), percentages
        self._row = self._column = -1
        self._type, self._has_formula = "", False
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = _local_name(name) if ":" in name else name
        if tag == "c":
            place = attributes.get("r")
            self._column = _column_index(place.rstrip("0123456789")) if place else self._column + 1
            self._type, self._has_formula = attributes.get("t", "n"), False
            if attributes.get("s", "0") in self._percentages:
                self.appearance.percentages[self._row].append(self._column)
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true") or attributes.get("ht") == "0":
                self.appearance.hidden_rows.add(self._row)
        elif tag == "f":
            self._has_formula = True
            self.appearance.errors[self._row][self._column] = _UNCALCULATED
        elif tag in ("v", "is") and self._type in ("str", "inlineStr"):
            self._stored("")
        elif tag == "v" and (self._has_formula or self._type == "e"):
            self.parser.CharacterDataHandler = self._stored
            self.parser.EndElementHandler = self._stop_listening

    def _stored(self, text: str) -> None:
        if self._type == "e":
            self.appearance.errors[self._row][self._column] = text
        elif self._has_formula:
            self.appearance.errors[self._row].pop(self._column, None)

    def _stop_listening(self, _: str) -> None:
        self.parser.CharacterDataHandler = self.parser.EndElementHandler = None


def xlsx_appearance(package: ZipFile, sheet: str) -> Appearance:
    part, percentages = _sheet_part(package, sheet), _percentage_styles(package)
    scanner = _XlsxScanner(percentages)
    if percentages or _is_worth_scanning(package, part):
        with package.open(part) as stream:
            scanner.parser.ParseFile(stream)
    return scanner.appearance


# --- .xls: records ([MS-XLS]) in a compound file ([MS-CFB]) ---

_FORMULA, _END, _SHEET, _MANY_NUMBERS, _STYLE = 0x06, 0x0A, 0x85, 0xBD, 0xE0
_NUMBER, _TRUTH_OR_ERROR, _ROW, _SHORT_NUMBER, _FORMAT = 0x203, 0x205, 0x208, 0x27E, 0x41E
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_PASSWORD = 0x2F
_HIDDEN = 0x20
_LAST_SECTOR = 0xFFFFFFFA
_SMALL_STREAM, _SMALL_SECTOR, _ENTRY = 4096, 64, 128


def _uint32s(data: bytes) -> list[int]:
    return [word for (word,) in iter_unpack("<I", data)]


def _sector_chain(data: bytes, size: int, links: Sequence[int], sector: int) -> bytes:
    """The bytes of the linked sectors that start at `sector`."""
    pieces = []
    for _ in links:
        if sector > _LAST_SECTOR:
            break
        pieces.append(data[sector * size : (sector + 1) * size])
        sector = links[sector]
    return b"".join(pieces)


def xls_streams(data: bytes) -> dict[str, bytes]:
    """The streams of a compound file that hold a workbook, plain or encrypted, by name."""
    size = 1 << unpack_from("<H", data, 30)[0]
    directory, _, _, small_table, _, more, more_count = unpack_from("<7I", data, 48)
    body, tables = data[size:], _uint32s(data[76:512])
    for _ in range(min(more_count, len(body) // size)):
        *listed, more = _uint32s(body[more * size : (more + 1) * size])
        tables += listed
    links = _uint32s(b"".join(body[n * size : (n + 1) * size] for n in tables if n <= _LAST_SECTOR))
    entries, streams = _sector_chain(body, size, links, directory), {}
    small_body = _sector_chain(body, size, links, unpack_from("<I", entries, 116)[0])
    small = small_body, _SMALL_SECTOR, _uint32s(_sector_chain(body, size, links, small_table))
    for at in range(_ENTRY, len(entries), _ENTRY):
        name = entries[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0].lower()
        if name in ("workbook", "encryptedpackage") and name not in streams:
            start, length = unpack_from("<2I", entries, at + 116)
            is_small = length < _SMALL_STREAM
            stream = (
                _sector_chain(*small, start)
                if is_small
                else _sector_chain(body, size, links, start)
            )
            streams[name] = stream[:length]
    return streams


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while True:
        kind, length = unpack_from("<2H", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _xls_text(record: bytes, at: int, length: int) -> str:
    is_wide = record[at] & 1
    return record[at + 1 :].decode("utf-16-le" if is_wide else "latin-1", "replace")[:length]


def _xls_appearance(stream: bytes, start: int, percentages: set[int]) -> Appearance:
    appearance = Appearance()
    for kind, record in _records(stream, start):
        if kind == _ROW and record[12] & _HIDDEN:
            appearance.hidden_rows.add(unpack_from("<H", record)[0])
        elif kind in (_NUMBER, _SHORT_NUMBER, _MANY_NUMBERS, _FORMULA, _TRUTH_OR_ERROR):
            row, column = unpack_from("<2H", record)
            count = len(record) // 6 - 1 if kind == _MANY_NUMBERS else 1
            for n in range(count):
                if unpack_from("<H", record, 4 + 6 * n)[0] in percentages:
                    appearance.percentages[row].append(column + n)
            if kind == _TRUTH_OR_ERROR and record[7]:
                appearance.errors[row][column] = _ERRORS.get(record[6], "#N/A")
            elif kind == _FORMULA and record[12:14] == b"\xff\xff" and record[6] == 2:
                appearance.errors[row][column] = _ERRORS.get(record[8], "#N/A")
    return appearance


def is_encrypted_xls(stream: bytes) -> bool:
    return any(kind == _PASSWORD for kind, _ in islice(_records(stream, 0), 3))


def xls_appearances(stream: bytes) -> dict[str, Appearance]:
    formats = dict.fromkeys(_BUILT_IN_PERCENTAGES, True)
    styles, starts = [], {}
    for kind, record in _records(stream, 0):
        if kind == _FORMAT:
            number, length = unpack_from("<2H", record)
            formats[number] = _is_percentage(_xls_text(record, 4, length))
        elif kind == _STYLE:
            styles.append(unpack_from("<H", record, 2)[0])
        elif kind == _SHEET:
            starts[_xls_text(record, 7, record[6])] = unpack_from("<I", record)[0]
    percentages = {index for index, number in enumerate(styles) if formats.get(number)}
    return {name: _xls_appearance(stream, start, percentages) for name, start in starts.items()}


# --- .ods (OpenDocument) ---

_ODS_CONTENT = "content.xml"
_CELL_BYTES = 32


class _OdsScanner:
    """Collects every sheet's appearance as the XML is parsed.

    A row or a cell may stand for many equal ones, so its position is a range.
    """

    def __init__(self) -> None:
        self.appearances: dict[str, Appearance] = {}
        self._appearance = Appearance()
        self._rows = self._columns = range(0)
        self._width = 0
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if name in ("table:table-cell", "table:covered-table-cell"):
            start = self._columns.stop
            count = int(attributes.get("table:number-columns-repeated", 1))
            self._columns = range(start, start + count)
            self._cell(attributes)
        elif name == "table:table-row":
            start, count = self._rows.stop, int(attributes.get("table:number-rows-repeated", 1))
            self._rows, self._columns = range(start, start + count), range(0)
            if attributes.get("table:visibility", "visible") != "visible":
                self._appearance.hidden_rows.update(self._rows[: limits.TABLE_ROWS])
        elif name == "table:table":
            self._appearance = self.appearances[attributes.get("table:name", "")] = Appearance()
            self._rows, self._width = range(0), 0

    def _cell(self, attributes: dict[str, str]) -> None:
        kind = attributes.get("office:value-type")
        if kind:
            self._width = max(self._width, self._columns.stop)
            if self._width * self._rows.stop * _CELL_BYTES > limits.WORKBOOK_MEMORY:
                raise MemoryError  # as calamine would, though in the words for a damaged file
        if kind == "percentage":
            for row in self._rows:
                self._appearance.percentages[row] += self._columns
        elif attributes.get("calcext:value-type") == "error":
            self.parser.CharacterDataHandler = self._error
        elif kind is None and "table:formula" in attributes:
            # Calc writes no type for a formula that gives an empty text, but does write that text.
            self._error(_UNCALCULATED)
            self.parser.StartElementHandler = self._after_untyped_formula
        if (
            "table:number-rows-spanned" in attributes
            or "table:number-columns-spanned" in attributes
        ):
            row, column = self._rows.start, self._columns.start
            down = int(attributes.get("table:number-rows-spanned", 1)) - 1
            across = int(attributes.get("table:number-columns-spanned", 1)) - 1
            self._appearance.merged.append(((row, column), (row + down, column + across)))

    def _after_untyped_formula(self, name: str, attributes: dict[str, str]) -> None:
        self.parser.StartElementHandler = self._start
        if name == "text:p":
            self._error("")
        self._start(name, attributes)

    def _error(self, text: str) -> None:
        self.parser.CharacterDataHandler = None
        for row in self._rows:
            self._appearance.errors[row].update(dict.fromkeys(self._columns, text))


def ods_appearances(package: ZipFile) -> dict[str, Appearance]:
    scanner = _OdsScanner()
    with package.open(_ODS_CONTENT) as stream:
        scanner.parser.ParseFile(stream)
    return scanner.appearances
