"""What a screw drives: a joint, a vise and a strap."""

from collections.abc import Iterator
from math import pi
from typing import Any

from markupsafe import Markup

from clampforce.web.drawings.joint import joint_diagram
from clampforce.web.drawings.shapes import NARROW, arrow, line, path, picture, rect, text, together
from clampforce.web.figures import Printer, number


def _turning(x: float, y: float, torque: str) -> Markup:
    """A torque about a vertical axis, with its figure on the roomier side."""
    side = 1 if x < 0.66 * NARROW else -1
    return together(
        (
            path("turn", f"M{x - 34:.1f} {y}a36 11 0 1 1 66 3"),
            arrow((x + 33, y + 2), (x + 20, y + 8), "in"),
            text(x + 46 * side, y - 4, torque, "start" if side > 0 else "end", "in"),
        )
    )


def _diameter(result: Any) -> float:
    """The major diameter. A power screw may have been given by its mean one alone."""
    return float(result.screw_diameter or result.mean_diameter + result.pitch / 2)


def _threads(x: float, size: float, top: float, bottom: float, result: Any) -> Markup:
    ratio = result.pitch / _diameter(result) if result.pitch else 0.15
    pitch = max(size * ratio, 2)
    return together(
        line("thin", (x + size / 2, top + i * pitch), (x - size / 2, top + (i + 0.5) * pitch))
        for i in range(int((bottom - top) / pitch))
    )


def _name(result: Any, show: Printer) -> str:
    return str(result.thread or f"diameter {show.length(_diameter(result))}")


def _torque_split(parts: dict[str, float | None], torque: float, show: Printer) -> Markup:
    shapes = [text(30, 18, "Where the torque goes", "start")]
    spent = [(name, part) for name, part in parts.items() if part]
    for i, (name, part) in enumerate(spent):
        words = f"{name}: {show.torque(part)}, {number(100 * part / torque, 3)} %"
        shapes.append(text(30, 44 + 36 * i, words, "start", "small"))
        shapes.append(rect("part" if i else "moving", 30, 50 + 36 * i, 300 * part / torque, 11))
    return picture(NARROW, 34 + 36 * len(spent), "Where the torque goes", *shapes)


def _stack(joint: Any, x: float, show: Printer) -> Iterator[Markup]:
    """The clamped parts, and the tapped part or the nut below them."""
    layers = [(78, 40, None), (118, 50, None)]
    if joint:
        sizes = [part.thickness for part in (joint.part, joint.second_part) if part]
        sizes += [joint.tapped.engagement] if joint.tapped else []
        heights = [18 + (90 - 18 * len(sizes)) * size / sum(sizes) for size in sizes]
        layers = [(78 + sum(heights[:i]), heights[i], size) for i, size in enumerate(sizes)]
    for top, height, size in layers:
        yield rect("ground", x - 150, top, 300, height)
        if size:
            yield text(x - 144, top + height / 2 + 4, show.length(size), "start", "small")
    if joint and not joint.tapped:
        yield rect("part", x - 29, 168, 58, 22)


def screw(given: Any, result: Any, show: Printer) -> Iterator[Markup]:
    x, name = NARROW / 2, _name(result, show)
    yield picture(
        NARROW,
        226,
        f"Screw, {name}",
        *_stack(given.joint, x, show),
        rect("moving", x - 18, 78, 36, 120),
        rect("moving", x - 29, 50, 58, 28),
        _threads(x, 36, 118, 196, result),
        line("centre", (x, 40), (x, 206)),
        _turning(x, 34, show.torque(given.torque)),
        *(
            arrow((x + side, start), (x + side, tip), "out")
            for side in (-44, 44)
            for start, tip in ((82, 116), (164, 130))
        ),
        text(x + 54, 95, show.force(result.clamping_force), "start", "out"),
        text(x, 220, name),
    )
    if result.joint:
        yield joint_diagram(given.joint, result, show)
    elif result.pitch:
        parts = {
            "stretches the screw": result.pitch_torque,
            "thread friction": result.thread_friction_torque,
            "head friction": result.head_friction_torque,
            "prevailing": result.prevailing_torque,
        }
        yield _torque_split(parts, given.torque, show)


def power_screw(given: Any, result: Any, show: Printer) -> Iterator[Markup]:
    x, name, force = 190, _name(result, show), result.clamping_force
    pad = 44 if result.collar_arm else 26
    locking = "locks itself" if result.self_locking else "does not lock"
    caption = f"{name}, lead angle {show.angle(result.lead_angle)}, {locking}"
    by_hand = (
        given.hand_force and f"{show.force(given.hand_force)} at {show.length(given.hand_arm)}"
    )
    yield picture(
        NARROW,
        244,
        f"Power screw, {caption}",
        path(
            "ground",
            "M226 72H84q-24 0-24 24v102q0 24 24 24h142v-22H96q-10 0-10-10v-82q0-8 10-8h130z",
        ),
        rect("moving", x - 13, 44, 26, 100),
        _threads(x, 26, 62, 142, result),
        rect("solid", x - 62, 48, 124, 7),
        rect("part", x - pad / 2, 144, pad, 10),
        rect("ground", x - 50, 154, 100, 46),
        text(x - 44, 194, "work", "start", "small"),
        line("centre", (x, 34), (x, 154)),
        _turning(x, 28, show.torque(result.torque)),
        text(x + 46, 41, by_hand or "", "start", "small"),
        arrow((x, 156), (x, 196), "out"),
        text(x + 58, 182, show.force(force), "start", "out"),
        text(NARROW / 2, 239, caption, look="small"),
    )
    useful = force * result.lead / (2 * pi)
    parts = {
        "moves the load": useful,
        "thread friction": force * result.thread_arm - useful if given.thread_friction else None,
        "collar friction": force * (result.collar_arm or 0),
    }
    yield _torque_split(parts, result.torque, show)


def _dimension(left: float, right: float, y: float, words: str) -> Iterator[Markup]:
    yield line("thin", (left, y), (right, y))
    yield from (line("thin", (x, y - 5), (x, y + 5)) for x in (left, right))
    yield text(max((left + right) / 2, left + 28), y - 4, words, look="small")


def strap_clamp(given: Any, result: Any, show: Printer) -> Iterator[Markup]:
    heel, work, name = 56, 304, _name(result, show)
    stud = heel + (work - heel) * result.multiplier
    yield picture(
        NARROW,
        250,
        f"Strap clamp, {name}, with the stud {show.length(given.heel_to_stud)} from the heel",
        rect("ground", 8, 160, NARROW - 16, 14),
        rect("ground", heel - 26, 96, 36, 64),
        rect("ground", work - 12, 96, 56, 64),
        line(
            "part",
            (heel - 12, 70),
            (work - 22, 70),
            (work + 12, 84),
            (work + 12, 96),
            (heel - 12, 96),
            closed=True,
        ),
        rect("moving", stud - 8, 42, 16, 126),
        _threads(stud, 16, 98, 166, result),
        rect("moving", stud - 15, 54, 30, 16),
        _turning(stud, 26, show.torque(given.torque)),
        text(
            stud + (20 if stud < 200 else -20),
            64,
            f"{name}: {show.force(result.axial_force)}"
            if result.thread
            else show.force(result.axial_force),
            "start" if stud < 200 else "end",
            "in",
        ),
        *(arrow((x, 98), (x, 156), "out") for x in (heel, work)),
        text(8, 190, f"heel {show.force(result.heel_force)}", "start", "out"),
        text(NARROW - 8, 190, f"work {show.force(result.clamping_force)}", "end", "out"),
        *_dimension(heel, stud, 214, show.length(given.heel_to_stud)),
        *_dimension(heel, work, 238, show.length(given.heel_to_work)),
    )
