"""From a window of torque to the drawing's note, or to the warning that says why there is none."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from functools import cache
from math import inf
from typing import NamedTuple

from clampforce.analysis.window import TOLERANCE, TORQUE, Window
from clampforce.core.audit import Audit, ResultWarning
from clampforce.core.checks import Check
from clampforce.core.fields import value_at
from clampforce.core.inputs import Input
from clampforce.core.model import SPARING, AnyModel
from clampforce.core.wire import Design, Quantity
from clampforce.parsing.choice import names
from clampforce.units import kinds
from clampforce.units.convert import answer_factor, show
from clampforce.units.kinds import UnitSystem

HIGH, MIDDLE, LOW = "high", "middle", "low"
AIMS = names("Aim", HIGH, MIDDLE, LOW)
AIM_DESCRIPTION = (
    "Where in the window the setting lies. If left out: at any rated_torque that passes. Else a "
    "wedgelock's is the lesser of the middle and 1.5 times the lower bound; and a screw's is "
    "`high` where the lower bound is under half the upper, and `middle` where it is not."
)
NO_WINDOW = "no_window"
# A sparing setting is at most this many times the lower bound. It is this project's judgement.
_SPARING_MARGIN = 1.5
_BOUND_DIGITS, _RATING_DIGITS = 12, 4
# Four fifths, less the margin by which `note` raises a tolerance.
_LEAST_KEPT = Decimal("0.799999999999")
_ANY_TORQUE = 1.0

# By check, the reasons why it cannot be made.
Unmade = dict[Check, list[str]]


@cache
def _context(digits: int, rounding: str) -> Context:
    return Context(prec=digits, rounding=rounding)


def _rounded(value: float, digits: int, rounding: str) -> Decimal:
    return _context(digits, rounding).create_decimal(repr(value))


def round_settings(
    lower: float, upper: float, tolerance: float, aim: str | None
) -> Iterator[Decimal]:
    """Torques whose whole band fits a window, the roundest first.

    The middle of a wide window is a loose screw, so without an `aim` they lie near its top. In a
    narrow one they lie near the middle, and with no upper bound near the lower. With no lower
    bound, the middle is the lowest aim.

    >>> [str(next(round_settings(*ends, 0.05, None))) for ends in ((10.12, 13.88), (2, 21.19))]
    ['12', '20']
    """
    least, most = lower / (1 - tolerance), upper / (1 + tolerance)
    target, rounding = (least + most) / 2, ROUND_HALF_EVEN
    if upper == inf or (aim == LOW and lower > 0):
        target, rounding = least, ROUND_CEILING
    elif aim == SPARING and 0 < (enough := _SPARING_MARGIN * lower) < target:
        target, rounding = (enough, ROUND_FLOOR) if enough > least else (least, ROUND_CEILING)
    elif aim == HIGH or (aim is None and lower < upper / 2):
        target, rounding = most, ROUND_FLOOR
    for digits in range(2, 18):
        if least <= float(setting := _rounded(target, digits, rounding)) <= most:
            yield setting


def note(setting: Decimal, tolerance: float, unit: str) -> str:
    """The line for the drawing, with no more digits than a wrench can show.

    Its tolerance is rounded down to the setting's last digit, or to a later one where that would
    lose over a fifth of it.

    >>> note(Decimal("8.3"), 0.05, "N*m"), note(Decimal(13), 0.05, "lbf*in")
    ('Torque to 8.3 ± 0.4 N·m', 'Torque to 13.0 ± 0.6 lbf·in')
    >>> note(Decimal(19), 0.0526315789473684, "N*m"), note(Decimal("1.2E+2"), 0, "N*m")
    ('Torque to 19 ± 1 N·m', 'Torque to 120 N·m')
    """
    decimals = max(0, -int(setting.normalize().as_tuple().exponent))
    numbers = [setting]
    # The float below 1/19 would print 18 to 20 as 19.0 ± 0.9.
    if spread := setting * Decimal(repr(tolerance * (1 + 1e-13))):
        while (kept := _rounded_down(spread, decimals)) < _LEAST_KEPT * spread:
            decimals += 1
        numbers.append(kept)
    figures = " ± ".join(f"{number:.{decimals}f}" for number in numbers)
    return f"Torque to {figures} {unit.replace('*', '·')}"


def _rounded_down(number: Decimal, decimals: int) -> Decimal:
    return number.scaleb(decimals).to_integral_value(ROUND_FLOOR).scaleb(-decimals)


class OwnNote(NamedTuple):
    """The drawing's lines for the caller's own torque, and what they do not allow for."""

    note: str
    conditions: str
    cautions: list[str]


def note_as_entered(model: AnyModel, design: Design, system: UnitSystem) -> OwnNote | None:
    """The note for a design that passes, in the unit of its torque. None if it has no torque."""
    if not (torque := value_at(design, TORQUE)):
        return None
    given = model.read(design, Audit(system))
    tolerance = value_at(given, TOLERANCE)
    cautions = [] if tolerance else ["The checks allow for no tolerance on this torque."]
    return OwnNote(
        note(Decimal(f"{torque.value:.12g}"), tolerance, torque.unit),
        model.conditions(given, system) if model.conditions else "",
        cautions + [each.message for each in model.note_warnings(given)],
    )


class ShownWindow:
    """A window as an answer gives it: `lower` and `upper` are in its `unit`, whose size is `size`.

    They are rounded inwards, so that a bound itself passes.
    """

    def __init__(self, window: Window, system: UnitSystem) -> None:
        self.window, self._floor, self._ceiling = window, window.floor, window.ceiling
        self.unit, self.size = kinds.TORQUE.unit(system), answer_factor(kinds.TORQUE, system)
        self._system: UnitSystem = system
        self.lower, self.upper = self.ends(self._floor.lower, self._ceiling.upper)
        self.minimum_set_by = self._floor.check.name if self.lower > 0 else None
        self.maximum_set_by = self._ceiling.check.name if self.upper < inf else None

    def _shown(self, torque: float, rounding: str) -> float:
        return float(_rounded(torque / self.size, _BOUND_DIGITS, rounding))

    def ends(self, lower: float, upper: float) -> tuple[float, float]:
        """Two bounds in SI as they are shown."""
        return self._shown(lower, ROUND_CEILING), self._shown(upper, ROUND_FLOOR)

    def quantity(self, shown: float) -> Quantity | None:
        """A shown bound with its unit, or None for an open side."""
        return Quantity(shown, self.unit) if 0 < shown < inf else None

    @property
    def is_unbounded(self) -> bool:
        return (self.lower, self.upper) == (0, inf)

    def settings(self, aim: str | None) -> Iterator[Decimal]:
        """The torques that may go on the drawing: the maker's own, then the roundest."""
        window, tolerance = self.window, self.window.tolerance
        if not window.has_room(tolerance):
            return
        if (rated := window.rated_setting) and aim not in (MIDDLE, LOW):
            setting = _rounded(self._shown(rated, ROUND_HALF_EVEN), _RATING_DIGITS, ROUND_FLOOR)
            if float(setting) * (1 - tolerance) >= self.lower:
                yield setting
        is_rated = any(limit.check.judges_setting for limit in window.limits)
        if aim == SPARING and is_rated and self.lower == 0:
            aim = HIGH  # nothing says what is needed, but for the rating
        yield from round_settings(self.lower, self.upper, tolerance, aim)

    def torque_to_probe(self, setting: float | None) -> float:
        """Where to look for unmade checks, in SI: the top of a setting's band, or else a bound."""
        if setting:
            return setting * (1 + self.window.tolerance) * self.size
        ends = (end for limit in self.window.limits for end in (limit.lower, limit.upper))
        return min((end for end in ends if 0 < end < inf), default=_ANY_TORQUE)

    def warnings(self, unmade: Unmade, *, has_setting: bool) -> list[ResultWarning]:
        """Why there is no note, if there is none."""
        return [*([] if has_setting else [self._no_window()]), *_no_note(unmade)]

    def _no_window(self) -> ResultWarning:
        floor, ceiling = self._floor, self._ceiling
        if never := [limit.check.name for limit in self.window.limits if limit.is_never_met]:
            return ResultWarning(NO_WINDOW, f"No torque meets {' or '.join(never)}.", TORQUE)
        least, most = (
            show(end, kinds.TORQUE, self._system) for end in (floor.lower, ceiling.upper)
        )
        needs = f"{floor.check.name} needs at least {least}, and " if floor.lower else ""
        message = f"No torque will do: {needs}{ceiling.check.name} allows at most {most}"
        is_narrow = floor.lower <= ceiling.upper
        message += ", which leaves no room for the tolerance." if is_narrow else "."
        return ResultWarning(NO_WINDOW, message, TORQUE)

    def warnings_on_note(
        self, aim: str | None, model: AnyModel, given: Input
    ) -> list[ResultWarning]:
        """What there is to say of a note that is given, for this input of a model."""
        warnings = [_NO_UPPER_LIMIT] if self.upper == inf else []
        if aim == LOW and self.lower == 0:
            warnings.append(_NO_LOWER_LIMIT)
        return [*warnings, *model.note_warnings(given)]


_NO_UPPER_LIMIT = ResultWarning(
    "no_upper_limit",
    "Nothing limits the torque from above, so this is the least that will do. Add the screw's "
    "grade, or maximum_torque.",
    TORQUE,
)
_NO_LOWER_LIMIT = ResultWarning(
    "no_lower_limit",
    "Nothing limits the torque from below, so this is the middle of the window. Add a requirement, "
    "such as required_force.",
    TORQUE,
)


def _no_note(unmade: Unmade) -> Iterator[ResultWarning]:
    if unmade:
        checks = " and ".join(check.name for check in unmade)
        reasons = dict.fromkeys(reason for reasons in unmade.values() for reason in reasons)
        message = f"No torque is given while {checks} cannot be checked. {' '.join(reasons)}"
        yield ResultWarning("no_note", message, TORQUE)
