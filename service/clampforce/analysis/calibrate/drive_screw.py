"""Keeps a fit from flattering a wedgelock's screw.

Readings show the force on the wall. They cannot show the screw's tension, since a slippery screw
and slippery ramps look alike. So a fitted design must stress its screw no less than it did before.
"""

from typing import Any

from clampforce.analysis.study import Study, find_input
from clampforce.declare.audit import QuietAudit
from clampforce.declare.fields import leaves, value_at
from clampforce.declare.model import AnyModel
from clampforce.errors import invalid
from clampforce.formats.flat import changed

SCREW_SCATTER = "screw_scatter"
WIDEST_SCATTER = 0.99


def hides_its_screw(model: AnyModel) -> bool:
    return SCREW_SCATTER in leaves(model.input_type)


def _stress(model: AnyModel, given: Any) -> float:
    """The screw's stress at a torque of 1 N·m, all of which makes tension."""
    plain = changed(given, {"prevailing_torque": None, "minimum_prevailing_torque": None})
    base = Study(model, plain, [find_input(model, "torque", "input")], [], "metric").base
    base.torque = 1.0
    stress: float = model.evaluate(base, QuietAudit("metric")).screw_stress
    return stress


def cautious_screw(model: AnyModel, before: Any, fitted: Any, path: str) -> Any:
    """The `fitted` input, with a band for its screw that reaches as high as it did `before`."""
    usual = float(leaves(model.input_type)["scatter"].field.default or 0)
    own = before.scatter if before.screw_scatter is None else before.screw_scatter
    scatter, changes = max(usual, own or 0), {}
    if path == "nut_factor":
        scatter = max(scatter, (1 + scatter) * _stress(model, before) / _stress(model, fitted) - 1)
    if scatter > WIDEST_SCATTER and path == "nut_factor":
        message = "These readings cannot show that the screw is so much less loaded. Fit friction."
        raise invalid("fit", "not_fittable", message)
    if path == "prevailing_torque" and before.minimum_prevailing_torque is None:
        changes["minimum_prevailing_torque"] = {"value": 0.0, "unit": value_at(fitted, path).unit}
    return changed(fitted, {SCREW_SCATTER: max(scatter, fitted.scatter), **changes})
