"""The reader's program: it opens a workbook, chooses what to read of it, and encodes the rows."""

import json
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

from msgspec import Raw, msgpack

from clampforce import limits
from clampforce.child_limits import limit_resources
from clampforce.errors import RequestError, invalid, quote, too_large
from clampforce.tables.files.extract import messages
from clampforce.tables.files.extract.compound import CompoundFile
from clampforce.tables.files.extract.messages import ExtractedRow, ExtractedSheet, Extraction
from clampforce.tables.files.extract.ods import OdsBook, is_ods
from clampforce.tables.files.extract.package import Package
from clampforce.tables.files.extract.sheets import Book, SheetContent, rows_as_seen
from clampforce.tables.files.extract.xls import WORKBOOK_STREAM, XlsBook
from clampforce.tables.files.extract.xlsx import XlsxBook, main_part

# The service decodes a block in one step.
_BLOCK_BYTES = 32 * 1024
_UNKNOWN = frozenset({messages.UNCALCULATED, messages.CONDITIONAL_UNIT})
# By the name of a stream, or by the start of the main part's name.
_OTHER_KINDS = {
    "book": "a workbook of Excel 95 or earlier",
    "worddocument": "a Word document",
    "word/": "a Word document",
    "ppt/": "a PowerPoint presentation",
    "xl/workbook.bin": "a binary .xlsb workbook",
}
# As calamine and expat say it.
_is_out_of_memory = re.compile("cell limit exceeded|out of memory", re.IGNORECASE).search
_encode = msgpack.Encoder().encode


def _open(data: bytes) -> Book:
    if data.startswith(messages.COMPOUND):
        file = CompoundFile(data)
        if "encryptedpackage" in file.streams:
            raise messages.encrypted()
        if WORKBOOK_STREAM in file.streams:
            return XlsBook(file)
        kinds = (_OTHER_KINDS[name] for name in file.streams if name in _OTHER_KINDS)
        raise messages.other_kind(what) if (what := next(kinds, None)) else messages.damaged()
    package = Package(data)
    if main := main_part(package):
        for start, what in _OTHER_KINDS.items():
            if "/" in start and main.startswith(start):
                raise messages.other_kind(what)
        return XlsxBook(package, main)
    if is_ods(package):
        return OdsBook(package)
    raise messages.other_kind("a zip file that is no workbook")


def _sheet_named(book: Book, wanted: str) -> str:
    names = list(book.visibility)
    found = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not found:
        others = messages.list_sheet_names(names)
        message = f"The workbook has no sheet {quote(wanted)}. Use {others}."
        raise invalid("sheet", "unknown_choice", message)
    return wanted if wanted in found else found[0]


class _SheetEncoder:
    """Encodes sheets, within a limit on all that is handed back."""

    def __init__(self) -> None:
        self._size = 0

    def _row(self, row: ExtractedRow) -> bytes:
        encoded = _encode(row)
        self._size += len(encoded)
        if len(encoded) > limits.BODY_BYTES:
            raise too_large("", f"Row {row.number} of the workbook is longer than 1 MiB. Cut it.")
        if self._size > limits.WORKBOOK_TEXT_BYTES:
            most = limits.WORKBOOK_TEXT_BYTES // limits.MIB
            raise too_large("", f"The workbook's cells hold more than {most} MiB. Split it.")
        return encoded

    def encode(self, book: Book, sheet: SheetContent) -> ExtractedSheet:
        blocks, rows, block_start, is_ascii = [], [], self._size, True
        unknown = defaultdict(list)
        for row in rows_as_seen(sheet):
            rows.append(Raw(self._row(row)))
            texts = [*row.texts.values(), *row.labelled.values()]
            is_ascii = is_ascii and "".join(texts).isascii()
            for text in () if row.is_hidden else _UNKNOWN.intersection(texts):
                unknown[text].append(row.number)
            if self._size - block_start > _BLOCK_BYTES:
                blocks.append(Raw(_encode(rows)))
                rows, block_start = [], self._size
        blocks += [Raw(_encode(rows))] if rows else []
        is_visible = book.visibility[sheet.name]
        return ExtractedSheet(sheet.name, is_visible, sheet.is_whole, is_ascii, blocks, unknown)


def _extract(data: bytes, wanted: str | None) -> Iterator[ExtractedSheet]:
    """The sheet that is wanted, or else all: the only visible one whole, and others' beginnings."""
    book, encoder = _open(data), _SheetEncoder()

    def read(names: list[str], *, only_beginnings: bool) -> list[ExtractedSheet]:
        sheets = book.read(names, only_beginnings=only_beginnings) if names else ()
        return [encoder.encode(book, sheet) for sheet in sheets]

    if not book.visibility:
        raise messages.damaged()
    if wanted is not None:
        yield from read([_sheet_named(book, wanted)], only_beginnings=False)
        return
    visible = [name for name, shows in book.visibility.items() if shows]
    yield from read(visible, only_beginnings=len(visible) > 1)
    # Hidden sheets are only looked at to be named, which is no reason to refuse a file.
    with suppress(Exception):
        hidden = [name for name, shows in book.visibility.items() if not shows]
        yield from read(hidden, only_beginnings=True)


def _failure(error: BaseException) -> Extraction:
    if isinstance(error, MemoryError) or _is_out_of_memory(str(error)):
        error = messages.too_demanding()
    elif not isinstance(error, RequestError):
        error = messages.damaged()
    return Extraction(error=(type(error).__name__, error.errors[0]))


def main() -> None:
    limit_resources(limits.WORKBOOK_MEMORY, limits.WORKBOOK_SECONDS)
    wanted = json.loads(sys.stdin.buffer.readline())
    try:
        output = _encode(Extraction(list(_extract(sys.stdin.buffer.read(), wanted))))
    except BaseException as error:  # a panic in calamine is no Exception
        output = _encode(_failure(error.with_traceback(None)))
    sys.stdout.buffer.write(output)


if __name__ == "__main__":
    main()
