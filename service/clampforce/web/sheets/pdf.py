"""A sheet as PDF/A, or several as one file."""

from collections.abc import Sequence
from typing import Literal

from msgspec import json

from clampforce import limits
from clampforce.child import HEAVY_LANE, SHEET_LANE, Exit, Program
from clampforce.errors import RequestError, too_large, unavailable
from clampforce.steps import Steps
from clampforce.web.sheets import typesetter
from clampforce.web.sheets.document import Sheet

Paper = Literal["a4", "letter"]

# An HTML sheet has the same in its style sheet, where a browser counts the pages.
_FOOTER = "Printed by clampforce", "Page {page} of {pages}"
_TYPESETTER = Program(typesetter.__name__, "PDF's typesetter", SHEET_LANE)
_BINDER = Program(typesetter.__name__, "PDF's typesetter", HEAVY_LANE)


def _order(sheets: Sequence[Sheet], paper: Paper) -> bytes:
    parts = [{"sheet": each, "paper": paper, "footer": _FOOTER} for each in sheets]
    return json.encode(parts, enc_hook=str)


def _too_long() -> RequestError:
    message = (
        f"A PDF may have {limits.PDF_CHARACTERS:,} characters, and take "
        f"{limits.PDF_MEMORY // limits.MIB} MiB to typeset. This one is larger. Shorten the part "
        "number, the revision and the names of specimens, or ask for HTML."
    )
    return too_large("format", message)


def to_pdf(sheets: Sequence[Sheet], paper: Paper) -> bytes:
    """Typeset sheets in this process, which is quicker for one after another."""
    try:
        return typesetter.typeset(_order(sheets, paper))
    except typesetter.TooLongError:
        raise _too_long() from None


def _cause(end: Exit) -> Exception:
    """Why the typesetter's process gave no PDF."""
    if end.is_out_of_time:
        message = f"The PDF took over {limits.PDF_SECONDS} s. Try again later, or ask for HTML."
        return unavailable("busy", message)
    if end.status == typesetter.TOO_LONG or end.has_met_limit:
        return _too_long()
    if end.status == typesetter.FAILED:
        return RuntimeError("The program that typesets sheets has failed.")
    return _TYPESETTER.trouble(end)


def to_pdf_in_child(sheets: Sequence[Sheet], paper: Paper) -> Steps[bytes]:
    """Typeset sheets in a process of its own, which can be cancelled and returns its memory."""
    program = _BINDER if len(sheets) > 1 else _TYPESETTER
    if program.pending >= limits.PDFS_PENDING:
        raise unavailable("busy", "Too many PDFs are waiting their turn. Try again shortly.")
    end = yield from program.run([_order(sheets, paper)], limits.PDF_SECONDS)
    if end.status:
        raise _cause(end)
    return end.output
