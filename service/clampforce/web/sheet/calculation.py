"""The calculation sheet. Every number on it comes from one evaluation of the model."""

from decimal import Decimal
from typing import Any

from clampforce.analysis.specify import note
from clampforce.core.checks import PASS
from clampforce.core.fields import value_at
from clampforce.core.model import cited_sources
from clampforce.core.wire import Design
from clampforce.errors import either
from clampforce.steps import finish
from clampforce.units.kinds import FORCE
from clampforce.web import figures
from clampforce.web.drawings import draw
from clampforce.web.sheet import mathml, plot
from clampforce.web.sheet.paper import Paper, Row, rows
from clampforce.web.sheet.working import working


class Calculation:
    """One evaluation, and the parts of a sheet that show it."""

    def __init__(self, paper: Paper, wire: Design) -> None:
        self.evaluation = evaluation = paper.model.run_design(wire, paper.system)
        self._paper, self._wire, self._audit = paper, wire, evaluation.audit
        self.given, self.result = evaluation.given, evaluation.result
        self._lines = list(working(paper.model, evaluation))

    def drawing(self) -> str:
        return draw(self._paper.model, self.given, self.result, self._paper.system)

    def lines(self) -> list[dict[str, Any]]:
        system = self._paper.system
        return [
            {
                "path": line.equation.output,
                "note": line.equation.note,
                "symbol": mathml.symbol(line.output.symbol),
                "symbols": mathml.in_symbols(line, system),
                "numbers": mathml.in_numbers(line, system),
                "value": mathml.value(line.output, system),
            }
            for line in self._lines
        ]

    def _legend(self) -> list[Row]:
        """The terms that no input, result or line of the sheet explains."""
        lines = self._lines
        known = {line.equation.output for line in lines} | set(self._paper.model.inputs)
        terms = {path: term for line in lines for path, term in sorted(line.terms.items())}
        return [
            Row(
                term.member.label.lower(),
                mathml.symbol(term.symbol),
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
            "results": rows(model.result_type, result, system),
            "plot": plot.sensitivity(model, self._wire, given, result, system),
            "sources": cited_sources(model.sources, given, result, audit.assumptions),
        }


def calculation_sheet(paper: Paper, wire: Design, calculation: Calculation) -> str:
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
