"""A table's header, and the rows that amend or end it: units, `Min` and `Max`, another header."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from clampforce import limits
from clampforce.errors import too_large
from clampforce.parsing.parts import states_thread
from clampforce.tables.columns.splitting import (
    NO_UNIT,
    header_key,
    is_bare_torque_unit,
    split_unit,
    unit_in_cell,
)
from clampforce.units.kinds import TORQUE
from clampforce.units.mentions import is_torque_unit
from clampforce.units.phrases import same_unit

TOTAL = re.compile(
    r"(?i)\W{0,3}(?:(?:grand |sub[- ]?)?tot(?:al[es]?|aal)|sum(?:me|m?a)?|gesamt(?:summe)?"
    r"|итого|всего|[合小][計计]|总计)\b(?P<more>.{0,30})"
)
_is_figure = re.compile(r"(-?[$€£]?[0-9][0-9.,' \u00a0]*[%€]?|-)?").fullmatch
# A number, a thread or a grade: 20, #6-32, Tr20x4, A2-70.
is_value = re.compile(r"\W{0,4}[A-Za-z]{0,2} ?[0-9]").match
is_bare_number = re.compile(r" {0,9}[0-9]{1,15}(?:[.,][0-9]{1,15})? {0,9}").fullmatch
_SERIAL_NUMBER = re.compile("[0-9]{2,}")
_is_end_of_range = re.compile(r"(?i)\W*(min|max|nom)(imum|inal)?\b.{0,12}").fullmatch
_is_of_units = re.compile(r"(?i)\s*(torque[ _]?)?(units?|uom|einheit)\s*").fullmatch


@dataclass(frozen=True)
class Vocabulary:
    """What a kind of table has in its header. Each function tests one cell."""

    example: str  # the header to suggest if a file has none
    is_name: Callable[[str], bool]  # certainly a column's name
    may_be_name: Callable[[str], bool]  # the same, or else any other name
    is_drive: Callable[[str], bool]  # the name of what is applied, such as the torque
    is_label: Callable[[str], bool]  # the name of a column that holds no input, such as `id`
    may_matter: Callable[[str], bool] = lambda _: False  # a caption that bears on its rows
    # Alone in a row of a table, which may have other columns: a caption.
    heads_rows: Callable[[str, bool], bool] = lambda *_: False
    # For a file that may be a parts list: a name that no part has, as it may have "Bolt" or "Head".
    is_firm_name: Callable[[str], bool] | None = None
    is_description: Callable[[str], bool] = lambda _: False  # a name whose column has no unit

    def is_data(self, cells: Sequence[str]) -> bool:
        """Whether a row of a parts list has a bare number or a thread, and so is no header."""
        if self.is_firm_name is None:
            return False
        cells = cells[: limits.TABLE_COLUMNS]
        others = [cell for cell in cells if not (is_bare_number(cell) or states_thread(cell))]
        # With their serial numbers made alike, the cells of a column share one cached judgement.
        alike = (_SERIAL_NUMBER.sub("00", cell) for cell in others)
        return len(others) < len(cells) and not any(map(self.is_firm_name, alike))

    def names_input(self, cell: str) -> bool:
        return self.is_name(cell) or self.may_be_name(cell)

    def count_certain(self, cells: Sequence[str]) -> int:
        return sum(map(self.is_name, set(cells[: limits.TABLE_COLUMNS])))

    def count_possible(self, cells: Sequence[str]) -> int:
        distinct = set(cells[: limits.TABLE_COLUMNS])
        return sum(self.may_be_name(cell) or is_bare_torque_unit(cell) for cell in distinct)

    def has_drive(self, cells: Sequence[str]) -> bool:
        distinct = set(cells[: limits.TABLE_COLUMNS])
        return any(self.is_drive(cell) or is_bare_torque_unit(cell) for cell in distinct)

    def is_header(self, cells: Sequence[str]) -> bool:
        """Whether a row names what is applied and something else, not just by their units."""
        has_name = any(map(self.may_be_name, cells[: limits.TABLE_COLUMNS]))
        return has_name and self.has_drive(cells) and self.count_possible(cells) > 1


class TableHeader:
    """One table's header: its `titles` with their units, and the row as it was `written`.

    `inputs` are the indices of the columns that may hold inputs.
    """

    def __init__(
        self, vocabulary: Vocabulary, written: Sequence[str], titles: Sequence[str] = ()
    ) -> None:
        if len(written) > limits.TABLE_COLUMNS:
            raise too_large("", f"A table has at most {limits.TABLE_COLUMNS} columns. Drop some.")
        self._vocabulary, self.written = vocabulary, list(written)
        self.titles = list(titles or written)
        self._named = [
            index
            for index, both in enumerate(zip(self.written, self.titles, strict=True))
            if any(map(vocabulary.may_be_name, both)) or is_bare_torque_unit(both[1])
        ]
        # In a column of units, a row's own "Nm" is no sign of a header.
        self._of_units = {i for i, title in enumerate(self.written) if _is_of_units(title)}
        inputs = (index for index in self._named if index not in self._of_units)
        self.inputs = [index for index in inputs if not vocabulary.is_label(self.written[index])]

    def widened(self, width: int) -> "TableHeader":
        blanks = [""] * (width - len(self.titles))
        return TableHeader(self._vocabulary, self.written + blanks, self.titles + blanks)

    def has_values(self, cells: Sequence[str]) -> bool:
        return any(is_value(cells[index]) for index in self.inputs)

    def is_totals(self, cells: Sequence[str]) -> bool:
        """Whether a row has a label such as `Total`, only figures besides, and an empty input.

        One that fills two inputs may be a design. So may one that fills any, under a longer label.
        """
        label = next(cell for cell in cells if cell.strip())
        if not (found := TOTAL.fullmatch(label)):
            return False
        others = ["" if cell is label else cell for cell in cells]
        values = sum(bool(is_value(others[index])) for index in self.inputs)
        if values > (0 if header_key(found["more"]) else 1):
            return False
        is_whole = bool(self._named) and all(others[index] for index in self._named)
        return all(_is_figure(cell.strip()) for cell in others) and not is_whole

    def is_repeated_by(self, cells: Sequence[str]) -> bool:
        return bool(self._named) and all(cells[i] == self.written[i] for i in self._named)

    def after_repeat(self, cells: Sequence[str]) -> "TableHeader":
        """Merge a repeated header row into this header, keeping earlier units."""
        pairs = zip_longest(cells, self.written, self.titles, fillvalue="")
        titles = [
            title if cell == written and not split_unit(cell)[1] else cell
            for cell, written, title in pairs
        ]
        return TableHeader(self._vocabulary, cells, titles)

    def with_units(self, cells: Sequence[str], *, is_later: bool) -> "TableHeader | None":
        """The header that a row of units makes of this one. None if it is no such row.

        One that `is_later` than some of the table's rows replaces their units.
        """
        units = [
            "" if cell == written else unit_in_cell(cell)
            for cell, written in zip(cells, self.written, strict=False)
        ]
        if any(units[index] is None for index in self.inputs):
            return None
        # A part may be called Foot or Bar.
        if any(units[i] and self._vocabulary.is_description(self.written[i]) for i in self.inputs):
            return None
        labels = set(self._named).difference(self.inputs)
        others = (cells[i] for i, unit in enumerate(units) if unit is None and i not in labels)
        if any(map(self._vocabulary.may_be_name, others)):
            return None
        has_no_units = not is_later and all(cell.strip() in NO_UNIT for cell in cells)
        if not (has_no_units or any(units[index] for index in self.inputs)):
            return None
        titles = []
        for index, (title, unit) in enumerate(zip(self.titles, units, strict=True)):
            name, old = split_unit(title)
            if not unit or index in labels:
                # A unit that an earlier row of units gave is no longer known to hold.
                is_lapsed = is_later and old and not split_unit(self.written[index])[1]
                titles.append(name if is_lapsed else title)
            else:
                titles.append(title if unit == old else f"{name if is_later else title} [{unit}]")
        return TableHeader(self._vocabulary, self.written, titles)

    def with_range_ends(self, cells: Sequence[str]) -> "TableHeader | None":
        """The header that a row of `Min` and `Max` under this one makes. None if it is no such."""
        ends = {i for i, cell in enumerate(cells[: len(self.titles)]) if _is_end_of_range(cell)}
        if len(ends) < 2 or any(map(is_value, cells)):
            return None
        titles, above = self.titles.copy(), ""
        for index, title in enumerate(self.titles):
            above = title.strip() or above
            if index in ends:
                titles[index] = f"{above} {cells[index].strip()}"
        return TableHeader(self._vocabulary, self.written, titles)

    def with_titles_restated(self, cells: Sequence[str]) -> "TableHeader | None":
        """The header that a row makes by giving some titles again, in other units. Else None."""
        filled = [index for index in self.inputs if cells[index].strip()]
        for index in filled:
            (name, unit), (old, _) = split_unit(cells[index]), split_unit(self.titles[index])
            if not unit or header_key(name) != header_key(old):
                return None
        if not filled or len(filled) < sum(map(self._vocabulary.may_be_name, cells)):
            return None
        written, titles = self.written.copy(), self.titles.copy()
        for index in filled:
            written[index] = titles[index] = cells[index]
        return TableHeader(self._vocabulary, written, titles)

    def without_contradicted_units(self, cells: Sequence[str]) -> "TableHeader | None":
        """The header without its torque's units, if a caption names another one. Else None."""
        filled = [cell.strip(" :") for cell in cells if cell.strip()]
        unit = split_unit(filled[0])[1] if len(filled) == 1 else ""
        pairs = {index: split_unit(self.titles[index]) for index in self.inputs}
        torques = {index: pair for index, pair in pairs.items() if is_torque_unit(pair[1])}
        if not (torques and is_torque_unit(unit)):
            return None
        if any(same_unit(TORQUE, unit, own) for _, own in torques.values()):
            return None
        titles = [torques[i][0] if i in torques else title for i, title in enumerate(self.titles)]
        return TableHeader(self._vocabulary, self.written, titles)

    def already_contains(self, cells: Sequence[str]) -> bool:
        """Whether this header's titles and units say all that a row under it does."""
        pairs = zip_longest(cells, self.titles, fillvalue="")
        return all(cell.strip() in title or unit_in_cell(cell) is not None for cell, title in pairs)

    def is_translated_by(self, cells: Sequence[str]) -> bool:
        """Whether a row that could be a header only says this one again, in other words."""
        count = self._vocabulary.count_certain
        has_units = any(split_unit(cell)[1] for cell in cells[: limits.TABLE_COLUMNS])
        return count(cells) < count(self.written) and not has_units

    def is_ended_by(self, cells: Sequence[str]) -> bool:
        """Whether a row is another table's header. A row's own "screw" and "Head" make none."""
        vocabulary, inputs = self._vocabulary, [cells[index] for index in self.inputs]
        if self.has_values(cells):
            return any(map(vocabulary.is_name, inputs)) and vocabulary.count_certain(cells) > 1
        filled = [
            cell
            for index, cell in enumerate(cells[: limits.TABLE_COLUMNS])
            if cell.strip() and not (index in self._of_units and is_bare_torque_unit(cell))
        ]
        if len(filled) < 2:
            return False
        if vocabulary.count_certain(filled) > 1 or vocabulary.is_header(filled):
            return True
        if any(map(vocabulary.is_drive, inputs)):
            return True
        # Words in place of all inputs, and a torque's unit: a header with names that are unknown.
        is_all_words = all(map(str.strip, inputs)) and not any(map(is_value, filled))
        return is_all_words and any(is_torque_unit(split_unit(cell)[1]) for cell in filled)
