"""The sheet of an eccentric's setting or size: the fitter's instruction, and the cam behind it."""

from collections.abc import Iterator

from clampforce.analysis.setting import Setting
from clampforce.analysis.sizing import GAP, SIZES, Size
from clampforce.core.fields import value_at, with_values
from clampforce.core.model import cited_sources
from clampforce.core.wire import Design, Quantity
from clampforce.web.cam_dimensions import dimensioned_cam
from clampforce.web.figures import Formatter
from clampforce.web.sheets.calculation import Calculation
from clampforce.web.sheets.document import (
    Lead,
    Paragraph,
    Pictures,
    Section,
    Sheet,
    Span,
    Table,
    Text,
)
from clampforce.web.sheets.parts import Subject, badge, format_quantity

_WHY_NONE = "no_window", "no_size"
_Row = tuple[str, Text]


def _window_rows(subject: Subject, setting: Setting) -> Iterator[_Row]:
    """The actual gaps that pass, and the gaps to set that follow from them."""
    labels = {check.name: check.label for check in subject.model.checks}
    labels |= {"never_releases": "Release of the work", "early_stall": "An early stall"}

    def end(gap: Quantity, check: str | None) -> str:
        return format_quantity(gap) + (f" ({labels[check].lower()})" if check else "")

    if setting.minimum_gap and setting.maximum_gap:
        low = end(setting.minimum_gap, setting.minimum_set_by)
        yield (
            "Actual gaps that pass",
            f"{low} to {end(setting.maximum_gap, setting.maximum_set_by)}",
        )
    has_tolerance = setting.minimum_setting != setting.minimum_gap
    if has_tolerance and setting.minimum_setting and setting.maximum_setting:
        low, high = map(format_quantity, (setting.minimum_setting, setting.maximum_setting))
        yield "Gaps to set", f"{low} to {high}, which leaves room for the tolerance either way"


def _size_rows(subject: Subject, asked: Design, size: Size) -> Iterator[_Row]:
    """Each size, with the least that would do."""
    for path in SIZES if size.feasible else ():
        name = path.rpartition(".")[2]
        chosen, least = (format_quantity(getattr(s, name)) for s in (size.sizes, size.least_sizes))
        remark = "as given" if value_at(asked, path) else f"({least} before any size is rounded)"
        yield subject.label(path), [Span(chosen, "bold"), remark]


def cam_sheet(subject: Subject, asked: Design, answer: Setting | Size) -> Sheet:
    """The sheet of a setting or a size. Where there is none, it says why."""
    if isinstance(answer, Setting):
        kind, heading, rows = "setting", "Window of gap", list(_window_rows(subject, answer))
        subject, asked = subject.without_entries(GAP), with_values(asked, {GAP: None})
    else:
        kind, heading, rows = "sizing", "Sizes", list(_size_rows(subject, asked, answer))
    found = [Section(kind, heading, [Table("fit", [], [rows])])] if rows else []
    warnings = [each for each in answer.warnings if each.code not in _WHY_NONE]
    if answer.input and answer.instruction:
        calculation = Calculation(subject, answer.input)
        instruction: Text = [
            "Instruction for the fitter.",
            Span(answer.instruction, "bold", "instruction"),
        ]
        drawing = dimensioned_cam(calculation.evaluation.given, Formatter(subject.system))
        summary = [Paragraph(instruction, "note"), *calculation.verdict(len(warnings))]
        found.insert(0, Section("dimensions", None, [Pictures([drawing])]))
        # The first picture shows the closed lever, which the dimensions show too.
        charts = [Section("drawing", None, [Pictures(calculation.pictures()[1:])])]
        working, sources = [*charts, *calculation.working()], calculation.sources()
    else:
        why = " ".join(each.message for each in answer.warnings if each.code in _WHY_NONE)
        summary, working = (
            [Lead(badge(answer.verdict), subject.in_words(why)), subject.never_checked()],
            [],
        )
        sources = cited_sources(subject.model.sources, asked, None, answer.assumptions)
    return subject.sheet(
        kind,
        opening=[Section("summary", None, summary), *found],
        warnings=warnings,
        inputs=subject.inputs(answer.input or asked, "set here"),
        assumptions=answer.assumptions,
        working=working,
        sources=sources,
    )
