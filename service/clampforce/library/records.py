"""`batch`: records in and records out, by the path that a CSV file takes."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, repeat
from numbers import Real
from typing import Any, TypeVar, cast

from clampforce import limits
from clampforce.analysis.torque_note import AIMS
from clampforce.batches.answers import Detail, TableAnswer
from clampforce.batches.items import AnsweredItems, BatchMetadata, Chunk, pick
from clampforce.batches.run import Batch, BatchOptions
from clampforce.batches.sources import TableChunk
from clampforce.core.columns import iter_items
from clampforce.errors import InvalidInputError, TextError, invalid, shorten
from clampforce.formats.json_batch import too_many_items
from clampforce.formats.text import DECIMAL_MARKS
from clampforce.library.arguments import is_missing, plain_text
from clampforce.library.quantities import is_quantity, short_unit
from clampforce.library.results import ERROR
from clampforce.parsing.choice import Choice, names
from clampforce.steps import PAUSE, Steps, finish
from clampforce.tables.answers.results import PREFIX
from clampforce.tables.designs import MODEL_NAMES
from clampforce.tables.files.extract.cell_formats import is_like_thousands
from clampforce.tables.files.upload import Upload
from clampforce.units.kinds import UNIT_SYSTEMS, UnitSystem

T = TypeVar("T")
Record = dict[Any, Any]

_UNITS = names("Units", *UNIT_SYSTEMS)
_FIRST_ROW = 2
_PASSED_OVER = "It was not read as a design: it is empty, a total or a title. See the notices."


def _cell(value: Any) -> str:
    """A value as a table's cell. A number never reads as thousands, whatever the texts use."""
    if isinstance(value, str):
        return value
    if is_missing(value):
        return ""
    if is_quantity(value):
        return f"{_cell(value.magnitude)} {short_unit(value)}"
    if isinstance(value, bool) or not isinstance(value, Real):
        return str(value)
    return f"{text}0" if is_like_thousands(text := plain_text(value)) else text


def _as_csv(records: Sequence[Mapping[Any, Any]], keys: Sequence[Any]) -> bytes:
    text = io.StringIO(newline="")
    text.write("sep=,\r\n")
    csv.writer(text).writerows([keys, *([_cell(r.get(key)) for key in keys] for r in records)])
    return text.getvalue().encode("utf-8-sig", errors="replace")


class _RecordAnswer(TableAnswer):
    """A table's answer that writes nothing, and keeps each row's results by its number."""

    def __init__(self, metadata: BatchMetadata, system: UnitSystem, detail: Detail) -> None:
        super().__init__(metadata, system, detail, xlsx=False)
        self._own, self._rows = len(metadata.caller_columns), dict[int, Sequence[object]]()

    def opening(self) -> bytes:
        return PAUSE

    def lines(self, chunk: Chunk, answered: AnsweredItems) -> Steps[Iterable[Any]]:
        yield PAUSE
        columns = map(iter_items, self._row_with_ending(chunk, answered)[self._own :])
        numbers = pick(cast("TableChunk", chunk).row_numbers, answered.indices)
        return zip(numbers, zip(*columns, strict=False), strict=False)

    def joined(self, lines: Sequence[Any]) -> bytes:
        self._rows.update(lines)
        return PAUSE

    def records(self, given: Sequence[Mapping[Any, Any]], keys: Sequence[Any]) -> list[Record]:
        """Each record with its results in place of any earlier ones. None is left out."""
        columns = self._metadata.caller_columns
        if any(
            c.index >= len(keys) or c.header.strip() != str(keys[c.index]).strip() for c in columns
        ):
            raise invalid("records", "no_header", "A record reads as a header. Leave it out.")
        kept, titles = [keys[column.index] for column in columns], self._header[self._own :]
        verdict = self._header[self._verdict_index]
        error = next(t for t in titles if t.removeprefix(PREFIX) in ("error", "errors"))
        answers = []
        for number, record in enumerate(given, _FIRST_ROW):
            results = dict(zip(titles, self._rows.get(number) or repeat(None), strict=False))
            if number not in self._rows:
                results[error] = _PASSED_OVER
            results[verdict] = results[verdict] or ERROR
            answers.append({key: record.get(key) for key in kept} | results)
        return answers


def _chosen(choice: Choice[T], text: object, name: str) -> T | None:
    try:
        return None if text is None else choice(shorten(str(text)))
    except TextError as error:
        raise InvalidInputError(error.at(name)) from None


def chosen_options(units: object, model: object, decimal: object, aim: object) -> BatchOptions:
    """A batch's options, from the keywords that are choices."""
    system = cast("UnitSystem", _chosen(_UNITS, str(units), "units"))
    return BatchOptions(
        "csv",
        system=system,
        model=_chosen(MODEL_NAMES, model, "model"),
        mark=_chosen(DECIMAL_MARKS, decimal, "decimal"),
        aim=_chosen(AIMS, aim, "aim"),
    )


def assignments(pairs: object, name: str) -> list[str]:
    """A dict's entries as texts such as `grade=8.8`."""
    if not isinstance(pairs, Mapping | None):
        raise invalid(name, "wrong_type", "Give a dict.")
    return [f"{key}={_cell(value)}" for key, value in (pairs or {}).items()]


def _listed(records: Any) -> list[Mapping[Any, Any]]:
    if hasattr(records, "columns"):  # a DataFrame
        records = records.to_dict("records")
    given = list(
        islice(records if isinstance(records, Iterable) else [records], limits.BATCH_ITEMS + 1)
    )
    if not all(isinstance(each, Mapping) for each in given):
        raise invalid(
            "records", "wrong_type", 'Give a list of dicts, such as df.to_dict("records").'
        )
    if len(given) > limits.BATCH_ITEMS:
        raise too_many_items()
    if any(isinstance(value, Mapping) for each in given for value in each.values()):
        message = 'A value is a dict. Use flat keys, such as "retention.mass [kg]".'
        raise invalid("records", "wrong_type", message)
    return given


def answer_records(records: object, options: BatchOptions) -> list[Record]:
    """Run records as a CSV table, and return each with its results."""
    if not (given := _listed(records)):
        return []
    keys, made = list(dict.fromkeys(key for each in given for key in each)), []

    def new_answer(metadata: BatchMetadata, system: UnitSystem, detail: Detail, **_: bool) -> Any:
        made.append(_RecordAnswer(metadata, system, detail))
        return made[0]

    finish(Batch(Upload(_as_csv(given, keys), "csv"), options).run(new_answer))
    return made[0].records(given, keys)
