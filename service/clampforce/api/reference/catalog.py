"""The catalog, as it is listed to callers."""

from math import isfinite
from typing import Annotated, Any

from msgspec import Struct, defstruct

from clampforce.catalog import sources
from clampforce.catalog.levers import LEVERS
from clampforce.catalog.screws import Grade
from clampforce.catalog.threads import THREADS
from clampforce.core.fields import Field
from clampforce.parsing.names import FINISHES, GRADES, LOAD_TYPES, MATERIALS, PAIRINGS
from clampforce.units.kinds import AREA, EXPANSION, FORCE, LENGTH, PRESSURE

_Name = Annotated[str, Field("The name, as a request gives it.")]


class ThreadEntry(Struct):
    """A standard thread."""

    name: _Name
    series: Annotated[str, Field("`coarse`, `fine`, `UNC`, `UNF` or `UNEF`.")]
    diameter: Annotated[float, Field("Major diameter.", LENGTH)]
    pitch: Annotated[float, Field("Pitch.", LENGTH)]
    stress_area: Annotated[float, Field("Tensile stress area, computed.", AREA)]


class GradeSizeEntry(Struct):
    """A grade's minimum strengths over one range of sizes."""

    largest_diameter: Annotated[float | None, Field("The top of the range, if any.", LENGTH)]
    proof_strength: Annotated[float | None, Field("Proof strength, if listed.", PRESSURE)]
    yield_strength: Annotated[float, Field("Minimum yield strength.", PRESSURE)]
    tensile_strength: Annotated[float, Field("Minimum tensile strength.", PRESSURE)]


class GradeEntry(Struct):
    """A screw grade, with the figures of its smallest sizes."""

    name: _Name
    yield_strength: Annotated[float, Field("Minimum yield strength.", PRESSURE)]
    tensile_strength: Annotated[float, Field("Minimum tensile strength.", PRESSURE)]
    largest_diameter: Annotated[float | None, Field("Up to which these figures hold.", LENGTH)]
    yield_strength_above: Annotated[float | None, Field("For larger screws, if known.", PRESSURE)]
    standard: Annotated[str, Field("Where the figures come from.")]
    material: Annotated[str, Field("`steel`, `stainless` or `superalloy`.")]
    smallest_diameter: Annotated[float | None, Field("From which it is listed.", LENGTH)]
    sizes: Annotated[list[GradeSizeEntry], Field("Each range of sizes, smallest first.")]


class FinishEntry(Struct):
    """A screw finish."""

    name: _Name
    nut_factor: Annotated[float, Field("K in T = K d F.")]


class MaterialEntry(Struct):
    """A material of clamped or tapped parts."""

    name: _Name
    elastic_modulus: Annotated[float, Field("Young's modulus.", PRESSURE)]
    thermal_expansion: Annotated[float, Field("Coefficient of expansion.", EXPANSION)]
    tensile_strength: Annotated[float, Field("Minimum tensile strength.", PRESSURE)]
    bearing_limit: Annotated[float, Field("Greatest pressure under a head.", PRESSURE)]
    note: Annotated[str, Field("Where the figures are from, and which are weak.")]


class PairingEntry(Struct):
    """Two materials in contact."""

    name: _Name
    friction: Annotated[float, Field("Their coefficient of friction.")]


class LoadTypeEntry(Struct):
    """A type of load, with the maker's usual safety factors."""

    name: _Name
    lowest_safety_factor: Annotated[float, Field("The bottom of the range.")]
    highest_safety_factor: Annotated[float, Field("The top of the range, and the default.")]


class CamLeverEntry(Struct):
    """A GN 927 lever, as its maker tested it."""

    name: _Name
    series: Annotated[str, Field("The maker's series.")]
    size: Annotated[int, Field("The maker's size: the lever's length in mm.")]
    hand_force: Annotated[float, Field("Hand force in the test.", FORCE)]
    hand_arm: Annotated[float, Field("Its arm.", LENGTH)]
    clamping_force: Annotated[float, Field("Clamping force in the test.", FORCE)]


def _grade_entry(grade: Grade) -> GradeEntry:
    sizes = [
        GradeSizeEntry(top if isfinite(top) else None, proof, yield_, tensile)
        for top, proof, yield_, tensile in grade.sizes
    ]
    return GradeEntry(
        grade.name,
        sizes[0].yield_strength,
        sizes[0].tensile_strength,
        sizes[0].largest_diameter,
        sizes[1].yield_strength if len(sizes) > 1 else None,
        grade.standard,
        grade.metal,
        grade.smallest_diameter or None,
        sizes,
    )


def _listing(doc: str, source: str, items: list[Any]) -> Struct:
    entry = type(items[0])
    fields: list[Any] = [
        ("items", Annotated[list[entry], Field("The entries.")]),  # type: ignore[valid-type]
        ("source", Annotated[str, Field("Where the figures come from.")]),
    ]
    name = entry.__name__.removesuffix("Entry") + "List"
    return defstruct(name, fields, namespace={"__doc__": doc})(items, source)


LISTS = {
    "threads": _listing(
        "The threads that `thread` accepts.",
        sources.THREADS,
        [ThreadEntry(t.designation, t.series, t.diameter, t.pitch, t.stress_area) for t in THREADS],
    ),
    "grades": _listing(
        "The screw grades that `grade` accepts.",
        sources.GRADES,
        list(map(_grade_entry, GRADES.options.values())),
    ),
    "finishes": _listing(
        "The finishes that `finish` accepts.",
        sources.FINISHES,
        [FinishEntry(*entry) for entry in FINISHES.options.items()],
    ),
    "pairings": _listing(
        "The materials that `rim_pairing` and `axis_pairing` accept.",
        sources.GN_927,
        [PairingEntry(*entry) for entry in PAIRINGS.options.items()],
    ),
    "load types": _listing(
        "The loads that `load_type` accepts.",
        sources.GN_927,
        [
            LoadTypeEntry(load.name, load.lowest_factor, load.highest_factor)
            for load in LOAD_TYPES.options.values()
        ],
    ),
    "cam levers": _listing(
        "The levers that `catalog_lever` accepts.",
        sources.GN_927,
        [
            CamLeverEntry(x.name, x.series, x.size, x.hand_force, x.hand_arm, x.clamping_force)
            for x in LEVERS
        ],
    ),
    "materials": _listing(
        "The materials that a joint's parts accept.",
        sources.MATERIALS,
        [
            MaterialEntry(
                m.name,
                m.elastic_modulus,
                m.thermal_expansion,
                m.tensile_strength,
                m.bearing_limit,
                m.note,
            )
            for m in MATERIALS.options.values()
        ],
    ),
}
