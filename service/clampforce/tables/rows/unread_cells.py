"""The cells of a row that no field took: their warnings, and the passes they cost."""

from collections.abc import Iterator, Sequence

from clampforce import limits
from clampforce.core.audit import ResultWarning
from clampforce.core.model import AnyModel
from clampforce.errors import FieldError, either, quote, shorten
from clampforce.models.tightening.description import Caveat
from clampforce.parsing.parts import mentions_a_screw
from clampforce.tables.columns.names import InputColumn, Match
from clampforce.tables.columns.overrides import Harmless
from clampforce.tables.columns.splitting import NOTE_MARK
from clampforce.tables.rows.caveats import (
    RowFacts,
    note_caveats,
    other_material,
    other_part_caveat,
    other_part_named,
    unread_name_caveat,
    vouched_for,
)
from clampforce.tables.rows.cells import (
    ParsedCell,
    UnreadCell,
)
from clampforce.tables.rows.descriptions import other_part_error
from clampforce.tables.rows.notes import read_note, unread_in_name
from clampforce.tables.rows.parsed_row import CONFLICT, ParsedRow

IGNORED_COLUMN = "ignored_column"
_KEEP = f'its header with "{NOTE_MARK}" to leave it unused.'


class UnreadCells:
    """Adds to a row what follows from its unread cells, among one model's `columns`."""

    def __init__(
        self,
        model: AnyModel,
        columns: Sequence[InputColumn],
        harmless: Harmless,
        tolerance_path: str,
    ) -> None:
        self._members, self._columns, self._harmless = model.inputs, columns, harmless
        self._tolerance_path = tolerance_path
        self._own_paths = {column.paths[0] for column in columns if column.match is Match.EXACT}

    def account_for(
        self,
        parsed: ParsedRow,
        index: int,
        cell: ParsedCell,
        unread: UnreadCell | None,
        facts: RowFacts,
    ) -> None:
        """Warn of a cell that no field took, and withhold the pass wherever it could matter."""
        column = self._columns[index]
        if unread and parsed.is_same_choice(
            unread.path, cell.value, parsed.values.get(unread.path)
        ):
            unread = None
        if cell.may_vary and unread:
            parsed.depends_on_texts.add(unread.path)
            cell = cell._replace(note=read_note(str(cell.value)))
        caveats = list(self._caveats(parsed, index, cell, unread, facts))
        if not (unread or caveats):
            return
        is_caption = column.is_caption
        title = cell.part_name if is_caption else column.column.title
        name = quote(title)
        # Nothing silences the known words of a description.
        is_binding = column.is_description and not column.may_be_note and (unread or cell.note)
        if column.is_harmless and not is_binding:
            parsed.assumptions.append(
                vouched_for(f"{'caption' if is_caption else 'column'} {name}")
            )
            return
        has_set_grade = facts.has_set_strength and "grade" in parsed.values
        if (
            column.is_of_materials
            and has_set_grade
            and cell.note
            and other_material(cell.note, facts)
        ):
            unread = UnreadCell("grade", "it names another material.", may_rename=False)
        if unread and not is_caption:
            self._warn(parsed, index, unread, facts)
        parsed.withheld_by += [title] if caveats else []
        cure = "" if is_binding else f" If it does not matter, give harmless={name}."
        for caveat in caveats if len(parsed.caveats) < limits.REPORTED_ERRORS else ():
            reason = f"{'Caption' if is_caption else 'Column'} {name}: {caveat.reason}{cure}"
            parsed.caveats.append(caveat._replace(reason=reason))

    def _caveats(
        self,
        parsed: ParsedRow,
        index: int,
        cell: ParsedCell,
        unread: UnreadCell | None,
        facts: RowFacts,
    ) -> Iterator[Caveat]:
        """The reasons why a cell that no field took keeps its row from passing."""
        column = self._columns[index]
        if unread and self._withholds(unread, column, facts):
            yield Caveat(unread.path, self._why_withheld(parsed, index, unread))
        elif note := cell.note:
            is_of_screw = column.is_of_materials and mentions_a_screw(column.column.header.lower())
            if note.finishes or note.head or is_of_screw:
                parsed.depends_on_texts.update(("finish", "head_type", "grade"))
            if note.unread and facts.has_set_strength:
                note = note._replace(unread=self._not_vouched_for(parsed, note.unread))
            yield from note_caveats(note, facts, is_of_screw=is_of_screw)
        if cell.part_name and not (facts.screw.part == "screw" and column.is_caption):
            yield from self._name_caveats(parsed, index, cell.part_name, facts)

    def _name_caveats(
        self, parsed: ParsedRow, index: int, name: str, facts: RowFacts
    ) -> Iterator[Caveat]:
        """What a part's name, or a caption, does to a row whose thread may be another part's."""
        column, is_screw = self._columns[index], facts.screw.part == "screw"
        # A washer is sold for an "M4 screw", and never for one of some length.
        if is_screw and facts.screw.has_length:
            return
        if other := other_part_named(name, facts, is_caption=column.is_caption):
            is_like_a_screw = is_screw or (column.is_caption and facts.screw.has_length)
            is_in_doubt = is_like_a_screw or "required_force" in parsed.values
            if parsed.stand_ins and not (is_in_doubt or column.is_harmless):
                parsed.errors[other_part_error(other).at("thread")] = index
            else:
                parsed.depends_on_numbers = True
                yield other_part_caveat(other)
        elif column.names_part and facts.strength_is_open and not is_screw:
            words = unread_in_name(name)
            if words and not column.is_harmless:
                # The reason quotes the words, which a cell's shape leaves out.
                parsed.depends_on_numbers = True
                words = self._not_vouched_for(parsed, words)
            if words:
                yield unread_name_caveat(words)

    def _not_vouched_for(self, parsed: ParsedRow, words: Sequence[str]) -> tuple[str, ...]:
        """The unread words that are not harmless. The others become an assumption."""
        if vouched := list(filter(self._harmless.has_word, words)):
            parsed.assumptions.append(vouched_for(quote(" ".join(vouched))))
        return tuple(word for word in words if word not in vouched)

    def _withholds(self, unread: UnreadCell, column: InputColumn, facts: RowFacts) -> bool:
        """Whether an unread cell keeps its row from passing, whatever its words are."""
        if column.is_caption and unread.path == self._tolerance_path:
            return unread.path not in facts.values
        is_grade = unread.path == "grade" and column.paths == ("grade",)
        return unread.withholds or (is_grade and facts.strength_is_open)

    def _why_withheld(self, parsed: ParsedRow, index: int, unread: UnreadCell) -> str:
        column, cause = self._columns[index], f"Not read, since {unread.reason}"
        if column.is_caption:
            return f'{cause} Give that in a column or with "set".'
        if column.is_read or not (free := self._free_paths(parsed, index, unread)):
            return cause
        return f'{cause} If it is {free[0]}, give map="{shorten(column.column.title)}={free[0]}".'

    def _warn(self, parsed: ParsedRow, index: int, unread: UnreadCell, facts: RowFacts) -> None:
        """Warn of a column that is not read. Where a preset would take its place, fail the row."""
        parsed.unread[index] = unread
        origin, input_column = parsed.origins.get(unread.path), self._columns[index]
        is_preset = origin is not None and self._columns[origin].preset
        is_stated = input_column.is_read or self._members[unread.path].field.lookup
        if is_preset and is_stated and not (unread.path == "grade" and facts.has_own_strength):
            message = (
                f'It may give {unread.path} otherwise than "set" does, but is not read: '
                f"{unread.reason} Give {unread.path} in this row, or start {_KEEP} "
                f"Or give harmless={quote(input_column.column.title)}."
            )
            parsed.errors[FieldError(unread.path, CONFLICT, message)] = index
        elif len(parsed.warnings) < limits.REPORTED_ERRORS:
            message = (
                f"The column {input_column.column.quoted} was not used: {unread.reason} "
                f"{self._advice(parsed, index, unread)}"
            )
            parsed.warnings.append(ResultWarning(IGNORED_COLUMN, message, unread.path))

    def _is_settled(self, parsed: ParsedRow, path: str) -> bool:
        """Whether another column gives a field, or gives one that stands in its place."""
        given = self._own_paths.union(parsed.values)
        rivals = {*self._members[path].field.unless}
        rivals.update(
            p for p in given if p in self._members and path in self._members[p].field.unless
        )
        return path in given or not rivals.isdisjoint(parsed.values)

    def _free_paths(self, parsed: ParsedRow, index: int, unread: UnreadCell) -> list[str]:
        """The fields that an unread column could be named for, without giving any twice."""
        own = self._columns[index].paths
        paths = own if unread.path in own else (unread.path,)
        return [path for path in paths if unread.may_rename and not self._is_settled(parsed, path)]

    def _advice(self, parsed: ParsedRow, index: int, unread: UnreadCell) -> str:
        """What to do about an unread column. A new name must not give any field twice."""
        input_column = self._columns[index]
        if (input_column.column.name,) == input_column.paths == (unread.path,):
            return f"Mend the cell to have it read, or start {_KEEP}"
        if not (free := self._free_paths(parsed, index, unread)):
            return f"See that the row's inputs allow for it, then start {_KEEP}"
        unit = ", with its unit" if input_column.unit else ""
        return f"If it is just that, name it {either(free)}{unit}. Otherwise start {_KEEP}"
