"""What a column that is no field's own may mean: another name for one, or a hint at one.

Tables were written before these names were known, so such a column is only ever read on trial.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

from clampforce import limits
from clampforce.core.model import AnyModel
from clampforce.models import MODELS
from clampforce.tables.header import NOTE_MARK, Column, bracketed, header_key, is_unit, unit_in
from clampforce.tables.vocabulary import founding_inputs
from clampforce.units.kinds import ANGLE, TORQUE

Key = frozenset[str]

_WORD = re.compile(r"[A-Z]?[a-z]+(?![^\W\d_A-Z])|[^\W_]+")
_SAME = {
    short: word
    for word, shorts in {
        "maximum": "max",
        "minimum": "min",
        "required": "req reqd",
        "diameter": "dia diam",
        "temperature": "temp",
        "tolerance": "tol",
        "frequency": "freq",
        "acceleration": "accel",
        "coefficient": "coef coeff",
        "friction": "cof mu μ",
        "screw": "bolt fastener",
        "clamp": "clamping",
        "ramps": "wedges",
    }.items()
    for short in shorts.split()
}
_FILLERS = frozenset({"of", "the", "value", "number", "no", "count", "nominal", "nom", "spec"})
# A parts list uses these for much else, so a cell that does not fit is no surprise.
_COMMON = tuple(
    map(frozenset, (["size"], ["screw"], ["head"], ["lever"], ["shock"], ["vibration"]))
)
_NEAR, _SHORTEST_NEAR = 0.86, 8
_MOST_WORDS = 8
# In a table of clamps, a column in such a unit is hardly a note.
_TELLING_KINDS = (TORQUE, ANGLE)


@dataclass(frozen=True)
class Source:
    """A column as one model sees it. It has several `paths` if its meaning is in doubt.

    A quiet one draws a warning only if its cell would have counted.
    """

    column: Column
    paths: tuple[str, ...]
    unit: str = ""
    is_own: bool = False
    is_read: bool = False
    is_quiet: bool = False


def _key(name: str) -> Key:
    """A name's words in any order, spelled out.

    >>> _key("Torque, max.") == _key("maximumTorque"), _key("Coeff. of friction") == _key("µ")
    (True, True)
    """
    words = map(str.lower, _WORD.findall(unicodedata.normalize("NFKC", name)))
    key = frozenset(_SAME.get(word, word) for word in words) - _FILLERS
    return key - {"coefficient", "factor"} if "friction" in key else key


@cache
def _keys(names: str) -> frozenset[Key]:
    return frozenset(map(_key, names.split(","))) if names else frozenset()


@cache
def _names(model: AnyModel) -> dict[Key, tuple[str, ...]]:
    """The fields that each name may mean. A field's whole path means that field alone."""
    names, own = defaultdict(list), {}
    for path, member in model.inputs.items():
        steps = path.split(".")
        tails = (_key(" ".join(steps[start:])) for start in range(1, len(steps)))
        for key in {*_keys(member.field.aliases), *(t for t in tails if len(t) > 1)}:
            names[key].append(path)
        if path in founding_inputs(model) or not path.isalpha():
            own[_key(path)] = (path,)
    return {key: tuple(paths) for key, paths in names.items()} | own


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way that a header may be a name and a unit."""
    ends = [word.end() for word in re.finditer(r"[^\W_]+", text)][:_MOST_WORDS]
    for end in reversed(ends):
        if rest := text[end:].strip(" _,/."):
            words, brackets = bracketed(rest)
            unit = (rest if words else brackets).lstrip("±+/- ")
            yield text[:end], unit
            if unit.startswith("in "):
                yield text[:end], unit.removeprefix("in ")
    yield text, ""


def _named(column: Column, model: AnyModel) -> Source | None:
    names, inputs, text = _names(model), model.inputs, column.header.strip()

    def source(name: str, unit: str) -> Source:
        paths, is_common = names[_key(name)], _key(name) in _COMMON
        if inputs[paths[0]].field.per_inch and _key(name) & {"tpi", "inch"}:
            unit = "TPI"
        return Source(column, paths, unit, is_read=len(paths) == 1, is_quiet=is_common)

    for name, unit in _splits(text):
        paths = names.get(_key(name))
        if paths and (not unit or is_unit(inputs[paths[0]], unit)):
            return source(name, unit)
    name, remark = bracketed(text)
    if paths := names.get(_key(name)):
        return source(name, unit_in(remark, inputs[paths[0]]))
    return None


def _hinted(column: Column, model: AnyModel) -> Source | None:
    """A name that is misspelled or has more words around it, or a telling unit."""
    names, inputs, text = _names(model), model.inputs, column.header.strip()
    key = _key(bracketed(text)[0])
    # `Temperature` is part of a name, and no misspelling of it.
    spelled = {"".join(sorted(name)): paths for name, paths in names.items() if not key < name}
    word = "".join(sorted(key))
    if len(word) >= _SHORTEST_NEAR and (near := get_close_matches(word, spelled, 1, _NEAR)):
        return Source(column, spelled[near[0]])
    within = [n for n in names if n < key and n not in _COMMON and len("".join(n)) > 2]
    hinted = [p for p, member in inputs.items() if key in _keys(member.field.hints)]
    paths = tuple(hinted) or (names[max(within, key=len)] if within else ())
    telling = (p for p, member in inputs.items() if member.field.kind in _TELLING_KINDS)
    paths = paths or tuple(p for p in telling if is_unit(inputs[p], bracketed(text)[1]))
    if not paths:
        return None
    units = (unit for _, unit in _splits(text) if is_unit(inputs[paths[0]], unit))
    unit = unit_in(bracketed(text)[1], inputs[paths[0]]) or next(units, "")
    return Source(column, paths, unit, is_quiet=True)


def _is_note(header: str) -> bool:
    text = header.strip()
    return not 0 < len(text) <= limits.LABEL_LENGTH or text.startswith((NOTE_MARK, "result."))


def is_other_name(column: Column, model: AnyModel) -> bool:
    return not _is_note(column.header) and _named(column, model) is not None


def source_of(column: Column, model: AnyModel) -> Source | None:
    """None for a plain note."""
    if column.path:
        source = Source(column, (column.path,), column.unit, is_own=True, is_read=True)
        return source if column.member else None
    if _is_note(column.header):
        return None
    if named := _named(column, model):
        return named
    hinted = _hinted(column, model)
    is_result = header_key(column.name) in map(header_key, model.outputs)
    is_declared = hinted and model.inputs[hinted.paths[0]].field.hints
    return hinted if is_declared or not is_result else None


@cache
def _all_names() -> frozenset[Key]:
    return frozenset(key for model in MODELS.values() for key in _names(model))


def may_name_a_field(header: str) -> bool:
    """Enough to find the header of a table that has only other names."""
    return not _is_note(header) and _key(bracketed(header.strip())[0]) in _all_names()
