"""Changes to the screw that may open a window of torque."""

from collections.abc import Iterable

from clampforce.catalog.grades import GRADES
from clampforce.catalog.threads import THREADS
from clampforce.declare.model import Remedy
from clampforce.models.parts.drive.fields import DriveInput
from clampforce.models.parts.torque.remedies import LESS_FORCE, LESS_SCATTER

_STOCKED = ("A2-70", "A4-80", "8.8", "10.9", "12.9", "SAE 5", "SAE 8", "A574")
_LARGER_SIZES = 4


def _stronger_grades(given: DriveInput) -> Iterable[str]:
    """Weakest first, and those of the same metal before the others."""
    own, thread = given.grade, given.thread
    diameter = thread.diameter if thread else given.screw_diameter
    if own is None or diameter is None:
        return ()
    inch = thread.unified if thread else own.inch
    fitting = [
        grade
        for grade in map(GRADES.options.__getitem__, _STOCKED)
        if grade.at(diameter).yield_ > own.at(diameter).yield_
        and not grade.is_outside(diameter)
        and (inch is None or grade.inch in (None, inch))
    ]
    fitting.sort(key=lambda grade: (grade.metal != own.metal, grade.at(diameter).yield_))
    return [grade.name for grade in fitting]


def _larger_threads(given: DriveInput) -> Iterable[str]:
    own = given.thread
    larger = [t for t in THREADS if own and t.series == own.series and t.diameter > own.diameter]
    # Between the first-choice metric sizes lie ones that few sellers stock.
    common = [t for t in larger if t.unified or _is_stocked(t.diameter * 1000)]
    # The description's words still hold, and must not be lost on the way to a pass.
    words = given.description.phrases if given.description else ()
    return [", ".join((thread.designation, *words)) for thread in common[:_LARGER_SIZES]]


def _is_stocked(millimetres: float) -> bool:
    size = round(millimetres, 1)
    return size in (2.5, 3, 5) or size % 2 == 0


REMEDIES = (
    Remedy("grade", "Use a stronger screw, of grade {}.", options=_stronger_grades),
    Remedy("screw_yield_strength", "Use a screw that yields at {}.", up_to="1100 MPa"),
    Remedy("thread", "Use a larger screw, {}.", options=_larger_threads),
    Remedy("nut_factor", "Lubricate the screw, for a nut factor of {}.", down_to=0.12),
    LESS_SCATTER,
    LESS_FORCE,
)
