"""One torque for all of a batch's items: the window that they share, and a setting within it."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from math import inf

from clampforce.analysis.torque_note import note, round_settings
from clampforce.analysis.window import TOLERANCE, TORQUE
from clampforce.batches.items import Item
from clampforce.batches.outcomes import ERROR, Outcome
from clampforce.batches.wire import CommonTorque
from clampforce.core.audit import ResultWarning
from clampforce.core.checks import FAIL, PASS, UNCHECKED
from clampforce.core.fields import with_values
from clampforce.core.wire import Quantity
from clampforce.errors import RequestError, quote
from clampforce.units import kinds
from clampforce.units.kinds import UnitSystem
from clampforce.units.numbers import DecimalMark, with_decimal_mark

_MOST_LISTED, _MOST_QUOTED = 20, 3
_EACH_ITS_OWN = "The items' conditions differ. Give each item's own with this note."
_NO_LOWER_LIMIT = ResultWarning(
    "no_lower_limit",
    "This is less than some items would get alone, and no item says what it needs. Add a "
    "requirement, such as required_force, or a larger screw may be left loose.",
    TORQUE,
)


class _ItemLabels:
    """Some items: how many, and the first few labels."""

    def __init__(self) -> None:
        self.count, self.labels = 0, list[str]()

    def add(self, label: str) -> None:
        self.count += 1
        if self.count <= _MOST_LISTED:
            self.labels.append(label)

    def __str__(self) -> str:
        more = f" and {self.count - _MOST_QUOTED:,} more" if self.count > _MOST_QUOTED else ""
        return ", ".join(map(quote, self.labels[:_MOST_QUOTED])) + more


class _End:
    """One end of the shared window, with the check and the items that set it."""

    def __init__(self, *, is_upper: bool) -> None:
        self.value, self._tighter = (inf, min) if is_upper else (0.0, max)
        self.torque: Quantity | None = None
        self.check: str | None = None
        self.items = _ItemLabels()

    def add(self, torque: Quantity | None, check: str | None, label: str) -> None:
        if torque and self._tighter(torque.value, self.value) == torque.value:
            if torque.value != self.value:
                self.value, self.torque, self.check, self.items = (
                    torque.value,
                    torque,
                    check,
                    _ItemLabels(),
                )
            self.items.add(label)

    def __str__(self) -> str:
        assert self.torque is not None
        return f"{self.value:.4g} {self.torque.unit.replace('*', '·')} ({self.check})"


class SharedWindow:
    """Takes each item's outcome by `add`, then each item by `confirm`, and gives the `answer`.

    The second round is needed since a check that can be made at an item's own setting may not be
    at another torque within its window.
    """

    def __init__(self, system: UnitSystem, aim: str | None, mark: DecimalMark | None) -> None:
        self._system: UnitSystem = system
        self._aim, self._mark, self._unit = aim, mark, kinds.TORQUE.unit(system)
        self._lower, self._upper = _End(is_upper=False), _End(is_upper=True)
        self._without_note = {verdict: _ItemLabels() for verdict in (FAIL, ERROR, UNCHECKED)}
        self._unconfirmed = _ItemLabels()
        # By code: the first warning at the common setting, and the items that draw it.
        self._warnings: dict[str, tuple[ResultWarning, _ItemLabels]] = {}
        self._tolerance = 0.0
        self._own_settings, self._conditions = set[float](), set[str | None]()
        self._usual_aims = set[str | None]()

    def add(self, outcome: Outcome) -> None:
        label, own = outcome.label, outcome.specification
        if own:
            self._lower.add(own.minimum_torque, own.minimum_set_by, label)
            self._upper.add(own.maximum_torque, own.maximum_set_by, label)
        if not (own and own.torque and outcome.model):
            self._without_note[outcome.verdict].add(label)
            return
        self._tolerance = max(self._tolerance, own.torque_tolerance or 0.0)
        self._own_settings.add(own.torque.value)
        self._conditions.add(own.conditions)
        self._usual_aims.add(outcome.model.usual_aim)

    def _settings(self) -> Iterator[Decimal]:
        """The torques whose whole band fits the shared window, the best first.

        With no aim, the items' own settings come first: one may be a maker's rated torque.
        """
        lower, upper, tolerance = self._lower.value, self._upper.value, self._tolerance
        is_own_wanted = self._aim is None or len(self._own_settings) == 1
        for own in sorted(self._own_settings, reverse=True) if is_own_wanted else ():
            if lower <= own * (1 - tolerance) and own * (1 + tolerance) <= upper * (1 + 1e-9):
                yield Decimal(repr(own))
        usual = next(iter(self._usual_aims)) if len(self._usual_aims) == 1 else None
        yield from round_settings(lower, upper, tolerance, self._aim or usual)

    @cached_property
    def setting(self) -> Decimal | None:
        """The torque that is to be confirmed, once all items have been added."""
        is_prevented = any(each.count for each in self._without_note.values())
        return None if is_prevented or not self._own_settings else next(self._settings(), None)

    def confirm(self, item: Item, label: str) -> None:
        """Evaluate an item at the setting."""
        values = {
            TORQUE: Quantity(float(self.setting or 0), self._unit),
            TOLERANCE: self._tolerance,
        }
        with suppress(RequestError):
            evaluation = item.model.run_design(with_values(item.design, values), self._system)
            for code, warning in {each.code: each for each in evaluation.audit.warnings}.items():
                self._warnings.setdefault(code, (warning, _ItemLabels()))[1].add(label)
            if evaluation.ranking.verdict() == PASS:
                return
        self._unconfirmed.add(label)

    def _obstacle(self, unread_rows: int) -> tuple[str, str, list[str]] | None:
        """The verdict, the reason and the items, if there is no common torque."""
        lower, upper, without = self._lower, self._upper, self._without_note
        if (items := without[FAIL]).count:
            return FAIL, f"No torque suits {items}, even alone.", items.labels
        is_narrow = lower.value / (1 - self._tolerance) > upper.value / (1 + self._tolerance)
        if is_narrow and not self.setting:
            reason = (
                f"{lower.items} must have at least {lower}, and {upper.items} at most {upper}. "
                f"No torque with a tolerance of {self._tolerance * 100:.3g} % suits them all."
            )
            return FAIL, reason, list(dict.fromkeys(lower.items.labels + upper.items.labels))
        for verdict, words in (ERROR, "In error, or no screw"), (UNCHECKED, "Not fully checked"):
            if (items := without[verdict]).count:
                reason = f"{words}: {items}. Mend each, or leave it out."
                return UNCHECKED, reason, items.labels
        if (items := self._unconfirmed).count:
            reason = f"At {self.setting:f} {self._unit.replace('*', '·')}, which is within every "
            return UNCHECKED, f"{reason}window, {items} could not be confirmed.", items.labels
        if unread_rows:
            return UNCHECKED, "Rows that may be designs were hidden or taken for titles.", []
        return None if self.setting else (UNCHECKED, "There is no item.", [])

    def _warnings_on_note(self, setting: Decimal) -> Iterator[ResultWarning]:
        if self._lower.torque is None and float(setting) < max(self._own_settings):
            yield _NO_LOWER_LIMIT
        for warning, items in self._warnings.values():
            yield ResultWarning(warning.code, f"{items}: {warning.message}", warning.field)

    def answer(self, unread_rows: int) -> CommonTorque:
        lower, upper = self._lower, self._upper
        common = CommonTorque(
            PASS,
            feasible=True,
            minimum_torque=lower.torque,
            minimum_set_by=lower.check,
            minimum_items=lower.items.labels or None,
            maximum_torque=upper.torque,
            maximum_set_by=upper.check,
            maximum_items=upper.items.labels or None,
        )
        if obstacle := self._obstacle(unread_rows):
            common.verdict, common.reason, labels = obstacle
            common.feasible, common.prevented_by = False, labels or None
        elif self.setting:
            line = note(self.setting, self._tolerance, self._unit)
            common.note = with_decimal_mark(line, self._mark)
            conditions, *others = self._conditions
            common.conditions = _EACH_ITS_OWN if others else conditions
            common.torque = Quantity(float(self.setting), self._unit)
            common.torque_tolerance = self._tolerance
            common.warnings = list(self._warnings_on_note(self.setting))
        return common


def in_words(common: CommonTorque) -> str:
    """The common note with its conditions, or why there is none."""
    if not common.feasible:
        return f"There is no one torque for all. {common.reason}"
    remarks = [common.conditions, *(each.message for each in common.warnings or ())]
    return " ".join([f"One torque for all: {common.note}.", *filter(None, remarks)])
