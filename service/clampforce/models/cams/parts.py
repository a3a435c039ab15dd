"""A cam's `parts` group: whether its pin and its rim bear the greatest force."""

from math import sqrt
from typing import Annotated

from msgspec import Struct

from clampforce.catalog import sources
from clampforce.core.audit import Audit
from clampforce.core.checks import Check, failure, left_out, marginality
from clampforce.core.fields import Field
from clampforce.core.inputs import Input
from clampforce.core.model import Citation, Equation
from clampforce.core.rules import Rule
from clampforce.mechanics import cams
from clampforce.mechanics.elementwise import maximum, power
from clampforce.units.convert import si
from clampforce.units.kinds import FORCE, LENGTH, PRESSURE

# --- Inputs ---

_USUAL_YIELD = "20 MPa", "2500 MPa"


class PartsInput(Input):
    """The cam's width, and what the cam, its plate and its pin are made of."""

    width: Annotated[
        float,
        Field(
            "Of the cam, along its pin, where it bears on the plate.",
            LENGTH,
            symbol="b",
            typical=("1 mm", "150 mm"),
            label="Cam width",
        ),
    ]
    yield_strength: Annotated[
        float,
        Field(
            "Of the softer of cam and plate.",
            PRESSURE,
            symbol="σ_y",
            typical=_USUAL_YIELD,
            label="Cam or plate yield strength",
        ),
    ]
    pin_yield_strength: Annotated[
        float, Field("Of the pin.", PRESSURE, symbol="σ_y,pin", typical=_USUAL_YIELD)
    ]
    elastic_modulus: Annotated[
        float,
        Field(
            "Of cam and plate. If they differ, the higher is safe.",
            PRESSURE,
            symbol="E",
            typical=("1 GPa", "700 GPa"),
            default="210 GPa",
            reason="Steel. Poisson's ratio is taken as 0.3.",
            advanced=True,
        ),
    ]


Parts = Annotated[
    PartsInput | None, Field("Check the pin's strength and the contact's stress.", since=(1, 3))
]


# --- Results ---


class PartsResult(Struct, kw_only=True, gc=False):
    """The stresses in a cam's parts, at the greatest force that they see."""

    force: Annotated[
        float, Field("That force: on the way, and in the worst case.", FORCE, symbol="F_parts")
    ]
    contact_pressure: Annotated[
        float, Field("The peak between cam and plate.", PRESSURE, symbol="p")
    ]
    pin_bending_stress: Annotated[float, Field("At the pin's middle.", PRESSURE, symbol="σ_b")]
    pin_shear_stress: Annotated[float, Field("In each of two planes.", PRESSURE, symbol="τ")]


# --- Rules and checks ---

PIN_STRENGTH = Check(
    "pin_strength",
    "parts",
    "The pin's stress in bending or shear, times 1.5, over its yield strength.",
    "u_P",
    failure(
        "parts.pin_yield_strength",
        "The pin is too weak for {2:force}. Use a thicker or stronger pin, or a narrower cam.",
    ),
    marginality(
        "parts.pin_yield_strength",
        "The pin bears the nominal {2:force}, but not the worst case's {3:force}. Use a thicker or "
        "stronger pin, or a narrower cam.",
    ),
    symptom="The pin is overloaded",
)
CONTACT_STRESS = Check(
    "contact_stress",
    "parts",
    "The pressure between cam and plate, over that at which the softer begins to yield.",
    "u_H",
    failure(
        "parts.yield_strength",
        "At {2:force} the cam or its plate yields where they touch. Use harder parts, or a wider "
        "or larger cam.",
    ),
    marginality(
        "parts.yield_strength",
        "Cam and plate bear the nominal {2:force}, but yield at the worst case's {3:force}. Use "
        "harder parts, or a wider or larger cam.",
    ),
    symptom="The cam dents its plate, or is dented",
)
CHECKS = PIN_STRENGTH, CONTACT_STRESS
SOURCE = Citation(sources.CAM_PARTS, "parts")
_NO_PIN = Rule(
    "parts", "impossible_geometry", "A pin of radius 0 bears nothing. Give the pin's real radius."
)
_SHEARED = left_out(
    "parts",
    "The pin is sheared beyond what any listed steel bears. Check its radius, use a thicker pin, "
    "or give parts with its own yield strength.",
)
# The project's judgement.
_PIN_SAFETY_FACTOR = 1.5
# The shear at which class 12.9, the strongest listed steel, yields: 1100 MPa over the root of 3.
_MOST_SHEAR = si(PRESSURE, "635 MPa")


# --- Evaluation ---


def _pin_utilization(given: PartsInput, force: float, pin_radius: float) -> float:
    bending = cams.pin_bending_stress(force, given.width, pin_radius)
    stress = maximum(bending, sqrt(3) * cams.pin_shear_stress(force, pin_radius))
    return _PIN_SAFETY_FACTOR * stress / given.pin_yield_strength


def _contact_utilization(given: PartsInput, force: float, radius: float) -> float:
    pressure = cams.contact_pressure(force, given.width, radius, given.elastic_modulus)
    return pressure / (cams.PRESSURE_AT_YIELD * given.yield_strength)


def least_pin_radius(given: PartsInput, force: float) -> float:
    """The thinnest pin that bears a force. Bending falls with its cube, and shear its square."""
    allowed = given.pin_yield_strength / _PIN_SAFETY_FACTOR
    bending, shear = cams.pin_bending_stress(force, given.width, 1), cams.pin_shear_stress(force, 1)
    return max(power(bending / allowed, 1 / 3), sqrt(sqrt(3) * shear / allowed))


def least_cam_radius(given: PartsInput, force: float) -> float:
    """The smallest disc that bears a force. The pressure falls with its square root."""
    return _contact_utilization(given, force, 1) ** 2


def check_parts(
    given: PartsInput | None, radii: tuple[float, float], forces: tuple[float, float], audit: Audit
) -> PartsResult | None:
    """Check the rim and the pin, of these `radii`, under the nominal and the greatest force.

    Without the group, only a pin that no steel could stand in for keeps the cam from passing.
    """
    (radius, pin), (_, greatest) = radii, forces
    if given is None:
        audit.leave_unchecked(greatest > _MOST_SHEAR * cams.shear_area(pin), _SHEARED, PIN_STRENGTH)
        return None
    audit.error_if(pin == 0, _NO_PIN)
    nominal, worst = (_pin_utilization(given, force, pin) for force in forces)
    audit.check(PIN_STRENGTH, nominal, worst, *forces)
    nominal, worst = (_contact_utilization(given, force, radius) for force in forces)
    audit.check(CONTACT_STRESS, nominal, worst, *forces)
    return PartsResult(
        force=greatest,
        contact_pressure=cams.contact_pressure(
            greatest, given.width, radius, given.elastic_modulus
        ),
        pin_bending_stress=cams.pin_bending_stress(greatest, given.width, pin),
        pin_shear_stress=cams.pin_shear_stress(greatest, pin),
    )


# --- Printed equations ---


def parts_equations(radius: str, pin: str, greatest: str) -> tuple[Equation, ...]:
    """The worst case's printed equations, in a model's own terms for the radii and the force."""
    return (
        Equation("parts.force", greatest),
        Equation("parts.pin_bending_stress", f"parts.force * parts.width / (2 * pi * {pin} ** 3)"),
        Equation("parts.pin_shear_stress", f"parts.force / (2 * pi * {pin} ** 2)"),
        Equation(
            "checks.pin_strength.worst_case_utilization",
            "1.5 * max(parts.pin_bending_stress, sqrt(3) * parts.pin_shear_stress)"
            " / parts.pin_yield_strength",
        ),
        Equation(
            "parts.contact_pressure",
            "sqrt(parts.force * parts.elastic_modulus"
            f" / (2 * (1 - 0.3 ** 2) * pi * {radius} * parts.width))",
        ),
        Equation(
            "checks.contact_stress.worst_case_utilization",
            "parts.contact_pressure / (1.67 * parts.yield_strength)",
        ),
    )
