"""The table of routes, from which both the router and the contract are built.

The table is `ROUTES`. Ahead of it come the parts that depend on the model: parameters, the structs
of bodies, and examples.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Annotated, Any

from msgspec import Struct, to_builtins

from clampforce import limits
from clampforce.analysis.calibrate import CalibrateRequest, Calibration
from clampforce.analysis.lever_selection import FORM, LeverSelectionResult
from clampforce.analysis.setting import Setting, SettingRequest
from clampforce.analysis.sizing import SIZES, Size, SizeRequest
from clampforce.analysis.solve import SolveRequest, SolveResult
from clampforce.analysis.specify import Specification, SpecifyRequest
from clampforce.analysis.study import DEFAULT_OUTPUT
from clampforce.analysis.sweep import SweepRequest, SweepResult
from clampforce.analysis.tolerance import ToleranceRequest, ToleranceResult
from clampforce.api import handlers
from clampforce.api.handlers import example_answer
from clampforce.api.operation import (
    AIM,
    CSV,
    DECIMAL,
    ENCLOSED,
    FIELD,
    FIT,
    FORMAT,
    HTML,
    JSON,
    MAPPED,
    MODEL,
    PAPER,
    PDF,
    PRESETS,
    REPORT_FORMAT,
    SHEET,
    SPECIFY,
    TEXT,
    TITLE_BLOCK,
    TOGETHER,
    UNITS,
    VOUCHED,
    XLSX,
    Examples,
    Operation,
    Parameter,
    Route,
)
from clampforce.api.reference import (
    CATALOG_LISTS,
    ModelList,
    UnitList,
    describe_models,
    describe_units,
)
from clampforce.batches.survey import TableSurvey
from clampforce.batches.wire import (
    BatchRequest,
    BatchResult,
    BatchSpecifications,
    BatchSpecifyRequest,
    BatchVerdicts,
)
from clampforce.core.checks import UNCHECKED
from clampforce.core.fields import Field, Member, added_in
from clampforce.core.model import AnyModel
from clampforce.core.wire import derive, wire_input, wire_part, wire_result, write_part
from clampforce.formats.json import for_model
from clampforce.formats.text import from_texts
from clampforce.models import MODELS
from clampforce.models.cams import cam_lever, eccentric_cam
from clampforce.parsing.choice import Choice
from clampforce.units.kinds import UnitSystem

_JsonObject = dict[str, Any]


# --- Parameters ---


def _choice(member: Member) -> Choice[object] | None:
    return member.field.lookup if isinstance(member.field.lookup, Choice) else None


def _inputs(model: AnyModel, example_title: str | None = None) -> list[Parameter[object]]:
    """A query parameter for each input, with the texts of one example, by default the main one."""
    example = model.examples[example_title or next(iter(model.examples))]
    return [
        Parameter(
            path,
            member.field.description,
            _choice(member),
            example.get(path),
            added_in(model.input_type, path),
        )
        for path, member in model.inputs.items()
    ]


def _specify_inputs(model: AnyModel) -> list[Parameter[object]]:
    return _inputs(model, next(iter(_specify_examples(model)[JSON])))


def _setting_inputs(model: AnyModel) -> list[Parameter[object]]:
    return _inputs(model, next(iter(_setting_examples(model)[JSON])))


def _size_inputs(model: AnyModel) -> list[Parameter[object]]:
    listed = _inputs(model, next(iter(_size_examples(model)[JSON])))
    return [replace(each, example=None) if each.name in SIZES else each for each in listed]


def _selection_inputs(_: AnyModel) -> list[Parameter[object]]:
    return [
        Parameter(path, member.field.description, _choice(member), _A_LOAD.get(path))
        for path, member in FORM.inputs.items()
    ]


def _unlisted(parameters: Iterable[Parameter[object]]) -> list[Parameter[object]]:
    return [replace(parameter, is_listed=False) for parameter in parameters]


def _unlisted_inputs(model: AnyModel) -> list[Parameter[object]]:
    return _unlisted(_inputs(model))


# --- Bodies ---


def _typed(struct: type[Struct]) -> Callable[[AnyModel], type[Struct]]:
    """A study's request or answer, with each model's own design and result in it."""
    return partial(for_model, struct)


def _with_title_block(name: str, base: type[Struct], what: str, *, kw_only: bool) -> type[Struct]:
    """A sheet's request: the fields of `base`, followed by those of the title block."""
    fields = [
        (p.name, Annotated[str | None, Field(p.description, longest=limits.LABEL_LENGTH)], None)
        for p in TITLE_BLOCK
    ]
    doc = f"{what}, and what to print at the head of the sheet."
    return derive(f"{name}ReportRequest", base, fields, doc, kw_only=kw_only)


def _report_request(model: AnyModel) -> type[Struct]:
    return _with_title_block(model.type_name, model.wire_input, "The model's input", kw_only=False)


def _study_report_request(request: type[Struct], model: AnyModel) -> type[Struct]:
    study = request.__name__.removesuffix("Request")
    what = f"What `{study.lower()}` takes"
    return _with_title_block(model.type_name + study, for_model(request, model), what, kw_only=True)


# --- Examples ---


_A_LOAD = {"required_force": "2 kN", "load_type": "pulsating"}


def _designs(model: AnyModel) -> dict[str, _JsonObject]:
    """A model's examples as JSON, by title."""
    return {title: to_builtins(from_texts(model, texts)) for title, texts in model.examples.items()}


def _main_example(model: AnyModel) -> tuple[str, _JsonObject]:
    title, texts = next(iter(model.examples.items()))
    return title, to_builtins(from_texts(model, texts))


def _specify_examples(model: AnyModel) -> Examples:
    """The examples that have a torque and a check, without that torque."""
    requests = {
        title: {"input": {name: value for name, value in design.items() if name != "torque"}}
        for title, design in _designs(model).items()
        if "torque" in design and example_answer(model, title).verdict != UNCHECKED
    }
    return {JSON: requests}


def _setting_examples(model: AnyModel) -> Examples:
    """The examples that have a stack, without its gap."""
    designs = {title: design for title, design in _designs(model).items() if "stack" in design}
    for design in designs.values():
        del design["stack"]["gap"]
    return {JSON: {title: {"input": design} for title, design in designs.items()}}


def _size_examples(model: AnyModel) -> Examples:
    """The examples that have parts, without their sizes."""
    unsized = {
        title: {path: text for path, text in texts.items() if path not in SIZES}
        for title, texts in model.examples.items()
        if "parts.width" in texts
    }
    return {JSON: {t: {"input": to_builtins(from_texts(model, x))} for t, x in unsized.items()}}


def _calibrate_examples(model: AnyModel) -> Examples:
    (_, design), force = _main_example(model), example_answer(model).clamping_force
    applied = design.pop(model.design_variable)
    readings = [
        {"applied": applied, "measured": {"value": round(force.value * ratio), "unit": force.unit}}
        for ratio in (0.62, 0.66, 0.58, 0.64, 0.6, 0.63)
    ]
    return {JSON: {"Made-up readings": {"input": design, "readings": readings}}, CSV: {}, XLSX: {}}


def _study_examples(study: str, model: AnyModel) -> Examples:
    """The main example with its design variable set free, for solve, tolerance or sweep."""
    (title, design), force = _main_example(model), example_answer(model).clamping_force
    name = model.design_variable
    free = design.pop(name)
    low, high = (round(free["value"] * factor, 6) for factor in (0.9, 1.1))
    target = {"value": float(f"{force.value * 0.95:.2g}"), "unit": force.unit}
    span = {"field": name, "unit": free["unit"]}
    questions: dict[str, _JsonObject] = {
        "solve": {"solve_for": name, "target": target},
        "tolerance": {"vary": [span | {"min": low, "max": high}], "lower_limit": target},
        "sweep": {
            "axes": [span | {"start": low, "stop": high, "steps": 5}],
            "outputs": [DEFAULT_OUTPUT],
        },
    }
    return {JSON: {title: {"input": design} | questions[study]}}


def _report_examples(model: AnyModel) -> Examples:
    title, design = _main_example(model)
    return {JSON: {title: design | {"title": title, "part_number": "100-2040", "revision": "B"}}}


def _batch_examples() -> Examples:
    items = [
        {"id": f"A-{number}", model.key: _main_example(model)[1]}
        for number, model in enumerate(MODELS.values(), start=1)
    ]
    table = (
        "id,model,torque [in-lb],thread,ramps,friction\r\n"
        "A-1,wedgelock,10,#6-32,4,0.3\r\nA-2,screw,80,1/4-20,,\r\n"
    )
    return {JSON: {"One of each model": {"items": items}}, CSV: {"Two models": table}, XLSX: {}}


def _batch_specify_examples() -> Examples:
    items = [
        {"id": f"A-{number}", "screw": {"thread": thread}}
        for number, thread in enumerate(("M4x10 A2-70", "1/4-20 x 1 SHCS A574"), start=1)
    ]
    table = (
        "id,model,description\r\n"
        'A-1,screw,"Socket head screw, M4 x 0.7 mm, 10 mm long, A2-70"\r\n'
        'A-2,screw,"Hex bolt, M8 x 30, 8.8, zinc"\r\n'
    )
    return {JSON: {"Two screws": {"items": items}}, CSV: {"A parts list": table}, XLSX: {}}


# --- The table ---


def _list_route(
    path: str, name: str, answer: type[Struct], describe: Callable[[UnitSystem], Struct]
) -> Route:
    return Route(
        "GET",
        path,
        partial(handlers.look_up, describe),
        id="list" + name.title().replace(" ", ""),
        tag="Reference",
        summary=f"List the {name}",
        description=answer.__doc__ or "",
        answers={JSON: answer},
        parameters=(UNITS,),
    )


_EVERY_MODEL = tuple(MODELS.values())
_TORQUE_DRIVEN = tuple(model for model in _EVERY_MODEL if model.is_torque_driven)
_FIELD_HEADERS = {
    "X-Warnings": "With `field`: the codes of the warnings, if any.",
    "X-Verdict": "With `field`: the design's verdict.",
}
_BATCH_HEADERS = {
    "X-Unused-Columns": "Percent-encoded headers of a table's columns that are not inputs.",
    "X-Notices": "The codes of what was guessed or passed over in the file as a whole.",
}
_REPORT_ANSWERS = {HTML: None, PDF: None}
_REPORT_HEADERS = {"Content-Disposition": "With a PDF: a name for its file."}
_REPORT_DESCRIPTION = (
    "One self-contained sheet for A4 or Letter, as HTML or PDF: the verdict and its checks, a "
    "drawing, warnings, inputs, assumptions, each equation in symbols and in numbers, results, a "
    "plot and sources."
)
_SPECIFY_REPORT_DESCRIPTION = (
    "The note for the drawing, the window of torque, and the calculation sheet at that setting; "
    "or, if there is no window, the changes that open one."
)

_PACKAGE_DESCRIPTION = (
    "A summary lists every item with its verdict, governing check and note, worst first, and has "
    f"lines to sign on. The items' sheets follow, with bookmarks. Up to {limits.PACKAGE_ITEMS:,} "
    f"items and {limits.PACKAGE_SHEETS} sheets."
)
_PACKAGE_PARAMETERS = (
    *(UNITS, ENCLOSED, *TITLE_BLOCK, PAPER, TOGETHER, AIM),
    *(MODEL, DECIMAL, SHEET, PRESETS, VOUCHED, MAPPED),
)


def _cam_study_routes(
    study: handlers.CamStudy,
    request: type[Struct],
    answer: type[Struct],
    inputs: Callable[[AnyModel], Iterable[Parameter[object]]],
    examples: Callable[[AnyModel], Examples],
    *,
    summary: str,
    description: str,
) -> tuple[Route, ...]:
    """An eccentric's study and its sheet, each by `POST` and by `GET`."""
    name = f"EccentricCam{answer.__name__}"
    path = f"/v1/eccentric-cam/{answer.__name__.lower()}"
    route = partial(Route, models=(eccentric_cam.MODEL,))
    sheet = partial(
        route,
        description="The fitter's instruction, a drawing with dimensions, and the calculation "
        "sheet of that cam; or why there is none.",
        answers=_REPORT_ANSWERS,
        reply_headers=_REPORT_HEADERS,
    )
    return (
        route(
            "POST",
            path,
            partial(handlers.cam_study, study),
            id=f"find{name}",
            summary=f"{summary}, and the instruction for the fitter",
            description=description,
            accepts={JSON: _typed(request)},
            answers={JSON: _typed(answer)},
            parameters=(UNITS,),
            examples=examples,
        ),
        route(
            "GET",
            path,
            partial(handlers.cam_study_query, study),
            id=f"find{name}FromText",
            tag="Queries",
            summary=f"{summary}, from a query",
            description="With `field`, such as `instruction`, the answer is that one value as bare "
            "text.",
            answers={JSON: _typed(answer), TEXT: None},
            parameters=(inputs, UNITS, FIELD, DECIMAL),
            reply_headers=_FIELD_HEADERS,
        ),
        sheet(
            "POST",
            f"{path}/report",
            partial(handlers.cam_report, study),
            id=f"render{name}Report",
            summary=f"{summary}, as a printable sheet",
            accepts={JSON: partial(_study_report_request, request)},
            parameters=(UNITS, REPORT_FORMAT, PAPER),
            examples=examples,
        ),
        sheet(
            "GET",
            f"{path}/report",
            partial(handlers.cam_report_query, study),
            id=f"render{name}ReportFromText",
            tag="Queries",
            summary=f"{summary}: its sheet, as a link",
            parameters=(inputs, UNITS, DECIMAL, *TITLE_BLOCK, REPORT_FORMAT, PAPER),
        ),
    )


ROUTES = (
    Route(
        "POST",
        "/v1/{model.name}",
        handlers.evaluate,
        models=_EVERY_MODEL,
        id="evaluate{model.type_name}",
        summary="Evaluate one {noun}",
        description="{model.summary}",
        accepts={JSON: lambda model: model.wire_input},
        answers={JSON: lambda model: model.wire_result},
        parameters=(UNITS,),
        examples=lambda model: {JSON: _designs(model)},
        evaluates=True,
    ),
    Route(
        "GET",
        "/v1/{model.name}",
        handlers.evaluate_query,
        models=_EVERY_MODEL,
        id="evaluate{model.type_name}FromText",
        tag="Queries",
        summary="Evaluate one {noun} from a query",
        description="The same evaluation, with quantities as text: `10 in-lb`. With `field`, the "
        "answer is that one value as bare text, such as `verdict`, and the codes of any warnings "
        "are in the `X-Warnings` header. `field=warnings` gives their messages.",
        answers={JSON: lambda model: model.wire_result, TEXT: None},
        parameters=(_inputs, UNITS, FIELD, DECIMAL),
        reply_headers=_FIELD_HEADERS,
        evaluates=True,
    ),
    Route(
        "GET",
        "/v1/{model.name}/input",
        handlers.parse_input,
        models=_EVERY_MODEL,
        id="parse{model.type_name}Input",
        tag="Queries",
        summary="Turn text into a JSON input",
        description="Reads quantities written as text and answers the JSON that the POST routes "
        "take. With `units` they are converted; without, they stay as written. Each field is "
        "checked alone, so the input need not be complete.",
        answers={JSON: lambda model: wire_input(model.input_type, partial=True)},
        parameters=(_inputs, UNITS, DECIMAL),
    ),
    Route(
        "POST",
        "/v1/{model.name}/specify",
        handlers.specify,
        models=_TORQUE_DRIVEN,
        id="specify{model.type_name}Torque",
        summary="The torque for the drawing",
        description="The window of torque in which every check passes in the worst case, a round "
        "setting and its note; or, if there is none, the changes that open one. "
        "`torque_tolerance` is 0.05 here unless given.",
        accepts={JSON: _typed(SpecifyRequest)},
        answers={JSON: _typed(Specification)},
        parameters=(UNITS,),
        examples=_specify_examples,
    ),
    Route(
        "GET",
        "/v1/{model.name}/specify",
        handlers.specify_query,
        models=_TORQUE_DRIVEN,
        id="specify{model.type_name}TorqueFromText",
        tag="Queries",
        summary="The torque for the drawing, from a query",
        description="With `field`, such as `note`, `torque` or `feasible`, the answer is that one "
        "value as bare text.",
        answers={JSON: _typed(Specification), TEXT: None},
        parameters=(_specify_inputs, UNITS, FIELD, DECIMAL, AIM),
        reply_headers=_FIELD_HEADERS,
    ),
    Route(
        "POST",
        "/v1/{model.name}/calibrate",
        handlers.calibrate,
        models=_EVERY_MODEL,
        id="calibrate{model.type_name}",
        summary="Fit the model to measured forces",
        description="Finds the value of one input at which measured over predicted force averages "
        "1, and the band that holds 90 % of parts with 95 % confidence. The body may also be a CSV "
        "file or a workbook with the columns `applied`, `measured` and `specimen`. The design then "
        "comes in the query, as for `GET /v1/{model.name}`.",
        accepts={JSON: _typed(CalibrateRequest), CSV: None, XLSX: None},
        answers={JSON: _typed(Calibration)},
        parameters=(UNITS, FIT, SHEET, DECIMAL, _unlisted_inputs),
        examples=_calibrate_examples,
        body_limit=limits.READINGS_BYTES,
    ),
    Route(
        "POST",
        "/v1/{model.name}/solve",
        handlers.solve_for_target,
        models=_EVERY_MODEL,
        id="solve{model.type_name}",
        summary="Find the input that meets a target",
        description="Gives every value of one numeric input at which one numeric output equals "
        "the target. For a whole number it gives the least that suffices. An unreachable target "
        "is a 422 with the reachable range.",
        accepts={JSON: _typed(SolveRequest)},
        answers={JSON: _typed(SolveResult)},
        parameters=(UNITS,),
        examples=partial(_study_examples, "solve"),
    ),
    Route(
        "POST",
        "/v1/{model.name}/tolerance",
        handlers.analyze_tolerance,
        models=_EVERY_MODEL,
        id="analyze{model.type_name}Tolerance",
        summary="Worst case and statistics over ranges",
        description="Searches the ranges for the true extremes, and samples them with a seed. "
        "Impossible samples are counted and reported.",
        accepts={JSON: _typed(ToleranceRequest)},
        answers={JSON: ToleranceResult},
        parameters=(UNITS,),
        examples=partial(_study_examples, "tolerance"),
    ),
    Route(
        "POST",
        "/v1/{model.name}/sweep",
        handlers.sweep_grid,
        models=_EVERY_MODEL,
        id="sweep{model.type_name}",
        summary="Evaluate a grid",
        description="Up to four axes, as columns or as CSV. An impossible point is null, with a "
        "counted reason, and does not fail the rest.",
        accepts={JSON: _typed(SweepRequest)},
        answers={JSON: SweepResult, CSV: None},
        parameters=(UNITS, FORMAT, DECIMAL),
        examples=partial(_study_examples, "sweep"),
    ),
    Route(
        "POST",
        "/v1/{model.name}/report",
        handlers.report,
        models=_EVERY_MODEL,
        id="render{model.type_name}Report",
        summary="A printable calculation sheet",
        description=_REPORT_DESCRIPTION,
        accepts={JSON: _report_request},
        answers=_REPORT_ANSWERS,
        parameters=(UNITS, REPORT_FORMAT, PAPER),
        reply_headers=_REPORT_HEADERS,
        examples=_report_examples,
        evaluates=True,
    ),
    Route(
        "GET",
        "/v1/{model.name}/report",
        handlers.report_query,
        models=_EVERY_MODEL,
        id="render{model.type_name}ReportFromText",
        tag="Queries",
        summary="The sheet, as a link",
        description=_REPORT_DESCRIPTION,
        answers=_REPORT_ANSWERS,
        parameters=(_inputs, *TITLE_BLOCK, UNITS, DECIMAL, REPORT_FORMAT, PAPER),
        reply_headers=_REPORT_HEADERS,
        evaluates=True,
    ),
    Route(
        "POST",
        "/v1/{model.name}/specify/report",
        handlers.specify_report,
        models=_TORQUE_DRIVEN,
        id="render{model.type_name}SpecifyReport",
        summary="The torque for the drawing, as a printable sheet",
        description=_SPECIFY_REPORT_DESCRIPTION,
        accepts={JSON: partial(_study_report_request, SpecifyRequest)},
        answers=_REPORT_ANSWERS,
        parameters=(UNITS, REPORT_FORMAT, PAPER),
        reply_headers=_REPORT_HEADERS,
        examples=_specify_examples,
    ),
    Route(
        "GET",
        "/v1/{model.name}/specify/report",
        handlers.specify_report_query,
        models=_TORQUE_DRIVEN,
        id="render{model.type_name}SpecifyReportFromText",
        tag="Queries",
        summary="The torque's sheet, as a link",
        description=_SPECIFY_REPORT_DESCRIPTION,
        answers=_REPORT_ANSWERS,
        parameters=(_specify_inputs, UNITS, DECIMAL, *TITLE_BLOCK, AIM, REPORT_FORMAT, PAPER),
        reply_headers=_REPORT_HEADERS,
    ),
    Route(
        "POST",
        "/v1/{model.name}/calibrate/report",
        handlers.calibrate_report,
        models=_EVERY_MODEL,
        id="render{model.type_name}CalibrateReport",
        summary="A fit, as a printable sheet",
        description="The fitted value and its scatter, a plot, the working and every reading. It "
        "takes what `calibrate` takes. With a table, `title`, `part_number` and `revision` come "
        "in the query.",
        accepts={JSON: partial(_study_report_request, CalibrateRequest), CSV: None, XLSX: None},
        answers=_REPORT_ANSWERS,
        parameters=(
            UNITS,
            FIT,
            SHEET,
            DECIMAL,
            _unlisted_inputs,
            *_unlisted(TITLE_BLOCK),
            REPORT_FORMAT,
            PAPER,
        ),
        reply_headers=_REPORT_HEADERS,
        examples=_calibrate_examples,
        body_limit=limits.READINGS_BYTES,
    ),
    Route(
        "GET",
        "/v1/{model.name}/drawing",
        handlers.drawing_query,
        models=_EVERY_MODEL,
        id="render{model.type_name}DrawingFromText",
        tag="Queries",
        summary="The mechanism, drawn with its forces",
        description="A fragment of HTML with the sheet's drawings, as inline SVG. It needs no "
        "style sheet. Its markup may change from one release to the next.",
        answers={HTML: None},
        parameters=(_inputs, UNITS, DECIMAL),
    ),
    Route(
        "POST",
        "/v1/cam-lever/select",
        handlers.select_lever,
        models=(cam_lever.MODEL,),
        id="selectCamLever",
        summary="Find the GN 927 levers that hold a load",
        description="Smallest first, each with the hand force that it needs. When none holds, "
        "`candidates` is empty, and `strongest` and a warning say what can be held.",
        accepts={JSON: FORM.wire_input},
        answers={JSON: wire_result(LeverSelectionResult)},
        parameters=(UNITS,),
        examples={JSON: {"A pulsating load": to_builtins(from_texts(FORM, _A_LOAD))}},
    ),
    Route(
        "GET",
        "/v1/cam-lever/select",
        handlers.select_lever_query,
        models=(cam_lever.MODEL,),
        id="selectCamLeverFromText",
        tag="Queries",
        summary="Find the levers that hold a load, from a query",
        description="With `field`, such as `catalog_lever` or `hand_force`, the answer is that one "
        "value of the first candidate, as bare text.",
        answers={JSON: wire_result(LeverSelectionResult), TEXT: None},
        parameters=(_selection_inputs, UNITS, FIELD, DECIMAL),
        reply_headers={"X-Warnings": _FIELD_HEADERS["X-Warnings"]},
    ),
    *_cam_study_routes(
        handlers.find_setting,
        SettingRequest,
        Setting,
        _setting_inputs,
        _setting_examples,
        summary="The gap to set",
        description="The window of actual gaps in which every check passes in the worst case, a "
        "round gap to set, and the instruction for the fitter. With no window, the warning "
        "`no_window` says why.",
    ),
    *_cam_study_routes(
        handlers.find_size,
        SizeRequest,
        Size,
        _size_inputs,
        _size_examples,
        summary="The sizes that hold a load",
        description="A round eccentricity, pin, disc, hand arm and gap at which every check "
        "passes, and the instruction for the fitter. It needs `parts` and `stack.clearance`, and "
        "keeps any size that is given. If no sensible cam will do, the warning `no_size` says why.",
    ),
    Route(
        "POST",
        "/v1/batch",
        handlers.evaluate_batch,
        id="evaluateBatch",
        tag="Batch",
        summary="Evaluate many configurations",
        description="Up to 100,000 items or 64 MiB, of any models. Order and ids are kept, each "
        "result equals the single call's, and a bad item fails alone. The body may also be a table "
        "with one configuration a row, as CSV, Markdown or an .xlsx, .xls or .ods workbook, and "
        "may be the one file of a form. By `format` or `Accept`, the answer can be CSV or a "
        "workbook.",
        accepts={JSON: BatchRequest, CSV: None, XLSX: None},
        answers={JSON: BatchResult, CSV: None, XLSX: None},
        parameters=(UNITS, MODEL, FORMAT, DECIMAL, SHEET, PRESETS, VOUCHED, MAPPED),
        examples=_batch_examples(),
        reply_headers=_BATCH_HEADERS,
        body_limit=limits.BATCH_BYTES,
    ),
    Route(
        "POST",
        "/v1/batch/verdicts",
        partial(handlers.evaluate_batch, brief=True),
        id="evaluateBatchVerdicts",
        tag="Batch",
        summary="Find the configurations that need a look",
        description="Takes what `/v1/batch` takes. For each item it answers only the verdict, the "
        "clamping force, the governing check and the codes of the warnings, or else the error.",
        accepts={JSON: BatchRequest, CSV: None, XLSX: None},
        answers={JSON: BatchVerdicts, CSV: None, XLSX: None},
        parameters=(UNITS, MODEL, FORMAT, DECIMAL, SHEET, PRESETS, VOUCHED, MAPPED),
        examples=_batch_examples(),
        reply_headers=_BATCH_HEADERS,
        body_limit=limits.BATCH_BYTES,
    ),
    Route(
        "POST",
        "/v1/batch/specify",
        partial(handlers.evaluate_batch, specify=True),
        id="specifyBatchTorques",
        tag="Batch",
        summary="Find the torques of a whole parts list",
        description="Takes what `/v1/batch` takes, without torques. For each item it answers what "
        "its model's `specify` does, but for the remedies. A torque that is already there is "
        "compared with the window. In a table of screws, a column `Description` may give the "
        "thread.",
        accepts={JSON: BatchSpecifyRequest, CSV: None, XLSX: None},
        answers={JSON: BatchSpecifications, CSV: None, XLSX: None},
        parameters=(UNITS, MODEL, FORMAT, DECIMAL, SHEET, PRESETS, AIM, VOUCHED, MAPPED, TOGETHER),
        examples=_batch_specify_examples(),
        reply_headers=_BATCH_HEADERS,
        body_limit=limits.BATCH_BYTES,
    ),
    Route(
        "POST",
        "/v1/batch/survey",
        handlers.survey_table,
        id="surveyBatchTable",
        tag="Batch",
        summary="See how a table is read",
        description="Takes a table as `/v1/batch` does, or with `specify` as `/v1/batch/specify` "
        "does. It answers a workbook's sheets, each row's part number and description, and the "
        "words and columns that were not understood.",
        accepts={CSV: None, XLSX: None},
        answers={JSON: TableSurvey},
        parameters=(SPECIFY, MODEL, DECIMAL, SHEET, PRESETS, VOUCHED, MAPPED),
        examples=_batch_specify_examples(),
        body_limit=limits.BATCH_BYTES,
    ),
    Route(
        "POST",
        "/v1/batch/report",
        handlers.report_batch,
        id="renderBatchReport",
        tag="Batch",
        summary="A review package, as one PDF",
        description=f"Takes what `/v1/batch` takes. {_PACKAGE_DESCRIPTION}",
        accepts={JSON: BatchRequest, CSV: None, XLSX: None},
        answers={PDF: None},
        parameters=(*_PACKAGE_PARAMETERS, SPECIFY),
        examples=_batch_examples(),
        reply_headers=_REPORT_HEADERS,
        body_limit=limits.PACKAGE_BYTES,
    ),
    Route(
        "POST",
        "/v1/batch/specify/report",
        partial(handlers.report_batch, specify=True),
        id="renderBatchSpecifyReport",
        tag="Batch",
        summary="A review package of torques, as one PDF",
        description="The same as `/v1/batch/report?specify=true`, for a typed client whose items "
        f"have no torque. {_PACKAGE_DESCRIPTION}",
        accepts={JSON: BatchSpecifyRequest, CSV: None, XLSX: None},
        answers={PDF: None},
        parameters=_PACKAGE_PARAMETERS,
        examples=_batch_specify_examples(),
        reply_headers=_REPORT_HEADERS,
        body_limit=limits.PACKAGE_BYTES,
    ),
    _list_route("/v1/models", "models", ModelList, describe_models),
    _list_route("/v1/units", "units", UnitList, describe_units),
    *(
        _list_route(
            "/v1/catalog/" + name.replace(" ", "-"),
            name,
            wire_part(type(listing)),
            partial(write_part, listing),
        )
        for name, listing in CATALOG_LISTS.items()
    ),
    Route(
        "GET",
        "/healthz",
        handlers.check_health,
        id="checkHealth",
        tag="Service",
        summary="Liveness",
        description="Answers as long as the process does.",
        answers={JSON: handlers.Health},
    ),
    Route(
        "GET",
        "/readyz",
        handlers.check_readiness,
        id="checkReadiness",
        tag="Service",
        summary="Readiness",
        description="Answers after evaluating each model's example.",
        answers={JSON: handlers.Health},
    ),
    Route(
        "GET",
        "/metrics",
        handlers.render_metrics,
        id="getMetrics",
        tag="Service",
        summary="Prometheus metrics",
        description="Requests, latency, evaluations and batch sizes, summed over all workers.",
        answers={TEXT: None},
    ),
)


def _operations() -> Iterable[Operation]:
    """The table's operations in the contract's order: model by model, and then the fixed paths."""
    templates = [route for route in ROUTES if "{" in route.path]
    for model in _EVERY_MODEL:
        yield from (Operation(route, model) for route in templates if model in route.models)
    for route in ROUTES:
        if route not in templates:
            yield Operation(route, *route.models)


OPERATIONS = tuple(_operations())
