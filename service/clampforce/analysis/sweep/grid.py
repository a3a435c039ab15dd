"""Evaluating a grid a piece at a time, as JSON or CSV."""

from collections.abc import Iterator
from itertools import starmap
from math import prod
from typing import Any

import numpy as np

from clampforce import limits
from clampforce.analysis.envelope import check_count, check_length
from clampforce.analysis.study import CHUNK, DEFAULT_OUTPUT, Study, bounded, find_input, find_output
from clampforce.analysis.sweep.wire import Axis, SweepColumn, SweepRequest, SweepResult
from clampforce.analysis.tally import Tally
from clampforce.declare.arrays import ArrayAudit, Finding, Floats
from clampforce.declare.checks import BY_RANK
from clampforce.declare.model import AnyModel
from clampforce.errors import invalid
from clampforce.formats.json.body import encode
from clampforce.formats.table.dialect import Dialect
from clampforce.formats.table.results import column_title
from clampforce.steps import PAUSE, Steps
from clampforce.units.convert import PER_INCH, Scale, answer_scale
from clampforce.units.kinds import UnitSystem

_MOST_OUTPUTS = 64
_CSV_CELLS_A_STEP = 8192
# By rank; an impossible point has the rank -1.
_VERDICTS = np.array([*BY_RANK, None], dtype=object)


def _length(axis: Axis, source: str) -> int:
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


class Sweep:
    """Checks the request when made; `as_json` and `as_csv` do the work."""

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
        self._given = []
        for i, (axis, variable) in enumerate(zip(request.axes, inputs, strict=True)):
            ends = axis.values or [axis.start or 0, axis.stop or 0]
            self._given.append(variable.unit_scale(axis.unit, ends, f"axes.{i}.unit"))
            bounded(max(map(abs, ends)) * self._given[-1].factor, f"axes.{i}")
        self._study = Study(model, request.input, inputs, outputs, system)
        self._variables = [*inputs, *outputs]
        self._shown = [answer_scale(v.member.field.kind, system) for v in self._variables]

    def _ticks(self) -> list[Floats]:
        """Each axis's values, in the unit that it was given in."""
        return [
            np.array(axis.values) if axis.values else _spaced(axis.start or 0, axis.stop or 0, n)
            for axis, n in zip(self._axes, self._lengths, strict=True)
        ]

    def _spans(self, chunk: int) -> Iterator[tuple[int, int]]:
        return ((at, min(at + chunk, self._points)) for at in range(0, self._points, chunk))

    def _along(self, axis: int, ticks: Floats, start: int, stop: int) -> Floats:
        return ticks[np.arange(start, stop) // prod(self._lengths[axis + 1 :]) % len(ticks)]

    def _grid(self, ticks: list[Floats], start: int, stop: int) -> list[Floats]:
        return [self._along(axis, each, start, stop) for axis, each in enumerate(ticks)]

    def _scaled_ticks(self) -> tuple[list[Floats], list[Floats]]:
        """In SI, and in the answer's units."""
        pairs = list(zip(self._ticks(), self._given, self._shown, strict=False))
        return [given.to_si(t) for t, given, _ in pairs], list(starmap(_converted, pairs))

    def as_json(self) -> Steps[None]:
        study, tally, (si, shown) = self._study, Tally(), self._scaled_ticks()
        results = np.empty((len(study.outputs), self._points))
        ranks = np.empty(self._points, dtype=np.int8)
        for start, stop in self._spans(CHUNK):
            results[:, start:stop], audit = study.over(self._grid(si, start, stop))
            ranks[start:stop] = _ranks(audit)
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
        yield encode(summary).removesuffix(b"]}")
        for index, variable in enumerate(self._variables):
            column = SweepColumn(variable.path, variable.member.field.kind.unit(study.system), [])
            yield b"," * bool(index) + encode(column).removesuffix(b"]}")
            for start, stop in self._spans(CHUNK):
                if index < len(shown):
                    values = self._along(index, shown[index], start, stop)
                else:
                    values = results[index - len(shown), start:stop] / self._shown[index].factor
                # msgspec writes NaN as null.
                yield b"," * bool(start) + encode(values.tolist())[1:-1]
            yield b"]}"
        if ranks.max() > 0:
            yield b'],"point_verdicts":['
            for start, stop in self._spans(CHUNK):
                yield b"," * bool(start) + encode(_VERDICTS[ranks[start:stop]].tolist())[1:-1]
        yield b"]}"

    def as_csv(self, dialect: Dialect) -> Steps[None]:
        study, (si, shown) = self._study, self._scaled_ticks()
        titles = [column_title(v.path, v.member, study.system) for v in self._variables]
        for index in range(len(si), len(titles)):
            titles[index] = "result." * (titles[index] in titles[:index]) + titles[index]
        yield dialect.write([[*titles, "warnings", "errors", "verdict"]])
        everywhere = "".join(f"{w.field}: {w.code} | " for w in study.warnings)
        for start, stop in self._spans(max(_CSV_CELLS_A_STEP // len(titles), 1)):
            outputs, audit = study.over(self._grid(si, start, stop))
            scaled = [v / to.factor for v, to in zip(outputs, self._shown[len(si) :], strict=True)]
            columns = [_cells(v, dialect) for v in (*self._grid(shown, start, stop), *scaled)]
            columns.append(_codes(audit.doubts, stop - start, everywhere))
            columns.append(_codes(audit.refusals, stop - start, ""))
            columns.append([verdict or "" for verdict in _VERDICTS[_ranks(audit)]])
            yield dialect.write(zip(*columns, strict=True))


def _converted(ticks: Floats, given: Scale, to: Scale) -> Floats:
    """In one step where that can be done, so that a unit that stays keeps its digits."""
    if given.offset == to.offset and given is not PER_INCH:
        return ticks * (given.factor / to.factor)
    converted: Floats = to.from_si(given.to_si(ticks))
    return converted


def _ranks(audit: ArrayAudit) -> Any:
    return np.where(audit.impossible, -1, audit.ranks)


def _spaced(start: float, stop: float, steps: int) -> Floats:
    """Even steps that read 0.15 and not 0.15000000000000002."""
    ticks = np.linspace(start, stop, steps)
    scale = max(abs(start), abs(stop))
    if 1e-6 < scale < 1e12:
        ticks[1:-1] = ticks[1:-1].round(13 - int(np.log10(scale)))
    return ticks


def _cells(values: Floats, dialect: Dialect) -> list[str]:
    cells = encode(values.tolist())[1:-1].decode().replace("null", "")
    return cells.replace(",", " ").replace(".", dialect.mark).split(" ")


def _codes(findings: list[Finding], size: int, everywhere: str) -> list[str]:
    codes = np.full(size, everywhere, dtype=object)
    for rule, mask, _ in findings:
        codes[mask] += f"{rule.field}: {rule.code} | "
    return [text.removesuffix(" | ") for text in codes]
