"""A million wedgelocks with their checks: through the library, and written directly in NumPy."""

import time
from functools import partial

import numpy as np
import pint

import clampforce as cf
from tests.bench import report
from tests.bench.measure import in_turns, sustained
from tests.bench.workloads import INCH_POUND, SAMPLES


def _through_the_library(torque, friction, nut_factor):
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
    return result.verdict, result.clamping_force.magnitude, *used


def _by_hand(torque, mu, nut_factor):
    """Only the figures that are read, with no units, no checks of the input and no warnings."""
    d, pitch, slope, ramps, scatter = 0.138 * 0.0254, 0.0254 / 32, np.tan(np.radians(45)), 4, 0.35
    d2, d_s = d - 0.649519 * pitch, d - 0.938194 * pitch
    area = 0.7854 * (d - 0.9743 * pitch) ** 2
    tension = torque * INCH_POUND / (nut_factor * d)
    t = (slope + mu) / (1 - mu * slope)
    per_ramp, carried = 1 / (t + mu), (t - mu) / (t + mu)
    force = ramps * per_ramp * tension
    least = per_ramp * (1 - carried**ramps) / (1 - carried) * tension * (1 - scatter)

    in_thread = (nut_factor * d - pitch / (2 * np.pi)) / (d2 / np.sqrt(3) + 1.3 * d / 2)
    twist = 1.5 * d2 / d_s * (pitch / (np.pi * d2) + 1.155 * in_thread)
    screw = tension / area * np.sqrt(1 + 3 * twist**2) / 600e6
    worst_screw = screw * (1 + scatter) / 0.9
    needed = 1.5 * 0.7 * 40 * 9.80665 / (0.2 * 2)
    held, worst_held = needed / force, needed / least

    rank = ((worst_screw > 1) | (worst_held > 1)).astype(int) + ((screw > 1) | (held > 1))
    verdict = np.array(["pass", "marginal", "fail"])[rank]
    return verdict, force, screw, worst_screw, held, worst_held


def _seconds(calculate, inputs):
    began = time.perf_counter()
    calculate(*inputs)
    return time.perf_counter() - began


def a_million_wedgelocks():
    report.targets("The library")
    draw = partial(np.random.default_rng(0).uniform, size=SAMPLES)
    inputs = draw(4, 16), draw(0.1, 0.4), draw(0.2, 0.3)
    ways = _through_the_library, _by_hand
    (verdicts, *ours), (expected, *theirs) = (calculate(*inputs) for calculate in ways)
    np.testing.assert_allclose(ours, theirs, rtol=1e-9)
    np.testing.assert_array_equal(verdicts, expected)
    timings = (partial(sustained, partial(_seconds, calculate, inputs)) for calculate in ways)
    mine, numpy = in_turns(*timings, rounds=9)
    what = "A million wedgelocks with two checks: time over NumPy's"
    detail = f"{report.milliseconds(mine)} against {report.milliseconds(numpy)}"
    report.target(what, report.ratios(mine, numpy), "×", at_most=3, detail=detail)
