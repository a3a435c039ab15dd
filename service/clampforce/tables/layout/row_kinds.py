"""Sorting a file's rows: titles, headers, totals, and the rows of each of its tables."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import IntEnum

from clampforce import limits
from clampforce.parsing.parts import mentions_a_screw
from clampforce.steps import PAUSE, Steps
from clampforce.tables.files.markdown import Heading, Prose
from clampforce.tables.layout.header_rows import TOTAL, TableHeader, Vocabulary, is_value

CELLS_A_STEP = 10_000
# A cell that may be a header's takes so many times as long as one that is only copied.
_HEADER_CELL_COST = 200
_KEPT_TITLES = 200
_FENCE = "```"
_is_thread = re.compile(r'(?i)\s*(M ?[0-9][0-9x×., ]*|[#0-9/"]+-[0-9]{2}( ?UN\w+)?\s*)').fullmatch
_NO_VALUES = -1, -1, -1


class RowKind(IntEnum):
    """What a row of a file is. The last two are answered, and the first needs no notice."""

    NOTHING = 0  # empty, or part of the first header
    TITLE = 1
    HEADER = 2
    TOTALS = 3
    HIDDEN = 4
    HEADLESS = 5
    DESIGN = 6


def _looks_like_a_design(cells: Sequence[str]) -> bool:
    """Whether a row has a thread and another value, and so is hardly a title."""
    values = [cell for cell in cells if len(cell) <= limits.TEXT_LENGTH and is_value(cell)]
    return len(values) > 1 and any(map(_is_thread, values))


def _may_be_a_design(cells: Sequence[str]) -> bool:
    """Whether a row has two values, or describes a screw beside one."""
    values = sum(bool(is_value(cell)) for cell in cells)
    text = " ".join(cells)[: limits.LABEL_LENGTH].lower()
    return values > 1 or (
        len(cells) - cells.count("") > 1 and values == 1 and mentions_a_screw(text)
    )


_ANSWERED = [kind for kind in RowKind if kind >= RowKind.HEADLESS]


class RowSorter:
    """Finds the `kinds` of a file's rows, and the text of its first `titles`, by row number.

    `best` is the row that names the most inputs, with its number, and `lists` has the titles of the
    lists of screws by their first rows. `add_table` is told of each table: its first row, its
    header's row, and its columns' titles.
    """

    def __init__(
        self,
        vocabulary: Vocabulary,
        best: tuple[int, list[str]],
        lists: Mapping[int, list[str]],
        add_table: Callable[[int, int, Sequence[str]], None],
        *,
        is_workbook: bool,
    ) -> None:
        self._vocabulary, self._add_table, self._is_workbook = vocabulary, add_table, is_workbook
        (self._best_row, self._best_cells), self._lists = best, lists
        self.kinds = bytearray(1)
        self.titles: dict[int, str] = {}
        self.lone_rows: set[int] = set()  # a table's rows with one cell, which holds no value
        self.titles_with_values = 0
        self._header: TableHeader | None = None  # the one in force
        self._header_rows: list[int] = []
        self._is_repeat = self._has_rows = self._has_tables = False
        self._captions: dict[int, str] = {}  # the last rows, if they have a word and nothing else

    def sort(self, rows: Iterable[tuple[int, list[str] | None]], most: int) -> Steps[None]:
        """Sort the rows, up to one more than the `most` that may be answered."""
        kinds, design, work, answered = self.kinds, RowKind.DESIGN, 0, 0
        first, second, width = _NO_VALUES
        for number, cells in rows:
            if len(kinds) < number:
                kinds += bytes(number - len(kinds))
            # The fast path: a row with figures where the last one had them is another like it.
            if (
                type(cells) is list
                and len(cells) == width
                and is_value(cells[first])
                and is_value(cells[second])
                and not (first == second and TOTAL.match(next(filter(None, cells))))
            ):
                kinds.append(design)
                answered += 1
                work += width + 5
            else:
                kinds.append(kind := self._kind_of(number, cells))
                answered += kind >= RowKind.HEADLESS
                work += (len(cells or ()) + 5) * (_HEADER_CELL_COST if kind else 1)
                first, second, width = self._value_places(cells) if kind is design else _NO_VALUES
            # Some that were counted may since have proved to be the titles of a later table.
            if answered > most and (answered := sum(map(kinds.count, _ANSWERED))) > most:
                break
            if work > CELLS_A_STEP:
                work = 0
                yield PAUSE
        if not self._has_tables:
            self._start_table(len(kinds), self._header.titles if self._header else self._best_cells)
        elif not self._has_rows:
            self._pass_over_header()

    def _value_places(self, cells: list[str] | None) -> tuple[int, int, int]:
        """Where a row has its first two values among its inputs, and its width."""
        if cells and self._header:
            values = [i for i in self._header.inputs if i < len(cells) and is_value(cells[i])]
            if values:
                return values[0], values[:2][-1], len(cells)
        return _NO_VALUES

    def _kind_of(self, number: int, cells: list[str] | None) -> RowKind:
        if cells is None:
            return RowKind.HIDDEN
        if not (text := "".join(cells).strip()):
            return RowKind.NOTHING
        if isinstance(cells, Prose) or text == _FENCE:
            return self._title(number, cells)
        if self._starts_list_without_header(number):
            self._begin(number, TableHeader(self._vocabulary, self._lists[number]))
            return self._as_row(number, cells)
        if isinstance(cells, Heading):
            return self._heading(number, cells)
        if self._header:
            cells = cells + [""] * (len(self._header.titles) - len(cells))
        kind = self._as_header(number, cells)
        return self._as_row(number, cells) if kind is None else kind

    def _starts_list_without_header(self, number: int) -> bool:
        """Whether such a list starts here. A table of named inputs just goes on."""
        if number not in self._lists or any(self._lists[number]):
            return False
        return not (self._header and self._vocabulary.is_header(self._header.titles))

    def _title(self, number: int, cells: Sequence[str]) -> RowKind:
        if len(self.titles) < _KEPT_TITLES:
            self.titles[number] = " ".join(filter(None, cells))[: limits.LABEL_LENGTH]
        return RowKind.TITLE

    # --- Headers ---

    def _heading(self, number: int, cells: list[str]) -> RowKind:
        """Take a header of Markdown, which ends a table even if it starts none of inputs."""
        vocabulary = self._vocabulary
        is_of_inputs = vocabulary.has_drive(cells) or vocabulary.count_possible(cells) > 1
        if is_of_inputs or number == self._best_row or number in self._lists:
            return self._begin(number, TableHeader(vocabulary, cells))
        self._begin(number, None)
        return self._title(number, cells)

    def _as_header(self, number: int, cells: list[str]) -> RowKind | None:
        """Take a row as a header or as a part of one, if it is."""
        header, vocabulary = self._header, self._vocabulary
        # With merged titles joined to it, the best header says more than the row above does.
        if number == self._best_row and self._best_cells[: len(cells)] != cells:
            return self._begin(number, TableHeader(vocabulary, self._best_cells))
        if vocabulary.is_data(cells):
            return None
        if header and header.is_repeated_by(cells):
            return self._begin(number, header.after_repeat(cells), is_repeat=True)
        if header and not header.has_values(cells) and (amended := self._amended(header, cells)):
            if self._has_rows:
                return self._begin(number, amended)
            self._header, self._is_repeat = amended, False
            self._header_rows.append(number)
            is_named = self._has_tables or not amended.already_contains(cells)
            return RowKind.HEADER if is_named else RowKind.NOTHING
        if number == self._best_row:
            return self._begin(number, TableHeader(vocabulary, self._best_cells))
        if any(self._lists.get(number, ())):
            return self._begin(number, TableHeader(vocabulary, cells))
        if not (header.is_ended_by(cells) if header else vocabulary.is_header(cells)):
            return None
        is_next = not self._has_rows and [number - 1] == self._header_rows[-1:]
        if header and is_next and header.is_translated_by(cells):
            return self._title(number, cells)
        return self._begin(number, TableHeader(vocabulary, cells))

    def _amended(self, header: TableHeader, cells: list[str]) -> TableHeader | None:
        """The header as a row of units, of `Min` and `Max`, or of titles in other units has it."""
        if self._has_rows:
            return (
                header.with_units(cells, is_later=True)
                or header.with_titles_restated(cells)
                or header.without_contradicted_units(cells)
            )
        if self._is_repeat:
            header = TableHeader(self._vocabulary, header.written)
        if len(header.titles) < len(cells) <= limits.TABLE_COLUMNS:
            header = header.widened(len(cells))  # its last title is merged across the rest
        return (
            header.with_range_ends(cells)
            or header.with_units(cells, is_later=False)
            or header.with_titles_restated(cells)
        )

    def _begin(
        self, number: int, header: TableHeader | None, *, is_repeat: bool = False
    ) -> RowKind:
        """Put a header in force. The captions just above it are titles."""
        if not self._has_rows:
            self._pass_over_header()
        for row, text in self._captions.items():
            self.kinds[row] = self._title(row, [text])
        self._header, self._header_rows = header, [number]
        self._captions, self._has_rows, self._is_repeat = {}, False, is_repeat
        return RowKind.HEADER if self._has_tables else RowKind.NOTHING

    def _pass_over_header(self) -> None:
        """Count as a title the header in force, which has no rows."""
        if self._header:
            for row in self._header_rows:
                self.kinds[row] = self._title(row, self._header.titles)

    # --- The tables' own rows ---

    def _as_row(self, number: int, cells: list[str]) -> RowKind:
        header = self._header
        # Above the best header, what looks like another may be a block of titles.
        is_list = any(row in self._lists for row in self._header_rows[:1])
        is_early = number < self._best_row and not (self._has_rows or is_list)
        if header is None or (is_early and not header.has_values(cells)):
            if not _looks_like_a_design(cells):
                self.titles_with_values += _may_be_a_design(cells)
                return self._title(number, cells)
            self._start_table(number, [""] * len(cells))
            return RowKind.HEADLESS
        if header.is_totals(cells):
            return RowKind.TOTALS
        if self._is_workbook and len(cells) > len(header.titles):
            # A workbook's cells cannot slip sideways, so one beyond the header is a note.
            self._header, self._has_rows = (header := header.widened(len(cells))), False
        if not self._has_rows:
            self._start_table(number, header.titles)
            self._has_rows = True
        filled = [cell for cell in cells if cell.strip()]
        if len(filled) == 1 and not header.has_values(cells):
            self.lone_rows.add(number)
            self._captions[number] = filled[0][: limits.LABEL_LENGTH]
        else:
            self._captions.clear()
        return RowKind.DESIGN

    def _start_table(self, number: int, titles: Sequence[str]) -> None:
        self._add_table(number, next(iter(self._header_rows), self._best_row), titles)
        self._has_tables = True
