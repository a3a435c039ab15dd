import json
import re

import pytest
from playwright.sync_api import expect

from tests.support.commands import run
from tests.support.processes import service
from tests.system.browsing import (
    HOSTILE,
    assert_accessible,
    copied,
    field,
    force,
    tab_to,
    tool,
    verdict,
)
from tests.system.proxy import nginx

MODELS = {
    "Wedgelock": "537.5 lbf",
    "Cam lever": "7084 N",
    "Eccentric cam": "3610 N",
    "Screw": "12500 N",
    "Power screw": "10370 N",
    "Strap clamp": "2280 lbf",
}


def test_results_drawing_and_plot_follow_the_typing(calculator):
    expect(calculator.locator(".chart .curve")).to_have_count(3)
    expect(calculator.locator("#assumptions")).to_contain_text("Nut factor: 0.25")
    expect(field(calculator, "prevailing_torque")).to_be_hidden()
    field(calculator, "ramps").fill("6")
    field(calculator, "ramp_angle").press_sequentially("30°")
    force(calculator).to_have_text("1278 lbf")
    expect(calculator.locator("#drawing .segment")).to_have_count(7)
    expect(calculator.get_by_role("img", name="6 ramps at 30°")).to_be_visible()
    calculator.get_by_label("Metric").check()
    force(calculator).to_have_text("5683 N")
    expect(field(calculator, "torque")).to_have_value("10 in-lb")


def test_only_sources_that_were_used_are_listed(calculator):
    expect(calculator.locator("#details")).to_contain_text(
        "The calculation sheet lists the sources"
    )
    expect(calculator.locator("main")).not_to_contain_text("Irvine")
    with calculator.expect_popup() as popup:
        calculator.get_by_role("link", name="Calculation sheet").click()
    expect(popup.value.locator("body")).to_contain_text("SOLIDWEDGE")
    expect(popup.value.locator("body")).not_to_contain_text("Irvine")


def test_errors_and_warnings_stand_beside_their_field(calculator):
    field(calculator, "torque").fill("10 lb")
    expect(field(calculator, "torque")).to_have_attribute("aria-invalid", "true")
    expect(field(calculator, "torque")).to_have_accessible_description(re.compile("is a force"))
    force(calculator).to_have_count(0)
    expect(calculator.locator("#output")).not_to_contain_text("537")
    field(calculator, "torque").fill("10 lb-in")
    field(calculator, "friction").fill("0,9")
    expect(calculator.locator("#message-friction")).to_contain_text("outside the usual")
    expect(calculator.locator("#headline .warning")).to_be_visible()


def test_a_link_and_the_curl_call_reproduce_the_calculation(calculator):
    field(calculator, "torque").fill("12 1/2 in-lb")
    force(calculator).to_have_text("671.8 lbf")
    tool(calculator, "Solve").get_by_label("Target").fill("600")
    expect(calculator.locator(".solution")).to_contain_text("11.16")
    answer = json.loads(run("bash", "-c", copied(calculator, "Copy curl call")))
    assert answer["clamping_force"]["value"] == pytest.approx(671.85, abs=0.01)
    other = calculator.context.new_page()
    other.goto(calculator.url)
    force(other).to_have_text("671.8 lbf")
    expect(other.locator(".solution")).to_contain_text("11.16")
    assert copied(other, "Copy link") == calculator.url


def test_a_target_keeps_its_unit_and_a_solution_can_be_used(calculator):
    tool(calculator, "Solve").get_by_label("Target").fill("600")
    calculator.get_by_label("Metric").check()
    expect(calculator.locator(".solution")).to_contain_text("gives 2669 N")
    calculator.get_by_role("button", name="Use this value").click()
    force(calculator).to_have_text("2669 N")


def test_plot_against_any_input(calculator):
    calculator.get_by_role("combobox", name="Against").select_option("ramps")
    expect(calculator.get_by_role("img", name="Clamping force (lbf) against Ramps")).to_be_visible()
    expect(calculator.locator(".dot.curve-1")).to_have_count(7)  # center-anchored: even counts only


def test_tolerance_with_limits(calculator):
    panel = tool(calculator, "Tolerance")
    panel.get_by_label("From").fill("0,2")
    panel.get_by_label("To", exact=True).fill("0.4")
    panel.get_by_label("Lower limit").fill("537.48")
    expect(panel).to_contain_text(re.compile(r"Within limits(49\.\d|50(\.\d)?)\s%"))
    expect(panel).to_contain_text("424.2 lbf at Friction 0.4")
    expect(panel.locator(".limit")).to_have_count(1)
    expect(panel.locator(".check", has_text="Limits")).to_be_visible()
    expect(panel.locator(".bin")).to_have_count(40)
    panel.get_by_role("button", name="Vary another input").click()
    expect(panel).to_contain_text("381.8 lbf at Friction 0.4, Torque 9")


def test_the_verdict_leads_and_unchecked_is_no_pass(calculator):
    verdict(calculator).to_have_text("? NOT CHECKED")
    expect(calculator.locator("#output")).not_to_contain_text("PASS")
    expect(field(calculator, "retention.mass")).to_be_hidden()
    calculator.get_by_role("button", name="retention", exact=True).click()
    for text in ("0.7 kg", "0.2", "40 g"):
        calculator.keyboard.type(text)
        calculator.keyboard.press("Tab")
    verdict(calculator).to_have_text("! MARGINAL")
    check = calculator.locator("#headline .check")
    expect(check).to_contain_text("0.431, worst case 1.012")
    limit, nominal, worst = (
        check.locator(s).bounding_box() for s in ("line", ".nominal", ".worst")
    )
    assert nominal["x"] + nominal["width"] < limit["x"] < worst["x"] + worst["width"]
    expect(calculator.locator(".strip title")).to_have_text(["pass", "marginal"])
    field(calculator, "retention.mass").fill("2 kg")
    verdict(calculator).to_have_text("✕ FAIL")


def test_no_outdated_number_stays_while_the_service_is_slow_or_gone(calculator):
    waiting = []

    def hold(route):
        waiting.append(route)

    calculator.route("**/v1/wedgelock/input*", hold)
    field(calculator, "torque").fill("5 in-lb")
    for part in ("#clamping-force", "#drawing svg", ".chart", "#details table"):
        expect(calculator.locator(part)).to_be_hidden()
    for route in waiting:
        route.abort()
    expect(calculator.locator("#headline")).to_contain_text("cannot be reached")
    expect(calculator.locator("#output")).not_to_contain_text("537")


def test_temperatures_keep_their_zero_in_the_tools(page, server, http):
    design = http.get("/v1/models").json()["items"][3]["examples"][2]["query"]
    cold, left = "joint.minimum_temperature", "joint.minimum_service_preload"
    page.goto(
        f"{server.url}/#model=screw&units=metric&{design}&tool=tolerance"
        f"&vary.0.field={cold}&vary.0.unit=degF&tolerance.output={left}"
    )
    expect(page.get_by_role("img", name="Joint diagram")).to_contain_text("least preload 408.2")
    panel = page.get_by_role("tabpanel")
    expect(panel.get_by_label("From")).to_have_attribute("placeholder", "-85")
    expect(panel).to_contain_text("367.7 N at Joint: minimum temperature −65 °C")
    expect(panel.locator(".verdict")).to_contain_text("MARGINAL")


def test_text_in_a_link_stays_text(page, server):
    page.goto(
        f"{server.url}/#model=screw&torque=1+Nm&thread={HOSTILE}&grade={HOSTILE}&tool={HOSTILE}"
    )
    expect(page.locator("#message-thread")).to_contain_text(HOSTILE)
    expect(page.locator("main img")).to_have_count(0)


@pytest.mark.parametrize("width", [1280, 340])
@pytest.mark.parametrize("model", MODELS)
def test_every_model_and_tool_is_accessible_and_fits(calculator, model, width):
    calculator.set_viewport_size({"width": width, "height": 800})
    calculator.get_by_role("link", name=model, exact=True).click()
    force(calculator).to_have_text(MODELS[model])
    expect(calculator.locator("#drawing svg").first).to_be_visible()
    calculator.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
    for name in calculator.get_by_role("tab").all_inner_texts():
        tool(calculator, name)
        expect(calculator.locator(".outcome[aria-busy=true]")).to_have_count(0)
        expect(calculator.locator("#tool .error")).to_have_count(0)
        assert_accessible(calculator, width)


def test_every_example_opens_in_its_own_units(calculator, http):
    for model in http.get("/v1/models").json()["items"]:
        calculator.get_by_role("link", name=model["title"], exact=True).click()
        for example in model["examples"]:
            calculator.get_by_label("Load an example").select_option(label=example["title"])
            is_us = re.search(r"(torque|hand_force|rated_force)=[^&]*lb", example["query"])
            query = f"units={'us' if is_us else 'metric'}&{example['query']}"
            value, unit = http.get(f"/v1/{model['name']}?{query}").json()["clamping_force"].values()
            force(calculator).to_have_text(f"{float(f'{value:.4g}'):g} {unit}")


def test_a_link_of_the_first_release_opens_as_it_did(page, server):
    page.goto(
        f"{server.url}/#model=screw&units=us&torque=20+Nm&thread=M8&tool=solve&solve.target=10"
        "&solve.unit=kN"
    )
    force(page).to_have_text("2810 lbf")
    expect(page.locator(".solution")).to_contain_text("Torque 141.6 lbf·in")


def test_by_keyboard_alone(calculator):
    keyboard = calculator.keyboard
    tab_to(calculator, "#input-torque")
    keyboard.type("5 in-lb")
    force(calculator).to_have_text("268.7 lbf")
    tab_to(calculator, "#input-required_force")
    keyboard.type("200 lbf")
    verdict(calculator).to_have_text("! MARGINAL")
    tab_to(calculator, "#tab-plot")
    keyboard.press("ArrowRight")
    expect(calculator.locator("#note")).to_be_visible()
    tab_to(calculator, "#use-torque")
    keyboard.press("Enter")
    verdict(calculator).to_have_text("✓ PASS")
    keyboard.press("Shift+Tab")
    keyboard.press("ArrowRight")
    tab_to(calculator, "#readings")
    keyboard.type("Torque (in-lb),Force (lbf)\n10,351.9")
    expect(calculator.locator("#fitted")).to_have_text("0.3")
    tab_to(calculator, "#apply-fit")
    keyboard.press("Space")
    expect(field(calculator, "load_sharing")).to_have_value("end_anchored")


def test_with_keys_on_and_behind_a_prefix(page):
    with service(api_keys="page-key") as server, nginx(server, server) as proxy:
        page.goto(f"{proxy.url}/clampforce")
        for key, outcome in (("wrong", "not accepted"), ("page-key", "537.5")):
            page.get_by_label("API key").fill(key)
            page.keyboard.press("Enter")
            expect(page.locator("main")).to_contain_text(outcome)
        call = copied(page, "Copy curl call")
        assert "page-key" not in call + page.url
        assert "537.47" in run("bash", "-c", call, API_KEY="page-key")
        with page.expect_popup() as popup:
            page.get_by_role("link", name="Calculation sheet").click()
        force(popup.value).to_have_text("537.5 lbf")
        expect(popup.value.locator("header dl")).to_have_css("border-top-style", "solid")

        tool(page, "Fit readings").get_by_label("Paste").fill(
            "Torque (in-lb),Force (lbf)\n10,351.9"
        )
        with page.expect_popup() as popup:
            page.get_by_role("button", name="Calibration sheet").click()
        expect(popup.value.locator("#fitted")).to_have_text("0.3")

        page.get_by_text("Title block for the sheet").click()
        page.get_by_label("Part number").fill("Ø-7")
        with page.expect_download() as saved:
            page.get_by_role("button", name="PDF of the calibration").click()
        assert saved.value.suggested_filename == "Ø-7_Wedgelock_fitted_to_measurements.pdf"
        with page.expect_download() as saved:
            page.get_by_role("link", name="PDF of the calculation").click()
        assert "537.5 lbf" in run("pdftotext", saved.value.path(), "-")

        page.get_by_role("link", name="API", exact=True).click()
        page.click("#operations-tag-Service")
        page.locator("#operations-Service-checkHealth").click()
        page.get_by_role("button", name="Try it out").click()
        page.get_by_role("button", name="Execute").click()
        expect(page.locator(".live-responses-table")).to_contain_text('"status": "ok"')


def test_an_unmade_check_shows_its_reason_and_gets_no_note(calculator):
    field(calculator, "thread").fill("6-32 nylon patch")
    calculator.get_by_role("button", name="required force", exact=True).click()
    calculator.keyboard.type("100 lbf")
    check = calculator.locator("#headline .check")
    expect(check).to_contain_text('NOT CHECKEDA locking feature ("nylon patch")')
    verdict(calculator).to_have_text("? NOT CHECKED")
    expect(calculator.locator("#headline .not-checked")).to_contain_text("fatigue")
    panel = tool(calculator, "What torque?")
    expect(panel.locator(".verdict")).to_contain_text("NOT CHECKEDNo torque is given while")
    expect(panel.locator("#note")).to_have_count(0)


@pytest.mark.parametrize(
    ("tab", "box", "unit"),
    [
        ("Solve", "solve.target", "solve.unit=lbf"),
        ("Tolerance", "tolerance.lower", "tolerance.unit=lbf"),
        ("Plot", "plot.to", "plot.unit=1"),
    ],
)
def test_a_number_has_its_unit_from_the_moment_it_is_typed(calculator, tab, box, unit):
    tool(calculator, tab)
    type_and_switch = """box => {
        box.value = "600";
        box.dispatchEvent(new Event("input"));
        document.querySelector("#units [value=metric]").click();
        return location.hash;
    }"""
    assert unit in calculator.locator(f'[id="{box}"]').evaluate(type_and_switch)


def test_the_contracts_page_opens_on_the_core_and_keeps_old_links(page, server):
    page.goto(f"{server.url}/docs")
    expect(page.locator("#operations-tag-Wedgelock")).to_be_visible()
    assert page.locator("#operations-tag-Queries").count() == 0
    assert page.evaluate("document.body.scrollHeight") < 2000
    full = page.get_by_role("link", name="The full contract").get_attribute("href")
    page.goto(full)
    expect(page.locator("#operations-tag-Queries")).to_be_visible()
    page.goto(f"{server.url}/docs#/Queries/evaluateScrewFromText")
    expect(page.locator("#operations-Queries-evaluateScrewFromText")).to_be_visible()
