"""A batch's items evaluated as single calls would be: together on arrays, or alone."""

from collections.abc import Sequence

from clampforce.batches.groups import GroupArrays
from clampforce.batches.items import AnsweredItems, Item
from clampforce.core.audit import ArrayAudit, ResultWarning
from clampforce.core.checks import UNCHECKED, CheckResult, unmade_reasons
from clampforce.core.columns import map_items
from clampforce.mechanics.elementwise import anywhere
from clampforce.models.tightening.description import UNREAD_WORDS
from clampforce.steps import PAUSE, Steps
from clampforce.tables.rows.unread_cells import IGNORED_COLUMN
from clampforce.units.kinds import UnitSystem

_NO_REQUIREMENT = "No requirement was given, such as a grade or a required_force."


def _reason(verdict: str, checks: Sequence[CheckResult]) -> str | None:
    """Why checks could not be made, or why there are none."""
    return unmade_reasons(checks) or (_NO_REQUIREMENT if verdict == UNCHECKED else None)


def _about_unread(warnings: Sequence[ResultWarning]) -> list[ResultWarning] | None:
    return [each for each in warnings if each.code in (IGNORED_COLUMN, UNREAD_WORDS)] or None


class Evaluate:
    """The `Question` of each item's result."""

    # With fewer, NumPy's fixed cost for each operation outweighs what it saves.
    group_sizes = range(12, 2049)

    def __init__(self, system: UnitSystem) -> None:
        self._system: UnitSystem = system

    def together(self, items: GroupArrays) -> Steps[AnsweredItems]:
        audit = ArrayAudit(self._system, len(items))
        evaluation = items.run(items.model.read(items.design(), audit), audit)
        yield PAUSE
        audit.assumptions += items.sample.assumptions
        audit.warnings += items.sample.warnings
        result = items.model.write(evaluation)
        reasons = unread = None
        has_requirement = any(
            each.has_figures and anywhere(each.is_asked_for) for each in audit.outcomes
        )
        if any(audit.obstacles) or not has_requirement:
            reasons = map_items(_reason, result.verdict, result.checks)
        if _about_unread(audit.warnings):
            unread = map_items(_about_unread, result.warnings)
        codes = audit.warning_codes()
        return AnsweredItems(items.indices, items.model, result, codes, reasons, unread)

    def alone(self, index: int, item: Item) -> Steps[AnsweredItems]:
        result = item.model.answer(item.design, self._system)
        yield PAUSE
        result.assumptions += item.assumptions
        result.warnings += item.warnings
        codes = [warning.code for warning in result.warnings]
        reason, unread = _reason(result.verdict, result.checks), _about_unread(result.warnings)
        return AnsweredItems([index], item.model, result, codes, reason, unread)
