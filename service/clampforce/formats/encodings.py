"""A text's encoding: finding it from the bytes, and writing an answer in it."""

import codecs
import json
from dataclasses import dataclass

from clampforce.core.audit import ResultWarning
from clampforce.errors import UnreadableError, quote, unreadable

WINDOWS_1252, LATIN_1 = "cp1252", "iso8859-1"
_PACKED = {
    b"PK\x03\x04": "a workbook or another zip file",
    b"\xd0\xcf\x11\xe0": "an .xls workbook",
    b"\x1f\x8b": "gzip-compressed",
}
# The codecs that a caller may name. Python has others, such as punycode, that no file is in.
_CODE_PAGES = ("cp", "iso8859", "mac-", "koi8", "shift_jis", "euc_", "gb", "big5")


@dataclass(frozen=True)
class Encoding:
    """A codec, with the byte-order `mark` that the text starts with, and a notice if it is a guess.

    `errors` is the codec's handler for what it cannot convert.
    """

    name: str
    mark: bytes = b""
    notices: tuple[ResultWarning, ...] = ()
    errors: str = "replace"

    def encode(self, text: str) -> bytes:
        return text.encode(self.name, self.errors)

    def decode(self, data: bytes) -> str:
        return data[len(self.mark) :].decode(self.name, self.errors)

    @property
    def charset(self) -> str:
        """The name for a Content-Type header."""
        if self.name.startswith(("utf-16", "utf-32")):
            return self.name[:6] + ("" if self.mark else self.name[-2:])
        return self.name.replace("cp125", "windows-125")


UTF_8 = Encoding("utf-8")


def for_excel(*, is_ascii: bool) -> Encoding:
    """The encoding for a table that answers no CSV upload. Excel sees UTF-8 only by its mark."""
    return UTF_8 if is_ascii else Encoding("utf-8", codecs.BOM_UTF8)


def _codec_named(charset: str) -> str | None:
    try:
        return codecs.lookup(charset).name
    except (LookupError, ValueError):
        return None


def _guess_notice(declared: str | None) -> ResultWarning:
    cause = f"cannot be read as {quote(declared)}" if declared else "names no charset"
    message = (
        f"The text is not Unicode and {cause}, so it was read as Windows-1252. If it is in "
        "another code page, save it as UTF-8 or name that charset."
    )
    return ResultWarning("encoding_guessed", message, "")


def _invalid_text_error(data: bytes, codec: str) -> UnreadableError:
    where = len(data.decode(codec, "replace").partition("\ufffd")[0].encode(codec))
    message = f"The text is not valid {codec} near byte {where}. "
    return unreadable("bad_encoding", message + "Save it as UTF-8, or name its charset.")


def detect(data: bytes, declared: str | None = None, unicode: str | None = None) -> Encoding:
    """Find a text's encoding: Unicode if the bytes are, or else the declared code page.

    Without one it is Windows-1252, with a notice. `unicode` is the form to try, if that is known.
    A text that is not ASCII briefly takes up to five times its size in memory.
    """
    for signature, what in _PACKED.items():
        if data.startswith(signature):
            raise unreadable("bad_encoding", f"This is {what}. Send it as text, unpacked.")
    unicode = unicode or json.detect_encoding(data)
    if unicode == "utf-8" and data.isascii():
        return UTF_8
    # Most texts are ASCII, and need not wait for this to load.
    from bs4.dammit import EncodingDetector, UnicodeDammit

    start = data[:4].ljust(4)
    rest, marked = EncodingDetector.strip_byte_order_mark(start)
    mark, unicode = start.removesuffix(rest), codecs.lookup(marked or unicode).name
    if data == mark:
        return Encoding(unicode, mark)
    named = _codec_named(declared or "ascii")
    # Senders that say Latin-1 mean Windows-1252.
    code_page = named if named and named != LATIN_1 and named.startswith(_CODE_PAGES) else None
    found = UnicodeDammit(data, [unicode, code_page or WINDOWS_1252, LATIN_1]).original_encoding
    codec = codecs.lookup(found or LATIN_1).name
    if codec == unicode:
        return Encoding(codec, mark)
    if mark or unicode != "utf-8":
        raise _invalid_text_error(data, unicode)
    if named is None:
        message = f"The charset {quote(declared or '')} is not known. Send UTF-8."
        raise unreadable("bad_encoding", message)
    if code_page and codec != code_page:
        raise _invalid_text_error(data, code_page)
    is_guess = not code_page and named != LATIN_1
    return Encoding(codec, notices=(_guess_notice(declared),) if is_guess else ())


def beginning(data: bytes) -> str:
    """The first 4 KiB as text, which is enough to tell JSON from CSV."""
    return data[:4096].decode(json.detect_encoding(data), errors="ignore")


def in_utf8(data: bytes, encoding: Encoding) -> bytes:
    """Convert text in a known encoding to UTF-8 without a mark."""
    if encoding.name == LATIN_1:  # the last resort, which takes any bytes
        raise _invalid_text_error(data, WINDOWS_1252)
    return (
        data[len(encoding.mark) :] if encoding.name == "utf-8" else encoding.decode(data).encode()
    )


def to_utf8(data: bytes, declared: str | None = None) -> bytes:
    """Detect a text's encoding and convert it to UTF-8 without a mark."""
    if data[:2] == b'{"' and data.isascii():
        return data
    return in_utf8(data, detect(data, declared))
