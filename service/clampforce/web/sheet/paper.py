"""What every sheet has: a title block, the inputs, the remarks and the sources."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from markupsafe import Markup

from clampforce.core.audit import Audit
from clampforce.core.fields import Member, leaves, tree, value_at
from clampforce.core.inputs import converter
from clampforce.core.model import AnyModel
from clampforce.core.wire import Design, Quantity
from clampforce.steps import PAUSE, Steps
from clampforce.units.kinds import UnitSystem
from clampforce.web import figures
from clampforce.web.pages import TEMPLATES
from clampforce.web.policy import REPORT_POLICY, REPORT_STYLE
from clampforce.web.sheet import mathml
from clampforce.web.sheet.working import symbol_of

_PIECES_A_STEP = 500


class Heading(NamedTuple):
    title: str | None
    part_number: str | None
    revision: str | None


class Row(NamedTuple):
    label: str
    symbol: Markup
    value: str
    entered: str = ""


def label(struct: Any, path: str) -> str:
    group = path.rpartition(".")[0]
    own = tree(struct)[path].label
    if not group:
        return own
    return f"{tree(struct)[group].label}: {own.lower() if own[1:].islower() else own}"


def _shown(member: Member, value: Any, system: UnitSystem) -> str:
    if isinstance(value, list):
        items = [_shown(member, item, system) for item in value]
        is_even = len(items) > 1 and len(set(items)) == 1
        return f"{len(items)} × {items[0]}" if is_even else ", ".join(items) or "none"
    if member.is_struct:
        parts = leaves(member.type).items()
        return " to ".join(_shown(part, value_at(value, name), system) for name, part in parts)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return figures.quantity(value, member.field.kind, system)
    name = getattr(value, "designation", None) or getattr(value, "name", value)
    return str(name).replace("_", " ")


def _row(struct: Any, path: str, value: Any, system: UnitSystem) -> Row:
    symbol = mathml.symbol(symbol_of(struct, path))
    return Row(label(struct, path), symbol, _shown(leaves(struct)[path], value, system))


def rows(struct: Any, values: Any, system: UnitSystem) -> list[Row]:
    """`passes` is left out: it says yes of a marginal design, and the checks say more."""
    present = {
        p: value_at(values, p) for p, member in leaves(struct).items() if member.name != "passes"
    }
    return [_row(struct, p, value, system) for p, value in present.items() if value is not None]


def answered(quantity: Quantity) -> str:
    """A quantity that is already in the answer's unit."""
    unit = {"1": "", "deg": "°"}.get(quantity.unit, f"\u00a0{figures.spelled(quantity.unit)}")
    return figures.number(quantity.value) + unit


class Paper(NamedTuple):
    """`entered` has the texts that the caller gave, by dotted path."""

    model: AnyModel
    heading: Heading
    entered: Mapping[str, str]
    system: UnitSystem

    def inputs(self, wire: Design, instead: str = "–") -> list[Row]:
        """`instead` stands for the entry of a field that the caller did not give."""
        struct, found = self.model.input_type, []
        for path, member in leaves(struct).items():
            if (value := value_at(wire, path)) is not None:
                used = converter(path, member)(value, Audit(self.system))
                row = _row(struct, path, used, self.system)
                found.append(row._replace(entered=self.entered.get(path, instead)))
        return found

    def without(self, *paths: str) -> "Paper":
        return self._replace(entered={p: t for p, t in self.entered.items() if p not in paths})

    def _owner(self, path: str) -> Any:
        structs = self.model.input_type, self.model.result_type
        return next((struct for struct in structs if path in tree(struct)), None)

    def label(self, path: str) -> str:
        if member := self.model.check_outputs.get(path):
            return member.label
        owner = self._owner(path)
        return label(owner, path) if owner else figures.spelled(path.split(".")[0]).capitalize()

    def symbol(self, path: str) -> str:
        owner = self._owner(path)
        is_leaf = owner and path in leaves(owner)
        return mathml.symbol(symbol_of(owner, path)) if is_leaf else ""

    def check_label(self, name: str) -> str:
        return next(check.label for check in self.model.checks if check.name == name)

    def printed(self, template: str, context: Mapping[str, Any]) -> Steps[str]:
        """In steps, since a fit may list thousands of readings."""
        pieces: list[str] = []
        for piece in TEMPLATES.get_template(f"sheet/{template}.html").generate(
            context,
            paper=self,
            style=Markup(REPORT_STYLE),
            policy=REPORT_POLICY,
            figures=figures,
            answered=answered,
        ):
            pieces.append(piece)
            if len(pieces) % _PIECES_A_STEP == 0:
                yield PAUSE
        return "".join(pieces)
