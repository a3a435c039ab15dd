import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import convert
from msgspec.structs import replace
from pytest import approx

from clampforce.analysis.specify import Specify, SpecifyRequest
from clampforce.formats.json import for_model
from clampforce.models import MODELS
from clampforce.steps import finish
from tests.support.client import assumed, at, checks, codes, faults, problem
from tests.support.designs import JOINT, RATING, SHOCK, VARIETY, WEDGELOCK, q, without
from tests.support.strategies import scaled
from tests.support.successes import count_success, succeeds_at_least

MODULE = without(WEDGELOCK, "torque") | {"grade": "A4-80", "retention": SHOCK}
HEAVY = MODULE | {"retention": SHOCK | {"mass": q(1.8, "kg")}}
RANGES = [
    {"field": "nut_factor", "min": 0.2, "max": 0.333},
    {"field": "friction", "min": 0.25, "max": 0.35},
    {"field": "retention.friction", "min": 0.17, "max": 0.23},
]
M8 = {"thread": "M8", "grade": "8.8"}
DRIVEN = [(name, d) for name, d in VARIETY if MODELS[name].is_torque_driven and "torque" in d]


def specify(api, design, model="wedgelock", units="us", **body):
    return api(f"{model}/specify", {"input": design} | body, units=units)


def ends(answer):
    return at(answer, "minimum_torque"), at(answer, "maximum_torque")


@pytest.mark.computed
def test_the_module_at_40_g(api):
    answer = specify(api, MODULE)
    assert ends(answer) == approx((10.120, 13.880), abs=5e-4)
    assert (answer["minimum_set_by"], answer["maximum_set_by"]) == ("retention", "screw_strength")
    assert (answer["note"], codes(answer)) == ("Torque to 12.0 ± 0.6 lbf·in", ["no_wedge_limit"])
    assert (answer["torque"], assumed(answer)["torque_tolerance"]) == (q(12, "lbf*in"), "0.05")
    assert answer["result"] == api("wedgelock", answer["input"], units="us")
    assert answer["result"]["verdict"] == "pass"
    centered = specify(api, MODULE | {"load_sharing": "center_anchored"})
    assert ends(centered)[0] == approx(7.696, abs=5e-4)
    ranged = specify(api, MODULE | {"scatter": 0}, vary=RANGES)
    assert ends(ranged) == approx((11.781, 16.057), abs=5e-4)


@pytest.mark.computed
def test_an_open_side_is_left_out(api):
    answer = specify(api, M8, "screw", "metric")
    assert at(answer, "maximum_torque") == approx(21.19, abs=0.005)
    assert answer.keys().isdisjoint({"minimum_torque", "minimum_set_by", "remedies"})
    assert answer["note"] == "Torque to 20 ± 1 N·m"
    least = specify(api, {"thread": "M8", "required_force": q(5, "kN")}, "screw", "metric")
    assert at(least, "minimum_torque") == approx(8 / 0.65)
    assert (least["note"], codes(least)) == ("Torque to 13.0 ± 0.6 N·m", ["no_upper_limit"])


def test_a_makers_limit_is_met_exactly(api):
    design = {"thread": "6-32", "maximum_torque": q(12, "in-lb"), "torque_tolerance": 0}
    assert specify(api, design, "screw")["note"] == "Torque to 12 lbf·in"


@st.composite
def requirements(draw):
    name, design = draw(st.sampled_from(DRIVEN))
    design = scaled(design, lambda: draw(st.floats(0.85, 1.15)))
    torque = design["torque"]
    limit = {"maximum_torque": q(torque["value"] * draw(st.floats(1, 4)), torque["unit"])}
    return name, limit | design, draw(st.floats(0.1, 0.7))


@succeeds_at_least(bound=50, note=12, remedy=10)
@settings(max_examples=60)
@given(requirements())
def test_the_band_passes_the_bounds_bind_and_remedies_work(api, case):
    name, design, share = case
    single = api.http.post(f"/v1/{name}", json=design).json()
    if "errors" in single:
        return
    design = without(design, "torque")
    design |= {"required_force": q(at(single, "clamping_force") * share, "N")}
    answer = specify(api, design, name)

    def applied(torque):
        """The design at a torque that the tool applies. A rating is of the setting below it."""
        exact = {"torque": q(torque, "lbf*in"), "torque_tolerance": 0}
        if rated := design.get("rated_torque"):
            top = rated["value"] * (1 + design.get("torque_tolerance", 0.05))
            exact["rated_torque"] = q(top, rated["unit"])
        return api(name, design | exact)

    for side, beyond in (("minimum", 1 - 1e-8), ("maximum", 1 + 1e-8)):
        if f"{side}_torque" in answer:
            bound, check = at(answer, f"{side}_torque"), answer[f"{side}_set_by"]
            assert checks(applied(bound))[check]["verdict"] in ("pass", "unchecked")
            assert checks(applied(bound * beyond))[check]["verdict"] in ("marginal", "fail")
            count_success("bound")
    if answer["feasible"]:
        setting, spread = map(float, re.findall(r"[\d.]+", answer["note"]))
        assert 0.8 - 1e-9 <= spread / (setting * answer["torque_tolerance"]) <= 1 + 1e-9
        for part in (-1, -0.3, 0.5, 1):
            assert applied(setting * (1 + part * answer["torque_tolerance"]))["verdict"] == "pass"
        assert answer["result"]["verdict"] == "pass"
        count_success("note")
    elif answer["verdict"] == "unchecked":
        assert codes(answer)[0] == "no_note"
    else:
        assert bool({"no_remedy", "no_note"} & {*codes(answer)}) == (answer["remedies"] == [])
        for remedy in answer["remedies"]:
            assert specify(api, remedy["input"], name)["result"]["verdict"] == "pass"
            count_success("remedy")


@pytest.mark.parametrize("vary", [None, RANGES[2:]])
def test_a_closed_window_offers_single_changes(api, http, vary):
    design = MODULE | {"retention": SHOCK | {"mass": q(900, "g")}}
    answer = specify(api, design, vary=vary)
    assert (answer["feasible"], codes(answer)) == (False, ["no_window"])
    assert answer.keys().isdisjoint({"torque", "note", "result"})
    remedies = {remedy["field"]: remedy for remedy in answer["remedies"]}
    assert remedies.keys() >= {"grade", "scatter", "ramp_angle", "thread", "retention.mass"}
    assert remedies["grade"]["value"] == "A574"
    assert remedies["retention.mass"]["value"].endswith(" g")
    for field, remedy in remedies.items():
        mended = specify(api, remedy["input"], vary=vary)
        assert mended["note"][1:] in remedy["message"]
        parsed = http.get("/v1/wedgelock/input", params={field: remedy["value"]}).json()
        assert at(parsed, field) == at(remedy["input"], field)


def test_a_window_too_narrow_for_the_tool(api):
    answer = specify(api, MODULE | {"torque_tolerance": 0.2})
    assert "no room for the tolerance" in answer["warnings"][0]["message"]
    assert answer["remedies"][0].items() >= {"field": "torque_tolerance", "value": "0.15"}.items()


def test_when_no_change_helps_it_says_so(api):
    answer = specify(
        api, HEAVY | {"retention": HEAVY["retention"] | {"acceleration": q(9000, "g")}}
    )
    assert (answer["remedies"], codes(answer)) == ([], ["no_window", "no_remedy"])
    assert not specify(api, HEAVY)["feasible"]


def test_a_check_that_no_torque_meets_is_named(api):
    thermal = JOINT | {"rated": RATING, "maximum_temperature_rise": q(0.9, "K")}
    answer = specify(api, MODULE | {"thermal": thermal})
    assert (answer["feasible"], answer["minimum_set_by"]) == (False, "temperature_rise")
    assert {"check": "temperature_rise", "attainable": False} in answer["limits"]
    assert [remedy["field"] for remedy in answer["remedies"]] == ["thermal.heat_per_lock"]


def test_a_bound_just_above_a_prevailing_torque_is_found(api):
    # The locking torque alone twists an M8 8.8 to 90 % of yield at 27.7 N·m.
    design = M8 | {"prevailing_torque": q(27.5, "Nm"), "torque_tolerance": 0}
    answer = specify(api, design, "screw", "metric")
    assert 27.5 < at(answer, "maximum_torque") < 28
    at_bound = api("screw", design | {"torque": answer["maximum_torque"]})
    assert at_bound["maximum_screw_utilization"] == approx(1)
    assert answer["result"]["verdict"] == "pass"


def test_a_worst_case_inside_a_range_is_found(monkeypatch):
    """No model's own equations peak inside a range, so one is given a peak."""
    model, evaluate = MODELS["screw"], MODELS["screw"].evaluate

    def peaked(given, audit):
        load = 5000 + 1000 / (1 + 400 * (given.scatter - 0.173) ** 2)
        return evaluate(replace(given, scatter=0.0, required_force=load), audit)

    monkeypatch.setattr(model, "evaluate", peaked)
    body = {"input": M8, "vary": [{"field": "scatter", "min": 0.1, "max": 0.5}]}
    work = Specify(model, convert(body, for_model(SpecifyRequest, model)), "metric")
    assert finish(work.run()).minimum_torque.value == approx(6000 * 0.2 * 0.008, rel=1e-9)


@pytest.mark.parametrize(
    ("body", "field", "code"),
    [
        ({"input": without(WEDGELOCK, "torque")}, "input", "nothing_to_check"),
        ({"input": without(MODULE, "ramps")}, "input.ramps", "missing_field"),
        ({"input": MODULE | {"ramp_angle": q(80, "deg")}}, "input.ramp_angle", "jammed"),
        ({"input": MODULE | {"torque_tolerance": 5}}, "input.torque_tolerance", "out_of_range"),
        (
            {"vary": [{"field": "torque", "min": 1, "max": 2, "unit": "Nm"}]},
            "vary.0.field",
            "conflicting_fields",
        ),
        ({"vary": [{"field": "friction", "min": -1, "max": 0.3}]}, "vary.0.field", "out_of_range"),
        ({"vary": [{"field": "friction", "min": 0.2, "max": 1.2}]}, "input.ramp_angle", "jammed"),
    ],
)
def test_refused(api, body, field, code):
    assert faults(api.refusal("wedgelock/specify", {"input": MODULE} | body)) == [(field, code)]


def test_a_query_gives_one_cell(http):
    def cell(field, **more):
        return http.get("/v1/screw/specify", params=M8 | more | {"field": field})

    assert (cell("note").text, cell("torque").text) == ("Torque to 20 ± 1 N·m", "20.0")
    assert cell("note", thread="M6", decimal="comma").text == "Torque to 8,2 ± 0,4 N·m"
    assert cell("result.verdict").text == cell("note").headers["x-verdict"] == "pass"
    assert cell("feasible", required_force="20 kN").text == "false"
    assert "No torque will do" in problem(cell("note", required_force="20 kN"))[0]["message"]
    assert faults(problem(cell("note", grade="x"))) == [("grade", "unknown_choice")]
    assert cell("note", torque="5 Nm").headers["x-warnings"] == "unused_field"
