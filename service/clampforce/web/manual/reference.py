"""The manual's tables of fields and codes, as Markdown, from their declarations."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from importlib.resources import files

from mdit_py_plugins.anchors.index import slugify
from msgspec import Struct

from clampforce.analysis.calibrate import CalibrateRequest, Calibration
from clampforce.analysis.lever_selection import LeverSelectionInput, LeverSelectionResult
from clampforce.analysis.setting import Setting
from clampforce.analysis.sizing import Size
from clampforce.analysis.solve import SolveRequest, SolveResult
from clampforce.analysis.specify import Specification, SpecifyRequest
from clampforce.analysis.sweep import SweepRequest, SweepResult
from clampforce.analysis.tolerance import ToleranceRequest, ToleranceResult
from clampforce.batches.survey import TableSurvey
from clampforce.batches.wire import BatchResult, CommonTorque, ItemSpecification, ItemVerdict
from clampforce.core.checks import Judgement
from clampforce.core.fields import Member, members, tree
from clampforce.core.inputs import describe_range
from clampforce.core.model import AnyModel
from clampforce.core.wire import Design, Quantity
from clampforce.models import MODELS
from clampforce.parsing.choice import Choice
from clampforce.units.convert import show
from clampforce.web.wording import typeset_units

FIELDS_PAGE, CODES_PAGE = "docs/fields.md", "docs/codes.md"
# By heading: the request, if it has more than a design, and the answer.
_STUDIES: dict[str, tuple[type[Struct] | None, type[Struct]]] = {
    "A verdict": (None, Judgement),
    "A specification": (SpecifyRequest, Specification),
    "A choice of levers": (LeverSelectionInput, LeverSelectionResult),
    "A cam's gap": (None, Setting),
    "A cam's size": (None, Size),
    "A calibration": (CalibrateRequest, Calibration),
    "Solve": (SolveRequest, SolveResult),
    "Tolerance": (ToleranceRequest, ToleranceResult),
    "Sweep": (SweepRequest, SweepResult),
    "A batch": (None, BatchResult),
    "An item's verdict": (None, ItemVerdict),
    "An item of a parts list": (None, ItemSpecification),
    "One torque for all": (None, CommonTorque),
    "A survey of a table": (None, TableSurvey),
}
_OUTSIDE_CODE = re.compile(r"(`[^`]*`)|([*<$|])")


def _own_fields(struct: type[Struct], prefix: str = "") -> Iterator[tuple[str, Member]]:
    """A study's fields with those of its parts, but not those of a quantity or a whole design."""
    for name, member in members(struct).items():
        yield prefix + name, member
        if member.is_struct and member.type not in (Quantity, Design) and name != "items":
            yield from _own_fields(member.type, f"{prefix}{name}.")


def _meaning(member: Member, *, is_input: bool) -> str:
    field = member.field
    sentences = [field.description, *(["It is required."] if is_input and member.required else [])]
    if isinstance(field.lookup, Choice):
        sentences.append(f"It is one of {', '.join(f'`{n}`' for n in field.lookup.options)}.")
    if is_input and field.default is not None:
        sentences.append(f"The default is `{field.default}`. {field.reason}")
    if is_input and member.is_number:
        sentences.append(f"It must be {describe_range(field)}.")
    if is_input and field.typical:
        low, high = (show(end, field.kind, "metric") for end in field.usual)
        sentences.append(typeset_units(f"It is usually from {low} to {high}."))
    if member.is_quantity and not is_input:
        units = dict.fromkeys((field.kind.metric, field.kind.us))
        sentences.append(f"It is in {' or '.join(f'`{unit}`' for unit in units)}.")
    return " ".join(sentences)


def _table(head: str, rows: Mapping[str, str]) -> str:
    """A table of names and their texts, in which nothing but code is read as Markdown."""
    texts = (_OUTSIDE_CODE.sub(lambda m: m[1] or f"\\{m[2]}", text) for text in rows.values())
    lines = (f"| `{name}` | {text} |" for name, text in zip(rows, texts, strict=True))
    return "\n".join([f"| {head} | Meaning |", "|---|---|", *lines])


def _fields_table(
    head: str, fields: Iterable[tuple[str, Member]], *, is_input: bool = False
) -> str:
    described = (
        each for each in fields if each[1].field.description and not each[1].field.internal
    )
    return _table(head, {path: _meaning(member, is_input=is_input) for path, member in described})


def _model(model: AnyModel) -> Iterator[str]:
    yield f"## {model.title}"
    yield f"{model.summary} [Its page]({model.name}.md) has the equations."
    yield _fields_table("Input", tree(model.input_type).items(), is_input=True)
    rows = {
        each.name: f"`{each.asked_by}` asks for it. {each.description}" for each in model.checks
    }
    yield _table("Check", rows)
    yield f"It never checks {'; '.join(model.not_checked)}."
    yield _fields_table("Result", tree(model.result_type).items())


def _fields() -> Iterator[str]:
    titles = [*(model.title for model in MODELS.values()), *_STUDIES]
    yield " · ".join(f"[{each}](#{slugify(each)})" for each in titles)
    for model in MODELS.values():
        yield from _model(model)
    for title, (request, answer) in _STUDIES.items():
        yield f"## {title}"
        if request:
            yield _fields_table("Request", _own_fields(request))
        yield _fields_table("Answer", _own_fields(answer))


def codes() -> dict[str, dict[str, str]]:
    """The meaning of each code, under the headings `Warnings`, `Notices` and `Errors`."""
    return tomllib.loads(files(__package__).joinpath("codes.toml").read_text("utf-8"))


def generated_part(page: str) -> str:
    """What follows the text of a page, by its path in the manual. For most that is nothing."""
    parts: Iterator[str] = _fields() if page == FIELDS_PAGE else iter(())
    if page == CODES_PAGE:
        parts = (f"## {title}\n\n{_table('Code', rows)}" for title, rows in codes().items())
    return "".join(f"\n{part}\n" for part in parts)
