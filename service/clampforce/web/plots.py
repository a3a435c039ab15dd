"""The sheets' plots, as SVG."""

from collections.abc import Iterable, Iterator, Mapping
from math import ceil, floor, log10

import numpy as np
from markupsafe import Markup
from msgspec import Struct
from msgspec.structs import replace

from clampforce.analysis.calibrate import Calibration
from clampforce.analysis.study import DEFAULT_OUTPUT, Study, Variable, find_input, find_output
from clampforce.core.columns import Floats
from clampforce.core.fields import value_at
from clampforce.core.inputs import Input
from clampforce.core.model import AnyModel, Evaluation
from clampforce.core.wire import Design
from clampforce.errors import InvalidInputError
from clampforce.parsing.choice import Choice
from clampforce.units.convert import answer_scale
from clampforce.units.kinds import ANGLE, FORCE
from clampforce.web import figures, svg

_LEFT, _RIGHT, _TOP = 62, 626, 24
_POINTS = 121
_CURVE_STYLES = "response", "second", "third"


class Axis:
    """Maps values from `low` to `high`, widened to round ticks, to positions between two `ends`."""

    def __init__(
        self,
        low: float,
        high: float,
        ends: tuple[int, int],
        title: str = "",
        *,
        middle: int = 5,
        step: float = 0,
    ) -> None:
        """Ticks are 1, 2 or `middle` times a power of ten apart, unless a `step` is given."""
        self.ends, self.title = ends, title
        rough = (high - low) / 6
        sizes = (size * 10.0 ** floor(log10(rough)) for size in (1, 2, middle, 10))
        step = step or next(size for size in sizes if size >= rough * 0.99)
        ticks = np.arange(floor(low / step + 1e-9), ceil(high / step - 1e-9) + 1) * step
        self._low, self._high = float(ticks[0]), float(ticks[-1])
        self.ticks = [(self.position(tick), figures.number(tick)) for tick in ticks]

    def position(self, value: float) -> float:
        """Where a value lies. One that is off the axis is put at its end."""
        share = min(max(float(value - self._low) / (self._high - self._low), 0), 1)
        return round(self.ends[0] + share * (self.ends[1] - self.ends[0]), 1)


def _grid(x: Axis, y: Axis) -> Iterator[Markup]:
    """The lines, figures and titles of both axes."""
    (left, right), (bottom, top) = x.ends, y.ends
    for at, text in y.ticks:
        yield svg.line("grid", (left, at), (right, at))
        yield svg.text(left - 6, at + 3, text, "end")
    for at, text in x.ticks:
        yield svg.line("grid", (at, top), (at, bottom))
        yield svg.text(at, bottom + 14, text)
    yield svg.text((left + right) / 2, bottom + 28, x.title)
    yield svg.upright_text(10, (top + bottom) / 2, y.title)


def _curves(curves: Mapping[str, str]) -> Iterator[Markup]:
    """Curves from their path data, each with its name in the key."""
    for index, (name, data) in enumerate(curves.items()):
        style, left = _CURVE_STYLES[index], 175 + 135 * index
        yield svg.path(style, data)
        if name:
            yield svg.path(style, f"M{left} 10h26")
            yield svg.text(left + 32, 13, name, "start")


def _points(name: str, points: Iterable[svg.Point]) -> Iterator[Markup]:
    """Dots, with their name in the key."""
    yield svg.text(_LEFT + 14, 13, name, "start")
    yield svg.dots((_LEFT + 4, 10), *points)


def _plot(x: Axis, y: Axis, *parts: Markup) -> Markup:
    description = f"{y.title} against {x.title}"
    return svg.picture(svg.PLOT, y.ends[0] + 32, description, *_grid(x, y), *parts)


def _axis_title(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def _path_data(x_axis: Axis, y_axis: Axis, x: Floats, y: Floats) -> str:
    """SVG path data through the points, with a gap wherever y is NaN."""
    drawn = ~np.isnan(y)
    return " ".join(
        f"{'L' if i and drawn[i - 1] else 'M'}{x_axis.position(x[i])} {y_axis.position(y[i])}"
        for i in np.flatnonzero(drawn)
    )


def _plotted_range(free: Variable, value: float) -> Floats:
    """The range to plot an input over: half a turn for an angle, else up to twice its value."""
    field = free.member.field
    if field.kind is ANGLE:
        return np.minimum(field.allowed, max(value, np.pi))
    if value < 0:
        return np.clip([2 * value, -value], *field.allowed)
    return np.clip([0, 2 * value] if value > 1e-12 else [0, field.usual[1]], *field.allowed)


def _variants(model: AnyModel, design: Design) -> dict[str, Design]:
    """The designs that get a curve each, by label."""
    name = model.plot_compare
    choice = model.inputs[name].field.lookup if name else None
    if not (name and isinstance(choice, Choice)):
        return {"": design}
    return {
        option.replace("_", " "): replace(design, **{name: option}) for option in choice.options
    }


def sensitivity_plot(
    model: AnyModel, design: Design, evaluation: Evaluation[Input, Struct]
) -> Markup:
    """The clamping force against the input that is most worth a plot."""
    given, result, system = evaluation.given, evaluation.result, evaluation.audit.system
    values = {path: value_at(given, path) for path in model.plot_against}
    path = next((p for p, value in values.items() if value is not None), model.design_variable)
    value = value_at(result, path) if value_at(given, path) is None else value_at(given, path)
    free, output = find_input(model, path, ""), find_output(model, DEFAULT_OUTPUT, "")
    kind, force = free.member.field.kind, value_at(result, DEFAULT_OUTPUT)
    shown_x, shown_y = (answer_scale(each, system).from_si for each in (kind, FORCE))
    span = _plotted_range(free, value)
    x = np.linspace(span[0], span[1], _POINTS)
    curves = {}
    for label, variant in _variants(model, design).items():
        try:
            (y,), _ = Study(model, variant, [free], [output], system).over([x])
        except InvalidInputError:
            continue  # such as center-anchored with an odd number of ramps
        # Towards no friction the force can grow without limit, which would flatten all else.
        curves[label] = np.where(y <= (4 * force or np.inf), y, np.nan)
    highest = float(np.nanmax([force, *(v for y in curves.values() for v in y)])) or 1.0
    x_title, y_title = (
        _axis_title(each.member.label, figures.unit(each.member.field.kind, system))
        for each in (free, output)
    )
    low, high = shown_x(span)
    x_axis = Axis(low, high, (_LEFT, _RIGHT), x_title, middle=3 if kind is ANGLE else 5)
    y_axis = Axis(0, shown_y(highest), (120, _TOP), y_title)
    drawn = {name: _path_data(x_axis, y_axis, shown_x(x), shown_y(y)) for name, y in curves.items()}
    point = x_axis.position(shown_x(value)), y_axis.position(shown_y(force))
    return _plot(x_axis, y_axis, *_curves(drawn), *_points("this design", [point]))


def fit_plot(calibration: Calibration, drive: str, band: float | None) -> Markup:
    """The readings, the fitted model's curve over their drives, and its band of scatter."""
    readings = calibration.readings
    points = calibration.curve or readings
    x, y = np.array([(each.applied.value, each.predicted.value) for each in points]).T
    spread, first = band or 0, readings[0]
    highest = max(y.max() * (1 + spread), *(each.measured.value for each in readings))
    x_title = _axis_title(drive, figures.typeset(first.applied.unit))
    x_axis = Axis(0, x[-1] * 1.05, (_LEFT, _RIGHT), x_title)
    y_axis = Axis(0, highest, (190, _TOP), _axis_title("Clamping force", first.measured.unit))
    outline = np.r_[x, x[::-1]], np.r_[y * (1 + spread), y[::-1] * (1 - spread)]
    shaded = [
        svg.path("spread", _path_data(x_axis, y_axis, *outline) + "zM310 5h26v10h-26z"),
        svg.text(342, 13, f"±{figures.number(100 * spread, 3)} %", "start"),
    ]
    dots = {(x_axis.position(r.applied.value), y_axis.position(r.measured.value)) for r in readings}
    return _plot(
        x_axis,
        y_axis,
        *(shaded if band else ()),
        *_curves({"fitted": _path_data(x_axis, y_axis, x, y)}),
        *_points("readings", sorted(dots)),
    )
