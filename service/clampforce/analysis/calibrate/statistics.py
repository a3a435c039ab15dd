"""What the ratios of measured to predicted force say about the parts."""

from bisect import bisect
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc

from clampforce.declare.arrays import Floats

# NASA-STD-5020B, table 5: by the number of readings, the standard deviations either side of the
# mean that hold 90 % of parts with 95 % confidence.
# fmt: off
_FACTORS = {
    2: 31.092, 3: 8.306, 4: 5.368, 5: 4.291, 6: 3.733, 7: 3.390, 8: 3.156, 9: 2.986, 10: 2.856,
    11: 2.754, 12: 2.670, 13: 2.601, 14: 2.542, 15: 2.492, 16: 2.449, 17: 2.410, 18: 2.376,
    19: 2.346, 20: 2.319, 21: 2.294, 22: 2.272, 23: 2.251, 24: 2.232, 25: 2.215, 26: 2.199,
    27: 2.184, 28: 2.170, 29: 2.157, 30: 2.145, 35: 2.094, 40: 2.055, 45: 2.024, 50: 1.999,
    55: 1.978, 60: 1.960, 65: 1.944, 70: 1.931, 80: 1.908, 90: 1.890, 100: 1.875,
}
# fmt: on
_COUNTS = list(_FACTORS)


def tolerance_factor(count: int) -> float:
    """Between the table's rows, and past its end, the larger factor of the row before.

    >>> tolerance_factor(30), tolerance_factor(34), tolerance_factor(5000)
    (2.145, 2.145, 1.875)
    """
    return _FACTORS[_COUNTS[bisect(_COUNTS, count) - 1]]


class Effect(NamedTuple):
    """The `size` of a pattern in the ratios, and the `chance` that scatter alone gives as much."""

    size: float
    chance: float


def _f_test(ratios: Floats, explained: Floats, degrees: int) -> Effect:
    """Of `explained`: the ratios as a model with so many degrees of freedom has them."""
    total, left = (float(((ratios - each) ** 2).sum()) for each in (ratios.mean(), explained))
    rest = len(ratios) - 1 - degrees
    if min(degrees, rest) < 1 or total < 1e-18:
        return Effect(0.0, 1.0)
    statistic = (total - left) / degrees / max(left / rest, 1e-30)
    return Effect(statistic, float(fdtrc(degrees, rest, max(statistic, 0))))


def between_specimens(ratios: Floats, specimens: Sequence[int]) -> Effect:
    """The share of the variance that lies between parts. `specimens` numbers them from 0."""
    means = np.bincount(specimens, ratios) / np.bincount(specimens)
    statistic, chance = _f_test(ratios, means[specimens], len(means) - 1)
    excess = max(statistic - 1, 0)
    return Effect(excess / (excess + len(ratios) / len(means)), chance)


def scatter_by_parts(ratios: Floats, specimens: Sequence[int]) -> float:
    """The band when each part counts once, however often it was measured. Needs two parts."""
    means = np.bincount(specimens, ratios) / np.bincount(specimens)
    return tolerance_factor(len(means)) * float(max(means.std(ddof=1), ratios.std(ddof=1)))


def trend(ratios: Floats, applied: Floats) -> Effect:
    """How much the ratio changes from the least drive to the greatest, by a straight line."""
    span = float(np.ptp(applied))
    if span <= 1e-9 * applied.max():
        return Effect(0.0, 1.0)
    x = (applied - applied.mean()) / span
    change = float(x @ ratios / (x @ x))
    return Effect(change, _f_test(ratios, ratios.mean() + change * x, 1).chance)
