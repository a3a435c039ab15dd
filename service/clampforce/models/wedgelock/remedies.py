"""Changes that may open a window of torque. How far each may go is this project's judgement."""

from clampforce.declare.model import Remedy
from clampforce.models.parts.drive import remedies as drive

_SLIPPERY = "Use a finish that lowers this friction to {}."

REMEDIES = (
    *drive.REMEDIES,
    Remedy("screw_scatter", "Measure the screw's own tension, to justify {}.", down_to=0.1),
    Remedy("ramp_angle", "Use a shallower ramp, of {}.", down_to="20 deg"),
    Remedy("ramps", "Use a wedgelock with {} ramps.", up_to=10),
    Remedy("segments", "Use a wedgelock with {} segments.", up_to=11),
    Remedy("friction", _SLIPPERY, down_to=0.1),
    Remedy("ramp_friction", _SLIPPERY, down_to=0.1),
    Remedy(
        "load_sharing",
        "Use a wedgelock that is fixed to the frame at its centre: {}.",
        options=lambda given: ["center_anchored"] * (given.load_sharing != "center_anchored"),
    ),
    Remedy("retention.locks", "Hold the module with {} wedgelocks.", up_to=4),
    Remedy("retention.mass", "Lighten the module to {}.", down_to="20 g"),
    Remedy("thermal.heat_per_lock", "Pass only {} through this joint.", down_to="0.1 W"),
)
