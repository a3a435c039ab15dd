"""The request and the answer of a torque specification."""

from functools import cache
from typing import Annotated, Any

from clampforce import limits
from clampforce.analysis.envelope import StudyRequest, StudyResult
from clampforce.analysis.ranges import Variation
from clampforce.declare.checks import Reason
from clampforce.declare.fields import Field
from clampforce.declare.model import AnyModel
from clampforce.declare.wire import Answer, Assumptions, Quantity, Warnings, derive, wire_input


class SpecifyRequest(StudyRequest, kw_only=True):
    """A design without its torque, and optional ranges for what is uncertain."""

    vary: Annotated[
        list[Variation] | None,
        Field("The window holds anywhere in these ranges.", longest=limits.VARIED_FIELDS),
    ] = None


class TorqueLimit(Answer):
    """The applied torques that one check allows in the worst case."""

    check: Annotated[str, Field("The check's name.")]
    attainable: Annotated[bool, Field("False if no torque meets it.")]
    minimum_torque: Annotated[Quantity | None, Field("Left out if that side is open.")] = None
    maximum_torque: Annotated[Quantity | None, Field("Left out if that side is open.")] = None
    reason: Reason = None


class Specification(StudyResult, kw_only=True):
    """The window of torque, and a setting within it or the changes that would open it."""

    feasible: Annotated[
        bool, Field("Whether every check was made, and the window has room for the tolerance.")
    ]
    note: Annotated[str | None, Field("If feasible: the line for the drawing.")] = None
    torque: Annotated[
        Quantity | None, Field("If feasible: a round setting whose whole band is in the window.")
    ] = None
    torque_tolerance: Annotated[float | None, Field("If feasible: that band, as a fraction.")] = (
        None
    )
    minimum_torque: Annotated[
        Quantity | None, Field("The least applied torque that passes. Left out if open.")
    ] = None
    minimum_set_by: Annotated[str | None, Field("The check that sets the minimum.")] = None
    maximum_torque: Annotated[
        Quantity | None, Field("The greatest applied torque that passes. Left out if open.")
    ] = None
    maximum_set_by: Annotated[str | None, Field("The check that sets the maximum.")] = None
    limits: Annotated[list[TorqueLimit], Field("What each check allows.")]
    assumptions: Assumptions
    warnings: Warnings
    verdict: Annotated[
        str | None,
        Field(
            "`pass` if feasible; `fail` if there is no window; `unchecked` if there is one, but a "
            "check could not be made.",
            since=(1, 2),
        ),
    ] = None


def _input(model: AnyModel) -> Any:
    return wire_input(model.input_type, partial=True)


@cache
def remedy_type(model: AnyModel) -> type[Any]:
    fields = [
        ("field", Annotated[str, Field("Dotted path of the input to change.")]),
        ("value", Annotated[str, Field("Its new value, as text for a query or a cell.")]),
        ("message", Annotated[str, Field("The change, and the torque that it allows.")]),
        ("input", Annotated[_input(model), Field("The input with this change, for `specify`.")]),
    ]
    doc = "A single change that was tried, and opens the window."
    return derive(f"{model.type_name}Remedy", Answer, fields, doc)


@cache
def specification_type(model: AnyModel) -> type[Any]:
    remedies: Any = list[remedy_type(model)]  # type: ignore[misc]
    fields = [
        (name, Annotated[hint | None, Field(description)], None)
        for name, hint, description in (
            ("input", model.wire_input, "If feasible: the whole input, with the setting."),
            ("result", model.wire_result, "If feasible: the evaluation of that input."),
            ("remedies", remedies, "If not: each single change that opens the window."),
        )
    ]
    return derive(f"{model.type_name}Specification", Specification, fields, kw_only=True)
