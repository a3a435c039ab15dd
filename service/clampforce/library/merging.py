"""One result from those of several sets of points, each of which had its own thread or grade."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clampforce.library.quantities import is_quantity
from clampforce.library.results import Checks, Lazy, Result

# Some of the points, by their flat indices, and a value that holds for those.
_Parts = Sequence[tuple[NDArray[np.intp], Any]]
_Shape = tuple[int, ...]
_GAPS = {"f": np.nan, "b": False}


def _scattered(parts: _Parts, shape: _Shape) -> NDArray[Any]:
    """An array of all points. One that no part has is NaN, False or None."""
    kind = np.asarray(parts[0][1]).dtype.kind
    array = np.full(shape, _GAPS.get(kind), dtype={"f": float, "b": bool}.get(kind, object))
    for places, values in parts:
        array.flat[places] = values
    return array


def _remarks(parts: _Parts, shape: _Shape) -> list[Result]:
    """Each distinct assumption; or each warning or error, with a mask of all its points."""
    first: dict[tuple[str, str], Result] = {}
    masks: dict[tuple[str, str], list[Any]] = {}
    for places, remarks in parts:
        for each in remarks:
            key = each.field, getattr(each, "code", None) or each.value
            first.setdefault(key, each)
            masks.setdefault(key, []).append((places, getattr(each, "where", True)))
    return [
        Result({n: getattr(each, n) for n in dir(each)} | {"where": _scattered(masks[key], shape)})
        for key, each in first.items()
    ]


def _value(name: str, whole: _Parts, shape: _Shape) -> object:
    """One attribute of the parts' results."""
    parts = [(at, value) for at, each in whole if (value := getattr(each, name)) is not None]
    if not parts:
        return None
    if isinstance(first := parts[0][1], Checks):
        by_name: dict[str, list[Any]] = {}
        for places, checks in parts:
            for check in checks:
                by_name.setdefault(check.name, []).append((places, check))
        return Checks(merged(each, shape) for each in by_name.values())
    if isinstance(first, list):
        return _remarks(parts, shape)
    if isinstance(first, Result):
        return merged(parts, shape)
    if is_quantity(first):
        return type(first)(_scattered([(at, q.magnitude) for at, q in parts], shape), first.units)
    return first if name in ("model", "model_version", "name") else _scattered(parts, shape)


def merged(parts: _Parts, shape: _Shape) -> Result:
    """The result for all points. Each attribute is put together when it is first read."""
    return Result({name: Lazy(partial(_value, name, parts, shape)) for name in parts[0][1]._fields})
