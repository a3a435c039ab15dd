"""Reading a 60° thread from any text: a designation, a seller's description, or a mangled date.

`find_thread`, at the end, tries the grammars in the order in which they stand here: a date that a
spreadsheet made of a thread, other forms of thread (which are errors), a metric designation, and an
inch one. What the text says beside the thread is for `descriptions`.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date, timedelta

from msgspec.structs import replace

from clampforce import limits
from clampforce.catalog.screws import diameter_in_inches
from clampforce.catalog.threads import METRIC_SIZES, THREADS, UNIFIED_SIZES, Thread
from clampforce.errors import TextError, either, quote
from clampforce.parsing.choice import Lookup, Notes, ReadAssumption, ReadWarning
from clampforce.parsing.descriptions import read_description
from clampforce.units.numbers import tidy

# --- Errors ---


class _UnreadableError(Exception):
    """A text names no single listed thread. The message continues a sentence after the text."""


_UNKNOWN = (
    'is not a known thread. Write one from M1.6 to M39 like "M8" or "M8x1", or from #0 to 1 1/2 in '
    'like "#6-32" or "1/4-20". For another 60°, single-start thread give screw_diameter and pitch. '
    "A lead screw belongs in the power-screw model."
)
_SEVERAL = "names more than one size or pitch. Give one thread for each design."


def list_threads(threads: Iterable[Thread]) -> str:
    """Threads with their series, as alternatives in a message."""
    return either(f"{thread.designation} {thread.series}" for thread in threads)


def _unclear_error(of_size: Iterable[Thread]) -> _UnreadableError:
    return _UnreadableError(
        f"does not name one standard thread. That size comes as {list_threads(of_size)}."
    )


def _unlisted_pitch_error(first: Thread, pitch: str) -> _UnreadableError:
    size = "1 in" if first.size == "1" else first.size
    return _UnreadableError(
        f"{_unclear_error(first.same_size)} If it is a 60°, single-start thread with a special "
        f'pitch, give thread "{size}" and pitch "{pitch}". A lead screw belongs in the power-screw '
        "model."
    )


# --- Dates: a spreadsheet turns 6-32 into June 1932 ---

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
_NAMED_DATE = re.compile(
    r"(?:([0-9]{1,2})[ ./-]{0,2})?([^\W\d_]{3,9})\.?"
    r"(?:[ /-]?([0-9]{1,4}))?(?:(?:[ /-]|, )([0-9]{2}|[0-9]{4}))?"
)
_NUMERIC_DATE = re.compile(r"([0-9]{1,4})([/.-])([0-9]{1,2})\2([0-9]{2}|[0-9]{4}|(?<=-)[0-9])")
_TIME = re.compile(r"[ t][0-9]{1,2}:00(?::00(?:\.0+)?)?(?: am|z)?$")
_SERIAL_DATE = re.compile(r"([1-6][0-9]{4})(?:[.,]0+)?")
_SERIAL_ZERO = date(1899, 12, 30)
_FIRST_SPREADSHEET_YEAR = 1985
# In these years `1/4` is as likely to be completed with its year as `1/4-28` is to be typed. They
# end before 2032, which must stay the year of #8-32, and are fixed so that no answer ever changes.
_YEARS_OF_USE = range(2027, 2032)

_THREADS_AS_TYPED = {
    thread.designation.removeprefix("#"): thread for thread in THREADS if thread.unified
}
_SIZES_AS_TYPED = {t.size: replace(t, bare=True) for t in reversed(THREADS) if "/" in t.size}
_DATE_HINT = "Format the column as text, and type the thread again."


def _typed_without_year(month: int, other: int) -> list[str]:
    """The texts that a spreadsheet reads as this month with this day or year."""
    return [f"{a}{mark}{b}" for mark in "-/" for a, b in ((month, other), (other, month))]


def _typed_for_date(day: date) -> Iterator[str]:
    """The texts that a spreadsheet turns into this date, with the month first or second."""
    year = day.year % 100
    with_year = [f"{day.month}/{day.day}-{year}", f"{day.day}/{day.month}-{year}"]
    if day.day == 1:
        with_year.append(f"{day.month}-{year}")
    yield from with_year
    # A spreadsheet completes a day and a month with the year in which they were typed.
    without_year = _typed_without_year(day.month, day.day)
    has_thread = not _THREADS_AS_TYPED.keys().isdisjoint(with_year)
    if day.year >= _FIRST_SPREADSHEET_YEAR and not (has_thread and day.year >= _YEARS_OF_USE.stop):
        yield from without_year
    if has_thread and day.year in _YEARS_OF_USE:
        yield from (_SIZES_AS_TYPED[t].designation for t in without_year if t in _SIZES_AS_TYPED)


def _typed_for_dates(*days: tuple[int, int, int]) -> list[str] | None:
    """The texts behind any of these (year, month, day), or None if none is a valid date."""
    valid = []
    for year, month, day in days:
        with suppress(ValueError):
            valid.append(date(year + 2000 if year < 100 else year, month, day))
    return [typed for day in valid for typed in _typed_for_date(day)] if valid else None


def _typed_for_named_month(found: re.Match[str]) -> list[str] | None:
    """The texts behind a date such as `24-Oct`, or None if it is no date."""
    name = _MONTH.match(found[2])
    numbers = [int(number) for number in found.group(1, 3, 4) if number]
    if not (name and name.lastindex and 1 <= len(numbers) <= 2):
        return None
    if len(numbers) == 2:
        return _typed_for_dates((numbers[1], name.lastindex, numbers[0]))
    return _typed_without_year(name.lastindex, numbers[0] % 100)


def _typed_for_text(text: str) -> list[str] | None:
    """The texts that a spreadsheet may have turned into this one, or None if it is no date."""
    if found := _SERIAL_DATE.fullmatch(text):
        return list(_typed_for_date(_SERIAL_ZERO + timedelta(int(found[1]))))
    if found := _NUMERIC_DATE.fullmatch(text):
        a, b, c = map(int, found.group(1, 3, 4))
        if len(found[1]) == 4:
            return _typed_for_dates((a, b, c))
        return _typed_for_dates((c, a, b), (c, b, a)) if len(found[4]) > 1 else None
    found = _NAMED_DATE.fullmatch(text)
    return _typed_for_named_month(found) if found else None


def _read_date(text: str) -> Thread | None:
    """The one thread that a spreadsheet turns into this date, or None if the text is no date.

    >>> [_read_date(text).designation for text in ("jun-32", "24-oct", "1/4/2020", "11841")]
    ['#6-32', '#10-24', '1/4-20', '#6-32']
    """
    candidates = _typed_for_text(_TIME.sub("", text))
    if candidates is None:
        return None
    for known in (_THREADS_AS_TYPED, _SIZES_AS_TYPED):
        threads = list(dict.fromkeys(known[typed] for typed in candidates if typed in known))
        if len(threads) == 1:
            return threads[0]
        if threads:
            names = either(thread.designation for thread in threads)
            raise _UnreadableError(
                f"is what a spreadsheet makes of {names}, as a date. {_DATE_HINT}"
            )
    raise _UnreadableError(
        f"looks like a spreadsheet's date, but not of any listed thread. {_DATE_HINT}"
    )


# --- Other forms of thread, which the screw's equations do not fit ---

_LEAD_SCREW = (
    "is a lead screw's thread. This model assumes a 60°, single-start thread: use the power-screw "
    "model."
)
_PIPE = "is a pipe thread, which seals and gives no clamp load. There is no force to compute."
_WHITWORTH = (
    "is a British thread, whose flanks are not at 60°. The nut factor's equation still holds: give "
    "its major diameter as screw_diameter, with a nut_factor and no pitch."
)
_TAPPING = "cuts its own thread, and the torque that this takes is not modelled."

_PIPE_SIZE = r"(?:[0-9]+/[0-9]|[1-4](?![0-9.]))"
_OTHER_FORMS = tuple(
    (re.compile(rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])"), why)
    for pattern, why in (
        (r"(?:tr|тр)[ .-]?(?=[0-9])|^(?:t|sq|rd)[ -]?(?=[0-9])|^s ?(?=[0-9]+ ?x)", _LEAD_SCREW),
        (r"acme|trapez\w*|buttress|(?:lead|ball|power)[ -]?screw|sfu|tr$|sq$", _LEAD_SCREW),
        (r"square(?![ -](?:head|neck|nut|drive|socket|washer))|sq\.? th\w*", _LEAD_SCREW),
        (
            r"(?:[2-9]|two|three|four|multi|double)[ -]?(?:starts?|lead)|x? ?ph(?=[0-9])",
            _LEAD_SCREW,
        ),
        (r"[amf]?npt[fmr]?|nps[a-z]?|bsp[a-z]?|[mf](?:pt|ip)|pipe|keg|pg ?(?=[0-9])", _PIPE),
        (rf"(?:g|r[cp]?|p[tf]) ?(?=[0-9]+/[0-9])|^(?:g|r[cp]?|p[tf])[ -]?(?={_PIPE_SIZE})", _PIPE),
        (r'^[0-9/ -]+"? ?(?:g|r[cp]?|p[tf])$', _PIPE),
        (r"bs[wfc]|whit(?:worth)?|ww|^w ?(?=[0-9])|^[0-9]+ ?ba", _WHITWORTH),
        (r"^st ?(?=[0-9])|(?:wood|lag|drywall|sheet metal) (?:screw|bolt)s?", _TAPPING),
    )
)


def _reject_other_forms(text: str) -> None:
    for pattern, why in _OTHER_FORMS:
        if pattern.search(text):
            raise _UnreadableError(why)


# --- Metric threads ---

_NUMBER = r"(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)"
_METRIC_SIZE = re.compile(
    rf"(?:(?<![^\W\d_])|(?<=[0-9]x))m(?P<form>[fj])?[ -]?(?P<size>{_NUMBER})(?![0-9]|[./][0-9]/)"
)
_METRIC_WITHOUT_M = re.compile(
    rf"[ø⌀]? ?(?P<size>{_NUMBER})(?P<mm> ?mm)?(?: ?[x-] ?(?P<next>{_NUMBER})(?![0-9/\"]| ?in))?"
)
_METRIC_FIGURE = re.compile(
    r"(?P<lead>(?<![a-wyz])(?:p|pitch|steigung|шаг)[ =:]*|[x/-] ?)?"
    r"(?:(?P<fraction>(?:[0-9][ -])?[0-9]+/[0-9]+)|(?P<number>[0-9.]*[0-9])) ?"
    r'(?:(?P<length>"|(?:c?m|in|inch|inches|ft|x?d|pcs?|ea|off)(?![a-wyz]))'
    r"|(?:mm ?)?(?P<label>(?:p|pitch)(?![a-wyz]|[ =:]*[0-9.]))|mm)?"
)
_COARSE = re.compile(r"\b(?:coarse|regel\w*|grob\w*|gros|grueso|grosso)\b|並目|粗牙")
_FINE = re.compile(r"\b(?:(?:extra|super)?fine|fein\w*|fino?|mf)\b|細目|细牙")
_INCH_SERIES = re.compile(r"(?<![a-z])(?:un[rj]?(?:c|f|ef)|tpi)\b")


def _add_missing_m(text: str) -> str | None:
    """Put the M before `8 x 1.25` or `8 mm`. None for a text like `8x20`, which is unclear."""
    found = _METRIC_WITHOUT_M.match(text)
    pitches = METRIC_SIZES.get(float(found["size"]), {}) if found else {}
    if found and pitches and (found["mm"] or float(found["next"] or 0) in pitches):
        return f"m{found['size']}{text[max(found.end('size'), found.end('mm')) :]}"
    return None


def _stated_pitches(rest: str, first: Thread) -> set[float]:
    """The pitches that the text round a metric size states: any figure too short for a length."""
    stated, loose = set(), set()
    listed = METRIC_SIZES[float(first.size[1:])]
    shortest_length = max(2.0, float(first.size[1:]) / 2)
    for figure in _METRIC_FIGURE.finditer(rest):
        if figure["fraction"] or figure["length"]:
            continue
        if figure["number"].count(".") > 1:
            raise _unclear_error(listed.values())
        number, lead = float(figure["number"]), (figure["lead"] or "").strip()
        if figure["label"] or lead not in ("", "x", "-", "/"):
            stated.add(number)
        elif number >= shortest_length:
            if lead == "/" and figure.start() <= 1 and number in METRIC_SIZES:
                raise _UnreadableError(_SEVERAL)
        elif lead == "x" or "." in figure["number"] or (lead and figure.start() <= 1):
            stated.add(number)
        elif number in listed:
            loose.add(number)
    if loose and not stated:
        raise _unclear_error(listed.values())
    return stated


def _read_metric(found: re.Match[str]) -> Thread:
    """The metric thread for a matched size, by the pitch or series in the rest of the text."""
    listed = METRIC_SIZES.get(float(found["size"]))
    if listed is None:
        raise _UnreadableError(_UNKNOWN)
    first = next(iter(listed.values()))
    rest = f"{found.string[found.end() :]} ; {found.string[: found.start()]}"
    pitches = _stated_pitches(rest, first)
    if len(pitches) > 1 or _METRIC_SIZE.search(rest) or _INCH_SERIES.search(rest):
        raise _UnreadableError(_SEVERAL)
    if unlisted := pitches - listed.keys():
        raise _unlisted_pitch_error(first, f"{unlisted.pop():g} mm")
    series = {"coarse"} if _COARSE.search(rest) else set()
    series |= {"fine"} if found["form"] == "f" or _FINE.search(rest) else set()
    if not (pitches or series):
        return replace(first, bare=True)
    fitting = [t for pitch, t in listed.items() if pitches <= {pitch} and series <= {t.series}]
    if len(fitting) != 1:
        raise _unclear_error(listed.values())
    return fitting[0]


def _after_metric_size(found: re.Match[str]) -> str:
    """The text that follows a metric size and the figures chained to it."""
    return re.sub(r"^(?: ?[x-] ?[0-9.]+)*", "", found.string[found.end() :])


# --- Inch threads ---

_INCH = r'(?:"|inch(?:es)?\b|in(?![a-wyz])\.?)'
_SERIES = r"(?:un[rj]?(?:c|f|ef|s)?|n(?:c|f|ef))"
_INCH_DESIGNATION = re.compile(
    r"(?:(?P<numbered>#|\b(?:no|nr|num|number)\.?) ?|(?<![\w./]))"
    r"(?P<size>(?(numbered)[0-9]+|(?:(?:[12][ .-])?[0-9]+/[0-9]+|[0-9]*\.?[0-9]+)))(?![0-9])"
    rf"(?P<inch> ?{_INCH})?(?: ?{_SERIES}(?![a-wyz]))?"
    r'(?:(?P<link> ?[x-] ?|,? |(?<=["cf])|(?(numbered)/|$))(?P<count>[0-9]+)'
    rf"(?![0-9]|[./][0-9]|(?<= [0-9])-[0-9]{{2}}| ?(?:{_INCH}|mm|cm|ft)))?"
)
_PER_INCH = re.compile(
    r"(?<![0-9./])([0-9]+)[ -]?(?:tpi|threads? ?(?:per |/)in)|\btpi[ :=]+([0-9]+)$"
)
_SERIES_WORDS = {
    "UNC": re.compile(r"(?<![a-z])(?:(?:u?n|un[rj])c|coarse)(?![a-wyz])"),
    "UNF": re.compile(r"(?<![a-z])(?:(?:u?n|un[rj])f|(?<!extra[ -])fine)(?![a-wyz])"),
    "UNEF": re.compile(r"(?<![a-z])(?:(?:u?n|un[rj])ef|extra[ -]?fine)(?![a-wyz])"),
}
_SAYS_INCH = re.compile(rf"{_INCH}|{_SERIES}\b|tpi|[0-9]/[0-9]")
# A pipe's threads per inch in NPT and BSP, where no screw of that size has as many.
_PIPES = {"1/16": (27, 28), "1/8": (27, 28), "1/4": (18, 19), "3/8": (18, 19), "1/2": (14,)}
_PIPES |= {"5/8": (14,), "3/4": (14,), "1": (11,), "1 1/4": (11,), "1 1/2": (11,)}
# No listed thread has fewer to the inch, so a smaller figure is a length.
_FEWEST_PER_INCH = 6


def _size_and_count(found: re.Match[str]) -> tuple[list[str], int | None]:
    """The sizes that an inch designation may name, listed or not, and its threads per inch."""
    size, count = found["size"], int(found["count"]) if found["count"] else None
    if count is not None and count < _FEWEST_PER_INCH and found["link"].strip() != "-":
        count = None
    if found["numbered"]:
        return ["#" + size], count
    if "/" in size:
        number, _, bottom = size.partition("/")
        if int(bottom) in UNIFIED_SIZES.get("#" + number, ()):
            return ["#" + number], int(bottom)
        return [re.sub("[.-]", " ", size)], count
    if "." in size:
        return [
            name for name in UNIFIED_SIZES if abs(diameter_in_inches(name) - float(size)) < 0.00051
        ], count
    # A bare 1 is #1 or one inch; the threads per inch tell which.
    return [size] if found["inch"] else ["#" + size, size], count


def _is_whole_number(found: re.Match[str]) -> bool:
    """Whether a size is a bare integer, with neither a number sign nor an inch mark."""
    return found["size"].isdigit() and not (found["numbered"] or found["inch"])


def _names_inch_thread(text: str) -> bool:
    return any(
        count in UNIFIED_SIZES.get(size, ())
        for sizes, count in map(_size_and_count, _INCH_DESIGNATION.finditer(text))
        for size in sizes
    )


def _metric_alternative(text: str) -> str | None:
    """The metric size that an inch thread could also be: `6x40` is #6-40, or an M6 40 mm long."""
    found = _INCH_DESIGNATION.search(text)
    if found and _is_whole_number(found) and not _SAYS_INCH.search(text):
        by_length = "x" in (found["link"] or "") and int(found["size"]) in METRIC_SIZES
        return f"M{found['size']}" if by_length else None
    return None


def _find_inch_designation(text: str) -> re.Match[str]:
    """Find the inch designation in a text, passing over quantities and item numbers."""
    every = list(_INCH_DESIGNATION.finditer(text))
    telling = (each for each in every if not each[0].isdigit())
    found = next(telling, every[0] if every else None)
    if found is None:
        raise _UnreadableError(_UNKNOWN)
    if found is not every[0] and not found["count"] and "x" in text[: found.start()].split():
        return every[0]  # 10 x 1/2 is a size and a length
    if found["inch"] and not found["count"]:
        # A length may come first, as in 3/8", #6-32.
        later = (each for each in every if each.start() > found.start())
        if whole := next((each for each in later if _names_inch_thread(each[0])), None):
            return _find_inch_designation(text[whole.start() :])
    rest = text[found.end() :]
    if _names_inch_thread(rest) or "#" in rest:
        raise _UnreadableError(_SEVERAL)
    return found


def _threads_of(sizes: Iterable[str]) -> list[tuple[int, Thread]]:
    """The listed inch threads of these sizes, each with its threads per inch."""
    return [pair for size in sizes for pair in UNIFIED_SIZES.get(size, {}).items()]


def _stated_per_inch(text: str, designated: int | None) -> int | None:
    """The threads per inch that a designation gives, or that the text names, as in `20 TPI`."""
    counts = {int(before or after) for before, after in _PER_INCH.findall(text)}
    if designated:
        counts.add(designated)
    if len(counts) > 1:
        raise _UnreadableError(_SEVERAL)
    return counts.pop() if counts else None


def _no_inch_thread_error(
    found: re.Match[str], listed: list[tuple[int, Thread]], per_inch: int | None, has_series: bool
) -> _UnreadableError:
    """The likeliest reason why a designation names none of the `listed` threads of its size."""
    threads = [thread for _, thread in listed]
    if _is_whole_number(found):
        # The figure at the end of a part number, such as MS51957-30, is no size.
        if found.string[: found.start()].endswith("-"):
            return _UnreadableError(_UNKNOWN)
        if not has_series and int(found["size"]) in METRIC_SIZES:
            if_inch = f" If inch, write {list_threads(threads)}." if listed else ""
            return _UnreadableError(
                f'names no standard thread. If it is metric, write "M{found["size"]}".{if_inch} A '
                "lead screw belongs in the power-screw model."
            )
    if not listed:
        return _UnreadableError(_UNKNOWN)
    if per_inch and per_inch >= _FEWEST_PER_INCH and per_inch not in dict(listed):
        _, nearest = min(listed, key=lambda pair: abs(pair[0] - per_inch))
        return _unlisted_pitch_error(nearest, f"{per_inch} TPI")
    return _unclear_error(threads)


def _read_unified(text: str) -> Thread:
    """The inch thread that a text names.

    Its threads per inch or its series must pick one thread of its size. Without either, a size that
    is plainly in inches, such as `1/4` or `#6`, is left `bare` for a separate pitch to complete.
    """
    found = _find_inch_designation(text)
    sizes, designated = _size_and_count(found)
    per_inch = _stated_per_inch(text, designated)
    series = {name for name, words in _SERIES_WORDS.items() if words.search(text)}
    if not series and any(per_inch in _PIPES.get(size, ()) for size in sizes):
        raise _UnreadableError(_PIPE)
    listed = _threads_of(sizes)
    if per_inch is not None or series:
        fitting = [t for count, t in listed if per_inch in (None, count) and series <= {t.series}]
        if len(fitting) == 1:
            return fitting[0]
    elif listed and not _is_whole_number(found):
        return replace(listed[0][1], bare=True)
    raise _no_inch_thread_error(found, listed, per_inch, has_series=bool(series))


# --- The whole text ---

_SIGNS = str.maketrans(
    dict.fromkeys("×*✕", "x") | dict.fromkeys("\u2033\u201d\u201c", '"') | {"№": "#", "_": " "}
)
# Cyrillic and Greek letters that look like Latin ones, at least as capitals.
_LOOKALIKES = str.maketrans("\u043c\u0445\u043d\u0440\u0430\u0432\u03bc\u03c7", "mxhpabmx")
_LOOKALIKE_WORD = re.compile(r"(?<![^\W\d_])[a-z\u043c\u0445\u043d\u0440\u0430\u0432\u03bc\u03c7]+")
_DECIMAL_COMMA = re.compile(r"(?<=[0-9]),(?=[0-9])|(?<![\w\"]),(?=[0-9])")
# Figures that belong to something other than the thread.
_OTHER_FIGURES = re.compile(
    r"""
      (?<![^\W\d_])(?:din|iso|en|uni|jis|gb/?t?|gost|\u0433\u043e\u0441\u0442|asme|ansi|astm|sae)
        [ ]?[a-z]?[ ]?[0-9]{2,}(?:[.-][0-9]+(?![0-9]*[/"-]))*
    | (?<![\w.])(?:a[24](?:[ -]?[578]0)?|18[-/]8|t(?:x|orx)?[ ]?[0-9]+)(?![0-9./])
    | (?<![\w.])(?:grade|gr|class|cl|qty|pack[ ]of)[ .:]*[0-9]+(?:\.[0-9])?[ab]?(?![0-9/-])
    | (?<![0-9.mx])(?<!\bm[ ])(?:[45]\.6|[45689]\.8|1[02]\.9)(?![0-9]|[ ]?mm)
    | (?<![0-9.mx])(?<!\bm[ ])(?:[3-9][e-h]){1,2}(?![a-wyz])
    | (?<![0-9.#])[123][ab](?![a-wyz])
    | (?<=[cf]-)[123](?![0-9./"])
    | ^[0-9]+(?:x[ ]|[ ]?(?:pcs?|ea|off)\b)(?=[ ]*(?:[^0-9. ]|[0-9.]+[-/][0-9]))
    | (?<=,[ ])[0-9][0-9./ -]*(?:"|in|inch|mm)[ ](?:long|lg|length)\b
    """,
    re.VERBOSE,
)
# Two sizes, as in "M6 or M8".
_ALTERNATIVE = re.compile(r'[0-9"] ?(?:or|to|and|oder|bis|thru|&|~|\.\.+) ?(?:m|#)?[0-9]')
_PLAIN = re.compile(
    r"(?:mf? ?[0-9.]+(?: ?[x-] ?[0-4]?(?:\.[0-9]+)?(?: ?mm)?)?"
    r'|(?:#|no\.?)? ?(?:1[ -])?[0-9./]+(?: ?(?:"|in))?(?:[ x-]+[0-9]+)?(?: ?tpi)?)'
    r"(?:[ -]*(?:u?n(?:c|f|ef)|coarse|fine))?"
)
_J_FORM = re.compile(r"(?<![a-z])(?:mj|unj)")


def _to_latin(text: str) -> str:
    """Replace look-alike letters by Latin ones, and decimal commas by points."""
    text = _LOOKALIKE_WORD.sub(lambda word: word[0].translate(_LOOKALIKES), text)
    return _DECIMAL_COMMA.sub(".", text)


def _is_plain_designation(text: str, thread: Thread) -> bool:
    """Whether the text has the size, perhaps the pitch, and nothing more."""
    has_second_figure = re.search(r"[x ] ?[0-9]+$|x ?[0-9]|^m.*-", text.removeprefix("m "))
    return bool(_PLAIN.fullmatch(text)) and not (thread.bare and has_second_figure)


def _reading_assumption(original: str, text: str, thread: Thread) -> ReadAssumption:
    """The assumption that tells the caller which thread was found in a longer text."""
    name = thread.size if thread.bare else thread.designation
    message = f"{quote(original)} was read as {name}"
    if thread.bare and thread.series == "coarse":
        message += f", which is {thread.designation} unless pitch says otherwise"
    message += "."
    if unread := thread.unread_words:
        message += f" {quote(unread)} was not understood, and has no effect on the figures."
    if head := thread.description and thread.description.unknown_head:
        message += f" {quote(head)} is not a listed head, so it counts as the weakest."
    if _J_FORM.search(text):
        message += " A J thread's rounded root is not counted in the stress area."
    return ReadAssumption(name, message)


def _ambiguity_warning(original: str, thread: Thread, other: str, other_name: str) -> ReadWarning:
    return ReadWarning(
        "ambiguous_thread",
        f"{quote(original)} was read as {thread.designation}, but could be {other}. Write "
        f'"{thread.designation}" or "{other_name}" to say which.',
    )


def _read_designation(original: str, text: str) -> tuple[Thread, Notes]:
    """Read a metric or inch thread, with the description of its screw if the text has one."""
    core = " ".join(_OTHER_FIGURES.sub(" ; ", text).split())
    if _ALTERNATIVE.search(core):
        raise _UnreadableError(_SEVERAL)
    warnings: Notes = ()
    with_m = None if _METRIC_SIZE.search(core) else _add_missing_m(core.lstrip("; "))
    if found := _METRIC_SIZE.search(with_m or core):
        if _names_inch_thread(f"{found.string[: found.start()]};{_after_metric_size(found)}"):
            raise _UnreadableError(_SEVERAL)
        thread = _read_metric(found)
        numbered = UNIFIED_SIZES.get("#" + found["size"])
        if with_m and numbered and re.match(r"[0-9]+ ?x ?1(?![0-9.]| ?mm)", core):
            name = next(iter(numbered.values())).designation
            warnings = (
                _ambiguity_warning(original, thread, f"a #{found['size']} screw 1 in long", name),
            )
    else:
        thread = _read_unified(core)
        if size := _metric_alternative(core):
            length = thread.designation.rpartition("-")[2]
            warnings = (
                _ambiguity_warning(original, thread, f"an {size} screw {length} mm long", size),
            )
    if _is_plain_designation(text, thread) and not with_m and ("/" in text) == ("/" in thread.size):
        return thread, warnings
    description = read_description(text, thread)
    thread = replace(thread, description=description)
    return thread, (_reading_assumption(original, text, thread), *warnings)


def _read_thread(original: str) -> tuple[Thread, Notes]:
    """Read a thread from the caller's text, with any notes on how it was read.

    >>> [find_thread(text).designation for text in ("M8x20", "m8 x 1", "6-32 UNC", '1/4"-20 x 1')]
    ['M8x1.25', 'M8x1', '#6-32', '1/4-20']
    """
    text = " ".join(tidy(original).translate(_SIGNS).replace("''", '"').lower().split())
    try:
        if thread := _read_date(text):
            name = thread.size if thread.bare else thread.designation
            message = f"{quote(original)} is the date that a spreadsheet makes of {name}, and was "
            return thread, (ReadWarning("thread_was_date", f"{message}read as that. {_DATE_HINT}"),)
        _reject_other_forms(text)
        return _read_designation(original, _to_latin(text))
    except _UnreadableError as error:
        raise TextError("unknown_thread", f"{quote(original)} {error}") from None


find_thread = Lookup(_read_thread, limits.LABEL_LENGTH, limits.REMEMBERED_THREADS)
