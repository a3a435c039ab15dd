"""The request and the answer of a batch."""

from typing import Annotated

from clampforce import limits
from clampforce.core.audit import ResultWarning
from clampforce.core.checks import GoverningCheck, Reason
from clampforce.core.fields import Field
from clampforce.core.wire import Answer, Quantity, Request, VerdictCounts, derive
from clampforce.errors import FieldError
from clampforce.models import MODELS
from clampforce.units.kinds import FORCE


class ItemError(Answer):
    """Why one item failed."""

    errors: Annotated[list[FieldError], Field("Each fault, with its path within the item.")]


class UnusedCell(Answer):
    """A cell of a CSV column that is not an input."""

    column: Annotated[str, Field("The column's header.")]
    text: Annotated[str, Field("The cell, unchanged.")]


def _optional(name: str, hint: type, description: str) -> tuple[str, object, None]:
    return name, Annotated[hint | None, Field(description)], None


_Id = Annotated[
    str | None,
    Field("Your own name for the item. It comes back with the result.", may_be_number=True),
]
BatchItem = derive(
    "BatchItem",
    Request,
    [
        ("id", _Id, None),
        *(_optional(m.key, m.wire_input, f"Input as for `/v1/{m.name}`.") for m in MODELS.values()),
    ],
    "One configuration: an optional id, and the input of exactly one model.",
)
BatchItemResult = derive(
    "BatchItemResult",
    Answer,
    [
        _optional("id", str, "The item's id, if it had one."),
        *(
            _optional(m.key, m.wire_result, f"Result as from `/v1/{m.name}`.")
            for m in MODELS.values()
        ),
        _optional("error", ItemError, "Present, in place of a result, if the item failed."),
        _optional("unused", list[UnusedCell], "A CSV row's filled cells that are not inputs."),
    ],
    "One item's result, or its error.",
)


class BatchRequest(Request):
    """Configurations of any models."""

    items: Annotated[
        list[BatchItem],  # type: ignore[valid-type]
        Field("Each is evaluated, or fails, on its own.", longest=limits.BATCH_ITEMS),
    ]


class BatchResult(Answer):
    """Every item's result or error, in the order sent."""

    items: Annotated[list[BatchItemResult], Field("One for each item.")]  # type: ignore[valid-type]
    succeeded: Annotated[int, Field("Items with a result.")]
    failed: Annotated[int, Field("Items with an error.")]
    verdicts: Annotated[VerdictCounts, Field("Of the items with a result.")]
    unused_columns: Annotated[
        list[str] | None, Field("Headers of a CSV table that are not inputs.")
    ] = None
    notices: Annotated[
        list[ResultWarning] | None,
        Field("What was guessed or passed over in the file as a whole. Show these to the user."),
    ] = None


class ItemVerdict(Answer):
    """Whether one item needs a look: its verdict, or else its error."""

    id: Annotated[
        str | None, Field("The item's id. A table's row that has none goes by its number.")
    ] = None
    verdict: Annotated[
        str | None, Field("`pass`, `marginal` or `fail`; or `unchecked`, which is not a pass.")
    ] = None
    clamping_force: Annotated[Quantity | None, Field("Nominal clamping force.", FORCE)] = None
    governing_check: GoverningCheck = None
    warning_codes: Annotated[list[str] | None, Field("The code of each of its warnings.")] = None
    error: Annotated[ItemError | None, Field("Present, in place of the rest, if it failed.")] = None
    reason: Reason = None


BatchVerdicts = derive(
    "BatchVerdicts",
    BatchResult,
    [("items", Annotated[list[ItemVerdict], Field("One for each item.")])],
    "Every item's verdict or error, in the order sent.",
)
