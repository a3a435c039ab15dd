"""The public Python library: each model as a function of keywords, with its studies as methods.

Editors and type checkers read `__init__.pyi`, which `make contract` writes from the models.
"""

from clampforce.library.arguments import InputError
from clampforce.library.mechanisms import mechanism
from clampforce.library.results import Result
from clampforce.library.tabular import batch

__all__ = [
    "InputError",
    "Result",
    "batch",
    "cam_lever",
    "eccentric_cam",
    "power_screw",
    "rated_lock",
    "screw",
    "strap_clamp",
    "wedgelock",
]

wedgelock = mechanism("wedgelock")
cam_lever = mechanism("cam-lever")
eccentric_cam = mechanism("eccentric-cam")
screw = mechanism("screw")
power_screw = mechanism("power-screw")
strap_clamp = mechanism("strap-clamp")
rated_lock = mechanism("rated-lock")
