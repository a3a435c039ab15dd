"""A sheet as PDF/A."""

from typing import Literal

from msgspec import json

from clampforce import limits
from clampforce.child import Exit, Program
from clampforce.errors import RequestError, too_large, unavailable
from clampforce.steps import Steps
from clampforce.web.sheets import typesetter
from clampforce.web.sheets.document import Sheet

Paper = Literal["a4", "letter"]

# An HTML sheet has the same in its style sheet, where a browser counts the pages.
_FOOTER = "clampforce calculation sheet", "Page {page} of {pages}"
_TYPESETTER = Program(typesetter.__name__, "PDF's typesetter")


def _order(sheet: Sheet, paper: Paper) -> bytes:
    return json.encode({"sheet": sheet, "paper": paper, "footer": _FOOTER}, enc_hook=str)


def _too_long() -> RequestError:
    message = (
        f"A PDF may have {limits.PDF_CHARACTERS:,} characters, and take "
        f"{limits.PDF_MEMORY // limits.MIB} MiB to typeset. This one is larger. Shorten the part "
        "number, the revision and the names of specimens, or ask for HTML."
    )
    return too_large("format", message)


def to_pdf(sheet: Sheet, paper: Paper) -> bytes:
    """Typeset a sheet in this process, which is quicker for one after another."""
    try:
        return typesetter.typeset(_order(sheet, paper))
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


def to_pdf_in_child(sheet: Sheet, paper: Paper) -> Steps[bytes]:
    """Typeset a sheet in a process of its own, which can be cancelled and returns its memory."""
    if _TYPESETTER.pending >= limits.PDFS_PENDING:
        raise unavailable("busy", "Too many PDFs are waiting their turn. Try again shortly.")
    end = yield from _TYPESETTER.run([_order(sheet, paper)], limits.PDF_SECONDS)
    if end.status:
        raise _cause(end)
    return end.output
