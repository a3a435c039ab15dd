"""The calibration sheet: the readings, the line through them, and the calculation behind it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from clampforce.analysis.calibrate import Calibration, FittedReading
from clampforce.core.checks import UNCHECKED
from clampforce.core.fields import value_at, with_values
from clampforce.core.model import cited_sources
from clampforce.errors import InvalidInputError
from clampforce.formats.text import from_texts
from clampforce.steps import PAUSE, Steps
from clampforce.web import figures
from clampforce.web.plots import fit_plot
from clampforce.web.sheets.calculation import Calculation
from clampforce.web.sheets.document import (
    Equations,
    Figure,
    Lead,
    Pictures,
    Section,
    Sheet,
    Span,
    Table,
    Text,
)
from clampforce.web.sheets.parts import Subject, badge, format_quantity, strips

_READINGS_A_STEP = 100
_READINGS_HEAD = "Specimen", "Applied", "Measured", "Predicted", "Ratio"
_FACTORS_SOURCE = "NASA-STD-5020B, table 5: factors for 90 % of parts with 95 % confidence."
_NO_CHECK = (
    "A fit checks no design. Specify the torque, or evaluate the design, with these figures."
)


def _percent(fraction: float) -> str:
    return f"{figures.number(100 * fraction, 3)} %"


def _fit_rows(calibration: Calibration) -> Iterator[tuple[str, Text]]:
    """What was tested, and how it scatters."""
    count, scatter = calibration.specimens, calibration.scatter
    yield "Readings", f"{len(calibration.readings)}, of {count} specimen{'s' if count > 1 else ''}"
    ends = calibration.minimum_applied, calibration.maximum_applied
    tested = " to ".join(dict.fromkeys(format_quantity(end) for end in ends if end))
    yield "Tested at", f"{tested}. The fit says little of a setting far from that"
    if scatter is not None and (factor := calibration.tolerance_factor):
        low, high = map(_percent, (calibration.observed_low, calibration.observed_high))
        yield "Observed about the fit", f"{low} to +{high}"
        yield (
            "90 % of parts, with 95 % confidence",
            f"± k × s = ± {figures.number(factor)} × {figures.number(scatter / factor)} = "
            f"±{_percent(scatter)}, where s is the ratios’ standard deviation",
        )
    if (to_use := value_at(calibration.input, "scatter")) is not None:
        band, screw = f"±{_percent(to_use)}", value_at(calibration.input, "screw_scatter")
        if screw is None:
            yield "Scatter to design with", [Span(band, "bold")]
        else:
            more = f"and ±{_percent(screw)} for the screw, whose tension these readings cannot show"
            yield "Scatter to design with", [Span(f"{band},", "bold"), more]
    if calibration.unused_columns:
        yield "Columns that were not used", ", ".join(calibration.unused_columns)


def _summary(subject: Subject, calibration: Calibration) -> Section:
    remark = "at which measured over predicted force averages 1"
    value = Figure(
        subject.label(calibration.fit), format_quantity(calibration.value), remark, "fitted"
    )
    table = Table("fit", [], [list(_fit_rows(calibration))])
    return Section("summary", None, [Lead(badge(UNCHECKED), _NO_CHECK, value), table])


def _readings(readings: Sequence[FittedReading]) -> Steps[Section]:
    rows = []
    for each in readings:
        forces = map(format_quantity, (each.applied, each.measured, each.predicted))
        rows.append([each.specimen or "–", *forces, figures.number(each.ratio)])
        if len(rows) % _READINGS_A_STEP == 0:
            yield PAUSE
    return Section("readings", "Readings", [Table("readings", _READINGS_HEAD, strips(rows, 2))])


class _Prediction(NamedTuple):
    """The fitted model at the greatest drive that was tested."""

    inputs: Section
    drawings: Sequence[Section] = ()
    working: Sequence[Section] = ()


def _prediction(subject: Subject, calibration: Calibration) -> _Prediction:
    """The equations stop at the clamping force, since a test has no checks."""
    drive = max((reading.applied for reading in calibration.readings), key=lambda each: each.value)
    changes = {calibration.drive: drive}
    fitted = subject.without_entries(calibration.fit, "scatter", "scatter_basis", "screw_scatter")
    # A fit's input is ready for a torque, so it has lost the hand's arm. A table's column may
    # have given that, and then the sheet goes without the equations.
    with suppress(InvalidInputError):
        if calibration.drive == "hand_force" and value_at(calibration.input, "hand_arm") is None:
            arm = from_texts(subject.model, {"hand_arm": subject.entered.get("hand_arm", "")})
            changes["hand_arm"] = value_at(arm, "hand_arm")
        design = with_values(calibration.input, changes)
        calculation = Calculation(subject, design)
        steps = calculation.steps()
        steps = steps[: [step.path for step in steps].index("clamping_force") + 1]
        heading = f"Prediction at {format_quantity(drive)}"
        return _Prediction(
            fitted.inputs(with_values(design, {calibration.drive: None}), "set here"),
            calculation.drawings(),
            [Section("calculation", heading, [Equations(steps)])],
        )
    return _Prediction(fitted.inputs(calibration.input, "set here"))


def calibration_sheet(subject: Subject, calibration: Calibration) -> Steps[Sheet]:
    """The sheet of a fit. It is made in steps, since it may list thousands of readings."""
    to_use = value_at(calibration.input, "scatter")
    band = calibration.scatter if to_use is None else to_use
    plot = fit_plot(calibration, subject.label(calibration.drive), band)
    readings = yield from _readings(calibration.readings)
    prediction = _prediction(subject, calibration)
    sources = cited_sources(subject.model.sources, calibration.input, None, calibration.assumptions)
    return subject.sheet(
        "calibration",
        untitled="fitted to measurements",
        opening=[
            _summary(subject, calibration),
            Section("plot", "Readings and the fit", [Pictures([plot])]),
            *prediction.drawings,
        ],
        warnings=calibration.warnings,
        inputs=prediction.inputs,
        assumptions=calibration.assumptions,
        working=[*prediction.working, readings],
        sources=sources if calibration.scatter is None else [*sources, _FACTORS_SOURCE],
    )
