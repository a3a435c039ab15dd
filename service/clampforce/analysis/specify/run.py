"""From a design without its torque to the line for the drawing."""

from contextlib import suppress
from decimal import ROUND_CEILING, ROUND_FLOOR
from math import inf
from typing import Any, NamedTuple

import numpy as np

from clampforce import limits
from clampforce.analysis.envelope import check_length
from clampforce.analysis.ranges import Box
from clampforce.analysis.specify.remedies import Candidate, candidates
from clampforce.analysis.specify.setting import note, rounded, settings
from clampforce.analysis.specify.window import TOLERANCE, TORQUE, Design, Limit, Window
from clampforce.analysis.specify.wire import (
    SpecifyRequest,
    TorqueLimit,
    remedy_type,
    specification_type,
)
from clampforce.analysis.study import find_input
from clampforce.declare.audit import Assumption, Audit, ResultWarning
from clampforce.declare.checks import FAIL, PASS, UNCHECKED, Check
from clampforce.declare.fields import leaves, value_at
from clampforce.declare.model import AnyModel, Remedy
from clampforce.declare.ranges import range_check
from clampforce.declare.wire import Quantity, WireInput, WireResult
from clampforce.declare.writer import as_entered
from clampforce.errors import InvalidInputError, either, invalid, within
from clampforce.formats.flat import changed, wire_number
from clampforce.steps import PAUSE, Steps
from clampforce.units import kinds
from clampforce.units.convert import answer_factor, show
from clampforce.units.kinds import UnitSystem

_USUAL_TOLERANCE = 0.05
_TOLERANCE_ASSUMED = Assumption(
    TOLERANCE, str(_USUAL_TOLERANCE), "This service's default for a torque tool. Use your tool's."
)
_BETTER_TOOL = Remedy(TOLERANCE, "Use a tool that holds a tolerance of {}.", down_to=0.01)
# The quick look can be wrong about ranges, so a few of its candidates are tried in full.
_FULL_TRIES = 3
_BOUND_DIGITS = 12
_ANY_TORQUE = 1.0


class _Setting(NamedTuple):
    torque: Quantity
    note: str
    input: WireInput
    result: WireResult


# By check, the reasons why it cannot be made.
_Unmade = dict[Check, list[str]]


class Specify:
    """Checks the request when made; `run` does the work."""

    def __init__(self, model: AnyModel, request: SpecifyRequest, system: UnitSystem) -> None:
        self._model, self._audit = model, Audit(system)
        self._system: UnitSystem = system
        vary = request.vary or []
        if vary:
            check_length(vary, limits.VARIED_FIELDS, "vary")
        for index, each in enumerate(vary):
            if each.field in (TORQUE, TOLERANCE):
                message = "The torque is what is being found. Give input.torque_tolerance instead."
                raise invalid(f"vary.{index}.field", "conflicting_fields", message)
        self._box = Box(model, vary)
        self._input = self._without_torque(request.input)
        self._design = Design(model, self._input, self._box, system)
        self._check_ranges()
        if not self._design.study.computed_checks:
            raise self._nothing_to_check()

    def _without_torque(self, given: Any) -> Any:
        changes: dict[str, Any] = {TORQUE: None}
        if given.torque is not None:
            message = "The torque is what is being found, so the one given was not used."
            self._audit.warnings.append(ResultWarning("unused_field", message, TORQUE))
        if given.torque_tolerance is None:
            self._audit.assumptions.append(_TOLERANCE_ASSUMED)
            changes[TOLERANCE] = _USUAL_TOLERANCE
        return changed(given, changes)

    def _check_ranges(self) -> None:
        """The study has set these inputs free, and so has not looked at their values."""
        tolerance, study = find_input(self._model, TOLERANCE, "input"), self._design.study
        values = [(tolerance, study.given(tolerance))]
        values += [(r.variable, end) for r in self._box.ranges for end in {r.low, r.high}]
        for variable, value in values:
            try:
                range_check(variable.path, variable.member).apply(value, self._audit)
            except InvalidInputError as refusal:
                (error,) = within("input", refusal.errors)
                source = error.field if variable is tolerance else variable.source
                raise invalid(source, error.code, error.message) from None
        self._audit.warnings += self._box.warnings(study)

    def _nothing_to_check(self) -> InvalidInputError:
        fields = dict.fromkeys(check.asked_by for check in self._model.checks)
        wanted = either(path for path in fields if path.rpartition(".")[0] not in fields)
        message = f"There is no requirement for a torque to meet. Add {wanted}."
        return invalid("input", "nothing_to_check", message)

    def _shown(self, torque: float, rounding: str) -> float:
        """In the answer's unit, rounded inwards so that a bound itself passes."""
        shown = torque / answer_factor(kinds.TORQUE, self._system)
        return float(rounded(shown, _BOUND_DIGITS, rounding))

    def _ends(self, lower: float, upper: float) -> tuple[float, float]:
        return self._shown(lower, ROUND_CEILING), self._shown(upper, ROUND_FLOOR)

    def _quantity(self, shown: float) -> Quantity | None:
        return Quantity(shown, kinds.TORQUE.unit(self._system)) if 0 < shown < inf else None

    def _setting(self, partial: Any, window: Window) -> _Setting | None:
        tolerance, unit = partial.torque_tolerance, kinds.TORQUE.unit(self._system)
        if not window.has_room(tolerance):
            return None
        lower, upper = self._ends(window.floor.lower, window.ceiling.upper)
        if (lower, upper) == (0, inf):
            raise self._nothing_to_check()
        changes = {}
        for variable, value in zip(self._box.variables, window.cases[:, 0], strict=True):
            if value_at(partial, variable.path) is None:
                shown = as_entered(value, variable.member.field.kind, self._system)
                changes[variable.path] = wire_number(variable.member, shown.value, shown.unit)
        for setting in settings(lower, upper, tolerance):
            changes[TORQUE] = {"value": float(setting), "unit": unit}
            wire = changed(partial, changes, self._model.wire_input)
            # Rounding down can go below a prevailing torque.
            with suppress(InvalidInputError):
                result = self._model.answer(wire, self._system)
                return _Setting(wire.torque, note(setting, tolerance, unit), wire, result)
        return None

    def run(self) -> Steps[Any]:
        window = yield from self._design.window()
        floor, ceiling, study = window.floor, window.ceiling, self._design.study
        lower, upper = self._ends(floor.lower, ceiling.upper)
        setting = self._setting(self._input, window)
        unmade = yield from self._unmade(self._design, window, setting)
        listed = [*study.computed_checks, *unmade]
        answer = specification_type(self._model)(
            model=self._model.name,
            model_version=self._model.version,
            feasible=setting is not None and not unmade,
            verdict=FAIL if setting is None else UNCHECKED if unmade else PASS,
            minimum_torque=self._quantity(lower),
            minimum_set_by=floor.check.name if lower > 0 else None,
            maximum_torque=self._quantity(upper),
            maximum_set_by=ceiling.check.name if upper < inf else None,
            limits=[self._limit(each, unmade) for each in window.limits if each.check in listed],
            assumptions=self._audit.assumptions + study.assumptions,
            warnings=[],
        )
        warnings = self._audit.warnings
        if setting and unmade:
            warnings += [_unmade_warning(unmade), *setting.result.warnings]
        elif setting:
            answer.torque, answer.note, answer.input, answer.result = setting
            answer.torque_tolerance = self._input.torque_tolerance
            warnings += [*setting.result.warnings, *_open_sides(lower, upper)]
        else:
            answer.remedies = yield from self._remedies(window)
            warnings += [self._no_window(window), *study.warnings]
            if not answer.remedies:
                warnings.append(_unmade_warning(unmade) if unmade else _NO_REMEDY)
        answer.warnings = list(dict.fromkeys(warnings))
        return answer

    def _unmade(self, design: Design, window: Window, setting: _Setting | None) -> Steps[_Unmade]:
        """The checks that cannot be made at the top of the setting's band, or else at a bound."""
        if setting:
            top = setting.torque.value * (1 + value_at(setting.input, TOLERANCE))
            torque = top * answer_factor(kinds.TORQUE, self._system)
        else:
            ends = (end for limit in window.limits for end in (limit.lower, limit.upper))
            torque = min((end for end in ends if 0 < end < inf), default=_ANY_TORQUE)
        return design.obstacles(torque)

    def _limit(self, limit: Limit, unmade: _Unmade) -> TorqueLimit:
        least, greatest = map(self._quantity, self._ends(limit.lower, limit.upper))
        reason = " ".join(unmade.get(limit.check, ())) or None
        return TorqueLimit(limit.check.name, not limit.is_never_met, least, greatest, reason)

    def _no_window(self, window: Window) -> ResultWarning:
        floor, ceiling = window.floor, window.ceiling
        least, most = (
            show(end, kinds.TORQUE, self._system) for end in (floor.lower, ceiling.upper)
        )
        if never := [limit.check.name for limit in window.limits if limit.is_never_met]:
            message = f"No torque meets {' or '.join(never)}."
        else:
            message = (
                f"No torque will do: {floor.check.name} needs at least {least}, and "
                f"{ceiling.check.name} allows at most {most}"
            )
            narrow = floor.lower <= ceiling.upper
            message += ", which leaves no room for the tolerance." if narrow else "."
        return ResultWarning("no_window", message, TORQUE)

    def _remedies(self, window: Window) -> Steps[list[Any]]:
        found, varied = [], {variable.path for variable in self._box.variables}
        for remedy in (_BETTER_TOOL, *self._model.remedies):
            if remedy.field in varied:
                continue
            for candidate in (yield from self._promising(remedy, window))[:_FULL_TRIES]:
                mended = changed(self._input, {remedy.field: candidate.wire})
                if setting := (yield from self._try(mended, window)):
                    then = setting.note[0].lower() + setting.note[1:]
                    message = f"{remedy.advice.format(candidate.text)} Then {then}."
                    entry = remedy_type(self._model)(remedy.field, candidate.text, message, mended)
                    found.append(entry)
                    break
        return found

    def _promising(self, remedy: Remedy, window: Window) -> Steps[list[Candidate]]:
        model, tolerance = self._model, self._input.torque_tolerance
        given = self._input if remedy is _BETTER_TOOL else self._design.study.base
        member, entered = (
            leaves(model.input_type)[remedy.field],
            value_at(self._input, remedy.field),
        )
        offered = candidates(remedy, member, given, entered, self._system)
        if remedy is _BETTER_TOOL:
            return [candidate for candidate in offered if window.has_room(candidate.si)]
        if offered and not remedy.options:
            free = [find_input(model, remedy.field, "input")]
            design = Design(model, self._input, self._box, self._system, free)
            values = np.array([candidate.si for candidate in offered])
            opens = design.would_open(window.cases, values, tolerance)
            yield PAUSE
            return [candidate for candidate, ok in zip(offered, opens, strict=True) if ok]
        kept = []
        for candidate in offered:
            mended = changed(self._input, {remedy.field: candidate.wire})
            with suppress(InvalidInputError):
                design = Design(model, mended, self._box, self._system)
                kept += [candidate] * int(design.would_open(window.cases, None, tolerance)[0])
            yield PAUSE
        return kept

    def _try(self, mended: Any, before: Window) -> Steps[_Setting | None]:
        with suppress(InvalidInputError):
            design = Design(self._model, mended, self._box, self._system)
            window = yield from design.window(before.cases)
            setting = self._setting(mended, window)
            if setting and not (yield from self._unmade(design, window, setting)):
                return setting
        return None


_NO_REMEDY = ResultWarning(
    "no_remedy", "No single change that was tried opens the window. Change several things.", TORQUE
)


def _unmade_warning(unmade: _Unmade) -> ResultWarning:
    names = " and ".join(check.name for check in unmade)
    reasons = dict.fromkeys(reason for reasons in unmade.values() for reason in reasons)
    message = f"No torque is given while {names} cannot be checked. {' '.join(reasons)}"
    return ResultWarning("no_note", message, TORQUE)


def _open_sides(lower: float, upper: float) -> list[ResultWarning]:
    if upper < inf or not lower:
        return []
    message = (
        "Nothing limits the torque from above, so this is the least that will do. Add the screw's "
        "grade, or maximum_torque."
    )
    return [ResultWarning("no_upper_limit", message, TORQUE)]
