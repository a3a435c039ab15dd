import pytest
from pytest import approx

from tests.support.client import faults, rows
from tests.support.designs import WEDGELOCK, q, reference, without

FRICTION = {"field": "friction", "start": 0, "stop": 0.4, "steps": 9}


@pytest.mark.published
def test_one_call_gives_a_block_of_the_articles_table(api):
    axes = [FRICTION, {"field": "ramps", "values": [2, 3, 4, 5]}]
    ask = {
        "input": without(WEDGELOCK, "friction", "ramps"),
        "axes": axes,
        "outputs": ["multiplier"],
    }
    friction, ramps, multiplier = (c["values"] for c in api("wedgelock/sweep", ask)["columns"])
    table = [row for row in reference("wedgelock-multipliers") if row["ramp_angle_deg"] == "45"]
    assert friction == [float(row["friction"]) for row in table]
    assert ramps == [int(row["ramps"]) for row in table]
    assert multiplier == approx([float(row["multiplier"]) for row in table], abs=0.005)


def test_four_axes_across_many_chunks(api):
    axes = [
        {"field": "torque", "unit": "in-lb", "start": 1, "stop": 20, "steps": 20},
        {"field": "nut_factor", "start": 0.1, "stop": 0.3, "steps": 21},
        {"field": "ramps", "start": 1, "stop": 10, "steps": 10},
        FRICTION,
    ]
    answer = api("wedgelock/sweep", {"input": WEDGELOCK, "axes": axes}, units="us")
    assert [column["unit"] for column in answer["columns"]] == ["lbf*in", "1", "1", "1", "lbf"]
    points = list(zip(*(column["values"] for column in answer["columns"]), strict=True))
    assert len({point[:4] for point in points}) == answer["points"] == 20 * 21 * 10 * 9
    assert points == sorted(points)
    expected = [n * t / (k * 0.138) * (1 - m) / (1 + 2 * m - m * m) for t, k, n, m, _ in points]
    assert [point[4] for point in points] == approx(expected)


def test_impossible_points_do_not_fail_the_rest(api):
    ask = {"input": WEDGELOCK, "axes": [{"field": "friction", "values": [0.3, 1.2, -1, 1.1, 0.9]}]}
    answer = api("wedgelock/sweep", ask)
    assert [value is None for value in answer["columns"][1]["values"]] == [0, 1, 1, 1, 0]
    assert {r["code"]: r["count"] for r in answer["impossible"]} == {"out_of_range": 1, "jammed": 2}
    assert answer["warnings"][0]["message"].startswith("At 1 of 5 points")

    headers = {"Accept": "application/json;q=0.5, text/csv"}
    response = api.http.post("/v1/wedgelock/sweep?decimal=comma", json=ask, headers=headers)
    table = rows(response.text, ";")
    assert table[0]["clamping_force [N]"].startswith("2390,8")
    assert list(table[1].values()) == ["1,2", "", "", "ramp_angle: jammed", ""]
    assert table[4]["warnings"] == "friction: unusual_value"


@pytest.mark.parametrize(
    ("change", "field", "code"),
    [
        ({"axes": []}, "axes", "out_of_range"),
        ({"axes": [FRICTION] * 5}, "axes", "out_of_range"),
        ({"axes": [FRICTION | {"start": 1}]}, "axes.0.start", "reversed_range"),
        ({"axes": [FRICTION | {"steps": 1}]}, "axes.0.steps", "out_of_range"),
        ({"axes": [FRICTION | {"steps": 10**15}]}, "axes.0.steps", "out_of_range"),
        ({"axes": [FRICTION | {"values": [1]}]}, "axes.0.values", "conflicting_fields"),
        ({"axes": [without(FRICTION, "stop")]}, "axes.0.stop", "missing_field"),
        ({"axes": [FRICTION | {"start": -1e308, "stop": 1e308}]}, "axes.0", "out_of_range"),
        ({"axes": [FRICTION | {"steps": 10**6}] * 4}, "axes", "too_large"),
        (
            {"axes": [FRICTION | {"steps": 10**6}], "outputs": ["multiplier"] * 8},
            "axes",
            "too_large",
        ),
        ({"outputs": ["force"]}, "outputs.0", "unknown_field"),
        ({"outputs": ["thermal.resistance"]}, "outputs.0", "output_not_given"),
    ],
)
def test_refusals(api, change, field, code):
    ask = {"input": WEDGELOCK, "axes": [FRICTION]} | change
    assert faults(api.refusal("wedgelock/sweep", ask)) == [(field, code)]


def test_a_pitch_in_threads_per_inch_can_be_swept_and_varied(api):
    design = {"torque": q(80, "in-lb"), "thread": "1/4", "pitch": q(20, "TPI"), "grade": "SAE 5"}
    span, output = {"field": "pitch", "unit": "TPI"}, "screw_utilization"
    singles = [api("screw", design | {"pitch": q(n, "TPI")})[output] for n in (20, 28)]
    body = {"input": design, "axes": [span | {"values": [20, 28]}], "outputs": [output]}
    pitches, found = (c["values"] for c in api("screw/sweep", body)["columns"])
    assert (pitches, found) == (approx([25.4 / 20, 25.4 / 28]), approx(singles))
    for vary in (span | {"min": 20, "max": 28}, span | {"unit": "in", "min": 1 / 28, "max": 0.05}):
        study = api("screw/tolerance", {"input": design, "vary": [vary], "output": output})
        assert [study["worst_case"][end]["value"] for end in ("max", "min")] == approx(singles)
        assert study["nominal"]["value"] == approx(singles[0])
    body["axes"][0]["values"] = [0, 20]
    assert api.refusal("screw/sweep", body)[0]["code"] == "out_of_range"
