"""The small charts among a calculation's drawings: a module's retention, and a cam's swing."""

from collections.abc import Iterator, Sequence
from math import ceil, degrees, floor, log10, pi
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from clampforce.core.columns import Floats
from clampforce.mechanics import vibration
from clampforce.mechanics.swing import angle_at, rise_at
from clampforce.models.cams.eccentric_cam import EccentricCamInput, EccentricCamResult, swings_of
from clampforce.models.wedgelock.margins import Margin
from clampforce.models.wedgelock.retention import RetentionInput, RetentionResult
from clampforce.units.convert import answer_factor
from clampforce.units.kinds import ACCELERATION, FORCE, FREQUENCY, PSD
from clampforce.web import figures, svg
from clampforce.web.figures import Formatter
from clampforce.web.plots import Axis

# --- The frame ---

_ACROSS, _UP, _HEIGHT = (52, 338), (176, 46), 232
_MOST_DECADES = 6


class _LogAxis(Axis):
    """An axis of whole decades."""

    def __init__(self, low: float, high: float, ends: tuple[int, int], title: str) -> None:
        self.ends, self.title = ends, title
        self._low, self._high = floor(log10(low) + 1e-9), ceil(log10(high) + 1e-9)
        every = ceil((self._high - self._low) / _MOST_DECADES)
        ticks = (10.0**power for power in range(self._low, self._high + 1, every))
        self.ticks = [(self.position(tick), figures.number(tick)) for tick in ticks]

    def position(self, value: float) -> float:
        return super().position(log10(max(value, 1e-300)))


class _Chart(NamedTuple):
    x: Axis
    y: Axis

    def at(self, x: float, y: float) -> svg.Point:
        return self.x.position(x), self.y.position(y)

    def curve(self, style: str, x: Floats, y: Floats) -> Markup:
        return svg.line(style, *dict.fromkeys(map(self.at, x, y)))

    def band(self, x: Floats, low: Floats, high: Floats) -> Markup:
        return svg.line(
            "spread", *map(self.at, np.r_[x, x[::-1]], np.r_[low, high[::-1]]), closed=True
        )

    def upright(self, x: float) -> Markup:
        return svg.line("centre", *((self.x.position(x), end) for end in _UP))

    def picture(self, heading: str, key: str, parts: Sequence[Markup]) -> Markup:
        """The whole chart, with a heading above and a key to its lines below."""
        (left, right), (bottom, top) = _ACROSS, _UP
        return svg.picture(
            svg.NARROW,
            _HEIGHT,
            f"{heading}. {key}",
            svg.text(4, 16, heading, "start"),
            svg.text(4, top - 11, self.y.title, "start", "small"),
            *(svg.line("grid", (at, top), (at, bottom)) for at, _ in self.x.ticks),
            *(svg.line("grid", (left, at), (right, at)) for at, _ in self.y.ticks),
            *(svg.text(at, bottom + 15, text, style="small") for at, text in self.x.ticks),
            *(svg.text(left - 5, at + 4, text, "end", "small") for at, text in self.y.ticks),
            svg.text((left + right) / 2, bottom + 31, self.x.title, style="small"),
            svg.text(4, _HEIGHT - 6, key, "start", "small"),
            *parts,
        )


# --- A module's loads and margins ---


def _heading(load: str, peak: float, frequency: float | None, result: RetentionResult) -> str:
    """A load's peak, at the frequency of the mode that gives it, or else that of a rigid module."""
    response = figures.quantity(peak, ACCELERATION, "metric", 3)
    has_rival = sum(map(bool, (result.shock_peak, result.vibration_peak, result.sine_peak))) > 1
    governs = " governs" if has_rival and result.governing_load == load else ""
    mode = f" at {figures.quantity(frequency, FREQUENCY, 'metric', 3)}" if frequency else ", rigid"
    return f"{load.capitalize()}{governs}: peak {response}{mode}"


def _density_chart(corners: Floats, levels: Floats, highest: float) -> _Chart:
    """The axes for a spectrum's breakpoints, and for a response up to the `highest` level."""
    return _Chart(
        _LogAxis(corners[0], corners[-1], _ACROSS, "Frequency (Hz)"),
        _LogAxis(levels.min() / 3, highest, _UP, "Density (g²/Hz)"),
    )


def _rigid_spectrum(points: vibration.Breakpoints, result: RetentionResult) -> Markup:
    """The density of the vibration, which a rigid module follows."""
    assert result.vibration_peak and result.response_rms
    corners, levels = np.array(points.frequencies), np.array(points.levels)
    levels = levels / answer_factor(PSD, "metric")
    chart = _density_chart(corners, levels, levels.max())
    rms = figures.quantity(result.response_rms, ACCELERATION, "metric", 3)
    return chart.picture(
        _heading("vibration", result.vibration_peak, None, result),
        f"The module follows the test’s {rms} rms",
        [chart.curve("given", corners, levels)],
    )


def _spectrum(given: RetentionInput, result: RetentionResult) -> Markup:
    """The density of the vibration, and that of the module's response."""
    frequency, quality = (
        result.vibration_frequency or given.natural_frequency,
        result.quality_factor,
    )
    assert frequency and quality and result.vibration_peak and result.response_rms
    flat = (frequency / 10, frequency * 10), (given.psd or 0,) * 2
    corners, levels = map(np.array, given.spectrum.points if given.spectrum else flat)
    levels = levels / answer_factor(PSD, "metric")
    near = frequency * np.exp(np.linspace(-3, 3, 25) / max(quality, 3))
    x = np.unique(np.r_[np.geomspace(corners[0], corners[-1], 90), corners, near])
    x = x[(corners[0] <= x) & (x <= corners[-1])]
    density = np.exp(np.interp(np.log(x), np.log(corners), np.log(levels)))
    response = density * vibration.squared_gain(x / frequency, quality)
    chart = _density_chart(corners, levels, max(response.max(), levels.max()))
    shown, is_floor = response >= levels.min() / 3, result.vibration_peak == result.rigid_peak
    rms = figures.quantity(result.response_rms, ACCELERATION, "metric", 3)
    return chart.picture(
        _heading("vibration", result.vibration_peak, None if is_floor else frequency, result),
        f"Test, solid; the module’s response of {rms} rms, dashed",
        [chart.curve("given", corners, levels), chart.curve("seat", x[shown], response[shown])],
    )


def _pulse(given: RetentionInput, result: RetentionResult) -> Markup:
    """The pulse, and the module's response over time."""
    frequency, quality, length = result.shock_frequency, result.quality_factor, given.pulse_duration
    assert (
        frequency
        and quality
        and length
        and given.pulse
        and given.acceleration
        and result.shock_peak
    )
    periods, height = frequency * length, given.acceleration / answer_factor(ACCELERATION, "metric")
    time = np.linspace(0, 1 + min(max(1.5 / periods, 0.5), 9), 241)
    response = height * vibration.shock_history(given.pulse, periods, 0.5 / quality, time)
    during = np.linspace(0, 1, 41)
    pulse = np.r_[during if given.pulse == "sawtooth" else np.sin(pi * during), 0, 0]
    milliseconds = 1000 * length
    chart = _Chart(
        Axis(0, time[-1] * milliseconds, _ACROSS, "Time (ms)"),
        Axis(min(response.min(), 0), max(response.max(), height), _UP, "Acceleration (g)"),
    )
    return chart.picture(
        _heading("shock", result.shock_peak, frequency, result),
        f"{given.pulse.capitalize()} pulse, solid; the module’s response, dashed",
        [
            chart.curve("given", np.r_[during, 1, time[-1]] * milliseconds, height * pulse),
            chart.curve("seat", time * milliseconds, response),
        ],
    )


_MARGINS_ACROSS, _MARGIN_ROW = (200, 690), 14


def _margins(bare: float, margins: Sequence[Margin]) -> Markup:
    """A bar for each margin that counts, from the bare utilization to the worst case."""
    rows = [("Bare utilization", figures.utilization(bare), bare, bare)]
    for margin in margins:
        if abs(margin.factor - 1) > 1e-9:
            label, start = figures.typeset(margin.name).capitalize(), rows[-1][-1]
            rows.append(
                (label, f"× {figures.number(margin.factor, 3)}", start, start * margin.factor)
            )
    worst = rows[-1][-1]
    rows.append(("Worst case", figures.utilization(worst), worst, worst))
    ends = [1.0, *(row[-1] for row in rows)]
    axis = _LogAxis(min(ends), max(ends), _MARGINS_ACROSS, "")
    top, bottom = 22, 22 + _MARGIN_ROW * len(rows)
    shapes = [svg.text(30, 14, "Retention: from the bare utilization to the worst case", "start")]
    for at, text in axis.ticks:
        shapes.append(svg.line("grid", (at, top), (at, bottom)))
        shapes.append(svg.text(at, bottom + 13, "limit, 1" if text == "1" else text, style="small"))
    shapes.append(svg.line("centre", (axis.position(1), top), (axis.position(1), bottom)))
    for number, (label, figure, *span) in enumerate(rows):
        y, (left, right) = top + _MARGIN_ROW * (number + 0.5), sorted(map(axis.position, span))
        is_margin = 0 < number < len(rows) - 1
        bar = svg.rect("moving", left, y - 4, right - left, 8)
        shapes.append(bar if is_margin else svg.circle("solid", left, y, 4))
        shapes.append(svg.text(30, y + 4, label, "start", "small"))
        shapes.append(svg.text(_MARGINS_ACROSS[0] - 16, y + 4, figure, "end", "small"))
    description = "; ".join(f"{label} {figure}" for label, figure, *_ in rows)
    return svg.picture(svg.WIDE, bottom + 18, f"Margins of retention. {description}", *shapes)


def retention(given: RetentionInput, result: RetentionResult) -> Iterator[Markup]:
    """The chart of margins, and one for a spectrum and for a pulse that a mode responds to.

    Beside a shock, a flat PSD gets one too.
    """
    assert result.bare_utilization is not None and result.margins is not None
    yield _margins(result.bare_utilization, result.margins)
    if given.spectrum and result.quality_factor is None:
        yield _rigid_spectrum(given.spectrum.points, result)
    elif given.spectrum or (given.psd and given.acceleration and (given.quality_factor or 0) >= 1):
        yield _spectrum(given, result)
    if result.shock_frequency:
        yield _pulse(given, result)


# --- A cam's swing ---


def swing(
    given: EccentricCamInput, result: EccentricCamResult, show: Formatter
) -> Iterator[Markup]:
    """The clamping force and the hand force up to the stop, with their bands of tolerance."""
    assert given.stack and result.stack and given.friction_tolerance is not None
    cam, size = swings_of(given).nominal, answer_factor(FORCE, show.system)
    gap, reached, unit = given.stack.gap, result.stack.reached_angle, FORCE.unit(show.system)
    sides = -1, 0, 1
    gaps = [gap - side * given.stack.gap_tolerance for side in sides]
    # A stiff stack has all its force within a few degrees, so the points start at the first bite.
    bites = [min(angle_at(each / cam.eccentricity), cam.stop) for each in gaps]
    angles = np.unique(np.r_[0, np.linspace(min(bites), cam.stop, 90), bites, reached])
    x, rises = np.degrees(angles), np.array([rise_at(angle) for angle in angles.tolist()])
    forces = [
        cam.stiffness * np.maximum(cam.eccentricity * rises - each, 0) / size for each in gaps
    ]
    friction = cam.mean_friction_arm - cam.rim_friction * cam.eccentricity * np.cos(angles)
    hands = [
        force
        * (cam.eccentricity * np.sin(angles) + friction * (1 + side * given.friction_tolerance))
        / given.hand_arm
        for force, side in zip(forces, sides, strict=True)
    ]
    across = Axis(0, max(x[-1], 30), _ACROSS, "Lever angle (°)", step=45 if x[-1] > 60 else 15)
    end = f"{'meets its stop' if result.stack.reaches_stop else 'stalls'} at {show.angle(reached)}"
    is_reached = angles <= reached

    def chart(
        curves: list[Floats], low: float, high: float, title: str
    ) -> tuple[_Chart, list[Markup]]:
        """The nominal curve, in full where the lever gets to, within its band."""
        drawn = _Chart(across, Axis(low, high or 1.0, _UP, title))
        return drawn, [
            drawn.band(x, curves[0], curves[2]),
            drawn.curve("leader", x[angles >= reached], curves[1][angles >= reached]),
            drawn.curve("response", x[is_reached], curves[1][is_reached]),
            drawn.upright(degrees(reached)),
            svg.circle("solid", *drawn.at(degrees(reached), curves[1][is_reached][-1]), 3.5),
        ]

    # On its way to a stop far past dead centre, the lever passes more force than it ends with.
    greatest = max(result.stack.maximum_clamping_force / size, forces[1][is_reached].max())
    top = min(forces[2].max(), 1.5 * greatest)
    drawn, parts = chart(forces, 0, top, f"Clamping force ({unit})")
    heading = f"The lever {end}, with {show.force(result.clamping_force)}"
    yield drawn.picture(heading, "Shaded: over the gap’s tolerance", parts)
    hand, closed = given.hand_force / size, result.stack
    assert closed.hand_force_to_stop is not None
    top = 1.3 * max(hand, min(closed.hand_force_to_stop / size, 3 * hand))
    drawn, parts = chart(hands, max(min(hands[0].min(), 0), -hand), top, f"Hand force ({unit})")
    parts.append(drawn.curve("given", x[[0, -1]], np.full(2, hand)))
    verb = "Closing takes" if closed.reaches_stop else "Reaching the stop would take"
    heading = f"{verb} {show.force(closed.hand_force_to_stop)}"
    heading += f", opening {show.force(closed.opening_force)}" if closed.reaches_stop else ""
    yield drawn.picture(heading, "Level: the hand. Shaded: over gap and friction", parts)
