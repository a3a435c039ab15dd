"""A million wedgelocks with their checks: through the library, and written directly in NumPy.

The library works out every result, whichever are read. It is timed against NumPy that does so too,
and against NumPy that works out only the force, the checks and the verdict.
"""

import time
from functools import partial
from operator import attrgetter

import numpy as np
import pint

import clampforce as cf
from tests.bench import report
from tests.bench.measure import in_turns, sustained
from tests.bench.workloads import INCH_POUND, SAMPLES

_other_results = attrgetter(
    "axial_force",
    "minimum_clamping_force",
    "maximum_clamping_force",
    "end_anchored_clamping_force",
    "worst_case_clamping_force",
    "multiplier",
    "efficiency",
    "self_locking",
    "thread_friction",
    "screw_utilization",
    "permissible_preload",
    "retention.holding_force",
    "retention.safety_factor",
    "retention.worst_case_safety_factor",
    "retention.maximum_acceleration",
    "retention.passes",
)


def _through_the_library(torque, friction, nut_factor, everything):
    result = cf.wedgelock(
        torque=pint.Quantity(torque, "lbf*in"),
        friction=friction,
        nut_factor=nut_factor,
        thread="#6-32",
        grade="A4-80",
        ramps=4,
        retention={"mass": "0.7 kg", "friction": 0.2, "acceleration": "40 g"},
    )
    used = [each for c in result.checks for each in (c.utilization, c.worst_case_utilization)]
    figures = result.clamping_force, *used, *(_other_results(result) if everything else ())
    return result.verdict, *(getattr(each, "magnitude", each) for each in figures)


def _by_hand(torque, mu, nut_factor, everything):
    """With no units, no checks of the input and no warnings."""
    d, pitch, slope, ramps, scatter = 0.138 * 0.0254, 0.0254 / 32, np.tan(np.radians(45)), 4, 0.35
    d2, d_s = d - 0.649519 * pitch, d - 0.938194 * pitch
    area, strength = 0.7854 * (d - 0.9743 * pitch) ** 2, 600e6
    tension = torque * INCH_POUND / (nut_factor * d)
    t = (slope + mu) / (1 - mu * slope)
    per_ramp, carried = 1 / (t + mu), (t - mu) / (t + mu)
    multiplier = ramps * per_ramp
    force = multiplier * tension
    end_anchored = per_ramp * (1 - carried**ramps) / (1 - carried) * tension
    least = end_anchored * (1 - scatter)

    in_thread = (nut_factor * d - pitch / (2 * np.pi)) / (d2 / np.sqrt(3) + 1.3 * d / 2)
    twist = 1.5 * d2 / d_s * (pitch / (np.pi * d2) + 1.155 * in_thread)
    screw = tension / area * np.sqrt(1 + 3 * twist**2) / strength
    worst_screw = screw * (1 + scatter) / 0.9
    needed = 1.5 * 0.7 * 40 * 9.80665 / (0.2 * 2)
    held, worst_held = needed / force, needed / least

    rank = ((worst_screw > 1) | (worst_held > 1)).astype(int) + ((screw > 1) | (held > 1))
    found = (
        np.array(["pass", "marginal", "fail"])[rank],
        force,
        screw,
        worst_screw,
        held,
        worst_held,
    )
    if not everything:
        return found
    forces = tension, force * (1 - scatter), force * (1 + scatter), end_anchored, least
    wedges = multiplier, multiplier * slope / ramps, slope - mu <= mu * (1 + mu * slope)
    screws = in_thread, screw / 0.9, 0.9 * tension / screw
    retention = 0.2 * 2 * force, 1.5 / held, 1.5 / worst_held, 40 / held, held <= 1
    return *found, *forces, *wedges, *screws, *retention


def _seconds(calculate):
    began = time.perf_counter()
    calculate()
    return time.perf_counter() - began


def _check_agreement(ours, theirs):
    np.testing.assert_array_equal(ours[0], theirs[0])
    np.testing.assert_allclose(ours[1:], theirs[1:], rtol=1e-9)


def a_million_wedgelocks():
    report.targets("The library")
    draw = partial(np.random.default_rng(0).uniform, size=SAMPLES)
    inputs = draw(4, 16), draw(0.1, 0.4), draw(0.2, 0.3)
    for what, everything, at_most in (
        ("A million wedgelocks, all 22 results: time over NumPy's", True, 3),
        ("The same, where NumPy gives only force, checks and verdict", False, None),
    ):
        ways = [partial(way, *inputs, everything) for way in (_through_the_library, _by_hand)]
        _check_agreement(*(calculate() for calculate in ways))
        timings = (partial(sustained, partial(_seconds, calculate)) for calculate in ways)
        mine, numpy = in_turns(*timings, rounds=9)
        detail = f"{report.milliseconds(mine)} against {report.milliseconds(numpy)}"
        report.target(what, report.ratios(mine, numpy), "×", at_most=at_most, detail=detail)
