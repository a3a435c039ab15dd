"""Checks, and the verdict that they add up to."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from enum import IntEnum
from functools import cache, cached_property
from itertools import compress
from math import inf, isnan
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from msgspec import Struct
from msgspec.structs import astuple

from clampforce.core.columns import LazyColumn, iter_items, map_items
from clampforce.core.fields import Field, Member, label_of
from clampforce.core.rules import PlainRule, Rule
from clampforce.mechanics.elementwise import anywhere, where, whole

VERDICTS = UNCHECKED, PASS, MARGINAL, FAIL = "unchecked", "pass", "marginal", "fail"
# The verdict of each `Rank`.
BY_RANK = UNCHECKED, PASS, UNCHECKED, MARGINAL, FAIL
_NOTHING: Any = None
# A design that was solved for its requirement must not fail on the last binary digit.
LIMIT = 1 + 1e-12
LEFT_OUT = "check_left_out"

Basis = Literal["least force", "greatest force", "screw"]


class Rank(IntEnum):
    """A verdict's place in the order in which verdicts govern. The highest governs."""

    NOT_APPLICABLE = 0
    PASS = 1
    UNCHECKED = 2
    MARGINAL = 3
    FAIL = 4


@dataclass(frozen=True, eq=False)
class Check:
    """One requirement. Its warnings are worded from the two utilizations, then any other values.

    `asked_by` is the input that brings it about, and `description` says what the utilization is.
    Where something that it `rests_on` is in doubt, it cannot pass. One that `judges_setting` is
    met or missed by the torque's setting, whatever the tool's tolerance. A check is known by its
    name, so a copy may be worded otherwise.
    """

    name: str
    asked_by: str
    description: str
    symbol: str
    failed: Rule
    marginal: Rule | None = None
    rests_on: tuple[Basis, ...] = ()
    judges_setting: bool = False
    _: KW_ONLY
    symptom: str  # what a miss means, as an engineer says it: "The module slips"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Check) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def label(self) -> str:
        return label_of(self.name)

    @cached_property
    def outputs(self) -> dict[str, Member]:
        """The check's figures, by the dotted paths under which they can be asked for."""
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
    """The warning of a check that the nominal design misses."""
    return Rule(field, "check_failed", template)


def marginality(field: str, template: str) -> Rule:
    """The warning of a check that only the worst case misses."""
    return Rule(field, "check_marginal", template)


def left_out(field: str, reason: str) -> Rule:
    """Why a check cannot be made. The reason has no figures, and names the input that allows it."""
    return PlainRule(field, LEFT_OUT, reason)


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
    """An outcome's `Rank`: an integer, or an array of them.

    Each rank's condition includes the one before, so counting those that hold gives the rank.
    """
    _, utilization, worst, obstacles, is_asked_for = outcome
    fails = utilization > LIMIT
    is_no_pass = misses = fails | (worst > LIMIT)
    for obstacle in obstacles:
        is_no_pass = is_no_pass | obstacle.applies
    is_listed = is_no_pass | (is_asked_for & (utilization <= inf))
    one = 1 if type(is_listed) is bool else np.int8(1)
    return one * is_listed + one * is_no_pass + one * misses + one * fails


class Ranking:
    """The verdicts of one evaluation, or of every point of a vectorised one.

    This is the only place where outcomes become verdicts. For arrays, whatever differs between the
    points is a column: see `core.columns`.
    """

    __slots__ = ("rank", "ranked")

    def __init__(self, outcomes: Sequence[Outcome]) -> None:
        # Each outcome that applies anywhere, with its rank.
        self.ranked = [(each, place) for each in outcomes if anywhere((place := rank(each)) > 0)]
        self.rank: Any = 0
        for _, place in self.ranked:
            self.rank = where(place > self.rank, place, self.rank)

    def verdict(self) -> Any:
        return _choose(BY_RANK, self.rank)

    def governing_check(self) -> Any:
        """The name of the check with the highest rank and, among equals, the highest figure."""
        number, highest = 0.0, -inf
        for count, (outcome, place) in enumerate(self.ranked, 1):
            figure = where(place == Rank.FAIL, outcome.utilization, outcome.worst)
            figure = where(place == Rank.UNCHECKED, 0.0, figure)
            governs = (place == self.rank) & (place > 0) & (figure > highest)
            number, highest = where(governs, count, number), where(governs, figure, highest)
        return _choose([None, *(each.check.name for each, _ in self.ranked)], whole(number))

    def by_check(self) -> list[CheckResult]:
        """One result for each check that applies anywhere."""
        return [
            CheckResult(
                check.name,
                _choose(BY_RANK, place),
                _if_finite(utilization),
                _if_finite(worst),
                _reason(obstacles, place == Rank.UNCHECKED) if obstacles else None,
            )
            for (check, utilization, worst, obstacles, _), place in self.ranked
        ]

    def checks(self) -> Any:
        """Each point's list of the checks that apply to it."""
        results = self.by_check()
        if type(self.rank) is not np.ndarray:
            return results
        columns = [map_items(CheckResult, *astuple(result)) for result in results]
        if all(np.all(place) for _, place in self.ranked):
            return LazyColumn(lambda: list(zip(*map(iter_items, columns), strict=False)))
        return map_items(_applying, *columns)

    def judgement(self) -> Judgement:
        return Judgement(self.verdict(), self.governing_check(), self.checks())


def _choose(options: Sequence[str | None], index: Any) -> Any:
    return np.array(options, dtype=object)[index] if type(index) is np.ndarray else options[index]


def _if_finite(figure: Any) -> Any:
    if type(figure) is np.ndarray:
        return LazyColumn(lambda: np.where(figure < inf, figure, _NOTHING).tolist())
    return figure if figure < inf else None


def _reason(obstacles: Sequence[Obstacle], is_unmade: Any) -> Any:
    reasons = [obstacle.reason for obstacle in obstacles]
    masks = (is_unmade & obstacle.applies for obstacle in obstacles)
    return map_items(cache(lambda *apply: " ".join(compress(reasons, apply)) or None), *masks)


def _applying(*results: CheckResult) -> list[CheckResult]:
    return [result for result in results if result.verdict != UNCHECKED or result.reason]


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
