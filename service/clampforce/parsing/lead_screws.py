"""Trapezoidal, Acme and square threads, read from their designations."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from math import radians

from msgspec import Struct

from clampforce.errors import TextError, quote
from clampforce.parsing.choice import Choice
from clampforce.units.convert import factor
from clampforce.units.kinds import LENGTH

_MM, _INCH = factor(LENGTH, "mm"), factor(LENGTH, "in")


class ThreadForm(Struct, frozen=True):
    """A thread's profile. `flank_angle` is half of its included angle."""

    name: str
    flank_angle: float


THREAD_FORMS = Choice(
    "ThreadForm",
    {
        name: ThreadForm(name, radians(degrees))
        for name, degrees in (("square", 0), ("acme", 14.5), ("trapezoidal", 15))
    },
    aliases={"tr": "trapezoidal", "t": "trapezoidal", "trapezoid": "trapezoidal", "sq": "square"},
)


class LeadThread(Struct, frozen=True):
    """A lead screw's thread. A metric designation names the lead, and an inch one the pitch."""

    designation: str
    form: ThreadForm
    diameter: float
    lead: float | None
    pitch: float | None
    starts: int | None


_TIDY = str.maketrans(
    {"\u00d7": "x", "\u0445": "x", "*": "x", "\u2044": "/", ",": "."}
    | dict.fromkeys("\u2010\u2011\u2013\u2014\u2212", "-")
)
_NUMBER = r"(?:\d{1,4}(?:\.\d{1,4})?|\.\d{1,4})"
_FORM = re.compile(r"\b(?:acme|square|trapezoid(?:al)?)\b|^(?:tr|sq|t)(?= ?\d)")
_STARTS = re.compile(r"\b(\d{1,2}|single|double|triple)[ -]?starts?\b")
_COUNTS = {"single": 1, "double": 2, "triple": 3}
# The hand, a class of fit, and a seller's words.
_IGNORED = re.compile(
    r"(?<![a-z])[lr]h\b|[ -](?:[2-5][gc]|[7-9][ceh](?:/[7-9][ce])?)\b|\b(?:lead ?screw|thread)\b"
)
_METRIC = re.compile(
    rf"(?P<size>{_NUMBER}) ?x ?(?P<lead>{_NUMBER})(?: ?mm)?(?: ?\(? ?p ?(?P<pitch>{_NUMBER}) ?\)?)?"
)
_INCHES = re.compile(
    rf"(?:(?P<whole>\d)[ -](?=\d{{1,2}}/))?(?P<size>\d{{1,2}}/[1-9]\d?|{_NUMBER})"
    rf' ?(?P<unit>"|in|inch)? ?(?P<joint>[-x ]) ?(?P<count>{_NUMBER})(?P<tpi> ?tpi)?'
)
_HINT = (
    'Write it like "Tr20x4", "Tr8x8(P2)" or "1/2-10 Acme", without its length; or give '
    "screw_diameter, pitch and thread_form."
)


def _metric_thread(found: re.Match[str], form: ThreadForm, starts: int | None) -> LeadThread:
    size, lead = float(found["size"]), float(found["lead"])
    pitch = float(found["pitch"]) if found["pitch"] else None
    name = f"{'Sq' if form.name == 'square' else 'Tr'}{size:g}x{lead:g}"
    name += "" if pitch is None else f"(P{pitch:g})"
    return LeadThread(name, form, size * _MM, lead * _MM, pitch and pitch * _MM, starts)


def _inch_thread(found: re.Match[str], form: ThreadForm, starts: int | None) -> LeadThread:
    size, count = int(found["whole"] or 0) + Fraction(found["size"]), float(found["count"])
    shown = " ".join(filter(None, found.group("whole", "size")))
    name = f"{shown}-{count:g} {form.name.capitalize()}"
    return LeadThread(name, form, float(size) * _INCH, None, count and _INCH / count, starts)


def _read_designation(text: str) -> LeadThread | None:
    spaced = re.sub(r"(?<=\d)(?=[¼½¾⅛⅜⅝⅞])", " ", text)
    rest = " ".join(unicodedata.normalize("NFKC", spaced).translate(_TIDY).lower().split())
    named, counted = _FORM.search(rest), _STARTS.search(rest)
    if not named:
        return None
    form = THREAD_FORMS(named[0])
    starts = (_COUNTS.get(counted[1]) or int(counted[1])) if counted else None
    for pattern in (_STARTS, _IGNORED, _FORM):
        rest = pattern.sub(" ", rest)
    rest = " ".join(rest.replace("( )", " ").split()).strip(" -").rstrip(" .-")
    # "Acme 10x2" could be in millimetres or in inches.
    if form.name != "acme" and (found := _METRIC.fullmatch(rest)):
        return _metric_thread(found, form, starts)
    if form.name != "trapezoidal" and (found := _INCHES.fullmatch(rest)):
        in_inches = found["unit"] or found["tpi"] or Fraction(found["size"]) <= 5
        return _inch_thread(found, form, starts) if in_inches else None
    return None


@lru_cache(maxsize=1024)
def find_lead_thread(text: str) -> LeadThread:
    """Read the designation of a trapezoidal, Acme or square thread.

    >>> [find_lead_thread(text).designation for text in ("TR 8×8 P2 LH", '1-1/2"-4 ACME-2G')]
    ['Tr8x8(P2)', '1 1/2-4 Acme']
    """
    thread = _read_designation(text)
    if thread is None or 0 in (thread.diameter, thread.lead, thread.pitch, thread.starts):
        raise TextError(
            "unknown_thread",
            f"{quote(text)} is not a trapezoidal, Acme or square thread. {_HINT} For a 60° "
            "thread use the screw model.",
        )
    return thread
