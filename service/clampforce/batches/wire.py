"""The request and the answer of a batch."""

from typing import Annotated

from clampforce import limits
from clampforce.core.audit import Assumption, ResultWarning
from clampforce.core.checks import GoverningCheck, Reason
from clampforce.core.fields import Field
from clampforce.core.wire import Answer, Quantity, Request, VerdictCounts, derive, wire_input
from clampforce.errors import FieldError
from clampforce.models import MODELS
from clampforce.units.kinds import FORCE, TORQUE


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
_RESULTS = [
    _optional(m.key, m.wire_result, f"Result as from `/v1/{m.name}`.") for m in MODELS.values()
]
# Generated constructors take fields in order, so models later than those of 1.2.0 come last.
_RELEASED_MODELS = 6
BatchItemResult = derive(
    "BatchItemResult",
    Answer,
    [
        _optional("id", str, "The item's id, if it had one."),
        *_RESULTS[:_RELEASED_MODELS],
        _optional("error", ItemError, "Present, in place of a result, if the item failed."),
        _optional("unused", list[UnusedCell], "A CSV row's filled cells that are not inputs."),
        *_RESULTS[_RELEASED_MODELS:],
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
    other_parts: Annotated[
        int | None,
        Field(
            "Those of the failed items that are washers, nuts and other parts, with the code "
            "`not_a_screw`. Left out if there are none.",
            since=(1, 3),
        ),
    ] = None
    model_versions: Annotated[
        dict[str, str] | None,
        Field("The `model_version` of each model that the items have, by its name.", since=(1, 3)),
    ] = None


_Label = Annotated[
    str | None, Field("The item's id. A table's row that has none goes by its number.")
]
_WarningCodes = Annotated[list[str] | None, Field("The code of each of its warnings.")]
_ReadingWarnings = Annotated[
    list[ResultWarning] | None,
    Field("Its warnings about what was not read, in words. Show these to the user.", since=(1, 3)),
]
_Failure = Annotated[ItemError | None, Field("Present, in place of the rest, if it failed.")]


class ItemVerdict(Answer):
    """Whether one item needs a look: its verdict, or else its error."""

    id: _Label = None
    verdict: Annotated[
        str | None, Field("`pass`, `marginal` or `fail`; or `unchecked`, which is not a pass.")
    ] = None
    clamping_force: Annotated[Quantity | None, Field("Nominal clamping force.", FORCE)] = None
    governing_check: GoverningCheck = None
    warning_codes: _WarningCodes = None
    error: _Failure = None
    reason: Reason = None
    warnings: _ReadingWarnings = None


BatchVerdicts = derive(
    "BatchVerdicts",
    BatchResult,
    [("items", Annotated[list[ItemVerdict], Field("One for each item.")])],
    "Every item's verdict or error, in the order sent.",
)


BatchSpecifyItem = derive(
    "BatchSpecifyItem",
    Request,
    [
        ("id", _Id, None),
        *(
            _optional(m.key, wire_input(m.input_type, partial=True), "Its torque may be left out.")
            for m in MODELS.values()
            if m.is_torque_driven
        ),
    ],
    "One design: an optional id, and the input of exactly one model that a torque drives.",
)


class BatchSpecifyRequest(Request):
    """Designs whose torques are to be found."""

    items: Annotated[
        list[BatchSpecifyItem],  # type: ignore[valid-type]
        Field("Each is answered, or fails, on its own.", longest=limits.BATCH_ITEMS),
    ]


class ItemSpecification(Answer):
    """One item's torque for the drawing, as from its model's `specify`; or else its error."""

    id: _Label = None
    verdict: Annotated[
        str | None,
        Field(
            "`pass` if feasible; `fail` if there is no window; `unchecked` if there is one, but a "
            "check could not be made."
        ),
    ] = None
    feasible: Annotated[bool | None, Field("Whether there is a torque for the drawing.")] = None
    note: Annotated[str | None, Field("If feasible: the line for the drawing.")] = None
    conditions: Annotated[str | None, Field("If feasible: the drawing's second line.")] = None
    torque: Annotated[Quantity | None, Field("If feasible: the setting.", TORQUE)] = None
    torque_tolerance: Annotated[float | None, Field("If feasible: its band, as a fraction.")] = None
    minimum_torque: Annotated[
        Quantity | None, Field("The least applied torque that passes. Left out if open.", TORQUE)
    ] = None
    minimum_set_by: Annotated[str | None, Field("The check that sets the minimum.")] = None
    maximum_torque: Annotated[
        Quantity | None, Field("The greatest applied torque that passes. Left out if open.", TORQUE)
    ] = None
    maximum_set_by: Annotated[str | None, Field("The check that sets the maximum.")] = None
    given_torque_fit: Annotated[
        str | None,
        Field(
            "If the item has a torque already, where its band lies: `inside` the window, "
            "`too_low` or `too_high`. Otherwise `no_window`, or `unchecked`, which is not a pass."
        ),
    ] = None
    unread_words: Annotated[
        str | None,
        Field(
            "Words of the screw's description that were not understood, and are not named as "
            "`harmless`. Show these to the user."
        ),
    ] = None
    warning_codes: _WarningCodes = None
    reason: Annotated[str | None, Field("If not feasible: why not.")] = None
    error: _Failure = None
    given_torque_verdict: Annotated[
        str | None,
        Field(
            "If the item has a torque already, the design's verdict at that torque, with its "
            "tolerance.",
            since=(1, 3),
        ),
    ] = None
    warnings: _ReadingWarnings = None
    assumptions: Annotated[
        list[Assumption] | None,
        Field("How a table's row was read: from which columns, and with what set.", since=(1, 3)),
    ] = None


_Ids = list[str] | None


class CommonTorque(Answer):
    """One torque for all of a batch's items. An item with no id is `Item 1`, `Item 2` and so on."""

    verdict: Annotated[
        str,
        Field(
            "`pass` if feasible; `fail` if no torque suits every item; `unchecked` if an item is "
            "in error or unchecked."
        ),
    ]
    feasible: Annotated[bool, Field("Whether every item passes at the torque of the `note`.")]
    note: Annotated[str | None, Field("If feasible: the line for the drawing.")] = None
    conditions: Annotated[str | None, Field("If feasible: the drawing's second line.")] = None
    torque: Annotated[Quantity | None, Field("If feasible: the setting.", TORQUE)] = None
    torque_tolerance: Annotated[
        float | None, Field("If feasible: its band, which is the widest of the items'.")
    ] = None
    minimum_torque: Annotated[
        Quantity | None, Field("The highest of the items' minimums. Left out if open.", TORQUE)
    ] = None
    minimum_set_by: Annotated[str | None, Field("The check that sets the minimum.")] = None
    minimum_items: Annotated[_Ids, Field("The items that set the minimum, up to 20.")] = None
    maximum_torque: Annotated[
        Quantity | None, Field("The lowest of the items' maximums. Left out if open.", TORQUE)
    ] = None
    maximum_set_by: Annotated[str | None, Field("The check that sets the maximum.")] = None
    maximum_items: Annotated[_Ids, Field("The items that set the maximum, up to 20.")] = None
    prevented_by: Annotated[
        _Ids, Field("If not feasible: the items that prevent it or exclude each other, up to 40.")
    ] = None
    reason: Annotated[str | None, Field("If not feasible: why not.")] = None
    warnings: Annotated[
        list[ResultWarning] | None, Field("If feasible: the items' warnings at this torque.")
    ] = None


BatchSpecifications = derive(
    "BatchSpecifications",
    BatchResult,
    [
        ("items", Annotated[list[ItemSpecification], Field("One for each item.")]),
        (
            "common",
            Annotated[CommonTorque | None, Field("With `together`: one for all.", since=(1, 3))],
            None,
        ),
    ],
    "Every item's torque or error, in the order sent.",
)
