"""What the joint's equations leave out, and the checks that therefore cannot pass."""

from clampforce.declare.audit import Audit
from clampforce.declare.checks import left_out
from clampforce.mechanics.elementwise import maximum
from clampforce.models.parts.drive.strength import SCREW_STRENGTH
from clampforce.models.screw.fields import ScrewInput
from clampforce.models.screw.joint import checks, springs
from clampforce.models.screw.joint.fields import JointInput
from clampforce.units.convert import si
from clampforce.units.kinds import PRESSURE, TEMPERATURE

# These limits are this project's judgement. A full nut is about 0.8 diameters high.
_HOTTEST = si(TEMPERATURE, "150 degC") + 1e-9
_CREEPS_BELOW = si(PRESSURE, "10 GPa") * (1 - 1e-12)
_NUT_HEIGHT = 0.8

_CREEP = left_out(
    "joint.embedding",
    "A part with a modulus under 10 GPa creeps, and can lose most of its preload. Give how far the "
    "joint settles, creep included, as joint.embedding.",
)
_MAY_CREEP = left_out(
    "joint.embedding",
    "A part with no material or elastic_modulus may be one that creeps. Give one of them, or how "
    "far the joint settles as joint.embedding.",
)
_TOO_HOT = "The listed strengths are for room temperature, and this joint is above 150 °C. Give"
_HOT_SCREW = left_out(
    "grade",
    f"{_TOO_HOT} screw_yield_strength and screw_tensile_strength at that heat, in place of grade.",
)
_HOT_ASSEMBLY = left_out(
    "joint.assembly_temperature",
    "The grade's strength is for room temperature, and the screw is tightened above 150 °C. Give "
    "screw_yield_strength at that heat, in place of grade.",
)
_HOT_PART = {
    (path, name): left_out(f"{path}.{name}", f"{_TOO_HOT} {path}.{name} at that heat.")
    for path in ("joint.part", "joint.second_part", "joint.tapped")
    for name in ("bearing_limit", "tensile_strength")
}
_SHORT_OF_NUT = left_out(
    "thread",
    "The length in the thread's description does not reach through the parts and a full nut. "
    "Correct that length, or joint.part.thickness.",
)
_LOOSE_FIT = left_out(
    "thread",
    "Stripping is computed for classes 6g/6H and 2A/2B, and the description names a looser fit. If "
    "it has one of those after all, give thread without the class.",
)


def _doubt_creep(given: JointInput, audit: Audit) -> None:
    if given.embedding is not None:
        return
    moduli = [springs.figure(part, "elastic_modulus") for part in springs.parts(given).values()]
    creeps = False
    for modulus in (*moduli, given.screw_modulus):
        if modulus is not None:
            creeps = creeps | (modulus < _CREEPS_BELOW)
    audit.leave_unchecked(creeps, _CREEP, checks.SEPARATION, checks.SLIP)
    is_unknown = any(modulus is None for modulus in moduli)
    audit.leave_unchecked(is_unknown, _MAY_CREEP, checks.SEPARATION, checks.SLIP)


def _doubt_heat(screw: ScrewInput, given: JointInput, audit: Audit) -> None:
    in_service = maximum(given.minimum_temperature, given.maximum_temperature)
    is_hot = maximum(in_service, given.assembly_temperature) > _HOTTEST
    if screw.grade:
        in_joint = [check for check in audit.resting_on("screw") if check is not SCREW_STRENGTH]
        audit.leave_unchecked(is_hot, _HOT_SCREW, *in_joint)
        audit.leave_unchecked(given.assembly_temperature > _HOTTEST, _HOT_ASSEMBLY, SCREW_STRENGTH)
    for path, part in springs.parts(given).items():
        if part.material and part.bearing_limit is None:
            audit.leave_unchecked(is_hot, _HOT_PART[path, "bearing_limit"], checks.BEARING_PRESSURE)
    if given.tapped and given.tapped.tensile_strength is None:
        rule = _HOT_PART["joint.tapped", "tensile_strength"]
        audit.leave_unchecked(is_hot, rule, checks.THREAD_STRIPPING)


def _doubt_description(screw: ScrewInput, given: JointInput, grip: float, audit: Audit) -> None:
    if not (screw.thread and (said := screw.description)):
        return
    if given.tapped and "loose fit" in dict(said.concerns):
        audit.leave_unchecked(True, _LOOSE_FIT, checks.THREAD_STRIPPING)
    if said.length is not None and not given.tapped:
        is_short = said.length * (1 + 1e-9) < grip + _NUT_HEIGHT * screw.thread.diameter
        audit.leave_unchecked(is_short, _SHORT_OF_NUT, checks.SERVICE_STRENGTH)


def withhold_passes(screw: ScrewInput, given: JointInput, grip: float, audit: Audit) -> None:
    """Applies creep, heat and the screw's description to the joint's checks, once all are made."""
    _doubt_creep(given, audit)
    _doubt_heat(screw, given, audit)
    _doubt_description(screw, given, grip, audit)
