"""From a requirement to a torque, a fit, a lever or a table of verdicts."""

from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from clampforce.models import MODELS
from tests.support.client import rows
from tests.support.designs import without
from tests.support.workbooks import records, workbook
from tests.system.browsing import (
    HOSTILE,
    assert_accessible,
    copied,
    drop,
    field,
    force,
    tool,
    verdict,
)

PHONE = 340
MODULE = {"model": "wedgelock", "units": "us", "thread": "#6-32", "ramps": 4, "friction": 0.3} | {
    "grade": "A4-80",
    "retention.mass": "0.7 kg",
    "retention.friction": 0.2,
    "retention.acceleration": "40 g",
}
SCREW = {"model": "screw", "units": "metric", "torque": "20 Nm", "thread": "M8", "grade": "8.8"}
FORCES = [9.6, 9.8, 10, 10, 10.2, 10.4]


@pytest.fixture
def opened(page, server):
    def at(design):
        page.set_viewport_size({"width": PHONE, "height": 800})
        page.goto(f"{server.url}/#{urlencode(design)}")
        return page.get_by_role("tabpanel")

    return at


def test_from_no_torque_to_a_signed_one(page, opened):
    panel = opened(MODULE | {"tool": "specify", "part_number": "100-2040"})
    expect(panel.get_by_role("listitem")).to_contain_text(["at most 13.88", "at least 10.12"])
    conditions = "Install dry (K = 0.25). No running torque is included."
    assert copied(page, "Copy note") == f"Torque to 12.0 ± 0.6 lbf·in\n{conditions}"
    band, window = (panel.locator(kind).last.bounding_box() for kind in (".nominal", ".worst"))
    assert window["x"] < band["x"] < band["x"] + band["width"] < window["x"] + window["width"]
    panel.get_by_role("button", name="Use this torque").click()
    verdict(page).to_have_text("✓ PASS")
    expect(field(page, "torque")).to_have_value("12 lbf*in")
    expect(field(page, "torque_tolerance")).to_have_value("0.05")
    assert_accessible(page, PHONE)
    with page.expect_popup() as popup:
        panel.get_by_role("link", name="Specification sheet").click()
    expect(popup.value.locator("#note")).to_have_text("Torque to 12.0 ± 0.6 lbf·in")
    expect(popup.value.locator("header")).to_contain_text("100-2040")
    expect(popup.value.locator("#warnings li")).to_contain_text(
        ["what the wedges and the rail bear"]
    )


def test_each_remedy_opens_the_window_that_it_promises(page, opened):
    heavy = MODULE | {"tool": "specify", "torque": "10 in-lb", "retention.mass": "0.9 kg"}
    panel = opened(heavy)
    expect(panel).to_contain_text("No torque will do")
    assert_accessible(page, PHONE)
    remedies = panel.locator(".remedies button").all_inner_texts()
    assert len(remedies) > 2
    for remedy in remedies:
        opened(heavy).get_by_role("button", name=remedy).click()
        expect(page.locator("#note")).to_have_text(f"T{remedy.rpartition('Then t')[2][:-1]}")
        expect(field(page, "torque")).to_have_value("10 in-lb")


@pytest.mark.parametrize("torque", ["10 in-lb", "12 in-lb"], ids=["same address", "another"])
def test_a_navigation_wins_over_an_edit_that_is_not_yet_in_the_address(page, opened, torque):
    opened(MODULE | {"torque": "10 in-lb"})
    expect(field(page, "torque")).to_have_value("10 in-lb")
    fragment = f"#{urlencode(MODULE | {'torque': torque})}"
    # The delayed write comes due after the navigation, and before any hashchange event.
    edit_and_navigate = """async ([input, fragment]) => {
        const state = await import("/static/state.js");
        input.value = "11 in-lb";
        input.dispatchEvent(new Event("input", { bubbles: true }));
        location.assign(fragment);
        state.save();
    }"""
    page.evaluate(edit_and_navigate, [field(page, "torque").element_handle(), fragment])
    expect(field(page, "torque")).to_have_value(torque)


def test_a_range_of_torque_keeps_its_tolerance_when_a_setting_is_used(page, opened):
    panel = opened(MODULE | {"tool": "specify", "torque": "9-11 in-lb"})
    expect(page.locator("#note")).to_have_text("Torque to 12.0 ± 1.2 lbf·in")
    expect(page.locator("#message-torque")).to_contain_text("= 10 lbf·in")
    expect(field(page, "torque_tolerance")).to_have_attribute("placeholder", "")
    with page.expect_popup() as popup:
        panel.get_by_role("link", name="Specification sheet").click()
    expect(popup.value.locator("#note")).to_have_text("Torque to 12.0 ± 1.2 lbf·in")
    panel.get_by_role("button", name="Use this torque").click()
    verdict(page).to_have_text("✓ PASS")
    expect(field(page, "torque_tolerance")).to_have_value("0.1")


def test_the_aim_moves_the_setting_and_a_table_is_compared(page, opened):
    opened(SCREW | {"required_force": "500 N", "tool": "specify"})
    expect(page.locator("#note")).to_have_text("Torque to 20 ± 1 N·m")
    expect(page.locator("#comparison")).to_contain_text("about 25 N·m")
    page.locator("[id='specify.aim']").select_option("middle")
    expect(page.locator("#note")).to_have_text("Torque to 11.00 ± 0.55 N·m")


def test_the_form_shows_a_default_that_a_series_changed(page, opened):
    opened(without(MODULE, "ramps") | {"torque": "10 in-lb", "lock_series": "SW7 Max Force"})
    expect(field(page, "ramp_angle")).to_have_attribute("placeholder", "30 deg (default)")


def test_an_eccentric_is_sized_from_its_load(page, opened):
    cam = MODELS["eccentric-cam"].examples["With its parts checked"]
    panel = opened(
        without(cam, "cam_radius", "stack.gap") | {"model": "eccentric-cam", "tool": "size"}
    )
    expect(panel.locator("#sizes")).to_contain_text("0.65\u00a0mm")
    panel.get_by_label("Eccentricity").check()
    expect(panel.locator("#instruction")).to_contain_text("Set the gap to 1.3 mm")
    with page.expect_popup() as popup:
        panel.get_by_role("link", name="Sizing sheet").click()
    expect(popup.value.locator("#instruction")).to_contain_text("Set the gap to 1.3 mm")
    panel.get_by_role("button", name="Use these sizes").click()
    expect(field(page, "cam_radius")).to_have_value("5.5 mm")
    expect(page.locator("#headline .verdict")).to_contain_text("PASS")


def test_an_eccentric_is_given_its_gap(page, opened):
    cam = without(MODELS["eccentric-cam"].examples["Locked past dead centre"], "stack.gap")
    panel = opened(cam | {"model": "eccentric-cam", "tool": "gap"})
    expect(panel.locator("#instruction")).to_contain_text("first bites")
    panel.get_by_role("button", name="Use this gap").click()
    verdict(page).to_have_text("✓ PASS")
    expect(page.locator("#drawing")).to_contain_text("The lever meets its stop at 195°")
    assert_accessible(page, PHONE)


def test_without_a_requirement_the_page_leads_to_one(calculator):
    tool(calculator, "What torque?").get_by_role("button", name="maximum torque").click()
    calculator.keyboard.type("12 in-lb")
    expect(calculator.locator("#note")).to_contain_text("Torque to 5.700 ± 0.285")


def test_pasted_readings_are_plotted_and_take_the_place_of_a_finish(page, opened):
    panel = opened(SCREW | {"tool": "fit", "finish": "zinc"})
    lines = [f"{i}\t{10 + 10 * (i % 2)}\t{kn * (1 + i % 2) / 2}" for i, kn in enumerate(FORCES)]
    panel.get_by_label("Paste").fill("\n".join(["Specimen\tTorque (Nm)\tForce (kN)", *lines]))
    expect(page.locator("#fitted")).to_have_text("0.25")
    expect(panel.locator(".chart .reading")).to_have_count(6)
    expect(panel.locator(".chart .band")).to_be_visible()
    assert_accessible(page, PHONE)
    panel.get_by_role("button", name="Apply this fit").click()
    force(page).to_have_text("10000 N")
    for name, text in {"finish": "", "scatter": "0.106", "torque": "20 Nm"}.items():
        expect(field(page, name)).to_have_value(text)
    panel.get_by_label("Paste").fill("Torque (Nm),Force (kN)\n20,much")
    expect(panel).to_contain_text("Row 2")
    expect(page.locator("#fitted")).to_have_count(0)


def test_dropped_readings_are_fitted_and_printed(page, opened):
    panel = opened(SCREW | {"tool": "fit"})
    expect(panel.get_by_label("Paste")).to_be_visible()
    header = ["Torque (Nm)", "Force (kN)", HOSTILE]
    drop(page, "cell.xlsx", workbook([header, *([20, kn, "x"] for kn in FORCES)]))
    expect(panel).to_contain_text(f"Columns not used: {HOSTILE}")
    with page.expect_popup() as popup:
        panel.get_by_role("button", name="Calibration sheet").click()
    expect(popup.value.locator("#fitted")).to_have_text("0.25")


@pytest.mark.parametrize("units", ["metric", "us"])
def test_a_lever_is_chosen_from_a_load(page, opened, units):
    panel = opened({"model": "cam-lever", "units": units, "tool": "lever", "stroke": "1 mm"})
    panel.get_by_label("Load to hold").fill("2 kN")
    panel.get_by_label("Type of load").select_option("pulsating")
    panel.get_by_role("button", name="Use GN 927.3-82").click()
    verdict(page).to_have_text("✓ PASS")
    expect(field(page, "catalog_lever")).to_have_value("GN 927.3-82")
    assert_accessible(page, PHONE)
    panel.get_by_label("Load to hold").fill("20 kN")
    expect(panel).to_contain_text("No GN 927 lever holds")
    expect(panel.get_by_role("table")).to_have_count(0)


def downloaded(page, role, name):
    with page.expect_download() as download:
        page.get_by_role(role, name=name).click()
    return download.value


def test_a_workbook_shows_its_failures_first_and_its_ignored_columns(page, opened):
    panel = opened(SCREW)
    force(page).to_have_text("12500 N")
    parts = [
        ["id", "Torque (Nm)", "Thread", "Grade", "Friction coefficient"],
        ["holds", 20, "M8", "8.8"],
        ["doubtful", 20, "M8", None, 0.12],
        ["yields", 40, "M8", "8.8"],
    ]
    drop(page, "parts.xlsx", workbook(parts, Other=parts[:2]))
    expect(panel.locator(".error")).to_contain_text("Other")
    panel.get_by_label("Sheet").fill("Parts")
    expect(panel.get_by_role("rowheader")).to_have_text(["yields", "doubtful", "holds"])
    expect(panel.get_by_role("row", name="doubtful")).to_contain_text("NOT CHECKED")
    expect(panel.locator(".error")).to_contain_text('"Friction coefficient" was not used')
    assert_accessible(page, PHONE)
    answer = downloaded(page, "button", "Download workbook")
    assert answer.suggested_filename == "parts-results.xlsx"
    verdicts = [row["verdict"] for row in records(answer.path().read_bytes())]
    assert verdicts == ["pass", "unchecked", "fail"]


def test_a_parts_list_gets_its_torques(calculator):
    table = (
        "id,model,Description,Torque (Nm)\nA,screw,Hex bolt M8x30 8.8 Slickum,\n"
        "B,screw,Socket screw M4x10 A2-70,5\nC,screw,Washer M4,\n"
    )
    drop(calculator, "list.csv", table.encode())
    expect(calculator.get_by_text("Some rows have no torque")).to_be_visible()
    calculator.get_by_role("combobox", name="Find").select_option("torques")
    expect(calculator.get_by_role("row", name="A PASS Torque to")).to_be_visible()
    expect(calculator.get_by_role("row", name="A PASS")).to_contain_text("“slickum” was not")
    expect(calculator.get_by_text("1 of the list’s own torques is not confirmed")).to_be_visible()
    expect(calculator.get_by_role("row", name="B PASS")).to_contain_text("own torque is too high")
    answered = rows(downloaded(calculator, "button", "Download CSV").path().read_text("utf-8"))
    assert [(row["verdict"], row["given_torque_fit"]) for row in answered] == [
        ("pass", ""),
        ("pass", "too_high"),
        ("error", ""),
    ]


def test_a_csv_file_comes_back_in_its_own_dialect(calculator):
    header = "Part;Torque (in-lb);Thread;Ramps;Friction"
    drop(calculator, "locks.csv", f"{header}\r\n{HOSTILE};10;6-32;4;0,3\r\nB;10;6-32;4;2".encode())
    expect(calculator.locator("#counts")).to_contain_text("ERROR 1")
    expect(calculator.get_by_role("rowheader", name=HOSTILE)).to_be_visible()
    first, second = rows(downloaded(calculator, "button", "Download CSV").path().read_text(), ";")
    assert (first["clamping_force [lbf]"][:7], second["status"]) == ("537,479", "error")
    calculator.locator("#csv-file").set_input_files(
        downloaded(calculator, "link", "template").path()
    )
    expect(calculator.get_by_role("row", name="A-1 NOT CHECKED 537.5")).to_be_visible()
    calculator.get_by_label("Where rows leave it empty").fill("grade=A4-80; required_force=9 kN")
    expect(calculator.get_by_role("row", name="A-1 FAIL")).to_be_visible()


def test_what_a_list_leaves_unread_is_shown_and_can_be_settled(page, opened):
    opened(SCREW | {"tool": "csv", "csv.find": "torques"})
    table = "id,Description,Needs\nA,Hex bolt M8x30 spare,\nB,Hex bolt M8x30,3 kN\nC,Washer,\n"
    drop(page, "list.csv", table.encode())
    page.get_by_label("Where rows leave it empty").fill("grade=8.8")
    expect(page.get_by_text('"spare" (1 row)')).to_be_visible()
    expect(page.get_by_role("row", name="B NOT CHECKED")).to_contain_text("Needs=required_force")
    page.get_by_label("Harmless words and columns").fill("other; spare")
    expect(page.get_by_role("row", name="A PASS")).to_be_visible()
    page.get_by_label("Columns that are inputs").fill("Needs=required_force")
    expect(page.get_by_role("row", name="B PASS")).to_be_visible()
    expect(page.locator("#counts")).not_to_contain_text("ERROR")
    expect(page.locator(".rows tr").last).to_contain_text("OTHER PART")
