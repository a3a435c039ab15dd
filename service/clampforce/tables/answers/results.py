"""Results as a table's columns, to the right of the caller's own."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import starmap
from typing import Any, TypeVar

from clampforce.core.alternatives import for_each
from clampforce.core.audit import Assumption
from clampforce.core.checks import CheckResult
from clampforce.core.columns import map_items
from clampforce.core.fields import Member, entry_figures, leaves, value_at
from clampforce.core.model import AnyModel
from clampforce.core.wire import Quantity, WireResult
from clampforce.errors import FieldError
from clampforce.formats.text import join_messages
from clampforce.tables.columns.compat import (
    FIRST_INPUTS,
    FIRST_MODELS,
    frozen_results,
    later_inputs,
    original_inputs,
    original_results,
    released_results,
)
from clampforce.tables.columns.names import TableColumn
from clampforce.tables.columns.splitting import header_key
from clampforce.units.kinds import UnitSystem

T = TypeVar("T")

PREFIX = "result."
VERSION = "model_version"
_MESSAGE_COLUMNS = ("warnings", "errors", "assumptions", VERSION)
UNUSED, NOTICES, VERDICT = "unused_columns", "notices", "verdict"
_REASON = "unchecked_reason"
# The utilizations are those of the governing check.
_JUDGEMENT = (VERDICT, "governing_check", "utilization", "worst_case_utilization", "checks")
join_codes = " | ".join


def only_if(is_present: bool, cell: T) -> list[T]:
    """A cell of a column that not every answer has, as a list to unpack into its row."""
    return [cell] if is_present else []


def column_title(path: str, member: Member, system: UnitSystem) -> str:
    return f"{path} [{member.field.kind.unit(system)}]" if member.is_quantity else path


def _original_and_later_results(
    models: Collection[AnyModel],
) -> tuple[dict[str, Member], dict[str, Member]]:
    """The original results, and the later ones, which go after every released column."""
    original: dict[str, Member] = {}
    later: dict[str, Member] = {}
    for model in models:
        original |= {p: m for p, m in original_results(model).items() if not m.many}
        frozen = frozen_results(model)
        later |= {p: m for p, m in leaves(model.result_type).items() if p in frozen and not m.many}
    # Results that no release has had follow the released ones of every model.
    for model in models:
        later |= {p: m for p, m in leaves(model.result_type).items() if not m.many}
        later |= entry_figures(model.result_type)
    return original, {path: member for path, member in later.items() if path not in original}


def _judgement_columns(names: Sequence[str], start: int) -> list[int]:
    """The indices of an earlier answer's verdict and check columns.

    A workbook has the verdict in its first column, and CSV has it with the rest.
    """
    rest = _JUDGEMENT[1:]
    for at in range(start + 1, len(names)):
        if tuple(names[at : at + len(rest)]) == rest:
            verdicts = [index for index in (at - 1, 0) if names[index] == VERDICT]
            return [*verdicts[:1], *range(at, at + len(rest))]
    return []


def stale_columns(columns: Sequence[TableColumn], models: Iterable[AnyModel]) -> set[int]:
    """The indices of the result columns in an answer that is sent in again, to be replaced."""
    keys = [header_key(column.name).removeprefix("result") for column in columns]
    if not {"status", *map(header_key, _MESSAGE_COLUMNS)} <= set(keys):
        return set()
    start = len(keys) - 1 - keys[::-1].index("status")
    original, later = _original_and_later_results((*FIRST_MODELS, *models))
    ours = set(map(header_key, (*_MESSAGE_COLUMNS, "status", UNUSED, *original)))
    names = [column.name.removeprefix(PREFIX) for column in columns]
    stale = {i for i in range(start, len(columns)) if keys[i] in ours}
    # The first release wrote no verdict, so in its answers such a column is the caller's own.
    if judgement := _judgement_columns(names, start):
        rest = range(judgement[-1], len(names))
        stale |= {*judgement, *(i for i in rest if names[i] in (*later, NOTICES, _REASON))}
    return {index for index in stale if columns[index].path is None}


@dataclass(frozen=True)
class ResultLayout:
    """What decides which result columns an answer has.

    Nested results, such as `retention`, get columns only if the input names their group. Columns
    that the first release wrote keep their places, so those of `later_groups` come after them.
    """

    models: Collection[AnyModel] = ()
    groups: Collection[str] = ()  # named by the fields' own columns
    later_groups: Collection[str] = ()  # named only by columns that are read on trial
    names_unused: bool = False  # whether it has the column `unused_columns`
    has_torques: bool = False  # whether a column of the caller's gives the torque


def _within_groups(groups: Collection[str], outputs: dict[str, Member]) -> dict[str, Member]:
    return {p: m for p, m in outputs.items() if "." not in p or p.partition(".")[0] in groups}


def _number_at(result: WireResult, path: str) -> object:
    value = value_at(result, path) if "." in path else getattr(result, path, None)
    return value.value if type(value) is Quantity else value


def _governing_figure(figure: str, name: str | None, checks: Sequence[CheckResult]) -> float | None:
    for check in checks:
        if check.name == name:
            return getattr(check, figure)  # type: ignore[no-any-return]
    return None


def assumption_text(assumption: Assumption) -> str:
    return f"{assumption.field} = {assumption.value}"


def join_assumptions(*texts: str) -> str:
    return "; ".join(texts)


def _join_verdicts(checks: Sequence[CheckResult]) -> str:
    return " | ".join([f"{check.name}: {check.verdict}" for check in checks])


class ResultColumns:
    """The header and the rows of the results. A row may stand for many: see `core.columns`."""

    def __init__(
        self,
        layout: ResultLayout,
        caller_columns: Iterable[TableColumn],
        system: UnitSystem,
        *,
        has_notices: bool,
    ) -> None:
        original, later = _original_and_later_results(layout.models)
        self._original = _within_groups(layout.groups, original)
        everything = _within_groups({*layout.groups, *layout.later_groups}, original | later)
        released = {path for model in layout.models for path in released_results(model)}
        self._later = {
            p: m for p, m in everything.items() if p in released and p not in self._original
        }
        # The notices were the last column of 1.1.0, so newer results follow them.
        self._newest = {path: m for path, m in everything.items() if path not in released}
        self._names_unused, self._has_notices = layout.names_unused, has_notices
        inputs = [*FIRST_INPUTS, *(p for model in layout.models for p in original_inputs(model))]
        inputs += [p for model in layout.models for p in later_inputs(model) if p in everything]
        clashes = set(map(header_key, (*inputs, *(column.name for column in caller_columns))))

        def title(name: str, member: Member | None = None) -> str:
            """A result that shares its name with an input or a caller's column is `result.name`."""
            plain = column_title(name, member, system) if member else name
            return PREFIX + plain if header_key(name) in clashes else plain

        self.header = [
            title("status"),
            *starmap(title, self._original.items()),
            *map(title, _MESSAGE_COLUMNS),
            *only_if(self._names_unused, UNUSED),
        ]
        self.verdict_index = len(self.header)
        self.header += [
            *map(title, _JUDGEMENT),
            *starmap(title, self._later.items()),
            *only_if(has_notices, NOTICES),
            *starmap(title, self._newest.items()),
            title(_REASON),
        ]

    def succeeded(
        self, result: Any, codes: object, reasons: object, unused: object, notices: object
    ) -> list[object]:
        """The row for a result. `codes` are those of its warnings."""
        governing, checks = result.governing_check, result.checks
        return [
            map_items(lambda drawn: "warning" if drawn else "ok", codes),
            *[_number_at(result, path) for path in self._original],
            map_items(join_messages, result.warnings),
            None,
            map_items(
                join_assumptions, *[for_each(assumption_text, each) for each in result.assumptions]
            ),
            # Bare, a spreadsheet in a day.month.year locale would take 1.1.10 for a date.
            f"{result.model} {result.model_version}",
            *only_if(self._names_unused, unused),
            result.verdict,
            governing,
            *[
                map_items(_governing_figure, figure, governing, checks)
                for figure in _JUDGEMENT[2:4]
            ],
            map_items(_join_verdicts, checks),
            *[_number_at(result, path) for path in self._later],
            *only_if(self._has_notices, notices),
            *[_number_at(result, path) for path in self._newest],
            reasons,
        ]

    def failed(self, errors: Iterable[FieldError], unused: object, notices: object) -> list[object]:
        return [
            "error",
            *[None] * len(self._original),
            *[None, join_messages(errors), None, None],
            *only_if(self._names_unused, unused),
            *[None] * (len(_JUDGEMENT) + len(self._later)),
            *only_if(self._has_notices, notices),
            *[None] * (len(self._newest) + 1),
        ]
