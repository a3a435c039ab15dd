"""The loosest fit that a thread's class allows (`sources.STRIPPING`)."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from clampforce.mechanics.elementwise import maximum, minimum, power, sqrt, step, where
from clampforce.units.convert import factor
from clampforce.units.kinds import LENGTH

_MM, _INCH = factor(LENGTH, "mm"), factor(LENGTH, "in")


class Limits(NamedTuple):
    """The screw's least major and pitch diameters, and the hole's greatest minor and pitch ones."""

    screw_major: float
    screw_pitch: float
    hole_minor: float
    hole_pitch: float


# Coarse threads in 6g/6H, by diameter and pitch, in mm.
_METRIC = {
    (2, 0.4): (1.886, 1.654, 1.679, 1.830),
    (2.5, 0.45): (2.380, 2.117, 2.138, 2.303),
    (3, 0.5): (2.874, 2.580, 2.599, 2.775),
    (4, 0.7): (3.838, 3.433, 3.422, 3.663),
    (5, 0.8): (4.826, 4.361, 4.334, 4.605),
    (6, 1): (5.794, 5.212, 5.153, 5.500),
    (8, 1.25): (7.760, 7.042, 6.912, 7.348),
    (10, 1.5): (9.732, 8.862, 8.676, 9.206),
    (12, 1.75): (11.701, 10.679, 10.441, 11.063),
}
# ISO 965-1 has one tolerance for each range of sizes, from its geometric mean. In mm.
_RANGES = (0.99, 1.4, 2.8, 5.6, 11.2, 22.4, 45)
_RANGE_TOPS = [top + 1e-9 for top in _RANGES[1:-1]]
_RANGE_MEANS = [sqrt(low * high) for low, high in pairwise(_RANGES)]
_FINEST_PITCH = 0.2


def _unified(d: float, p: float) -> Limits:
    """Classes 2A/2B, in inches."""
    tolerance = 0.0015 * d ** (1 / 3) + 0.0015 * sqrt(d) + 0.015 * power(p, 2 / 3)
    minor_tolerance = 0.25 * p - 0.4 * p * p
    if d < 0.25 - 1e-9:
        small = 0.05 * power(p, 2 / 3) + 0.03 * p / d - 0.002
        minor_tolerance = minimum(maximum(small, minor_tolerance), 0.394 * p)
    basic = d - 0.649519 * p
    return Limits(
        d - 0.3 * tolerance - 0.06 * power(p, 2 / 3),
        basic - 1.3 * tolerance,
        d - 1.082532 * p + minor_tolerance,
        basic + 1.3 * tolerance,
    )


def by_iso_965(d: float, p: float) -> Limits:
    """Classes 6g/6H in mm, from the standard's formulas for deviation and tolerances in µm."""
    allowance = 15 + 11 * p
    major = 180 * power(p, 2 / 3) - 3.15 / sqrt(p)
    flank = 90 * power(p, 0.4) * power(step(d, _RANGE_TOPS, _RANGE_MEANS), 0.1)
    minor = where(p >= 1 - 1e-9, 230 * power(p, 0.7), 433 * p - 190 * power(p, 1.22))
    basic = d - 0.649519 * p
    return Limits(
        d - (allowance + major) / 1000,
        basic - (allowance + flank) / 1000,
        d - 1.082532 * p + minor / 1000,
        basic + 1.32 * flank / 1000,
    )


def _metric(d: float, p: float) -> Limits:
    """Classes 6g/6H in mm: tabulated where we have the table, and else from the formulas."""
    sizes = by_iso_965(d, p)
    for (listed_d, listed_p), listed in _METRIC.items():
        is_listed = (abs(d - listed_d) < 5e-4) & (abs(p - listed_p) < 5e-4)
        sizes = Limits(*(where(is_listed, *pair) for pair in zip(listed, sizes, strict=True)))
    return sizes


def _in_si(diameter: float, pitch: float, unified: bool) -> Limits:
    unit, sizes = (_INCH, _unified) if unified else (_MM, _metric)
    return Limits(*(size * unit for size in sizes(diameter / unit, pitch / unit)))


_remembered = lru_cache(maxsize=1024)(_in_si)


def limit_sizes(diameter: float, pitch: float, *, unified: bool) -> Limits:
    """The limit sizes of any 60° thread, for floats or arrays.

    >>> sizes = limit_sizes(1.125 * 0.0254, 0.0254 / 7, unified=True)
    >>> round(sizes.screw_major / 0.0254, 4), round(sizes.hole_pitch / 0.0254, 4)
    (1.1064, 1.0416)
    """
    are_floats = type(diameter) is float and type(pitch) is float
    return (_remembered if are_floats else _in_si)(diameter, pitch, unified)


def is_beyond_standard(diameter: float, pitch: float) -> bool:
    """Whether a thread is too small, too large or too fine to have limit sizes."""
    d, p = diameter / _MM, pitch / _MM
    return (d < _RANGES[0]) | (d > _RANGES[-1] + 1e-9) | (p < _FINEST_PITCH - 1e-9)
