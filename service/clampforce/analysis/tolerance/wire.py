"""The request and the answer of a tolerance analysis."""

from typing import Annotated

from clampforce import limits
from clampforce.analysis.envelope import (
    Output,
    Reasons,
    StudyRequest,
    StudyResult,
)
from clampforce.analysis.ranges import Variation
from clampforce.analysis.study import DEFAULT_OUTPUT
from clampforce.declare.checks import CheckResult
from clampforce.declare.fields import Field
from clampforce.declare.wire import Answer, Assumptions, Quantity, VerdictCounts, Warnings

LARGEST_SEED = 2**31 - 1


class ToleranceRequest(StudyRequest, kw_only=True):
    """Ranges for some inputs, which vary independently, and optional limits for one output."""

    vary: Annotated[
        list[Variation], Field("The inputs that vary.", fewest=1, longest=limits.VARIED_FIELDS)
    ]
    output: Output = DEFAULT_OUTPUT
    samples: Annotated[
        int, Field("How many to draw; 100,000 if left out.", at_least=1, at_most=limits.POINTS)
    ] = 100_000
    seed: Annotated[
        int, Field("Picks the samples; 0 if left out.", at_least=0, at_most=LARGEST_SEED)
    ] = 0
    lower_limit: Annotated[Quantity | None, Field("The least acceptable output.")] = None
    upper_limit: Annotated[Quantity | None, Field("The greatest acceptable output.")] = None


class InputValue(Answer):
    """One input's value."""

    field: Annotated[str, Field("Dotted path of the input.")]
    value: Annotated[Quantity, Field("Its value.")]


class WorstCase(Answer):
    """The extremes over all possible combinations within the ranges."""

    min: Annotated[Quantity, Field("The least output.")]
    max: Annotated[Quantity, Field("The greatest output.")]
    min_inputs: Annotated[list[InputValue], Field("The inputs that give the least.")]
    max_inputs: Annotated[list[InputValue], Field("The inputs that give the greatest.")]


class Statistics(Answer):
    """Of the possible samples."""

    mean: Annotated[Quantity, Field("The mean.")]
    standard_deviation: Annotated[Quantity, Field("The standard deviation.")]
    p01: Annotated[Quantity, Field("1 % of the samples lie below this.")]
    p05: Annotated[Quantity, Field("5 % lie below this.")]
    p50: Annotated[Quantity, Field("The median.")]
    p95: Annotated[Quantity, Field("95 % lie below this.")]
    p99: Annotated[Quantity, Field("99 % lie below this.")]


class Histogram(Answer):
    """The possible samples, in bins of equal width."""

    unit: Annotated[str, Field("Unit of the edges.")]
    edges: Annotated[list[float], Field("One more than there are bins.")]
    counts: Annotated[list[int], Field("Samples in each bin.")]


class Contribution(Answer):
    """One input's part in the scatter."""

    field: Annotated[str, Field("Dotted path of the input.")]
    share: Annotated[float, Field("Its share of the variance. The shares sum to 1, or are all 0.")]


class ToleranceResult(StudyResult, kw_only=True):
    """How far the output can stray, and how likely it is to."""

    output: Annotated[str, Field("The output that was studied.")]
    nominal: Annotated[
        Quantity | None,
        Field("With the input as given, and mid-range where it gives none. Absent if impossible."),
    ] = None
    worst_case: Annotated[WorstCase, Field("Found by search, not by sampling.")]
    statistics: Annotated[Statistics, Field("Of the possible samples.")]
    histogram: Annotated[Histogram, Field("Of the possible samples.")]
    probability_within_limits: Annotated[
        float | None, Field("Given a limit. An impossible sample counts as outside.")
    ] = None
    infeasible_fraction: Annotated[float, Field("The fraction of samples that were impossible.")]
    impossible: Reasons
    contributions: Annotated[list[Contribution], Field("Largest share first.")]
    interaction_share: Annotated[
        float, Field("The fraction of the variance that no input explains on its own.")
    ]
    samples: Annotated[int, Field("How many were drawn.")]
    seed: Annotated[int, Field("The seed that was used.")]
    verdict: Annotated[
        str,
        Field(
            "`fail` if the nominal design does; `marginal` if a check is missed anywhere in the "
            "ranges; `unchecked` if one cannot be made somewhere, or there is none; else `pass`."
        ),
    ]
    checks: Annotated[
        list[CheckResult], Field("Each check, with its worst case over all the ranges.")
    ]
    verdicts: Annotated[VerdictCounts, Field("Of the possible samples.")]  # type: ignore[valid-type]
    assumptions: Assumptions
    warnings: Warnings
