"""An eccentric that is closed by hand against a springy stack, until it stalls or meets its stop.

The stack pushes back with F = k max(0, e y - g), where the `rise` y = 1 - cos(phi) runs from 0 at
least lift to 2 at dead centre. In y the searches need no function but the square root.

The hand's moment, F times the closing arm, has a single peak: both factors grow up to
90 deg + atan(mu1), both are concave from there to dead centre, and both fall beyond it.
"""

from collections.abc import Callable
from math import pi
from typing import NamedTuple, Self

from clampforce.mechanics.elementwise import (
    anywhere,
    asin,
    clip,
    maximum,
    minimum,
    share,
    sin,
    sqrt,
    where,
)

# Halvings of a search: for a root to the last digit, and for a peak, whose height is flat.
_FOR_ROOT, _FOR_PEAK = 52, 32
_OPENING_SAMPLES = 24


def _last_where(holds: Callable[[float], bool], low: float, high: float, halvings: int) -> float:
    """The point up to which a condition holds, by bisection: `low` if it never does."""
    step = high - low
    for _ in range(halvings):
        step = step / 2
        low = low + step * holds(low + step)
    return low


def rise_at(angle: float) -> float:
    """Lift over eccentricity: y = 1 - cos(phi), in a form that keeps its digits at small angles.

    Source: our derivation, from the geometry of an offset circle.
    """
    half = sin(angle / 2)
    return 2 * half * half


def angle_at(rise: float) -> float:
    """The angle before dead centre that has this rise.

    Source: our derivation, from `rise_at` solved for the angle.
    """
    return 2 * asin(sqrt(clip(rise / 2, 0.0, 1.0)))


def _sine(rise: float) -> float:
    """The sine of the angle that has this rise: sqrt(y (2 - y))."""
    return sqrt(rise * (2 - rise))


class SwingEnd(NamedTuple):
    """Where a swing ends. `rise` is the greatest on the way: 2 if it passes dead centre."""

    stalls: bool
    rise: float
    force: float


class Swing(NamedTuple):
    """A cam, its stack, and the hand's `moment`. `mean_friction_arm` is mu1 R + mu2 r."""

    eccentricity: float
    rim_friction: float
    mean_friction_arm: float
    stiffness: float
    moment: float
    stop: float

    def with_friction(self, factor: float) -> Self:
        """The same with both frictions multiplied."""
        rim, mean = factor * self.rim_friction, factor * self.mean_friction_arm
        return self._replace(rim_friction=rim, mean_friction_arm=mean)

    def force(self, rise: float, gap: float) -> float:
        """The stack's force at a rise: F = k max(0, e y - g).

        Source: our derivation, from a linear spring that the cam meets after a gap.
        """
        return self.stiffness * maximum(self.eccentricity * rise - gap, 0.0)

    def lifting_arm(self, rise: float) -> float:
        """Offset of the contact from the pin, at a rise: e sin phi.

        Source: our derivation, from the geometry of an offset circle.
        """
        return self.eccentricity * _sine(rise)

    def friction_arm(self, rise: float) -> float:
        """Friction moment per unit of force, at a rise: mu1 (R - e cos phi) + mu2 r.

        Source: our derivation, from the moments about the pin.
        """
        return self.mean_friction_arm - self.rim_friction * self.eccentricity * (1 - rise)

    def closing_arm(self, rise: float) -> float:
        """The hand's moment per unit of force while it closes the lever: lift and friction.

        Source: our derivation, from the moments about the pin.
        """
        return self.lifting_arm(rise) + self.friction_arm(rise)

    def locking_utilization(self, rise: float) -> float:
        """The lifting arm over the friction arm, at a rise. Above 1 the lever opens by itself.

        Source: our derivation, from the moments about the pin.
        """
        return share(self.lifting_arm(rise), self.friction_arm(rise))

    @property
    def steepest_rise(self) -> float:
        """The rise at which the lever is nearest to opening by itself.

        Source: our derivation, from the derivative of the lifting arm over the friction arm.
        """
        return 1 - self.rim_friction * self.eccentricity / maximum(self.mean_friction_arm, 1e-300)

    @property
    def highest_rise(self) -> float:
        """The greatest rise on the way to the stop.

        Source: our derivation, from the rise's peak at dead centre.
        """
        return rise_at(minimum(self.stop, pi))

    def _peak_rise(self, force: Callable[[float], float]) -> float:
        """Where the hand's moment peaks, with this force at each rise.

        Source: our derivation, from the sign of that moment's derivative.
        """

        def still_grows(rise: float) -> bool:
            sine = _sine(rise)
            shortening = rise - 1 - self.rim_friction * sine
            return self.stiffness * sine * self.closing_arm(rise) > force(rise) * shortening

        return _last_where(still_grows, 1.0, 2.0, _FOR_PEAK)

    def peak_rise(self, gap: float) -> float:
        """The rise at which the hand's moment peaks, at one gap.

        Source: our derivation, from the derivative of the force times the closing arm.
        """
        return self._peak_rise(lambda rise: self.force(rise, gap))

    def hardest_rise(self) -> float:
        """The last rise at which the hand can stall, whatever the gap.

        Source: our derivation, from the gap at which the moment's peak equals the hand's moment.
        """
        last = self._peak_rise(lambda rise: self.moment / self.closing_arm(rise))
        return minimum(last, self.highest_rise)

    def stall_force(self, rise: float, gap: float) -> float:
        """The force where the hand stalls. A lever that cannot move leaves the stack's preload.

        Source: our derivation, from the moments about the pin.
        """
        return maximum(share(self.moment, self.closing_arm(rise)), self.force(0.0, gap))

    def end(self, gap: float, hardest_rise: float) -> SwingEnd:
        """Where the lever comes to rest at one gap, and the force there.

        Source: our derivation, from the first rise at which the stack needs more than the hand's
        moment.
        """

        def moves(rise: float) -> bool:
            strain = self.eccentricity * rise - gap
            return self.stiffness * strain * self.closing_arm(rise) <= self.moment

        stalls = moves(hardest_rise) == 0
        at_stop = self.force(rise_at(self.stop), gap)
        if not anywhere(stalls):
            return SwingEnd(stalls, self.highest_rise, at_stop)
        rise = _last_where(moves, 0.0, hardest_rise, _FOR_ROOT)
        force = where(stalls, self.stall_force(rise, gap), at_stop)
        return SwingEnd(stalls, where(stalls, rise, self.highest_rise), force)

    def reached_angle(self, end: SwingEnd) -> float:
        """The angle at which a swing ends: where the hand stalls, or else the stop."""
        return where(end.stalls, angle_at(end.rise), self.stop)

    def closing_moment(self, rise: float, gap: float) -> float:
        """The hand's moment while it closes the lever, at a rise.

        Source: our derivation, from the moments about the pin.
        """
        return self.force(rise, gap) * self.closing_arm(rise)

    def moment_to_stop(self, gap: float) -> float:
        """The hand's moment that takes the lever all the way to its stop.

        Source: our derivation, from the single peak of the hand's moment.
        """
        return self.closing_moment(minimum(self.peak_rise(gap), self.highest_rise), gap)

    def opening_moment(self, gap: float, end: SwingEnd) -> float:
        """The hand's greatest moment while it opens the lever again.

        Source: our derivation, from the moments about the pin.
        """

        def opening(rise: float) -> float:
            return self.force(rise, gap) * (self.friction_arm(rise) - self.lifting_arm(rise))

        # Opening from beyond dead centre is closing in a mirror.
        is_beyond = (end.stalls == 0) & (self.stop > pi)
        mirrored = self.closing_moment(maximum(self.peak_rise(gap), rise_at(self.stop)), gap)
        back = where(is_beyond, mirrored, opening(end.rise))
        # In the first quarter turn friction can give a lesser peak, which may be the only one.
        bite = clip(gap / self.eccentricity, 0.0, 2.0)
        span = minimum(end.rise, 1.0) - bite
        if anywhere(span > 0):
            for sample in range(_OPENING_SAMPLES + 1):
                early = opening(bite + maximum(span, 0.0) * (sample / _OPENING_SAMPLES) ** 2)
                back = maximum(back, where(span > 0, early, 0.0))
        return maximum(back, 0.0)


class Spread(NamedTuple):
    """What tolerances of the gap and the friction can make of a swing.

    `least_angle` is the least that the lever reaches. `worst_locking` is the greatest utilization
    of self-locking where it may come to rest, and 0 if it always passes dead centre. The forces are
    those at rest, but `peak_force` is the greatest on the way too.
    """

    least_force: float
    greatest_force: float
    least_angle: float
    worst_locking: float
    peak_force: float


def _force_on_passing(swing: Swing, gap: float) -> float:
    """The force at the moment's peak, with the friction at which the hand only just passes it.

    That friction is at most the swing's.

    Source: our derivation, from the moments about the pin, solved for the friction by iteration.
    """
    factor = 1.0
    for _ in range(3):
        rise = swing.with_friction(factor).peak_rise(gap)
        spare = share(swing.moment, swing.force(rise, gap)) - swing.lifting_arm(rise)
        factor = clip(share(spare, swing.friction_arm(rise)), 0.0, 1.0)
    return swing.force(swing.with_friction(factor).peak_rise(gap), gap)


def spread(smooth: Swing, rough: Swing, narrow: float, wide: float) -> Spread:
    """The extremes over every gap from `narrow` to `wide`, and frictions from `smooth` to `rough`.

    A wider gap or less friction lets the lever go further. Where it stalls the force is the moment
    over the closing arm, which is least at the arm's peak. At the stop, it falls as the gap widens.

    Source: our derivation, from the single peak of the hand's moment.
    """
    rough_limit, smooth_limit = rough.hardest_rise(), smooth.hardest_rise()
    first, rough_wide = rough.end(narrow, rough_limit), rough.end(wide, rough_limit)
    smooth_narrow, last = smooth.end(narrow, smooth_limit), smooth.end(wide, smooth_limit)

    weakest_rise = 1 + rough.rim_friction / sqrt(1 + rough.rim_friction * rough.rim_friction)
    stalled = rough.stall_force(clip(weakest_rise, first.rise, rough_wide.rise), wide)
    least = minimum(where(first.stalls, stalled, last.force), last.force)

    greatest = maximum(smooth_narrow.force, last.force)
    # Between a gap that stalls the lever and one that does not, it stalls at the last moment.
    on_the_edge = share(smooth.moment, smooth.closing_arm(smooth_limit))
    greatest = where(
        smooth_narrow.stalls & (last.stalls == 0), maximum(greatest, on_the_edge), greatest
    )
    edge_gap = smooth.eccentricity * smooth_limit - on_the_edge / smooth.stiffness
    at_stop = smooth.force(rise_at(smooth.stop), maximum(edge_gap, narrow))
    greatest = where(last.stalls, greatest, maximum(greatest, at_stop))
    may_pass = first.stalls & (smooth_narrow.stalls == 0) & (smooth.stop > pi)
    if anywhere(may_pass):
        passing = _force_on_passing(rough, narrow)
        greatest = where(may_pass, maximum(greatest, passing), greatest)

    # The narrowest gap at which the lever gets past dead centre gives the most force there.
    at_centre = smooth.force(smooth.highest_rise, maximum(edge_gap, narrow))
    peak = where(last.stalls, greatest, maximum(greatest, at_centre))

    locking = smooth.locking_utilization(clip(smooth.steepest_rise, first.rise, last.rise))
    always_passes_centre = (first.stalls == 0) & (smooth.stop > pi)
    locking = where(always_passes_centre, 0.0, locking)
    return Spread(least, greatest, rough.reached_angle(first), locking, peak)
