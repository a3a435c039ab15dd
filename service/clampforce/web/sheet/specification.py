"""The sheet of a torque's specification: the window, and the calculation at the setting."""

from collections.abc import Sequence
from typing import Any

from clampforce.analysis.ranges import Variation
from clampforce.core.fields import with_values
from clampforce.core.model import cited_sources
from clampforce.core.wire import Design
from clampforce.steps import Steps
from clampforce.web.sheet.calculation import Calculation
from clampforce.web.sheet.paper import Paper
from clampforce.web.sheet.plot import Scale

# So that an open side shows beyond the last bound.
_HEADROOM = 1.15
_WHY_NO_NOTE = "no_window", "no_note"


def _torque_axis(found: Any) -> Scale:
    """In percent. A bound far above the others runs off the end, and is read from its figure."""
    binding = [found.minimum_torque, found.maximum_torque, found.torque]
    most = max((torque.value for torque in binding if torque), default=1.0)
    bounds = (end for limit in found.limits for end in (limit.minimum_torque, limit.maximum_torque))
    near = [bound.value for bound in bounds if bound and bound.value <= 2 * most]
    return Scale(0, _HEADROOM * max([most, *near]), (0, 100))


def specification_sheet(
    paper: Paper, given: Design, vary: Sequence[Variation], found: Any
) -> Steps[str]:
    """`found` is the answer of `specify` for `given` and `vary`."""
    paper = paper.without("torque")
    if found.feasible:
        context = Calculation(paper, found.input).context()
        context["inputs"] = paper.inputs(found.input, "set here")
    else:
        context = {
            "inputs": paper.inputs(with_values(given, {"torque": None})),
            "sources": cited_sources(paper.model.sources, given, None, found.assumptions),
        }
    context |= {
        "found": found,
        "vary": vary,
        "axis": _torque_axis(found),
        "warnings": [warning for warning in found.warnings if warning.code not in _WHY_NO_NOTE],
        "why_none": [warning.message for warning in found.warnings if warning.code in _WHY_NO_NOTE],
        "assumptions": found.assumptions,
    }
    return paper.printed("specification", context)
