import re
from base64 import b64encode
from hashlib import sha256

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import convert
from pytest import approx

from clampforce.catalog import sources
from clampforce.core.fields import tree
from clampforce.core.model import Citation
from clampforce.models import MODELS
from clampforce.units.convert import si
from clampforce.units.kinds import KINDS
from clampforce.web.equations import applied_equations
from tests.support.client import faults, problem
from tests.support.designs import (
    CAM_LEVER,
    ECCENTRIC,
    IN_SERVICE,
    M4,
    SCREW,
    SHOCK,
    VARIETY,
    VIBRATION,
    WEDGELOCK,
    q,
)
from tests.support.strategies import designs
from tests.support.successes import count_success, succeeds_at_least
from tests.web.pages import text_of

FUNCTIONS = {name: getattr(np, name) for name in ("sin", "cos", "tan", "sqrt", "exp", "pi")}
FUNCTIONS |= {"acos": np.arccos, "asin": np.arcsin, "atan": np.arctan, "ln": np.log}


def evaluated(name, design):
    return MODELS[name].run_design(convert(design, MODELS[name].wire_input), "metric")


def lines_of(name, design):
    return list(applied_equations(MODELS[name], evaluated(name, design)))


def with_numbers(formula, line):
    formula = re.sub(r"(\w+)\('(.+?)'\)", lambda m: repr(si(KINDS[m[1]], m[2])), formula)
    return re.sub(
        r"[a-z_][\w.]*",
        lambda m: f"({line.operands[m[0]].value!r})" if m[0] in line.operands else m[0],
        formula,
    )


def over_frequency(spectrum):
    x, y = np.log(spectrum.points)
    f = np.exp(np.linspace(x[0], x[-1], 20_000))
    return {"f": f, "W": lambda f: np.exp(np.interp(np.log(f), x, y)), "integral": np.trapezoid}


def over_time(length):
    t, tau = np.linspace(0, 3 * length, 601)[:, None], (np.arange(400) + 0.5) * length / 400
    return {
        "t": t,
        "tau": tau,
        "min": np.minimum,
        "integral": lambda y, x, upper: np.where(x < upper, y, 0).sum(axis=1) * length / 400,
        "peak": lambda y, _: abs(y).max(),
    }


def value_of(line, given):
    """What a printed equation gives. One that runs over a variable is integrated here."""
    names = dict(FUNCTIONS)
    if "peak(" in line.equation.formula:
        names |= over_time(given.retention.pulse_duration)
    elif line.has_variables:
        names |= over_frequency(given.retention.spectrum)
    for definition in line.equation.where:
        name, variable, formula = re.fullmatch(r"(\w)\((\w)\) = (.*)", definition).groups()
        names[name] = eval(f"lambda {variable}: {with_numbers(formula, line)}", names)
    return eval(with_numbers(line.equation.formula, line), names)


def assert_equations_hold(name, design, tolerance):
    given = evaluated(name, design).given
    for line in lines_of(name, design):
        close = approx(line.output.value, rel=2e-3 if line.has_variables else tolerance)
        assert value_of(line, given) == close, (line.equation, design)


@pytest.mark.parametrize(("name", "design"), VARIETY)
def test_each_printed_equation_gives_the_printed_result(name, design):
    assert_equations_hold(name, design, 1e-9)


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_every_equation_is_exercised_and_symbols_are_unique(model):
    used = set()
    for design in (design for name, design in VARIETY if name == model.name):
        lines = lines_of(model.name, design)
        used |= {line.equation for line in lines}
        symbols = {path: term.symbol for line in lines for path, term in line.operands.items()}
        assert all(symbols.values())
        if model.name == "screw":
            symbols.pop("axial_force", None)  # which is its clamping force
        assert len(set(symbols.values())) == len(symbols)
    assert [equation for equation in model.equations if equation not in used] == []


def test_the_sheet_has_what_a_review_needs(http):
    labels = {"title": "3U module", "part_number": "100-2040", "revision": "B"}
    response = http.post(
        "/v1/wedgelock/report?units=us", json=WEDGELOCK | {"retention": SHOCK} | labels
    )
    text = text_of(response.text)
    for expected in (
        "3U module",
        "Part number 100-2040 Revision B Model wedgelock 1.3.0",
        "Clamping force 537.5 lbf",
        "MARGINAL The module slips under shock in the worst case",
        "Retention ! MARGINAL 0.431 1.012",
        "No note for the drawing",
        "4 ramps at 45°",
        "its safety factor is 1.482",
        "Retention: mass m 0.7 kg 1.543 lb",
        "Nut factor K 0.25 Typical hardware",
        "F out = M · F in = 1.854 × 289.9 lbf = 537.5 lbf",
        "center anchored",
        "WaveTherm",
    ):
        assert expected in text
    assert not re.search(r"<script|<link|<img|src=|href=|url\(| style=", response.text)
    style = re.search(r"<style>(.*)</style>", response.text, re.S)[1]
    digest = b64encode(sha256(style.encode()).digest()).decode()
    assert f"style-src 'sha256-{digest}'" in response.headers["content-security-policy"]


def test_a_failure_is_printed_as_one(http):
    design = CAM_LEVER | {"required_force": q(5, "kN"), "load_type": "static"}
    assert "Required force ✕ FAIL 1.059" in text_of(
        http.post("/v1/cam-lever/report", json=design).text
    )


@pytest.mark.parametrize(("torque", "verdict"), [(20, "PASS"), (22, "MARGINAL"), (35, "FAIL")])
def test_the_screws_verdict_follows_its_overload(http, torque, verdict):
    design = {"torque": q(torque, "Nm"), "thread": "M8", "grade": "8.8"}
    text = text_of(http.post("/v1/screw/report", json=design).text)
    assert re.findall("PASS|MARGINAL|FAIL", text) == [verdict] * 2
    assert ("Torque to " in text) == (verdict == "PASS")


def test_an_unchecked_design_has_no_pass_and_no_note(http):
    text = text_of(http.post("/v1/wedgelock/report", json=WEDGELOCK).text)
    assert "NOT CHECKED" in text
    assert not re.search("PASS|Torque to ", text)


@pytest.mark.parametrize(
    ("torque", "note"), [("14 ft-lb ± 5 %", "14.0 ± 0.7 ft-lb"), ("18-20 Nm", "19 ± 1 Nm")]
)
def test_a_passing_torque_is_noted_as_it_was_entered(http, torque, note):
    query = {"torque": torque, "thread": "M8", "grade": "8.8"}
    assert f"Torque to {note}" in text_of(http.get("/v1/screw/report", params=query).text)


@pytest.mark.parametrize(
    ("name", "design", "cited"),
    [
        ("wedgelock", WEDGELOCK | {"retention": SHOCK}, "WAVETHERM LOAD_SHARING NASA_5020 THREADS"),
        (
            "wedgelock",
            WEDGELOCK | {"retention": VIBRATION, "scatter": 0.2, "grade": "A4-80"},
            "WAVETHERM LOAD_SHARING VDI_2230 GRADES THREADS MILES",
        ),
        ("screw", SCREW, "VDI_2230 SHIGLEY NASA_5020 THREADS"),
        (
            "screw",
            {"torque": q(9, "Nm"), "screw_diameter": q(8, "mm"), "nut_factor": 0.2},
            "NASA_5020",
        ),
        ("eccentric-cam", ECCENTRIC, "SINE_CURVE"),
    ],
)
def test_only_the_sources_that_were_used_are_printed(http, name, design, cited):
    text = text_of(http.post(f"/v1/{name}/report", json=design).text)
    printed = [source for source in MODELS[name].sources if source in text]
    assert printed == [getattr(sources, each) for each in cited.split()]


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_every_source_is_listed_and_some_design_uses_it(http, model):
    listed = next(m for m in http.get("/v1/models").json()["items"] if m["name"] == model.name)
    assert listed["sources"] == list(model.sources)
    own = (design for name, design in VARIETY if name == model.name)
    text = " ".join(text_of(http.post(f"/v1/{model.name}/report", json=d).text) for d in own)
    assert [source for source in model.sources if source not in text] == []
    for source in (each for each in model.sources if isinstance(each, Citation)):
        assert {*source.having, *source.assuming} <= {
            *tree(model.input_type),
            *model.outputs,
            "head",
            "retention.spectrum.origin",
        }


def test_a_joints_sheet_explains_its_symbols_and_prints_temperatures(http):
    text = text_of(http.post("/v1/screw/report?units=us", json=M4 | {"joint": IN_SERVICE}).text)
    for expected in ("-55 °C −67 °F", "(−67 °F − 68 °F)", "z cone depth, 0.2362 in"):
        assert expected.replace(" ", "") in text.replace(" ", "")


def test_users_text_stays_text(http):
    hostile = "</title><script>alert(1)</script>{{7*7}}"
    query = {"torque": "2 1/2 Nm", "thread": "M4", "title": hostile, "revision": hostile}
    page = http.get("/v1/screw/report", params=query).text
    assert "<script" not in page
    assert text_of(page).count(hostile) == 3
    assert "2 1/2 Nm 2.5 N·m" in text_of(page)


def test_refusals_are_problem_documents(api):
    assert faults(api.refusal("wedgelock/report", WEDGELOCK | {"friction": 1})) == [
        ("ramp_angle", "jammed")
    ]
    assert faults(api.refusal("wedgelock/report", WEDGELOCK | {"title": "x" * 257})) == [
        ("title", "too_long")
    ]


@succeeds_at_least(sheet=60)
@settings(max_examples=250)
@given(designs(st.sampled_from([1] * 12 + [0.0, 1e-300, 1e-9, 3.3, 1e6])))
def test_whatever_evaluates_has_a_sheet(http, case):
    name, design = case
    single, sheet = (http.post(f"/v1/{name}{suffix}", json=design) for suffix in ("", "/report"))
    if single.is_success:
        assert sheet.status_code == 200
        assert not re.search(r"\b(nan|inf|None)\b", sheet.text)
        count_success("sheet")
    else:
        assert problem(sheet) == problem(single)
