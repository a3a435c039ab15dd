"""An eccentric on its stack, drawn open with the dimensions that a workshop needs."""

from collections.abc import Iterator
from math import cos, sin

from markupsafe import Markup

from clampforce.analysis.fitting import settable
from clampforce.models.cams.eccentric_cam import EccentricCamInput
from clampforce.web import svg
from clampforce.web.figures import Formatter
from clampforce.web.svg import WIDE, Point

# The disc's radius, its centre, and the lever's length. The lever is broken, and so not to scale.
_RIM, _CENTRE, _ARM = 62, (370, 128), 250
_NARROWEST_GAP = 7


def _vertical(x: float, top: float, bottom: float, words: str) -> Iterator[Markup]:
    """A vertical dimension beside the disc, with its arrows outside, since it may be short."""
    out, anchor = (8, "start") if x > _CENTRE[0] else (-8, "end")
    yield from (svg.line("thin", (_CENTRE[0], y), (x + out / 2, y)) for y in (top, bottom))
    yield svg.line("thin", (x, top - 12), (x, bottom + 12))
    for y, side in ((top, -1), (bottom, 1)):
        yield svg.line("solid", (x, y), (x - 2.5, y + 8 * side), (x + 2.5, y + 8 * side))
    yield svg.text(x + out, (top + bottom) / 2 + 4, words, anchor)


def _leader(start: Point, end: Point, words: str) -> Iterator[Markup]:
    yield svg.line("thin", start, end, (end[0] + 10, end[1]))
    yield svg.text(end[0] + 14, end[1] + 4, words, "start")


def _lever(pin: Point, arm: str) -> Iterator[Markup]:
    """The open lever, with a break in it, and its arm's dimension above."""
    (x, y), top = pin, _CENTRE[1] - _RIM - 34
    yield svg.line("lever", pin, (x - _ARM + 70, y))
    yield svg.line("lever", (x - _ARM + 52, y), (x - _ARM, y))
    yield svg.line("thin", (x - _ARM, y - 9), (x - _ARM, top - 6))
    yield svg.line("thin", (x - _ARM, top), (x, top))
    for end, side in ((x - _ARM, 1), (x, -1)):
        yield svg.line(
            "solid", (end, top), (end + 8 * side, top - 2.5), (end + 8 * side, top + 2.5)
        )
    yield svg.text(x - _ARM / 2, top - 6, f"hand arm {arm}")
    yield svg.text(x - _ARM - 14, y + 4, "open, 0°", "end", "small")


def _swing(pin: Point, stop: float, words: str) -> Iterator[Markup]:
    """The arc through which the lever turns, and its line at the stop."""

    def at(angle: float, radius: float) -> Point:
        return pin[0] - radius * cos(angle), pin[1] - radius * sin(angle)

    radius = pin[1] - _CENTRE[1] + _RIM + 14
    yield svg.line("turn", *(at(stop * step / 60, radius) for step in range(3, 59)))
    yield svg.arrow(at(stop - 10 / radius, radius), at(stop, radius), "in")
    yield svg.line("centre", pin, at(stop, radius + 14))
    yield svg.text(pin[0] + radius + 20, pin[1] + 34, f"stop at {words}", "start", "in")


def dimensioned_cam(given: EccentricCamInput, show: Formatter) -> Markup:
    """The disc and its pin to scale, with the lever, its stop, the gap and the stack."""
    assert given.stack is not None
    (x, y), scale, stack = _CENTRE, _RIM / given.cam_radius, given.stack
    pin, pin_size = (x, y + given.eccentricity * scale), max(given.pin_radius * scale, 2)
    rim = y + _RIM
    plate = rim + (min(max(stack.gap * scale, _NARROWEST_GAP), 40) if stack.gap > 0 else 0)
    tolerance = f" ± {settable(stack.gap_tolerance, show.system)}" if stack.gap_tolerance else ""
    gap = f"gap {show.length(stack.gap)}{tolerance}"
    disc = f"disc Ø {show.length(2 * given.cam_radius)}"
    disc += f", {show.length(given.parts.width)} wide" if given.parts else ""
    return svg.picture(
        WIDE,
        plate + 58,
        f"The open cam with its dimensions: {disc}, {gap}",
        *_lever(pin, show.length(given.hand_arm)),
        svg.circle("moving", x, y, _RIM),
        svg.circle("part", *pin, pin_size),
        svg.circle("solid", x, y, 2),
        svg.line("centre", (x, y - _RIM - 40), (x, rim)),
        *_swing(pin, given.angle, show.angle(given.angle)),
        *_leader((x + 0.64 * _RIM, y - 0.77 * _RIM), (x + 110, y - 96), disc),
        *_leader(
            (x + 0.8 * pin_size, pin[1] - 0.6 * pin_size),
            (x + 130, y - 62),
            f"pin Ø {show.length(2 * given.pin_radius)}",
        ),
        *_vertical(x + 160, y, pin[1], f"offset {show.length(given.eccentricity)}"),
        svg.rect("ground", x - 90, plate, 180, 10),
        *_vertical(x - 106, rim, plate, gap),
        svg.spring(x, plate + 10),
        svg.rect("ground", x - 40, plate + 38, 80, 8),
        svg.text(x + 22, plate + 30, f"stack, {show.stiffness(stack.stiffness)}", "start", "small"),
    )
