"""What passes from a source to the evaluation, and from there to an answer."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, repeat
from math import ceil
from operator import contains, itemgetter
from typing import Any, NamedTuple, Protocol

import numpy as np

from clampforce.core.audit import Assumption, ResultWarning
from clampforce.core.checks import VERDICTS
from clampforce.core.columns import iter_items
from clampforce.core.model import AnyModel
from clampforce.core.wire import Design
from clampforce.errors import FieldError
from clampforce.models import MODELS
from clampforce.steps import Steps
from clampforce.tables.cells import IGNORED_COLUMN
from clampforce.tables.dialect import Dialect
from clampforce.tables.headers import TableColumn
from clampforce.tables.results import ResultLayout


@dataclass(frozen=True)
class BatchMetadata:
    """`own` are the caller's columns, which a table gives back, and `unused` those not read."""

    size: int
    dialect: Dialect
    layout: ResultLayout
    own: Sequence[TableColumn]
    notices: list[ResultWarning]
    unused: Sequence[TableColumn] = ()

    @property
    def unused_headers(self) -> list[str]:
        return [column.header.strip() for column in self.unused]


# A run is long so that its groups are large, and a group is cut so that a step stays short.
CHUNK_ITEMS = 4096
_MOST_VECTORISED = 1500
# Below this many, NumPy's fixed cost for each operation outweighs what it saves.
FEWEST_VECTORISED = 12


class Item(NamedTuple):
    """A request, and what its source has to say of how it was read."""

    model: AnyModel
    wire: Design
    assumptions: Sequence[Assumption] = ()
    warnings: Sequence[ResultWarning] = ()


class Group(NamedTuple):
    """Items that differ in their numbers alone: their places in the run, and those, by path."""

    places: Sequence[int]
    numbers: dict[str, Sequence[Any]]


class Chunk(Protocol):
    """A stretch of a batch's items. An item's `place` counts from the start of its run."""

    ids: Sequence[str | None]
    is_first: bool

    def groups(self) -> Steps[list[Group]]:
        """An item need not be in any."""

    def item(self, place: int) -> Item:
        """Refuses one that cannot be read."""

    def model(self, place: int) -> AnyModel | None:
        """As far as it can be told, even of an item that cannot be read."""

    def locate(self, place: int, errors: Sequence[FieldError]) -> list[FieldError]:
        """An item's errors, as its sender would look for them."""

    def labels(self, places: Sequence[int]) -> Sequence[str | None]:
        """What items go by in an answer that has nothing else of theirs."""

    def own_cells(self, places: Sequence[int], *, typed: bool) -> list[Sequence[str | None]]:
        """Of each of `Outline.own`. If `typed`, numbers are marked as a workbook's are."""

    def unused_cells(self, places: Sequence[int]) -> list[Sequence[str]]:
        """Of each of `Outline.unused`."""


class AnsweredItems(NamedTuple):
    """One item's errors, or the result of one or more, with the codes of its warnings.

    The `places` ascend. `reasons` tell of the checks that could not be made. Where the items
    differ, `result`, `codes` and `reasons` hold arrays: see `core.columns`.
    """

    places: Sequence[int]
    model: AnyModel | None
    result: Any = None
    codes: Any = ()
    reasons: Any = None
    errors: Sequence[FieldError] = ()


def pick(values: Sequence[Any], places: Sequence[int]) -> Sequence[Any]:
    return itemgetter(*places)(values) if len(places) > 1 else [values[p] for p in places]


def group_alike(traits: Sequence[Iterable[Hashable]], size: int) -> Iterator[list[int]]:
    """The indices of the items that share all traits, in groups worth answering together."""
    keys = traits[0] if len(traits) == 1 else zip(repeat(None, size), *traits, strict=True)
    seen: dict[Hashable, int] = {}
    # Each item goes by the first one like it.
    firsts = np.fromiter(map(seen.setdefault, keys, range(size)), np.min_scalar_type(size), size)
    order, counts = firsts.argsort(kind="stable"), np.bincount(firsts)
    for end, count in zip(
        counts.cumsum()[counts >= FEWEST_VECTORISED],
        counts[counts >= FEWEST_VECTORISED],
        strict=True,
    ):
        parts = np.array_split(order[end - count : end], ceil(count / _MOST_VECTORISED))
        yield from (part.tolist() for part in parts)


class Counts:
    """Evaluations by model and outcome: `ok`, `warning` or `error`; and by model and verdict."""

    def __init__(self) -> None:
        self.by_model = {name: {"ok": 0, "warning": 0, "error": 0} for name in (*MODELS, "unknown")}
        self.verdicts_by_model = {name: dict.fromkeys(VERDICTS, 0) for name in MODELS}
        self.with_ignored_column = 0

    @property
    def total(self) -> int:
        return sum(sum(outcomes.values()) for outcomes in self.by_model.values())

    @property
    def failed(self) -> int:
        return sum(outcomes["error"] for outcomes in self.by_model.values())

    @property
    def verdicts(self) -> dict[str, int]:
        return {v: sum(each[v] for each in self.verdicts_by_model.values()) for v in VERDICTS}

    def add(self, answered: AnsweredItems) -> None:
        model, size = answered.model, len(answered.places)
        outcomes = self.by_model[model.name if model else "unknown"]
        if model is None or answered.errors:
            outcomes["error"] += size
            return
        codes = list(islice(iter_items(answered.codes), size))
        warned = sum(map(bool, codes))
        if warned:
            self.with_ignored_column += sum(map(contains, codes, repeat(IGNORED_COLUMN)))
        outcomes["warning"] += warned
        outcomes["ok"] += size - warned
        verdicts = list(islice(iter_items(answered.result.verdict), size))
        for verdict in set(verdicts):
            self.verdicts_by_model[model.name][verdict] += verdicts.count(verdict)
