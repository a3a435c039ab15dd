"""A workbook's sheets as rows of text, taken from `extract` while other callers are served."""

import re
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from operator import call
from threading import Event, Timer

from msgspec import json

from clampforce import errors, limits
from clampforce.steps import PAUSE, Steps
from clampforce.tables import extract

_WAIT_SECONDS = 0.001
# On a busy machine a second of work takes several.
_WALL_TIME_FACTOR = 4
_NEXT_SHEET = re.compile(rb"\n\{")
# One at a time, so that the limit on its memory is the limit for all workbooks.
_EXTRACTORS = ThreadPoolExecutor(1, "workbook")
_decode_row = json.Decoder(extract.ExtractedRow).decode


class Number(str):
    """A numeric cell's digits, with a decimal point, and `%` if it is shown as a percentage."""

    __slots__ = ()


class Date(str):
    """A date cell, as ISO 8601 writes it."""

    __slots__ = ()


_TYPES = {extract.TEXT: str, extract.NUMBER: Number, extract.DATE: Date}


def is_workbook(data: bytes) -> bool:
    return data.startswith((extract.ZIP, extract.COMPOUND))


@dataclass(frozen=True)
class Worksheet:
    """One sheet of a workbook. Its rows are decoded from the extractor's output on demand."""

    name: str
    spans: list[tuple[int, int, int]]
    _output: bytes
    _start: int

    @property
    def is_ascii(self) -> bool:
        return self._output.isascii()

    def rows(self) -> Iterator[tuple[int, list[str] | None]]:
        """The filled rows with their numbers. A hidden one has None for its cells."""
        lines = BytesIO(self._output)
        lines.seek(self._start)
        while (line := lines.readline(limits.BODY_BYTES)).startswith(b"["):
            if not line.endswith(b"\n"):
                raise errors.too_large("", "A row of the workbook is longer than 1 MiB. Cut it.")
            row = _decode_row(line)
            typed = map(call, map(_TYPES.__getitem__, row.kinds), row.cells)
            yield row.number, None if row.is_hidden else list(typed)


class _Extraction:
    """One run of the extractor's process, which another thread may stop."""

    def __init__(self, data: bytes, sheet: str | None) -> None:
        self._input = json.encode(sheet) + b"\n", data
        self._process: subprocess.Popen[bytes] | None = None
        self._stopped = Event()

    def run(self) -> bytes:
        command = [sys.executable, "-P", "-m", extract.__name__]
        pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=nowhere) as process:
            assert process.stdin and process.stdout
            self._process = process
            timer = Timer(
                0 if self._stopped.is_set() else _WALL_TIME_FACTOR * limits.WORKBOOK_SECONDS,
                self.stop,
            )
            timer.start()
            with suppress(OSError), process.stdin:
                process.stdin.writelines(self._input)
            output = process.stdout.read()
            timer.cancel()
        if process.returncode in (1, 2) and not self._stopped.is_set():
            raise RuntimeError("The program that reads workbooks cannot be started.")
        if process.returncode:
            raise extract.too_demanding()
        return output

    def stop(self) -> None:
        self._stopped.set()
        if self._process:
            self._process.kill()


def read_workbook(data: bytes, sheet: str | None) -> Steps[list[Worksheet]]:
    """Extract the sheet that is named, or else all that are visible."""
    extraction = _Extraction(data, sheet)
    future = _EXTRACTORS.submit(extraction.run)
    try:
        while not wait([future], _WAIT_SECONDS).done:
            yield PAUSE
    finally:
        future.cancel()
        extraction.stop()
    output = future.result()
    if output.endswith(b"}"):
        failure = json.decode(output[output.rfind(b"\n") + 1 :], type=extract.Failure)
        error = errors.FieldError(failure.field, failure.code, failure.message)
        raise getattr(errors, failure.kind)(error)
    sheets = []
    later_starts = (found.end() - 1 for found in _NEXT_SHEET.finditer(output))
    for start in (0, *later_starts) if output else ():
        end = output.index(b"\n", start) + 1
        sheet_start = json.decode(output[start:end], type=extract.SheetStart)
        sheets.append(Worksheet(sheet_start.sheet, sheet_start.spans, output, end))
        yield PAUSE
    return sheets
