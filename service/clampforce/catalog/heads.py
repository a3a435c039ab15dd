"""Screw heads and clearance holes (`sources.HEADS`)."""

from collections.abc import Callable, Mapping
from math import radians

from msgspec import Struct

from clampforce.catalog.threads import inches
from clampforce.mechanics.elementwise import step
from clampforce.units.convert import factor
from clampforce.units.kinds import LENGTH

_MM, _INCH = factor(LENGTH, "mm"), factor(LENGTH, "in")

# In mm, by size: a socket head's bearing face, a hex head's, a countersunk head, and a medium hole.
_METRIC = {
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
_UNIFIED = {"#2": 3.378, "#4": 4.416, "#6": 5.453, "#8": 6.515, "#10": 7.529}
_UNIFIED |= {"1/4": 9.049, "5/16": 11.317, "3/8": 13.561, "1/2": 18.098}
_SAME_SIZE = 1e-6


class _BySize:
    """A dimension for any diameter. Between listed sizes it has the safer one's proportions."""

    def __init__(self, listed: Mapping[float, float], safer: Callable[..., float] = min) -> None:
        ratios = [dimension / size for size, dimension in listed.items()]
        self._edges = [size * (1 + side * _SAME_SIZE) for size in listed for side in (-1, 1)]
        self._ratios = ratios[:1]
        for index, ratio in enumerate(ratios):
            self._ratios += ratio, safer(ratios[index : index + 2])

    def __call__(self, diameter: float) -> float:
        return diameter * step(diameter, self._edges, self._ratios)


def _column(index: int) -> dict[float, float]:
    return {size * _MM: mm * _MM for size, row in _METRIC.items() if (mm := row[index])}


_SOCKET, _HEX, _COUNTERSUNK = (_BySize(_column(index)) for index in range(3))
_INCH_SOCKET = _BySize({inches(size) * _INCH: mm * _MM for size, mm in _UNIFIED.items()})
clearance_hole = _BySize(_column(3), max)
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


def cone_angle(*, unified: bool) -> float:
    """A countersunk head's usual included angle."""
    return radians(82 if unified else 90)


_REDUCED = 0.8
HEAD_TYPES = {
    head.name: head
    for head in (
        Head("socket"),
        Head("hex"),
        Head("countersunk", _REDUCED),
        Head("button", _REDUCED),
        Head("low", _REDUCED),
    )
}
