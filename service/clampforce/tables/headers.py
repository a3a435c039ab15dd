"""What a table's headers mean: which field, in which unit, or a near miss."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, partial

from clampforce import limits
from clampforce.core.fields import Member
from clampforce.core.model import AnyModel
from clampforce.errors import TextError, shorten
from clampforce.models import MODELS
from clampforce.tables.compat import FIRST_INPUTS, FIRST_RESULTS, later_inputs, original_inputs
from clampforce.units.convert import factor
from clampforce.units.kinds import ANGLE, TORQUE
from clampforce.units.numbers import split_quantity
from clampforce.units.spellings import is_per_inch

ID, MODEL = "id", "model"
NOTE_MARK = "#"

_BRACKETED = re.compile(r"([^\[(]*)[\[(](.*)[\])][ *:]*", re.DOTALL)
_WORD = re.compile(r"[^\W_]+")


def _words(text: str) -> list[str]:
    return _WORD.findall(unicodedata.normalize("NFKC", text).lower())


def header_key(text: str) -> str:
    """A name without case, spacing or punctuation.

    >>> header_key(" Ramp  Angle "), header_key("retention.mass")
    ('rampangle', 'retentionmass')
    """
    return "".join(_words(text))


_FIRST_RESULT_KEYS = set(map(header_key, FIRST_RESULTS))


@dataclass(frozen=True)
class TableColumn:
    """`name` is the header without its unit; `path` is None for a column that is not an input."""

    index: int
    header: str
    name: str
    path: str | None = None
    unit: str = ""
    member: Member | None = None


def is_unit(member: Member | None, unit: str) -> bool:
    if member and member.field.per_inch and is_per_inch(unit):
        return True
    try:
        return member is not None and factor(member.field.kind, unit) > 0
    except TextError:
        return False


def _split_brackets(header: str) -> tuple[str, str]:
    """
    >>> _split_brackets("Torque (Nm)*"), _split_brackets("Torque")
    (('Torque', 'Nm'), ('Torque', ''))
    """
    found = _BRACKETED.fullmatch(header)
    return (found[1].strip(), found[2].strip()) if found else (header, "")


def _bracketed_unit(brackets: str, member: Member | None) -> str:
    """What a header has in brackets, unless that is a dash or the field's symbol."""
    if member is None or is_unit(member, brackets):
        return brackets
    symbol = _words(member.field.symbol or "")[:1]
    if brackets == "-" or (not member.is_quantity and _words(brackets) in (symbol, ["mu"])):
        return ""
    return brackets.removeprefix("+/-").removeprefix("±").strip()


class HeaderReader:
    """Reads the headers of a table that has these models."""

    def __init__(self, models: Iterable[AnyModel] = ()) -> None:
        loose = dict(FIRST_INPUTS)
        exact: dict[str, Member] = {}
        for model in models:
            loose |= original_inputs(model)
            exact |= later_inputs(model)
        self._members = exact | loose
        self._loose = {header_key(path): path for path in (ID, MODEL, *loose)}

    def _path(self, name: str) -> str | None:
        return name if name in self._members else self._loose.get(header_key(name))

    def read(self, index: int, header: str) -> TableColumn:
        """
        >>> headers = "Torque (Nm)", "hand_arm_mm", "Torque in N*m"
        >>> [HeaderReader().read(0, header).unit for header in headers]
        ['Nm', 'mm', 'N*m']
        """
        name, path, unit = self._parts(header.strip())
        return TableColumn(index, header, name, path, unit, self._members.get(path or ""))

    def _parts(self, text: str) -> tuple[str, str | None, str]:
        if len(text) > limits.LABEL_LENGTH or text.startswith(NOTE_MARK):
            return "", None, ""
        name, unit = _split_brackets(text)
        if name != text and (path := self._path(name)):
            return name, path, _bracketed_unit(unit, self._members.get(path))
        for word in reversed(list(_WORD.finditer(text))[:8]):
            path = self._path(text[: word.end()])
            if path is None:
                continue
            rest = text[word.end() :].strip(" _,/")
            for suffix in (rest, rest.removeprefix("in ")):
                if suffix and is_unit(self._members.get(path), suffix):
                    return text[: word.end()], path, suffix
        return name, self._path(name), ""


_ANY_TABLE = HeaderReader()


def names_a_field(header: str) -> bool:
    return _ANY_TABLE.read(0, header).path is not None


def _misspelled_field(column: TableColumn, models: Iterable[AnyModel]) -> str | None:
    paths = {header_key(path): path for model in models for path in original_inputs(model)}
    near = get_close_matches(header_key(column.name), paths, n=1, cutoff=0.8)
    return paths[near[0]] if near else None


def _is_readable_as(member: Member, cell: str) -> bool:
    try:
        (member.field.lookup or partial(split_quantity, mark="."))(shorten(cell))
    except TextError:
        return False
    return True


def _hinted_fields(column: TableColumn, cell: str, model: AnyModel) -> Iterator[str]:
    """Inputs with a default that a column hints at: "Wedge angle" or "K" for a wedgelock.

    Ignoring such a column would silently compute with the default instead.
    """
    inputs, words = original_inputs(model), set(_words(column.name))
    uses = Counter(word for path in inputs for word in set(_words(path)))
    for path, member in inputs.items():
        if member.field.default is not None and "." not in path and _is_readable_as(member, cell):
            own = {word for word in _words(path) if uses[word] == 1}
            if words & own or words - {"factor"} == {(member.field.symbol or "").lower()}:
                yield path


def intended_field(
    column: TableColumn, cell: str, models: Collection[AnyModel], present: Collection[str | None]
) -> str | None:
    """The input that an unrecognized column, with this first cell, was probably meant to be."""
    key = header_key(column.name)
    if key.removeprefix("result") in _FIRST_RESULT_KEYS:
        # "Safety factor" is a result's name, but in a table of inputs it means the required one.
        inputs = (path for model in models for path in original_inputs(model))
        wanted = (p for p in inputs if "required_" in p and p not in present)
        return next((p for p in wanted if header_key(p.replace("required_", "")) == key), None)
    hinted = (path for model in models for path in _hinted_fields(column, cell, model))
    return _misspelled_field(column, models) or next((p for p in hinted if p not in present), None)


_WordSet = frozenset[str]

_CAMEL_CASE_WORD = re.compile(r"[A-Z]?[a-z]+(?![^\W\d_A-Z])|[^\W_]+")
_SYNONYMS = {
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
_COMMON_NOTES = tuple(
    map(frozenset, (["size"], ["screw"], ["head"], ["lever"], ["shock"], ["vibration"]))
)
_NEAR, _SHORTEST_NEAR = 0.86, 8
_MOST_WORDS = 8
# In a table of clamps, a column in such a unit is hardly a note.
_TELLTALE_KINDS = (TORQUE, ANGLE)


@dataclass(frozen=True)
class InputColumn:
    """A column as one model sees it. It has several `paths` if its meaning is in doubt.

    A quiet one draws a warning only if its cell would have counted.
    """

    column: TableColumn
    paths: tuple[str, ...]
    unit: str = ""
    is_own: bool = False
    is_read: bool = False
    is_quiet: bool = False


def _word_set(name: str) -> _WordSet:
    """A name's words in any order, spelled out.

    >>> _word_set("Torque, max.") == _word_set("maximumTorque")
    True
    >>> _word_set("Coeff. of friction") == _word_set("µ")
    True
    """
    words = map(str.lower, _CAMEL_CASE_WORD.findall(unicodedata.normalize("NFKC", name)))
    key = frozenset(_SYNONYMS.get(word, word) for word in words) - _FILLERS
    return key - {"coefficient", "factor"} if "friction" in key else key


@cache
def _word_sets(names: str) -> frozenset[_WordSet]:
    return frozenset(map(_word_set, names.split(","))) if names else frozenset()


@cache
def _paths_by_name(model: AnyModel) -> dict[_WordSet, tuple[str, ...]]:
    """The fields that each name may mean. A field's whole path means that field alone."""
    names, own = defaultdict(list), {}
    for path, member in model.inputs.items():
        steps = path.split(".")
        tails = (_word_set(" ".join(steps[start:])) for start in range(1, len(steps)))
        for key in {*_word_sets(member.field.aliases), *(t for t in tails if len(t) > 1)}:
            names[key].append(path)
        if path in original_inputs(model) or not path.isalpha():
            own[_word_set(path)] = (path,)
    return {key: tuple(paths) for key, paths in names.items()} | own


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way that a header may be a name and a unit."""
    ends = [word.end() for word in re.finditer(r"[^\W_]+", text)][:_MOST_WORDS]
    for end in reversed(ends):
        if rest := text[end:].strip(" _,/."):
            words, brackets = _split_brackets(rest)
            unit = (rest if words else brackets).lstrip("±+/- ")
            yield text[:end], unit
            if unit.startswith("in "):
                yield text[:end], unit.removeprefix("in ")
    yield text, ""


def _by_other_name(column: TableColumn, model: AnyModel) -> InputColumn | None:
    names, inputs, text = _paths_by_name(model), model.inputs, column.header.strip()

    def source(name: str, unit: str) -> InputColumn:
        paths, is_common = names[_word_set(name)], _word_set(name) in _COMMON_NOTES
        if inputs[paths[0]].field.per_inch and _word_set(name) & {"tpi", "inch"}:
            unit = "TPI"
        return InputColumn(column, paths, unit, is_read=len(paths) == 1, is_quiet=is_common)

    for name, unit in _splits(text):
        paths = names.get(_word_set(name))
        if paths and (not unit or is_unit(inputs[paths[0]], unit)):
            return source(name, unit)
    name, remark = _split_brackets(text)
    if paths := names.get(_word_set(name)):
        return source(name, _bracketed_unit(remark, inputs[paths[0]]))
    return None


def _by_hint(column: TableColumn, model: AnyModel) -> InputColumn | None:
    """A name that is misspelled or has more words around it, or a telling unit."""
    names, inputs, text = _paths_by_name(model), model.inputs, column.header.strip()
    key = _word_set(_split_brackets(text)[0])
    # `Temperature` is part of a name, and no misspelling of it.
    spelled = {"".join(sorted(name)): paths for name, paths in names.items() if not key < name}
    word = "".join(sorted(key))
    if len(word) >= _SHORTEST_NEAR and (near := get_close_matches(word, spelled, 1, _NEAR)):
        return InputColumn(column, spelled[near[0]])
    within = [n for n in names if n < key and n not in _COMMON_NOTES and len("".join(n)) > 2]
    hinted = [p for p, member in inputs.items() if key in _word_sets(member.field.hints)]
    paths = tuple(hinted) or (names[max(within, key=len)] if within else ())
    telling = (p for p, member in inputs.items() if member.field.kind in _TELLTALE_KINDS)
    paths = paths or tuple(p for p in telling if is_unit(inputs[p], _split_brackets(text)[1]))
    if not paths:
        return None
    units = (unit for _, unit in _splits(text) if is_unit(inputs[paths[0]], unit))
    unit = _bracketed_unit(_split_brackets(text)[1], inputs[paths[0]]) or next(units, "")
    return InputColumn(column, paths, unit, is_quiet=True)


def _is_note(header: str) -> bool:
    text = header.strip()
    return not 0 < len(text) <= limits.LABEL_LENGTH or text.startswith((NOTE_MARK, "result."))


def is_other_name(column: TableColumn, model: AnyModel) -> bool:
    return not _is_note(column.header) and _by_other_name(column, model) is not None


def input_column(column: TableColumn, model: AnyModel) -> InputColumn | None:
    """None for a plain note."""
    if column.path:
        source = InputColumn(column, (column.path,), column.unit, is_own=True, is_read=True)
        return source if column.member else None
    if _is_note(column.header):
        return None
    if named := _by_other_name(column, model):
        return named
    hinted = _by_hint(column, model)
    is_result = header_key(column.name) in map(header_key, model.outputs)
    is_declared = hinted and model.inputs[hinted.paths[0]].field.hints
    return hinted if is_declared or not is_result else None


@cache
def _all_names() -> frozenset[_WordSet]:
    return frozenset(key for model in MODELS.values() for key in _paths_by_name(model))


def may_name_a_field(header: str) -> bool:
    """Enough to find the header of a table that has only other names."""
    return not _is_note(header) and _word_set(_split_brackets(header.strip())[0]) in _all_names()
