"""What a user sees of a sheet beside its stored values, which is all that calamine gives."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

UNCALCULATED = "#UNCALCULATED!"
# The number formats 0% and 0.00%, which a workbook need not define.
BUILT_IN_PERCENTAGES = frozenset({9, 10})
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')

Place = tuple[int, int]


@dataclass
class Look:
    """Rows and columns count from 0. An error cell is empty to calamine, so its text is here."""

    hidden_rows: set[int] = field(default_factory=set)
    percentages: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    errors: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    merged: list[tuple[Place, Place]] = field(default_factory=list)


def is_percentage(number_format: str) -> bool:
    r"""Whether the format shows a hundred times the value.

    >>> is_percentage("0.0%"), is_percentage('0" %"'), is_percentage(r"0\%")
    (True, False, False)
    """
    return "%" in _LITERAL.sub("", number_format)
