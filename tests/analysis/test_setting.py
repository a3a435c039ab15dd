"""The gap to which an eccentric's stack is set, and the instruction for its fitter."""

import random
import re
from math import radians

import numpy as np
import pytest
from pytest import approx

import clampforce as cf
from tests.models.cams.test_stack import LOAD, on_stack, random_cam, turned
from tests.support.client import at, checks, codes, faults
from tests.support.designs import OVER_CENTRE, STACK, q, without


def setting(api, design, tolerance=None, **query):
    more = {} if tolerance is None else {"gap_tolerance": q(tolerance, "mm")}
    stack = without(design["stack"], "gap") | more
    return api("eccentric-cam/setting", {"input": design | {"stack": stack}}, **query)


def test_the_setting_locks_past_dead_centre_and_tells_the_fitter_how(api):
    found = setting(api, OVER_CENTRE | LOAD, 0.1)
    assert (found["gap"], found["result"]["verdict"], codes(found)) == (q(1.25, "mm"), "pass", [])
    assert (found["minimum_set_by"], found["maximum_set_by"]) == ("reaches_stop", "required_force")
    assert at(found, "maximum_gap") == approx(1 - np.cos(radians(195)) - 2250 / 4000)
    assert at(found, "bite_angle") == approx(np.degrees(np.arccos(-0.25)))
    assert "first bites 104.5°" in found["instruction"] and "stop at 195°" in found["instruction"]
    assert api("eccentric-cam", found["input"]) == found["result"]
    assert at(found, "minimum_setting") == approx(at(found, "minimum_gap") + 0.1)
    assert at(found, "maximum_setting") == approx(at(found, "maximum_gap") - 0.1)


def assert_instruction_holds(api, found, cam):
    """Send an answer back, and turn its lever in steps at each end of what the fitter is told."""
    text, result = found["instruction"], api("eccentric-cam", found["input"])
    assert result == found["result"] and result["verdict"] == "pass"
    stack = found["input"]["stack"]
    gap, tolerance = at(stack, "gap"), at(stack, "gap_tolerance")
    assert gap == round(gap, 2) and not re.search(r"\.\d{3}\d* mm|\.[1-46-9]°|by 0 mm", text), text
    if free := re.search(r"at least ([\d.]+) mm free", text):
        assert float(free[1]) <= gap - tolerance + 1e-9
    elif left := re.search(r"still clamp with ([\d.]+) N", text):
        assert float(left[1]) == approx(cam[6] * (tolerance - gap), rel=0.01)
        assert cam[6] * (tolerance - gap) < at(found["input"], "required_force")
    else:
        assert "just lets go" in text and gap == approx(tolerance)
    needed = result["required_safety_factor"] * at(found["input"], "required_force")
    angles = []
    for each in (gap - tolerance, gap + tolerance):
        for friction in (0.75, 1.25):
            angle, force, *_, locking = turned(cam, each, friction)
            assert force >= 0.998 * needed and locking <= 1.002 * friction, (cam, text)
            angles.append(angle)
    assert min(angles) > min(cam[-1], 90) - 0.1
    assert cam[-1] <= 180 or min(angles) == approx(cam[-1])
    return min(angles)


def test_every_setting_passes_frees_the_work_as_it_says_and_locks_over_centre(api):
    rng, stops = random.Random(2), []
    for _ in range(90):
        cam, design = random_cam(rng)
        design |= LOAD | {"required_force": q(10 ** rng.uniform(2, 3.2), "N")}
        found = setting(api, design, round(cam[2] * rng.choice([0, 0.02, 0.1]), 2))
        if found["feasible"]:
            assert_instruction_holds(api, found, cam)
            stops.append(cam[-1])
    assert len(stops) > 40 and sum(stop > 180 for stop in stops) > 15


def test_a_gap_of_nothing_is_not_a_tightening_by_nothing(api):
    design = OVER_CENTRE | LOAD | {"stack": {"stiffness": q(1250, "N/mm")}}
    said = setting(api, design | {"hand_force": q(82, "N")}, 0.1)["instruction"]
    assert said.startswith("With the lever fully open, just take up all play, for a gap of 0 mm ±")


def test_an_instruction_in_inches_has_thousandths(api):
    said = setting(api, OVER_CENTRE | LOAD, 0.1, units="us")["instruction"]
    assert said.startswith("Set the gap to 0.049 in ± 0.003 in with")


def test_the_window_ends_where_a_check_does_and_no_better_one_is_missed(api):
    rng, feasible = random.Random(1), 0
    for _ in range(30):
        cam, design = random_cam(rng)
        design |= LOAD | {"required_force": q(10 ** rng.uniform(2.3, 3.4), "N")}
        tolerance = cam[2] * rng.choice([0, 0.02, 0.1])
        found = setting(api, design, tolerance)
        if not found["feasible"]:
            assert codes(found).count("no_window") == 1 and "instruction" not in found
            gaps = np.linspace(0, 2 * cam[2], 150)
            items = [
                {"eccentric_cam": on_stack(design, g, gap_tolerance=q(tolerance, "mm"))}
                for g in gaps
            ]
            for item in api("batch", {"items": items})["items"]:
                if (result := item["eccentric_cam"])["verdict"] == "pass":
                    assert at(result, "stack.least_reached_angle") < min(90, cam[-1]), cam
            continue
        feasible += 1
        assert found["result"]["verdict"] == "pass"
        assert at(found, "minimum_gap") <= at(found, "gap") - tolerance
        assert at(found, "gap") + tolerance <= at(found, "maximum_gap")
        for side, step in (("minimum", -1e-7), ("maximum", 1e-7)):
            inside, outside = (
                api("eccentric-cam", on_stack(design, at(found, f"{side}_gap") + each))
                for each in (-step, step)
            )
            assert inside["verdict"] == "pass", cam
            if (name := found[f"{side}_set_by"]) == "never_releases":
                assert -cam[6] * at(found, "minimum_gap") == approx(at(design, "required_force"))
            elif name == "early_stall":
                assert at(outside, "stack.least_reached_angle") < 90
            else:
                assert checks(outside)[name]["verdict"] != "pass", cam
    assert 8 < feasible < 27


@pytest.mark.parametrize(
    ("change", "tolerance", "why"),
    [
        ({}, 0.4, "room for a tolerance of about 0.15 mm"),
        (
            {"required_force": q(0.9, "kN"), "load_type": "alternating"}
            | {"stack": {"stiffness": q(60, "kN/mm")}},
            0.02,
            "No gap meets reaches_stop: to hold the load at its stop, the lever takes a push of up",
        ),
        ({"stack": {"stiffness": q(0.5, "kN/mm")}}, 0.4, "without the open lever holding the load"),
        ({"stack": {"stiffness": q(0.2, "kN/mm")}}, 0, "No gap frees the work"),
        ({"maximum_force": q(2, "kN")}, 0, "both required_force and maximum_force"),
        ({"hand_force": q(10, "N"), "required_force": q(9, "kN")}, 0, "No gap meets required_f"),
        (
            {"angle": q(181, "deg"), "stack": {"stiffness": q(900, "kN/mm")}},
            0,
            "a fitter cannot set a gap so finely",
        ),
        ({"required_force": q(3, "kN")}, 0, "needs 4500 N"),
        ({"angle": q(90, "deg")}, 0, "No gap meets self_locking"),
    ],
)
def test_no_window_says_why(api, change, tolerance, why):
    found = setting(api, OVER_CENTRE | LOAD | change, tolerance)
    assert (found["feasible"], found["verdict"]) == (False, "fail") and why in found["warnings"][0][
        "message"
    ]


@pytest.mark.parametrize(
    ("design", "fault"),
    [
        (OVER_CENTRE, ("input.required_force", "nothing_to_check")),
        (without(OVER_CENTRE, "stack") | LOAD, ("input.stack.stiffness", "missing_field")),
        (OVER_CENTRE | LOAD | {"angle": q(0, "deg")}, ("input.angle", "out_of_range")),
        (
            OVER_CENTRE | LOAD | {"stack": STACK | {"gap_tolerance": q(-1, "mm")}},
            ("input.stack.gap_tolerance", "out_of_range"),
        ),
    ],
)
def test_a_setting_needs_a_load_a_stack_and_a_stop(api, design, fault):
    assert faults(api.refusal("eccentric-cam/setting", {"input": design})) == [fault]


def test_a_query_the_library_and_the_drawings_agree(api, http):
    texts = {
        name: f"{v['value']} {v['unit']}" if isinstance(v, dict) else v
        for name, v in (without(OVER_CENTRE, "stack") | LOAD).items()
    }
    said = setting(api, OVER_CENTRE | LOAD)["instruction"]
    assert cf.eccentric_cam.setting(**texts, stack={"stiffness": "4 kN/mm"}).instruction == said
    texts["stack.stiffness"] = "4 kN/mm"
    assert (
        http.get("/v1/eccentric-cam/setting", params=texts | {"field": "instruction"}).text == said
    )
    for gap, heading in (
        ("0.9 mm", "The lever stalls at 136.9°"),
        ("0.9 mm", "Reaching the stop would take 105.4"),
        ("1 mm", "meets its stop at 195°"),
        ("9 mm", "with 0"),
    ):
        assert (
            heading in http.get("/v1/eccentric-cam/report", params=texts | {"stack.gap": gap}).text
        )
