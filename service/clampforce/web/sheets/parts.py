"""What all sheets share: their subject, its inputs and remarks, and the frame around them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import ceil
from typing import NamedTuple, Self, TypeVar

from msgspec import Struct

from clampforce import __version__, limits
from clampforce.core.audit import Assumption, Audit, ResultWarning
from clampforce.core.checks import FAIL, MARGINAL, PASS, UNCHECKED, Check
from clampforce.core.fields import Member, leaves, tree, value_at
from clampforce.core.inputs import converter
from clampforce.core.model import AnyModel
from clampforce.core.wire import Design, Quantity
from clampforce.errors import invalid
from clampforce.units.kinds import UnitSystem
from clampforce.web import figures
from clampforce.web.equations import symbol_mathml, symbol_of
from clampforce.web.sheets.document import (
    Badge,
    Block,
    Inline,
    Items,
    Paragraph,
    Section,
    Sheet,
    Signatures,
    Span,
    Symbol,
    Table,
    Text,
)
from clampforce.web.wording import in_words, typeset_units

T = TypeVar("T")

_BADGES = {PASS: "✓ PASS", MARGINAL: "! MARGINAL", FAIL: "✕ FAIL", UNCHECKED: "? NOT CHECKED"}
SIGNATURES = Signatures(["Prepared by", "Date", "Checked by", "Date"])
CLOSING = (
    f"Calculated by clampforce {__version__} without rounding, and printed to four figures. The "
    "inputs, friction above all, are rarely known to more than two. No result was measured by this "
    "project: confirm a critical design by test."
)


def badge(verdict: str) -> Badge:
    return Badge(verdict, _BADGES[verdict])


def strips(rows: Sequence[T], count: int) -> list[Sequence[T]]:
    """Cut rows into so many even strips, or fewer if the rows run out.

    >>> strips("abcde", 3), strips("a", 2)
    (['ab', 'cd', 'e'], ['a'])
    """
    ends = (ceil(len(rows) * index / count) for index in range(count + 1))
    return [rows[start:end] for start, end in pairwise(ends) if end > start]


def _field_label(struct: type[Struct], path: str) -> str:
    """A field's label, after that of its group."""
    group = path.rpartition(".")[0]
    own = tree(struct)[path].label
    if not group:
        return own
    return f"{tree(struct)[group].label}: {own.lower() if own[1:].islower() else own}"


def format_value(member: Member, value: object, system: UnitSystem) -> str:
    """Any field's value as it is printed. Numbers are in SI."""
    if isinstance(value, list):
        items = [format_value(member, item, system) for item in value]
        is_even = len(items) > 1 and len(set(items)) == 1
        return f"{len(items)} × {items[0]}" if is_even else ", ".join(items) or "none"
    if member.is_struct:
        parts = leaves(member.type).items()
        return " to ".join(
            format_value(part, value_at(value, name), system) for name, part in parts
        )
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return figures.quantity(value, member.field.kind, system)
    name = getattr(value, "designation", None) or getattr(value, "name", value)
    return str(name).replace("_", " ")


def format_quantity(quantity: Quantity) -> str:
    """Print a quantity that is already in the answer's unit."""
    unit = {"1": "", "deg": "°"}.get(quantity.unit, f"\u00a0{figures.typeset(quantity.unit)}")
    return figures.number(quantity.value) + unit


def field_name(struct: type[Struct], path: str) -> list[Inline]:
    """A field's label, and its symbol if it has one."""
    label = _field_label(struct, path)
    symbol = symbol_of(struct, path) if path in leaves(struct) else ""
    return [label, Symbol(symbol_mathml(symbol))] if symbol else [label]


class TitleBlock(NamedTuple):
    """What the caller wants printed at the head of a sheet."""

    title: str | None = None
    part_number: str | None = None
    revision: str | None = None

    def check(self) -> None:
        for name, text in self._asdict().items():
            if text and len(text) > limits.LABEL_LENGTH:
                raise invalid(name, "too_long", f"Give at most {limits.LABEL_LENGTH} characters.")

    def heading(self, kind: str, otherwise: str) -> str:
        """The caller's title, with the kind of sheet after it."""
        return f"{self.title}: {kind}" if self.title else otherwise

    def header(self, model: str, system: UnitSystem) -> list[tuple[str, str]]:
        return [
            ("Part number", self.part_number or ""),
            ("Revision", self.revision or ""),
            ("Model", model),
            ("Units", "US" if system == "us" else "Metric"),
        ]


@dataclass(frozen=True)
class Subject:
    """What a sheet is about: a model, a title block, the caller's texts by path, and its units.

    A table's row also brings the `assumptions` and `warnings` that came of reading it.
    """

    model: AnyModel
    title_block: TitleBlock
    entered: Mapping[str, str]
    system: UnitSystem
    assumptions: Sequence[Assumption] = ()
    warnings: Sequence[ResultWarning] = ()

    def __post_init__(self) -> None:
        self.title_block.check()

    def without_entries(self, *paths: str) -> Self:
        """A copy that lacks the caller's texts for inputs that a study has replaced."""
        return replace(self, entered={p: t for p, t in self.entered.items() if p not in paths})

    def _struct_with(self, path: str) -> type[Struct] | None:
        structs = self.model.input_type, self.model.result_type
        return next((struct for struct in structs if path in tree(struct)), None)

    def label(self, path: str) -> str:
        """The label of any input, result or check's figure."""
        if member := self.model.check_outputs.get(path):
            return member.label
        struct = self._struct_with(path)
        return (
            _field_label(struct, path)
            if struct
            else figures.typeset(path.split(".")[0]).capitalize()
        )

    def check(self, name: str | None) -> Check:
        return next(check for check in self.model.checks if check.name == name)

    def in_words(self, message: str) -> str:
        return in_words(message, self.model)

    def never_checked(self) -> Paragraph:
        text = f"This model never checks: {'; '.join(self.model.not_checked)}."
        return Paragraph(text, "aside", "not-checked")

    def inputs(self, design: Design, not_entered: str = "–") -> Section:
        """A design's inputs. `not_entered` marks those that the caller left out."""
        rows: list[list[Text]] = []
        for path, member in self.model.inputs.items():
            if (value := value_at(design, path)) is not None:
                used = converter(path, member)(value, Audit(self.system))
                name, entered = field_name(self.model.input_type, path), self.entered.get(path)
                entered = typeset_units(entered) if entered else not_entered
                rows.append([name, entered, format_value(member, used, self.system)])
        table = Table("inputs", ["Input", "As entered", "As used"], strips(rows, 2))
        return Section("inputs", "Inputs", [table])

    def _warnings(self, warnings: Iterable[ResultWarning]) -> list[Section]:
        entries: list[Text] = [
            [Span(f"{self.label(each.field)}.", "bold"), self.in_words(each.message)]
            if each.field
            else self.in_words(each.message)
            for each in (*warnings, *self.warnings)
        ]
        return [Section("warnings", "Warnings", [Items(entries, "warnings")])] if entries else []

    def _assumptions(self, assumptions: Iterable[Assumption]) -> Section:
        rows: list[list[Text]] = []
        for each in (*assumptions, *self.assumptions):
            struct = self._struct_with(each.field)
            name = field_name(struct, each.field) if struct else self.label(each.field)
            rows.append([name, self.in_words(each.value), self.in_words(each.message)])
        block = Table("assumptions", [], [rows]) if rows else Paragraph("No default was applied.")
        return Section("assumptions", "Assumptions", [block])

    def sheet(
        self,
        kind: str,
        *,
        opening: Iterable[Section],
        warnings: Iterable[ResultWarning],
        inputs: Section,
        assumptions: Iterable[Assumption],
        working: Iterable[Section],
        sources: Sequence[str],
        untitled: str = "",
    ) -> Sheet:
        """A whole sheet, in the order that all have.

        Its `kind` follows the caller's title. Without one, that or `untitled` follows the model's.
        """
        model = self.model
        header = self.title_block.header(f"{model.name} {model.version}", self.system)
        closing: list[Block] = [
            Items(list(map(str, sources))),
            Paragraph(CLOSING),
            SIGNATURES,
        ]
        sections = [
            *opening,
            *self._warnings(warnings),
            inputs,
            self._assumptions(assumptions),
            *working,
            Section("sources", "Sources", closing),
        ]
        title = self.title_block.heading(kind, f"{model.title} {untitled or kind}")
        return Sheet(title, header, sections, kind)
