"""Single evaluations, from a JSON body or from a query."""

from typing import Any

import msgspec

from clampforce.analysis.lever_selection import (
    LeverSelectionInput,
    LeverSelectionResult,
    select_levers,
)
from clampforce.api.operation import DECIMAL, JSON, TEXT, UNITS, Call, Operation, Parameter
from clampforce.api.routes.cells import CELL_HEADERS, FIELD, whole_or_cell
from clampforce.core.fields import added_in
from clampforce.core.model import AnyModel
from clampforce.core.wire import Design, WireResult, wire_input, wire_result
from clampforce.errors import invalid
from clampforce.formats.json import encode
from clampforce.formats.text import from_texts, normalized_input, scalar_outputs
from clampforce.models import cam_lever
from clampforce.parsing.choice import Choice

QUERIES = "Queries"


def example_inputs(model: AnyModel) -> dict[str, Any]:
    return {
        title: msgspec.to_builtins(from_texts(model, texts))
        for title, texts in model.examples.items()
    }


def input_parameters(model: AnyModel, example_title: str | None = None) -> tuple[Parameter, ...]:
    example = model.examples[example_title or next(iter(model.examples))]
    return tuple(
        Parameter(
            path,
            member.field.description,
            member.field.lookup if isinstance(member.field.lookup, Choice) else None,
            example.get(path),
            added_in(model.input_type, path),
        )
        for path, member in model.inputs.items()
    )


def input_from_query(model: AnyModel, call: Call) -> Design:
    known = model.inputs
    texts = {name: text for name, text in call.query.items() if name in known}
    for path in (path for path, text in texts.items() if not text):
        if known[path].field.may_start_with_hash and texts.keys().isdisjoint(
            known[path].field.unless
        ):
            message = 'It is empty. A bare # cuts an address short: write "6-32", or "%236-32".'
            raise invalid(path, "missing_field", message)
    return from_texts(model, texts, call.option(DECIMAL))


def _evaluate(model: AnyModel, wire: Design, call: Call) -> WireResult:
    result = model.answer(wire, call.system)
    call.outcome = "warning" if result.warnings else "ok"
    call.verdict = result.verdict
    return result


def model_operations(model: AnyModel) -> tuple[Operation, ...]:
    def post(call: Call) -> bytes:
        return encode(_evaluate(model, call.decode(model.wire_input), call))

    def get(call: Call) -> bytes:
        result = _evaluate(model, input_from_query(model, call), call)
        return whole_or_cell(call, result, scalar_outputs(model), result.warnings)

    def parse(call: Call) -> bytes:
        return encode(normalized_input(model, input_from_query(model, call), call.option(UNITS)))

    path, name, inputs = f"/v1/{model.name}", model.type_name, input_parameters(model)
    return (
        Operation(
            "POST",
            path,
            post,
            id=f"evaluate{name}",
            tag=model.title,
            summary=f"Evaluate one {model.title.lower()}",
            description=model.summary,
            accepts={JSON: model.wire_input},
            answers={JSON: model.wire_result},
            parameters=(UNITS,),
            examples=lambda: {JSON: example_inputs(model)},
            model=model,
            evaluates=True,
        ),
        Operation(
            "GET",
            path,
            get,
            id=f"evaluate{name}FromText",
            tag=QUERIES,
            summary=f"Evaluate one {model.title.lower()} from a query",
            description="The same evaluation, with quantities as text: `10 in-lb`. With `field`, "
            "the answer is that one value as bare text, such as `verdict`, and the codes of any "
            "warnings are in the `X-Warnings` header. `field=warnings` gives their messages.",
            answers={JSON: model.wire_result, TEXT: None},
            parameters=(*inputs, UNITS, FIELD, DECIMAL),
            reply_headers=CELL_HEADERS,
            model=model,
            evaluates=True,
        ),
        Operation(
            "GET",
            f"{path}/input",
            parse,
            id=f"parse{name}Input",
            tag=QUERIES,
            summary="Turn text into a JSON input",
            description="Reads quantities written as text and answers the JSON that the POST "
            "routes take. With `units` they are converted; without, they stay as written. "
            "Each field is checked alone, so the input need not be complete.",
            answers={JSON: wire_input(model.input_type, partial=True)},
            parameters=(*inputs, UNITS, DECIMAL),
            model=model,
        ),
    )


SELECT_LEVER = Operation(
    "POST",
    "/v1/cam-lever/select",
    lambda call: encode(select_levers(call.decode(wire_input(LeverSelectionInput)), call.system)),
    id="selectCamLever",
    tag=cam_lever.MODEL.title,
    summary="Find the GN 927 levers that hold a load",
    description="Smallest first, each with the hand force that it needs. When none holds, "
    "`candidates` is empty, and `strongest` and a warning say what can be held.",
    accepts={JSON: wire_input(LeverSelectionInput)},
    answers={JSON: wire_result(LeverSelectionResult)},
    parameters=(UNITS,),
    examples=lambda: {
        JSON: {
            "A pulsating load": {
                "required_force": {"value": 2, "unit": "kN"},
                "load_type": "pulsating",
            }
        }
    },
    model=cam_lever.MODEL,
)
