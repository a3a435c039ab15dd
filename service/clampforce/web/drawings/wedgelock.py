"""A wedgelock between its heat frame and the cold wall."""

from collections.abc import Iterator
from math import tan

from markupsafe import Markup

from clampforce.models.wedgelock import WedgelockInput, WedgelockResult
from clampforce.web.drawings.shapes import WIDE, arrow, line, picture, rect, text
from clampforce.web.figures import Printer

_LEFT, _RIGHT, _TOP = 110, 610, 88
_MOST_LABELS = 6


def _segments(ramps: int, slope: float, height: float, floor: float) -> Iterator[Markup]:
    length = (_RIGHT - _LEFT) / (ramps + 1)

    def edge(n: int, y: float) -> float:
        lean = 0 if n == 0 or n > ramps else (-1) ** (n + 1) / slope
        return _LEFT + n * length + lean * (y - (_TOP + floor) / 2)

    # Odd segments are wide at the top, and ride up against the wall.
    for i in range(ramps + 1):
        upper, lower = (_TOP, _TOP + height) if i % 2 else (floor - height, floor)
        corners = (i, upper), (i + 1, upper), (i + 1, lower), (i, lower)
        look = "moving segment" if i % 2 else "part segment"
        yield line(look, *((edge(n, y), y) for n, y in corners), closed=True)


def _ramp_forces(forces: list[float], show: Printer) -> Iterator[Markup]:
    greatest = max(forces)
    for i, force in enumerate(forces):
        x = _LEFT + (i + 1) * (_RIGHT - _LEFT) / (len(forces) + 1)
        tip = _TOP - 16 - 44 * force / greatest
        yield arrow((x, _TOP - 16), (x, tip), "out")
        if len(forces) <= _MOST_LABELS:
            look = "out crowded" if len(forces) > 4 and i % 2 else "out"
            yield text(x, tip - 5, show.force(force), look=look)
    if len(forces) > _MOST_LABELS:
        yield text(WIDE / 2, 20, f"up to {show.force(greatest)} a ramp", look="out")


def wedgelock(given: WedgelockInput, result: WedgelockResult, show: Printer) -> Iterator[Markup]:
    ramps, slope = int(result.ramps), tan(given.ramp_angle)
    height = min(52, 0.8 * slope * (_RIGHT - _LEFT) / (ramps + 1))
    floor = _TOP + height * 8 / 7
    axis, tension = (_TOP + floor) / 2, show.force(result.axial_force)
    sharing = result.load_sharing.replace("_", " ")
    caption = f"{ramps} ramp{'s' * (ramps > 1)} at {show.angle(given.ramp_angle)}, {sharing}"
    yield picture(
        WIDE,
        floor + 42,
        f"Wedgelock with {caption}",
        rect("ground", _LEFT - 20, _TOP - 16, _RIGHT - _LEFT + 40, 16),
        rect("ground", _LEFT - 20, floor, _RIGHT - _LEFT + 40, 16),
        text(_LEFT - 14, _TOP - 4, "cold wall", "start", "small"),
        text(_LEFT - 14, floor + 12, "heat frame", "start", "small"),
        *_segments(ramps, slope, height, floor),
        rect("solid", _LEFT - 12, axis - height / 4, 12, height / 2),
        line("centre", (_LEFT - 20, axis), (_RIGHT + 20, axis)),
        *_ramp_forces(result.ramp_forces or [], show),
        arrow((30, axis), (_LEFT - 14, axis), "in"),
        text(50, axis - 10, tension, look="in"),
        arrow((WIDE - 30, axis), (_RIGHT + 4, axis), "in"),
        text(WIDE - 52, axis - 10, tension, look="in"),
        text(WIDE / 2, floor + 36, caption),
    )
