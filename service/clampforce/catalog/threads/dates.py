"""Threads that a spreadsheet took for dates: 6-32 for June 1932, 1/4-20 for 4 January 2020."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta

from msgspec.structs import replace

from clampforce.catalog.threads.refusals import UnreadError
from clampforce.catalog.threads.series import THREADS, Thread
from clampforce.errors import either

# How each month's name starts in English, German, French, Spanish, Italian, Dutch and Russian.
_MONTHS = (
    "jan|jän|ene|gen|янв",
    "feb|f[eé]v|фев",
    "m[aä]r|mrz|mrt|мар",
    "apr|avr|abr|апр",
    "ma[yig]|mei|ма[йя]",
    "jun|juin|giu|июн",
    "jul|juil|lug|июл",
    "aug|ao[uû]|ago|авг",
    "sep|set(?:t|$)|сен",
    "o[ckt]t|окт",
    "nov|ноя",
    "d[eéi][cz]|дек",
)
_MONTH = re.compile("|".join(f"({month})" for month in _MONTHS))
_NAMED = re.compile(
    r"(?:([0-9]{1,2})[ ./-]{0,2})?([^\W\d_]{3,9})\.?"
    r"(?:[ /-]?([0-9]{1,4}))?(?:(?:[ /-]|, )([0-9]{2}|[0-9]{4}))?"
)
_NUMERIC = re.compile(r"([0-9]{1,4})([/.-])([0-9]{1,2})\2([0-9]{2}|[0-9]{4}|(?<=-)[0-9])")
_TIME = re.compile(r"[ t][0-9]{1,2}:00(?::00(?:\.0+)?)?(?: am|z)?$")
_SERIAL = re.compile(r"([1-6][0-9]{4})(?:[.,]0+)?")
_SERIAL_ZERO = date(1899, 12, 30)
_FIRST_SPREADSHEET_YEAR = 1985
# Up to this year, a date is as likely to have been completed with its year as typed with it.
_LAST_DOUBTFUL_YEAR = 2026

_AS_TYPED = {thread.designation.removeprefix("#"): thread for thread in THREADS if thread.unified}
_BARE = {t.size: replace(t, bare=True) for t in reversed(THREADS) if "/" in t.size}
CURE = "Format the column as text, and type the thread again."


def _without_year(month: int, other: int) -> list[str]:
    return [f"{a}{mark}{b}" for mark in "-/" for a, b in ((month, other), (other, month))]


def _typings(day: date) -> Iterator[str]:
    """All that turns into this day, with the month first or second."""
    year = day.year % 100
    with_year = [f"{day.month}/{day.day}-{year}", f"{day.day}/{day.month}-{year}"]
    with_year += [f"{day.month}-{year}"] * (day.day == 1)
    yield from with_year
    # A spreadsheet completes a day and a month with the year in which they were typed.
    is_settled = day.year > _LAST_DOUBTFUL_YEAR and not _AS_TYPED.keys().isdisjoint(with_year)
    if day.year >= _FIRST_SPREADSHEET_YEAR and not is_settled:
        yield from _without_year(day.month, day.day)


def _of_days(*days: tuple[int, int, int]) -> list[str] | None:
    valid = []
    for year, month, day in days:
        with suppress(ValueError):
            valid.append(date(year + 2000 * (year < 100), month, day))
    return [typed for day in valid for typed in _typings(day)] if valid else None


def _of_named_month(found: re.Match[str]) -> list[str] | None:
    name = _MONTH.match(found[2])
    numbers = [int(number) for number in found.group(1, 3, 4) if number]
    if not (name and name.lastindex and 1 <= len(numbers) <= 2):
        return None
    if len(numbers) == 2:
        return _of_days((numbers[1], name.lastindex, numbers[0]))
    return _without_year(name.lastindex, numbers[0] % 100)


def _what_was_typed(text: str) -> list[str] | None:
    """None unless the text is a date."""
    if found := _SERIAL.fullmatch(text):
        return list(_typings(_SERIAL_ZERO + timedelta(int(found[1]))))
    if found := _NUMERIC.fullmatch(text):
        a, b, c = map(int, found.group(1, 3, 4))
        if len(found[1]) == 4:
            return _of_days((a, b, c))
        return _of_days((c, a, b), (c, b, a)) if len(found[4]) > 1 else None
    found = _NAMED.fullmatch(text)
    return _of_named_month(found) if found else None


def thread_from_date(text: str) -> Thread | None:
    """The one thread that becomes this date, or None if the text is no date.

    >>> [thread_from_date(text).designation for text in ("jun-32", "24-oct", "1/4/2020", "11841")]
    ['#6-32', '#10-24', '1/4-20', '#6-32']
    """
    typings = _what_was_typed(_TIME.sub("", text))
    if typings is None:
        return None
    for known in (_AS_TYPED, _BARE):
        threads = list(dict.fromkeys(known[typed] for typed in typings if typed in known))
        if len(threads) == 1:
            return threads[0]
        if threads:
            names = either(thread.designation for thread in threads)
            raise UnreadError(f"is what a spreadsheet makes of {names}, as a date. {CURE}")
    raise UnreadError(f"looks like a spreadsheet's date, but not of any listed thread. {CURE}")
