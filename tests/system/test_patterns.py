"""No pattern takes more than linear time on a caller's text, unless that text is short.

The steps are counted, and nothing is timed. It takes a minute, and so is not a quick test.
"""

import json
import sys

import pytest

from clampforce import limits
from tests.support.backtracking import steepest_growth
from tests.support.commands import run

# For twice the text. Linear growth gives up to 2, and quadratic growth nearly 4.
STEEPEST = 2.2
# A label, with some marks that its reader puts in.
SHORT = limits.LABEL_LENGTH + 44


@pytest.mark.parametrize(
    ("pattern", "method"),
    [(r"\s*x?\s*$", "match"), (r"[0-9]+ ?mm", "search"), (r"(?P<a>.*?)[-+ ]*;", "fullmatch")],
)
def test_the_count_finds_a_pattern_that_backtracks(pattern, method):
    assert steepest_growth(pattern, 0, method)[0] > STEEPEST


def test_every_pattern_that_sees_a_long_text_is_linear():
    seen = json.loads(run(sys.executable, "-m", "tests.support.watch_patterns"))
    # The typesetter's is on its own table of characters.
    long = [each for each in seen if each[3] > SHORT and "typesetter" not in each[4]]
    assert len(long) > 100
    growths = {(place, pattern): steepest_growth(pattern, *how) for pattern, *how, _, place in long}
    assert {key: growth for key, growth in growths.items() if growth[0] > STEEPEST} == {}
