"""The `solve` study: the values of one input that give a wanted output."""

from contextlib import suppress
from typing import Annotated

import numpy as np

from clampforce.analysis.roots import Roots, find_roots, search_grid, sharpen
from clampforce.analysis.study import (
    DEFAULT_OUTPUT,
    Output,
    Study,
    StudyRequest,
    StudyResult,
    Tally,
    all_impossible,
    find_input,
    find_output,
)
from clampforce.core.audit import ResultWarning
from clampforce.core.columns import Floats
from clampforce.core.fields import Field
from clampforce.core.model import AnyModel
from clampforce.core.wire import Answer, Quantity, Warnings, WireResult
from clampforce.errors import FieldError, InvalidInputError, invalid
from clampforce.steps import Steps
from clampforce.units.convert import show
from clampforce.units.kinds import UnitSystem


class SolveRequest(StudyRequest, kw_only=True):
    """A target for one output, and the input that is to meet it."""

    solve_for: Annotated[str, Field("Dotted path of the numeric input to find.")]
    target: Annotated[Quantity, Field("The wanted output. A ratio has the unit `1`.")]
    output: Output = DEFAULT_OUTPUT


class Reach(Answer):
    """The range of outputs that the free input can give."""

    min: Annotated[Quantity, Field("The least output.")]
    max: Annotated[Quantity, Field("The greatest output.")]


class UnreachableError(InvalidInputError):
    """No value meets the target. `reach` is the range that the output can have."""

    def __init__(self, message: str, reach: Reach) -> None:
        super().__init__(FieldError("target", "unreachable_target", message))
        self.reach = reach


class Solution(Answer, kw_only=True):
    """One value that meets the target."""

    value: Annotated[Quantity, Field("The input's value.")]
    result: Annotated[WireResult, Field("The full result with that value.")]


class SolveResult(StudyResult, kw_only=True):
    """The values that meet the target."""

    solve_for: Annotated[str, Field("The input that was found.")]
    output: Annotated[str, Field("The output that meets the target.")]
    solutions: Annotated[list[Solution], Field("Every solution, in ascending order.")]
    warnings: Warnings


def _least_sufficient(x: Floats, y: Floats, target: float) -> Roots:
    """The least whole number whose output reaches the target, from below or from above."""
    possible = y[~np.isnan(y)]
    direction = 1 if possible[-1] >= possible[0] else -1
    enough = direction * (y - target) >= -1e-9 * abs(target)
    return Roots([float(x[enough.argmax()])] if enough.any() else [], [])


def _solution(study: Study, root: float) -> Solution | None:
    """The result at a root, as a single call with the shown value gives it.

    A root on the very edge of the possible can fall off it on the way to the shown unit.
    """
    for value in (root, root * (1 - 1e-14), root * (1 + 1e-14)):
        with suppress(InvalidInputError):
            result = study.model.answer(study.design_at([value]), study.system)
            return Solution(value=study.inputs[0].quantity(value, study.system), result=result)
    return None


def solve(model: AnyModel, request: SolveRequest, system: UnitSystem) -> Steps[SolveResult]:
    """Search one input's whole range for the values that meet a target."""
    free = find_input(model, request.solve_for, "solve_for")
    output = find_output(model, request.output, "output")
    target = output.read(request.target, "target")
    study = Study(model, request.input, [free], [output], system)
    field, whole = free.member.field, free.member.type is int

    yield from study.opening()
    low, high = field.allowed
    x = np.arange(low, high + 1) if whole else search_grid(field.allowed, field.usual)
    (y,), audit = study.over([x])
    if audit.impossible.all():
        tally = Tally()
        tally.add(audit)
        raise all_impossible(tally.reasons, f"No value of {free.path} is possible.")
    if not whole:
        x, y = yield from sharpen(study.at, x, y)

    least, greatest = float(np.nanmin(y)), float(np.nanmax(y))
    shown = [
        show(value, output.member.field.kind, system, 6) for value in (target, least, greatest)
    ]
    reach = Reach(output.quantity(least, system), output.quantity(greatest, system))
    if greatest - least <= 1e-12 * abs(greatest):
        message = f"{output.path} is {shown[1]} whatever {free.path} is. Solve for another input."
        if abs(target - least) <= 1e-9 * abs(least):
            raise invalid("solve_for", "no_effect", message)
        raise UnreachableError(message, reach)

    if whole:
        roots = _least_sufficient(x, y, target)
    else:
        roots = find_roots(study.at, x, y, target, field.usual)
    solutions = [found for value in roots.values if (found := _solution(study, value))]
    if not solutions:
        advice = "Choose a target in that range"
        if least <= target <= greatest:
            advice = "It jumps past the target, so change the target a little"
        raise UnreachableError(
            f"No {free.path} gives {shown[0]}: {output.path} can range from {shown[1]} to "
            f"{shown[2]}. {advice}, or change another input.",
            reach,
        )
    warnings = [
        ResultWarning(
            "solution_is_range",
            "Every value from {} to {} meets the target.".format(
                *(show(end, field.kind, system) for end in plateau)
            ),
            free.path,
        )
        for plateau in roots.plateaus
    ]
    return SolveResult(
        model.name,
        model.version,
        solve_for=free.path,
        output=output.path,
        solutions=solutions,
        warnings=warnings,
    )
