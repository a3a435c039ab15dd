"""GN 927 cam levers, friction pairings and safety factors (`sources.GN_927`)."""

from msgspec import Struct


class Pairing(Struct, frozen=True):
    """Two materials and their friction. Dry metals also have the friction that oil gives them."""

    name: str
    friction: float
    oiled_friction: float | None = None


LISTED_PAIRINGS = (
    Pairing("plastic/plastic", 0.25),
    Pairing("plastic/steel", 0.15),
    Pairing("steel/steel", 0.2, 0.1),
    Pairing("steel/steel lubricated", 0.1),
    Pairing("stainless/stainless", 0.2, 0.1),
    Pairing("stainless/stainless lubricated", 0.1),
)


class LoadType(Struct, frozen=True):
    """A type of load, with the maker's range of safety factors for it."""

    name: str
    lowest_factor: float
    highest_factor: float


LISTED_LOADS = (
    LoadType("static", 1.2, 1.5),
    LoadType("pulsating", 1.8, 2.4),
    LoadType("alternating", 3.0, 4.0),
)


class Lever(Struct, frozen=True):
    """A listed lever and its test: this hand force on this arm gave this clamping force.

    One that was read from a part number may have an `unlikely_thread`.
    """

    series: str
    size: int
    hand_force: float
    hand_arm: float
    clamping_force: float
    unlikely_thread: bool = False

    @property
    def name(self) -> str:
        return f"{self.series}-{self.size}"


_COLUMNS = (("GN 927", "GN 927.4"), ("GN 927.3", "GN 927.5"), ("GN 927.2", "GN 927.7"))
# Size: hand force in N, its arm in m, and the clamping force in N for each column. The English
# datasheet misprints 0.033 as 44 mm and 2250 as 1250 N; the inch figures beside them are right.
_ROWS = {
    44: (75.0, 0.033, (1250.0, 1750.0, 1450.0)),
    63: (125.0, 0.047, (2250.0, 3100.0, 2600.0)),
    82: (200.0, 0.062, (3700.0, 5000.0, 4300.0)),
    101: (350.0, 0.076, (6100.0, 8000.0, 7000.0)),
}
LEVERS = tuple(
    Lever(series, size, hand_force, hand_arm, force)
    for size, (hand_force, hand_arm, forces) in _ROWS.items()
    for column, force in zip(_COLUMNS, forces, strict=True)
    for series in column
)
