"""Specify and calibrate on designs far from the examples, which draw warnings of every kind."""

from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from clampforce.models import MODELS
from tests.support.client import problem
from tests.support.designs import STRAP, q, without
from tests.support.strategies import designs, is_whole, number_at, numeric_paths, unit_at

FACTORS = st.one_of(st.floats(0.8, 1.2), st.floats(0.8, 1.2), st.floats(0.1, 10))
WILD = st.one_of(FACTORS, st.sampled_from([0, -1, 1e-9, 1e9]))


def answered(http, path, body):
    response = http.post(f"/v1/{path}", json=body)
    if not response.is_success:
        assert all(error["field"] for error in problem(response))
        return None
    assert "null" not in response.text
    return response.json()


def test_a_warning_that_holds_at_every_point_may_have_figures_that_differ(api):
    design = STRAP | {"heel_to_stud": q(20, "mm")}
    axis = {"field": "torque", "unit": "Nm", "values": [10, 20]}
    (warning,) = api("strap-clamp/sweep", {"input": design, "axes": [axis]})["warnings"]
    assert warning["message"].startswith("At 2 of 2 points. For example: The heel takes 4861 N")


def test_a_setting_passes_a_tolerance_run_over_the_same_ranges(http):
    reached = Counter()
    check_setting(http, reached)
    assert reached["with ranges"] >= 15, reached
    assert reached["answered"] >= reached["asked"] / 3, reached


@settings(max_examples=350)
@given(designs(FACTORS), st.data())
def check_setting(http, reached, case, data):
    name, design = case
    if not MODELS[name].is_torque_driven:
        return
    design = without(design, "torque")
    paths = [p for p in numeric_paths(design) if p != "torque_tolerance" and not is_whole(p)]
    vary = [
        {"field": path, "unit": unit_at(design, path)}
        | dict(
            zip(
                ("min", "max"), sorted(number_at(design, path) * f for f in (0.9, 1.1)), strict=True
            )
        )
        for path in data.draw(st.permutations(paths))[: data.draw(st.sampled_from([1, 2, 0]))]
    ]
    answer = answered(http, f"{name}/specify", {"input": design, "vary": vary})
    reached.update(asked=1, answered=bool(answer))
    if answer and answer["feasible"]:
        assert answer["result"]["verdict"] == "pass"
        if vary:
            body = {"input": answer["input"], "vary": vary, "samples": 100}
            assert answered(http, f"{name}/tolerance", body)["verdict"] == "pass"
            reached["with ranges"] += 1


def test_any_readings_are_fitted_or_refused(http):
    reached = Counter()
    check_readings(http, reached)
    assert reached["fitted"] >= 20, reached
    assert reached["refused"] >= 20, reached


def readings_of(factors):
    return st.lists(st.tuples(factors, factors), min_size=1, max_size=4)


@settings(max_examples=250)
@given(designs(FACTORS), readings_of(st.floats(0.8, 1.2)) | readings_of(WILD), st.data())
def check_readings(http, reached, case, factors, data):
    name, design = case
    single = answered(http, name, design)
    drive = design.get(MODELS[name].design_variable)
    if not (single and drive):
        return
    force = single["clamping_force"]["value"]
    readings = [
        {"applied": q(drive["value"] * a, drive["unit"]), "measured": q(force * m, "N")}
        for a, m in factors
    ]
    fit = data.draw(st.none() | st.sampled_from(list(numeric_paths(design))))
    answer = answered(
        http, f"{name}/calibrate", {"input": design, "fit": fit, "readings": readings}
    )
    reached["fitted" if answer else "refused"] += 1
    if answer:
        ratios = [reading["ratio"] for reading in answer["readings"]]
        assert abs(sum(ratios) / len(ratios) - 1) < 1e-6
