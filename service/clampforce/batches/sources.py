"""A batch's body, JSON or a table, as chunks of items."""

from bisect import bisect
from collections.abc import Generator, Iterator, Sequence, Set
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from itertools import accumulate
from operator import iadd, itemgetter
from types import NoneType
from typing import Any, NamedTuple

from msgspec import Raw, Struct, convert
from msgspec.structs import astuple

from clampforce import limits
from clampforce.batches.items import (
    CHUNK_ITEMS,
    BatchMetadata,
    Chunk,
    Group,
    Item,
    group_alike,
    pick,
)
from clampforce.batches.wire import BatchItem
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
from clampforce.tables.answers.results import ResultLayout
from clampforce.tables.columns.compat import FIRST_INPUTS, original_inputs
from clampforce.tables.columns.names import ID, MODEL, TableColumn, TorquePart
from clampforce.tables.columns.overrides import Harmless
from clampforce.tables.design_headers import find_layout
from clampforce.tables.designs import (
    DesignTable,
    Instructions,
)
from clampforce.tables.files.dialect import dialect_for
from clampforce.tables.files.upload import Upload
from clampforce.tables.layout.best_header import NumberedRow
from clampforce.tables.rows.caveats import Reservations, with_reservations
from clampforce.tables.rows.parsed_row import ParsedRow
from clampforce.tables.rows.reader import ParsedColumns, RowReader
from clampforce.units.numbers import DecimalMark

# --- JSON ---

_MODELS = tuple(MODELS.values())
_CHUNK_BYTES = 2 * limits.MIB
# A verdict costs less than reading its item, so its parts are kept within the processor's cache.
_BRIEF_PART_ITEMS = 1024
_GATHERED_ITEMS = 3 * CHUNK_ITEMS
_ITEMS_A_STEP = 32
_FEWEST_UNIFORM = 256
_SMALL_GROUP = 256
_ONE_MODEL = FieldError(
    "", "one_model_needed", f"An item needs exactly one of {either(m.key for m in _MODELS)}."
)
_TOO_LARGE = FieldError("", "too_large", "An item has at most 1 MiB. Send only a model's input.")
# Whole numbers are common as ids, and so are decoded as fast as text is.
_PlainItem = derive("PlainItem", BatchItem, [("id", str | int | None, None)])
_PLAIN_ITEMS: Any = list[_PlainItem]  # type: ignore[valid-type]


class _Unreadable(NamedTuple):
    """An item that could not be decoded."""

    model: AnyModel | None
    errors: Sequence[FieldError]


def _values_by_field(structs: Sequence[Struct]) -> dict[str, Sequence[Any]]:
    """The values of each field that any of the structs gives, by name."""
    names = structs[0].__struct_fields__
    values: list[Any] = reduce(iadd, map(astuple, structs), [])
    columns = {name: values[at :: len(names)] for at, name in enumerate(names)}
    return {n: c for n, c in columns.items() if c[0] is not None or c.count(None) < len(c)}


def _given_fields(
    designs: Sequence[Struct], struct: type[Struct], prefix: str = ""
) -> Iterator[tuple[str, Member, Sequence[Any]]]:
    """Each field that any of the designs gives: its path, its member and their values."""
    for name, column in _values_by_field(designs).items():
        yield prefix + name, (member := members(struct)[name]), column
        if member.is_struct:
            empty = wire_input(member.type)()
            yield from _given_fields(
                [part or empty for part in column], member.type, f"{prefix}{name}."
            )


def _widened(model: AnyModel, design: Struct) -> Item:
    """An item, from a struct that may hold only the given fields."""
    return Item(model, convert(design, model.wire_input, from_attributes=True))


def _group_designs(
    model: AnyModel, indices: Sequence[int], designs: Sequence[Struct], sizes: range
) -> Iterator[Group]:
    """Group the designs that give the same fields, and the same texts where those must agree."""
    given = list(_given_fields(designs, model.input_type))
    traits = [
        column if is_text else map(type, column)
        for _, member, column in given
        if (is_text := member.field.lookup and not member.field.may_vary)
        or (not all(column) and NoneType in map(type, column))
    ]
    for group in group_alike(traits, len(designs), sizes):
        values = {
            path: pick(column, group)
            for path, member, column in given
            if (member.is_number or member.field.may_vary) and column[group[0]] is not None
        }
        yield Group(pick(indices, group), _widened(model, designs[group[0]]), values)


class JsonChunk:
    """Decoded JSON items, held as a list of values for each field. It is a `Chunk`."""

    def __init__(
        self, entries: list[Struct], unreadable: dict[int, _Unreadable], *, is_first: bool
    ) -> None:
        self.is_first = is_first
        self.harmless = Harmless()
        self.has_only_small_groups = False  # known once `groups` has run
        columns = _values_by_field(entries)
        self._designs_by_model = {
            model: columns[model.key] for model in _MODELS if model.key in columns
        }
        ids = columns.get(ID) or [None] * len(entries)
        if int in map(type, ids):
            ids = [str(each) if type(each) is int else each for each in ids]
        self.ids: Sequence[str | None] = ids
        self._unreadable = unreadable

    def groups(self, sizes: range) -> Steps[list[Group]]:
        groups = []
        yield PAUSE
        for group in self._groups(sizes):
            groups.append(group._replace(sample=self._vouched(group.sample)))
            yield PAUSE
        self.has_only_small_groups = all(len(group.indices) < _SMALL_GROUP for group in groups)
        return groups

    def _vouched(self, item: Item) -> Item:
        reservations = Reservations(harmless=self.harmless)
        return item._replace(model=with_reservations(item.model, reservations))

    def _groups(self, sizes: range) -> Iterator[Group]:
        by_model = list(self._designs_by_model.items())
        if len(by_model) == 1 and all(by_model[0][1]):
            yield from _group_designs(by_model[0][0], range(len(self.ids)), by_model[0][1], sizes)
            return
        filled = list(map(sum, zip(*(map(bool, designs) for _, designs in by_model), strict=True)))
        for model, designs in by_model:
            if indices := [p for p, design in enumerate(designs) if design and filled[p] == 1]:
                yield from _group_designs(model, indices, pick(designs, indices), sizes)

    def _models(self, index: int) -> list[AnyModel]:
        return [model for model, designs in self._designs_by_model.items() if designs[index]]

    def item(self, index: int) -> Item:
        if index in self._unreadable:
            raise InvalidInputError(*self._unreadable[index].errors)
        if (model := self.model(index)) is None:
            raise InvalidInputError(_ONE_MODEL)
        return self._vouched(_widened(model, self._designs_by_model[model][index]))

    def model(self, index: int) -> AnyModel | None:
        if index in self._unreadable:
            return self._unreadable[index].model
        return models[0] if len(models := self._models(index)) == 1 else None

    def locate(self, index: int, errors: Sequence[FieldError]) -> list[FieldError]:
        model = None if index in self._unreadable else self.model(index)
        return with_prefix(model.key if model else "", errors)

    def labels(self, indices: Sequence[int]) -> Sequence[str | None]:
        return pick(self.ids, indices)

    def caller_cells(self, indices: Sequence[int], **_: bool) -> list[Sequence[str | None]]:
        return [self.labels(indices)]

    def unused_cells(self, indices: Sequence[int]) -> list[Sequence[str]]:  # noqa: ARG002
        return []


def _decode_item(raw: Raw) -> tuple[Struct, _Unreadable | None]:
    """Decode one item. One that is unreadable becomes an entry with just its id."""
    if len(raw) > limits.BODY_BYTES:
        return BatchItem(), _Unreadable(None, [_TOO_LARGE])
    try:
        return json.decode(bytes(raw), BatchItem), None
    except RequestError as problem:
        fields = {}
        with suppress(RequestError):
            document = json.load_document(bytes(raw))
            fields = dict(document) if isinstance(document, JsonObject) else {}
        model = next((model for model in _MODELS if fields.get(model.key)), None)
        item_id = number_as_text(fields.get("id"))
        entry = BatchItem(item_id if isinstance(item_id, str) else None)
        return entry, _Unreadable(model, problem.errors)


def _parts(items: list[Raw], most: int) -> Iterator[list[Raw]]:
    """The items in runs that are short enough to decode in one step."""
    start = 0
    while start < len(items):
        raws = items[start : start + most]
        if sum(map(len, raws)) > _CHUNK_BYTES:
            raws = raws[: max(1, bisect(list(accumulate(map(len, raws))), _CHUNK_BYTES))]
        start += len(raws)
        yield raws


def _decode_uniform(raws: list[Raw], data: bytes) -> list[Struct] | None:
    """Decode many items that all give the same fields, or return None."""
    first = len(raws) >= _FEWEST_UNIFORM and json.decode_if_plain(bytes(raws[0]), _PlainItem)
    return decode_if_uniform(data, first, len(raws)) if first else None


def _decode_chunk(
    parts: Iterator[list[Raw]], *, is_first: bool, always_gather: bool
) -> Generator[None, None, JsonChunk | None]:
    """Decode the next chunk, if any parts are left. It yields whenever a pause is due.

    A part whose items all give the same fields is a chunk by itself. Other parts are gathered into
    a long chunk, so that its groups are large.
    """
    entries: list[Struct] = []
    unreadable: dict[int, _Unreadable] = {}
    size = 0
    for raws in parts:
        data = b"[%b]" % b",".join(raws)
        # An item that is too large must be decoded by itself, to be refused.
        all_fit = len(data) <= limits.BODY_BYTES or max(map(len, raws)) <= limits.BODY_BYTES
        if uniform := all_fit and not (entries or always_gather) and _decode_uniform(raws, data):
            entries = uniform
        elif plain := all_fit and json.decode_if_plain(data, _PLAIN_ITEMS):
            entries += plain
        else:
            for count, (entry, failure) in enumerate(map(_decode_item, raws)):
                unreadable |= {len(entries): failure} if failure else {}
                entries.append(entry)
                if not count % _ITEMS_A_STEP:
                    yield
        yield
        size += len(data)
        if uniform or len(entries) >= _GATHERED_ITEMS or size >= _CHUNK_BYTES:
            break
    return JsonChunk(entries, unreadable, is_first=is_first) if entries else None


def _json_chunks(
    items: list[Raw], part_items: int, harmless: Harmless
) -> Iterator[JsonChunk | None]:
    """The items a chunk at a time, and None whenever a pause is due.

    Items with the same fields can still fall into small groups, as joints of many materials do.
    After a chunk of those, all parts are gathered.
    """
    parts, is_first, gather = _parts(items, part_items), True, False
    while chunk := (yield from _decode_chunk(parts, is_first=is_first, always_gather=gather)):
        chunk.harmless = harmless
        yield chunk
        is_first, gather = False, gather or chunk.has_only_small_groups
        # Once nobody holds this chunk, the next one reuses its memory, which is still cached.
        del chunk
        yield None


def _json_layout(data: bytes) -> Steps[ResultLayout]:
    """Choose the result columns by the models and groups that the body mentions.

    If it has an escape that may hide a name, all of them get columns.
    """
    names = {model.key for model in _MODELS}
    names |= {n for m in _MODELS for n, part in members(m.input_type).items() if part.is_struct}
    if b"\\u00" not in data:
        for name in sorted(names):
            if f'"{name}"'.encode() not in data:
                names.remove(name)
            yield PAUSE
    return ResultLayout([model for model in _MODELS if model.key in names], names)


def open_json(
    upload: Upload,
    mark: DecimalMark | None,
    harmless: Harmless,
    *,
    needs_layout: bool,
    is_brief: bool,
) -> Steps[tuple[BatchMetadata, Iterator[Chunk | None]]]:
    """Open a JSON batch. Only a whole answer as a table `needs_layout`."""
    encoding = detect(upload.data, upload.charset)
    data = in_utf8(upload.data, encoding)
    items = yield from split_items(data)
    layout = (yield from _json_layout(data)) if needs_layout else ResultLayout()
    dialect = replace(dialect_for(mark), encoding=for_excel(is_ascii=data.isascii()))
    metadata = BatchMetadata(
        len(items), dialect, layout, [TableColumn(0, ID, ID)], list(encoding.notices)
    )
    return metadata, _json_chunks(items, _BRIEF_PART_ITEMS if is_brief else CHUNK_ITEMS, harmless)


# --- Tables ---


def _as_item(reader: RowReader, parsed: ParsedRow) -> Item:
    return Item(reader.reserved_model(parsed), parsed.design(), parsed.assumptions, parsed.warnings)


def _rows_read_alike(
    columns: ParsedColumns, rows: Sequence[int], sizes: range, shared: Set[str] = frozenset()
) -> Iterator[tuple[Sequence[int], ParsedRow | None]]:
    """Rows of the same shapes and `shared` texts, divided by others that decide how they are read.

    Each part comes with a row that stands for it, or None if its rows must be read singly.
    """
    sample = columns.shared_row(rows)
    if sample is None or sample.depends_on_texts <= shared:
        yield rows, sample
        return
    texts = columns.texts(sample.depends_on_texts, rows)
    for places in group_alike(texts, len(rows), sizes):
        part = pick(rows, places)
        yield from _rows_read_alike(columns, part, sizes, sample.depends_on_texts | shared)


class TableChunk:
    """Rows of a table as items. It is a `Chunk`."""

    def __init__(
        self,
        table: DesignTable,
        metadata: BatchMetadata,
        rows: list[NumberedRow],
        *,
        is_first: bool,
    ) -> None:
        self._table, self._metadata, self.is_first = table, metadata, is_first
        self.row_numbers = list(map(itemgetter(0), rows))
        self._rows = list(map(itemgetter(1), rows))
        self.ids = table.ids(self._rows)

    def groups(self, sizes: range) -> Steps[list[Group]]:
        """Group the rows whose cells have the same shapes."""
        groups = []
        for reader, indices in self._table.by_model(self._rows).items():
            if len(indices) < sizes.start:
                continue
            columns = yield from reader.read_columns(pick(self._rows, indices))
            for alike in group_alike(columns.shapes(), len(indices), sizes):
                for rows, sample in _rows_read_alike(columns, alike, sizes):
                    if sample:
                        values = columns.values(sample, rows)
                        groups.append(Group(pick(indices, rows), _as_item(reader, sample), values))
                    yield PAUSE
        return groups

    def item(self, index: int) -> Item:
        reader = self._table.reader(self._rows[index])
        return _as_item(reader, reader.read_row(self._rows[index]))

    def model(self, index: int) -> AnyModel | None:
        return self._table.model_or_none(self._rows[index])

    def locate(self, index: int, errors: Sequence[FieldError]) -> list[FieldError]:
        return self._table.locate(self.row_numbers[index], self._rows[index], errors)

    def labels(self, indices: Sequence[int]) -> Sequence[str | None]:
        return [self.ids[index] or f"Row {self.row_numbers[index]}" for index in indices]

    def _cells(self, indices: Sequence[int], columns: Sequence[TableColumn]) -> list[list[str]]:
        rows = pick(self._rows, indices)
        return [list(map(itemgetter(column.index), rows)) for column in columns]

    def caller_cells(
        self, indices: Sequence[int], *, for_workbook: bool
    ) -> list[Sequence[str | None]]:
        table, columns, first = self._table, self._metadata.caller_columns, self._rows[indices[0]]
        cells = self._cells(indices, columns)
        if table.is_shifted(first):
            # Cells beyond the header have no column of their own, and must not be lost.
            cells[-1] = [table.dialect.delimiter.join([*cells[-1], *first[len(table.columns) :]])]
        return list(map(table.for_workbook, columns, cells)) if for_workbook else list(cells)

    def unused_cells(self, indices: Sequence[int]) -> list[Sequence[str]]:
        return list(self._cells(indices, self._metadata.unused))


def _table_metadata(table: DesignTable) -> BatchMetadata:
    blank = {c.index for c in table.columns if not c.header and c.index not in table.first_cells}
    caller_columns = [column for column in table.columns if column.index not in table.stale | blank]
    original = {ID, MODEL, *(path for model in table.readers for path in original_inputs(model))}
    filled = (table.columns[index].path or "" for index in table.first_cells)
    layout = ResultLayout(
        table.readers,
        groups={path.partition(".")[0] for path in filled},
        later_groups={
            path.partition(".")[0] for path in (*table.read_on_trial.values(), *table.presets)
        },
        names_unused=any(
            c.path not in original and c.path not in FIRST_INPUTS for c in caller_columns
        ),
        has_torques=any(
            each.torque_part in (TorquePart.VALUE, TorquePart.LEAST) and not each.preset
            for reader in table.readers.values()
            for each in reader.columns
        ),
    )
    unused = [c for c in caller_columns if c.path is None and c.index not in table.read_on_trial]
    inputs = (each for reader in table.readers.values() for each in reader.columns)
    descriptions = [each.column for each in inputs if each.is_read and each.paths == ("thread",)]
    return BatchMetadata(
        table.count,
        table.dialect,
        layout,
        caller_columns,
        table.notices,
        unused,
        descriptions,
        table.unanswered,
    )


def _table_chunks(table: DesignTable, metadata: BatchMetadata) -> Iterator[TableChunk | None]:
    """The rows a chunk at a time, and None whenever a pause is due."""
    is_first = True
    for rows in table.chunks(CHUNK_ITEMS):
        yield TableChunk(table, metadata, rows, is_first=is_first) if rows else None
        is_first &= not rows


def read_table(
    upload: Upload,
    model: AnyModel | None,
    mark: DecimalMark | None,
    instructions: Instructions,
    *,
    finds_torque: bool,
    by_part_number: bool,
) -> Steps[DesignTable]:
    """Find an upload's table, and go through it once to learn how its rows are to be read."""
    mapped, most = instructions.mapped, instructions.most_rows
    layout = yield from find_layout(upload, model, mapped, most, finds_torque=finds_torque)
    table = DesignTable(
        layout, model, mark, instructions, finds_torque=finds_torque, by_part_number=by_part_number
    )
    yield from table.survey()
    return table


def open_table(table: DesignTable) -> tuple[BatchMetadata, Iterator[TableChunk | None]]:
    """What is known of a table as a whole, and its chunks."""
    metadata = _table_metadata(table)
    return metadata, _table_chunks(table, metadata)
