"""A folder with a PDF sheet for each item of a batch."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from msgspec import structs

from clampforce import limits
from clampforce.analysis.window import TORQUE
from clampforce.batches.items import TORQUE_UNCONFIRMED, Chunk, Item
from clampforce.batches.run import BatchOptions, open_upload
from clampforce.batches.specify import judge_own_torque, specify_item
from clampforce.core.audit import ResultWarning
from clampforce.core.checks import UNCHECKED
from clampforce.errors import InvalidInputError, RequestError, invalid
from clampforce.formats.text import to_texts
from clampforce.output_files import whole_or_none
from clampforce.steps import finish
from clampforce.tables.files.upload import Upload
from clampforce.web.sheets.calculation import Calculation, calculation_sheet
from clampforce.web.sheets.document import Sheet
from clampforce.web.sheets.file_names import FileNames
from clampforce.web.sheets.parts import Subject, TitleBlock
from clampforce.web.sheets.pdf import Paper, to_pdf
from clampforce.web.sheets.specification import specification_sheet

_MISFITS = {
    "too_high": "is too high, with the tool's tolerance",
    "too_low": "is too low, with the tool's tolerance",
    "no_window": "does not pass",
    UNCHECKED: "could not be confirmed",
}


class Outcome(NamedTuple):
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


def _items(upload: Upload, options: BatchOptions) -> Iterator[tuple[Chunk, int]]:
    """Each item of an upload, as its chunk and its index in that."""
    _, chunks = finish(open_upload(upload, options, for_sheets=True))
    return ((chunk, index) for chunk in chunks if chunk for index in range(len(chunk.ids)))


def _specification(subject: Subject, item: Item, aim: str | None) -> Sheet:
    """An item's specification sheet, which warns if the item's own torque does not fit."""
    request, specification = finish(specify_item(item, subject.system, aim, with_remedies=True))
    own = judge_own_torque(item, specification, subject.system)
    if misfit := own and _MISFITS.get(own.fit):
        message = f"The list's own torque, {subject.entered[TORQUE]}, {misfit}."
        warning = ResultWarning(TORQUE_UNCONFIRMED, message, TORQUE)
        subject = replace(subject, warnings=[warning, *subject.warnings])
    return specification_sheet(subject, request, specification)


def _item_sheet(chunk: Chunk, index: int, options: BatchOptions) -> Sheet:
    """An item's sheet, with its id as the part number. Its errors tell their place in the file."""
    part_number = chunk.ids[index]
    if len(part_number or "") > limits.LABEL_LENGTH:
        message = f"A sheet has room for {limits.LABEL_LENGTH} characters. Shorten it."
        raise invalid("id", "too_long", message)
    try:
        item = chunk.item(index)
        title_block, entered = TitleBlock(part_number=part_number), dict(to_texts(item.design))
        subject = Subject(
            item.model, title_block, entered, options.system, item.assumptions, item.warnings
        )
        if options.specify:
            return _specification(subject, item, options.aim)
        return calculation_sheet(Calculation(subject, item.design))
    except RequestError as error:
        raise InvalidInputError(*chunk.locate(index, error.errors)) from None


def write_sheets(
    upload: Upload, options: BatchOptions, folder: Path, paper: Paper
) -> Iterator[Outcome]:
    """Write each item's calculation sheet, or to specify its torque, its specification sheet."""
    names = FileNames()
    for position, (chunk, index) in enumerate(_items(upload, options), 1):
        label = chunk.labels([index])[0] or f"Item {position}"
        # An item in error keeps its name, so that no other item's sheet can pass for its own.
        path = folder / names.take(label, position)
        try:
            sheet = _item_sheet(chunk, index, options)
            pdf = to_pdf(structs.replace(sheet, title=f"{sheet.title}: {label}"), paper)
        except RequestError as error:
            yield Outcome(label, error)
        else:
            with whole_or_none(path, overwrite=False) as file:
                file.write(pdf)
            yield Outcome(label)
