"""What every torque-driven model shares: the band of forces, and the limits that it must meet.

One torque gives a band of forces, because friction scatters and the tool has a tolerance. The
default scatter is that of NASA-STD-5020B.
"""

from collections.abc import Callable
from math import nan
from typing import Annotated, Protocol

from msgspec import Struct

from clampforce.core.audit import Assumption, Audit
from clampforce.core.checks import Check, failure, left_out, marginality
from clampforce.core.fields import Field
from clampforce.core.model import Equation, RemedyRule
from clampforce.core.rules import Rule
from clampforce.mechanics.elementwise import anywhere, maximum, share
from clampforce.models.common import USUAL_FORCE, intermediate
from clampforce.parsing.choice import names
from clampforce.units.kinds import FORCE, RATIO, TORQUE

# --- Inputs ---

USUAL_TORQUE = ("0.01 N*m", "2000 N*m")
USUAL_SCATTER, LUBRICATED_SCATTER = 0.35, 0.25
# The most that a calibration may fill in.
WIDEST_SCATTER = 0.99

Scatter = Annotated[
    float,
    Field(
        "Half-width of the preload band, as a fraction: 0.35 dry, 0.25 lubricated.",
        symbol="s",
        is_tolerance=True,
        at_least=0,
        below=1,
        typical=(0.02, 0.6),
        default=str(USUAL_SCATTER),
        reason="Torque control, dry (NASA-STD-5020B).",
        advanced=True,
        aliases="preload scatter, preload uncertainty, preload variation",
    ),
]
TorqueTolerance = Annotated[
    float,
    Field(
        "How far the applied torque may be from its setting, as a fraction: 0.05 for ±5 %.",
        symbol="t_T",
        is_tolerance=True,
        at_least=0,
        below=1,
        typical=(0.001, 0.35),
        default="0",
        reason="The torque is applied exactly.",
        advanced=True,
        since=(1, 1),
        aliases="wrench tolerance, wrench accuracy, tool accuracy, torque accuracy",
    ),
]
ScatterBasis = Annotated[
    str,
    Field(
        "`mean` centres the scatter on the nominal force. `maximum` is for a friction that is the "
        "lowest expected, as in makers' torque tables: the nominal force is the top of the band.",
        lookup=names("ScatterBasis", "mean", "maximum"),
        default="mean",
        reason="The friction is a mean value.",
        unless=("tightening_practice",),
        advanced=True,
        since=(1, 1),
    ),
]
RequiredForce = Annotated[
    float | None,
    Field(
        "The least clamping force that will do, with any safety factor in it.",
        FORCE,
        symbol="F_req",
        typical=USUAL_FORCE,
        since=(1, 1),
        aliases="required clamp force, required clamp load, required preload, required "
        "load, minimum clamp force, minimum clamp load, minimum preload",
        hints="target preload, target clamp load, target clamp force",
    ),
]
MaximumTorque = Annotated[
    float | None,
    Field(
        "A limit that the applied torque must never pass, the tool's tolerance included.",
        TORQUE,
        symbol="T_lim",
        typical=USUAL_TORQUE,
        advanced=True,
        since=(1, 1),
        aliases="torque limit, allowable torque, maximum allowable torque, maximum "
        "tightening torque",
    ),
]
RatedTorque = Annotated[
    float | None,
    Field(
        "The setting that the clamp's maker recommends. The torque is held to it without the "
        "tool's tolerance, and specify recommends it if all else passes there.",
        TORQUE,
        symbol="T_rated",
        typical=USUAL_TORQUE,
        since=(1, 2),
    ),
]


class _TorqueInput(Protocol):
    """The fields above, as every torque-driven model's input has them."""

    scatter: float
    torque_tolerance: float
    scatter_basis: str
    required_force: float | None
    maximum_torque: float | None
    rated_torque: float | None


# --- Results ---


class BandResult(Struct, kw_only=True, gc=False):
    clamping_force: Annotated[float, Field("Nominal clamping force.", FORCE, symbol="F")]
    minimum_clamping_force: Annotated[
        float,
        Field(
            "At the bottom of the scatter and of the torque tolerance.",
            FORCE,
            symbol="F_min",
            required=True,
        ),
    ] = nan
    maximum_clamping_force: Annotated[
        float,
        Field(
            "At the top of the scatter and of the torque tolerance.",
            FORCE,
            symbol="F_max",
            required=True,
        ),
    ] = nan
    band_low: Annotated[float, intermediate(RATIO, "k_min", "Bottom of the band")]
    band_high: Annotated[float, intermediate(RATIO, "k_max", "Top of the band")]

    def __post_init__(self) -> None:
        """Derive the least and the greatest force, so that a model gives only the band."""
        self.minimum_clamping_force = self.clamping_force * self.band_low
        self.maximum_clamping_force = self.clamping_force * self.band_high


# --- Rules and checks ---


def _required_force(advice: str) -> Check:
    """The check of the required force, whose warnings give this advice first."""
    return Check(
        "required_force",
        "required_force",
        "Required over actual clamping force.",
        "u_F",
        failure(
            "required_force",
            "The clamping force of {2:force} is below the required {4:force}. "
            f"{advice}, or share the load between more clamps.",
        ),
        marginality(
            "required_force",
            "The nominal {2:force} suffices, but the worst case of {3:force} is below the required "
            f"{{4:force}}. {advice}, or narrow the scatter.",
        ),
        rests_on=("least force",),
        symptom="The clamping force is too low",
    )


_REQUIRED_FORCE = _required_force("Raise the torque")
# More torque is no advice where a maker has set it, or where there is none.
_REQUIRED_OF_RATING = _required_force("Use a stronger clamp")
_MAXIMUM_TORQUE = Check(
    "maximum_torque",
    "maximum_torque",
    "Torque over the maker's limit.",
    "u_T",
    failure("torque", "{2:torque} is above the limit of {4:torque}. Lower the torque."),
    marginality(
        "torque",
        "At the top of its tolerance the torque is {3:torque}, above the limit of {4:torque}. "
        "Lower the torque, or tighten its tolerance. If this is the setting that the maker "
        "recommends, and not a limit, give it as rated_torque in place of maximum_torque.",
    ),
    symptom="The torque is above its limit",
)
_RATED_TORQUE = Check(
    "rated_torque",
    "rated_torque",
    "The torque's setting over the one that the maker recommends.",
    "u_R",
    failure("torque", "{2:torque} is above the maker's setting of {3:torque}. Lower the torque."),
    judges_setting=True,
    symptom="The torque is above the maker's setting",
)
CHECKS = (_REQUIRED_FORCE, _MAXIMUM_TORQUE, _RATED_TORQUE)
_BELOW_RATING = Rule(
    "torque",
    "below_rated_torque",
    "{0:torque} is well below the maker's setting of {1:torque}, so the clamp will not do what "
    "its datasheet says. Check that this is meant.",
)
# This share is this project's judgement.
_NEAR_RATING = 0.9 * (1 - 1e-9)


class UnknownStrength:
    """The rule for a screw of no given strength: its stress must at least be plausible.

    `field` is the input that is missing, and `inputs` names all that would give a strength.
    `warning` is worded from the stress and the highest yield, then any further values.
    """

    def __init__(self, check: Check, warning: Rule, field: str, inputs: str) -> None:
        self._check, self._warning = check, warning
        self._assumption = Assumption(field, "none", "The screw's strength was not checked.")
        self._reason = left_out(
            field,
            "This torque would yield the strongest ordinary screw, and no strength was given to "
            f"check it against. Give {inputs}.",
        )

    def apply(self, stress: float, highest_yield: float, audit: Audit, *values: float) -> None:
        audit.assumptions.append(self._assumption)
        is_implausible = stress > highest_yield
        if is_implausible is not False:
            audit.warn_if(is_implausible, self._warning, stress, highest_yield, *values)
            audit.leave_unchecked(is_implausible, self._reason, self._check)


# --- Evaluation ---


def relative_band(
    given: _TorqueInput,
    torque: float,
    lost: float = 0.0,
    least_lost: float | None = None,
    scatter: float | None = None,
) -> tuple[float, float]:
    """The least and the greatest force, as fractions of the nominal one.

    `lost` is torque that makes no force, and it may wear down to `least_lost`. `scatter` replaces
    the input's.
    """
    scatter = given.scatter if scatter is None else scatter
    low, high = 1 - scatter, 1.0
    if anywhere(given.torque_tolerance > 0):
        spread = given.torque_tolerance * torque / (torque - lost)
        low, high = maximum(1 - spread, 0.0) * low, 1 + spread
    if least_lost is not None:
        high = high + (lost - least_lost) / (torque - lost)
    if given.scatter_basis == "maximum":
        return low / (1 + scatter), high
    return low, high * (1 + scatter)


def check_maximum_torque(given: _TorqueInput, torque: float, audit: Audit) -> None:
    """Check a torque and the top of its tolerance against any limit."""
    if (limit := given.maximum_torque) is not None:
        top = torque * (1 + given.torque_tolerance)
        audit.check(_MAXIMUM_TORQUE, torque / limit, top / limit, torque, top, limit)


def check_limits(
    given: _TorqueInput, torque: float | None, force: float, least: float, audit: Audit
) -> None:
    """Check the required force and the maker's torques, if given. `least` is the worst case."""
    if (required := given.required_force) is not None:
        nominal, worst = share(required, force), share(required, least)
        may_raise = torque is not None and given.rated_torque is None
        check = _REQUIRED_FORCE if may_raise else _REQUIRED_OF_RATING
        audit.check(check, nominal, worst, force, least, required)
    if torque is None:
        return
    check_maximum_torque(given, torque, audit)
    if (rated := given.rated_torque) is not None:
        audit.check(_RATED_TORQUE, torque / rated, torque / rated, torque, rated)
        audit.warn_if(torque < _NEAR_RATING * rated, _BELOW_RATING, torque, rated)


# --- Printed equations ---


def _when_basis(basis: str, *, toleranced: bool) -> Callable[[_TorqueInput], bool]:
    return lambda given: (given.scatter_basis, given.torque_tolerance > 0) == (basis, toleranced)


def band_equations(spread: str, *tops: Equation) -> tuple[Equation, ...]:
    """The printed equations of the band.

    `spread` is a formula for the fraction by which the torque's tolerance moves the force. `tops`
    are special cases of the top of the band.
    """
    low, high = f"max(0, 1 - {spread})", f"(1 + {spread})"
    from_top = "(1 - scatter) / (1 + scatter)"
    return (
        Equation("band_low", "1 - scatter", _when_basis("mean", toleranced=False)),
        Equation("band_low", f"{low} * (1 - scatter)", _when_basis("mean", toleranced=True)),
        Equation("band_low", f"{low} * ({from_top})", note="from the lowest friction"),
        *tops,
        Equation("band_high", "1 + scatter", _when_basis("mean", toleranced=False)),
        Equation("band_high", f"{high} * (1 + scatter)", _when_basis("mean", toleranced=True)),
        Equation("band_high", high, note="from the lowest friction"),
        Equation("minimum_clamping_force", "clamping_force * band_low"),
        Equation("maximum_clamping_force", "clamping_force * band_high"),
    )


def limit_equations(least: str = "minimum_clamping_force") -> tuple[Equation, ...]:
    """The printed equations of `check_limits`. `least` names the worst case's force."""
    return (
        Equation("checks.required_force.utilization", "required_force / clamping_force"),
        Equation("checks.required_force.worst_case_utilization", f"required_force / {least}"),
        Equation("checks.maximum_torque.utilization", "torque / maximum_torque"),
        Equation(
            "checks.maximum_torque.worst_case_utilization",
            "torque * (1 + torque_tolerance) / maximum_torque",
        ),
        Equation("checks.rated_torque.utilization", "torque / rated_torque"),
    )


# --- Remedies ---

LESS_SCATTER = RemedyRule("scatter", "Measure the parts, to justify a scatter of {}.", down_to=0.1)
LESS_FORCE = RemedyRule(
    "required_force", "Share the load, so that this clamp needs only {}.", down_to="5 N"
)
