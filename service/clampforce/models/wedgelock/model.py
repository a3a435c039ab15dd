"""The card wedgelock: a screw that drives a chain of wedges against a cold wall.

One ramp follows WaveTherm's article. How the ramps share the load is this project's derivation. The
optional groups are in `retention` and `thermal`.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import nan
from typing import Annotated, NamedTuple

from clampforce import limits
from clampforce.catalog import sources
from clampforce.catalog.screws import HIGHEST_STAINLESS_YIELD
from clampforce.core.audit import Assumption, Audit, ResultWarning
from clampforce.core.columns import map_items
from clampforce.core.fields import Field, value_at, with_values
from clampforce.core.inputs import Given, exactly_one, missing
from clampforce.core.model import SPARING, Citation, Equation, Model, RemedyRule
from clampforce.core.rules import Rule
from clampforce.core.wire import Design, Quantity
from clampforce.errors import FieldError, InvalidInputError, invalid
from clampforce.mechanics import wedgelock
from clampforce.mechanics.elementwise import maximum, minimum, tan, where
from clampforce.models.common import (
    BEARS_FORCE,
    check_maximum_force,
    friction_field,
    intermediate,
    maximum_force_equations,
)
from clampforce.models.tightening import band, conditions, description, strength, tension
from clampforce.models.tightening.band import limit_equations
from clampforce.models.tightening.strength import STRENGTH_EQUATIONS
from clampforce.models.tightening.tension import (
    BAND_EQUATIONS,
    PITCH_DIAMETER_EQUATION,
    TENSION_FORMULA,
)
from clampforce.models.wedgelock import margins, series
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
    THERMAL_CHECKS,
    THERMAL_EQUATIONS,
    THERMAL_REMEDIES,
    ThermalInput,
    ThermalResult,
    evaluate_thermal,
)
from clampforce.parsing.choice import names
from clampforce.parsing.lock_series import NAMES as SERIES_NAMES
from clampforce.parsing.lock_series import Feature, LockSeries, find_series
from clampforce.parsing.names import FINISHES
from clampforce.units.kinds import ANGLE, FORCE, RATIO, UnitSystem

# --- Inputs ---

_LOAD_SHARING = names(
    "LoadSharing",
    "independent",
    "center_anchored",
    "end_anchored",
    aliases={"centre_anchored": "center_anchored"},
)
_USUAL_NUT_FACTOR = 0.25
# That of the vendor's article, for dry wedges.
_DRY_FRICTION = 0.3
_STANDARD_RAMP = Feature("ramp_angle", "45 deg", "The standard ramp (WaveTherm).")


class WedgelockInput(tension.DriveInput):
    """A card wedgelock and its drive screw."""

    ramps: Annotated[
        int | None,
        Field(
            "Number of ramp interfaces. Or give segments.",
            symbol="N",
            at_least=1,
            at_most=limits.RAMPS,
            typical=(1, 14),
            aliases="ramp interfaces, interfaces",
        ),
    ]
    segments: Annotated[
        int | None,
        Field(
            "Number of segments in a plain chain, which has one ramp fewer.",
            symbol="n_seg",
            at_least=2,
            at_most=limits.RAMPS + 1,
            typical=(2, 15),
            advanced=True,
            aliases="wedge segments",
        ),
    ]
    ramp_angle: Annotated[
        float,
        Field(
            "Angle between a ramp's face and the screw's axis.",
            ANGLE,
            symbol="θ",
            below="90 deg",
            typical=("10 deg", "65 deg"),
            default=_STANDARD_RAMP.value,
            reason=_STANDARD_RAMP.source,
            unless=("lock_series",),
            aliases="wedge angle, taper, taper angle, incline angle, slope angle, Keilwinkel",
        ),
    ]
    friction: Annotated[
        float | None,
        friction_field(
            "Friction at the wall and on the ramps; about 0.3 dry.",
            "μ",
            aliases="Reibwert, Reibungszahl",
        ),
    ]
    wall_friction: Annotated[
        float | None,
        friction_field(
            "Friction at the wall; overrides friction.",
            "μ_1",
            advanced=True,
            aliases="rail friction, cold wall friction",
        ),
    ]
    ramp_friction: Annotated[
        float | None,
        friction_field(
            "Friction on the ramps; overrides friction.",
            "μ_2",
            advanced=True,
            aliases="wedge friction",
        ),
    ]
    nut_factor: Annotated[
        float,
        Field(
            "K in T = K d F, for the drive screw.",
            symbol="K",
            at_most=5,
            typical=tension.USUAL_NUT_FACTOR,
            default=str(_USUAL_NUT_FACTOR),
            reason="Typical hardware (WaveTherm).",
            advanced=True,
            aliases=tension.NUT_FACTOR_NAMES,
        ),
    ]
    load_sharing: Annotated[
        str,
        Field(
            "How the ramps share the load. `independent` gives each the whole screw force, as the "
            "vendor's article does; the others lose some to the wall at every segment.",
            lookup=_LOAD_SHARING,
            default="independent",
            reason="Every ramp gets the whole screw force (WaveTherm): an upper bound while "
            "the faces slide.",
        ),
    ]
    screw_scatter: Annotated[
        float | None,
        Field(
            "Scatter of the screw's tension, for its strength check. Equal to scatter if left "
            "out. Readings of the clamping force cannot narrow it.",
            symbol="s_S",
            is_tolerance=True,
            at_least=0,
            below=1,
            typical=(0.02, 0.6),
            advanced=True,
            since=(1, 2),
        ),
    ]
    retention: Annotated[
        RetentionInput | None, Field("Check that the module holds under shock or vibration.")
    ]
    thermal: Annotated[ThermalInput | None, Field("Estimate the joint's temperature rise.")]
    worn_friction: Annotated[
        float | None,
        replace(
            friction_field(
                "Friction at the wall and on the ramps once they have worn. It sets the least "
                "force and the worst case.",
                "μ_w",
                advanced=True,
            ),
            since=(1, 2),
        ),
    ]
    lock_series: Annotated[
        LockSeries | None,
        Field(
            "A series of the vendor's article, for its segments, ramp angle or screw: `SW5` or "
            "`SW7`, `Max Force` or `Magnum Force`, or one of each.",
            lookup=find_series,
            example="SW7 Max Force",
            suggestions=SERIES_NAMES,
            advanced=True,
            since=(1, 2),
            aliases="wedgelock series",
        ),
    ]

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        if "lock_series" not in given:
            yield from _check_geometry_presence(given)
        if "friction" not in given and not {"wall_friction", "ramp_friction"} <= given:
            yield missing(
                "friction",
                "Give friction (about 0.3 dry), or both wall_friction and ramp_friction.",
            )

    def complete(self, audit: Audit) -> None:
        """Complete the grade, and fill in what a series settles. Raises if that is not enough."""
        tension.DriveInput.complete(self, audit)
        if self.lock_series is None:
            return
        known = series.fill_in(self, (*self.lock_series.features, _STANDARD_RAMP), audit)
        if errors := list(_check_geometry_presence(known)):
            raise InvalidInputError(*errors)


def _check_geometry_presence(given: Given) -> Iterator[FieldError]:
    yield from tension.DriveInput.check_presence(given)
    yield from exactly_one(given, "ramps", "segments")


# --- Results ---


class WedgelockResult(tension.DriveResult, kw_only=True):
    """A wedgelock's force on the cold wall."""

    clamping_force: Annotated[
        float, Field("Nominal force of one wedgelock on the wall.", FORCE, symbol="F_out")
    ]
    end_anchored_clamping_force: Annotated[
        float,
        Field("Nominal force if all segments slide one way: the low case.", FORCE, symbol="F_end"),
    ]
    worst_case_clamping_force: Annotated[
        float,
        Field(
            "The force that the checks' worst case counts on: the bottom of the band, end-anchored "
            "unless load_sharing is center_anchored, and with any worn_friction.",
            FORCE,
            symbol="F_w",
        ),
    ]
    load_sharing: Annotated[str, Field("The load sharing behind clamping_force.")]
    ramps: Annotated[int, Field("Number of ramp interfaces.", symbol="N")]
    multiplier: Annotated[float, Field("Clamping force over screw tension.", symbol="M")]
    efficiency: Annotated[float, Field("Clamping force over its frictionless value.", symbol="η")]
    travel_ratio: Annotated[float, Field("Axial travel over expansion.", symbol="i")]
    self_locking: Annotated[
        bool, Field("Whether the wedges stay stuck after the screw is loosened.")
    ]
    ramp_forces: Annotated[
        list[float] | None,
        Field("Each ramp's force on the wall, from the driven end.", FORCE, required=True),
    ] = None
    retention: Annotated[RetentionResult | None, Field("Present when asked for.")] = None
    thermal: Annotated[ThermalResult | None, Field("Present when asked for.")] = None
    stuck_clamping_force: Annotated[
        float | None,
        Field(
            "Given maximum_force: the top of the band if the faces stick, and so lose nothing to "
            "the wall.",
            FORCE,
            symbol="F_stuck",
            since=(1, 3),
        ),
    ] = None
    wall_friction: Annotated[float, intermediate(RATIO, "μ_1")]
    ramp_friction: Annotated[float, intermediate(RATIO, "μ_2")]
    effective_slope: Annotated[float, intermediate(RATIO, "t")]
    ramp_multiplier: Annotated[float, intermediate(RATIO, "m_1")]
    carry_over: Annotated[float, intermediate(RATIO, "r", "Share of next ramp")]
    worn_slope: Annotated[float | None, intermediate(RATIO, "t_w")] = None
    worn_wall_friction: Annotated[float | None, intermediate(RATIO, "μ_1,w")] = None
    worn_ramp_multiplier: Annotated[float | None, intermediate(RATIO, "m_1,w")] = None
    worn_carry_over: Annotated[float | None, intermediate(RATIO, "r_w", "Worn share")] = None
    worn_multiplier: Annotated[float | None, intermediate(RATIO, "M_w")] = None
    worn_end_anchored_multiplier: Annotated[float | None, intermediate(RATIO, "M_end,w")] = None


# --- Rules and checks ---

_JAMMED = Rule(
    "ramp_angle",
    "jammed",
    "The wedge jams: with a ramp friction of {0} at {1:angle}, friction times tan(angle) reaches "
    "1. Lower the ramp angle or the friction.",
)
_UNEVEN = Rule(
    "load_sharing",
    "odd_ramps",
    "center_anchored needs an even number of ramps, and there are {0}. Use end_anchored, or check "
    "the count: 5 segments make 4 ramps.",
)
_FRICTION_UNUSED = Rule(
    "friction",
    "unused_field",
    "wall_friction and ramp_friction both override friction, so it has no effect. Leave it out.",
)
_JAMS_WHEN_WORN = Rule(
    "worn_friction",
    "jammed",
    "The worn wedge jams: with a friction of {0} at {1:angle}, friction times tan(angle) reaches "
    "1. Lower the ramp angle or the friction.",
)
_POLISHED = Rule(
    "worn_friction",
    "worn_below_new",
    "{0} is below the friction of {1} when new. The least force has the higher of the two.",
)
_AS_NEW = Assumption("worn_friction", "as new", "The ramps and the wall do not wear.")
_SAME_SCATTER = Assumption(
    "screw_scatter", "scatter", "The screw's tension scatters as the clamping force does."
)

_CHECKS = (strength.SCREW_STRENGTH, *band.CHECKS, RETENTION, *THERMAL_CHECKS, BEARS_FORCE)


# --- Evaluation ---


def _frictions(given: WedgelockInput, audit: Audit) -> tuple[float, float]:
    """The friction at the wall and on the ramps, each its own or else the common one."""
    both, wall, ramp = given.friction, given.wall_friction, given.ramp_friction
    if both is None:
        assert wall is not None and ramp is not None
    elif wall is not None and ramp is not None:
        audit.warn_if(True, _FRICTION_UNUSED)
    else:
        wall, ramp = both if wall is None else wall, both if ramp is None else ramp
    return wall, ramp


def _ramp_forces(sharing: str, count: float, first: float, carry_over: float) -> list[float]:
    """Each ramp's force on the wall, from the driven end. `first` is that of a fully loaded one."""
    ramps = int(count)
    if sharing == "independent":
        return [first] * ramps
    if sharing == "end_anchored":
        return [first * carry_over**index for index in range(ramps)]
    half = [first * carry_over**index for index in range(ramps // 2)]
    return half + half[::-1]


class _Chain(NamedTuple):
    """The ramps at one friction: their `multiplier` as they share the load, and end-anchored."""

    effective_slope: float
    per_ramp: float
    carry_over: float
    multiplier: float
    end_anchored: float


def _chain(sharing: str, ramps: int, slope: float, wall: float, ramp: float) -> _Chain:
    effective_slope = wedgelock.effective_slope(slope, ramp)
    per_ramp = wedgelock.ramp_multiplier(effective_slope, wall)
    loss = wedgelock.ramp_loss(effective_slope, wall)
    multiplier = end_anchored = per_ramp * wedgelock.carrying_ramps(loss, ramps)
    if sharing == "independent":
        multiplier = per_ramp * ramps
    elif sharing == "center_anchored":
        multiplier = 2 * per_ramp * wedgelock.carrying_ramps(loss, ramps / 2)
    return _Chain(effective_slope, per_ramp, 1 - loss, multiplier, end_anchored)


def _apply_wear(
    result: WedgelockResult, given: WedgelockInput, worn: float, audit: Audit
) -> _Chain:
    """Lower the least force to that of worn faces. Wear is never taken to lower a friction."""
    slope, new = tan(given.ramp_angle), maximum(result.wall_friction, result.ramp_friction)
    audit.error_if(wedgelock.jams(slope, worn), _JAMS_WHEN_WORN, worn, given.ramp_angle)
    audit.warn_if(worn < new, _POLISHED, worn, new)
    wall, ramp = maximum(worn, result.wall_friction), maximum(worn, result.ramp_friction)
    chain = _chain(given.load_sharing, result.ramps, slope, wall, ramp)
    result.minimum_clamping_force = chain.multiplier * result.axial_force * result.band_low
    result.worn_wall_friction, result.worn_slope = wall, chain.effective_slope
    result.worn_ramp_multiplier, result.worn_carry_over = chain.per_ramp, chain.carry_over
    result.worn_multiplier = chain.multiplier
    result.worn_end_anchored_multiplier = chain.end_anchored
    return chain


def _grip(result: WedgelockResult, new: _Chain, worn: _Chain) -> Grip:
    """The lock's force, with what load sharing and wear take from it in the worst case."""
    force, least, low = result.clamping_force, result.worst_case_clamping_force, result.band_low
    if result.load_sharing == "center_anchored":
        end_anchored = worn.end_anchored * result.axial_force * low
        return Grip(force, least, low, end_anchored, wear=new.multiplier / worn.multiplier)
    gain = wedgelock.centre_anchor_gain(1 - worn.carry_over, worn.end_anchored / worn.per_ramp)
    return Grip(
        force,
        least,
        low,
        load_sharing=new.multiplier / new.end_anchored,
        wear=new.end_anchored / worn.end_anchored,
        centre_gain=where(result.ramps % 2 == 0, gain, 1.0),
    )


def _stuck_force(result: WedgelockResult, given: WedgelockInput, slope: float) -> float:
    """The greatest force: at the top of the band, with smooth ramps and no loss at the wall."""
    friction = result.ramp_friction
    if given.worn_friction is not None:
        friction = minimum(friction, given.worn_friction)
    per_ramp = wedgelock.ramp_multiplier(wedgelock.effective_slope(slope, friction), 0.0)
    return result.ramps * per_ramp * result.axial_force * result.band_high


def _evaluate(given: WedgelockInput, audit: Audit) -> WedgelockResult:
    description.reject_conflicting_grade(given)
    size = tension.screw_size(given, audit)
    axial_force = tension.nominal_tension(given, size, given.nut_factor, audit)
    ramps, sharing = given.ramps, given.load_sharing
    if ramps is None:
        assert given.segments is not None
        ramps = given.segments - 1
    if given.lock_series:
        actual = {"ramp_angle": given.ramp_angle, "screw_diameter": size.diameter}
        series.reject_contradictions(given, given.lock_series, audit, segments=ramps + 1, **actual)
    wall_friction, ramp_friction = _frictions(given, audit)
    slope = tan(given.ramp_angle)
    audit.error_if(wedgelock.jams(slope, ramp_friction), _JAMMED, ramp_friction, given.ramp_angle)
    if sharing == "center_anchored":
        audit.error_if(ramps % 2 == 1, _UNEVEN, ramps)

    chain = _chain(sharing, ramps, slope, wall_friction, ramp_friction)
    force, travel_ratio = chain.multiplier * axial_force, ramps / slope
    low, high = tension.force_band(given)
    result = WedgelockResult(
        clamping_force=force,
        band_low=low,
        band_high=high,
        worst_case_clamping_force=nan,
        axial_force=axial_force,
        nut_factor=given.nut_factor,
        thread=given.thread.designation if given.thread else None,
        screw_diameter=size.diameter,
        end_anchored_clamping_force=chain.end_anchored * axial_force,
        load_sharing=sharing,
        ramps=ramps,
        multiplier=chain.multiplier,
        efficiency=chain.multiplier / travel_ratio,
        travel_ratio=travel_ratio,
        self_locking=wedgelock.self_locking(slope, wall_friction, ramp_friction),
        ramp_forces=map_items(
            _ramp_forces, sharing, ramps, chain.per_ramp * axial_force, chain.carry_over
        ),
        wall_friction=wall_friction,
        ramp_friction=ramp_friction,
        effective_slope=chain.effective_slope,
        ramp_multiplier=chain.per_ramp,
        carry_over=chain.carry_over,
    )
    worn = chain
    if given.worn_friction is None:
        audit.assumptions.append(_AS_NEW)
    else:
        worn = _apply_wear(result, given, given.worn_friction, audit)
    # The worst case never gives every ramp the whole screw force.
    lowest = worn.end_anchored * axial_force * low
    least = result.minimum_clamping_force if sharing == "center_anchored" else lowest
    result.worst_case_clamping_force = least
    if strength.has_strength(given):
        bearing = tension.default_bearing_diameter(size.diameter, audit)
        tension.add_thread_details(result, given, size, bearing, None, audit)
        if given.screw_scatter is None:
            audit.assumptions.append(_SAME_SCATTER)
    strength.check_screw(
        result,
        given,
        size,
        audit,
        highest_yield=HIGHEST_STAINLESS_YIELD,
        scatter=given.screw_scatter,
    )
    band.check_limits(given, given.torque, force, least, audit)
    if given.retention is not None:
        result.retention = evaluate_retention(given.retention, _grip(result, chain, worn), audit)
    if given.thermal is not None:
        is_rated = given.rated_torque is not None
        result.thermal = evaluate_thermal(
            given.thermal, force, least, audit, is_lock_rated=is_rated
        )
    if given.maximum_force is not None:
        result.stuck_clamping_force = stuck = _stuck_force(result, given, slope)
        check_maximum_force(given.maximum_force, force, stuck, audit)
    _qualify_checks(result, given, size, audit)
    return result


def _qualify_checks(
    result: WedgelockResult, given: WedgelockInput, size: tension.Size, audit: Audit
) -> None:
    """Keep checks from passing where nothing vouches for the screw."""
    is_void = strength.is_rating_void(given, given.nut_factor, _USUAL_NUT_FACTOR, audit)
    is_unknown = given.stated.isdisjoint(("rated_torque", "maximum_torque")) and bool(
        audit.resting_on("least force", "greatest force") and not strength.has_strength(given)
    )
    if is_unknown:
        audit.assumptions.append(strength.ORDINARY_SCREW)
    strength.require_ordinary_screw(
        is_unknown or is_void, result, given, size, audit, given.screw_scatter
    )
    description.qualify_checks(
        given, size.diameter, audit, rating_is_void=is_void, cone_is_modelled=False
    )


# --- Printed equations ---


def _when_sharing(name: str) -> Callable[[WedgelockInput], bool]:
    return lambda given: given.load_sharing == name


def _wall_is_smooth(given: WedgelockInput) -> bool:
    """Whether the wall has no friction, which makes r 1 and the closed form of its series 0/0."""
    return _frictions(given, Audit("metric"))[0] < 1e-7


def _worn_wall_is_smooth(given: WedgelockInput) -> bool:
    return _wall_is_smooth(given) and (given.worn_friction or 0) < 1e-7


_WORN_SUM = "worn_ramp_multiplier * ((1 - worn_carry_over**{}) / (1 - worn_carry_over))"
_WORN_EQUATIONS = (
    Equation("worn_wall_friction", "max(worn_friction, wall_friction)"),
    Equation("worn_slope", "tan(ramp_angle + atan(max(worn_friction, ramp_friction)))"),
    Equation("worn_ramp_multiplier", "1 / (worn_slope + worn_wall_friction)"),
    Equation(
        "worn_carry_over",
        "max(0, (worn_slope - worn_wall_friction) / (worn_slope + worn_wall_friction))",
    ),
    Equation(
        "worn_end_anchored_multiplier",
        _WORN_SUM.format("ramps"),
        lambda given: not _worn_wall_is_smooth(given),
    ),
    Equation("worn_multiplier", "ramps * worn_ramp_multiplier", _when_sharing("independent")),
    Equation(
        "worn_multiplier",
        f"2 * {_WORN_SUM.format('(ramps / 2)')}",
        lambda given: given.load_sharing == "center_anchored" and not _worn_wall_is_smooth(given),
    ),
    Equation("minimum_clamping_force", "worn_multiplier * axial_force * band_low", note="worn"),
)
_EQUATIONS = (
    Equation("axial_force", TENSION_FORMULA),
    Equation("ramps", "segments - 1"),
    Equation("wall_friction", "friction", lambda given: given.wall_friction is None),
    Equation("ramp_friction", "friction", lambda given: given.ramp_friction is None),
    Equation("effective_slope", "tan(ramp_angle + atan(ramp_friction))"),
    Equation("ramp_multiplier", "1 / (effective_slope + wall_friction)"),
    Equation(
        "carry_over",
        "max(0, (effective_slope - wall_friction) / (effective_slope + wall_friction))",
    ),
    Equation(
        "multiplier",
        "ramps * ramp_multiplier",
        lambda given: given.load_sharing == "independent" or _wall_is_smooth(given),
        "independent",
    ),
    Equation(
        "multiplier",
        "2 * ramp_multiplier * ((1 - carry_over**(ramps / 2)) / (1 - carry_over))",
        _when_sharing("center_anchored"),
        "center-anchored",
    ),
    Equation(
        "multiplier",
        "ramp_multiplier * ((1 - carry_over**ramps) / (1 - carry_over))",
        _when_sharing("end_anchored"),
        "end-anchored",
    ),
    Equation("clamping_force", "multiplier * axial_force"),
    *(line for line in BAND_EQUATIONS if line.output.startswith("band_")),
    *_WORN_EQUATIONS,
    *(line for line in BAND_EQUATIONS if not line.output.startswith("band_")),
    Equation(
        "end_anchored_clamping_force",
        "axial_force * ramp_multiplier * ramps",
        _wall_is_smooth,
        "no wall friction",
    ),
    Equation(
        "end_anchored_clamping_force",
        "axial_force * ramp_multiplier * ((1 - carry_over**ramps) / (1 - carry_over))",
    ),
    Equation(
        "worst_case_clamping_force", "minimum_clamping_force", _when_sharing("center_anchored")
    ),
    Equation("worst_case_clamping_force", "worn_end_anchored_multiplier * axial_force * band_low"),
    Equation("worst_case_clamping_force", "end_anchored_clamping_force * band_low"),
    Equation("travel_ratio", "ramps / tan(ramp_angle)"),
    Equation("efficiency", "multiplier / travel_ratio"),
    PITCH_DIAMETER_EQUATION,
    *STRENGTH_EQUATIONS,
    *limit_equations("worst_case_clamping_force"),
    *retention_equations(
        "worst_case_clamping_force",
        "worn_end_anchored_multiplier * band_low / multiplier",
        "end_anchored_clamping_force * band_low / clamping_force",
    ),
    *THERMAL_EQUATIONS,
    *(
        Equation("stuck_clamping_force", f"ramps * axial_force * band_high / {slope}")
        for slope in (
            "tan(ramp_angle + atan(min(worn_friction, ramp_friction)))",
            "effective_slope",
        )
    ),
    *maximum_force_equations("stuck_clamping_force"),
)


# --- Remedies ---

_SLIPPERY = "Use a finish that lowers this friction to {}."

_REMEDIES = (
    *margins.REMEDIES,
    RemedyRule(
        "load_sharing",
        "Show that the lock is fixed to the frame at its centre, to justify {}.",
        options=lambda _: ["center_anchored"],
        applies=lambda given: given.load_sharing != "center_anchored",
        lifts_margin=True,
    ),
    *tension.remedies(nut_factor=FINISHES("lubricated")),
    RemedyRule("screw_scatter", "Measure the screw's own tension, to justify {}.", down_to=0.1),
    RemedyRule("ramp_angle", "Use a shallower ramp, of {}.", down_to="20 deg"),
    RemedyRule("ramps", "Use a wedgelock with {} ramps.", up_to=10),
    RemedyRule("segments", "Use a wedgelock with {} segments.", up_to=11),
    RemedyRule("friction", _SLIPPERY, down_to=0.1),
    RemedyRule("ramp_friction", _SLIPPERY, down_to=0.1),
    RemedyRule("worn_friction", "Use a finish that wears to a friction of only {}.", down_to=0.1),
    *RETENTION_REMEDIES,
    *THERMAL_REMEDIES,
)


# --- The drawing's conditions ---


def _conditions(given: WedgelockInput, system: UnitSystem) -> str:
    """The screw's conditions, and the wedges' frictions if dry faces would not give them."""
    wall, ramp = _frictions(given, Audit(system))
    wedges = ""
    if min(wall, ramp) < _DRY_FRICTION * (1 - 1e-9):
        figures = (
            f"{ramp:.3g}" if wall == ramp else f"{ramp:.3g} on the ramps and {wall:.3g} at the wall"
        )
        wedges = f"Lubricate or coat the wedges as required for a friction of at most {figures}."
    line = conditions.of_drive_screw(given, given.nut_factor, _USUAL_NUT_FACTOR, wedges, system)
    if given.screw_scatter is None:
        return line
    return conditions.joined(
        line, conditions.narrowed_scatter(given.screw_scatter, "screw's tension")
    )


_NO_WEDGE_LIMIT = ResultWarning(
    "no_wedge_limit",
    "Nothing is known of what the wedges and the rail bear. Give the maker's rated_torque, or "
    "maximum_torque or maximum_force.",
    "torque",
)


def _note_warnings(given: WedgelockInput) -> list[ResultWarning]:
    has_limit = given.stated & {"rated_torque", "maximum_torque", "maximum_force"}
    return [] if has_limit else [_NO_WEDGE_LIMIT]


# --- Examples ---

_ARTICLE = {"torque": "10 in-lb", "thread": "#6-32", "ramps": "4", "friction": "0.3"}

_EXAMPLES = {
    "Article example": _ARTICLE,
    "Module at 40 g, with cooling": _ARTICLE
    | {
        "grade": "A4-80",
        "retention.mass": "0.7 kg",
        "retention.friction": "0.2",
        "retention.acceleration": "40 g",
        "thermal.heat_per_lock": "25 W",
        "thermal.contact_area": "1.2 in^2",
        "thermal.rated.resistance": "0.1 K/W",
        "thermal.rated.force": "400 lbf",
        "thermal.rated.fixed_resistance": "0.04 K/W",
    },
    "GEVS qualification and a 40 g sawtooth": {
        "torque": "20 in-lb",
        "lock_series": "SW7 Max Force",
        "thread": "#8-32",
        "grade": "A286",
        "friction": "0.3",
        "worn_friction": "0.35",
        "retention.mass": "0.3 kg",
        "retention.friction": "0.2",
        "retention.spectrum": "gevs-qualification",
        "retention.natural_frequency": "300 Hz",
        "retention.acceleration": "40 g",
        "retention.pulse": "sawtooth",
        "retention.pulse_duration": "11 ms",
    },
    "Random vibration, from surfaces": _ARTICLE
    | {
        "load_sharing": "end_anchored",
        "retention.mass": "0.7 kg",
        "retention.friction": "0.2",
        "retention.psd": "0.01 g^2/Hz",
        "retention.natural_frequency": "312 Hz",
        "retention.quality_factor": "10",
        "thermal.heat_per_lock": "25 W",
        "thermal.contact_area": "1.2 in^2",
    }
    | {
        f"thermal.surfaces.{face}.{name}": text
        for face in ("frame", "wall")
        for name, text in (
            ("rms_roughness", "0.8 um"),
            ("conductivity", "167 W/(m*K)"),
            ("microhardness", "1049 MPa"),
        )
    },
}


# --- Calibration ---


def _stress(design: Design) -> float:
    """The screw's stress at a torque of 1 N·m, all of which makes tension."""
    locking = dict.fromkeys(("prevailing_torque", "minimum_prevailing_torque"))
    plain = with_values(design, {"torque": Quantity(1.0, "N*m"), **locking})
    stress = MODEL.run_design(plain, "metric").result.screw_stress
    assert stress is not None
    return stress


def _with_cautious_screw(before: Design, fitted: Design, path: str) -> Design:
    """A fitted wedgelock, with a band for its screw that reaches as high as it did `before`.

    Readings show the force on the wall. They cannot show the screw's tension, since a slippery
    screw and slippery ramps look alike.
    """
    own = value_at(before, "screw_scatter")
    scatter = max(band.USUAL_SCATTER, (value_at(before, "scatter") or 0) if own is None else own)
    if path == "nut_factor":
        scatter = max(scatter, (1 + scatter) * _stress(before) / _stress(fitted) - 1)
        if scatter > band.WIDEST_SCATTER:
            message = "Readings cannot show that the screw is so much less loaded. Fit friction."
            raise invalid("fit", "not_fittable", message)
    changes: dict[str, object] = {"screw_scatter": max(scatter, value_at(fitted, "scatter"))}
    if path == "prevailing_torque" and value_at(before, "minimum_prevailing_torque") is None:
        changes["minimum_prevailing_torque"] = Quantity(0.0, value_at(fitted, path).unit)
    return with_values(fitted, changes)


# --- The model ---

MODEL: Model[WedgelockInput, WedgelockResult] = Model(
    name="wedgelock",
    title="Wedgelock",
    version="1.3.0",
    summary="Force of a card wedgelock on its cold wall, with load sharing, retention and cooling. "
    "No wedgelock model here has been compared with measured forces.",
    evaluate=_evaluate,
    input_type=WedgelockInput,
    result_type=WedgelockResult,
    checks=_CHECKS,
    not_checked=(
        "the rail and the cold wall, but for any maximum force",
        "yield of the wedges, and how fast they wear",
        "stripping in the wedge",
        "fatigue",
        "loosening under vibration",
        "changes of force with temperature",
        *NOT_CHECKED_IN_SLOT,
    ),
    equations=_EQUATIONS,
    sources=(
        sources.WAVETHERM,
        sources.LOAD_SHARING,
        tension.SCATTER_SOURCE,
        tension.STRENGTH_SOURCE,
        tension.GRADE_SOURCE,
        tension.THREAD_SOURCE,
        *RETENTION_SOURCES,
        Citation(sources.CONTACT, "thermal"),
    ),
    remedies=_REMEDIES,
    fitted_as=(
        Assumption(
            "load_sharing",
            "end_anchored",
            "A friction fitted to the vendor's model would count the chain's loss twice in the "
            "worst case.",
        ),
    ),
    not_fittable=("screw_diameter",),
    after_fit=_with_cautious_screw,
    conditions=_conditions,
    note_warnings=_note_warnings,
    usual_aim=SPARING,
    tabulated=TABULATED_LOADS,
    examples=_EXAMPLES,
    design_variable="torque",
    plot_against=("friction", "ramp_friction"),
    plot_compare="load_sharing",
)
