"""Reading a table's cells as numbers and as designs, for one row or for whole columns.

A column that goes by another name is read on trial. Where that fails, the row is read without it
and draws a warning, so that no input is dropped in silence and no old table stops working.
"""

import re
from collections.abc import Collection, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter, itemgetter
from typing import NamedTuple, Self

from clampforce import limits
from clampforce.core.audit import Assumption, Audit, ResultWarning
from clampforce.core.fields import Member
from clampforce.core.inputs import converter
from clampforce.core.model import AnyModel
from clampforce.core.wire import Design, Quantity
from clampforce.errors import FieldError, InvalidInputError, TextError, either, quote
from clampforce.formats.text import (
    DesignValue,
    assemble,
    read_number,
    same_tolerance,
    values_from_text,
)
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
                # Once a mark is proved, only a cell that repeats it can prove the other: 1,250,000.
                may_tell = cell.count(mark) > (mark in marks) and type(cell) is not Number
                if may_tell and (found := revealed_mark(cell)):
                    marks.add(found)


@dataclass(frozen=True)
class NumberFormat:
    """How a table writes its numbers.

    `1.250` goes by `mark`. Without one it is a decimal if `point_is_decimal`, or else an error.
    """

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

    def read_input(
        self, model: AnyModel, path: str, text: str, column_unit: str
    ) -> dict[str, DesignValue]:
        """The values that a cell of one input gives, by dotted path."""
        return values_from_text(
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
        ambiguous_marks = ".,".replace(self._decimal, "") if self._decimal else ".,"
        either_way = rf"[1-9][0-9]{{0,2}}[{ambiguous_marks}][0-9]{{3}}$"
        return re.compile(rf"-?(?!{either_way})[0-9]{{1,15}}(?:[.,][0-9]{{1,20}})?")

    def bare_numbers(self, texts: Iterable[str]) -> dict[str, float]:
        """The value of each text that is an unambiguous number and nothing else.

        >>> NumberFormat().bare_numbers(["-55", "0,3", "1.250", "1,250", "2 Nm"])
        {'-55': -55.0, '0,3': 0.3, '1.250': 1.25}
        """
        return {text: float(text.replace(",", ".")) for text in filter(self._bare.fullmatch, texts)}

    def texts(self, cells: Iterable[str]) -> list[str]:
        """The cells, with a zero added to any workbook number that would read as thousands.

        >>> NumberFormat(",").texts([Number("1.125"), "1.125"])
        ['1.1250', '1.125']
        """
        if self._decimal == ".":
            return list(cells)
        return [_AMBIGUOUS_NUMBER.sub(r"\g<1>0", c) if type(c) is Number else c for c in cells]

    def for_workbook(self, cells: Sequence[str], *, are_numbers: bool) -> list[str]:
        """CSV cells with their numbers marked as `Number`, to be written into a workbook.

        Unless the cells `are_numbers`, one is marked only if it will look just as it did.
        """
        numbers = self.bare_numbers(
            set(cells) if are_numbers else filter(_survives_as_number, set(cells))
        )
        marked: dict[str, str] = {text: Number(text.replace(",", ".")) for text in numbers}
        return list(map(marked.get, cells, cells))


IGNORED_COLUMN = "ignored_column"
_CELLS_A_STEP = 512
_SAMPLE_ROWS = 3
_PLACEHOLDER = re.compile(r"[-–\u2014]*|n/?a", re.IGNORECASE)


class ParsedCell(NamedTuple):
    """A cell's `value` or its `error`. `extra` has any other field that it gives, by path.

    Its `shape` is all but its number: rows whose cells have the same shapes are read the same way.
    """

    shape: Hashable
    value: DesignValue = ""
    extra: dict[str, DesignValue] = {}  # noqa: RUF012
    error: TextError | None = None


_EMPTY = ParsedCell("empty")
_NUMBER, _INVALID = "number", "invalid"
_shape, _value = attrgetter("shape"), attrgetter("value")


@dataclass
class ParsedRow:
    """A row's values by dotted path, and what there is to say of how they were read."""

    model: AnyModel
    values: dict[str, DesignValue] = field(default_factory=dict)
    origins: dict[str, int] = field(default_factory=dict)  # indices into the reader's columns
    errors: list[FieldError] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    warnings: list[ResultWarning] = field(default_factory=list)
    depends_on_numbers: bool = False  # another row of the same shapes might be read otherwise

    def design(self) -> Design:
        return assemble(self.model, self.values, self.errors)

    def check(self, without: Iterable[str] = ()) -> Sequence[FieldError]:
        """The errors that the model finds in the row's values, leaving out some paths."""
        values = {path: self.values[path] for path in self.values.keys() - without}
        try:
            self.model.read(assemble(self.model, values, ()), Audit("metric", quiet=True))
        except InvalidInputError as problem:
            return problem.errors
        return ()


def _ignored_column_warning(input_column: InputColumn, why: str) -> ResultWarning:
    is_named = input_column.paths == (input_column.column.name,)
    advice = "Mend the cell" if is_named else f"Name it {either(input_column.paths)}"
    header = quote(input_column.column.header.strip())
    return ResultWarning(
        IGNORED_COLUMN,
        f"The column {header} was not used: {why} {advice} to have "
        f'it read, or start its header with "{NOTE_MARK}" to keep it as a note.',
        input_column.paths[0],
    )


class RowReader:
    """Reads the rows of one model, from the columns that give or hint at its inputs."""

    def __init__(
        self, model: AnyModel, columns: Sequence[InputColumn], number_format: NumberFormat
    ) -> None:
        self.model, self.columns, self._number_format = model, columns, number_format
        self._members = model.inputs

    def _parse(self, input_column: InputColumn, text: str) -> ParsedCell:
        path = input_column.paths[0]
        if path not in self._members:
            message = f"The {self.model.name} model has no such input, so leave this cell empty."
            raise TextError("unknown_field", f"{message} {suggest(path, self._members)}")
        extra = self._number_format.read_input(self.model, path, text, input_column.unit)
        value = extra.pop(path)
        if not input_column.has_own_name:
            try:
                converter(path, self._members[path])(value, Audit("metric", quiet=True))
            except InvalidInputError as problem:
                raise TextError(problem.errors[0].code, problem.errors[0].message) from None
        if isinstance(value, str):
            return ParsedCell((value,), value)
        return ParsedCell((_NUMBER, *extra) if extra else _NUMBER, value, extra)

    def _cell(self, input_column: InputColumn, text: str) -> ParsedCell:
        text = cell_text(text)
        if not text or (not input_column.has_own_name and _PLACEHOLDER.fullmatch(text)):
            return _EMPTY
        try:
            return self._parse(input_column, text)
        except TextError as error:
            return ParsedCell(_INVALID, error=error.with_traceback(None))

    def _bare_number_cells(
        self, input_column: InputColumn, texts: Iterable[str]
    ) -> dict[str, ParsedCell]:
        """The fast path: parse the texts that are bare numbers, which nearly all are."""
        member = self._members.get(input_column.paths[0])
        if member is None or not member.is_number:
            return {}
        with suppress(TextError):
            size, offset = scale(member.field.kind, input_column.unit)
            numbers, (low, high) = self._number_format.bare_numbers(texts), member.field.usual
            if not input_column.has_own_name:
                numbers = {t: n for t, n in numbers.items() if low <= n * size + offset <= high}
            if member.is_quantity:
                unit = input_column.unit
                return {t: ParsedCell(_NUMBER, Quantity(n, unit)) for t, n in numbers.items()}
            if member.type is float:
                return {text: ParsedCell(_NUMBER, n * size) for text, n in numbers.items()}
        return {}

    def read_columns(self, rows: Sequence[Sequence[str]]) -> Steps["ParsedColumns"]:
        """Parse the cells of many rows, each distinct text once."""
        cells_by_column = []
        for input_column in self.columns:
            texts = self._number_format.texts(map(itemgetter(input_column.column.index), rows))
            distinct = set(texts)
            cells = self._bare_number_cells(input_column, distinct)
            for count, text in enumerate(distinct - cells.keys()):
                cells[text] = self._cell(input_column, text)
                if not count % _CELLS_A_STEP:
                    yield PAUSE
            cells_by_column.append(list(map(cells.__getitem__, texts)))
            yield PAUSE
        return ParsedColumns(self, cells_by_column)

    def read_row(self, row: Sequence[str]) -> ParsedRow:
        texts = self._number_format.texts([row[each.column.index] for each in self.columns])
        return self.read(list(map(self._cell, self.columns, texts)))

    def read(self, cells: Sequence[ParsedCell]) -> ParsedRow:
        """Combine a parsed cell of each column into a row."""
        parsed, on_trial = ParsedRow(self.model), []
        for index, (input_column, cell) in enumerate(zip(self.columns, cells, strict=True)):
            if cell is _EMPTY:
                continue
            if not input_column.has_own_name:
                on_trial.append(index)
            elif cell.error:
                parsed.errors.append(cell.error.at(input_column.paths[0]))
            else:
                self._take_own(parsed, index, cell)
        if on_trial:
            self._take_on_trial(parsed, {index: cells[index] for index in on_trial})
        return parsed

    def cell_error(self, input_column: InputColumn, row: Sequence[str]) -> FieldError | None:
        """Why a row's cell does not fit its column's field, if it does not."""
        (text,) = self._number_format.texts([row[input_column.column.index]])
        error = self._cell(input_column, text).error
        return error.at(input_column.paths[0]) if error else None

    def _values(self, index: int, cell: ParsedCell) -> dict[str, DesignValue]:
        return {self.columns[index].paths[0]: cell.value, **cell.extra}

    def _take_own(self, parsed: ParsedRow, index: int, cell: ParsedCell) -> None:
        """Add the cell of a column that has its field's own name."""
        for path, value in self._values(index, cell).items():
            if path in parsed.values:
                parsed.depends_on_numbers = True
                other = self.columns[parsed.origins[path]].paths
                if other == self.columns[index].paths:
                    message = "Two columns give this field. Fill one."
                    parsed.errors.append(FieldError(path, "duplicate_field", message))
                elif not same_tolerance(value, parsed.values[path]):
                    message = "The torque is a range, which gives another tolerance. Give only one."
                    parsed.errors.append(FieldError(path, "conflicting_fields", message))
            parsed.values[path], parsed.origins[path] = value, index

    def _same_choice(self, path: str, one: DesignValue, other: DesignValue | None) -> bool:
        lookup = self._members[path].field.lookup
        if lookup and isinstance(one, str) and isinstance(other, str):
            with suppress(TextError):
                return bool(lookup(one) == lookup(other))
        return False

    def _reason_to_skip(
        self, parsed: ParsedRow, index: int, cells: dict[int, ParsedCell]
    ) -> str | None:
        """Why a column on trial is not used: None if it is, and empty if no warning is due."""
        input_column, cell = self.columns[index], cells[index]
        path = input_column.paths[0]
        if not (input_column.is_read or input_column.is_quiet):
            return "its meaning is in doubt."
        if cell.error:
            why = f" {cell.error}" if input_column.column.name == path else ""
            return "" if input_column.is_quiet else f"its cell does not fit {path}.{why}"
        if given := [p for p in self._values(index, cell) if p in parsed.values]:
            is_same = self._same_choice(path, cell.value, parsed.values.get(path))
            is_harmless = is_same or (input_column.is_quiet and isinstance(cell.value, str))
            return "" if is_harmless else f"another column gives {given[0]}."
        if not input_column.is_read:
            return "its meaning is in doubt."
        for other, rival in cells.items():
            is_rival = other != index and self.columns[other].is_read and not rival.error
            if is_rival and path in self._values(other, rival):
                if not self._same_choice(path, cell.value, rival.value):
                    return f"another column may give {path} too."
                if other < index:
                    return ""
        return None

    def _take_on_trial(self, parsed: ParsedRow, cells: dict[int, ParsedCell]) -> None:
        """Add the cells of columns with other names, each with an assumption or else a warning."""
        reasons = {index: self._reason_to_skip(parsed, index, cells) for index in cells}
        tried = [index for index, reason in reasons.items() if reason is None]
        for index in tried:
            values = self._values(index, cells[index])
            parsed.values |= values
            parsed.origins |= dict.fromkeys(values, index)
        paths = [path for path in self._members if parsed.origins.get(path) in tried]
        for path, error in _conflicting_fields(parsed, paths).items():
            reasons[parsed.origins.pop(path)] = f"with it, {error.field}: {error.message}"
            del parsed.values[path]
        for index, reason in reasons.items():
            input_column = self.columns[index]
            if reason is None:
                value = f"column {quote(input_column.column.header.strip())}"
                message = "The header was taken for another name of this field."
                parsed.assumptions.append(Assumption(input_column.paths[0], value, message))
            elif reason and len(parsed.warnings) < limits.REPORTED_ERRORS:
                parsed.warnings.append(_ignored_column_warning(input_column, reason))


def _conflicting_fields(parsed: ParsedRow, tried: Sequence[str]) -> dict[str, FieldError]:
    """The fields on trial that do not go with the rest, each with an error that it causes.

    It leaves out single fields, then whole groups, then all, and sees whether errors go away.
    """
    if not tried or not (errors := parsed.check()):
        return {}
    groups = sorted({p[: dot.end()] for p in tried for dot in re.finditer(r"\.", p)}, reverse=True)
    singles = ([path] for path in reversed(tried))
    conflicts: dict[str, FieldError] = {}
    for paths in (*singles, *([p for p in tried if p.startswith(g)] for g in groups)):
        if errors and len(fewer := parsed.check([*conflicts, *paths])) < len(errors):
            conflicts = dict.fromkeys(paths, next(f for f in errors if f not in fewer)) | conflicts
            errors = fewer
    if errors and not parsed.check(tried):
        return dict.fromkeys(tried, errors[0]) | conflicts
    parsed.depends_on_numbers |= bool(errors)
    return conflicts


class ParsedColumns:
    """The parsed cells of many rows, by column."""

    def __init__(self, reader: RowReader, cells_by_column: list[list[ParsedCell]]) -> None:
        self._reader, self._cells_by_column = reader, cells_by_column

    def shapes(self) -> list[list[Hashable]]:
        return [list(map(_shape, column)) for column in self._cells_by_column]

    def row(self, row: int) -> ParsedRow:
        return self._reader.read([column[row] for column in self._cells_by_column])

    def shared_row(self, rows: Sequence[int]) -> ParsedRow | None:
        """A row that stands for all these of the same shapes. None if each must be read singly."""
        samples = map(self.row, rows[:_SAMPLE_ROWS])
        return next((r for r in samples if not (r.errors or r.depends_on_numbers)), None)

    def numbers(self, parsed: ParsedRow, rows: Sequence[int]) -> dict[str, Sequence[DesignValue]]:
        """The rows' values of each numeric field, by path."""
        numbers: dict[str, Sequence[DesignValue]] = {}
        for path, index in parsed.origins.items():
            if not isinstance(parsed.values[path], str):
                cells = map(self._cells_by_column[index].__getitem__, rows)
                is_extra = path != self._reader.columns[index].paths[0]
                numbers[path] = (
                    [c.extra[path] for c in cells] if is_extra else [*map(_value, cells)]
                )
        return numbers
