"""The tools under a checked design: Plot, Solve, Tolerance and Fit readings."""

import pytest
from playwright.sync_api import expect

from clampforce.models import MODELS
from tests.support.workbooks import workbook
from tests.system.browsing import (
    HOSTILE,
    MODULE,
    PHONE,
    SCREW,
    assert_accessible,
    downloaded,
    drop,
    field,
    force,
    options,
    popup,
    press,
    settled,
    tool,
    verdict,
)

FORCES = [9.6, 9.8, 10, 10, 10.2, 10.4]
VISE, C_CLAMP, _ = ({"model": "power-screw", **e} for e in MODELS["power-screw"].examples.values())


@pytest.mark.parametrize("units", ["metric", "us"])
def test_a_solution_is_rounded_to_the_side_that_passes(page, opened, units):
    panel = opened(VISE | {"units": units, "tool": "solve"})
    panel.get_by_label("So that").select_option("minimum_clamping_force")
    panel.get_by_label("Target").fill("6000 N")
    expect(panel.locator(".solution")).to_contain_text("PASS")
    press(page, "Use this value")
    expect(field(page, "torque")).to_have_value(
        "35.61 N·m" if units == "metric" else "315.2 lbf·in"
    )
    verdict(page).to_have_text("✓ PASS")
    page.go_back()
    expect(field(page, "torque")).to_have_value("40 N*m")


def test_a_clamp_that_is_driven_by_hand_is_solved_for_its_hand_force(opened):
    panel = opened(C_CLAMP | {"units": "us", "tool": "solve"})
    panel.get_by_label("Target").fill("10 kN")
    expect(panel.locator(".solution")).to_contain_text("Hand force 41.5 lbf gives 2248 lbf")
    expect(panel.get_by_label("Unit")).to_be_hidden()


@pytest.mark.parametrize(
    "design",
    [
        C_CLAMP,
        MODULE | {"torque": "10 in-lb"},
        SCREW | {"finish": "zinc"},
        {"model": "cam-lever", **MODELS["cam-lever"].examples["Catalog lever"]},
    ],
    ids=lambda design: design["model"],
)
def test_every_choice_of_plot_and_solve_works(page, opened, design):
    panel = opened(design)
    expect(panel.locator(".chart")).to_be_visible()
    offered = options(page, "plot.x")
    assert offered and {"screw_diameter", "segments", "rim_arm"}.isdisjoint(offered)
    for path in offered:
        panel.get_by_role("combobox", name="Against").select_option(path)
        settled(page)
        expect(panel.locator(".chart")).to_be_visible()
    tool(page, "Solve")
    for path in options(page, "solve.for"):
        panel.get_by_label("Find").select_option(path)
        panel.get_by_label("Target").fill("0.123456")
        expect(panel.locator(".solution, .error").first).to_be_visible()
        for error in panel.locator(".error").all_inner_texts():
            assert "can range from" in error, path


def test_a_plot_of_a_utilization_has_its_limit_and_names_each_curve(opened):
    panel = opened(
        MODULE | {"torque": "10 in-lb", "plot.y": "checks.retention.worst_case_utilization"}
    )
    expect(panel.locator(".legend li")).to_have_text(
        ["independent, end anchored", "center anchored", "the limit of 1", "this design"]
    )
    expect(panel.locator(".chart .curve")).to_have_count(2)
    expect(panel.locator(".chart .limit")).to_have_count(1)


def test_tolerance_says_that_it_leaves_the_scatter_out(page, opened):
    panel = opened(MODULE | {"torque": "10 in-lb", "tool": "tolerance"})
    expect(page.locator("#left-out")).to_contain_text("leave out the scatter")
    panel.get_by_label("Result").select_option(label="Worst case clamping force")
    expect(panel).to_contain_text("Least in these ranges")
    expect(page.locator("#left-out")).to_have_count(0)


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
    for name, text in {"nut_factor": "0.25", "scatter": "0.106", "torque": "20 Nm"}.items():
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


def test_readings_with_an_unclear_decimal_mark_are_settled_by_a_control(page, opened):
    panel = opened(SCREW | {"tool": "fit"})
    panel.get_by_label("Paste").fill("Torque (Nm)\tForce (kN)\n20\t14.125")
    expect(panel.locator(".error")).to_contain_text("decimal")
    panel.get_by_label("Decimal mark").select_option("point")
    expect(page.locator("#fitted")).to_have_text("0.177")


def test_the_worksheet_of_readings_is_chosen_from_a_list(page, opened):
    panel = opened(SCREW | {"tool": "fit"})
    expect(panel.get_by_label("Paste")).to_be_visible()
    header = ["Torque (Nm)", "Force (kN)"]
    drop(page, "cell.xlsx", workbook([header, [20, 10]], Oiled=[header, [20, 20]]))
    panel.get_by_label("Worksheet").select_option("Oiled")
    expect(page.locator("#fitted")).to_have_text("0.125")


def test_sheets_of_one_title_say_what_they_are(page, opened):
    panel = opened(SCREW | {"tool": "fit", "title": "Cover"})
    panel.get_by_label("Paste").fill("Torque (Nm),Force (kN)\n20,10")

    def saved(role, kind):
        heading = popup(page, role, f"{kind} sheet").locator("h1").inner_text()
        return heading, downloaded(page, role, f"PDF of the {kind}").suggested_filename

    assert saved("button", "Calibration") == ("Cover: calibration", "Cover_calibration.pdf")
    assert (
        popup(page, "link", "Calculation sheet").locator("h1").inner_text() == "Cover: calculation"
    )
    page.get_by_role("radio", name="Find the torque").check()
    settled(page)
    heading = popup(page, "link", "Specification sheet").locator("h1")
    expect(heading).to_have_text("Cover: torque specification")
