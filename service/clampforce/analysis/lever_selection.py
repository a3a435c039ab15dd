"""Which GN 927 levers hold a load."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, Context
from typing import Annotated, Any

from msgspec import Struct

from clampforce.catalog.levers import LEVERS, Lever
from clampforce.core.audit import Assumption, Audit, ResultWarning
from clampforce.core.fields import Field
from clampforce.core.inputs import Given, Input, Reader
from clampforce.core.model import Form
from clampforce.core.rules import Rule
from clampforce.core.wire import Design, value_writer, wire_result
from clampforce.errors import FieldError
from clampforce.models.cams.cam_lever import MODEL
from clampforce.models.cams.shared import (
    REQUIRED_FORCE,
    LoadKind,
    RequiredSafetyFactor,
    check_load_presence,
    required_factor,
)
from clampforce.models.common import HAND_FORCE, suffices
from clampforce.units.convert import answer_factor
from clampforce.units.kinds import FORCE, UnitSystem


class LeverSelectionInput(Input):
    """A load for which a GN 927 lever is wanted."""

    required_force: Annotated[float, REQUIRED_FORCE]
    load_type: LoadKind
    required_safety_factor: RequiredSafetyFactor
    maximum_hand_force: Annotated[
        float | None,
        Field("The most that the operator should push.", FORCE, typical=HAND_FORCE.typical),
    ]

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        return check_load_presence(given)


class LeverCandidate(Struct):
    """One lever, measured against the load."""

    catalog_lever: Annotated[str, Field("Series and size, as `/v1/cam-lever` takes them.")]
    series: Annotated[str, Field("The maker's series.")]
    size: Annotated[int, Field("The maker's size: the lever's length in mm.")]
    hand_force: Annotated[
        float, Field("Hand force that holds the load with the required safety factor.", FORCE)
    ]
    tested_hand_force: Annotated[float, Field("Hand force in the maker's test.", FORCE)]
    clamping_force: Annotated[
        float, Field("At the tested hand force, or at maximum_hand_force if that is less.", FORCE)
    ]
    allowable_load: Annotated[float, Field("That force over the required factor.", FORCE)]
    safety_factor: Annotated[float, Field("That force over the required force.")]
    force_at_hand_force: Annotated[
        float | None, Field("The clamping force that `hand_force` gives.", FORCE, since=(1, 3))
    ] = None


class LeverSelectionResult(Struct):
    """The levers that hold the load."""

    candidates: Annotated[
        list[LeverCandidate], Field("Smallest first; within a size, the lightest to close first.")
    ]
    required_safety_factor: Annotated[float, Field("The factor that was applied.")]
    strongest: Annotated[
        LeverCandidate | None, Field("When there is no candidate: the lever that comes nearest.")
    ]
    sufficient_hand_force: Annotated[
        float | None,
        Field(
            "When only maximum_hand_force prevents a choice: the least push that would do.",
            FORCE,
            since=(1, 3),
        ),
    ] = None


_NONE_HOLDS = Rule(
    "required_force",
    "no_lever_holds",
    "No GN 927 lever holds {0:force} with a safety factor of {1}. The strongest holds {2:force} "
    "with that factor. Share the load between several levers, or use a screw.",
)
_WITHIN_TESTS = Assumption(
    "maximum_hand_force", "tested_hand_force", "No lever is taken past the maker's tested force."
)
FORM = Form(LeverSelectionInput)
_read = Reader(LeverSelectionInput).read


def _candidate(lever: Lever, given: LeverSelectionInput, factor: float) -> LeverCandidate:
    push = min(lever.hand_force, given.maximum_hand_force or lever.hand_force)
    force = lever.clamping_force * (push / lever.hand_force)
    return LeverCandidate(
        catalog_lever=lever.name,
        series=lever.series,
        size=lever.size,
        hand_force=lever.hand_force * given.required_force * factor / lever.clamping_force,
        tested_hand_force=lever.hand_force,
        clamping_force=force,
        allowable_load=force / factor,
        safety_factor=force / given.required_force,
        force_at_hand_force=given.required_force * factor,
    )


def _push_harder(lever: LeverCandidate, system: UnitSystem) -> ResultWarning:
    """The warning that a lever would hold with more than the operator may push."""
    push = f"{lever.hand_force / answer_factor(FORCE, system):.12g}"
    message = (
        "No GN 927 lever holds this load within maximum_hand_force. A push of "
        f"{Context(3, ROUND_CEILING).create_decimal(push):f} {FORCE.unit(system)} would do, on "
        f"{lever.catalog_lever}. Allow that, or share the load between several levers."
    )
    return ResultWarning(_NONE_HOLDS.code, message, _NONE_HOLDS.field)


def select_levers(wire: Design, system: UnitSystem) -> Any:
    """The answer to a `LeverSelectionInput` in its wire form."""
    audit = Audit(system)
    given = _read(wire, audit)
    factor = required_factor(given, audit)
    assert factor is not None
    if given.maximum_hand_force is None:
        audit.assumptions.append(_WITHIN_TESTS)
    levers = sorted(
        (_candidate(lever, given, factor) for lever in LEVERS),
        key=lambda lever: (lever.size, lever.hand_force, lever.series),
    )
    holding = [lever for lever in levers if suffices(lever.safety_factor, factor)]
    strongest = max(levers, key=lambda lever: lever.clamping_force)
    result = LeverSelectionResult(holding, factor, None if holding else strongest)
    able = [lever for lever in levers if suffices(lever.tested_hand_force, lever.hand_force)]
    if able and not holding:
        lightest = min(able, key=lambda lever: lever.hand_force)
        result.sufficient_hand_force = lightest.hand_force
        audit.warnings.append(_push_harder(lightest, system))
    audit.warn_if(not able, _NONE_HOLDS, given.required_force, factor, strongest.allowable_load)
    return wire_result(LeverSelectionResult)(
        MODEL.name,
        MODEL.version,
        *value_writer(LeverSelectionResult, system)(result),
        audit.assumptions,
        audit.warnings,
    )
