"""What a table's headers mean: which field each one names, and in which unit.

A header may be:

1. a field's own name (`HeaderReader`), whose column is always read;
2. another name for a field, or a hint at one (`input_column`). Tables were written before these
   names were known, so such a column is read on trial at most: see `rows.reader`;
3. a near miss of a field's name (`near_miss_advice`), which is an error.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from enum import Enum, auto
from functools import cache, cached_property

from clampforce.core.fields import Member
from clampforce.core.model import AnyModel
from clampforce.errors import TextError, quote, shorten
from clampforce.models import MODELS
from clampforce.tables.columns.compat import (
    FIRST_INPUTS,
    FIRST_RESULTS,
    later_inputs,
    original_inputs,
)
from clampforce.tables.columns.splitting import (
    NOTE_MARK,
    HeaderMatch,
    MeaningT,
    header_key,
    header_words,
    is_note,
    match_header,
    possible_splits,
    split_brackets,
)
from clampforce.units.convert import factor
from clampforce.units.kinds import ANGLE, TORQUE
from clampforce.units.numbers import split_quantity
from clampforce.units.spellings import is_per_inch

ID, MODEL = "id", "model"


def is_unit(member: Member | None, unit: str) -> bool:
    """Whether a field can be given in this unit."""
    if member and member.field.per_inch and is_per_inch(unit):
        return True
    try:
        return member is not None and factor(member.field.kind, unit) > 0
    except TextError:
        return False


def _bracketed_unit(brackets: str, member: Member | None) -> str:
    """The unit in a header's brackets. A dash or the field's symbol stands for no unit."""
    if member is None or is_unit(member, brackets):
        return brackets
    symbol = header_words(member.field.symbol or "")[:1]
    if brackets == "-" or (not member.is_quantity and header_words(brackets) in (symbol, ["mu"])):
        return ""
    return brackets.removeprefix("+/-").removeprefix("±").strip()


def _field_unit(match: HeaderMatch[MeaningT], member: Member | None) -> str:
    return _bracketed_unit(match.unit, member) if match.is_bracketed else match.unit


# --- A field's own name ---


@dataclass(frozen=True)
class TableColumn:
    """A column of the caller's table, as its header describes it."""

    index: int
    header: str
    name: str  # the header without its unit
    path: str | None = None  # `ID`, `MODEL`, or the input whose own name it has
    unit: str = ""
    member: Member | None = None
    is_mapped: bool = False  # whether it has its `path` from the caller's `map`

    @property
    def title(self) -> str:
        """What messages call it: its header, or else its number."""
        return self.header.strip() or f"number {self.index + 1}"

    @property
    def quoted(self) -> str:
        return quote(self.title) if self.header.strip() else self.title


class HeaderReader:
    """Recognises the fields' own names in the headers of a table that has these models.

    Original inputs may be spelled loosely, and later ones only by their exact path: see `compat`.
    """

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

    def _takes_unit(self, path: str, unit: str) -> bool:
        return is_unit(self._members.get(path), unit)

    def read(self, index: int, header: str) -> TableColumn:
        """The column that a header describes.

        >>> headers = "Torque (Nm)", "hand_arm_mm", "Torque in N*m"
        >>> [HeaderReader().read(0, header).unit for header in headers]
        ['Nm', 'mm', 'N*m']
        """
        if match := match_header(header, self._path, self._takes_unit):
            path, member = match.meaning, self._members.get(match.meaning)
            return TableColumn(index, header, match.name, path, _field_unit(match, member), member)
        text = header.strip()
        return TableColumn(index, header, "" if is_note(text) else split_brackets(text)[0])


_ANY_TABLE = HeaderReader()


def names_a_field(header: str) -> bool:
    """Whether a header is a name that every table knows, whichever models it has."""
    return _ANY_TABLE.read(0, header).path is not None


# --- Other names for a field, and hints at one ---

_WordSet = frozenset[str]

_CAMEL_CASE_WORD = re.compile(r"[A-Z]?[a-z]+(?![^\W\d_A-Z])|[^\W_]+")
_COF = re.compile(r"(?<![A-Za-z])C\.?[oO]\.?F(?![a-z])")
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
    frozenset([word])
    for word in ["size", "screw", "head", "lever", "shock", "vibration", "condition"]
)
# Torque tables have these over "dry" and "oiled".
_FINISH_NAMES = "condition, lubrication condition, lube condition, dry/lubricated, dry/wet"
_NEAR_RATIO, _SHORTEST_NEAR_MISS = 0.86, 8
# In a table of clamps, a column in such a unit is hardly a note.
_TELLTALE_KINDS = (TORQUE, ANGLE)


class TorquePart(Enum):
    """What a column gives of the torque, which several may give together."""

    VALUE = auto()
    LEAST = auto()
    GREATEST = auto()
    TOLERANCE = auto()
    UNIT = auto()


class Match(Enum):
    """How a column's header matches an input."""

    EXACT = auto()  # the field's own name: the column is always read
    ALIAS = auto()  # another name: it is read on trial, and warns if that fails
    WEAK_ALIAS = (
        auto()
    )  # a name such as `Size`: read on trial, and a cell that does not fit is a note
    AMBIGUOUS = auto()  # a name of several fields, or a misspelled one: never read, and it warns
    HINT = auto()  # a name such as `Nut grade`: never read, and it warns of a cell that would fit
    NOTE = auto()  # no match at all


@dataclass(frozen=True)
class InputColumn:
    """A column that gives, or may give, an input of one model."""

    column: TableColumn
    paths: tuple[str, ...]  # several if the header is ambiguous, and none for a note
    match: Match
    unit: str = ""
    may_rename: bool = True  # its field's own name would leave its meaning as it is
    may_hold_inputs: bool = False  # so a cell that is not read is looked at: see `rows.notes`
    codes_are_grades: bool = False  # so that a bare 8.8 or A2 in it is taken for one
    is_of_materials: bool = False  # so that all but a steel counts against a grade from `set`
    names_part: bool = False  # so that it says what a bare size is the size of
    is_caption: bool = False  # it stands for the captions above each row, and is not in the table
    is_harmless: bool = False  # the caller vouches for whatever is not read in it
    is_description: bool = False  # of the part, in a parts list: see `rows.descriptions`
    torque_part: TorquePart | None = None
    other_units: tuple[str, ...] = ()  # in which its cells repeat their figure
    preset: str = ""  # the text of every cell, if it stands for `set` and is not in the table

    @cached_property
    def is_read(self) -> bool:
        """Whether its cells may become inputs. If not, they can only draw a warning."""
        return self.match in (Match.EXACT, Match.ALIAS, Match.WEAK_ALIAS)

    @cached_property
    def may_be_note(self) -> bool:
        """Whether its header is one that tables also use for things other than inputs."""
        return self.match in (Match.WEAK_ALIAS, Match.HINT, Match.NOTE)


def _word_set(name: str) -> _WordSet:
    """A name's words without their order, with abbreviations spelled out.

    >>> _word_set("Torque, max.") == _word_set("maximumTorque")
    True
    >>> _word_set("Coeff. of friction") == _word_set("µ")
    True
    """
    text = _COF.sub("cof", unicodedata.normalize("NFKC", name))
    words = map(str.lower, _CAMEL_CASE_WORD.findall(text))
    key = frozenset(_SYNONYMS.get(word, word) for word in words) - _FILLERS
    return key - {"coefficient", "factor"} if "friction" in key else key


@cache
def _word_sets(names: str) -> frozenset[_WordSet]:
    return frozenset(map(_word_set, names.split(","))) if names else frozenset()


@cache
def _paths_by_name(model: AnyModel) -> dict[_WordSet, tuple[str, ...]]:
    """The inputs that each name may mean. An input's whole path means that input alone."""
    names, own = defaultdict(list), {}
    for path, member in model.inputs.items():
        steps = path.split(".")
        tails = (_word_set(" ".join(steps[start:])) for start in range(1, len(steps)))
        aliases = _word_sets(member.field.aliases)
        if path == "finish":
            aliases |= _word_sets(_FINISH_NAMES)
        for key in {*aliases, *(t for t in tails if len(t) > 1)}:
            names[key].append(path)
        if path in original_inputs(model) or not path.isalpha():
            own[_word_set(path)] = (path,)
    return {key: tuple(paths) for key, paths in names.items()} | own


def _by_other_name(column: TableColumn, model: AnyModel) -> InputColumn | None:
    """Match a header that is an alias of a field, or has the words of its path in any order."""
    names, inputs = _paths_by_name(model), model.inputs
    match = match_header(
        column.header,
        lambda name: names.get(_word_set(name)),
        lambda paths, unit: is_unit(inputs[paths[0]], unit),
        lenient=True,
    )
    if match is None:
        return None
    paths, words, member = match.meaning, _word_set(match.name), inputs[match.meaning[0]]
    unit = (
        "TPI" if member.field.per_inch and words & {"tpi", "inch"} else _field_unit(match, member)
    )
    if words in _COMMON_NOTES:
        return InputColumn(column, paths, Match.WEAK_ALIAS if len(paths) == 1 else Match.HINT, unit)
    return InputColumn(column, paths, Match.ALIAS if len(paths) == 1 else Match.AMBIGUOUS, unit)


def _misspelled_paths(words: _WordSet, model: AnyModel) -> tuple[str, ...]:
    """The inputs with a name that is spelled nearly as these words are."""
    spelling = "".join(sorted(words))
    if len(spelling) < _SHORTEST_NEAR_MISS:
        return ()
    # `Temperature` is part of a name, and no misspelling of it.
    paths_by_spelling = {
        "".join(sorted(name)): paths
        for name, paths in _paths_by_name(model).items()
        if not words < name
    }
    near = get_close_matches(spelling, paths_by_spelling, 1, _NEAR_RATIO)
    return paths_by_spelling[near[0]] if near else ()


def _longest_name_within(words: _WordSet, model: AnyModel) -> _WordSet | None:
    """The longest of the inputs' names that these words contain, with more around it."""
    contained = (
        name
        for name in _paths_by_name(model)
        if name < words and name not in _COMMON_NOTES and len("".join(name)) > 2
    )
    return max(contained, key=len, default=None)


def _paths_by_telltale_unit(unit: str, model: AnyModel) -> tuple[str, ...]:
    """The inputs that take this unit, if it is one of a torque or an angle."""
    return tuple(
        path
        for path, member in model.inputs.items()
        if member.field.kind in _TELLTALE_KINDS and is_unit(member, unit)
    )


def unit_in_header(text: str, member: Member) -> str:
    """A field's unit in a header: what its brackets hold, or else a unit that ends it."""
    endings = (
        unit for _, unit, is_bracketed in possible_splits(text, lenient=True) if not is_bracketed
    )
    bracketed = _bracketed_unit(split_brackets(text)[1], member)
    return bracketed or next((unit for unit in endings if is_unit(member, unit)), "")


def _by_hint(column: TableColumn, model: AnyModel) -> InputColumn | None:
    """Match a header that only resembles an input. Such a column is never read.

    The strongest resemblance counts: a misspelled name, a hint that a field declares, a name with
    more words around it, and last a telltale unit.
    """
    text = column.header.strip()
    name, brackets = split_brackets(text)
    words, may_rename = _word_set(name), True
    if misspelled := _misspelled_paths(words, model):
        return InputColumn(column, misspelled, Match.AMBIGUOUS)
    paths = tuple(
        p for p, member in model.inputs.items() if words in _word_sets(member.field.hints)
    )
    if not paths and (within := _longest_name_within(words, model)):
        paths = _paths_by_name(model)[within]
        # The words around a one-word name change its meaning: `Thread depth`, `Nut grade`.
        may_rename = len(within) > 1
    paths = paths or _paths_by_telltale_unit(brackets, model)
    if not paths:
        return None
    unit = unit_in_header(text, model.inputs[paths[0]])
    return InputColumn(column, paths, Match.HINT, unit, may_rename)


def is_marked_as_note(header: str) -> bool:
    """Whether a header rules out that its column is an input, whatever it holds."""
    text = header.strip()
    return is_note(text) or text.startswith("result.")


def cannot_be_input(header: str) -> bool:
    """Whether a header is empty, or is marked as that of a note."""
    return not header.strip() or is_marked_as_note(header)


def named_input(column: TableColumn, model: AnyModel) -> InputColumn | None:
    """The input of a model that a column gives, under its own name or another."""
    if column.path:
        own = InputColumn(column, (column.path,), Match.EXACT, column.unit)
        return own if column.member else None
    return None if cannot_be_input(column.header) else _by_other_name(column, model)


def input_column(column: TableColumn, model: AnyModel) -> InputColumn | None:
    """The input of a model that a column gives or hints at. None for a plain note."""
    if (named := named_input(column, model)) or column.path or cannot_be_input(column.header):
        return named
    hinted = _by_hint(column, model)
    is_declared = hinted and model.inputs[hinted.paths[0]].field.hints
    return hinted if is_declared or not is_result(column, model) else None


def is_result(column: TableColumn, model: AnyModel) -> bool:
    """Whether a column has the name of one of a model's results."""
    return header_key(column.name) in map(header_key, model.outputs)


@cache
def _all_names() -> frozenset[_WordSet]:
    return frozenset(name for model in MODELS.values() for name in _paths_by_name(model))


def may_name_a_field(header: str) -> bool:
    """Whether a header is any name for an input of any model.

    This finds the header row of a table that uses none of the fields' own names.
    """
    name, _ = split_brackets(header.strip())
    return not cannot_be_input(header) and _word_set(name) in _all_names()


# --- Near misses ---

_FIRST_RESULT_KEYS = set(map(header_key, FIRST_RESULTS))


def _misspelled_field(column: TableColumn, models: Iterable[AnyModel]) -> str | None:
    paths = {header_key(path): path for model in models for path in original_inputs(model)}
    near = get_close_matches(header_key(column.name), paths, n=1, cutoff=0.8)
    # A name with more words around it is spelled well, and means something else: `Thread eng.`
    is_extended = near and set(header_words(paths[near[0]])) < set(header_words(column.name))
    return paths[near[0]] if near and not is_extended else None


def _is_readable_as(member: Member, cell: str, column_unit: str = "") -> bool:
    """Whether a cell could be a field's value. One of a ratio must lie within its range."""
    field = member.field
    try:
        if field.lookup:
            return field.lookup(shorten(cell)) is not None
        value, unit = split_quantity(shorten(cell), ".")
        if member.is_quantity and not (unit or column_unit):
            return True
        return bool(field.scale(unit or column_unit).to_si(value) <= field.allowed[1])
    except TextError:
        return False


# A thread may be written as its size alone, but an engagement of 7.0 mm is no M7.
_is_length = re.compile(r"[0-9.,]+ ?(?:mm|in)").fullmatch


def _hinted_fields(column: TableColumn, cell: str, model: AnyModel) -> Iterator[str]:
    """Inputs with a default that a column hints at: "Wedge angle" or "K" for a wedgelock.

    Ignoring such a column would silently compute with the default instead.
    """
    inputs, words = original_inputs(model), set(header_words(column.name))
    uses = Counter(word for path in inputs for word in set(header_words(path)))
    for path, member in inputs.items():
        unit = _bracketed_unit(split_brackets(column.header.strip())[1], member)
        has_default = member.field.default is not None and "." not in path
        if has_default and _is_readable_as(member, cell, unit):
            own = {word for word in header_words(path) if uses[word] == 1}
            if words & own or words - {"factor"} == {(member.field.symbol or "").lower()}:
                yield path


def _intended_field(
    column: TableColumn, cell: str, models: Collection[AnyModel], present: Collection[str | None]
) -> str | None:
    """The input that an unknown column was probably meant to be."""
    key = header_key(column.name)
    if key.removeprefix("result") in _FIRST_RESULT_KEYS:
        # "Safety factor" is a result's name, but in a table of inputs it means the required one.
        inputs = (path for model in models for path in original_inputs(model))
        wanted = (p for p in inputs if "required_" in p and p not in present)
        return next((p for p in wanted if header_key(p.replace("required_", "")) == key), None)
    hinted = (path for model in models for path in _hinted_fields(column, cell, model))
    return _misspelled_field(column, models) or next((p for p in hinted if p not in present), None)


def near_miss_advice(
    column: TableColumn, cell: str, models: Collection[AnyModel], present: Collection[str | None]
) -> str | None:
    """What to do about a column that nearly names an input. None if it does not.

    `cell` is its first filled cell, and `present` has the fields that other columns give.
    """
    path = _intended_field(column, cell, models, present)
    if path is None:
        return None
    keep = f'start its header with "{NOTE_MARK}" to leave it unused.'
    if path in present:
        return f'It is much like "{path}", which another column gives. Drop it, or {keep}'
    member = next(model.inputs[path] for model in models if path in model.inputs)
    unit = _bracketed_unit(split_brackets(column.header.strip())[1], member)
    is_misfit = (
        member.field.lookup and cell and (_is_length(cell) or not _is_readable_as(member, cell))
    )
    if is_misfit or (unit and not is_unit(member, unit)):
        return f'It is much like "{path}", but holds something else. Mend it, or {keep}'
    name = f"{path} [{unit}]" if unit and member.is_number else path
    return f'If it is the {member.label.lower()}, rename it "{name}". Otherwise {keep}'
