"""The `sweep` study: outputs over a grid of inputs."""

from collections.abc import Iterator
from functools import cached_property
from math import prod
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from clampforce import limits
from clampforce.analysis.study import (
    CHUNK,
    DEFAULT_OUTPUT,
    FieldPath,
    Reasons,
    Study,
    StudyRequest,
    StudyResult,
    Tally,
    UnitText,
    bounded,
    check_count,
    check_length,
    find_input,
    find_output,
)
from clampforce.core.audit import ArrayAudit
from clampforce.core.columns import Floats
from clampforce.core.fields import Field
from clampforce.core.model import AnyModel
from clampforce.core.wire import Answer, Assumptions, Request, VerdictCounts, Warnings
from clampforce.errors import invalid
from clampforce.steps import PAUSE, Steps
from clampforce.units.convert import PER_INCH, Scale, answer_scale
from clampforce.units.kinds import UnitSystem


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
    verdicts: Annotated[VerdictCounts, Field("Of the possible points.")]
    columns: Annotated[list[SweepColumn], Field("The axes, then the outputs.")]
    point_verdicts: Annotated[
        list[str | None] | None,
        Field("Each point's verdict, unless none has a check. Null where it is impossible."),
    ] = None


_MOST_OUTPUTS = 64


def _length(axis: Axis, source: str) -> int:
    """How many values an axis has, once it is known to be well formed."""
    start, stop, steps = axis.start, axis.stop, axis.steps
    if axis.values is not None:
        if (start, stop, steps) != (None, None, None):
            message = "Give values, or start, stop and steps, but not both."
            raise invalid(f"{source}.values", "conflicting_fields", message)
        check_length(axis.values, limits.POINTS, f"{source}.values")
        return len(axis.values)
    if start is None or stop is None or steps is None:
        absent = "start" if start is None else "stop" if stop is None else "steps"
        message = "Give start, stop and steps, or a list of values."
        raise invalid(f"{source}.{absent}", "missing_field", message)
    if start > stop:
        message = f"start ({start:g}) is above stop ({stop:g}). Swap them."
        raise invalid(f"{source}.start", "reversed_range", message)
    check_count(steps, 1 if start == stop else 2, limits.POINTS, f"{source}.steps")
    return steps


class Grid(NamedTuple):
    """A sweep's results. The summary lacks its columns, which `Sweep.column` gives in pieces."""

    summary: SweepResult
    outputs: Floats  # in SI, a row for each
    ranks: NDArray[np.int8]  # each point's place in `BY_RANK`, or -1 if it is impossible


class Sweep:
    """A grid of designs. The constructor checks the request; `run` or `pieces` does the work."""

    def __init__(self, model: AnyModel, request: SweepRequest, system: UnitSystem) -> None:
        names = [DEFAULT_OUTPUT] if request.outputs is None else request.outputs
        check_length(request.axes, limits.SWEEP_AXES, "axes")
        check_length(names, _MOST_OUTPUTS, "outputs")
        self._axes = request.axes
        self._lengths = [_length(axis, f"axes.{i}") for i, axis in enumerate(request.axes)]
        self._points = prod(self._lengths)
        self.size = self._points * (len(request.axes) + len(names))
        for size, most, noun in (
            (self._points, limits.POINTS, "points"),
            (self.size, limits.SWEEP_CELLS, "cells"),
        ):
            if size > most:
                message = f"This grid has {size:,} {noun}; the limit is {most:,}. Use fewer steps."
                raise invalid("axes", "too_large", message)
        inputs = [
            find_input(model, axis.field, f"axes.{i}.field") for i, axis in enumerate(request.axes)
        ]
        outputs = [find_output(model, n, f"outputs.{i}") for i, n in enumerate(names)]
        for i, (axis, variable) in enumerate(zip(request.axes, inputs, strict=True)):
            numbers = axis.values or [axis.start or 0, axis.stop or 0]
            for end in (min(numbers), max(numbers)):
                bounded(variable.to_si(end, axis.unit, f"axes.{i}.unit"), f"axes.{i}")
        self.study = Study(model, request.input, inputs, outputs, system)
        # One for each column: the axes, then the outputs.
        self.variables = [*inputs, *outputs]
        self._shown = [answer_scale(v.member.field.kind, system) for v in self.variables]

    @cached_property
    def _ticks(self) -> list[tuple[Floats, Floats]]:
        """Each axis's values, in SI and in the answer's unit."""
        found = []
        for index, (axis, steps) in enumerate(zip(self._axes, self._lengths, strict=True)):
            ticks = np.array(axis.values or _spaced(axis.start or 0, axis.stop or 0, steps))
            unit = self.variables[index].member.field.scale(axis.unit or "")
            found.append((unit.to_si(ticks), _converted(ticks, unit, self._shown[index])))
        return found

    def spans(self, size: int = CHUNK) -> Iterator[slice]:
        """The grid's points, so many at a time."""
        return (slice(at, min(at + size, self._points)) for at in range(0, self._points, size))

    def _along(self, axis: int, span: slice, *, shown: bool) -> Floats:
        """One axis's value at each point of a span."""
        ticks, repeats = self._ticks[axis][shown], prod(self._lengths[axis + 1 :])
        values: Floats = ticks[np.arange(span.start, span.stop) // repeats % len(ticks)]
        return values

    def _evaluate(self, span: slice) -> tuple[list[Floats], ArrayAudit]:
        return self.study.over([self._along(i, span, shown=False) for i in range(len(self._axes))])

    def run(self) -> Steps[Grid]:
        """Evaluate the whole grid, and keep its outputs."""
        study, tally = self.study, Tally()
        yield from study.opening()
        outputs = np.empty((len(study.outputs), self._points))
        ranks = np.empty(self._points, dtype=np.int8)
        for span in self.spans():
            outputs[:, span], audit = self._evaluate(span)
            ranks[span] = point_ranks(audit)
            tally.add(audit)
            yield PAUSE
        summary = SweepResult(
            study.model.name,
            study.model.version,
            self._points,
            tally.impossible_count,
            tally.reasons,
            study.assumptions,
            study.warnings + tally.warnings("points"),
            tally.verdicts,
            [],
        )
        return Grid(summary, outputs, ranks)

    def column(self, grid: Grid, index: int, span: slice) -> Floats:
        """Part of one of the `variables`' columns, in the answer's unit."""
        if index < len(self._axes):
            return self._along(index, span, shown=True)
        values: Floats = self._shown[index].from_si(grid.outputs[index - len(self._axes), span])
        return values

    def pieces(self, size: int) -> Iterator[tuple[list[Floats], ArrayAudit]]:
        """Evaluate so many points at a time, and keep none: their columns, and their audit."""
        count = len(self._axes)
        for span in self.spans(size):
            outputs, audit = self._evaluate(span)
            axes = [self._along(index, span, shown=True) for index in range(count)]
            units = self._shown[count:]
            yield axes + [unit.from_si(v) for v, unit in zip(outputs, units, strict=True)], audit


def point_ranks(audit: ArrayAudit) -> NDArray[np.int8]:
    """Each point's place in `BY_RANK`, or -1 if it is impossible."""
    return np.where(audit.impossible, -1, audit.ranks)


def _converted(ticks: Floats, given: Scale, to: Scale) -> Floats:
    """Convert from one unit to another. A unit that stays the same keeps its digits."""
    if given.offset == to.offset and given is not PER_INCH:
        return ticks * (given.factor / to.factor)
    converted: Floats = to.from_si(given.to_si(ticks))
    return converted


def _spaced(start: float, stop: float, steps: int) -> Floats:
    """Even steps that read 0.15 and not 0.15000000000000002."""
    ticks = np.linspace(start, stop, steps)
    scale = max(abs(start), abs(stop))
    if 1e-6 < scale < 1e12:
        ticks[1:-1] = ticks[1:-1].round(13 - int(np.log10(scale)))
    return ticks
