"""A batch's items specified as single calls would be, but for the remedies: together, or alone."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from msgspec.structs import astuple

from clampforce.analysis.specify import USUAL_TOLERANCE, Specification, Specify, SpecifyRequest
from clampforce.analysis.torque_note import ShownWindow, Unmade, note
from clampforce.analysis.window import (
    EXACT,
    TOLERANCE,
    TORQUE,
    Limit,
    Window,
    applied_utilizations,
    find_bounds,
)
from clampforce.batches.groups import GroupArrays
from clampforce.batches.items import TORQUE_UNCONFIRMED, AnsweredItems, Item
from clampforce.batches.wire import ItemSpecification
from clampforce.core.alternatives import UnlikeItems, each_item
from clampforce.core.audit import ArrayAudit, ResultWarning
from clampforce.core.checks import BY_RANK, FAIL, PASS, UNCHECKED, Check, Rank
from clampforce.core.columns import Floats, column_of, map_items
from clampforce.core.fields import value_at, with_values
from clampforce.core.inputs import range_check
from clampforce.core.model import AnyModel
from clampforce.core.wire import Quantity
from clampforce.errors import FieldError, InvalidInputError, TextError, invalid
from clampforce.steps import PAUSE, Steps
from clampforce.tables.columns.overrides import Harmless
from clampforce.tables.rows.descriptions import unread_words
from clampforce.units import kinds
from clampforce.units.convert import answer_factor
from clampforce.units.kinds import UnitSystem
from clampforce.units.numbers import DecimalMark, with_decimal_mark

_THREAD = "thread"
_ITEMS_A_STEP = 128
_NO_CASES, _EXACTLY = np.empty((0, 1)), np.zeros((1, 1))
# The bounds are rounded inwards, and a torque that is just on one is still inside.
_SLACK = 1e-9
_WHY_NOT = "no_window", "no_note"
# The rows of torques at which a group is evaluated once its windows are known.
_SETTING, _PROBE, _GIVEN = range(3)


def _fit(
    torque: float, tolerance: float, answer: Specification | ItemSpecification, *, passes: bool
) -> str:
    """How the band of an item's own torque, in the answer's unit, lies to its window."""
    if answer.verdict == FAIL:
        return "no_window"
    least, greatest = answer.minimum_torque, answer.maximum_torque
    for spread in (0, tolerance):
        if greatest and torque * (1 + spread) > greatest.value * (1 + _SLACK):
            return "too_high"
        if least and torque * (1 - spread) < least.value * (1 - _SLACK):
            return "too_low"
    return "inside" if passes and answer.feasible else UNCHECKED


class OwnTorque(NamedTuple):
    """How the torque that an item already has lies to its window, and the verdict at it."""

    fit: str
    verdict: str


def _add_own_torque(answer: ItemSpecification, own: OwnTorque) -> None:
    """Say how an item's own torque fares, so that the pass of the new one cannot hide it."""
    answer.given_torque_fit, answer.given_torque_verdict = own
    if own.fit != "inside":
        answer.warning_codes = [*(answer.warning_codes or ()), TORQUE_UNCONFIRMED]


def _add_warnings(answer: ItemSpecification, warnings: Sequence[ResultWarning]) -> None:
    answer.warning_codes = [warning.code for warning in warnings]
    answer.reason = " ".join([each.message for each in warnings if each.code in _WHY_NOT]) or None


def _add_reading(answer: ItemSpecification, item: Item) -> None:
    """Say how an item's row was read, and what in it was not."""
    answer.warnings, answer.assumptions = [*item.warnings] or None, [*item.assumptions] or None


def _reject_if_no_torque(model: AnyModel) -> None:
    if not model.is_torque_driven:
        message = f"A {model.name} has no torque to find. Send it to /v1/batch, or leave it out."
        raise invalid("", "nothing_to_check", message)


def _within_item(error: FieldError) -> FieldError:
    """A request's error, with its path within the design."""
    return FieldError(
        error.field.removeprefix("input").removeprefix("."), error.code, error.message
    )


def specify_item(
    item: Item, system: UnitSystem, aim: str | None, *, with_remedies: bool
) -> Steps[tuple[SpecifyRequest, Specification]]:
    """The single call for an item, without its own torque. Errors have their paths in the item."""
    _reject_if_no_torque(item.model)
    request = SpecifyRequest(input=with_values(item.design, {TORQUE: None}), aim=aim)
    try:
        answer = yield from Specify(item.model, request, system).run(with_remedies=with_remedies)
    except InvalidInputError as problem:
        raise InvalidInputError(*map(_within_item, problem.errors)) from None
    return request, answer


def judge_own_torque(item: Item, answer: Specification, system: UnitSystem) -> OwnTorque | None:
    """How the torque that an item already has fares. None if it has none."""
    model, torque = item.model, value_at(item.design, TORQUE)
    if not torque:
        return None
    tolerance, verdict = value_at(item.design, TOLERANCE), FAIL  # if that torque is impossible
    tolerance = USUAL_TOLERANCE if tolerance is None else tolerance
    try:
        in_si = model.inputs[TORQUE].field.scale(torque.unit).to_si(torque.value)
    except TextError:
        return OwnTorque(UNCHECKED, UNCHECKED)
    with suppress(InvalidInputError):
        design = with_values(item.design, {TOLERANCE: tolerance})
        verdict = model.run_design(design, system).ranking.verdict()
    shown = in_si / answer_factor(kinds.TORQUE, system)
    return OwnTorque(_fit(shown, tolerance, answer, passes=verdict == PASS), verdict)


class FindTorques:
    """The `Question` of each item's torque for the drawing."""

    # Even two items share a search's fixed cost, and a search tries 65 torques of each at a time.
    group_sizes = range(2, 513)

    def __init__(
        self, system: UnitSystem, aim: str | None, mark: DecimalMark | None, harmless: Harmless
    ) -> None:
        self._system: UnitSystem = system
        self._aim, self._mark, self._harmless = aim, mark, harmless

    def _unread_words(self, thread: str | None) -> str | None:
        return " ".join(unread_words(thread, self._harmless)) or None if thread else None

    def _write_with_mark(self, answer: ItemSpecification) -> None:
        answer.note = with_decimal_mark(answer.note, self._mark)
        answer.conditions = with_decimal_mark(answer.conditions, self._mark)

    def together(self, items: GroupArrays) -> Steps[AnsweredItems]:
        _reject_if_no_torque(items.model)
        answers = yield from _GroupSearch(items, self._system, self._aim).answers()
        for answer in answers if self._mark == "," else ():
            self._write_with_mark(answer)
        columns = map(column_of, zip(*map(astuple, answers), strict=True))
        merged = ItemSpecification(*columns)
        _add_reading(merged, items.sample)
        merged.unread_words = map_items(self._unread_words, value_at(items.design(), _THREAD))
        return AnsweredItems(items.indices, items.model, merged, merged.warning_codes or ())

    def alone(self, index: int, item: Item) -> Steps[AnsweredItems]:
        _, whole = yield from specify_item(item, self._system, self._aim, with_remedies=False)
        shared = set(ItemSpecification.__struct_fields__).intersection(whole.__struct_fields__)
        answer = ItemSpecification(**{name: getattr(whole, name) for name in shared})
        _add_reading(answer, item)
        answer.unread_words = self._unread_words(value_at(item.design, _THREAD))
        self._write_with_mark(answer)
        _add_warnings(answer, [*whole.warnings, *item.warnings])
        if own := judge_own_torque(item, whole, self._system):
            _add_own_torque(answer, own)
        return AnsweredItems([index], item.model, answer, answer.warning_codes or ())


class _GroupSearch:
    """The search for the torques of a group. It leaves out any item that needs a closer look."""

    def __init__(self, items: GroupArrays, system: UnitSystem, aim: str | None) -> None:
        self._items, self._model, self._aim = items, items.model, aim or items.model.usual_aim
        self._system: UnitSystem = system
        self._own_torques = items.numbers.get(TORQUE)
        self._tolerances = items.numbers.get(TOLERANCE, np.full(len(items), USUAL_TOLERANCE))
        # What is said of the request comes ahead of all other warnings, as in a single call.
        self._request = ArrayAudit(system, len(items))
        if self._own_torques is not None:
            self._request.impossible |= ~np.isfinite(self._own_torques)
        range_check(TOLERANCE, self._model.inputs[TOLERANCE]).apply(self._tolerances, self._request)
        if self._request.impossible.any():
            raise UnlikeItems.excluding(self._request.impossible)
        self._reading = ArrayAudit(system, len(items))
        self._given = self._model.read(items.design(), self._reading, (TORQUE, TOLERANCE))
        # The items' errors that no torque mends show here, and so does whatever makes them unlike.
        audit = self._run(np.ones((1, len(items))))
        self._checks: list[Check] = [outcome.check for outcome in audit.outcomes]
        if not any(outcome.has_figures for outcome in audit.outcomes):
            raise UnlikeItems.excluding(np.ones(len(items), np.bool_))

    def _run(self, torques: Floats, tolerances: Floats = _EXACTLY) -> ArrayAudit:
        """Evaluate rows of torques, each with one for every item."""
        audit = ArrayAudit(self._system, torques.shape)
        audit.warnings += self._reading.warnings
        self._evaluation = self._items.run(
            self._given, audit, torque=torques, torque_tolerance=tolerances
        )
        return audit

    def _windows(self) -> Steps[list[Window]]:
        def utilizations(torques: Floats) -> Floats:
            return applied_utilizations(self._run(torques), self._tolerances)

        lower, upper = yield from find_bounds(utilizations, len(self._items), EXACT)
        if (impossible := np.isnan(lower[0])).any():
            raise UnlikeItems.excluding(impossible)
        by_item = zip(lower.T.tolist(), upper.T.tolist(), self._tolerances.tolist(), strict=True)
        return [
            Window(list(map(Limit, self._checks, least, greatest)), _NO_CASES, tolerance)
            for least, greatest, tolerance in by_item
        ]

    def answers(self) -> Steps[list[ItemSpecification]]:
        windows, settings = [], []
        for count, window in enumerate((yield from self._windows())):
            windows.append(shown := ShownWindow(window, self._system))
            settings.append(None if shown.is_unbounded else next(shown.settings(self._aim), None))
            if not count % _ITEMS_A_STEP:
                yield PAUSE
        audit = self._run_at(windows, settings)
        has_setting = np.array([setting is not None for setting in settings])
        is_unbounded = np.array([shown.is_unbounded for shown in windows])
        if (needs_a_look := is_unbounded | (has_setting & audit.impossible[_SETTING])).any():
            raise UnlikeItems.excluding(needs_a_look)
        yield PAUSE
        unmade = audit.obstacles_by_item(_PROBE)
        answers = list(map(self._answer, windows, settings, unmade))
        yield PAUSE
        self._add_conditions(answers)
        self._add_warnings(answers, windows, unmade, audit)
        self._add_fits(answers, audit)
        return answers

    def _run_at(
        self, windows: Sequence[ShownWindow], settings: Iterable[Decimal | None]
    ) -> ArrayAudit:
        """Evaluate each item at its setting, where unmade checks show, and at its own torque."""
        figures = [float(setting or 0) for setting in settings]
        at_setting = np.array(figures) * windows[0].size
        probes = list(map(ShownWindow.torque_to_probe, windows, figures))
        own = at_setting if self._own_torques is None else self._own_torques
        tolerances = self._tolerances * np.array([[1.0], [0.0], [1.0]])
        return self._run(
            np.array([np.where(at_setting, at_setting, probes), probes, own]), tolerances
        )

    def _answer(
        self, shown: ShownWindow, setting: Decimal | None, unmade: Unmade
    ) -> ItemSpecification:
        answer = ItemSpecification(
            verdict=FAIL if setting is None else UNCHECKED if unmade else PASS,
            feasible=setting is not None and not unmade,
            minimum_torque=shown.quantity(shown.lower),
            minimum_set_by=shown.minimum_set_by,
            maximum_torque=shown.quantity(shown.upper),
            maximum_set_by=shown.maximum_set_by,
        )
        if setting is not None and not unmade:
            answer.torque = Quantity(float(setting), shown.unit)
            answer.torque_tolerance = tolerance = shown.window.tolerance
            answer.note = note(setting, tolerance, shown.unit)
        return answer

    def _add_conditions(self, answers: Sequence[ItemSpecification]) -> None:
        if conditions := self._model.conditions:
            for answer, given in zip(answers, each_item(self._evaluation.given), strict=False):
                answer.conditions = conditions(given, self._system) if answer.feasible else None

    def _add_warnings(
        self,
        answers: Sequence[ItemSpecification],
        windows: Sequence[ShownWindow],
        unmade: Sequence[Unmade],
        audit: ArrayAudit,
    ) -> None:
        of_request = self._request.unworded_warnings()
        at_setting, at_any = audit.unworded_warnings(_SETTING), audit.unworded_warnings()
        for place, (answer, shown) in enumerate(zip(answers, windows, strict=True)):
            has_setting = answer.verdict != FAIL
            warnings = [
                *of_request[place],
                *shown.warnings(unmade[place], has_setting=has_setting),
                *(at_setting if has_setting else at_any)[place],
            ]
            if answer.feasible:
                warnings += shown.warnings_on_note(self._aim, self._model, self._given)
            _add_warnings(answer, [*dict.fromkeys(warnings), *self._items.sample.warnings])

    def _add_fits(self, answers: Sequence[ItemSpecification], audit: ArrayAudit) -> None:
        if self._own_torques is None:
            return
        shown = self._own_torques / answer_factor(kinds.TORQUE, self._system)
        ranks = np.where(audit.impossible[_GIVEN], Rank.FAIL, audit.ranks[_GIVEN])
        for answer, torque, tolerance, rank in zip(
            answers, shown.tolist(), self._tolerances.tolist(), ranks.tolist(), strict=True
        ):
            fit = _fit(torque, tolerance, answer, passes=rank == Rank.PASS)
            _add_own_torque(answer, OwnTorque(fit, BY_RANK[rank]))
