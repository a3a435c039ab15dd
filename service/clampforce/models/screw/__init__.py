"""Preload of a screw from its tightening torque."""

from clampforce.catalog import sources
from clampforce.declare.model import Model, Remedy
from clampforce.declare.sources import Source
from clampforce.models.parts.drive import sources as drive
from clampforce.models.parts.drive.remedies import REMEDIES
from clampforce.models.screw.evaluate import CHECKS, evaluate
from clampforce.models.screw.examples import EXAMPLES
from clampforce.models.screw.fields import ScrewInput, ScrewResult
from clampforce.models.screw.working import EQUATIONS

MODEL = Model(
    name="screw",
    title="Screw",
    version="1.2.0",
    summary="Preload from tightening torque, by nut factor or by thread and head friction, with "
    "its scatter, the screw's utilization, and what is left of it in service. It assumes a "
    "60°, single-start thread.",
    evaluate=evaluate,
    input_type=ScrewInput,
    result_type=ScrewResult,
    checks=CHECKS,
    not_checked=(
        "fatigue",
        "prying and bolt patterns",
        "ultimate margins",
        "shear of the screw",
        "loosening under vibration",
        "the drive recess",
    ),
    equations=EQUATIONS,
    sources=(
        *drive.SEATED,
        Source(sources.HEADS, "head", assuming=["joint.head_diameter", "joint.hole_diameter"]),
        Source(sources.JOINT, "joint"),
        Source(sources.STRIPPING, "joint.tapped"),
        Source(
            sources.MATERIALS,
            *(f"joint.{part}.material" for part in ("part", "second_part", "tapped")),
            assuming=["joint.screw_modulus", "joint.screw_expansion"],
        ),
    ),
    remedies=(
        *REMEDIES,
        Remedy("joint.part.thickness", "Use a longer screw, over a grip of {}.", up_to="200 mm"),
        Remedy("joint.tapped.engagement", "Engage {} of thread.", up_to="100 mm"),
        Remedy("joint.head_diameter", "Use a head or hard washer of {}.", up_to="100 mm"),
        Remedy("joint.slip_friction", "Use bare, clean faces, for a friction of {}.", up_to=0.2),
        Remedy("joint.shear_load", "Add screws or a dowel, so that this one takes {}.", down_to=0),
        Remedy("joint.axial_load", "Add screws, so that this one is pulled with {}.", down_to=0),
    ),
    usual_fit="nut_factor",
    examples=EXAMPLES,
    design_variable="torque",
    plot_against=("thread_friction", "nut_factor", "torque"),
)
