"""The models, units and catalog as data, for the page and for callers that build their own."""

from collections.abc import Sequence
from math import isclose, isfinite, log10
from typing import Annotated
from urllib.parse import urlencode

from msgspec import Struct, defstruct

from clampforce.catalog import sources
from clampforce.catalog.levers import LEVERS
from clampforce.catalog.screws import Grade
from clampforce.catalog.threads import THREADS
from clampforce.core.checks import Check
from clampforce.core.fields import Field, Member, tree, value_at
from clampforce.core.inputs import describe_range
from clampforce.core.model import AnyModel
from clampforce.core.wire import Answer, Quantity, to_quantity
from clampforce.formats.text import from_texts
from clampforce.models import MODELS
from clampforce.models.cams import cam_lever, eccentric_cam
from clampforce.parsing.choice import Choice
from clampforce.parsing.names import FINISHES, GRADES, LOAD_TYPES, MATERIALS, PAIRINGS
from clampforce.units.convert import answer_scale, restate, scale
from clampforce.units.kinds import AREA, EXPANSION, FORCE, KINDS, LENGTH, PRESSURE, Kind, UnitSystem


class FieldDescription(Answer, kw_only=True):
    """One input or result."""

    path: Annotated[str, Field("Its dotted path.")]
    label: Annotated[str, Field("Its name for people.")]
    description: Annotated[str, Field("What it means.")]
    type: Annotated[
        str, Field("`quantity`, `number`, `integer`, `text`, `boolean`, `list` or `group`.")
    ]
    kind: Annotated[str | None, Field("For a number: its kind, as in `/v1/units`.")] = None
    unit: Annotated[str | None, Field("For a number: its unit in answers.")] = None
    symbol: Annotated[str | None, Field("Its symbol on the calculation sheet.")] = None
    required: Annotated[bool, Field("Whether it is always present within its group.")]
    advanced: Annotated[bool, Field("Whether it is rarely needed.")]
    default_value: Annotated[str | None, Field("What is assumed without it, as text.")] = None
    example: Annotated[str | None, Field("A valid text.")] = None
    choices: Annotated[list[str] | None, Field("The names that it accepts.")] = None
    range: Annotated[str | None, Field("The valid values, in words.")] = None
    typical_min: Annotated[Quantity | None, Field("Below this, a value draws a warning.")] = None
    typical_max: Annotated[Quantity | None, Field("Above this, a value draws a warning.")] = None
    suggestions: Annotated[
        list[str] | None, Field("Texts to offer, where others are valid too.", since=(1, 2))
    ] = None


class EquationDescription(Answer):
    """One step of the calculation."""

    output: Annotated[str, Field("The value that it gives.")]
    formula: Annotated[str, Field("In terms of inputs and earlier outputs; `**` is a power.")]
    note: Annotated[str | None, Field("The case that it is for.")] = None
    definitions: Annotated[
        list[str] | None, Field("Of the functions that the formula calls.", since=(1, 3))
    ] = None


class CheckDescription(Answer):
    """One check that a model can make."""

    name: Annotated[str, Field("Its name in results.")]
    label: Annotated[str, Field("Its name for people.")]
    asked_by: Annotated[str, Field("The input that asks for it.")]
    description: Annotated[str, Field("What its utilization is.")]
    outputs: Annotated[list[FieldDescription], Field("Its figures, for `field` and the analyses.")]
    symptom: Annotated[
        str | None, Field("What a miss means, such as `The module slips`.", since=(1, 3))
    ] = None


class ModelExample(Answer):
    """A worked example."""

    title: Annotated[str, Field("What it shows.")]
    query: Annotated[str, Field("Its input, as the query of `GET /v1/{model}`.")]
    units: Annotated[str, Field("The system that it is written in: `metric` or `us`.")]


class ModelDescription(Answer):
    """One model."""

    name: Annotated[str, Field("Its name in paths.")]
    title: Annotated[str, Field("Its name for people.")]
    version: Annotated[str, Field("Its `model_version`.")]
    summary: Annotated[str, Field("What it answers.")]
    design_variable: Annotated[str, Field("The input that is most often solved for.")]
    plot_against: Annotated[list[str], Field("The inputs most worth a plot, best first.")]
    inputs: Annotated[list[FieldDescription], Field("Each group comes before its fields.")]
    results: Annotated[list[FieldDescription], Field("Each group comes before its fields.")]
    equations: Annotated[list[EquationDescription], Field("In the order of calculation.")]
    sources: Annotated[list[str], Field("Where equations and figures come from.")]
    examples: Annotated[list[ModelExample], Field("The main one first.")]
    checks: Annotated[list[CheckDescription], Field("The checks behind its verdict.")]
    questions: Annotated[list[str], Field("The routes under `/v1/{model}/` that it answers.")]
    usual_fit: Annotated[str, Field("The input that `calibrate` fits unless told otherwise.")]
    plot_compare: Annotated[str | None, Field("A choice whose options are worth comparing.")] = None
    not_checked: Annotated[
        list[str] | None,
        Field("Ways to fail that it never checks. A pass says nothing of them.", since=(1, 2)),
    ] = None


class ModelList(Answer):
    """Every model's fields, ranges, equations and sources."""

    items: Annotated[list[ModelDescription], Field("The models.")]


class UnitKind(Answer):
    """One kind of quantity."""

    kind: Annotated[str, Field("Its name.")]
    answer_unit: Annotated[str, Field("The unit in which it is answered.")]
    units: Annotated[list[str], Field("Common units. Their other spellings are accepted too.")]
    factors: Annotated[list[float], Field("What one of each of `units` is in the answer unit.")]
    offsets: Annotated[
        list[float] | None, Field("For a temperature: each unit's zero, in the answer unit.")
    ] = None


class UnitList(Answer):
    """The kinds of quantity, and common units for each."""

    items: Annotated[list[UnitKind], Field("The kinds.")]


def _type_name(member: Member) -> str:
    if member.many or member.is_struct:
        return "list" if member.many else "group"
    if member.field.lookup:
        return "text"
    plain = {float: "number", int: "integer", bool: "boolean", str: "text"}
    return "quantity" if member.is_quantity else plain[member.type]


def _describe_field(
    path: str, member: Member, system: UnitSystem, *, is_input: bool
) -> FieldDescription:
    field = member.field
    described = FieldDescription(
        path=path,
        label=member.label,
        description=field.description,
        type=_type_name(member),
        symbol=None if member.is_struct else field.symbol,
        required=member.required,
        advanced=field.advanced,
        default_value=field.default and restate(field.default, field.kind, system),
        example=field.example,
        suggestions=list(field.suggestions) or None,
        choices=list(field.lookup.options) if isinstance(field.lookup, Choice) else None,
    )
    if member.is_number:
        described.kind, described.unit = field.kind.name, field.kind.unit(system)
        described.range = describe_range(field, system) if is_input else None
    if field.typical:
        low, high = (to_quantity(end, field.kind, system) for end in field.usual)
        described.typical_min, described.typical_max = low, high
    return described


def _describe_fields(
    struct: type[Struct], system: UnitSystem, *, is_input: bool
) -> list[FieldDescription]:
    public = {path: member for path, member in tree(struct).items() if not member.field.internal}
    return [
        _describe_field(path, member, system, is_input=is_input) for path, member in public.items()
    ]


def _describe_check(check: Check, system: UnitSystem) -> CheckDescription:
    outputs = [
        _describe_field(path, m, system, is_input=False) for path, m in check.outputs.items()
    ]
    return CheckDescription(
        check.name, check.label, check.asked_by, check.description, outputs, check.symptom
    )


def _describe_example(model: AnyModel, title: str) -> ModelExample:
    """An example. It is metric if its drive, or else its first input, is decimal in SI."""
    texts = model.examples[title]
    drive = next((path for path in model.drives if path in texts), next(iter(texts)))
    unit = value_at(from_texts(model, texts), drive).unit
    decades = log10(scale(model.inputs[drive].field.kind, unit).factor)
    is_metric = isclose(decades, round(decades), abs_tol=1e-9)
    return ModelExample(title, urlencode(texts), "metric" if is_metric else "us")


def _questions(model: AnyModel) -> list[str]:
    """The studies that a model has routes for."""
    has_route = {
        "specify": model.is_torque_driven,
        "select": model is cam_lever.MODEL,
        "setting": model is eccentric_cam.MODEL,
        "size": model is eccentric_cam.MODEL,
    }
    own = [name for name, has_it in has_route.items() if has_it]
    return [*own, "calibrate", "solve", "tolerance", "sweep"]


def _describe_model(model: AnyModel, system: UnitSystem) -> ModelDescription:
    return ModelDescription(
        model.name,
        model.title,
        model.version,
        model.summary,
        model.design_variable,
        list(model.plot_against),
        _describe_fields(model.input_type, system, is_input=True),
        _describe_fields(model.result_type, system, is_input=False),
        [
            EquationDescription(e.output, e.formula, e.note, [*e.where] or None)
            for e in model.equations
        ],
        list(map(str, model.sources)),
        [_describe_example(model, title) for title in model.examples],
        [_describe_check(check, system) for check in model.checks],
        _questions(model),
        model.usual_fit,
        model.plot_compare,
        list(model.not_checked),
    )


def describe_models(system: UnitSystem) -> ModelList:
    return ModelList([_describe_model(model, system) for model in MODELS.values()])


def _describe_kind(kind: Kind, system: UnitSystem) -> UnitKind:
    scales, answer = [scale(kind, unit) for unit in kind.common_units], answer_scale(kind, system)
    offsets = [answer.from_si(each.offset) for each in scales]
    return UnitKind(
        kind.name,
        kind.unit(system),
        list(kind.common_units),
        [each.factor / answer.factor for each in scales],
        offsets if any(offsets) else None,
    )


def describe_units(system: UnitSystem) -> UnitList:
    return UnitList([_describe_kind(kind, system) for kind in KINDS.values()])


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


def _listing(doc: str, source: str, items: Sequence[Struct]) -> Struct:
    """A catalog's entries and their source, in a struct that is named after the entries."""
    entry = type(items[0])
    fields: list[tuple[str, object]] = [
        ("items", Annotated[list[entry], Field("The entries.")]),  # type: ignore[valid-type]
        ("source", Annotated[str, Field("Where the figures come from.")]),
    ]
    name = entry.__name__.removesuffix("Entry") + "List"
    return defstruct(name, fields, namespace={"__doc__": doc})(items, source)


CATALOG_LISTS = {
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
        [PairingEntry(each.name, each.friction) for each in PAIRINGS.options.values()],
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
