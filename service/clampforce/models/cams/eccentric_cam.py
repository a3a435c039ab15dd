"""The eccentric cam: a disc on an offset pin, turned against a flat plate to any angle.

The equations are this project's own, from the moment balance with the exact sine curve. The
optional groups are in `stack` and `parts`.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import pi
from typing import Annotated

from msgspec import Struct

from clampforce.catalog import sources
from clampforce.core.audit import Audit
from clampforce.core.checks import left_out
from clampforce.core.columns import map_items
from clampforce.core.fields import Field
from clampforce.core.inputs import Given, Input
from clampforce.core.model import Citation, Equation, Model
from clampforce.core.rules import Rule
from clampforce.errors import FieldError
from clampforce.mechanics import cams
from clampforce.mechanics.elementwise import atan, minimum, share
from clampforce.mechanics.swing import Swing, rise_at
from clampforce.models.cams import parts, shared, stack
from clampforce.models.cams.parts import Parts
from clampforce.models.cams.shared import CHECKS, NOT_CHECKED, load_equations, locking_equations
from clampforce.models.cams.stack import STACK_EQUATIONS, StackInput, StackResult, Swings
from clampforce.models.common import (
    BEARS_FORCE,
    HAND_FORCE,
    MaximumForce,
    check_maximum_force,
    maximum_force_equations,
)
from clampforce.units.kinds import ANGLE, FORCE, LENGTH

# --- Inputs ---


class EccentricCamInput(Input):
    """A disc on an offset pin, turned by a lever against a flat plate."""

    hand_force: Annotated[float, HAND_FORCE]
    hand_arm: Annotated[float, shared.HAND_ARM]
    cam_radius: Annotated[
        float, Field("Radius of the disc.", LENGTH, symbol="R", typical=("2 mm", "150 mm"))
    ]
    eccentricity: Annotated[
        float,
        Field(
            "Offset of the pin from the disc's centre.",
            LENGTH,
            symbol="e",
            typical=("0.1 mm", "30 mm"),
            aliases="pin offset, cam offset",
        ),
    ]
    pin_radius: Annotated[
        float,
        Field(
            "Radius of the pivot pin.", LENGTH, symbol="r", at_least=0, typical=("0.5 mm", "50 mm")
        ),
    ]
    angle: Annotated[
        float,
        Field(
            "Lever angle, from least lift (0 deg) to dead centre (180 deg). With a stack it is the "
            "lever's stop, which may lie beyond.",
            ANGLE,
            symbol="φ",
            at_least="0 deg",
            at_most="270 deg",
            typical=("3.2 deg", "270 deg"),
            aliases="lever angle, cam angle",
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
    stack: Annotated[
        StackInput | None,
        Field("Close the lever on springy parts, for the force that it gives.", since=(1, 2)),
    ]
    maximum_force: MaximumForce
    parts: Parts

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        yield from shared.check_friction_presence(given)
        yield from shared.check_load_presence(given)


# --- Results ---


class AngleRange(Struct, gc=False):
    """A range of lever angles."""

    start: Annotated[float, Field("Where the range begins.", ANGLE)]
    end: Annotated[float, Field("Where the range ends.", ANGLE)]


class EccentricCamResult(shared.CamResult, kw_only=True):
    """An eccentric at one angle. Without a stack, the load check goes by the least force."""

    clamping_force: Annotated[
        float,
        Field(
            "The most that this hand force reaches at this angle. With a stack, the force where "
            "the lever comes to rest.",
            FORCE,
            symbol="F_S",
        ),
    ]
    least_force_over_swing: Annotated[
        float, Field("The least such force from 0 deg to this angle.", FORCE, symbol="F_least")
    ]
    least_force_angle: Annotated[float, Field("Where that least force lies.", ANGLE, symbol="φ_w")]
    lift: Annotated[float, Field("Lift since 0 deg.", LENGTH, symbol="y")]
    contact_height: Annotated[
        float, Field("From the pin's centre to the plate.", LENGTH, symbol="H")
    ]
    gradient_angle: Annotated[
        float, Field("Gradient of the rim at the contact.", ANGLE, symbol="w")
    ]
    self_locking_at_all_angles: Annotated[bool, Field("Whether it stays closed at every angle.")]
    self_locking_from: Annotated[
        float, Field("From this angle to dead centre the lever stays closed.", ANGLE)
    ]
    self_locking_ranges: Annotated[
        list[AngleRange] | None, Field("The angles at which it stays closed.", required=True)
    ] = None
    stack: Annotated[StackResult | None, Field("Present when asked for.", since=(1, 2))] = None


# --- Rules ---

_AXIS_OUTSIDE = Rule(
    "eccentricity",
    "impossible_geometry",
    "The pin's axis has to lie inside the disc, but eccentricity is {0:length} and cam_radius is "
    "{1:length}. Reduce the eccentricity, or enlarge the disc.",
)
_PIN_OUTSIDE = Rule(
    "pin_radius",
    "large_pin",
    "Eccentricity plus pin_radius is {0:length}, so the pin reaches the rim of a disc of "
    "{1:length}. That suits an eccentric shaft with large journals. Otherwise, check that both are "
    "radii.",
)
_BEYOND_CENTRE = Rule(
    "angle",
    "out_of_range",
    "{0:angle} is beyond dead centre, where the stack's spring sets the force. Give "
    "stack.stiffness and stack.gap, or at most 180 deg.",
)
_UNBOUNDED = Rule(
    "angle",
    "unbounded_force",
    "With next to no lift and no friction at {0:angle}, the force has no limit. Give the real "
    "friction, or an angle away from 0 and 180 deg.",
)
_MAY_REST_ANYWHERE = left_out(
    "stack",
    "At some angles before this one the lever opens by itself, at least with the lowest frictions, "
    "and nothing says where it comes to rest. Give stack.stiffness and stack.gap.",
)
_SHORTEST_ARM = 1e-9


# --- Evaluation ---


def _locking_ranges(slips_from: float, slips_to: float) -> list[AngleRange]:
    """The ranges of angle on either side of the one in which the cam opens by itself."""
    ranges = AngleRange(0.0, slips_from), AngleRange(slips_to, pi)
    return [part for part in ranges if part.end > part.start]


def _swing(given: EccentricCamInput, rim: float, axis: float) -> Swing:
    """The cam and the hand, with these frictions. Without a stack, its stiffness is 0."""
    friction_arm = cams.friction_arm(given.cam_radius, rim, given.pin_radius, axis)
    moment, stiffness = (
        given.hand_force * given.hand_arm,
        given.stack.stiffness if given.stack else 0.0,
    )
    return Swing(given.eccentricity, rim, friction_arm, stiffness, moment, given.angle)


def swings_of(given: EccentricCamInput) -> Swings:
    """The cam and the hand, with the nominal frictions and each worst case of them."""
    assert given.friction_tolerance is not None
    nominal = _swing(given, *shared.frictions(given))
    smooth = nominal.with_friction(1 - given.friction_tolerance)
    lowest = (
        _swing(given, *shared.lowest_frictions(given)) if shared.oiled_frictions(given) else smooth
    )
    return Swings(nominal, nominal.with_friction(1 + given.friction_tolerance), smooth, lowest)


def _close_on_stack(given: EccentricCamInput, audit: Audit) -> stack.ClosedLever | None:
    if given.stack is None:
        audit.error_if(given.angle > pi, _BEYOND_CENTRE, given.angle)
        return None
    return stack.close_lever(given.stack, swings_of(given), given.hand_arm, audit)


def _check_without_stack(
    given: EccentricCamInput, result: EccentricCamResult, arms: tuple[float, float], audit: Audit
) -> None:
    """Make the checks at the given angle, from its lifting and friction `arms`."""
    lowest = result.lowest_rim_friction, result.lowest_axis_friction = shared.lowest_frictions(
        given
    )
    smooth, lifting_arm = _swing(given, *lowest), arms[0]
    smooth_arm = cams.friction_arm(result.contact_height, lowest[0], given.pin_radius, lowest[1])
    shared.check_load(result, given, result.least_force_over_swing, audit)
    shared.check_locking(given, *arms, share(lifting_arm, smooth_arm), audit)
    if given.required_force is not None:
        loosest = smooth.locking_utilization(minimum(smooth.steepest_rise, rise_at(given.angle)))
        is_open = (loosest > 1) & (lifting_arm < smooth_arm)
        audit.leave_unchecked(is_open, _MAY_REST_ANYWHERE, shared.SELF_LOCKING)
    greatest = cams.clamping_force(smooth.moment, lifting_arm, smooth_arm)
    _check_strength(given, result, (result.clamping_force, greatest), audit)


def _check_on_stack(
    given: EccentricCamInput,
    result: EccentricCamResult,
    arms: tuple[float, float],
    closed: stack.ClosedLever,
    audit: Audit,
) -> None:
    """Make the checks where the lever comes to rest, from its lifting and friction `arms` there."""
    found = result.stack = closed.result
    assert given.stack is not None and found.peak_force is not None
    shared.check_load(result, given, closed.force, audit, found.minimum_clamping_force)
    shared.check_locking(given, *arms, closed.worst_locking, audit)
    stack.check_stop(found, given.angle, given.hand_force, given.required_force is not None, audit)
    stack.check_clearance(given.stack, audit)
    _check_strength(given, result, (found.nominal_peak_force, found.peak_force), audit)


def _check_strength(
    given: EccentricCamInput, result: EccentricCamResult, forces: tuple[float, float], audit: Audit
) -> None:
    """Check that the work and the cam's parts bear the nominal and the greatest force."""
    check_maximum_force(given.maximum_force, *forces, audit)
    radii = given.cam_radius, given.pin_radius
    result.parts = parts.check_parts(given.parts, radii, forces, audit)


def _evaluate(given: EccentricCamInput, audit: Audit) -> EccentricCamResult:
    radius, offset, pin = given.cam_radius, given.eccentricity, given.pin_radius
    audit.error_if(offset >= radius, _AXIS_OUTSIDE, offset, radius)
    audit.warn_if(offset + pin >= radius, _PIN_OUTSIDE, offset + pin, radius)
    shared.check_handle(given.hand_arm, radius, audit)
    rim, axis = shared.frictions(given)
    closed = _close_on_stack(given, audit)
    angle = closed.result.reached_angle if closed else given.angle

    def arms(at: float) -> tuple[float, float, float]:
        """The contact height, the lifting arm and the friction arm at an angle."""
        height = cams.contact_height(radius, offset, at)
        friction_arm = cams.friction_arm(height, rim, pin, axis)
        return height, cams.lifting_arm(offset, at), friction_arm

    height, lifting_arm, friction_arm = arms(angle)
    moment, weakest = given.hand_force * given.hand_arm, cams.weakest_angle(angle, rim)
    longest_arms = arms(weakest)[1:]
    arm = sum(longest_arms) if closed else lifting_arm + friction_arm
    audit.error_if(arm < _SHORTEST_ARM * radius, _UNBOUNDED, angle)
    force = closed.force if closed else cams.clamping_force(moment, lifting_arm, friction_arm)
    mean_friction_arm = cams.friction_arm(radius, rim, pin, axis)
    ratio = cams.locking_ratio(offset, rim, mean_friction_arm)
    slips_from, slips_to = cams.slipping_range(ratio, rim)
    result = EccentricCamResult(
        clamping_force=force,
        basis="calculated",
        multiplier=force / given.hand_force,
        wedge_coefficient=lifting_arm / height,
        rim_friction=rim,
        axis_friction=axis,
        least_force_over_swing=cams.clamping_force(moment, *longest_arms),
        least_force_angle=weakest,
        lift=cams.lift(offset, angle),
        contact_height=height,
        gradient_angle=atan(lifting_arm / height),
        self_locking_at_all_angles=ratio >= 1,
        self_locking_from=slips_to,
        self_locking_ranges=map_items(_locking_ranges, slips_from, slips_to),
    )
    shared.add_opening(result, given.hand_arm, lifting_arm, friction_arm, audit)
    if closed:
        _check_on_stack(given, result, (lifting_arm, friction_arm), closed, audit)
    else:
        _check_without_stack(given, result, (lifting_arm, friction_arm), audit)
    return result


# --- Printed equations ---

_FRICTION_ARM = "rim_friction * contact_height + axis_friction * pin_radius"
_SMOOTH_FORCE = shared.smooth_force_formula("eccentricity * sin(angle)", _FRICTION_ARM)

_ON_A_STACK = (
    *STACK_EQUATIONS,
    Equation(
        "release_force",
        f"clamping_force * ({_FRICTION_ARM} - eccentricity * sin(stack.reached_angle)) / hand_arm",
    ),
    Equation("allowable_load", "stack.minimum_clamping_force / required_safety_factor"),
    *load_equations("clamping_force")[1:],
    Equation(
        "checks.required_force.worst_case_utilization",
        "required_safety_factor * required_force / stack.minimum_clamping_force",
    ),
    Equation(
        "checks.self_locking.utilization",
        f"max(0, eccentricity * sin(stack.reached_angle)) / ({_FRICTION_ARM})",
        lambda given: sum(shared.frictions(given)) > 0,
    ),
    *maximum_force_equations("stack.peak_force", nominal="stack.nominal_peak_force"),
    *parts.parts_equations("cam_radius", "pin_radius", "stack.peak_force"),
)
_BY_HAND_FORCE = (
    Equation("lift", "eccentricity * (1 - cos(angle))"),
    Equation("contact_height", "cam_radius - eccentricity * cos(angle)"),
    Equation("gradient_angle", "atan(eccentricity * sin(angle) / contact_height)"),
    Equation(
        "clamping_force",
        f"hand_force * hand_arm / (eccentricity * sin(angle) + {_FRICTION_ARM})",
    ),
    Equation("multiplier", "clamping_force / hand_force"),
    Equation(
        "efficiency",
        f"eccentricity * sin(angle) / (eccentricity * sin(angle) + {_FRICTION_ARM})",
    ),
    Equation(
        "release_force",
        f"clamping_force * ({_FRICTION_ARM} - eccentricity * sin(angle)) / hand_arm",
    ),
    Equation("least_force_angle", "min(angle, angle('90 deg') + atan(rim_friction))"),
    Equation(
        "least_force_over_swing",
        "hand_force * hand_arm / (eccentricity * sin(least_force_angle) + rim_friction"
        " * (cam_radius - eccentricity * cos(least_force_angle)) + axis_friction * pin_radius)",
    ),
    *load_equations("least_force_over_swing"),
    *locking_equations("eccentricity * sin(angle)", _FRICTION_ARM),
    *maximum_force_equations(_SMOOTH_FORCE),
    *parts.parts_equations("cam_radius", "pin_radius", _SMOOTH_FORCE),
)


def _only_if(has_stack: bool, line: Equation) -> Equation:
    def applies(given: EccentricCamInput) -> bool:
        return (given.stack is not None) == has_stack and (line.when is None or line.when(given))

    return replace(line, when=applies)


_EQUATIONS = (
    *(_only_if(False, line) for line in _BY_HAND_FORCE),
    *(_only_if(True, line) for line in _ON_A_STACK),
)


# --- Examples ---

_EXAMPLES = {
    "Worked example": {
        "hand_force": "150 N",
        "hand_arm": "100 mm",
        "cam_radius": "20 mm",
        "eccentricity": "2 mm",
        "pin_radius": "6 mm",
        "angle": "135 deg",
        "rim_friction": "0.1",
        "axis_friction": "0.1",
    },
    "Locked past dead centre": {
        "hand_force": "150 N",
        "hand_arm": "60 mm",
        "cam_radius": "8 mm",
        "eccentricity": "1 mm",
        "pin_radius": "2.5 mm",
        "angle": "195 deg",
        "rim_friction": "0.1",
        "axis_friction": "0.1",
        "required_force": "1.5 kN",
        "load_type": "static",
        "stack.stiffness": "4000 N/mm",
        "stack.gap": "1.1 mm",
        "stack.gap_tolerance": "0.1 mm",
    },
    "With its parts checked": {
        "hand_force": "100 N",
        "hand_arm": "60 mm",
        "cam_radius": "8 mm",
        "eccentricity": "1 mm",
        "pin_radius": "2.5 mm",
        "angle": "195 deg",
        "rim_friction": "0.1",
        "axis_friction": "0.1",
        "required_force": "1.5 kN",
        "load_type": "static",
        "stack.stiffness": "4000 N/mm",
        "stack.gap": "1.25 mm",
        "stack.gap_tolerance": "0.1 mm",
        "stack.clearance": "0.5 mm",
        "parts.width": "10 mm",
        "parts.yield_strength": "1000 MPa",
        "parts.pin_yield_strength": "900 MPa",
    },
}


# --- The model ---

MODEL = Model(
    name="eccentric-cam",
    title="Eccentric cam",
    version="1.2.0",
    summary="Force, lift and self-locking of a circular eccentric at any angle, by the exact sine "
    "curve. On a springy stack: where the lever stops, and the force there. Derived by this "
    "project, not measured.",
    evaluate=_evaluate,
    input_type=EccentricCamInput,
    result_type=EccentricCamResult,
    checks=(*CHECKS, *stack.CHECKS, BEARS_FORCE, *parts.CHECKS),
    not_checked=NOT_CHECKED,
    equations=_EQUATIONS,
    sources=(
        sources.SINE_CURVE,
        Citation(sources.GN_927, "load_type", "rim_pairing", "axis_pairing"),
        parts.SOURCE,
    ),
    usual_fit="rim_friction",
    examples=_EXAMPLES,
    design_variable="hand_force",
    plot_against=("stack.gap", "angle"),
)
