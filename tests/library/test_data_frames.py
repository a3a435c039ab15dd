"""From a DataFrame and back to one, and a result's own sheet."""

import io
import json
import pickle

import numpy as np
import pandas as pd
import pint
import pytest
from pytest import approx

import clampforce as cf
from tests.support.client import rows

ureg = pint.UnitRegistry()
M8 = {"thread": "M8", "grade": "8.8"}
LOCK = {"thread": "6-32", "grade": "A4-80", "ramps": 4, "friction": 0.3}
SHOCK = {"mass": "0.7 kg", "friction": 0.2, "acceleration": "40 g"}
TABLE = """\
id,thread,grade,torque [Nm],required_force [kN],Supplier
1,M8,8.8,20,,Acme
2,M8,10.9,25.125,9,
3,M6,8.8,,,Acme
4,M6 brass,,3,,
"""


@pytest.mark.parametrize("specify", [False, True])
@pytest.mark.parametrize("convert", [lambda df: df.to_dict("records"), pd.DataFrame.convert_dtypes])
def test_a_batch_gives_the_columns_of_the_csv_answer(api, specify, convert):
    frame = pd.read_csv(io.StringIO(TABLE))
    answers = cf.batch(convert(frame), model="screw", specify=specify)
    path = "batch/specify" if specify else "batch"
    expected = rows(api.table(TABLE, path, model="screw", format="csv").text)
    for answer, row in zip(answers, expected, strict=True):
        assert list(answer) == list(row)
        for name in list(row)[len(frame.columns) :]:
            value = answer[name]
            text = "" if value is None else value if isinstance(value, str) else json.dumps(value)
            assert text == (row[name] or ("error" if name == "verdict" else "")), name
    assert pd.DataFrame(answers)["id"].tolist() == [1, 2, 3, 4]


def test_no_record_vanishes_and_an_answer_can_be_sent_back():
    records = [M8 | {"id": "A", "torque": 20 * ureg("N*m")}, {}, {"id": "Total", "torque": 20}]
    answers = cf.batch(records, model="screw")
    assert [each["verdict"] for each in answers] == ["pass", "error", "error"]
    assert "not read as a design" in answers[2]["errors"]
    assert cf.batch(answers[:1], model="screw")[0].keys() <= answers[0].keys()
    assert cf.batch([]) == []


def test_a_float_is_not_read_by_the_decimal_comma_of_a_text():
    records = [
        M8 | {"torque [Nm]": torque} for torque in ("20,5", 1.125, np.float32(2.5), np.int64(3))
    ]
    forces = [each["clamping_force [N]"] for each in cf.batch(records, model="screw")]
    assert forces == approx([625 * torque for torque in (20.5, 1.125, 2.5, 3)])


def test_a_batch_takes_set_map_and_harmless():
    records = [{"Description": "Hex bolt M8 x 30 frobnicated", "Need": "5 kN"}]
    options = {"specify": True, "set": {"grade": 8.8}, "map": {"Need": "required_force"}}
    assert cf.batch(records, **options)[0]["verdict"] == "unchecked"
    (found,) = cf.batch(records, **options, harmless=["frobnicated"], units="us")
    assert (found["minimum_set_by"], found["note"][-6:]) == ("required_force", "lbf·in")


@pytest.mark.parametrize(
    ("records", "options", "field"),
    [
        (5, {}, "records"),
        (M8, {}, "records"),
        ([{"retention": SHOCK}], {}, "records"),
        ([M8], {"model": "spring"}, "model"),
        ([M8], {"units": "si"}, "units"),
        ([M8], {"set": "grade=8.8"}, "set"),
        ([M8], {}, "model"),
    ],
)
def test_a_bad_batch_names_its_argument(records, options, field):
    with pytest.raises(cf.InputError) as caught:
        cf.batch(records, **options)
    assert caught.value.field == field


@pytest.mark.parametrize(
    "torque",
    [
        pd.Series(["20 Nm", "25000 N*mm", None]),
        pd.Series(["20 Nm", "25 Nm", None], dtype="string"),
        pd.Series([20, 25, np.nan], name="torque [Nm]"),
        pd.Series([20, 25, None], name="torque [Nm]", dtype="Int64"),
        (pd.Series([2, 2.5, np.nan], name="other [lbf*in]"), "daN*m"),
        pd.Series([20, 25, np.nan]).to_numpy() * ureg("N*m"),
    ],
    ids=lambda each: str(getattr(each, "dtype", "pair")),
)
def test_a_series_is_an_input(torque):
    frame = pd.DataFrame(cf.screw(torque=torque, **M8).to_dict())
    assert frame["clamping_force [N]"].tolist() == approx([12_500, 15_625, np.nan], nan_ok=True)
    assert frame["verdict"].tolist() == ["pass", "marginal", "error"]
    assert frame["errors"].tolist() == ["", "", "torque: not_finite"]


def test_a_series_with_no_unit_is_refused():
    with pytest.raises(cf.InputError, match="unit is missing"):
        cf.screw(torque=pd.Series([20, 25], name="torque"), **M8)


def test_series_of_names_give_what_single_calls_do():
    designs = [
        {"thread": "M8", "grade": 8.8, "torque": "20 Nm"},
        {"thread": "M6", "grade": None, "torque": "8 Nm"},
        {"thread": "M8", "grade": 8.8, "torque": "60 Nm"},
        {"thread": "M6 nylon", "grade": 10.9, "torque": "1 Nm"},
    ]
    result = cf.screw(**pd.DataFrame(designs))
    columns = result.to_dict()
    for place, design in enumerate(designs):
        single = cf.screw(**design).to_dict()
        for key in single.keys() - {"warnings", "assumptions"}:
            assert columns[key][place] == approx(single[key]), key
        assert bool(columns["warnings"][place]) == bool(single["warnings"])
    assert "1 pass, 1 fail, 2 unchecked" in repr(result)
    grid = cf.screw(thread=[["M6"], ["M8"]], torque=["6 Nm", "12 Nm", "24 Nm"])
    assert grid.clamping_force.m_as("kN").ravel() == approx([5, 10, 20, 3.75, 7.5, 15])


def test_a_result_is_flat_and_plain():
    flat = cf.wedgelock(torque="10 in-lb", **LOCK, retention=SHOCK, units="us").to_dict()
    assert flat["clamping_force [lbf]"] == approx(537.5, abs=0.05)
    assert (flat["checks.retention.verdict"], flat["verdict"]) == ("marginal", "marginal")
    assert flat["warnings"].startswith("retention: The module holds")
    found = cf.wedgelock.specify(**LOCK, retention=SHOCK).to_dict()
    assert found["torque [N*m]"] == found["input.torque [N*m]"]
    assert found["input.retention.acceleration [g]"] == approx(40)
    fit = cf.screw.calibrate(
        pd.DataFrame({"applied": ["20 Nm"] * 2, "measured": ["9 kN", "11 kN"]}), **M8
    )
    for each in flat, found, fit.to_dict():
        assert {type(value) for value in each.values()} <= {str, float, int, bool}


def test_a_result_writes_the_services_sheet(http, tmp_path):
    cf.screw(torque="20 Nm", **M8).write_sheet(tmp_path / "a.PDF", part_number=7, paper="letter")
    query = "torque=20 Nm&thread=M8&grade=8.8&part_number=7&paper=letter&format=pdf"
    assert (tmp_path / "a.PDF").read_bytes() == http.get(f"/v1/screw/report?{query}").content
    cam = {"hand_force": "100 N", "hand_arm": "60 mm", "cam_radius": "8 mm", "eccentricity": "1 mm"}
    cam |= {"pin_radius": "2.5 mm", "rim_friction": 0.1, "axis_friction": 0.1, "angle": "195 deg"}
    for result, words in (
        (cf.screw.specify(**M8), "Torque to 20 ± 1"),
        (cf.screw.calibrate([("20 Nm", "9 kN")], **M8), "Reading"),
        (
            cf.eccentric_cam.setting(
                **cam, required_force="1 kN", load_type="static", stack={"stiffness": "4 kN/mm"}
            ),
            "Window of gap",
        ),
    ):
        result.write_sheet(tmp_path / "a.html")
        assert words in (tmp_path / "a.html").read_text("utf-8")


def test_what_has_no_sheet_says_so(tmp_path):
    one, many = (cf.screw(torque=torque, **M8) for torque in ("20 Nm", ["20 Nm"]))
    for result, name in (many, "a.pdf"), (pickle.loads(pickle.dumps(one)), "a.pdf"), (one, "a.doc"):
        with pytest.raises(cf.InputError, match=r"no sheet|\.pdf or"):
            result.write_sheet(tmp_path / name)
    assert list(tmp_path.iterdir()) == []
