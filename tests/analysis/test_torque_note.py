"""The note's digits, a tolerance that is itself a torque, and a design's own note."""

import re
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from clampforce.analysis.torque_note import note

MODULE = {"units": "us", "thread": "6-32", "ramps": 4, "friction": 0.3, "grade": "A4-80"} | {
    "retention.mass": "0.7 kg",
    "retention.friction": 0.2,
    "retention.acceleration": "40 g",
}


@pytest.fixture
def get(http):
    return lambda path, query: http.get(f"/v1/{path}", params=query).raise_for_status().json()


@pytest.mark.parametrize(
    ("setting", "tolerance", "figures"),
    [
        ("8.3", 0.05, "8.3 ± 0.4"),
        ("1.43", 0.05, "1.43 ± 0.07"),
        ("20", 0.05, "20 ± 1"),
        ("25", 0.05, "25 ± 1"),  # exactly a fifth is lost
        ("26", 0.05, "26.0 ± 1.3"),
        ("3.0", 0.05, "3.00 ± 0.15"),
        ("2.5E+2", 0.05, "250 ± 12"),
        ("6", 0.0001, "6.0000 ± 0.0006"),
    ],
)
def test_a_tolerance_is_rounded_down_to_the_settings_last_digit(setting, tolerance, figures):
    assert note(Decimal(setting), tolerance, "N*m") == f"Torque to {figures} N·m"


@given(st.integers(1, 9999), st.integers(-6, 4), st.floats(1e-9, 0.5))
def test_a_note_keeps_its_setting_and_four_fifths_of_its_tolerance(digits, power, tolerance):
    setting = Decimal(digits).scaleb(power)
    printed, spread = map(Decimal, re.findall(r"[\d.]+", note(setting, tolerance, "N*m")))
    assert printed == setting
    assert 0.8 - 1e-9 <= float(spread / setting) / tolerance <= 1 + 1e-9


@pytest.mark.parametrize(
    ("more", "line"),
    [
        ({"torque_tolerance": "±1 in-lb"}, "12 ± 1 lbf·in"),
        ({"torque_tolerance": "+/- 0.5 lbf*in", "aim": "high"}, "13.0 ± 0.5 lbf·in"),
        ({"torque_tolerance": "±1.8 in-lb"}, "12.0 ± 1.8 lbf·in"),
        ({"torque_tolerance": "±1 in-lb", "rated_torque": "11.5 in-lb"}, "11.5 ± 1.0 lbf·in"),
        ({"torque_tolerance": "±0.1 Nm", "units": "metric"}, "1.4 ± 0.1 N·m"),
    ],
)
def test_a_tolerance_in_a_torques_unit_holds_at_the_setting(get, more, line):
    found = get("wedgelock/specify", MODULE | more)
    assert found["note"] == f"Torque to {line}"
    design = {path: text for path, text in (MODULE | more).items() if path != "aim"}
    again = get("wedgelock", design | {"torque": "{value} {unit}".format(**found["torque"])})
    assert again["verdict"] == "pass"
    assert again["maximum_clamping_force"] == approx(found["result"]["maximum_clamping_force"])


def test_a_wider_one_closes_the_window_and_each_remedy_allows_for_it(get, http):
    design = MODULE | {"torque_tolerance": "±2 in-lb"}
    found = get("wedgelock/specify", design)
    assert "leaves no room for the tolerance" in found["warnings"][0]["message"]
    assert {"torque_tolerance", "grade"} <= {remedy["field"] for remedy in found["remedies"]}
    for remedy in found["remedies"]:
        changes = [remedy, *remedy.get("other_changes", ())]
        mended = get("wedgelock/specify", design | {c["field"]: c.get("value") for c in changes})
        assert remedy["message"].endswith(f"{mended['note'][1:]}.")
        assert remedy["input"]["torque_tolerance"] == approx(mended["torque_tolerance"])
    sheet = http.get("/v1/wedgelock/specify/report", params=design)
    assert (sheet.status_code, "±2 lbf·in" in sheet.text) == (200, True)


@pytest.mark.parametrize("tolerance", ["±50 Nm", "±21 Nm"])
def test_a_tolerance_as_large_as_any_setting_gets_no_note(get, tolerance):
    found = get("screw/specify", {"thread": "M8", "grade": "8.8", "torque_tolerance": tolerance})
    assert (found["verdict"], "note" in found) == ("fail", False)
    assert found["warnings"][0]["message"].startswith("No torque will do: screw_strength allows")


def test_a_lopsided_tolerance_still_needs_its_torque(http):
    query = MODULE | {"torque_tolerance": "+2/-0 in-lb"}
    (error,) = http.get("/v1/wedgelock/specify", params=query).json()["errors"]
    assert (error["field"], error["code"]) == ("torque_tolerance", "missing_field")


def test_only_a_torque_that_passes_has_a_drawing_note(http):
    def lines(torque, **more):
        query = MODULE | {"torque": torque, "field": "drawing_note"} | more
        return http.get("/v1/wedgelock", params=query)

    line, conditions, caution = lines("12 ± 0.65 in-lb", decimal="point").text.splitlines()
    assert (line, conditions[:11]) == ("Torque to 12.0 ± 0.6 in-lb", "Install dry")
    assert caution.startswith("Nothing is known of what the wedges")
    assert "allow for no tolerance" in lines("12 in-lb").text
    assert lines("10 in-lb").json()["errors"][0]["code"] == "output_not_given"
