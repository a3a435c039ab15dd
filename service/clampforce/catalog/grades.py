"""Screw grades (`sources.GRADES`): minimum strengths, by size."""

from math import inf
from typing import Literal, NamedTuple

from msgspec import Struct

from clampforce.mechanics.elementwise import where
from clampforce.units.convert import factor, si
from clampforce.units.kinds import LENGTH, PRESSURE

# Lets 16 mm count as "up to 16 mm" whatever unit it came in.
_SLACK = 1 + 1e-9

Metal = Literal["steel", "stainless", "superalloy"]


class Strengths(NamedTuple):
    """Minima, for diameters above the previous entry's."""

    largest_diameter: float
    proof: float | None
    yield_: float
    tensile: float


class Grade(Struct, frozen=True):
    """`inch` is None where the standard serves both kinds of thread, or there is no standard."""

    name: str
    standard: str
    metal: Metal
    inch: bool | None
    smallest_diameter: float
    sizes: tuple[Strengths, ...]

    @property
    def largest_diameter(self) -> float:
        return self.sizes[-1].largest_diameter

    def is_too_large(self, diameter: float) -> bool:
        return diameter > self.largest_diameter * _SLACK

    def is_outside(self, diameter: float) -> bool:
        return (diameter * _SLACK < self.smallest_diameter) | self.is_too_large(diameter)

    def at(self, diameter: float) -> Strengths:
        """The figures of the nearest listed size."""
        if len(self.sizes) == 1:
            return self.sizes[0]
        small, large = self.sizes
        assert small.proof is not None and large.proof is not None
        above = diameter > small.largest_diameter * _SLACK
        return Strengths(
            self.largest_diameter,
            where(above, large.proof, small.proof),
            where(above, large.yield_, small.yield_),
            where(above, large.tensile, small.tensile),
        )


_Row = tuple[str | None, float | None, float, float]


def _sizes(unit: str, rows: tuple[_Row, ...]) -> tuple[Strengths, ...]:
    scale = factor(PRESSURE, unit)
    return tuple(
        Strengths(si(LENGTH, top) if top else inf, proof and proof * scale, y * scale, t * scale)
        for top, proof, y, t in rows
    )


def _steel_class(name: str, *rows: _Row) -> Grade:
    return Grade(name, "ISO 898-1", "steel", False, 0.0, _sizes("MPa", rows))


def _stainless_class(name: str) -> Grade:
    strengths = {"50": (210, 500), "70": (450, 700), "80": (600, 800)}[name[-2:]]
    rows = (("39 mm", None, *strengths),)
    return Grade(name, "ISO 3506-1", "stainless", None, 0.0, _sizes("MPa", rows))


def _us(
    name: str, standard: str, metal: Metal, smallest: str, *rows: _Row, inch: bool | None = True
) -> Grade:
    return Grade(name, standard, metal, inch, si(LENGTH, smallest), _sizes("ksi", rows))


# Each row: the largest diameter, then proof, yield and tensile strength. A new grade goes last,
# since generated clients number them in this order.
LISTED_GRADES = (
    _steel_class("8.8", ("16 mm", 580, 640, 800), ("39 mm", 600, 660, 830)),
    _steel_class("10.9", ("39 mm", 830, 940, 1040)),
    _steel_class("12.9", ("39 mm", 970, 1100, 1220)),
    _stainless_class("A2-70"),
    _stainless_class("A4-80"),
    _us("A574", "ASTM A574", "steel", "0 in", ("1/2 in", 140, 153, 180), (None, 135, 153, 170)),
    _steel_class("4.6", ("39 mm", 225, 240, 400)),
    _steel_class("4.8", ("39 mm", 310, 340, 420)),
    _steel_class("5.6", ("39 mm", 280, 300, 500)),
    _steel_class("5.8", ("39 mm", 380, 420, 520)),
    _steel_class("6.8", ("39 mm", 440, 480, 600)),
    _steel_class("9.8", ("16 mm", 650, 720, 900)),
    *map(_stainless_class, ("A2-50", "A4-50", "A4-70", "A2-80")),
    _us("SAE 1", "SAE J429", "steel", "1/4 in", ("1.5 in", 33, 36, 60)),
    _us("SAE 2", "SAE J429", "steel", "1/4 in", ("3/4 in", 55, 57, 74), ("1.5 in", 33, 36, 60)),
    _us("SAE 5", "SAE J429", "steel", "1/4 in", ("1 in", 85, 92, 120), ("1.5 in", 74, 81, 105)),
    _us("SAE 8", "SAE J429", "steel", "1/4 in", ("1.5 in", 120, 130, 150)),
    _us("F837 CW", "ASTM F837", "stainless", "0.06 in", (None, None, 40, 80)),
    _us("F593 CW1", "ASTM F593", "stainless", "1/4 in", ("5/8 in", None, 65, 100)),
    _us("F593 CW2", "ASTM F593", "stainless", "3/4 in", ("1.5 in", None, 45, 85)),
    _us(
        "18-8",
        "No standard: the lowest figures seen, with the yield of NASA TM-106943",
        "stainless",
        "0 in",
        (None, None, 26, 70),
        inch=None,
    ),
    _us("B7", "ASTM A193", "steel", "0 in", ("2.5 in", None, 105, 125), inch=None),
    _us("B8", "ASTM A193, class 1", "stainless", "0 in", (None, None, 30, 75), inch=None),
    _us(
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
