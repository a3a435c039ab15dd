"""From any text to a thread: which figures are not its own, which grammar reads it, the notes."""

import re

from msgspec.structs import replace

from clampforce.catalog.choice import Assumed, Doubt, Lookup, Notes
from clampforce.catalog.threads import dates, metric, unified
from clampforce.catalog.threads.description import describe
from clampforce.catalog.threads.refusals import SEVERAL, UnreadError, refuse_other_forms
from clampforce.catalog.threads.series import UNIFIED_SIZES, Thread
from clampforce.errors import TextError, quote
from clampforce.units.numbers import tidy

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


def _what_was_read(original: str, text: str, thread: Thread) -> Assumed:
    name = thread.size if thread.bare else thread.designation
    message = f"{quote(original)} was read as {name}"
    if thread.bare and thread.series == "coarse":
        message += f", which is {thread.designation} unless pitch says otherwise"
    message += "."
    if thread.description and (unknown := dict(thread.description.concerns).get("unknown")):
        message += f" {quote(unknown)} was not understood, and has no effect on the figures."
    if _J_FORM.search(text):
        message += " A J thread's rounded root is not counted in the stress area."
    return Assumed(name, message)


def _ambiguous(original: str, thread: Thread, other: str, cure: str) -> Doubt:
    return Doubt(
        "ambiguous_thread",
        f"{quote(original)} was read as {thread.designation}, but could be {other}. Write "
        f'"{thread.designation}" or "{cure}" to say which.',
    )


def _designated(original: str, text: str) -> tuple[Thread, Notes]:
    core = " ".join(_OTHER_FIGURES.sub(" ; ", text).split())
    if _ALTERNATIVE.search(core):
        raise UnreadError(SEVERAL)
    doubts: Notes = ()
    with_m = None if metric.SIZE.search(core) else metric.with_its_m(core.lstrip("; "))
    if found := metric.SIZE.search(with_m or core):
        if unified.names_a_thread(f"{found.string[: found.start()]};{_after_size(found)}"):
            raise UnreadError(SEVERAL)
        thread = metric.read_metric(found)
        numbered = UNIFIED_SIZES.get("#" + found["size"])
        if with_m and numbered and re.match(r"[0-9]+ ?x ?1(?![0-9.]| ?mm)", core):
            name = next(iter(numbered.values())).designation
            doubts = (_ambiguous(original, thread, f"a #{found['size']} screw 1 in long", name),)
    else:
        thread = unified.read_unified(core)
        if size := unified.could_be_metric(core):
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
        if thread := dates.thread_from_date(text):
            name = thread.size if thread.bare else thread.designation
            message = f"{quote(original)} is the date that a spreadsheet makes of {name}, and was "
            return thread, (Doubt("thread_was_date", f"{message}read as that. {dates.CURE}"),)
        refuse_other_forms(text)
        return _designated(original, _latin(text))
    except UnreadError as error:
        raise TextError("unknown_thread", f"{quote(original)} {error}") from None


find_thread = Lookup(_read)
