"""Clamping force of a strap clamp."""

from clampforce.catalog import sources
from clampforce.declare.model import Model, Remedy
from clampforce.declare.sources import Source
from clampforce.models.parts.drive import sources as drive
from clampforce.models.parts.drive.remedies import REMEDIES
from clampforce.models.parts.seated.evaluate import CHECKS
from clampforce.models.strap_clamp.evaluate import evaluate
from clampforce.models.strap_clamp.examples import EXAMPLES
from clampforce.models.strap_clamp.fields import StrapClampInput, StrapClampResult
from clampforce.models.strap_clamp.working import EQUATIONS

MODEL = Model(
    name="strap-clamp",
    title="Strap clamp",
    version="1.1.0",
    summary="Force of a strap on the work and on its heel, from the torque on the stud's nut. "
    "The strap's own strength is not checked.",
    evaluate=evaluate,
    input_type=StrapClampInput,
    result_type=StrapClampResult,
    checks=CHECKS,
    not_checked=(
        "the strap's bending",
        "stripping and the T-slot",
        "marking of the work",
        "fatigue",
    ),
    equations=EQUATIONS,
    sources=(*drive.SEATED, Source(sources.HEADS, "head")),
    remedies=(
        *REMEDIES,
        Remedy("heel_to_stud", "Move the stud towards the work, {} from the heel.", up_to="1 m"),
    ),
    usual_fit="nut_factor",
    examples=EXAMPLES,
    design_variable="torque",
    plot_against=("heel_to_stud",),
)
