"""Field declarations, written as `Annotated[type, Field(...)]` on a struct."""

from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass
from functools import cache, cached_property
from math import inf, nextafter
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin, get_type_hints

from msgspec import Struct
from msgspec.structs import fields as struct_fields
from msgspec.structs import replace

from clampforce import limits
from clampforce.units.convert import si
from clampforce.units.kinds import RATIO, Kind

Bound = float | str
Release = tuple[int, int]
FIRST_RELEASE: Release = (1, 0)


@dataclass(frozen=True, eq=False)
class Field:
    """What is known about one field. Bounds and defaults of a quantity are text: "45 deg".

    A model's numeric input must be positive unless `at_least` says otherwise. Outside `typical` it
    draws a warning, except at exactly zero, which nobody enters by a slip of units. `default` is
    applied unless a field named in `unless` is given, and is then reported with its `reason`.
    `symbol` is for the calculation sheet (`F_in`); on a group it is its fields' subscript. An
    `internal` result appears in the sheet's equations alone. `advanced` folds a field on the page.
    `since` is the release that added a field to a request that was already released.
    `aliases` are the trade's other names for it, between commas, under which a table's column is
    read; one that several fields share is in doubt. `hints` are names that may mean something else,
    so that their columns only draw a warning. `chosen_by` is a choice that stands for its value.
    """

    description: str
    kind: Kind = RATIO
    _: KW_ONLY
    symbol: str | None = None
    label: str | None = None
    at_least: Bound | None = None
    at_most: Bound | None = None
    below: Bound | None = None
    typical: tuple[Bound, Bound] | None = None
    default: str | None = None
    reason: str = ""
    unless: tuple[str, ...] = ()
    lookup: Callable[[str], Any] | None = None
    example: str | None = None
    longest: int | None = None
    fewest: int = 0
    required: bool | None = None
    advanced: bool = False
    internal: bool = False
    since: Release = FIRST_RELEASE
    aliases: str = ""
    hints: str = ""
    chosen_by: str = ""

    def to_si(self, bound: Bound) -> float:
        return si(self.kind, bound) if isinstance(bound, str) else float(bound)

    @cached_property
    def allowed(self) -> tuple[float, float]:
        """The least and the greatest valid value, in SI."""
        low = limits.SMALLEST if self.at_least is None else self.to_si(self.at_least)
        if self.below is not None:
            return low, nextafter(self.to_si(self.below), -inf)
        return low, limits.LARGEST if self.at_most is None else self.to_si(self.at_most)

    @cached_property
    def usual(self) -> tuple[float, float]:
        """The range that draws no warning, in SI."""
        if self.typical is None:
            return self.allowed
        return self.to_si(self.typical[0]), self.to_si(self.typical[1])


@dataclass(frozen=True, eq=False)
class Member:
    """A struct's field with its annotation taken apart."""

    name: str
    type: Any
    many: bool
    has_gaps: bool
    required: bool
    field: Field

    @property
    def is_number(self) -> bool:
        return self.type in (int, float) and not self.many and self.field.lookup is None

    @property
    def is_quantity(self) -> bool:
        return self.field.kind is not RATIO

    @property
    def is_struct(self) -> bool:
        return (
            isinstance(self.type, type)
            and issubclass(self.type, Struct)
            and self.field.lookup is None
        )

    @property
    def label(self) -> str:
        return self.field.label or self.name.replace("_", " ").capitalize()


def _strip_none(hint: Any) -> tuple[Any, bool]:
    if get_origin(hint) in (Union, UnionType):
        (inner,) = (arg for arg in get_args(hint) if arg is not NoneType)
        return inner, True
    return hint, False


@cache
def members(struct: type[Struct]) -> dict[str, Member]:
    hints = get_type_hints(struct, include_extras=True)
    found = {}
    for info in struct_fields(struct):
        if info.name == "stated":
            continue
        hint, field = hints[info.name], Field("")
        if get_origin(hint) is Annotated:
            hint, field = get_args(hint)
        hint, optional = _strip_none(hint)
        many = get_origin(hint) is list
        hint, has_gaps = _strip_none(get_args(hint)[0]) if many else (hint, False)
        required = field.required
        if required is None:
            required = info.required and not optional and field.default is None
        found[info.name] = Member(info.name, hint, many, has_gaps, required, field)
    return found


def _walk(struct: type[Struct], prefix: str) -> Iterator[tuple[str, Member]]:
    for name, member in members(struct).items():
        yield prefix + name, member
        if member.is_struct and not member.many:
            yield from _walk(member.type, f"{prefix}{name}.")


@cache
def tree(struct: type[Struct]) -> dict[str, Member]:
    """Every member by its dotted path, each group ahead of its fields, internal ones included."""
    return dict(_walk(struct, ""))


@cache
def leaves(struct: type[Struct]) -> dict[str, Member]:
    """The public members that hold a value rather than a group, by dotted path."""
    return {
        path: member
        for path, member in tree(struct).items()
        if (member.many or not member.is_struct) and not member.field.internal
    }


def value_at(struct: object, path: str) -> Any:
    """The value at a dotted path, or None where it or its group is absent.

    An entry of a list goes by its name: `checks.retention.verdict`.
    """
    for name in path.split("."):
        if type(struct) is list:
            struct = next((entry for entry in struct if entry.name == name), None)
        else:
            struct = getattr(struct, name, None)
    return struct


def with_value(struct: Any, path: str, value: Any) -> Any:
    name, _, rest = path.partition(".")
    return replace(
        struct, **{name: with_value(getattr(struct, name), rest, value) if rest else value}
    )


def added_in(struct: type[Struct], path: str) -> Release:
    """The release that added a field, or the group that holds it."""
    names = path.split(".")
    return max(tree(struct)[".".join(names[: n + 1])].field.since for n in range(len(names)))
