"""What each route does. A handler takes a call, and gives the answer's bytes or a job."""

import re
from collections.abc import Callable, Collection, Sequence
from functools import cache
from typing import Annotated
from urllib.parse import quote as percent_encode

import numpy as np
from msgspec import Struct
from msgspec.structs import astuple

from clampforce import __version__, limits
from clampforce.analysis import lever_selection
from clampforce.analysis.calibrate import Calibrate, CalibrateRequest, Calibration
from clampforce.analysis.setting import FindSetting, Setting, SettingRequest
from clampforce.analysis.sizing import CamSizes, FindSize, Size, SizeRequest
from clampforce.analysis.solve import SolveRequest, solve
from clampforce.analysis.specify import Specification, Specify, SpecifyRequest
from clampforce.analysis.study import StudyRequest
from clampforce.analysis.sweep import Sweep, SweepColumn, SweepRequest, point_ranks
from clampforce.analysis.tolerance import Tolerance, ToleranceRequest
from clampforce.analysis.torque_note import note_as_entered
from clampforce.analysis.window import TOLERANCE, TORQUE
from clampforce.api.operation import (
    AIM,
    CSV,
    DECIMAL,
    DRAWING_NOTE,
    ENCLOSED,
    FIELD,
    FIT,
    HTML,
    MAPPED,
    MODEL,
    PAPER,
    PDF,
    PRESETS,
    REPORT_FORMAT,
    SPECIFY,
    TEXT,
    TITLE_BLOCK,
    TOGETHER,
    UNITS,
    VOUCHED,
    XLSX,
    Call,
    Job,
)
from clampforce.batches.run import Batch, BatchOptions
from clampforce.batches.survey import survey
from clampforce.core.audit import PointMessage, ResultWarning
from clampforce.core.checks import BY_RANK, PASS
from clampforce.core.columns import Floats
from clampforce.core.fields import Field, members, value_at
from clampforce.core.model import AnyModel
from clampforce.core.wire import Answer, Design, WireResult
from clampforce.errors import InvalidInputError, invalid, quote, without_prefix
from clampforce.formats.json import encode
from clampforce.formats.text import (
    from_texts,
    normalized_input,
    scalar_outputs,
    split_assignments,
    to_texts,
    torque_spread,
)
from clampforce.models import MODELS
from clampforce.steps import PAUSE, Steps
from clampforce.suggestions import suggest
from clampforce.tables.answers.results import column_title
from clampforce.tables.files.dialect import Dialect, dialect_for
from clampforce.tables.files.upload import Format
from clampforce.tables.files.writers import CsvWriter
from clampforce.tables.readings import calibrate_table
from clampforce.units.kinds import UnitSystem
from clampforce.units.numbers import with_decimal_mark
from clampforce.web.drawings import draw
from clampforce.web.pages import REPORT_POLICY
from clampforce.web.sheets.calculation import Calculation, calculation_sheet
from clampforce.web.sheets.calibration import calibration_sheet
from clampforce.web.sheets.cam import cam_sheet
from clampforce.web.sheets.document import Sheet
from clampforce.web.sheets.file_names import safe_stem
from clampforce.web.sheets.html import to_html
from clampforce.web.sheets.package import Package
from clampforce.web.sheets.parts import Subject, TitleBlock
from clampforce.web.sheets.pdf import Paper, to_pdf_in_child
from clampforce.web.sheets.specification import specification_sheet

_ADD_FIELDS = "Add the fields that it needs (see /v1/models)."
_LIGHT_TABLE_BYTES = 16 * 1024
_CSV_CELLS_A_STEP = 8192
_HEADER_LENGTH = 1024
_FOR_ANY_SHEET = {UNITS.name, REPORT_FORMAT.name, PAPER.name}
# By rank; an impossible point has the rank -1.
_VERDICTS = np.array([*BY_RANK, None], dtype=object)


# --- Single evaluations ---


def evaluate(call: Call) -> bytes:
    return encode(_answer(call, call.decode(Design)))


def evaluate_query(call: Call) -> bytes:
    design = _design_from_query(call)
    answer = _answer(call, design)
    if call.query.get(FIELD.name) == DRAWING_NOTE:
        return _bare_text(call, _drawing_note(call, design), answer.warnings)
    return _json_or_field(call, answer, scalar_outputs(call.model), answer.warnings)


def _drawing_note(call: Call, design: Design) -> str:
    """The note for a design's own torque, its conditions and any cautions, each on a line."""
    own = note_as_entered(call.model, design, call.system) if call.verdict == PASS else None
    if own is None:
        message = "Only a design that has a torque, and passes at it, gets a note."
        raise invalid(FIELD.name, "output_not_given", message)
    lines = "\n".join([own.note, own.conditions, *own.cautions])
    return with_decimal_mark(lines, call.option(DECIMAL)) or ""


def parse_input(call: Call) -> bytes:
    return encode(normalized_input(call.model, _design_from_query(call), call.option(UNITS)))


def _answer(call: Call, design: Design) -> WireResult:
    """Evaluate a design, and note its outcome and verdict for the log."""
    answer = call.model.answer(design, call.system)
    call.outcome = "warning" if answer.warnings else "ok"
    call.verdict = answer.verdict
    return answer


def _input_texts(call: Call, without: Collection[str] = ()) -> dict[str, str]:
    """The query's parameters that are inputs of the model."""
    inputs = call.model.inputs
    return {p: text for p, text in call.query.items() if p in inputs and p not in without}


def _design_from_query(call: Call, without: Collection[str] = ()) -> Design:
    model, texts = call.model, _input_texts(call, without)
    for path in (path for path, text in texts.items() if not text):
        field = model.inputs[path].field
        if field.may_start_with_hash and texts.keys().isdisjoint(field.unless):
            message = 'It is empty. A bare # cuts an address short: write "6-32", or "%236-32".'
            raise invalid(path, "missing_field", message)
    return from_texts(model, texts, call.option(DECIMAL))


def _json_or_field(
    call: Call,
    answer: object,
    paths: Collection[str],
    warnings: Sequence[ResultWarning],
    why_absent: str = _ADD_FIELDS,
) -> bytes:
    """The answer as JSON or, if `field` names one of its `paths`, that value as bare text."""
    path = call.query.get(FIELD.name)
    if path is None:
        return encode(answer)
    if path == "warnings":
        text = " ".join(f"{w.field}: {w.message}" for w in warnings)
    elif path not in paths:
        message = f"{quote(path)} is not a single result. {suggest(path, paths)}"
        raise invalid(FIELD.name, "unknown_field", message)
    elif (value := value_at(answer, path)) is None:
        raise invalid(FIELD.name, "output_not_given", f"This input gives no {path}. {why_absent}")
    else:
        text = dialect_for(call.option(DECIMAL)).cell(value)
    return _bare_text(call, text, warnings)


def _bare_text(call: Call, text: str, warnings: Sequence[ResultWarning]) -> bytes:
    call.reply_as(TEXT)
    if warnings:
        call.reply_headers.append((b"x-warnings", ", ".join(w.code for w in warnings).encode()))
    if call.verdict:
        call.reply_headers.append((b"x-verdict", call.verdict.encode()))
    return text.encode()


# --- The torque for the drawing ---


def specify(call: Call) -> Job:
    study = Specify(call.model, call.decode(SpecifyRequest), call.system)
    return Job(_write_specification(call, study), heavy=False)


def _specify_request_from_query(call: Call) -> tuple[SpecifyRequest, float]:
    """The request, and the spread of a tolerance such as `±1 in-lb` with no torque beside it."""
    spread = 0.0
    if not call.query.get(TORQUE, "").strip():
        spread = torque_spread(call.query.get(TOLERANCE, ""), call.option(DECIMAL))
    design = _design_from_query(call, without=[TOLERANCE] if spread else [])
    return SpecifyRequest(input=design, aim=call.option(AIM)), spread


def specify_query(call: Call) -> Job:
    request, spread = _specify_request_from_query(call)

    def steps() -> Steps[None]:
        yield from _write_specification(call, Specify(call.model, request, call.system, spread))

    return Job(_with_query_paths(steps()), heavy=False)


def _write_specification(call: Call, study: Specify) -> Steps[None]:
    answer = yield from study.run()
    answer.note = with_decimal_mark(answer.note, call.option(DECIMAL))
    answer.conditions = with_decimal_mark(answer.conditions, call.option(DECIMAL))
    yield _study_json_or_field(call, answer)


def _study_json_or_field(call: Call, answer: Specification | Setting | Size) -> bytes:
    call.verdict = answer.verdict
    why_absent = _ADD_FIELDS if answer.feasible else " ".join(w.message for w in answer.warnings)
    paths = _study_paths(type(answer), call.model)
    return _json_or_field(call, answer, paths, answer.warnings, why_absent)


@cache
def _study_paths(answer: type[Struct], model: AnyModel) -> list[str]:
    """The values of a specification, a setting or a size that `field` can name."""
    own = [
        name
        for name, member in members(answer).items()
        if not member.many and member.type not in (Design, WireResult, CamSizes)
    ]
    own += [f"sizes.{name}" for name in members(CamSizes) if answer is Size]
    return own + [f"result.{path}" for path in scalar_outputs(model)]


def _with_query_paths(steps: Steps[None]) -> Steps[None]:
    """Run a study, and name the fields in its errors as a query does: without `input.`."""
    try:
        yield from steps
    except InvalidInputError as error:
        raise InvalidInputError(*(without_prefix("input", each) for each in error.errors)) from None


# --- A cam's lever, gap and size ---


def select_lever(call: Call) -> bytes:
    return encode(lever_selection.select_levers(call.decode(Design), call.system))


def select_lever_query(call: Call) -> bytes:
    """With `field`, the answer is one value of the first candidate."""
    form = lever_selection.FORM
    texts = {name: text for name, text in call.query.items() if name in form.inputs}
    design = from_texts(form, texts, call.option(DECIMAL))
    answer = lever_selection.select_levers(design, call.system)
    chosen = next(iter(answer.candidates), None) if FIELD.name in call.query else answer
    why_absent = " ".join(warning.message for warning in answer.warnings)
    paths = members(lever_selection.LeverCandidate)
    return _json_or_field(call, chosen, paths, answer.warnings, why_absent)


# A study that ends in a fitter's instruction.
CamStudy = Callable[[Design, UnitSystem], Steps[Setting | Size]]


def find_setting(design: Design, system: UnitSystem) -> Steps[Setting | Size]:
    return (yield from FindSetting(SettingRequest(input=design), system).run())


def find_size(design: Design, system: UnitSystem) -> Steps[Setting | Size]:
    yield PAUSE
    return FindSize(SizeRequest(input=design), system).run()


def cam_study(study: CamStudy, call: Call) -> Job:
    return Job(_write_cam_study(call, study, call.decode(StudyRequest).input), heavy=False)


def cam_study_query(study: CamStudy, call: Call) -> Job:
    steps = _write_cam_study(call, study, _design_from_query(call))
    return Job(_with_query_paths(steps), heavy=False)


def _write_cam_study(call: Call, study: CamStudy, design: Design) -> Steps[None]:
    answer = yield from study(design, call.system)
    answer.instruction = with_decimal_mark(answer.instruction, call.option(DECIMAL))
    yield _study_json_or_field(call, answer)


# --- Fitting a model to measured forces ---


def calibrate(call: Call) -> Job:
    request = _calibrate_request(call, table_only={*call.model.inputs, FIT.name})
    steps, heavy = _calibration(call, request)
    return Job(_write_json(steps), heavy)


def _calibrate_request(call: Call, table_only: Collection[str]) -> CalibrateRequest | None:
    """The JSON request, or None for a table. Only a table may have the `table_only` parameters."""
    if call.body_format != "json":
        return None
    if stray := next((name for name in call.query if name in table_only), None):
        raise invalid(stray, "unknown_field", "This is for a table. With JSON, put it in the body.")
    return call.decode(CalibrateRequest)


def _calibration(call: Call, request: CalibrateRequest | None) -> tuple[Steps[Calibration], bool]:
    """The steps that fit a request, or else the uploaded table, and whether they are heavy."""
    if request is not None:
        study = Calibrate(call.model, request, call.system)
        return study.run(), study.is_heavy
    fit, mark = call.option(FIT), call.option(DECIMAL)
    steps = calibrate_table(call.model, call.upload, _input_texts(call), fit, mark, call.system)
    return steps, call.body_format == "xlsx" or len(call.body) > _LIGHT_TABLE_BYTES


# --- Solve, tolerance and sweep ---


def solve_for_target(call: Call) -> Job:
    return Job(_write_json(solve(call.model, call.decode(SolveRequest), call.system)), heavy=False)


def analyze_tolerance(call: Call) -> Job:
    study = Tolerance(call.model, call.decode(ToleranceRequest), call.system)
    return Job(_write_json(study.run()), study.size > limits.HEAVY_POINTS)


def sweep_grid(call: Call) -> Job:
    sweep = Sweep(call.model, call.decode(SweepRequest), call.system)
    dialect, heavy = dialect_for(call.option(DECIMAL)), sweep.size > limits.HEAVY_POINTS
    if call.answer_format("json", "csv") == "json":
        return Job(_write_sweep_json(sweep), heavy)
    call.reply_as(CSV)
    return Job(_write_sweep_csv(sweep, dialect), heavy)


def _write_json(steps: Steps[Struct]) -> Steps[None]:
    yield encode((yield from steps))


def _write_sweep_json(sweep: Sweep) -> Steps[None]:
    """Write a `SweepResult` a piece at a time, since it may hold millions of numbers."""
    grid = yield from sweep.run()
    yield encode(grid.summary).removesuffix(b"]}")
    for index, variable in enumerate(sweep.variables):
        column = SweepColumn(variable.path, variable.member.field.kind.unit(sweep.study.system), [])
        yield (b"," if index else b"") + encode(column).removesuffix(b"]}")
        for span in sweep.spans():
            # msgspec writes NaN as null.
            yield (b"," if span.start else b"") + encode(sweep.column(grid, index, span).tolist())[
                1:-1
            ]
        yield b"]}"
    if grid.ranks.max() > 0:
        yield b'],"point_verdicts":['
        for span in sweep.spans():
            yield (b"," if span.start else b"") + encode(_VERDICTS[grid.ranks[span]].tolist())[1:-1]
    yield b"]}"


def _write_sweep_csv(sweep: Sweep, dialect: Dialect) -> Steps[None]:
    study, writer = sweep.study, CsvWriter(dialect)
    titles = [column_title(v.path, v.member, study.system) for v in sweep.variables]
    for index in range(len(study.inputs), len(titles)):
        if titles[index] in titles[:index]:
            titles[index] = f"result.{titles[index]}"
    yield from study.opening()
    yield writer.write([[*titles, "warnings", "errors", "verdict"]])
    shared = "".join(f"{w.field}: {w.code} | " for w in study.warnings)
    for numbers, audit in sweep.pieces(max(_CSV_CELLS_A_STEP // len(titles), 1)):
        columns, size = [_number_cells(values, dialect) for values in numbers], len(numbers[0])
        columns.append(_code_cells(audit.point_warnings, size, shared))
        columns.append(_code_cells(audit.errors, size, ""))
        columns.append([verdict or "" for verdict in _VERDICTS[point_ranks(audit)]])
        yield writer.write(zip(*columns, strict=True))


def _number_cells(values: Floats, dialect: Dialect) -> list[str]:
    cells = encode(values.tolist())[1:-1].decode().replace("null", "")
    return cells.replace(",", " ").replace(".", dialect.mark).split(" ")


def _code_cells(messages: Sequence[PointMessage], size: int, shared: str) -> list[str]:
    """Each point's message codes, after the `shared` text that all points have."""
    codes = np.full(size, shared, dtype=object)
    for each in messages:
        codes[each.mask] += f"{each.field}: {each.code} | "
    return [text.removesuffix(" | ") for text in codes]


# --- Printed sheets and drawings ---


def report(call: Call) -> bytes | Job:
    request = call.decode(Design)
    design = call.model.wire_input(*astuple(request)[: -len(TITLE_BLOCK)])
    return _print_calculation(call, _subject_from_body(call, request, design), design)


def report_query(call: Call) -> bytes | Job:
    return _print_calculation(call, _subject_from_query(call), _design_from_query(call))


def specify_report(call: Call) -> Job:
    request = call.decode(SpecifyRequest)
    subject = _subject_from_body(call, request, request.input)
    return Job(_print_specification(call, subject, request), heavy=False)


def specify_report_query(call: Call) -> Job:
    def steps() -> Steps[None]:
        asked = _specify_request_from_query(call)
        yield from _with_query_paths(_print_specification(call, _subject_from_query(call), *asked))

    return Job(steps(), heavy=False)


def cam_report(study: CamStudy, call: Call) -> Job:
    request = call.decode(StudyRequest)
    subject = _subject_from_body(call, request, request.input)
    return Job(_print_cam(call, subject, study, request.input), heavy=False)


def cam_report_query(study: CamStudy, call: Call) -> Job:
    steps = _print_cam(call, _subject_from_query(call), study, _design_from_query(call))
    return Job(_with_query_paths(steps), heavy=False)


def calibrate_report(call: Call) -> Job:
    request = _calibrate_request(call, table_only=call.query.keys() - _FOR_ANY_SHEET)
    subject = (
        _subject_from_body(call, request, request.input) if request else _subject_from_query(call)
    )
    steps, heavy = _calibration(call, request)
    return Job(_print_calibration(call, subject, steps), heavy)


def drawing_query(call: Call) -> bytes:
    evaluation = call.model.run_design(_design_from_query(call), call.system)
    return _html(call, "".join(draw(call.model, evaluation)))


def _subject_from_body(call: Call, request: Struct, design: Design) -> Subject:
    title_block = TitleBlock(*(getattr(request, parameter.name) for parameter in TITLE_BLOCK))
    return Subject(call.model, title_block, dict(to_texts(design)), call.system)


def _subject_from_query(call: Call) -> Subject:
    entered = {p: text for p in call.model.inputs if (text := call.query.get(p, "").strip())}
    return Subject(call.model, TitleBlock(*map(call.option, TITLE_BLOCK)), entered, call.system)


def _print_calculation(call: Call, subject: Subject, design: Design) -> bytes | Job:
    calculation = Calculation(subject, design)
    sheet = calculation_sheet(calculation)
    call.outcome = "warning" if calculation.evaluation.audit.warnings else "ok"
    call.verdict = calculation.judgement.verdict
    steps = _print(call, subject, sheet)
    return Job(steps, heavy=False) if _wants_pdf(call) else b"".join(steps)


def _print_specification(
    call: Call, subject: Subject, request: SpecifyRequest, spread: float = 0
) -> Steps[None]:
    specification = yield from Specify(call.model, request, call.system, spread).run()
    call.verdict = specification.verdict
    yield from _print(call, subject, specification_sheet(subject, request, specification))


def _print_cam(call: Call, subject: Subject, study: CamStudy, design: Design) -> Steps[None]:
    answer = yield from study(design, call.system)
    call.verdict = answer.verdict
    yield from _print(call, subject, cam_sheet(subject, design, answer))


def _print_calibration(call: Call, subject: Subject, steps: Steps[Calibration]) -> Steps[None]:
    calibration = yield from steps
    yield from _print(call, subject, (yield from calibration_sheet(subject, calibration)))


def _wants_pdf(call: Call) -> bool:
    return (call.option(REPORT_FORMAT) or max(HTML, PDF, key=call.acceptance)) == PDF


def _print(call: Call, subject: Subject, sheet: Sheet) -> Steps[None]:
    """Answer with a sheet, in the format that the caller wants."""
    paper = call.option(PAPER) or "a4"
    call.reply_headers.append((b"vary", b"Accept"))
    if _wants_pdf(call):
        yield from _print_pdf(call, subject.title_block, [sheet], paper)
    else:
        yield _html(call, (yield from to_html(sheet)))


def _print_pdf(
    call: Call, title_block: TitleBlock, sheets: list[Sheet], paper: Paper
) -> Steps[None]:
    body = yield from to_pdf_in_child(sheets, paper)
    call.content_type = PDF.encode()
    call.reply_headers.append((b"content-disposition", _disposition(title_block, sheets[0])))
    yield body


def _disposition(title_block: TitleBlock, sheet: Sheet) -> bytes:
    """Name a PDF after its part, revision, title and kind.

    Old clients read only ASCII, and generated ones stop at a space.
    """
    title, part_number, revision = title_block
    words = part_number, revision and f"rev {revision}", title or sheet.title
    name = safe_stem(" ".join(filter(None, words)))
    name = (f"{name} {sheet.kind}" if title else name).replace(" ", "_")
    plain = re.sub(r"[^ -~]", "_", name)
    whole = "" if plain == name else f"; filename*=UTF-8''{percent_encode(name)}.pdf"
    return f'inline; filename="{plain}.pdf"{whole}'.encode()


def _html(call: Call, page: str) -> bytes:
    call.reply_as(HTML)
    call.reply_headers.append((b"content-security-policy", REPORT_POLICY.encode()))
    return page.encode()


# --- Batches ---


def _batch_options(call: Call, answer: Format, *, brief: bool, specify: bool) -> BatchOptions:
    return BatchOptions(
        answer,
        brief,
        call.system,
        call.option(MODEL),
        call.option(DECIMAL),
        split_assignments(call.option(PRESETS) or ""),
        specify,
        call.option(AIM),
        call.repeated(VOUCHED),
        call.repeated(MAPPED),
        together=bool(call.option(TOGETHER)),
    )


def report_batch(call: Call, *, specify: bool = False) -> Job:
    specify = specify or bool(call.option(SPECIFY))
    options = _batch_options(call, "json", brief=False, specify=specify)
    title_block, paper = TitleBlock(*map(call.option, TITLE_BLOCK)), call.option(PAPER) or "a4"
    package = Package(call.upload, options, title_block, call.option(ENCLOSED) or "all")

    def steps() -> Steps[None]:
        sheets = yield from package.sheets()
        call.counts = package.batch.counts
        yield from _print_pdf(call, title_block, sheets, paper)

    return Job(steps(), heavy=True)


def evaluate_batch(call: Call, *, brief: bool = False, specify: bool = False) -> Job:
    answer, upload = call.answer_format("json", "csv", "xlsx"), call.upload
    options = _batch_options(call, answer, brief=brief, specify=specify)
    light_bytes = _LIGHT_TABLE_BYTES if specify else limits.HEAVY_BATCH_BYTES
    # A workbook of any size may unpack to the largest of batches.
    heavy = upload.format == "xlsx" or len(upload.data) > light_bytes
    return Job(_write_batch(call, Batch(upload, options), answer), heavy)


def survey_table(call: Call) -> Job:
    options = _batch_options(call, "json", brief=False, specify=bool(call.option(SPECIFY)))
    heavy = call.upload.format == "xlsx" or len(call.body) > _LIGHT_TABLE_BYTES
    return Job(_write_json(survey(call.upload, options)), heavy)


def _write_batch(call: Call, batch: Batch, answer: Format) -> Steps[None]:
    for piece in batch.run():
        # The headers depend on what was read, which is known once the first bytes are ready.
        if piece and call.counts is None:
            call.counts = batch.counts
            _set_batch_headers(call, batch, answer)
        yield piece


def _set_batch_headers(call: Call, batch: Batch, answer: Format) -> None:
    metadata = batch.metadata
    if answer == "csv":
        call.reply_as(CSV, metadata.dialect.encoding.charset)
    elif answer == "xlsx":
        call.content_type = XLSX.encode()
        call.reply_headers.append((b"content-disposition", b'attachment; filename="results.xlsx"'))
    if metadata.unused:
        names = ",".join(percent_encode(name, safe="") for name in metadata.unused_headers)
        if len(names) > _HEADER_LENGTH:
            names = names[:_HEADER_LENGTH].rpartition(",")[0] + ",..."
        call.reply_headers.append((b"x-unused-columns", names.encode()))
    if metadata.notices:
        codes = ", ".join(notice.code for notice in metadata.notices)
        call.reply_headers.append((b"x-notices", codes.encode()))


# --- Look-ups and probes ---


def look_up(describe: Callable[[UnitSystem], Struct], call: Call) -> bytes:
    """Answer with a reference list, which is built only once for each system of units."""
    return _encoded_list(describe, call.system)


@cache
def _encoded_list(describe: Callable[[UnitSystem], Struct], system: UnitSystem) -> bytes:
    return encode(describe(system))


class Health(Answer):
    """The service is answering."""

    status: Annotated[str, Field("`ok`.")]
    version: Annotated[str, Field("The service's version.")]


def check_health(_: Call) -> bytes:
    return encode(Health("ok", __version__))


def check_readiness(call: Call) -> bytes:
    for model in MODELS.values():
        example_answer(model)
    return check_health(call)


def example_answer(model: AnyModel, title: str | None = None) -> WireResult:
    """The metric answer to one of a model's examples, by default its main one."""
    texts = model.examples[title or next(iter(model.examples))]
    return model.answer(from_texts(model, texts), "metric")


def render_metrics(call: Call) -> bytes:
    call.reply_as(f"{TEXT}; version=0.0.4")
    assert call.metrics is not None  # only the calls for the contract's examples have none
    return call.metrics.render()
