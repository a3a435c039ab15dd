"""A workbook's sheets as rows of text, taken from `extract` while other callers are served."""

import json
import sys
from collections.abc import Collection, Iterator

from msgspec import msgpack

from clampforce import errors, limits
from clampforce.child import HEAVY_LANE, Program
from clampforce.steps import Steps
from clampforce.tables.files import extract
from clampforce.tables.files.extract import messages
from clampforce.tables.files.extract.cell_formats import is_like_thousands
from clampforce.tables.files.extract.messages import ExtractedRow, ExtractedSheet

# On a busy machine a second of work takes several.
_WALL_TIME_FACTOR = 4
_EXTRACTOR = Program(extract.__name__, "workbook's reader", HEAVY_LANE)
_decode_block = msgpack.Decoder(list[ExtractedRow]).decode


class Number(str):
    """A numeric cell's digits, with a decimal point, and `%` if it is shown as a percentage."""

    __slots__ = ()


class Labelled(str):
    """A numeric cell with what its format adds, such as a unit. Its decimal mark is a point too."""

    __slots__ = ()


class Date(str):
    """A date cell, as ISO 8601 writes it."""

    __slots__ = ()


def is_workbook(data: bytes) -> bool:
    return data.startswith((messages.ZIP, messages.COMPOUND))


def extracted_rows(sheet: ExtractedSheet) -> Iterator[ExtractedRow]:
    """A sheet's filled rows, decoded as they are needed."""
    for block in sheet.blocks:
        yield from _decode_block(block)


def row_width(row: ExtractedRow) -> int:
    return max([*row.texts, *row.numbers, *row.dates, *row.labelled]) + 1


def row_cells(row: ExtractedRow, inputs: Collection[int] = ()) -> list[str]:
    """A row's cells as they are shown, but in the columns of `inputs` with no needless zeros."""
    cells = [""] * row_width(row)
    for column, text in row.texts.items():
        cells[column] = text
    for kind, texts in (Number, row.numbers), (Date, row.dates), (Labelled, row.labelled):
        for column, text in texts.items():
            cells[column] = kind(text)
    for column, text in row.shown.items():
        if column not in inputs:
            # Should the column be read after all, 1.250 must not become 1250.
            cells[column] = Number(text) if is_like_thousands(text) else Labelled(text)
    return cells


def read_workbook(data: bytes, sheet: str | None) -> Steps[list[ExtractedSheet]]:
    """Extract the sheet that is named. Without a name, extract at least each one's beginning."""
    wanted = json.dumps(sheet, ensure_ascii=False).encode(errors="replace") + b"\n"
    seconds = _WALL_TIME_FACTOR * limits.WORKBOOK_SECONDS
    end = yield from _EXTRACTOR.run((wanted, data), seconds)
    if end.status:
        # On Windows, the clock is the only limit.
        is_too_much = end.has_met_limit or (end.is_out_of_time and sys.platform == "win32")
        raise messages.too_demanding() if is_too_much else _EXTRACTOR.trouble(end)
    answer = msgpack.decode(end.output, type=messages.Extraction)
    if answer.error:
        kind, error = answer.error
        raise getattr(errors, kind)(error)
    return answer.sheets
