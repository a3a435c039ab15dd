"""Each mechanism, drawn to its geometry with its forces, for both the page and the sheet."""

from collections.abc import Callable, Iterable
from typing import Any

from markupsafe import Markup

from clampforce.core.model import AnyModel
from clampforce.units.kinds import UnitSystem
from clampforce.web.drawings import cams, screws, wedgelock
from clampforce.web.drawings.shapes import together
from clampforce.web.figures import Printer

_DRAWINGS: dict[str, Callable[[Any, Any, Printer], Iterable[Markup]]] = {
    "wedgelock": wedgelock.wedgelock,
    "cam-lever": cams.cam_lever,
    "eccentric-cam": cams.eccentric_cam,
    "screw": screws.screw,
    "power-screw": screws.power_screw,
    "strap-clamp": screws.strap_clamp,
}


def draw(model: AnyModel, given: Any, result: Any, system: UnitSystem) -> Markup:
    """Inline SVG pictures of an input and its result, both in SI. A model may have none."""
    drawing = _DRAWINGS.get(model.name)
    return together(drawing(given, result, Printer(system)) if drawing else ())
