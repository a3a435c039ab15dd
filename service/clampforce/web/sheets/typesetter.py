"""Typesets a sheet's JSON as PDF/A. The service runs this as a program, so it imports little.

Typst gets the sheet as data, so no caller's text is ever read as markup. The template imports no
package and reads no file, and only the fonts inside typst's own library are used.
"""

import json
import os
import re
import sys
import threading
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from io import BytesIO
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast
from xml.etree.ElementTree import Element, fromstring

from clampforce import limits
from clampforce.child_limits import limit_resources

if TYPE_CHECKING:
    import typst

# The program's exit statuses for a sheet with too much text, and for any other failure.
TOO_LONG, FAILED = 3, 4

_THREADS = threading.local()
_TEMPLATES = Path(__file__).parents[1] / "templates" / "sheet"
# The letters, digits, punctuation and symbols that the template's fonts have in every weight.
# Loose accents are left out, and whatever is unseen, such as a control or a change of direction.
_PRINTABLE = """
    0020-007e 00a0-00ac 00ae-0241 0250-02e9 0374-0377 037a-037f 0384-038a 038c 038e-03a1 03a3-03ce
    03d0-03e1 03f0-045f 0462-0463 0470-0477 0490-04c4 04c7-04cc 04cf-04f9 0510-0511 051a-051d
    0531-0556 0559-055f 0561-0587 0589-058a 05be 05d0-05ea 05f0-05f4 060c 061b 061f 0621-063a
    0640-064a 0660-066d 0679-067b 067e-0680 0683-0684 0686-0687 0691 0698 06a4 06a9 06af 06be 06cc
    06f0-06f9 1e00-1e9b 1e9e-1ef9 1f00-1f15 1f18-1f1d 1f20-1f45 1f48-1f4d 1f50-1f57 1f59 1f5b 1f5d
    1f5f-1f7d 1f80-1fb4 1fb6-1fc4 1fc6-1fd3 1fd6-1fdb 1fdd-1fef 1ff2-1ff4 1ff6-1ffe 2010-2027
    2030-205e 2070-2071 2074-208e 2090-209c 20a0-20b5 20b8-20ba 20bd 20bf 2100-2151 2153-2184 2189
    2190-23ff 2460-262f 2638-268b 2690-269c 26a0-26a5 26aa-26ae 2701-2704 2706-2709 270c-2727
    2729-274b 274d 274f-2752 2756 2758-275e 2761-277f 2794 2798-27af 27b1-27be 27c0-27ff
"""
_UNPRINTABLE = re.compile("[^" + re.sub(r"\s*(\w+)\s*", r"\\u\1", _PRINTABLE) + "]")
_REPLACED = "A code in brackets, such as {}, stands for a character that this PDF cannot print."

# In characters, which with a gap after each fill half a page.
_READING_WIDTHS = 14, 12, 10, 10, 7
# It keeps a name in Hebrew or Arabic from drawing the next number to its left.
_LEFT_TO_RIGHT = "\u200e"
_EMS_A_CHARACTER = {"mo": 0.95, "mi": 0.7}


class TooLongError(Exception):
    """A sheet has more text than a PDF may."""


class _Texts:
    """Makes a sheet's texts printable. It keeps their length, and the first code that it wrote."""

    def __init__(self) -> None:
        self.length = 0
        self.first_code = ""

    def _stand_in(self, match: re.Match[str]) -> str:
        if match[0] in "\t\n\r" or unicodedata.category(match[0]) == "Zs":
            return " "
        code = f"[U+{ord(match[0]):04X}]"
        self.first_code = self.first_code or code
        return code

    def printable(self, value: Any) -> Any:
        r"""A JSON value with a code in place of each character that cannot be printed.

        >>> _Texts().printable({"texts": ["Ø中\n1\u202e2", 3]})
        {'texts': ['Ø[U+4E2D] 1[U+202E]2', 3]}
        """
        if isinstance(value, dict):
            return {name: self.printable(each) for name, each in value.items()}
        if isinstance(value, list):
            return list(map(self.printable, value))
        if isinstance(value, str):
            value = _UNPRINTABLE.sub(self._stand_in, unicodedata.normalize("NFC", value))
            self.length += len(value)
        return value


def _typed(row: list[str]) -> Iterator[str]:
    """A row of readings as lines for a font of one width. A long cell runs on below."""
    cells = (
        [text[at : at + width] for at in range(0, len(text), width)]
        for text, width in zip(row, _READING_WIDTHS, strict=True)
    )
    for pieces in zip_longest(*cells, fillvalue=""):
        name, *numbers = map(str.ljust, pieces, _READING_WIDTHS)
        yield " ".join([name if name.isascii() else name + _LEFT_TO_RIGHT, *numbers]).rstrip()


def _ems(node: Element) -> float:
    """About how wide MathML is set, in ems."""
    parts = list(map(_ems, node))
    if node.tag == "mfrac":
        return max(parts) + 0.3
    if node.tag in ("msub", "msup", "msubsup"):
        return parts[0] + 0.8 * max(parts[1:])
    return sum(parts) + len(node.text or "") * _EMS_A_CHARACTER.get(node.tag, 0.55)


def _prepare(block: dict[str, Any]) -> None:
    """Do for a block what would take typst much time or memory."""
    if block.get("style") == "readings":  # as cells, ten thousand rows would take a gigabyte
        block["head"] = "\n".join(_typed(block["head"]))
        rows = (row for strip in block.pop("strips") for row in strip)
        block["lines"] = [line for row in rows for line in _typed(row)]
    for step in block.get("steps", ()):
        sides = step["output"] + step["symbols"], step["numbers"], step["value"]
        step["ems"] = [
            _ems(fromstring(f"<r><mo>=</mo>{each}</r>")) if each else 0 for each in sides
        ]


@cache
def _source() -> bytes:
    """The template's text. It is read here, since typst refuses one that is a symbolic link."""
    return b"".join((_TEMPLATES / name).read_bytes() for name in ("mathml.typ", "sheet.typ"))


def _compiler() -> "typst.Compiler":
    """This thread's compiler, since one does only one thing at a time."""
    import typst

    if not hasattr(_THREADS, "compiler"):
        fonts = typst.Fonts(include_system_fonts=False)
        _THREADS.compiler = typst.Compiler(root=_TEMPLATES, font_paths=fonts)
    return cast("typst.Compiler", _THREADS.compiler)


def _typeset_one(part: dict[str, Any]) -> bytes:
    texts = _Texts()
    data = texts.printable(part)
    if texts.length > limits.PDF_CHARACTERS:
        raise TooLongError
    for section in data["sheet"]["sections"]:
        for block in section["blocks"]:
            _prepare(block)
    data["replaced"] = texts.first_code and _REPLACED.format(texts.first_code)
    # Tags for screen readers would double the memory. The HTML sheet serves those.
    pdf = _compiler().compile(
        _source(), sys_inputs={"order": json.dumps(data)}, pdf_standards="a-2u", pdf_tags=False
    )
    assert isinstance(pdf, bytes)
    return pdf


def _typeset_and_forget(part: dict[str, Any]) -> bytes:
    """Typeset one part, and have typst drop the layouts of earlier ones.

    It keeps them for several compilations, so empty ones follow each part.
    """
    pdf = _typeset_one(part)
    for _ in range(5):
        _compiler().compile(b"", format="svg", sys_inputs={})
    return pdf


def _bind(pdfs: Iterable[bytes], titles: Iterable[str]) -> bytes:
    """Join PDFs, with a bookmark for each. The first gives the title, and PDF/A's declarations."""
    from pypdf import PdfReader, PdfWriter

    book = None
    for pdf, title in zip(pdfs, titles, strict=True):
        reader = PdfReader(BytesIO(pdf))
        if book is None:
            book = PdfWriter(clone_from=reader, keep_initial_header=True)
            book.root_object.pop("/Outlines", None)
            book.root_object.pop("/PageLabels", None)
            book.add_outline_item(title=title, page_number=0)
        else:
            book.append(reader, title, import_outline=False)
    assert book is not None
    book.page_mode = "/UseOutlines"
    book.write(output := BytesIO())
    return output.getvalue()


def typeset(order: bytes) -> bytes:
    """The PDF of an order: JSON that lists parts, each with its `sheet`, `paper` and `footer`.

    Each part is typeset by itself, since typst needs some 30 MiB for every sheet of a document.
    """
    parts = json.loads(order)
    if len(parts) == 1:
        return _typeset_one(parts[0])
    return _bind(map(_typeset_and_forget, parts), (part["sheet"]["title"] for part in parts))


def main() -> None:
    # The service's other callers come first, and it is given only one core.
    if sys.platform != "win32":
        os.nice(10)
    os.environ["RAYON_NUM_THREADS"] = "1"
    limit_resources(limits.PDF_MEMORY, limits.PDF_SECONDS)
    try:
        sys.stdout.buffer.write(typeset(sys.stdin.buffer.read()))
    except (TooLongError, MemoryError):
        sys.exit(TOO_LONG)
    except ImportError:
        raise
    except Exception:  # its message may quote the sheet, which must stay out of the log
        sys.exit(FAILED)


if __name__ == "__main__":
    main()
