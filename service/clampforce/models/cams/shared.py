"""What the cam lever and the eccentric cam share: hand, friction, opening and the checks.

The friction pairings and the safety factors by type of load are from the GN 927 datasheet.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Protocol

from msgspec import Struct

from clampforce.catalog.levers import LoadType, Pairing
from clampforce.core.audit import Assumption, Audit
from clampforce.core.checks import Check, failure, marginality
from clampforce.core.fields import Field
from clampforce.core.inputs import Given, exactly_one, missing
from clampforce.core.model import Equation
from clampforce.core.rules import Rule
from clampforce.errors import FieldError
from clampforce.mechanics import cams
from clampforce.mechanics.elementwise import maximum, share, where
from clampforce.models.cams.parts import PartsResult
from clampforce.models.common import USUAL_FORCE, friction_field, intermediate, suffices
from clampforce.parsing.names import LOAD_TYPES, PAIRINGS
from clampforce.units.kinds import FORCE, LENGTH, RATIO

# --- Inputs ---

HAND_ARM = Field(
    "From the pivot to where the hand pushes.",
    LENGTH,
    symbol="l_H",
    typical=("10 mm", "1 m"),
    aliases="lever length, handle length, lever arm",
)
REQUIRED_FORCE = Field(
    "The load to be held. Needs load_type or required_safety_factor.",
    FORCE,
    symbol="F_req",
    typical=USUAL_FORCE,
    aliases="required clamp force, required load, holding force",
    hints="load",
)

RimFriction = Annotated[
    float | None,
    friction_field(
        "Friction at the rim. Or give rim_pairing.",
        "μ_1",
        aliases="friction",
        chosen_by="rim_pairing",
    ),
]
AxisFriction = Annotated[
    float | None,
    friction_field(
        "Friction at the pivot. Or give axis_pairing.",
        "μ_2",
        aliases="friction, pivot friction, pin friction",
        chosen_by="axis_pairing",
    ),
]
RimPairing = Annotated[
    Pairing | None,
    Field("Materials at the rim, for their friction.", lookup=PAIRINGS, advanced=True),
]
AxisPairing = Annotated[
    Pairing | None,
    Field("Materials at the pivot, for their friction.", lookup=PAIRINGS, advanced=True),
]
LoadKind = Annotated[
    LoadType | None,
    Field(
        "Sets the safety factor: 1.5 static, 2.4 pulsating, 4 alternating.",
        lookup=LOAD_TYPES,
        aliases="type of loading, load case",
    ),
]
RequiredSafetyFactor = Annotated[
    float | None,
    Field(
        "The safety factor needed to pass; overrides load_type.",
        symbol="S_req",
        at_least=1,
        typical=(1, 10),
        advanced=True,
    ),
]
FrictionTolerance = Annotated[
    float | None,
    Field(
        "How much lower both frictions may be, as a fraction, for self-locking and the greatest "
        "force. On a stack they may be as much higher, too. Without it, a dry metal pairing may "
        "also be oiled.",
        symbol="t_μ",
        is_tolerance=True,
        at_least=0,
        below=1,
        typical=(0.01, 0.75),
        default="0.25",
        reason="This service's judgement of oil, wear and polish.",
        unless=("catalog_lever",),
        advanced=True,
        since=(1, 2),
    ),
]


class _LoadInput(Protocol):
    """The fields that set the required safety factor."""

    load_type: LoadType | None
    required_safety_factor: float | None


class _CamInput(_LoadInput, Protocol):
    """The fields above, as both cams' inputs have them."""

    rim_friction: float | None
    rim_pairing: Pairing | None
    axis_friction: float | None
    axis_pairing: Pairing | None
    required_force: float | None
    friction_tolerance: float | None
    stated: Given


def check_friction_presence(given: Given) -> Iterator[FieldError]:
    yield from exactly_one(given, "rim_friction", "rim_pairing")
    yield from exactly_one(given, "axis_friction", "axis_pairing")


def check_load_presence(given: Given) -> Iterator[FieldError]:
    if "required_force" in given and given.isdisjoint(("load_type", "required_safety_factor")):
        yield missing(
            "load_type",
            'required_force needs load_type ("static", "pulsating" or "alternating") or '
            "required_safety_factor.",
        )


# --- Results ---


class CamResult(Struct, kw_only=True, gc=False):
    clamping_force: Annotated[float, Field("Force with which the cam clamps.", FORCE, symbol="F_S")]
    basis: Annotated[
        str, Field("`calculated` from geometry, or scaled from the maker's `catalog`.")
    ]
    multiplier: Annotated[float, Field("Clamping force over hand force.", symbol="M")]
    wedge_coefficient: Annotated[
        float | None, Field("Gradient of the rim: rise over run.", symbol="μ_w")
    ] = None
    efficiency: Annotated[
        float | None, Field("Frictionless closing arm over the actual one.", symbol="η")
    ] = None
    release_force: Annotated[
        float | None,
        Field("Hand force to open; negative if it opens by itself.", FORCE, symbol="F_open"),
    ] = None
    self_locking: Annotated[bool | None, Field("Whether the lever stays closed unheld.")] = None
    rim_friction: Annotated[float | None, Field("Friction at the rim.", symbol="μ_1")] = None
    axis_friction: Annotated[float | None, Field("Friction at the pivot.", symbol="μ_2")] = None
    required_safety_factor: Annotated[
        float | None, Field("The factor needed to pass.", symbol="S_req")
    ] = None
    allowable_load: Annotated[
        float | None, Field("Greatest load held with that factor.", FORCE, symbol="F_allow")
    ] = None
    safety_factor: Annotated[
        float | None, Field("Dependable force over the required force.", symbol="S")
    ] = None
    passes: Annotated[
        bool | None, Field("Whether the factor suffices and the lever stays closed.")
    ] = None
    parts: Annotated[PartsResult | None, Field("Present when asked for.", since=(1, 3))] = None
    lowest_rim_friction: Annotated[float | None, intermediate(RATIO, "μ_1,min")] = None
    lowest_axis_friction: Annotated[float | None, intermediate(RATIO, "μ_2,min")] = None


# --- Rules and checks ---

_OPENS = Rule(
    "rim_friction",
    "not_self_locking",
    "The cam is not self-locking: it opens when the hand lets go. Use a gentler rise or more "
    "friction, or latch the lever.",
)
_SHORT_HANDLE = Rule(
    "hand_arm",
    "short_lever",
    "The hand arm of {0:length} is shorter than the cam's own radius. Check both and their units.",
)
_LOW_FACTOR = Rule(
    "required_safety_factor",
    "low_safety_factor",
    "{0} is below the {1} that the maker asks for this type of load. Raise it, or justify it.",
)
_HOLDS_LOAD = Check(
    "required_force",
    "required_force",
    "Required over actual safety factor against the load.",
    "u_F",
    failure(
        "required_force",
        "The safety factor is {2}, below the required {3}: this cam may hold only {4:force}. Use a "
        "larger lever, or share the load between several.",
    ),
    marginality(
        "required_force",
        "The nominal force suffices, but over the tolerances of gap and friction it can fall to "
        "{5:force}. Set another gap, narrow its tolerance, or make the stack softer.",
    ),
    symptom="The cam holds too little",
)
SELF_LOCKING = Check(
    "self_locking",
    "required_force",
    "The arm of the gradient, which opens the lever, over the arms of friction, which hold it.",
    "u_L",
    failure("rim_friction", "The cam holds nothing unless its lever is held or latched."),
    marginality(
        "rim_friction",
        "The lever stays closed, but opens by itself if its frictions are {2} of what was given. "
        "Use a gentler rise, close it nearer to dead centre, or latch it.",
    ),
    symptom="The lever opens by itself",
)
_LOCKS_WHEN_OILED = replace(
    SELF_LOCKING,
    marginal=marginality(
        "friction_tolerance",
        "The lever stays closed while it is dry, but a drop of oil opens it. Use a gentler rise, "
        "close it nearer to dead centre, or latch it. If it is sure to stay dry, give "
        "friction_tolerance.",
    ),
)
CHECKS = (_HOLDS_LOAD, SELF_LOCKING)
NOT_CHECKED = (
    "the strength of lever, stop and stud",
    "the pin's strength and the contact's stress, unless its parts are given",
    "wear",
    "opening under vibration",
    "fatigue",
)
# Even with exact frictions, a lever that is just balanced has no margin.
_LEAST_TOLERANCE = 1e-11
_MAY_BE_OILED = "The datasheet's lubricated friction, since oil may reach dry metal."
_TOP_OF_RANGE = {
    load.name: Assumption(
        "required_safety_factor",
        f"{load.highest_factor:g}",
        f"Top of the maker's range for {load.name} loads. Use more where safety demands it.",
    )
    for load in LOAD_TYPES.options.values()
}


# --- Evaluation ---


def frictions(given: _CamInput) -> tuple[float, float]:
    """The friction at the rim and at the pivot, each given or from its pairing."""
    rim = given.rim_pairing.friction if given.rim_pairing else given.rim_friction
    axis = given.axis_pairing.friction if given.axis_pairing else given.axis_friction
    assert rim is not None and axis is not None
    return rim, axis


def oiled_frictions(given: _CamInput) -> dict[str, float]:
    """The friction that oil would give each dry metal pairing, by its field.

    Oil halves it, which the default tolerance does not cover. A stated tolerance overrides that.
    """
    if "friction_tolerance" in given.stated:
        return {}
    pairings = {"rim_pairing": given.rim_pairing, "axis_pairing": given.axis_pairing}
    return {name: p.oiled_friction for name, p in pairings.items() if p and p.oiled_friction}


def tolerated_frictions(given: _CamInput) -> tuple[float, float]:
    """Both frictions at the low end of their tolerance."""
    assert given.friction_tolerance is not None
    (rim, axis), left = frictions(given), 1 - maximum(given.friction_tolerance, _LEAST_TOLERANCE)
    return left * rim, left * axis


def lowest_frictions(given: _CamInput) -> tuple[float, float]:
    """Both frictions in the worst case for locking and for too much force, oil included."""
    (rim, axis), oiled = tolerated_frictions(given), oiled_frictions(given)
    return oiled.get("rim_pairing", rim), oiled.get("axis_pairing", axis)


def check_handle(hand_arm: float, radius: float, audit: Audit) -> None:
    audit.warn_if(hand_arm < radius, _SHORT_HANDLE, hand_arm)


def add_opening(
    result: CamResult, hand_arm: float, lifting_arm: float, friction_arm: float, audit: Audit
) -> None:
    """Fill in the efficiency, the release force and the self-locking, from the two arms."""
    lifting = maximum(lifting_arm, 0.0)  # beyond dead centre nothing is lifted
    result.efficiency = lifting / maximum(lifting + friction_arm, 1e-300)
    result.release_force = cams.release_force(
        result.clamping_force, hand_arm, lifting_arm, friction_arm
    )
    result.self_locking = friction_arm > lifting_arm
    audit.warn_if(friction_arm <= lifting_arm, _OPENS)


def required_factor(given: _LoadInput, audit: Audit) -> float | None:
    """The safety factor needed to pass: as given, or else the highest for the type of load."""
    load, stated = given.load_type, given.required_safety_factor
    if load is None:
        return stated
    if stated is None:
        audit.assumptions.append(_TOP_OF_RANGE[load.name])
        return load.highest_factor
    audit.warn_if(stated < load.lowest_factor, _LOW_FACTOR, stated, load.lowest_factor)
    return stated


def check_load(
    result: CamResult, given: _CamInput, dependable: float, audit: Audit, least: float | None = None
) -> None:
    """Fill in the allowable load, and check any required force against the `dependable` one.

    `least` is the force in the worst case, where there are tolerances.
    """
    least = dependable if least is None else least
    required, load, locks = required_factor(given, audit), given.required_force, result.self_locking
    if required is not None:
        result.required_safety_factor, result.allowable_load = required, least / required
    if required is not None and load is not None:
        result.safety_factor = factor = dependable / load
        result.passes = suffices(factor, required) & (True if locks is None else locks)
        nominal, worst = share(required, factor), share(required, least / load)
        audit.check(_HOLDS_LOAD, nominal, worst, factor, required, least / required, least)


def check_locking(
    given: _CamInput, lifting_arm: float, friction_arm: float, worst: float, audit: Audit
) -> None:
    """Check that the lever stays closed. `worst` is the utilization with the lowest frictions.

    Without a load only a miss is listed: a cam that merely locks has met no requirement.
    """
    assert given.friction_tolerance is not None
    oiled = oiled_frictions(given)
    for name, friction in oiled.items():
        audit.assumptions.append(Assumption(name, f"{friction:g} in the worst case", _MAY_BE_OILED))
    utilization = where(lifting_arm < 0, 0.0, share(lifting_arm, friction_arm))
    audit.check(
        _LOCKS_WHEN_OILED if oiled else SELF_LOCKING,
        utilization,
        maximum(utilization, worst),
        worst * (1 - given.friction_tolerance),
        asked=given.required_force is not None,
    )


# --- Printed equations ---


def load_equations(dependable: str) -> tuple[Equation, ...]:
    return (
        Equation("allowable_load", f"{dependable} / required_safety_factor"),
        Equation("safety_factor", f"{dependable} / required_force"),
        Equation("checks.required_force.utilization", "required_safety_factor / safety_factor"),
    )


_LOWEST_FRICTIONS = (
    Equation(
        "lowest_rim_friction",
        "(1 - friction_tolerance) * rim_friction",
        lambda given: "rim_pairing" not in oiled_frictions(given),
    ),
    Equation(
        "lowest_axis_friction",
        "(1 - friction_tolerance) * axis_friction",
        lambda given: "axis_pairing" not in oiled_frictions(given),
    ),
)


def _with_lowest(friction_arm: str) -> str:
    return friction_arm.replace("rim_friction", "lowest_rim_friction").replace(
        "axis_friction", "lowest_axis_friction"
    )


def smooth_force_formula(lifting_arm: str, friction_arm: str) -> str:
    return f"hand_force * hand_arm / ({lifting_arm} + {_with_lowest(friction_arm)})"


def locking_equations(lifting_arm: str, friction_arm: str) -> tuple[Equation, ...]:
    return (
        Equation("checks.self_locking.utilization", f"{lifting_arm} / ({friction_arm})"),
        *_LOWEST_FRICTIONS,
        Equation(
            "checks.self_locking.worst_case_utilization",
            f"{lifting_arm} / ({_with_lowest(friction_arm)})",
        ),
    )
