"""What the service and the workbook reader tell each other.

Standard input has a line with the name of the sheet wanted, in JSON, and then the file. Standard
output has an `Extraction`, in MessagePack. Rows count from 1 here, and columns from 0.
"""

from msgspec import Raw, Struct

from clampforce import limits
from clampforce.errors import (
    FieldError,
    RequestError,
    TooLargeError,
    either,
    too_large,
    unreadable,
)

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# What stands in a cell whose value cannot be known.
UNCALCULATED, CONDITIONAL_UNIT = "#UNCALCULATED!", "#CONDITIONAL_UNIT!"
_LISTED_SHEETS = 20


class ExtractedRow(Struct, array_like=True, gc=False):
    """A filled row's cells, by kind and then by column.

    `labelled` has the numbers that a format adds words to, as if those were typed. `shown` has how
    a cell looks, where that is another text. `spans` has the last column of each merged cell.
    """

    number: int
    is_hidden: bool
    texts: dict[int, str]
    numbers: dict[int, str]
    dates: dict[int, str]
    labelled: dict[int, str]
    shown: dict[int, str]
    spans: dict[int, int]


class ExtractedSheet(Struct):
    """A sheet, or its beginning. Each of its `blocks` is an encoded list of `ExtractedRow`.

    `unknown` has the numbers of the rows with `UNCALCULATED` or `CONDITIONAL_UNIT` cells.
    """

    name: str
    is_visible: bool
    is_whole: bool
    is_ascii: bool
    blocks: list[Raw]
    unknown: dict[str, list[int]]

    @property
    def is_filled(self) -> bool:
        """Whether it has any cell, in the part that was read or after it."""
        return bool(self.blocks) or not self.is_whole


class Extraction(Struct):
    """The reader's answer: sheets, or else an `error` and the name of its class in `errors`."""

    sheets: list[ExtractedSheet] = []
    error: tuple[str, FieldError] | None = None


def list_sheet_names(names: list[str]) -> str:
    return either(names[:_LISTED_SHEETS])


def damaged() -> RequestError:
    message = "The workbook is damaged or incomplete. Open it, save it again, and send it whole."
    return unreadable("invalid_workbook", message)


def other_kind(what: str) -> RequestError:
    message = f"This is {what}, whatever its name. Save its table as .xlsx or CSV."
    return unreadable("invalid_workbook", message)


def encrypted() -> RequestError:
    return unreadable("encrypted_workbook", "The workbook has a password. Save a copy without one.")


def too_demanding() -> TooLargeError:
    return too_large(
        "",
        f"Reading the workbook needs more than {limits.WORKBOOK_MEMORY // limits.MIB} MiB or "
        f"{limits.WORKBOOK_SECONDS} s. Delete any stray cells far from the table, or split it.",
    )
