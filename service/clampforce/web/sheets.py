"""The printed sheets: of a calculation, of a torque's specification, and of a fit."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any, NamedTuple

from markupsafe import Markup

from clampforce.analysis.ranges import Variation
from clampforce.analysis.specify import note
from clampforce.core.audit import Audit
from clampforce.core.checks import PASS
from clampforce.core.fields import Member, leaves, tree, value_at, with_values
from clampforce.core.inputs import converter
from clampforce.core.model import AnyModel, cited_sources
from clampforce.core.wire import Design, Quantity
from clampforce.errors import InvalidInputError, either
from clampforce.formats.text import from_texts
from clampforce.steps import PAUSE, Steps, finish
from clampforce.units.kinds import FORCE, UnitSystem
from clampforce.web import equations, figures, plots
from clampforce.web.drawings import draw
from clampforce.web.equations import applied_equations, symbol_of
from clampforce.web.pages import REPORT_POLICY, REPORT_STYLE, TEMPLATES
from clampforce.web.plots import Axis

_PIECES_A_STEP = 500


class TitleBlock(NamedTuple):
    title: str | None
    part_number: str | None
    revision: str | None


class FieldRow(NamedTuple):
    label: str
    symbol: Markup
    value: str
    entered: str = ""


def _field_label(struct: Any, path: str) -> str:
    group = path.rpartition(".")[0]
    own = tree(struct)[path].label
    if not group:
        return own
    return f"{tree(struct)[group].label}: {own.lower() if own[1:].islower() else own}"


def _format_value(member: Member, value: Any, system: UnitSystem) -> str:
    if isinstance(value, list):
        items = [_format_value(member, item, system) for item in value]
        is_even = len(items) > 1 and len(set(items)) == 1
        return f"{len(items)} × {items[0]}" if is_even else ", ".join(items) or "none"
    if member.is_struct:
        parts = leaves(member.type).items()
        return " to ".join(
            _format_value(part, value_at(value, name), system) for name, part in parts
        )
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return figures.quantity(value, member.field.kind, system)
    name = getattr(value, "designation", None) or getattr(value, "name", value)
    return str(name).replace("_", " ")


def _field_row(struct: Any, path: str, value: Any, system: UnitSystem) -> FieldRow:
    symbol = equations.symbol_mathml(symbol_of(struct, path))
    return FieldRow(
        _field_label(struct, path), symbol, _format_value(leaves(struct)[path], value, system)
    )


def _result_rows(struct: Any, values: Any, system: UnitSystem) -> list[FieldRow]:
    """`passes` is left out: it says yes of a marginal design, and the checks say more."""
    present = {
        p: value_at(values, p) for p, member in leaves(struct).items() if member.name != "passes"
    }
    return [
        _field_row(struct, p, value, system) for p, value in present.items() if value is not None
    ]


def _format_quantity(quantity: Quantity) -> str:
    """A quantity that is already in the answer's unit."""
    unit = {"1": "", "deg": "°"}.get(quantity.unit, f"\u00a0{figures.typeset(quantity.unit)}")
    return figures.number(quantity.value) + unit


class PrintedSheet(NamedTuple):
    """`entered` has the texts that the caller gave, by dotted path."""

    model: AnyModel
    heading: TitleBlock
    entered: Mapping[str, str]
    system: UnitSystem

    def inputs(self, wire: Design, instead: str = "–") -> list[FieldRow]:
        """`instead` stands for the entry of a field that the caller did not give."""
        struct, found = self.model.input_type, []
        for path, member in leaves(struct).items():
            if (value := value_at(wire, path)) is not None:
                used = converter(path, member)(value, Audit(self.system))
                row = _field_row(struct, path, used, self.system)
                found.append(row._replace(entered=self.entered.get(path, instead)))
        return found

    def without(self, *paths: str) -> "PrintedSheet":
        return self._replace(entered={p: t for p, t in self.entered.items() if p not in paths})

    def _owner(self, path: str) -> Any:
        structs = self.model.input_type, self.model.result_type
        return next((struct for struct in structs if path in tree(struct)), None)

    def label(self, path: str) -> str:
        if member := self.model.check_outputs.get(path):
            return member.label
        owner = self._owner(path)
        return (
            _field_label(owner, path) if owner else figures.typeset(path.split(".")[0]).capitalize()
        )

    def symbol(self, path: str) -> str:
        owner = self._owner(path)
        is_leaf = owner and path in leaves(owner)
        return equations.symbol_mathml(symbol_of(owner, path)) if is_leaf else ""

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
            answered=_format_quantity,
        ):
            pieces.append(piece)
            if len(pieces) % _PIECES_A_STEP == 0:
                yield PAUSE
        return "".join(pieces)


class Calculation:
    """One evaluation, and the parts of a sheet that show it."""

    def __init__(self, paper: PrintedSheet, wire: Design) -> None:
        self.evaluation = evaluation = paper.model.run_design(wire, paper.system)
        self._paper, self._wire, self._audit = paper, wire, evaluation.audit
        self.given, self.result = evaluation.given, evaluation.result
        self._lines = list(applied_equations(paper.model, evaluation))

    def drawing(self) -> str:
        return draw(self._paper.model, self.given, self.result, self._paper.system)

    def lines(self) -> list[dict[str, Any]]:
        system = self._paper.system
        return [
            {
                "path": line.equation.output,
                "note": line.equation.note,
                "symbol": equations.symbol_mathml(line.output.symbol),
                "symbols": equations.formula_in_symbols(line, system),
                "numbers": equations.formula_in_numbers(line, system),
                "value": equations.value_mathml(line.output, system),
            }
            for line in self._lines
        ]

    def _legend(self) -> list[FieldRow]:
        """The terms that no input, result or line of the sheet explains."""
        lines = self._lines
        known = {line.equation.output for line in lines} | set(self._paper.model.inputs)
        terms = {path: term for line in lines for path, term in sorted(line.terms.items())}
        return [
            FieldRow(
                term.member.label.lower(),
                equations.symbol_mathml(term.symbol),
                figures.quantity(term.value, term.member.field.kind, self._paper.system),
            )
            for path, term in terms.items()
            if term.member.field.internal and path not in known
        ]

    def _force(self, name: str) -> str | None:
        value = value_at(self.result, f"{name}clamping_force")
        return None if value is None else figures.quantity(value, FORCE, self._paper.system)

    def context(self) -> dict[str, Any]:
        model, _, _, system = self._paper
        audit, given, result = self._audit, self.given, self.result
        askers = dict.fromkeys(check.asked_by.split(".")[0] for check in model.checks)
        return {
            "force": {
                name: self._force(name) for name in ("", "minimum_", "maximum_", "worst_case_")
            },
            "judgement": self.evaluation.ranking.judgement(),
            "askers": either(self._paper.label(path).lower() for path in askers),
            "drawing": self.drawing(),
            "warnings": audit.warnings,
            "inputs": self._paper.inputs(self._wire),
            "assumptions": audit.assumptions,
            "lines": self.lines(),
            "legend": self._legend(),
            "results": _result_rows(model.result_type, result, system),
            "plot": plots.sensitivity_plot(model, self._wire, given, result, system),
            "sources": cited_sources(model.sources, given, result, audit.assumptions),
        }


def calculation_sheet(paper: PrintedSheet, wire: Design, calculation: Calculation) -> str:
    """Only a torque that passes is worded as a note, and it keeps the unit that it came in."""
    context, torque = calculation.context(), value_at(wire, "torque")
    tolerance = value_at(calculation.given, "torque_tolerance")
    passes = torque and context["judgement"].verdict == PASS
    context |= {
        "torque": torque,
        "tolerance": tolerance,
        "note": passes and note(Decimal(f"{torque.value:.12g}"), tolerance, torque.unit),
    }
    return finish(paper.printed("calculation", context))


# So that an open side shows beyond the last bound.
_HEADROOM = 1.15
_WHY_NO_NOTE = "no_window", "no_note"


def _torque_axis(found: Any) -> Axis:
    """In percent. A bound far above the others runs off the end, and is read from its figure."""
    binding = [found.minimum_torque, found.maximum_torque, found.torque]
    most = max((torque.value for torque in binding if torque), default=1.0)
    bounds = (end for limit in found.limits for end in (limit.minimum_torque, limit.maximum_torque))
    near = [bound.value for bound in bounds if bound and bound.value <= 2 * most]
    return Axis(0, _HEADROOM * max([most, *near]), (0, 100))


def specification_sheet(
    paper: PrintedSheet, given: Design, vary: Sequence[Variation], found: Any
) -> Steps[str]:
    """`found` is the answer of `specify` for `given` and `vary`."""
    paper = paper.without("torque")
    if found.feasible:
        context = Calculation(paper, found.input).context()
        context["inputs"] = paper.inputs(found.input, "set here")
    else:
        context = {
            "inputs": paper.inputs(with_values(given, {"torque": None})),
            "sources": cited_sources(paper.model.sources, given, None, found.assumptions),
        }
    context |= {
        "found": found,
        "vary": vary,
        "axis": _torque_axis(found),
        "warnings": [warning for warning in found.warnings if warning.code not in _WHY_NO_NOTE],
        "why_none": [warning.message for warning in found.warnings if warning.code in _WHY_NO_NOTE],
        "assumptions": found.assumptions,
    }
    return paper.printed("specification", context)


_FACTORS_SOURCE = "NASA-STD-5020B, table 5: factors for 90 % of parts with 95 % confidence."


def _prediction_context(paper: PrintedSheet, found: Any) -> dict[str, Any]:
    """The working at the greatest drive, as far as the force: a test has no checks."""
    model = paper.model
    drive = max((reading.applied for reading in found.readings), key=lambda each: each.value)
    changes = {found.drive: drive}
    # A fit's input is ready for a torque, so it has lost the hand's arm. A table's column may
    # have given that, and then the sheet goes without the working.
    with suppress(InvalidInputError):
        if found.drive == "hand_force" and value_at(found.input, "hand_arm") is None:
            arm = from_texts(model, {"hand_arm": paper.entered.get("hand_arm", "")})
            changes["hand_arm"] = value_at(arm, "hand_arm")
        wire = with_values(found.input, changes)
        calculation = Calculation(paper, wire)
        lines = calculation.lines()
        last = [line["path"] for line in lines].index("clamping_force")
        return {
            "drive": drive,
            "drawing": calculation.drawing(),
            "lines": lines[: last + 1],
            "inputs": _tested_inputs(paper, found, with_values(wire, {found.drive: None})),
        }
    return {"drawing": "", "lines": [], "inputs": _tested_inputs(paper, found, found.input)}


def _tested_inputs(paper: PrintedSheet, found: Any, wire: Any) -> Any:
    return paper.without(found.fit, "scatter", "scatter_basis", "screw_scatter").inputs(
        wire, "set here"
    )


def calibration_sheet(paper: PrintedSheet, found: Any) -> Steps[str]:
    """`found` is the answer of `calibrate`."""
    carried = value_at(found.input, "scatter")
    band = found.scatter if carried is None else carried
    used = cited_sources(paper.model.sources, found.input, None, found.assumptions)
    context = _prediction_context(paper, found) | {
        "found": found,
        "carried": carried,
        "screw_scatter": value_at(found.input, "screw_scatter"),
        "legend": [],
        "plot": plots.fit_plot(found.readings, paper.label(found.drive), band),
        "warnings": found.warnings,
        "assumptions": found.assumptions,
        "sources": used + [_FACTORS_SOURCE] * (found.scatter is not None),
    }
    return paper.printed("calibration", context)
