"""A model's rules and checks applied to a group, with each item's own warnings and verdict."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import compress
from math import inf
from typing import Any, NamedTuple

import numpy as np

from clampforce.declare.arrays import Mask
from clampforce.declare.audit import Audit, ResultWarning
from clampforce.declare.checks import (
    BY_RANK,
    FAIL,
    UNCHECKED,
    Check,
    CheckResult,
    Obstacle,
    Outcome,
    judge,
    rank,
)
from clampforce.declare.each import Each, each
from clampforce.declare.rules import Rule
from clampforce.units.kinds import UnitSystem

_VERDICTS = np.array(BY_RANK, dtype=object)
_UNMADE, _FAILED = BY_RANK.index(UNCHECKED, 1), BY_RANK.index(FAIL)


class RefusedItemsError(Exception):
    """Some of a group's items break a rule."""

    def __init__(self, mask: Mask) -> None:
        self.mask = mask


class _Doubt(NamedTuple):
    """A warning that only some items draw, or that each draws with its own figures."""

    rule: Rule
    mask: Mask
    values: Sequence[Any]

    @property
    def code(self) -> str:
        return self.rule.code

    @property
    def field(self) -> str:
        return self.rule.field


def _finite(utilization: Any) -> Any:
    nothing: Any = None
    return Each(lambda: np.where(utilization < inf, utilization, nothing).tolist())


def _differs(outcome: Outcome) -> bool:
    """Whether an outcome is not the same for all items."""
    values = outcome.utilization, outcome.worst, *(o.applies for o in outcome.obstacles)
    return any(isinstance(value, np.ndarray) for value in values)


def _applying(*results: CheckResult) -> list[CheckResult]:
    return [result for result in results if result.verdict != UNCHECKED or result.reason]


def _reasons(obstacles: Sequence[Obstacle], is_unmade: Mask) -> Any:
    """Each item's reason for leaving a check unmade, or None."""
    reasons = [obstacle.reason for obstacle in obstacles]
    masks = (is_unmade & obstacle.applies for obstacle in obstacles)
    return each(cache(lambda *apply: " ".join(compress(reasons, apply)) or None), *masks)


class GroupAudit(Audit):
    """`warnings` has a `_Doubt` in the place of each warning that depends on the arrays."""

    warnings: list[Any]

    def __init__(self, system: UnitSystem, size: int) -> None:
        super().__init__(system)
        self._size = size

    def refuse_if(self, condition: Any, rule: Rule, *values: float) -> None:  # noqa: ARG002
        if condition is not False and np.any(condition):
            raise RefusedItemsError(np.broadcast_to(condition, self._size))

    def warn_if(self, condition: Any, rule: Rule, *values: float) -> None:
        if isinstance(condition, np.ndarray):
            if condition.any():
                self.warnings.append(_Doubt(rule, condition, values))
        elif condition:
            self.warnings.append(_Doubt(rule, np.ones(self._size, dtype=np.bool_), values))

    def leave_unchecked(self, condition: Any, rule: Rule, *checks: Check) -> None:
        if condition is not False and np.any(condition):
            super().leave_unchecked(condition, rule, *checks)

    @property
    def has_obstacles(self) -> bool:
        return any(outcome.obstacles for outcome in self.outcomes)

    def per_point(self, function: Callable[..., list[Any]], *arguments: Any) -> Any:
        return each(function, *arguments)

    def codes(self) -> Any:
        """Those of each item's warnings, which costs far less than wording them."""
        codes = [warning.code for warning in self.warnings]
        masks = (warning.mask if type(warning) is _Doubt else True for warning in self.warnings)
        return each(cache(lambda *drawn: tuple(compress(codes, drawn))), *masks)

    def worded(self) -> Any:
        """Each item's warnings."""
        return Each(self._word) if _Doubt in map(type, self.warnings) else self.warnings

    def _word(self) -> list[list[ResultWarning]]:
        worded: list[list[ResultWarning]] = [[] for _ in range(self._size)]
        for warning in self.warnings:
            if type(warning) is not _Doubt:
                for warnings in worded:
                    warnings.append(warning)
                continue
            rule, places = warning.rule, np.flatnonzero(warning.mask)
            values = [v[places] if isinstance(v, np.ndarray) else v for v in warning.values]
            messages = rule.messages(values, len(places), self.system)
            for place, message in zip(places.tolist(), messages, strict=True):
                worded[place].append(ResultWarning(rule.code, message, rule.field))
        return worded

    def judgement(self) -> tuple[Any, Any, Any]:
        """What `judge` gives for one item: the verdict, the governing check and the checks."""
        if not any(map(_differs, self.outcomes)):
            same = judge(self.outcomes)
            return same.verdict, same.governing_check, same.checks
        top_rank, top_share = np.zeros(self._size, dtype=np.intp), np.zeros(self._size)
        governing, results, all_apply = np.full(self._size, None), [], True
        for check, *figures, obstacles, asked in self.outcomes:
            used, worst = (np.broadcast_to(figure, self._size) for figure in figures)
            ranks = rank(Outcome(check, used, worst, obstacles, asked))  # type: ignore[arg-type]
            share = np.where(ranks == _FAILED, used, np.where(ranks == _UNMADE, 0.0, worst))
            governs = (ranks > top_rank) | ((ranks == top_rank) & (ranks > 0) & (share > top_share))
            top_rank[governs], top_share[governs] = ranks[governs], share[governs]
            governing[governs] = check.name
            shown = _finite(used), _finite(worst), _reasons(obstacles, ranks == _UNMADE)
            results.append(each(CheckResult, check.name, _VERDICTS[ranks], *shown))
            all_apply &= bool(ranks.all())
        checks = Each(lambda: list(zip(*(result.tolist() for result in results), strict=True)))
        return _VERDICTS[top_rank], governing, checks if all_apply else each(_applying, *results)
