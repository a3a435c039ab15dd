"""Recorded answers that were wrong, and so are allowed to differ. The CHANGELOG lists each kind.

An entry has the releases and the case that it is for, and patterns for the places that may differ.
"""

from typing import NamedTuple


class Correction(NamedTuple):
    why: str
    cases: tuple[str, ...]
    places: str


CORRECTIONS: tuple[Correction, ...] = ()
