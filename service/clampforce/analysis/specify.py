"""The `specify` study: the torque for the drawing, or the changes that would allow one."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import combinations, islice
from math import floor, inf, log10
from typing import Annotated, NamedTuple

import numpy as np
from msgspec.structs import replace

from clampforce import limits
from clampforce.analysis.ranges import Box, Variation
from clampforce.analysis.study import StudyRequest, StudyResult, check_length, find_input
from clampforce.analysis.torque_note import (
    AIM_DESCRIPTION,
    AIMS,
    NO_WINDOW,
    ShownWindow,
    Unmade,
    note,
)
from clampforce.analysis.window import TOLERANCE, TORQUE, Limit, TorqueSearch, Window
from clampforce.core.audit import Assumption, Audit, ResultWarning
from clampforce.core.checks import FAIL, PASS, UNCHECKED, Reason
from clampforce.core.fields import Field, Member, value_at, with_values
from clampforce.core.inputs import range_check
from clampforce.core.model import AnyModel, RemedyRule
from clampforce.core.wire import (
    Answer,
    Assumptions,
    Design,
    Quantity,
    Warnings,
    WireResult,
    as_entered,
    design_number,
)
from clampforce.errors import InvalidInputError, TextError, either, invalid, with_prefix
from clampforce.steps import PAUSE, Steps
from clampforce.units import kinds
from clampforce.units.convert import scale, show
from clampforce.units.kinds import UnitSystem
from clampforce.units.numbers import plain_number


class SpecifyRequest(StudyRequest, kw_only=True):
    """A design without its torque, and optional ranges for what is uncertain."""

    vary: Annotated[
        list[Variation] | None,
        Field("The window holds anywhere in these ranges.", longest=limits.VARIED_FIELDS),
    ] = None
    aim: Annotated[str | None, Field(AIM_DESCRIPTION, lookup=AIMS, since=(1, 2))] = None


class TorqueLimit(Answer):
    """The applied torques that one check allows in the worst case."""

    check: Annotated[str, Field("The check's name.")]
    attainable: Annotated[bool, Field("False if no torque meets it.")]
    minimum_torque: Annotated[Quantity | None, Field("Left out if that side is open.")] = None
    maximum_torque: Annotated[Quantity | None, Field("Left out if that side is open.")] = None
    reason: Reason = None


class RemedyChange(Answer):
    """One input that a remedy changes."""

    field: Annotated[str, Field("Dotted path of the input.")]
    value: Annotated[str | None, Field("Its new value, as text. Absent if it is left out.")] = None


class Remedy(Answer, kw_only=True):
    """A change that was tried, and opens the window."""

    field: Annotated[str, Field("Dotted path of the input to change.")]
    value: Annotated[str, Field("Its new value, as text for a query or a cell.")]
    message: Annotated[str, Field("The change, and the torque that it allows.")]
    input: Annotated[Design, Field("The input with this change, for `specify`.", partial=True)]
    other_changes: Annotated[
        list[RemedyChange] | None,
        Field("The other inputs that must change with it, if any.", since=(1, 3)),
    ] = None


class Specification(StudyResult, kw_only=True):
    """The window of torque, and a setting within it or the changes that would open it."""

    feasible: Annotated[
        bool, Field("Whether every check was made, and the window has room for the tolerance.")
    ]
    note: Annotated[str | None, Field("If feasible: the line for the drawing.")] = None
    torque: Annotated[
        Quantity | None, Field("If feasible: a round setting whose whole band is in the window.")
    ] = None
    torque_tolerance: Annotated[float | None, Field("If feasible: that band, as a fraction.")] = (
        None
    )
    minimum_torque: Annotated[
        Quantity | None, Field("The least applied torque that passes. Left out if open.")
    ] = None
    minimum_set_by: Annotated[str | None, Field("The check that sets the minimum.")] = None
    maximum_torque: Annotated[
        Quantity | None, Field("The greatest applied torque that passes. Left out if open.")
    ] = None
    maximum_set_by: Annotated[str | None, Field("The check that sets the maximum.")] = None
    limits: Annotated[list[TorqueLimit], Field("What each check allows.")]
    assumptions: Assumptions
    warnings: Warnings
    verdict: Annotated[
        str | None,
        Field(
            "`pass` if feasible; `fail` if there is no window; `unchecked` if there is one, but a "
            "check could not be made.",
            since=(1, 2),
        ),
    ] = None
    conditions: Annotated[
        str | None,
        Field(
            "If feasible: the drawing's second line, on lubrication and running torque.",
            since=(1, 2),
        ),
    ] = None
    comparison: Annotated[
        str | None,
        Field(
            "For a screw with no tightening_practice: what the usual table gives, and why this "
            "differs.",
            since=(1, 2),
        ),
    ] = None
    input: Annotated[Design | None, Field("If feasible: the whole input, with the setting.")] = None
    result: Annotated[WireResult | None, Field("If feasible: the evaluation of that input.")] = None
    remedies: Annotated[
        list[Remedy] | None, Field("If not: each change that opens the window.")
    ] = None


_ROUND = (1, 1.2, 1.5, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9)


class Candidate(NamedTuple):
    """A value that a remedy may give its field: as text, as a design holds it, and in SI."""

    text: str
    value: Quantity | float | str
    si: float = 0.0


_Change = tuple[RemedyRule, Candidate]


def candidates(
    remedy: RemedyRule, member: Member, given: object, entered: object, system: UnitSystem
) -> list[Candidate]:
    """The values that a remedy may give its field, the smallest change first.

    `given` is the model's input. `entered` is this field in the design, whose unit is kept.
    """
    if remedy.options:
        read = member.type if member.is_number else str
        return [Candidate(option, read(option)) for option in remedy.options(given)]
    now, field = value_at(given, remedy.field), member.field
    if not now:
        return []
    if remedy.up_to is not None:
        low, high = now * (1 + 1e-9), field.to_si(remedy.up_to) * (1 + 1e-9)
    else:
        assert remedy.down_to is not None
        # Round steps never reach zero, so towards it they go only three decades down.
        low, high = field.to_si(remedy.down_to) * (1 - 1e-9) or now / 1000, now * (1 - 1e-9)
    unit = entered.unit if isinstance(entered, Quantity) else field.kind.unit(system)
    size = scale(field.kind, unit).factor
    first, last = (floor(log10(end / size)) for end in (low, high))
    numbers = [float(f"{m}e{decade}") for decade in range(first, last + 1) for m in _ROUND]
    if member.type is int:
        numbers = list(map(float, range(1, int(high) + 1)))
    suffix = f" {unit}" if member.is_quantity else ""
    found = [
        Candidate(plain_number(number) + suffix, design_number(member, number, unit), number * size)
        for number in numbers
        if low <= number * size <= high
    ]
    return sorted(found, key=lambda candidate: abs(candidate.si - now))


UNUSED_TORQUE = ResultWarning(
    "unused_field", "The torque is what is being found, so the one given was not used.", TORQUE
)
USUAL_TOLERANCE = 0.05
_TOLERANCE_ASSUMED = Assumption(
    TOLERANCE, str(USUAL_TOLERANCE), "This service's default for a torque tool. Use your tool's."
)
_SPREAD_HOLDS = "The tool is taken to hold this at any setting."
# The fraction that stands for a spread where no setting fits is at most this.
_WIDEST_TOLERANCE = 0.5
_BETTER_TOOL = RemedyRule(TOLERANCE, "Use a tool that holds a tolerance of {}.", down_to=0.01)
# The quick look can be wrong about ranges, so a few of its candidates are tried in full.
_FULL_TRIES = 3
_RETENTION = "retention"


class _Setting(NamedTuple):
    """A torque for the drawing, with the whole design and its result."""

    torque: Quantity
    note: str
    input: Design
    result: WireResult


def _read_aim(text: str | None) -> str | None:
    try:
        return AIMS.read(text)[0] if text else None
    except TextError as error:
        raise InvalidInputError(error.at("aim")) from None


class Specify:
    """A search for the drawing's torque. The constructor checks the request, and `run` works.

    A `spread` is the tool's tolerance as a torque, in SI, in place of the input's fraction.
    """

    def __init__(
        self, model: AnyModel, request: SpecifyRequest, system: UnitSystem, spread: float = 0
    ) -> None:
        self._model, self._audit, self._spread = model, Audit(system), spread
        self._system: UnitSystem = system
        self._aim = _read_aim(request.aim)
        vary = request.vary or []
        if vary:
            check_length(vary, limits.VARIED_FIELDS, "vary")
        for index, each in enumerate(vary):
            if each.field in (TORQUE, TOLERANCE):
                message = "The torque is what is being found. Give input.torque_tolerance instead."
                raise invalid(f"vary.{index}.field", "conflicting_fields", message)
        self._box = Box(model, vary)
        self._input = self._without_torque(request.input)
        self._search = TorqueSearch(model, self._input, self._box, system)
        self._check_ranges()
        if not self._search.study.computed_checks:
            raise self._nothing_to_check()

    def _without_torque(self, given: Design) -> Design:
        changes: dict[str, object] = {TORQUE: None}
        if value_at(given, TORQUE) is not None:
            self._audit.warnings.append(UNUSED_TORQUE)
        if self._spread:
            text = f"±{show(self._spread, kinds.TORQUE, self._system)}"
            self._audit.assumptions.append(Assumption(TOLERANCE, text, _SPREAD_HOLDS))
            changes[TOLERANCE] = 0.0
        elif value_at(given, TOLERANCE) is None:
            self._audit.assumptions.append(_TOLERANCE_ASSUMED)
            changes[TOLERANCE] = USUAL_TOLERANCE
        return with_values(given, changes)

    def _check_ranges(self) -> None:
        """Check the tolerance and the ranges' ends, which the study has set free and not read."""
        tolerance, study = find_input(self._model, TOLERANCE, "input"), self._search.study
        values = [(tolerance, study.given(tolerance))]
        values += [(r.variable, end) for r in self._box.ranges for end in {r.low, r.high}]
        for variable, value in values:
            try:
                range_check(variable.path, variable.member).apply(value, self._audit)
            except InvalidInputError as problem:
                (error,) = with_prefix("input", problem.errors)
                source = error.field if variable is tolerance else variable.source
                raise invalid(source, error.code, error.message) from None
        self._audit.warnings += self._box.warnings(study)

    def _nothing_to_check(self) -> InvalidInputError:
        fields = dict.fromkeys(check.asked_by for check in self._model.checks)
        wanted = either(path for path in fields if path.rpartition(".")[0] not in fields)
        message = f"There is no requirement for a torque to meet. Add {wanted}."
        return invalid("input", "nothing_to_check", message)

    def _filled_in(self, partial: Design, window: Window) -> Design:
        """A design with a window's tolerance, and the nominal value of each input that it lacks."""
        changes: dict[str, object] = {TOLERANCE: window.tolerance}
        for variable, value in zip(self._box.variables, window.cases[:, 0], strict=True):
            if value_at(partial, variable.path) is None:
                shown = as_entered(value, variable.member.field.kind, self._system)
                changes[variable.path] = variable.for_design(shown)
        return with_values(partial, changes)

    def _settings(self, window: Window) -> tuple[ShownWindow, Iterable[Decimal]]:
        """A window as it is shown, and the torques that fit it, the best first."""
        shown, aim = ShownWindow(window, self._system), self._aim or self._model.usual_aim
        if shown.is_unbounded:
            raise self._nothing_to_check()
        # A remedy may have put a fraction in the spread's place.
        if window.tolerance or not self._spread:
            return shown, shown.settings(aim)
        spread = self._spread / shown.size
        fitting = ShownWindow(window.narrowed(self._spread), self._system).settings(aim)
        best = list(islice((each for each in fitting if float(each) > spread), 1))
        middle = (shown.lower + shown.upper) / 2
        tolerance = spread / (float(best[0]) if best else max(middle, spread / _WIDEST_TOLERANCE))
        return ShownWindow(window.with_tolerance(tolerance), self._system), best

    def _setting(
        self, partial: Design, shown: ShownWindow, settings: Iterable[Decimal]
    ) -> _Setting | None:
        """The first of the settings that is possible, with the design's result there."""
        partial = self._filled_in(partial, shown.window)
        for setting in settings:
            torque = Quantity(float(setting), shown.unit)
            design = with_values(partial, {TORQUE: torque})
            # Rounding down can go below a prevailing torque.
            with suppress(InvalidInputError):
                result = self._model.answer(design, self._system)
                line = note(setting, shown.window.tolerance, shown.unit)
                return _Setting(torque, line, design, result)
        return None

    def run(self, *, with_remedies: bool = True) -> Steps[Specification]:
        yield from (study := self._search.study).opening()
        shown, settings = self._settings((yield from self._search.window()))
        window, setting = shown.window, self._setting(self._input, shown, settings)
        unmade = yield from _unmade(self._search, shown, setting)
        listed = [*study.computed_checks, *unmade]
        answer = Specification(
            model=self._model.name,
            model_version=self._model.version,
            feasible=setting is not None and not unmade,
            verdict=FAIL if setting is None else UNCHECKED if unmade else PASS,
            minimum_torque=shown.quantity(shown.lower),
            minimum_set_by=shown.minimum_set_by,
            maximum_torque=shown.quantity(shown.upper),
            maximum_set_by=shown.maximum_set_by,
            limits=[_limit(each, shown, unmade) for each in window.limits if each.check in listed],
            assumptions=self._audit.assumptions + study.assumptions,
            warnings=[],
        )
        warnings = self._audit.warnings + shown.warnings(unmade, has_setting=bool(setting))
        warnings += setting.result.warnings if setting else study.warnings
        if setting and not unmade:
            answer.torque, answer.note, answer.input, answer.result = setting
            answer.torque_tolerance = window.tolerance
            warnings += shown.warnings_on_note(self._aim, self._model, study.base)
        elif not setting and with_remedies:
            warnings = [self._with_retention_explained(each, shown) for each in warnings]
            answer.remedies = yield from self._remedies(window)
            warnings += [] if answer.remedies or unmade else [_NO_REMEDY]
        answer.warnings = list(dict.fromkeys(warnings))
        if not unmade:
            self._explain(answer, window)
        return answer

    def _explain(self, answer: Specification, window: Window) -> None:
        """Add the note's conditions, and the comparison with a table."""
        model, system, top = self._model, self._system, window.ceiling
        given = model.read(self._filled_in(self._input, window), Audit(system), [TORQUE])
        if answer.feasible and model.conditions:
            answer.conditions = model.conditions(given, system)
        if model.comparison and 0 < top.upper < inf:
            answer.comparison = model.comparison(given, top.upper, top.check, system)

    def _with_retention_explained(
        self, warning: ResultWarning, shown: ShownWindow
    ) -> ResultWarning:
        """The warning of no window, with why the module is not held at the highest setting."""
        if warning.code != NO_WINDOW or shown.minimum_set_by != _RETENTION:
            return warning
        window = shown.window
        if not 0 < (highest := window.ceiling.upper / (1 + window.tolerance)) < inf:
            return warning
        design = self._filled_in(self._input, window)
        with suppress(InvalidInputError):
            design = with_values(design, {TORQUE: Quantity(highest, "N*m")})
            for each in self._model.run_design(design, self._system).audit.warnings:
                if each.field == _RETENTION:
                    at = show(highest, kinds.TORQUE, self._system)
                    return replace(warning, message=f"{warning.message} At {at}: {each.message}")
        return warning

    def _remedies(self, window: Window) -> Steps[list[Remedy]]:
        """For each of the model's remedies, the smallest change that opens the window."""
        varied, given = {variable.path for variable in self._box.variables}, self._search.study.base
        rules = [
            rule
            for rule in self._model.remedies
            if varied.isdisjoint([rule.field, *(rule.along_with or ())])
            and (rule.applies is None or rule.applies(given))
        ]
        lifts = [rule for rule in rules if rule.lifts_margin]
        found = yield from self._single_changes([_BETTER_TOOL], window)
        found += yield from self._lifted_margins(lifts, window)
        found += yield from self._single_changes([r for r in rules if r not in lifts], window)
        return found

    def _single_changes(self, rules: Sequence[RemedyRule], window: Window) -> Steps[list[Remedy]]:
        """The first remedy for each field that opens the window by itself."""
        found: dict[str, Remedy] = {}
        for rule in (each for each in rules if each.field not in found):
            for candidate in (yield from self._promising(rule, window))[:_FULL_TRIES]:
                if remedy := (yield from self._remedy([(rule, candidate)], window)):
                    found[rule.field] = remedy
                    break
        return list(found.values())

    def _lifted_margins(self, rules: Sequence[RemedyRule], window: Window) -> Steps[list[Remedy]]:
        """Each set of margins whose lifting opens the window, unless a part of that set does."""
        given = self._search.study.base
        found: dict[frozenset[str], Remedy] = {}
        lifts = [
            (rule, candidates(rule, self._model.inputs[rule.field], given, None, self._system)[0])
            for rule in rules
        ]
        for count in range(1, len(lifts) + 1):
            for some in combinations(lifts, count):
                fields = frozenset(rule.field for rule, _ in some)
                if any(fewer < fields for fewer in found):
                    continue
                if remedy := (yield from self._remedy(some, window)):
                    found[fields] = remedy
        return list(found.values())

    def _remedy(self, changes: Sequence[_Change], window: Window) -> Steps[Remedy | None]:
        """The remedy that makes all these changes, if they open the window."""
        mended = self._mended(*changes)
        if not (setting := (yield from self._try(mended, window))):
            return None
        advice = " ".join(rule.advice.format(candidate.text) for rule, candidate in changes)
        first, *others = (RemedyChange(rule.field, candidate.text) for rule, candidate in changes)
        others += [
            RemedyChange(path, None if value is None else str(value))
            for rule, _ in changes
            for path, value in (rule.along_with or {}).items()
            if value != value_at(self._input, path)
        ]
        return Remedy(
            field=first.field,
            value=first.value or "",
            message=f"{advice} Then {setting.note[0].lower()}{setting.note[1:]}.",
            input=with_values(mended, {TOLERANCE: value_at(setting.input, TOLERANCE)}),
            other_changes=others or None,
        )

    def _mended(self, *changes: _Change) -> Design:
        design = self._input
        for rule, candidate in changes:
            design = with_values(design, {**(rule.along_with or {}), rule.field: candidate.value})
        return design

    def _promising(self, remedy: RemedyRule, window: Window) -> Steps[list[Candidate]]:
        """A remedy's candidates that seem, at a quick look, to open the window."""
        model, tolerance = self._model, window.tolerance
        has_tool = with_values(self._input, {TOLERANCE: tolerance})
        given = has_tool if remedy is _BETTER_TOOL else self._search.study.base
        member, entered = model.inputs[remedy.field], value_at(self._input, remedy.field)
        offered = candidates(remedy, member, given, entered, self._system)
        if remedy is _BETTER_TOOL:
            return [candidate for candidate in offered if window.has_room(candidate.si)]
        if offered and not remedy.options:
            free = [find_input(model, remedy.field, "input")]
            search = TorqueSearch(model, self._input, self._box, self._system, free)
            values = np.array([candidate.si for candidate in offered])
            opens = yield from search.would_open(window.cases, values, tolerance)
            yield PAUSE
            return [candidate for candidate, ok in zip(offered, opens, strict=True) if ok]
        kept = []
        for candidate in offered:
            mended = self._mended((remedy, candidate))
            with suppress(InvalidInputError):
                search = TorqueSearch(model, mended, self._box, self._system)
                (opens,) = yield from search.would_open(window.cases, None, tolerance)
                if opens:
                    kept.append(candidate)
            yield PAUSE
        return kept

    def _try(self, mended: Design, before: Window) -> Steps[_Setting | None]:
        """The setting of a changed design, if it has one at which every check is made."""
        with suppress(InvalidInputError):
            search = TorqueSearch(self._model, mended, self._box, self._system)
            shown, settings = self._settings((yield from search.window(before.cases)))
            setting = self._setting(mended, shown, settings)
            if setting and not (yield from _unmade(search, shown, setting)):
                return setting
        return None


_NO_REMEDY = ResultWarning(
    "no_remedy", "No change that was tried opens the window. Change several things.", TORQUE
)


def _unmade(search: TorqueSearch, shown: ShownWindow, setting: _Setting | None) -> Steps[Unmade]:
    return search.obstacles(shown.torque_to_probe(setting.torque.value if setting else None))


def _limit(limit: Limit, shown: ShownWindow, unmade: Unmade) -> TorqueLimit:
    least, greatest = map(shown.quantity, shown.ends(limit.lower, limit.upper))
    reason = " ".join(unmade.get(limit.check, ())) or None
    return TorqueLimit(limit.check.name, not limit.is_never_met, least, greatest, reason)
