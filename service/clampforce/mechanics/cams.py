"""The moment balance of a cam, and the two shapes of cam that use it.

A cam lever is a substitute wedge of constant gradient, after the GN 927 datasheet. An eccentric is
a disc that turns about an offset pin against a flat plate, and follows the exact sine curve. Its
angle runs from least lift (0) to dead centre (pi), and its contact height takes the place of the
rim arm.
"""

from math import pi

from clampforce.mechanics.elementwise import asin, atan, cos, minimum, power, sin, sqrt, where

# --- The moment balance ---


def friction_arm(
    rim_arm: float, rim_friction: float, axis_arm: float, axis_friction: float
) -> float:
    """Friction moment per unit of clamping force: l_U mu1 + l_A mu2.

    Source: the GN 927 datasheet, the friction terms of its clamping force.
    """
    return rim_arm * rim_friction + axis_arm * axis_friction


def clamping_force(hand_moment: float, lifting_arm: float, friction_arm: float) -> float:
    """Force from closing against lift and friction: F_S = F_H l_H / (l_U mu_w + friction arm).

    Source: the GN 927 datasheet, under "Calculation".
    """
    return hand_moment / (lifting_arm + friction_arm)


def release_force(
    clamping_force: float, hand_arm: float, lifting_arm: float, friction_arm: float
) -> float:
    """Hand force to open, which the lift helps. It is negative if the lever opens by itself.

    Source: our derivation, from the GN 927 datasheet's balance with the friction reversed.
    """
    return clamping_force * (friction_arm - lifting_arm) / hand_arm


# --- The substitute wedge ---


def wedge_coefficient(stroke: float, rim_arm: float) -> float:
    """The gradient that gives `stroke` in a quarter turn: mu_w = 4 h / (2 pi l_U).

    Source: the GN 927 datasheet. It prints no brackets; ours make the divisor a circle's length.

    >>> round(wedge_coefficient(stroke=0.0015, rim_arm=0.0115), 3)
    0.083
    """
    return 4 * stroke / (2 * pi * rim_arm)


# --- The eccentric ---


def lift(eccentricity: float, angle: float) -> float:
    """Lift since 0: e (1 - cos phi), as 2 e sin^2(phi / 2) to keep its digits at small angles.

    Source: our derivation, from the geometry of an offset circle.
    """
    return 2 * eccentricity * power(sin(angle / 2), 2)


def contact_height(cam_radius: float, eccentricity: float, angle: float) -> float:
    """Distance from the pin's centre to the plate: H = R - e cos phi.

    Source: our derivation, from the geometry of an offset circle.
    """
    return cam_radius - eccentricity * cos(angle)


def lifting_arm(eccentricity: float, angle: float) -> float:
    """Offset of the contact from the pin: e sin phi.

    Source: our derivation, from the geometry of an offset circle.
    """
    return eccentricity * sin(angle)


def weakest_angle(angle: float, rim_friction: float) -> float:
    """The angle, between 0 and `angle`, at which the closing arm is longest.

    The arm is e sqrt(1 + mu1^2) sin(phi - atan mu1) plus a constant, so it rises to a single peak.

    Source: our derivation, from the moments about the pin.
    """
    return minimum(angle, pi / 2 + atan(rim_friction))


def locking_ratio(eccentricity: float, rim_friction: float, mean_friction_arm: float) -> float:
    """The ratio that is 1 or more if the cam self-locks at every angle.

    It is (mu1 R + mu2 r) / (e sqrt(1 + mu1^2)).

    Source: our derivation, from the least value of the opening arm.
    """
    return mean_friction_arm / (eccentricity * sqrt(1 + rim_friction * rim_friction))


def slipping_range(locking_ratio: float, rim_friction: float) -> tuple[float, float]:
    """The angles between which the cam opens by itself; (0, 0) when it never does.

    The opening arm is negative where sin(phi + atan mu1) exceeds the locking ratio.

    Source: our derivation, from the moments about the pin.
    """
    slips = locking_ratio < 1
    edge, shift = asin(minimum(locking_ratio, 1.0)), atan(rim_friction)
    return where(slips, edge - shift, 0.0), where(slips, pi - edge - shift, 0.0)


# --- The pin and the contact ---

# The peak pressure at which a line contact begins to yield, over the yield strength. Its greatest
# shear is 0.300 of that pressure, and Tresca allows half the yield strength.
PRESSURE_AT_YIELD = 1.67
_POISSONS_RATIO = 0.3


def contact_pressure(force: float, width: float, radius: float, modulus: float) -> float:
    """Peak pressure of a disc on a plate of like material: p = sqrt(F E* / (pi R w)).

    E* is E / (2 (1 - nu^2)).

    Source: Hertz's solution for a line contact.
    """
    return sqrt(force * modulus / (2 * (1 - _POISSONS_RATIO**2) * pi * radius * width))


def pin_bending_stress(force: float, width: float, pin_radius: float) -> float:
    """Stress in a pin that bends by F w / 8, as in a fork that fits closely: F w / (2 pi r^3).

    Source: our derivation, from a simply supported beam under an even load.
    """
    return force * width / (2 * pi * power(pin_radius, 3))


def shear_area(pin_radius: float) -> float:
    """The two sections of a pin in double shear: 2 pi r^2.

    Source: our derivation, from the area of a circle.
    """
    return 2 * pi * pin_radius * pin_radius


def pin_shear_stress(force: float, pin_radius: float) -> float:
    """Mean stress in a pin in double shear: F / (2 pi r^2).

    Source: our derivation, from the balance of forces on the pin.
    """
    return force / shear_area(pin_radius)
