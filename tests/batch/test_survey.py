"""How a table is read, as data."""

import pytest

from tests.support.workbooks import workbook

LIST = (
    "Item,Part No.,Description,Needs (kN)\n"
    "1,100-1,Hex bolt M8x30 spare,\n"
    ",,,\n"
    '2,100-2,"Socket head screw, M6 x 16",3\n'
    "3,,Washer M6,\n"
)


@pytest.fixture
def survey(http):
    def send(body, **query):
        headers = {"Content-Type": "application/octet-stream"}
        return http.post("/v1/batch/survey", content=body, params=query, headers=headers).json()

    return send


def test_rows_have_their_names_in_the_order_of_the_batch(survey, http):
    found = survey(LIST, specify="true", set="grade=8.8")
    assert found["items"] == [
        {"row": 2, "part_number": "100-1", "description": "Hex bolt M8x30 spare"},
        {"row": 4, "part_number": "100-2", "description": "Socket head screw, M6 x 16"},
        {"row": 5, "description": "Washer M6"},
    ]
    assert found["unread_words"] == [{"text": "spare", "rows": 1}]
    assert found["unread_columns"] == [{"text": "Needs (kN)", "rows": 1}]
    batch = http.post("/v1/batch/specify", content=LIST, headers={"Content-Type": "text/csv"})
    assert [item["id"] for item in batch.json()["items"]] == ["100-1", "100-2", "Row 5"]


def test_what_it_lists_settles_the_table(survey):
    said = {"harmless": "spare", "map": "Needs (kN)=required_force"}
    found = survey(LIST, specify="true", set="grade=8.8", **said)
    assert (found["unread_words"], found["unread_columns"]) == ([], [])


def test_a_workbook_lists_its_sheets_even_if_none_can_be_chosen(survey):
    rows = [["id", "Thread", "Torque (Nm)"], ["A", "M8", 20]]
    book = workbook(rows, Spares=[rows[0], ["B", "M6", 8]])
    refused = survey(book, model="screw")
    assert (refused["worksheets"], "items" in refused) == (["Parts", "Spares"], False)
    assert refused["error"]["errors"][0]["field"] == "sheet"
    chosen = survey(book, model="screw", sheet="Spares")
    assert (chosen["worksheet"], chosen["worksheets"]) == ("Spares", ["Parts", "Spares"])
    assert chosen["items"] == [{"row": 2, "id": "B", "description": "M6"}]


def test_short_rows_and_json_do_no_harm(survey):
    found = survey("Thread,Torque (Nm),Description\nM8,20,Cover\nM6\n", model="screw")
    assert [item["description"] for item in found["items"]] == ["M8, Cover", "M6"]
    assert "Send a table" in survey('{"items": []}')["detail"]
