"""A batch's items one by one with their outcomes, for what is not answered as a stream."""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice, repeat
from typing import Any, NamedTuple

from msgspec.structs import astuple

from clampforce.batches.items import AnsweredItems, Chunk, Counts, Item
from clampforce.batches.wire import ItemSpecification
from clampforce.core.checks import CheckResult
from clampforce.core.columns import LazyColumn, iter_items
from clampforce.core.model import AnyModel
from clampforce.errors import FieldError
from clampforce.steps import PAUSE, Steps

ERROR = "error"


def label_of(chunk: Chunk, index: int, position: int) -> str:
    """An item's id, or else its row's number, or else its position."""
    return chunk.labels([index])[0] or f"Item {position}"


class Outcome(NamedTuple):
    """What became of the item at a `position`, which counts from 1.

    It has its `errors`, or else its `specification` or its `checks`, by what the batch asked.
    """

    chunk: Chunk
    index_in_chunk: int
    model: AnyModel | None
    verdict: str
    errors: Sequence[FieldError] = ()
    warning_codes: Sequence[str] = ()
    reason: str | None = None
    governing_check: str | None = None
    checks: Sequence[CheckResult] = ()
    specification: ItemSpecification | None = None
    position: int = 0

    @property
    def label(self) -> str:
        return label_of(self.chunk, self.index_in_chunk, self.position)

    def item(self) -> Item:
        return self.chunk.item(self.index_in_chunk)


def _columns(answered: AnsweredItems) -> list[Any]:
    """The fields of the items' outcomes from `verdict` on, each a column or the same for all."""
    result = answered.result
    if result is None:
        return [ERROR, answered.errors]
    if not isinstance(result, ItemSpecification):
        judgement = answered.reasons, result.governing_check, result.checks
        return [result.verdict, (), answered.codes, *judgement]
    each = map(ItemSpecification, *map(iter_items, astuple(result)))
    specifications = LazyColumn(lambda: list(islice(each, len(answered.indices))))
    return [
        result.verdict,
        (),
        answered.codes,
        result.reason,
        result.maximum_set_by,
        (),
        specifications,
    ]


class OutcomeAnswer:
    """An answer that writes nothing, and hands each outcome to a function, in the order sent."""

    def __init__(self, take: Callable[[Outcome], None]) -> None:
        self._take, self._count = take, 0

    def opening(self) -> bytes:
        return PAUSE

    def lines(self, chunk: Chunk, answered: AnsweredItems) -> Steps[Iterable[Outcome]]:
        yield PAUSE
        columns = map(iter_items, _columns(answered))
        return map(Outcome, repeat(chunk), answered.indices, repeat(answered.model), *columns)

    def joined(self, lines: Sequence[Outcome]) -> bytes:
        for outcome in lines:
            self._count += 1
            self._take(outcome._replace(position=self._count))
        return PAUSE

    def closing(self, _: Counts) -> bytes:
        return PAUSE
