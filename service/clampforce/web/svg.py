"""The shapes of a picture, as SVG. They carry their own colours, and need no style sheet."""

from collections.abc import Iterable, Mapping
from math import atan2, degrees, hypot

from markupsafe import Markup, escape

WIDE, NARROW, PLOT = 720, 360, 640
_CLASSES = {WIDE: "drawing wide", NARROW: "drawing", PLOT: "plot"}
_INK, _DRIVE, _CLAMP, _STEEL = "#16202b", "#a8500a", "#14569c", "#4a5664"
_OUTLINED = {"stroke": _INK, "stroke_linejoin": "round"}
_LINE: dict[str, object] = {"fill": "none", "stroke": _INK, "stroke_width": 0.7}
_STYLES: dict[str, dict[str, object]] = {
    "ground": {"fill": "#e6eaef", "stroke": "#8793a1"},
    "part": {"fill": "#c3ccd7", **_OUTLINED},
    "moving": {"fill": "#d5e6f8", **_OUTLINED},
    "solid": {"fill": _STEEL},
    "lever": {"stroke": _STEEL, "stroke_width": 11, "stroke_linecap": "round"},
    "thin": _LINE,
    "leader": _LINE | {"stroke": "#8793a1", "stroke_dasharray": "2 2"},
    "centre": _LINE | {"stroke_dasharray": "12 3 2 3"},
    "turn": _LINE | {"stroke": _DRIVE, "stroke_width": 2},
    "spring": _LINE | {"stroke_width": 2},
    "grid": _LINE | {"stroke": "#d5dbe2"},
    "spread": {"fill": _CLAMP, "fill_opacity": 0.2},
    "given": _LINE | {"stroke": _DRIVE, "stroke_width": 2, "stroke_linejoin": "round"},
    "response": _LINE | {"stroke": _CLAMP, "stroke_width": 2, "stroke_linejoin": "round"},
    "seat": _LINE | {"stroke": _CLAMP, "stroke_width": 2, "stroke_dasharray": "6 3"},
    "second": _LINE | {"stroke": "#0b7a6b", "stroke_width": 2, "stroke_dasharray": "7 3"},
    "third": _LINE | {"stroke": _DRIVE, "stroke_width": 2, "stroke_dasharray": "2 3"},
    "dots": _LINE | {"stroke_width": 6, "stroke_linecap": "round"},
}
_COLOURS = {"in": _DRIVE, "out": _CLAMP, "small": "#3d4855"}

Point = tuple[float, float]


def _element(name: str, attributes: Mapping[str, object], *children: str) -> Markup:
    pairs = "".join(
        ' {}="{}"'.format(
            key.replace("_", "-"), f"{value:.1f}" if isinstance(value, float) else escape(value)
        )
        for key, value in attributes.items()
    )
    return Markup(f"<{name}{pairs}>{''.join(map(escape, children))}</{name}>")


def _shape(name: str, style: str, **attributes: object) -> Markup:
    """An SVG shape. `style` is a name in `_STYLES`, and may be followed by further classes."""
    return _element(name, {"class": style, **_STYLES[style.split()[0]], **attributes})


def join(parts: Iterable[Markup]) -> Markup:
    return Markup().join(parts)


def path(style: str, data: str) -> Markup:
    return _shape("path", style, d=data)


def line(style: str, *points: Point, closed: bool = False) -> Markup:
    return path(
        style, "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points) + ("z" if closed else "")
    )


def spring(x: float, top: float) -> Markup:
    """An upright coil spring, 28 high."""
    coils = 0, 1, -1, 1, -1, 1, -1, 0
    return line("spring", *((x + 12 * side, top + 4 * n) for n, side in enumerate(coils)))


def dots(*points: Point) -> Markup:
    """Round dots, as one path, since there may be thousands."""
    return path("dots", "".join(f"M{x:.1f} {y:.1f}h.01" for x, y in points))


def rect(style: str, x: float, y: float, width: float, height: float) -> Markup:
    return _shape("rect", style, x=x, y=y, width=width, height=height)


def circle(style: str, x: float, y: float, radius: float) -> Markup:
    return _shape("circle", style, cx=x, cy=y, r=radius)


def text(x: float, y: float, words: str, anchor: str = "middle", style: str = "") -> Markup:
    attributes: dict[str, object] = {"x": x, "y": y, "text_anchor": anchor}
    if style:
        attributes |= {"class": style, "fill": _COLOURS[style.split()[0]]}
        attributes |= {"font_size": 12} if style == "small" else {"font_weight": 600}
    return _element("text", attributes, words)


def upright_text(x: float, y: float, words: str) -> Markup:
    """A text that reads from the bottom up."""
    return _element("g", {"transform": f"translate({x} {y}) rotate(-90)"}, text(0, 0, words))


def arrow(start: Point, tip: Point, style: str) -> Markup:
    """An arrow. Its style is `in` for what drives a mechanism, and `out` for what that gives."""
    run, fall = tip[0] - start[0], tip[1] - start[1]
    length, colour = hypot(run, fall), _COLOURS[style]
    head = min(9, length)
    shaft = {"d": f"M{-length:.1f} 0H{-head:.1f}", "stroke": colour, "stroke_width": 2}
    point = {"d": f"M0 0l{-head:.1f} {-head / 2:.1f}v{head:.1f}z", "fill": colour}
    place = f"translate({tip[0]:.1f} {tip[1]:.1f}) rotate({degrees(atan2(fall, run)):.1f})"
    return _element("g", {"transform": place}, _element("path", shaft), _element("path", point))


def picture(width: int, height: float, description: str, *parts: Markup) -> Markup:
    """A whole SVG picture, with a description for screen readers."""
    attributes: dict[str, object] = {
        "class": _CLASSES[width],
        "viewBox": f"0 0 {width} {height:.0f}",
        "width": width,
        "role": "img",
        "aria_label": description,
        "fill": _INK,
        "font_size": 10 if width == PLOT else 13,
    }
    return _element("svg", attributes, *parts)
