"""A screw that is tightened by torque: the part that screw, strap clamp and wedgelock share.

Its tension is F = (T - T_p) / (K d), with a nut factor K and a prevailing torque T_p. Its strength
is checked in `strength`, and `head` adds the face under its head.
"""

from collections.abc import Iterable, Iterator
from typing import Annotated, cast

import numpy as np
from msgspec import Struct

from clampforce import limits
from clampforce.catalog import sources
from clampforce.catalog.screws import LUBRICANT_FACTORS, Grade, Head
from clampforce.catalog.threads import THREADS, Description, Thread
from clampforce.core.alternatives import for_each
from clampforce.core.audit import Assumption, Audit
from clampforce.core.fields import Field
from clampforce.core.inputs import Given, Input, at_most_one, exactly_one, missing, needs
from clampforce.core.model import Citation, Equation, RemedyRule
from clampforce.core.rules import Rule
from clampforce.errors import FieldError, invalid
from clampforce.mechanics import screw
from clampforce.models.common import MaximumForce, intermediate
from clampforce.models.tightening import band
from clampforce.models.tightening.band import (
    LESS_FORCE,
    LESS_SCATTER,
    band_equations,
    relative_band,
)
from clampforce.parsing.descriptions import HEADS
from clampforce.parsing.names import FINISHES, GRADES
from clampforce.parsing.threads import find_thread, list_threads
from clampforce.units.kinds import ANGLE, AREA, FORCE, LENGTH, PRESSURE, RATIO, TORQUE

# --- Inputs ---

USUAL_NUT_FACTOR = (0.08, 0.45)
NUT_FACTOR_NAMES = "K, K factor, nut factor K, torque coefficient, torque factor, nut coefficient"
STRENGTH_FIELDS = ("grade", "screw_yield_strength")
TIGHTENING_TORQUE = Field(
    "Tightening torque.",
    TORQUE,
    symbol="T",
    is_drive=True,
    tolerance_in="torque_tolerance",
    typical=band.USUAL_TORQUE,
    aliases="tightening torque, seating torque, assembly torque, installation torque, "
    "install torque, applied torque, input torque, screw torque, target torque,"
    " final torque, recommended torque, torque setting, locking torque, "
    "Anzugsmoment, Anziehmoment, Drehmoment",
)


class DriveInput(Input):
    torque: Annotated[float, TIGHTENING_TORQUE]
    thread: Annotated[
        Thread | None,
        Field(
            "Thread, from M1.6 to M39 or #0 to 1 1/2 in: `M8`, `M8x1`, `#6-32`, `1/4-20 UNC`. "
            "Or give screw_diameter.",
            lookup=find_thread,
            longest=limits.LABEL_LENGTH,
            may_vary=True,
            may_start_with_hash=True,
            unless=("screw_diameter",),
            example="#6-32",
            aliases="thread size, screw size, size, screw, screw thread, thread designation, "
            "thread callout, Gewinde",
        ),
    ]
    screw_diameter: Annotated[
        float | None,
        Field(
            "Major diameter of the screw, in place of thread.",
            LENGTH,
            symbol="d",
            typical=("1 mm", "70 mm"),
            advanced=True,
            aliases="major diameter, thread diameter",
        ),
    ]
    pitch: Annotated[
        float | None,
        Field(
            "Thread pitch, beside screw_diameter or a thread's bare size. A grade needs it.",
            LENGTH,
            symbol="P",
            per_inch=True,
            typical=("0.15 mm", "6 mm"),
            advanced=True,
            aliases="thread pitch, screw thread pitch, TPI, threads per inch, Steigung",
        ),
    ]
    prevailing_torque: Annotated[
        float,
        Field(
            "Running torque of a locking patch or insert, which makes no tension.",
            TORQUE,
            symbol="T_p",
            at_least=0,
            default="0 N*m",
            reason="No locking feature takes part of the torque.",
            advanced=True,
            aliases="running torque, run-on torque, run-down torque, rundown torque, drag "
            "torque, locking torque, patch torque, insert torque, locknut torque",
        ),
    ]
    minimum_prevailing_torque: Annotated[
        float | None,
        Field(
            "The least running torque, once it has worn. It sets the top of the band.",
            TORQUE,
            symbol="T_p,min",
            at_least=0,
            advanced=True,
            since=(1, 2),
            aliases="minimum running torque, minimum locking torque",
        ),
    ]
    grade: Annotated[
        Grade | None,
        Field(
            "Strength grade of the screw, to check it for overload.",
            lookup=GRADES,
            may_vary=True,
            may_be_number=True,
            aliases="property class, strength class, strength grade, screw grade, screw class, "
            "screw property class, material grade, steel grade, SAE grade, "
            "Festigkeitsklasse",
            hints="class, quality, strength, screw material",
        ),
    ]
    screw_yield_strength: Annotated[
        float | None,
        Field(
            "Minimum yield strength of a screw of no listed grade.",
            PRESSURE,
            symbol="R_p",
            typical=("100 MPa", "2000 MPa"),
            advanced=True,
            since=(1, 1),
            aliases="screw yield",
            hints="yield, yield strength",
        ),
    ]
    scatter: band.Scatter
    scatter_basis: band.ScatterBasis
    torque_tolerance: band.TorqueTolerance
    maximum_torque: band.MaximumTorque
    required_force: band.RequiredForce
    rated_torque: band.RatedTorque
    maximum_force: MaximumForce

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        yield from exactly_one(given, "thread", "screw_diameter")
        yield from at_most_one(given, "grade", "screw_yield_strength")
        yield from needs_pitch(given, *STRENGTH_FIELDS)
        yield from needs(given, "minimum_prevailing_torque", "prevailing_torque")

    def complete(self, audit: Audit) -> None:
        """Take the grade from the thread's description, unless a strength was given."""
        description = self.description
        has_grade = description and (description.grades or description.family)
        if has_grade and self.stated.isdisjoint(STRENGTH_FIELDS):
            self.grade, assumption = for_each(_described_grade, description)
            audit.assumptions.append(assumption)

    @property
    def description(self) -> Description | None:
        """What the thread's text says of the screw beside its size."""
        return self.thread.description if self.thread else None

    @property
    def head(self) -> Head | None:
        """The type of head, if the caller named one."""
        return self.described_head

    @property
    def described_head(self) -> Head | None:
        description = self.description
        return HEADS(description.head) if description and description.head else None

    @property
    def is_held_to_proof_load(self) -> bool:
        """Whether the screw's strength is judged as an inch chart does."""
        return False

    @property
    def takes_finish(self) -> bool:
        """Whether the model has the input `finish`."""
        return False

    @property
    def finish_nut_factor(self) -> float | None:
        """The nut factor of the stated finish, if there is one."""
        return None

    @property
    def stated_paths(self) -> Given:
        """The inputs that were given, with those within groups that a description bears on."""
        return self.stated

    @property
    def may_name_practice(self) -> bool:
        """Whether the model has the input `tightening_practice`, and it is left out."""
        return False

    @property
    def has_nut_factor(self) -> bool:
        """Whether the friction is given as a nut factor, and not for thread and head apart."""
        return True

    @property
    def is_unified(self) -> bool:
        return self.thread is not None and self.thread.unified


def _described_grade(description: Description) -> tuple[Grade, Assumption]:
    """The grade that a description names, or the usual class of the steel that it names."""
    grade = description.grades[0] if description.grades else GRADES(description.family or "")
    why = "The thread's description names it."
    if not description.grades and grade.name != description.family:
        why = f"The thread's description names {description.family}, whose usual class is 70."
    return grade, Assumption("grade", grade.name, why)


def needs_pitch(given: Given, *fields: str) -> Iterator[FieldError]:
    """An error if one of these fields is given for a screw that has a diameter but no pitch."""
    needing = [field for field in fields if field in given]
    if needing and "screw_diameter" in given and "pitch" not in given:
        yield missing(
            "pitch",
            f"{needing[0]} needs a pitch. Give pitch, or thread in place of screw_diameter.",
        )


# --- Results ---


class DriveResult(band.BandResult, kw_only=True):
    axial_force: Annotated[
        float, Field("Tension in the screw.", FORCE, symbol="F_in", label="Screw tension")
    ]
    nut_factor: Annotated[float, Field("Torque over tension times diameter.", symbol="K")]
    thread: Annotated[str | None, Field("The thread, as it was understood.")]
    screw_diameter: Annotated[float, Field("Major diameter of the screw.", LENGTH, symbol="d")]
    pitch: Annotated[float | None, Field("Thread pitch.", LENGTH, symbol="P")] = None
    pitch_diameter: Annotated[float | None, intermediate(LENGTH, "d_2")] = None
    stress_diameter: Annotated[float | None, intermediate(LENGTH, "d_s")] = None
    bearing_diameter: Annotated[
        float | None, Field("Mean diameter of the face under the head.", LENGTH, symbol="D_b")
    ] = None
    thread_friction: Annotated[
        float | None, Field("Thread friction, given or derived from the nut factor.", symbol="μ_th")
    ] = None
    stress_area: Annotated[float | None, Field("Tensile stress area.", AREA, symbol="A_s")] = None
    yield_strength: Annotated[
        float | None, Field("Minimum yield strength of the screw.", PRESSURE, symbol="R_p")
    ] = None
    permissible_preload: Annotated[
        float | None,
        Field(
            "Tension that, with torsion, uses 90 % of yield.",
            FORCE,
            symbol="F_perm",
            label="Permissible screw tension",
        ),
    ] = None
    screw_utilization: Annotated[
        float | None, Field("Nominal stress, with torsion, over 90 % of yield.", symbol="u")
    ] = None
    maximum_screw_utilization: Annotated[
        float | None,
        Field("The same at the top of the band. Above 1 is an overload.", symbol="u_max"),
    ] = None
    proof_utilization: Annotated[
        float | None, Field("Nominal tension over the grade's proof load.", symbol="u_proof")
    ] = None
    proof_strength: Annotated[float | None, intermediate(PRESSURE, "S_p")] = None
    screw_stress: Annotated[float | None, intermediate(PRESSURE, "σ_v")] = None
    usable_strength: Annotated[
        float | None, intermediate(PRESSURE, "R_u", "Yield that the head allows")
    ] = None
    head_strength: Annotated[
        float | None, intermediate(RATIO, "k_h", "Share that the head bears")
    ] = None
    friction_diameter: Annotated[
        float | None, intermediate(LENGTH, "D_f", "Diameter of the head's friction")
    ] = None
    twist_ratio: Annotated[
        float | None, intermediate(RATIO, "k_τ", "Shear over tensile stress")
    ] = None
    locking_stress: Annotated[float | None, intermediate(PRESSURE, "τ_p")] = None
    screw_band_high: Annotated[
        float | None, intermediate(RATIO, "k_S", "Top of the screw's band")
    ] = None
    worn_band_high: Annotated[
        float | None,
        intermediate(RATIO, "k_S,w", "Top of the screw's band, with the least locking torque"),
    ] = None
    table_preload: Annotated[
        float | None, intermediate(FORCE, "F_75", "Tension that an inch chart allows")
    ] = None
    chart_rounding: Annotated[
        float | None, intermediate(RATIO, "k_R", "Rounding of an inch chart")
    ] = None
    tool_band_high: Annotated[
        float | None, intermediate(RATIO, "k_T", "Top of the band, without scatter")
    ] = None
    cone_angle: Annotated[float | None, intermediate(ANGLE, "λ")] = None
    flat_nut_factor: Annotated[
        float | None, intermediate(RATIO, "K_0", "Nut factor under a flat head")
    ] = None


# --- Rules and assumptions ---

_PITCH_TOO_COARSE = Rule(
    "pitch",
    "impossible_geometry",
    "A pitch of {0:length} leaves no core in a screw of {1:length}. Check both and their units.",
)
_OTHER_PITCH = Rule(
    "pitch",
    "conflicting_fields",
    "This is {0:length}, and the thread has a pitch of {1:length}. Leave out pitch, or give the "
    'thread as its size alone, like "M8" or "1/4".',
)
_SPECIAL_PITCH = Rule(
    "pitch",
    "nonstandard_pitch",
    "No listed thread of this size has a pitch of {0:length}. Check it and its unit. A lead screw "
    "belongs in the power-screw model.",
)
_NO_TORQUE_LEFT = Rule(
    "prevailing_torque",
    "prevailing_exceeds_torque",
    "{0:torque} uses up the whole torque of {1:torque}. Lower it, or raise the torque.",
)
_LEAST_ABOVE_GREATEST = Rule(
    "minimum_prevailing_torque",
    "reversed_range",
    "{0:torque} is above the prevailing_torque of {1:torque}, which is the greatest. Swap them.",
)
_MAY_WEAR = Rule(
    "minimum_prevailing_torque",
    "high_prevailing_torque",
    "The locking feature takes {0:torque} of {1:torque}. As it wears, that becomes preload, which "
    "the checks do not allow for. Give its least running torque as minimum_prevailing_torque.",
)
_NO_WEAR = Assumption(
    "minimum_prevailing_torque", "prevailing_torque", "The locking feature does not wear."
)
# A locking feature that takes more than this share of the torque draws a warning.
_NOTABLE_SHARE = 0.2 * (1 + 1e-9)
_BETTER_THAN_FRICTIONLESS = Rule(
    "nut_factor",
    "impossible_nut_factor",
    "A nut factor of {0} is below {1}, which this thread has with no friction at all. Raise it.",
)
# A usual head's mean bearing diameter, over the screw's diameter.
BEARING_RATIO = 1.3
_DEFAULT_BEARING = Assumption("bearing_diameter", "1.3 d", "A usual head, for want of its size.")
_FRICTION_FROM_NUT_FACTOR = Assumption(
    "thread_friction", "from nut_factor", "The equal thread and head friction that gives this K."
)
_METRIC_AREA = Assumption("stress_area", "pi d_s^2 / 4", "The metric formula, for a given pitch.")
_THREAD_FORM = Assumption(
    "screw_diameter",
    "60 deg, single start",
    "A 60°, single-start fastening thread. A lead screw belongs in the power-screw model.",
)
# A pitch printed to two digits is this close to its thread's: 0.056 in for 18 to the inch.
_ROUNDING = 0.02


# --- Evaluation ---


class Size(Struct, gc=False):
    """A screw's size. Without a pitch, the stress area is that of the shank."""

    diameter: float
    pitch: float | None
    stress_area: float


def _has_pitch(thread: Thread, pitch: float) -> bool:
    """Whether a pitch is the thread's own, allowing for printed rounding."""
    return abs(pitch / thread.pitch - 1) <= _ROUNDING


def _reject_if_pitch_is_open(thread: Thread) -> None:
    if thread.bare and thread.series != "coarse":
        message = f"This size needs its pitch. Write {list_threads(thread.same_size)}"
        raise invalid("thread", "unknown_thread", f"{message}, or give pitch.")


def _thread_size(thread: Thread, pitch: float | None, audit: Audit) -> Size:
    """The size of a listed thread. A separate pitch completes a bare size, or else must agree."""
    diameter = thread.diameter
    if pitch is None:
        for_each(_reject_if_pitch_is_open, thread)
    elif not thread.bare:
        audit.error_if(_has_pitch(thread, pitch) == 0, _OTHER_PITCH, pitch, thread.pitch)
    else:
        core = screw.minor_diameter(diameter, pitch)
        audit.error_if(core <= 0, _PITCH_TOO_COARSE, pitch, diameter)
        listed = sum(_has_pitch(each, pitch) for each in thread.same_size)
        audit.warn_if(listed == 0, _SPECIAL_PITCH, pitch)
        area = screw.unified_stress_area if thread.unified else screw.metric_stress_area
        return Size(diameter, pitch, area(diameter, pitch))
    return Size(diameter, thread.pitch, thread.stress_area)


def _designation(thread: Thread, pitch: float) -> str:
    """The name of the listed thread that a bare size and a pitch make, or else of the size."""
    names = [thread.size, *(each.designation for each in thread.same_size)]
    index = sum(n * _has_pitch(each, pitch) for n, each in enumerate(thread.same_size, 1))
    return names[index] if isinstance(index, int) else cast("str", np.array(names)[index])


def screw_size(given: DriveInput, audit: Audit) -> Size:
    """The size of the screw, from its thread or from its diameter and pitch."""
    if given.thread:
        return _thread_size(given.thread, given.pitch, audit)
    audit.assumptions.append(_THREAD_FORM)
    diameter, pitch = given.screw_diameter, given.pitch
    assert diameter is not None
    if pitch is None:
        return Size(diameter, None, screw.circle_area(diameter))
    audit.error_if(screw.minor_diameter(diameter, pitch) <= 0, _PITCH_TOO_COARSE, pitch, diameter)
    return Size(diameter, pitch, screw.metric_stress_area(diameter, pitch))


def nominal_tension(given: DriveInput, size: Size, nut_factor: float, audit: Audit) -> float:
    """The screw's nominal tension, with the rules on its prevailing torque and nut factor."""
    diameter, pitch = size.diameter, size.pitch
    torque, prevailing = given.torque, given.prevailing_torque
    audit.error_if(prevailing >= torque * (1 - 1e-12), _NO_TORQUE_LEFT, prevailing, torque)
    if (worn := given.minimum_prevailing_torque) is not None:
        audit.error_if(worn > prevailing * (1 + 1e-12), _LEAST_ABOVE_GREATEST, worn, prevailing)
    elif "prevailing_torque" in given.stated:
        audit.assumptions.append(_NO_WEAR)
        audit.warn_if(prevailing > _NOTABLE_SHARE * torque, _MAY_WEAR, prevailing, torque)
    if pitch is not None:
        least = screw.pitch_arm(pitch) / diameter
        audit.error_if(nut_factor < least, _BETTER_THAN_FRICTIONLESS, nut_factor, least)
    return screw.axial_force(torque - prevailing, nut_factor, diameter)


def force_band(given: DriveInput) -> tuple[float, float]:
    """The least and the greatest clamping force, as fractions of the nominal one."""
    lost, least_lost = given.prevailing_torque, given.minimum_prevailing_torque
    return relative_band(given, given.torque, lost, least_lost)


def default_bearing_diameter(diameter: float, audit: Audit) -> float:
    audit.assumptions.append(_DEFAULT_BEARING)
    return BEARING_RATIO * diameter


def add_thread_details(
    result: DriveResult,
    given: DriveInput,
    size: Size,
    bearing_diameter: float,
    thread_friction: float | None,
    audit: Audit,
) -> None:
    """Fill in the results that need a pitch. A missing friction comes from the nut factor."""
    diameter, pitch = size.diameter, size.pitch
    assert pitch is not None
    if result.friction_diameter is None:
        result.friction_diameter = bearing_diameter
    if thread_friction is None:
        audit.assumptions.append(_FRICTION_FROM_NUT_FACTOR)
        thread_friction = screw.equivalent_friction(
            diameter, pitch, result.friction_diameter, result.nut_factor
        )
    if given.thread is None:
        audit.assumptions.append(_METRIC_AREA)
    elif given.pitch is not None and given.thread.bare:
        result.thread = _designation(given.thread, pitch)
    result.pitch, result.stress_area = pitch, size.stress_area
    result.pitch_diameter = screw.pitch_diameter(diameter, pitch)
    result.stress_diameter = screw.stress_diameter(diameter, pitch)
    result.bearing_diameter, result.thread_friction = bearing_diameter, thread_friction


# --- Printed equations ---


def _is_mean_basis(given: DriveInput) -> bool:
    return given.scatter_basis == "mean"


def friction_equation(nut_factor: str, diameter: str, note: str) -> Equation:
    """The printed equation of the friction behind a nut factor, for this bearing diameter."""
    return Equation(
        "thread_friction",
        f"({nut_factor} * screw_diameter - pitch / (2 * pi))"
        f" / (pitch_diameter / sqrt(3) + {diameter} / 2)",
        lambda given: given.has_nut_factor,
        note,
    )


_WORN_TOP = (
    "(torque * (1 + torque_tolerance) - minimum_prevailing_torque) / (torque - prevailing_torque)"
)

TENSION_FORMULA = "(torque - prevailing_torque) / (nut_factor * screw_diameter)"
BAND_EQUATIONS = band_equations(
    "torque_tolerance * torque / (torque - prevailing_torque)",
    Equation("band_high", f"{_WORN_TOP} * (1 + scatter)", _is_mean_basis, "worn"),
    Equation("band_high", _WORN_TOP, note="worn, from the lowest friction"),
)
PITCH_DIAMETER_EQUATION = Equation("pitch_diameter", "screw_diameter - 0.649519 * pitch")


# --- Remedies ---

_STOCKED_GRADES = ("A2-70", "A4-80", "8.8", "10.9", "12.9", "SAE 5", "SAE 8", "A574")
_LARGER_SIZES = 4


def _stronger_grades(given: DriveInput) -> Iterable[str]:
    """The stocked grades that are stronger: those of the same metal first, each weakest first."""
    own, thread = given.grade, given.thread
    diameter = thread.diameter if thread else given.screw_diameter
    if own is None or diameter is None:
        return ()
    inch = thread.unified if thread else own.inch
    fitting = [
        grade
        for grade in map(GRADES.options.__getitem__, _STOCKED_GRADES)
        if grade.at(diameter).yield_ > own.at(diameter).yield_
        and not grade.is_outside(diameter)
        and (inch is None or grade.inch in (None, inch))
    ]
    fitting.sort(key=lambda grade: (grade.metal != own.metal, grade.at(diameter).yield_))
    return [grade.name for grade in fitting]


def _larger_threads(given: DriveInput) -> Iterable[str]:
    """The next few stocked threads of the same series, each with the screw's description."""
    own = given.thread
    larger = [t for t in THREADS if own and t.series == own.series and t.diameter > own.diameter]
    # Between the first-choice metric sizes lie ones that few sellers stock.
    common = [t for t in larger if t.unified or _is_stocked_size(t.diameter * 1000)]
    # The description's words still hold, and must not be lost on the way to a pass.
    words = given.description.phrases if given.description else ()
    return [", ".join((thread.designation, *words)) for thread in common[:_LARGER_SIZES]]


def _is_stocked_size(millimetres: float) -> bool:
    size = round(millimetres, 1)
    return size in (2.5, 3, 5) or size % 2 == 0


def _may_lubricate(given: DriveInput) -> bool:
    """Whether a lubricant can be advised. A maker's torque does not protect a lubricated screw."""
    is_rated = not given.stated.isdisjoint(("rated_torque", "maximum_torque"))
    return not is_rated or given.grade is not None or given.screw_yield_strength is not None


def _lubricated_scatter(given: DriveInput) -> Iterable[str]:
    """The scatter of a lubricated screw, for one that is dry and has no friction of its own."""
    is_dry = given.stated.isdisjoint(("nut_factor", "thread_friction", "tightening_practice"))
    is_dry = is_dry and given.finish_nut_factor not in LUBRICANT_FACTORS
    return (
        [str(band.LUBRICATED_SCATTER)] if is_dry and given.scatter > band.LUBRICATED_SCATTER else []
    )


def remedies(**lubricated: object) -> tuple[RemedyRule, ...]:
    """The remedies of any screw. `lubricated` has the input by which a model's is lubricated."""
    return (
        RemedyRule("grade", "Use a stronger screw, of grade {}.", options=_stronger_grades),
        RemedyRule("screw_yield_strength", "Use a screw that yields at {}.", up_to="1100 MPa"),
        RemedyRule("thread", "Use a larger screw, {}.", options=_larger_threads),
        RemedyRule(
            "nut_factor",
            "Lubricate the screw, for a nut factor of {}.",
            down_to=0.12,
            applies=_may_lubricate,
        ),
        RemedyRule(
            "scatter",
            f"Lubricate the screw, for a nut factor of {FINISHES('lubricated')} and a scatter of "
            "{}.",
            options=_lubricated_scatter,
            applies=_may_lubricate,
            along_with=lubricated,
        ),
        LESS_SCATTER,
        LESS_FORCE,
    )


# --- Sources ---

SCATTER_SOURCE = Citation(sources.NASA_5020, assuming=["scatter"])
STRENGTH_SOURCE = Citation(sources.VDI_2230, "grade", "screw_yield_strength", "thread_friction")
GRADE_SOURCE = Citation(sources.GRADES, "grade")
THREAD_SOURCE = Citation(sources.THREADS, "thread")
