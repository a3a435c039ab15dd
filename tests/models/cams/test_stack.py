"""An eccentric on a springy stack, held to a lever that is turned in small steps."""

import random
from math import radians

import numpy as np
import pytest
from pytest import approx

from tests.support.client import at, checks, codes, faults, problem
from tests.support.designs import CAM_LEVER, ECCENTRIC, OVER_CENTRE, q, without

LOAD = {"required_force": q(1.5, "kN"), "load_type": "static"}
STIFF = ECCENTRIC | {"hand_force": q(80, "N"), "pin_radius": q(5, "mm"), "angle": q(180, "deg")}


def on_stack(design, gap, **more):
    return design | {"stack": design.get("stack", {}) | {"gap": q(gap, "mm")} | more}


@pytest.mark.computed
@pytest.mark.parametrize(
    ("design", "stiffness", "gap", "expected"),
    [
        (STIFF, 20_000, 2.0, (92.5, 1775, 80, 9.1)),
        (STIFF, 20_000, 3.8, (164.1, 2469, 80, 52.9)),
        (STIFF, 20_000, 3.9, (180, 2000, 54.7, 54.0)),
        (OVER_CENTRE, 4000, 0.9, (136.9, 3323, 100, 24.4)),
        (OVER_CENTRE, 4000, 1.0, (195, 3864, 94.6, 90.5)),
    ],
)
def test_the_lever_stalls_or_meets_its_stop(api, design, stiffness, gap, expected):
    result = api("eccentric-cam", on_stack(design, gap, stiffness=q(stiffness, "N/mm")))
    paths = "stack.reached_angle", "clamping_force", "stack.peak_hand_force", "stack.opening_force"
    assert [at(result, path) for path in paths] == approx(expected, rel=3e-4, abs=0.05)


def turned(cam, gap, factor=1.0):
    """The angle, force, closing and opening moments and locking of a lever turned step by step."""
    moment, radius, offset, pin, rim, axis, stiffness, stop = cam
    angles = np.linspace(0, radians(stop), 20_001)
    forces = stiffness * np.maximum(offset * (1 - np.cos(angles)) - gap, 0)
    lifting, friction = (
        offset * np.sin(angles),
        rim * (radius - offset * np.cos(angles)) + axis * pin,
    )
    closing = forces * (lifting + factor * friction)
    last = int(np.argmax(closing > moment)) if (closing > moment).any() else len(angles) - 1
    opening = (forces * (factor * friction - lifting))[: last + 1].max()
    peak, locking = min(closing[: last + 1].max(), moment), max(lifting[last], 0) / friction[last]
    return np.degrees(angles[last]), forces[last], peak, max(opening, 0), locking


def random_cam(rng):
    radius = rng.uniform(6, 30)
    offset = radius * rng.uniform(0.03, 0.3)
    frictions = rng.uniform(0.03, 0.3), rng.uniform(0, 0.3)
    stop = rng.choice([180, rng.uniform(40, 180), rng.uniform(180, 270), rng.uniform(180, 210)])
    cam = 8000, radius, offset, radius / 4, *frictions, 10 ** rng.uniform(2.3, 4), stop
    design = {"hand_force": q(80, "N"), "hand_arm": q(100, "mm"), "angle": q(stop, "deg")}
    design |= {"cam_radius": q(radius, "mm"), "eccentricity": q(offset, "mm")}
    design |= {
        "pin_radius": q(radius / 4, "mm"),
        "rim_friction": frictions[0],
        "axis_friction": frictions[1],
    }
    return cam, design | {"stack": {"stiffness": q(cam[6], "N/mm")}}


def test_the_swing_and_its_extremes_are_those_of_a_lever_turned_in_steps(api):
    rng, mixed = random.Random(0), 0
    for _ in range(120):
        cam, design = random_cam(rng)
        gap, tolerance = cam[2] * rng.uniform(-0.7, 2), cam[2] * rng.uniform(0, 0.3)
        result = api(
            "eccentric-cam", on_stack(design | LOAD, gap, gap_tolerance=q(tolerance, "mm"))
        )
        angle, force, closing, opening, locking = turned(cam, gap)
        paths = (
            "stack.reached_angle",
            "clamping_force",
            "stack.peak_hand_force",
            "stack.opening_force",
        )
        expected = angle, force, closing / 100, opening / 100
        assert [at(result, path) for path in paths] == approx(expected, rel=4e-3, abs=0.03), cam
        assert checks(result)["self_locking"]["utilization"] == approx(locking, abs=2e-3)
        gaps, factors = np.linspace(gap - tolerance, gap + tolerance, 9), np.linspace(0.75, 1.25, 5)
        angles, forces, _, _, lockings = np.array(
            [turned(cam, g, f) for g in gaps for f in factors]
        ).T
        least, greatest = (
            at(result, f"stack.{end}_clamping_force") for end in ("minimum", "maximum")
        )
        assert least <= forces.min() + 1e-9 and least == approx(forces.min(), rel=0.01, abs=1), cam
        assert forces.max() <= greatest * 1.003 + 1, cam
        assert at(result, "stack.least_reached_angle") == approx(angles.min(), abs=0.03)
        worst = checks(result)["self_locking"]["worst_case_utilization"]
        assert worst >= lockings.max() / 0.75 - 3e-3, cam
        is_mixed = angles.min() < angles.max() == approx(cam[-1])
        assert is_mixed or greatest == approx(forces.max(), rel=4e-3, abs=1), cam
        mixed += is_mixed
    assert mixed > 10


@pytest.mark.parametrize(("gap", "tolerance"), [(0.9, 0.2), (1.0, 0.0)])
def test_the_greatest_force_may_lie_where_the_hand_only_just_stalls(api, gap, tolerance):
    design = on_stack(OVER_CENTRE | {"angle": q(240, "deg")}, gap, gap_tolerance=q(tolerance, "mm"))
    cam = 6000, 8, 1, 2.5, 0.1, 0.1, 4000, 240
    gaps, factors = np.linspace(gap - tolerance, gap + tolerance, 400), np.linspace(0.75, 1.25, 400)
    cases = [(each, 0.75) for each in gaps] + [(gaps[0], each) for each in factors]
    found = max(turned(cam, *case)[1] for case in cases)
    assert 1 <= at(api("eccentric-cam", design), "stack.maximum_clamping_force") / found < 1.03


def test_past_dead_centre_the_cam_holds_without_friction(api):
    design = on_stack(OVER_CENTRE | LOAD | {"rim_friction": 0, "axis_friction": 0}, 1.2)
    assert api("eccentric-cam", design)["verdict"] == "pass"
    assert api("eccentric-cam", design | {"angle": q(175, "deg")})["verdict"] == "fail"


@pytest.mark.parametrize(
    ("gap", "tolerance", "stop", "verdict", "check"),
    [
        (2.5, 0, 195, "fail", "contact"),
        (2.0, 0, 180, "fail", "contact"),
        (1.5, 0, 270, "fail", "contact"),
        (1.9, 0.1, 195, "marginal", "contact"),
        (-3, 0, 180, "fail", "lever_moves"),
        (0.3, 0, 180, "marginal", "self_locking"),
        (0.3, 0, 195, "fail", "reaches_stop"),
    ],
)
def test_a_cam_that_cannot_work_says_so_without_a_load(api, gap, tolerance, stop, verdict, check):
    design = on_stack(
        OVER_CENTRE | {"angle": q(stop, "deg")}, gap, gap_tolerance=q(tolerance, "mm")
    )
    result = api("eccentric-cam", design)
    assert (result["verdict"], result["governing_check"]) == (verdict, check)


def test_the_load_is_held_to_the_least_force_over_the_tolerances(api):
    exact, loose = (
        api("eccentric-cam", on_stack(OVER_CENTRE | LOAD, 1.3, gap_tolerance=q(tolerance, "mm")))
        for tolerance in (0, 0.2)
    )
    assert (exact["verdict"], codes(exact), loose["verdict"]) == ("pass", [], "marginal")
    assert at(loose, "allowable_load") == approx(at(loose, "stack.minimum_clamping_force") / 1.5)


def test_only_a_stack_takes_a_stop_past_dead_centre(api):
    (error,) = api.refusal("eccentric-cam", without(OVER_CENTRE, "stack"))
    assert (error["field"], error["code"]) == ("angle", "out_of_range") and "stack.gap" in error[
        "message"
    ]


def test_an_eccentric_shaft_may_have_journals_as_large_as_its_cam(api):
    shaft = ECCENTRIC | {"pin_radius": q(20, "mm")}
    assert codes(api("eccentric-cam", shaft)) == ["large_pin"]
    crank = ECCENTRIC | {"eccentricity": q(20, "mm")}
    assert faults(api.refusal("eccentric-cam", crank)) == [("eccentricity", "impossible_geometry")]


@pytest.mark.parametrize("text", ["5.71 deg", "5.71°", "0.09966 rad"])
@pytest.mark.parametrize("field", ["rim_friction", "wedge_coefficient"])
def test_an_angle_for_a_friction_or_a_gradient_is_told_its_tangent(http, field, text):
    texts = {
        name: f"{v['value']} {v['unit']}" if isinstance(v, dict) else v
        for name, v in CAM_LEVER.items()
    }
    (error,) = problem(http.get("/v1/cam-lever", params=texts | {field: text}))
    assert error["field"] == field and "Give its tangent, 0.09999." in error["message"]
