"""An uploaded file, and which format it is in."""

from dataclasses import dataclass
from pathlib import PurePath
from typing import Literal

from multipart import MultipartError, MultipartSegment, PushMultipartParser, parse_options_header  # type: ignore[import-untyped]

from clampforce.errors import invalid, shorten, unreadable
from clampforce.formats.encodings import beginning
from clampforce.tables.workbook import is_workbook

Format = Literal["json", "csv", "xlsx"]

_MOST_PARTS = 64
_FIELD_BYTES = 1024
_SEND_ONE = "Send one file: curl -F file=@parts.xlsx."


@dataclass(frozen=True)
class Upload:
    """An uploaded file. The format `xlsx` stands for any workbook; `sheet` names one in it."""

    data: bytes
    format: Format
    charset: str | None = None
    sheet: str | None = None


def format_of(data: bytes, name: str = "") -> Format:
    """Tell a file's format from its content and name, where no media type can be trusted.

    >>> format_of(b' [{"id": "A"}]'), format_of(b"[draft]", "parts.csv"), format_of(b"torque")
    ('json', 'csv', 'csv')
    """
    if is_workbook(data):
        return "xlsx"
    suffix = PurePath(name).suffix.lower()
    if suffix in (".json", ".csv", ".tsv"):
        return "json" if suffix == ".json" else "csv"
    return "json" if beginning(data).lstrip().startswith(("{", "[")) else "csv"


def _parts(body: bytes, content_type: str) -> list[tuple[MultipartSegment, list[bytes]]]:
    parts: list[tuple[MultipartSegment, list[bytes]]] = []
    boundary = parse_options_header(content_type)[1].get("boundary", "")
    try:
        with PushMultipartParser(boundary, max_segment_count=_MOST_PARTS) as parser:
            for event in parser.parse(body):
                if isinstance(event, MultipartSegment):
                    parts.append((event, []))
                elif event:
                    parts[-1][1].append(event)
    except (MultipartError, ValueError) as error:
        message = f"The form cannot be read ({shorten(str(error))}). {_SEND_ONE}"
        raise unreadable("invalid_form", message) from None
    return parts


def read_form(body: bytes, content_type: str) -> tuple[Upload, dict[str, str]]:
    """The one file in a multipart form, and the form's other fields."""
    files, fields = [], {}
    for part, pieces in _parts(body, content_type):
        data = b"".join(pieces)
        if part.filename is not None or part.name == "file" or len(data) > _FIELD_BYTES:
            kind = format_of(data, part.filename or "")
            files.append(Upload(data, kind, part.charset))
        elif part.name in fields:
            message = "This is given twice. Give it once."
            raise invalid(shorten(part.name), "duplicate_field", message)
        else:
            fields[part.name] = data.decode(errors="replace")
    if len(files) != 1:
        raise unreadable("invalid_form", f"The form has {len(files)} files. {_SEND_ONE}")
    return files[0], fields
