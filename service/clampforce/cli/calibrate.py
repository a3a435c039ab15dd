"""`clampforce calibrate`: a file of readings, with no server."""

import sys
from argparse import Namespace
from typing import Any

from msgspec.json import format as indented

from clampforce.analysis.calibrate import Calibrate, CalibrateRequest
from clampforce.cli.console import read_file, tell
from clampforce.core.model import AnyModel
from clampforce.errors import InvalidInputError, TextError, invalid, shorten
from clampforce.formats.encodings import to_utf8
from clampforce.formats.json import decode, encode, for_model
from clampforce.formats.text import DECIMAL_MARKS
from clampforce.steps import Steps, finish
from clampforce.suggestions import suggest
from clampforce.tables.readings import calibrate_table
from clampforce.tables.rows import MODEL_NAMES
from clampforce.tables.upload import Upload, format_of


def _texts(model: AnyModel, pairs: list[str]) -> dict[str, str]:
    known, texts = model.inputs, {}
    for path, equals, text in (pair.partition("=") for pair in pairs):
        if not equals or path not in known:
            message = f"Write an input as FIELD=TEXT. {suggest(path, known)}"
            raise invalid(shorten(path), "unknown_field", message)
        if path in texts:
            raise invalid(path, "duplicate_field", "This is given twice. Give it once.")
        texts[path] = text
    return texts


def _work(model: AnyModel, arguments: Namespace) -> Steps[Any]:
    data, texts = read_file(arguments.file), _texts(model, arguments.inputs)
    upload = Upload(data, format_of(data, arguments.file), arguments.charset, arguments.sheet)
    if upload.format != "json":
        mark = DECIMAL_MARKS.options.get(arguments.decimal)
        return calibrate_table(model, upload, texts, arguments.fit, mark, arguments.units)
    if texts or arguments.fit:
        raise invalid("", "conflicting_fields", "A JSON request holds its own input and fit.")
    request = decode(to_utf8(data, arguments.charset), for_model(CalibrateRequest, model))
    return Calibrate(model, request, arguments.units).run()


def run(arguments: Namespace) -> int:
    try:
        model = MODEL_NAMES(arguments.model)
    except TextError as error:
        raise InvalidInputError(error.at("model")) from None
    answer = finish(_work(model, arguments))
    sys.stdout.buffer.write(indented(encode(answer)) + b"\n")
    sys.stdout.flush()
    for warning in answer.warnings:
        tell(warning.message)
    unit = "" if answer.value.unit == "1" else f" {answer.value.unit}"
    scatter = "" if answer.scatter is None else f", scatter {answer.scatter:.3g}"
    counts = f"readings: {len(answer.readings):,}, parts: {answer.specimens:,}"
    tell(f"{answer.fit} {answer.value.value:.4g}{unit}{scatter} ({counts})")
    return 0
