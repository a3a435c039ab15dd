"""The standard threads (`sources.THREADS`), and their limit sizes (`sources.STRIPPING`)."""

from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from msgspec import Struct

from clampforce.catalog.screws import Grade, Metal, diameter_in_inches
from clampforce.mechanics.elementwise import maximum, minimum, power, sqrt, staircase, where
from clampforce.mechanics.screw import metric_stress_area, unified_stress_area
from clampforce.units.convert import factor
from clampforce.units.kinds import LENGTH

_MM, _INCH = factor(LENGTH, "mm"), factor(LENGTH, "in")

Concern = Literal["torque", "angle", "form", "material", "locking", "wide head", "loose fit"]
DRY = "dry"


class Description(NamedTuple):
    """What a thread's text says about the screw, beside its size.

    `grades` are those named in full, while `family` (`A2`, `A4` or `18-8`) names only the steel.
    `finishes` pairs each listed finish, or `DRY`, with the phrase that named it, and `concerns`
    does so for features that the equations do not model. `unread` has what was not understood, and
    `phrases` all the words that count, as written. An `unknown_head` makes `head` the weakest.
    """

    head: str | None = None
    cone_angle: float | None = None
    length: float | None = None
    grades: tuple[Grade, ...] = ()
    family: str | None = None
    metal: Metal | None = None
    finishes: tuple[tuple[str, str], ...] = ()
    concerns: tuple[tuple[Concern, str], ...] = ()
    phrases: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    unknown_head: str | None = None

    @property
    def unread_words(self) -> str:
        return " ".join(self.unread)


def is_unified_series(series: str) -> bool:
    return series.startswith("UN")


class Thread(Struct, frozen=True, cache_hash=True):
    """A listed thread, with the `description` of its screw if the text said more.

    It is `bare` if the text gave only a size. It is then the first listed thread of that size, and
    a separate input may give another pitch.
    """

    designation: str
    series: str
    diameter: float
    pitch: float
    stress_area: float
    bare: bool = False
    description: Description | None = None

    @property
    def unified(self) -> bool:
        return is_unified_series(self.series)

    @property
    def unread_words(self) -> str | None:
        """The words of its description that were not understood."""
        return (self.description and self.description.unread_words) or None

    @property
    def size(self) -> str:
        """The designation without its pitch, such as `M8` or `1/4`."""
        return self.designation.rpartition("-" if self.unified else "x")[0]

    @property
    def same_size(self) -> list["Thread"]:
        """All the listed threads of this size, coarsest first."""
        if self.unified:
            return list(UNIFIED_SIZES[self.size].values())
        return list(METRIC_SIZES[float(self.size[1:])].values())


# --- The standard series ---

# Diameter in mm: the coarse pitch, then the fine ones.
_METRIC_PITCHES: dict[float, tuple[float | None, *tuple[float, ...]]] = {
    1.6: (0.35, 0.2),
    1.8: (0.35, 0.2),
    2: (0.4, 0.25),
    2.2: (0.45, 0.25),
    2.5: (0.45, 0.35),
    3: (0.5, 0.35),
    3.5: (0.6, 0.35),
    4: (0.7, 0.5),
    4.5: (0.75, 0.5),
    5: (0.8, 0.5),
    5.5: (None, 0.5),
    6: (1, 0.75),
    7: (1, 0.75),
    8: (1.25, 1, 0.75),
    9: (1.25, 1, 0.75),
    10: (1.5, 1.25, 1, 0.75),
    11: (1.5, 1, 0.75),
    12: (1.75, 1.5, 1.25, 1),
    14: (2, 1.5, 1.25, 1),
    15: (None, 1.5, 1),
    16: (2, 1.5, 1),
    17: (None, 1.5, 1),
    18: (2.5, 2, 1.5, 1),
    20: (2.5, 2, 1.5, 1),
    22: (2.5, 2, 1.5, 1),
    24: (3, 2, 1.5, 1),
    25: (None, 2, 1.5, 1),
    27: (3, 2, 1.5, 1),
    28: (None, 2, 1.5, 1),
    30: (3.5, 3, 2, 1.5, 1),
    32: (None, 2, 1.5),
    33: (3.5, 3, 2, 1.5),
    35: (None, 1.5),
    36: (4, 3, 2, 1.5),
    39: (4, 3, 2, 1.5),
}
# Size: threads per inch in UNC, UNF and UNEF.
_UNIFIED_COUNTS: dict[str, tuple[int | None, int | None, int | None]] = {
    "#0": (None, 80, None),
    "#1": (64, 72, None),
    "#2": (56, 64, None),
    "#3": (48, 56, None),
    "#4": (40, 48, None),
    "#5": (40, 44, None),
    "#6": (32, 40, None),
    "#8": (32, 36, None),
    "#10": (24, 32, None),
    "#12": (24, 28, 32),
    "1/4": (20, 28, 32),
    "5/16": (18, 24, 32),
    "3/8": (16, 24, 32),
    "7/16": (14, 20, 28),
    "1/2": (13, 20, 28),
    "9/16": (12, 18, 24),
    "5/8": (11, 18, 24),
    "11/16": (None, None, 24),
    "3/4": (10, 16, 20),
    "13/16": (None, None, 20),
    "7/8": (9, 14, 20),
    "15/16": (None, None, 20),
    "1": (8, 12, 20),
    "1 1/16": (None, None, 18),
    "1 1/8": (7, 12, 18),
    "1 1/4": (7, 12, 18),
    "1 5/16": (None, None, 18),
    "1 3/8": (6, 12, 18),
    "1 7/16": (None, None, 18),
    "1 1/2": (6, 12, 18),
}


def _metric_thread(diameter: float, pitch: float, series: str) -> Thread:
    d, p = diameter * _MM, pitch * _MM
    return Thread(f"M{diameter:g}x{pitch:g}", series, d, p, metric_stress_area(d, p))


def _unified_thread(size: str, per_inch: int, series: str) -> Thread:
    d, p = diameter_in_inches(size) * _INCH, _INCH / per_inch
    return Thread(f"{size}-{per_inch}", series, d, p, unified_stress_area(d, p))


METRIC_SIZES = {
    diameter: {
        pitch: _metric_thread(diameter, pitch, "fine" if index else "coarse")
        for index, pitch in enumerate(pitches)
        if pitch
    }
    for diameter, pitches in _METRIC_PITCHES.items()
}
UNIFIED_SIZES = {
    size: {
        count: _unified_thread(size, count, series)
        for series, count in zip(("UNC", "UNF", "UNEF"), counts, strict=True)
        if count
    }
    for size, counts in _UNIFIED_COUNTS.items()
}
THREADS = (
    *(thread for size in METRIC_SIZES.values() for thread in size.values()),
    *(thread for size in UNIFIED_SIZES.values() for thread in size.values()),
)


# --- Limit sizes ---


class LimitSizes(NamedTuple):
    """The loosest fit that a thread's class allows.

    These are the screw's least major and pitch diameters, and the hole's greatest minor and pitch
    diameters.
    """

    screw_major: float
    screw_pitch: float
    hole_minor: float
    hole_pitch: float


# Coarse threads in 6g/6H, by diameter and pitch, in mm.
_TABULATED_LIMITS = {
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


def _unified_limits(d: float, p: float) -> LimitSizes:
    """The limit sizes of classes 2A/2B, in inches."""
    tolerance = 0.0015 * power(d, 1 / 3) + 0.0015 * sqrt(d) + 0.015 * power(p, 2 / 3)
    large, small = 0.25 * p - 0.4 * p * p, 0.05 * power(p, 2 / 3) + 0.03 * p / d - 0.002
    minor_tolerance = where(d < 0.25 - 1e-9, minimum(maximum(small, large), 0.394 * p), large)
    basic = d - 0.649519 * p
    return LimitSizes(
        d - 0.3 * tolerance - 0.06 * power(p, 2 / 3),
        basic - 1.3 * tolerance,
        d - 1.082532 * p + minor_tolerance,
        basic + 1.3 * tolerance,
    )


def iso_965_limits(d: float, p: float) -> LimitSizes:
    """The limit sizes of classes 6g/6H in mm, from ISO 965-1's formulas, which are in µm.

    They were read in secondary copies, and are within 14 µm of the tabulated sizes.
    """
    allowance = 15 + 11 * p
    major = 180 * power(p, 2 / 3) - 3.15 / sqrt(p)
    flank = 90 * power(p, 0.4) * power(staircase(d, _RANGE_TOPS, _RANGE_MEANS), 0.1)
    minor = where(p >= 1 - 1e-9, 230 * power(p, 0.7), 433 * p - 190 * power(p, 1.22))
    basic = d - 0.649519 * p
    return LimitSizes(
        d - (allowance + major) / 1000,
        basic - (allowance + flank) / 1000,
        d - 1.082532 * p + minor / 1000,
        basic + 1.32 * flank / 1000,
    )


def _metric_limits(d: float, p: float) -> LimitSizes:
    """The limit sizes of classes 6g/6H in mm: tabulated if listed, or else from the formulas."""
    sizes = iso_965_limits(d, p)
    for (listed_d, listed_p), listed in _TABULATED_LIMITS.items():
        is_listed = (abs(d - listed_d) < 5e-4) & (abs(p - listed_p) < 5e-4)
        sizes = LimitSizes(*(where(is_listed, *pair) for pair in zip(listed, sizes, strict=True)))
    return sizes


def _limits_in_si(diameter: float, pitch: float, unified: bool) -> LimitSizes:
    unit, sizes = (_INCH, _unified_limits) if unified else (_MM, _metric_limits)
    return LimitSizes(*(size * unit for size in sizes(diameter / unit, pitch / unit)))


_cached_limits = lru_cache(maxsize=1024)(_limits_in_si)


def limit_sizes(diameter: float, pitch: float, *, unified: bool) -> LimitSizes:
    """The limit sizes of any 60° thread, for floats or arrays.

    >>> sizes = limit_sizes(1.125 * 0.0254, 0.0254 / 7, unified=True)
    >>> round(sizes.screw_major / 0.0254, 4), round(sizes.hole_pitch / 0.0254, 4)
    (1.1064, 1.0416)
    """
    are_floats = type(diameter) is float and type(pitch) is float
    return (_cached_limits if are_floats else _limits_in_si)(diameter, pitch, unified)


def is_beyond_standard(diameter: float, pitch: float) -> bool:
    """Whether a thread is too small, too large or too fine to have limit sizes."""
    d, p = diameter / _MM, pitch / _MM
    return (d < _RANGES[0]) | (d > _RANGES[-1] + 1e-9) | (p < _FINEST_PITCH - 1e-9)
