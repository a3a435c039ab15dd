"""A batch's table: one design in each row."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import starmap
from operator import itemgetter

from clampforce import limits
from clampforce.core.audit import ResultWarning
from clampforce.core.model import AnyModel
from clampforce.errors import FieldError, InvalidInputError, TextError, invalid, quote, shorten
from clampforce.formats.json_batch import too_many_items
from clampforce.models import MODELS
from clampforce.models.tightening.tension import STRENGTH_FIELDS
from clampforce.parsing.choice import Choice
from clampforce.steps import PAUSE, Steps
from clampforce.suggestions import suggest
from clampforce.tables.answers.results import stale_columns
from clampforce.tables.answers.specifications import stale_specifications
from clampforce.tables.columns.names import (
    ID,
    MODEL,
    HeaderReader,
    InputColumn,
    Match,
    TableColumn,
    input_column,
    is_marked_as_note,
    is_unit,
    named_input,
    near_miss_advice,
)
from clampforce.tables.columns.overrides import ColumnMap, Harmless
from clampforce.tables.columns.splitting import NOTE_MARK
from clampforce.tables.columns.torque import (
    torque_column,
    unmatch_if_qualified,
)
from clampforce.tables.design_headers import may_be_header
from clampforce.tables.layout.best_header import NumberedRow
from clampforce.tables.layout.captions import CaptionedRow
from clampforce.tables.layout.header_rows import is_value
from clampforce.tables.layout.tables import Layout
from clampforce.tables.rows.cells import NumberFormat, add_revealed_marks
from clampforce.tables.rows.description_columns import (
    ListColumns,
    find_list_columns,
    names_a_description,
    part_number_column,
)
from clampforce.tables.rows.descriptions import unless_a_screw, unread_words
from clampforce.tables.rows.notes import NoteSurvey, title_notices
from clampforce.tables.rows.presets import check_presets, preset_columns
from clampforce.tables.rows.reader import RowReader
from clampforce.units.convert import factor
from clampforce.units.mentions import is_torque_unit
from clampforce.units.numbers import DecimalMark, revealed_mark

MODEL_NAMES = Choice(
    "ModelName",
    MODELS,
    {name.replace("-", ""): name for name in MODELS} | {"wedge lock": "wedgelock"},
)
NOT_UNDERSTOOD = "not_understood"
_MOST_LISTED = 50
_SURVEYED_ROWS, _LOOKED_AT_ROWS = 512, 2048
_CHUNK_BYTES, _CELL_BYTES = 2 * limits.MIB, 16
_RENAME = f'or start its header with "{NOTE_MARK}" to leave it unused.'

_SCREW = MODELS["screw"]
_ANY_MODEL = HeaderReader(MODELS.values())

_Rows = Sequence[list[str]]
# By column, the decimal marks that its cells prove.
_Marks = dict[int, set[DecimalMark]]


def _is_known(column: TableColumn, models: Iterable[AnyModel]) -> bool:
    """Whether a column has another name of an input, and so is no near miss of one."""
    return any(named_input(column, m) or torque_column(column, m, None) for m in models)


@dataclass(frozen=True)
class Instructions:
    """What the caller says of a table beside its cells: `set`, `harmless`, `map` and a limit."""

    presets: Mapping[str, str] = field(default_factory=dict)
    harmless: Harmless = field(default_factory=Harmless)
    mapped: ColumnMap = field(default_factory=ColumnMap)
    most_rows: int = limits.BATCH_ITEMS


def _no_model_error() -> InvalidInputError:
    message = f'Add a "model" column, or set model. {suggest("", MODELS)}'
    return invalid(MODEL, "missing_field", message)


def _is_of_another_model(column: TableColumn) -> bool:
    """Whether a header names an input that no screw has, other than one such as a weight."""
    if named_input(column, _SCREW) and column.path in (None, *_SCREW.inputs):
        return False
    sources = filter(None, (named_input(column, model) for model in MODELS.values()))
    return any("." not in each.paths[0] and not each.may_be_note for each in sources)


def _counted(counts: Counter[str]) -> str:
    """The commonest names, each with its number of rows."""
    listed = [
        f"{quote(name)} ({count:,} row{'s' if count > 1 else ''})"
        for name, count in counts.most_common(_MOST_LISTED)
    ]
    more = len(counts) - len(listed)
    return ", ".join(listed) + (f" and {more:,} more" if more else "")


def _not_understood(words: Counter[str], columns: Counter[str]) -> list[ResultWarning]:
    """The notice of a file's unread words and of the columns that withhold passes, if any."""
    parts = [f"Words that were not understood: {_counted(words)}."] if words else []
    if columns:
        parts.append(f"Columns or captions that keep rows from passing: {_counted(columns)}.")
    cure = 'Name each that does not matter in "harmless", and a column that is an input in "map".'
    return [ResultWarning(NOT_UNDERSTOOD, " ".join([*parts, cure]), "")] if parts else []


class DesignTable:
    """A batch's table. Call `survey` before reading rows.

    `first_cells` has each column's first filled cell, and `read_on_trial` has the field of each
    column that is read under another name. `stale` are the result columns of an earlier answer.
    Where the batch `finds_torque`, a row needs none. With `by_part_number`, a table that has no
    ids takes its part numbers for them.
    """

    def __init__(
        self,
        layout: Layout,
        model: AnyModel | None,
        mark: DecimalMark | None,
        instructions: Instructions,
        *,
        finds_torque: bool,
        by_part_number: bool,
    ) -> None:
        self._finds_torque = finds_torque
        self._layout, self._default_model, self._mark = layout, model, mark
        self.presets, self.unanswered = instructions.presets, layout.unanswered
        self._harmless, self._mapped = instructions.harmless, instructions.mapped
        self.dialect, self._most_rows = layout.dialect, instructions.most_rows
        self.worksheet = layout.name
        self._read_header(())
        self._mapped.check(self.columns)
        self._model_column, self._id_column = self._index_of(MODEL), self._index_of(ID)
        if by_part_number and self._id_column is None:
            self._id_column = part_number_column(self.columns)
        # A list of screws needs no model, but only its cells will show that it is one.
        self._must_list_screws = model is None and self._model_column is None
        if self._must_list_screws:
            if not finds_torque or any(map(_is_of_another_model, self.columns)):
                raise _no_model_error()
            self._default_model = _SCREW
        self._model_named = lru_cache(256)(self._read_model)
        self.readers: dict[AnyModel, RowReader] = {}
        self.first_cells: dict[int, str] = {}
        self.read_on_trial: dict[int, str] = {}
        # By their numbers of rows: the unread words, and the columns and captions that cost a pass.
        self.unread_words, self.withholding = Counter[str](), Counter[str]()
        self.count = 0

    def _read_header(self, models: Collection[AnyModel]) -> None:
        columns = starmap(HeaderReader(models).read, enumerate(self._layout.header))
        self.columns = [self._mapped.apply(unmatch_if_qualified(each), models) for each in columns]
        for column in self.columns:
            if column.path == MODEL and self._harmless.has_column(column):
                self.columns[column.index] = replace(column, path=None)
        self.stale = stale_columns(self.columns, models) | stale_specifications(self.columns)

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
        for row in self._layout.rows():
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
        for column in starmap(_ANY_MODEL.read, enumerate(self._layout.header)):
            column = self._mapped.apply(column, ())
            if column.member.is_number if column.member else may_be_header(column.header):
                found.append(column.index)
            yield PAUSE
        return found

    def survey(self) -> Steps[None]:
        """Go through the rows to learn their models and decimal mark, and check the headers."""
        models: dict[AnyModel, None] = {}
        marks: _Marks = {index: set() for index in (yield from self._may_be_numeric())}
        self._notes = {
            column.index: NoteSurvey(column)
            for column in self.columns
            if column.path is None and column.index not in self.stale
            if not is_marked_as_note(column.header)
        }
        threads: set[str] = set()
        self._has_captions = False
        for rows in self._survey_chunks():
            self._has_captions |= CaptionedRow in map(type, rows)
            self.count += len(rows)
            if self.count > self._most_rows:
                raise too_many_items(self._most_rows)
            models |= dict.fromkeys(filter(None, self._models(rows)))
            for index in range(len(self.columns)) if rows else ():
                cells = map(itemgetter(index), rows)
                if index in marks:
                    add_revealed_marks(marks[index], list(map(itemgetter(index), rows)))
                if index in self._notes:
                    yield from self._notes[index].add(map(itemgetter(index), rows))
                    yield PAUSE
                if self.columns[index].path == "thread":
                    threads.update(map(itemgetter(index), rows))
                if index not in self.first_cells and (first := next(filter(str.strip, cells), "")):
                    self.first_cells[index] = first
            yield PAUSE
        self.notices = self._layout.notices
        self._read_header(models)
        inputs = {}
        for model in models:
            inputs[model] = yield from self._input_columns(model)
        yield from self._check_headers(inputs)
        self._choose_number_format(inputs, marks)
        check_presets(self.presets, models, self.number_format.mark)
        self.readers = {model: self._reader(model, inputs[model]) for model in models}
        if (yield from self._needs_look_ahead(threads)):
            yield from self._look_ahead()
        self.notices += title_notices(self._layout.titles, models, self.presets)

    def _reader(self, model: AnyModel, inputs: list[InputColumn]) -> RowReader:
        inputs = [*inputs, *preset_columns(self.presets, model)]
        if self._has_captions:
            captions = InputColumn(
                TableColumn(-1, "caption", "caption"),
                (),
                Match.NOTE,
                may_hold_inputs=True,
                codes_are_grades=True,
                is_caption=True,
            )
            inputs += [captions, replace(captions, is_harmless=True)]
        return RowReader(
            model,
            inputs,
            self.number_format,
            finds_torque=self._finds_torque,
            harmless=self._harmless,
        )

    def _input_columns(self, model: AnyModel) -> Steps[list[InputColumn]]:
        """The columns that give a model's inputs, or that have cells which may bear on them."""
        sources = {}
        live = [self.columns[index] for index in sorted(self.first_cells.keys() - self.stale)]
        for column in live:
            source = input_column(column, model)
            if source := torque_column(column, model, source) or source:
                sources[column.index] = source
            yield PAUSE
        listed = ListColumns()
        if model is _SCREW and "thread" not in self.presets:
            notes = [each for each in live if each.index in self._notes and not each.path]
            listed = yield from find_list_columns(
                notes, sources, self._layout.tables, self._rows_by_table(), self._finds_torque
            )
        if self._must_list_screws and not listed.has_screws:
            raise _no_model_error()
        found = (
            self._with_cells(c, sources.get(c.index), model, names_part=c.index in listed.names)
            for c in live
            if c.index not in listed.descriptions
        )
        return [*map(self._as_description, listed.descriptions.values()), *filter(None, found)]

    def _rows_by_table(self) -> Iterator[tuple[tuple[int, ...], list[str]] | None]:
        """Each row with the columns of its table, and None whenever a pause is due."""
        for row in self._layout.rows():
            yield row and (tuple(self._layout.columns_of(row[0])), row[1][: len(self.columns)])

    def _as_description(self, column: TableColumn) -> InputColumn:
        is_named = column.is_mapped or names_a_description(column.header)
        note = self._notes.get(column.index)
        return InputColumn(
            column,
            ("thread",),
            Match.ALIAS if is_named else Match.WEAK_ALIAS,
            may_hold_inputs=True,
            is_of_materials=note is not None and note.is_of_materials,
            is_description=True,
            names_part=True,
            is_harmless=self._harmless.has_column(column),
        )

    def _with_cells(
        self, column: TableColumn, source: InputColumn | None, model: AnyModel, *, names_part: bool
    ) -> InputColumn | None:
        """What a column is to a model by its cells. `source` is what its header makes it."""
        note = self._notes.get(column.index)
        # A column with the very path of a result is left over from an answer.
        if note is None or column.path or (source is None and column.name in model.outputs):
            return source
        has_set_strength = not self.presets.keys().isdisjoint(STRENGTH_FIELDS)
        is_of_materials = note.is_of_materials and (source is None or source.may_be_note)
        may_hold_inputs = note.may_hold_inputs(model)
        if not (source or may_hold_inputs or names_part or (is_of_materials and has_set_strength)):
            return None
        return replace(
            source or InputColumn(column, (), Match.NOTE),
            may_hold_inputs=may_hold_inputs,
            codes_are_grades=note.codes_are_grades,
            is_of_materials=is_of_materials,
            names_part=names_part and not is_of_materials,
            is_harmless=self._harmless.has_column(column),
        )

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
            if each.is_read and each.match is not Match.EXACT
            if model.inputs[each.paths[0]].is_number
        }
        self._numeric = own | others
        revealed = {mark for index in own or others for mark in marks.get(index, ())}
        self.number_format = NumberFormat.of_table(self._mark, revealed, self.dialect.delimiter)
        mark = self.number_format.mark
        if self._layout.name is not None or self.dialect.is_markdown:
            self.dialect = replace(self.dialect, delimiter=";" if mark == "," else ",")
        usual: DecimalMark = "," if self.dialect.delimiter == ";" else "."
        self.dialect = replace(self.dialect, mark=mark or usual)

    def _check_headers(self, inputs: dict[AnyModel, list[InputColumn]]) -> Steps[None]:
        """Raise an error for each header with a wrong unit, or that is a near miss of a field."""
        errors, present = [], {column.path for column in self.columns}
        read = [each for columns in inputs.values() for each in columns if each.is_read]
        present.update(each.paths[0] for each in read if self._holds_field_values(each))
        of_torque = {each.column.index for each in read if each.torque_part}
        descriptions = {each.column.index for each in read if each.is_description}
        for column in self.columns:
            if column.index in self.stale | descriptions:
                continue
            where = f"Row {self._layout.header_rows[column.index]}, column {quote(column.header)}"
            if column.member and column.member.is_number and column.unit:
                is_tolerance = column.index in of_torque and is_torque_unit(column.unit)
                if is_tolerance or is_unit(column.member, column.unit):
                    continue
                try:
                    factor(column.member.field.kind, column.unit)
                except TextError as error:
                    errors.append(FieldError(column.path or "", error.code, f"{where}: {error}"))
            elif not (
                column.path or _is_known(column, inputs) or self._harmless.has_column(column)
            ):
                cell = self.first_cells.get(column.index, "").strip()
                if advice := near_miss_advice(column, cell, inputs, present):
                    message = f"{where}: there is no such field. {advice}"
                    name = shorten(column.name.strip())
                    errors.append(FieldError(name, "unknown_field", message))
            yield PAUSE
        if errors:
            raise InvalidInputError(*errors)

    def _holds_field_values(self, input_column: InputColumn) -> bool:
        """Whether a column is plainly named, or else its first cell looks like a value."""
        return not input_column.may_be_note or bool(
            is_value(self.first_cells[input_column.column.index])
        )

    def _needs_look_ahead(self, threads: Iterable[str]) -> Steps[bool]:
        """Whether any row may have a cell that is not plainly read, or an unread word."""
        if not all(reader.has_only_own_names for reader in self.readers.values()):
            return True
        for text in threads:
            if unread_words(text, self._harmless):
                return True
            yield PAUSE
        return False

    def _look_ahead(self) -> Steps[None]:
        """Read the rows once, since an answer's first row names what concerns the whole file.

        That is the columns with other names that some row uses, and what was not understood.
        """
        words, withholding = self.unread_words, self.withholding
        for chunk in self.chunks(_LOOKED_AT_ROWS):
            rows = [cells for _, cells in chunk or ()]
            for reader, indices in self.by_model(rows).items():
                columns = yield from reader.read_columns([rows[position] for position in indices])
                for parsed, alike in columns.alike_rows():
                    for each in map(reader.columns.__getitem__, parsed.used):
                        if each.match is not Match.EXACT and not each.preset:
                            self.read_on_trial[each.column.index] = each.paths[0]
                    withholding.update(dict.fromkeys(parsed.withheld_by, len(alike)))
                    for text, count in Counter(columns.threads(parsed, alike)).items():
                        words.update(dict.fromkeys(unread_words(text, self._harmless), count))
                    yield PAUSE
            yield PAUSE
        self.notices += _not_understood(words, withholding)

    def _read_model(self, text: str) -> AnyModel | FieldError:
        try:
            if text := text.strip():
                return MODEL_NAMES(shorten(text))
        except TextError as error:
            return FieldError(
                MODEL, error.code, f"{error} If the column holds no models, give harmless={MODEL}."
            )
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
        may_be = self._layout.dialect.delimiter == "," and "." not in map(revealed_mark, cells)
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
        if self._layout.name is not None or column.path == ID:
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
        reader = self.readers[model] if model else None
        explained = reader.explain(cells, errors) if reader else [(None, e) for e in errors]
        filled = zip(self.columns, cells, strict=False)
        others = [(c, cell) for c, cell in filled if cell and self._is_looked_at(c)]
        for column, found in explained:
            error = unless_a_screw(found, others)
            column = column or self._empty_column(number, reader, error.field)
            where = f"Row {number}" + (f", column {quote(column.header)}" if column else "")
            located.append(FieldError(error.field, error.code, f"{where}: {error.message}"))
        return located

    def _is_looked_at(self, column: TableColumn) -> bool:
        return column.index in self._notes and not self._harmless.has_column(column)

    def _empty_column(self, number: int, reader: RowReader | None, path: str) -> TableColumn | None:
        """The column of a row's own table that would have given a field."""
        inputs = (each for each in reader.columns if not each.preset) if reader else ()
        others = (each.column for each in inputs if each.is_read and each.paths == (path,))
        named = (column for column in self.columns if column.path == path)
        own = self._layout.columns_of(number)
        return next((column for column in (*named, *others) if column.index in own), None)
