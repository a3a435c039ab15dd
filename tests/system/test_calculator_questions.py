"""From a requirement to a torque, a gap, a size or a lever. `tool=` is how released links ask."""

import re

import pytest
from playwright.sync_api import expect

from clampforce.models import MODELS
from tests.support.designs import without
from tests.system.browsing import (
    MODULE,
    PHONE,
    SCREW,
    ask,
    assert_accessible,
    copied,
    field,
    note,
    popup,
    press,
    verdict,
)

CAMS = MODELS["eccentric-cam"].examples


def test_from_no_torque_to_a_signed_one(page, opened):
    opened(MODULE | {"tool": "specify", "part_number": "100-2040"})
    window = page.locator(".window")
    expect(window.get_by_role("listitem")).to_contain_text(["at most 13.88", "at least 10.12"])
    expect(field(page, "torque")).to_have_count(0)
    conditions = "Install dry (K = 0.25). No running torque is included."
    assert copied(page, "Copy note") == f"Torque to 12.0 ± 0.6 lbf·in\n{conditions}"
    band, shade = (window.locator(kind).last.bounding_box() for kind in (".nominal", ".worst"))
    assert shade["x"] < band["x"] < band["x"] + band["width"] < shade["x"] + shade["width"]
    assert_accessible(page, PHONE)
    sheet = popup(page, "link", "Specification sheet")
    note(sheet).to_have_text("Torque to 12.0 ± 0.6 lbf·in")
    expect(sheet.locator("header")).to_contain_text("100-2040")
    expect(sheet.locator("#warnings li")).to_contain_text(["what the wedges and the rail bear"])
    press(page, "Use this torque")
    expect(field(page, "torque")).to_have_value("12 lbf·in")
    expect(field(page, "torque_tolerance")).to_have_value("±5 %")
    verdict(page).to_have_text("✓ PASS")
    note(page).to_have_text("Torque to 12.0 ± 0.6 lbf·in")


@pytest.mark.parametrize(
    "torque",
    [{"torque": "20 in-lb", "torque_tolerance": "±1 in-lb"}, {"torque": "20 ± 1 in-lb"}],
    ids=["in its own field", "with the torque"],
)
def test_a_tolerance_in_a_torques_unit_holds_at_the_new_torque(page, opened, torque):
    opened(MODULE | torque)
    ask(page, "Find the torque")
    note(page).to_have_text("Torque to 12 ± 1 lbf·in")
    note(popup(page, "link", "Specification sheet")).to_have_text("Torque to 12 ± 1 lbf·in")
    press(page, "Use this torque")
    expect(field(page, "torque")).to_have_value("12 lbf·in")
    expect(field(page, "torque_tolerance")).to_have_value("±1 in-lb")
    verdict(page).to_have_text("✓ PASS")


def test_a_range_of_torque_keeps_its_tolerance_as_a_share(page, opened):
    opened(MODULE | {"tool": "specify", "torque": "9-11 in-lb"})
    note(page).to_have_text("Torque to 12 ± 1 lbf·in")
    expect(field(page, "torque_tolerance")).to_have_value("±10 %")


@pytest.mark.parametrize(
    "design",
    [
        without(MODULE, "ramps") | {"segments": 5, "retention.mass": "1.1 kg"},
        SCREW | {"finish": "zinc", "required_force": "12 kN", "torque_tolerance": "±1.5 Nm"},
    ],
    ids=["wedgelock", "screw"],
)
def test_all_of_each_remedy_is_applied_and_can_be_undone(page, opened, design):
    opened(design | {"tool": "specify", "torque": "10 in-lb"})
    expect(page.locator("#headline")).to_contain_text("FAILNo torque will do")
    assert_accessible(page, PHONE)
    remedies = page.locator(".remedies button").all_inner_texts()
    assert len(remedies) > 2
    for remedy in remedies:
        press(page, remedy)
        verdict(page).to_have_text("✓ PASS")
        note(page).to_have_text(f"T{remedy.rpartition('Then t')[2][:-1]}")
        expect(field(page, "torque")).not_to_have_value("10 in-lb")
        page.go_back()


def test_the_aim_moves_the_setting_and_a_table_is_compared(page, opened):
    opened(SCREW | {"required_force": "500 N", "tool": "specify"})
    note(page).to_have_text("Torque to 20 ± 1 N·m")
    expect(page.locator("#comparison")).to_contain_text("about 25 N·m")
    page.get_by_label("Place the torque").select_option("middle")
    note(page).to_have_text("Torque to 11.0 ± 0.5 N·m")


def test_without_a_requirement_the_page_leads_to_one(calculator):
    ask(calculator, "Find the torque")
    expect(calculator.locator("#headline")).to_contain_text("needs a requirement")
    press(calculator, "maximum torque")
    calculator.keyboard.type("12 in-lb")
    note(calculator).to_contain_text("Torque to 5.70 ± 0.28")


def test_a_clamp_that_was_driven_by_hand_takes_the_torque_in_its_place(page, opened):
    clamp = MODELS["power-screw"].examples["C-clamp, by hand"]
    opened(clamp | {"model": "power-screw", "find": "torque", "required_force": "2 kN"})
    press(page, "Use this torque")
    expect(field(page, "torque")).to_have_value(re.compile("N·m"))
    expect(field(page, "hand_force")).to_have_count(0)
    verdict(page).to_have_text("✓ PASS")


def test_an_eccentric_is_sized_from_its_load(page, opened):
    cam = without(CAMS["With its parts checked"], "cam_radius", "stack.gap")
    opened(cam | {"model": "eccentric-cam", "tool": "size"})
    expect(page.locator("#sizes")).to_contain_text("0.65\u00a0mm")
    expect(page.locator("[aria-invalid=true], #input-cam_radius")).to_have_count(0)
    page.get_by_label("Keep my eccentricity").check()
    expect(field(page, "eccentricity")).to_have_value("1 mm")
    expect(page.locator("#instruction")).to_contain_text("Set the gap to 1.3 mm")
    sheet = popup(page, "link", "Sizing sheet")
    expect(sheet.locator("#instruction")).to_contain_text("Set the gap to 1.3 mm")
    press(page, "Use these sizes")
    expect(field(page, "cam_radius")).to_have_value("5.5 mm")
    verdict(page).to_have_text("✓ PASS")


def test_an_eccentric_is_given_its_gap(page, opened):
    cam = without(CAMS["Locked past dead centre"], "stack.gap")
    opened(cam | {"model": "eccentric-cam", "tool": "gap"})
    expect(page.locator("#instruction")).to_contain_text("first bites")
    expect(page.locator("[aria-invalid=true], [name='stack.gap']")).to_have_count(0)
    press(page, "Use this gap")
    expect(field(page, "stack.gap")).not_to_have_value("")
    verdict(page).to_have_text("✓ PASS")
    for words in ("cam radius 8", "eccentricity 1", "hand arm 60", "stack 4000", "stop at 195°"):
        expect(page.locator("#drawing svg").first).to_contain_text(words)
    assert_accessible(page, PHONE)
    field(page, "required_force").fill("15 kN")
    ask(page, "Find the gap")
    verdict(page).to_have_text("✕ FAIL")
    note(page).to_have_count(0)


@pytest.mark.parametrize("units", ["metric", "us"])
def test_a_lever_is_chosen_from_the_one_load(page, opened, units):
    old_link = {"tool": "lever", "lever.load": "1 kN", "lever.type": "pulsating"}
    opened({"model": "cam-lever", "units": units, "stroke": "1 mm"} | old_link)
    expect(field(page, "required_force")).to_have_value("1 kN")
    field(page, "required_force").fill("3 kN")
    note(page).to_contain_text("GN 927.3-101")
    assert_accessible(page, PHONE)
    press(page, "Use GN 927.5-101")
    expect(field(page, "catalog_lever")).to_have_value("GN 927.5-101")
    expect(field(page, "required_force")).to_have_value("3 kN")
    verdict(page).to_have_text("✓ PASS")
    ask(page, "Find the lever")
    field(page, "required_force").fill("20 kN")
    expect(page.locator("#headline")).to_contain_text("FAILNo GN 927 lever holds")
    expect(page.locator(".levers")).to_have_count(0)
