"""Torques for the drawing as a table's columns, to the right of the caller's own."""

from collections.abc import Iterable, Sequence
from typing import Any

from clampforce.core.columns import map_items
from clampforce.core.wire import Quantity
from clampforce.errors import FieldError
from clampforce.formats.text import join_messages
from clampforce.tables.answers.results import (
    NOTICES,
    PREFIX,
    UNUSED,
    VERDICT,
    VERSION,
    ResultLayout,
    assumption_text,
    join_assumptions,
    join_codes,
    only_if,
)
from clampforce.tables.columns.names import TableColumn
from clampforce.tables.columns.splitting import header_key
from clampforce.units.kinds import TORQUE, UnitSystem

_OPENING = ("feasible", "note", "conditions")
# Under their own names these are inputs, so that the answer can be sent in for its verdicts.
_SETTING = ("torque", "torque_tolerance")
_WINDOW = ("minimum_torque", "minimum_set_by", "maximum_torque", "maximum_set_by")
_VALUES = (VERDICT, *_OPENING, *_SETTING, *_WINDOW, "given_torque_fit", "unread_words", "reason")
_NEWEST = ("given_torque_verdict", "warnings", "assumptions")
_ENDING = ("warning_codes", "error", UNUSED, NOTICES, *_NEWEST)
_TORQUES = ("torque", "minimum_torque", "maximum_torque")


def stale_specifications(columns: Sequence[TableColumn]) -> set[int]:
    """The indices of these columns in an answer that is sent in again, but for those of inputs."""
    names = [column.name.removeprefix(PREFIX) or _bare_name(column) for column in columns]
    expected = list(_VALUES[1:])
    starts = [at for at in range(1, len(names)) if names[at : at + len(expected)] == expected]
    if not starts:
        return set()
    # A workbook has the verdict in its first column.
    verdict = [at for at in (starts[-1] - 1, 0) if names[at] == VERDICT][:1]
    # In an answer of 1.2.0, a column of one of the newest names is the caller's own.
    expected += (*_ENDING, VERSION) if _NEWEST[0] in names else _ENDING[: -len(_NEWEST)]
    ours = (at for at in range(starts[-1], len(names)) if names[at] in expected)
    return {at for at in (*verdict, *ours) if columns[at].path is None}


def _bare_name(column: TableColumn) -> str:
    return column.header.strip().removeprefix(PREFIX).partition(" [")[0]


def _number(value: object) -> object:
    return value.value if isinstance(value, Quantity) else value


class SpecificationColumns:
    """The header and the rows of the torques. It is used as `ResultColumns` is."""

    verdict_index = 0

    def __init__(
        self,
        layout: ResultLayout,
        caller_columns: Iterable[TableColumn],
        system: UnitSystem,
        *,
        has_notices: bool,
    ) -> None:
        taken = {header_key(column.name) for column in caller_columns}
        # The window's ends must never be read as the maker's limit, or as a range.
        taken.update(map(header_key, _TORQUES[1:]))
        if layout.has_torques:
            taken.update(map(header_key, _SETTING))
        self._has_notices = has_notices

        def title(name: str) -> str:
            plain = f"{name} [{TORQUE.unit(system)}]" if name in _TORQUES else name
            return PREFIX + plain if header_key(name) in taken else plain

        names = (*_VALUES, *_ENDING)
        self.header = [title(name) for name in names if has_notices or name != NOTICES]

    def succeeded(
        self, result: Any, codes: object, _: object, unused: object, notices: object
    ) -> list[object]:
        values = [map_items(_number, getattr(result, name)) for name in _VALUES]
        return [
            *values,
            map_items(join_codes, codes),
            None,
            unused,
            *only_if(self._has_notices, notices),
            result.given_torque_verdict,
            join_messages(result.warnings or ()),
            join_assumptions(*map(assumption_text, result.assumptions or ())),
        ]

    def failed(self, errors: Iterable[FieldError], unused: object, notices: object) -> list[object]:
        blanks = [None] * len(_VALUES)
        return [
            "error",
            *blanks,
            join_messages(errors),
            unused,
            *only_if(self._has_notices, notices),
            *[None] * len(_NEWEST),
        ]
