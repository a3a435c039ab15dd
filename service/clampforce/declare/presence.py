"""Rules on which fields of an input go together."""

from collections.abc import Iterable, Iterator

from msgspec import Struct

from clampforce.declare.audit import Audit
from clampforce.errors import FieldError

Given = frozenset[str]


class Input(Struct, kw_only=True, gc=False):
    """A model's input, or a group within it, in SI and with its defaults applied.

    `stated` names the fields that the caller gave. It is no field itself.
    """

    stated: Given = frozenset()

    def complete(self, audit: Audit) -> None:
        """Fills in the fields that the text of others implies. It must not look at numbers."""

    @staticmethod
    def check_presence(given: Given) -> Iterable[FieldError]:  # noqa: ARG004
        """Faults in the combination of fields that the caller gave."""
        return ()


def missing(field: str, message: str) -> FieldError:
    return FieldError(field, "missing_field", message)


def conflict(field: str, message: str) -> FieldError:
    return FieldError(field, "conflicting_fields", message)


def at_most_one(given: Given, first: str, second: str) -> Iterator[FieldError]:
    if first in given and second in given:
        yield conflict(second, f"{first} and {second} settle the same thing. Give only one.")


def exactly_one(given: Given, first: str, second: str) -> Iterator[FieldError]:
    yield from at_most_one(given, first, second)
    if first not in given and second not in given:
        yield missing(first, f"Give {first} or {second}.")


def needs(given: Given, field: str, *others: str) -> Iterator[FieldError]:
    for other in others:
        if field in given and other not in given:
            yield missing(other, f"{field} needs {other} too. Give it, or leave out {field}.")


def excludes(given: Given, field: str, others: Iterable[str], why: str) -> Iterator[FieldError]:
    for other in others:
        if field in given and other in given:
            yield conflict(other, f"{why} Leave out {other} or {field}.")
