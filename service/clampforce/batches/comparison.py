"""What changed, item by item, between two stored answers: in verdict, note or force."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import isclose
from typing import Any, NamedTuple, cast

from msgspec import DecodeError, json

from clampforce.errors import TextError, UnreadableError, unreadable
from clampforce.formats.encodings import to_utf8
from clampforce.models import MODELS
from clampforce.steps import finish
from clampforce.tables.answers.results import PREFIX, VERDICT
from clampforce.tables.columns.names import ID, HeaderReader, TableColumn
from clampforce.tables.files.upload import Upload
from clampforce.tables.layout.best_header import open_rows
from clampforce.tables.layout.header_rows import Vocabulary
from clampforce.tables.rows.description_columns import part_number_column
from clampforce.units.convert import factor
from clampforce.units.kinds import FORCE

_TEXTS = VERDICT, "given_torque_verdict", "note", "conditions", "instruction"
_FORCES = tuple(f"{which}clamping_force" for which in ("", "minimum_", "maximum_", "worst_case_"))
_ERROR = "error"
# Torques, whole results and verdicts: the columns that tell each, and those to compare. In another
# kind of table, such a name is the caller's own.
_KINDS_OF_TABLE = (
    ({"feasible", "minimum_set_by"}, (*_TEXTS[:-1], _ERROR)),
    ({"status", "errors", _FORCES[0]}, (VERDICT, *_FORCES, "status")),
    ({"governing_check", _FORCES[0]}, (VERDICT, _FORCES[0], _ERROR)),
)
# A workbook keeps 16 digits, and the last few differ from one machine to the next.
_SAME = 1e-9


class Force(NamedTuple):
    value: float
    unit: str

    @property
    def in_si(self) -> float:
        return self.value * factor(FORCE, self.unit)

    def __str__(self) -> str:
        return f"{self.value:.10g} {self.unit}"


# An item's verdicts, notes and forces by their names, and all items' by their labels.
_Figures = dict[str, str | Force]
StoredAnswer = dict[str, _Figures]


def _not_an_answer() -> UnreadableError:
    message = "This is not a whole answer of clampforce, as JSON, CSV or a workbook."
    return unreadable("not_an_answer", message)


def _labelled(items: Iterable[tuple[str | None, _Figures]]) -> StoredAnswer:
    """Items by their ids. One without goes by its place, and a repeated one by its count."""
    answer, seen = {}, Counter[str]()
    for place, (label, figures) in enumerate(items, 1):
        seen[label := label or f"Item {place}"] += 1
        answer[label if seen[label] == 1 else f"{label} ({seen[label]})"] = figures
    return answer


def _json_figures(item: Mapping[str, Any]) -> _Figures:
    if _ERROR in item:
        return {VERDICT: _ERROR}
    # A whole result stands under its model's name, and a study's under `result`.
    keys = (*(model.key for model in MODELS.values()), "result")
    values = {**next((item[key] for key in keys if key in item), {}), **item}
    forces = {name: Force(**values[name]) for name in _FORCES if name in values}
    if not (figures := {name: values[name] for name in _TEXTS if name in values} | forces):
        raise _not_an_answer()
    return figures


def _read_json(upload: Upload) -> StoredAnswer:
    answer = json.decode(to_utf8(upload.data, upload.charset), type=dict[str, Any])
    if "items" not in answer:
        return {"The design": _json_figures(answer)}
    if "succeeded" not in answer:
        raise _not_an_answer()
    items = [(item.get(ID), _json_figures(item)) for item in answer["items"]]
    if common := answer.get("common"):
        items.append(("One torque for all", _json_figures(common)))
    return _labelled(items)


def _is_result(title: str) -> bool:
    return title.strip().lower().removeprefix(PREFIX).partition(" [")[0] in (
        *_TEXTS,
        *_FORCES,
        "status",
    )


_ANSWERS = Vocabulary("id,verdict", _is_result, _is_result, _is_result, lambda _: False)


def _result_columns(header: Sequence[str]) -> dict[str, tuple[int, str]]:
    """Each result's column and unit. Beside the caller's own of that name, it has a prefix."""
    plain = (re.sub(r"^[^[]*", lambda name: name[0].lower(), each.strip()) for each in header)
    titles = sorted(enumerate(plain), key=lambda column: column[1].startswith(PREFIX))
    parts = ((at, *title.removeprefix(PREFIX).partition(" [")) for at, title in titles)
    columns = {name: (at, unit.removesuffix("]")) for at, name, _, unit in parts}
    for signs, wanted in _KINDS_OF_TABLE:
        if columns.keys() >= signs:
            return {name: columns[name] for name in wanted if name in columns}
    raise _not_an_answer()


def _row_figures(cells: Sequence[str], columns: Mapping[str, tuple[int, str]]) -> _Figures:
    texts = {name: cells[at] for name, (at, _) in columns.items() if cells[at:] and cells[at]}
    if _ERROR in texts or _ERROR in (texts.get("status"), texts.get(VERDICT)):
        return {VERDICT: _ERROR}
    figures: _Figures = {name: texts[name] for name in _TEXTS if name in texts}
    for name in texts.keys() & _FORCES:
        figures[name] = Force(float(texts[name].replace(",", ".")), columns[name][1])
    return figures


def _read_table(upload: Upload) -> StoredAnswer:
    file = finish(open_rows(upload, _ANSWERS))
    first, header = file.header
    columns, reader = _result_columns(header), HeaderReader(())
    named: list[TableColumn] = [reader.read(at, title) for at, title in enumerate(header)]
    ids = next((c.index for c in named if c.path == ID), part_number_column(named))
    rows = [cells for number, cells in file.rows() if number > first and cells != []]
    if None in rows:
        raise unreadable(
            "hidden_rows", "Some of its rows are hidden. Show them, and save it again."
        )
    filled = filter(any, ([cell.strip() for cell in cells or ()] for cells in rows))
    return _labelled((None if ids is None else c[ids], _row_figures(c, columns)) for c in filled)


def read_answer(upload: Upload) -> StoredAnswer:
    """Read a batch's answer in any format, or a single design's as JSON."""
    try:
        answer = _read_json(upload) if upload.format == "json" else _read_table(upload)
        for figures in answer.values():
            for name in figures.keys() & _FORCES:
                factor(FORCE, cast("Force", figures[name]).unit)
    except (DecodeError, TextError, AttributeError, LookupError, TypeError, ValueError):
        raise _not_an_answer() from None
    except UnreadableError as error:
        raise _not_an_answer() if error.errors[0].code == "no_header" else error from None
    return answer


def _is_same(old: str | Force | None, new: str | Force | None) -> bool:
    if isinstance(old, Force) and isinstance(new, Force):
        return isclose(old.in_si, new.in_si, rel_tol=_SAME)
    return old == new


class Difference(NamedTuple):
    """An item that was `added`, `removed` or `changed`, and what it has or what changed."""

    kind: str
    label: str
    details: str


def differences(old: StoredAnswer, new: StoredAnswer) -> Iterator[Difference]:
    """Each item that differs, in the order of the new answer; those that were removed come last."""
    for label, after in new.items():
        if (before := old.get(label)) is None:
            yield Difference("added", label, str(after.get(VERDICT, "")))
            continue
        # Of an item in error on one side, only the verdict tells anything.
        is_in_error = _ERROR in (before.get(VERDICT), after.get(VERDICT))
        changes = [
            f"{name}: {before.get(name, 'none')} -> {after.get(name, 'none')}"
            for name in ([VERDICT] if is_in_error else (*_TEXTS, *_FORCES))
            if not _is_same(before.get(name), after.get(name))
        ]
        if changes:
            yield Difference("changed", label, "; ".join(changes))
    for label in (each for each in old if each not in new):
        yield Difference("removed", label, str(old[label].get(VERDICT, "")))
