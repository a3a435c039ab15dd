"""Reading a screw's description: its head, grade, finish, length and unmodelled features.

Each pattern of the `vocabulary` takes its phrases out of the text, so that later ones do not see
them: the nylon of a "nylon patch" is no material. Whatever is left at the end is unread.
"""

import re
from fractions import Fraction
from functools import lru_cache, partial
from math import isclose, radians

from clampforce.catalog.screws import HEAD_TYPES, Grade, Metal
from clampforce.catalog.threads import DRY, Concern, Description, Thread
from clampforce.errors import TextError, either, quote
from clampforce.parsing import vocabulary
from clampforce.parsing.choice import Choice, Notes
from clampforce.parsing.names import GRADES
from clampforce.parsing.parts import named_part
from clampforce.units.convert import factor
from clampforce.units.kinds import LENGTH, TORQUE
from clampforce.units.mentions import mentions

# It bears as little as any listed head, and has no cone.
_WEAKEST_HEAD = "button"
_GAP = " ; "

# --- Reading a description ---


class _Text:
    """A description from which phrases are taken, one kind after another."""

    def __init__(self, text: str) -> None:
        self.rest = " ".join(vocabulary.COMPOUND_PART.sub(r" \g<0> ", text).split())
        self.taken: list[str] = []

    def take(self, pattern: re.Pattern[str]) -> list[re.Match[str]]:
        """Remove a pattern's matches from the text, record them, and return them."""
        if not pattern.search(self.rest):
            return []
        found = list(pattern.finditer(self.rest))
        self.taken += (each[0].strip() for each in found)
        self.drop(pattern)
        return found

    def take_phrases(self, pattern: re.Pattern[str]) -> list[str]:
        found = self.take(pattern)
        return [each[0].strip() for each in found] if found else []

    def drop(self, pattern: re.Pattern[str]) -> None:
        """Remove a pattern's matches from the text without recording them."""
        self.rest = pattern.sub(_GAP, self.rest)


def _take_finishes(text: _Text) -> list[tuple[str, str]]:
    """Each finish with its first phrase. A lubricant that is ruled out means dry."""
    found = {"lubricated": text.take_phrases(vocabulary.NEVER_DRY)}
    found[DRY] = text.take_phrases(vocabulary.NO_LUBRICANT)
    for name, pattern in vocabulary.FINISH_PHRASES.items():
        found[name] = text.take_phrases(pattern) + found.get(name, [])
    return [(name, phrases[0]) for name, phrases in found.items() if phrases]


def _take_concerns(text: _Text) -> list[tuple[Concern, str]]:
    """Each feature that the equations do not model, with its first phrase."""
    text.drop(vocabulary.NO_LOCKING)
    torques = [each.phrase for each in mentions(text.rest) if TORQUE in each.kinds]
    for phrase in torques:
        text.taken.append(phrase)
        text.rest = text.rest.replace(phrase, _GAP, 1)
    found = {kind: text.take_phrases(pattern) for kind, pattern in vocabulary.CONCERNS.items()}
    found["torque"] += torques
    return [(kind, phrases[0]) for kind, phrases in found.items() if phrases]


def _take_head(text: _Text) -> str | None:
    named = [name for name, pattern in vocabulary.HEAD_PHRASES.items() if text.take(pattern)]
    return named[0] if named else None


def _take_unknown_head(text: _Text, listed: str | None) -> str | None:
    """The phrase for a head that is not listed, in what is left once the `listed` one is taken."""
    for found in vocabulary.HEAD_NAME.finditer(text.rest):
        # Sellers call a button head round, or pan if it has a socket.
        is_domed = found[1] == "round" or (found[1], listed) == ("pan", "socket")
        if is_domed or not vocabulary.PLAIN_WORDS.fullmatch(found[1]):
            text.taken.append(found[0])
            text.rest = text.rest.replace(found[0], _GAP)
            return found[0]
    return None


def _take_steel(text: _Text) -> tuple[str | None, Metal | None]:
    """The family of stainless steel that a text names, such as A2, and the screw's metal."""
    families = text.take(vocabulary.FAMILY)
    metals = [metal for metal, pattern in vocabulary.METALS.items() if text.take(pattern)]
    if not families:
        return None, next(iter(metals), None)
    return next((f"A{n}" for each in families if (n := each[1] or each[2])), "18-8"), "stainless"


def _matched_grade(found: re.Match[str]) -> Grade:
    return GRADES(found["class"] or found["name"] or f"SAE {found['sae']}")


@lru_cache(maxsize=1024)
def _value(number: str) -> float:
    return float(sum(map(Fraction, re.split("[ -]", number))))


def _find_length(text: str, thread: Thread) -> float | None:
    """The first figure that is marked as a length, and is neither the pitch nor its count."""
    for found in vocabulary.LENGTH.finditer(text):
        if not (found["lead"] or found["label"]):
            continue
        number, unit = _value(found["number"]), found["unit"]
        is_inch = unit != "mm" and bool(thread.unified or unit or "/" in found["number"])
        length = number * factor(LENGTH, "in" if is_inch else "mm")
        is_count = is_inch and not unit and number >= 6
        if length >= max(thread.diameter / 2, 2 * thread.pitch) and not is_count:
            return length
    return None


def _own_figures(thread: Thread) -> list[float]:
    """The numbers by which a thread is named: its diameter, its pitch, and any size's number."""
    if not thread.unified:
        return [thread.diameter / factor(LENGTH, "mm"), thread.pitch / factor(LENGTH, "mm")]
    inch = factor(LENGTH, "in")
    numbered = [float(thread.size[1:])] if thread.size.startswith("#") else []
    return [thread.diameter / inch, inch / thread.pitch, *numbered]


def _drop_dimensions(text: _Text, thread: Thread | None) -> None:
    """Remove the figures that are marked as dimensions, and once each those of the thread."""
    own = _own_figures(thread) if thread else []

    def unless_understood(found: re.Match[str]) -> str:
        value = _value(found["number"])
        same = next((each for each in own if isclose(each, value, abs_tol=6e-4)), None)
        if same is not None:
            own.remove(same)
        is_dimension = found["lead"] or found["unit"] or "/" in found["number"]
        return _GAP if is_dimension or same is not None else found[0]

    text.drop(vocabulary.PLAIN_CODES)
    text.rest = vocabulary.FIGURE.sub(unless_understood, text.rest)


def _take_unread(text: _Text, thread: Thread | None) -> list[str]:
    """All that is left of a text but for dimensions and plain words."""
    unread = text.take_phrases(vocabulary.OTHER_STANDARD)
    _drop_dimensions(text, thread)
    unread += text.take_phrases(vocabulary.OTHER_FIGURE) + text.take_phrases(vocabulary.CODE)
    text.drop(vocabulary.PLAIN_WORDS)
    return unread + text.take_phrases(vocabulary.WORD)


def _place(description: str, word: str) -> int:
    """Where a word stands in a text. The 7 of A2-70 is not the word "7"."""
    whole = f" {description} ".find(f" {word} ")
    return whole if whole >= 0 else description.find(word)


def _hardware(description: str, *, is_like_a_screw: bool) -> str | None:
    """The noun of a washer or the like that a text describes. In `M4x10 washer` it is an extra."""
    kind, noun = named_part(description)
    if kind != "hardware":
        return None
    comes_first = not re.search("[0-9]", description.partition(noun)[0])
    return noun if comes_first or (noun.startswith("washer") and not is_like_a_screw) else None


def _take_shape(text: _Text, grades: list[re.Match[str]]) -> Description:
    """The part of a description that is about the head."""
    head = _take_head(text)
    unknown = _take_unknown_head(text, head)
    angles = text.take(vocabulary.CONE_ANGLE)
    if angles and head not in ("hex", "button"):
        return Description("countersunk", radians(int(angles[0][1])))
    # On a head that has no cone, an angle is one to turn it by.
    concerns: tuple[tuple[Concern, str], ...] = (("angle", angles[0][0]),) if angles else ()
    if head and HEAD_TYPES[head].strength < 1:
        return Description(head, concerns=concerns)
    if any(found["class"] and found[0].startswith("0") for found in grades):
        return Description("low", concerns=concerns)  # marked as 08.8
    return Description(_WEAKEST_HEAD if unknown else head, concerns=concerns, unknown_head=unknown)


def read_description(description: str, thread: Thread | None = None) -> Description:
    """Read the lower-case description of a screw with a known thread, or else a note about one.

    >>> found = read_description("din 7991, a2-70, nylon patch, spare 316l")
    >>> found.head, found.grades[0].name, found.concerns, found.unread
    ('countersunk', 'A2-70', (('locking', 'nylon patch'),), ('spare', '316l'))
    """
    text = _Text(description)
    text.drop(vocabulary.HARMLESS)
    text.drop(vocabulary.QUANTITY)
    # Finishes come first, so that "copper paste" is not taken for a copper screw.
    finishes, concerns = _take_finishes(text), _take_concerns(text)
    grades = text.take(vocabulary.GRADE)
    shape = _take_shape(text, grades)
    family, metal = _take_steel(text)
    concerns += shape.concerns
    concerns += [("loose fit", phrase) for phrase in text.take_phrases(vocabulary.LOOSE_FIT)[:1]]
    text.drop(vocabulary.PLAIN_STANDARDS)
    length = _find_length(text.rest, thread) if thread else None
    unread = _take_unread(text, thread)
    if thread and length:
        unit = "in" if thread.unified else "mm"
        text.taken.append(f"{length / factor(LENGTH, unit):.6g} {unit} long")
    is_like_a_screw = bool(length or shape.head or grades)
    if thread and (noun := _hardware(description, is_like_a_screw=is_like_a_screw)):
        concerns.insert(0, ("form", noun))
    if "material" in dict(concerns):
        grades = [found for found in grades if not found["sae"]]  # titanium has a grade 5 too
    return shape._replace(
        length=length,
        grades=tuple(dict.fromkeys(map(_matched_grade, grades))),
        family=family,
        metal=metal,
        finishes=tuple(finishes),
        concerns=tuple(concerns),
        phrases=tuple(text.taken),
        unread=tuple(sorted(dict.fromkeys(unread), key=partial(_place, description))),
    )


# --- Reading a head's name alone ---


def _named_head(text: str) -> str | None:
    """The type of head that a text names, unless it says more than that.

    >>> _named_head("Hex socket, flat head"), _named_head("DIN 933"), _named_head("hex flange")
    ('countersunk', 'hex', None)
    """
    words = _Text(text.lower())
    head = _take_head(words)
    words.drop(vocabulary.PLAIN_WORDS)
    return None if any(len(word) > 1 for word in vocabulary.WORD.findall(words.rest)) else head


def _read_head(text: str) -> tuple[str, Notes]:
    """The listed head for a trade name or the number of a standard."""
    if name := _named_head(text):
        return name, ()
    raise TextError(
        "unknown_choice",
        f"{quote(text)} is not a listed head. Use {either(HEAD_TYPES)}. For another flat-faced "
        "head, leave this out and give bearing_diameter.",
    )


HEADS = Choice("HeadType", HEAD_TYPES, otherwise=_read_head)
