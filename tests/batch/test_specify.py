"""`/v1/batch/specify` answers each item as its model's `specify` does."""

import random
from collections import Counter

import pytest

from clampforce.batches.specify import FindTorques
from clampforce.models import MODELS
from tests.batch.test_together import NO_GROUPS, answer, as_json, csv_of
from tests.bench.workloads import real_list
from tests.support.client import faults
from tests.support.designs import VARIETY, q, without
from tests.support.random_designs import similar_screws
from tests.support.strategies import scaled
from tests.support.workbooks import records

SHARED = [
    "verdict",
    "feasible",
    "note",
    "conditions",
    "torque",
    "torque_tolerance",
    "minimum_torque",
    "minimum_set_by",
    "maximum_torque",
    "maximum_set_by",
]
BOLT = {"thread": "M8x30 8.8", "required_force": q(5, "kN")}


def varied(each):
    rng = random.Random(0)

    def scale():
        return rng.choice([-1, 0, 0.02, 30]) if rng.random() < 0.02 else rng.uniform(0.6, 1.4)

    driven = [(name, design) for name, design in VARIETY if MODELS[name].is_torque_driven]
    return [(name, scaled(design, scale)) for name, design in driven for _ in range(each)]


def specified(api, *designs, **query):
    return api("batch/specify", [{"screw": design} for design in designs], **query)["items"]


@pytest.mark.parametrize("query", [{}, {"units": "us", "aim": "middle"}])
def test_each_answer_equals_the_single_call(api, post, query):
    cases = [*varied(3), *(("screw", design) for design in real_list(60))]
    cases = [(name, without(design, "torque")) for name, design in cases]
    items = [{"id": n, MODELS[name].key: design} for n, (name, design) in enumerate(cases)]
    answers = api("batch/specify", {"items": items}, **query)["items"]
    for number, ((name, design), item) in enumerate(zip(cases, answers, strict=True)):
        request = {"input": design, "aim": query.get("aim")}
        single = post(f"{name}/specify", request, units=query.get("units", "metric")).json()
        assert item["id"] == str(number)
        if "errors" in single:
            messages = [[e["message"] for e in each["errors"]] for each in (item["error"], single)]
            assert messages[0] == messages[1]
            continue
        assert [item.get(key) for key in SHARED] == [single.get(key) for key in SHARED]
        codes = [each["code"] for each in single["warnings"] if each["code"] != "no_remedy"]
        assert item["warning_codes"] == codes
    outcomes = Counter(item.get("verdict", "error") for item in answers)
    assert all(outcomes[each] for each in ("pass", "fail", "error"))


@pytest.mark.parametrize(
    ("upload", "form"),
    [
        (lambda: as_json(varied(4)), "json"),
        (lambda: as_json([("screw", design) for design in real_list(150)]), "xlsx"),
        (
            lambda: csv_of([{"model": name} | texts for name, texts in similar_screws(24, 20)]),
            "csv",
        ),
    ],
)
def test_items_are_the_same_together_as_alone(monkeypatch, caplog, alone, upload, form):
    together, counts = answer(upload(), form, specify=True)
    left = alone.count(False)
    monkeypatch.setattr(FindTorques, "group_sizes", NO_GROUPS)
    one_by_one, same_counts = answer(upload(), form, specify=True)
    read = records if form == "xlsx" else lambda content: content.split(b",")
    assert (read(together), counts) == (read(one_by_one), same_counts)
    assert left < 0.6 * (alone.count(False) - left)
    assert not caplog.records


def test_every_torque_that_is_given_out_passes(api):
    designs = real_list(1500, with_torques=False)
    found = zip(designs, specified(api, *designs), strict=True)
    items = [
        {"screw": design | {name: item[name] for name in ("torque", "torque_tolerance")}}
        for design, item in found
        if item["feasible"]
    ]
    assert api("batch/verdicts", items)["verdicts"]["pass"] == len(items) > 1000


def test_a_given_torque_is_inside_just_where_its_band_passes(api):
    designs = [design | {"torque_tolerance": 0.05} for design in real_list(1500)]
    verdicts = api("batch/verdicts", [{"screw": design} for design in designs])["items"]
    fits = [item["given_torque_fit"] for item in specified(api, *designs)]
    assert [fit == "inside" for fit in fits] == [item["verdict"] == "pass" for item in verdicts]
    assert {"inside", "too_low", "too_high", "no_window"} <= set(fits)


@pytest.mark.parametrize("copies", [1, 3])
@pytest.mark.parametrize(
    ("change", "fit", "verdict"),
    [
        ({"torque": q(18, "N*m")}, "inside", "pass"),
        ({"torque": q(21, "N*m")}, "too_high", "marginal"),
        ({"torque": q(21, "N*m"), "torque_tolerance": 0}, "inside", "pass"),
        ({"torque": q(18, "lbf*in")}, "too_low", "fail"),
        ({"torque": q(-18, "N*m")}, "too_low", "fail"),
        ({"torque": q(18, "mm")}, "unchecked", "unchecked"),
        ({"torque": q(18, "N*m"), "thread": "M8x30 8.8 set screw"}, "unchecked", "unchecked"),
        ({"torque": q(18, "N*m"), "required_force": q(50, "kN")}, "no_window", "fail"),
    ],
)
def test_a_given_torque_is_compared_and_changes_nothing_else(api, copies, change, fit, verdict):
    design = BOLT | change
    compared = specified(api, *[design] * copies)
    (plain,) = specified(api, without(design, "torque"))
    plain["warning_codes"] += ["given_torque_unconfirmed"] * (fit != "inside")
    assert compared == [plain | {"given_torque_fit": fit, "given_torque_verdict": verdict}] * copies


def test_items_that_have_no_torque_to_find_fail_alone(api):
    cam = {"cam_lever": next(design for name, design in VARIETY if name == "cam-lever")}
    items = [cam, cam, {"screw": {"thread": "M8"}}, {"screw": {"grade": "8.8"}}, {"screw": BOLT}]
    *failed, good = api("batch/specify", items)["items"]
    assert [faults(item["error"]["errors"]) for item in failed] == [
        *[[("cam_lever", "nothing_to_check")]] * 2,
        [("screw", "nothing_to_check")],
        [("screw.thread", "missing_field")],
    ]
    assert good["note"] == api("screw/specify", {"input": BOLT})["note"]


def test_the_decimal_mark_reaches_the_note(api):
    for items in specified(api, BOLT, decimal="comma"), specified(api, BOLT, BOLT, decimal="comma"):
        assert "17,0 ± 0,8" in items[0]["note"]
        assert "K = 0,2" in items[0]["conditions"]
