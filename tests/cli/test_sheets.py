"""`clampforce batch --sheets`."""

import json
from io import BytesIO

import pytest
from pypdf import PdfReader

from clampforce.steps import finish
from clampforce.web.sheets import folder
from clampforce.web.sheets.html import to_html
from tests.support.designs import CAM_LEVER, SCREW, q
from tests.support.in_process import run_in_process
from tests.web.pages import text_of

HEADER = "id,torque [Nm],thread,grade\n"


def batch(table, directory, *flags):
    arguments = "batch", "-", "--model", "screw", "--sheets", str(directory), *flags
    return run_in_process(*arguments, stdin=table.encode())


def names(directory):
    return {path.name for path in directory.iterdir()}


@pytest.fixture
def in_words(monkeypatch):
    """Has each sheet written as its text, which Python alone cannot get from a PDF."""
    monkeypatch.setattr(
        folder, "to_pdf", lambda sheets, _: text_of(finish(to_html(*sheets))).encode()
    )


def test_a_rows_sheet_is_the_services(http, tmp_path):
    flags = "--units", "us", "--paper", "letter", "--set", "finish=zinc"
    outcome = batch(HEADER + "A,9,M6,8.8\nB,20,M8,8.8\n", tmp_path / "new/sheets", *flags)
    assert (outcome.returncode, outcome.stdout.count(b"\n")) == (0, 3)
    assert names(tmp_path / "new/sheets") == {"A.pdf", "B.pdf"}
    assert b"/MediaBox[0 0 612 792]" in (tmp_path / "new/sheets/B.pdf").read_bytes()

    items = json.dumps([{"id": "B", "screw": SCREW}]).encode()
    run_in_process("batch", "-", "--sheets", str(tmp_path), stdin=items)
    served = http.post("/v1/screw/report?format=pdf", json=SCREW | {"part_number": "B"}).content
    written, single = (
        " ".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages)
        for pdf in ((tmp_path / "B.pdf").read_bytes(), served)
    )
    assert written == single.replace("Screw calculation", "Screw calculation: B")


@pytest.mark.usefixtures("in_words")
def test_names_are_safe_and_unique(tmp_path):
    ids = ["../up", "A", "a", "A", "CON", "", "x" * 200, "Ø 8", "A (item 3)"]
    batch(HEADER + "".join(f"{each},20,M8,8.8\n" for each in ids), tmp_path / "sheets")
    assert names(tmp_path) == {"sheets"}
    assert names(tmp_path / "sheets") == {
        "_up (item 1).pdf",
        "A.pdf",
        "a (item 3).pdf",
        "A (item 4).pdf",
        "_CON (item 5).pdf",
        "Row 7.pdf",
        f"{'x' * 100} (item 7).pdf",
        "Ø 8.pdf",
        "A _item 3_ (item 9).pdf",
    }
    assert "Screw calculation: Row 7" in (tmp_path / "sheets/Row 7.pdf").read_text()


@pytest.mark.usefixtures("in_words")
def test_a_row_in_error_is_reported_and_keeps_its_name(tmp_path):
    outcome = batch(HEADER + "A,much,M8,8.8\nA,35,M8,8.8\n", tmp_path)
    assert outcome.returncode == 1
    assert b'no sheet for "A": ' in outcome.stderr and b"Row 2" in outcome.stderr
    assert names(tmp_path) == {"A (item 2).pdf"}
    assert "FAIL" in (tmp_path / "A (item 2).pdf").read_text()


def test_an_id_too_long_to_print_fails_the_run(tmp_path):
    outcome = batch(HEADER + f"{'x' * 257},20,M8,8.8\n", tmp_path)
    assert (outcome.returncode, names(tmp_path)) == (1, set())
    assert b"id: A sheet has room for 256 characters" in outcome.stderr


@pytest.mark.usefixtures("in_words")
def test_a_rows_warnings_are_on_its_sheet(tmp_path):
    outcome = batch("id,torque [Nm],thread,Class\nA,20,M8,8.8\n", tmp_path, "--format", "json")
    warnings = json.loads(outcome.stdout)["items"][0]["screw"]["warnings"]
    assert "ignored_column" in [each["code"] for each in warnings]
    text = (tmp_path / "A.pdf").read_text()
    assert all(each["message"] in text for each in warnings)
    assert "See the warning." in text


def test_earlier_sheets_are_neither_mixed_in_nor_overwritten(tmp_path):
    (tmp_path / "Signed.PDF").write_text("signed")
    outcome = batch(HEADER + "A,20,M8,8.8\n", tmp_path)
    assert (outcome.returncode, outcome.stdout, names(tmp_path)) == (2, b"", {"Signed.PDF"})
    assert b"already holds PDF files" in outcome.stderr
    assert b"Not a directory" in batch(HEADER, tmp_path / "Signed.PDF").stderr


@pytest.mark.parametrize("aim", ["high", "middle"])
@pytest.mark.usefixtures("in_words")
def test_a_list_without_torques_gets_specification_sheets(api, tmp_path, aim):
    table = "id,thread,grade,required_force [kN]\nA,M8,8.8,5\nB,M8,,\n"
    outcome = batch(table, tmp_path, "--specify", "--aim", aim)
    design = {"thread": "M8", "grade": "8.8", "required_force": q(5, "kN")}
    single = api("screw/specify", {"input": design, "aim": aim})
    assert single["note"] in (tmp_path / "A.pdf").read_text()
    assert (outcome.returncode, names(tmp_path)) == (1, {"A.pdf"})
    assert b'no sheet for "B": ' in outcome.stderr


@pytest.mark.usefixtures("in_words")
def test_a_specification_sheet_warns_of_the_lists_own_torque(tmp_path):
    batch(HEADER + "A,15,M8,8.8\nB,45,M8,8.8\n", tmp_path, "--specify")
    assert "own torque" not in (tmp_path / "A.pdf").read_text()
    text = (tmp_path / "B.pdf").read_text()
    assert "own torque, 45 Nm, is too high" in text and "See the warning." in text


def test_a_lever_has_no_torque_to_specify(tmp_path):
    items = json.dumps([{"cam_lever": CAM_LEVER}]).encode()
    outcome = run_in_process("batch", "-", "--specify", "--sheets", str(tmp_path), stdin=items)
    assert (outcome.returncode, names(tmp_path)) == (1, set())
    assert b"has no torque to find" in outcome.stderr


@pytest.mark.usefixtures("in_words")
@pytest.mark.parametrize("flags", [(), ("--specify",)])
@pytest.mark.parametrize("header", ["Part Number", "Part No.", "P/N"])
def test_a_bill_without_ids_has_sheets_by_its_part_numbers(tmp_path, header, flags):
    batch(f"Item,{header},torque [Nm],thread,grade\n1,100-7,20,M8,8.8\n", tmp_path, *flags)
    assert names(tmp_path) == {"100-7.pdf"}
    assert "Part number 100-7" in (tmp_path / "100-7.pdf").read_text()


@pytest.mark.usefixtures("in_words")
def test_a_sheet_prints_what_was_vouched_for(tmp_path):
    table = "id,Description,Notes,Needs\nA,Hex bolt M8x30 spare,brass bracket,3 kN\n"
    flags = "--specify --set grade=8.8 --harmless spare --harmless Notes --map Needs=required_force"
    assert batch(table, tmp_path, *flags.split()).returncode == 0
    text = (tmp_path / "A.pdf").read_text()
    assert "Torque to 20 ± 1 N·m" in text
    assert all(each in text for each in ('"spare" The caller vouches', '"Notes"', '"Needs"'))
