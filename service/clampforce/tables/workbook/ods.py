"""The look of the sheets in an .ods file (OpenDocument)."""

from xml.parsers import expat
from zipfile import ZipFile

from clampforce import limits
from clampforce.tables.workbook.look import UNCALCULATED, Look

CONTENT = "content.xml"
_CELL_BYTES = 32


class _Scanner:
    """A row or a cell may stand for many equal ones, so each has a range."""

    def __init__(self) -> None:
        self.looks: dict[str, Look] = {}
        self._look = Look()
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
                self._look.hidden_rows.update(self._rows[: limits.TABLE_ROWS])
        elif name == "table:table":
            self._look = self.looks[attributes.get("table:name", "")] = Look()
            self._rows, self._width = range(0), 0

    def _cell(self, attributes: dict[str, str]) -> None:
        kind = attributes.get("office:value-type")
        if kind:
            self._width = max(self._width, self._columns.stop)
            if self._width * self._rows.stop * _CELL_BYTES > limits.WORKBOOK_MEMORY:
                raise MemoryError  # as calamine would, though in the words for a damaged file
        if kind == "percentage":
            for row in self._rows:
                self._look.percentages[row] += self._columns
        elif attributes.get("calcext:value-type") == "error":
            self.parser.CharacterDataHandler = self._error
        elif kind is None and "table:formula" in attributes:
            # Calc writes no type for a formula that gives an empty text, but does write that text.
            self._error(UNCALCULATED)
            self.parser.StartElementHandler = self._after_untyped_formula
        if (
            "table:number-rows-spanned" in attributes
            or "table:number-columns-spanned" in attributes
        ):
            row, column = self._rows.start, self._columns.start
            down = int(attributes.get("table:number-rows-spanned", 1)) - 1
            across = int(attributes.get("table:number-columns-spanned", 1)) - 1
            self._look.merged.append(((row, column), (row + down, column + across)))

    def _after_untyped_formula(self, name: str, attributes: dict[str, str]) -> None:
        self.parser.StartElementHandler = self._start
        if name == "text:p":
            self._error("")
        self._start(name, attributes)

    def _error(self, text: str) -> None:
        self.parser.CharacterDataHandler = None
        for row in self._rows:
            self._look.errors[row].update(dict.fromkeys(self._columns, text))


def looks_of(package: ZipFile) -> dict[str, Look]:
    scanner = _Scanner()
    with package.open(CONTENT) as stream:
        scanner.parser.ParseFile(stream)
    return scanner.looks
