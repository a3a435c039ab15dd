"""The standard threads (`sources.THREADS`)."""

from fractions import Fraction
from typing import Literal, NamedTuple

from msgspec import Struct

from clampforce.catalog.grades import Grade, Metal
from clampforce.mechanics.screw import metric_stress_area, unified_stress_area
from clampforce.units.convert import factor
from clampforce.units.kinds import LENGTH

Concern = Literal["form", "material", "locking", "wide head", "loose fit", "unknown"]


class Description(NamedTuple):
    """The facts in a description. `phrases` has the words that count, as they were written.

    `grades` are named in full. `family` is `A2`, `A4` or `18-8`, which names only the steel.
    `finishes` pairs a listed finish with its phrase, and `concerns` pairs what the equations know
    nothing of with its phrase.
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


_MM, _INCH = factor(LENGTH, "mm"), factor(LENGTH, "in")

# Diameter in mm: the coarse pitch, then the fine ones.
_METRIC: dict[float, tuple[float | None, *tuple[float, ...]]] = {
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
_UNIFIED: dict[str, tuple[int | None, int | None, int | None]] = {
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


class Thread(Struct, frozen=True):
    """A listed thread, with the `description` of its screw if the text said more.

    Where a text gave a `bare` size, this is its first listed thread, and a pitch may follow.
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
        return self.series.startswith("UN")

    @property
    def size(self) -> str:
        return self.designation.rpartition("-" if self.unified else "x")[0]

    @property
    def of_its_size(self) -> list["Thread"]:
        if self.unified:
            return list(UNIFIED_SIZES[self.size].values())
        return list(METRIC_SIZES[float(self.size[1:])].values())


def _metric(diameter: float, pitch: float, series: str) -> Thread:
    d, p = diameter * _MM, pitch * _MM
    return Thread(f"M{diameter:g}x{pitch:g}", series, d, p, metric_stress_area(d, p))


def inches(size: str) -> float:
    if size[0] == "#":
        return (60 + 13 * int(size[1:])) / 1000
    return float(sum(map(Fraction, size.split())))


def _unified(size: str, per_inch: int, series: str) -> Thread:
    d, p = inches(size) * _INCH, _INCH / per_inch
    return Thread(f"{size}-{per_inch}", series, d, p, unified_stress_area(d, p))


METRIC_SIZES = {
    diameter: {
        pitch: _metric(diameter, pitch, "fine" if index else "coarse")
        for index, pitch in enumerate(pitches)
        if pitch
    }
    for diameter, pitches in _METRIC.items()
}
UNIFIED_SIZES = {
    size: {
        count: _unified(size, count, series)
        for series, count in zip(("UNC", "UNF", "UNEF"), counts, strict=True)
        if count
    }
    for size, counts in _UNIFIED.items()
}
THREADS = (
    *(thread for size in METRIC_SIZES.values() for thread in size.values()),
    *(thread for size in UNIFIED_SIZES.values() for thread in size.values()),
)
