"""Clamping force of a card wedgelock."""

from clampforce.catalog import sources
from clampforce.declare.audit import Assumption
from clampforce.declare.model import Model
from clampforce.declare.sources import Source
from clampforce.models.parts.drive import sources as drive
from clampforce.models.wedgelock.evaluate import CHECKS, evaluate
from clampforce.models.wedgelock.examples import EXAMPLES
from clampforce.models.wedgelock.fields import WedgelockInput, WedgelockResult
from clampforce.models.wedgelock.remedies import REMEDIES
from clampforce.models.wedgelock.working import EQUATIONS

MODEL = Model(
    name="wedgelock",
    title="Wedgelock",
    version="1.2.0",
    summary="Force of a card wedgelock on its cold wall, with load sharing, retention and cooling. "
    "No wedgelock model here has been compared with measured forces.",
    evaluate=evaluate,
    input_type=WedgelockInput,
    result_type=WedgelockResult,
    checks=CHECKS,
    not_checked=(
        "the rail and the cold wall",
        "yield and wear of the wedges",
        "stripping in the wedge",
        "fatigue",
        "loosening under vibration",
        "changes of force with temperature",
    ),
    equations=EQUATIONS,
    sources=(
        sources.WAVETHERM,
        sources.LOAD_SHARING,
        drive.SCATTER,
        drive.STRENGTH,
        drive.GRADES,
        drive.THREADS,
        Source(sources.MILES, "retention.psd"),
        Source(sources.PEAKS, "retention.duration"),
        Source(sources.CONTACT, "thermal"),
    ),
    remedies=REMEDIES,
    fitted_as=(
        Assumption(
            "load_sharing",
            "end_anchored",
            "A friction fitted to the vendor's model would count the chain's loss twice in the "
            "worst case.",
        ),
    ),
    examples=EXAMPLES,
    design_variable="torque",
    plot_against=("friction", "ramp_friction"),
    plot_compare="load_sharing",
)
