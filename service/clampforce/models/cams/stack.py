"""An eccentric's `stack` group: the force that it really gives, on parts that are springy.

The lever turns until the hand stalls or the stop is met. Beyond dead centre it rests against that
stop, whatever the friction. The equations are in `mechanics.swing`.
"""

from math import pi
from typing import Annotated, Any, NamedTuple

from msgspec import Struct

from clampforce.core.audit import Audit
from clampforce.core.checks import Check, failure, marginality
from clampforce.core.fields import Field
from clampforce.core.inputs import Input
from clampforce.core.model import Equation
from clampforce.core.rules import Rule
from clampforce.mechanics import cams
from clampforce.mechanics import swing as swings
from clampforce.mechanics.elementwise import maximum, minimum, share, where
from clampforce.mechanics.swing import Swing
from clampforce.models.common import intermediate
from clampforce.units.kinds import ANGLE, FORCE, LENGTH, STIFFNESS

# --- Inputs ---


class StackInput(Input):
    """All that the cam strains, as one spring, and how far it is from the cam."""

    stiffness: Annotated[
        float,
        Field(
            "Of all that the cam strains, in series: work, stud, washers and frame.",
            STIFFNESS,
            symbol="k",
            typical=("10 N/mm", "2000 kN/mm"),
            aliases="stack stiffness",
        ),
    ]
    gap: Annotated[
        float,
        Field(
            "Clearance with the lever fully open, at 0 deg. Negative if the stack is preloaded.",
            LENGTH,
            symbol="g",
            at_least="-1 m",
            at_most="1 m",
            typical=("-20 mm", "60 mm"),
        ),
    ]
    gap_tolerance: Annotated[
        float,
        Field(
            "How far the gap may be from that either way, by the work's thickness and the setting.",
            LENGTH,
            symbol="t_g",
            is_tolerance=True,
            at_least=0,
            at_most="1 m",
            typical=("1 um", "5 mm"),
            default="0 mm",
            reason="The gap is exact. A real one is not, and the force is sensitive to it.",
        ),
    ]
    clearance: Annotated[
        float | None,
        Field(
            "The least that must be free when the lever is open, to get the work in and out.",
            LENGTH,
            symbol="c",
            at_least=0,
            at_most="1 m",
            typical=("0.01 mm", "60 mm"),
            since=(1, 3),
        ),
    ]


# --- Results ---


class StackResult(Struct, kw_only=True, gc=False):
    """Where the lever comes to rest, and the forces on the way."""

    reached_angle: Annotated[
        float, Field("Where the hand stalls, or else the stop.", ANGLE, symbol="φ_r")
    ]
    reaches_stop: Annotated[bool, Field("Whether the hand closes the lever to its stop.")]
    bite_angle: Annotated[
        float, Field("Where the cam first touches; 180 deg if it never does.", ANGLE, symbol="φ_b")
    ]
    peak_hand_force: Annotated[
        float, Field("The most that closing takes.", FORCE, symbol="F_close")
    ]
    opening_force: Annotated[
        float, Field("The most that opening takes, on the way back.", FORCE, symbol="F_back")
    ]
    minimum_clamping_force: Annotated[
        float, Field("The least, over the tolerances of gap and friction.", FORCE, symbol="F_min")
    ]
    maximum_clamping_force: Annotated[
        float, Field("The greatest, over the same.", FORCE, symbol="F_max")
    ]
    least_reached_angle: Annotated[
        float, Field("The least that the lever reaches, over the same.", ANGLE, symbol="φ_min")
    ]
    peak_force: Annotated[
        float | None,
        Field(
            "The greatest force on the way, over the same. It may be at dead centre.",
            FORCE,
            symbol="F_pk",
            since=(1, 3),
        ),
    ] = None
    hand_force_to_stop: Annotated[
        float | None,
        Field(
            "The push that takes the lever to its stop, whether or not the hand gives that.",
            FORCE,
            symbol="F_stop",
            since=(1, 3),
        ),
    ] = None
    maximum_hand_force_to_stop: Annotated[
        float | None,
        Field(
            "The same with the narrowest gap and the higher frictions.",
            FORCE,
            symbol="F_stop,max",
            since=(1, 3),
        ),
    ] = None
    nominal_peak_force: Annotated[float, intermediate(FORCE, "F_way")] = 0.0


# --- Rules and checks ---

_CONTACT = Check(
    "contact",
    "stack",
    "The gap over the cam's lift at its stop. At 1 it clamps nothing.",
    "u_g",
    failure(
        "stack.gap",
        "The cam clamps nothing: at its stop it lifts {3:length}, and the gap is {2:length}. "
        "Narrow the gap, or move the stop towards 180 deg.",
    ),
    marginality(
        "stack.gap",
        "At the wide end of its tolerance the gap is more than the cam's lift of {3:length}, so it "
        "clamps nothing. Narrow the gap.",
    ),
    symptom="The cam does not touch the work",
)
_LEVER_MOVES = Check(
    "lever_moves",
    "stack",
    "The hand force that starts the lever against a preload, over the one given.",
    "u_0",
    failure(
        "stack.gap",
        "The hand cannot start the lever: the stack is preloaded to {2:force}, which takes {0} "
        "times the hand force. Widen the gap.",
    ),
    marginality(
        "stack.gap",
        "In the worst case the preload is so high that starting the lever takes {1} times the hand "
        "force. Widen the gap.",
    ),
    symptom="The hand cannot start the lever",
)
REACHES_STOP = Check(
    "reaches_stop",
    "stack",
    "The push that takes the lever to its stop past dead centre, over the hand force.",
    "u_S",
    failure(
        "hand_force",
        "The hand stalls before dead centre, so the lever does not lock. Reaching its stop takes "
        "{2:force}, and {3:force} in the worst case. Widen the gap, or use a longer lever.",
    ),
    marginality(
        "hand_force",
        "With the narrowest gap and the higher frictions the hand stalls before dead centre: "
        "reaching the stop then takes {3:force}. Widen the gap, or use a longer lever.",
    ),
    symptom="The lever stalls before its stop",
)
_CLEARANCE = Check(
    "clearance",
    "stack.clearance",
    "The clearance that is needed, over the gap under the open cam.",
    "u_c",
    failure("stack.gap", "The open cam does not leave {2:length} free. Widen the gap."),
    marginality(
        "stack.gap",
        "At the narrow end of its tolerance, the open cam does not leave {2:length} free. Widen "
        "the gap.",
    ),
    symptom="The open cam leaves too little room",
)
CHECKS = (_CONTACT, _LEVER_MOVES, REACHES_STOP, _CLEARANCE)
NEVER_RELEASES = Rule(
    "stack.gap",
    "never_releases",
    "The open lever leaves up to {1:force} on the work ({0:force} at the nominal gap). To free "
    "the work, widen the gap.",
)
_SHORT_OF_STOP = Rule(
    "stack.gap",
    "short_of_stop",
    "The hand may stall at {0:angle}, short of dead centre, where only friction holds the lever. "
    "To lock it against its stop, widen the gap or push harder.",
)
# A cam that only just touches clamps nothing.
_TOUCHING = 1 + 1e-9
# A length that rounding may leave of one that is nothing, in m.
_TRACE = 1e-15


# --- Evaluation ---


class Swings(NamedTuple):
    """One cam with its nominal frictions, and with each end of their tolerance.

    `oiled` has the lowest frictions of all. It is `smooth` itself unless a dry metal was named.
    """

    nominal: Swing
    rough: Swing
    smooth: Swing
    oiled: Swing


class ClosedLever(NamedTuple):
    """A closed lever: its force, and the worst case of its self-locking."""

    result: StackResult
    force: float
    worst_locking: float


def _check_travel(given: StackInput, cam: Swings, audit: Audit) -> None:
    """Check that the cam reaches its work, and that the hand can start. Only a miss is listed."""
    gap, wide, narrow = given.gap, given.gap + given.gap_tolerance, given.gap - given.gap_tolerance
    swing = cam.nominal
    lift = cams.lift(swing.eccentricity, swing.stop)
    nominal, worst = (where(each < 0, 0.0, _TOUCHING * share(each, lift)) for each in (gap, wide))
    audit.check(_CONTACT, nominal, worst, gap, lift, asked=False)
    start, hardest = swing.closing_moment(0.0, gap), cam.rough.closing_moment(0.0, narrow)
    preload = swing.force(0.0, gap)
    audit.check(_LEVER_MOVES, start / swing.moment, hardest / swing.moment, preload, asked=False)
    audit.warn_if(narrow < -_TRACE, NEVER_RELEASES, preload, swing.force(0.0, narrow))


def close_lever(given: StackInput, cam: Swings, hand_arm: float, audit: Audit) -> ClosedLever:
    """Close the lever on its stack, nominally and over the tolerances."""
    gap, wide, narrow = given.gap, given.gap + given.gap_tolerance, given.gap - given.gap_tolerance
    swing = cam.nominal
    end, to_stop = swing.end(gap, swing.hardest_rise()), swing.moment_to_stop(gap)
    spread = swings.spread(cam.smooth, cam.rough, narrow, wide)
    oiled = spread if cam.oiled is cam.smooth else swings.spread(cam.oiled, cam.rough, narrow, wide)
    _check_travel(given, cam, audit)
    is_short = (swing.stop > pi) & (spread.least_angle <= pi)
    audit.warn_if(is_short, _SHORT_OF_STOP, spread.least_angle)
    on_the_way = maximum(swing.force(end.rise, gap), end.force)
    result = StackResult(
        reached_angle=swing.reached_angle(end),
        reaches_stop=end.stalls == 0,
        bite_angle=swings.angle_at(gap / swing.eccentricity),
        peak_hand_force=where(end.stalls, swing.moment, to_stop) / hand_arm,
        opening_force=swing.opening_moment(gap, end) / hand_arm,
        minimum_clamping_force=minimum(spread.least_force, end.force),
        maximum_clamping_force=maximum(spread.greatest_force, end.force),
        least_reached_angle=spread.least_angle,
        peak_force=maximum(oiled.peak_force, on_the_way),
        hand_force_to_stop=to_stop / hand_arm,
        maximum_hand_force_to_stop=cam.rough.moment_to_stop(narrow) / hand_arm,
        nominal_peak_force=on_the_way,
    )
    return ClosedLever(result, end.force, oiled.worst_locking)


def check_stop(result: StackResult, stop: float, hand: float, has_load: bool, audit: Audit) -> None:
    """Check that the hand reaches a stop past dead centre. Without a load only a miss is listed."""
    push, hardest = result.hand_force_to_stop, result.maximum_hand_force_to_stop
    assert push is not None and hardest is not None
    nominal, worst = (where(stop > pi, each / hand, 0.0) for each in (push, hardest))
    audit.check(REACHES_STOP, nominal, worst, push, hardest, asked=has_load and stop > pi)


def check_clearance(given: StackInput, audit: Audit) -> None:
    if (needed := given.clearance) is not None:
        free = given.gap + _TRACE
        nominal, worst = share(needed, free), share(needed, free - given.gap_tolerance)
        audit.check(_CLEARANCE, nominal, worst, needed)


# --- Printed equations ---


def _is_over_centre(given: Any) -> bool:
    return bool(given.angle > pi)


STACK_EQUATIONS = (
    Equation("stack.bite_angle", "acos(max(-1, min(1, 1 - stack.gap / eccentricity)))"),
    Equation("lift", "eccentricity * (1 - cos(stack.reached_angle))"),
    Equation("contact_height", "cam_radius - eccentricity * cos(stack.reached_angle)"),
    Equation("gradient_angle", "atan(eccentricity * sin(stack.reached_angle) / contact_height)"),
    Equation(
        "clamping_force",
        "stack.stiffness * max(0, lift - stack.gap)",
        note="where the hand stalls, or at the stop",
    ),
    Equation(
        "checks.reaches_stop.utilization", "stack.hand_force_to_stop / hand_force", _is_over_centre
    ),
    Equation(
        "checks.reaches_stop.worst_case_utilization",
        "stack.maximum_hand_force_to_stop / hand_force",
        _is_over_centre,
    ),
    Equation(
        "checks.clearance.worst_case_utilization",
        "stack.clearance / (stack.gap - stack.gap_tolerance)",
        lambda given: given.stack.clearance > 0,
    ),
)
