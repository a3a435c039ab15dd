"""Screw finishes (`sources.FINISHES`), each of which stands for a nut factor."""

import re

from clampforce.catalog.choice import Choice, Doubt, Notes, words
from clampforce.errors import TextError, quote

# A new finish goes last, since generated clients number them in this order.
_NUT_FACTORS = {
    "black": 0.30,
    "zinc": 0.20,
    "lubricated": 0.18,
    "cadmium": 0.16,
    "anti-seize": 0.12,
    "plain": 0.20,
    "black-oxide": 0.20,
    "oiled": 0.15,
    "waxed": 0.10,
    "galvanized": 0.25,
}
_ZINC_COLOUR = "(?:black|blue|bright|clear|white|yellow|trivalent|chromated?|passivated)"
# Tried in this order, so that "black zinc" and "electro-galvanized" are both zinc.
_TRADE_NAMES = {
    "galvanized": "hot dip(?:ped)?(?: galv(?:ani[sz](?:ed|ing))?| zinc)?|galvani[sz](?:ed|ing)"
    "|hdg|feuerverzinkt|t ?zn",
    "zinc": f"(?:{_ZINC_COLOUR} )*(?:zinc|zn|b?zp|electro ?(?:galvani[sz]ed|zinc)"
    f"|(?:galvanisch |galv )?verzinkt)(?: plated?)?(?: {_ZINC_COLOUR})*",
    "black-oxide": "(?:black|blk) ?ox(?:ide|idi[sz]ed)?|blackened|brüniert",
    "black": "black",
    "cadmium": "(?:yellow )?(?:cadmium|cad|cd)",
    "anti-seize": "anti ?s(?:ei|ie)ze(?: compound| paste)?",
    "plain": "plain|bare|as received|uncoated|unplated|self colou?r|blank",
    "oiled": "(?:light(?:ly)? |machine |engine |motor )?oil(?:ed)?|geölt",
    "waxed": "wax(?:ed)?|gewachst",
    "lubricated": "lubricated|lubed?|geschmiert",
    "dry": "dry|none|(?:un|non ?|not )lubricated|no (?:lube|lubricant|lubrication|oil)|trocken",
    "": "(?:electro)?plat(?:ed|ing|e)|coat(?:ed|ing)|finish|steel|threads?|with|and",
}
_MEANINGS = tuple(_TRADE_NAMES)
_PHRASE = re.compile("(?:" + "|".join(f"({each})" for each in _TRADE_NAMES.values()) + ")(?: |$)")
LUBRICANTS = frozenset({"lubricated", "oiled", "waxed", "anti-seize"})


def _named(text: str) -> set[str]:
    """The finishes that a text names, or none if it has a word of any other kind."""
    rest, found = words(text), set()
    while rest:
        phrase = _PHRASE.match(rest)
        if not (phrase and phrase.lastindex):
            return set()
        found.add(_MEANINGS[phrase.lastindex - 1])
        rest = rest[phrase.end() :]
    return found - {""}


def _by_trade_name(text: str) -> tuple[str, Notes]:
    found = _named(text)
    if found & LUBRICANTS:
        found.discard("plain")
    elif "dry" in found:
        found = found - {"dry"} or {"plain"}
    if len(found) == 1:
        return found.pop(), ()
    listing = ", ".join(f'"{name}" {k:.2f}' for name, k in _NUT_FACTORS.items())
    raise TextError(
        "unknown_choice",
        f"{quote(text)} is not one listed finish. For steel screws these stand for K: {listing}. "
        "For any other finish, or two together, give its K as nut_factor. Dry stainless runs from "
        "0.30 to 0.50, and threadlockers from 0.15 to 0.20.",
    )


_BLACK = Doubt(
    "ambiguous_finish",
    '"black" is Shigley\'s unplated black finish, K = 0.30. Black-oxide screws run lower, at 0.17 '
    'to 0.20, and so carry at least half as much tension again. For those write "black-oxide".',
)
FINISHES = Choice("Finish", _NUT_FACTORS, otherwise=_by_trade_name, notes={"black": (_BLACK,)})
