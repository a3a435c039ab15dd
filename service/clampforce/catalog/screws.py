"""The figures of screws: strength by grade, nut factor by finish, and the sizes of heads.

The sources are `sources.GRADES`, `sources.FINISHES` and `sources.HEADS`.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from math import inf, radians
from typing import Literal, NamedTuple, cast

from msgspec import Struct

from clampforce.mechanics.elementwise import staircase, where
from clampforce.units.convert import factor, si
from clampforce.units.kinds import LENGTH, PRESSURE

_MM, _INCH = factor(LENGTH, "mm"), factor(LENGTH, "in")


# --- Grades ---

# Lets 16 mm count as "up to 16 mm" whatever unit it came in.
_SLACK = 1 + 1e-9

Metal = Literal["steel", "stainless", "superalloy"]


class Strengths(NamedTuple):
    """A grade's minimum strengths, for diameters above the previous entry's."""

    largest_diameter: float
    proof: float | None
    yield_: float
    tensile: float


class Grade(Struct, frozen=True, cache_hash=True):
    """A strength grade. `inch` is None if it serves both metric and inch threads."""

    name: str
    standard: str
    metal: Metal
    inch: bool | None
    smallest_diameter: float
    sizes: tuple[Strengths, ...]

    @property
    def of_small_sizes(self) -> Strengths:
        return self.sizes[0]

    @property
    def of_large_sizes(self) -> Strengths:
        return self.sizes[-1]

    def is_too_large(self, diameter: float) -> bool:
        return diameter > self.of_large_sizes.largest_diameter * _SLACK

    def is_outside(self, diameter: float) -> bool:
        """Whether the grade's standard does not cover this diameter."""
        return (diameter * _SLACK < self.smallest_diameter) | self.is_too_large(diameter)

    def at(self, diameter: float) -> Strengths:
        """The strengths at a diameter, or those of the nearest listed size."""
        small, large = self.of_small_sizes, self.of_large_sizes
        if small is large:
            return small
        above = diameter > small.largest_diameter * _SLACK
        return Strengths(
            large.largest_diameter,
            None if small.proof is None else where(above, cast("float", large.proof), small.proof),
            where(above, large.yield_, small.yield_),
            where(above, large.tensile, small.tensile),
        )


_Row = tuple[str | None, float | None, float, float]


def _strengths(unit: str, rows: tuple[_Row, ...]) -> tuple[Strengths, ...]:
    scale = factor(PRESSURE, unit)
    return tuple(
        Strengths(si(LENGTH, top) if top else inf, proof and proof * scale, y * scale, t * scale)
        for top, proof, y, t in rows
    )


def _steel_class(name: str, *rows: _Row) -> Grade:
    return Grade(name, "ISO 898-1", "steel", False, 0.0, _strengths("MPa", rows))


def _stainless_class(name: str) -> Grade:
    strengths = {"50": (210, 500), "70": (450, 700), "80": (600, 800)}[name[-2:]]
    rows = (("39 mm", None, *strengths),)
    return Grade(name, "ISO 3506-1", "stainless", None, 0.0, _strengths("MPa", rows))


def _us_grade(
    name: str, standard: str, metal: Metal, smallest: str, *rows: _Row, inch: bool | None = True
) -> Grade:
    return Grade(name, standard, metal, inch, si(LENGTH, smallest), _strengths("ksi", rows))


# Each row: the largest diameter, then proof, yield and tensile strength. A new grade goes last,
# since generated clients number them in this order.
LISTED_GRADES = (
    _steel_class("8.8", ("16 mm", 580, 640, 800), ("39 mm", 600, 660, 830)),
    _steel_class("10.9", ("39 mm", 830, 940, 1040)),
    _steel_class("12.9", ("39 mm", 970, 1100, 1220)),
    _stainless_class("A2-70"),
    _stainless_class("A4-80"),
    _us_grade(
        "A574", "ASTM A574", "steel", "0 in", ("1/2 in", 140, 153, 180), (None, 135, 153, 170)
    ),
    _steel_class("4.6", ("39 mm", 225, 240, 400)),
    _steel_class("4.8", ("39 mm", 310, 340, 420)),
    _steel_class("5.6", ("39 mm", 280, 300, 500)),
    _steel_class("5.8", ("39 mm", 380, 420, 520)),
    _steel_class("6.8", ("39 mm", 440, 480, 600)),
    _steel_class("9.8", ("16 mm", 650, 720, 900)),
    *map(_stainless_class, ("A2-50", "A4-50", "A4-70", "A2-80")),
    _us_grade("SAE 1", "SAE J429", "steel", "1/4 in", ("1.5 in", 33, 36, 60)),
    _us_grade(
        "SAE 2", "SAE J429", "steel", "1/4 in", ("3/4 in", 55, 57, 74), ("1.5 in", 33, 36, 60)
    ),
    _us_grade(
        "SAE 5", "SAE J429", "steel", "1/4 in", ("1 in", 85, 92, 120), ("1.5 in", 74, 81, 105)
    ),
    _us_grade("SAE 8", "SAE J429", "steel", "1/4 in", ("1.5 in", 120, 130, 150)),
    _us_grade("F837 CW", "ASTM F837", "stainless", "0.06 in", (None, None, 40, 80)),
    _us_grade("F593 CW1", "ASTM F593", "stainless", "1/4 in", ("5/8 in", None, 65, 100)),
    _us_grade("F593 CW2", "ASTM F593", "stainless", "3/4 in", ("1.5 in", None, 45, 85)),
    _us_grade(
        "18-8",
        "No standard: the lowest figures seen, with the yield of NASA TM-106943",
        "stainless",
        "0 in",
        (None, None, 26, 70),
        inch=None,
    ),
    _us_grade("B7", "ASTM A193", "steel", "0 in", ("2.5 in", None, 105, 125), inch=None),
    _us_grade("B8", "ASTM A193, class 1", "stainless", "0 in", (None, None, 30, 75), inch=None),
    _us_grade(
        "A286",
        "ASTM A453, grade 660 A to C",
        "superalloy",
        "0 in",
        (None, None, 85, 130),
        inch=None,
    ),
)
HIGHEST_YIELD = max(grade.sizes[0].yield_ for grade in LISTED_GRADES)
HIGHEST_STAINLESS_YIELD = max(g.sizes[0].yield_ for g in LISTED_GRADES if g.metal == "stainless")


# --- Finishes, and the nut factor that each stands for ---

# A new finish goes last, since generated clients number them in this order.
NUT_FACTORS = {
    "black": 0.30,
    "zinc": 0.20,
    "lubricated": 0.18,
    "cadmium": 0.16,
    "anti-seize": 0.12,
    "plain": 0.20,
    "black-oxide": 0.20,
    "oiled": 0.15,
    "waxed": 0.10,
    "galvanized": 0.25,
}
# Inch torque charts have a dry and a lubricated column, and use this share of the proof load.
CHART_NUT_FACTOR, CHART_LUBRICATED, CHART_SHARE = 0.2, 0.15, 0.75
LUBRICANTS = frozenset({"lubricated", "oiled", "waxed", "anti-seize"})
LUBRICANT_FACTORS = frozenset(NUT_FACTORS[name] for name in LUBRICANTS)


# --- Heads and clearance holes ---


@cache
def diameter_in_inches(size: str) -> float:
    """The major diameter of an inch size, such as `#6` or `1 1/4`."""
    if size[0] == "#":
        return (60 + 13 * int(size[1:])) / 1000
    return float(sum(map(Fraction, size.split())))


# In mm, by size: a socket head's bearing face, a hex head's, a countersunk head, and a medium hole.
_METRIC_HEADS = {
    2: (3.48, 3.0, 4, 2.4),
    2.5: (4.18, 4.0, None, None),
    3: (5.07, 4.6, 6, 3.4),
    4: (6.53, 5.9, 8, 4.5),
    5: (8.03, 6.9, 10, 5.5),
    6: (9.38, 8.9, 12, 6.6),
    8: (12.33, 11.7, 16, 9.0),
    10: (15.33, 14.7, 20, 11.0),
    12: (17.23, 16.7, 24, 13.5),
    14: (20.17, None, 27, None),
    16: (23.17, 22.4, 30, 17.5),
    20: (28.87, 28.2, 36, 22.0),
    24: (34.81, 33.7, 39, None),
}
# In mm: an inch socket head's bearing face.
_INCH_SOCKET_FACES = {"#2": 3.378, "#4": 4.416, "#6": 5.453, "#8": 6.515, "#10": 7.529}
_INCH_SOCKET_FACES |= {"1/4": 9.049, "5/16": 11.317, "3/8": 13.561, "1/2": 18.098}
_SAME_SIZE = 1e-6


class _BySize:
    """A dimension as a function of diameter. Between listed sizes it has the safer ratio."""

    def __init__(self, listed: Mapping[float, float], safer: Callable[..., float] = min) -> None:
        ratios = [dimension / size for size, dimension in listed.items()]
        self._edges = [size * (1 + side * _SAME_SIZE) for size in listed for side in (-1, 1)]
        self._ratios = ratios[:1]
        for index, ratio in enumerate(ratios):
            self._ratios += ratio, safer(ratios[index : index + 2])

    def __call__(self, diameter: float) -> float:
        return diameter * staircase(diameter, self._edges, self._ratios)


def _metric_column(index: int) -> dict[float, float]:
    return {size * _MM: mm * _MM for size, row in _METRIC_HEADS.items() if (mm := row[index])}


_SOCKET, _HEX, _COUNTERSUNK = (_BySize(_metric_column(index)) for index in range(3))
_INCH_SOCKET = _BySize(
    {diameter_in_inches(size) * _INCH: mm * _MM for size, mm in _INCH_SOCKET_FACES.items()}
)
clearance_hole = _BySize(_metric_column(3), max)
# A hex nut is as wide as a hex head.
nut_face = _HEX


class Head(Struct, frozen=True):
    """A type of head. `strength` is the share of the thread's load that it bears."""

    name: str
    strength: float = 1.0

    @property
    def is_cone(self) -> bool:
        return self.name == "countersunk"

    def face(self, diameter: float, *, unified: bool) -> float:
        """The outer diameter of the bearing face. A button or low head has a socket head's."""
        if self.name == "hex":
            return _HEX(diameter)
        if self.is_cone:
            return _COUNTERSUNK(diameter)
        return _INCH_SOCKET(diameter) if unified else _SOCKET(diameter)


def usual_cone_angle(*, unified: bool) -> float:
    """A countersunk head's usual included angle."""
    return radians(82 if unified else 90)


_WEAK_HEAD = 0.8
HEAD_TYPES = {
    head.name: head
    for head in (
        Head("socket"),
        Head("hex"),
        Head("countersunk", _WEAK_HEAD),
        Head("button", _WEAK_HEAD),
        Head("low", _WEAK_HEAD),
    )
}
