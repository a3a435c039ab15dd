"""Every filled row of a file is answered, in its own table's units, or is named in a notice."""

import json
import random
import re

import pytest
from pytest import approx

from clampforce.batches.run import Batch, BatchOptions
from clampforce.errors import RequestError
from clampforce.models import MODELS
from clampforce.tables.files.upload import Upload, format_of
from tests.support.client import at, problem, rows
from tests.support.in_process import run_in_process
from tests.support.workbooks import workbook

NEWTON_METRES = {"Nm": 1, "in-lb": 0.1129848290276167, "ft-lb": 1.3558179483314004, "N*cm": 0.01}
# The force of an M8 screw with the default nut factor.
NEWTONS_A_NEWTON_METRE = 625


def verdicts(content):
    data = content.encode() if isinstance(content, str) else content
    options = BatchOptions("json", brief=True, model=MODELS["screw"])
    return json.loads(b"".join(Batch(Upload(data, format_of(data, "a.csv")), options).run()))


def torques(answer):
    """Each row's torque in N·m, or None if it is in error."""
    forces = (item.get("clamping_force") for item in answer["items"])
    return [force and round(force["value"] / NEWTONS_A_NEWTON_METRE, 2) for force in forces]


def named_rows(answer, *codes):
    named = set()
    for notice in answer.get("notices", ()):
        if notice["code"] in (codes or ("title_rows", "header_rows", "totals_row")):
            for first, last in re.findall(r"(\d+)(?: to (\d+))?", notice["message"]):
                named.update(range(int(first), int(last or first) + 1))
    return named


def random_list(rng, *, is_markdown):
    """Rows as people keep them, the torque of each design by row, and the first header's rows."""
    lines, expected, first_header = [], {}, None
    for _ in range(rng.randint(1, 4)):
        for _ in range(rng.randint(0, 2)):
            lines.append(rng.choice([[], ["Rear axle"], ["Table 2: covers"], ["Head"]]))
        torque = rng.choice(["Torque", "torque", "Tightening torque"])
        columns = [torque, rng.choice(["Thread", "Size", "Thread size"])]
        columns += rng.sample(["Part", "Grade", "Qty", "Supplier"], rng.randint(1, 4))
        rng.shuffle(columns)
        unit, in_header = rng.choice([*NEWTON_METRES]), rng.random() < 0.6
        header = [f"{name} ({unit})" if name == torque and in_header else name for name in columns]
        start, first_unit = len(lines) + 1, unit
        lines += [header, *[["---"] * len(columns)] * is_markdown]
        for part in range(rng.randint(1, 3)):
            if part and not is_markdown and rng.random() < 0.4:
                lines.append(header)
                unit = first_unit if in_header else unit
            elif part or not in_header:
                unit = rng.choice([*NEWTON_METRES]) if part else unit
                lines.append([unit * (name == torque) for name in columns])
            first_header = first_header or set(range(start, len(lines) + 1))
            for _ in range(rng.choice([1, 2, 15])):
                value = rng.randint(5, 90)
                cells = {torque: str(value), "Grade": "8.8", "Qty": "4", "Supplier": "Acme"}
                cells["Part"] = rng.choice(["Head", "screw", "Lever", "100-2040", ""])
                lines.append([cells.get(name, "M8") for name in columns])
                expected[len(lines)] = value * NEWTON_METRES[unit]
        if is_markdown:
            lines.append([])
        elif rng.random() < 0.3:
            lines.append(["Total"])
    return lines, expected, first_header


def as_markdown(lines):
    return "\n".join(f"| {' | '.join(x)} |" if len(x) > 1 else "".join(x) for x in lines)


WRITERS = {
    "csv": (150, lambda lines: "\n".join(map(",".join, lines))),
    "semicolons": (50, lambda lines: "\r\n".join(";".join([*x, *[""] * 6][:6]) for x in lines)),
    "markdown": (100, as_markdown),
    "workbook": (4, workbook),
}


@pytest.mark.parametrize("form", WRITERS)
def test_every_row_of_a_list_is_answered_in_its_own_units_or_is_named(form):
    count, write = WRITERS[form]
    for seed in range(count):
        lines, expected, header = random_list(random.Random(seed), is_markdown=form == "markdown")
        answer = verdicts(write(lines))
        forces = {
            int(i["id"][4:]): i.get("clamping_force", {}).get("value") for i in answer["items"]
        }
        assert forces == approx({n: t * NEWTONS_A_NEWTON_METRE for n, t in expected.items()}), seed
        filled = {n for n, cells in enumerate(lines, 1) if cells and cells[0] != "---"}
        assert named_rows(answer) == filled - expected.keys() - header, seed


CELLS = [
    "",
    "",
    "",
    "Torque",
    "torque [Nm]",
    "Thread",
    "Size",
    "Grade",
    "Min",
    "Max",
    "Nm",
    "in-lb",
]
CELLS += ["20", "20 Nm", "M8", "8.8", "Total", "screw", "Rear axle", "-", "Max torque", "```"]


def test_no_row_of_a_jumble_goes_without_a_word():
    answered = 0
    for seed in range(600):
        rng = random.Random(seed)
        lines = [rng.choices(CELLS, k=rng.randint(1, 4)) for _ in range(rng.randint(2, 12))]
        try:
            answer = verdicts("\n".join(map(",".join, lines)))
        except RequestError:
            continue
        answered += 1
        own = {int(item["id"][4:]) for item in answer["items"]}
        silent = {n for n, cells in enumerate(lines, 1) if any(cells)} - own - named_rows(answer)
        # All that may go unnamed is the first header, which has no figures, with its units.
        assert own.isdisjoint(named_rows(answer)), seed
        assert all(number < min(own, default=99) for number in silent), seed
        assert not any("20" in cell for n in sorted(silent)[1:] for cell in lines[n - 1]), seed
    assert answered > 400


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id,torque_Nm,thread / A,20,M8 / ,Torque (in-lb), / B,20,M8", [20, 2.26]),
        ("id,torque,thread / ,Nm, / A,20,M8 / Rear,in-lb, / B,20,M8", [20, 2.26]),
        ("Size,Nm / M8,20 / Size,in-lb / M8,20 / ,ft-lb / M8,20", [20, 2.26, 27.12]),
        ("Size,Torque (Nm), / ,Min,Max / M8,18,22 / ,in-lb,in-lb / M8,18,22", [20, 2.26]),
        ("Thread,Torque (Nm) / M8,20 / Gew.,Moment (in-lb) / M8,20", [20, None]),
        ("Size,Torque (Nm) / M8,20 / ,in-lb / M8,20 / Size,Torque (Nm) / M8,20", [20, 2.26, 20]),
        ("Size,Torque (Nm) / M8,20 / All in ft-lb: / M8,20 / M8,20 ft-lb", [20, None, 27.12]),
        ("Thread,Torque (Nm) / Thread,Torque (in-lb) / M8,20", [2.26]),
        ("Thread,Torque (Nm) / Gewinde,Anzugsmoment / M8,20", [20]),
        ("Pos,Moment,Gew. / A,60,M8 / id,torque [Nm],thread / B,20,M8", [None, 20]),
        ("Model,Grade / X200,8.8 / id,torque [Nm],thread / B,20,M8", [20]),
        ("id,torque,thread / C,, / B,20 Nm,M8", [None, 20]),
        ("Part,Thread,Torque,Unit / Head,TBD,TBD,Nm / Lid,M8,20,Nm", [None, 20]),
        ("model,Part,Thread,Torque (Nm) / screw,Head,, / screw,Lid,M8,20", [None, 20]),
    ],
)
def test_what_starts_a_table_and_what_does_not(text, expected):
    assert torques(verdicts(text.replace(" / ", "\n"))) == expected


@pytest.mark.parametrize(
    ("title", "under", "cells", "expected"),
    [
        ("Torque (Nm)", ["Min", "Max"], [18, 22], 20),
        ("Torque", ["N·m", "ft-lb"], [27, 20], 27),
    ],
)
def test_a_title_that_is_merged_across_two_columns(title, under, cells, expected):
    def change(_, sheet):
        sheet.merge_range("A1:A2", "Size", None)
        sheet.merge_range("B1:C1", title, None)
        sheet.write_row("B2", under)
        sheet.write_row("A3", ["M8", *cells])

    answer = verdicts(workbook(change=change))
    assert (torques(answer), "unused_columns" in answer) == ([expected], False)


TWO_TABLES = (
    "id,torque [Nm],thread,grade\nA,60,M8,8.8\nID,thread,torque [in-lb],grade,finish\n"
    "C,M8,130,8.8,zinc\n"
)


def test_a_failing_row_of_an_earlier_table_fails_the_check():
    done = run_in_process("batch", "-", "--model", "screw", "--check", stdin=TWO_TABLES.encode())
    assert (done.returncode, b"1 pass, 0 marginal, 1 fail" in done.stderr) == (3, True)


def test_the_answer_has_the_columns_of_all_tables_and_can_be_sent_again(api):
    answer = api.table(TWO_TABLES, model="screw", format="csv").text
    first, second = rows(answer)
    assert list(second.items())[:6] == [
        *{"id": "C", "torque [Nm]": "", "thread": "M8", "grade": "8.8"}.items(),
        *{"torque [in-lb]": "130", "finish": "zinc"}.items(),
    ]
    again = rows(api.table(answer, model="screw", format="csv").text)
    assert [row["verdict"] for row in again] == [first["verdict"], "pass"] == ["fail", "pass"]


def test_an_error_names_the_column_of_its_own_table():
    (error,) = verdicts(TWO_TABLES.replace("130", ""))["items"][1]["error"]["errors"]
    assert error["message"].startswith('Row 4, column "torque [in-lb]"')


README = """\
# Torques

Set the torque, thread, and grade as "below. All screws are class 10.9.

| Author | Date |
|--------|------|
| J. R.  | 2032 |

| **Thread** | Torque<br>(N·m) | Note |
|:-----------|----------------:|------|
| `M8`       | **20**          | a \\| b, see [this](https://example.org/a) |
| M8         | ~~12~~ 10&nbsp;&plusmn; 1 | |
| M8         | 20<sup>1</sup>  | |
Checked yearly.

> Size | Torque
> --- | ---
> M8 | _20 N*m (2 kgf*m)_
"""


@pytest.mark.parametrize("above", ["", "Prose.\n" * 80])
def test_markdown_tables_amid_prose(above):
    answer, shift = verdicts(above + README), above.count("\n")
    assert torques(answer) == [20, 10, None, 20]
    assert named_rows(answer, "title_rows") == {
        *range(1, shift + 1),
        *(number + shift for number in (1, 3, 5, 7, 14)),
    }
    assert answer["notices"][-1]["code"] == "input_in_title"


def test_markdown_is_answered_as_csv(api):
    first, *_ = rows(api.table(README, model="screw", format="csv").text)
    assert (first["Torque (N·m)"], first["Note"]) == ("20", "a | b, see this")


def test_markdown_within_a_cell_is_a_note():
    text = 'torque,thread,Note\n20 Nm,M8,"| a | b |\n|---|---|\n| 1 | 2 |"\n'
    assert torques(verdicts(text)) == [20]


def test_a_long_cell_is_read_up_to_the_limit_of_a_row(api):
    text = "torque,thread,Note\n20 Nm,M8,{}\n"
    (item,) = api.table(text.format("x" * 200_000), model="screw").json()["items"]
    assert (at(item, "screw.clamping_force"), len(item["unused"][0]["text"])) == (12_500, 200_000)
    (error,) = problem(api.table(text.format("x" * 1_100_000), model="screw"), 413)
    assert error["message"].startswith("Row 2 is longer than 1 MiB. Shorten")


def test_markdown_by_its_media_type_or_its_name_and_with_two_sets(http):
    text, path = "[![CI](ci.svg)](ci)\n\n|Torque|\n|---|\n|60 Nm|", "/v1/batch/verdicts?model=screw"
    fields = {"set": ["thread=M8", "grade=8.8"]}
    in_form = http.post(path, files={"file": ("README.md", text)}, data=fields).json()
    typed = {"content": text, "headers": {"Content-Type": "text/markdown"}}
    assert http.post(f"{path}&set=thread=M8&set=grade=8.8", **typed).json() == in_form
    assert in_form["verdicts"]["fail"] == 1
