"""What an evaluation says beside its numbers: refusals, warnings, assumptions and checks."""

from collections.abc import Callable
from math import nan
from typing import Annotated, Any

from msgspec import Struct

from clampforce.declare.checks import LIMIT, Basis, Check, Obstacle, Outcome
from clampforce.declare.fields import Field
from clampforce.declare.rules import Rule
from clampforce.errors import invalid
from clampforce.units.kinds import UnitSystem


class Assumption(Struct, frozen=True, gc=False):
    """A value that the service supplied because the request did not."""

    field: Annotated[str, Field("Dotted path of the field that was assumed.")]
    value: Annotated[str, Field("The value that was used, as text.")]
    message: Annotated[str, Field("Where the value comes from.")]


class ResultWarning(Struct, frozen=True, gc=False):
    """Something doubtful about a result that was nevertheless computed."""

    code: Annotated[str, Field("Stable identifier of the kind of warning.")]
    message: Annotated[str, Field("What is doubtful and what to do, for an engineer.")]
    field: Annotated[str, Field("Dotted path of the input to look at.")]


class Audit:
    """Applies rules to one evaluation. The analyses substitute a subclass that takes arrays."""

    __slots__ = ("assumptions", "entered", "outcomes", "system", "warnings")

    def __init__(self, system: UnitSystem) -> None:
        self.system: UnitSystem = system
        self.assumptions: list[Assumption] = []
        self.warnings: list[ResultWarning] = []
        self.outcomes: list[Outcome] = []
        # By dotted path, what one of the caller's units is in SI, for advice on slips of a unit.
        self.entered: dict[str, float] = {}

    def refuse_if(self, condition: bool, rule: Rule, *values: float) -> None:
        if condition:
            raise invalid(rule.field, rule.code, rule.message(values, self.system))

    def warn_if(self, condition: bool, rule: Rule, *values: float) -> None:
        if condition:
            message = rule.message(values, self.system)
            self.warnings.append(ResultWarning(rule.code, message, rule.field))

    def check(
        self, check: Check, utilization: float, worst: float, *values: float, asked: bool = True
    ) -> None:
        """A check that does not pass always draws a warning."""
        self.outcomes.append(Outcome(check, utilization, worst, (), asked))
        self.warn_if(utilization > LIMIT, check.failed, utilization, worst, *values)
        if check.marginal:
            only_worst = (utilization <= LIMIT) & (worst > LIMIT)
            self.warn_if(only_worst, check.marginal, utilization, worst, *values)

    def leave_unchecked(self, condition: bool, rule: Rule, *checks: Check) -> None:
        """Keeps checks from passing where the condition holds, for the reason that the rule gives.

        A check that has no figures yet is listed without any.
        """
        if condition is False or not checks:
            return
        self.warn_if(condition, rule)
        obstacle = Obstacle(rule.template, condition)
        for check in checks:
            made = [outcome.check for outcome in self.outcomes]
            if check not in made:
                self.outcomes.append(Outcome(check, nan, nan, (obstacle,)))
                continue
            outcome = self.outcomes[index := made.index(check)]
            self.outcomes[index] = outcome._replace(obstacles=(*outcome.obstacles, obstacle))

    def resting_on(self, *bases: Basis) -> list[Check]:
        """The checks so far that rest on any of these."""
        checks = (outcome.check for outcome in self.outcomes)
        return [check for check in checks if any(basis in check.rests_on for basis in bases)]

    def per_point(self, function: Callable[..., list[Any]], *arguments: Any) -> list[Any] | None:
        """A result that is a list, which has to be built for one point at a time."""
        return function(*arguments)


class QuietAudit(Audit):
    """For a search, which has no use for warnings. Wording them is slow."""

    def warn_if(self, condition: bool, rule: Rule, *values: float) -> None:
        pass
