"""Quantities as manuals print them: `6-8 in-lb`, `10 Nm ± 5 %`, `20 Nm (15 ft-lb)`, `1 lb 4 oz`.

A phrase is split into terms, each a number with its unit. The terms make one amount, which is a
value or a range. Any further amounts repeat it in other units, and must agree with it.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from math import isfinite
from typing import NamedTuple

from clampforce.errors import TextError, quote
from clampforce.units import kinds
from clampforce.units.convert import factor, scale
from clampforce.units.kinds import Kind
from clampforce.units.numbers import (
    NUMBER,
    DecimalMark,
    check_length,
    is_fraction,
    not_a_number,
    revealed_mark,
    split_quantity,
    tidy,
)
from clampforce.units.spellings import is_per_inch, normalize, pint_expression


class Phrase(NamedTuple):
    """A quantity that was read from text.

    A range has its middle as `value`, and a `half_width`. `prefix` is "±", "max", "min" or empty.
    It `is_confirmed` if the text repeats it in another unit.
    """

    value: float
    unit: str
    half_width: float | None = None
    prefix: str = ""
    is_confirmed: bool = False


# --- From text to terms ---

# The links between terms, beside a bare + or -.
_RANGE, _PLUS_MINUS, _SLASH, _REPEAT = "to", "±", "/", "("

# A query turns an unescaped + into a space, which leaves " /-" of "+/-".
_PLUS_MINUS_SIGN = re.compile(r"\+ ?/? ?-|(?<= )/-|-/\+")
_RANGE_SIGN = re.compile(
    r"\.{2,3}|[…~\u301c\u223c÷]|--|(?<![^\W\d_])(?:to|bis|à|and)(?= ?[-+.,0-9])", re.I
)
_BRACKETS = str.maketrans("[{]}", "(())")
_ANY_NUMBER = re.compile(rf"(?<![\^0-9])(?<!\*\*)(?:{NUMBER})")
# Where a unit can have a power, a digit straight after a letter is one: mm2, m/s2.
_NUMBER_BESIDE_POWERS = re.compile(rf"(?<![\^\w])(?<!\*\*)(?:{NUMBER})")
_WITH_POWERS = (kinds.AREA, kinds.PRESSURE, kinds.ACCELERATION, kinds.PSD, kinds.THERMAL_RESISTANCE)
_GAP = re.compile(r"(?P<unit>.*?)(?P<link>[-+±~/(),;= ]*)")
_LINKS = {
    "": "",
    "~": _RANGE,
    "-": "-",
    "+": "+",
    "±": _PLUS_MINUS,
    "/": _SLASH,
    "/-": "-",
    "/+": "+",
} | dict.fromkeys("(,;=", _REPEAT)
_DECIMALS = re.compile(r"[.,]([0-9]+)(?:[eE]([+-]?[0-9]+))?$")


class _Term(NamedTuple):
    """One number of a phrase, with its unit and the link that joins it to the number before.

    `resolution` is the value of one in its last printed digit.
    """

    link: str
    value: float
    unit: str
    resolution: float
    text: str


def _resolution(number: str, value: float) -> float:
    """The value of one in a number's last digit; 1 % for a fraction or with an exponent."""
    decimals = _DECIMALS.search(number)
    if "/" in number or "e" in number.lower():
        return 0.01 * value
    is_grouped = decimals and len(decimals[1]) == 3 and value >= 1000
    return 10.0 ** -len(decimals[1]) if decimals and not is_grouped else 1.0


def _read_link(signs: str) -> tuple[str, int] | None:
    """The link that the signs between two numbers make, and the sign of the second number."""
    signs = signs.replace(" ", "").replace(")", "")
    if signs[1:] in ("±", "~") and signs[0] in "(,":
        return (_PLUS_MINUS if signs[1] == "±" else _REPEAT), 1
    if signs in _LINKS:
        return _LINKS[signs], 1
    if signs[:-1] in _LINKS and signs[-1] in "+-":
        return _LINKS[signs[:-1]], -1 if signs[-1] == "-" else 1
    return None


def _trim_unit(text: str) -> str:
    """Strip a unit of the punctuation and closing bracket that belong to the phrase."""
    text = text.strip(" ,;")
    if text.count(")") > text.count("("):
        text = (
            text.removeprefix(")") if text.startswith(")") else text.rstrip(". ").removesuffix(")")
        )
    return text.strip()


def _join_fractions(terms: list[_Term], column_unit: str) -> list[_Term]:
    """Join two terms into one wherever the slash between them divides."""
    joined: list[_Term] = []
    for index, term in enumerate(terms):
        top = joined[-1] if joined else term
        unit = next((later.unit for later in terms[index:] if later.unit), column_unit)
        whole = term.link == _SLASH and not top.unit and top.text.isdigit() and term.text.isdigit()
        if whole and is_fraction(int(top.text), int(term.text), unit):
            value = top.value / term.value
            joined[-1] = _Term(top.link, value, term.unit, 0.01 * abs(value), "/")
        else:
            joined.append(term)
    return joined


def _split_terms(
    kind: Kind, text: str, mark: DecimalMark | None, point_is_decimal: bool, column_unit: str
) -> list[_Term]:
    """Split a text into its numbers, each with its unit and link.

    >>> terms = _split_terms(kinds.TORQUE, "1/2 to 2 Nm (11 in-lb)", None, True, "")
    >>> [term[:3] for term in terms]
    [('', 0.5, ''), ('to', 2.0, 'Nm'), ('(', 11.0, 'in-lb')]
    """
    signed = _PLUS_MINUS_SIGN.sub("±", _RANGE_SIGN.sub("~", text.translate(_BRACKETS)))
    numbers = list(
        (_NUMBER_BESIDE_POWERS if kind in _WITH_POWERS else _ANY_NUMBER).finditer(signed)
    )
    opening = signed[: numbers[0].start()].strip("( ") if numbers else None
    if opening not in ("", "+", "-", "±"):
        raise not_a_number(text)
    link = (_PLUS_MINUS if opening == "±" else ""), -1 if opening == "-" else 1
    terms = []
    for found, following in zip(numbers, [*numbers[1:], None], strict=True):
        value, _ = split_quantity(found[0], mark, point_is_decimal=point_is_decimal)
        gap = _GAP.fullmatch(signed[found.end() : following and following.start()])
        if gap is None or (after := _read_link(gap["link"]) if following else link) is None:
            raise not_a_number(text)
        unit = _trim_unit(gap["unit"] if following else gap[0])
        if unit.startswith((*"-+±~*^.,", "/ ")) or unit == "/":
            raise not_a_number(text)
        terms.append(_Term(link[0], link[1] * value, unit, _resolution(found[0], value), found[0]))
        link = after
    return _join_fractions(terms, column_unit)


# --- From terms to an amount ---


class Amount(NamedTuple):
    """A value or a range in one unit. `rounding` is how far printing may have moved each end."""

    middle: float
    unit: str
    half_width: float | None
    rounding: float


# A larger unit, and the smaller one that may follow it.
_COMPOUNDS = {("pound", "ounce"), ("force_pound", "force_ounce"), ("foot", "inch")}
_COMPOUNDS |= {("hour", "minute"), ("minute", "second")}
# Two torques with a slash between them are a range only up to this ratio.
_WIDEST_SLASH = 2
# As likely a fraction as a range, and so neither.
_USUAL_FRACTIONS = {(2, 3), (5, 8), (7, 8), (9, 16), (11, 16), (13, 16), (15, 16)}


def _expression(kind: Kind, unit: str) -> str | None:
    return pint_expression(kind, normalize(unit))


def same_unit(kind: Kind, a: str, b: str) -> bool:
    """Whether two spellings mean the same unit."""
    if kind is kinds.LENGTH and (is_per_inch(a) or is_per_inch(b)):
        return is_per_inch(a) and is_per_inch(b)
    return scale(kind, a) == scale(kind, b)


def _two_values_error(text: str, why: str) -> TextError:
    return TextError("two_values", f"{quote(text)} {why}")


def _is_percentage(kind: Kind, term: _Term) -> bool:
    return term.unit.startswith("%") and kind is not kinds.RATIO


def _is_subunit(kind: Kind, large: _Term, small: _Term) -> bool:
    """Whether a term follows another in its next smaller unit, as ounces follow pounds."""
    return (
        not small.link
        and (_expression(kind, large.unit), _expression(kind, small.unit)) in _COMPOUNDS
    )


def _is_compound(kind: Kind, large: _Term, small: _Term) -> bool:
    """Whether two terms add up to one value, as in `1 lb 4 oz`."""
    if not _is_subunit(kind, large, small):
        return False
    fits = small.value * factor(kind, small.unit) < factor(kind, large.unit)
    return fits and large.value % 1 == 0 and large.value >= 0


def _in_one_unit(kind: Kind, terms: list[_Term], default: str) -> tuple[list[float], str]:
    """The terms' values in the first unit that they name. A percentage is of the first value."""
    units = [
        term.unit.removeprefix("%").strip() if _is_percentage(kind, term) else term.unit
        for term in terms
    ]
    unit = next(filter(None, units), default)
    values = []
    for term, own in zip(terms, units, strict=True):
        # In "+10/-5 %" the sign at the end is that of both.
        shares_sign = term is not terms[0] and not term.unit and _is_percentage(kind, terms[-1])
        if _is_percentage(kind, term) or shares_sign:
            values.append(abs(terms[0].value) * term.value / 100)
        elif own and own != unit:
            values.append(term.value * factor(kind, own) / factor(kind, unit))
        else:
            values.append(term.value)
    return values, unit


def _combine_terms(kind: Kind, text: str, terms: list[_Term], default_unit: str) -> Amount:
    """Combine terms into a value, a value with a tolerance, or a range."""
    values, unit = _in_one_unit(kind, terms, default_unit)
    links, first, last = [term.link for term in terms[1:]], values[0], values[-1]
    rounding = sum(term.resolution for term in terms if not _is_percentage(kind, term)) / 2
    if _is_percentage(kind, terms[0]):
        factor(kind, "%")  # raises, since a percentage cannot come first
    if not links:
        return Amount(first, unit, None, rounding)
    if links == [""] and _is_compound(kind, *terms):
        return Amount(first + last, unit, None, 0.01 * first)
    if links == [_PLUS_MINUS] and last >= 0:
        return Amount(first, unit, last, rounding)
    if sorted(links) == ["+", "-"] and min(values[1:]) >= 0:
        up, down = values[1:] if links[0] == "+" else values[:0:-1]
        return Amount(first + (up - down) / 2, unit, (up + down) / 2, rounding)
    if links in ([_RANGE], ["-"], [_SLASH]) and not _is_percentage(kind, terms[1]):
        could_divide = (first, last) in _USUAL_FRACTIONS
        too_wide = last > _WIDEST_SLASH * first
        if first <= last and not (links == [_SLASH] and (could_divide or too_wide)):
            half = (last - first) / 2
            return Amount(
                (first + last) / 2, unit, half, max(term.resolution for term in terms) / 2
            )
    raise _unclear_error(kind, text, links)


def _unclear_error(kind: Kind, text: str, links: list[str]) -> TextError:
    if links in ([""], ["+"]) and kind is not kinds.TORQUE:
        return not_a_number(text)
    hint = "Write one, with a fraction as a decimal." if _SLASH in links else "Write one."
    if kind is kinds.TORQUE:
        hint += ' A range runs upward, as in "20-22 Nm"; of several stages, give the last.'
    return _two_values_error(text, f"has more than one value. {hint}")


# --- Repeats in other units ---

# Manuals take a kilogram-force as 10 N, and convert onward from that.
_KILOGRAM_SLACK = 0.02


def _split_repeats(kind: Kind, terms: list[_Term]) -> Iterator[list[_Term]]:
    """Group the terms: those of the value, then those of each repeat in another unit."""
    group = terms[:1]
    for index, (before, term) in enumerate(pairwise(terms), 1):
        unit = next((later.unit for later in terms[index:] if later.unit), "")
        both = before.unit and unit and "%" not in before.unit + unit
        may_repeat = both and term.link in ("", _SLASH) and not _is_subunit(kind, before, term)
        if term.link == _REPEAT or (may_repeat and not same_unit(kind, before.unit, unit)):
            yield group
            group = []
        group.append(term)
    yield group


def agree(kind: Kind, a: Amount, b: Amount) -> bool:
    """Whether two amounts are equal, within the rounding of their printed digits."""
    one, other = scale(kind, a.unit), scale(kind, b.unit)
    allowed = a.rounding * one.factor + b.rounding * other.factor
    if one == other and a.half_width is None and b.half_width is None:
        allowed = 0
    if any("force_kilogram" in (_expression(kind, each.unit) or "") for each in (a, b)):
        allowed += _KILOGRAM_SLACK * abs(a.middle) * one.factor
    apart = abs(one.to_si(a.middle) - other.to_si(b.middle))
    if a.half_width is not None and b.half_width is not None:
        apart += abs(a.half_width * one.factor - b.half_width * other.factor)
    return bool(apart <= allowed * (1 + 1e-9))


def _merge_repeats(kind: Kind, text: str, main: Amount, repeats: list[Amount]) -> Amount:
    """Check that the repeats agree with the main amount, and adopt a tolerance that it lacks.

    A repeat may agree by way of another: 100 Nm (10 m·kg, 72 ft·lb).
    """
    agreed = [main]
    for repeat in sorted(repeats, key=lambda each: not agree(kind, main, each)):
        if not any(agree(kind, each, repeat) for each in agreed):
            raise _two_values_error(text, "gives values that disagree. Check them, and write one.")
        agreed.append(repeat)
        if main.half_width is None and repeat.half_width is not None:
            size = factor(kind, repeat.unit) / factor(kind, main.unit)
            main = main._replace(half_width=repeat.half_width * size)
    return main


# --- The whole phrase ---


def _word_pattern(forms: str) -> re.Pattern[str]:
    return re.compile(rf"\(?(?<![^\W\d_])(?:{forms})(?![^\W\d_])[.:]?\)?", re.IGNORECASE)


_APPROXIMATELY = _word_pattern(r"approx|about|ca|nom|nominal|typ|typical|from|von|between|^[~≈]")
# Words that only say what a field of this kind means anyway.
_NEUTRAL_WORDS = {
    kinds.ACCELERATION: _word_pattern(r"(?<!k[ -])(?<!to[ -])(?:0-)?(?:peak|pk)(?![ -](?:to|p))"),
    kinds.LENGTH: _word_pattern("rms|rq"),
}
_LIMITS = {
    "max": _word_pattern("max|maximum|up to|^[<≤]=?"),
    "min": _word_pattern("min|minimum|at least|^[>≥]=?"),
}
_BOTH_LIMITS = re.compile(
    r"min\w*\.? ?(?P<a>[0-9].*?)[ ,;/-]*max\w*\.? ?(?P<b>[0-9].*)"
    r"|(?P<c>[0-9].*?) ?min\w*\.?[ ,;/-]*(?P<d>[0-9].*?) ?max\w*\.?(?P<unit>.*)",
    re.IGNORECASE,
)
_BY_ANGLE = re.compile(r"[0-9] ?(?:[°º˚]|(?:deg|degrees?|grad)\b)(?! ?[cf]\b)|\bturns?\b", re.I)
_BRACKETED_NUMBER = re.compile(r"[(\[{] *[0-9.,][0-9.,/ ]*[)\]}]")
_DATE = re.compile(r"[0-9]{1,4}([./-])[0-9]{1,2}\1[0-9]{2,4}|[0-9]{1,2}(?:-|\. )[A-Z][a-zä]{2}")


def _strip_words(kind: Kind, text: str) -> tuple[str, str]:
    """Remove the words that change no number. Also returns "max" or "min" if one was there."""
    if both := _BOTH_LIMITS.fullmatch(text):
        text = "{a}{c} to {b}{d}{unit}".format_map(both.groupdict(""))
    text = _APPROXIMATELY.sub(" ", text)
    if kind in _NEUTRAL_WORDS:
        text = _NEUTRAL_WORDS[kind].sub(" ", text)
    for limit, word in _LIMITS.items():
        if word.search(text) and (limit, kind) != ("min", kinds.DURATION):
            return word.sub(" ", text).strip(), limit
    return text.strip(), ""


def _reject_angles_and_dates(kind: Kind, text: str, terms_text: str) -> None:
    if (
        kind is kinds.TORQUE
        and len(re.findall("[0-9]+", terms_text)) > 1
        and _BY_ANGLE.search(text)
    ):
        raise TextError(
            "angle_tightening",
            f"{quote(text)} tightens by angle, which is not modelled. The angle sets the force, so "
            "the torque alone would give one far too low.",
        )
    if _DATE.fullmatch(text):
        raise TextError(
            "not_a_number",
            f"{quote(text)} looks like a date that a spreadsheet made of a number or a range. "
            "Format the column as text, and type the value again.",
        )


def _reject_brackets(text: str, bare: str, terms: list[_Term]) -> None:
    if _BRACKETED_NUMBER.match(bare) or (bare[0] in "([{" and _lacks_unit_and_sign(terms)):
        raise TextError(
            "not_a_number",
            f"{quote(text)} is in brackets, which may mean another unit or a negative number. "
            "Write it without them, and with its own unit.",
        )


def _lacks_unit_and_sign(terms: list[_Term]) -> bool:
    return terms[0].value >= 0 and terms[0].link != _PLUS_MINUS and not any(t.unit for t in terms)


def read_amount(
    kind: Kind, text: str, mark: DecimalMark | None, point_is_decimal: bool, column_unit: str
) -> tuple[Amount, Phrase]:
    """Read a phrase the long way, which also tells how far its printed digits are rounded."""
    check_length(text)
    bare, prefix = _strip_words(kind, tidy(text))
    _reject_angles_and_dates(kind, text, bare)
    terms = _split_terms(kind, bare, mark or revealed_mark(bare), point_is_decimal, column_unit)
    _reject_brackets(text, bare, terms)
    first, *others = _split_repeats(kind, terms)
    main = _combine_terms(kind, text, first, column_unit)
    repeats = [_combine_terms(kind, text, each, main.unit) for each in others]
    main = _merge_repeats(kind, text, main, repeats)
    if not isfinite(main.middle + (main.half_width or 0)):
        raise TextError("not_finite", f"{quote(text)} is too large a number. Check its exponent.")
    prefix = "±" if terms[0].link == _PLUS_MINUS else prefix
    is_confirmed = not all(same_unit(kind, main.unit, each.unit) for each in repeats)
    value = float(f"{main.middle:.15g}")
    return main, Phrase(value, main.unit, main.half_width, prefix, is_confirmed)


def read_phrase(
    kind: Kind,
    text: str,
    mark: DecimalMark | None = None,
    point_is_decimal: bool = True,
    column_unit: str = "",
) -> Phrase:
    """Read a quantity, a range or a value with a tolerance.

    The unit is the text's, or else the column's. The caller must check that it is a known one.

    >>> read_phrase(kinds.TORQUE, "60/65 ft lbs")[:3], read_phrase(kinds.MASS, "1 lb 4 oz")[:2]
    ((62.5, 'ft lbs', 2.5), (1.25, 'lb'))
    """
    try:
        value, unit = split_quantity(text, mark, point_is_decimal=point_is_decimal)
        if unit:
            factor(kind, unit)
        if unit or "/" not in tidy(text):
            return Phrase(value, unit or column_unit)
    except TextError:
        pass
    return read_amount(kind, text, mark, point_is_decimal, column_unit)[1]


# --- A torque's tolerance, written apart from it ---

_NO_TOLERANCE = 'is no tolerance. Write one such as "± 5 %", "± 2 Nm" or "+2/-0 Nm".'


class Deviation(NamedTuple):
    """How far a torque may be above and below its nominal value, in a torque's unit or in "%"."""

    above: float
    below: float
    unit: str

    def around(self, value: float, unit: str) -> tuple[float, float]:
        """The middle and the half-width of the range that it makes of a torque, in that unit."""
        is_share = self.unit == "%"
        size = (
            value / 100
            if is_share
            else factor(kinds.TORQUE, self.unit) / factor(kinds.TORQUE, unit)
        )
        return value + size * (self.above - self.below) / 2, size * (self.above + self.below) / 2


def read_deviation(
    text: str, mark: DecimalMark | None = None, point_is_decimal: bool = True, column_unit: str = ""
) -> Deviation:
    """Read a tolerance that has a unit, or a percent sign, of its own or in its column.

    >>> read_deviation("+/- 2.5 Nm")[:], read_deviation("+10/-0 %")[:]
    ((2.5, 2.5, 'Nm'), (10.0, 0.0, '%'))
    """
    check_length(text)
    bare = tidy(text)
    terms = _split_terms(kinds.TORQUE, bare, mark or revealed_mark(bare), point_is_decimal, "")
    terms = next(_split_repeats(kinds.TORQUE, terms))
    units = {term.unit for term in terms if term.unit} or {column_unit}
    first, last, unit = terms[0], terms[-1], units.pop()
    if unit != "%":
        factor(kinds.TORQUE, unit)
    if column_unit and unit != column_unit:
        is_same = "%" not in (unit, column_unit) and same_unit(kinds.TORQUE, unit, column_unit)
        if not is_same:
            message = f"The cell says {quote(unit)} and the header says {quote(column_unit)}."
            raise TextError("conflicting_units", f"{message} Make them agree.")
    signs = "".join(term.link for term in terms[1:])
    if not units and not signs and (first.link == _PLUS_MINUS or bare[0] not in "+-"):
        return Deviation(first.value, first.value, unit)
    if not units and bare[0] + signs in ("+-", "0-", "-+", "0+"):
        above, below = (first, last) if signs == "-" else (last, first)
        return Deviation(abs(above.value), abs(below.value), unit)
    raise TextError("not_a_number", f"{quote(text)} {_NO_TOLERANCE}")
