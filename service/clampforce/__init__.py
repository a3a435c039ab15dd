"""How hard a clamp really clamps: wedgelocks, cam levers and screws.

>>> import clampforce as cf
>>> result = cf.screw(torque="20 Nm", thread="M8", grade="8.8")
>>> round(result.clamping_force.m_as("kN"), 1), result.verdict
(12.5, 'pass')

The names in `__all__` are public, and so are the HTTP API, the `clampforce` command and
`clampforce.api.create_app`. Every other name in this package is internal.
"""

from importlib import import_module

__all__ = [
    "InputError",
    "Result",
    "__version__",
    "batch",
    "cam_lever",
    "eccentric_cam",
    "power_screw",
    "rated_lock",
    "screw",
    "strap_clamp",
    "wedgelock",
]

__version__ = "1.3.0"

TYPE_CHECKING = False  # as in `typing`, which is slow to import
if TYPE_CHECKING:
    from clampforce.library import (
        InputError,
        Result,
        batch,
        cam_lever,
        eccentric_cam,
        power_screw,
        rated_lock,
        screw,
        strap_clamp,
        wedgelock,
    )
else:
    # The library is loaded on first use, so that `clampforce --version` stays instant.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = value = getattr(import_module("clampforce.library"), name)
        return value

    def __dir__():
        return __all__
