"""Errors: what is wrong with a request, in which field, and how to mend it."""

from collections.abc import Iterable

from msgspec import Struct

from clampforce import limits


class FieldError(Struct, frozen=True):
    """One fault in a request. `field` is a dotted path, empty when the whole request is meant."""

    field: str
    code: str
    message: str


class RequestError(Exception):
    """A request that cannot be answered. The subclass tells why."""

    def __init__(self, *errors: FieldError) -> None:
        self.errors = errors[: limits.REPORTED_ERRORS]

    def __str__(self) -> str:
        return " ".join(f"{e.field}: {e.message}" if e.field else e.message for e in self.errors)


class InvalidInputError(RequestError):
    """A request that can be read, but is invalid or physically impossible."""


class UnreadableError(RequestError):
    """A body that is not well-formed JSON, CSV or text."""


class TooLargeError(RequestError):
    """A request that is past a size limit."""


class UnavailableError(RequestError):
    """A request that met with trouble in the service, and may be sent again as it is."""


class TextError(ValueError):
    """A text that cannot be read, raised by parsers that do not know which field holds it."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code

    def at(self, field: str) -> FieldError:
        return FieldError(field, self.code, str(self))


def invalid(field: str, code: str, message: str) -> InvalidInputError:
    return InvalidInputError(FieldError(field, code, message))


def unreadable(code: str, message: str) -> UnreadableError:
    return UnreadableError(FieldError("", code, message))


def too_large(field: str, message: str) -> TooLargeError:
    return TooLargeError(FieldError(field, "too_large", message))


def unavailable(code: str, message: str) -> UnavailableError:
    return UnavailableError(FieldError("", code, message))


def join_path(prefix: str, name: str) -> str:
    return f"{prefix}.{name}" if prefix and name else prefix or name


def with_prefix(prefix: str, errors: Iterable[FieldError]) -> list[FieldError]:
    """Put `prefix` before each error's field, for a request that holds the design there."""
    return [FieldError(join_path(prefix, e.field), e.code, e.message) for e in errors]


def without_prefix(prefix: str, error: FieldError) -> FieldError:
    """The reverse of `with_prefix`, for a caller who gave the input with nothing around it."""
    return FieldError(error.field.removeprefix(f"{prefix}."), error.code, error.message)


def shorten(text: str) -> str:
    return text if len(text) <= limits.TEXT_LENGTH else text[: limits.TEXT_LENGTH] + "..."


def quote(text: str) -> str:
    """A caller's text, cut to a length that suits a message."""
    return f'"{shorten(text)}"'


def either(names: Iterable[str]) -> str:
    """Quote names, and join them as alternatives.

    >>> either(["a", "b", "c"])
    '"a", "b" or "c"'
    """
    *rest, last = (f'"{name}"' for name in names)
    return f"{', '.join(rest)} or {last}" if rest else last
