"""From any text to a listed thread."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date, timedelta

from msgspec.structs import replace

from clampforce.catalog.threads import METRIC_SIZES, THREADS, UNIFIED_SIZES, Thread, inches
from clampforce.errors import TextError, either, quote
from clampforce.parsing.choice import Lookup, Notes, ReadAssumption, ReadWarning
from clampforce.parsing.descriptions import describe
from clampforce.units.numbers import tidy


class UnreadError(Exception):
    """Its message follows the caller's text, in quotes."""


_LEAD_SCREW = (
    "is a lead screw's thread. This model assumes a 60°, single-start thread: use the power-screw "
    "model."
)
PIPE = "is a pipe thread, which seals and gives no clamp load. There is no force to compute."
_WHITWORTH = (
    "is a British thread, whose flanks are not at 60°. The nut factor's equation still holds: give "
    "its major diameter as screw_diameter, with a nut_factor and no pitch."
)
_TAPPING = "cuts its own thread, and the torque that this takes is not modelled."
UNKNOWN = (
    'is not a known thread. Write one from M1.6 to M39 like "M8" or "M8x1", or from #0 to 1 1/2 in '
    'like "#6-32" or "1/4-20". For another 60°, single-start thread give screw_diameter and pitch. '
    "A lead screw belongs in the power-screw model."
)
SEVERAL = "names more than one size or pitch. Give one thread for each design."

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
        (r"[amf]?npt[fmr]?|nps[a-z]?|bsp[a-z]?|[mf](?:pt|ip)|pipe|keg|pg ?(?=[0-9])", PIPE),
        (rf"(?:g|r[cp]?|p[tf]) ?(?=[0-9]+/[0-9])|^(?:g|r[cp]?|p[tf])[ -]?(?={_PIPE_SIZE})", PIPE),
        (r'^[0-9/ -]+"? ?(?:g|r[cp]?|p[tf])$', PIPE),
        (r"bs[wfc]|whit(?:worth)?|ww|^w ?(?=[0-9])|^[0-9]+ ?ba", _WHITWORTH),
        (r"^st ?(?=[0-9])|(?:wood|lag|drywall|sheet metal) (?:screw|bolt)s?", _TAPPING),
    )
)


def refuse_other_forms(text: str) -> None:
    for pattern, why in _OTHER_FORMS:
        if pattern.search(text):
            raise UnreadError(why)


def listing(threads: Iterable[Thread]) -> str:
    return either(f"{thread.designation} {thread.series}" for thread in threads)


def unclear(of_size: Iterable[Thread]) -> UnreadError:
    return UnreadError(f"does not name one standard thread. That size comes as {listing(of_size)}.")


def unlisted_pitch(first: Thread, pitch: str) -> UnreadError:
    size = first.size + " in" * (first.size == "1")
    return UnreadError(
        f"{unclear(first.of_its_size)} If it is a 60°, single-start thread with a special pitch, "
        f'give thread "{size}" and pitch "{pitch}". A lead screw belongs in the power-screw model.'
    )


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


_NUMBER = r"(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)"
SIZE = re.compile(
    rf"(?:(?<![^\W\d_])|(?<=[0-9]x))m(?P<form>[fj])?[ -]?(?P<size>{_NUMBER})(?![0-9]|[./][0-9]/)"
)
_WITHOUT_M = re.compile(
    rf"[ø⌀]? ?(?P<size>{_NUMBER})(?P<mm> ?mm)?(?: ?[x-] ?(?P<next>{_NUMBER})(?![0-9/\"]| ?in))?"
)
_FIGURE = re.compile(
    r"(?P<lead>(?<![a-wyz])(?:p|pitch|steigung|шаг)[ =:]*|[x/-] ?)?"
    r"(?:(?P<fraction>(?:[0-9][ -])?[0-9]+/[0-9]+)|(?P<number>[0-9.]*[0-9])) ?"
    r'(?:(?P<length>"|(?:c?m|in|inch|inches|ft|x?d|pcs?|ea|off)(?![a-wyz]))'
    r"|(?:mm ?)?(?P<label>(?:p|pitch)(?![a-wyz]|[ =:]*[0-9.]))|mm)?"
)
_COARSE = re.compile(r"\b(?:coarse|regel\w*|grob\w*|gros|grueso|grosso)\b|並目|粗牙")
_FINE = re.compile(r"\b(?:(?:extra|super)?fine|fein\w*|fino?|mf)\b|細目|细牙")
_INCH_SERIES = re.compile(r"(?<![a-z])(?:un[rj]?(?:c|f|ef)|tpi)\b")


def with_its_m(text: str) -> str | None:
    """`8 x 1.25` and `8 mm` as they would be with their M. A bare `8x20` could be many things."""
    found = _WITHOUT_M.match(text)
    pitches = METRIC_SIZES.get(float(found["size"]), {}) if found else {}
    if found and pitches and (found["mm"] or float(found["next"] or 0) in pitches):
        return f"m{found['size']}{text[max(found.end('size'), found.end('mm')) :]}"
    return None


def _stated_pitches(rest: str, first: Thread) -> set[float]:
    """Every figure that is too short for a length has to be the pitch."""
    stated, loose = set(), set()
    listed = METRIC_SIZES[float(first.size[1:])]
    shortest_length = max(2.0, float(first.size[1:]) / 2)
    for figure in _FIGURE.finditer(rest):
        if figure["fraction"] or figure["length"]:
            continue
        if figure["number"].count(".") > 1:
            raise unclear(listed.values())
        number, lead = float(figure["number"]), (figure["lead"] or "").strip()
        if figure["label"] or lead not in ("", "x", "-", "/"):
            stated.add(number)
        elif number >= shortest_length:
            if lead == "/" and figure.start() <= 1 and number in METRIC_SIZES:
                raise UnreadError(SEVERAL)
        elif lead == "x" or "." in figure["number"] or (lead and figure.start() <= 1):
            stated.add(number)
        elif number in listed:
            loose.add(number)
    if loose and not stated:
        raise unclear(listed.values())
    return stated


def read_metric(found: re.Match[str]) -> Thread:
    listed = METRIC_SIZES.get(float(found["size"]))
    if listed is None:
        raise UnreadError(UNKNOWN)
    first = next(iter(listed.values()))
    rest = f"{found.string[found.end() :]} ; {found.string[: found.start()]}"
    pitches = _stated_pitches(rest, first)
    if len(pitches) > 1 or SIZE.search(rest) or _INCH_SERIES.search(rest):
        raise UnreadError(SEVERAL)
    if unlisted := pitches - listed.keys():
        raise unlisted_pitch(first, f"{unlisted.pop():g} mm")
    series = {"coarse"} if _COARSE.search(rest) else set()
    series |= {"fine"} if found["form"] == "f" or _FINE.search(rest) else set()
    if not (pitches or series):
        return replace(first, bare=True)
    fitting = [t for pitch, t in listed.items() if pitches <= {pitch} and series <= {t.series}]
    if len(fitting) != 1:
        raise unclear(listed.values())
    return fitting[0]


_INCH = r'(?:"|inch(?:es)?\b|in(?![a-wyz])\.?)'
_SERIES = r"(?:un[rj]?(?:c|f|ef|s)?|n(?:c|f|ef))"
_DESIGNATION = re.compile(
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
_FEWEST = 6


def _size_and_count(found: re.Match[str]) -> tuple[list[str], int | None]:
    """The sizes that it may name, listed or not, and the threads per inch beside the size."""
    size, count = found["size"], int(found["count"]) if found["count"] else None
    if count is not None and count < _FEWEST and found["link"].strip() != "-":
        count = None
    if found["numbered"]:
        return ["#" + size], count
    if "/" in size:
        number, _, bottom = size.partition("/")
        if int(bottom) in UNIFIED_SIZES.get("#" + number, ()):
            return ["#" + number], int(bottom)
        return [re.sub("[.-]", " ", size)], count
    if "." in size:
        return [name for name in UNIFIED_SIZES if abs(inches(name) - float(size)) < 0.00051], count
    # A bare 1 is #1 or one inch; the threads per inch tell which.
    return [size] if found["inch"] else ["#" + size, size], count


def _is_whole_number(found: re.Match[str]) -> bool:
    return found["size"].isdigit() and not (found["numbered"] or found["inch"])


def names_a_thread(text: str) -> bool:
    return any(
        count in UNIFIED_SIZES.get(size, ())
        for sizes, count in map(_size_and_count, _DESIGNATION.finditer(text))
        for size in sizes
    )


def could_be_metric(text: str) -> str | None:
    """For `6x40`, which is #6-40 or an M6 that is 40 mm long: that metric size."""
    found = _DESIGNATION.search(text)
    if found and _is_whole_number(found) and not _SAYS_INCH.search(text):
        by_length = "x" in (found["link"] or "") and int(found["size"]) in METRIC_SIZES
        return f"M{found['size']}" if by_length else None
    return None


def _designation(text: str) -> re.Match[str]:
    """The first figure that says more than a quantity or an item's number would."""
    every = list(_DESIGNATION.finditer(text))
    telling = (each for each in every if not each[0].isdigit())
    found = next(telling, every[0] if every else None)
    if found is None:
        raise UnreadError(UNKNOWN)
    if found is not every[0] and not found["count"] and "x" in text[: found.start()].split():
        return every[0]  # 10 x 1/2 is a size and a length
    rest = text[found.end() :]
    if names_a_thread(rest) or "#" in rest:
        raise UnreadError(SEVERAL)
    return found


def read_unified(text: str) -> Thread:
    found = _designation(text)
    sizes, count = _size_and_count(found)
    counts = {int(a or b) for a, b in _PER_INCH.findall(text)} | ({count} if count else set())
    series = {name for name, words in _SERIES_WORDS.items() if words.search(text)}
    if len(counts) > 1:
        raise UnreadError(SEVERAL)
    if any(counts.intersection(_PIPES.get(size, ())) for size in sizes) and not series:
        raise UnreadError(PIPE)
    listed = [pair for size in sizes for pair in UNIFIED_SIZES.get(size, {}).items()]
    fitting = [t for per_inch, t in listed if counts <= {per_inch} and series <= {t.series}]
    if (counts or series) and len(fitting) == 1:
        return fitting[0]
    # The figure at the end of a part number, such as MS51957-30, is no size.
    if _is_whole_number(found) and text[: found.start()].endswith("-"):
        raise UnreadError(UNKNOWN)
    if _is_whole_number(found) and not series and int(found["size"]) in METRIC_SIZES:
        numbered = f" If inch, write {listing(t for _, t in listed)}." if listed else ""
        raise UnreadError(
            f'names no standard thread. If it is metric, write "M{found["size"]}".{numbered} A '
            "lead screw belongs in the power-screw model."
        )
    if not listed:
        raise UnreadError(UNKNOWN)
    if counts and counts.isdisjoint(per_inch for per_inch, _ in listed) and max(counts) >= _FEWEST:
        nearest = min(listed, key=lambda pair: abs(pair[0] - max(counts)))[1]
        raise unlisted_pitch(nearest, f"{max(counts)} TPI")
    if counts or series or _is_whole_number(found):
        raise unclear(thread for _, thread in listed)
    return replace(listed[0][1], bare=True)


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
    | (?<![0-9.mx])(?<!m[ ])(?:[45]\.6|[45689]\.8|1[02]\.9)(?![0-9]|[ ]?mm)
    | (?<![0-9.mx])(?<!m[ ])(?:[3-9][e-h]){1,2}(?![a-wyz])
    | (?<![0-9.#])[123][ab](?![a-wyz])
    | (?<=[cf]-)[123](?![0-9./"])
    | ^[0-9]+(?:x[ ]|[ ]?(?:pcs?|ea|off)\b)(?=[ ]*(?:[^0-9. ]|[0-9.]+[-/][0-9]))
    | (?<=,[ ])[0-9][0-9./ -]*(?:"|in|inch|mm)[ ](?:long|lg|length)\b
    """,
    re.VERBOSE,
)
_ALTERNATIVE = re.compile(r'[0-9"] ?(?:or|to|and|oder|bis|thru|&|~|\.\.+) ?(?:m|#)?[0-9]')
_PLAIN = re.compile(
    r"(?:mf? ?[0-9.]+(?: ?[x-] ?[0-4]?(?:\.[0-9]+)?(?: ?mm)?)?"
    r'|(?:#|no\.?)? ?(?:1[ -])?[0-9./]+(?: ?(?:"|in))?(?:[ x-]+[0-9]+)?(?: ?tpi)?)'
    r"(?:[ -]*(?:u?n(?:c|f|ef)|coarse|fine))?"
)
_J_FORM = re.compile(r"(?<![a-z])(?:mj|unj)")


def _latin(text: str) -> str:
    text = _LOOKALIKE_WORD.sub(lambda word: word[0].translate(_LOOKALIKES), text)
    return _DECIMAL_COMMA.sub(".", text)


def _says_only(text: str, thread: Thread) -> bool:
    """Whether the text has the size, perhaps the pitch, and nothing more."""
    has_second_figure = re.search(r"[x ] ?[0-9]+$|x ?[0-9]|^m.*-", text.removeprefix("m "))
    return bool(_PLAIN.fullmatch(text)) and not (thread.bare and has_second_figure)


def _what_was_read(original: str, text: str, thread: Thread) -> ReadAssumption:
    name = thread.size if thread.bare else thread.designation
    message = f"{quote(original)} was read as {name}"
    if thread.bare and thread.series == "coarse":
        message += f", which is {thread.designation} unless pitch says otherwise"
    message += "."
    if thread.description and (unknown := dict(thread.description.concerns).get("unknown")):
        message += f" {quote(unknown)} was not understood, and has no effect on the figures."
    if _J_FORM.search(text):
        message += " A J thread's rounded root is not counted in the stress area."
    return ReadAssumption(name, message)


def _ambiguous(original: str, thread: Thread, other: str, cure: str) -> ReadWarning:
    return ReadWarning(
        "ambiguous_thread",
        f"{quote(original)} was read as {thread.designation}, but could be {other}. Write "
        f'"{thread.designation}" or "{cure}" to say which.',
    )


def _designated(original: str, text: str) -> tuple[Thread, Notes]:
    core = " ".join(_OTHER_FIGURES.sub(" ; ", text).split())
    if _ALTERNATIVE.search(core):
        raise UnreadError(SEVERAL)
    doubts: Notes = ()
    with_m = None if SIZE.search(core) else with_its_m(core.lstrip("; "))
    if found := SIZE.search(with_m or core):
        if names_a_thread(f"{found.string[: found.start()]};{_after_size(found)}"):
            raise UnreadError(SEVERAL)
        thread = read_metric(found)
        numbered = UNIFIED_SIZES.get("#" + found["size"])
        if with_m and numbered and re.match(r"[0-9]+ ?x ?1(?![0-9.]| ?mm)", core):
            name = next(iter(numbered.values())).designation
            doubts = (_ambiguous(original, thread, f"a #{found['size']} screw 1 in long", name),)
    else:
        thread = read_unified(core)
        if size := could_be_metric(core):
            length = thread.designation.rpartition("-")[2]
            doubts = (_ambiguous(original, thread, f"an {size} screw {length} mm long", size),)
    if _says_only(text, thread) and not with_m and ("/" in text) == ("/" in thread.size):
        return thread, doubts
    description = describe(text, thread.diameter, thread.pitch, unified=thread.unified)
    thread = replace(thread, description=description)
    return thread, (_what_was_read(original, text, thread), *doubts)


def _after_size(found: re.Match[str]) -> str:
    """What follows a metric size and the figures chained to it."""
    return re.sub(r"^(?: ?[x-] ?[0-9.]+)*", "", found.string[found.end() :])


def _read(original: str) -> tuple[Thread, Notes]:
    """
    >>> [find_thread(text).designation for text in ("M8x20", "m8 x 1", "6-32 UNC", '1/4"-20 x 1')]
    ['M8x1.25', 'M8x1', '#6-32', '1/4-20']
    """
    text = " ".join(tidy(original).translate(_SIGNS).replace("''", '"').lower().split())
    try:
        if thread := thread_from_date(text):
            name = thread.size if thread.bare else thread.designation
            message = f"{quote(original)} is the date that a spreadsheet makes of {name}, and was "
            return thread, (ReadWarning("thread_was_date", f"{message}read as that. {CURE}"),)
        refuse_other_forms(text)
        return _designated(original, _latin(text))
    except UnreadError as error:
        raise TextError("unknown_thread", f"{quote(original)} {error}") from None


find_thread = Lookup(_read)
