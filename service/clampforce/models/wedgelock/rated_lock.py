"""A bought card lock, known by the force that its datasheet gives: a wedgelock or a lever lock.

The force follows the torque up to the rating. Holding and cooling the module are a wedgelock's.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

from clampforce.catalog import sources
from clampforce.core.audit import Assumption, Audit
from clampforce.core.fields import Field
from clampforce.core.inputs import Given, Input, missing
from clampforce.core.model import SPARING, Citation, Equation, Model, RemedyRule
from clampforce.errors import FieldError
from clampforce.mechanics.elementwise import maximum, minimum
from clampforce.models.common import (
    BEARS_FORCE,
    MaximumForce,
    check_maximum_force,
    intermediate,
    maximum_force_equations,
)
from clampforce.models.tightening import band, conditions
from clampforce.models.tightening.tension import SCATTER_SOURCE, TIGHTENING_TORQUE
from clampforce.models.wedgelock import margins
from clampforce.models.wedgelock.margins import Grip
from clampforce.models.wedgelock.retention import (
    NOT_CHECKED_IN_SLOT,
    RETENTION,
    RETENTION_REMEDIES,
    RETENTION_SOURCES,
    TABULATED_LOADS,
    RetentionInput,
    RetentionResult,
    evaluate_retention,
)
from clampforce.models.wedgelock.retention_equations import retention_equations
from clampforce.models.wedgelock.thermal import (
    RESISTANCE_AT_WHOLE_FORCE,
    THERMAL_CHECKS,
    THERMAL_EQUATIONS,
    THERMAL_REMEDIES,
    ThermalInput,
    ThermalResult,
    evaluate_thermal,
)
from clampforce.units.kinds import FORCE, RATIO, TORQUE, UnitSystem

# --- Inputs ---


class RatedLockInput(Input):
    """A card lock by its datasheet. A lever lock has no torque."""

    rated_force: Annotated[
        float,
        Field(
            "The datasheet's clamping force of one lock.",
            FORCE,
            symbol="F_0",
            typical=("50 N", "20 kN"),
            aliases="rated clamping force, datasheet force",
        ),
    ]
    rated_torque: Annotated[
        float | None,
        Field(
            "The torque at which the datasheet gives that force. A lever lock has none.",
            TORQUE,
            symbol="T_rated",
            typical=band.USUAL_TORQUE,
        ),
    ]
    torque: Annotated[
        float | None,
        replace(TIGHTENING_TORQUE, description="Tightening torque. The rated one if left out."),
    ]
    scatter: band.Scatter
    scatter_basis: band.ScatterBasis
    torque_tolerance: band.TorqueTolerance
    maximum_torque: band.MaximumTorque
    required_force: band.RequiredForce
    maximum_force: MaximumForce
    retention: Annotated[
        RetentionInput | None, Field("Check that the module holds under shock or vibration.")
    ]
    thermal: Annotated[ThermalInput | None, Field("Estimate the joint's temperature rise.")]

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        if "rated_torque" not in given and given & {"torque", "torque_tolerance", "maximum_torque"}:
            yield missing(
                "rated_torque",
                "Give rated_torque, at which the rating holds. A lever lock has none, and no "
                "setting to limit or to specify.",
            )


# --- Results ---


class RatedLockResult(band.BandResult, kw_only=True):
    """A bought lock's force on the cold wall."""

    retention: Annotated[RetentionResult | None, Field("Present when asked for.")] = None
    thermal: Annotated[ThermalResult | None, Field("Present when asked for.")] = None
    torque_share: Annotated[float | None, intermediate(RATIO, "k_T")] = None


# --- Evaluation ---

_AT_RATING = Assumption("torque", "rated_torque", "The lock is tightened as its datasheet says.")
_PROPORTIONAL = Assumption(
    "rated_force",
    "in proportion to the torque",
    "The force follows the torque, and none is counted on above the rating.",
)


def _evaluate(given: RatedLockInput, audit: Audit) -> RatedLockResult:
    torque, rating, force = given.torque, given.rated_torque, given.rated_force
    # With no torque lost, the band is the same at any torque.
    (low, high), torque_share = band.relative_band(given, 1.0), None
    if torque is not None and rating is not None:
        audit.assumptions.append(_PROPORTIONAL)
        torque_share = torque / rating
        # Too much torque earns no credit, but the rail still gets its force.
        force, high = force * minimum(torque_share, 1.0), high * maximum(torque_share, 1.0)
    elif rating is not None:
        audit.assumptions.append(_AT_RATING)
    result = RatedLockResult(
        clamping_force=force, band_low=low, band_high=high, torque_share=torque_share
    )
    least = result.minimum_clamping_force
    band.check_limits(given, torque, force, least, audit)
    if torque is None and rating is not None:
        band.check_maximum_torque(given, rating, audit)
    if given.retention is not None:
        grip = Grip(force, least, low)
        result.retention = evaluate_retention(given.retention, grip, audit)
    if given.thermal is not None:
        result.thermal = evaluate_thermal(given.thermal, force, least, audit, is_lock_rated=True)
    check_maximum_force(given.maximum_force, force, result.maximum_clamping_force, audit)
    return result


def _conditions(given: RatedLockInput, _: UnitSystem) -> str:
    as_supplied = "Install as the maker supplies and rates it, with no lubricant added."
    return conditions.joined(as_supplied, conditions.narrowed_scatter(given.scatter))


# --- Printed equations ---

# The top of the band, which includes any torque above the rating.
_BAND_HIGH_EQUATIONS = tuple(
    Equation("band_high", f"(1 + torque_tolerance){excess}{scatter}", when)
    for scatter, when in ((" * (1 + scatter)", lambda g: g.scatter_basis == "mean"), ("", None))
    for excess in (" * max(1, torque_share)", "")
)

_EQUATIONS = (
    Equation("torque_share", "torque / rated_torque"),
    Equation("clamping_force", "rated_force * min(1, torque_share)"),
    Equation("clamping_force", "rated_force", note="as rated"),
    *(
        line
        for line in band.band_equations("torque_tolerance", *_BAND_HIGH_EQUATIONS)
        if line.output != "band_high" or line in _BAND_HIGH_EQUATIONS
    ),
    *band.limit_equations(),
    Equation("checks.maximum_torque.utilization", "rated_torque / maximum_torque"),
    Equation(
        "checks.maximum_torque.worst_case_utilization",
        "rated_torque * (1 + torque_tolerance) / maximum_torque",
    ),
    *retention_equations("minimum_clamping_force", "band_low"),
    *(line for line in THERMAL_EQUATIONS if line is not RESISTANCE_AT_WHOLE_FORCE),
    *maximum_force_equations("maximum_clamping_force"),
)


# --- Examples. Their ratings are no maker's ---

_MODULE = {
    "retention.mass": "0.6 kg",
    "retention.friction": "0.2",
    "retention.spectrum": "mil-std-810-minimum-integrity",
    "retention.response": "rigid",
}
_EXAMPLES = {
    "3U module, with cooling": {
        "rated_force": "400 lbf",
        "rated_torque": "6 in-lb",
        "torque": "6 in-lb",
        **_MODULE,
        "thermal.heat_per_lock": "25 W",
        "thermal.wall_temperature": "70 degC",
        "thermal.maximum_edge_temperature": "85 degC",
        "thermal.rated.resistance": "0.3 K/W",
        "thermal.rated.force": "400 lbf",
        "thermal.rated.fixed_resistance": "0.1 K/W",
    },
    "Lever lock": {"rated_force": "150 lbf", **_MODULE},
}


# --- The model ---

MODEL: Model[RatedLockInput, RatedLockResult] = Model(
    name="rated-lock",
    title="Rated lock",
    version="1.0.0",
    summary="A bought wedgelock or lever lock, by the force on its datasheet, with retention and "
    "cooling. The rating is taken on trust.",
    evaluate=_evaluate,
    input_type=RatedLockInput,
    result_type=RatedLockResult,
    checks=(*band.CHECKS, RETENTION, *THERMAL_CHECKS, BEARS_FORCE),
    not_checked=(
        "the rating itself, and the lock's own strength",
        "the rail and the cold wall, but for any maximum force",
        "wear",
        "fatigue",
        "loosening under vibration",
        "changes of force with temperature",
        *NOT_CHECKED_IN_SLOT,
    ),
    equations=_EQUATIONS,
    sources=(
        sources.RATED_LOCK,
        SCATTER_SOURCE,
        *RETENTION_SOURCES,
        Citation(sources.CONTACT, "thermal"),
    ),
    remedies=(
        *margins.REMEDIES,
        RemedyRule("rated_force", "Use a lock that is rated at {}.", up_to="10 kN"),
        band.LESS_SCATTER,
        band.LESS_FORCE,
        *RETENTION_REMEDIES,
        *THERMAL_REMEDIES,
    ),
    usual_fit="rated_force",
    not_fittable=("rated_torque",),
    conditions=_conditions,
    usual_aim=SPARING,
    tabulated=TABULATED_LOADS,
    examples=_EXAMPLES,
    design_variable="torque",
    plot_against=("torque", "rated_force"),
)
