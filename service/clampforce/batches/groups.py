"""A group of similar items as arrays, and its division into parts that can be answered together."""

import logging
import struct
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any, Self, cast

import numpy as np

from clampforce import limits
from clampforce.batches.items import AnsweredItems, Group, Item, pick
from clampforce.core.alternatives import IN_ERROR, Alternatives, Indices, UnlikeItems
from clampforce.core.audit import ArrayAudit
from clampforce.core.columns import Floats
from clampforce.core.fields import Field, Member, with_values
from clampforce.core.model import AnyModel, Evaluation
from clampforce.core.wire import ConfirmedQuantity, Design, Quantity
from clampforce.errors import RequestError, TextError
from clampforce.mechanics.elementwise import bit_for_bit
from clampforce.parsing.choice import Lookup
from clampforce.steps import PAUSE, Steps
from clampforce.units.spellings import meant_product


def _floats(numbers: Sequence[Any]) -> Floats:
    """Numbers as an array. Packing them takes half the time that NumPy would."""
    try:
        return np.frombuffer(bytearray(struct.pack(f"{len(numbers)}d", *numbers)))
    except struct.error:  # a whole number that no float holds, and no range allows
        return np.array([each if abs(each) <= limits.LARGEST else inf for each in numbers], float)


def _in_si(field: Field, numbers: Floats, unit: str) -> tuple[Floats, float]:
    """Numbers of one unit in SI, and that unit's size. A bad unit gives what no range allows."""
    try:
        scale = field.scale(unit)
        return scale.to_si(numbers), scale.factor
    except TextError:
        return np.full(len(numbers), inf), 0.0


def _column_in_si(member: Member, column: Sequence[Any]) -> tuple[Floats, Floats, str]:
    """One field's values in SI, the sizes of their units, and the unit for their stand-in.

    That is empty, unless all have a unit with a slash, which draws an assumption.
    """
    if not member.is_quantity:
        return _floats(column), np.ones(len(column)), ""
    numbers = _floats([each.value for each in column])
    sizes, units = np.empty(len(column)), [each.unit for each in column]
    if shared := units[0] if units.count(units[0]) == len(units) else "":
        numbers, sizes[:] = _in_si(member.field, numbers, shared)
    else:
        spellings = np.array(units, dtype=object)
        for unit in set(units):
            uses = spellings == unit
            numbers[uses], sizes[uses] = _in_si(member.field, numbers[uses], unit)
            if meant_product(member.field.kind, unit):
                numbers[uses] = inf  # it draws an assumption that the others lack, so goes singly
    if member.field.tolerance_in and ConfirmedQuantity in map(type, column):
        sizes *= np.array([type(each) is Quantity for each in column])
    return numbers, sizes, shared if meant_product(member.field.kind, shared) else ""


@dataclass(frozen=True)
class GroupArrays:
    """Similar items: a `sample` of them, and by dotted path the values in which they may differ.

    The sample's design has stand-ins for its numbers.
    """

    indices: Sequence[int]
    sample: Item
    numbers: dict[str, Floats]
    unit_sizes: dict[str, Floats]
    texts: dict[str, Alternatives]

    @classmethod
    def of(cls, group: Group) -> Self:
        model, numbers, sizes, texts, stand_ins = group.sample.model, {}, {}, {}, {}
        for path, column in group.values.items():
            if (member := model.inputs[path]).is_number:
                numbers[path], sizes[path], unit = _column_in_si(member, column)
                stand_ins[path] = model.stand_in(path, unit)
            else:
                texts[path] = Alternatives.of(column)
        sample = group.sample._replace(design=with_values(group.sample.design, stand_ins))
        return cls(group.indices, sample, numbers, sizes, texts)

    def __len__(self) -> int:
        return len(self.indices)

    @property
    def model(self) -> AnyModel:
        return self.sample.model

    def take(self, places: Indices) -> "GroupArrays":
        """The items at these places."""
        return GroupArrays(
            pick(self.indices, places.tolist()),
            self.sample,
            {path: column[places] for path, column in self.numbers.items()},
            {path: column[places] for path, column in self.unit_sizes.items()},
            {path: column.take(places) for path, column in self.texts.items()},
        )

    def design(self) -> Design:
        """The sample's design with every item's texts."""
        texts = {
            path: each if len(each.options) > 1 else each.options[0]
            for path, each in self.texts.items()
        }
        return with_values(self.sample.design, texts)

    def run(self, given: Any, audit: ArrayAudit, **numbers: Floats) -> Evaluation[Any, Any]:
        """Evaluate the items with the very digits of single calls. `numbers` replace their own.

        If an item is impossible, it raises `UnlikeItems` to have the others answered without it.
        That is not so if the `numbers` have rows, which are values that are only being tried.
        """
        audit.entered |= cast("Any", self.unit_sizes)
        try:
            with np.errstate(all="ignore"), bit_for_bit():
                return self.model.run(given, audit, self.numbers | numbers)
        finally:
            # An impossible item may also have led to an exception, which this replaces.
            if audit.errors and audit.impossible.ndim == 1:
                raise UnlikeItems.excluding(audit.impossible)


def _read_texts(items: GroupArrays) -> Iterator[bytes]:
    """Fill the lookups' caches a text at a time, since a description takes long to read."""
    for path, column in items.texts.items():
        lookup = cast("Lookup[object]", items.model.inputs[path].field.lookup)
        for text in column.options:
            try:  # noqa: SIM105
                lookup.read(text)
            except TextError:
                pass
            yield PAUSE


def answer_in_parts(
    group: Group, answer: Callable[[GroupArrays], Steps[AnsweredItems]], fewest: int
) -> Steps[list[AnsweredItems]]:
    """Answer a group, dividing it wherever its items prove unlike.

    Items in error, and parts of less than `fewest`, are left for the caller to answer singly.
    """
    pending, answered = [GroupArrays.of(group)], []
    yield from _read_texts(pending[0])
    while pending:
        if len(items := pending.pop()) < fewest:
            continue
        try:
            answered.append((yield from answer(items)))
        except UnlikeItems as unlike:
            labels = set(unlike.labels.tolist()) - {IN_ERROR}
            pending += (items.take(np.flatnonzero(unlike.labels == each)) for each in labels)
        except (RequestError, ValueError, ArithmeticError):
            pass  # the error is in what they share, or one lies outside a function's domain
        except Exception:
            logging.getLogger(__name__).exception("batch group failed")
        yield PAUSE
    return answered
