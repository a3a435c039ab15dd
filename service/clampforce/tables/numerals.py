"""How a table writes its numbers."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from clampforce.tables.workbook.read import Number
from clampforce.units.numbers import DecimalMark

_EITHER_WAY = re.compile(r"^(-?[1-9][0-9]{0,2}\.[0-9]{3})(?=%?$)")
# A note such as 007 or 1.10 is a name, which a number would not keep.
_AS_SHOWN = re.compile(r"-?(0|[1-9][0-9]{0,10})([.,][0-9]{0,3}[1-9])?").fullmatch


@dataclass(frozen=True)
class Numerals:
    """`1.250` goes by `mark`. Without one it is a decimal if `point_is_decimal`, or is refused."""

    mark: DecimalMark | None = None
    point_is_decimal: bool = True

    @cached_property
    def _decimal(self) -> str:
        """The mark that is a decimal one even before exactly three digits, if either is."""
        return self.mark or "." * self.point_is_decimal

    @cached_property
    def _bare(self) -> re.Pattern[str]:
        doubtful = ".,".replace(self._decimal, "") if self._decimal else ".,"
        either_way = rf"[1-9][0-9]{{0,2}}[{doubtful}][0-9]{{3}}$"
        return re.compile(rf"-?(?!{either_way})[0-9]{{1,15}}(?:[.,][0-9]{{1,20}})?")

    def plain(self, texts: Iterable[str]) -> dict[str, float]:
        """The value of each text that is a bare number beyond doubt.

        >>> Numerals().plain(["-55", "0,3", "1.250", "1,250", "2 Nm"])
        {'-55': -55.0, '0,3': 0.3, '1.250': 1.25}
        """
        return {text: float(text.replace(",", ".")) for text in filter(self._bare.fullmatch, texts)}

    def texts(self, cells: Iterable[str]) -> list[str]:
        """Cells as texts to be read by these rules, which a workbook's numbers must not be.

        >>> Numerals(",").texts([Number("1.125"), "1.125"])
        ['1.1250', '1.125']
        """
        if self._decimal == ".":
            return list(cells)
        return [_EITHER_WAY.sub(r"\g<1>0", c) if type(c) is Number else c for c in cells]

    def typed(self, cells: Sequence[str], *, are_numbers: bool) -> list[str]:
        """CSV cells as a workbook's. Unless they `are_numbers`, one has to look just as it did."""
        numbers = self.plain(set(cells) if are_numbers else filter(_AS_SHOWN, set(cells)))
        typed: dict[str, str] = {text: Number(text.replace(",", ".")) for text in numbers}
        return list(map(typed.get, cells, cells))
