"""The sheet of a fit: the readings, the line through them, and the calculation behind the line."""

from contextlib import suppress
from typing import Any

from clampforce.core.fields import value_at, with_values
from clampforce.core.model import cited_sources
from clampforce.errors import InvalidInputError
from clampforce.formats.text import from_texts
from clampforce.steps import Steps
from clampforce.web.sheet import plot
from clampforce.web.sheet.calculation import Calculation
from clampforce.web.sheet.paper import Paper

_FACTORS = "NASA-STD-5020B, table 5: factors for 90 % of parts with 95 % confidence."


def _predicting(paper: Paper, found: Any) -> dict[str, Any]:
    """The working at the greatest drive, as far as the force: a test has no checks."""
    model = paper.model
    drive = max((reading.applied for reading in found.readings), key=lambda each: each.value)
    changes = {found.drive: drive}
    # A fit's input is ready for a torque, so it has lost the hand's arm. A table's column may
    # have given that, and then the sheet goes without the working.
    with suppress(InvalidInputError):
        if found.drive == "hand_force" and value_at(found.input, "hand_arm") is None:
            arm = from_texts(model, {"hand_arm": paper.entered.get("hand_arm", "")})
            changes["hand_arm"] = value_at(arm, "hand_arm")
        wire = with_values(found.input, changes)
        calculation = Calculation(paper, wire)
        lines = calculation.lines()
        last = [line["path"] for line in lines].index("clamping_force")
        return {
            "drive": drive,
            "drawing": calculation.drawing(),
            "lines": lines[: last + 1],
            "inputs": _inputs(paper, found, with_values(wire, {found.drive: None})),
        }
    return {"drawing": "", "lines": [], "inputs": _inputs(paper, found, found.input)}


def _inputs(paper: Paper, found: Any, wire: Any) -> Any:
    return paper.without(found.fit, "scatter", "scatter_basis", "screw_scatter").inputs(
        wire, "set here"
    )


def calibration_sheet(paper: Paper, found: Any) -> Steps[str]:
    """`found` is the answer of `calibrate`."""
    carried = value_at(found.input, "scatter")
    band = found.scatter if carried is None else carried
    used = cited_sources(paper.model.sources, found.input, None, found.assumptions)
    context = _predicting(paper, found) | {
        "found": found,
        "carried": carried,
        "screw_scatter": value_at(found.input, "screw_scatter"),
        "legend": [],
        "plot": plot.fitted(found.readings, paper.label(found.drive), band),
        "warnings": found.warnings,
        "assumptions": found.assumptions,
        "sources": used + [_FACTORS] * (found.scatter is not None),
    }
    return paper.printed("calibration", context)
