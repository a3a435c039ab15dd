"""The review package."""

import io
import re

import pytest
from pypdf import PdfReader

from clampforce import limits
from tests.support.client import faults, problem
from tests.support.designs import CAM_LEVER, q
from tests.support.in_process import run_in_process

CSV = {"Content-Type": "text/csv"}
M8 = {"thread": "M8", "grade": "8.8"}
ITEMS = [
    {"id": "holds", "screw": M8 | {"torque": q(20, "Nm"), "torque_tolerance": 0.05}},
    {"id": "tight", "screw": M8 | {"torque": q(25, "Nm")}},
    {"id": "yields", "screw": M8 | {"torque": q(40, "Nm")}},
    {"id": "snaps", "screw": M8 | {"torque": q(90, "Nm")}},
    {"id": "#read(1) *b*", "screw": M8},
    {"cam_lever": CAM_LEVER},
]
BILL = """\
Part number,Description,Torque
100-1,Socket head screw M6 x 20 8.8,
100-2,Washer M6,
100-3,Hex bolt M8 x 30 8.8,60 Nm
"""


def read(content):
    """The bookmarks with their pages' texts, and the text of the first page."""
    book = PdfReader(io.BytesIO(content))
    pages = (book.pages[book.get_destination_page_number(each)] for each in book.outline)
    texts = (" ".join(page.extract_text().split()) for page in pages)
    marks = {each.title: text for each, text in zip(book.outline, texts, strict=True)}
    return marks, " ".join(book.pages[0].extract_text().split())


def package(http, items=ITEMS, **query):
    response = http.post("/v1/batch/report", json={"items": items}, params=query)
    assert response.headers["content-type"] == "application/pdf", response.text
    return read(response.content)


def test_the_summary_is_worst_first_and_each_sheet_has_a_bookmark(http):
    marks, summary = package(http, title="Chassis A")
    labels = "snaps", "yields", "#read(1) *b*", "tight", "Item 6", "holds"
    assert sorted(labels, key=summary.index) == list(labels)
    assert "FAIL 6 items: 2 fail, 1 in error, 1 marginal, 1 not checked, 1 pass." in summary
    assert re.search(
        r"holds ✓ PASS Screw strength, 0\.99\d* Torque to 20 ± 1 Nm\. Install", summary
    )
    assert "screw.torque" in summary and "PREPARED BY" in summary
    titles = [
        "Chassis A: review package",
        "1. Screw calculation: snaps",
        "2. Screw calculation: yields",
    ]
    assert (list(marks)[:3], len(marks)) == (titles, 6)
    assert all(title in text for title, text in marks.items())


@pytest.mark.parametrize(("sheets", "count"), [("missed", 1), ("none", 0)])
def test_sheets_chooses_which_follow(http, sheets, count):
    marks, _ = package(http, ITEMS[:2], sheets=sheets)
    assert [title for title in marks if "calculation" in title] == ["1. Screw calculation: tight"][
        :count
    ]


@pytest.mark.parametrize(
    ("items", "lead"), [([], "NOT CHECKED 0 items"), ([ITEMS[0], ITEMS[4]], "NOT CHECKED 2 items")]
)
def test_only_a_whole_batch_that_passes_leads_with_a_pass(http, items, lead):
    assert lead in package(http, items, sheets="none")[1]
    assert "PASS 1 item: 1 pass." in package(http, ITEMS[:1], sheets="none")[1]


def test_a_lists_own_torque_that_fails_leads_and_the_command_writes_the_same(http, tmp_path):
    response = http.post("/v1/batch/report?specify=true&sheets=missed", content=BILL, headers=CSV)
    marks, summary = read(response.content)
    assert "FAIL 3 items: 1 fail, 1 pass, 1 not a screw." in summary
    assert re.search("100-3 ✕ FAIL .* own torque is too high.* 100-1 .* 100-2 NO SCREW", summary)
    assert list(marks)[1:] == ["1. Screw torque specification: 100-3"]
    flags = "--specify", "--report", str(tmp_path / "p.pdf"), "--report-sheets", "missed"
    run_in_process("batch", "-", *flags, stdin=BILL.encode())
    assert (tmp_path / "p.pdf").read_bytes() == response.content


def test_it_prints_the_common_torque(http):
    items = [{"id": size, "screw": M8 | {"thread": size}} for size in ("M6", "M8")]
    _, summary = package(http, items, specify="true", together="true", sheets="none")
    assert re.search(r'One torque for all Note for the drawing Torque to 8\.2.* for "M6"', summary)


def test_a_long_list_goes_on_in_parts_and_loses_no_row(http):
    items = [ITEMS[0] | {"id": f"P{n}x"} for n in range(260)]
    response = http.post("/v1/batch/report?sheets=none", json={"items": items})
    text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(response.content)).pages)
    assert (len(set(re.findall(r"P\d+x", text))), text.count("PREPARED BY")) == (260, 1)
    assert list(read(response.content)[0]) == ["Review package", "Review package: items 251 to 260"]


def test_past_its_limits_it_is_refused_before_any_typesetting(http):
    many = {"items": ITEMS[:1] * (limits.PACKAGE_SHEETS + 1)}
    assert faults(problem(http.post("/v1/batch/report", json=many), 413)) == [
        ("sheets", "too_large")
    ]
    table = "thread,torque\n" + "M8,20 Nm\n" * (limits.PACKAGE_ITEMS + 1)
    for response in (
        http.post("/v1/batch/report?sheets=none&model=screw", content=table, headers=CSV),
        http.post("/v1/batch/report?sheets=none", json=ITEMS[:1] * (limits.PACKAGE_ITEMS + 1)),
    ):
        assert "5,000 items" in problem(response, 413)[0]["message"]
