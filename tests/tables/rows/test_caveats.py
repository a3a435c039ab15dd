"""Only what was understood can pass, and what does not matter costs no pass."""

import csv
import io
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.client import assumed, codes, faults, problem, rows
from tests.support.in_process import run_in_process
from tests.support.workbooks import send, workbook

SCREW = "Socket head screw M6x16"
MODULE = {
    "torque": "12 in-lb",
    "thread": "6-32",
    "grade": "A4-80",
    "segments": "5",
    "friction": "0.3",
    "retention.mass": "0.8 kg",
    "retention.friction": "0.2",
    "retention.acceleration": "40 g",
}
LEVER = {"catalog_lever": "GN 927-82", "required_force": "500 N", "load_type": "static"}


def as_csv(*lines):
    """Rows as dicts, or else one text with ` / ` between its rows."""
    if isinstance(lines[0], str):
        return lines[0].replace(" / ", "\n")
    text = io.StringIO()
    writer = csv.DictWriter(text, dict.fromkeys(name for line in lines for name in line))
    writer.writeheader()
    writer.writerows(lines)
    return text.getvalue()


def ask(api, *lines, path="batch/specify", **query):
    usual = {"model": "screw", "set": "grade=8.8"} if path == "batch/specify" else {}
    response = api.table(as_csv(*lines).encode(), path, **usual | query)
    assert response.status_code == 200, response.text
    return response.json()


def outcomes(answer):
    return [item.get("verdict", "error") for item in answer["items"]]


def verdict(api, model, row, **query):
    """One row's verdict, which must be the same among many like it."""
    (alone,) = ask(api, row, path="batch/verdicts", model=model, **query)["items"]
    many = ask(api, *[row] * 13, path="batch/verdicts", model=model, **query)["items"]
    assert many[0] == alone
    return alone


@pytest.mark.parametrize(
    ("table", "cause", "harmless"),
    [
        ("Description,Notes / Pan head screw M4x12,nylon", '"nylon"', "Notes"),
        (f"Description,Material / {SCREW},316L", '"316l"', "316l"),
        (f"Description,Material / {SCREW},6061-T6", '"6061-t6"', "6061-t6"),
        (f"Description,Notes / {SCREW},in 316L", '"316l"', "316l"),
        (f"Description,Mat. / {SCREW},CuZn37", '"cuzn37"', "Mat."),
        (f"Description,Material / {SCREW},zinc", '"zinc"', "zinc"),
        (f"Description,Material / {SCREW},mild steel", '"mild"', "mild"),
        ("Description,Notes / Hex bolt M8x30 8.8,Apply anti-seize", '"anti-seize"', "Notes"),
        (f"Description,Notes / {SCREW},do not install dry", "not install dry", "Notes"),
        (f"Description,Threadlocker / {SCREW},yes", "threadlocker", "Threadlocker"),
        (f"Description,Coating / {SCREW},PTFE", '"ptfe"', "Coating"),
        (f"Description,Type / {SCREW},self-tapping", "another kind", "Type"),
        (f"Description,Remark / {SCREW},sits countersunk", "head is weaker", "Remark"),
        ("Description,Head / Screw M6x16,bugle", "head is weaker", "Head"),
        (f"Description,F (kN) / {SCREW},3", 'map="F (kN)=required_force"', "F (kN)"),
        (f"Description,Notes / {SCREW},{'x' * 300} brass", '"brass"', "Notes"),
        (f"Description,Notes / {SCREW},{'x' * 5000}", "too many", "Notes"),
        ("Description / Nylonschraube M8x20", '"nylon"', None),
        ("Description / Senkblechschraube M4x20", '"blech"', "blech"),
        ("Description / ISO7434 Screw M6x20", '"iso7434"', "iso7434"),
        ("Description / M6x20 hex bolt 316", '"316"', "316"),
        ("Thread / Hex nut M6", "no screw", None),
        ("Item,Size / Cable gland,M12", '"cable gland"', "cable gland"),
        ("Teil,Thread / Verschraubung,M12", "size alone", "Teil"),
        ("Size,Type / M8 screw,Spacer", '"Spacer"', "Type"),
        ("Part,Description / Rubber foot,M6x20", '"rubber foot"', "rubber foot"),
        ("## Nylon screws / |Size|Qty| / |--|--| / |M4|3|", '"nylon"', "Nylon screws"),
        ("## Brass / ### Lid / |Size|Qty| / |--|--| / |M4|3|", '"brass"', "Brass"),
        ("Bolts of class 4.6 / Size,Qty / M4,2", '"4.6"', "Bolts of class 4.6"),
    ],
    ids=lambda value: str(value)[:60],
)
def test_what_was_not_understood_gets_no_torque_until_it_is_settled(api, table, cause, harmless):
    (item,) = ask(api, table)["items"]
    assert (item["verdict"], "note" in item, cause in item["reason"]) == ("unchecked", False, True)
    if harmless:
        assert f'harmless="{harmless}"' in item["reason"]
        assert outcomes(ask(api, table, harmless=harmless)) == ["pass"]


def test_harmless_silences_no_known_word_of_a_description(api):
    table = "Description,Size / Nylon screw,M4 / nylon,M4 / Screw M4x8 with Loctite,"
    assert (
        outcomes(ask(api, table, harmless=["nylon", "Loctite", "Description"])) == ["unchecked"] * 3
    )


def test_a_caption_lasts_until_the_next_of_its_level(api):
    table = "|Size|Qty| / |--|--| / |M4|3| / "
    text = f"# Kit / ## Nylon screws / {table} / ### Lid / {table} / ## Others / {table}"
    assert outcomes(ask(api, text)) == ["unchecked", "unchecked", "pass"]
    within = "Size,Qty / M4,1 / Nylon screws, / M4,1 / Steel screws, / M4,1"
    assert outcomes(ask(api, within)) == ["pass", "error", "unchecked", "error", "pass"]
    whole_file = "All brass / Frame / Size,Qty / M4,2 / Lid / Size,Qty / M5,2"
    assert "pass" not in outcomes(ask(api, whole_file))


def test_a_worksheets_name_is_a_caption(http):
    content = workbook(Brass=[["Size", "Qty"], ["M4", 2]])
    answer = send(http, content, "/v1/batch/specify", model="screw", set="grade=8.8").json()
    assert outcomes(answer) == ["unchecked"]


def test_a_caption_gives_nothing(api):
    table = "Bolts of class 8.8 / Size,Qty / M4,2"
    assert outcomes(ask(api, table, set="")) == ["error"]
    assert outcomes(ask(api, table)) == ["pass"]


def test_beside_its_own_grade_a_material_is_a_note_and_a_word_only_warns(api):
    table = [
        {"Description": "Hex bolt M8x30 8.8", "Material": "brass"},
        *({"Description": f"Hex bolt M8x30 8.8 {word}"} for word in ("Fixco", "Bolto", "Fixco")),
    ]
    answer = ask(api, *table)
    assert outcomes(answer) == ["pass"] * 4
    assert [item["warning_codes"] for item in answer["items"]] == [[], *[["unread_words"]] * 3]
    (notice,) = answer["notices"]
    assert '"fixco" (2 rows), "bolto" (1 row)' in notice["message"]
    assert outcomes(ask(api, {"Description": "Bolt M8 8.8", "Bolt material": "brass"})) == [
        "unchecked"
    ]


@pytest.mark.parametrize("copies", [1, 20])
def test_each_item_of_a_group_is_warned_of_its_own_words(api, copies):
    words = ["fixco", "bolto", "zinc"] * copies
    torque = {"value": 5, "unit": "Nm"}
    items = [{"screw": {"thread": f"M8x20 8.8 {word}", "torque": torque}} for word in words]
    results = [item["screw"] for item in api("batch", {"items": items}, harmless="Bolto")["items"]]
    assert [codes(result) for result in results] == [["unread_words"], [], []] * copies
    assert results[-3]["warnings"][0]["message"].startswith('"fixco" was not understood')
    assert assumed(results[-2])["harmless"] == '"bolto"'


def test_the_notice_counts_rows_and_stands_after_the_released_columns(api):
    lines = [{"Description": SCREW, "Notes": note} for note in ("nylon", "", "brass", "for lid")]
    answer = api.table(
        as_csv(*lines), "batch/specify", model="screw", set="grade=8.8", format="csv"
    )
    first = rows(answer.text)[0]
    assert (answer.headers["x-notices"], list(first)[-2]) == ("not_understood", "notices")
    assert '"Notes" (2 rows)' in first["notices"]
    again = api.table(answer.text, "batch/specify", model="screw", set="grade=8.8", format="csv")
    assert [row["verdict"] for row in rows(again.text)] == ["unchecked", "pass"] * 2


def test_a_note_of_no_oil_conflicts_with_an_oiled_finish(api):
    row = {"Description": SCREW, "Notes": "no oil"}
    assert outcomes(ask(api, row, row | {"finish": "oiled"})) == ["pass", "unchecked"]


@pytest.mark.parametrize(
    ("header", "cell", "field", "mapped"),
    [
        ("Random vibration", "gevs-qualification", "retention.spectrum", "fail"),
        ("Env", "20 0.026; 50 0.16; 800 0.16; 2000 0.026", "retention.spectrum", "fail"),
        ("Min force (lbf)", "2000", "required_force", "fail"),
        ("Needs", "100 lbf", "required_force", "pass"),
    ],
)
def test_an_unread_load_is_no_pass_and_counts_once_it_is_mapped(api, header, cell, field, mapped):
    row = MODULE | {header: cell}
    unread = verdict(api, "wedgelock", row)
    assert (unread["verdict"], "ignored_column" in unread["warning_codes"]) == ("unchecked", True)
    assert f'map="{header}={field}"' in unread["reason"]
    assert verdict(api, "wedgelock", row, map=f"{header}={field}")["verdict"] == mapped
    assert verdict(api, "wedgelock", row, harmless=header)["verdict"] == "pass"


def test_half_a_group_is_no_pass(api):
    row = {name: cell for name, cell in MODULE.items() if "." not in name}
    item = verdict(api, "wedgelock", row | {"Weight (kg)": "0.8", "Shock (g)": "40"})
    assert (item["verdict"], "retention.friction" in item["reason"]) == ("unchecked", True)


def test_map_names_the_columns_of_a_table_that_has_no_known_header(api):
    names = ["Teil=id", "A=thread", "b=torque", "C=grade"]
    answer = ask(api, "Teil,A,B (Nm),C / 7,M8,60,8.8", path="batch", model="screw", map=names)
    (item,) = answer["items"]
    assert (item["id"], item["screw"]["verdict"]) == ("7", "fail")
    assert assumed(item["screw"])["torque"] == 'column "B (Nm)"'


@pytest.mark.parametrize(
    ("names", "code"),
    [
        (["Needs"], "missing_field"),
        (["Needs=force"], "unknown_field"),
        (["Nedes=required_force"], "unknown_field"),
        (["Needs=required_force", "needs=torque"], "duplicate_field"),
    ],
)
def test_a_bad_map_is_refused(api, names, code):
    refused = api.table("Thread,Torque,Needs\nM8,20 Nm,2 kN", model="screw", map=names)
    assert faults(problem(refused)) == [("map", code)]


def test_map_is_for_tables_and_both_may_be_fields_of_a_form(api):
    assert faults(api.refusal("batch", {"items": []}, map="A=torque")) == [("map", "unknown_field")]
    table = as_csv({"Description": f"{SCREW} one two", "Needs {0}": "1 kN"})
    fields = {"model": "screw", "set": "grade=8.8", "harmless": ["one", "two"]}
    for more, expected in (({}, "unchecked"), ({"map": "Needs {0}=required_force"}, "pass")):
        answer = api.http.post("/v1/batch/specify", files={"file": table}, data=fields | more)
        assert outcomes(answer.json()) == [expected]


@pytest.mark.parametrize(
    ("text", "flags", "status"),
    [
        ("Thread,Torque / M8 8.8 Fixco,20 Nm", "--strict", 3),
        ("Thread,Torque / M8 8.8 Fixco,20 Nm", "--strict --harmless fixco", 0),
        ("Thread,Torque,Needs / M8 8.8,20 Nm,50 kN", "--check", 0),
        ("Thread,Torque,Needs / M8 8.8,20 Nm,50 kN", "--check --map Needs=required_force", 3),
        ("Thread,Torque,Coating / M8 8.8,20 Nm,red", "--strict", 3),
        ("Thread,Torque / M4 8.8,25 Nm", "--specify --check", 3),
        ("Thread,Torque / M4 8.8,25 Nm / M4 8.8,25 Nm", "--specify --check", 3),
        ("Thread,Torque / M4 8.8,2.6 Nm", "--specify --check", 0),
        ("Rev,3 / Thread,Torque / M8 8.8,20 Nm / Total,", "--strict", 0),
        ("A-1,60,8 / Thread,Torque / M8 8.8,20 Nm", "--strict", 3),
    ],
)
def test_the_commands_gates(text, flags, status):
    done = run_in_process(
        "batch", "-", "--model", "screw", *flags.split(), stdin=as_csv(text).encode()
    )
    assert done.returncode == status


def test_strict_counts_a_hidden_row():
    lines = [["Thread", "Torque"], ["M8 8.8", "20 Nm"], ["M8 8.8", "90 Nm"]]
    content = workbook(lines, lambda _, sheet: sheet.set_row(2, None, None, {"hidden": True}))
    done = run_in_process("batch", "-", "--model", "screw", "--strict", stdin=content)
    assert (done.returncode, b"hidden" in done.stderr) == (3, True)


@pytest.mark.parametrize("place", range(3))
def test_a_row_is_totals_or_a_design_wherever_it_stands(api, place):
    header = "id,torque [Nm],screw_diameter [mm],pitch [mm],screw_yield_strength [MPa],nut_factor"
    for line, expected in (("SUM-02,90,8,1.25,640,", ["fail"]), ("Total,40,,,,", [])):
        lines = ["A,20,8,1.25,640,0.2"] * 2
        lines.insert(place, line)
        answer = ask(api, " / ".join([header, *lines]), path="batch/verdicts", model="screw")
        assert sorted(outcomes(answer)) == [*expected, "pass", "pass"]
    lines = [f"{SCREW},5"] * 2
    lines.insert(place, "Total,10")
    assert outcomes(ask(api, " / ".join(["Description,Torque (Nm)", *lines]))) == ["pass"] * 2


# --- Properties ---

HEADERS = st.sampled_from(["Notes", "Remarks", "Info", "X", "Bemerkung", "Spec 2", "Other"])
LEADS = st.sampled_from(["{}", "see {}", "{}, per drawing", "NOTE: {}!", "({})", "Rev B; {} only"])
LUBRICANTS = ["oil", "Loctite 243", "greased", "anti-seize", "MoS2", "wax", "Kupferpaste"]
MATERIALS = ["nylon", "Brass", "titanium", "PEEK", "stainless", "A2-70", "class 4.6", "Messing"]
LOADS = ["2 kN", "450 lbf", "5 Nm", "4-5 in. lbs", "preload 9000", "+ 90°"]
SHAKES = ["14.1 grms", "GEVS", "0.04 g²/Hz", "75 g", "half-sine", "45 W"]
HARMLESS = st.fixed_dictionaries(
    {},
    optional={
        "Supplier": st.sampled_from(["Acme", "McMaster-Carr", "Würth", "Wing Fasteners Ltd"]),
        "Price": st.sampled_from(["0.12", "$8.8", "12.9 EUR", "1.20 CAD", "4.6"]),
        "Qty": st.sampled_from(["4", "8 pcs", "set of 10", "2 sets"]),
        "Comment": st.sampled_from(["no oil", "set of 10", "do not lubricate", "low stock", "TBD"]),
        "Part No.": st.from_regex(r"[0-9]{3,5}[A-Z-][0-9]{3}", fullmatch=True),
        "Lead time": st.sampled_from(["3 weeks", "2 h"]),
        "Unit weight": st.sampled_from(["5 g", "0.2 oz"]),
    },
)
# By model: a row that passes, how it is asked, and the unread texts that must cost it that.
PASSING = {
    "screw": ({"Description": SCREW}, {}, LUBRICANTS + MATERIALS + LOADS),
    "wedgelock": (MODULE, {"path": "batch/verdicts"}, LUBRICANTS + LOADS + SHAKES),
    "cam-lever": (LEVER, {"path": "batch/verdicts"}, LUBRICANTS + LOADS[:2]),
}


def shuffled(row, seed):
    return dict(random.Random(seed).sample(list(row.items()), len(row)))


@pytest.mark.parametrize("model", PASSING)
@settings(max_examples=60)
@given(st.data(), HEADERS, LEADS, HARMLESS, st.integers(0, 99))
def test_what_matters_costs_a_pass_and_nothing_else_does(
    api, model, data, header, lead, more, seed
):
    row, query, telling = PASSING[model]
    if model == "wedgelock":
        more.pop("Unit weight", None)  # which may be the module's
    text = lead.format(data.draw(st.sampled_from(telling)))
    lines = shuffled(row | more | {header: text}, seed), row | more
    doubted, plain = outcomes(ask(api, *lines, model=model, **query))
    assert (doubted != "pass", plain) == (True, "pass")


@settings(max_examples=10)
@given(st.randoms(use_true_random=True))
def test_the_order_of_rows_changes_nothing(api, rng):
    cells = {
        "Description": [SCREW, "M4x10", "Hex bolt M8 8.8 Fixco", "Nylon washer M4", "Set screw M5"],
        "Notes": ["", "", "nylon", "no oil", "oiled", "2 kN"],
        "Material": ["", "steel", "316L"],
        "finish": ["", "oiled"],
    }
    ids = ["SUM-02", "Total 7", *(f"A-{number}" for number in range(40))]
    lines = [{"id": id_} | {name: rng.choice(each) for name, each in cells.items()} for id_ in ids]
    first, second = (
        {item["id"]: item.get("verdict") for item in ask(api, *order)["items"]}
        for order in (lines, rng.sample(lines, len(lines)))
    )
    assert (first, len(first), len(set(first.values())) > 1) == (second, len(ids), True)
