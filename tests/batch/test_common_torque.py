"""`together`: one torque for all items."""

import random

import pytest

from tests.support.client import at, codes, faults, rows
from tests.support.designs import SHOCK, q
from tests.support.in_process import run_in_process

LOCK = {"thread": "#6-32", "grade": "A4-80", "ramps": 4, "friction": 0.3}


def module(mass, **changes):
    return LOCK | {"retention": SHOCK | {"mass": q(mass, "kg")}} | changes


def together(api, designs, model="wedgelock", **query):
    items = [{"id": name, model: design} for name, design in designs.items()]
    return api("batch/specify", {"items": items}, together="true", units="us", **query)


def test_the_window_is_that_which_all_share(api):
    designs = {"light": module(0.3), "heavy": module(0.6), "twin": module(0.6)}
    answer = together(api, designs | {"weak": module(0.2, maximum_torque=q(12, "in-lb"))})
    common, items = answer["common"], {item["id"]: item for item in answer["items"]}
    assert (common["minimum_items"], common["maximum_items"]) == (["heavy", "twin"], ["weak"])
    assert common["minimum_torque"] == items["heavy"]["minimum_torque"]
    assert at(common, "maximum_torque") == pytest.approx(12)
    assert (common["verdict"], common["minimum_set_by"]) == ("pass", "retention")
    assert common["note"].startswith(f"Torque to {at(common, 'torque'):g}")
    assert "common" not in api("batch/specify", {"items": [{"wedgelock": module(0.3)}]})


def test_every_item_passes_at_the_common_torque(api):
    rng, feasible = random.Random(0), 0
    for _ in range(40):
        designs = {}
        for name in "ABCD":
            designs[name] = module(
                rng.uniform(0.1, 0.65),
                thread=rng.choice(["#6-32", "#6-32", "#8-32", "M3"]),
                grade=rng.choice(["A4-80", "A286", None]),
                torque_tolerance=rng.choice([None, 0.02, 0.1]),
            )
        common = together(api, designs, aim=rng.choice(["", "high", "middle", "low"]))["common"]
        assert ("note" in common) == common["feasible"] == ("prevented_by" not in common)
        if common["feasible"]:
            feasible += 1
            setting = {name: common[name] for name in ("torque", "torque_tolerance")}
            assert {api("wedgelock", d | setting)["verdict"] for d in designs.values()} == {"pass"}
    assert 10 < feasible < 40


def test_items_that_exclude_each_other_are_named(api):
    designs = {"A": module(0.6), "B": module(0.3), "C": module(0.1, maximum_torque=q(6, "in-lb"))}
    common = together(api, designs)["common"]
    assert (common["verdict"], common["prevented_by"]) == ("fail", ["A", "C"])
    assert '"A" must have at least' in common["reason"] and '"C" at most 6 ' in common["reason"]


@pytest.mark.parametrize(
    ("design", "verdict"),
    [
        (module(0.3, ramps=-1), "unchecked"),
        (module(0.3, thread="#6-32 nylon"), "unchecked"),
        (module(50), "fail"),
    ],
)
def test_an_item_without_its_own_note_prevents_one(api, design, verdict):
    common = together(api, {"A": module(0.3), "B": design})["common"]
    assert (common["verdict"], common["prevented_by"], "note" in common) == (verdict, ["B"], False)


def test_a_window_is_not_trusted_where_a_check_cannot_be_made(api):
    """A screw of no stated strength passes at a low torque, and has no upper bound."""
    designs = {"unknown": module(0.1, grade=None), "strong": module(1.2, thread="#10-32")}
    answer = together(api, designs)
    assert [item["verdict"] for item in answer["items"]] == ["pass", "pass"]
    assert (answer["common"]["verdict"], answer["common"]["prevented_by"]) == (
        "unchecked",
        ["unknown"],
    )


def test_a_makers_torque_stays_the_setting(api):
    lock = {"rated_force": q(400, "lbf"), "retention": SHOCK | {"mass": q(0.2, "kg")}}
    designs = {str(n): lock | {"rated_torque": q(n, "in-lb")} for n in (6, 7)}
    assert at(together(api, designs, "rated_lock")["common"], "torque") == 6


def test_unlike_conditions_and_a_screw_that_is_left_loose_are_not_hidden(api):
    dry = {"thread": "M8", "grade": "8.8"}
    common = together(api, {"A": dry, "B": dry | {"finish": "oiled"}}, "screw")["common"]
    assert "conditions differ" in common["conditions"]
    assert codes(common) == ["no_lower_limit"]


def test_a_table_has_it_as_a_notice_and_the_command_as_its_status(api):
    table = "id,thread,grade,required_force\nA,M8,8.8,\nB,M6,8.8,\n"
    answer = api.table(table, "batch/specify", together="true", format="csv", model="screw")
    assert "One torque for all: Torque to 8.2" in rows(answer.text)[0]["notices"]
    for more, status in ("", 0), ("C,M12,8.8,15 kN\n", 3):
        flags = "--specify", "--together", "--check", "--format", "json", "--model", "screw"
        outcome = run_in_process("batch", "-", *flags, stdin=(table + more).encode())
        assert (outcome.returncode, b"torque for all" in outcome.stderr) == (status, True)


def test_it_needs_torques_to_find_and_an_item(api):
    refused = api.refusal("batch/report", {"items": []}, together="true")
    assert faults(refused) == [("together", "unknown_field")]
    assert together(api, {})["common"]["verdict"] == "unchecked"
