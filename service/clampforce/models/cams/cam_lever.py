"""The cam lever: an eccentric lever that clamps within a quarter turn.

From its geometry, the force is that of the substitute wedge in the GN 927 datasheet. For a listed
lever it is the maker's tested force, in proportion to the hand force.
"""

from collections.abc import Iterator
from typing import Annotated

from clampforce.catalog import sources
from clampforce.catalog.levers import Lever
from clampforce.core.audit import Assumption, Audit
from clampforce.core.checks import left_out
from clampforce.core.fields import Field
from clampforce.core.inputs import Given, Input, exactly_one, excludes, missing
from clampforce.core.model import Equation, Model
from clampforce.core.rules import Rule
from clampforce.errors import FieldError
from clampforce.mechanics import cams
from clampforce.mechanics.elementwise import minimum, share
from clampforce.models.cams import parts, shared
from clampforce.models.cams.parts import Parts
from clampforce.models.cams.shared import CHECKS, NOT_CHECKED, load_equations, locking_equations
from clampforce.models.common import (
    BEARS_FORCE,
    HAND_FORCE,
    MaximumForce,
    check_maximum_force,
    maximum_force_equations,
)
from clampforce.parsing.levers import find_lever
from clampforce.units.kinds import FORCE, LENGTH

# --- Inputs ---

_ARMS = ("hand_arm", "rim_arm", "axis_arm")
_RISE_AND_FRICTION = (
    "stroke",
    "wedge_coefficient",
    "rim_friction",
    "rim_pairing",
    "axis_friction",
    "axis_pairing",
    "friction_tolerance",
)


class CamLeverInput(Input):
    """A cam lever, by its geometry or by its GN 927 part number."""

    catalog_lever: Annotated[
        Lever | None,
        Field(
            "A GN 927 part number, in place of geometry and friction.",
            lookup=find_lever,
            example="GN 927.7-101-M8-B",
            aliases="lever, catalogue lever, lever part number",
            label="GN 927 lever",
        ),
    ]
    hand_force: Annotated[float | None, HAND_FORCE]
    hand_arm: Annotated[float | None, shared.HAND_ARM]
    rim_arm: Annotated[
        float | None,
        Field("From the pivot to the contact.", LENGTH, symbol="l_U", typical=("2 mm", "150 mm")),
    ]
    axis_arm: Annotated[
        float | None,
        Field(
            "Radius of the pivot pin.",
            LENGTH,
            symbol="l_A",
            at_least=0,
            typical=("0.5 mm", "50 mm"),
        ),
    ]
    stroke: Annotated[
        float | None,
        Field(
            "Lift over a quarter turn. Or give wedge_coefficient.",
            LENGTH,
            symbol="h",
            typical=("0.1 mm", "30 mm"),
        ),
    ]
    wedge_coefficient: Annotated[
        float | None,
        Field(
            "Gradient of the substitute wedge, in place of stroke.",
            symbol="μ_w",
            is_tangent=True,
            at_most=1.27,
            typical=(0.01, 0.4),
            advanced=True,
        ),
    ]
    rim_friction: shared.RimFriction
    rim_pairing: shared.RimPairing
    axis_friction: shared.AxisFriction
    axis_pairing: shared.AxisPairing
    required_force: Annotated[float | None, shared.REQUIRED_FORCE]
    load_type: shared.LoadKind
    required_safety_factor: shared.RequiredSafetyFactor
    friction_tolerance: shared.FrictionTolerance
    maximum_force: MaximumForce
    parts: Parts

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        if "catalog_lever" in given:
            why = "A catalog lever answers from the maker's tests, not from geometry or friction."
            yield from excludes(given, "catalog_lever", (*_ARMS, *_RISE_AND_FRICTION, "parts"), why)
        else:
            for name in ("hand_force", *_ARMS):
                if name not in given:
                    yield missing(name, f"Give {name}, or a catalog_lever in place of geometry.")
            yield from exactly_one(given, "stroke", "wedge_coefficient")
            yield from shared.check_friction_presence(given)
        yield from shared.check_load_presence(given)


# --- Results ---


class CamLeverResult(shared.CamResult, kw_only=True):
    """A cam lever's clamping force. A catalog lever leaves out what needs geometry."""

    hand_force: Annotated[float, Field("The hand force that was used.", FORCE, symbol="F_H")]
    catalog_lever: Annotated[str | None, Field("Series and size, as understood.")] = None
    tested_hand_force: Annotated[
        float | None, Field("Hand force in the maker's test.", FORCE, symbol="F_H,test")
    ] = None
    tested_clamping_force: Annotated[
        float | None, Field("Clamping force in the maker's test.", FORCE, symbol="F_S,test")
    ] = None


# --- Rules and assumptions ---

_PIN_OUTSIDE = Rule(
    "axis_arm",
    "impossible_geometry",
    "A pin of radius {0:length} does not fit inside a rim {1:length} from the pivot. axis_arm is "
    "the pin's radius and must be less than rim_arm.",
)
_STROKE_TOO_LONG = Rule(
    "stroke",
    "impossible_geometry",
    "A rim that is on average {1:length} from the pivot cannot rise by {0:length} in a quarter "
    "turn. Check the stroke and its unit.",
)
_ABOVE_TESTED = Rule(
    "hand_force",
    "above_tested_force",
    "The maker tested this lever at {0:force}, and vouches for its thread up to that force only. "
    "The load check counts no more than the tested clamping force.",
)
_UNTESTED = left_out(
    "hand_force",
    "The lever and its thread were not tested at so high a hand force. Lower hand_force, or use a "
    "larger lever.",
)
_OTHER_LEVER = left_out(
    "catalog_lever",
    "The thread does not suit this size, so the maker's test may be of another lever. Correct "
    "catalog_lever.",
)
_TESTED_HAND_FORCE = Assumption("hand_force", "tested_hand_force", "The force of the maker's test.")
_PROPORTIONAL = Assumption(
    "catalog_lever",
    "series and size",
    "Only the series and size were read: the force is the maker's tested one, in proportion to the "
    "hand force. Whether the maker offers this thread and type is not checked.",
)


# --- Evaluation ---


def _evaluate_catalog_lever(given: CamLeverInput, lever: Lever, audit: Audit) -> CamLeverResult:
    audit.assumptions.append(_PROPORTIONAL)
    hand_force = given.hand_force
    if hand_force is None:
        audit.assumptions.append(_TESTED_HAND_FORCE)
        hand_force = lever.hand_force
    is_untested = hand_force > lever.hand_force * (1 + 1e-12)
    audit.warn_if(is_untested, _ABOVE_TESTED, lever.hand_force)
    result = CamLeverResult(
        clamping_force=lever.clamping_force * (hand_force / lever.hand_force),
        basis="catalog",
        multiplier=lever.clamping_force / lever.hand_force,
        hand_force=hand_force,
        catalog_lever=lever.name,
        tested_hand_force=lever.hand_force,
        tested_clamping_force=lever.clamping_force,
    )
    shared.check_load(result, given, minimum(result.clamping_force, lever.clamping_force), audit)
    check_maximum_force(given.maximum_force, result.clamping_force, result.clamping_force, audit)
    checks = [outcome.check for outcome in audit.outcomes]
    audit.leave_unchecked(is_untested, _UNTESTED, *checks)
    audit.leave_unchecked(lever.unlikely_thread, _OTHER_LEVER, *checks)
    return result


def _evaluate(given: CamLeverInput, audit: Audit) -> CamLeverResult:
    if given.catalog_lever is not None:
        return _evaluate_catalog_lever(given, given.catalog_lever, audit)
    hand_force, hand_arm = given.hand_force, given.hand_arm
    rim_arm, axis_arm = given.rim_arm, given.axis_arm
    assert hand_force is not None and hand_arm is not None
    assert rim_arm is not None and axis_arm is not None
    audit.error_if(axis_arm >= rim_arm, _PIN_OUTSIDE, axis_arm, rim_arm)
    shared.check_handle(hand_arm, rim_arm, audit)
    wedge = given.wedge_coefficient
    if wedge is None:
        assert given.stroke is not None
        audit.error_if(given.stroke >= 2 * rim_arm, _STROKE_TOO_LONG, given.stroke, rim_arm)
        wedge = cams.wedge_coefficient(given.stroke, rim_arm)
    rim, axis = shared.frictions(given)
    lifting_arm = rim_arm * wedge
    friction_arm = cams.friction_arm(rim_arm, rim, axis_arm, axis)
    force = cams.clamping_force(hand_force * hand_arm, lifting_arm, friction_arm)
    result = CamLeverResult(
        clamping_force=force,
        basis="calculated",
        multiplier=force / hand_force,
        wedge_coefficient=wedge,
        rim_friction=rim,
        axis_friction=axis,
        hand_force=hand_force,
    )
    shared.add_opening(result, hand_arm, lifting_arm, friction_arm, audit)
    shared.check_load(result, given, force, audit)
    rim, axis = result.lowest_rim_friction, result.lowest_axis_friction = shared.lowest_frictions(
        given
    )
    smooth_arm = cams.friction_arm(rim_arm, rim, axis_arm, axis)
    shared.check_locking(given, lifting_arm, friction_arm, share(lifting_arm, smooth_arm), audit)
    greatest = cams.clamping_force(hand_force * hand_arm, lifting_arm, smooth_arm)
    check_maximum_force(given.maximum_force, force, greatest, audit)
    result.parts = parts.check_parts(given.parts, (rim_arm, axis_arm), (force, greatest), audit)
    return result


# --- Printed equations ---

_ARM_FORMULAS = "rim_arm * wedge_coefficient", "rim_arm * rim_friction + axis_arm * axis_friction"
_CLOSING_ARM = "(rim_arm * (wedge_coefficient + rim_friction) + axis_arm * axis_friction)"
_SMOOTH_FORCE = shared.smooth_force_formula(*_ARM_FORMULAS)

_EQUATIONS = (
    Equation("wedge_coefficient", "4 * stroke / (2 * pi * rim_arm)"),
    Equation("clamping_force", f"hand_force * hand_arm / {_CLOSING_ARM}"),
    Equation(
        "clamping_force",
        "tested_clamping_force * (hand_force / tested_hand_force)",
        note="catalog",
    ),
    Equation("multiplier", "clamping_force / hand_force"),
    Equation("efficiency", f"rim_arm * wedge_coefficient / {_CLOSING_ARM}"),
    Equation(
        "release_force",
        "clamping_force * (rim_arm * (rim_friction - wedge_coefficient)"
        " + axis_arm * axis_friction) / hand_arm",
    ),
    *load_equations("min(clamping_force, tested_clamping_force)"),
    *load_equations("clamping_force"),
    *locking_equations(*_ARM_FORMULAS),
    *maximum_force_equations(_SMOOTH_FORCE, "clamping_force"),
    *parts.parts_equations("rim_arm", "axis_arm", _SMOOTH_FORCE),
)


# --- Examples ---

_EXAMPLES = {
    "Datasheet example": {
        "hand_force": "350 N",
        "hand_arm": "76 mm",
        "rim_arm": "11.5 mm",
        "axis_arm": "5 mm",
        "stroke": "1.5 mm",
        "rim_friction": "0.2",
        "axis_friction": "0.1",
    },
    "Catalog lever": {
        "catalog_lever": "GN 927.7-101-M8-B",
        "hand_force": "300 N",
        "required_force": "2 kN",
        "load_type": "pulsating",
    },
}


# --- The model ---

MODEL = Model(
    name="cam-lever",
    title="Cam lever",
    version="1.2.0",
    summary="Force of an eccentric cam lever, as a substitute wedge or from the maker's GN 927 "
    "tests, with its safety factor.",
    evaluate=_evaluate,
    input_type=CamLeverInput,
    result_type=CamLeverResult,
    checks=(*CHECKS, BEARS_FORCE, *parts.CHECKS),
    not_checked=NOT_CHECKED,
    equations=_EQUATIONS,
    sources=(sources.GN_927, parts.SOURCE),
    examples=_EXAMPLES,
    design_variable="hand_force",
    plot_against=("rim_friction", "hand_force"),
)
