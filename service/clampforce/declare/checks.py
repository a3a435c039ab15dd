"""Checks, and the verdict that they add up to."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf, isnan
from typing import Annotated, Any, Literal, NamedTuple

from msgspec import Struct

from clampforce.declare.fields import Field, Member
from clampforce.declare.rules import Rule

VERDICTS = UNCHECKED, PASS, MARGINAL, FAIL = "unchecked", "pass", "marginal", "fail"
# The verdict of each rank. The highest rank governs; at 0 no check applies.
BY_RANK = UNCHECKED, PASS, UNCHECKED, MARGINAL, FAIL
# A design that was solved for its requirement must not fail on the last binary digit.
LIMIT = 1 + 1e-12
LEFT_OUT = "check_left_out"

Basis = Literal["least force", "greatest force", "screw"]


@dataclass(frozen=True, eq=False)
class Check:
    """One requirement. Its rules are worded from the two utilizations, then any further values.

    `asked_by` is the input that brings it about, and `description` says what the utilization is.
    Where something that it `rests_on` is in doubt, it cannot pass.
    """

    name: str
    asked_by: str
    description: str
    symbol: str
    failed: Rule
    marginal: Rule | None = None
    rests_on: tuple[Basis, ...] = ()

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()

    @cached_property
    def outputs(self) -> dict[str, Member]:
        """Its figures, by the dotted paths under which they can be asked for."""
        fields = {
            "verdict": Field("This check's verdict.", label=f"{self.label}: verdict"),
            "utilization": Field(
                self.description, symbol=self.symbol, label=f"{self.label}: utilization"
            ),
            "worst_case_utilization": Field(
                "The same in the worst case.",
                symbol=f"{self.symbol},w",
                label=f"{self.label}: worst case",
            ),
            "reason": Field("Why it could not be made.", label=f"{self.label}: reason"),
        }
        return {
            f"checks.{self.name}.{name}": Member(
                name, float if field.symbol else str, False, False, False, field
            )
            for name, field in fields.items()
        }


def failure(field: str, template: str) -> Rule:
    return Rule(field, "check_failed", template)


def marginality(field: str, template: str) -> Rule:
    return Rule(field, "check_marginal", template)


def left_out(field: str, reason: str) -> Rule:
    """Why a check cannot be made. The reason has no figures, and names the input that allows it."""
    return Rule(field, LEFT_OUT, reason)


class Obstacle(NamedTuple):
    """A reason why a check cannot pass, and where it applies: a bool, or a mask of points."""

    reason: str
    applies: Any


class Outcome(NamedTuple):
    """A check's demand over capacity: infinite where no capacity remains, NaN if it has no figure.

    An obstacle turns a pass into `unchecked`. It leaves a miss as it is, since whatever was not
    taken into account would hardly mend that. A check that was not asked for is listed only if it
    is missed.
    """

    check: Check
    utilization: float
    worst: float
    obstacles: tuple[Obstacle, ...] = ()
    is_asked_for: bool = True

    @property
    def has_figures(self) -> bool:
        return not (isinstance(self.utilization, float) and isnan(self.utilization))


Reason = Annotated[
    str | None,
    Field("If a check could not be made: why, and the input that would allow it.", since=(1, 2)),
]


class CheckResult(Struct, omit_defaults=True, gc=False):
    """One requirement, and how much of it the design uses."""

    name: Annotated[str, Field("Which check this is. `/v1/models` lists them.")]
    verdict: Annotated[
        str,
        Field(
            "`pass`; `marginal` if only the worst case misses it; `fail`; or `unchecked` if it "
            "could not be made in full."
        ),
    ]
    utilization: Annotated[
        float | None,
        Field(
            "Demand over capacity, with the required safety factor. Above 1 fails. Left out "
            "where no capacity remains, or where an unchecked one has no figure."
        ),
    ] = None
    worst_case_utilization: Annotated[
        float | None, Field("The same at the unfavourable end of scatter and torque tolerance.")
    ] = None
    reason: Reason = None


VerdictText = Annotated[
    str,
    Field(
        "The first of `fail`, `marginal`, `unchecked` and `pass` that any check has. Also "
        "`unchecked`, which is not a pass, if the request asked for none."
    ),
]
GoverningCheck = Annotated[
    str | None, Field("The name of the check that is furthest from passing.")
]
CheckResults = Annotated[list[CheckResult], Field("Each check that the request asked for.")]


class Judgement(Struct, gc=False):
    """The fields that a model's checks add to its result."""

    verdict: VerdictText
    governing_check: GoverningCheck
    checks: CheckResults


def rank(outcome: Outcome) -> Any:
    """The place of an outcome's verdict in `BY_RANK`, for floats or arrays."""
    _, utilization, worst, obstacles, is_asked_for = outcome
    fails = utilization > LIMIT
    is_no_pass = misses = fails | (worst > LIMIT)
    for obstacle in obstacles:
        is_no_pass = is_no_pass | obstacle.applies
    is_listed = is_no_pass | (is_asked_for & (utilization <= inf))
    return 1 * is_listed + 1 * is_no_pass + 1 * misses + 1 * fails


def judge(outcomes: Sequence[Outcome]) -> Judgement:
    """The verdicts of one evaluation."""
    results, governing, highest = [], None, (0, 0.0)
    for outcome in outcomes:
        check, utilization, worst, obstacles, _ = outcome
        if not (place := rank(outcome)):
            continue
        verdict = BY_RANK[place]
        result = CheckResult(
            check.name,
            verdict,
            utilization if utilization < inf else None,
            worst if worst < inf else None,
        )
        share = utilization if verdict == FAIL else worst
        if verdict == UNCHECKED:
            result.reason, share = " ".join(o.reason for o in obstacles if o.applies), 0.0
        results.append(result)
        if (place, share) > highest:
            governing, highest = check.name, (place, share)
    return Judgement(BY_RANK[highest[0]], governing, results)


def unmade_reasons(checks: Sequence[CheckResult]) -> str | None:
    """Each check that could not be made, with its reason, as one line of text."""
    return " | ".join([f"{each.name}: {each.reason}" for each in checks if each.reason]) or None


def utilizations(outcomes: Sequence[Outcome]) -> dict[str, float]:
    """The outcomes' figures, by the dotted paths of `Check.outputs`."""
    return {
        f"checks.{check.name}.{name}": value
        for check, utilization, worst, *_ in outcomes
        for name, value in (("utilization", utilization), ("worst_case_utilization", worst))
    }
