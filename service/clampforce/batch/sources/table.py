"""The rows of a table as items."""

from collections.abc import Iterator, Sequence
from operator import itemgetter

from clampforce.batch.items import FEWEST, RUN_ITEMS, Group, Item, Run, alike, pick
from clampforce.batch.outline import Outline
from clampforce.core.model import AnyModel
from clampforce.errors import FieldError
from clampforce.steps import PAUSE, Steps
from clampforce.tables.aliases import may_name_a_field
from clampforce.tables.header import ID, MODEL, Column, names_a_field
from clampforce.tables.results import Layout
from clampforce.tables.rows import Table
from clampforce.tables.sheet import Row, open_sheet
from clampforce.tables.upload import Upload
from clampforce.tables.vocabulary import FIRST_INPUTS, founding_inputs
from clampforce.units.numbers import DecimalMark

_EXAMPLE = "model,torque [in-lb],thread,ramps,friction"


class TableRun:
    def __init__(self, table: Table, outline: Outline, rows: list[Row], *, is_first: bool) -> None:
        self._table, self._outline, self.is_first = table, outline, is_first
        self._numbers = list(map(itemgetter(0), rows))
        self._rows = list(map(itemgetter(1), rows))
        self.ids = table.ids(self._rows)

    def groups(self) -> Steps[list[Group]]:
        """Rows are alike if their cells have the same shapes."""
        groups = []
        for reader, places in self._table.by_model(self._rows).items():
            if len(places) >= FEWEST:
                columns = yield from reader.read_columns(pick(self._rows, places))
                for rows in alike(columns.shapes(), len(places)):
                    if reading := columns.shared_reading(rows):
                        groups.append(Group(pick(places, rows), columns.numbers(reading, rows)))
                    yield PAUSE
        return groups

    def item(self, place: int) -> Item:
        reader = self._table.reader(self._rows[place])
        reading = reader.read_row(self._rows[place])
        return Item(reader.model, reading.wire(), reading.assumptions, reading.warnings)

    def model(self, place: int) -> AnyModel | None:
        return self._table.model_or_none(self._rows[place])

    def locate(self, place: int, errors: Sequence[FieldError]) -> list[FieldError]:
        return self._table.locate(self._numbers[place], self._rows[place], errors)

    def labels(self, places: Sequence[int]) -> Sequence[str | None]:
        return [self.ids[place] or f"Row {self._numbers[place]}" for place in places]

    def _cells(self, places: Sequence[int], columns: Sequence[Column]) -> list[list[str]]:
        rows = pick(self._rows, places)
        return [list(map(itemgetter(column.index), rows)) for column in columns]

    def own_cells(self, places: Sequence[int], *, typed: bool) -> list[Sequence[str | None]]:
        table, own, first = self._table, self._outline.own, self._rows[places[0]]
        cells = self._cells(places, own)
        if table.is_shifted(first):
            # Cells beyond the header have no column of their own, and must not be lost.
            cells[-1] = [table.dialect.delimiter.join([*cells[-1], *first[len(table.columns) :]])]
        return list(map(table.typed, own, cells)) if typed else list(cells)

    def unused_cells(self, places: Sequence[int]) -> list[Sequence[str]]:
        return list(self._cells(places, self._outline.unused))


def _outline(table: Table) -> Outline:
    blank = {c.index for c in table.columns if not c.header and c.index not in table.first_cells}
    own = [column for column in table.columns if column.index not in table.stale | blank]
    founding = {ID, MODEL, *(path for model in table.readers for path in founding_inputs(model))}
    filled = (table.columns[index].path or "" for index in table.first_cells)
    layout = Layout(
        table.readers,
        groups={path.partition(".")[0] for path in filled},
        later_groups={path.partition(".")[0] for path in table.tried.values()},
        names_unused=any(c.path not in founding and c.path not in FIRST_INPUTS for c in own),
    )
    unused = [c for c in own if c.path is None and c.index not in table.tried]
    return Outline(table.count, table.dialect, layout, own, table.notices, unused)


def _runs(table: Table, outline: Outline) -> Iterator[TableRun | None]:
    """None is a pause."""
    is_first = True
    for rows in table.stretches(RUN_ITEMS):
        yield TableRun(table, outline, rows, is_first=is_first) if rows else None
        is_first &= not rows


def open_table(
    upload: Upload, model: AnyModel | None, mark: DecimalMark | None
) -> Steps[tuple[Outline, Iterator[Run | None]]]:
    sheet = yield from open_sheet(upload, names_a_field, _EXAMPLE, may_name_a_field)
    table = Table(sheet, model, mark)
    yield from table.survey()
    outline = _outline(table)
    return outline, _runs(table, outline)
