"""Finishes, grades, materials, friction pairings and types of load, as people write them."""

import re

from clampforce.catalog.levers import LISTED_LOADS, LISTED_PAIRINGS
from clampforce.catalog.materials import LISTED_MATERIALS
from clampforce.catalog.screws import LISTED_GRADES, LUBRICANTS, NUT_FACTORS, Grade
from clampforce.errors import TextError, either, quote
from clampforce.parsing.choice import Choice, Notes, ReadAssumption, ReadWarning, words
from clampforce.suggestions import offer

# --- Finishes ---

_ZINC_COLOUR = "(?:black|blue|bright|clear|white|yellow|trivalent|chromated?|passivated)"
# The words for each listed lubricant, in a field, a description or a note alike.
LUBRICANT_PHRASES = {
    "anti-seize": "anti ?s(?:ei|ie)ze(?: compound| paste)?",
    "oiled": "(?:light(?:ly)? |machine |engine |motor )?oil(?:ed)?|geölt",
    "waxed": "wax(?:ed)?|gewachst",
    "lubricated": "lubricated|lubed?|geschmiert",
}
NEGATION = "(?:(?:do |must )?not|never|non?|un|without|ohne|nicht) ?(?:(?:be|use|apply|any) )?"
# Tried in this order, so that "black zinc" and "electro-galvanized" are both zinc.
_FINISH_PHRASES = {
    "galvanized": "hot dip(?:ped)?(?: galv(?:ani[sz](?:ed|ing))?| zinc)?|galvani[sz](?:ed|ing)"
    "|hdg|feuerverzinkt|t ?zn",
    "zinc": f"(?:{_ZINC_COLOUR} )*(?:zinc|zn|b?zp|electro ?(?:galvani[sz]ed|zinc)"
    f"|(?:galvanisch |galv )?verzinkt)(?: plated?)?(?: {_ZINC_COLOUR})*",
    "black-oxide": "(?:black|blk) ?ox(?:ide|idi[sz]ed)?|blackened|brüniert",
    "black": "black",
    "cadmium": "(?:yellow )?(?:cadmium|cad|cd)",
    "plain": "plain|bare|as received|uncoated|unplated|self colou?r|blank",
    **LUBRICANT_PHRASES,
    "dry": f"dry|none|trocken|{NEGATION}"
    f"(?:lubrica(?:nt|tion)|{'|'.join(LUBRICANT_PHRASES.values())})",
    "": "(?:electro)?plat(?:ed|ing|e)|coat(?:ed|ing)|finish|steel|threads?|with|and",
}
_FINISH_NAMES = tuple(_FINISH_PHRASES)
_FINISH_PHRASE = re.compile(
    "(?:" + "|".join(f"({each})" for each in _FINISH_PHRASES.values()) + ")(?: |$)"
)


def _named_finishes(text: str) -> set[str]:
    """The finishes that a text names, or none if it has a word of any other kind."""
    rest, found = words(text), set()
    while rest:
        phrase = _FINISH_PHRASE.match(rest)
        if not (phrase and phrase.lastindex):
            return set()
        found.add(_FINISH_NAMES[phrase.lastindex - 1])
        rest = rest[phrase.end() :]
    return found - {""}


def _read_finish(text: str) -> tuple[str, Notes]:
    """The one listed finish that a seller's wording names, such as "yellow zinc plated"."""
    found = _named_finishes(text)
    if found & LUBRICANTS:
        found.discard("plain")
    elif "dry" in found:
        found = found - {"dry"} or {"plain"}
    if len(found) == 1:
        return found.pop(), ()
    listing = ", ".join(f'"{name}" {k:.2f}' for name, k in NUT_FACTORS.items())
    raise TextError(
        "unknown_choice",
        f"{quote(text)} is not one listed finish. For steel screws these stand for K: {listing}. "
        "For any other finish, or two together, give its K as nut_factor. Dry stainless runs from "
        "0.30 to 0.50, and threadlockers from 0.15 to 0.20.",
    )


_BLACK = ReadWarning(
    "ambiguous_finish",
    '"black" is Shigley\'s unplated black finish, K = 0.30. Black-oxide screws run lower, at 0.17 '
    'to 0.20, and so carry at least half as much tension again. For those write "black-oxide".',
)
FINISHES = Choice("Finish", NUT_FACTORS, otherwise=_read_finish, notes={"black": (_BLACK,)})
FINISH_NAMES = Choice("FittedFinish", {name: name for name in NUT_FACTORS}, otherwise=_read_finish)


# --- Grades ---

_GRADES_BY_WORDS = {words(grade.name): grade for grade in LISTED_GRADES}
_GRADES_BY_WORDS |= {"660": _GRADES_BY_WORDS["a 286"], "b 8 1": _GRADES_BY_WORDS["b 8"]}
_CLASS = "class|classe|clase|cl|klasse|kl|festigkeitsklasse|fkl?|güte|pc|класс|прочности"
_FILLER = re.compile(rf"\b(?:{_CLASS}|grade|grd?|g|property|strength|type|bolts?|screws?|per|to)\b")
# Words that may stand beside a grade, but only one whose standard or metal says the same.
_QUALIFIERS = {
    re.compile(rf"\b(?:{pattern})\b"): about
    for pattern, about in {
        "(?:din )?(?:en )?iso 898(?: 1)?": "ISO 898",
        "(?:din )?(?:en )?iso 3506(?: 1)?": "ISO 3506",
        "iso|din|metric": "ISO",
        "sae|j 429": "SAE",
        "a 193": "A193",
        "a 453": "A453",
        "astm": "ASTM",
        "stainless(?: steel)?|ss|sst|cres|inox|edelstahl": "stainless",
        "(?:alloy |carbon )?steel|alloy|stahl": "steel",
    }.items()
}
_STAINLESS_GROUP = re.compile(r"a ([24])|v ([24]) a")


def _grade_by_name(name: str, text: str) -> tuple[Grade | None, Notes]:
    """The grade for a name without its filler words, with any assumption that this takes."""
    if group := _STAINLESS_GROUP.fullmatch(name):
        grade = _GRADES_BY_WORDS[f"a {group[1] or group[2]} 70"]
        message = f"{quote(text)} names the steel and not its strength. Class 70 is the usual one."
        return grade, (ReadAssumption(grade.name, message),)
    # "Class 8" is a metric nut, which says nothing of the screw.
    if (sae := _GRADES_BY_WORDS.get(f"sae {name}")) and not re.search(
        rf"\b(?:{_CLASS})\b", words(text)
    ):
        message = "A single digit is read as an SAE grade. A metric class has two, as 8.8 does."
        return sae, (ReadAssumption(sae.name, message),) if words(text) == name else ()
    return _GRADES_BY_WORDS.get(name), ()


def named_grade(text: str) -> tuple[str, Notes] | None:
    """The listed grade that a text names among other words, which must not contradict it.

    >>> [named_grade(text)[0] for text in ("Klasse 10,9", "SAE J429 Gr. 5", "A4 stainless")]
    ['10.9', 'SAE 5', 'A4-70']
    """
    rest, claims = words(text), []
    for pattern, about in _QUALIFIERS.items():
        rest, count = pattern.subn("", rest)
        claims += [about] * count
    grade, notes = _grade_by_name(" ".join(_FILLER.sub("", rest).split()), text)
    if grade and all(about in grade.standard or about == grade.metal for about in claims):
        return grade.name, notes
    return None


def _read_grade(text: str) -> tuple[str, Notes]:
    if found := named_grade(text):
        return found
    raise TextError(
        "unknown_choice",
        f"{quote(text)} is not a listed grade. Write the grade alone, without a finish. "
        f"{offer(text, GRADES.options, '/v1/catalog/grades')} For any other screw, leave out grade "
        "and give its minimum yield strength as screw_yield_strength; in a joint, add "
        "screw_tensile_strength, joint.screw_modulus and joint.screw_expansion.",
    )


GRADES = Choice("Grade", {grade.name: grade for grade in LISTED_GRADES}, otherwise=_read_grade)


# --- Materials, friction pairings and types of load ---

# By the words of a family of metals, the listed materials in it. The first entry that fits is used.
_MATERIAL_FAMILIES = {
    "6061": ("6061-T6",),
    "7075": ("7075-T6",),
    "al|alu|alumini?um": ("6061-T6", "7075-T6"),
    "ti|titanium|titan": ("Ti-6Al-4V",),
    "304|stainless|ss|sst|cres|inox|edelstahl": ("304",),
    "steel|stahl|235": ("mild steel",),
}


def _reject_material(text: str) -> tuple[str, Notes]:
    """Raise for an unlisted material. A family's name is not enough, since tempers differ so."""
    named = words(text)
    near = (v for k, v in _MATERIAL_FAMILIES.items() if re.search(rf"\b(?:{k})\b", named))
    family = next(near, None)
    offer = (
        f"If it is {either(family)}, write that." if family else f"Use {either(LISTED_MATERIALS)}."
    )
    raise TextError(
        "unknown_choice",
        f"{quote(text)} is not a listed material. {offer} For any other, leave out material and "
        "give the part's elastic_modulus and bearing_limit, with its thermal_expansion if it is "
        "clamped or its tensile_strength if it is tapped.",
    )


MATERIALS = Choice(
    "Material",
    LISTED_MATERIALS,
    aliases={"A36": "mild steel", "7075-T651": "7075-T6", "6061-T651": "6061-T6"}
    | {
        f"{word} {name}": name
        for word in ("Al", "aluminium", "aluminum")
        for name in ("6061-T6", "7075-T6")
    }
    | dict.fromkeys(("AISI 304", "304 stainless", "stainless 304", "SS304"), "304")
    | {"Ti6Al4V": "Ti-6Al-4V"},
    otherwise=_reject_material,
)

_PAIRINGS = {pairing.name: pairing for pairing in LISTED_PAIRINGS}
PAIRINGS = Choice(
    "FrictionPairing",
    _PAIRINGS,
    aliases={"steel/plastic": "plastic/steel"}
    | {name.replace("stainless", "stainless steel"): name for name in _PAIRINGS}
    | {"lubricated " + name.split()[0]: name for name in _PAIRINGS if " " in name},
)
LOAD_TYPES = Choice("LoadType", {load.name: load for load in LISTED_LOADS})
