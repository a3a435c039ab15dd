"""The torque for the drawing, for any torque-driven model."""

from typing import Any

from clampforce.analysis.specify import Specification, Specify, SpecifyRequest
from clampforce.api.operation import DECIMAL, JSON, TEXT, UNITS, Call, Job, Operation
from clampforce.api.routes.cells import CELL_HEADERS, FIELD, NOT_ASKED_FOR, whole_or_cell
from clampforce.api.routes.evaluate import (
    QUERIES,
    example_inputs,
    input_from_query,
    input_parameters,
)
from clampforce.core.checks import UNCHECKED
from clampforce.core.fields import members
from clampforce.core.model import AnyModel
from clampforce.errors import InvalidInputError, without_prefix
from clampforce.formats.json import for_model
from clampforce.formats.text import from_texts, scalar_outputs
from clampforce.steps import Steps


def _examples(model: AnyModel) -> dict[str, dict[str, Any]]:
    checked = {
        title: {"input": {name: value for name, value in given.items() if name != "torque"}}
        for title, given in example_inputs(model).items()
        if "torque" in given
        and model.answer(from_texts(model, model.examples[title]), "metric").verdict != UNCHECKED
    }
    return {JSON: checked}


def specified(work: Specify, call: Call) -> Steps[Any]:
    """The specification. Its verdict goes to the call's log line."""
    found = yield from work.run()
    call.verdict = found.verdict
    return found


def as_queried(steps: Steps[None]) -> Steps[None]:
    """A query has no `input` around its fields, so neither have its errors."""
    try:
        yield from steps
    except InvalidInputError as refusal:
        raise InvalidInputError(
            *(without_prefix("input", error) for error in refusal.errors)
        ) from None


def specify_operations(model: AnyModel) -> tuple[Operation, ...]:
    if not model.is_torque_driven:
        return ()
    request, answer_type = for_model(SpecifyRequest, model), for_model(Specification, model)
    cells = [
        name
        for name, member in members(Specification).items()
        if not member.many and name not in ("input", "result")
    ]
    cells += [f"result.{path}" for path in scalar_outputs(model)]

    def answer(work: Specify, call: Call) -> Steps[None]:
        found = yield from specified(work, call)
        if found.note and (mark := call.option(DECIMAL)):
            found.note = found.note.replace(".", mark)
        why_absent = (
            NOT_ASKED_FOR if found.feasible else " ".join(w.message for w in found.warnings)
        )
        yield whole_or_cell(call, found, cells, found.warnings, why_absent)

    def post(call: Call) -> Job:
        return Job(answer(Specify(model, call.decode(request), call.system), call), heavy=False)

    def get(call: Call) -> Job:
        given = SpecifyRequest(input=input_from_query(model, call))

        def steps() -> Steps[None]:
            yield from answer(Specify(model, given, call.system), call)

        return Job(as_queried(steps()), heavy=False)

    path, name = f"/v1/{model.name}/specify", model.type_name
    example = next(iter(_examples(model)[JSON]))
    inputs = input_parameters(model, example)
    return (
        Operation(
            "POST",
            path,
            post,
            id=f"specify{name}Torque",
            tag=model.title,
            summary="The torque for the drawing",
            description="The window of torque in which every check passes in the worst case, a "
            "round setting and its note; or, if there is none, the single changes that open one. "
            "`torque_tolerance` is 0.05 here unless given.",
            accepts={JSON: request},
            answers={JSON: answer_type},
            parameters=(UNITS,),
            examples=lambda: _examples(model),
            model=model,
        ),
        Operation(
            "GET",
            path,
            get,
            id=f"specify{name}TorqueFromText",
            tag=QUERIES,
            summary="The torque for the drawing, from a query",
            description="With `field`, such as `note`, `torque` or `feasible`, the answer is that "
            "one value as bare text.",
            answers={JSON: answer_type, TEXT: None},
            parameters=(*inputs, UNITS, FIELD, DECIMAL),
            reply_headers=CELL_HEADERS,
            model=model,
        ),
    )
