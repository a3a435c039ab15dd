"""The step from input to result, and its rules."""

from clampforce.declare.audit import Assumption, Audit
from clampforce.declare.rules import Rule
from clampforce.mechanics import strap
from clampforce.models.parts.drive.described import withhold_passes
from clampforce.models.parts.seated import evaluate as seated
from clampforce.models.strap_clamp.fields import StrapClampInput, StrapClampResult

_STUD_OUTSIDE = Rule(
    "heel_to_stud",
    "impossible_geometry",
    "The stud has to lie between the heel and the work, but it is {0:length} from the heel and "
    "the work is {1:length}. Measure both from the heel.",
)
_HEEL_HEAVY = Rule(
    "heel_to_stud",
    "heel_takes_more",
    "The heel takes {0:force} and the work only {1:force}. Move the stud towards the work.",
)
_RIGID = Assumption("heel_to_work", "rigid strap", "The strap's own strength was not checked.")


def evaluate(given: StrapClampInput, audit: Audit) -> StrapClampResult:
    to_stud, to_work = given.heel_to_stud, given.heel_to_work
    audit.refuse_if(to_stud >= to_work * (1 - 1e-12), _STUD_OUTSIDE, to_stud, to_work)
    audit.assumptions.append(_RIGID)
    preload = seated.tighten(given, seated.size(given, audit), audit)
    share = strap.work_share(to_stud, to_work)
    force = preload.force * share
    result = StrapClampResult(
        clamping_force=force,
        minimum_clamping_force=force * preload.low,
        maximum_clamping_force=force * preload.high,
        band_low=preload.low,
        band_high=preload.high,
        axial_force=preload.force,
        nut_factor=preload.nut_factor,
        thread=given.thread.designation if given.thread else None,
        screw_diameter=preload.size[0],
        heel_force=preload.force - force,
        multiplier=share,
    )
    audit.warn_if(share < 0.5 - 1e-9, _HEEL_HEAVY, result.heel_force, force)
    seated.complete(result, given, preload, audit)
    withhold_passes(given, result.screw_diameter, audit, finish=given.finish)
    return result
