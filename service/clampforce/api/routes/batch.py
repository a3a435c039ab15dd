"""The batch routes."""

from dataclasses import replace
from functools import partial
from typing import Any
from urllib.parse import quote

from clampforce import limits
from clampforce.api.operation import (
    CSV,
    DECIMAL,
    FORMAT,
    JSON,
    SHEET,
    UNITS,
    XLSX,
    Call,
    Job,
    Operation,
    Parameter,
)
from clampforce.api.routes.evaluate import example_inputs
from clampforce.batch.run import Batch, BatchOptions
from clampforce.batch.wire import BatchRequest, BatchResult, BatchVerdicts
from clampforce.models import MODELS
from clampforce.steps import Steps
from clampforce.tables.rows import MODEL_NAMES
from clampforce.tables.upload import Format

_HEADER_LENGTH = 1024
_MODEL = Parameter("model", "The model of a table's rows that name none.", MODEL_NAMES)


def _describe_answer(batch: Batch, call: Call, answer: Format) -> None:
    call.counts, metadata = batch.counts, batch.metadata
    if answer == "csv":
        call.reply_as(CSV, metadata.dialect.encoding.charset)
    elif answer == "xlsx":
        call.content_type = XLSX.encode()
        call.reply_headers.append((b"content-disposition", b'attachment; filename="results.xlsx"'))
    if metadata.unused:
        names = ",".join(quote(name, safe="") for name in metadata.unused_headers)
        if len(names) > _HEADER_LENGTH:
            names = names[:_HEADER_LENGTH].rpartition(",")[0] + ",..."
        call.reply_headers.append((b"x-unused-columns", names.encode()))
    if metadata.notices:
        codes = ", ".join(notice.code for notice in metadata.notices)
        call.reply_headers.append((b"x-notices", codes.encode()))


def _steps(batch: Batch, call: Call, answer: Format) -> Steps[None]:
    for piece in batch.run():
        if piece and call.counts is None:
            _describe_answer(batch, call, answer)
        yield piece


def _run(call: Call, *, brief: bool) -> Job:
    answer, upload = call.answer_format("json", "csv", "xlsx"), call.upload
    options = BatchOptions(answer, brief, call.system, call.option(_MODEL), call.option(DECIMAL))
    # A workbook of any size may unpack to the largest of batches.
    heavy = upload.format == "xlsx" or len(upload.data) > limits.HEAVY_BATCH_BYTES
    return Job(_steps(Batch(upload, options), call, answer), heavy)


def _examples() -> dict[str, dict[str, Any]]:
    items = [
        {"id": f"A-{number}", model.key: next(iter(example_inputs(model).values()))}
        for number, model in enumerate(MODELS.values(), start=1)
    ]
    table = (
        "id,model,torque [in-lb],thread,ramps,friction\r\n"
        "A-1,wedgelock,10,#6-32,4,0.3\r\nA-2,screw,80,1/4-20,,\r\n"
    )
    return {JSON: {"One of each model": {"items": items}}, CSV: {"Two models": table}, XLSX: {}}


BATCH = Operation(
    "POST",
    "/v1/batch",
    partial(_run, brief=False),
    id="evaluateBatch",
    tag="Batch",
    summary="Evaluate many configurations",
    description="Up to 100,000 items or 64 MiB, of any models. Order and ids are kept, each result "
    "equals the single call's, and a bad item fails alone. The body may also be a table with one "
    "configuration a row, as CSV or as an .xlsx, .xls or .ods workbook, and may be the one file "
    "of a form. By `format` or `Accept`, the answer can be CSV or a workbook.",
    accepts={JSON: BatchRequest, CSV: None, XLSX: None},
    answers={JSON: BatchResult, CSV: None, XLSX: None},
    parameters=(UNITS, _MODEL, FORMAT, DECIMAL, SHEET),
    examples=_examples,
    body_limit=limits.BATCH_BYTES,
    reply_headers={
        "X-Unused-Columns": "Percent-encoded headers of a table's columns that are not inputs.",
        "X-Notices": "The codes of what was guessed or passed over in the file as a whole.",
    },
)
BATCH_VERDICTS = replace(
    BATCH,
    path="/v1/batch/verdicts",
    handler=partial(_run, brief=True),
    id="evaluateBatchVerdicts",
    summary="Find the configurations that need a look",
    description="Takes what `/v1/batch` takes. For each item it answers only the verdict, the "
    "clamping force, the governing check and the codes of the warnings, or else the error.",
    answers={JSON: BatchVerdicts, CSV: None, XLSX: None},
)
