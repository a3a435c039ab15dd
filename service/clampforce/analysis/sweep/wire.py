"""The request and the answer of a sweep."""

from typing import Annotated

from clampforce import limits
from clampforce.analysis.envelope import FieldPath, Reasons, StudyRequest, StudyResult, UnitText
from clampforce.declare.fields import Field
from clampforce.declare.wire import Answer, Assumptions, Request, VerdictCounts, Warnings


class Axis(Request):
    """One input's values: a list, or evenly spaced from start to stop."""

    field: FieldPath
    unit: UnitText = None
    values: Annotated[list[float] | None, Field("The values, in any order.", fewest=1)] = None
    start: Annotated[float | None, Field("The first value.")] = None
    stop: Annotated[float | None, Field("The last value; not below start.")] = None
    steps: Annotated[
        int | None,
        Field("How many values, both ends included.", at_least=1, at_most=limits.POINTS),
    ] = None


class SweepRequest(StudyRequest, kw_only=True):
    """A grid of at most 1,000,000 points and 8,000,000 cells."""

    axes: Annotated[
        list[Axis], Field("The last axis runs fastest.", fewest=1, longest=limits.SWEEP_AXES)
    ]
    outputs: Annotated[
        list[str] | None,
        Field("Dotted paths of numeric results. `clamping_force` if left out.", fewest=1),
    ] = None


class SweepColumn(Answer):
    """One axis or output, at every point."""

    name: Annotated[str, Field("Dotted path of the input or result.")]
    unit: Annotated[str, Field("Unit of the values.")]
    values: Annotated[list[float | None], Field("An output is null where a point is impossible.")]


class SweepResult(StudyResult):
    """The grid, as columns of equal length."""

    points: Annotated[int, Field("The length of each column.")]
    impossible_points: Annotated[int, Field("How many points have no result.")]
    impossible: Reasons
    assumptions: Assumptions
    warnings: Warnings
    verdicts: Annotated[VerdictCounts, Field("Of the possible points.")]  # type: ignore[valid-type]
    columns: Annotated[list[SweepColumn], Field("The axes, then the outputs.")]
    point_verdicts: Annotated[
        list[str | None] | None,
        Field("Each point's verdict, unless none has a check. Null where it is impossible."),
    ] = None
