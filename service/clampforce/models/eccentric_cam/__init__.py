"""Clamping force of a circular eccentric at any angle."""

from clampforce.catalog import sources
from clampforce.declare.model import Model
from clampforce.declare.sources import Source
from clampforce.models.eccentric_cam.evaluate import evaluate
from clampforce.models.eccentric_cam.examples import EXAMPLES
from clampforce.models.eccentric_cam.fields import EccentricCamInput, EccentricCamResult
from clampforce.models.eccentric_cam.working import EQUATIONS
from clampforce.models.parts.cam.evaluate import CHECKS, NOT_CHECKED

MODEL = Model(
    name="eccentric-cam",
    title="Eccentric cam",
    version="1.1.0",
    summary="Force, lift and self-locking of a circular eccentric at any angle, by the exact sine "
    "curve. Derived by this project, not measured.",
    evaluate=evaluate,
    input_type=EccentricCamInput,
    result_type=EccentricCamResult,
    checks=CHECKS,
    not_checked=NOT_CHECKED,
    equations=EQUATIONS,
    sources=(
        sources.SINE_CURVE,
        Source(sources.GN_927, "load_type", "rim_pairing", "axis_pairing"),
    ),
    usual_fit="rim_friction",
    examples=EXAMPLES,
    design_variable="hand_force",
    plot_against=("angle",),
)
