"""Telling a text's encoding from its bytes, as Windows programs and spreadsheets write them."""

import codecs
from dataclasses import dataclass

from clampforce.core.audit import ResultWarning
from clampforce.errors import UnreadableError, quote, unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_BINARY = {
    b"PK\x03\x04": "a workbook or another zip file",
    b"\xd0\xcf\x11\xe0": "an .xls workbook",
    b"\x1f\x8b": "gzip-compressed",
}
_CODE_PAGES = ("cp", "iso8859", "mac-", "koi8", "shift_jis", "euc_", "gb", "big5")
_SAMPLE = 200
_PIECE = 1 << 20
_GUESSED = ResultWarning(
    "encoding_guessed",
    "The text is not Unicode and names no charset, so it was read as Windows-1252. If it is in "
    "another code page, save it as UTF-8 or name its charset.",
    "",
)
_EVERY_BYTE = "clampforce.every_byte"
_UNDEFINED = "\x81\x8d\x8f\x90\x9d"


def _every_byte(error: UnicodeError) -> tuple[str | bytes, int]:
    """Map the five bytes that Windows-1252 leaves undefined to themselves, as Windows does."""
    if isinstance(error, UnicodeDecodeError):
        return chr(error.object[error.start]), error.start + 1
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return bytes(ord(c if c in _UNDEFINED else "?") for c in lacking), error.end


codecs.register_error(_EVERY_BYTE, _every_byte)


@dataclass(frozen=True)
class Encoding:
    """A codec, with the byte-order `mark` that the text starts with, if any."""

    name: str
    mark: bytes = b""
    is_guess: bool = False

    @property
    def errors(self) -> str:
        """The codec's error handler. A guessed encoding must give every byte back as it came."""
        return _EVERY_BYTE if self.is_guess else "strict"

    def encode(self, text: str) -> bytes:
        return text.encode(self.name, _EVERY_BYTE if self.is_guess else "replace")

    @property
    def notices(self) -> list[ResultWarning]:
        return [_GUESSED] if self.is_guess else []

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


def _code_page(declared: str | None) -> Encoding:
    """The encoding of text that is not UTF-8. Senders that say Latin-1 mean Windows-1252."""
    try:
        name = codecs.lookup(declared or "ascii").name
    except (LookupError, ValueError):
        message = f"The charset {quote(declared or '')} is not known. Send UTF-8."
        raise unreadable("bad_encoding", message) from None
    if name.startswith(_CODE_PAGES) and name != "iso8859-1":
        return Encoding(name)
    return Encoding("cp1252", is_guess=name != "iso8859-1")


def _evident_encoding(data: bytes) -> Encoding | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return Encoding(name, mark)
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) // 4:
        return Encoding("utf-16-le" if odd > even else "utf-16-be")
    return None


def _first_bad_byte(data: bytes, encoding: Encoding) -> int | None:
    """The offset of the first byte that cannot be decoded, if there is one.

    It decodes piece by piece, since a whole body as `str` can take four times its size.
    """
    decoder = codecs.getincrementaldecoder(encoding.name)()
    for start in range(len(encoding.mark), len(data), _PIECE):
        try:
            decoder.decode(data[start : start + _PIECE], final=start + _PIECE >= len(data))
        except UnicodeDecodeError as error:
            return start + error.start
    return None


def detect(data: bytes, declared: str | None = None) -> Encoding:
    """Find a text's encoding.

    A mark wins, then UTF-16 or UTF-8 where the bytes show it, then the declared code page.
    """
    for signature, what in _BINARY.items():
        if data.startswith(signature):
            raise unreadable("bad_encoding", f"This is {what}. Send it as text, unpacked.")
    encoding = _evident_encoding(data)
    if encoding is None:
        if data.isascii() or _first_bad_byte(data, UTF_8) is None:
            return UTF_8
        encoding = _code_page(declared)
    if not encoding.is_guess and (at := _first_bad_byte(data, encoding)) is not None:
        raise _encoding_error(encoding, at)
    return encoding


def _encoding_error(encoding: Encoding, at: int) -> UnreadableError:
    message = f"The text is not valid {encoding.name} near byte {at}. "
    return unreadable("bad_encoding", message + "Save it as UTF-8, or name its charset.")


def beginning(data: bytes) -> str:
    """The first 4 KiB as text, which is enough to tell JSON from CSV."""
    encoding = _evident_encoding(data) or UTF_8
    return data[len(encoding.mark) : 4096].decode(encoding.name, errors="ignore")


def in_utf8(data: bytes, encoding: Encoding) -> bytes:
    """Convert text in a known encoding to UTF-8 without a mark."""
    text = data[len(encoding.mark) :]
    try:
        return text if encoding.name == "utf-8" else text.decode(encoding.name).encode()
    except UnicodeDecodeError as error:
        raise _encoding_error(encoding, error.start) from None


def to_utf8(data: bytes, declared: str | None = None) -> bytes:
    """Detect a text's encoding and convert it to UTF-8 without a mark."""
    if data[:2] == b'{"' and data.isascii():
        return data
    return in_utf8(data, detect(data, declared))
