"""Items that are answered together have the very digits and words of single calls."""

import csv
import io
import json
import random
from functools import cache

import pytest
from msgspec import convert

from clampforce.batches import sources
from clampforce.batches.evaluate import Evaluate
from clampforce.batches.run import Batch, BatchOptions
from clampforce.formats import json_batch
from clampforce.formats.text import to_texts
from clampforce.models import MODELS
from clampforce.tables import designs as table_designs
from clampforce.tables.files.upload import Upload
from tests.support.designs import SCREW, VARIETY, WEDGELOCK, q
from tests.support.random_designs import similar_screws
from tests.support.strategies import scaled
from tests.support.workbooks import records

NO_GROUPS = range(10**6, 10**7)


@cache
def designs(each):
    """Wide enough to pass, fail, draw warnings and be refused within one group."""
    rng = random.Random(0)

    def scale():
        return rng.choice([-1, 0, 0.02, 5, 30]) if rng.random() < 0.03 else rng.uniform(0.6, 1.4)

    cases = [(name, scaled(design, scale)) for name, design in VARIETY for _ in range(each)]
    for unit in ("Nm", "ft-lb", "in-oz", "lb") * 15:
        cases.append(("wedgelock", WEDGELOCK | {"torque": q(rng.uniform(1, 9), unit)}))
        cases.append(("screw", SCREW | {"grade": "8.8", "torque": q(rng.uniform(9, 200), unit)}))
        cases.append(("screw", {"torque": q(rng.uniform(0, 0.02), "Nm"), "thread": "Jun-32"}))
        cases.append(("screw", SCREW | {"pitch": q(rng.choice([1, 1.25, 1.1]), "mm")}))
    rng.shuffle(cases)
    return cases


def as_json(cases):
    items = [{MODELS[name].key: design} for name, design in cases]
    items[::3] = [{"id": f"-{n}"} | item for n, item in enumerate(items[::3])]
    return Upload(json.dumps(items).encode(), "json")


def as_csv(cases):
    lines = [
        {"model": name, "Note": "=A1" * (n % 2)}
        | dict(to_texts(convert(design, MODELS[name].wire_input)))
        for n, (name, design) in enumerate(cases)
    ]
    return csv_of(lines)


def csv_of(lines):
    text = io.StringIO()
    writer = csv.DictWriter(text, dict.fromkeys(name for line in lines for name in line))
    writer.writeheader()
    writer.writerows(lines)
    return Upload(text.getvalue().encode(), "csv")


@cache
def written(write):
    return write(designs(40))


def answer(upload, *options, **more):
    batch = Batch(upload, BatchOptions(*options, **more))
    return b"".join(batch.run()), vars(batch.counts)


@pytest.mark.parametrize("units", ["metric", "us"])
def test_a_large_batch_has_the_very_digits_of_single_calls(api, post, units):
    cases = designs(40)
    items = [{MODELS[name].key: design} for name, design in cases]
    answers = api("batch", {"items": items}, units=units)["items"]
    for (name, design), answered in zip(cases, answers, strict=True):
        single = post(name, design, units=units).json()
        if "errors" in single:
            assert [e["message"] for e in answered["error"]["errors"]] == [
                e["message"] for e in single["errors"]
            ]
        else:
            assert repr(answered) == repr({MODELS[name].key: single})


@pytest.mark.parametrize(
    ("write", "form", "brief"),
    [
        (as_json, "json", False),
        (as_json, "csv", True),
        (as_json, "xlsx", False),
        (as_csv, "json", True),
        (as_csv, "csv", False),
        (as_csv, "xlsx", True),
    ],
)
def test_every_format_is_the_same_together_as_alone(monkeypatch, alone, write, form, brief):
    upload = written(write)
    for module in (table_designs, sources):
        monkeypatch.setattr(module, "_CHUNK_BYTES", 10**8)  # a second chunk would have small groups
    monkeypatch.setattr(sources, "CHUNK_ITEMS", 10**4)
    together, counts = answer(upload, form, brief)
    assert alone.count(False) < 100
    monkeypatch.setattr(Evaluate, "group_sizes", NO_GROUPS)
    one_by_one, same_counts = answer(upload, form, brief)
    assert alone.count(False) > 1000
    read = records if form == "xlsx" else lambda content: content.split(b",")
    assert (read(together), counts) == (read(one_by_one), same_counts)


@pytest.mark.parametrize(("name", "design"), [*VARIETY[::3], ("screw", SCREW | {"joint": {}})])
def test_items_with_the_same_fields_are_decoded_as_any_others(monkeypatch, name, design):
    rng = random.Random(2)
    cases = (scaled(design, lambda: rng.uniform(0.6, 1.4)) for _ in range(300))
    items = [{"id": number, MODELS[name].key: case} for number, case in enumerate(cases)]
    upload, decoded, decode = (
        Upload(json.dumps(items).encode(), "json"),
        [],
        json_batch.decode_if_uniform,
    )
    monkeypatch.setattr(
        sources, "decode_if_uniform", lambda *a: decoded.extend(decode(*a)) or decoded
    )
    uniform = answer(upload, "json")
    monkeypatch.setattr(sources, "decode_if_uniform", lambda *_: None)
    assert (len(decoded), uniform) == (300, answer(upload, "json"))


def test_columns_on_trial_are_read_the_same_together_as_alone(monkeypatch, alone):
    rng = random.Random(1)
    columns = {
        "Torque (in-lb)": ["8,5", "10", "6-8", "1.250", "12 in-lb"],
        "Running torque (in-lb)": ["", "2", "1,5", "-1", "9"],
        "Torque tolerance": ["", "5 %", "0,1", "5"],
        "Weight (g)": ["", "700", "350"],
        "Slot friction": ["0,2", "0,1", "high"],
    }
    lines = [["Thread size", "ramps", "friction", "Shock (g)", *columns]]
    lines += [["#6-32", "4", "0,3", "40", *map(rng.choice, columns.values())] for _ in range(5000)]
    upload = Upload("\n".join(map(";".join, lines)).encode(), "csv")
    together = answer(upload, "csv", model=MODELS["wedgelock"])
    assert alone.count(False) < 500
    monkeypatch.setattr(Evaluate, "group_sizes", NO_GROUPS)
    assert together == answer(upload, "csv", model=MODELS["wedgelock"])


@pytest.mark.parametrize(("form", "brief"), [("json", False), ("csv", False), ("json", True)])
def test_threads_grades_and_finishes_share_a_group(monkeypatch, caplog, alone, form, brief):
    upload = csv_of([{"model": name} | texts for name, texts in similar_screws(15, 100)])
    monkeypatch.setattr(Evaluate, "group_sizes", range(2, 1501))
    together, counts = answer(upload, form, brief)
    left = alone.count(False)
    monkeypatch.setattr(Evaluate, "group_sizes", NO_GROUPS)
    one_by_one, same_counts = answer(upload, form, brief)
    assert (together.split(b","), counts) == (one_by_one.split(b","), same_counts)
    assert left < 0.4 * (alone.count(False) - left)
    assert not caplog.records


@pytest.mark.parametrize(
    "presets", [(), ("grade=8.8",), ("grade=A2-70", "finish=zinc", "head_type=hex")]
)
def test_texts_that_decide_how_a_row_is_read_divide_its_group(monkeypatch, alone, presets):
    rng = random.Random(3)
    columns = {
        "Torque (Nm)": ["4", "9"],
        "Size": ["M6x20", "M8x20 A2-70", "M8x30 8.8", "M6x16 countersunk", "M8 oiled", "large"],
        "Property class": ["", "8.8", "8,8", "10.9", "A2-70"],
        "Strength class": ["", "8.8", "10.9"],
        "Lubrication": ["", "oiled", "waxed"],
        "Remarks": ["", "", "class 8.8", "oiled"],
    }
    lines = [{name: rng.choice(cells) for name, cells in columns.items()} for _ in range(2000)]
    options = {"model": MODELS["screw"], "presets": presets}
    monkeypatch.setattr(Evaluate, "group_sizes", range(2, 1501))
    together = answer(csv_of(lines), "csv", **options)
    assert alone.count(False) < 800
    monkeypatch.setattr(Evaluate, "group_sizes", NO_GROUPS)
    assert together == answer(csv_of(lines), "csv", **options)


def test_a_preset_gives_way_only_in_the_rows_that_contradict_it():
    row = {"torque [in-lb]": 6, "thread": "#6-32", "ramps": 4, "friction": 0.3}
    lines = [row | {"ramp_angle [deg]": angle} for angle in [45] * 5 + [30] * 15]
    options = {"model": MODELS["wedgelock"], "presets": ["lock_series=Max Force"]}
    items = json.loads(answer(csv_of(lines), "json", **options)[0])["items"]
    assumed = [{each["field"] for each in item["wedgelock"]["assumptions"]} for item in items]
    assert ["lock_series" in fields for fields in assumed] == [False] * 5 + [True] * 15


def test_a_whole_number_that_no_float_holds_fails_alone(api):
    items = [{"wedgelock": WEDGELOCK | {"ramps": ramps}} for ramps in [4] * 20 + [10**400]]
    answered = api("batch/verdicts", items)
    assert (answered["succeeded"], "error" in answered["items"][-1]) == (20, True)
