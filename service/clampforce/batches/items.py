"""What passes from a source to the evaluation, and from there to an answer."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, repeat
from math import ceil
from operator import contains, itemgetter
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from clampforce.batches.wire import ItemSpecification
from clampforce.core.audit import Assumption, ResultWarning
from clampforce.core.checks import FAIL, VERDICTS
from clampforce.core.columns import LazyColumn, iter_items
from clampforce.core.model import AnyModel
from clampforce.core.wire import Design
from clampforce.errors import FieldError
from clampforce.formats.text import DesignValue
from clampforce.models import MODELS
from clampforce.models.tightening.description import UNREAD_WORDS
from clampforce.steps import Steps
from clampforce.tables.answers.results import ResultLayout
from clampforce.tables.columns.names import TableColumn
from clampforce.tables.files.dialect import Dialect
from clampforce.tables.rows.descriptions import OTHER_PART
from clampforce.tables.rows.unread_cells import IGNORED_COLUMN


@dataclass(frozen=True)
class BatchMetadata:
    """What is known of a batch before its first item is answered."""

    size: int
    dialect: Dialect
    layout: ResultLayout
    caller_columns: Sequence[TableColumn]  # which an answer as a table gives back
    notices: list[ResultWarning]
    unused: Sequence[TableColumn] = ()  # those of them that are not read
    descriptions: Sequence[TableColumn] = ()  # those that have the threads or describe the screws
    unanswered: int = 0  # rows that were passed over, and may be designs

    @property
    def unused_headers(self) -> list[str]:
        return [column.header.strip() for column in self.unused]


# A chunk is long so that its groups are large.
CHUNK_ITEMS = 4096
# The warning of an item whose own torque is not inside the window that was found for it.
TORQUE_UNCONFIRMED = "given_torque_unconfirmed"


def are_of_other_part(errors: Iterable[FieldError]) -> bool:
    """Whether a row's errors show it to be no screw, whatever else they find in it."""
    return any(error.code == OTHER_PART for error in errors)


class Item(NamedTuple):
    """One design, with the assumptions and warnings that came of reading it."""

    model: AnyModel
    design: Design
    assumptions: Sequence[Assumption] = ()
    warnings: Sequence[ResultWarning] = ()


class Group(NamedTuple):
    """Items that are the `sample` but for their `values`: numbers, threads, grades and finishes."""

    indices: Sequence[int]
    sample: Item
    values: dict[str, Sequence[DesignValue]]


class Chunk(Protocol):
    """Consecutive items of a batch. An item's `index` counts from the start of its chunk."""

    ids: Sequence[str | None]
    is_first: bool

    def groups(self, sizes: range) -> Steps[list[Group]]:
        """Similar items, in groups of these sizes. An item need not be in any."""

    def item(self, index: int) -> Item:
        """Read one item, or raise its errors."""

    def model(self, index: int) -> AnyModel | None:
        """An item's model if that can be told, even where the item cannot be read."""

    def locate(self, index: int, errors: Sequence[FieldError]) -> list[FieldError]:
        """An item's errors with their place in the upload: a JSON path, or a row and column."""

    def labels(self, indices: Sequence[int]) -> Sequence[str | None]:
        """The items' names in a brief answer: their ids, or else their rows' numbers."""

    def caller_cells(
        self, indices: Sequence[int], *, for_workbook: bool
    ) -> list[Sequence[str | None]]:
        """The caller's original cells, by column. For a workbook, numbers are `Number`."""

    def unused_cells(self, indices: Sequence[int]) -> list[Sequence[str]]:
        """The cells of the columns that are not read, by column."""


class AnsweredItems(NamedTuple):
    """One item's errors, or the result of one or more items with the codes of its warnings.

    The `indices` ascend. `reasons` tell why checks could not be made, and `unread` has the warnings
    about what was not read. Where the items differ, these hold columns: see `core.columns`.
    """

    indices: Sequence[int]
    model: AnyModel | None
    result: Any = None  # a model's answer, or an `ItemSpecification`
    codes: Sequence[str] | LazyColumn = ()
    reasons: str | LazyColumn | None = None
    unread: Sequence[ResultWarning] | LazyColumn | None = None
    errors: Sequence[FieldError] = ()

    @property
    def is_other_part(self) -> bool:
        return are_of_other_part(self.errors)


T = TypeVar("T")


def pick(values: Sequence[T], indices: Sequence[int]) -> Sequence[T]:
    if isinstance(indices, range):
        return values[indices.start : indices.stop]
    return itemgetter(*indices)(values) if len(indices) > 1 else [values[p] for p in indices]


def _cut(indices: Sequence[int], sizes: range) -> Iterator[Sequence[int]]:
    """The indices in even parts, which are as large as is allowed. Too few make no part."""
    count = ceil(len(indices) / sizes[-1]) if len(indices) >= sizes.start else 0
    for part in range(count):
        yield indices[part * len(indices) // count : (part + 1) * len(indices) // count]


def group_alike(
    traits: Sequence[Iterable[Hashable]], count: int, sizes: range
) -> Iterator[Sequence[int]]:
    """The indices of those among `count` items that share all traits, in groups of these sizes."""
    if not traits:
        yield from _cut(range(count), sizes)
        return
    keys = traits[0] if len(traits) == 1 else zip(*traits, strict=True)
    seen: dict[Hashable, int] = {}
    # Each item goes by the first one like it.
    firsts = np.fromiter(map(seen.setdefault, keys, range(count)), np.min_scalar_type(count), count)
    order, counts = firsts.argsort(kind="stable").tolist(), np.bincount(firsts)
    ends, is_enough = counts.cumsum(), counts >= sizes.start
    for end, size in zip(ends[is_enough].tolist(), counts[is_enough].tolist(), strict=True):
        yield from _cut(order[end - size : end], sizes)


class Counts:
    """Evaluations by model and outcome: `ok`, `warning` or `error`; and by model and verdict.

    `by_warning` counts those with a warning that `--strict` rejects, and `other_parts` those in
    error that are no screws.
    """

    def __init__(self) -> None:
        self.by_model = {name: {"ok": 0, "warning": 0, "error": 0} for name in (*MODELS, "unknown")}
        self.verdicts_by_model = {name: dict.fromkeys(VERDICTS, 0) for name in MODELS}
        self.by_warning = dict.fromkeys((IGNORED_COLUMN, UNREAD_WORDS, TORQUE_UNCONFIRMED), 0)
        self.failing_own_torques = self.other_parts = 0

    @property
    def total(self) -> int:
        return sum(sum(outcomes.values()) for outcomes in self.by_model.values())

    @property
    def failed(self) -> int:
        return sum(outcomes["error"] for outcomes in self.by_model.values())

    @property
    def verdicts(self) -> dict[str, int]:
        return {v: sum(each[v] for each in self.verdicts_by_model.values()) for v in VERDICTS}

    @property
    def model_versions(self) -> dict[str, str]:
        return {name: m.version for name, m in MODELS.items() if any(self.by_model[name].values())}

    def add(self, answered: AnsweredItems) -> None:
        model, size = answered.model, len(answered.indices)
        outcomes = self.by_model[model.name if model else "unknown"]
        if model is None or answered.result is None:
            outcomes["error"] += size
            self.other_parts += size if answered.is_other_part else 0
            return
        codes = list(islice(iter_items(answered.codes), size))
        warned = sum(map(bool, codes))
        for code in self.by_warning.keys() & chain.from_iterable(codes) if warned else ():
            self.by_warning[code] += sum(map(contains, codes, repeat(code)))
        outcomes["warning"] += warned
        outcomes["ok"] += size - warned
        verdicts = list(islice(iter_items(answered.result.verdict), size))
        for verdict in set(verdicts):
            self.verdicts_by_model[model.name][verdict] += verdicts.count(verdict)
        if isinstance(answered.result, ItemSpecification):
            own = islice(iter_items(answered.result.given_torque_verdict), size)
            self.failing_own_torques += list(own).count(FAIL)
