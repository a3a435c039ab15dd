"""The library answers as the HTTP API does, for single designs, arrays and studies."""

import numpy as np
import pint
import pytest

import clampforce as cf
from clampforce.formats.text import set_path
from clampforce.models import MODELS
from tests.library.stub import AS_ATTRIBUTE
from tests.support.designs import SHOCK, WEDGELOCK, q, without
from tests.support.random_designs import as_json, random_texts

ureg = pint.UnitRegistry()
LOCK = {"thread": "6-32", "grade": "A4-80", "ramps": 4}
MODULE = LOCK | {
    "friction": 0.3,
    "retention": {"mass": "0.7 kg", "friction": 0.2, "acceleration": "40 g"},
}
MODULE_JSON = LOCK | {"friction": 0.3, "retention": SHOCK}
# pint's names for the units that it reads otherwise than the API.
IN_PINT = {"g": "g_0", "g^2/Hz": "g_0^2/Hz", "ppm/degF": "ppm/delta_degF"}


def keywords(texts):
    nested = {}
    for path, text in texts.items():
        set_path(nested, path, text)
    return nested


def assert_same(result, answer):
    """Everything in a JSON answer is in the result, to the last bit."""
    if isinstance(answer, dict) and answer.keys() == {"value", "unit"}:
        unit = IN_PINT.get(answer["unit"], answer["unit"])
        assert (result if unit == "1" else result.m_as(unit)) == answer["value"]
    elif isinstance(answer, dict):
        for name, value in answer.items():
            is_design = isinstance(result, dict)
            mine = result[name] if is_design else getattr(result, AS_ATTRIBUTE.get(name, name))
            assert_same(mine, value)
    elif isinstance(answer, list):
        for mine, value in zip(result, answer, strict=True):
            assert_same(mine, value)
    else:
        assert result == answer


@pytest.mark.parametrize("units", ["metric", "us"])
def test_a_design_gets_the_answer_or_the_errors_of_the_api(http, units):
    seen = set()
    jammed = {"torque": "1 Nm", "thread": "M3", "ramps": "4", "friction": "1.2"}
    for name, texts in [*random_texts(200, seed=len(units)), ("wedgelock", jammed)]:
        response = http.post(f"/v1/{name}?units={units}", json=as_json(name, texts))
        model = getattr(cf, MODELS[name].key)
        if response.is_success:
            assert_same(result := model(**keywords(texts), units=units), response.json())
            seen.add(result.verdict)
            continue
        with pytest.raises(cf.InputError) as caught:
            model(**keywords(texts), units=units)
        assert_same(caught.value.errors, response.json()["errors"])
        seen.add("error")
    assert seen == {"pass", "marginal", "fail", "unchecked", "error"}


def assert_point(many, one, index):
    """One point of an array's result is the single call's result."""
    for name in dir(one):
        single = getattr(one, name)
        if name in ("assumptions", "warnings") or single is None:
            continue
        values = getattr(many, name)
        if name in ("checks", "margins"):
            for check in single:
                assert_point(values[check.name], check, index)
        elif isinstance(single, cf.Result):
            assert_point(values, single, index)
        elif isinstance(single, list):
            assert values is None
        elif isinstance(single, pint.Quantity):
            assert values[index].m_as(single.units) == pytest.approx(single.m, rel=1e-9, abs=1e-9)
        else:
            point = values if isinstance(values, str) else values[index]
            assert point == (pytest.approx(single) if isinstance(single, float) else single), name


def test_each_point_of_an_array_is_its_single_call():
    compared = 0
    for name, texts in random_texts(250, seed=7):
        model = getattr(cf, MODELS[name].key)
        drive = "torque" if "torque" in texts else "hand_force"
        value, unit = texts.get(drive, "150 N").split()
        values = [f"{float(value) * factor} {unit}" for factor in (0.1, 1, 3)]
        try:
            many = model(**keywords(texts | {drive: values}))
        except cf.InputError:
            many = None
        for index, value in enumerate(values):
            try:
                one = model(**keywords(texts | {drive: value}))
            except cf.InputError:
                assert many is None or many.verdict[index] == "error"
                continue
            assert_point(many, one, index)
            codes = [warning.code for warning in many.warnings if warning.where[index]]
            assert codes == [warning.code for warning in one.warnings]
            compared += 1
    assert compared > 500


def test_arrays_broadcast_to_a_grid():
    torque, friction = [4, 8, 16] * ureg("lbf*in"), np.array([[0.1], [0.3]])
    grid = cf.wedgelock(torque=torque, **MODULE | {"friction": friction})
    assert grid.verdict.tolist() == [
        ["marginal", "pass", "marginal"],
        ["fail", "marginal", "marginal"],
    ]
    assert_point(grid, cf.wedgelock(torque="16 in-lb", **MODULE), (1, 2))
    assert grid.ramp_forces is None


def test_an_impossible_point_is_nan_and_marked():
    ramps = np.ma.array([4, 2.5, 0, np.nan, 4, 4], mask=[0, 0, 0, 0, 1, 0])
    angle = [45, 45, 45, 45, 45, 80] * ureg.deg
    result = cf.wedgelock(torque="10 in-lb", **MODULE | {"ramps": ramps, "ramp_angle": angle})
    assert result.impossible.tolist() == [False] + [True] * 5
    assert result.verdict.tolist() == result.checks["retention"].verdict.tolist()
    assert result.verdict.tolist() == ["marginal"] + ["error"] * 5
    assert np.isnan(result.clamping_force.m).tolist() == result.impossible.tolist()
    assert np.isnan(result.retention.safety_factor).tolist() == result.impossible.tolist()
    assert {e.code: np.flatnonzero(e.where).tolist() for e in result.errors} == {
        "not_finite": [3, 4],
        "not_whole": [1],
        "out_of_range": [2],
        "jammed": [5],
    }


def test_specify(api):
    body = {
        "input": MODULE_JSON,
        "vary": [{"field": "retention.mass", "min": 600, "max": 700, "unit": "g"}],
    }
    result = cf.wedgelock.specify(**MODULE, vary={"retention.mass": ("600 g", "700 g")})
    assert_same(result, api("wedgelock/specify", body))
    assert result.note == cf.wedgelock.specify(**MODULE).note == "Torque to 1.30 ± 0.06 N·m"


def test_specify_gives_remedies_and_no_note_for_a_closed_window():
    result = cf.wedgelock.specify(**MODULE | {"retention": MODULE["retention"] | {"mass": "3 kg"}})
    assert (result.verdict, result.note) == ("fail", None)
    assert "remedy: " in repr(result)


def test_solve(api):
    design = without(WEDGELOCK, "torque")
    body = {"input": design, "solve_for": "torque", "target": q(400, "lbf")}
    result = cf.wedgelock.solve("torque", 400 * ureg.lbf, **design, units="us")
    assert_same(result, api("wedgelock/solve", body, units="us"))
    back = cf.wedgelock(torque=result.solutions[0].value, **design)
    assert back.clamping_force.m_as("lbf") == pytest.approx(400)


def test_tolerance(api):
    vary = [{"field": "friction", "min": 0.2, "max": 0.35, "distribution": "normal"}]
    body = {"input": WEDGELOCK, "vary": vary, "samples": 2000, "lower_limit": q(2.3, "kN")}
    result = cf.wedgelock.tolerance(
        {"friction": (0.2, 0.35, "normal")},
        samples=2e3,
        lower_limit="2.3 kN",
        **WEDGELOCK | {"torque": "10 in-lb"},
    )
    assert_same(result, api("wedgelock/tolerance", body))


def test_a_range_may_have_a_unit_at_each_end():
    result = cf.screw.tolerance(
        {"torque": ("10 ft-lb", 20 * ureg("N*m"))}, thread="M8", samples=1000
    )
    ends = [cf.screw(torque=t, thread="M8").clamping_force.m for t in ("10 ft-lb", "20 Nm")]
    assert [result.worst_case.min.m, result.worst_case.max.m] == pytest.approx(ends)


READINGS = [("6 in-lb", "300 lbf", "A"), ("8 in-lb", "410 lbf", "B"), ("8 in-lb", "390 lbf", "C")]
NAMES = "applied", "measured", "specimen"


@pytest.mark.parametrize(
    "readings",
    [
        READINGS,
        [dict(zip(NAMES, row, strict=True)) for row in READINGS],
        {
            "measured": [300, 410, 390] * ureg.lbf,
            "applied": [6, 8, 8] * ureg("lbf*in"),
            "specimen": "ABC",
        },
    ],
    ids=["rows", "named rows", "columns"],
)
def test_calibrate(api, readings):
    rows = [
        {
            "applied": q(int(a.split()[0]), "in-lb"),
            "measured": q(int(m.split()[0]), "lbf"),
            "specimen": s,
        }
        for a, m, s in READINGS
    ]
    answer = api("wedgelock/calibrate", {"input": LOCK, "readings": rows})
    result = cf.wedgelock.calibrate(readings, **LOCK)
    assert_same(result, without(answer, "input"))
    wanted = api("wedgelock/specify", {"input": answer["input"] | {"retention": SHOCK}})
    assert (
        cf.wedgelock.specify(**result.input, retention=MODULE["retention"]).note == wanted["note"]
    )
