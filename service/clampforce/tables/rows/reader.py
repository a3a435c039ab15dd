"""Reading a table's rows as designs, for one row or for whole columns.

A column that goes by another name is read on trial. Where that fails, the row is read without it
and draws a warning, so that no old table stops working. Whatever is not read and may matter keeps
the row from passing: see `unread_cells`.
"""

import re
from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from enum import Enum, auto
from operator import attrgetter, itemgetter

from clampforce.core.audit import Assumption, Audit
from clampforce.core.inputs import converter
from clampforce.core.model import AnyModel
from clampforce.core.wire import Quantity
from clampforce.errors import FieldError, InvalidInputError, TextError
from clampforce.formats.text import DesignValue, same_tolerance
from clampforce.models.tightening.tension import STRENGTH_FIELDS
from clampforce.steps import PAUSE, Steps, finish
from clampforce.suggestions import suggest
from clampforce.tables.columns.names import InputColumn, Match, TableColumn, TorquePart
from clampforce.tables.columns.overrides import MAPPED, Harmless
from clampforce.tables.rows.caveats import (
    MAY_BE_LENGTH,
    NOT_A_SCREW,
    Reservations,
    RowFacts,
    unused_grade,
    with_reservations,
)
from clampforce.tables.rows.cells import (
    EMPTY,
    NUMBER_SHAPE,
    TEXT_SHAPE,
    NumberFormat,
    ParsedCell,
    ScrewShape,
    UnreadCell,
    cell_text,
    is_placeholder,
    missing_value_error,
)
from clampforce.tables.rows.descriptions import ScrewCells, with_screw_shape
from clampforce.tables.rows.notes import judge_note
from clampforce.tables.rows.parsed_row import CONFLICT, ParsedRow
from clampforce.tables.rows.torque import TorqueCells
from clampforce.tables.rows.unread_cells import UnreadCells
from clampforce.units.convert import scale
from clampforce.units.kinds import ANGLE, TORQUE

_SAMPLE_ROWS = 3
_IN_DOUBT = "its meaning is in doubt."
_OTHER_NAME = "The header was taken for another name of this field."
# What an unread cell of these fields does to a pass is up to its words.
_DESCRIPTIVE = "finish", "grade", "head_type"
_PRESET = 'The row leaves this empty, and "set" gives it.'
_is_left_open = re.compile(r"(?i)[-–\u2014?]+|n/?a|tb[acd]|t\.b\.d\.?").fullmatch
# A row is tried with this while its torque is still to be found. No prevailing torque reaches it.
_ANY_TORQUE: dict[str, DesignValue] = {"torque": Quantity(1e4, "N*m")}
_shape, _value = attrgetter("shape"), attrgetter("value")


class Decision(Enum):
    """What becomes of a cell on trial, unless it is an `UnreadCell`."""

    TAKE = auto()
    PASS_OVER = auto()  # as a note, or as a repeat of another cell


def _unread(column: InputColumn, reason: str) -> UnreadCell:
    """A cell on trial that is not read. Under a weak name, a second thread is only words."""
    path = column.paths[0]
    is_words = path in _DESCRIPTIVE or (path == "thread" and column.may_be_note)
    return UnreadCell(path, reason, column.may_rename, not is_words)


class RowReader:
    """Reads the rows of one model, from the columns that give or hint at its inputs.

    Where it `finds_torque`, a row needs none.
    """

    def __init__(
        self,
        model: AnyModel,
        columns: Sequence[InputColumn],
        number_format: NumberFormat,
        *,
        finds_torque: bool,
        harmless: Harmless,
    ) -> None:
        self.harmless = harmless
        self.model, self.columns, self._number_format = model, columns, number_format
        self._members = model.inputs
        self._torque = TorqueCells(model, columns, number_format)
        self._joined: list[TorqueCells | ScrewCells] = [self._torque, ScrewCells(columns, harmless)]
        self._stand_ins = _ANY_TORQUE if finds_torque and model.is_torque_driven else {}
        self.has_only_own_names = all(column.match is Match.EXACT for column in columns)
        # What a description says matters here only beside cells that are not plainly read.
        self._threads = [
            at
            for at, column in enumerate(columns)
            if column.is_read and column.paths == ("thread",) and "grade" in model.inputs
            if not self.has_only_own_names
        ]
        self._set_grade = next((c.preset for c in columns if c.preset and "grade" in c.paths), "")
        self._unread = UnreadCells(model, columns, harmless, self._torque.tolerance_path)

    # --- From texts to cells ---

    def _parse(self, input_column: InputColumn, text: str) -> ParsedCell:
        path = input_column.paths[0]
        if path not in self._members:
            message = f"The {self.model.name} model has no such input, so leave this cell empty."
            raise TextError("unknown_field", f"{message} {suggest(path, self._members)}")
        extra = self._number_format.read_input(self.model, path, text, input_column.unit)
        value = extra.pop(path)
        if input_column.match is not Match.EXACT:
            try:
                converter(path, self._members[path])(value, Audit("metric", quiet=True))
            except InvalidInputError as problem:
                raise TextError(problem.errors[0].code, problem.errors[0].message) from None
        if isinstance(value, str):
            return ParsedCell(TEXT_SHAPE if self._members[path].field.may_vary else (value,), value)
        return ParsedCell.number(value, extra)

    def _cell(self, input_column: InputColumn, text: str) -> ParsedCell:
        text = cell_text(text)
        if (
            not text
            or input_column.is_description
            or (input_column.match is not Match.EXACT and is_placeholder(text))
        ):
            return EMPTY
        try:
            cell = self._parse(input_column, text) if input_column.paths else EMPTY
        except TextError as error:
            is_input = input_column.is_read and not input_column.may_be_note
            if is_input and (why := missing_value_error(text)):
                return ParsedCell.invalid(why, is_fatal=True)
            cell = ParsedCell.invalid(error)
        if cell.has_value or input_column.match is Match.EXACT:
            return cell
        if not input_column.may_be_note:
            return cell.with_note(judge_note(text, input_column, self.model).note)
        judged = judge_note(text, input_column, self.model)
        return judged if judged.unread or cell is EMPTY else cell.with_note(judged.note)

    def _bare_number_cells(
        self, input_column: InputColumn, texts: Iterable[str]
    ) -> dict[str, ParsedCell]:
        """The fast path: parse the texts that are bare numbers, which nearly all are."""
        member = self._members.get(input_column.paths[0]) if input_column.paths else None
        if member is None or not member.is_number:
            return {}
        with suppress(TextError):
            size, offset = scale(member.field.kind, input_column.unit)
            numbers, (low, high) = self._number_format.bare_numbers(texts), member.field.usual
            if input_column.match is not Match.EXACT:
                numbers = {t: n for t, n in numbers.items() if low <= n * size + offset <= high}
            if member.is_quantity:
                unit = input_column.unit
                return {t: ParsedCell(NUMBER_SHAPE, Quantity(n, unit)) for t, n in numbers.items()}
            if member.type is float:
                return {text: ParsedCell(NUMBER_SHAPE, n * size) for text, n in numbers.items()}
        return {}

    def _texts(self, input_column: InputColumn, rows: Sequence[Sequence[str]]) -> list[str]:
        if input_column.preset:
            return [input_column.preset] * len(rows)
        if input_column.is_caption:
            return [self._captions(getattr(row, "captions", ()), input_column) for row in rows]
        texts = self._number_format.texts(map(itemgetter(input_column.column.index), rows))
        if self._stand_ins and input_column.torque_part:
            return ["" if _is_left_open(cell_text(text)) else text for text in texts]
        return texts

    def _captions(self, captions: Sequence[str], input_column: InputColumn) -> str:
        """A row's captions as one text: those that are harmless, or else the others."""
        is_wanted = input_column.is_harmless
        return "; ".join(each for each in captions if self.harmless.has_caption(each) == is_wanted)

    def read_columns(self, rows: Sequence[Sequence[str]]) -> Steps["ParsedColumns"]:
        """Parse the cells of many rows, each distinct text once."""
        cells_by_column = []
        for input_column in self.columns:
            texts = self._texts(input_column, rows)
            distinct = set(texts)
            cells = self._bare_number_cells(input_column, distinct)
            for text in distinct - cells.keys():
                cells[text] = self._cell(input_column, text)
                yield PAUSE
            cells_by_column.append(list(map(cells.__getitem__, texts)))
            yield PAUSE
        for joined in self._joined:
            yield from self._combine(joined, rows, cells_by_column)
        yield from self._add_screw_shapes(cells_by_column)
        return ParsedColumns(self, cells_by_column)

    def _combine(
        self,
        joined: TorqueCells | ScrewCells,
        rows: Sequence[Sequence[str]],
        cells_by_column: list[list[ParsedCell]],
    ) -> Steps[None]:
        """Put together each row's cells of one input, each distinct combination once."""
        separate = [cells_by_column[at] for at in joined.positions]
        if not joined.need_combining(separate):
            return
        keys = list(zip(*(self._texts(column, rows) for column in joined.columns), strict=True))
        distinct, combined = dict(zip(keys, zip(*separate, strict=True), strict=True)), {}
        for texts, cells in distinct.items():
            combined[texts] = joined.combine(texts, cells)
            yield PAUSE
        for place, at in enumerate(joined.positions):
            cells_by_column[at] = [combined[key][place] for key in keys]

    def _add_screw_shapes(self, cells_by_column: list[list[ParsedCell]]) -> Steps[None]:
        """Give each thread's cell the shape of its screw, so that unlike screws are read apart."""
        for at in self._threads:
            cells, shaped = cells_by_column[at], {}
            distinct = {cell.value: cell for cell in cells if cell.shape is TEXT_SHAPE}
            for text, cell in distinct.items():
                shaped[text] = with_screw_shape(cell)
                yield PAUSE
            cells_by_column[at] = [shaped[c.value] if c.shape is TEXT_SHAPE else c for c in cells]

    def _row_cells(self, row: Sequence[str]) -> list[ParsedCell]:
        cells = [[self._cell(each, *self._texts(each, [row]))] for each in self.columns]
        for joined in self._joined:
            finish(self._combine(joined, [row], cells))
        finish(self._add_screw_shapes(cells))
        return [cell for (cell,) in cells]

    # --- From cells to a row ---

    def reserved_model(self, parsed: ParsedRow) -> AnyModel:
        """The model for a row, which passes nothing that the row's unread cells may bear on."""
        reservations = Reservations(tuple(parsed.caveats), parsed.has_set_strength, self.harmless)
        return with_reservations(self.model, reservations)

    def read_row(self, row: Sequence[str]) -> ParsedRow:
        return self.read(self._row_cells(row))

    def read(self, cells: Sequence[ParsedCell]) -> ParsedRow:
        """Combine a parsed cell of each column into a row."""
        parsed, others = ParsedRow(self.model, self._stand_ins), {}
        for index, (input_column, cell) in enumerate(zip(self.columns, cells, strict=True)):
            if cell is EMPTY:
                continue
            if cell.error and (cell.is_fatal or input_column.match is Match.EXACT):
                parsed.errors[cell.error.at(self._field_of(input_column))] = index
            elif input_column.match is Match.EXACT and cell.has_value:
                self._take_own(parsed, index, cell)
            else:
                others[index] = cell
        if others:
            self._take_others(parsed, others, cells)
        return parsed

    def _field_of(self, input_column: InputColumn) -> str:
        """The field that a column's cell goes into, if it joins those of other columns."""
        is_of_torque = input_column.torque_part not in (None, TorquePart.TOLERANCE)
        return self._torque.path if is_of_torque else input_column.paths[0]

    def _values(self, index: int, cell: ParsedCell) -> dict[str, DesignValue]:
        return {self.columns[index].paths[0]: cell.value, **cell.extra}

    def _take(self, parsed: ParsedRow, index: int, cell: ParsedCell) -> None:
        values = self._values(index, cell)
        parsed.values |= values
        parsed.origins |= dict.fromkeys(values, index)

    def _take_own(self, parsed: ParsedRow, index: int, cell: ParsedCell) -> None:
        """Add the cell of a column that has its field's own name."""
        for path, value in self._values(index, cell).items():
            if path in parsed.values:
                parsed.depends_on_numbers = True
                other = self.columns[parsed.origins[path]].paths
                if other == self.columns[index].paths:
                    message = "Two columns give this field. Fill one."
                    parsed.errors[FieldError(path, "duplicate_field", message)] = index
                elif not same_tolerance(value, parsed.values[path]):
                    message = "The torque is a range, which gives another tolerance. Give only one."
                    parsed.errors[FieldError(path, CONFLICT, message)] = index
            parsed.values[path], parsed.origins[path] = value, index
        if (column := self.columns[index].column).is_mapped:
            assumption = Assumption(column.path or "", f"column {column.quoted}", MAPPED)
            parsed.assumptions.append(assumption)

    def _take_others(
        self, parsed: ParsedRow, cells: dict[int, ParsedCell], whole_row: Sequence[ParsedCell]
    ) -> None:
        """Add the cells on trial and the presets, and account for every cell that is left."""
        presets = {index: cells.pop(index) for index in [*cells] if self.columns[index].preset}
        on_trial = {index: cell for index, cell in cells.items() if cell.has_value or cell.error}
        decisions = {index: self._decide(parsed, index, on_trial) for index in on_trial}
        tried = [index for index, decision in decisions.items() if decision is Decision.TAKE]
        for index in tried:
            self._take(parsed, index, cells[index])
        self._take_presets(parsed, presets)
        paths = [path for path in self._members if parsed.origins.get(path) in tried]
        for path, error in _conflicting_fields(parsed, paths).items():
            reason = f"with it, {error.field}: {error.message}"
            unread = UnreadCell(path, reason, error.code != CONFLICT, path not in _DESCRIPTIVE)
            decisions[parsed.origins.pop(path)] = unread
            del parsed.values[path]
        facts = self._facts(parsed, whole_row)
        for index, cell in cells.items():
            usual = Decision.TAKE if cell.assumption else Decision.PASS_OVER
            decision = cell.unread or decisions.get(index, usual)
            if decision is Decision.TAKE:
                self._assume(parsed, index, cell)
            else:
                unread_cell = decision if isinstance(decision, UnreadCell) else None
                self._unread.account_for(parsed, index, cell, unread_cell, facts)
        for index, cell in presets.items():
            if index in parsed.origins.values() or (cell.assumption and not cell.has_value):
                preset = self.columns[index]
                parsed.assumptions.append(Assumption(preset.paths[0], preset.preset, _PRESET))

    def _facts(self, parsed: ParsedRow, cells: Sequence[ParsedCell]) -> RowFacts:
        """What a row gives, once all its values are taken. It also notes a strength from `set`."""
        thread = parsed.origins.get("thread")
        shape = None if thread is None else cells[thread].shape
        screw = shape if isinstance(shape, ScrewShape) else ScrewShape()
        origins = [self.columns[parsed.origins[p]] for p in STRENGTH_FIELDS if p in parsed.origins]
        is_described = screw.has_grade or (screw.has_family and not origins)
        is_own = is_described or not all(column.preset for column in origins)
        parsed.has_set_strength = bool(origins) and not is_own
        if thread is not None and parsed.has_set_strength:
            if screw.part == "other":
                parsed.caveats.append(NOT_A_SCREW)
            if screw.may_be_length and self.columns[thread].may_be_note:
                parsed.caveats.append(MAY_BE_LENGTH)
        if self._set_grade and not (is_own or origins) and thread is not None:
            parsed.unused_preset = unused_grade(self._set_grade, str(parsed.values["thread"]))
            parsed.assumptions += filter(None, [parsed.unused_preset])
        return RowFacts(self.model, parsed.values, screw, is_own, parsed.has_set_strength)

    def _decide(
        self, parsed: ParsedRow, index: int, cells: dict[int, ParsedCell]
    ) -> Decision | UnreadCell:
        """What becomes of one of the `cells` on trial."""
        column, cell = self.columns[index], cells[index]
        path = column.paths[0]
        if column.match is Match.AMBIGUOUS:
            return _unread(column, _IN_DOUBT)
        if cell.error:
            return self._decide_on_misfit(column, cell.error)
        # A `Size` of M8 beside a thread is an ordinary note, unless its column says more.
        is_spare = column.may_be_note and isinstance(cell.value, str) and not column.may_hold_inputs
        if given := [p for p in self._values(index, cell) if p in parsed.values]:
            reason = f"another column gives {given[0]}."
            return Decision.PASS_OVER if is_spare else _unread(column, reason)
        rivals = self._rivals(index, cells)
        if column.match is Match.HINT:
            return Decision.PASS_OVER if is_spare and rivals else _unread(column, _IN_DOUBT)
        for other, rival in rivals.items():
            if not parsed.is_same_choice(path, cell.value, rival.value):
                return _unread(column, f"another column may give {path} too.")
            if other < index:
                return Decision.PASS_OVER
        return Decision.TAKE

    def _decide_on_misfit(self, column: InputColumn, error: TextError) -> Decision | UnreadCell:
        """What becomes of a cell on trial that does not fit its field."""
        path = column.paths[0]
        if not column.may_be_note:
            why = f" {error}" if column.column.name == path else ""
            return _unread(column, f"its cell does not fit {path}.{why}")
        # A torque or an angle that only lacks its unit is hardly a note.
        if self._members[path].field.kind in (TORQUE, ANGLE) and error.code == "missing_unit":
            return _unread(column, _IN_DOUBT)
        return Decision.PASS_OVER

    def _rivals(self, index: int, cells: dict[int, ParsedCell]) -> dict[int, ParsedCell]:
        """The other cells on trial that would give the same field as this one."""
        path = self.columns[index].paths[0]
        return {
            other: rival
            for other, rival in cells.items()
            if other != index and self.columns[other].is_read and not rival.error
            if path in self._values(other, rival)
        }

    def _take_presets(self, parsed: ParsedRow, presets: dict[int, ParsedCell]) -> None:
        """Add each preset, unless the row gives that input or another in its place."""
        failed, taken = {error.field for error in parsed.errors}, []
        for index, cell in presets.items():
            path = self.columns[index].paths[0]
            if path in parsed.values or path in failed:
                continue
            if cell.error:
                parsed.errors[cell.error.at(path)] = index
            elif cell.has_value and parsed.values.keys().isdisjoint(cell.extra):
                self._take(parsed, index, cell)
                taken.append(index)
        conflicts = parsed.conflicts() if taken else set()
        # One conflict may hide another, so each preset is tried twice.
        for index in taken * 2:
            if conflicts and index in parsed.origins.values():
                parsed.drop(index)
                if conflicts <= (left := parsed.conflicts()):
                    self._take(parsed, index, presets[index])
                else:
                    conflicts = left

    def _assume(self, parsed: ParsedRow, index: int, cell: ParsedCell) -> None:
        input_column = self.columns[index]
        path = input_column.paths[0] if cell.has_value else self._field_of(input_column)
        if not cell.has_value:
            parsed.merged.append(index)
        value = f"column {input_column.column.quoted}"
        parsed.assumptions.append(Assumption(path, value, cell.assumption or _OTHER_NAME))

    # --- From errors to their columns ---

    def explain(
        self, row: Sequence[str], errors: Iterable[FieldError]
    ) -> list[tuple[TableColumn | None, FieldError]]:
        """Each error with its column, if any. One of a missing field says why it was not read."""
        cells = self._row_cells(row)
        parsed, explained = self.read(cells), []
        for error in errors:
            index = parsed.errors.get(error, parsed.origins.get(error.field))
            unread = [i for i, each in parsed.unread.items() if each.path == error.field]
            if index is None and unread and error.code == "missing_field":
                index = min(unread, key=lambda each: not self.columns[each].is_read)
                error = self._why_missing(parsed, index, cells[index], error)
            if error.code == "nothing_to_check" and (unused := parsed.unused_preset):
                message = f"{unused.message} Give the row its own grade, such as A2-70."
                index, error = (
                    parsed.origins.get("thread"),
                    FieldError("grade", error.code, message),
                )
            is_column = index is not None and self.columns[index].column.index >= 0
            explained.append((self.columns[index or 0].column if is_column else None, error))
        return explained

    def _why_missing(
        self, parsed: ParsedRow, index: int, cell: ParsedCell, error: FieldError
    ) -> FieldError:
        if cell.error and self.columns[index].is_read:
            return cell.error.at(error.field)
        reason = parsed.unread[index].reason
        message = (
            f'{error.message} This column was not read: {reason} Add a column "{error.field}".'
        )
        return FieldError(error.field, error.code, message)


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

    def texts(self, paths: Container[str], rows: Sequence[int]) -> list[list[DesignValue]]:
        """The texts that these rows' shapes leave out, in the columns of these fields."""
        return [
            [cells[row].value for row in rows]
            for column, cells in zip(self._reader.columns, self._cells_by_column, strict=True)
            if cells[rows[0]].may_vary and column.paths[0] in paths
        ]

    def row(self, row: int) -> ParsedRow:
        return self._reader.read([column[row] for column in self._cells_by_column])

    def shared_row(self, rows: Sequence[int]) -> ParsedRow | None:
        """A row that stands for all these of the same shapes. None if each must be read singly."""
        samples = map(self.row, rows[:_SAMPLE_ROWS])
        return next((r for r in samples if not (r.errors or r.depends_on_numbers)), None)

    def alike_rows(self) -> Iterator[tuple[ParsedRow, list[int]]]:
        """Each way in which rows are read, with the indices of the rows that are read so."""
        by_shape: dict[Hashable, list[int]] = defaultdict(list)
        for row, shapes in enumerate(zip(*self.shapes(), strict=True)):
            by_shape[shapes].append(row)
        for rows in by_shape.values():
            sample = self.row(rows[0])
            keys = self.texts(sample.depends_on_texts, rows)
            parts: dict[Hashable, list[int]] = defaultdict(list)
            for row, *texts in zip(rows, *keys, strict=True):
                parts[row if sample.depends_on_numbers else tuple(texts)].append(row)
            for part in parts.values():
                yield sample if part[0] == rows[0] else self.row(part[0]), part

    def threads(self, parsed: ParsedRow, rows: Sequence[int]) -> list[str]:
        """The texts of the screws of rows that are read alike. Rows in error have none."""
        if parsed.errors or "grade" not in parsed.model.inputs or "thread" not in parsed.origins:
            return []
        cells = self._cells_by_column[parsed.origins["thread"]]
        return [str(cells[row].value) for row in rows]

    def values(self, parsed: ParsedRow, rows: Sequence[int]) -> dict[str, Sequence[DesignValue]]:
        """The rows' values of each field in which they may differ, by path."""
        values: dict[str, Sequence[DesignValue]] = {}
        for path, index in parsed.origins.items():
            column = self._cells_by_column[index]
            if not isinstance(parsed.values[path], str) or column[rows[0]].may_vary:
                cells = map(column.__getitem__, rows)
                is_extra = path != self._reader.columns[index].paths[0]
                values[path] = [c.extra[path] for c in cells] if is_extra else [*map(_value, cells)]
        return values
