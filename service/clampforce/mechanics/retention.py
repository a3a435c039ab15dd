"""Friction holding a module against its own inertia."""

from math import pi

from clampforce.mechanics.elementwise import log, sqrt


def holding_force(clamping_force: float, friction: float, locks: float, faces: float) -> float:
    """Friction of all the locks: F = locks x faces x mu x F_out."""
    return locks * faces * friction * clamping_force


def inertial_force(mass: float, acceleration: float, dynamic_factor: float) -> float:
    """The force to be held: F = m a k."""
    return mass * acceleration * dynamic_factor


def peak_acceleration(
    psd: float, natural_frequency: float, quality_factor: float, sigmas: float
) -> float:
    """Peak response to random vibration, by Miles' equation: n sqrt(pi/2 f_n Q PSD).

    >>> round(peak_acceleration(0.01, natural_frequency=312.0, quality_factor=10.0, sigmas=3), 2)
    21.0
    """
    return sigmas * sqrt(pi / 2 * natural_frequency * quality_factor * psd)


def expected_peak(cycles: float) -> float:
    """The highest of so many peaks, in sigmas: c + 0.5772 / c, with c = sqrt(2 ln cycles).

    >>> round(expected_peak(312.0 * 3600), 3)
    5.388
    """
    c = sqrt(2 * log(cycles))
    return c + 0.5772 / c
