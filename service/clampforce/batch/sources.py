"""A batch's body, JSON or a table, as runs of items."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from itertools import accumulate
from operator import attrgetter, iadd, itemgetter
from types import NoneType
from typing import Any, NamedTuple

from msgspec import Raw, Struct, convert
from msgspec.structs import astuple

from clampforce import limits
from clampforce.batch.items import (
    CHUNK_ITEMS,
    FEWEST_VECTORISED,
    BatchMetadata,
    Chunk,
    Group,
    Item,
    group_alike,
    pick,
)
from clampforce.batch.wire import BatchItem
from clampforce.core.fields import Member, members
from clampforce.core.model import AnyModel
from clampforce.core.wire import derive, wire_input
from clampforce.errors import FieldError, InvalidInputError, RequestError, either, with_prefix
from clampforce.formats import json
from clampforce.formats.encodings import detect, for_excel, in_utf8
from clampforce.formats.json import JsonObject, number_as_text
from clampforce.formats.json_batch import decode_if_uniform, split_items
from clampforce.models import MODELS
from clampforce.steps import PAUSE, Steps
from clampforce.tables.compat import FIRST_INPUTS, original_inputs
from clampforce.tables.dialect import dialect_for
from clampforce.tables.headers import ID, MODEL, TableColumn, may_name_a_field, names_a_field
from clampforce.tables.results import ResultLayout
from clampforce.tables.rows import Table
from clampforce.tables.sheet import NumberedRow, open_sheet
from clampforce.tables.upload import Upload
from clampforce.units.numbers import DecimalMark

_MODELS = tuple(MODELS.values())
_CHUNK_BYTES = limits.MIB
_ITEMS_A_STEP = 32
_FEWEST_UNIFORM = 256
# Up to so many fields, taking each by name is quicker than taking the whole struct apart.
_FEW_FIELDS = 8
_ONE_MODEL = FieldError(
    "", "one_model_needed", f"An item needs exactly one of {either(m.key for m in _MODELS)}."
)
_TOO_LARGE = FieldError("", "too_large", "An item has at most 1 MiB. Send only a model's input.")
# Whole numbers are common as ids, and so are decoded as fast as text is.
_PlainItem = derive("PlainItem", BatchItem, [("id", str | int | None, None)])
_PLAIN_ITEMS: Any = list[_PlainItem]  # type: ignore[valid-type]


class _Unreadable(NamedTuple):
    model: AnyModel | None
    errors: Sequence[FieldError]


def _values_by_field(structs: Sequence[Any]) -> dict[str, Sequence[Any]]:
    """The values of each field that any of the structs gives, by name."""
    names = structs[0].__struct_fields__
    if len(names) <= _FEW_FIELDS:
        columns = {name: list(map(attrgetter(name), structs)) for name in names}
    else:
        values: list[Any] = reduce(iadd, map(astuple, structs), [])
        columns = {name: values[index :: len(names)] for index, name in enumerate(names)}
    return {n: c for n, c in columns.items() if c[0] is not None or c.count(None) < len(c)}


def _given_fields(
    wires: Sequence[Any], struct: type[Struct], prefix: str = ""
) -> Iterator[tuple[str, Member, Sequence[Any]]]:
    """Each field that any of the requests gives: its path, its member and their values."""
    for name, column in _values_by_field(wires).items():
        yield prefix + name, (member := members(struct)[name]), column
        if member.is_struct:
            empty = wire_input(member.type)()
            yield from _given_fields(
                [part or empty for part in column], member.type, f"{prefix}{name}."
            )


def _group_designs(model: AnyModel, places: Sequence[int], wires: Sequence[Any]) -> Iterator[Group]:
    """Requests are alike if they give the same fields, and the same texts."""
    given = list(_given_fields(wires, model.input_type))
    traits = [
        column if member.field.lookup else map(type, column)
        for _, member, column in given
        if member.field.lookup or (not all(column) and NoneType in map(type, column))
    ]
    for group in group_alike(traits, len(wires)):
        numbers = {
            path: pick(column, group)
            for path, member, column in given
            if member.is_number and column[group[0]] is not None
        }
        yield Group(pick(places, group), numbers)


class JsonChunk:
    def __init__(
        self, entries: list[Any], unreadable: dict[int, _Unreadable], *, is_first: bool
    ) -> None:
        self.is_first = is_first
        columns = _values_by_field(entries)
        self._slots = {model: columns[model.key] for model in _MODELS if model.key in columns}
        ids = columns.get(ID) or [None] * len(entries)
        if int in map(type, ids):
            ids = [str(each) if type(each) is int else each for each in ids]
        self.ids: Sequence[str | None] = ids
        self._unreadable = unreadable

    def groups(self) -> Steps[list[Group]]:
        yield PAUSE
        return list(self._groups())

    def _groups(self) -> Iterator[Group]:
        slots = list(self._slots.items())
        if len(slots) == 1 and all(slots[0][1]):
            yield from _group_designs(slots[0][0], range(len(self.ids)), slots[0][1])
            return
        filled = list(map(sum, zip(*(map(bool, slot) for _, slot in slots), strict=True)))
        for model, slot in slots:
            if places := [p for p, wire in enumerate(slot) if wire and filled[p] == 1]:
                yield from _group_designs(model, places, pick(slot, places))

    def _models(self, place: int) -> list[AnyModel]:
        return [model for model, slot in self._slots.items() if slot[place]]

    def item(self, place: int) -> Item:
        if place in self._unreadable:
            raise InvalidInputError(*self._unreadable[place].errors)
        if (model := self.model(place)) is None:
            raise InvalidInputError(_ONE_MODEL)
        # That of a uniform run lacks the fields that are absent.
        wire = convert(self._slots[model][place], model.wire_input, from_attributes=True)
        return Item(model, wire)

    def model(self, place: int) -> AnyModel | None:
        if place in self._unreadable:
            return self._unreadable[place].model
        return models[0] if len(models := self._models(place)) == 1 else None

    def locate(self, place: int, errors: Sequence[FieldError]) -> list[FieldError]:
        model = None if place in self._unreadable else self.model(place)
        return with_prefix(model.key if model else "", errors)

    def labels(self, places: Sequence[int]) -> Sequence[str | None]:
        return pick(self.ids, places)

    def own_cells(self, places: Sequence[int], *, typed: bool) -> list[Sequence[str | None]]:  # noqa: ARG002
        return [self.labels(places)]

    def unused_cells(self, places: Sequence[int]) -> list[Sequence[str]]:  # noqa: ARG002
        return []


def _decode_item(raw: Raw) -> tuple[Any, _Unreadable | None]:
    """An item that cannot be decoded keeps its id."""
    if len(raw) > limits.BODY_BYTES:
        return BatchItem(), _Unreadable(None, [_TOO_LARGE])
    try:
        return json.decode(bytes(raw), BatchItem), None
    except RequestError as refusal:
        fields = {}
        with suppress(RequestError):
            document = json.load_document(bytes(raw))
            fields = dict(document) if isinstance(document, JsonObject) else {}
        model = next((model for model in _MODELS if fields.get(model.key)), None)
        item_id = number_as_text(fields.get("id"))
        entry = BatchItem(item_id if isinstance(item_id, str) else None)
        return entry, _Unreadable(model, refusal.errors)


def _decode_chunk(raws: list[Raw]) -> list[Any] | None:
    """None if any of them has a fault, or needs a closer look."""
    data, entries = b"[%b]" % b",".join(raws), None
    if len(raws) >= _FEWEST_UNIFORM and (first := json.decode_if_plain(bytes(raws[0]), _PlainItem)):
        entries = decode_if_uniform(data, first, len(raws))
    return entries or json.decode_if_plain(data, _PLAIN_ITEMS)


def _json_chunks(items: list[Raw]) -> Iterator[JsonChunk | None]:
    """None is a pause."""
    start = 0
    while start < len(items):
        raws = items[start : start + CHUNK_ITEMS]
        if sum(map(len, raws)) > _CHUNK_BYTES:
            raws = raws[: max(1, bisect(list(accumulate(map(len, raws))), _CHUNK_BYTES))]
        start += len(raws)
        entries = _decode_chunk(raws) if len(raws) > 1 else None
        unreadable: dict[int, _Unreadable] = {}
        if entries is None:
            entries = []
            for place, raw in enumerate(raws):
                entry, fault = _decode_item(raw)
                entries.append(entry)
                unreadable |= {place: fault} if fault else {}
                if not place % _ITEMS_A_STEP:
                    yield None
        yield JsonChunk(entries, unreadable, is_first=start == len(raws))


def _json_layout(data: bytes) -> Steps[ResultLayout]:
    """A name that the body never mentions needs no columns, unless an escape may hide it."""
    names = {model.key for model in _MODELS}
    names |= {n for m in _MODELS for n, part in members(m.input_type).items() if part.is_struct}
    if b"\\u00" not in data:
        for name in sorted(names):
            if f'"{name}"'.encode() not in data:
                names.remove(name)
            yield PAUSE
    return ResultLayout([model for model in _MODELS if model.key in names], names)


def open_json(
    upload: Upload, mark: DecimalMark | None, *, needs_layout: bool
) -> Steps[tuple[BatchMetadata, Iterator[Chunk | None]]]:
    encoding = detect(upload.data, upload.charset)
    data = in_utf8(upload.data, encoding)
    items = yield from split_items(data)
    layout = (yield from _json_layout(data)) if needs_layout else ResultLayout()
    dialect = replace(dialect_for(mark), encoding=for_excel(is_ascii=data.isascii()))
    outline = BatchMetadata(len(items), dialect, layout, [TableColumn(0, ID, ID)], encoding.notices)
    return outline, _json_chunks(items)


_EXAMPLE = "model,torque [in-lb],thread,ramps,friction"


class TableChunk:
    def __init__(
        self, table: Table, outline: BatchMetadata, rows: list[NumberedRow], *, is_first: bool
    ) -> None:
        self._table, self._outline, self.is_first = table, outline, is_first
        self._numbers = list(map(itemgetter(0), rows))
        self._rows = list(map(itemgetter(1), rows))
        self.ids = table.ids(self._rows)

    def groups(self) -> Steps[list[Group]]:
        """Rows are alike if their cells have the same shapes."""
        groups = []
        for reader, places in self._table.by_model(self._rows).items():
            if len(places) >= FEWEST_VECTORISED:
                columns = yield from reader.read_columns(pick(self._rows, places))
                for rows in group_alike(columns.shapes(), len(places)):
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

    def _cells(self, places: Sequence[int], columns: Sequence[TableColumn]) -> list[list[str]]:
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


def _table_metadata(table: Table) -> BatchMetadata:
    blank = {c.index for c in table.columns if not c.header and c.index not in table.first_cells}
    own = [column for column in table.columns if column.index not in table.stale | blank]
    founding = {ID, MODEL, *(path for model in table.readers for path in original_inputs(model))}
    filled = (table.columns[index].path or "" for index in table.first_cells)
    layout = ResultLayout(
        table.readers,
        groups={path.partition(".")[0] for path in filled},
        later_groups={path.partition(".")[0] for path in table.tried.values()},
        names_unused=any(c.path not in founding and c.path not in FIRST_INPUTS for c in own),
    )
    unused = [c for c in own if c.path is None and c.index not in table.tried]
    return BatchMetadata(table.count, table.dialect, layout, own, table.notices, unused)


def _table_chunks(table: Table, outline: BatchMetadata) -> Iterator[TableChunk | None]:
    """None is a pause."""
    is_first = True
    for rows in table.stretches(CHUNK_ITEMS):
        yield TableChunk(table, outline, rows, is_first=is_first) if rows else None
        is_first &= not rows


def open_table(
    upload: Upload, model: AnyModel | None, mark: DecimalMark | None
) -> Steps[tuple[BatchMetadata, Iterator[Chunk | None]]]:
    sheet = yield from open_sheet(upload, names_a_field, _EXAMPLE, may_name_a_field)
    table = Table(sheet, model, mark)
    yield from table.survey()
    outline = _table_metadata(table)
    return outline, _table_chunks(table, outline)
