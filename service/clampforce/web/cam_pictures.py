"""A cam as its lever rests, with its sizes, its forces, and any stack and stop."""

from collections.abc import Iterator
from math import cos, pi, radians, sin
from typing import NamedTuple

from markupsafe import Markup

from clampforce.models.cams.cam_lever import CamLeverInput, CamLeverResult
from clampforce.models.cams.eccentric_cam import EccentricCamInput, EccentricCamResult
from clampforce.web import svg
from clampforce.web.figures import Formatter
from clampforce.web.svg import WIDE, Point

_HAND_ARROW, _LINE_HEIGHT = 46, 22
_NEARLY_CLOSED, _STEEP = radians(165), radians(215)


class _Cam(NamedTuple):
    """A cam's geometry. At a `turn` of 0 the lever points left, and at pi right."""

    radius: float
    offset: float
    pin: float
    arm: float
    turn: float = _NEARLY_CLOSED
    stop: float | None = None


class _Words(NamedTuple):
    """The texts of a cam's picture, by what they point at. An empty one is left out."""

    hand: str
    force: str
    caption: str
    arm: str = ""
    rim: str = ""
    pin: str = ""
    centre: str = ""
    contact: str = ""
    stack: str = ""
    stop: str = ""


def _along(pin: Point, turn: float, length: float, aside: float = 0) -> Point:
    """A point on the lever's line, or `aside` from it in the direction of closing."""
    up, out = sin(turn), -cos(turn)
    return pin[0] + length * out + aside * up, pin[1] - length * up + aside * out


def _callouts(points: list[tuple[Point, str]], x: float, bottom: float) -> Iterator[Markup]:
    """A column of texts that ends above `bottom`, each with a leader to its point."""
    points = [(point, words) for point, words in points if words]
    gap, anchor = (-4, "end") if x < WIDE / 2 else (4, "start")
    for place, (point, words) in enumerate(points):
        y = bottom - _LINE_HEIGHT * (len(points) - 1 - place)
        yield svg.line("thin", point, (x, y))
        yield svg.text(x + gap, y + 4, words, anchor)


def _stack(x: float, top: float, words: str, side: int) -> Iterator[Markup]:
    """A spring from the plate down to the ground."""
    yield svg.spring(x, top)
    yield svg.rect("ground", x - 30, top + 28, 60, 8)
    yield svg.text(x + 40 * side, top + 24, words, "start" if side > 0 else "end")


def _stop(pin: Point, stop: float, distance: float, words: str) -> Iterator[Markup]:
    """The block that the lever meets, on a line from the pin."""
    corners = (-7, 6), (7, 6), (7, 18), (-7, 18)
    yield svg.line("centre", pin, _along(pin, stop, distance + 14))
    yield svg.line("solid", *(_along(pin, stop, distance + a, b) for a, b in corners), closed=True)
    if stop > _STEEP:  # the stack is in the way under the lever
        yield svg.text(*_along(pin, stop, distance, -12), words, "start")
    else:
        x, y = _along(pin, stop, distance, 24)
        anchor = "start" if sin(stop) > 0.5 else "middle"
        yield svg.text(x, y + (14 if cos(stop) < 0 else -4), words, anchor)


def _picture(cam: _Cam, words: _Words) -> Markup:
    radius, offset, pin_radius, arm, turn, stop = cam
    up, out = sin(turn), -cos(turn)
    # The lever is drawn shorter than it is where the disc would otherwise be too small to read.
    scale = min(56 / radius, max(min(270 / arm, 150 / (arm * abs(up) + 1e-12)), 40 / radius))
    length = min(arm * scale, 270, 150 / (abs(up) + 1e-12))
    # The texts stand on the side that the lever and its stop leave free.
    rim, side = radius * scale, -1 if max(turn, stop or 0) > radians(72) else 1
    pin = WIDE / 2, 20 + max(rim + offset * scale, 60, length * up + _HAND_ARROW * max(out, 0))
    plate = pin[1] + rim + offset * scale * out
    centre = pin[0] - offset * scale * up, plate - rim
    tip = _along(pin, turn, length)
    start, end = (_along(pin, turn, length, -gap) for gap in (_HAND_ARROW, 7))
    label_shift, anchor = (-8, "end") if radians(30) <= turn <= radians(200) else (8, "start")
    below = plate + 10 + (36 if words.stack else 0)
    bottom = max(below + 62, tip[1] + 32)
    pin_size = max(pin_radius * scale, 1.5)
    pointed_at = [
        ((centre[0] + side * 0.6 * rim, centre[1] - 0.8 * rim), words.rim),
        ((pin[0] + side * 0.7 * pin_size, pin[1] - 0.7 * pin_size), words.pin),
        (centre, words.centre),
        ((centre[0] + side * 4, plate), words.contact),
    ]
    shortened = ", drawn shorter" if length < 0.99 * arm * scale and words.arm else ""
    return svg.picture(
        WIDE,
        bottom + (_LINE_HEIGHT if words.arm else 0),
        f"Cam with {words.caption}",
        svg.rect("ground", centre[0] - 70, plate, 140, 10),
        *(_stack(centre[0], plate + 10, words.stack, side) if words.stack else ()),
        *(_stop(pin, stop, max(0.62 * length, rim + 30), words.stop) if stop is not None else ()),
        svg.line("lever", pin, tip),
        svg.circle("moving", *centre, rim),
        svg.circle("part", *pin, pin_size),
        svg.line("centre", (pin[0], pin[1] - rim - 8), (pin[0], plate)),
        svg.circle("solid", *centre, 2),
        *_callouts(pointed_at, pin[0] + side * 96, plate - 12),
        svg.arrow(start, end, "in"),
        svg.text(start[0] + label_shift, start[1] + 4, words.hand, anchor, "in"),
        svg.arrow((centre[0], below), (centre[0], below + 36), "out"),
        svg.text(
            centre[0] + 12 * side, below + 28, words.force, "start" if side > 0 else "end", "out"
        ),
        svg.text(WIDE / 2, bottom - 6, words.arm + shortened) if words.arm else Markup(),
        svg.text(WIDE / 2, bottom - 6 + (_LINE_HEIGHT if words.arm else 0), words.caption),
    )


def cam_lever(given: CamLeverInput, result: CamLeverResult, show: Formatter) -> Markup:
    hand, force = show.force(result.hand_force), show.force(result.clamping_force)
    if result.catalog_lever:
        caption = f"{result.catalog_lever}, not to scale"
        return _picture(_Cam(1, 0.12, 0.4, 6), _Words(hand, force, caption))
    rim, pin, arm = given.rim_arm, given.axis_arm, given.hand_arm
    assert rim is not None and pin is not None and arm is not None
    assert result.wedge_coefficient is not None
    stroke = pi / 2 * result.wedge_coefficient * rim
    words = _Words(
        hand,
        force,
        f"stroke {show.length(stroke)} in a quarter turn",
        arm=f"hand arm {show.length(arm)}",
        pin=f"axis arm {show.length(pin)}",
        contact=f"rim arm {show.length(rim)}",
    )
    return _picture(_Cam(rim, min(stroke, rim - pin), pin, arm), words)


def eccentric_cam(given: EccentricCamInput, result: EccentricCamResult, show: Formatter) -> Markup:
    angle = result.stack.reached_angle if result.stack else given.angle
    cam = _Cam(given.cam_radius, given.eccentricity, given.pin_radius, given.hand_arm, angle)
    words = _Words(
        show.force(result.stack.peak_hand_force if result.stack else given.hand_force),
        show.force(result.clamping_force),
        f"disc at {show.angle(angle)} (dead centre is 180°), lift {show.length(result.lift)}, "
        f"gradient {show.angle(result.gradient_angle)}",
        arm=f"hand arm {show.length(given.hand_arm)}",
        rim=f"cam radius {show.length(given.cam_radius)}",
        pin=f"pin radius {show.length(given.pin_radius)}",
        centre=f"eccentricity {show.length(given.eccentricity)}",
    )
    if stack := given.stack:
        cam = cam._replace(stop=given.angle)
        words = words._replace(
            contact=f"gap when open {show.length(stack.gap)}",
            stack=f"stack {show.stiffness(stack.stiffness)}",
            stop=f"stop at {show.angle(given.angle)}",
        )
    return _picture(cam, words)
