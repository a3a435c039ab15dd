"""A sheet as a table of designs, one a row."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import starmap
from operator import itemgetter

from clampforce import limits
from clampforce.core.model import AnyModel
from clampforce.errors import FieldError, InvalidInputError, TextError, invalid, quote, shorten
from clampforce.formats.json_batch import too_many_items
from clampforce.models import MODELS
from clampforce.parsing.choice import Choice
from clampforce.steps import PAUSE, Steps
from clampforce.suggestions import suggest
from clampforce.tables.cells import NumberFormat, RowReader, add_revealed_marks
from clampforce.tables.headers import (
    ID,
    MODEL,
    NOTE_MARK,
    HeaderReader,
    InputColumn,
    TableColumn,
    input_column,
    intended_field,
    is_other_name,
    is_unit,
    may_name_a_field,
)
from clampforce.tables.results import stale_columns
from clampforce.tables.sheet import NumberedRow, Sheet
from clampforce.units.convert import factor
from clampforce.units.numbers import DecimalMark, revealed_mark

MODEL_NAMES = Choice(
    "ModelName",
    MODELS,
    {name.replace("-", ""): name for name in MODELS} | {"wedge lock": "wedgelock"},
)
_SURVEYED_ROWS = 512
_CHUNK_BYTES, _CELL_BYTES = 2 * limits.MIB, 16
_RENAME = f'or start its header with "{NOTE_MARK}" to keep it as a note.'

_ANY_MODEL = HeaderReader(MODELS.values())

_Rows = Sequence[list[str]]
# By column, the decimal marks that its cells prove.
_Marks = dict[int, set[DecimalMark]]


class Table:
    """A batch's table. Call `survey` before reading rows.

    `first_cells` has each column's first filled cell, and `read_on_trial` has the field of each
    column that is read under another name. `stale` are the result columns of an earlier answer.
    """

    def __init__(self, sheet: Sheet, model: AnyModel | None, mark: DecimalMark | None) -> None:
        self._sheet, self._default_model, self._mark = sheet, model, mark
        self.dialect = sheet.dialect
        self._read_header(())
        self._model_column, self._id_column = self._index_of(MODEL), self._index_of(ID)
        if model is None and self._model_column is None:
            message = f'Add a "model" column, or set model. {suggest("", MODELS)}'
            raise invalid(MODEL, "missing_field", message)
        self._model_named = lru_cache(256)(self._read_model)
        self.readers: dict[AnyModel, RowReader] = {}
        self.first_cells: dict[int, str] = {}
        self.read_on_trial: dict[int, str] = {}
        self.count = 0

    def _read_header(self, models: Collection[AnyModel]) -> None:
        self.columns = list(starmap(HeaderReader(models).read, enumerate(self._sheet.header)))
        self.stale = stale_columns(self.columns, models)

    def _index_of(self, path: str) -> int | None:
        found = [column.index for column in self.columns if column.path == path]
        if len(found) > 1:
            raise invalid(
                path, "duplicate_field", f"Two columns have this name. Drop one, {_RENAME}"
            )
        return found[0] if found else None

    def chunks(self, most: int) -> Iterator[list[NumberedRow] | None]:
        """The rows, up to `most` at a time, and None whenever a pause is due."""
        rows: list[NumberedRow] = []
        size = 0
        for row in self._sheet.rows():
            if row is None:
                yield None
                continue
            rows.append(row)
            size += len("".join(row[1])) + _CELL_BYTES * len(row[1])
            if len(rows) >= most or size >= _CHUNK_BYTES:
                yield rows
                rows, size = [], 0
        if rows:
            yield rows

    def _survey_chunks(self) -> Iterator[_Rows]:
        return ([cells for _, cells in rows or ()] for rows in self.chunks(_SURVEYED_ROWS))

    def _may_be_numeric(self) -> Steps[list[int]]:
        """The columns that may hold numbers, whichever models the rows turn out to have."""
        found = []
        for column in starmap(_ANY_MODEL.read, enumerate(self._sheet.header)):
            if column.member.is_number if column.member else may_name_a_field(column.header):
                found.append(column.index)
            yield PAUSE
        return found

    def survey(self) -> Steps[None]:
        """Go through the rows to learn their models and decimal mark, and check the headers."""
        models: dict[AnyModel, None] = {}
        marks: _Marks = {index: set() for index in (yield from self._may_be_numeric())}
        for rows in self._survey_chunks():
            self.count += len(rows)
            if self.count > limits.BATCH_ITEMS:
                raise too_many_items()
            models |= dict.fromkeys(filter(None, self._models(rows)))
            for index in range(len(self.columns)) if rows else ():
                cells = map(itemgetter(index), rows)
                if index in marks:
                    add_revealed_marks(marks[index], list(map(itemgetter(index), rows)))
                if index not in self.first_cells and (first := next(filter(str.strip, cells), "")):
                    self.first_cells[index] = first
            yield PAUSE
        self.notices = self._sheet.notices
        self._read_header(models)
        yield from self._check_headers(models)
        inputs = {}
        for model in models:
            inputs[model] = yield from self._input_columns(model)
        self._choose_number_format(inputs, marks)
        self.readers = {
            model: RowReader(model, inputs[model], self.number_format) for model in models
        }
        yield from self._find_read_on_trial()

    def _input_columns(self, model: AnyModel) -> Steps[list[InputColumn]]:
        inputs = []
        for column in self.columns:
            is_live = column.index in self.first_cells and column.index not in self.stale
            if is_live and (each := input_column(column, model)):
                inputs.append(each)
            yield PAUSE
        return inputs

    def _choose_number_format(
        self, inputs: dict[AnyModel, list[InputColumn]], marks: _Marks
    ) -> None:
        """Settle the decimal mark by the numeric columns, and the answer's dialect with it.

        Columns with other names count only if none has its field's own name.
        """
        own = {c.index for c in self.columns if c.member and c.member.is_number}
        others = {
            each.column.index
            for model in inputs
            for each in inputs[model]
            if each.is_read and not each.has_own_name
            if model.inputs[each.paths[0]].is_number
        }
        self._numeric = own | others
        revealed = {mark for index in own or others for mark in marks.get(index, ())}
        self.number_format = NumberFormat.of_table(self._mark, revealed, self.dialect.delimiter)
        mark = self.number_format.mark
        if self._sheet.name is not None and mark == ",":
            self.dialect = replace(self.dialect, delimiter=";")
        usual: DecimalMark = "," if self.dialect.delimiter == ";" else "."
        self.dialect = replace(self.dialect, mark=mark or usual)

    def _check_headers(self, models: Collection[AnyModel]) -> Steps[None]:
        """Raise an error for each header with a wrong unit, or that is a near miss of a field."""
        errors, present = [], {column.path for column in self.columns}
        for column in self.columns:
            if column.index in self.stale:
                continue
            where = f"Row {self._sheet.header_row}, column {quote(column.header)}"
            if column.member and column.member.is_number and column.unit:
                if is_unit(column.member, column.unit):
                    continue
                try:
                    factor(column.member.field.kind, column.unit)
                except TextError as error:
                    errors.append(FieldError(column.path or "", error.code, f"{where}: {error}"))
            elif column.path is None and not any(is_other_name(column, m) for m in models):
                cell = self.first_cells.get(column.index, "").strip()
                if meant := intended_field(column, cell, models, present):
                    message = f'{where}: there is no such field. Rename it "{meant}", {_RENAME}'
                    name = shorten(column.name.strip())
                    errors.append(FieldError(name, "unknown_field", message))
            yield PAUSE
        if errors:
            raise InvalidInputError(*errors)

    def _find_read_on_trial(self) -> Steps[None]:
        """Look ahead for the columns with other names that at least one row uses.

        An answer names the unused columns before its first row.
        """
        inputs = (each for reader in self.readers.values() for each in reader.columns)
        pending = {each.column.index for each in inputs if each.is_read and not each.has_own_name}
        seen: set[object] = set()
        for rows in self._survey_chunks() if pending else ():
            for reader, indices in self.by_model(rows).items():
                columns = yield from reader.read_columns([rows[position] for position in indices])
                for row, shapes in enumerate(zip(*columns.shapes(), strict=True)):
                    if (reader, shapes) not in seen:
                        parsed = columns.row(row)
                        if not parsed.depends_on_numbers:
                            seen.add((reader, shapes))
                        read = (reader.columns[index] for index in parsed.origins.values())
                        self.read_on_trial |= {
                            s.column.index: s.paths[0] for s in read if not s.has_own_name
                        }
                        yield PAUSE
            if pending <= self.read_on_trial.keys():
                return
            yield PAUSE

    def _read_model(self, text: str) -> AnyModel | FieldError:
        try:
            if text := text.strip():
                return MODEL_NAMES(shorten(text))
        except TextError as error:
            return error.at(MODEL)
        message = f"The cell is empty. {suggest('', MODELS)}"
        return self._default_model or FieldError(MODEL, "missing_field", message)

    def _model(self, cells: list[str]) -> AnyModel | FieldError:
        return self._model_named("" if self._model_column is None else cells[self._model_column])

    def model_or_none(self, cells: list[str]) -> AnyModel | None:
        return None if isinstance(model := self._model(cells), FieldError) else model

    def _models(self, rows: _Rows) -> list[AnyModel | None]:
        if self._model_column is None:
            return [self._default_model] * len(rows)
        texts = list(map(itemgetter(self._model_column), rows))
        models = {t: self.model_or_none(r) for t, r in dict(zip(texts, rows, strict=True)).items()}
        return list(map(models.__getitem__, texts))

    def is_shifted(self, cells: list[str]) -> bool:
        """Whether a row's cells may have slipped out of their columns.

        In a comma table an unquoted 0,3 shifts the cells after it, perhaps onto empty ones.
        """
        if len(cells) == len(self.columns):
            return False
        cells = cells[: limits.TABLE_COLUMNS * 2]
        surplus = cells[len(self.columns) :]
        may_be = self._sheet.dialect.delimiter == "," and "." not in map(revealed_mark, cells)
        return may_be or any(map(str.strip, surplus))

    def by_model(self, rows: _Rows) -> dict[RowReader, list[int]]:
        """The indices of the rows that each model's reader can read."""
        indices, width = defaultdict(list), len(self.columns)
        for position, (model, cells) in enumerate(zip(self._models(rows), rows, strict=True)):
            if model and (len(cells) == width or not self.is_shifted(cells)):
                indices[model].append(position)
        return {self.readers[model]: each for model, each in indices.items()}

    def reader(self, cells: list[str]) -> RowReader:
        """The reader for a row, or an error if the row is shifted or names no model."""
        if self.is_shifted(cells):
            raise invalid(
                "",
                "too_many_cells",
                f"It has {len(cells)} cells and the header has {len(self.columns)}. Put quotes "
                "around any cell that holds the delimiter, such as a decimal comma.",
            )
        if isinstance(model := self._model(cells), FieldError):
            raise InvalidInputError(model)
        return self.readers[model]

    def for_workbook(self, column: TableColumn, cells: Sequence[str]) -> Sequence[str]:
        """A column's cells as a workbook has them, with numbers as numbers."""
        if self._sheet.name is not None or column.path == ID:
            return cells
        return self.number_format.for_workbook(cells, are_numbers=column.index in self._numeric)

    def ids(self, rows: _Rows) -> Sequence[str | None]:
        if self._id_column is None:
            return [None] * len(rows)
        return [str(cells[self._id_column]) or None for cells in rows]

    def locate(
        self, number: int, cells: list[str], errors: Sequence[FieldError]
    ) -> list[FieldError]:
        """The errors with their row and, where the table has one for the field, its column."""
        model, located = self.model_or_none(cells), []
        inputs = self.readers[model].columns if model else ()
        for error in errors:
            columns = [column for column in self.columns if column.path == error.field]
            others = [s for s in inputs if not s.has_own_name and s.paths == (error.field,)]
            columns += [each.column for each in others]
            columns.sort(key=lambda column: not cells[column.index].strip())
            where = f"Row {number}" + (f", column {quote(columns[0].header)}" if columns else "")
            if model and others and error.code == "missing_field":
                error = self.readers[model].cell_error(others[0], cells) or error
            located.append(FieldError(error.field, error.code, f"{where}: {error.message}"))
        return located
