"""Numbers as people write them: fractions, decimal commas and thousands separators."""

import re
import unicodedata
from math import gcd, isfinite
from typing import Literal

from clampforce import limits
from clampforce.errors import TextError, quote

DecimalMark = Literal[".", ","]

# East Asian keyboards type these in place of the ASCII characters.
_FULL_WIDTH = {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)} | {"\u3000": " "}
_TIDY = str.maketrans(
    _FULL_WIDTH
    | {"\u2044": "/", "\u2215": "/", "\u2019": "'"}
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")
    | dict.fromkeys("\t\u00a0\u2009\u202f", " ")
    | {c: " " + unicodedata.normalize("NFKC", c).replace("\u2044", "/") for c in "¼½¾⅛⅜⅝⅞"}
)
_QUANTITY = re.compile(
    r"""
    (?P<sign>[+-])?[ ]*
    (?:
        (?:(?P<whole>[0-9]+)(?:[ ]+|-[ ]?))? (?P<top>[0-9]+)/(?P<bottom>[0-9]+)
      | (?P<digits>[1-9][0-9]{0,2}(?:[ '][0-9]{3})+(?![0-9])[0-9.,]* | [.,]?[0-9][0-9.,]*)
        (?P<exponent>[eE][+-]?[0-9]+)?
    )
    [ ]*(?P<unit>(?![-+*^.,0-9]).*|(?<=[ ])1(?:/.*)?)
    """,
    re.VERBOSE,
)
# One number among others, without its sign. A bare `3/4` is two of these.
NUMBER = (
    r"(?:[0-9]+(?:[ ]+|-[ ]?))[0-9]+/(?:2|3|4|8|16|32|64)(?![0-9]|[.,][0-9])"
    r"|(?:[1-9][0-9]{0,2}(?:[ '][0-9]{3})+(?![0-9])|(?:(?<![\w.,])[.,])?[0-9]+)(?:[.,][0-9]+)*"
    r"(?:[eE][+-]?[0-9]+)?"
)
_NUMBERS = re.compile(NUMBER)
_STARTS_AS_NUMBER = re.compile(r"[-+±~≈(/ ]*[.,]?[0-9]")
_SOLD_IN_FRACTIONS = re.compile(
    r"(?:sq\.? ?)?(?:\"|\u2033|\u201d|''?|in(?:ch|ches|s)?|ft|foot|feet|lb[sm]?|pounds?|oz)"
    r"\.?\^?[2²]?",
    re.IGNORECASE,
)
_HALVINGS = (2, 4, 8, 16, 32, 64, 128)
# In 1,250 or 1.250 the mark may be decimal or may separate thousands.
_AMBIGUOUS_DIGITS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_DIGITS_BY_MARK: dict[DecimalMark, re.Pattern[str]] = {
    ".": re.compile(r"(?:[0-9]*|[1-9][0-9]{0,2}(?:([, '])[0-9]{3})(?:\1[0-9]{3})*)(?:\.[0-9]*)?"),
    ",": re.compile(r"(?:[0-9]*|[1-9][0-9]{0,2}(?:([. '])[0-9]{3})(?:\1[0-9]{3})*)(?:,[0-9]+)?"),
}


def tidy(text: str) -> str:
    """Replace wide characters, dashes, odd spaces and signs such as ½ by their ASCII forms."""
    return text.translate(_TIDY).strip()


def is_fraction(top: int, bottom: int, unit: str) -> bool:
    """Whether a slash divides. Torque tables and data sheets also put one between two values.

    >>> is_fraction(1, 18, "in"), is_fraction(3, 4, "Nm"), is_fraction(7, 8, "in")
    (True, True, True)
    >>> is_fraction(20, 25, "Nm"), is_fraction(20, 40, "g"), is_fraction(7, 8, "in-lb")
    (False, False, False)
    """
    if top == 1 or (top, bottom) == (3, 4):
        return bottom > 1
    lowest = 0 < top < bottom and gcd(top, bottom) == 1
    if not unit:
        return lowest or (0 < top < bottom and bottom in (100, 1000))
    if _SOLD_IN_FRACTIONS.fullmatch(unit):
        halved = bottom in _HALVINGS and (top % 2 == 1 or top < bottom > 8)
        return halved or (top < bottom == 1000) or (lowest and (bottom == 3 or bottom > 2 * top))
    return lowest and bottom in _HALVINGS and bottom > 2 * top


def _possible_marks(found: re.Match[str]) -> list[DecimalMark]:
    """The decimal marks with which a number's digits can be read."""
    digits = found["digits"]
    if found["exponent"] and _AMBIGUOUS_DIGITS.fullmatch(digits):
        return ["." if "." in digits else ","]
    return [mark for mark, pattern in _DIGITS_BY_MARK.items() if pattern.fullmatch(digits)]


def revealed_mark(text: str) -> DecimalMark | None:
    """The decimal mark that a text proves its writer to use, if it proves one.

    >>> revealed_mark("0,3"), revealed_mark("1,250.5 N"), revealed_mark("1,250")
    (',', '.', None)
    >>> revealed_mark("10 ± 0,5 Nm")
    ','
    """
    if len(text) > limits.TEXT_LENGTH or not _STARTS_AS_NUMBER.match(text := tidy(text)):
        return None
    revealed: set[DecimalMark] = set()
    for found in map(_QUANTITY.fullmatch, _NUMBERS.findall(text)):
        if found and found["digits"] and len(marks := _possible_marks(found)) == 1:
            revealed.update(marks)
    return revealed.pop() if len(revealed) == 1 else None


def check_length(text: str) -> None:
    """Refuse a quantity that is too long, before any pattern sees it."""
    if len(text) > limits.TEXT_LENGTH:
        raise TextError("too_long", f"A quantity has at most {limits.TEXT_LENGTH} characters.")


def split_quantity(
    text: str, mark: DecimalMark | None = None, *, point_is_decimal: bool = False
) -> tuple[float, str]:
    """Split a text into its number and the spelling of its unit.

    `1,250` and `1.250` are read by `mark`, the writer's known decimal mark. Without it they are
    errors, except `1.250` where `point_is_decimal`.

    >>> split_quantity("2 1/2 in"), split_quantity("1.250,5 N"), split_quantity("1,250 N", ",")
    ((2.5, 'in'), (1250.5, 'N'), (1.25, 'N'))
    """
    check_length(text)
    found = _QUANTITY.fullmatch(tidy(text))
    if found is None:
        raise not_a_number(text)
    value = (
        _read_decimal(found, mark, point_is_decimal) if found["digits"] else _read_fraction(found)
    )
    if not isfinite(value):
        raise TextError("not_finite", f"{quote(text)} is too large a number. Check its exponent.")
    return (-value if found["sign"] == "-" else value), found["unit"]


def not_a_number(text: str) -> TextError:
    return TextError(
        "not_a_number",
        f"{quote(text)} cannot be read. Write one number, such as 12, 1.5 or 2 1/2, then any unit.",
    )


def _read_fraction(found: re.Match[str]) -> float:
    top, bottom = int(found["top"]), int(found["bottom"])
    usual = bottom in _HALVINGS or bottom <= 10
    if bottom == 0 or (found["whole"] and (top >= bottom or not usual)):
        raise not_a_number(found.string)
    if not (found["whole"] or is_fraction(top, bottom, found["unit"])):
        raise TextError("two_values", f"{quote(found.string)} is two values. Give one.")
    return int(found["whole"] or 0) + top / bottom


def _read_decimal(found: re.Match[str], mark: DecimalMark | None, point_is_decimal: bool) -> float:
    digits, marks = found["digits"], _possible_marks(found)
    if not marks:
        raise not_a_number(found.string)
    if len(marks) == 1:
        mark = marks[0]
    elif mark is None and _AMBIGUOUS_DIGITS.fullmatch(digits):
        if not (point_is_decimal and "." in digits):
            raise TextError(
                "ambiguous_number",
                f"{quote(digits)} could be {digits[:-4] + digits[-3:]} or "
                f"{float(digits.replace(',', '.')):g}. Leave out a thousands separator, add a zero "
                f'to decimals ({digits}0), or set "decimal" to "point" or "comma".',
            )
        mark = "."
    plain = "".join("." if c == mark else c for c in digits if c == mark or c.isdigit())
    return float(plain + (found["exponent"] or ""))


def plain_number(value: float) -> str:
    """A number as text, with all its digits and no needless ".0".

    >>> plain_number(10.0), plain_number(0.1)
    ('10', '0.1')
    """
    return repr(value).removesuffix(".0")


def with_decimal_mark(text: str | None, mark: DecimalMark | None) -> str | None:
    """A text for a drawing, with the caller's decimal mark in its numbers."""
    return text and re.sub(r"(?<=\d)\.(?=\d)", mark or ".", text)
