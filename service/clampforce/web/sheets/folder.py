"""A folder with a PDF sheet for each item of a batch."""

import os
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from clampforce.batches.outcomes import Outcome
from clampforce.batches.run import Batch, BatchOptions
from clampforce.errors import RequestError, invalid
from clampforce.output_files import whole_or_none
from clampforce.steps import finish
from clampforce.tables.files.upload import Upload
from clampforce.web.sheets.document import Sheet
from clampforce.web.sheets.file_names import FileNames
from clampforce.web.sheets.items import item_sheet
from clampforce.web.sheets.pdf import Paper, to_pdf

# One thread makes the sheets, and can keep no more than about so many others typesetting.
_MOST_THREADS = 8


class Printed(NamedTuple):
    """An item's label, and why it has no sheet if it has none."""

    label: str
    error: RequestError | None = None


def prepare_folder(folder: Path) -> None:
    """Make the folder, or refuse one in which an earlier sheet could pass for one of this run.

    Nothing is deleted or overwritten, since a sheet may have been signed.
    """
    if folder.exists() and any(path.suffix.lower() == ".pdf" for path in folder.iterdir()):
        message = (
            f'"{folder}" already holds PDF files, which could be taken for sheets of this run. '
            "Remove them, or name a new folder."
        )
        raise invalid("sheets", "not_empty", message)
    folder.mkdir(parents=True, exist_ok=True)


def _outcomes(upload: Upload, options: BatchOptions) -> Iterator[Outcome]:
    ready: deque[Outcome] = deque()
    for _ in Batch(upload, replace(options, together=False)).outcomes(ready.append):
        while ready:
            yield ready.popleft()


def _write(sheet: Sheet, paper: Paper, path: Path, label: str) -> Printed:
    try:
        pdf = to_pdf([sheet], paper)
    except RequestError as error:
        return Printed(label, error)
    with whole_or_none(path, overwrite=False) as file:
        file.write(pdf)
    return Printed(label)


def write_sheets(
    upload: Upload, options: BatchOptions, folder: Path, paper: Paper
) -> Iterator[Printed]:
    """Write each item's calculation sheet, or to specify its torque, its specification sheet.

    Typst lets go of the interpreter while it works, so threads are enough to use every core.
    """
    names, threads = FileNames(), min(os.cpu_count() or 1, _MOST_THREADS)
    pending: deque[Future[Printed]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        for outcome in _outcomes(upload, options):
            # An item in error keeps its name, so that no other item's sheet can pass for its own.
            path = folder / names.take(label := outcome.label, outcome.position)
            try:
                sheet = finish(item_sheet(outcome, options))
            except RequestError as error:
                pending.append(pool.submit(Printed, label, error))
            else:
                pending.append(pool.submit(_write, sheet, paper, path, label))
            if len(pending) > 2 * threads:
                yield pending.popleft().result()
        yield from (each.result() for each in pending)
