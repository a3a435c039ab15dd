"""Which sheet of a workbook is read, and what bounds the process that reads it."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from clampforce import limits
from clampforce.errors import InvalidInputError
from clampforce.steps import finish
from clampforce.tables.files.workbook import extracted_rows, read_workbook
from tests.support.client import at, faults, problem
from tests.support.processes import wait_until
from tests.support.workbooks import ods, placed, send, with_names, with_part, workbook, xls

HEADER, ROW = ["torque [Nm]", "thread", "grade"], [60, "M8", 8.8]
PARTS, LONG = [HEADER, ROW], [HEADER, *[ROW] * 1200]


def verdicts(http, content, **query):
    return send(http, content, "/v1/batch/verdicts", model="screw", **query)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("workbook.xml", "workbook2.xml"),
        ("xl/", ""),
        ("xl/", "Book/"),
        ("sharedStrings.xml", "strings.xml"),
        ("styles.xml", "looks.xml"),
    ],
)
def test_the_parts_may_have_any_names(http, old, new):
    lines = [["torque", "thread", "Due"], *[[(25, '0" in-lb"'), "M4", (46447, "mmm-yy")]] * 1200]
    content = workbook(lines, Notes=[["x"]])
    answer = send(http, with_names(content, old, new), model="screw").json()
    assert (answer["succeeded"], answer) == (1200, send(http, content, model="screw").json())


def stray_in_xlsx(lines, notes):
    return workbook(lines, lambda b, _: b.worksheets()[1].write("XFD1048576", "x"), Notes=notes)


def stray_in_xls(lines, notes):
    return xls(Notes=placed(notes) | {(65535, 255): "x"}, Parts=placed(lines))


def stray_in_ods(lines, notes):
    down = '<table:table-row table:number-rows-repeated="1000000"/>'
    across = '<table:table-cell table:number-columns-repeated="1000"/>'
    return ods(Notes=[*notes, down, [across, "x"]], Parts=lines)


@pytest.mark.parametrize("write", [stray_in_xlsx, stray_in_xls, stray_in_ods])
def test_a_stray_cell_counts_only_on_the_sheet_that_is_read(http, write):
    answer = verdicts(http, write(LONG, [["Checked by J. R."]])).json()
    assert answer["verdicts"]["fail"] == 1200
    assert answer["notices"][0]["message"].startswith('Sheets that were not read: "Notes".')
    two_tables = write(PARTS, PARTS)
    assert faults(problem(verdicts(http, two_tables))) == [("sheet", "missing_field")]
    assert "stray" in problem(verdicts(http, two_tables, sheet="Notes"), 413)[0]["message"]


def test_a_table_may_stand_far_down_beside_nothing_but_stray_cells(http):
    def change(book, sheet):
        sheet.write_formula("A1", "=1/0", None, "#DIV/0!")
        for index, line in enumerate(PARTS):
            sheet.write_row(5000 + index, 3, line)
        book.worksheets()[1].write_row("A1048576", ["x", *[None] * 16_000, "x"])

    (item,) = verdicts(http, workbook([], change, Notes=[])).json()["items"]
    assert (item["id"], item["verdict"]) == ("Row 5002", "fail")


def test_a_sheets_name_that_is_no_unicode():
    with pytest.raises(InvalidInputError, match='no sheet "Gr\\?"'):
        finish(read_workbook(workbook(PARTS), os.fsdecode(b"Gr\xf6")))


def test_only_the_beginning_of_other_sheets_is_extracted():
    content = workbook(LONG, Log=[[n] for n in range(5000)], Empty=[])
    sheets = finish(read_workbook(content, None))
    found = [(each.is_whole, len(list(extracted_rows(each)))) for each in sheets]
    assert found == [(False, 1000), (False, 1000), (True, 0)]


def test_what_the_reader_hands_back_grows_with_the_filled_cells_alone():
    def change(_, sheet):
        sheet.write_column(1, 499, ["x"] * 1200)

    (sheet,) = finish(read_workbook(workbook(LONG, change), None))
    assert sum(map(len, sheet.blocks)) < 1200 * 50


def test_a_hidden_header_or_sheet_is_named_as_the_cause(http):
    lines = [["model", *HEADER], ["screw", *ROW]]
    content = workbook(lines, lambda _, sheet: sheet.set_row(0, options={"hidden": True}))
    (error,) = problem(verdicts(http, content), 400)
    assert error["message"] == 'The header, row 1 of the sheet "Parts", is hidden. Unhide it.'
    hiding = '<style:style style:name="List" style:family="table">'
    hiding += '<style:table-properties table:display="false"/></style:style>'
    for content in (
        workbook([["Model"]], lambda book, _: book.worksheets()[1].hide(), List=PARTS),
        ods(hiding, Cover=[["Notes"]], List=PARTS),
    ):
        assert (
            'hidden sheet. Unhide it, or set sheet to "List"'
            in verdicts(http, content).json()["detail"]
        )
        assert at(verdicts(http, content, sheet="List").json(), "items.0.verdict") == "fail"


@pytest.mark.parametrize("repeated", [-9, 10**6])
def test_a_cell_outside_any_sheet(http, repeated):
    content = ods(
        Parts=[HEADER, [f'<table:table-cell table:number-columns-repeated="{repeated}"/>', 1]]
    )
    assert faults(problem(verdicts(http, content), 400)) == [("", "invalid_workbook")]


def test_a_damaged_hidden_sheet_refuses_nothing(http):
    content = workbook(PARTS, lambda book, _: book.worksheets()[1].hide(), Old=PARTS)
    content = with_part(content, "xl/worksheets/sheet2.xml", lambda xml: xml[:-200])
    assert verdicts(http, content).json()["succeeded"] == 1


@pytest.fixture(scope="module")
def slow_workbook():
    """One that keeps its reader at work for some seconds."""
    empty = b"<row/>" * (limits.WORKBOOK_BYTES // 12) + b"</sheetData>"
    content = workbook([HEADER, [(60, "0.0"), "M8", 8.8]])
    return with_part(
        content, "xl/worksheets/sheet1.xml", lambda x: x.replace(b"</sheetData>", empty)
    )


@pytest.mark.parametrize(
    ("ending", "status"),
    [(signal.SIGKILL, 503), (signal.SIGABRT, 503), (signal.SIGXCPU, 413)],
)
def test_a_reader_that_is_ended_by_a_signal(server, http, slow_workbook, ending, status):
    with ThreadPoolExecutor(1) as pool:
        pending = pool.submit(verdicts, http, slow_workbook)
        (reader,) = wait_until(server.workbook_readers, "the reader")
        os.kill(reader, ending)
        response = pending.result()
    assert faults(problem(response, status)) == [
        ("", "interrupted" if status == 503 else "too_large")
    ]
    assert ("retry-after" in response.headers) == (status == 503)
    assert verdicts(http, workbook(PARTS)).json()["succeeded"] == 1
