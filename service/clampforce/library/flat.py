"""A result as one flat dict of plain values, for a DataFrame or a database."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from clampforce.errors import join_path
from clampforce.library.quantities import answer_unit, is_quantity, registry_of

# Lists of these are joined into one text, so that every result has the same keys for them.
_REMARKS = "assumptions", "warnings", "errors"


def _remarks(name: str, remarks: list[Any], shape: tuple[int, ...] | None) -> object:
    """A list of remarks as text. For arrays each point has its own, which are only the codes."""
    if name == "assumptions":
        return "; ".join(f"{each.field} = {each.value}" for each in remarks)
    if shape is None:
        return " | ".join(f"{each.field}: {each.message}" for each in remarks)
    texts = np.full(shape, "", dtype=object)
    for each in remarks:
        texts[each.where] += f"{each.field}: {each.code} | "
    return np.array([text.removesuffix(" | ") for text in texts.flat], dtype=object)


def _entries(value: Any, path: str, shape: tuple[int, ...] | None) -> Iterator[tuple[str, Any]]:
    """Each value within another, by its dotted path. A list's entries go by name, or else place."""
    if is_quantity(value):
        magnitude = value.magnitude if np.ndim(value.magnitude) else float(value.magnitude)
        yield f"{path} [{answer_unit(value.units, registry_of(value))}]", magnitude
    elif isinstance(value, list) and (name := path.rpartition(".")[2]) in _REMARKS:
        yield path, _remarks(name, value, shape)
    elif isinstance(value, list):
        for place, entry in enumerate(value):
            own = join_path(path, getattr(entry, "name", None) or str(place))
            yield from (each for each in _entries(entry, own, shape) if each[0] != f"{own}.name")
    elif isinstance(value, Mapping):
        for name, inner in value.items():
            yield from _entries(inner, join_path(path, name), shape)
    elif hasattr(value, "to_dict"):
        yield from _entries({name: getattr(value, name) for name in value._fields}, path, shape)
    elif value is not None:
        yield path, value


def flatten(result: object) -> dict[str, Any]:
    """A result's values by key. Those of arrays are lists of one length, row by row."""
    points = getattr(result, "impossible", None)
    if not isinstance(points, np.ndarray):
        return {
            key: value.ravel().tolist() if isinstance(value, np.ndarray) else value
            for key, value in _entries(result, "", None)
        }
    return {
        key: value.ravel().tolist() if isinstance(value, np.ndarray) else [value] * points.size
        for key, value in _entries(result, "", points.shape)
    }
