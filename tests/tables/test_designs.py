import csv
import io
from contextlib import suppress

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

from clampforce.batches.run import Batch, BatchOptions
from clampforce.errors import RequestError
from clampforce.tables.files.upload import Upload
from tests.support.client import at, faults, problem, rows
from tests.support.designs import SCREW, SHOCK, WEDGELOCK, q

TABLE = [
    ["id", "model", "torque [N·m]", "thread", "ramps", "friction", "ramp_angle", "Part"],
    ["Ä-1", "wedgelock", "1.125", "#6-32", "4", "0.3", "30°", "Größe 1; a, b"],
    ["A-2", "screw", "20", '1/4"-20', "", "", "", "two\nlines"],
]
HEADER = "torque [in-lb],thread,ramps,friction"


def saved(table=TABLE, delimiter=",", comma=False, encoding="utf-8", above="", ending="\r\n"):
    text = io.StringIO()
    cells = ([cell.replace(".", ",") if comma else cell for cell in row] for row in table)
    csv.writer(
        text, delimiter=delimiter, lineterminator=ending, quoting=csv.QUOTE_MINIMAL
    ).writerows(cells)
    return (above + text.getvalue()).encode(encoding)


def only_item(api, text, **query):
    (item,) = api.table(text, **{"model": "wedgelock"} | query).json()["items"]
    return item


def test_a_clean_table_equals_single_calls(api):
    response = api.table(saved())
    answer, (first, second) = response.json(), response.json()["items"]
    design = WEDGELOCK | {"torque": q(1.125, "Nm"), "ramp_angle": q(30, "deg")}
    assert (first["id"], first["wedgelock"]) == ("Ä-1", api("wedgelock", design))
    assert second["screw"] == api("screw", SCREW | {"thread": "1/4-20"})
    assert second["unused"] == [{"column": "Part", "text": "two\nlines"}]
    assert (answer["unused_columns"], response.headers["x-unused-columns"]) == (["Part"], "Part")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("comma", [False, True])
@pytest.mark.parametrize("above", ["", "sep={0}\r\n", "Torque{0}{0}\r\n{0}{0}\r\n\r\n"])
def test_as_excel_saves_it_and_back_the_same_way(api, encoding, delimiter, comma, above):
    above = above.format(delimiter)
    content = saved([*TABLE[:2], [], [""] * 8, TABLE[2]], delimiter, comma, encoding, above)
    read = api.table(content).json()
    notices = [notice["code"] for notice in read.pop("notices", ())]
    assert notices == ["encoding_guessed"] * (encoding == "cp1252") + ["title_rows"] * (
        "Torque" in above
    )
    assert read == api.table(saved()).json()

    answer = api.table(content, format="csv").content
    assert answer.startswith("".encode(encoding))
    text = answer.decode(encoding)
    assert text.startswith("sep=") == above.startswith("sep=")
    first, second = rows(text.removeprefix(f"sep={delimiter}\r\n"), delimiter)
    assert (first["id"], first["Part"], second["Part"]) == ("Ä-1", TABLE[1][7], TABLE[2][7])
    assert second["clamping_force [N]"].startswith("15748,03" if comma else "15748.03")


@pytest.mark.parametrize(
    "header",
    [
        " TORQUE ( IN-LB ) ,Thread,RAMPS,Friction [-]",
        "torque_in_lb,thread,ramps,friction",
        "Torque in lbf·in,thread,ramps,friction",
        "Torque\u00a0[in-lb]*,thread:,ramps,friction",
    ],
)
def test_headers(api, header):
    assert only_item(api, f"{header}\n10,6-32,4,0.3")["wedgelock"] == api("wedgelock", WEDGELOCK)


def test_nested_fields_and_their_results(api):
    text = f"{HEADER},Retention Mass (kg),retention.friction,retention_acceleration\r"
    text += "10,6-32,4,30%,.7,.2,40 g"
    expected = api("wedgelock", WEDGELOCK | {"retention": SHOCK})
    (row,) = rows(api.table(text, model="wedgelock", format="csv").text)
    assert float(row["retention.safety_factor"]) == approx(at(expected, "retention.safety_factor"))
    assert (row["status"], row["retention.passes"]) == ("warning", "true")
    assert not any(name.startswith("thermal") for name in row)


@pytest.mark.parametrize(
    ("delimiter", "torque", "friction", "query", "newton_millimetres"),
    [
        (";", "1.250", "0,3", {}, 1250),
        (";", "1,250", "0,3", {}, 1.25),
        (";", "1,250", "0.3", {}, 1250),
        (",", '"1,250"', "0.3", {}, 1250),
        (",", "1.250", "0", {}, 1.25),
        (",", "1.250", '"0,3"', {}, 1250),
        (";", "1.250", "0", {"decimal": "comma"}, 1250),
        (";", "1.250", "0", {}, None),
        ("\t", "1,250", "0", {}, None),
        (",", '"1,250"', "0", {}, None),
    ],
)
def test_the_tables_convention_settles_a_separator(
    api, delimiter, torque, friction, query, newton_millimetres
):
    lines = (["torque [Nmm]", "thread", "ramps", "friction"], [torque, "M4", "4", friction])
    item = only_item(api, "\n".join(map(delimiter.join, lines)), **query)
    if newton_millimetres:
        assert at(item, "wedgelock.axial_force") == approx(newton_millimetres)
    else:
        (error,) = item["error"]["errors"]
        assert error["code"] == "ambiguous_number"
        assert error["message"].startswith('Row 2, column "torque [Nmm]": ')


def test_a_table_with_both_conventions_settles_nothing(api):
    text = "torque [Nm];thread;nut_factor\n1,5;M8;0.2\n1.250;M8;0.2"
    first, second = api.table(text, model="screw").json()["items"]
    assert at(first, "screw.clamping_force") == approx(937.5)
    assert faults(second["error"]["errors"]) == [("torque", "ambiguous_number")]


@pytest.mark.parametrize(
    ("text", "field", "code"),
    [
        (f"{HEADER},Angle\n10,6-32,4,0.3,30 deg", "angle", "unknown_field"),
        (f"{HEADER}\n1.1 Nm,6-32,4,0.3", "torque", "conflicting_units"),
        (f"{HEADER},torque [Nm]\n10,6-32,4,0.3,1.3", "torque", "duplicate_field"),
        (f"{HEADER}\n10,6-32,4,0,3", "", "too_many_cells"),
        (f"{HEADER},note\n10,6-32,4,0,3,", "", "too_many_cells"),
        (f"{HEADER}\n10,Jul-32,4,0.3", "thread", "unknown_thread"),
        (f"{HEADER}\n#REF!,6-32,4,0.3", "torque", "not_a_number"),
        (f"{HEADER}\n10,6-32", "ramps", "missing_field"),
        (f"{HEADER},model\n10,6-32,4,0.3,spring", "model", "unknown_choice"),
    ],
)
def test_a_bad_row_is_named(api, text, field, code):
    errors = only_item(api, f"Title\n{text}")["error"]["errors"]
    assert faults(errors)[0] == (field, code)
    assert errors[0]["message"].startswith("Row 3")


@pytest.mark.parametrize(
    "column",
    ["ramp_angel", "Slant angle [deg]", "Nut", "Prevailing", "frictoin", "scater"],
)
def test_a_column_that_nearly_names_a_field_is_an_error(api, column):
    (error,) = problem(api.table(f"{HEADER},{column}\n10,6-32,4,0.3,0.2", model="wedgelock"))
    assert (error["code"], column in error["message"]) == ("unknown_field", True)
    assert "wedgelock" in only_item(api, f"{HEADER},#{column}\n10,6-32,4,0.3,0.2")


def test_a_safety_factor_column_is_not_passed_over(api):
    text = "catalog_lever,required_force,load_type{}\nGN 927-82,2 kN,static{}"
    (error,) = problem(api.table(text.format(",Safety factor", ",3"), model="cam-lever"))
    assert '"required_safety_factor"' in error["message"]
    answer = api.table(text.format("", ""), model="cam-lever", format="csv").text
    assert api.table(answer, model="cam-lever", format="csv").text == answer


def test_a_hint_counts_only_if_the_cells_fit_the_field(api):
    assert "wedgelock" in only_item(api, f"{HEADER},Load case,Nut\n10,6-32,4,0.3,landing,brass")
    text = f"{HEADER},Sharing\n10,6-32,4,0.3,end anchored"
    assert "load_sharing" in problem(api.table(text, model="wedgelock"))[0]["message"]


@pytest.mark.parametrize(
    ("text", "status", "code"),
    [
        ("a,b\n1,2", 400, "no_header"),
        ("", 400, "no_header"),
        (f'model,{HEADER}\nscrew,"10,M8\nscrew,10,M8', 400, "invalid_csv"),
        (f"{HEADER}\n10,6-32,4,0.3", 422, "missing_field"),
        ("model,torque [lb]\nscrew,10", 422, "wrong_dimension"),
        ("model,torque" + ",x" * 500, 413, "too_large"),
    ],
)
def test_an_unusable_table(api, text, status, code):
    assert problem(api.table(text), status)[0]["code"] == code


@pytest.mark.parametrize("cell", ["=1+1", "+1+1", "-001", "@SUM(A1)", "\t=1", " =1"])
def test_formulas_stay_text(api, cell):
    content = saved([["id", "torque", "thread", "=Note"], [cell, "20 Nm", cell, cell]])
    answer = api.table(content, model="screw", format="csv").text
    header, row = csv.reader(io.StringIO(answer, newline=""))
    assert row[:4] == ["'" + cell, "20 Nm", "'" + cell, "'" + cell]
    assert not [text for text in header + row if text.lstrip()[:1] in tuple("=+-@")]


@pytest.mark.parametrize("encoding", ["cp1251", "shift_jis", "gbk"])
def test_notes_in_any_code_page_come_back_byte_for_byte(api, encoding):
    note = "Болт опоры" if encoding == "cp1251" else "本体、上"
    content = f"torque,thread,Note\r\n20 Nm,M8,{note}\r\n".encode(encoding)
    response = api.table(content, model="screw", format="csv")
    assert response.content.split(b"\r\n")[1].startswith(b"20 Nm,M8,%b,ok," % note.encode(encoding))
    assert response.headers["x-notices"] == "encoding_guessed"
    assert "Windows-1252" in rows(response.content.decode("latin-1"))[0]["notices"]
    named = api.http.post(
        "/v1/batch?model=screw",
        content=content,
        headers={"Content-Type": f"text/csv; charset={encoding}"},
    ).json()
    assert (named["items"][0]["unused"][0]["text"], "notices" in named) == (note, False)


def test_a_row_of_units_is_read_and_a_totals_row_is_named(api):
    text = "Part,Torque,Thread,Qty\n,Nm,,pcs\nA,20,M8,4\nB,10,M8,2\nTotal,,,6\n"
    answer = api.table(text, model="screw", format="csv").text
    first, second = rows(answer)
    assert (first["Torque [Nm]"], first["clamping_force [N]"]) == ("20", "12500.0")
    assert (first["notices"], second["notices"]) == ("Passed over as totals: row 5.", "")
    again = rows(api.table(answer, model="screw", format="csv").text)
    assert list(again[0]) == [name for name in first if name != "notices"]


def test_a_row_of_units_must_agree_with_the_header(api):
    refused = api.table("Torque (Nm),Thread\nin-lb,\n20,M8", model="screw")
    assert faults(problem(refused)) == [("torque", "unknown_unit")]
    assert api.table("Torque (Nm),Thread\nNm,\n20,M8", model="screw").json()["succeeded"] == 1


def test_an_answer_can_be_edited_and_sent_again(api):
    first = api.table(saved(), format="csv").text
    assert api.table(first, format="csv").text == first
    edited = rows(api.table(first.replace("screw,20", "screw,10"), format="csv").text)
    assert edited[1]["clamping_force [N]"].startswith("7874.0")


PIECES = [
    *',,,;\t"\n\n\r\0[]()#=é',
    "model",
    "screw",
    "torque",
    "thread",
    "id",
    "M8",
    "1,5 Nm",
    "sep=",
    "Total",
    "Nm",
    "-55",
    "8.8",
    "Property class",
    "Weight (g)",
    "Max torque",
    "Friction coefficient",
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=40).map("".join)


@settings(max_examples=1500)
@given(
    st.builds(
        str.encode,
        TEXTS
        | TEXTS.map("model,torque,thread\n".__add__)
        | st.tuples(TEXTS, TEXTS).map(
            lambda t: f"model,torque,thread,{t[0]}\n" + f"screw,20 Nm,M8,{t[1]}\n" * 13
        ),
        st.sampled_from(["utf-8", "utf-16", "cp1252"]),
    )
    | st.binary(),
    st.sampled_from(["csv", "json"]),
    st.booleans(),
)
@example(b"sep=,", "csv", False)
def test_a_fuzzed_table_is_answered_or_refused(caplog, data, answer, brief):
    batch = Batch(Upload(data, "csv"), BatchOptions(answer, brief))
    with suppress(RequestError):
        assert b"".join(batch.run())
        assert not caplog.records
        assert batch.counts.total == batch.metadata.size


def test_a_column_that_proves_both_decimal_marks_leaves_a_number_ambiguous(api):
    # However the cells are ordered in a set, the one that repeats its comma must be seen.
    torques = [*(f"{n},5" for n in range(10, 60)), "1,250,000", "1,250"]
    table = "model;thread;torque [N*mm]\n" + "".join(f"screw;M8;{each}\n" for each in torques)
    *_, last = api.table(table).json()["items"]
    assert faults(last["error"]["errors"]) == [("torque", "ambiguous_number")]
