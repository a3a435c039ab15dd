"""What settling and temperature do to the clamped length."""

from clampforce.catalog.grades import Grade
from clampforce.catalog.materials import SCREW_METALS
from clampforce.declare.audit import Assumption, Audit
from clampforce.declare.rules import Rule
from clampforce.models.screw.joint.fields import JointInput, LayerInput, TappedInput
from clampforce.models.screw.joint.result import JointGeometry
from clampforce.models.screw.joint.springs import figure, layers

# In micrometres, for smooth steel.
_IN_THREAD, _UNDER_HEAD_OR_NUT, _BETWEEN_PARTS = 3, 2.5, 1.5

_REVERSED = Rule(
    "joint.minimum_temperature",
    "reversed_range",
    "{0:temperature} is above the maximum of {1:temperature}. Swap them.",
)
_NO_EXPANSION = {
    path: Rule(path, "missing_field", f"A change of temperature needs this figure. {cure}")
    for path, cure in (
        ("joint.part.thermal_expansion", "Give it, or the part's material."),
        ("joint.second_part.thermal_expansion", "Give it, or the part's material."),
        ("joint.screw_expansion", "Give it; none is listed for this screw."),
    )
}


def embedding(given: JointInput, audit: Audit) -> float:
    if given.embedding is not None:
        return given.embedding
    parts: list[LayerInput | TappedInput] = [*layers(given).values(), *filter(None, [given.tapped])]
    seats = 1 if given.tapped else 2
    microns = _IN_THREAD + seats * _UNDER_HEAD_OR_NUT + (len(parts) - 1) * _BETWEEN_PARTS
    reason = "VDI 2230's figures for smooth steel faces."
    if not all(part.material and part.material.is_steel for part in parts):
        reason += " Softer or coated parts can settle more."
    audit.assumptions.append(Assumption("joint.embedding", f"{microns:g} um", reason))
    return microns * 1e-6


def growth_per_kelvin(
    given: JointInput, used: JointGeometry, grade: Grade | None, audit: Audit
) -> float:
    """How much more the parts grow than the screw within them."""
    cold, hot, then = (
        given.minimum_temperature,
        given.maximum_temperature,
        given.assembly_temperature,
    )
    # One end may be given alone, on either side of the other's default.
    if {"minimum_temperature", "maximum_temperature"} <= given.stated:
        audit.refuse_if(cold > hot + 1e-9, _REVERSED, cold, hot)
    changes = (abs(cold - then) > 1e-9) | (abs(hot - then) > 1e-9)

    def known(expansion: float | None, path: str) -> float:
        if expansion is None:
            audit.refuse_if(changes, _NO_EXPANSION[path])
        return 0.0 if expansion is None else expansion

    own = given.screw_expansion
    if own is None and grade and grade.metal in SCREW_METALS:
        own, usual = SCREW_METALS[grade.metal][1], f"Customary for a {grade.metal} screw."
        audit.assumptions.append(Assumption("joint.screw_expansion", f"{own * 1e6:g} ppm/K", usual))
    used.screw_expansion = screw = known(own, "joint.screw_expansion")
    parts = layers(given)
    rates = [
        known(figure(layer, "thermal_expansion"), f"{path}.thermal_expansion")
        for path, layer in parts.items()
    ]
    used.first_expansion, used.second_expansion = [*rates, None][:2]
    return sum(
        (rate - screw) * layer.thickness for rate, layer in zip(rates, parts.values(), strict=True)
    )
