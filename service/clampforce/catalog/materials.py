"""Materials of clamped parts and of screws (`sources.MATERIALS`)."""

from msgspec import Struct

from clampforce.catalog.screws import Metal
from clampforce.units.convert import factor
from clampforce.units.kinds import EXPANSION, PRESSURE

_GPA, _MPA, _PPM = factor(PRESSURE, "GPa"), factor(PRESSURE, "MPa"), factor(EXPANSION, "ppm/K")


class Material(Struct, frozen=True):
    """A material's properties. `note` says where they are from, and which are uncertain."""

    name: str
    elastic_modulus: float
    thermal_expansion: float
    tensile_strength: float
    bearing_limit: float
    is_steel: bool
    note: str


# Modulus in GPa, expansion in ppm/K, tensile strength and bearing limit in MPa.
_TABLE = (
    ("6061-T6", 69, 23.6, 290, 260, "The bearing limit is VDI's unchecked figure for 6082."),
    ("7075-T6", 71, 23.2, 524, 410, "Minima of T651. VDI marks the bearing limit as unchecked."),
    ("mild steel", 200, 11, 400, 490, "A36's least tensile strength, and S235's bearing limit."),
    ("304", 200, 17.3, 515, 630, "Annealed minimum, with the bearing limit of 1.4303."),
    ("Ti-6Al-4V", 110, 8.8, 895, 890, "Forgings' minimum. VDI marks the bearing limit unchecked."),
)
LISTED_MATERIALS = {
    name: Material(
        name,
        modulus * _GPA,
        expansion * _PPM,
        tensile * _MPA,
        bearing * _MPA,
        name in ("mild steel", "304"),
        note,
    )
    for name, modulus, expansion, tensile, bearing, note in _TABLE
}

# Customary modulus and expansion, by the metal of a screw's grade.
SCREW_METALS: dict[Metal, tuple[float, float]] = {
    "steel": (205 * _GPA, 11.5 * _PPM),
    "stainless": (193 * _GPA, 17.3 * _PPM),
}
