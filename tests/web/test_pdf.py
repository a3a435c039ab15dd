"""Sheets as PDF, as far as Python alone can tell. tests/system/test_pdf.py reads their text."""

import json
import os
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clampforce import limits
from clampforce.errors import TooLargeError, UnavailableError
from clampforce.steps import finish
from clampforce.web.sheets import typesetter
from clampforce.web.sheets.document import Paragraph, Section, Sheet, Span, Table
from clampforce.web.sheets.pdf import to_pdf, to_pdf_in_child
from tests.support.client import connect, faults, problem
from tests.support.commands import run
from tests.support.designs import SCREW, nasa_calibration, q
from tests.support.processes import service, wait_until
from tests.support.strategies import designs

LINK = "/v1/screw/report?torque=20 Nm&thread=M8"
FIT = "/v1/screw/calibrate/report?format=pdf"


def pdf(response):
    assert response.status_code == 200, response.text
    assert response.headers["content-type"] == "application/pdf"
    assert response.content.startswith(b"%PDF-1.7")
    return response.content


def sheet_of(*blocks, part_number=""):
    header = [("Part number", part_number), *[("Other", "")] * 3]
    return [Sheet("Title", header, [Section("text", None, blocks)])]


def long_fit(name=""):
    """One that keeps the typesetter at work for some seconds."""
    readings = [
        {"applied": q(20, "Nm"), "measured": q(9000 + n % 999, "N"), "specimen": f"{name}{n}"}
        for n in range(limits.READINGS)
    ]
    return {"input": {"thread": "M8"}, "readings": readings}


@pytest.mark.parametrize(
    ("method", "path", "body"),
    [
        ("POST", "/v1/screw/report?", SCREW),
        ("GET", f"{LINK}&", None),
        ("POST", "/v1/screw/specify/report?", {"input": {"thread": "M8", "grade": "8.8"}}),
        ("GET", "/v1/screw/specify/report?thread=M8&grade=8.8&", None),
        ("POST", "/v1/screw/calibrate/report?", nasa_calibration()),
    ],
)
def test_every_sheet_comes_as_pdf_a_on_either_paper(http, method, path, body):
    for paper, size in (("", b"595.2756 841.8898"), ("&paper=letter", b"612 792")):
        content = pdf(http.request(method, f"{path}format=pdf{paper}", json=body))
        assert b"/MediaBox[0 0 %b]" % size in content
        assert b"<pdfaid:part>2</pdfaid:part><pdfaid:conformance>U<" in content


@pytest.mark.parametrize(
    ("accept", "query", "expected"),
    [
        ("*/*", "", "text/html"),
        ("application/json", "", "text/html"),
        ("text/html, application/pdf", "", "text/html"),
        ("application/pdf", "", "application/pdf"),
        ("application/pdf, */*", "", "application/pdf"),
        ("application/pdf", "&format=html", "text/html"),
        ("text/html", "&format=PDF", "application/pdf"),
    ],
)
def test_format_overrides_accept(http, accept, query, expected):
    headers = http.get(LINK + query, headers={"Accept": accept}).headers
    assert (headers["content-type"].split(";")[0], headers["vary"]) == (expected, "Accept")
    assert ("content-disposition" in headers) == (expected == "application/pdf")


@pytest.mark.parametrize(
    ("query", "fault"),
    [
        ("format=docx", ("format", "unknown_choice")),
        ("format=pdf&paper=a3", ("paper", "unknown_choice")),
        ("format=pdf&nut_factor=-1", ("nut_factor", "out_of_range")),
    ],
)
def test_refusals_are_problem_documents(http, query, fault):
    assert faults(problem(http.get(f"{LINK}&{query}"))) == [fault]


@pytest.mark.parametrize(
    ("labels", "name"),
    [
        ({}, '"Screw_calculation.pdf"'),
        ({"part_number": "100-2040", "revision": "B"}, '"100-2040_rev_B_Screw_calculation.pdf"'),
        ({"title": '../a"\r\nX: b;'}, '"_a___X__b__calculation.pdf"'),
        ({"title": "Ø8"}, "\"_8_calculation.pdf\"; filename*=UTF-8''%C3%988_calculation.pdf"),
    ],
)
def test_the_files_name_is_safe(http, labels, name):
    response = http.post("/v1/screw/report?format=pdf", json=SCREW | labels)
    assert response.headers["content-disposition"] == f"inline; filename={name}"


def test_another_server_at_another_time_gives_the_same_bytes(http, monkeypatch):
    monkeypatch.setenv("TZ", "UTC-14")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000000")
    with service() as other, connect(other) as client:
        assert pdf(client.get(f"{LINK}&format=pdf")) == pdf(http.get(f"{LINK}&format=pdf"))


def test_typst_is_loaded_only_to_typeset():
    code = "import sys, clampforce.api.app, clampforce.web.sheets.folder; print(*sys.modules)"
    assert "typst" not in run(sys.executable, "-c", code).split()


def test_the_fonts_have_each_character_that_is_let_through():
    """Typst refuses to make PDF/A with a glyph missing."""
    text = " ".join(typesetter._UNPRINTABLE.sub("", "".join(map(chr, range(0x10000)))))
    assert set("Øßµ°±ЖΩ") < set(text)
    sheet = sheet_of(
        Paragraph([text, Span(text, "bold")]),
        Table("results", [], [[["", text]]]),
        Table("readings", list("abcde"), [[[text, *"1234"]]]),
    )
    assert to_pdf(sheet, "a4").startswith(b"%PDF")


@settings(max_examples=60)
@given(st.text(max_size=40) | st.text(st.characters(min_codepoint=0xA0, max_codepoint=0x27FF)))
def test_any_text_can_be_typeset(text):
    readings = Table("readings", list("abcde"), [[[text, *"1234"]]])
    assert to_pdf(sheet_of(Paragraph(text), readings, part_number=text), "a4").startswith(b"%PDF")


@settings(max_examples=20)
@given(designs(st.sampled_from([1] * 12 + [1e-9, 3.3, 1e6])))
def test_whatever_has_a_sheet_has_a_pdf(http, case):
    name, design = case
    page, file = (http.post(f"/v1/{name}/report?format={f}", json=design) for f in ("html", "pdf"))
    assert pdf(file) if page.is_success else problem(file) == problem(page)


def test_too_much_text_is_refused(http):
    assert faults(problem(http.post(FIT, json=long_fit("中" * 20)), 413)) == [
        ("format", "too_large")
    ]
    with pytest.raises(TooLargeError):
        to_pdf(sheet_of(Paragraph("x" * limits.PDF_CHARACTERS)), "a4")


def test_others_are_served_meanwhile_and_an_ended_typesetter_is_reported(server, http):
    with ThreadPoolExecutor(1) as pool:
        pending = pool.submit(http.post, FIT, json=long_fit())
        (pid,) = wait_until(server.typesetters, "the typesetter")
        os.kill(pid, signal.SIGSTOP)
        served = http.get("/v1/screw/specify/report?thread=M8&grade=8.8")
        os.kill(pid, signal.SIGKILL)
        assert served.is_success
        assert faults(problem(pending.result(), 503)) == [("", "interrupted")]


def test_a_caller_who_hangs_up_ends_the_typesetter(server, http):
    body = json.dumps(long_fit())
    head = f"POST {FIT} HTTP/1.1\r\nHost: x\r\nContent-Length: {len(body)}\r\n\r\n"
    with socket.create_connection(("127.0.0.1", server.port)) as connection:
        connection.sendall((head + body).encode())
        (pid,) = wait_until(server.typesetters, "the typesetter")
        os.kill(pid, signal.SIGSTOP)  # so that it cannot end by itself
    wait_until(lambda: not Path(f"/proc/{pid}").exists(), "its end")
    assert pdf(http.get(f"{LINK}&format=pdf"))


def test_a_typesetter_that_runs_out_of_time_is_ended(monkeypatch):
    monkeypatch.setattr(limits, "PDF_SECONDS", 0)
    with pytest.raises(UnavailableError, match="took over 0 s"):
        finish(to_pdf_in_child(sheet_of(), "a4"))


def test_only_so_many_wait_their_turn():
    waiting = [to_pdf_in_child(sheet_of(), "a4") for _ in range(limits.PDFS_PENDING)]
    for each in waiting:
        next(each)
    with pytest.raises(UnavailableError, match="Too many PDFs"):
        finish(to_pdf_in_child(sheet_of(), "a4"))
    for each in waiting:
        each.close()
    assert finish(to_pdf_in_child(sheet_of(), "a4")) == to_pdf(sheet_of(), "a4")


def test_a_failure_of_the_template_does_not_quote_the_sheet():
    with pytest.raises(RuntimeError, match=r"^The program that typesets sheets has failed\.$"):
        finish(to_pdf_in_child(sheet_of(Table("secret", [], [[["a"]]])), "a4"))


def test_long_labels_on_every_page_stay_within_the_memory_or_are_refused(http):
    labels = dict.fromkeys(("part_number", "revision"), "中" * limits.LABEL_LENGTH)
    assert pdf(http.post(FIT, json=long_fit() | labels))
    refused = http.post(
        f"{FIT}&paper=letter", json=long_fit("x" * 72) | labels | {"title": "中" * 256}
    )
    assert faults(problem(refused, 413)) == [("format", "too_large")]
