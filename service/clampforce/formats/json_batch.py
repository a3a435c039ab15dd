"""Splitting and decoding the items of a JSON batch, so that each can fail alone."""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import Any, Literal

import msgspec
from msgspec import Raw, Struct, defstruct

from clampforce import limits
from clampforce.core.wire import Quantity, Request
from clampforce.errors import TooLargeError, invalid, shorten, too_large
from clampforce.formats.json import count_byte, syntax_error, too_deep, with_numbers_for_non_finite
from clampforce.steps import PAUSE, Steps

_BODY_HINT = 'Send {"items": [{"id": "A-1", "wedgelock": {...}}, ...]}.'
_UNKNOWN = re.compile(r"Object contains unknown field `(.*)`", re.DOTALL)
_ITEMS = b'"items"'
_is_bare_list = re.compile(rb"[ \t\r\n]*\[").match
# An item costs about 60 bytes however short it is, so a body that may have more is counted first.
_SAFE_TO_SPLIT = 1_000_000
_MOST_NULLS = 32
_is_plain_name = re.compile(r'[^"\\\x00-\x1f]{1,64}').fullmatch


@cache
def _overflow_probe(is_bare: bool) -> msgspec.json.Decoder[Any]:
    """A decoder that fails at the first item past the limit.

    msgspec's own max_length builds the whole list first.
    """
    slots: Any = (*[Raw] * limits.BATCH_ITEMS, Literal["\0"])
    items = tuple[slots]
    return msgspec.json.Decoder(items if is_bare else defstruct("Probe", [("items", items)]))


def too_many_items(most: int = limits.BATCH_ITEMS) -> TooLargeError:
    return too_large("items", f"This takes at most {most:,} items. Split the batch.")


def _check_item_count(data: bytes) -> None:
    try:
        _overflow_probe(bool(_is_bare_list(data))).decode(data)
    except msgspec.ValidationError as error:
        if not str(error).endswith(f"[{limits.BATCH_ITEMS}]`"):
            return
    raise too_many_items()


def _envelope(nulls: Sequence[str] = ()) -> type[Struct]:
    """The struct of a batch's body, which allows these other members if they are null."""
    names = {f"null{index}": name for index, name in enumerate(nulls)}
    fields: list[Any] = [("items", list[Raw]), *((slot, None, None) for slot in names)]
    return defstruct("Envelope", fields, forbid_unknown_fields=True, rename=names)


_PLAIN_ENVELOPE = _envelope()


def _split(data: bytes) -> Steps[list[Raw]]:
    """Decode the body down to its items, trying again for each unknown member that may be null."""
    envelope: Any = list[Raw] if _is_bare_list(data) else _PLAIN_ENVELOPE
    nulls: list[str] = []
    while True:
        try:
            body = msgspec.json.decode(data, type=envelope)
            return body if isinstance(body, list) else body.items
        except msgspec.ValidationError as error:
            unknown = _UNKNOWN.match(str(error))
            if not (unknown or str(error).startswith("Expected `null`")):
                message = f"A batch needs a list of items. {_BODY_HINT}"
                raise invalid("items", "wrong_type", message) from None
        nulls += [unknown[1]] if unknown else []
        if not unknown or len(nulls) > _MOST_NULLS or not _is_plain_name(nulls[-1]):
            message = f"There is no such field. {_BODY_HINT} Units go in the query: ?units=us."
            raise invalid(shorten(nulls[-1]), "unknown_field", message)
        envelope = _envelope(nulls)
        yield PAUSE


def _count_in_steps(data: bytes, count: Callable[[int, int], int]) -> Steps[int]:
    total = 0
    for start in range(0, len(data), limits.MIB):
        total += count(start, start + limits.MIB)
        yield PAUSE
    return total


def _has_two_lists(data: bytes, items: list[Raw]) -> Steps[bool]:
    """Whether a body gives `items` twice, of which msgspec keeps only the last."""
    if data.find(b"[") == data.rfind(b"["):
        return False
    mentions = yield from _count_in_steps(
        data, lambda a, b: data.count(_ITEMS, a, b + len(_ITEMS) - 1)
    )
    return mentions > 1 and mentions > 1 + sum(bytes(item).count(_ITEMS) for item in items)


def split_items(data: bytes) -> Steps[list[Raw]]:
    """The undecoded items of a UTF-8 body: a bare list, or the `items` of an object."""
    try:
        commas = yield from _count_in_steps(data, lambda a, b: count_byte(data[a:b], b","))
        if commas > _SAFE_TO_SPLIT:
            _check_item_count(data)
            yield PAUSE
        items = yield from _split(data)
    except msgspec.DecodeError as error:
        if (mended := with_numbers_for_non_finite(data)) == data:
            raise syntax_error(data, error) from None
        yield PAUSE
        return (yield from split_items(mended))
    except RecursionError:
        raise too_deep() from None
    if len(items) > limits.BATCH_ITEMS:
        raise too_many_items()
    if (yield from _has_two_lists(data, items)):
        raise invalid("items", "duplicate_field", "This field is given twice. Give one list.")
    return items


# Each member's name, with its type or, for an object, its own shape.
_Shape = tuple[tuple[str, "type | _Shape"], ...]


def _shape_of(example: Struct) -> _Shape:
    values = ((name, getattr(example, name)) for name in example.__struct_fields__)
    return tuple(
        (name, _shape_of(value) if isinstance(value, Struct) else type(value))
        for name, value in values
        if value is not None
    )


def _count_names(shape: _Shape) -> int:
    return sum(1 + (_count_names(part) if isinstance(part, tuple) else 0) for _, part in shape)


def _struct_for(shape: _Shape) -> type[Struct]:
    if shape == _shape_of(Quantity(0.0, "")):
        return Quantity
    fields = [
        (name, _struct_for(part) if isinstance(part, tuple) else part) for name, part in shape
    ]
    return defstruct("Uniform", fields, bases=(Request,))


@lru_cache(maxsize=64)
def _decoder(shape: _Shape) -> msgspec.json.Decoder[Any]:
    return msgspec.json.Decoder(list[_struct_for(shape)])  # type: ignore[misc]


def decode_if_uniform(data: bytes, example: Struct, count: int) -> list[Struct] | None:
    """Decode `count` items that all give just the fields of `example`, or return None.

    Structs that lack the absent fields are quicker to decode and to take apart.

    >>> decode_if_uniform(b'[{"unit": "N", "value": 2}]', Quantity(1.0, "mm"), 1)
    [Quantity(value=2.0, unit='N')]
    """
    shape = _shape_of(example)
    if count_byte(data, b":") != count * _count_names(shape):
        return None
    try:
        structs: list[Struct] = _decoder(shape).decode(data)
    except (msgspec.DecodeError, RecursionError):
        return None
    return structs
