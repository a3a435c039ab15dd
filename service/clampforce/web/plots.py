"""The sheets' plots, laid out for SVG."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor, log10
from typing import Any

import numpy as np
from msgspec.structs import replace

from clampforce.analysis.calibrate import FittedReading
from clampforce.analysis.study import DEFAULT_OUTPUT, Study, Variable, find_input, find_output
from clampforce.core.columns import Floats
from clampforce.core.fields import value_at
from clampforce.core.model import AnyModel
from clampforce.core.wire import Design
from clampforce.errors import InvalidInputError
from clampforce.parsing.choice import Choice
from clampforce.units.convert import answer_scale
from clampforce.units.kinds import ANGLE, FORCE, UnitSystem
from clampforce.web import figures

_LEFT, _RIGHT, _TOP = 62, 626, 24
_POINTS = 121


class Axis:
    """From numbers as they are printed to places, between round ends."""

    def __init__(
        self, low: float, high: float, places: tuple[int, int], title: str = "", *, middle: int = 5
    ) -> None:
        """Ticks are 1, 2 or `middle` times a power of ten apart."""
        self.places, self.title = places, title
        rough = (high - low) / 6
        sizes = (size * 10.0 ** floor(log10(rough)) for size in (1, 2, middle, 10))
        step = next(size for size in sizes if size >= rough * 0.99)
        ticks = np.arange(floor(low / step + 1e-9), ceil(high / step - 1e-9) + 1) * step
        self._low, self._high = float(ticks[0]), float(ticks[-1])
        self.ticks = [(self.place(tick), figures.number(tick)) for tick in ticks]

    def place(self, value: float) -> float:
        share = min(max(float(value - self._low) / (self._high - self._low), 0), 1)
        return round(self.places[0] + share * (self.places[1] - self.places[0]), 1)


@dataclass(frozen=True)
class Plot:
    """Curves and the band are path data. `marked` says what the points are."""

    x: Axis
    y: Axis
    curves: list[tuple[str, str]]
    points: list[tuple[float, float]]
    marked: str
    band: tuple[str, str] | None = None


def _axis_title(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def _path_data(across: Axis, up: Axis, x: Floats, y: Floats) -> str:
    drawn = ~np.isnan(y)
    return " ".join(
        f"{'L' if i and drawn[i - 1] else 'M'}{across.place(x[i])} {up.place(y[i])}"
        for i in np.flatnonzero(drawn)
    )


def _plotted_range(free: Variable, value: float) -> Floats:
    field = free.member.field
    if field.kind is ANGLE:
        return np.array(field.allowed)
    return np.clip([0, 2 * value] if value > 1e-12 else [0, field.usual[1]], *field.allowed)


def _variants(model: AnyModel, wire: Design) -> dict[str, Any]:
    name = model.plot_compare
    choice = model.inputs[name].field.lookup if name else None
    if not (name and isinstance(choice, Choice)):
        return {"": wire}
    return {option.replace("_", " "): replace(wire, **{name: option}) for option in choice.options}


def sensitivity_plot(
    model: AnyModel, wire: Design, given: Any, result: Any, system: UnitSystem
) -> Plot:
    """The clamping force against the input that is most worth a plot."""
    values = {path: value_at(given, path) for path in model.plot_against}
    path = next((p for p, value in values.items() if value is not None), model.design_variable)
    value = value_at(result, path) if value_at(given, path) is None else value_at(given, path)
    free, output = find_input(model, path, ""), find_output(model, DEFAULT_OUTPUT, "")
    kind, force = free.member.field.kind, result.clamping_force
    shown_x, shown_y = (answer_scale(each, system).from_si for each in (kind, FORCE))
    span = _plotted_range(free, value)
    x = np.linspace(span[0], span[1], _POINTS)
    curves = {}
    for label, variant in _variants(model, wire).items():
        try:
            (y,), _ = Study(model, variant, [free], [output], system).over([x])
        except InvalidInputError:
            continue  # such as center-anchored with an odd number of ramps
        # Towards no friction the force can grow without limit, which would flatten all else.
        curves[label] = np.where(y <= 4 * force, y, np.nan)
    highest = float(np.nanmax([force, *(v for y in curves.values() for v in y)]))
    x_title, y_title = (
        _axis_title(each.member.label, figures.unit(each.member.field.kind, system))
        for each in (free, output)
    )
    low, high = shown_x(span)
    across = Axis(low, high, (_LEFT, _RIGHT), x_title, middle=3 if kind is ANGLE else 5)
    up = Axis(0, shown_y(highest), (120, _TOP), y_title)
    drawn = [(label, _path_data(across, up, shown_x(x), shown_y(y))) for label, y in curves.items()]
    point = across.place(shown_x(value)), up.place(shown_y(force))
    return Plot(across, up, drawn, [point], "this design")


def fit_plot(readings: Sequence[FittedReading], drive: str, band: float | None) -> Plot:
    """The line spans only the drives that were tested. At a single drive it is a short dash."""
    predicted = sorted({each.applied.value: each.predicted.value for each in readings}.items())
    x, y = np.array(predicted[:1] + predicted[-1:]).T  # every model's force is linear in its drive
    if len(predicted) == 1:
        x *= (0.95, 1.05)
    spread, first = band or 0, readings[0]
    highest = max(y[1] * (1 + spread), *(each.measured.value for each in readings))
    x_title = _axis_title(drive, figures.typeset(first.applied.unit))
    across = Axis(0, x[1] * 1.05, (_LEFT, _RIGHT), x_title)
    up = Axis(0, highest, (190, _TOP), _axis_title("Clamping force", first.measured.unit))
    outline = np.r_[x, x[::-1]], np.r_[y * (1 + spread), y[::-1] * (1 - spread)]
    points = {(across.place(r.applied.value), up.place(r.measured.value)) for r in readings}
    shaded = f"±{figures.number(100 * spread, 3)} %", _path_data(across, up, *outline) + "z"
    curve = "fitted", _path_data(across, up, x, y)
    return Plot(across, up, [curve], sorted(points), "readings", shaded if band else None)
