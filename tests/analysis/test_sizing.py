"""An eccentric's sizes, from its load."""

import html
import random

import pytest
from pytest import approx

import clampforce as cf
from clampforce.models import MODELS
from tests.analysis.test_setting import assert_instruction_holds
from tests.support.client import at, codes, faults
from tests.support.designs import PARTS, q, without

SIZES = "eccentricity", "pin_radius", "cam_radius", "hand_arm"
STACK = {"stiffness": q(4, "kN/mm"), "gap_tolerance": q(0.1, "mm"), "clearance": q(0.5, "mm")}
FIXTURE = {"required_force": q(1.5, "kN"), "load_type": "static", "angle": q(195, "deg")}
FIXTURE |= {"hand_force": q(100, "N"), "rim_friction": 0.1, "axis_friction": 0.1}
FIXTURE |= {"stack": STACK, "parts": PARTS}


def size(api, changes=None, **query):
    return api("eccentric-cam/size", {"input": FIXTURE | (changes or {})}, **query)


def stack(**changes):
    return {"stack": STACK | changes}


@pytest.mark.computed
def test_the_least_sizes_and_the_round_ones(api):
    found = size(api)
    least, chosen = ([at(found[key], name) for name in SIZES] for key in ("least_sizes", "sizes"))
    assert least == approx([0.642, 2.03, 4.70, 34.4], rel=2e-3)
    assert (chosen, at(found, "sizes.gap")) == ([0.65, 2.25, 5.5, 40], 0.6)
    assert (found["verdict"], codes(found)) == ("pass", [])


def random_fixture(rng):
    tolerance, clearance = rng.choice([0, 0.02, 0.1, 0.25]), rng.choice([0, 0.125, 0.5, 2])
    return {
        "required_force": q(10 ** rng.uniform(1.5, 3.8), "N"),
        "angle": q(rng.choice([180, rng.uniform(100, 180), rng.uniform(181, 230), 195]), "deg"),
        "hand_force": q(rng.uniform(60, 300), "N"),
        "rim_friction": rng.uniform(0.04, 0.25),
        "axis_friction": rng.uniform(0.02, 0.2),
        "parts": PARTS | {"width": q(rng.uniform(6, 30), "mm")},
        "stack": {
            "stiffness": q(10 ** rng.uniform(2, 4.7), "N/mm"),
            "gap_tolerance": q(tolerance, "mm"),
            "clearance": q(clearance, "mm"),
        },
    }


def test_every_size_passes_frees_the_work_reaches_its_stop_and_is_not_wasteful(api):
    rng, feasible = random.Random(0), 0
    for _ in range(150):
        found = size(api, asked := random_fixture(rng))
        if not found["feasible"]:
            assert "No sensible cam" in found["warnings"][0]["message"], asked
            continue
        feasible += 1
        offset, pin, radius, arm = (at(found["input"], name) for name in SIZES)
        frictions = asked["rim_friction"], asked["axis_friction"]
        stiffness, stop = at(asked, "stack.stiffness"), at(asked, "angle")
        cam = at(asked, "hand_force") * arm, radius, offset, pin, *frictions, stiffness, stop
        assert assert_instruction_holds(api, found, cam) == approx(stop)
        free = at(found, "sizes.gap") - at(asked, "stack.gap_tolerance")
        assert free >= at(asked, "stack.clearance") - 1e-9
        assert arm <= 500 and offset + 2 * pin <= radius + 1e-9 <= 150
        assert offset <= max(1.16 * at(found, "least_sizes.eccentricity"), 0.1), asked
        assert codes(found) == []
    assert 90 < feasible < 150


def test_sizes_in_inches_pass_too(api):
    rng = random.Random(1)
    answers = [size(api, random_fixture(rng), units="us") for _ in range(40)]
    for found in (feasible := [each for each in answers if each["feasible"]]):
        assert api("eccentric-cam", found["input"])["verdict"] == "pass"
        assert all(float(f"{at(found['sizes'], n):.3g}") == at(found["sizes"], n) for n in SIZES)
    assert len(feasible) > 20


@pytest.mark.parametrize(
    "kept",
    [
        {"eccentricity": q(1, "mm")},
        {"pin_radius": q(0.125, "in"), "hand_arm": q(77, "mm")},
        {"cam_radius": q(9.3, "mm")},
        stack(gap=q(1.234, "mm")),
    ],
)
def test_a_size_that_is_given_is_kept(api, kept):
    found = size(api, kept)
    assert found["verdict"] == "pass" and {name: found["input"][name] for name in kept} == kept


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        (stack(stiffness=q(20, "N/mm")), "The stack is too soft"),
        (stack(stiffness=q(1e-6, "N/mm")), "would need far more"),
        (stack(stiffness=q(400, "kN/mm")), "it passes through 88000 N"),
        (stack(clearance=q(60, "mm")), "less clearance"),
        ({"required_force": q(50, "kN")} | stack(stiffness=q(40, "kN/mm")), "is too great"),
        ({"angle": q(20, "deg")}, "Move the stop towards dead centre"),
        ({"angle": q(120, "deg"), "rim_friction": 0, "axis_friction": 0}, "past dead centre"),
        ({"maximum_force": q(2.5, "kN")}, "The work does not bear"),
        ({"cam_radius": q(2, "mm")}, "cam radius of 2 mm is too small: this cam needs 5.5 mm"),
        ({"hand_arm": q(20, "mm")}, "hand arm of 20 mm is too small: this cam needs 40 mm"),
        (stack(gap=q(0.3, "mm")), "does not leave 0.5 mm free"),
    ],
)
def test_no_size_says_why(api, changes, why):
    found = size(api, changes)
    assert (found["verdict"], codes(found)[0]) == ("fail", "no_size")
    assert why in found["warnings"][0]["message"]
    assert found.keys().isdisjoint({"sizes", "input", "instruction"})


@pytest.mark.parametrize(
    ("design", "fault"),
    [
        (without(FIXTURE, "parts"), ("input.parts", "missing_field")),
        (without(FIXTURE, "required_force"), ("input.required_force", "missing_field")),
        (FIXTURE | stack(clearance=None), ("input.stack.clearance", "missing_field")),
        (FIXTURE | {"angle": q(0, "deg")}, ("input.angle", "out_of_range")),
        (FIXTURE | {"pin_radius": q(0, "mm")}, ("input.parts", "impossible_geometry")),
    ],
)
def test_a_size_needs_a_load_parts_and_a_clearance(api, design, fault):
    assert faults(api.refusal("eccentric-cam/size", {"input": design})) == [fault]


TEXTS = without(MODELS["eccentric-cam"].examples["With its parts checked"], *SIZES, "stack.gap")


def test_a_query_and_the_library_agree(api, http):
    assert http.get("/v1/eccentric-cam/size", params=TEXTS).json()["sizes"] == size(api)["sizes"]
    radius = http.get("/v1/eccentric-cam/size", params=TEXTS | {"field": "sizes.cam_radius"})
    found = cf.eccentric_cam.size(**TEXTS)
    assert float(radius.text) == found.sizes.cam_radius.m_as("mm") == 5.5
    assert cf.eccentric_cam(**found.input).verdict == "pass" and "hand_arm: 40 mm" in repr(found)


@pytest.mark.parametrize("study", ["size", "setting"])
def test_the_sheet_leads_with_the_instruction_and_has_the_dimensions(api, http, study):
    design = size(api)["input"] | {"hand_arm": q(55, "mm")}
    request, path = {"input": design, "part_number": "FX-7"}, f"/v1/eccentric-cam/{study}/report"
    said = api(f"eccentric-cam/{study}", {"input": design})["instruction"]
    page = html.unescape(http.post(path, json=request).text).replace("\u00a0", " ")
    assert page.index(said) < page.index("PASS</b>") and "FX-7" in page
    for dimension in (
        "disc Ø 11 mm",
        "pin Ø 4.5 mm",
        "offset 0.65 mm",
        "hand arm 55 mm",
        "at 195°",
    ):
        assert dimension in page
    assert http.post(path, json=request, params={"format": "pdf"}).content.startswith(b"%PDF")
    request["input"] = design | {"required_force": q(90, "kN")}
    page = http.post(path, json=request).text
    assert "FAIL</b>" in page and "Instruction" not in page and "disc Ø" not in page


def test_a_sheet_is_a_link_too(http):
    assert "Set the gap to 0.6 mm" in http.get("/v1/eccentric-cam/size/report", params=TEXTS).text
    refused = http.get("/v1/eccentric-cam/setting/report", params=TEXTS)
    assert refused.json()["errors"][0]["field"] == "hand_arm"
