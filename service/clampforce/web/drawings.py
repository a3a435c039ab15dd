"""Each mechanism, drawn to its geometry with its forces, for both the page and the sheet."""

from collections.abc import Callable, Iterable, Iterator
from math import pi, tan
from typing import Any

from markupsafe import Markup
from msgspec import Struct

from clampforce.core.inputs import Input, InputT
from clampforce.core.model import AnyModel, Evaluation, Model, ResultT
from clampforce.models.cams import cam_lever, eccentric_cam
from clampforce.models.cams.cam_lever import CamLeverInput, CamLeverResult
from clampforce.models.cams.eccentric_cam import EccentricCamInput, EccentricCamResult
from clampforce.models.screws import power_screw, screw, strap_clamp
from clampforce.models.screws.power_screw import PowerScrewInput, PowerScrewResult
from clampforce.models.screws.screw import ScrewInput, ScrewResult
from clampforce.models.screws.strap_clamp import StrapClampInput, StrapClampResult
from clampforce.models.wedgelock import model as wedgelock
from clampforce.models.wedgelock import rated_lock
from clampforce.models.wedgelock.model import WedgelockInput, WedgelockResult
from clampforce.models.wedgelock.rated_lock import RatedLockInput, RatedLockResult
from clampforce.web import cam_pictures, charts, svg
from clampforce.web.figures import Formatter, number
from clampforce.web.svg import NARROW, WIDE, Point

_ThreadedResult = ScrewResult | PowerScrewResult | StrapClampResult
_Drawing = Callable[[InputT, ResultT, Formatter], Iterable[Markup]]
_DRAWINGS: dict[str, _Drawing[Any, Any]] = {}


def draw(model: AnyModel, evaluation: Evaluation[Input, Struct]) -> list[Markup]:
    """An evaluation as inline SVG pictures, in its audit's units. A model may have none."""
    drawing, show = _DRAWINGS.get(model.name), Formatter(evaluation.audit.system)
    return list(drawing(evaluation.given, evaluation.result, show)) if drawing else []


def _draws(model: Model[InputT, ResultT]) -> Callable[[_Drawing[InputT, ResultT]], object]:
    """Register a model's drawing. The type checker holds it to that model's input and result."""
    return lambda drawing: _DRAWINGS.setdefault(model.name, drawing)


# --- A wedgelock between its heat frame and the cold wall ---

_WEDGE_LEFT, _WEDGE_RIGHT, _WEDGE_TOP = 110, 610, 88
_MOST_LABELS = 6


def _segments(ramps: int, slope: float, height: float, floor: float) -> Iterator[Markup]:
    length = (_WEDGE_RIGHT - _WEDGE_LEFT) / (ramps + 1)

    def edge(n: int, y: float) -> float:
        lean = 0 if n == 0 or n > ramps else (-1) ** (n + 1) / slope
        return _WEDGE_LEFT + n * length + lean * (y - (_WEDGE_TOP + floor) / 2)

    # Odd segments are wide at the top, and ride up against the wall.
    for i in range(ramps + 1):
        upper, lower = (_WEDGE_TOP, _WEDGE_TOP + height) if i % 2 else (floor - height, floor)
        corners = (i, upper), (i + 1, upper), (i + 1, lower), (i, lower)
        style = "moving segment" if i % 2 else "part segment"
        yield svg.line(style, *((edge(n, y), y) for n, y in corners), closed=True)


def _ramp_forces(forces: list[float], show: Formatter) -> Iterator[Markup]:
    greatest = max(forces)
    for i, force in enumerate(forces):
        x = _WEDGE_LEFT + (i + 1) * (_WEDGE_RIGHT - _WEDGE_LEFT) / (len(forces) + 1)
        tip = _WEDGE_TOP - 16 - 44 * force / greatest
        yield svg.arrow((x, _WEDGE_TOP - 16), (x, tip), "out")
        if len(forces) <= _MOST_LABELS:
            style = "out crowded" if len(forces) > 4 and i % 2 else "out"
            yield svg.text(x, tip - 5, show.force(force), style=style)
    if len(forces) > _MOST_LABELS:
        yield svg.text(WIDE / 2, 20, f"up to {show.force(greatest)} a ramp", style="out")


@_draws(wedgelock.MODEL)
def _wedgelock(given: WedgelockInput, result: WedgelockResult, show: Formatter) -> Iterator[Markup]:
    ramps, slope = int(result.ramps), tan(given.ramp_angle)
    height = min(52, 0.8 * slope * (_WEDGE_RIGHT - _WEDGE_LEFT) / (ramps + 1))
    floor = _WEDGE_TOP + height * 8 / 7
    axis, tension = (_WEDGE_TOP + floor) / 2, show.force(result.axial_force)
    sharing = result.load_sharing.replace("_", " ")
    caption = f"{ramps} ramp{'s' if ramps > 1 else ''} at {show.angle(given.ramp_angle)}, {sharing}"
    yield svg.picture(
        WIDE,
        floor + 42,
        f"Wedgelock with {caption}",
        svg.rect("ground", _WEDGE_LEFT - 20, _WEDGE_TOP - 16, _WEDGE_RIGHT - _WEDGE_LEFT + 40, 16),
        svg.rect("ground", _WEDGE_LEFT - 20, floor, _WEDGE_RIGHT - _WEDGE_LEFT + 40, 16),
        svg.text(_WEDGE_LEFT - 14, _WEDGE_TOP - 4, "cold wall", "start", "small"),
        svg.text(_WEDGE_LEFT - 14, floor + 12, "heat frame", "start", "small"),
        *_segments(ramps, slope, height, floor),
        svg.rect("solid", _WEDGE_LEFT - 12, axis - height / 4, 12, height / 2),
        svg.line("centre", (_WEDGE_LEFT - 20, axis), (_WEDGE_RIGHT + 20, axis)),
        *_ramp_forces(result.ramp_forces or [], show),
        svg.arrow((30, axis), (_WEDGE_LEFT - 14, axis), "in"),
        svg.text(50, axis - 10, tension, style="in"),
        svg.arrow((WIDE - 30, axis), (_WEDGE_RIGHT + 4, axis), "in"),
        svg.text(WIDE - 52, axis - 10, tension, style="in"),
        svg.text(WIDE / 2, floor + 36, caption),
    )
    if given.retention and result.retention:
        yield from charts.retention(given.retention, result.retention)


@_draws(rated_lock.MODEL)
def _rated_lock(given: RatedLockInput, result: RatedLockResult, _: Formatter) -> Iterator[Markup]:
    """A rated lock has no geometry to draw, so it has only its module's charts."""
    if given.retention and result.retention:
        yield from charts.retention(given.retention, result.retention)


# --- Cams ---


@_draws(cam_lever.MODEL)
def _cam_lever(given: CamLeverInput, result: CamLeverResult, show: Formatter) -> Iterator[Markup]:
    yield cam_pictures.cam_lever(given, result, show)


@_draws(eccentric_cam.MODEL)
def _eccentric_cam(
    given: EccentricCamInput, result: EccentricCamResult, show: Formatter
) -> Iterator[Markup]:
    yield cam_pictures.eccentric_cam(given, result, show)
    if result.stack:
        yield from charts.swing(given, result, show)


# --- The joint diagram ---

_JOINT_LEFT, _JOINT_RIGHT, _JOINT_TOP, _JOINT_BOTTOM = 20, 178, 30, 196
_LINE_HEIGHT = 16


def _spread_labels(heights: list[float]) -> list[float]:
    """Move labels' heights apart, from the top down, and keep them above the axis.

    >>> _spread_labels([30, 32, 190, 196])
    [30, 46, 180, 196]
    """
    for i in range(1, len(heights)):
        heights[i] = max(heights[i], heights[i - 1] + _LINE_HEIGHT)
    last = len(heights) - 1
    return [min(y, _JOINT_BOTTOM - (last - i) * _LINE_HEIGHT) for i, y in enumerate(heights)]


def _force_labels(levels: list[tuple[str, float, Point]], show: Formatter) -> Iterator[Markup]:
    """A leader line and a label for each named force in the joint diagram."""
    levels.sort(key=lambda level: -level[1])
    heights = _spread_labels([point[1] for _, _, point in levels])
    for (name, force, point), y in zip(levels, heights, strict=True):
        yield svg.line("leader", point, (_JOINT_RIGHT, point[1]), (_JOINT_RIGHT + 10, y))
        yield svg.text(_JOINT_RIGHT + 13, y + 4, f"{name} {show.force(force)}", "start", "small")


def _joint_diagram(given: ScrewInput, result: ScrewResult, show: Formatter) -> Markup:
    """The screw's and the parts' forces against the screw's stretch.

    The parts' lines are as steep as the load's introduction makes them.
    """
    assert given.joint and result.joint
    joint, pull = result.joint, given.joint.axial_load
    share = given.joint.load_introduction * joint.load_factor
    least, greatest = joint.minimum_service_preload, joint.maximum_service_preload
    top, left = joint.maximum_screw_force, joint.residual_clamping_force
    opening = 1 / max(1 - share, 1e-9)
    reach = max(top, greatest * opening)

    def at(tension: float, force: float) -> Point:
        x = _JOINT_LEFT + (_JOINT_RIGHT - _JOINT_LEFT) * tension / reach
        return x, _JOINT_BOTTOM - (_JOINT_BOTTOM - _JOINT_TOP) * force / top

    shapes = [svg.line("seat", at(f, f), at(f * opening, 0)) for f in (least, greatest)]
    levels = [
        (name, force, at(force, force))
        for name, force in (
            ("greatest preload", greatest),
            ("at assembly", result.clamping_force),
            ("least preload", least),
        )
    ]
    key = "Screw, solid; parts, dashed"
    if pull:
        loaded = left + pull
        shapes += [svg.arrow(at(f, f - pull), at(f, f), "in") for f in (loaded, top)]
        levels.append(("greatest tension", top, at(top, top)))
        levels.append(("least clamp" if left else "opens: clamp", left, at(loaded, left)))
        key += f"; arrows, the pull of {show.force(pull)}"
    return svg.picture(
        NARROW,
        226,
        f"Joint diagram: in service the preload is {show.force(least)} to {show.force(greatest)}, "
        f"and the least clamp is {show.force(left)}",
        svg.text(_JOINT_LEFT - 14, 14, "Joint diagram: force against stretch", "start"),
        svg.line(
            "thin",
            (_JOINT_LEFT, _JOINT_TOP - 6),
            (_JOINT_LEFT, _JOINT_BOTTOM),
            (_JOINT_RIGHT, _JOINT_BOTTOM),
        ),
        *_force_labels(levels, show),
        svg.line("spring", at(0, 0), at(top, top)),
        *shapes,
        svg.text(_JOINT_LEFT - 14, 220, key, "start", "small"),
    )


# --- What a screw drives: a joint, a vise and a strap ---


def _torque_arrow(x: float, y: float, torque: str) -> Markup:
    """A torque about a vertical axis, with its figure on the roomier side."""
    side = 1 if x < 0.66 * NARROW else -1
    return svg.join(
        (
            svg.path("turn", f"M{x - 34:.1f} {y}a36 11 0 1 1 66 3"),
            svg.arrow((x + 33, y + 2), (x + 20, y + 8), "in"),
            svg.text(x + 46 * side, y - 4, torque, "start" if side > 0 else "end", "in"),
        )
    )


def _diameter(result: _ThreadedResult) -> float:
    """The major diameter. A power screw may have been given by its mean one alone."""
    if isinstance(result, PowerScrewResult):
        return result.screw_diameter or result.mean_diameter + result.pitch / 2
    return result.screw_diameter


def _threads(x: float, size: float, top: float, bottom: float, result: _ThreadedResult) -> Markup:
    ratio = result.pitch / _diameter(result) if result.pitch else 0.15
    pitch = max(size * ratio, 2)
    return svg.join(
        svg.line("thin", (x + size / 2, top + i * pitch), (x - size / 2, top + (i + 0.5) * pitch))
        for i in range(int((bottom - top) / pitch))
    )


def _screw_name(result: _ThreadedResult, show: Formatter) -> str:
    return str(result.thread or f"diameter {show.length(_diameter(result))}")


def _torque_split(parts: dict[str, float | None], torque: float, show: Formatter) -> Markup:
    """A bar for each share of the torque."""
    shapes = [svg.text(30, 18, "Where the torque goes", "start")]
    spent = [(name, part) for name, part in parts.items() if part]
    for i, (name, part) in enumerate(spent):
        words = f"{name}: {show.torque(part)}, {number(100 * part / torque, 3)} %"
        shapes.append(svg.text(30, 44 + 36 * i, words, "start", "small"))
        shapes.append(svg.rect("part" if i else "moving", 30, 50 + 36 * i, 300 * part / torque, 11))
    return svg.picture(NARROW, 34 + 36 * len(spent), "Where the torque goes", *shapes)


def _clamped_parts(given: ScrewInput, x: float, show: Formatter) -> Iterator[Markup]:
    """The clamped parts, and the tapped part or the nut below them."""
    joint = given.joint
    layers: list[tuple[float, float, float | None]] = [(78, 40, None), (118, 50, None)]
    if joint:
        sizes = [part.thickness for part in (joint.part, joint.second_part) if part]
        sizes += [joint.tapped.engagement] if joint.tapped else []
        heights = [18 + (90 - 18 * len(sizes)) * size / sum(sizes) for size in sizes]
        layers = [(78 + sum(heights[:i]), heights[i], size) for i, size in enumerate(sizes)]
    for top, height, size in layers:
        yield svg.rect("ground", x - 150, top, 300, height)
        if size:
            yield svg.text(x - 144, top + height / 2 + 4, show.length(size), "start", "small")
    if joint and not joint.tapped:
        yield svg.rect("part", x - 29, 168, 58, 22)


@_draws(screw.MODEL)
def _screw(given: ScrewInput, result: ScrewResult, show: Formatter) -> Iterator[Markup]:
    x, name = NARROW / 2, _screw_name(result, show)
    yield svg.picture(
        NARROW,
        226,
        f"Screw, {name}",
        *_clamped_parts(given, x, show),
        svg.rect("moving", x - 18, 78, 36, 120),
        svg.rect("moving", x - 29, 50, 58, 28),
        _threads(x, 36, 118, 196, result),
        svg.line("centre", (x, 40), (x, 206)),
        _torque_arrow(x, 34, show.torque(given.torque)),
        *(
            svg.arrow((x + side, start), (x + side, tip), "out")
            for side in (-44, 44)
            for start, tip in ((82, 116), (164, 130))
        ),
        svg.text(x + 54, 95, show.force(result.clamping_force), "start", "out"),
        svg.text(x, 220, name),
    )
    if result.joint:
        yield _joint_diagram(given, result, show)
    elif result.pitch:
        parts = {
            "stretches the screw": result.pitch_torque,
            "thread friction": result.thread_friction_torque,
            "head friction": result.head_friction_torque,
            "prevailing": result.prevailing_torque,
        }
        yield _torque_split(parts, given.torque, show)


@_draws(power_screw.MODEL)
def _power_screw(
    given: PowerScrewInput, result: PowerScrewResult, show: Formatter
) -> Iterator[Markup]:
    x, name, force = 190, _screw_name(result, show), result.clamping_force
    pad = 44 if result.collar_arm else 26
    locking = "locks itself" if result.self_locking else "does not lock"
    caption = f"{name}, lead angle {show.angle(result.lead_angle)}, {locking}"
    by_hand = ""
    if given.hand_force and given.hand_arm is not None:
        by_hand = f"{show.force(given.hand_force)} at {show.length(given.hand_arm)}"
    yield svg.picture(
        NARROW,
        244,
        f"Power screw, {caption}",
        svg.path(
            "ground",
            "M226 72H84q-24 0-24 24v102q0 24 24 24h142v-22H96q-10 0-10-10v-82q0-8 10-8h130z",
        ),
        svg.rect("moving", x - 13, 44, 26, 100),
        _threads(x, 26, 62, 142, result),
        svg.rect("solid", x - 62, 48, 124, 7),
        svg.rect("part", x - pad / 2, 144, pad, 10),
        svg.rect("ground", x - 50, 154, 100, 46),
        svg.text(x - 44, 194, "work", "start", "small"),
        svg.line("centre", (x, 34), (x, 154)),
        _torque_arrow(x, 28, show.torque(result.torque)),
        svg.text(x + 46, 41, by_hand, "start", "small"),
        svg.arrow((x, 156), (x, 196), "out"),
        svg.text(x + 58, 182, show.force(force), "start", "out"),
        svg.text(NARROW / 2, 239, caption, style="small"),
    )
    useful = force * result.lead / (2 * pi)
    parts = {
        "moves the load": useful,
        "thread friction": force * result.thread_arm - useful if given.thread_friction else None,
        "collar friction": force * (result.collar_arm or 0),
    }
    yield _torque_split(parts, result.torque, show)


def _dimension(left: float, right: float, y: float, words: str) -> Iterator[Markup]:
    """A horizontal dimension line with its text."""
    yield svg.line("thin", (left, y), (right, y))
    yield from (svg.line("thin", (x, y - 5), (x, y + 5)) for x in (left, right))
    yield svg.text(max((left + right) / 2, left + 28), y - 4, words, style="small")


@_draws(strap_clamp.MODEL)
def _strap_clamp(
    given: StrapClampInput, result: StrapClampResult, show: Formatter
) -> Iterator[Markup]:
    heel, work, name = 56, 304, _screw_name(result, show)
    stud = heel + (work - heel) * result.multiplier
    yield svg.picture(
        NARROW,
        250,
        f"Strap clamp, {name}, with the stud {show.length(given.heel_to_stud)} from the heel",
        svg.rect("ground", 8, 160, NARROW - 16, 14),
        svg.rect("ground", heel - 26, 96, 36, 64),
        svg.rect("ground", work - 12, 96, 56, 64),
        svg.line(
            "part",
            (heel - 12, 70),
            (work - 22, 70),
            (work + 12, 84),
            (work + 12, 96),
            (heel - 12, 96),
            closed=True,
        ),
        svg.rect("moving", stud - 8, 42, 16, 126),
        _threads(stud, 16, 98, 166, result),
        svg.rect("moving", stud - 15, 54, 30, 16),
        _torque_arrow(stud, 26, show.torque(given.torque)),
        svg.text(
            stud + (20 if stud < 200 else -20),
            64,
            f"{name}: {show.force(result.axial_force)}"
            if result.thread
            else show.force(result.axial_force),
            "start" if stud < 200 else "end",
            "in",
        ),
        *(svg.arrow((x, 98), (x, 156), "out") for x in (heel, work)),
        svg.text(8, 190, f"heel {show.force(result.heel_force)}", "start", "out"),
        svg.text(NARROW - 8, 190, f"work {show.force(result.clamping_force)}", "end", "out"),
        *_dimension(heel, stud, 214, show.length(given.heel_to_stud)),
        *_dimension(heel, work, 238, show.length(given.heel_to_work)),
    )
