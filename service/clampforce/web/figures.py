"""Numbers and units as they are printed."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context

from clampforce.core.checks import LIMIT
from clampforce.units.convert import answer_scale
from clampforce.units.kinds import ANGLE, FORCE, LENGTH, RATIO, STIFFNESS, TORQUE, Kind, UnitSystem

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 4) -> str:
    """A number to a few significant digits. A tie is rounded away from zero, as on the page.

    >>> number(1462.5)
    '1463'
    >>> number(537.4796), number(12345.6), number(0.25), number(-3.2e-7)
    ('537.5', '12350', '0.25', '−3.2×10⁻⁷')
    """
    rounded = float(Context(digits, ROUND_HALF_UP).create_decimal_from_float(float(value)))
    mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
    if -4 <= int(exponent) < 7:
        text = f"{float(f'{mantissa}e{exponent}') + 0:.10g}"
    else:
        text = f"{float(mantissa):.10g}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    return text.replace("-", "−")


def utilization(value: float) -> str:
    """A check's utilization, rounded so that one above the limit never reads as 1.

    >>> utilization(0.43071), utilization(1.00002), utilization(1.0)
    ('0.431', '1.001', '1')
    """
    return number(max(value, 1.001), 4) if value > LIMIT else number(round(value, 12), 3)


def typeset(text: str) -> str:
    """A unit or an option's name, with the symbols and spaces that print uses.

    >>> typeset("0 N*m"), typeset("20 degC"), typeset("end_anchored")
    ('0 N·m', '20 °C', 'end anchored')
    """
    text = text.replace("*", "·").replace("^2", "²").replace("_", " ")
    return text.replace("degC", "°C").replace("degF", "°F")


def unit(kind: Kind, system: UnitSystem) -> str:
    """A kind's printed unit in a system. A ratio has none."""
    if kind in (RATIO, ANGLE):
        return "°" if kind is ANGLE else ""
    return typeset(kind.unit(system))


def quantity(value: float, kind: Kind, system: UnitSystem, digits: int = 4) -> str:
    """An SI value, printed with its unit in a system."""
    space = "" if kind in (RATIO, ANGLE) else "\u00a0"
    return number(answer_scale(kind, system).from_si(value), digits) + space + unit(kind, system)


@dataclass(frozen=True)
class Formatter:
    """Prints a drawing's SI values in one system of units."""

    system: UnitSystem

    def force(self, value: float) -> str:
        return quantity(value, FORCE, self.system)

    def torque(self, value: float) -> str:
        return quantity(value, TORQUE, self.system)

    def length(self, value: float) -> str:
        return quantity(value, LENGTH, self.system)

    def angle(self, value: float) -> str:
        return quantity(value, ANGLE, self.system)

    def stiffness(self, value: float) -> str:
        return quantity(value, STIFFNESS, self.system)
