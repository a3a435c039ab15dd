"""Fitting any model to measured forces."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from clampforce import limits
from clampforce.analysis.calibrate import Calibrate, CalibrateRequest, Calibration
from clampforce.api.operation import (
    CSV,
    DECIMAL,
    JSON,
    SHEET,
    UNITS,
    XLSX,
    Call,
    Job,
    Operation,
    Parameter,
)
from clampforce.api.routes.analyses import encoded
from clampforce.api.routes.evaluate import example_inputs, input_parameters
from clampforce.core.model import AnyModel
from clampforce.errors import invalid
from clampforce.formats.json import for_model
from clampforce.formats.text import from_texts
from clampforce.steps import Steps
from clampforce.tables.readings import calibrate_table

_FIT = Parameter("fit", "With a table: dotted path of the input to fit.")
_LIGHT_TABLE_BYTES = 16 * 1024


def _examples(model: AnyModel) -> dict[str, dict[str, Any]]:
    title, given = next(iter(example_inputs(model).items()))
    force = model.answer(from_texts(model, model.examples[title]), "metric").clamping_force
    applied = given.pop(model.design_variable)
    readings = [
        {"applied": applied, "measured": {"value": round(force.value * ratio), "unit": force.unit}}
        for ratio in (0.62, 0.66, 0.58, 0.64, 0.6, 0.63)
    ]
    return {JSON: {"Made-up readings": {"input": given, "readings": readings}}, CSV: {}, XLSX: {}}


def calibration_parameters(model: AnyModel) -> tuple[Parameter, ...]:
    inputs = (replace(each, is_listed=False) for each in input_parameters(model))
    return UNITS, _FIT, SHEET, DECIMAL, *inputs


def calibration(model: AnyModel, call: Call, finish: Callable[[Steps[Any]], Steps[None]]) -> Job:
    """`finish` takes the work that gives the answer, and writes that."""
    texts = {name: text for name, text in call.query.items() if name in model.inputs}
    if call.body_format != "json":
        fit, mark = call.option(_FIT), call.option(DECIMAL)
        steps = calibrate_table(model, call.upload, texts, fit, mark, call.system)
        return Job(finish(steps), call.body_format == "xlsx" or len(call.body) > _LIGHT_TABLE_BYTES)
    if stray := next((name for name in call.query if name in texts or name == _FIT.name), None):
        raise invalid(stray, "unknown_field", "This is for a table. With JSON, put it in the body.")
    work = Calibrate(model, call.decode(for_model(CalibrateRequest, model)), call.system)
    return Job(finish(work.run()), work.is_heavy)


def calibrate_operations(model: AnyModel) -> tuple[Operation, ...]:
    def post(call: Call) -> Job:
        return calibration(model, call, encoded)

    return (
        Operation(
            "POST",
            f"/v1/{model.name}/calibrate",
            post,
            id=f"calibrate{model.type_name}",
            tag=model.title,
            summary="Fit the model to measured forces",
            description="Finds the value of one input at which measured over predicted force "
            "averages 1, and the band that holds 90 % of parts with 95 % confidence. The body may "
            "also be a CSV file or a workbook with the columns `applied`, `measured` and "
            "`specimen`. The design then comes in the query, as for "
            f"`GET /v1/{model.name}`.",
            accepts={JSON: for_model(CalibrateRequest, model), CSV: None, XLSX: None},
            answers={JSON: for_model(Calibration, model)},
            parameters=calibration_parameters(model),
            examples=lambda: _examples(model),
            model=model,
            body_limit=limits.READINGS_BYTES,
        ),
    )
