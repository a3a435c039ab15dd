"""Looking up what a text names, with any assumptions and warnings about how it was read."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from clampforce import limits
from clampforce.errors import TextError, either, quote

T_co = TypeVar("T_co", covariant=True)


class ReadAssumption(NamedTuple):
    """A text was taken to mean `value`. The answer lists this among its assumptions."""

    value: str
    message: str


class ReadWarning(NamedTuple):
    """A text may have meant something else. The answer lists this among its warnings."""

    code: str
    message: str


Notes = tuple[ReadAssumption | ReadWarning, ...]


class Lookup(Generic[T_co]):
    """A cached reader of a field's text. `read` gives the value and notes; a call, the value."""

    def __init__(
        self,
        read: Callable[[str], tuple[T_co, Notes]],
        longest: int = limits.TEXT_LENGTH,
        remembered: int = limits.REMEMBERED_TEXTS,
    ) -> None:
        def read_or_refuse(text: str) -> tuple[T_co, Notes] | TextError:
            """A refusal is cached too, since it takes as long to reach."""
            try:
                return read(text)
            except TextError as error:
                return TextError(error.code, str(error))  # with no traceback to keep alive

        self._read, self._longest = lru_cache(remembered)(read_or_refuse), longest

    def read(self, text: str) -> tuple[T_co, Notes]:
        if len(text) > self._longest:
            raise TextError("too_long", f"Give at most {self._longest:,} characters.")
        if isinstance(found := self._read(text), TextError):
            raise TextError(found.code, str(found))
        return found

    def __call__(self, text: str) -> T_co:
        return self.read(text)[0]


def words(text: str) -> str:
    """Reduce a text to its lower-case words and numbers, with single spaces between them.

    >>> words("Gr.10,9 / A2-70")
    'gr 10 9 a 2 70'
    """
    return " ".join(re.findall(r"[^\W\d_]+|\d+", unicodedata.normalize("NFKC", text).lower()))


class Choice(Lookup[T_co]):
    """A fixed list of names, read without regard to letter case or punctuation.

    `otherwise` finds the listed name for any other text, or raises. `notes` go with a name however
    it was written.
    """

    def __init__(
        self,
        title: str,
        options: Mapping[str, T_co],
        aliases: Mapping[str, str] | None = None,
        *,
        otherwise: Callable[[str], tuple[str, Notes]] | None = None,
        notes: Mapping[str, Notes] | None = None,
    ) -> None:
        super().__init__(self._entry)
        self.title = title
        self.options = options
        self._otherwise = otherwise or self._reject
        self._notes = notes or {}
        names = {name: name for name in options} | dict(aliases or {})
        self._by_words = {words(alias): name for alias, name in names.items()}

    def __call__(self, text: str) -> T_co:
        return self.options[text if text in self.options else self._name(text)[0]]

    def _entry(self, text: str) -> tuple[T_co, Notes]:
        name, notes = self._name(text)
        return self.options[name], notes + self._notes.get(name, ())

    def _name(self, text: str) -> tuple[str, Notes]:
        name = self._by_words.get(words(text))
        return (name, ()) if name else self._otherwise(text)

    def _reject(self, text: str) -> tuple[str, Notes]:
        message = f"{quote(text)} is not known. Use {either(self.options)}."
        raise TextError("unknown_choice", message)

    def listed_name(self, text: str) -> str:
        """The listed name for a text, or the text itself if its reading has a note to keep."""
        name, notes = self._name(text)
        return text if notes else name


def names(title: str, *options: str, aliases: Mapping[str, str] | None = None) -> Choice[str]:
    """A choice whose options stand for themselves."""
    return Choice(title, {name: name for name in options}, aliases)
