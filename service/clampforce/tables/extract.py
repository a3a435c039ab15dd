"""A program that takes a workbook apart, within limits on its memory and time.

Calamine cannot be paused, and allocates a sheet's whole rectangle: one stray cell far from the
others would end the service's process. So it runs here. Standard input has a line with the name of
the sheet wanted, in JSON, and then the file. Each line of output is a `SheetStart`, an
`ExtractedRow` or a `Failure`. It is started for every workbook, so it must stay light to import.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date, datetime, time
from functools import partial
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from msgspec import Struct, json
from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from clampforce import limits
from clampforce.errors import RequestError, either, invalid, quote, too_large, unreadable
from clampforce.tables.appearance import (
    XLSX_WORKBOOK,
    Appearance,
    is_encrypted_xls,
    ods_appearances,
    xls_appearances,
    xls_streams,
    xlsx_appearance,
)

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
TEXT, NUMBER, DATE = "t", "n", "d"
_MOST_PARTS = 10_000
_LISTED_SHEETS = 20
_AS_XLSX = "Save it as .xlsx or CSV."


class ExtractedRow(Struct, array_like=True, gc=False):
    """A filled row. `kinds` has a letter for each cell."""

    number: int
    cells: list[str]
    kinds: str
    is_hidden: bool


class SheetStart(Struct):
    """The line ahead of a sheet's rows.

    `spans` has the row, first column and last column of each cell that is merged across.
    """

    sheet: str
    spans: list[tuple[int, int, int]]


class Failure(Struct):
    """An error, as the last line of output. `kind` is the name of its class in `errors`."""

    kind: str
    field: str
    code: str
    message: str


def _damaged() -> RequestError:
    message = "The workbook is damaged or incomplete. Open it, save it again, and send it whole."
    return unreadable("invalid_workbook", message)


def too_demanding() -> RequestError:
    return too_large(
        "",
        f"Reading the workbook needs more than {limits.WORKBOOK_MEMORY // limits.MIB} MiB or "
        f"{limits.WORKBOOK_SECONDS} s. Delete any stray cells far from the table, or split it.",
    )


def _encrypted() -> RequestError:
    return unreadable("encrypted_workbook", "The workbook has a password. Save a copy without one.")


def _checked_package(data: bytes) -> ZipFile:
    """Open a zip file, unless it is too large, encrypted or corrupt."""
    package = ZipFile(BytesIO(data))
    parts = [part for part in package.infolist() if part.filename.lower().endswith(".xml")]
    if len(parts) > _MOST_PARTS or sum(p.file_size for p in parts) > limits.WORKBOOK_BYTES:
        most = limits.WORKBOOK_BYTES // limits.MIB
        raise too_large("", f"The workbook unpacks to more than {most} MiB. Split it.")
    if any(part.flag_bits & 1 for part in parts) or "encrypted-package" in package.namelist():
        raise _encrypted()
    for part in parts:
        # Reading a part to its end holds it to its checksum and to its declared size.
        with package.open(part) as stream:
            while stream.read(limits.MIB):
                pass
    return package


def _open(data: bytes) -> tuple[CalamineWorkbook, Callable[[str], Appearance]]:
    """Open a workbook: its values, and a function that gives a sheet's appearance by name."""
    if data.startswith(COMPOUND):
        streams = xls_streams(data)
        if not streams:
            message = f"This is a damaged workbook, or none of Excel 97 or later. {_AS_XLSX}"
            raise unreadable("invalid_workbook", message)
        if "encryptedpackage" in streams or is_encrypted_xls(streams["workbook"]):
            raise _encrypted()
        book = CalamineWorkbook.from_filelike(BytesIO(data))
        return book, xls_appearances(streams["workbook"]).__getitem__
    package = _checked_package(data)
    names = package.namelist()
    if XLSX_WORKBOOK in names:
        return CalamineWorkbook.from_filelike(BytesIO(data)), partial(xlsx_appearance, package)
    if "mimetype" not in names or b"spreadsheet" not in package.read("mimetype"):
        raise unreadable("invalid_workbook", f"This zip file is no .xlsx or .ods. {_AS_XLSX}")
    if b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise _encrypted()
    appearances = ods_appearances(package)
    return CalamineWorkbook.from_filelike(BytesIO(data)), appearances.__getitem__


def _number_text(number: float) -> str:
    """A number as stored, but without the last-digit noise of a formula, which spreadsheets hide.

    >>> _number_text(8.0), _number_text(0.1 + 0.2), _number_text(1 / 3)
    ('8', '0.3', '0.3333333333333333')
    """
    short = f"{number:.15g}"
    return short if len(short) < 14 else repr(number).removesuffix(".0")


def _datetime_text(value: datetime) -> str:
    return value.date().isoformat() if value.time() == time() else value.isoformat(" ", "seconds")


_TEXTS: dict[type, Callable[[Any], str]] = {
    float: _number_text,
    bool: lambda truth: str(truth).upper(),
    datetime: _datetime_text,
}
_NOT_NUMBERS = frozenset({"nan", "inf", "-inf"})
_KINDS = {float: NUMBER, int: NUMBER, date: DATE, datetime: DATE}


def _rows(sheet: CalamineSheet, appearance: Appearance) -> Iterator[ExtractedRow]:
    """A sheet's filled rows as text. A cell that is merged downwards counts in each of its rows."""
    margin = [""] * sheet.start[1] if sheet.start else []
    merged_down: dict[int, list[tuple[int, int]]] = {}
    for (top, column), (bottom, _) in appearance.merged:
        if bottom > top:
            merged_down.setdefault(top, []).append((column, bottom))
    carried: dict[int, tuple[int, str, str]] = {}
    for index, values in enumerate(sheet.iter_rows() if sheet.start else ()):
        errors = appearance.errors.get(index, {})
        if values.count("") == len(values) and not errors:
            continue
        values = margin + values
        while values and values[-1] == "":
            values.pop()
        carried = {column: cell for column, cell in carried.items() if cell[0] >= index}
        values += [""] * (max((-1, *errors, *carried)) + 1 - len(values))
        cells = [v if type(v) is str else _TEXTS.get(type(v), str)(v) for v in values]
        kinds = [_KINDS.get(type(value), TEXT) for value in values]
        if not _NOT_NUMBERS.isdisjoint(cells):
            kinds = [TEXT if c in _NOT_NUMBERS else k for c, k in zip(cells, kinds, strict=True)]
        for column in appearance.percentages.get(index, ()):
            if column < len(cells) and kinds[column] == NUMBER:
                cells[column] = f"{float(cells[column]) * 100:.15g}%"
        for column, text in errors.items():
            cells[column], kinds[column] = text, TEXT
        for column, (_, text, kind) in carried.items():
            cells[column], kinds[column] = text, kind
        for column, bottom in merged_down.get(index, ()):
            if column < len(cells):
                carried[column] = bottom, cells[column], kinds[column]
        yield ExtractedRow(index + 1, cells, "".join(kinds), index in appearance.hidden_rows)


def list_sheet_names(names: list[str]) -> str:
    return either(names[:_LISTED_SHEETS])


def _sheets_to_read(book: CalamineWorkbook, wanted: str | None) -> list[str]:
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    if not sheets:
        raise _damaged()
    if wanted is None:
        return [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    names = [each.name for each in sheets]
    found = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not found:
        message = f"The workbook has no sheet {quote(wanted)}. Use {list_sheet_names(names)}."
        raise invalid("sheet", "unknown_choice", message)
    return [wanted] if wanted in found else found[:1]


def _extract(data: bytes, wanted: str | None) -> Iterator[SheetStart | ExtractedRow]:
    (book, appearance_of), size, count = _open(data), 0, 0
    for name in _sheets_to_read(book, wanted):
        appearance, sheet = appearance_of(name), book.get_sheet_by_name(name)
        appearance.merged += sheet.merged_cell_ranges or ()
        spans = [(top + 1, a, b) for (top, a), (bottom, b) in appearance.merged if top == bottom]
        yield SheetStart(name, sorted(spans)[: limits.TABLE_COLUMNS])
        for row in _rows(sheet, appearance):
            size, count = size + len(",".join(row.cells).encode()), count + 1
            if size > limits.BATCH_BYTES or count > limits.TABLE_ROWS:
                raise too_large(
                    "",
                    f"The workbook holds more than {limits.BATCH_BYTES // limits.MIB} MiB of text "
                    f"or {limits.TABLE_ROWS:,} rows. Name one sheet, or split it.",
                )
            yield row
        del sheet


def _failure(error: BaseException) -> Failure:
    if isinstance(error, PasswordError):
        error = _encrypted()
    elif isinstance(error, MemoryError) or "Cell limit exceeded" in str(error):
        error = too_demanding()
    elif not isinstance(error, RequestError):
        error = _damaged()
    first = error.errors[0]
    return Failure(type(error).__name__, first.field, first.code, first.message)


def _limit_resources() -> None:
    if sys.platform != "win32":
        import resource

        for limit, most in (
            (resource.RLIMIT_AS, limits.WORKBOOK_MEMORY),
            (resource.RLIMIT_CPU, limits.WORKBOOK_SECONDS),
            (resource.RLIMIT_CORE, 0),
        ):
            with suppress(ValueError):  # the system's own limit is tighter, or it has no such one
                resource.setrlimit(limit, (most, most))


def main() -> None:
    _limit_resources()
    wanted, write = json.decode(sys.stdin.buffer.readline()), sys.stdout.buffer.write
    encode = json.Encoder().encode
    try:
        for line in _extract(sys.stdin.buffer.read(), wanted):
            write(encode(line) + b"\n")
    except BaseException as error:  # a panic in calamine is no Exception
        write(encode(_failure(error)))


if __name__ == "__main__":
    main()
