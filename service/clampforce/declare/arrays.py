"""A model's validity rules applied to arrays: points are marked and counted, not raised."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clampforce.declare.audit import Audit
from clampforce.declare.checks import Check, rank
from clampforce.declare.rules import Rule
from clampforce.units.kinds import UnitSystem

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Finding = tuple[Rule, Mask, Sequence[Any]]


class ArrayAudit(Audit):
    """A rule that does not depend on the arrays at all is treated as in a single call."""

    def __init__(self, system: UnitSystem, size: int) -> None:
        super().__init__(system)
        self.impossible: Mask = np.zeros(size, dtype=np.bool_)
        self.refusals: list[Finding] = []
        self._doubts: list[Finding] = []

    def _spread(self, condition: Any, values: Sequence[Any]) -> Any:
        """One that holds everywhere may still be worded from figures that differ."""
        if isinstance(condition, np.ndarray) or not condition:
            return condition
        varies = any(isinstance(value, np.ndarray) for value in values)
        return np.ones_like(self.impossible) if varies else condition

    def refuse_if(self, condition: Any, rule: Rule, *values: float) -> None:
        condition = self._spread(condition, values)
        if not isinstance(condition, np.ndarray):
            super().refuse_if(condition, rule, *values)
        elif condition.any():
            self.refusals.append((rule, condition & ~self.impossible, values))
            self.impossible |= condition

    def warn_if(self, condition: Any, rule: Rule, *values: float) -> None:
        condition = self._spread(condition, values)
        if not isinstance(condition, np.ndarray):
            super().warn_if(condition, rule, *values)
        elif condition.any():
            self._doubts.append((rule, condition, values))

    def per_point(self, function: Callable[..., list[Any]], *arguments: Any) -> Any:
        """The analyses have no use for lists."""

    @property
    def ranks(self) -> NDArray[np.intp]:
        """The place in `BY_RANK` of each point's verdict, whether or not it is possible."""
        ranks = np.zeros(len(self.impossible), dtype=np.intp)
        for outcome in self.outcomes:
            np.maximum(ranks, rank(outcome), out=ranks)
        return ranks

    @property
    def obstacles(self) -> Iterator[tuple[Check, str]]:
        """Each check and reason that keeps it from passing at some possible point."""
        for outcome in self.outcomes:
            for reason, applies in outcome.obstacles:
                if np.any(applies & ~self.impossible):
                    yield outcome.check, reason

    @property
    def doubts(self) -> list[Finding]:
        return [(rule, mask & ~self.impossible, values) for rule, mask, values in self._doubts]
