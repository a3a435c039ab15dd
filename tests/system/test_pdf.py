"""Sheets as PDF, read back by poppler."""

import re
import unicodedata
from collections import Counter
from html import unescape

import pytest

from tests.support.commands import run
from tests.support.designs import (
    GEVS,
    OVER_CENTRE,
    SCREW,
    SHOCK,
    VARIETY,
    WEDGELOCK,
    nasa_calibration,
    q,
    without,
)

LABELS = {"part_number": "100-2040", "revision": "B7"}
MODULE = without(WEDGELOCK, "torque") | {"grade": "A4-80", "retention": SHOCK}
SWINGS = [{"applied": q(hand, "N"), "measured": q(36 * hand, "N")} for hand in (20, 40, 60)]
REQUESTS = [
    *VARIETY,
    ("wedgelock/specify", {"input": MODULE}),
    ("wedgelock/specify", {"input": MODULE | {"grade": "A2-50"}}),
    ("screw/calibrate", nasa_calibration()),
    ("eccentric-cam/calibrate", {"input": OVER_CENTRE, "readings": SWINGS}),
]
# A page repeats a table's head, and a browser draws roots and bullets without any text.
# The last is the unseen mark that follows a specimen's name.
NOT_COMPARED = re.compile("inputasenteredasused|specimenappliedmeasuredpredictedratio|[√•\u200e]")


@pytest.fixture
def saved(http, tmp_path):
    def save(route, body, **query):
        response = http.post(f"/v1/{route}/report", json=body, params=query | {"format": "pdf"})
        assert response.status_code == 200, response.text
        (tmp_path / "sheet.pdf").write_bytes(response.content)
        return tmp_path / "sheet.pdf"

    return save


def pages_of(path):
    """The text of each page. Poppler leaves out whatever lies beyond the paper's edge."""
    return run("pdftotext", "-raw", path, "-").split("\f")[:-1]


def squeezed(text):
    """Text without its spaces, capitals and the italics of mathematics."""
    return NOT_COMPARED.sub("", "".join(unicodedata.normalize("NFKC", text).lower().split()))


def squeezed_html(html):
    return squeezed(unescape(re.sub(r"<[^>]+>", "", html)))


def body_of(pages):
    """The pages' text between the title block, which each must have, and the page count."""
    frame = r"PART NUMBER\n100-2040\nREVISION\nB7\n.*?UNITS\n\w+\n(.*)Printed by clampforce"
    return "".join(
        re.fullmatch(f"{frame} Page {number} of {len(pages)}\n?", text, re.S)[1]
        for number, text in enumerate(pages, 1)
    )


@pytest.mark.parametrize(("index", "request_"), list(enumerate(REQUESTS)))
def test_the_pdf_says_what_the_html_says(http, saved, index, request_):
    route, body = request_
    query = {"units": ("metric", "us")[index % 2], "paper": ("a4", "letter")[index // 2 % 2]}
    printed = squeezed(body_of(pages_of(saved(route, body | LABELS, **query))))
    page = http.post(f"/v1/{route}/report", json=body | LABELS, params=query).text
    main = page.partition("<main>")[2]
    assert Counter(printed) == Counter(squeezed_html(main))
    # A power of a symbol with an index is read in another order, so only figures are compared.
    lines = re.findall(r"<(h1|h2|p|tr|text)\b[^>]*>(.*?)</\1>", main, re.S)
    lines += re.findall(r'<(math)[^>]*>(<mo form="infix">.*?)</math>', main, re.S)
    assert [text for _, line in lines if (text := squeezed_html(line)) not in printed] == []


def test_fonts_are_embedded_and_pictures_are_vectors(saved):
    path = saved("wedgelock", WEDGELOCK | {"retention": GEVS | {"quality_factor": 10}})
    fonts = run("pdffonts", path).splitlines()[2:]
    assert fonts
    assert all(re.search(r"\+(Libertinus|NewCM|DejaVuSansMono).* yes yes yes", f) for f in fonts)
    assert run("pdfimages", "-list", path).splitlines()[2:] == []


def test_users_text_stays_text(saved):
    hostile = '#read("sheet.typ") $x^2$ *b* _i_ <l> @r \\ // -- ... "q" ~ </svg> {page} Жß'
    pages = pages_of(saved("screw", SCREW | {"title": hostile, "part_number": hostile}))
    assert squeezed(pages[0]).count(squeezed(hostile)) == 2


def test_a_character_that_no_font_has_is_shown_by_its_code(saved):
    for page in pages_of(saved("screw", SCREW | {"part_number": "部1\u202e2"})):
        assert "[U+90E8]1[U+202E]2" in page
        assert "such as [U+90E8], stands for a character that this PDF cannot print" in page


def test_the_longest_texts_stay_on_the_paper(saved):
    labels = {"title": "Ж" * 256, "part_number": "Щ" * 256, "revision": "Ю" * 256}
    fit = nasa_calibration()
    fit["readings"][0]["specimen"] = "Ы" * 64
    pages = pages_of(saved("screw/calibrate", fit | labels))
    assert all((page.count("Щ"), page.count("Ю")) == (256, 256) for page in pages)
    assert ("".join(pages).count("Ж"), "".join(pages).count("Ы")) == (256, 64)


def test_every_reading_of_a_long_fit_is_printed(saved):
    readings = [
        {"applied": q(20, "Nm"), "measured": q(9000 + n, "N"), "specimen": f"S{n}"}
        for n in range(999)
    ]
    path = saved("screw/calibrate", {"input": {"thread": "M8"}, "readings": readings} | LABELS)
    found = re.findall(r"S(\d+)\s+20\sN·m\s+(\d+)\sN", body_of(pages_of(path)))
    assert found == [(str(n), str(9000 + n)) for n in range(999)]
