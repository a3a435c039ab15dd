"""The input and the result."""

from collections.abc import Iterator
from typing import Annotated

from clampforce.catalog.grades import GRADES, Grade
from clampforce.catalog.heads import HEADS, Head
from clampforce.catalog.threads import Thread, find_thread
from clampforce.catalog.threads.description import Description
from clampforce.declare.audit import Assumption, Audit
from clampforce.declare.fields import Field
from clampforce.declare.presence import Given, Input, at_most_one, exactly_one, missing, needs
from clampforce.errors import FieldError
from clampforce.models.parts.common import step
from clampforce.models.parts.torque import fields as band
from clampforce.units.kinds import ANGLE, AREA, FORCE, LENGTH, PRESSURE, RATIO, TORQUE

USUAL_NUT_FACTOR = (0.08, 0.45)
NUT_FACTOR_NAMES = "K, K factor, nut factor K, torque coefficient, torque factor, nut coefficient"
STRENGTH = ("grade", "screw_yield_strength")


class DriveInput(Input):
    torque: Annotated[
        float,
        Field(
            "Tightening torque.",
            TORQUE,
            symbol="T",
            typical=band.USUAL_TORQUE,
            aliases="tightening torque, seating torque, assembly torque, installation torque, "
            "install torque, applied torque, input torque, screw torque, target torque,"
            " final torque, recommended torque, torque setting, locking torque, "
            "Anzugsmoment, Anziehmoment, Drehmoment",
        ),
    ]
    thread: Annotated[
        Thread | None,
        Field(
            "Thread, from M1.6 to M39 or #0 to 1 1/2 in: `M8`, `M8x1`, `#6-32`, `1/4-20 UNC`. "
            "Or give screw_diameter.",
            lookup=find_thread,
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

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        yield from exactly_one(given, "thread", "screw_diameter")
        yield from at_most_one(given, "grade", "screw_yield_strength")
        yield from needs_pitch(given, *STRENGTH)
        yield from needs(given, "minimum_prevailing_torque", "prevailing_torque")

    def complete(self, audit: Audit) -> None:
        if (said := self.description) and self.stated.isdisjoint(STRENGTH):
            self.grade = _described_grade(said, audit)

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
        said = self.description
        return HEADS(said.head) if said and said.head else None

    @property
    def is_unified(self) -> bool:
        return self.thread is not None and self.thread.unified


def _described_grade(said: Description, audit: Audit) -> Grade | None:
    if not (said.grades or said.family):
        return None
    grade = said.grades[0] if said.grades else GRADES(said.family or "")
    why = "The thread's description names it."
    if not said.grades and grade.name != said.family:
        why = f"The thread's description names {said.family}, whose usual class is 70."
    audit.assumptions.append(Assumption("grade", grade.name, why))
    return grade


def needs_pitch(given: Given, *fields: str) -> Iterator[FieldError]:
    needing = [field for field in fields if field in given]
    if needing and "screw_diameter" in given and "pitch" not in given:
        yield missing("pitch", f"{needing[0]} needs a pitch. Give pitch, or use thread.")


class DriveResult(band.BandResult, kw_only=True):
    axial_force: Annotated[float, Field("Tension in the screw.", FORCE, symbol="F_in")]
    nut_factor: Annotated[float, Field("Torque over tension times diameter.", symbol="K")]
    thread: Annotated[str | None, Field("The thread, as it was understood.")]
    screw_diameter: Annotated[float, Field("Major diameter of the screw.", LENGTH, symbol="d")]
    pitch: Annotated[float | None, Field("Thread pitch.", LENGTH, symbol="P")] = None
    pitch_diameter: Annotated[float | None, Field("", LENGTH, symbol="d_2", internal=True)] = None
    stress_diameter: Annotated[float | None, Field("", LENGTH, symbol="d_s", internal=True)] = None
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
        Field("Tension that, with torsion, uses 90 % of yield.", FORCE, symbol="F_perm"),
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
    proof_strength: Annotated[float | None, Field("", PRESSURE, symbol="S_p", internal=True)] = None
    screw_stress: Annotated[float | None, step(PRESSURE, "σ_v")] = None
    usable_strength: Annotated[
        float | None, step(PRESSURE, "R_u", "Yield that the head allows")
    ] = None
    head_strength: Annotated[float | None, step(RATIO, "k_h", "Share that the head bears")] = None
    friction_diameter: Annotated[
        float | None, step(LENGTH, "D_f", "Diameter of the head's friction")
    ] = None
    twist_ratio: Annotated[float | None, step(RATIO, "k_τ", "Shear over tensile stress")] = None
    locking_stress: Annotated[float | None, step(PRESSURE, "τ_p")] = None
    screw_band_high: Annotated[float | None, step(RATIO, "k_S", "Top of the screw's band")] = None
    worn_band_high: Annotated[
        float | None, step(RATIO, "k_S,w", "Top of the screw's band, with the least locking torque")
    ] = None
    cone_angle: Annotated[float | None, step(ANGLE, "λ")] = None
    flat_nut_factor: Annotated[float | None, step(RATIO, "K_0", "Nut factor under a flat head")] = (
        None
    )
