"""The sheet of one item of a batch."""

from dataclasses import replace

from msgspec import structs

from clampforce import limits
from clampforce.analysis.window import TORQUE
from clampforce.batches.items import TORQUE_UNCONFIRMED, Item
from clampforce.batches.outcomes import Outcome
from clampforce.batches.run import BatchOptions
from clampforce.batches.specify import judge_own_torque, specify_item
from clampforce.core.audit import ResultWarning
from clampforce.core.checks import UNCHECKED
from clampforce.errors import InvalidInputError, RequestError, invalid
from clampforce.formats.text import to_texts
from clampforce.steps import Steps
from clampforce.web.sheets.calculation import Calculation, calculation_sheet
from clampforce.web.sheets.document import Sheet
from clampforce.web.sheets.parts import Subject, TitleBlock
from clampforce.web.sheets.specification import specification_sheet

# By `given_torque_fit`: what is wrong with a list's own torque.
MISFITS = {
    "too_high": "is too high, with the tool's tolerance",
    "too_low": "is too low, with the tool's tolerance",
    "no_window": "does not pass",
    UNCHECKED: "could not be confirmed",
}


def _specification(subject: Subject, item: Item, aim: str | None) -> Steps[Sheet]:
    """An item's specification sheet, which warns if the item's own torque does not fit."""
    request, specification = yield from specify_item(item, subject.system, aim, with_remedies=True)
    own = judge_own_torque(item, specification, subject.system)
    if misfit := own and MISFITS.get(own.fit):
        message = f"The list's own torque, {subject.entered[TORQUE]}, {misfit}."
        warning = ResultWarning(TORQUE_UNCONFIRMED, message, TORQUE)
        subject = replace(subject, warnings=[warning, *subject.warnings])
    return specification_sheet(subject, request, specification)


def item_sheet(outcome: Outcome, options: BatchOptions) -> Steps[Sheet]:
    """An item's sheet, with its id as the part number. Its errors tell their place in the file."""
    chunk, index = outcome.chunk, outcome.index_in_chunk
    if outcome.errors:
        raise InvalidInputError(*outcome.errors)
    if len((part_number := chunk.ids[index]) or "") > limits.LABEL_LENGTH:
        message = f"A sheet has room for {limits.LABEL_LENGTH} characters. Shorten it."
        raise invalid("id", "too_long", message)
    try:
        item = outcome.item()
        title_block, entered = TitleBlock(part_number=part_number), dict(to_texts(item.design))
        subject = Subject(
            item.model, title_block, entered, options.system, item.assumptions, item.warnings
        )
        if options.specify:
            sheet = yield from _specification(subject, item, options.aim)
        else:
            sheet = calculation_sheet(Calculation(subject, item.design))
    except RequestError as error:
        raise InvalidInputError(*chunk.locate(index, error.errors)) from None
    return structs.replace(sheet, title=f"{sheet.title}: {outcome.label}")
