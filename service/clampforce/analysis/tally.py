"""What became of the points of an analysis, counted by rule and by verdict."""

from typing import Annotated, Any

import numpy as np

from clampforce.declare.arrays import ArrayAudit
from clampforce.declare.audit import ResultWarning
from clampforce.declare.checks import BY_RANK, VERDICTS
from clampforce.declare.fields import Field
from clampforce.declare.rules import Rule
from clampforce.declare.wire import Answer, VerdictCounts


class ImpossibleReason(Answer):
    """Why some points have no result."""

    field: Annotated[str, Field("Dotted path of the input at fault.")]
    code: Annotated[str, Field("The code that a single call would give.")]
    message: Annotated[str, Field("The message for the first such point.")]
    count: Annotated[int, Field("How many points this was the first reason for.")]


class Tally:
    """The findings of several audits, counted by rule."""

    def __init__(self) -> None:
        self._refusals: dict[Rule, ImpossibleReason] = {}
        self._doubts: dict[Rule, ImpossibleReason] = {}
        self._points = 0
        self._ranks = np.zeros(len(BY_RANK), dtype=np.intp)

    def add(self, audit: ArrayAudit) -> None:
        self._points += len(audit.impossible)
        if audit.outcomes:
            self._ranks += np.bincount(audit.ranks[~audit.impossible], minlength=len(BY_RANK))
        else:
            self._ranks[0] += np.count_nonzero(~audit.impossible)
        for counted, findings in ((self._refusals, audit.refusals), (self._doubts, audit.doubts)):
            for rule, mask, values in findings:
                if not (count := int(np.count_nonzero(mask))):
                    continue
                if rule not in counted:
                    first = int(mask.argmax())
                    example = [float(np.broadcast_to(v, mask.shape)[first]) for v in values]
                    message = rule.message(example, audit.system)
                    counted[rule] = ImpossibleReason(rule.field, rule.code, message, 0)
                counted[rule].count += count

    @property
    def reasons(self) -> list[ImpossibleReason]:
        return list(self._refusals.values())

    @property
    def impossible_count(self) -> int:
        return sum(reason.count for reason in self._refusals.values())

    @property
    def verdicts(self) -> Any:
        counts = dict.fromkeys(VERDICTS, 0)
        for verdict, count in zip(BY_RANK, self._ranks.tolist(), strict=True):
            counts[verdict] += count
        return VerdictCounts(**counts)

    def warnings(self, noun: str) -> list[ResultWarning]:
        return [
            ResultWarning(
                doubt.code,
                f"At {doubt.count:,} of {self._points:,} {noun}. For example: {doubt.message}",
                doubt.field,
            )
            for doubt in self._doubts.values()
        ]
