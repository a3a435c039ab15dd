"""The band of forces, and the checks on force and torque."""

from clampforce.declare.audit import Audit
from clampforce.declare.checks import Check, failure, marginality
from clampforce.mechanics.elementwise import anywhere, maximum, share
from clampforce.models.parts.torque.fields import TorqueInput

REQUIRED_FORCE = Check(
    "required_force",
    "required_force",
    "Required over actual clamping force.",
    "u_F",
    failure(
        "required_force",
        "The clamping force of {2:force} is below the required {4:force}. Raise the torque, or "
        "share the load between more clamps.",
    ),
    marginality(
        "required_force",
        "The nominal {2:force} suffices, but the worst case of {3:force} is below the required "
        "{4:force}. Raise the torque, or narrow the scatter.",
    ),
    rests_on=("least force",),
)
MAXIMUM_TORQUE = Check(
    "maximum_torque",
    "maximum_torque",
    "Torque over the maker's limit.",
    "u_T",
    failure("torque", "{2:torque} is above the limit of {4:torque}. Lower the torque."),
    marginality(
        "torque",
        "At the top of its tolerance the torque is {3:torque}, above the limit of {4:torque}. "
        "Lower the torque, or tighten its tolerance.",
    ),
)
CHECKS = (REQUIRED_FORCE, MAXIMUM_TORQUE)


def band(
    given: TorqueInput,
    torque: float,
    lost: float = 0.0,
    least_lost: float | None = None,
    scatter: float | None = None,
) -> tuple[float, float]:
    """The least and the greatest force, over the nominal one.

    `lost` torque makes no force, and may wear down to `least_lost`. `scatter` replaces the input's.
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


def check_limits(
    given: TorqueInput, torque: float, force: float, least: float, audit: Audit
) -> None:
    if (required := given.required_force) is not None:
        nominal, worst = share(required, force), share(required, least)
        audit.check(REQUIRED_FORCE, nominal, worst, force, least, required)
    if (limit := given.maximum_torque) is not None:
        top = torque * (1 + given.torque_tolerance)
        audit.check(MAXIMUM_TORQUE, torque / limit, top / limit, torque, top, limit)
