"""The calculation sheet, whose parts the other sheets use too."""

from typing import Any

from markupsafe import Markup
from msgspec import Struct

from clampforce.analysis.torque_note import note_as_entered
from clampforce.core.checks import FAIL, MARGINAL, PASS, CheckResult
from clampforce.core.fields import leaves, value_at
from clampforce.core.model import Evaluation, cited_sources
from clampforce.core.wire import Design
from clampforce.units.kinds import FORCE
from clampforce.web import figures
from clampforce.web.drawings import draw
from clampforce.web.equations import (
    AppliedEquation,
    applied_equations,
    definitions_in_symbols,
    formula_in_numbers,
    formula_in_symbols,
    symbol_mathml,
    value_mathml,
)
from clampforce.web.plots import sensitivity_plot
from clampforce.web.sheets.document import (
    Bar,
    Block,
    Equations,
    Figure,
    Gauge,
    Inline,
    Lead,
    Paragraph,
    Pictures,
    Section,
    Sheet,
    Span,
    Step,
    Symbol,
    Table,
    Text,
)
from clampforce.web.sheets.parts import (
    Subject,
    badge,
    field_name,
    format_quantity,
    format_value,
    strips,
)
from clampforce.web.wording import miss_in_words

_CHECKS_HEAD = "Check", "Verdict", "Nominal", "Worst case", "Utilization; the line is the limit, 1"
# The utilization that fills a gauge.
_FULL_SCALE = 1.5


def _percent_of_gauge(used: float | None) -> float:
    """How much of a gauge a utilization fills. Without a figure, no capacity remains."""
    return 100 if used is None else round(100 * min(used / _FULL_SCALE, 1), 1)


def _check_row(subject: Subject, check: CheckResult) -> list[Text]:
    """A check's verdict, with its figures and their gauge, or else why it could not be made."""
    row: list[Text] = [subject.check(check.name).label, [badge(check.verdict)]]
    if check.reason:
        return [*row, subject.in_words(check.reason)]
    nominal, worst = check.utilization, check.worst_case_utilization
    row += ("no capacity" if u is None else figures.utilization(u) for u in (nominal, worst))
    bars = [
        Bar("track", 0, 100),
        Bar("worst", 0, _percent_of_gauge(worst)),
        Bar("nominal", 0, _percent_of_gauge(nominal)),
    ]
    return [*row, [Gauge(bars, limit=_percent_of_gauge(1), verdict=check.verdict)]]


class Calculation:
    """One evaluation of a design, and the parts of a sheet that show it."""

    def __init__(self, subject: Subject, design: Design) -> None:
        self.subject, self.design = subject, design
        self.evaluation: Evaluation[Any, Struct] = subject.model.run_design(design, subject.system)
        self.judgement = self.evaluation.ranking.judgement()
        self._equations = list(applied_equations(subject.model, self.evaluation))

    def _force(self, *paths: str) -> str:
        """The first of these results that has a value, as it is printed. Empty if none has."""
        values = (value_at(self.evaluation.result, path) for path in paths)
        value = next((each for each in values if each is not None), None)
        return "" if value is None else figures.quantity(value, FORCE, self.subject.system)

    def _clamping_force(self) -> Figure:
        least = self._force("minimum_clamping_force", "stack.minimum_clamping_force")
        most = self._force("maximum_clamping_force", "stack.maximum_clamping_force")
        worst = self._force("worst_case_clamping_force")
        cause = "scatter" if self.subject.model.is_torque_driven else "tolerances"
        band = f"{least} to {most} with {cause}" if least else ""
        if band and worst not in ("", least):
            band += f"; worst case {worst}"
        return Figure("Clamping force", self._force("clamping_force"), band, "clamping-force")

    def _reason(self) -> str:
        """Why the verdict is what it is."""
        subject, judgement = self.subject, self.judgement
        if judgement.verdict == PASS:
            return "Every check below holds in the worst case."
        if not judgement.checks:
            groups = dict.fromkeys(check.asked_by.split(".")[0] for check in subject.model.checks)
            *others, last = (subject.label(path).lower() for path in groups)
            wanted = f"{', '.join(others)} or {last}"
            return f"No check was asked for, so this is not a pass. Give {wanted}."
        governing = subject.check(judgement.governing_check)
        if judgement.verdict in (MARGINAL, FAIL):
            return miss_in_words(governing, judgement.verdict, self.evaluation.result)
        return f"{governing.label} could not be checked, so this is not a pass."

    def verdict(self, own_warnings: int) -> list[Block]:
        """The verdict, the force and the checks. It counts the subject's warnings too."""
        text = self._reason()
        if count := own_warnings + len(self.subject.warnings):
            text += " See the warning." if count == 1 else f" See the {count} warnings."
        blocks: list[Block] = [Lead(badge(self.judgement.verdict), text, self._clamping_force())]
        if rows := [_check_row(self.subject, check) for check in self.judgement.checks]:
            blocks.append(Table("checks", _CHECKS_HEAD, [rows]))
        return [*blocks, self.subject.never_checked()]

    def torque_note(self, text: str, *remarks: str) -> Paragraph:
        """The note for the drawing, with the conditions under which it holds."""
        line: list[Inline] = ["Note for the drawing", Span(text, "large", "note")]
        word = self.subject.model.conditions
        if word and (conditions := word(self.evaluation.given, self.subject.system)):
            line.append(Span(conditions, "plain", "conditions"))
        return Paragraph([*line, *remarks], "note")

    def pictures(self) -> list[Markup]:
        return draw(self.subject.model, self.evaluation)

    def drawings(self) -> list[Section]:
        pictures = self.pictures()
        return [Section("drawing", None, [Pictures(pictures)])] if pictures else []

    def _step(self, number: int, applied: AppliedEquation) -> Step:
        system, equation = self.subject.system, applied.equation
        caption: list[Inline] = [Span(f"{number}.", "muted"), self.subject.label(equation.output)]
        if equation.note:
            caption.append(Span(f"({equation.note})", "muted"))
        numbers, value = formula_in_numbers(applied, system), value_mathml(applied.output, system)
        return Step(
            equation.output,
            caption,
            symbol_mathml(applied.output.symbol),
            formula_in_symbols(applied, system),
            None if numbers == value or applied.has_variables else numbers,
            value,
            definitions_in_symbols(applied, system),
        )

    def steps(self) -> list[Step]:
        return [self._step(number, each) for number, each in enumerate(self._equations, 1)]

    def _legend(self) -> list[Paragraph]:
        """The operands that no input, result or equation on the sheet explains."""
        equations, system = self._equations, self.subject.system
        known = {each.equation.output for each in equations} | set(self.subject.model.inputs)
        operands = dict(pair for each in equations for pair in sorted(each.operands.items()))
        terms = [o for path, o in operands.items() if o.member.field.internal and path not in known]
        line: list[Inline] = []
        for term in terms:
            value = figures.quantity(term.value, term.member.field.kind, system)
            words = f"{term.member.label.lower()}, {value}{'.' if term is terms[-1] else ';'}"
            line += Symbol(symbol_mathml(term.symbol)), words
        return [Paragraph(line, id="legend")] if line else []

    def _results(self) -> Table:
        """A row for each result that has a value.

        `passes` is left out: it says yes of a marginal design, and the checks say more. The
        margins have their chart.
        """
        struct, system = self.subject.model.result_type, self.subject.system
        rows: list[list[Text]] = [
            [field_name(struct, path), format_value(member, value, system)]
            for path, member in leaves(struct).items()
            if (value := value_at(self.evaluation.result, path)) is not None
            and member.name not in ("passes", "margins")
        ]
        return Table("results", [], strips(rows, 3))

    def working(self) -> list[Section]:
        """The equations, the results and a plot."""
        plot = sensitivity_plot(self.subject.model, self.design, self.evaluation)
        return [
            Section("calculation", "Calculation", [Equations(self.steps()), *self._legend()]),
            Section("results", "Results", [self._results()]),
            Section("plot", "Sensitivity", [Pictures([plot])]),
        ]

    def sources(self) -> list[str]:
        given, result, audit = self.evaluation.given, self.evaluation.result, self.evaluation.audit
        return cited_sources(self.subject.model.sources, given, result, audit.assumptions)


def _note(calculation: Calculation) -> list[Paragraph]:
    """The note for the drawing, or why there is none. It keeps the unit that the torque came in."""
    subject, design, judgement = calculation.subject, calculation.design, calculation.judgement
    if not (torque := value_at(design, "torque")):
        return []
    if judgement.verdict == PASS and (
        own := note_as_entered(subject.model, design, subject.system)
    ):
        return [calculation.torque_note(own.note, *map(subject.in_words, own.cautions))]
    state = "does not pass" if judgement.checks else "is not checked"
    text = f"No note for the drawing: at {format_quantity(torque)} the design {state}."
    return [Paragraph(text, "note")]


def calculation_sheet(calculation: Calculation) -> Sheet:
    """The calculation sheet. Every number on it comes from one evaluation of the model."""
    subject, audit = calculation.subject, calculation.evaluation.audit
    summary = [*calculation.verdict(len(audit.warnings)), *_note(calculation)]
    return subject.sheet(
        "calculation",
        opening=[Section("summary", None, summary), *calculation.drawings()],
        warnings=audit.warnings,
        inputs=subject.inputs(calculation.design),
        assumptions=audit.assumptions,
        working=calculation.working(),
        sources=calculation.sources(),
    )
