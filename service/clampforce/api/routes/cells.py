"""One value of an answer as bare text, for a spreadsheet's cell."""

from collections.abc import Collection, Sequence

from clampforce.api.operation import DECIMAL, TEXT, Call, Parameter
from clampforce.core.audit import ResultWarning
from clampforce.core.fields import value_at
from clampforce.errors import invalid, quote
from clampforce.formats.json import encode
from clampforce.suggestions import suggest
from clampforce.tables.dialect import dialect_for

FIELD = Parameter(
    "field", "Dotted path of one result, to be answered alone as bare text, for a spreadsheet cell."
)
CELL_HEADERS = {
    "X-Warnings": "With `field`: the codes of the warnings, if any.",
    "X-Verdict": "With `field`: the design's verdict.",
}
NOT_ASKED_FOR = "Add the fields that it needs (see /v1/models)."


def whole_or_cell(
    call: Call,
    answer: object,
    paths: Collection[str],
    warnings: Sequence[ResultWarning],
    why_absent: str = NOT_ASKED_FOR,
) -> bytes:
    """The answer as JSON, or the one of its `paths` that the call's `field` names."""
    path = call.query.get(FIELD.name)
    if path is None:
        return encode(answer)
    if path == "warnings":
        text = " ".join(f"{w.field}: {w.message}" for w in warnings)
    elif path not in paths:
        message = f"{quote(path)} is not a single result. {suggest(path, paths)}"
        raise invalid(FIELD.name, "unknown_field", message)
    elif (value := value_at(answer, path)) is None:
        raise invalid(FIELD.name, "output_not_given", f"This input gives no {path}. {why_absent}")
    else:
        text = dialect_for(call.option(DECIMAL)).cell(value)
    call.reply_as(TEXT)
    if warnings:
        call.reply_headers.append((b"x-warnings", ", ".join(w.code for w in warnings).encode()))
    if call.verdict:
        call.reply_headers.append((b"x-verdict", call.verdict.encode()))
    return text.encode()
