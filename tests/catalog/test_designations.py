from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clampforce.catalog.levers import LEVERS
from clampforce.catalog.threads import THREADS
from clampforce.errors import TextError
from clampforce.parsing.levers import find_lever
from clampforce.parsing.threads import find_thread
from tests.support.client import faults
from tests.support.designs import SCREW


@pytest.mark.parametrize(
    ("texts", "millimetres", "pitch"),
    [
        ("M8|m8|M 8|M8x1.25|M8-1.25|M8 x 1,25|M8-6g|M8x1.25-6H LH|M8 coarse", 8, 1.25),
        ("m8 x 1|M8×1|MF8x1|M8X1.0|M8x1mm|M8x1 fine", 8, 1),
        ("M1.6|M1,6", 1.6, 0.35),
        ("M24x2", 24, 2),
        (
            "#6-32|6-32|6-32 UNC|No. 6-32|#6 UNC|6x32|.138-32|0.1380-32 UNC-2A|#6–32",
            3.5052,
            25.4 / 32,
        ),
        ("10-32|#10-32 UNF|10 UNF|10-32UNF-3B", 4.826, 25.4 / 32),
        ('1/4"-20|1/4-20|¼-20|1/4 in-20|1/4 UNC|.250-20|1/4 - 20 UNRC|1/4" 20 TPI', 6.35, 1.27),
        ("0-80|#0-80", 1.524, 25.4 / 80),
        ("1-64|#1-64", 1.8542, 25.4 / 64),
        ('1-8|1"-8|1" UNC', 25.4, 25.4 / 8),
    ],
)
def test_threads_as_people_write_them(api, texts, millimetres, pitch):
    for text in texts.split("|"):
        result = api("screw", SCREW | {"thread": text})
        found = result["screw_diameter"]["value"], result["pitch"]["value"]
        assert found == pytest.approx((millimetres, pitch)), text


@pytest.mark.parametrize(
    "text",
    [
        "M8/M10",
        "M8x0.9",
        "M8 fine",
        "M13",
        "M42",
        "#6",
        "6-32 UNF",
        "#1-8",
        '6"-32',
        "1 UNC",
        "8",
        "",
    ],
)
def test_an_unclear_thread_is_refused(api, text):
    assert faults(api.refusal("screw", SCREW | {"thread": text})) == [("thread", "unknown_thread")]


@pytest.mark.parametrize("text", ["Jun-32", "Okt 32", "6/1/1932", "01.06.1932"])
def test_a_thread_that_became_a_date_is_recovered(text):
    thread, (note,) = find_thread.read(text)
    assert (thread.size, note.code) == ("#10" if "Okt" in text else "#6", "thread_was_date")


def test_every_listed_name_finds_its_own_entry():
    assert [find_thread(f"{t.designation} {t.series}") for t in THREADS] == list(THREADS)
    assert [find_lever(lever.name) for lever in LEVERS] == list(LEVERS)


@pytest.mark.parametrize(
    "text", ["GN 927.7-101-M8-B", "gn927.7-101", "927.7-101-M10-40-A", "GN 927,7 – 101 – M8"]
)
def test_part_numbers(text):
    assert find_lever(text).name == "GN 927.7-101"


@pytest.mark.parametrize(
    "text", ["GN 927.1-101", "GN 927-100", "GN 927.7", "GN 9277-101", "GN 927-44.5"]
)
def test_an_unlisted_lever_is_refused(api, text):
    errors = api.refusal("cam-lever", {"catalog_lever": text})
    assert faults(errors) == [("catalog_lever", "unknown_lever")]


PIECES = [*'0123456789#Mx-/., "', "GN", "927", "UNC", "UNF", "1/4", "32", "101", "²", "٣", "\n"]
PIECES += ["Jun", "Tr", "P", "mm", "TPI", "fine", "DIN", "6g", "2020", "(", "1.25"]


@settings(max_examples=3000)
@given(st.lists(st.sampled_from(PIECES)).map("".join) | st.text())
def test_fuzzed_text_is_an_entry_or_a_clear_error(text):
    with suppress(TextError):
        assert find_thread(text).designation in {thread.designation for thread in THREADS}
    with suppress(TextError):
        assert find_lever(text) in LEVERS


@pytest.mark.parametrize(
    ("text", "thread"),
    [
        ("2027-10-24", "#10-24"),
        ("10/24/2047", "#10-24"),
        ("2032-08-01", "#8-32"),
        ("2032-12-01", "#12-32"),
    ],
)
def test_a_date_is_read_the_same_in_any_year(text, thread):
    assert find_thread(text).designation == thread


@pytest.mark.parametrize("text", ["2028-01-04", "1/4/2028", "46756", "2028-12-01"])
def test_a_date_that_a_bare_size_becomes_in_its_year_is_refused(text):
    with pytest.raises(TextError, match=r'of "(1/4-28" or "1/4-20|#12-28" or "1-12)", as a date'):
        find_thread(text)
