import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from clampforce.models import MODELS
from clampforce.web.wording import in_words
from tests.support.client import faults, problem
from tests.support.designs import OVER_CENTRE, SHOCK, WEDGELOCK, nasa_calibration, q, without
from tests.support.strategies import designs
from tests.support.successes import count_success, succeeds_at_least
from tests.support.workbooks import send, workbook
from tests.web.pages import text_of

MODULE = without(WEDGELOCK, "torque") | {"grade": "A4-80", "retention": SHOCK}
HOSTILE = "<script>alert(1)</script>"


def sheet(response):
    assert response.status_code == 200, response.text
    assert "default-src 'none'" in response.headers["content-security-policy"]
    assert not re.search(r"<script|<link|<img|src=|href=| style=|\b(nan|inf|None)\b", response.text)
    return text_of(response.text)


def specified(http, **request):
    return sheet(http.post("/v1/wedgelock/specify/report?units=us", json=request))


def test_a_specification_has_its_note_window_and_working(http):
    text = specified(http, input=MODULE, part_number=HOSTILE)
    for expected in (
        f"Part number {HOSTILE}",
        "PASS Every check",
        "Torque to 12.0 ± 0.6 lbf·in",
        "Screw strength at most 13.88 lbf·in",
        "Retention at least 10.12 lbf·in",
        "Torque T set here 12 lbf·in",
        "1.854 × 347.8 lbf = 645 lbf",
    ):
        assert expected in text


def test_a_specification_names_its_ranges(http):
    text = specified(http, input=MODULE, vary=[{"field": "friction", "min": 0.28, "max": 0.32}])
    assert "ranges at once: Friction 0.28 to 0.32." in text


def test_without_a_window_there_are_remedies_and_no_note(http):
    design = MODULE | {"retention": SHOCK | {"mass": q(1.1, "kg")}}
    text = specified(http, input=design)
    assert "FAIL No torque will do" in text
    assert not re.search("PASS|Note for the drawing", text)
    remedies = http.post("/v1/wedgelock/specify?units=us", json={"input": design}).json()[
        "remedies"
    ]
    assert remedies and all(in_words(remedy["message"]) in text for remedy in remedies)


def test_a_specification_as_a_link(http):
    link = "/v1/screw/specify/report?thread=M8"
    assert "at most 21.19 N·m" in sheet(http.get(f"{link}&grade=8.8&revision=B"))
    assert faults(problem(http.get(f"{link}&grade=8.8&scatter=2"))) == [("scatter", "out_of_range")]
    assert problem(http.get(link))[0]["code"] == "nothing_to_check"


def test_a_fit_has_its_figures_and_every_reading(http):
    text = sheet(http.post("/v1/screw/calibrate/report?units=us", json=nasa_calibration()))
    for expected in ("Nut factor 0.2542", "−35.3 % to +64.4 %", "= ±49.8 %", "NOT CHECKED"):
        assert expected in text
    assert len(re.findall(r"450 lbf·in \d+ lbf 4721 lbf", text)) == 30
    assert "table 3" not in text


def test_the_fitted_line_of_a_cam_on_a_stack_levels_off_at_the_stop(http):
    pairs = (20, 700), (60, 2200), (150, 3860), (200, 3870)
    readings = [{"applied": q(hand, "N"), "measured": q(force, "N")} for hand, force in pairs]
    request = {"input": OVER_CENTRE, "readings": readings}
    page = http.post("/v1/eccentric-cam/calibrate/report", json=request).text
    plot = re.search(r'<svg class="plot".*?</svg>', page, re.S)[0]
    line = next(path for path in re.findall("<path[^>]*>", plot) if 'stroke="#14569c"' in path)
    heights = [-float(y) for y in re.findall(r"[ML][\d.]+[ ,]([\d.]+)", line)]
    # It levels off where the hand first reaches the stop, which lies between two readings.
    level = heights.index(heights[-1])
    assert 60 < 20 + 180 * level / (len(heights) - 1) < 100
    assert heights[:level] == sorted(set(heights[:level]))


def test_the_curve_of_a_fit_is_the_models_own_and_a_line_has_two_points(api):
    readings = [{"applied": q(n, "N"), "measured": q(f, "N")} for n, f in ((20, 700), (200, 3860))]
    fit = api("eccentric-cam/calibrate", {"input": OVER_CENTRE, "readings": readings})
    for point in fit["curve"][::20]:
        alone = api("eccentric-cam", fit["input"] | {"hand_force": point["applied"]})
        assert alone["clamping_force"]["value"] == approx(point["predicted"]["value"])
    assert len(api("screw/calibrate", nasa_calibration())["curve"]) == 2


def test_a_fit_from_a_workbook_takes_its_labels_from_the_query(http):
    book = workbook([["Specimen", "Torque (Nm)", "Force (kN)"], [HOSTILE, 20, 10]])
    text = sheet(send(http, book, "/v1/screw/calibrate/report", thread="M8", revision="C"))
    assert "Revision C" in text
    assert f"{HOSTILE} 20 N·m 10000 N 10000 N 1" in text
    with_json = http.post("/v1/screw/calibrate/report?revision=C", json=nasa_calibration())
    assert faults(problem(with_json)) == [("revision", "unknown_field")]


@pytest.mark.parametrize(
    ("model", "texts"),
    [
        (model, texts)
        for model in MODELS.values()
        for texts in model.examples.values()
        if model.design_variable in texts
    ],
)
def test_every_example_prints_a_fit_to_its_own_force(http, model, texts):
    force = http.get(f"/v1/{model.name}", params=texts).json()["clamping_force"]["value"]
    drive = texts.get("torque") or texts["hand_force"]
    fit = next((name for name in ("thread_friction", "friction") if name in texts), "")
    request = {
        "params": without(texts, "finish") | {"fit": fit},
        "content": f"applied,measured\n{drive},{force * 0.6} N\n",
        "headers": {"Content-Type": "text/csv"},
    }
    answer, report = (
        http.post(f"/v1/{model.name}/calibrate{end}", **request) for end in ("", "/report")
    )
    if answer.is_success:
        assert "Prediction at" in sheet(report)
    else:
        assert ("catalog_lever" in texts, problem(report)) == (True, problem(answer))


@succeeds_at_least(specify=50, calibrate=40)
@settings(max_examples=200)
@given(designs(st.sampled_from([1] * 12 + [0.0, 1e-9, 0.3, 3.3, 1e6])), st.floats(0.5, 1))
def test_whatever_is_answered_has_a_sheet(http, case, share):
    name, design = case
    requests = {"specify": {"input": design}} if MODELS[name].is_torque_driven else {}
    single, drive = http.post(f"/v1/{name}", json=design), design.get("torque")
    if single.is_success and (drive := drive or design.get("hand_force")):
        force = single.json()["clamping_force"]["value"]
        readings = [{"applied": drive, "measured": q(force * f, "N")} for f in (share, 0.8)]
        requests["calibrate"] = {"input": without(design, "finish"), "readings": readings}
    for question, body in requests.items():
        answer, report = (
            http.post(f"/v1/{name}/{question}{end}", json=body) for end in ("", "/report")
        )
        if answer.is_success:
            sheet(report)
            count_success(question)
        else:
            assert problem(report) == problem(answer)


def test_a_sheet_with_no_window_cites_the_spectrum_that_closed_it(http):
    query = (
        "thread=4-40&grade=A286&ramps=4&friction=0.3&retention.mass=2+kg&retention.friction=0.2"
        "&retention.spectrum=gevs-qualification"
    )
    sheet = http.get(f"/v1/wedgelock/specify/report?{query}").text
    assert "No torque will do" in sheet
    assert "Spectra of GSFC-STD-7000" in sheet
