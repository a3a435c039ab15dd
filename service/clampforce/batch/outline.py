"""What is known of a batch before its first item is answered."""

from collections.abc import Sequence
from dataclasses import dataclass

from clampforce.core.audit import ResultWarning
from clampforce.tables.dialect import Dialect
from clampforce.tables.header import Column
from clampforce.tables.results import Layout


@dataclass(frozen=True)
class Outline:
    """`own` are the caller's columns, which a table gives back, and `unused` those not read."""

    size: int
    dialect: Dialect
    layout: Layout
    own: Sequence[Column]
    notices: list[ResultWarning]
    unused: Sequence[Column] = ()

    @property
    def unused_headers(self) -> list[str]:
        return [column.header.strip() for column in self.unused]
