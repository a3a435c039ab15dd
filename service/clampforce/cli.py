"""The `clampforce` command.

Each function imports what it needs when it runs. So `--help` and `--version` load no library, and
`batch` loads nothing of the server.
"""

from __future__ import annotations

import gc
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from contextlib import ExitStack

from clampforce import __version__, limits

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pathlib import Path
    from typing import BinaryIO

    from clampforce.analysis.calibrate import Calibration
    from clampforce.batches.comparison import StoredAnswer
    from clampforce.batches.items import Counts
    from clampforce.batches.run import Batch, BatchOptions
    from clampforce.core.model import AnyModel
    from clampforce.steps import Steps
    from clampforce.tables.files.upload import Format, Upload

# Exit statuses.
_ROW_FAILED, _UNUSABLE, _DESIGN_FAILED, _INTERRUPTED = 1, 2, 3, 130
_SUFFIXES: dict[str, Format] = {".json": "json", ".xlsx": "xlsx"}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    arguments = _parser().parse_args(argv)

    from clampforce.errors import RequestError
    from clampforce.settings import SettingError

    try:
        status: int = arguments.run(arguments)
    except BrokenPipeError:
        # The reader, such as head, has had enough. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _UNUSABLE
    except (RequestError, SettingError) as error:
        _print_message(str(error))
        return _UNUSABLE
    except OSError as error:
        _print_message(f"{error.filename or 'the file'}: {error.strerror}")
        return _UNUSABLE
    except KeyboardInterrupt:
        return _INTERRUPTED
    return status


def _parser() -> ArgumentParser:
    parser = ArgumentParser("clampforce", description="How hard a clamp really clamps.")
    parser.add_argument("--version", action="version", version=f"clampforce {__version__}")
    add = parser.add_subparsers(dest="command", required=True, metavar="COMMAND").add_parser
    _declare_serve(add("serve", help="run the service"))
    _declare_batch(
        add("batch", help="evaluate a JSON file, a CSV file or a workbook, with no server")
    )
    _declare_calibrate(add("calibrate", help="fit a model to measured forces, with no server"))
    _declare_compare(add("compare", help="list what changed between two stored answers"))
    _declare_openapi(add("openapi", help="print the OpenAPI contract"))
    return parser


def _printable(text: str) -> str:
    """A text with any control characters from a file escaped."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def _print_message(message: str) -> None:
    print(f"clampforce: {_printable(message)}", file=sys.stderr)


def _path(text: str) -> Path:
    """A text as a `Path`, without making `--version` wait for pathlib to load."""
    from pathlib import Path

    return Path(text)


def _read_upload(arguments: Namespace) -> Upload:
    """The command's FILE, or standard input."""
    from clampforce.errors import too_large
    from clampforce.tables.files.upload import Upload, format_of

    with sys.stdin.buffer if arguments.file == "-" else _path(arguments.file).open("rb") as file:
        data = file.read(limits.BATCH_BYTES + 1)
    if len(data) > limits.BATCH_BYTES:
        raise too_large("", f"The file is over {limits.BATCH_BYTES // limits.MIB} MiB. Split it.")
    return Upload(data, format_of(data, arguments.file), arguments.charset, arguments.sheet)


def _find_model(name: str) -> AnyModel:
    from clampforce.errors import InvalidInputError, TextError
    from clampforce.tables.designs import MODEL_NAMES

    try:
        return MODEL_NAMES(name)
    except TextError as error:
        raise InvalidInputError(error.at("model")) from None


# --- clampforce serve ---


def _declare_serve(command: ArgumentParser) -> None:
    command.set_defaults(run=_serve)
    command.add_argument("--host", help="address to listen on (127.0.0.1)")
    command.add_argument("--port", help="port to listen on (8000)")
    command.add_argument("--workers", help="number of processes (1)")


def _serve(arguments: Namespace) -> int:
    from clampforce.settings import PREFIX, load_settings

    # Workers read their settings from the environment, so the flags go there.
    flags = {name: getattr(arguments, name) for name in ("host", "port", "workers")}
    os.environ.update({PREFIX + name.upper(): v for name, v in flags.items() if v is not None})
    # A bad setting is reported at once, before the server is loaded.
    settings = load_settings(os.environ)
    gc.set_threshold(20_000)  # loading makes many objects and no garbage
    from clampforce.api.server import serve

    serve(settings)
    return 0


# --- clampforce batch ---


def _declare_batch(command: ArgumentParser) -> None:
    command.set_defaults(run=_batch)
    command.epilog = (
        "Exit status: 0 if every row was answered, 1 if a row is in error, 2 if the file is "
        "unusable, and 3 if --check or --strict finds fault."
    )
    add = command.add_argument
    add("file", metavar="FILE", help="the file to read, or - for standard input")
    add("-o", "--output", help="write here, not to standard output")
    add("--units", choices=("metric", "us"), default="metric", help="of the answer")
    add("--model", help="for rows that name none, such as wedgelock or screw")
    add(
        "--format",
        choices=("json", "csv", "xlsx"),
        help="of the answer (xlsx if the output is named so, or else as the input)",
    )
    add("--decimal", choices=("point", "comma"), help="settles 1,250 and 1.250")
    add("--charset", help="of a file that is neither Unicode nor Windows-1252")
    add("--sheet", help="of a workbook, if several name inputs")
    add(
        "--set",
        action="append",
        default=[],
        metavar="FIELD=TEXT",
        help="an input for the rows that leave it empty, such as grade=8.8; may be repeated",
    )
    add(
        "--harmless",
        action="append",
        default=[],
        metavar="NAME",
        help="an unread word, a column or a caption that does not matter; may be repeated",
    )
    add(
        "--map",
        action="append",
        default=[],
        metavar="COLUMN=FIELD",
        help='the input that a column is, such as "Min force=required_force"; may be repeated',
    )
    either = command.add_mutually_exclusive_group().add_argument
    either("--brief", action="store_true", help="answer only each item's verdict and force")
    either("--specify", action="store_true", help="find each item's torque for the drawing")
    add(
        "--aim",
        choices=("high", "middle", "low"),
        help="with --specify: where in its window it lies",
    )
    add("--sheets", type=_path, metavar="DIR", help="also write a PDF sheet for each row here")
    add("--together", action="store_true", help="with --specify: also find one torque for all")
    add("--report", type=_path, metavar="FILE", help="also write a review package here, as a PDF")
    add(
        "--report-sheets",
        choices=("all", "missed", "none"),
        default="all",
        help="whose sheets follow the package's summary",
    )
    add("--paper", choices=("a4", "letter"), default="a4", help="of the sheets and the package")
    add(
        "--check",
        action="store_true",
        help="exit with 3 if a design, or a list's own torque, fails",
    )
    add(
        "--skip-other-parts",
        action="store_true",
        help="leave washers, nuts and other parts out of the exit status",
    )
    add(
        "--strict",
        action="store_true",
        help="exit with 3 unless every row passes and all of the file was understood",
    )


def _batch(arguments: Namespace) -> int:
    gc.set_threshold(200_000)  # loading makes many objects and no garbage
    from clampforce.batches.common_torque import in_words
    from clampforce.batches.run import Batch, BatchOptions
    from clampforce.core.checks import FAIL
    from clampforce.formats.text import DECIMAL_MARKS, split_assignments

    # As in the server: collections would walk all that was imported, over and over.
    gc.freeze()
    gc.set_threshold(20_000)
    upload = _read_upload(arguments)
    model = _find_model(arguments.model) if arguments.model else None
    mark = DECIMAL_MARKS.options.get(arguments.decimal)
    answer = _answer_format(arguments, upload.format)
    presets = [each for text in arguments.set for each in split_assignments(text)]
    options = BatchOptions(
        answer,
        arguments.brief,
        arguments.units,
        model,
        mark,
        presets,
        arguments.specify,
        arguments.aim,
        arguments.harmless,
        arguments.map,
        arguments.together,
    )
    batch = Batch(upload, options)
    if arguments.sheets:
        from clampforce.web.sheets.folder import prepare_folder

        prepare_folder(arguments.sheets)
    _write_batch(batch, arguments.output)
    if arguments.report:
        _write_package(upload, options, arguments)
    unprinted = arguments.sheets and _write_sheets(upload, options, batch.counts.total, arguments)
    remarks = [in_words(batch.common)] if batch.common else []
    for message in dict.fromkeys([*(each.message for each in batch.metadata.notices), *remarks]):
        _print_message(message)
    if unused := batch.metadata.unused_headers:
        _print_message(f"columns kept but not used: {', '.join(map(repr, unused))}")
    _print_message(_batch_summary(batch.counts))
    skipped = batch.counts.other_parts if arguments.skip_other_parts else 0
    unanswered = batch.metadata.unanswered
    if arguments.strict and (error := _strict_error(batch.counts, skipped, unanswered)):
        _print_message(error)
        return _DESIGN_FAILED
    if arguments.strict and batch.common and not batch.common.feasible:
        return _DESIGN_FAILED
    if batch.counts.failed > skipped or unprinted:
        return _ROW_FAILED
    fails = batch.counts.verdicts[FAIL] or batch.counts.failing_own_torques
    fails = fails or (batch.common is not None and batch.common.verdict == FAIL)
    return _DESIGN_FAILED if arguments.check and fails else 0


def _answer_format(arguments: Namespace, given: Format) -> Format:
    """The format to write: that of `--format`, of an .xlsx output, or else of the input.

    A workbook's answer is CSV unless it goes to a file that is named otherwise.
    """
    from clampforce.errors import invalid

    suffix = _path(arguments.output or "").suffix.lower()
    if suffix in (".xls", ".ods") and given == "xlsx" and not arguments.format:
        raise invalid("output", "unknown_choice", "Name it .xlsx, .csv or .json.")
    usual = _SUFFIXES.get(suffix, "csv") if given == "xlsx" or suffix == ".xlsx" else given
    chosen: Format = arguments.format or usual
    if chosen == "xlsx" and not arguments.output and sys.stdout.isatty():
        raise invalid("output", "missing_field", "A workbook needs a file: -o results.xlsx.")
    return chosen


def _write_batch(batch: Batch, output: str | None) -> None:
    from clampforce.output_files import whole_or_none

    pieces: Iterator[bytes] = filter(None, batch.run())
    # Rows scrolling past on the same terminal would tear the bar apart.
    if sys.stderr.isatty() and (output or not sys.stdout.isatty()):
        pieces = _with_progress(batch, pieces)
    with ExitStack() as stack:
        sink: BinaryIO | None = None
        for piece in pieces:
            if sink is None:
                # Opened only now, so that an unusable input leaves an earlier answer intact.
                file = output and whole_or_none(_path(output), overwrite=True)
                sink = stack.enter_context(file) if file else sys.stdout.buffer
            sink.write(piece)
    sys.stdout.flush()


def _with_progress(batch: Batch, pieces: Iterator[bytes]) -> Iterator[bytes]:
    from tqdm import tqdm

    with tqdm(unit=" rows", leave=False) as bar:
        for piece in pieces:
            if bar.total is None:
                bar.reset(batch.metadata.size)
            bar.update(batch.counts.total - bar.n)
            yield piece


def _write_sheets(upload: Upload, options: BatchOptions, rows: int, arguments: Namespace) -> int:
    """Write a sheet for each row, and name the screws that get none. Returns their number."""
    from tqdm import tqdm

    from clampforce.batches.items import are_of_other_part
    from clampforce.errors import quote
    from clampforce.web.sheets.folder import write_sheets

    outcomes = write_sheets(upload, options, arguments.sheets, arguments.paper)
    bar = tqdm(outcomes, total=rows, unit=" sheets", leave=False, disable=not sys.stderr.isatty())
    failed = [(label, error) for label, error in bar if error]
    missing = [
        f"no sheet for {quote(label)}: {error}"
        for label, error in failed
        if not are_of_other_part(error.errors)
    ]
    for message in missing:
        _print_message(message)
    _print_message(f"sheets in {arguments.sheets}: {rows - len(failed):,}")
    return len(missing)


def _write_package(upload: Upload, options: BatchOptions, arguments: Namespace) -> None:
    from clampforce.output_files import whole_or_none
    from clampforce.steps import finish
    from clampforce.web.sheets.package import Package
    from clampforce.web.sheets.parts import TitleBlock
    from clampforce.web.sheets.pdf import to_pdf

    package = Package(upload, options, TitleBlock(), arguments.report_sheets)
    pdf = to_pdf(finish(package.sheets()), arguments.paper)
    with whole_or_none(arguments.report, overwrite=True) as file:
        file.write(pdf)


def _batch_summary(counts: Counts) -> str:
    from clampforce.batches.items import TORQUE_UNCONFIRMED
    from clampforce.core.checks import FAIL, MARGINAL, PASS, UNCHECKED

    verdicts = counts.verdicts
    parts = [f"{verdicts[name]:,} {name}" for name in (PASS, MARGINAL, FAIL, UNCHECKED)]
    rows = "1 row" if counts.total == 1 else f"{counts.total:,} rows"
    summary = f"{rows}: {', '.join(parts)}, {counts.failed - counts.other_parts:,} in error"
    if counts.other_parts:
        summary += f", {counts.other_parts:,} other part{'s' if counts.other_parts > 1 else ''}"
    if unconfirmed := counts.by_warning[TORQUE_UNCONFIRMED]:
        summary += f"; the list's own torque is not confirmed in {unconfirmed:,}"
    return summary


def _strict_error(counts: Counts, skipped: int, unanswered: int) -> str | None:
    """Why `--strict` rejects a batch, or None if it does not."""
    from clampforce.batches.items import TORQUE_UNCONFIRMED
    from clampforce.core.checks import PASS
    from clampforce.models.tightening.description import UNREAD_WORDS
    from clampforce.tables.rows.unread_cells import IGNORED_COLUMN

    if not (total := counts.total - skipped):
        return "--strict: there is no row to pass"
    if others := total - counts.verdicts[PASS]:
        return f"--strict: {others:,} of {total:,} did not pass"
    if ignoring := counts.by_warning[IGNORED_COLUMN]:
        return f"--strict: {ignoring:,} of {total:,} passed without a column that may matter"
    if unread := counts.by_warning[UNREAD_WORDS]:
        return f"--strict: {unread:,} of {total:,} passed with words that were not understood"
    if unanswered:
        return f"--strict: rows that may be designs were hidden or taken for titles: {unanswered:,}"
    if counts.by_warning[TORQUE_UNCONFIRMED]:
        return "--strict: a torque that the list already has is not confirmed"
    return None


# --- clampforce calibrate ---


def _declare_calibrate(command: ArgumentParser) -> None:
    command.set_defaults(run=_calibrate)
    command.epilog = "Exit status: 0 with a fit, and 2 without."
    add = command.add_argument
    add("model", metavar="MODEL", help="such as wedgelock or screw")
    add("file", metavar="FILE", help="the readings, or a JSON request; - for standard input")
    add("inputs", metavar="FIELD=TEXT", nargs="*", help="the design, such as thread=M8")
    add("--fit", help="the input to fit, if not the model's usual one")
    add("--units", choices=("metric", "us"), default="metric", help="of the answer")
    add("--decimal", choices=("point", "comma"), help="settles 1,250 and 1.250")
    add("--charset", help="of a file that is neither Unicode nor Windows-1252")
    add("--sheet", help="of a workbook, if several have readings")


def _calibrate(arguments: Namespace) -> int:
    from msgspec.json import format as indented

    from clampforce.formats.json import encode
    from clampforce.steps import finish

    answer = finish(_calibration(_find_model(arguments.model), arguments))
    sys.stdout.buffer.write(indented(encode(answer)) + b"\n")
    sys.stdout.flush()
    for warning in answer.warnings:
        _print_message(warning.message)
    unit = "" if answer.value.unit == "1" else f" {answer.value.unit}"
    scatter = "" if answer.scatter is None else f", scatter {answer.scatter:.3g}"
    counts = f"readings: {len(answer.readings):,}, parts: {answer.specimens:,}"
    _print_message(f"{answer.fit} {answer.value.value:.4g}{unit}{scatter} ({counts})")
    return 0


def _calibration(model: AnyModel, arguments: Namespace) -> Steps[Calibration]:
    """The steps that fit a model to the file: a table of readings, or a JSON request."""
    from clampforce.analysis.calibrate import Calibrate, CalibrateRequest
    from clampforce.errors import invalid
    from clampforce.formats.encodings import to_utf8
    from clampforce.formats.json import decode, for_model
    from clampforce.formats.text import DECIMAL_MARKS
    from clampforce.tables.readings import calibrate_table

    upload, texts = _read_upload(arguments), _input_texts(model, arguments.inputs)
    if upload.format != "json":
        mark = DECIMAL_MARKS.options.get(arguments.decimal)
        return calibrate_table(model, upload, texts, arguments.fit, mark, arguments.units)
    if texts or arguments.fit:
        raise invalid("", "conflicting_fields", "A JSON request holds its own input and fit.")
    request = decode(to_utf8(upload.data, upload.charset), for_model(CalibrateRequest, model))
    return Calibrate(model, request, arguments.units).run()


def _input_texts(model: AnyModel, pairs: list[str]) -> dict[str, str]:
    """The FIELD=TEXT arguments, by dotted path."""
    from clampforce.errors import invalid, shorten
    from clampforce.suggestions import suggest

    known, texts = model.inputs, {}
    for path, equals, text in (pair.partition("=") for pair in pairs):
        if not equals or path not in known:
            message = f"Write an input as FIELD=TEXT. {suggest(path, known)}"
            raise invalid(shorten(path), "unknown_field", message)
        if path in texts:
            raise invalid(path, "duplicate_field", "This is given twice. Give it once.")
        texts[path] = text
    return texts


# --- clampforce compare ---


def _declare_compare(command: ArgumentParser) -> None:
    command.set_defaults(run=_compare)
    command.epilog = (
        "Exit status: 0 if no item was added, removed or changed in verdict, note or force; 1 if "
        "any was; and 2 if a file is unusable."
    )
    command.add_argument("old", metavar="OLD", help="the stored answer: JSON, CSV or a workbook")
    command.add_argument("new", metavar="NEW", help="today's answer to the same request")


def _read_answer(name: str) -> StoredAnswer:
    from clampforce.batches.comparison import read_answer
    from clampforce.errors import RequestError, invalid
    from clampforce.tables.files.upload import Upload, format_of

    data = _path(name).read_bytes()
    try:
        return read_answer(Upload(data, format_of(data, name)))
    except RequestError as error:
        raise invalid(name, error.errors[0].code, str(error)) from None


def _compare(arguments: Namespace) -> int:
    from clampforce.batches.comparison import differences

    old, new = _read_answer(arguments.old), _read_answer(arguments.new)
    counts, lines = dict.fromkeys(("changed", "added", "removed"), 0), []
    for kind, label, details in differences(old, new):
        counts[kind] += 1
        lines.append(_printable(f"{kind} {label}: {details}"))
    differs = any(counts.values())
    counts["unchanged"] = len(new) - counts["changed"] - counts["added"]
    lines.append(", ".join(f"{count:,} {kind}" for kind, count in counts.items()))
    sys.stdout.buffer.write("\n".join([*lines, ""]).encode())
    sys.stdout.flush()
    return int(differs)


# --- clampforce openapi ---


def _declare_openapi(command: ArgumentParser) -> None:
    command.set_defaults(run=_openapi)
    command.add_argument("--openapi-version", choices=("3.1", "3.0"), default="3.1")
    command.add_argument("--core", action="store_true", help="only the JSON operations")


def _openapi(arguments: Namespace) -> int:
    from clampforce.api.contract import contract_json

    sys.stdout.buffer.write(contract_json(arguments.openapi_version, is_core=arguments.core))
    return 0
