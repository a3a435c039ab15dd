"""Solve, tolerance and sweep, for any model."""

from collections.abc import Callable
from typing import Any

from clampforce import limits
from clampforce.analysis.solve import SolveRequest, SolveResult, solve
from clampforce.analysis.study import DEFAULT_OUTPUT
from clampforce.analysis.sweep import Sweep, SweepRequest, SweepResult
from clampforce.analysis.tolerance import Tolerance, ToleranceRequest, ToleranceResult
from clampforce.api.operation import CSV, DECIMAL, FORMAT, JSON, UNITS, Call, Job, Operation
from clampforce.api.routes.evaluate import example_inputs
from clampforce.api.routes.sweep import sweep_as_csv, sweep_as_json
from clampforce.core.model import AnyModel
from clampforce.formats.json import encode, for_model
from clampforce.formats.text import from_texts
from clampforce.steps import Steps
from clampforce.tables.dialect import dialect_for


def encoded(steps: Steps[Any]) -> Steps[None]:
    yield encode((yield from steps))


def _examples(model: AnyModel, kind: str) -> Callable[[], dict[str, dict[str, Any]]]:
    def build() -> dict[str, dict[str, Any]]:
        title, given = next(iter(example_inputs(model).items()))
        name = model.design_variable
        free = given.pop(name)
        low, high = (round(free["value"] * scale, 6) for scale in (0.9, 1.1))
        force = model.answer(from_texts(model, model.examples[title]), "metric").clamping_force
        wanted = {"value": float(f"{force.value * 0.95:.2g}"), "unit": force.unit}
        span = {"field": name, "unit": free["unit"]}
        rest: dict[str, dict[str, Any]] = {
            "solve": {"solve_for": name, "target": wanted},
            "tolerance": {"vary": [span | {"min": low, "max": high}], "lower_limit": wanted},
            "sweep": {
                "axes": [span | {"start": low, "stop": high, "steps": 5}],
                "outputs": [DEFAULT_OUTPUT],
            },
        }
        return {JSON: {title: {"input": given} | rest[kind]}}

    return build


def analysis_operations(model: AnyModel) -> tuple[Operation, ...]:
    solve_request, tolerance_request, sweep_request = (
        for_model(base, model) for base in (SolveRequest, ToleranceRequest, SweepRequest)
    )

    def run_solve(call: Call) -> Job:
        return Job(encoded(solve(model, call.decode(solve_request), call.system)), heavy=False)

    def run_tolerance(call: Call) -> Job:
        tolerance = Tolerance(model, call.decode(tolerance_request), call.system)
        return Job(encoded(tolerance.run()), tolerance.size > limits.HEAVY_POINTS)

    def run_sweep(call: Call) -> Job:
        sweep = Sweep(model, call.decode(sweep_request), call.system)
        dialect = dialect_for(call.option(DECIMAL))
        if not call.wants_csv():
            return Job(sweep_as_json(sweep), sweep.size > limits.HEAVY_POINTS)
        call.reply_as(CSV)
        return Job(sweep_as_csv(sweep, dialect), sweep.size > limits.HEAVY_POINTS)

    def operation(kind: str, handler: Callable[[Call], Job], **details: Any) -> Operation:
        details.setdefault("parameters", (UNITS,))
        return Operation(
            "POST",
            f"/v1/{model.name}/{kind}",
            handler,
            tag=model.title,
            examples=_examples(model, kind),
            model=model,
            **details,
        )

    return (
        operation(
            "solve",
            run_solve,
            id=f"solve{model.type_name}",
            summary="Find the input that meets a target",
            description="Gives every value of one numeric input at which one numeric output equals "
            "the target. For a whole number it gives the least that suffices. An unreachable "
            "target is a 422 with the reachable range.",
            accepts={JSON: solve_request},
            answers={JSON: for_model(SolveResult, model)},
        ),
        operation(
            "tolerance",
            run_tolerance,
            id=f"analyze{model.type_name}Tolerance",
            summary="Worst case and statistics over ranges",
            description="Searches the ranges for the true extremes, and samples them with a seed. "
            "Impossible samples are counted and reported.",
            accepts={JSON: tolerance_request},
            answers={JSON: ToleranceResult},
        ),
        operation(
            "sweep",
            run_sweep,
            id=f"sweep{model.type_name}",
            summary="Evaluate a grid",
            description="Up to four axes, as columns or as CSV. An impossible point is null, with "
            "a counted reason, and does not fail the rest.",
            accepts={JSON: sweep_request},
            answers={JSON: SweepResult, CSV: None},
            parameters=(UNITS, FORMAT, DECIMAL),
        ),
    )
