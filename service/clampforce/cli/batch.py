"""`clampforce batch`: a file of configurations, with no server."""

import gc
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import BinaryIO

from clampforce.batch.items import Counts
from clampforce.batch.run import Batch, BatchOptions
from clampforce.cli.console import DESIGN_FAILED, ROW_FAILED, read_file, tell
from clampforce.core.checks import FAIL, MARGINAL, PASS, UNCHECKED
from clampforce.errors import InvalidInputError, TextError, invalid
from clampforce.formats.text import DECIMAL_MARKS
from clampforce.tables.rows import MODEL_NAMES
from clampforce.tables.upload import Format, Upload, format_of

_SUFFIXES: dict[str, Format] = {".json": "json", ".xlsx": "xlsx"}


def _answer_format(arguments: Namespace, given: Format) -> Format:
    """A workbook's answer is CSV unless it goes to a file that is named otherwise."""
    suffix = Path(arguments.output or "").suffix.lower()
    if suffix in (".xls", ".ods") and given == "xlsx" and not arguments.format:
        raise invalid("output", "unknown_choice", "Name it .xlsx, .csv or .json.")
    usual = _SUFFIXES.get(suffix, "csv") if given == "xlsx" or suffix == ".xlsx" else given
    chosen: Format = arguments.format or usual
    if chosen == "xlsx" and not arguments.output and sys.stdout.isatty():
        raise invalid("output", "missing_field", "A workbook needs a file: -o results.xlsx.")
    return chosen


def _options(arguments: Namespace, given: Format) -> BatchOptions:
    try:
        model = MODEL_NAMES(arguments.model) if arguments.model else None
    except TextError as error:
        raise InvalidInputError(error.at("model")) from None
    mark = DECIMAL_MARKS.options.get(arguments.decimal)
    answer = _answer_format(arguments, given)
    return BatchOptions(answer, arguments.brief, arguments.units, model, mark)


def _with_progress(batch: Batch, pieces: Iterator[bytes]) -> Iterator[bytes]:
    from tqdm import tqdm

    with tqdm(unit=" rows", leave=False) as bar:
        for piece in pieces:
            if bar.total is None:
                bar.reset(batch.metadata.size)
            bar.update(batch.counts.total - bar.n)
            yield piece


def _write(batch: Batch, output: str | None) -> None:
    pieces: Iterator[bytes] = filter(None, batch.run())
    # Rows scrolling past on the same terminal would tear the bar apart.
    if sys.stderr.isatty() and (output or not sys.stdout.isatty()):
        pieces = _with_progress(batch, pieces)
    with ExitStack() as stack:
        sink: BinaryIO | None = None
        for piece in pieces:
            if sink is None:
                # Opened only now, so that an unusable input leaves an earlier answer intact.
                sink = stack.enter_context(Path(output).open("wb")) if output else sys.stdout.buffer
            sink.write(piece)
    sys.stdout.flush()


def _tally(counts: Counts) -> str:
    verdicts = counts.verdicts
    parts = [f"{verdicts[name]:,} {name}" for name in (PASS, MARGINAL, FAIL, UNCHECKED)]
    rows = "1 row" if counts.total == 1 else f"{counts.total:,} rows"
    return f"{rows}: {', '.join(parts)}, {counts.failed:,} in error"


def _objection(counts: Counts) -> str | None:
    """Why `--strict` does not accept a batch, if it does not."""
    if not counts.total:
        return "--strict: there is no row to pass"
    if others := counts.total - counts.verdicts[PASS]:
        return f"--strict: {others:,} of {counts.total:,} did not pass"
    if ignoring := counts.with_ignored_column:
        return f"--strict: {ignoring:,} of {counts.total:,} passed without a column that may matter"
    return None


def run(arguments: Namespace) -> int:
    # As in the server: collections would walk all that was imported, over and over.
    gc.freeze()
    gc.set_threshold(20_000)
    data = read_file(arguments.file)
    upload = Upload(data, format_of(data, arguments.file), arguments.charset, arguments.sheet)
    batch = Batch(upload, _options(arguments, upload.format))
    _write(batch, arguments.output)
    for notice in batch.metadata.notices:
        tell(notice.message)
    if unused := batch.metadata.unused_headers:
        tell(f"columns kept but not used: {', '.join(map(repr, unused))}")
    tell(_tally(batch.counts))
    if arguments.strict and (objection := _objection(batch.counts)):
        tell(objection)
        return DESIGN_FAILED
    if batch.counts.failed:
        return ROW_FAILED
    return DESIGN_FAILED if arguments.check and batch.counts.verdicts[FAIL] else 0
