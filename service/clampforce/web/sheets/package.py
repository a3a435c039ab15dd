"""The review package: a batch's summary, worst first, and then its items' sheets."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf
from typing import Literal

from msgspec import structs

from clampforce import limits
from clampforce.analysis.torque_note import note_as_entered
from clampforce.batches.items import BatchMetadata, are_of_other_part
from clampforce.batches.outcomes import ERROR, Outcome
from clampforce.batches.run import Batch, BatchOptions
from clampforce.batches.wire import CommonTorque, ItemSpecification
from clampforce.core.checks import FAIL, MARGINAL, PASS, UNCHECKED
from clampforce.errors import RequestError, quote, too_large
from clampforce.formats.text import join_messages
from clampforce.steps import PAUSE, Steps, Uneven
from clampforce.tables.files.upload import Upload
from clampforce.web import figures
from clampforce.web.sheets.document import (
    Badge,
    Block,
    Items,
    Lead,
    Paragraph,
    Section,
    Sheet,
    Span,
    Table,
    Text,
)
from clampforce.web.sheets.items import MISFITS, item_sheet
from clampforce.web.sheets.parts import (
    CLOSING,
    SIGNATURES,
    TitleBlock,
    badge,
    format_quantity,
)
from clampforce.web.wording import in_words, miss_in_words

Enclosed = Literal["all", "missed", "none"]

_KIND, _OTHER_PART = "review package", "other part"
# Each standing, worst first, with its words in the count.
_STANDINGS = {
    FAIL: "fail",
    ERROR: "in error",
    MARGINAL: "marginal",
    UNCHECKED: "not checked",
    PASS: "pass",
    _OTHER_PART: "not a screw",
}
_OWN_BADGES = {ERROR: Badge(FAIL, "✕ ERROR"), _OTHER_PART: Badge(UNCHECKED, "NO SCREW")}
_HEAD = "Item", "Verdict", "Governing check", "Note", "Sheet"
_LONGEST_REMARK = 400
# A longer list goes on in further parts, which bounds the memory for typesetting it.
_ROWS_A_PART = 250


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[:length]}…"


def _standing(outcome: Outcome) -> str:
    """An item's verdict. A list's own torque that does not pass outweighs the new one's pass."""
    if are_of_other_part(outcome.errors):
        return _OTHER_PART
    own = outcome.specification and outcome.specification.given_torque_verdict
    return min(outcome.verdict, own or PASS, key=list(_STANDINGS).index)


def _utilization(outcome: Outcome) -> float | None:
    """The governing check's worst utilization. With no capacity left it is infinite."""
    for check in outcome.checks:
        if check.name == outcome.governing_check and not check.reason:
            return inf if check.worst_case_utilization is None else check.worst_case_utilization
    return None


def _worst_first(outcome: Outcome) -> tuple[int, float]:
    return list(_STANDINGS).index(_standing(outcome)), -(_utilization(outcome) or 0)


def _governing(outcome: Outcome) -> str:
    """The governing check with its utilization, or the checks that bound the window."""
    labels = {check.name: check.label for check in outcome.model.checks} if outcome.model else {}
    if own := outcome.specification:
        ends = dict.fromkeys(filter(None, (own.minimum_set_by, own.maximum_set_by)))
        return ", ".join(labels[name] for name in ends)
    label, used = labels.get(outcome.governing_check or "", ""), _utilization(outcome)
    return label if used in (None, inf) else f"{label}, {figures.utilization(used or 0)}"


def _found_note(own: ItemSpecification) -> Iterator[str | None]:
    if misfit := MISFITS.get(own.given_torque_fit or ""):
        yield f"The list's own torque {misfit}."
    yield from (own.note and f"{own.note}.", own.conditions)


def _own_note(outcome: Outcome, options: BatchOptions) -> Iterator[str]:
    """The drawing's note for an item that passes at its own torque, as its sheet has it."""
    model, design, *_ = outcome.item()
    if own := note_as_entered(model, design, options.system):
        yield from (f"{own.note}.", own.conditions)


def _note(outcome: Outcome, options: BatchOptions) -> str:
    """An item's note for the drawing, or why it has none; and how many warnings it has."""
    if are_of_other_part(outcome.errors):
        return ""
    parts = [join_messages(outcome.errors), outcome.reason]
    if outcome.specification:
        parts = [*_found_note(outcome.specification), *parts]
    elif outcome.verdict == PASS:
        parts += _own_note(outcome, options)
    elif outcome.verdict in (MARGINAL, FAIL):
        checks = {check.name: check for check in outcome.model.checks} if outcome.model else {}
        parts.insert(0, miss_in_words(checks[outcome.governing_check or ""], outcome.verdict))
    text = _cut(in_words(" ".join(filter(None, parts)), outcome.model), _LONGEST_REMARK)
    count = len(outcome.warning_codes)
    if count and outcome.verdict == PASS:
        text += " It has a warning." if count == 1 else f" It has {count} warnings."
    return text.strip()


def _lead(outcomes: Sequence[Outcome], common: CommonTorque | None, unread_rows: int) -> Lead:
    """The count of each verdict, under the worst of them. What was not read withholds a pass."""
    counts = Counter(map(_standing, outcomes))
    text = ", ".join(
        f"{counts[name]:,} {words}" for name, words in _STANDINGS.items() if counts[name]
    )
    text = f"{len(outcomes):,} item{'' if len(outcomes) == 1 else 's'}: {text or 'none'}."
    found = {*counts, common and common.verdict}
    if ERROR in found or unread_rows or PASS not in counts:
        found.add(UNCHECKED)
    if unread_rows:
        text += " Some rows were not read."
    if common and not common.feasible:
        text += " There is no one torque for all."
    return Lead(badge(next(v for v in (FAIL, MARGINAL, UNCHECKED, PASS) if v in found)), text)


def _common(common: CommonTorque) -> Section:
    blocks: list[Block] = [Paragraph([badge(common.verdict), in_words(common.reason or "")])]
    if common.note:
        line = Span(common.note, "large", "note"), common.conditions or ""
        remark = "Every item passes at this torque. Those in the list and on the sheets are each "
        blocks = [Paragraph(["Note for the drawing", *line]), Paragraph(f"{remark}item's own.")]
    ends = (
        ("At least", common.minimum_torque, common.minimum_items),
        ("At most", common.maximum_torque, common.maximum_items),
    )
    blocks += (
        Paragraph(f"{words} {format_quantity(torque)}, for {', '.join(map(quote, labels or ()))}.")
        for words, torque, labels in ends
        if torque
    )
    if common.warnings:
        blocks.append(Items([in_words(each.message) for each in common.warnings], "warnings"))
    return Section("common", "One torque for all", blocks)


def _notices(metadata: BatchMetadata) -> list[Section]:
    entries = [notice.message for notice in metadata.notices]
    if unused := metadata.unused_headers:
        entries.append(f"Columns that were not read: {', '.join(map(quote, unused))}.")
    return [Section("warnings", "About the file", [Items(entries, "warnings")])] if entries else []


class Package:
    """A batch's review package. Its `batch` has the counts once `sheets` has run."""

    def __init__(
        self, upload: Upload, options: BatchOptions, title_block: TitleBlock, enclosed: Enclosed
    ) -> None:
        title_block.check()
        self._options = replace(options, answer="json", most_items=limits.PACKAGE_ITEMS)
        self._title_block, self._enclosed = title_block, enclosed
        self.batch = Batch(upload, self._options)

    def _to_enclose(self, outcomes: Sequence[Outcome]) -> set[int]:
        """The positions of the items that get a sheet."""
        left_out = (ERROR, _OTHER_PART, *([PASS] if self._enclosed == "missed" else []))
        chosen = {each.position for each in outcomes if _standing(each) not in left_out}
        if self._enclosed != "none" and len(chosen) > limits.PACKAGE_SHEETS:
            message = (
                f"A package has at most {limits.PACKAGE_SHEETS} sheets, and this would have "
                f'{len(chosen):,}. Ask for "missed" or "none", or split the batch.'
            )
            raise too_large("sheets", message)
        return set() if self._enclosed == "none" else chosen

    def sheets(self) -> Steps[list[Sheet]]:
        """The summary, and then the items' sheets, which are numbered."""
        outcomes: list[Outcome] = []
        yield from self.batch.outcomes(outcomes.append)
        yield Uneven()  # a sheet is made in one step
        outcomes.sort(key=_worst_first)
        chosen, sheets, rows = self._to_enclose(outcomes), list[Sheet](), list[list[Text]]()
        for each in outcomes:
            standing, text, number = _standing(each), _note(each, self._options), ""
            if each.position in chosen:
                try:
                    sheet = yield from item_sheet(each, self._options)
                    number = str(len(sheets) + 1)
                    sheets.append(structs.replace(sheet, title=f"{number}. {sheet.title}"))
                except RequestError as error:
                    text += f" It has no sheet: {error}"
            verdict = _OWN_BADGES.get(standing) or badge(standing)
            rows.append(
                [_cut(each.label, limits.LABEL_LENGTH), [verdict], _governing(each), text, number]
            )
            yield PAUSE
        return [*self._summary(outcomes, rows), *sheets]

    def _summary(self, outcomes: Sequence[Outcome], rows: list[list[Text]]) -> list[Sheet]:
        batch, title = self.batch, self._title_block.heading(_KIND, _KIND.capitalize())
        versions = ", ".join(map(" ".join, batch.counts.model_versions.items()))
        header = self._title_block.header(versions, self._options.system)
        sections = [
            Section("summary", None, [_lead(outcomes, batch.common, batch.metadata.unanswered)]),
            *([_common(batch.common)] if batch.common else []),
            *_notices(batch.metadata),
        ]
        parts = [Sheet(title, header, sections, _KIND)]
        for start in range(0, len(rows), _ROWS_A_PART):
            listed = rows[start : start + _ROWS_A_PART]
            if start:
                span = f"items {start + 1:,} to {start + len(listed):,}"
                parts.append(Sheet(f"{title}: {span}", header, sections := []))
            sections.append(
                Section("items", "Items, worst first", [Table("items", _HEAD, [listed])])
            )
        sections.append(Section("sources", "Signatures", [Paragraph(CLOSING), SIGNATURES]))
        return parts
