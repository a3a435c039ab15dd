"""Rows as CSV, many at a time: a cell is one value, or differs from row to row (`core.columns`)."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby, repeat
from typing import Any

import numpy as np

from clampforce.core.columns import VARYING, is_numeric
from clampforce.formats.json import encode
from clampforce.tables.dialect import Dialect, as_text
from clampforce.tables.workbook.read import Number

# A piece of a line: the same in all lines, or a text for each.
Piece = str | Sequence[str]
_may_start_a_formula = re.compile(r"\0[\s=+@-]").search


def lines_of(pieces: Iterable[Piece]) -> Iterable[str]:
    """If no piece differs, the one line comes without end."""
    columns: list[Any] = []
    for is_same, neighbours in groupby(pieces, lambda piece: isinstance(piece, str)):
        stretch: list[Any] = list(neighbours)
        columns += [repeat("".join(stretch))] if is_same else stretch
    return map("".join, zip(*columns, strict=False))


def digits(values: Any, mark: str = ".") -> list[str] | None:
    """What `repr` gives for each of an array of numbers, but faster. None for anything else."""
    if not is_numeric(values):
        return None
    sizes = np.abs(values)
    if not (((sizes >= 1e-4) & (sizes < 1e16)) | (sizes == 0)).all():
        return [repr(value).replace(".", mark) for value in values.tolist()]
    text = encode(values.tolist())[1:-1].decode()
    return text.split(",") if mark == "." else text.replace(",", " ").replace(".", mark).split()


class CsvWriter:
    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect

    def _needs_quotes(self, text: str) -> bool:
        delimiter = self._dialect.delimiter
        return delimiter in text or '"' in text or "\n" in text or "\r" in text

    def _quoted(self, text: str) -> str:
        return '"' + text.replace('"', '""') + '"' if self._needs_quotes(text) else text

    def _cell(self, value: Any) -> str:
        if value is None:
            return ""
        if type(value) is Number:
            return self._quoted(value.replace(".", self._dialect.mark))
        return self._quoted(as_text(value) if isinstance(value, str) else self._dialect.cell(value))

    def _column(self, column: Any) -> Sequence[str]:
        mark = self._dialect.mark
        if numbers := digits(column, mark):
            return list(map(self._quoted, numbers)) if mark == self._dialect.delimiter else numbers
        values: Sequence[Any] = column.tolist()
        types = set(map(type, values))
        if types <= ({str, Number} if mark == "." else {str}):
            text = "\0" + "\0".join(values)
            if not _may_start_a_formula(text):
                return list(map(self._quoted, values)) if self._needs_quotes(text) else values
        if types == {bool}:
            return list(map(("false", "true").__getitem__, values))
        return list(map(self._cell, values))

    def opening(self, header: Sequence[str]) -> bytes:
        return self._dialect.preamble() + self.joined([next(iter(self.lines(header)))])

    def lines(self, row: Sequence[Any]) -> Iterable[str]:
        cells = [self._column(v) if isinstance(v, VARYING) else self._cell(v) for v in row]
        pieces: list[Piece] = [self._dialect.delimiter] * (2 * len(cells))
        pieces[::2], pieces[-1] = cells, "\r\n"
        return lines_of(pieces)

    def joined(self, lines: Sequence[str]) -> bytes:
        return self._dialect.encoding.encode("".join(lines))

    def closing(self) -> bytes:
        return b""
