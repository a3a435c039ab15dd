import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import clampforce as cf
from tests.support.client import assumed, at, codes, faults, problem
from tests.support.designs import CAM_LEVER, ECCENTRIC, LOAD, q, without

computed = pytest.mark.computed
BY_STROKE = without(CAM_LEVER, "wedge_coefficient") | {"stroke": q(1.5, "mm")}


def eccentric(api, degrees, **changes):
    return api("eccentric-cam", ECCENTRIC | {"angle": q(degrees, "deg")} | changes)


@computed
def test_the_datasheets_example(api):
    result = api("cam-lever", CAM_LEVER)
    assert at(result, "clamping_force") == approx(7084.8, abs=0.05)
    assert at(result, "release_force") == approx(7084.8 * (11.5 * 0.117 + 0.5) / 76, abs=0.01)
    assert result["efficiency"] == approx(11.5 * 0.083 / (11.5 * 0.283 + 0.5))
    assert (result["basis"], result["self_locking"]) == ("calculated", True)
    assert at(api("cam-lever", BY_STROKE), "clamping_force") == approx(7084.0, abs=0.05)


@pytest.mark.published
@pytest.mark.parametrize(
    ("pairing", "friction"),
    [
        ("plastic/plastic", 0.25),
        ("plastic/steel", 0.15),
        ("steel_plastic", 0.15),
        ("steel/steel", 0.2),
        ("Stainless Steel / Stainless Steel", 0.2),
        ("Steel / Steel (lubricated)", 0.1),
        ("stainless/stainless lubricated", 0.1),
    ],
)
def test_pairings(api, pairing, friction):
    by_name = without(CAM_LEVER, "rim_friction") | {"rim_pairing": pairing}
    by_number, dry = CAM_LEVER | {"rim_friction": friction}, {"friction_tolerance": 0.25}
    assert api("cam-lever", by_name | dry) == api("cam-lever", by_number | dry)


@pytest.mark.published
@pytest.mark.parametrize(
    ("load", "factor", "passes"),
    [("static", 1.5, True), ("pulsating", 2.4, True), ("alternating", 4, False)],
)
def test_safety_factors_default_to_the_top_of_the_range(api, load, factor, passes):
    result = api("cam-lever", CAM_LEVER | {"required_force": q(2, "kN"), "load_type": load})
    assert at(result, "allowable_load") == approx(7084.8 / factor, abs=0.05)
    assert (result["safety_factor"], result["passes"]) == (approx(3.5424, abs=1e-4), passes)
    assert float(assumed(result)["required_safety_factor"]) == factor


def test_a_stated_factor_overrides_the_load_type(api):
    result = api("cam-lever", CAM_LEVER | LOAD | {"required_safety_factor": 1.3})
    assert (result["required_safety_factor"], codes(result)) == (1.3, ["low_safety_factor"])


def test_a_lever_that_springs_open_never_passes(api):
    result = api("cam-lever", CAM_LEVER | LOAD | {"wedge_coefficient": 0.3})
    assert result["safety_factor"] > 2.4
    assert at(result, "release_force") < 0
    assert (result["passes"], codes(result)) == (False, ["not_self_locking", "check_failed"])


def test_a_catalog_lever_scales_but_is_trusted_only_as_tested(api):
    lever = {
        "catalog_lever": "GN 927.7-101-M8-B",
        "required_force": q(3, "kN"),
        "load_type": "pulsating",
    }
    assert at(api("cam-lever", lever), "clamping_force") == 7000
    result = api("cam-lever", lever | {"hand_force": q(500, "N")})
    assert (result["basis"], at(result, "clamping_force")) == ("catalog", approx(10_000))
    assert (result["safety_factor"], result["passes"]) == (approx(7 / 3), False)
    assert codes(result) == ["above_tested_force", "check_failed", "check_left_out"]
    assert result.keys().isdisjoint({"efficiency", "release_force", "self_locking"})


@computed
def test_eccentric_over_its_swing(api):
    forces = [at(eccentric(api, angle), "clamping_force") for angle in range(0, 181, 45)]
    assert forces == approx([6250.0, 3873.2, 3260.9, 3609.6, 5357.1], abs=0.05)
    result = eccentric(api, 180, **LOAD)
    assert at(result, "least_force_over_swing") == approx(3253.8, abs=0.05)
    assert at(result, "least_force_angle") == approx(95.7, abs=0.05)
    assert result["safety_factor"] == approx(3.2538, abs=1e-4)
    assert at(eccentric(api, 45), "least_force_over_swing") == approx(3873.2, abs=0.05)
    square = eccentric(api, 90)
    assert at(square, "lift") == approx(2)
    assert at(square, "gradient_angle") == approx(math.degrees(math.atan(0.1)))
    assert at(square, "release_force") == approx(3260.87 * 0.6 / 100, abs=0.001)


@computed
@pytest.mark.parametrize(("friction", "limit"), [(0.10, 20.1), (0.15, 13.5)])
def test_self_locking_limit_without_pin_friction(api, friction, limit):
    for ratio, locks in ((limit + 0.05, True), (limit - 0.05, False)):
        offset = q(40 / ratio, "mm")
        result = eccentric(api, 90, eccentricity=offset, rim_friction=friction, axis_friction=0)
        assert result["self_locking_at_all_angles"] is locks


def test_self_locking_ranges_end_where_the_release_force_vanishes(api):
    steep = {"eccentricity": q(4, "mm")}
    first, second = eccentric(api, 90, **steep)["self_locking_ranges"]
    assert (at(first, "start"), at(second, "end")) == (0, 180)
    for edge, inward in ((at(first, "end"), -0.01), (at(second, "start"), 0.01)):
        assert at(eccentric(api, edge, **steep), "release_force") == approx(0, abs=1e-9)
        assert eccentric(api, edge + inward, **steep)["self_locking"] is True
        assert eccentric(api, edge - inward, **steep)["self_locking"] is False


@computed
@settings(max_examples=30)
@given(
    st.floats(12, 50), st.floats(0.5, 5), st.floats(1, 6), st.floats(0.02, 0.4), st.floats(0, 0.4)
)
def test_mean_closing_arm_is_the_substitute_wedges(api, radius, offset, pin, rim, axis):
    shared = {"rim_friction": rim, "axis_friction": axis}
    disc = {
        "cam_radius": q(radius, "mm"),
        "eccentricity": q(offset, "mm"),
        "pin_radius": q(pin, "mm"),
    }
    nodes, weights = np.polynomial.legendre.leggauss(8)
    arms = [100 / eccentric(api, 135 + 45 * x, **disc, **shared)["multiplier"] for x in nodes]
    wedge = {
        "stroke": q(offset, "mm"),
        "rim_arm": q(radius + 2 * offset / math.pi, "mm"),
        "axis_arm": q(pin, "mm"),
    }
    wedge_arm = 76 / api("cam-lever", BY_STROKE | wedge | shared)["multiplier"]
    assert np.dot(arms, weights) / 2 == approx(wedge_arm, rel=1e-10)


def test_selection_is_smallest_first_and_each_candidate_passes(api):
    load = {"required_force": q(2, "kN"), "load_type": "pulsating"}
    candidates = api("cam-lever/select", load)["candidates"]
    assert [c["catalog_lever"] for c in candidates[:3]] == [
        "GN 927.3-82",
        "GN 927.5-82",
        "GN 927.3-101",
    ]
    assert (len(candidates), at(candidates[0], "hand_force")) == (8, approx(192))
    for candidate in candidates:
        lever = {name: candidate[name] for name in ("catalog_lever", "hand_force")}
        result = api("cam-lever", lever | load)
        assert (result["passes"], result["safety_factor"]) == (True, approx(2.4))
    gentle = api("cam-lever/select", load | {"maximum_hand_force": q(200, "N")})["candidates"]
    assert [c["size"] for c in gentle] == [82, 82]


def test_when_no_lever_holds_the_strongest_is_named(api):
    load = {"required_force": q(6, "kN"), "load_type": "static", "maximum_hand_force": q(500, "N")}
    result = api("cam-lever/select", load)
    assert (result["candidates"], codes(result)) == ([], ["no_lever_holds"])
    assert at(result, "strongest.allowable_load") == approx(8000 / 1.5)
    assert "5333 N" in result["warnings"][0]["message"]
    assert "sufficient_hand_force" not in result


def test_a_candidate_gives_the_force_at_its_own_hand_force(api):
    load = {"required_force": q(1.5, "kN"), "load_type": "pulsating"}
    for lever in api("cam-lever/select", load)["candidates"]:
        pushed = api("cam-lever", {name: lever[name] for name in ("catalog_lever", "hand_force")})
        assert at(lever, "force_at_hand_force") == approx(at(pushed, "clamping_force"))


def test_when_only_the_push_prevents_a_choice_the_answer_says_what_push_would_do(api):
    load = {"required_force": q(1.111, "kN"), "load_type": "pulsating"}
    result = api("cam-lever/select", load | {"maximum_hand_force": q(100, "N")})
    assert (result["candidates"], codes(result)) == ([], ["no_lever_holds"])
    assert at(result, "sufficient_hand_force") == approx(1111 * 2.4 * 200 / 5000)
    assert "A push of 107 N would do, on GN 927.3-82" in result["warnings"][0]["message"]
    assert api("cam-lever/select", load | {"maximum_hand_force": q(107, "N")})["candidates"]


def test_a_lever_is_chosen_by_a_query_and_in_the_library_too(api, http):
    texts = {"required_force": "2 kN", "load_type": "pulsating"}
    posted = api("cam-lever/select", texts | {"required_force": q(2, "kN")})
    assert http.get("/v1/cam-lever/select", params=texts).json() == posted
    first = http.get("/v1/cam-lever/select", params=texts | {"field": "catalog_lever"})
    assert first.text == cf.cam_lever.select(**texts).candidates[0].catalog_lever == "GN 927.3-82"
    assert "GN 927.3-82: push with 192 N" in repr(cf.cam_lever.select(**texts))
    slip = texts | {"maximum_hand_force": "9 mm"}
    refused = problem(http.get("/v1/cam-lever/select", params=slip))
    assert faults(refused) == [("maximum_hand_force", "wrong_dimension")]
    with pytest.raises(cf.InputError, match="maximum_hand_force"):
        cf.cam_lever.select(**slip)
