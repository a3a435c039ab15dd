"""The request and the answer of a calibration."""

from functools import cache
from typing import Annotated, Any

from clampforce import limits
from clampforce.analysis.envelope import StudyRequest, StudyResult
from clampforce.declare.fields import Field
from clampforce.declare.model import AnyModel
from clampforce.declare.wire import (
    Answer,
    Assumptions,
    Quantity,
    Request,
    Warnings,
    derive,
    wire_input,
)

_Applied = Annotated[Quantity, Field("The torque, or the hand force.")]
_Measured = Annotated[Quantity, Field("The clamping force that was measured.")]
_Specimen = Annotated[
    str | None,
    Field("Which part this was. Without it, a part of its own.", longest=limits.LABEL_LENGTH),
]


class Reading(Request):
    """One measurement."""

    applied: _Applied
    measured: _Measured
    specimen: _Specimen = None


class CalibrateRequest(StudyRequest, kw_only=True):
    """A design without its torque or hand force, and the forces that were measured on it."""

    readings: Annotated[
        list[Reading], Field("Best from six parts or more.", fewest=1, longest=limits.READINGS)
    ]
    fit: Annotated[
        str | None, Field("Dotted path of the input to fit. The model's `usual_fit` if left out.")
    ] = None


class FittedReading(Answer, kw_only=True):
    """One measurement beside the fitted model."""

    applied: _Applied
    measured: _Measured
    specimen: _Specimen = None
    predicted: Annotated[Quantity, Field("The fitted model's force.")]
    ratio: Annotated[float, Field("Measured over predicted.")]


class Calibration(StudyResult, kw_only=True):
    """The value at which measured over predicted force averages 1, and the scatter about it."""

    fit: Annotated[str, Field("The input that was fitted.")]
    value: Annotated[Quantity, Field("Its value. A ratio has the unit `1`.")]
    scatter: Annotated[
        float | None,
        Field("Half-width of the band of 90 % of parts, at 95 % confidence. Needs two readings."),
    ] = None
    tolerance_factor: Annotated[
        float | None, Field("The scatter over the ratios' standard deviation.")
    ] = None
    observed_low: Annotated[float, Field("The least ratio, less 1.")]
    observed_high: Annotated[float, Field("The greatest ratio, less 1.")]
    specimens: Annotated[int, Field("How many parts were measured.")]
    drive: Annotated[str, Field("The input that `applied` stands for.")]
    assumptions: Assumptions
    warnings: Warnings
    readings: Annotated[list[FittedReading], Field("In the order sent.")]
    unused_columns: Annotated[list[str] | None, Field("Headers of a table that were not read.")] = (
        None
    )
    minimum_applied: Annotated[
        Quantity | None, Field("The least torque or hand force that was tested.", since=(1, 2))
    ] = None
    maximum_applied: Annotated[
        Quantity | None,
        Field("The greatest. The fit says little of a setting far beyond these.", since=(1, 2)),
    ] = None


@cache
def calibration_type(model: AnyModel) -> type[Any]:
    described = Field("The input with the fit and a safe scatter filled in, ready for `specify`.")
    fields = [("input", Annotated[wire_input(model.input_type, partial=True), described])]
    return derive(f"{model.type_name}Calibration", Calibration, fields, kw_only=True)
