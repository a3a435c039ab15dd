"""How a model declares its inputs and results."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cache, cached_property
from math import inf, nextafter
from types import NoneType, UnionType
from typing import Annotated, Any, TypeVar, Union, cast, get_args, get_origin, get_type_hints

from msgspec import Struct
from msgspec.structs import fields as struct_fields
from msgspec.structs import replace

from clampforce import limits
from clampforce.units.convert import PER_INCH, Scale, scale, si
from clampforce.units.kinds import RATIO, Kind
from clampforce.units.spellings import is_per_inch

StructT = TypeVar("StructT", bound=Struct)

Bound = float | str
Release = tuple[int, int]
FIRST_RELEASE: Release = (1, 0)


@dataclass(frozen=True, eq=False)
class Field:
    """Everything that is known about one input or result.

    Bounds and defaults of a quantity are text, such as "45 deg".
    """

    description: str
    kind: Kind = RATIO
    _: KW_ONLY

    # How it is shown. On a group, the symbol is the subscript of its fields' symbols.
    symbol: str | None = None
    label: str | None = None
    example: str | None = None
    suggestions: tuple[str, ...] = ()  # texts that the page offers, where others are valid too
    advanced: bool = False  # folded away on the page
    internal: bool = False  # a result that only the sheet's equations show
    entries: tuple[str, ...] = ()  # the names in a list that always has the same ones

    # What is valid. A model's numeric input must be positive unless `at_least` says otherwise.
    at_least: Bound | None = None
    at_most: Bound | None = None
    below: Bound | None = None
    typical: tuple[Bound, Bound] | None = None  # any other value but zero draws a warning
    fewest: int = 0  # entries of a list
    longest: int | None = None  # entries of a list, or characters of a text
    required: bool | None = None  # overrides what the annotation implies

    # What happens without it. The default is applied unless one of `unless` is given.
    default: str | None = None
    reason: str = ""
    unless: tuple[str, ...] = ()

    # How it may be written.
    lookup: Callable[[str], Any] | None = None  # turns its text into its value
    per_inch: bool = False  # a pitch, which may be given in threads per inch
    tolerance_in: str = ""  # a range is read as its middle, and a tolerance in this other field
    is_tolerance: bool = False  # may have "±" before it
    is_tangent: bool = False  # a friction or a gradient, which some people give as an angle
    may_be_number: bool = False  # a text that JSON may hold as a number
    may_start_with_hash: bool = False  # so that, in a URL, it can arrive empty
    aliases: str = ""  # other names for its column, between commas
    hints: str = ""  # names that may mean something else, so that their columns only warn
    may_vary: bool = False  # a text that may differ within a batch's group: see `alternatives`

    # What it is to the studies.
    is_drive: bool = False  # the torque or force that the user applies
    chosen_by: str = ""  # a choice that stands for its value, as a finish does for a nut factor
    partial: bool = False  # a design that may lack what is solved for

    # The release that added it to a struct that was already released.
    since: Release = FIRST_RELEASE

    def scale(self, unit: str) -> Scale:
        """The conversion to SI of a caller's unit. Every number that comes in goes through it."""
        return PER_INCH if self.per_inch and is_per_inch(unit) else scale(self.kind, unit)

    def to_si(self, bound: Bound) -> float:
        """One of the declaration's own bounds, in SI."""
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


def label_of(name: str) -> str:
    """A field's or a check's name as people read it.

    >>> label_of("self_locking_from")
    'Self-locking from'
    """
    return name.replace("self_", "self-").replace("_", " ").capitalize()


@dataclass(frozen=True, eq=False)
class Member:
    """One field of a struct: its `type`, whether it is a list of `many`, and its declaration.

    A list `has_gaps` if its entries may be None.
    """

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
        return self.field.label or label_of(self.name)


def _strip_none(hint: Any) -> tuple[Any, bool]:
    if get_origin(hint) in (Union, UnionType):
        (inner,) = (arg for arg in get_args(hint) if arg is not NoneType)
        return inner, True
    return hint, False


@cache
def members(struct: type[Struct]) -> dict[str, Member]:
    """A struct's own fields, by name."""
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
        found[info.encode_name] = Member(info.encode_name, hint, many, has_gaps, required, field)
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


@cache
def entry_figures(struct: type[Struct]) -> dict[str, Member]:
    """The numbers in lists with fixed `entries`, by path: `retention.margins.wear.factor`."""
    return {
        f"{path}.{entry}.{name}": figure
        for path, member in leaves(struct).items()
        for entry in member.field.entries
        for name, figure in members(member.type).items()
        if figure.is_number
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


def with_values(struct: StructT, values: Mapping[str, object]) -> StructT:
    """A copy with values put in by dotted path. A design gains any group that it lacks."""
    changes: dict[str, object] = {}
    for path, value in values.items():
        name, _, rest = path.partition(".")
        if rest:
            group = changes.get(name) or getattr(struct, name) or members(type(struct))[name].type()
            value = with_values(cast("Struct", group), {rest: value})
        changes[name] = value
    return replace(struct, **changes)


def added_in(struct: type[Struct], path: str) -> Release:
    """The release that added a field, or the group that holds it."""
    names = path.split(".")
    return max(tree(struct)[".".join(names[: n + 1])].field.since for n in range(len(names)))
