"""The look of a sheet in an .xlsx file (ECMA-376)."""

import posixpath
import re
from functools import cache
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from clampforce import limits
from clampforce.tables.workbook.look import BUILT_IN_PERCENTAGES, UNCALCULATED, Look, is_percentage

WORKBOOK = "xl/workbook.xml"
_STYLES = "xl/styles.xml"
# A hidden row or one of no height, an error cell, and a formula.
_TELLTALES = tuple(
    map(re.compile, (rb"hidden=.[t1]", rb"ht=.0[\"']", rb"t=[\"']e[\"']", rb"<f[ >/]", rb":f[ >/]"))
)


def _local(name: str) -> str:
    return name.rpartition("}")[2].rpartition(":")[2]


def _sheet_part(package: ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(package.read(WORKBOOK)).iterfind("{*}sheets/{*}sheet")
    sheet = next(each for each in sheets if each.get("name") == name)
    link = next(value for key, value in sheet.attrib.items() if _local(key) == "id")
    links = ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    wanted = posixpath.normpath(posixpath.join("/xl", target))[1:].lower()
    return next(part for part in package.namelist() if part.lower() == wanted)


def _percentage_styles(package: ZipFile) -> set[str]:
    if _STYLES not in package.namelist():
        return set()
    styles = ElementTree.fromstring(package.read(_STYLES))
    formats = dict.fromkeys(map(str, BUILT_IN_PERCENTAGES), True)
    for each in styles.iterfind("{*}numFmts/{*}numFmt"):
        formats[each.attrib["numFmtId"]] = is_percentage(each.get("formatCode", ""))
    cells = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index) for index, each in cells if formats.get(each.get("numFmtId", ""))}


def _has_telltales(package: ZipFile, part: str) -> bool:
    with package.open(part) as stream:
        seam = b""
        while piece := stream.read(limits.MIB):
            piece = seam + piece
            if any(telltale.search(piece) for telltale in _TELLTALES):
                return True
            seam = piece[-16:]
    return False


@cache
def _column(letters: str) -> int:
    """
    >>> _column("A"), _column("AB")
    (0, 27)
    """
    return sum(26**power * (ord(c) - 64) for power, c in enumerate(reversed(letters.upper()))) - 1


class _Scanner:
    def __init__(self, percentages: set[str]) -> None:
        self.look, self._percentages = Look(), percentages
        self._row = self._column = -1
        self._type, self._has_formula = "", False
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = _local(name) if ":" in name else name
        if tag == "c":
            place = attributes.get("r")
            self._column = _column(place.rstrip("0123456789")) if place else self._column + 1
            self._type, self._has_formula = attributes.get("t", "n"), False
            if attributes.get("s", "0") in self._percentages:
                self.look.percentages[self._row].append(self._column)
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true") or attributes.get("ht") == "0":
                self.look.hidden_rows.add(self._row)
        elif tag == "f":
            self._has_formula = True
            self.look.errors[self._row][self._column] = UNCALCULATED
        elif tag in ("v", "is") and self._type in ("str", "inlineStr"):
            self._stored("")
        elif tag == "v" and (self._has_formula or self._type == "e"):
            self.parser.CharacterDataHandler = self._stored
            self.parser.EndElementHandler = self._stop_listening

    def _stored(self, text: str) -> None:
        if self._type == "e":
            self.look.errors[self._row][self._column] = text
        elif self._has_formula:
            self.look.errors[self._row].pop(self._column, None)

    def _stop_listening(self, _: str) -> None:
        self.parser.CharacterDataHandler = self.parser.EndElementHandler = None


def look_of(package: ZipFile, sheet: str) -> Look:
    part, percentages = _sheet_part(package, sheet), _percentage_styles(package)
    scanner = _Scanner(percentages)
    if percentages or _has_telltales(package, part):
        with package.open(part) as stream:
            scanner.parser.ParseFile(stream)
    return scanner.look
