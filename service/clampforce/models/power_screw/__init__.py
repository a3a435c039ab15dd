"""Force of a vise, a C-clamp, a press or a lead screw."""

from clampforce.catalog import sources
from clampforce.declare.model import Model, Remedy
from clampforce.models.parts.drive import sources as drive
from clampforce.models.parts.torque.remedies import LESS_FORCE, LESS_SCATTER
from clampforce.models.power_screw.evaluate import CHECKS, evaluate
from clampforce.models.power_screw.examples import EXAMPLES
from clampforce.models.power_screw.fields import PowerScrewInput, PowerScrewResult
from clampforce.models.power_screw.working import EQUATIONS

MODEL = Model(
    name="power-screw",
    title="Power screw",
    version="1.1.0",
    summary="Force, efficiency and self-locking of a trapezoidal, Acme or square thread: vises, "
    "C-clamps, presses and lead screws.",
    evaluate=evaluate,
    input_type=PowerScrewInput,
    result_type=PowerScrewResult,
    checks=CHECKS,
    not_checked=(
        "buckling",
        "the nut's thread and its wear",
        "the frame",
        "fatigue",
        "running back",
    ),
    equations=EQUATIONS,
    sources=(sources.POWER_SCREWS, drive.SCATTER),
    remedies=(
        Remedy("thread_friction", "Oil the thread, for a friction of {}.", down_to=0.11),
        Remedy("collar_friction", "Use a thrust bearing with a friction of {}.", down_to=0.02),
        Remedy("screw_yield_strength", "Use a screw that yields at {}.", up_to="1100 MPa"),
        LESS_SCATTER,
        LESS_FORCE,
    ),
    examples=EXAMPLES,
    design_variable="torque",
    plot_against=("thread_friction",),
)
