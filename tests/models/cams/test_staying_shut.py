"""Cams that stall, open by themselves or break do not pass; sound ones do."""

from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from tests.models.cams.test_stack import LOAD, on_stack
from tests.support.client import assumed, at, checks, codes, faults
from tests.support.designs import (
    CAM_LEVER,
    DRY_STEEL,
    ECCENTRIC,
    OVER_CENTRE,
    PARTS,
    q,
    without,
)

computed = pytest.mark.computed
FRICTIONS = "rim_friction", "axis_friction"
TUTORIAL = on_stack(OVER_CENTRE | LOAD, 1.25, gap_tolerance=q(0.1, "mm"))
STEEP = without(CAM_LEVER, "wedge_coefficient", *FRICTIONS) | {"stroke": q(3.6, "mm")}
STEEP |= {"rim_arm": q(12, "mm"), "axis_arm": q(4, "mm")} | LOAD


def used(result, name):
    check = checks(result)[name]
    return check["utilization"], check["worst_case_utilization"]


@computed
def test_a_lever_that_locks_over_centre_must_reach_its_stop(api):
    result = api("eccentric-cam", TUTORIAL)
    assert used(result, "reaches_stop") == approx((0.685, 0.934), abs=5e-4)
    assert (result["verdict"], codes(result)) == ("pass", [])
    stalled = api("eccentric-cam", on_stack(TUTORIAL, 0.9))
    assert used(stalled, "reaches_stop")[0] == approx(1.054, abs=5e-4)
    assert (stalled["verdict"], stalled["governing_check"]) == ("fail", "reaches_stop")


@pytest.mark.parametrize("stop", [150, 195])
def test_the_push_that_a_stalled_lever_names_takes_it_to_its_stop(api, stop):
    design = on_stack(TUTORIAL | {"angle": q(stop, "deg")}, 0.6)
    push = at(api("eccentric-cam", design), "stack.hand_force_to_stop")
    for factor, reaches in ((1.0001, True), (0.9999, False)):
        result = api("eccentric-cam", design | {"hand_force": q(factor * push, "N")})
        assert result["stack"]["reaches_stop"] is reaches
        assert ("reaches_stop" in checks(result)) == (stop > 180)


def test_reaching_the_stop_is_no_pass_without_a_load(api):
    result = api("eccentric-cam", without(TUTORIAL, "required_force"))
    assert (result["verdict"], result["checks"]) == ("unchecked", [])


@computed
def test_dry_metal_must_stay_shut_when_it_is_oiled(api):
    result = api("cam-lever", STEEP | DRY_STEEL)
    assert used(result, "self_locking") == approx((0.716, 1.432), abs=5e-4)
    assert result["verdict"] == "marginal" and "oil" in result["warnings"][0]["message"]
    assert assumed(result)["rim_pairing"] == "0.1 in the worst case"
    assert api("cam-lever", STEEP | DRY_STEEL | {"friction_tolerance": 0.25})["verdict"] == "pass"
    assert api("cam-lever", without(CAM_LEVER, *FRICTIONS) | DRY_STEEL | LOAD)["verdict"] == "pass"


def test_only_the_dry_contact_is_oiled(api):
    result = api(
        "cam-lever", STEEP | {"rim_pairing": "plastic/steel", "axis_pairing": "steel/steel"}
    )
    assert used(result, "self_locking")[1] == approx(7.2 / pi / (12 * 0.75 * 0.15 + 4 * 0.1))


def test_an_oiled_eccentric_is_judged_as_the_lubricated_one(api):
    design = on_stack(without(TUTORIAL, *FRICTIONS) | {"angle": q(180, "deg")}, 0.3)
    dry = api("eccentric-cam", design | DRY_STEEL | {"maximum_force": q(9, "kN")})
    oiled = api("eccentric-cam", design | dict.fromkeys(FRICTIONS, 0.1) | {"friction_tolerance": 0})
    assert used(dry, "self_locking")[1] >= used(oiled, "self_locking")[1] > 0.75
    assert at(dry, "stack.peak_force") == approx(at(oiled, "stack.peak_force"))


@pytest.mark.parametrize(
    ("offset", "stop", "verdict"),
    [
        (4, 180, "unchecked"),
        (4, 5, "pass"),
        (4, 90, "fail"),
        (1.2, 180, "unchecked"),
        (0.9, 180, "pass"),
    ],
)
def test_without_a_stack_an_eccentric_must_lock_all_the_way(api, offset, stop, verdict):
    cam = {"cam_radius": q(10, "mm"), "eccentricity": q(offset, "mm"), "pin_radius": q(3, "mm")}
    result = api("eccentric-cam", ECCENTRIC | cam | LOAD | {"angle": q(stop, "deg")})
    assert (checks(result)["self_locking"]["verdict"], result["verdict"]) == (verdict, verdict)


@computed
def test_an_open_lever_that_still_clamps_says_how_hard(api):
    design = on_stack(TUTORIAL, -3.2, stiffness=q(0.5, "kN/mm"), gap_tolerance=q(0.4, "mm"))
    (warning,) = (
        w for w in api("eccentric-cam", design)["warnings"] if w["code"] == "never_releases"
    )
    assert "up to 1800 N" in warning["message"] and "1600 N" in warning["message"]
    assert "never_releases" not in codes(api("eccentric-cam", on_stack(TUTORIAL, 0.1)))


@pytest.mark.parametrize(
    ("needed", "verdict"), [(0, "pass"), (1.15, "pass"), (1.2, "marginal"), (1.3, "fail")]
)
def test_the_open_cam_must_leave_its_clearance(api, needed, verdict):
    assert (
        api("eccentric-cam", on_stack(TUTORIAL, 1.25, clearance=q(needed, "mm")))["verdict"]
        == verdict
    )


@computed
def test_the_work_must_bear_the_peak_on_the_way(api):
    design = on_stack(OVER_CENTRE | {"angle": q(240, "deg"), "hand_force": q(150, "N")}, 1.104)
    result = api("eccentric-cam", design | {"maximum_force": q(2, "kN")})
    forces = at(result, "stack.maximum_clamping_force"), at(result, "stack.peak_force")
    assert forces == approx((1584, 3584))
    assert (result["verdict"], used(result, "maximum_force")[0]) == ("fail", approx(3584 / 2000))


@computed
def test_the_parts_bear_the_peak(api):
    result = api("eccentric-cam", TUTORIAL | {"parts": PARTS})
    assert (at(result, "parts.force"), result["verdict"]) == (approx(3400), "pass")
    assert used(result, "contact_stress")[1] == approx(0.748, abs=5e-4)
    assert used(result, "pin_strength")[1] == approx(0.577, abs=5e-4)
    narrow = api("eccentric-cam", TUTORIAL | {"parts": PARTS | {"width": q(2, "mm")}})
    assert used(narrow, "pin_strength")[1] == approx(1.5 * sqrt(3) * 3400 / (2 * pi * 6.25) / 900)


@computed
def test_a_line_contact_yields_where_its_greatest_shear_is_half_the_yield_strength(api):
    depth = np.linspace(0, 3, 3001)
    shear = (depth - depth**2 / np.hypot(1, depth)).max()
    result = api("cam-lever", CAM_LEVER | {"parts": PARTS})
    expected = 2 * shear * at(result, "parts.contact_pressure") / 1000
    assert used(result, "contact_stress")[1] == approx(expected, rel=4e-3)


@pytest.mark.parametrize(
    ("model", "design", "pin"),
    [("cam-lever", CAM_LEVER, "axis_arm"), ("eccentric-cam", ECCENTRIC, "pin_radius")],
)
def test_a_pin_that_no_steel_could_be_keeps_a_cam_from_passing(api, model, design, pin):
    design = design | LOAD | {"hand_force": q(500, "N"), "rim_friction": 0.2}
    assert api(model, design)["verdict"] == "pass"
    for radius in (1, 0):
        result = api(model, design | {pin: q(radius, "mm")})
        assert (result["verdict"], result["governing_check"]) == ("unchecked", "pin_strength")
    assert api(model, design | {pin: q(1, "mm"), "parts": PARTS})["verdict"] == "fail"
    refused = api.refusal(model, design | {pin: q(0, "mm"), "parts": PARTS})
    assert faults(refused) == [("parts", "impossible_geometry")]


def test_a_catalog_lever_has_no_parts(api):
    refused = api.refusal("cam-lever", {"catalog_lever": "GN 927-82", "parts": PARTS})
    assert faults(refused) == [("parts", "conflicting_fields")]
