"""A row's cells as one model's input, for one row or for whole columns.

A column that goes by another name is read on trial. Where that fails, the row is read without it
and draws a warning, so that no input is dropped in silence and no old table stops working.
"""

import re
from collections.abc import Collection, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from math import isclose
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple, Self

from clampforce import limits
from clampforce.core.audit import Assumption, Audit, ResultWarning
from clampforce.core.fields import Member
from clampforce.core.inputs import converter
from clampforce.core.model import AnyModel
from clampforce.core.wire import Design, Quantity
from clampforce.errors import FieldError, InvalidInputError, TextError, either, quote
from clampforce.formats.text import assemble, read_number, wire_values
from clampforce.steps import PAUSE, Steps
from clampforce.suggestions import suggest
from clampforce.tables.headers import NOTE_MARK, InputColumn
from clampforce.tables.workbook import Number
from clampforce.units.convert import scale
from clampforce.units.numbers import DecimalMark, revealed_mark

_AMBIGUOUS_NUMBER = re.compile(r"^(-?[1-9][0-9]{0,2}\.[0-9]{3})(?=%?$)")
# A note such as 007 or 1.10 is a name, which a number would not keep.
_survives_as_number = re.compile(r"-?(0|[1-9][0-9]{0,10})([.,][0-9]{0,3}[1-9])?").fullmatch


def cell_text(cell: str) -> str:
    """A cell without its padding, or the apostrophe that keeps it text in a spreadsheet."""
    return cell.strip().removeprefix("'")


def add_revealed_marks(marks: set[DecimalMark], cells: Sequence[str]) -> None:
    """Add the decimal marks that a column's text cells prove their writer to use."""
    text = "".join(cells)
    for mark in ".,":
        if mark in text and mark not in marks:
            for cell in set(cells):
                if mark in cell and type(cell) is not Number and (found := revealed_mark(cell)):
                    marks.add(found)
                    if mark in marks:
                        break


@dataclass(frozen=True)
class NumberFormat:
    """`1.250` goes by `mark`. Without one it is a decimal if `point_is_decimal`, or is refused."""

    mark: DecimalMark | None = None
    point_is_decimal: bool = True

    @classmethod
    def of_table(
        cls, stated: DecimalMark | None, revealed: Collection[DecimalMark], delimiter: str
    ) -> Self:
        """Go by the mark that the caller stated, or else by the only one that the cells reveal."""
        mark = stated or (next(iter(revealed)) if len(revealed) == 1 else None)
        return cls(mark, delimiter == "," and len(revealed) < 2)

    def read_quantity(self, member: Member, text: str, column_unit: str) -> Quantity:
        """A cell's one number, in a unit that agrees with its header's."""
        return Quantity(*read_number(member, text, self.mark, self.point_is_decimal, column_unit))

    def read_input(self, model: AnyModel, path: str, text: str, column_unit: str) -> dict[str, Any]:
        """The values that a cell of one input gives, by dotted path."""
        return wire_values(
            model,
            path,
            text,
            self.mark,
            point_is_decimal=self.point_is_decimal,
            column_unit=column_unit,
        )

    @cached_property
    def _decimal(self) -> str:
        """The mark that is a decimal one even before exactly three digits, if either is."""
        return self.mark or "." * self.point_is_decimal

    @cached_property
    def _bare(self) -> re.Pattern[str]:
        doubtful = ".,".replace(self._decimal, "") if self._decimal else ".,"
        either_way = rf"[1-9][0-9]{{0,2}}[{doubtful}][0-9]{{3}}$"
        return re.compile(rf"-?(?!{either_way})[0-9]{{1,15}}(?:[.,][0-9]{{1,20}})?")

    def plain(self, texts: Iterable[str]) -> dict[str, float]:
        """The value of each text that is a bare number beyond doubt.

        >>> NumberFormat().plain(["-55", "0,3", "1.250", "1,250", "2 Nm"])
        {'-55': -55.0, '0,3': 0.3, '1.250': 1.25}
        """
        return {text: float(text.replace(",", ".")) for text in filter(self._bare.fullmatch, texts)}

    def texts(self, cells: Iterable[str]) -> list[str]:
        """Cells as texts to be read by these rules, which a workbook's numbers must not be.

        >>> NumberFormat(",").texts([Number("1.125"), "1.125"])
        ['1.1250', '1.125']
        """
        if self._decimal == ".":
            return list(cells)
        return [_AMBIGUOUS_NUMBER.sub(r"\g<1>0", c) if type(c) is Number else c for c in cells]

    def typed(self, cells: Sequence[str], *, are_numbers: bool) -> list[str]:
        """CSV cells as a workbook's. Unless they `are_numbers`, one has to look just as it did."""
        numbers = self.plain(set(cells) if are_numbers else filter(_survives_as_number, set(cells)))
        typed: dict[str, str] = {text: Number(text.replace(",", ".")) for text in numbers}
        return list(map(typed.get, cells, cells))


IGNORED_COLUMN = "ignored_column"
_CELLS_A_STEP = 512
_SAMPLE_ROWS = 3
_PLACEHOLDER = re.compile(r"[-–\u2014]*|n/?a", re.IGNORECASE)


class ParsedCell(NamedTuple):
    """`value` is that of the column's own field, and `more` has any others by path.

    Rows whose cells have the same shapes are read the same way, whatever their numbers are.
    """

    shape: Hashable
    value: Any = None
    more: dict[str, Any] = {}  # noqa: RUF012
    error: TextError | None = None


_EMPTY = ParsedCell("empty")
_NUMBER, _INVALID = "number", "unfit"
_shape, _value = attrgetter("shape"), attrgetter("value")


@dataclass
class ParsedRow:
    """`origins` has the index of each value's source.

    It `is_particular` if another row of the same shapes might be read otherwise.
    """

    model: AnyModel
    values: dict[str, Any] = field(default_factory=dict)
    origins: dict[str, int] = field(default_factory=dict)
    errors: list[FieldError] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    warnings: list[ResultWarning] = field(default_factory=list)
    is_particular: bool = False

    def wire(self) -> Design:
        return assemble(self.model, self.values, self.errors)

    def faults(self, without: Iterable[str] = ()) -> Sequence[FieldError]:
        values = {path: self.values[path] for path in self.values.keys() - without}
        try:
            self.model.read(assemble(self.model, values, ()), Audit("metric", quiet=True))
        except InvalidInputError as refusal:
            return refusal.errors
        return ()


def _ignored_column_warning(source: InputColumn, why: str) -> ResultWarning:
    is_named = source.paths == (source.column.name,)
    advice = "Mend the cell" if is_named else f"Name it {either(source.paths)}"
    return ResultWarning(
        IGNORED_COLUMN,
        f"The column {quote(source.column.header.strip())} was not used: {why} {advice} to have "
        f'it read, or start its header with "{NOTE_MARK}" to keep it as a note.',
        source.paths[0],
    )


class RowReader:
    def __init__(
        self, model: AnyModel, sources: Sequence[InputColumn], numerals: NumberFormat
    ) -> None:
        self.model, self.sources, self._numerals = model, sources, numerals
        self._inputs = model.inputs

    def _parse(self, source: InputColumn, text: str) -> ParsedCell:
        path = source.paths[0]
        if path not in self._inputs:
            message = f"The {self.model.name} model has no such input, so leave this cell empty."
            raise TextError("unknown_field", f"{message} {suggest(path, self._inputs)}")
        more = self._numerals.read_input(self.model, path, text, source.unit)
        value = more.pop(path)
        if not source.has_own_name:
            try:
                converter(path, self._inputs[path])(value, Audit("metric", quiet=True))
            except InvalidInputError as refusal:
                raise TextError(refusal.errors[0].code, refusal.errors[0].message) from None
        if isinstance(value, str):
            return ParsedCell((value,), value)
        return ParsedCell((_NUMBER, *more) if more else _NUMBER, value, more)

    def _cell(self, source: InputColumn, text: str) -> ParsedCell:
        text = cell_text(text)
        if not text or (not source.has_own_name and _PLACEHOLDER.fullmatch(text)):
            return _EMPTY
        try:
            return self._parse(source, text)
        except TextError as error:
            return ParsedCell(_INVALID, error=error.with_traceback(None))

    def _plain_cells(self, source: InputColumn, texts: Iterable[str]) -> dict[str, ParsedCell]:
        """Those that are bare numbers, which is nearly all of them."""
        member = self._inputs.get(source.paths[0])
        if member is None or not member.is_number:
            return {}
        with suppress(TextError):
            size, offset = scale(member.field.kind, source.unit)
            numbers, (low, high) = self._numerals.plain(texts), member.field.usual
            if not source.has_own_name:
                numbers = {t: n for t, n in numbers.items() if low <= n * size + offset <= high}
            if member.is_quantity:
                return {
                    t: ParsedCell(_NUMBER, Quantity(n, source.unit)) for t, n in numbers.items()
                }
            if member.type is float:
                return {text: ParsedCell(_NUMBER, n * size) for text, n in numbers.items()}
        return {}

    def read_columns(self, rows: Sequence[Sequence[str]]) -> Steps["ParsedColumns"]:
        """Reads each distinct text once, and pauses between them."""
        columns = []
        for source in self.sources:
            texts = self._numerals.texts(map(itemgetter(source.column.index), rows))
            distinct = set(texts)
            cells = self._plain_cells(source, distinct)
            for count, text in enumerate(distinct - cells.keys()):
                cells[text] = self._cell(source, text)
                if not count % _CELLS_A_STEP:
                    yield PAUSE
            columns.append(list(map(cells.__getitem__, texts)))
            yield PAUSE
        return ParsedColumns(self, columns)

    def read_row(self, row: Sequence[str]) -> ParsedRow:
        texts = self._numerals.texts([row[source.column.index] for source in self.sources])
        return self.read(list(map(self._cell, self.sources, texts)))

    def read(self, cells: Sequence[ParsedCell]) -> ParsedRow:
        """From a cell for each source."""
        reading, on_trial = ParsedRow(self.model), []
        for index, (source, cell) in enumerate(zip(self.sources, cells, strict=True)):
            if cell is _EMPTY:
                continue
            if not source.has_own_name:
                on_trial.append(index)
            elif cell.error:
                reading.errors.append(cell.error.at(source.paths[0]))
            else:
                self._take_own(reading, index, cell)
        if on_trial:
            self._try(reading, {index: cells[index] for index in on_trial})
        return reading

    def fault(self, source: InputColumn, row: Sequence[str]) -> FieldError | None:
        """Why a row's cell does not fit its source's field, if it does not."""
        error = self._cell(source, *self._numerals.texts([row[source.column.index]])).error
        return error.at(source.paths[0]) if error else None

    def _values(self, index: int, cell: ParsedCell) -> dict[str, Any]:
        return {self.sources[index].paths[0]: cell.value, **cell.more}

    def _take_own(self, reading: ParsedRow, index: int, cell: ParsedCell) -> None:
        for path, value in self._values(index, cell).items():
            if path in reading.values:
                reading.is_particular = True
                other = self.sources[reading.origins[path]].paths
                if other == self.sources[index].paths:
                    message = "Two columns give this field. Fill one."
                    reading.errors.append(FieldError(path, "duplicate_field", message))
                elif not isclose(value, reading.values[path]):
                    message = "The torque is a range, which gives another tolerance. Give only one."
                    reading.errors.append(FieldError(path, "conflicting_fields", message))
            reading.values[path], reading.origins[path] = value, index

    def _agree(self, path: str, one: Any, other: Any) -> bool:
        lookup = self._inputs[path].field.lookup
        with suppress(TextError):
            return lookup is not None and lookup(one) == lookup(other)
        return False

    def _objection(
        self, reading: ParsedRow, index: int, cells: dict[int, ParsedCell]
    ) -> str | None:
        """Why a column is not even tried. It is empty where there is nothing to say."""
        source, cell = self.sources[index], cells[index]
        path = source.paths[0]
        if not (source.is_read or source.is_quiet):
            return "its meaning is in doubt."
        if cell.error:
            why = f" {cell.error}" if source.column.name == path else ""
            return "" if source.is_quiet else f"its cell does not fit {path}.{why}"
        if given := [p for p in self._values(index, cell) if p in reading.values]:
            is_same = self._agree(path, cell.value, reading.values.get(path))
            is_moot = is_same or (source.is_quiet and isinstance(cell.value, str))
            return "" if is_moot else f"another column gives {given[0]}."
        if not source.is_read:
            return "its meaning is in doubt."
        for other, rival in cells.items():
            is_rival = other != index and self.sources[other].is_read and not rival.error
            if is_rival and path in self._values(other, rival):
                if not self._agree(path, cell.value, rival.value):
                    return f"another column may give {path} too."
                if other < index:
                    return ""
        return None

    def _try(self, reading: ParsedRow, cells: dict[int, ParsedCell]) -> None:
        reasons = {index: self._objection(reading, index, cells) for index in cells}
        tried = [index for index, reason in reasons.items() if reason is None]
        for index in tried:
            values = self._values(index, cells[index])
            reading.values |= values
            reading.origins |= dict.fromkeys(values, index)
        paths = [path for path in self._inputs if reading.origins.get(path) in tried]
        for path, fault in _conflicting_fields(reading, paths).items():
            reasons[reading.origins.pop(path)] = f"with it, {fault.field}: {fault.message}"
            del reading.values[path]
        for index, reason in reasons.items():
            source = self.sources[index]
            if reason is None:
                value = f"column {quote(source.column.header.strip())}"
                message = "The header was taken for another name of this field."
                reading.assumptions.append(Assumption(source.paths[0], value, message))
            elif reason and len(reading.warnings) < limits.REPORTED_ERRORS:
                reading.warnings.append(_ignored_column_warning(source, reason))


def _conflicting_fields(reading: ParsedRow, tried: Sequence[str]) -> dict[str, FieldError]:
    """The fields on trial that do not go with the rest, each with a fault that it causes."""
    if not tried or not (faults := reading.faults()):
        return {}
    groups = sorted({p[: dot.end()] for p in tried for dot in re.finditer(r"\.", p)}, reverse=True)
    singles = ([path] for path in reversed(tried))
    misfits: dict[str, FieldError] = {}
    for paths in (*singles, *([p for p in tried if p.startswith(g)] for g in groups)):
        if faults and len(fewer := reading.faults([*misfits, *paths])) < len(faults):
            misfits = dict.fromkeys(paths, next(f for f in faults if f not in fewer)) | misfits
            faults = fewer
    if faults and not reading.faults(tried):
        return dict.fromkeys(tried, faults[0]) | misfits
    reading.is_particular |= bool(faults)
    return misfits


class ParsedColumns:
    """The cells of many rows, a column for each source."""

    def __init__(self, reader: RowReader, columns: list[list[ParsedCell]]) -> None:
        self._reader, self._columns = reader, columns

    def shapes(self) -> list[list[Hashable]]:
        return [list(map(_shape, column)) for column in self._columns]

    def reading(self, row: int) -> ParsedRow:
        return self._reader.read([column[row] for column in self._columns])

    def shared_reading(self, rows: Sequence[int]) -> ParsedRow | None:
        """How rows of the same shapes are read, unless each has to be read by itself."""
        readings = map(self.reading, rows[:_SAMPLE_ROWS])
        return next((r for r in readings if not (r.errors or r.is_particular)), None)

    def numbers(self, reading: ParsedRow, rows: Sequence[int]) -> dict[str, Sequence[Any]]:
        """The rows' values of each numeric field, by path."""
        numbers: dict[str, Sequence[Any]] = {}
        for path, index in reading.origins.items():
            if not isinstance(reading.values[path], str):
                cells = map(self._columns[index].__getitem__, rows)
                is_more = path != self._reader.sources[index].paths[0]
                numbers[path] = [c.more[path] for c in cells] if is_more else [*map(_value, cells)]
        return numbers
