"""The specification sheet: the window of torque, and the calculation at the setting."""

from collections.abc import Sequence

from clampforce.analysis.ranges import Variation
from clampforce.analysis.specify import Specification, SpecifyRequest, TorqueLimit
from clampforce.core.audit import Audit
from clampforce.core.checks import FAIL, UNCHECKED
from clampforce.core.fields import with_values
from clampforce.core.model import cited_sources
from clampforce.web import figures
from clampforce.web.plots import Axis
from clampforce.web.sheets.calculation import Calculation
from clampforce.web.sheets.document import (
    Bar,
    Block,
    Gauge,
    Inline,
    Items,
    Label,
    Lead,
    Paragraph,
    Section,
    Sheet,
    Table,
    Text,
)
from clampforce.web.sheets.parts import Subject, badge, format_quantity

# The torque axis runs this far past the last bound, so that an open side shows.
_HEADROOM = 1.15
# In percent of the axis, so that the narrowest band still shows.
_SHORTEST_BAR = 0.3
_WHY_NO_NOTE = "no_window", "no_note"


def _torque_axis(specification: Specification) -> Axis:
    """The axis of the window's bars, with positions in percent.

    A bound far above the others runs off the end, and is read from its figure.
    """
    binding = [specification.minimum_torque, specification.maximum_torque, specification.torque]
    most = max((torque.value for torque in binding if torque), default=1.0)
    limits = specification.limits
    bounds = (end for limit in limits for end in (limit.minimum_torque, limit.maximum_torque))
    near = [bound.value for bound in bounds if bound and bound.value <= 2 * most]
    return Axis(0, _HEADROOM * max([most, *near]), (0, 100))


def _allowed_torques(limit: TorqueLimit) -> str:
    low, high = limit.minimum_torque, limit.maximum_torque
    if not limit.attainable:
        return "none"
    if low and high:
        return f"{format_quantity(low)} to {format_quantity(high)}"
    if bound := low or high:
        return f"at {'least' if low else 'most'} {format_quantity(bound)}"
    return "not known" if limit.reason else "any"


def _stretch(start: float, end: float) -> tuple[float, float]:
    """A bar's start and length."""
    return start, round(max(end - start, _SHORTEST_BAR), 1)


def _gauge(limit: TorqueLimit, specification: Specification, axis: Axis) -> Gauge:
    """The torques that a limit allows, with an arrow if they run on, and the note's band."""
    low, high = limit.minimum_torque, limit.maximum_torque
    bars, labels = [Bar("track", 0, 100)], []
    if limit.attainable:
        end = axis.position(high.value) if high else 100
        bars.append(Bar("allowed", *_stretch(axis.position(low.value if low else 0), end)))
        if end >= 100:
            labels.append(Label("→", 100.3, "start"))
    if torque := specification.torque:
        tolerance = specification.torque_tolerance or 0
        ends = (axis.position(torque.value * (1 + side * tolerance)) for side in (-1, 1))
        bars.append(Bar("nominal", *_stretch(*ends)))
    return Gauge(bars, labels)


def _scale(axis: Axis) -> Gauge:
    return Gauge(
        labels=[
            Label(text, at, "start" if at == 0 else "end" if at == 100 else "middle")
            for at, text in axis.ticks
        ]
    )


def _window_table(subject: Subject, specification: Specification) -> Table:
    """What each check allows, then what all of them do, and then the scale."""
    axis, verdict = _torque_axis(specification), specification.verdict
    limits = {subject.check(limit.check).label: limit for limit in specification.limits}
    limits["As far as checked" if verdict == UNCHECKED else "All checks"] = TorqueLimit(
        "", verdict != FAIL, specification.minimum_torque, specification.maximum_torque
    )
    rows: list[list[Text]] = []
    for label, limit in limits.items():
        allowed: list[Inline] = [_allowed_torques(limit)]
        allowed += [badge(UNCHECKED)] if limit.reason else []
        rows.append([label, allowed, [_gauge(limit, specification, axis)]])
    rows.append(["", "", [_scale(axis)]])
    key = "Shaded: allowed. Solid: the note’s band" if specification.feasible else "Shaded: allowed"
    return Table("window", ["Check", "Torque allowed", key], [rows])


def _window(subject: Subject, specification: Specification, vary: Sequence[Variation]) -> Section:
    blocks: list[Block] = [_window_table(subject, specification)]
    if vary:
        ranges = "; ".join(
            f"{subject.label(each.field)} {figures.number(each.min)} to "
            f"{figures.number(each.max)} {figures.typeset(each.unit or '')}".strip()
            for each in vary
        )
        text = f"The window is for all of these ranges at once: {ranges}."
        if specification.feasible:
            text += " The checks above and the calculation below are for the inputs as listed."
        blocks.append(Paragraph(text, id="ranges"))
    return Section("window", "Window of torque", blocks)


def specification_sheet(
    subject: Subject, request: SpecifyRequest, specification: Specification
) -> Sheet:
    """The sheet of a specification. Without a window, it has the bounds and the remedies."""
    subject = subject.without_entries("torque")
    warnings = [each for each in specification.warnings if each.code not in _WHY_NO_NOTE]
    if specification.feasible:
        assert specification.input is not None and specification.note is not None
        calculation = Calculation(subject, specification.input)
        summary = [*calculation.verdict(len(warnings)), calculation.torque_note(specification.note)]
        drawings, working = calculation.drawings(), calculation.working()
        inputs, sources = subject.inputs(specification.input, "set here"), calculation.sources()
    else:
        why = " ".join(w.message for w in specification.warnings if w.code in _WHY_NO_NOTE)
        summary = [
            Lead(badge(specification.verdict or UNCHECKED), subject.in_words(why)),
            subject.never_checked(),
        ]
        drawings, working = [], []
        inputs = subject.inputs(with_values(request.input, {"torque": None}))
        free = ["torque", *(each.field for each in request.vary or ())]
        given = subject.model.read(request.input, Audit(subject.system), free)
        sources = cited_sources(subject.model.sources, given, None, specification.assumptions)
    if specification.comparison:
        summary.append(Paragraph(subject.in_words(specification.comparison), "aside", "comparison"))
    window = _window(subject, specification, request.vary or ())
    opening = [Section("summary", None, summary), *drawings, window]
    if specification.remedies:
        changes = Items([subject.in_words(remedy.message) for remedy in specification.remedies])
        opening.append(Section("remedies", "Any one of these changes opens the window", [changes]))
    return subject.sheet(
        "torque specification",
        opening=opening,
        warnings=warnings,
        inputs=inputs,
        assumptions=specification.assumptions,
        working=working,
        sources=sources,
    )
