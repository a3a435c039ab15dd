"""How a table is read, as data: for a page or a tool that lets people settle what was not."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import Annotated

from clampforce import limits
from clampforce.batches.run import BatchOptions, table_of
from clampforce.batches.wire import ItemError
from clampforce.core.fields import Field
from clampforce.core.wire import Answer
from clampforce.errors import InvalidInputError, UnreadableError, invalid
from clampforce.steps import PAUSE, Steps
from clampforce.tables.columns.names import ID
from clampforce.tables.designs import DesignTable
from clampforce.tables.files.upload import Upload
from clampforce.tables.files.workbook import read_workbook
from clampforce.tables.rows.description_columns import names_a_description, part_number_column

_MOST_LISTED, _ROWS_A_STEP = 200, 512


class SurveyedRow(Answer):
    """What a row is called."""

    row: Annotated[int, Field("Its number, as a spreadsheet shows it.")]
    id: Annotated[str | None, Field("Its cell of a column named `id`.")] = None
    part_number: Annotated[str | None, Field("Its cell of a column for part numbers.")] = None
    description: Annotated[str | None, Field("The cells that name it and give its size.")] = None


class Unread(Answer):
    """A word, a column or a caption that was not understood."""

    text: Annotated[str, Field("What to name in `harmless`, or for a column in `map`.")]
    rows: Annotated[int, Field("The number of rows that it concerns.")]


class TableSurvey(Answer):
    """How a table is read. No design is evaluated."""

    worksheets: Annotated[list[str] | None, Field("A workbook's filled sheets, for `sheet`.")] = (
        None
    )
    worksheet: Annotated[str | None, Field("The one that was read.")] = None
    items: Annotated[
        list[SurveyedRow] | None, Field("One for each item of the batch, in the same order.")
    ] = None
    columns: Annotated[list[str] | None, Field("The table's headers.")] = None
    unread_words: Annotated[list[Unread] | None, Field(f"The commonest, up to {_MOST_LISTED}.")] = (
        None
    )
    unread_columns: Annotated[
        list[Unread] | None, Field("The same of the columns and captions that prevent passes.")
    ] = None
    error: Annotated[
        ItemError | None, Field("Why no table could be read. There are then only `worksheets`.")
    ] = None


def _commonest(counts: Counter[str]) -> list[Unread]:
    return [Unread(text, rows) for text, rows in counts.most_common(_MOST_LISTED)]


def _describing_columns(table: DesignTable) -> list[int]:
    """The indices of the columns that name the parts or give their threads.

    Where only threads are found, the first column of notes is taken for the names.
    """
    inputs = (each for reader in table.readers.values() for each in reader.columns)
    found = {
        each.column.index
        for each in inputs
        if not each.preset and (each.names_part or (each.is_read and each.paths == ("thread",)))
    }
    found.update(column.index for column in table.columns if names_a_description(column.header))
    if all(table.columns[index].path for index in found):
        notes = (each.index for each in table.columns if each.path is None)
        found.update(islice((each for each in notes if each not in table.read_on_trial), 1))
    return sorted(found)


def _cell(cells: Sequence[str], index: int | None) -> str | None:
    return None if index is None else cells[index][: limits.LABEL_LENGTH].strip() or None


def _description(cells: Sequence[str], indices: Sequence[int]) -> str | None:
    """The cells in one line. A bare number, as under `Item`, describes nothing."""
    texts = dict.fromkeys(filter(None, (_cell(cells, index) for index in indices)))
    words = (text for text in texts if not text.replace(".", "").isdecimal())
    return ", ".join(words)[: limits.LABEL_LENGTH] or None


def _rows(table: DesignTable) -> Steps[list[SurveyedRow]]:
    own = next((column.index for column in table.columns if column.path == ID), None)
    number = part_number_column(table.columns)
    describing = [index for index in _describing_columns(table) if index not in (own, number)]
    rows: list[SurveyedRow] = []
    for chunk in table.chunks(_ROWS_A_STEP):
        rows += (
            SurveyedRow(
                row, _cell(cells, own), _cell(cells, number), _description(cells, describing)
            )
            for row, cells in chunk or ()
        )
        yield PAUSE
    return rows


def survey(upload: Upload, options: BatchOptions) -> Steps[TableSurvey]:
    """Read a table as its batch would. A workbook's sheets are listed even if that fails."""
    if upload.format == "json":
        raise invalid("", "no_header", "This is JSON. Send a table: CSV, Markdown or a workbook.")
    answer = TableSurvey()
    if upload.format == "xlsx":
        sheets = yield from read_workbook(upload.data, None)
        answer.worksheets = [each.name for each in sheets if each.is_filled]
        del sheets  # so that a job holds one answer of the reader at a time
    try:
        table = yield from table_of(upload, options, by_part_number=True)
    except (InvalidInputError, UnreadableError) as problem:
        answer.error = ItemError(list(problem.errors))
        return answer
    answer.worksheet, answer.items = table.worksheet, (yield from _rows(table))
    answer.columns = [column.title for column in table.columns if column.title]
    answer.unread_words = _commonest(table.unread_words)
    answer.unread_columns = _commonest(table.withholding)
    return answer
