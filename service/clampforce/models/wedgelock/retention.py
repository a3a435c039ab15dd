"""A wedgelock's `retention` group: whether the locks hold a module under shock and vibration.

Friction holds the module against its own inertia. Its peak response is worked out in `loads`.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

from msgspec import Struct

from clampforce import limits
from clampforce.catalog import sources
from clampforce.core.audit import Audit
from clampforce.core.checks import LIMIT, Check
from clampforce.core.fields import Field
from clampforce.core.inputs import Given, Input
from clampforce.core.model import Citation, RemedyRule
from clampforce.core.rules import Rule
from clampforce.errors import FieldError, InvalidInputError, with_prefix
from clampforce.mechanics import retention
from clampforce.mechanics.elementwise import minimum, share
from clampforce.models.common import (
    friction_field,
    intermediate,
    untested_friction,
    warn_if_untested,
)
from clampforce.models.wedgelock import loads
from clampforce.models.wedgelock.margins import MARGIN_NAMES, Basis, ExplainedMiss, Grip, Margin
from clampforce.units.kinds import ACCELERATION, DURATION, FORCE, FREQUENCY, MASS, PSD, RATIO

# --- Inputs ---


class RetentionInput(Input):
    """The module and its loads: any of a shock, a random vibration and a swept sine."""

    mass: Annotated[
        float,
        Field(
            "Mass of the module.",
            MASS,
            symbol="m",
            typical=("20 g", "15 kg"),
            aliases="mass, weight, module mass, module weight, card mass, card weight, board "
            "mass, board weight",
        ),
    ]
    friction: Annotated[
        float,
        replace(
            friction_field(
                "Friction between module and slot. Without test data, NASA-STD-5020B allows 0.20 "
                "for bare, clean metal and 0.10 for coated faces.",
                "μ_r",
                aliases="slot friction, slip friction",
            ),
            label="Slot friction",
        ),
    ]
    acceleration: Annotated[
        float | None,
        Field(
            "A steady acceleration along the slot, or a shock's peak. Not a sine test's level.",
            ACCELERATION,
            symbol="a",
            typical=("1 g", "20000 g"),
            aliases="acceleration, shock, shock level, shock load, peak acceleration, g level, "
            "g load",
        ),
    ]
    psd: Annotated[
        float | None,
        Field(
            "Random-vibration level at the natural frequency, in place of a spectrum.",
            PSD,
            symbol="W",
            label="PSD",
            typical=("0.0001 g^2/Hz", "5 g^2/Hz"),
            advanced=True,
            aliases="PSD, ASD, vibration",
        ),
    ]
    natural_frequency: Annotated[
        float | None,
        Field(
            "Of the mode that moves the whole module in the board's plane: the chassis's or its "
            "own, but not the board's bending. For a spectrum or a pulse, the worst if left out.",
            FREQUENCY,
            symbol="f_n",
            typical=("10 Hz", "10000 Hz"),
            aliases="resonant frequency, fn",
        ),
    ]
    quality_factor: Annotated[
        float | None,
        Field(
            "Amplification Q at resonance. It is 10 if left out, but psd needs it.",
            symbol="Q",
            typical=(1, 100),
            advanced=True,
            aliases="Q factor, transmissibility",
        ),
    ]
    duration: Annotated[
        float | None,
        Field(
            "How long the vibration lasts. Its highest peak replaces three sigma.",
            DURATION,
            symbol="t_v",
            typical=("10 s", "100000 h"),
            advanced=True,
            since=(1, 1),
            aliases="test duration, vibration duration",
            label="Test duration",
        ),
    ]
    locks: Annotated[
        int,
        Field(
            "Wedgelocks that hold the module.",
            symbol="n_L",
            at_least=1,
            at_most=100,
            typical=(1, 8),
            default="2",
            reason="One wedgelock on each edge.",
            advanced=True,
            aliases="locks, wedgelocks",
        ),
    ]
    friction_faces: Annotated[
        int,
        Field(
            "Faces of each lock that are trusted to carry friction.",
            symbol="n_f",
            at_least=1,
            at_most=2,
            default="1",
            reason="Only the frame's face is counted.",
            advanced=True,
        ),
    ]
    dynamic_factor: Annotated[
        float | None,
        Field(
            "Amplification of the acceleration by the structure, in place of a pulse.",
            symbol="k_d",
            typical=(1, 5),
            default="1",
            reason=loads.NOT_AMPLIFIED.message,
            unless=("psd", "spectrum", "pulse", "sine_acceleration"),
            advanced=True,
        ),
    ]
    required_safety_factor: Annotated[
        float,
        Field(
            "The safety factor needed to pass.",
            symbol="S_req",
            at_least=1,
            typical=(1, 10),
            default="1.5",
            reason="This service's default margin against slip. Use your programme's figure.",
            hints="safety factor, FoS",
        ),
    ]
    spectrum: loads.SpectrumText
    pulse: loads.Pulse
    pulse_duration: loads.PulseDuration
    design_sigmas: Annotated[
        float | None,
        Field(
            "The vibration's peak over its RMS response, where a programme prescribes it. In place "
            "of duration.",
            symbol="n_σ,d",
            at_least=1,
            typical=(2, 7),
            advanced=True,
            since=(1, 3),
        ),
    ]
    sine_acceleration: loads.SineAcceleration
    response: loads.ResponseKind

    @staticmethod
    def check_presence(given: Given) -> Iterator[FieldError]:
        return loads.check_presence(given)

    def complete(self, audit: Audit) -> None:  # noqa: ARG002
        """Raise if the other fields do not suit the response."""
        if self.response and (errors := list(loads.check_response(self))):
            raise InvalidInputError(*with_prefix("retention", errors))


# --- Results ---


def _response(description: str, symbol: str, label: str | None = None) -> Field:
    return Field(description, ACCELERATION, symbol=symbol, label=label, since=(1, 2))


def _frequency(load: str, symbol: str) -> Field:
    description = f"The natural frequency that was used for the {load}: as given, or the worst."
    return Field(description, FREQUENCY, symbol=symbol, since=(1, 2))


class RetentionResult(Struct, kw_only=True, gc=False):
    """Whether the module stays in its slot."""

    passes: Annotated[bool, Field("Whether the safety factor reaches the required one.")]
    safety_factor: Annotated[float, Field("Holding force over inertial force.", symbol="S")]
    required_safety_factor: Annotated[float, Field("The factor needed to pass.", symbol="S_req")]
    worst_case_safety_factor: Annotated[
        float,
        Field("The safety factor end-anchored, at the bottom of the band.", symbol="S_min"),
    ]
    holding_force: Annotated[float, Field("Friction of all locks.", FORCE, symbol="F_hold")]
    inertial_force: Annotated[float, Field("Force to be held.", FORCE, symbol="F_load")]
    acceleration: Annotated[
        float,
        Field(
            "The level of the load that governs: as given, or a random vibration's peak response.",
            ACCELERATION,
            symbol="a",
        ),
    ]
    maximum_acceleration: Annotated[
        float,
        Field("Highest acceleration held with the required factor.", ACCELERATION, symbol="a_max"),
    ]
    peak_sigmas: Annotated[
        float | None, Field("For random vibration: the peak over the RMS response.", symbol="n_σ")
    ]
    dynamic_factor: Annotated[
        float | None, Field("The response to the shock over its peak.", symbol="k_d", since=(1, 2))
    ] = None
    governing_load: Annotated[
        str | None,
        Field("`shock`, `vibration` or `sine`: the one with the highest response.", since=(1, 2)),
    ] = None
    response_rms: Annotated[
        float | None, _response("The RMS response to the vibration.", "a_rms", "RMS response")
    ] = None
    vibration_peak: Annotated[float | None, _response("Its highest peak.", "a_v")] = None
    shock_peak: Annotated[
        float | None, _response("The response to a pulse, or to a shock beside a vibration.", "a_s")
    ] = None
    vibration_frequency: Annotated[float | None, _frequency("spectrum", "f_v")] = None
    shock_frequency: Annotated[float | None, _frequency("pulse", "f_s")] = None
    sine_peak: Annotated[
        float | None, Field("The response to the sine.", ACCELERATION, symbol="a_r", since=(1, 3))
    ] = None
    crossing_frequency: Annotated[
        float | None,
        Field("How often the spectrum rises through zero.", FREQUENCY, symbol="ν", since=(1, 3)),
    ] = None
    rigid_peak: Annotated[
        float | None,
        Field(
            "A rigid module's highest peak under the spectrum. No mode is taken to peak below it.",
            ACCELERATION,
            symbol="a_g",
            since=(1, 3),
        ),
    ] = None
    bare_utilization: Annotated[
        float | None,
        Field(
            "The utilization without any margin: rigid, on both faces, at the nominal force and "
            "with no safety factor.",
            symbol="u_0",
            since=(1, 3),
        ),
    ] = None
    margins: Annotated[
        list[Margin] | None,
        Field(
            "What multiplies the bare utilization to that of the worst case.",
            entries=MARGIN_NAMES,
            since=(1, 3),
        ),
    ] = None
    peak_response: Annotated[float, intermediate(ACCELERATION, "a_pk", "Governing response")]
    stated_acceleration: Annotated[float | None, intermediate(ACCELERATION, "a_0", "Shock")]
    quality_factor: Annotated[float | None, intermediate(RATIO, "Q")]
    duration: Annotated[float | None, intermediate(DURATION, "t_v")]
    hour_sigmas: Annotated[float | None, intermediate(RATIO, "n_σ,h", "Sigmas in one hour")]
    hour_frequency: Annotated[
        float | None, intermediate(FREQUENCY, "f_h", "Frequency for one hour")
    ]
    hour_rms: Annotated[float | None, intermediate(ACCELERATION, "a_rms,h", "RMS response at it")]
    worst_peak: Annotated[float | None, intermediate(ACCELERATION, "a_pk,w", "Worst-case response")]
    overall_rms: Annotated[float | None, intermediate(ACCELERATION, "a_W", "Overall level")]
    rigid_sigmas: Annotated[float | None, intermediate(RATIO, "n_g", "Sigmas if rigid")]
    hour_rigid_peak: Annotated[
        float | None, intermediate(ACCELERATION, "a_g,h", "Rigid peak in one hour")
    ]
    bare_peak: Annotated[float, intermediate(ACCELERATION, "a_pk,0", "Highest peak if rigid")]


# --- Rules and checks ---

RETENTION = Check(
    "retention",
    "retention",
    "Required over actual safety factor against slip.",
    "u_R",
    ExplainedMiss(
        "retention",
        "check_failed",
        "The module is not held against the LOAD: its safety factor against slip is {2}, below "
        "the required {4}.",
    ),
    ExplainedMiss(
        "retention",
        "retention_marginal",
        "The module holds as entered, but against the LOAD in the worst case its safety factor "
        "is {3}, below the required {4}.",
    ),
    rests_on=("least force",),
    symptom="The module slips",
)
_UNTESTED_FRICTION = untested_friction("retention.friction")
_NEEDS_CENTER_ANCHOR = Rule(
    "retention",
    "retention_marginal",
    "The module holds only if the wedgelock is anchored at its centre. End-anchored, its worst "
    "safety factor would be {0}, below the required {1}. Confirm how it is fixed to the frame.",
)


NOT_CHECKED_IN_SLOT = "the module's fit in its slot", "stuck wedges", "an offset centre of mass"
TABULATED_LOADS = "retention.spectrum", "retention.pulse"
RETENTION_REMEDIES = (
    RemedyRule("retention.locks", "Hold the module with {} wedgelocks.", up_to=4),
    RemedyRule("retention.mass", "Lighten the module to {}.", down_to="20 g"),
)
RETENTION_SOURCES = (
    Citation(sources.MILES, "retention.psd"),
    Citation(sources.RESPONSE, "retention.vibration_frequency"),
    Citation(sources.SPECTRA, "retention.spectrum.origin"),
    Citation(sources.SHOCK, "retention.shock_frequency"),
    Citation(sources.PEAKS, "retention.duration"),
    Citation(sources.CROSSINGS, "retention.spectrum"),
)


# --- Evaluation ---


def _finite(factor: float) -> float:
    """A factor that JSON can hold, also where no force or friction remains."""
    return minimum(factor, limits.LARGEST)


def evaluate_retention(given: RetentionInput, grip: Grip, audit: Audit) -> RetentionResult:
    """Check that the module is held by a lock's nominal force, and by that of its worst case."""
    shock, vibration, longer, sine, quality, nominal, worst = loads.respond(given, audit)
    force, faces, required = grip.nominal, given.friction_faces, given.required_safety_factor
    holding = retention.holding_force(force, given.friction, given.locks, faces)
    inertial = retention.inertial_force(given.mass, nominal.value)
    factor = holding / inertial
    at_worst_peak = factor * nominal.value / worst.value if longer else factor
    worst_factor = lowest_factor = at_worst_peak * grip.least / force
    utilization, worst_utilization = share(required, factor), share(required, worst_factor)

    resonance, one_face = worst.value / worst.rigid, 2 / faces
    is_mode_assumed = loads.assumes_resonance(given)
    basis = Basis(
        worst.load, worst.frequency, is_mode_assumed, resonance, one_face, grip.centre_gain
    )
    audit.check(RETENTION, utilization, worst_utilization, factor, worst_factor, required, *basis)
    if grip.end_anchored is not None:
        lowest_factor = at_worst_peak * grip.end_anchored / force
        only_centered = (worst_utilization <= LIMIT) & (share(required, lowest_factor) > LIMIT)
        audit.warn_if(only_centered, _NEEDS_CENTER_ANCHOR, lowest_factor, required)
    warn_if_untested(given.friction, _UNTESTED_FRICTION, audit)

    bare = share(retention.inertial_force(given.mass, worst.rigid), holding * one_face)
    scatter = _finite(share(1.0, grip.band_low))
    factors = resonance, one_face, grip.load_sharing, grip.wear, scatter, required
    rigid, rigid_for_an_hour = (each and each.rigid for each in (vibration, longer))
    is_beside_another = vibration is not None or sine is not None
    return RetentionResult(
        passes=utilization <= LIMIT,
        safety_factor=factor,
        required_safety_factor=required,
        worst_case_safety_factor=lowest_factor,
        holding_force=holding,
        inertial_force=inertial,
        acceleration=nominal.level,
        maximum_acceleration=nominal.level * factor / required,
        peak_sigmas=vibration and vibration.sigmas,
        dynamic_factor=shock and shock.factor,
        governing_load=nominal.load,
        response_rms=vibration and vibration.rms,
        vibration_peak=vibration and vibration.peak,
        shock_peak=shock.peak if shock and (given.pulse or is_beside_another) else None,
        vibration_frequency=vibration.frequency if vibration and given.spectrum else None,
        shock_frequency=shock and shock.frequency,
        sine_peak=sine,
        crossing_frequency=rigid and rigid.frequency,
        rigid_peak=rigid and rigid.peak,
        bare_utilization=_finite(bare),
        margins=list(map(Margin, MARGIN_NAMES, factors)),
        peak_response=nominal.value,
        stated_acceleration=given.acceleration,
        quality_factor=quality,
        duration=vibration and vibration.duration,
        hour_sigmas=longer and longer.sigmas,
        hour_frequency=longer and longer.frequency,
        hour_rms=longer and longer.rms,
        worst_peak=worst.value if longer else None,
        overall_rms=rigid and rigid.rms,
        rigid_sigmas=rigid and rigid.sigmas,
        hour_rigid_peak=rigid_for_an_hour and rigid_for_an_hour.peak,
        bare_peak=worst.rigid,
    )
