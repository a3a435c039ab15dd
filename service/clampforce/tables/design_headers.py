"""What the headers of a batch's tables look like, by which its tables are found."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

from clampforce.core.model import AnyModel
from clampforce.errors import shorten
from clampforce.models import MODELS
from clampforce.parsing.parts import states_thread
from clampforce.steps import Steps
from clampforce.tables.columns.names import (
    ID,
    MODEL,
    HeaderReader,
    may_name_a_field,
    named_input,
    names_a_field,
)
from clampforce.tables.columns.overrides import ColumnMap
from clampforce.tables.columns.splitting import header_key, is_bare_torque_unit
from clampforce.tables.columns.torque import (
    names_a_torque_part,
)
from clampforce.tables.files.upload import Upload
from clampforce.tables.layout.header_rows import Vocabulary
from clampforce.tables.layout.tables import Layout, open_layout
from clampforce.tables.rows.description_columns import (
    names_a_description,
)
from clampforce.tables.rows.descriptions import heads_rows
from clampforce.tables.rows.notes import heads_other_parts, may_matter

_SCREW = MODELS["screw"]
_ANY_MODEL = HeaderReader(MODELS.values())


def may_be_header(cell: str) -> bool:
    """Whether a cell is any name for an input, or for a part of a torque."""
    return names_a_field(cell) or may_name_a_field(cell) or names_a_torque_part(cell)


def _names_a_drive(cell: str) -> bool:
    """Whether a cell names what a row can hardly do without: its torque, hand force or lever."""
    if not may_be_header(cell):
        return False
    column = _ANY_MODEL.read(0, cell)
    source = named_input(column, MODELS["cam-lever"])
    is_of_lever = source and source.is_read and source.paths[0] in ("hand_force", "catalog_lever")
    return bool(is_of_lever) or names_a_torque_part(cell)


_VOCABULARY = Vocabulary(
    "model,torque [in-lb],thread,ramps,friction",
    is_name=names_a_field,
    may_be_name=may_be_header,
    is_drive=_names_a_drive,
    is_label=lambda cell: header_key(shorten(cell)) in (ID, MODEL),
    may_matter=lambda text: may_matter(text) or heads_other_parts(text),
    heads_rows=heads_rows,
)


def _is_needed_without_torque(cell: str) -> bool:
    """Whether a cell names what a row needs if its torque is to be found, or names that torque."""
    source = may_be_header(cell) and named_input(_ANY_MODEL.read(0, cell), _SCREW)
    is_thread = source and source.is_read and source.paths == ("thread",)
    return bool(is_thread) or names_a_description(cell) or names_a_torque_part(cell)


_VOCABULARY_WITHOUT_TORQUE = replace(
    _VOCABULARY,
    example="model,thread,grade,required_force [N]",
    may_be_name=lambda cell: may_be_header(cell) or names_a_description(cell),
    is_drive=_is_needed_without_torque,
)


def _is_firm_name(cell: str) -> bool:
    """Whether a cell has a name or a unit that only a header has, and no part."""
    if names_a_description(cell) or names_a_torque_part(cell) or is_bare_torque_unit(cell):
        return True
    source = may_be_header(cell) and named_input(_ANY_MODEL.read(0, cell), _SCREW)
    return bool(source and not (source.may_be_note or states_thread(cell)))


def find_layout(
    upload: Upload, model: AnyModel | None, mapped: ColumnMap, most: int, *, finds_torque: bool
) -> Steps[Layout]:
    """Open an upload and find its tables of designs. A mapped header counts as its field's name."""
    vocabulary = _VOCABULARY_WITHOUT_TORQUE if finds_torque else _VOCABULARY
    if model is _SCREW or (model is None and finds_torque):
        is_firm_name = lru_cache(1024)(_is_firm_name)
        vocabulary = replace(
            vocabulary, is_firm_name=is_firm_name, is_description=names_a_description
        )

    def with_map(test: Callable[[str], bool] | None) -> Callable[[str], bool] | None:
        return test and (lambda cell: test(mapped.path_of(shorten(cell)) or cell))

    if mapped:
        tests = "is_name", "may_be_name", "is_drive", "is_label", "is_firm_name"
        changes: dict[str, Any] = {name: with_map(getattr(vocabulary, name)) for name in tests}
        vocabulary = replace(vocabulary, **changes)
    return open_layout(upload, vocabulary, most)
