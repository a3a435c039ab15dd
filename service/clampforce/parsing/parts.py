"""Telling from a parts list's text what kind of part it is, and whether it states a thread."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, cast

from clampforce import limits

PartKind = Literal["screw", "hardware", "other"]

_SCREWS = (
    r"screws?|scr|bolts?|studs?|capscrews?|setscrews?|[sbfhl]{1,2}h[cms]{1,2}s?|[pf]hp?ms|hhb|sss"
    r"|[^\W\d_]*schrauben?|gewindestifte?|vis|tornillos?|vit[ei]|(?:din|iso) ?(?:912|93[13]|96[35]"
    r"|6912|798[45]|7991|401[47]|4762|704[56]|7380|10642|1458[0-4]|14579)(?![0-9])"
)
# Parts that are sold by a screw's size, and take no torque.
_HARDWARE = (
    r"(?:lock)?washers?(?! head| face)|wshr|spacers?|shims?|o[ -]?rings?|gaskets?|seals?|circlips?"
    r"|rivets?|pins?|dowels?|bush(?:ing)?s?|(?<!nylon )inserts?|heli[ -]?coils?"
    r"|[^\W\d_]*scheiben?|federringe?|rondelles?"
    r"|(?:din|iso) ?(?:12[57]|9021|7089|709[0-4])(?![0-9])"
)
# Parts that have a screw's thread themselves. Any other may be what a screw holds.
_THREADED = (
    r"(?:lock)?nuts?|[^\W\d_]*muttern?|[ée]crous?|standoffs?|rods?"
    r"|(?:din|iso) ?(?:439|934|985|403[2-5]|7040)"
)
_OTHERS = (
    rf"{_THREADED}|brackets?|plates?|covers?|housings?|caps?|knobs?|taps?|drills?"
    r"|(?:screw)?drivers?|wrench(?:es)?|keys?|terminals?|connectors?|clamps?|holes?|kits?|gau?ges?"
    r"|extractors?|retainers?"
)
_NOUN = re.compile(
    rf"(?<![^\W\d_])(?:(?P<screw>{_SCREWS})|(?P<hardware>{_HARDWARE})|(?P<other>{_OTHERS}))"
    r"(?![^\W\d_])"
)
# What follows these tells what the part goes with, or what is on it.
_COMPANION = re.compile(r"[(+&]|\bw/|\b(?:for|with|and|to|incl|mit|für|und|avec|pour)\b")
_CAP_OF_A_SCREW = re.compile(r"\bcap\b(?! ?nut)")
_PHRASE_END = re.compile(r";|,(?![0-9])|(?<![0-9]),")
_THREAD = (
    r"(?:(?:(?<![^\W\d_])|(?<=[0-9]x))m ?(?:[123]?[0-9])(?:[.,][56])?(?![0-9])"
    r"|(?<![0-9./-])(?:[0-9]/[0-9]{1,2}\"?|1[02]|[0-8]) ?-"
    r" ?(?:1[1-468]|2[048]|3[26]|4[048]|56|64|72|80)(?![0-9]|[./-][0-9]| ?(?:[mcv%]m?|awg)\b))"
)
_STATES_THREAD = re.compile(_THREAD)
# A length follows the thread and any pitch. It is no pitch itself: M6x1 is a fitting's thread too.
_STATES_LENGTH = re.compile(
    rf"{_THREAD}(?: ?[x×*-] ?[0-2]?[.,][0-9]{{1,2}}(?: ?mm)?| ?un[cf])?"
    r"(?: ?[x×*-] ?(?:[3-9]|[0-9]{2,3}|[0-9]/[0-9]|[01]?\.[0-9]+ ?(?:\"|in)|[12] ?(?:\"|in))"
    r"(?![.,]?[0-9])|[ ,(]{1,3}[0-9]{1,3} ?mm)"
)
_is_link = re.compile(r"\s{0,9}(?:[<!]|https?:|www\.)").match


def _beginning(text: str) -> str:
    return "" if _is_link(text) else text[: limits.LABEL_LENGTH].lower()


def states_thread(text: str) -> bool:
    """Whether a text has what can only be a thread. A link or a picture has none.

    >>> [states_thread(text) for text in ("Bolt (M6)", "#6-32 x 1", "8 mm rod", "9-24 V", "M.2")]
    [True, True, False, False, False]
    """
    return bool(_STATES_THREAD.search(_beginning(text)))


def states_length(text: str) -> bool:
    """Whether a text has a thread with a length, as a screw's size has.

    >>> [states_length(text) for text in ("M3x8", "M4 x 0.7 x 12", "M3 10mm", "M12x1.5", "M6x1")]
    [True, True, True, False, False]
    """
    return bool(_STATES_LENGTH.search(_beginning(text)))


def mentions_a_screw(text: str) -> bool:
    """Whether a lower-case text has any word for a screw."""
    return any(noun.lastgroup == "screw" for noun in _NOUN.finditer(text))


def _own_words(description: str) -> str:
    """A description in lower case, up to the words that tell what its part goes with."""
    text = _CAP_OF_A_SCREW.sub("", description[: limits.LABEL_LENGTH].lower())
    return _COMPANION.split(text, 1)[0]


def has_own_word_for_screw(description: str) -> bool:
    """Whether a text has a word for a screw, other than for one that its part goes with."""
    return mentions_a_screw(_own_words(description))


def named_part(description: str) -> tuple[PartKind | None, str]:
    """The kind of a part, and the noun that tells it: the last of the first phrase that has any.

    >>> [named_part(text)[0] for text in ("Cover screw, M4", "Washer for M4 screw", "Screw cover")]
    ['screw', 'hardware', 'other']
    >>> named_part("M4x10 with washer")
    (None, '')
    """
    return _named_part(description[: limits.LABEL_LENGTH])


@lru_cache(maxsize=limits.REMEMBERED_THREADS)
def _named_part(description: str) -> tuple[PartKind | None, str]:
    for phrase in _PHRASE_END.split(_own_words(description)):
        if nouns := list(_NOUN.finditer(phrase)):
            return cast("PartKind", nouns[-1].lastgroup), nouns[-1][0]
    return None, ""


def names_other_part(text: str) -> bool:
    """Whether a text names a part that goes by a screw's size, such as a washer or a nut."""
    kind, noun = named_part(text)
    return kind == "hardware" or bool(re.fullmatch(_THREADED, noun))


def lists_a_screw(cells: Sequence[str]) -> bool:
    """Whether a row states a thread, and has a word for a screw or a screw's length."""
    if not (sizes := list(filter(states_thread, cells))):
        return False
    kinds = {named_part(_beginning(cell))[0] for cell in cells}
    return "screw" in kinds or (kinds == {None} and any(map(states_length, sizes)))
