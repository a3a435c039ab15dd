"""Printed sheets, of a calculation, a torque's specification or a fit; and the drawings on them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any

from msgspec import Struct
from msgspec.structs import astuple

from clampforce import limits
from clampforce.analysis.calibrate import Calibrate, CalibrateRequest
from clampforce.analysis.specify import Specify, SpecifyRequest
from clampforce.api.operation import DECIMAL, HTML, JSON, UNITS, Call, Job, Operation, Parameter
from clampforce.api.routes.calibrate import calibrate_operations, calibration
from clampforce.api.routes.evaluate import (
    QUERIES,
    example_inputs,
    input_from_query,
    input_parameters,
)
from clampforce.api.routes.specify import as_queried, specified, specify_operations
from clampforce.core.fields import Field
from clampforce.core.model import AnyModel
from clampforce.core.wire import Design, derive
from clampforce.errors import invalid
from clampforce.formats.json import for_model
from clampforce.formats.text import to_texts
from clampforce.steps import Steps
from clampforce.web.drawings import draw
from clampforce.web.pages import REPORT_POLICY
from clampforce.web.sheets import (
    Calculation,
    PrintedSheet,
    TitleBlock,
    calculation_sheet,
    calibration_sheet,
    specification_sheet,
)

_LABELS = (
    Parameter("title", "The sheet's title."),
    Parameter("part_number", "The part that the sheet is for."),
    Parameter("revision", "That part's revision."),
)


def _with_labels(name: str, base: type[Struct], what: str, **options: Any) -> type[Any]:
    labels = [
        (p.name, Annotated[str | None, Field(p.description, longest=limits.LABEL_LENGTH)], None)
        for p in _LABELS
    ]
    doc = f"{what}, and what to print at the head of the sheet."
    return derive(f"{name}ReportRequest", base, labels, doc, **options)


def _paper(
    model: AnyModel, heading: TitleBlock, entered: dict[str, str], call: Call
) -> PrintedSheet:
    for label, text in zip(_LABELS, heading, strict=True):
        if text and len(text) > limits.LABEL_LENGTH:
            raise invalid(label.name, "too_long", f"Give at most {limits.LABEL_LENGTH} characters.")
    return PrintedSheet(model, heading, entered, call.system)


def _paper_from_body(model: AnyModel, request: Any, wire: Design, call: Call) -> PrintedSheet:
    heading = TitleBlock(*(getattr(request, label.name) for label in _LABELS))
    return _paper(model, heading, dict(to_texts(wire)), call)


def _paper_from_query(model: AnyModel, call: Call) -> PrintedSheet:
    entered = {p: t for p in model.inputs if (t := call.query.get(p, "").strip())}
    return _paper(model, TitleBlock(*(call.option(label) for label in _LABELS)), entered, call)


def _as_html(page: str, call: Call) -> bytes:
    call.reply_as(HTML)
    call.reply_headers.append((b"content-security-policy", REPORT_POLICY.encode()))
    return page.encode()


def _calculation_operations(model: AnyModel) -> tuple[Operation, ...]:
    body = _with_labels(model.type_name, model.wire_input, "The model's input")

    def sheet(paper: PrintedSheet, wire: Design, call: Call) -> bytes:
        calculation = Calculation(paper, wire)
        page = calculation_sheet(paper, wire, calculation)
        call.outcome = "warning" if calculation.evaluation.audit.warnings else "ok"
        call.verdict = calculation.evaluation.ranking.verdict()
        return _as_html(page, call)

    def post(call: Call) -> bytes:
        request = call.decode(body)
        wire = model.wire_input(*astuple(request)[: -len(_LABELS)])
        return sheet(_paper_from_body(model, request, wire, call), wire, call)

    def get(call: Call) -> bytes:
        return sheet(_paper_from_query(model, call), input_from_query(model, call), call)

    def examples() -> dict[str, dict[str, Any]]:
        title, given = next(iter(example_inputs(model).items()))
        return {JSON: {title: given | {"title": title, "part_number": "100-2040", "revision": "B"}}}

    shared: dict[str, Any] = {
        "description": "One self-contained HTML sheet for A4 or Letter: the verdict and its "
        "checks, a drawing, warnings, inputs, assumptions, each equation in symbols and in "
        "numbers, results, a plot and sources.",
        "answers": {HTML: None},
        "model": model,
        "evaluates": True,
    }
    path = f"/v1/{model.name}/report"
    return (
        Operation(
            "POST",
            path,
            post,
            id=f"render{model.type_name}Report",
            tag=model.title,
            summary="A printable calculation sheet",
            accepts={JSON: body},
            parameters=(UNITS,),
            examples=examples,
            **shared,
        ),
        Operation(
            "GET",
            path,
            get,
            id=f"render{model.type_name}ReportFromText",
            tag=QUERIES,
            summary="The sheet, as a link",
            parameters=(*input_parameters(model), *_LABELS, UNITS, DECIMAL),
            **shared,
        ),
    )


def _printing(question: Operation, handler: Callable[[Call], Job], **changes: Any) -> Operation:
    """The operation that takes what `question` takes, and prints its answer."""
    path, answers = f"{question.path}/report", {HTML: None}
    return replace(
        question, path=path, handler=handler, answers=answers, reply_headers={}, **changes
    )


def _specification_operations(model: AnyModel) -> tuple[Operation, ...]:
    if not model.is_torque_driven:
        return ()
    name, plain = model.type_name, for_model(SpecifyRequest, model)
    body = _with_labels(f"{name}Specify", plain, "What `specify` takes", kw_only=True)

    def sheet(paper: PrintedSheet, request: SpecifyRequest, call: Call) -> Steps[None]:
        found = yield from specified(Specify(model, request, call.system), call)
        page = yield from specification_sheet(paper, request.input, request.vary or (), found)
        yield _as_html(page, call)

    def post(call: Call) -> Job:
        request = call.decode(body)
        paper = _paper_from_body(model, request, request.input, call)
        return Job(sheet(paper, request, call), heavy=False)

    def from_query(call: Call) -> Steps[None]:
        request = SpecifyRequest(input=input_from_query(model, call))
        yield from as_queried(sheet(_paper_from_query(model, call), request, call))

    by_body, by_query = specify_operations(model)
    description = (
        "The note for the drawing, the window of torque, and the calculation sheet at that "
        "setting; or, if there is no window, the changes that open one."
    )
    asked = (each for each in by_query.parameters if each.name != "field")
    return (
        _printing(
            by_body,
            post,
            id=f"render{name}SpecifyReport",
            summary="The torque for the drawing, as a printable sheet",
            description=description,
            accepts={JSON: body},
        ),
        _printing(
            by_query,
            lambda call: Job(from_query(call), heavy=False),
            id=f"render{name}SpecifyReportFromText",
            summary="The torque's sheet, as a link",
            description=description,
            parameters=(*asked, *_LABELS),
        ),
    )


def _calibration_operation(model: AnyModel) -> Operation:
    name, plain = model.type_name, for_model(CalibrateRequest, model)
    body = _with_labels(f"{name}Calibrate", plain, "What `calibrate` takes", kw_only=True)

    def sheet(paper: PrintedSheet, work: Steps[Any], call: Call) -> Steps[None]:
        yield _as_html((yield from calibration_sheet(paper, (yield from work))), call)

    def post(call: Call) -> Job:
        if call.body_format != "json":
            paper = _paper_from_query(model, call)
            return calibration(model, call, lambda work: sheet(paper, work, call))
        if stray := next((name for name in call.query if name != UNITS.name), None):
            message = "This is for a table. With JSON, put it in the body."
            raise invalid(stray, "unknown_field", message)
        request = call.decode(body)
        paper = _paper_from_body(model, request, request.input, call)
        work = Calibrate(model, request, call.system)
        return Job(sheet(paper, work.run(), call), work.is_heavy)

    (question,) = calibrate_operations(model)
    return _printing(
        question,
        post,
        id=f"render{name}CalibrateReport",
        summary="A fit, as a printable sheet",
        description="The fitted value and its scatter, a plot, the working and every reading. It "
        "takes what `calibrate` takes. With a table, `title`, `part_number` and `revision` come "
        "in the query.",
        accepts={**question.accepts, JSON: body},
        parameters=(*question.parameters, *(replace(each, is_listed=False) for each in _LABELS)),
    )


def _drawing_operation(model: AnyModel) -> Operation:
    def get(call: Call) -> bytes:
        found = model.run_design(input_from_query(model, call), call.system)
        return _as_html(draw(model, found.given, found.result, call.system), call)

    return Operation(
        "GET",
        f"/v1/{model.name}/drawing",
        get,
        id=f"render{model.type_name}DrawingFromText",
        tag=QUERIES,
        summary="The mechanism, drawn with its forces",
        description="A fragment of HTML with the sheet's drawings, as inline SVG. It needs no "
        "style sheet. Its markup may change from one release to the next.",
        answers={HTML: None},
        parameters=(*input_parameters(model), UNITS, DECIMAL),
        model=model,
    )


def report_operations(model: AnyModel) -> tuple[Operation, ...]:
    return (
        *_calculation_operations(model),
        *_specification_operations(model),
        _calibration_operation(model),
        _drawing_operation(model),
    )
