"""What a table's headers mean: which field, in which unit, or a near miss."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial

from clampforce import limits
from clampforce.core.fields import Member
from clampforce.core.model import AnyModel
from clampforce.errors import TextError, shorten
from clampforce.tables.vocabulary import FIRST_INPUTS, FIRST_RESULTS, founding_inputs, later_inputs
from clampforce.units.convert import factor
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


_RESULTS = set(map(header_key, FIRST_RESULTS))


@dataclass(frozen=True)
class Column:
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


def bracketed(header: str) -> tuple[str, str]:
    """
    >>> bracketed("Torque (Nm)*"), bracketed("Torque")
    (('Torque', 'Nm'), ('Torque', ''))
    """
    found = _BRACKETED.fullmatch(header)
    return (found[1].strip(), found[2].strip()) if found else (header, "")


def unit_in(brackets: str, member: Member | None) -> str:
    """What a header has in brackets, unless that is a dash or the field's symbol."""
    if member is None or is_unit(member, brackets):
        return brackets
    symbol = _words(member.field.symbol or "")[:1]
    if brackets == "-" or (not member.is_quantity and _words(brackets) in (symbol, ["mu"])):
        return ""
    return brackets.removeprefix("+/-").removeprefix("±").strip()


class Headers:
    """Reads the headers of a table that has these models."""

    def __init__(self, models: Iterable[AnyModel] = ()) -> None:
        loose = dict(FIRST_INPUTS)
        exact: dict[str, Member] = {}
        for model in models:
            loose |= founding_inputs(model)
            exact |= later_inputs(model)
        self._members = exact | loose
        self._loose = {header_key(path): path for path in (ID, MODEL, *loose)}

    def _path(self, name: str) -> str | None:
        return name if name in self._members else self._loose.get(header_key(name))

    def read(self, index: int, header: str) -> Column:
        """
        >>> [Headers().read(0, h).unit for h in ("Torque (Nm)", "hand_arm_mm", "Torque in N*m")]
        ['Nm', 'mm', 'N*m']
        """
        name, path, unit = self._parts(header.strip())
        return Column(index, header, name, path, unit, self._members.get(path or ""))

    def _parts(self, text: str) -> tuple[str, str | None, str]:
        if len(text) > limits.LABEL_LENGTH or text.startswith(NOTE_MARK):
            return "", None, ""
        name, unit = bracketed(text)
        if name != text and (path := self._path(name)):
            return name, path, unit_in(unit, self._members.get(path))
        for word in reversed(list(_WORD.finditer(text))[:8]):
            path = self._path(text[: word.end()])
            if path is None:
                continue
            rest = text[word.end() :].strip(" _,/")
            for suffix in (rest, rest.removeprefix("in ")):
                if suffix and is_unit(self._members.get(path), suffix):
                    return text[: word.end()], path, suffix
        return name, self._path(name), ""


_ANY_TABLE = Headers()


def names_a_field(header: str) -> bool:
    return _ANY_TABLE.read(0, header).path is not None


def _misspelled_field(column: Column, models: Iterable[AnyModel]) -> str | None:
    paths = {header_key(path): path for model in models for path in founding_inputs(model)}
    near = get_close_matches(header_key(column.name), paths, n=1, cutoff=0.8)
    return paths[near[0]] if near else None


def _fits(member: Member, cell: str) -> bool:
    try:
        (member.field.lookup or partial(split_quantity, mark="."))(shorten(cell))
    except TextError:
        return False
    return True


def _hinted_fields(column: Column, cell: str, model: AnyModel) -> Iterator[str]:
    """Inputs with a default that a column hints at: "Wedge angle" or "K" for a wedgelock.

    Ignoring such a column would silently compute with the default instead.
    """
    inputs, words = founding_inputs(model), set(_words(column.name))
    uses = Counter(word for path in inputs for word in set(_words(path)))
    for path, member in inputs.items():
        if member.field.default is not None and "." not in path and _fits(member, cell):
            own = {word for word in _words(path) if uses[word] == 1}
            if words & own or words - {"factor"} == {(member.field.symbol or "").lower()}:
                yield path


def intended_field(
    column: Column, cell: str, models: Collection[AnyModel], present: Collection[str | None]
) -> str | None:
    """The input that an unrecognized column, with this first cell, was probably meant to be."""
    key = header_key(column.name)
    if key.removeprefix("result") in _RESULTS:
        # "Safety factor" is a result's name, but in a table of inputs it means the required one.
        inputs = (path for model in models for path in founding_inputs(model))
        wanted = (p for p in inputs if "required_" in p and p not in present)
        return next((p for p in wanted if header_key(p.replace("required_", "")) == key), None)
    hinted = (path for model in models for path in _hinted_fields(column, cell, model))
    return _misspelled_field(column, models) or next((p for p in hinted if p not in present), None)
