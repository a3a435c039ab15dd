"""Clamping force of a cam lever, by the substitute wedge or from the maker's tests."""

from clampforce.catalog import sources
from clampforce.declare.model import Model
from clampforce.models.cam_lever.evaluate import evaluate
from clampforce.models.cam_lever.examples import EXAMPLES
from clampforce.models.cam_lever.fields import CamLeverInput, CamLeverResult
from clampforce.models.cam_lever.working import EQUATIONS
from clampforce.models.parts.cam.evaluate import CHECKS, NOT_CHECKED

MODEL = Model(
    name="cam-lever",
    title="Cam lever",
    version="1.1.0",
    summary="Force of an eccentric cam lever, as a substitute wedge or from the maker's GN 927 "
    "tests, with its safety factor.",
    evaluate=evaluate,
    input_type=CamLeverInput,
    result_type=CamLeverResult,
    checks=CHECKS,
    not_checked=NOT_CHECKED,
    equations=EQUATIONS,
    sources=(sources.GN_927,),
    examples=EXAMPLES,
    design_variable="hand_force",
    plot_against=("rim_friction", "hand_force"),
)
