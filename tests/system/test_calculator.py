import json
import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.support.commands import run
from tests.support.designs import without
from tests.support.processes import service
from tests.system.browsing import (
    HOSTILE,
    MODULE,
    PHONE,
    SCREW,
    ask,
    assert_accessible,
    copied,
    downloaded,
    drop,
    field,
    force,
    link,
    note,
    popup,
    press,
    settled,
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
    "Rated lock": "400 lbf",
}

UNFOLD = "document.querySelectorAll('details').forEach(d => d.open = true)"
LABELS = """[...document.querySelectorAll('#inputs [name]')]
    .map(each => [each.name, each.labels[0].textContent])"""
CHOOSE = "(list, at) => { list.selectedIndex = at; list.dispatchEvent(new Event('change')); }"
WORDS = """() => {
    const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
    const texts = [...document.querySelectorAll("[placeholder]")].map(each => each.placeholder);
    while (walker.nextNode()) texts.push(walker.currentNode.data);
    return texts.join(" ");
}"""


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
    expect(calculator.locator("#findings .warning")).to_be_visible()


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
    expect(calculator.locator(".solution")).to_contain_text("1.261 N·m gives 2668 N")
    calculator.get_by_role("button", name="Use this value").click()
    force(calculator).to_have_text("2668 N")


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
    calculator.get_by_role("button", name="module", exact=True).click()
    for text in ("0.7 kg", "0.2"):
        calculator.keyboard.type(text)
        calculator.keyboard.press("Tab")
    field(calculator, "retention.acceleration").fill("40 g")
    verdict(calculator).to_have_text("! MARGINAL")
    expect(calculator.locator("#headline")).to_contain_text("slips under shock in the worst case")
    check = calculator.locator("#findings .check")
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
    for part in ("#clamping-force", "#drawing svg", ".chart", "#details h2 >> nth=0"):
        expect(calculator.locator(part)).to_be_hidden()
    expect(calculator.locator("#answer .waiting")).to_be_visible()
    expect(calculator.get_by_role("button", name="Ask again")).to_be_visible()
    for route in waiting:
        route.abort()
    expect(calculator.locator("#headline")).to_contain_text("cannot be reached")
    expect(calculator.locator("#output")).not_to_contain_text(re.compile("537|Mend the marked"))
    calculator.unroute("**/v1/wedgelock/input*")
    calculator.locator("#answer").get_by_role("button", name="Try again").click()
    force(calculator).to_have_text("268.7 lbf")


def test_a_service_that_hangs_from_the_start_is_named_and_asked_again(page, server):
    page.clock.install()
    page.route("**/v1/models*", lambda _: None)
    page.goto(server.url)
    expect(page.get_by_text("Waiting for the service").first).to_be_visible()
    page.clock.fast_forward(21_000)
    expect(page.locator("#opening")).to_contain_text("did not answer within 20 seconds")
    page.route("**/v1/models*", lambda route: route.fulfill(status=502, body="Bad Gateway"))
    press(page, "Try again")
    expect(page.locator("#opening")).to_contain_text("The service answered 502")
    page.unroute("**/v1/models*")
    press(page, "Try again")
    force(page).to_have_text("537.5 lbf")


def test_a_sheet_is_of_the_design_in_the_form_while_answers_are_late(page, opened):
    opened(MODULE | {"torque": "12 in-lb"})
    verdict(page).to_have_text("✓ PASS")
    page.route("**/v1/wedgelock/input*", lambda _: None)
    field(page, "retention.mass").fill("3 kg")
    assert "mass=3+kg" in page.locator("#report").get_attribute("href")
    expect(popup(page, "link", "Calculation sheet").locator("#summary")).to_contain_text("FAIL")
    field(page, "retention.mass").fill("3")
    page.get_by_role("link", name="Calculation sheet").click()
    expect(page.locator("#actions")).to_contain_text("The unit is missing")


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
    for name in calculator.get_by_role("tab").all_inner_texts():
        tool(calculator, name)
        settled(calculator)
        expect(calculator.locator("#tool .error")).to_have_count(0)
        calculator.evaluate(UNFOLD)
        assert_accessible(calculator, width)
    for question in calculator.locator("#questions input").all()[1:]:
        question.check()
        settled(calculator)
        expect(calculator.locator("main .error, [aria-invalid=true]")).to_have_count(0)
        assert_accessible(calculator, width)


@pytest.mark.parametrize("units", ["us", "metric"])
def test_no_example_shows_a_name_or_a_programs_unit(page, server, http, units):
    for model in http.get("/v1/models").json()["items"]:
        for example in model["examples"]:
            for more in ("", "&find=torque" if "specify" in model["questions"] else "&find=gap"):
                page.goto(
                    f"{server.url}/#model={model['name']}&units={units}&{example['query']}{more}"
                )
                expect(page.locator("#title")).to_have_text(model["title"])
                settled(page)
                found = re.findall(
                    r"\w*[a-z]_[a-z]\w*|\w+\*\w+|\w\^2|deg[CF]", page.evaluate(WORDS)
                )
                assert found == [], example["title"]


def test_every_input_can_be_reached_under_a_label_of_its_own(calculator, http):
    for model in http.get("/v1/models").json()["items"]:
        calculator.get_by_role("link", name=model["title"], exact=True).click()
        expect(calculator.locator("#title")).to_have_text(model["title"])
        labels = dict(calculator.evaluate(LABELS))
        choices = calculator.locator("[id^=choice-]").evaluate_all("all => all.map(c => c.id)")
        for name in reversed(choices):
            choice = calculator.locator(f'[id="{name}"]')
            for index in range(choice.locator("option").count()):
                choice.evaluate(CHOOSE, index)
                labels |= dict(calculator.evaluate(LABELS))
        assert labels.keys() == {f["path"] for f in model["inputs"] if f["type"] != "group"}
        assert len(set(labels.values())) == len(labels), model["name"]
        expect(calculator.get_by_text("Other inputs", exact=True)).to_have_count(0)


def test_alternatives_are_a_choice_that_loses_nothing(calculator):
    expect(field(calculator, "ramps")).to_have_attribute("aria-required", "true")
    choice = calculator.get_by_label("Give ramps or segments")
    choice.select_option("segments")
    expect(field(calculator, "ramps")).to_have_count(0)
    field(calculator, "segments").fill("7")
    force(calculator).to_have_text("806.2 lbf")
    choice.select_option("ramps")
    force(calculator).to_have_text("537.5 lbf")
    calculator.go_back()
    expect(field(calculator, "segments")).to_have_value("7")


def test_a_link_with_both_alternatives_shows_both(page, opened):
    opened(MODULE | {"torque": "10 in-lb", "segments": 5})
    expect(field(page, "ramps")).to_have_value("4")
    expect(page.locator("#message-segments")).to_contain_text("settle the same thing")


def test_a_washer_is_found_by_its_name(page, opened):
    opened(SCREW)
    page.get_by_text("Clamped parts and washer", exact=True).click()
    expect(page.get_by_label("Head or washer diameter")).to_be_visible()


def test_a_pasted_spectrum_keeps_its_rows(page, opened):
    opened(MODULE | {"torque": "10 in-lb"})
    page.get_by_text("Vibration", exact=True).click()
    page.evaluate("navigator.clipboard.writeText('20\\t0.02\\r\\n2000\\t0.02\\r\\n')")
    field(page, "retention.spectrum").press("Control+V")
    expect(field(page, "retention.spectrum")).to_have_value("20\t0.02; 2000\t0.02")
    expect(page.locator("#governing")).to_contain_text("greatest load is random vibration")


def test_each_model_keeps_what_was_typed_and_the_units_stay(calculator):
    def open_model(name):
        calculator.get_by_role("link", name=name, exact=True).click()
        expect(calculator.locator("#title")).to_have_text(name)

    calculator.get_by_label("Metric").check()
    field(calculator, "torque").fill("5 in-lb")
    open_model("Strap clamp")
    force(calculator).to_have_text("10140 N")
    open_model("Wedgelock")
    force(calculator).to_have_text("1195 N")
    calculator.get_by_label("Load an example").select_option(index=2)
    force(calculator).to_have_text("2391 N")
    press(calculator, "Clear cooling")
    expect(field(calculator, "thermal.heat_per_lock")).to_have_value("")
    calculator.get_by_label("US", exact=True).check()
    calculator.go_back()
    expect(field(calculator, "thermal.heat_per_lock")).to_have_value("25 W")
    calculator.go_back()
    force(calculator).to_have_text("268.7 lbf")


@pytest.mark.parametrize("size", [(1280, 800), (PHONE, 640)])
def test_the_question_the_verdict_and_the_note_stay_in_view(page, server, size):
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    page.goto(link(server, MODULE | {"torque": "12 ± 0.6 in-lb"}))
    expect(page.get_by_role("radio", name="Find the torque")).to_be_in_viewport()
    note(page).to_have_text("Torque to 12.0 ± 0.6 in-lb")
    for place in ("#input-retention\\.acceleration", "#details"):
        page.locator(place).scroll_into_view_if_needed()
        for part in ("#headline .badge", "#governing", "#note"):
            expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    expect(page.locator("#governing")).to_contain_text(re.compile("Screw strength governs.*shock"))
    expect(page.locator(".figures")).to_contain_text("Screw tension347.8\u00a0lbfPermissible screw")


@pytest.mark.parametrize("width", [640, 870, 915, 960, 1050])
def test_the_utilization_bars_stay_at_any_width(page, server, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(link(server, MODULE | {"torque": "12 in-lb"}))
    assert page.locator("#findings .gauge").first.bounding_box()["width"] > 120


def test_of_two_dropped_files_none_is_taken_in_silence(calculator):
    drop(calculator, "a.csv", b"Description\nHex bolt M8x30 8.8\n", "b.csv")
    expect(calculator.get_by_role("alert")).to_contain_text("2 files were dropped")
    force(calculator).to_have_text("537.5 lbf")


def test_the_pages_link_to_each_other(calculator):
    calculator.get_by_role("link", name="How it is calculated").click()
    expect(calculator.locator("h1")).to_have_text("Wedgelock")
    expect(calculator.locator("math").first).to_be_visible()
    calculator.get_by_role("link", name="Parts list", exact=True).click()
    expect(calculator.locator("#list-title")).to_be_visible()
    calculator.get_by_role("link", name="API", exact=True).click()
    expect(calculator.get_by_role("link", name="Manual")).to_be_visible()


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
    tab_to(calculator, "#inputs .group:nth-child(2) > summary")
    keyboard.press("Enter")
    tab_to(calculator, "#input-required_force")
    keyboard.type("200 lbf")
    verdict(calculator).to_have_text("! MARGINAL")
    tab_to(calculator, "#find-")
    keyboard.press("ArrowRight")
    expect(calculator.locator("#note")).to_be_visible()
    tab_to(calculator, "#use")
    keyboard.press("Enter")
    expect(field(calculator, "torque")).not_to_have_value("5 in-lb")
    verdict(calculator).to_have_text("✓ PASS")
    settled(calculator)
    tab_to(calculator, "#tab-plot")
    keyboard.press("End")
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
        saved = downloaded(page, "button", "PDF of the calibration")
        assert saved.suggested_filename == "Ø-7_Wedgelock_fitted_to_measurements.pdf"
        saved = downloaded(page, "link", "PDF of the calculation")
        assert "537.5 lbf" in run("pdftotext", saved.path(), "-")

        page.get_by_role("link", name="Manual").click()
        expect(page.locator("article")).to_have_css("border-top-style", "solid")
        page.locator("header").get_by_role("link", name="API").click()
        page.click("#operations-tag-Service")
        page.locator("#operations-Service-checkHealth").click()
        page.get_by_role("button", name="Try it out").click()
        page.get_by_role("button", name="Execute").click()
        expect(page.locator(".live-responses-table")).to_contain_text('"status": "ok"')


def test_an_unmade_check_shows_its_reason_and_gets_no_note(calculator):
    field(calculator, "thread").fill("6-32 nylon patch")
    calculator.get_by_role("button", name="required force", exact=True).click()
    calculator.keyboard.type("100 lbf")
    check = calculator.locator("#findings .check")
    expect(check).to_contain_text('NOT CHECKEDA locking feature ("nylon patch")')
    verdict(calculator).to_have_text("? NOT CHECKED")
    expect(calculator.locator("#findings .not-checked")).to_contain_text("fatigue")
    ask(calculator, "Find the torque")
    expect(calculator.locator("#headline")).to_contain_text("NOT CHECKEDNo torque is given while")
    note(calculator).to_have_count(0)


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


def test_the_form_shows_a_default_that_a_series_changed(page, opened):
    opened(without(MODULE, "ramps") | {"torque": "10 in-lb", "lock_series": "SW7 Max Force"})
    expect(field(page, "ramp_angle")).to_have_attribute("placeholder", "30° (default)")
