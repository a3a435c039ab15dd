"""The extremes of a function over a box, wherever in the box they lie.

Every corner and a fixed scatter of inner points are tried, and the best are refined by a pattern
search. Unlike a gradient method, that copes with kinks, whole numbers and impossible regions.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from clampforce.analysis.study import CHUNK
from clampforce.core.columns import Floats
from clampforce.steps import PAUSE, Steps

# Takes points in the unit box, one a column, and gives NaN where one is impossible.
BoxFunction = Callable[[Floats], Floats]

_INNER_POINTS = 2048
_CLOUD = 256
_LINE = np.linspace(-1, 1, 33)
_MOST_ROUNDS = 120


@dataclass(frozen=True)
class Extreme:
    """A value of the function, and the point that gives it."""

    value: float
    point: Floats


class Extremes:
    """The least and the greatest value seen so far."""

    def __init__(self) -> None:
        self.least: Extreme | None = None
        self.greatest: Extreme | None = None
        self.met_impossible = False

    def see(self, points: Floats, values: Floats) -> None:
        impossible = np.isnan(values)
        if impossible.any():
            self.met_impossible = True
            points, values = points[:, ~impossible], values[~impossible]
        if not len(values):
            return
        low, high = values.argmin(), values.argmax()
        if self.least is None or values[low] < self.least.value:
            self.least = Extreme(float(values[low]), points[:, low].copy())
        if self.greatest is None or values[high] > self.greatest.value:
            self.greatest = Extreme(float(values[high]), points[:, high].copy())


def _pattern(dimensions: int, rng: np.random.Generator) -> Floats:
    """Moves along each axis alone, and in all at once for ridges and slanted edges."""
    lines = np.kron(np.eye(dimensions), _LINE)
    cloud = rng.uniform(-1, 1, (dimensions, _CLOUD))
    cloud[:, ::2] *= rng.random((dimensions, _CLOUD // 2)) < 2 / dimensions
    return np.hstack([lines, cloud])


def _refine(f: BoxFunction, start: Extreme, sign: int, found: Extremes) -> Steps[None]:
    """Climb from `start` towards a greater `sign * f`, and record what is seen in `found`."""
    rng, radius, best = np.random.default_rng(0), 1.0, start
    for _ in range(_MOST_ROUNDS):
        points = np.clip(best.point[:, None] + radius * _pattern(len(best.point), rng), 0, 1)
        values = f(points)
        found.see(points, values)
        gains = np.nan_to_num(sign * (values - best.value), nan=0.0)
        pick = gains.argmax()
        if gains[pick] > 1e-13 * abs(best.value):
            step = float(np.abs(points[:, pick] - best.point).max())
            best, radius = Extreme(float(values[pick]), points[:, pick]), min(radius, 4 * step)
        else:
            radius /= 8
        if radius < 1e-9:
            return
        yield PAUSE


def corner_points(dimensions: int) -> Iterator[Floats]:
    """Every corner of the unit box, one a column, a chunk at a time."""
    for start in range(0, 2**dimensions, CHUNK):
        numbers = np.arange(start, min(start + CHUNK, 2**dimensions))
        yield ((numbers >> np.arange(dimensions)[:, None]) & 1).astype(np.float64)


def greatest(f: BoxFunction, dimensions: int) -> Steps[Extremes]:
    """Find only the greatest value. The result's `least` is not refined."""
    return search(f, dimensions, Extremes(), signs=(1,))


def search(
    f: BoxFunction, dimensions: int, sampled: Extremes, signs: tuple[int, ...] = (-1, 1)
) -> Steps[Extremes]:
    """Find the least and the greatest value. They are sure to enclose those `sampled`."""
    corners, inner, found = Extremes(), Extremes(), Extremes()
    for points in corner_points(dimensions):
        corners.see(points, f(points))
        yield PAUSE
    points = np.random.default_rng(0).random((dimensions, _INNER_POINTS))
    inner.see(points, f(points))

    for group in (corners, inner, sampled):
        found.met_impossible |= group.met_impossible
        for sign in signs:
            best, rival = (
                (group.least, found.least) if sign < 0 else (group.greatest, found.greatest)
            )
            # The samples only start a search if they beat it, so the seed rarely has a say.
            if best is None or (
                group is sampled and rival and sign * (best.value - rival.value) <= 0
            ):
                continue
            found.see(best.point[:, None], np.array([best.value]))
            yield from _refine(f, best, sign, found)
    return found
