"""The look of the sheets in an .xls file: records ([MS-XLS]) in a compound file ([MS-CFB])."""

from collections.abc import Iterator, Sequence
from itertools import islice
from struct import iter_unpack, unpack_from

from clampforce.tables.workbook.look import BUILT_IN_PERCENTAGES, Look, is_percentage

_FORMULA, _END, _SHEET, _MANY_NUMBERS, _STYLE = 0x06, 0x0A, 0x85, 0xBD, 0xE0
_NUMBER, _TRUTH_OR_ERROR, _ROW, _SHORT_NUMBER, _FORMAT = 0x203, 0x205, 0x208, 0x27E, 0x41E
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_PASSWORD = 0x2F
_HIDDEN = 0x20
_LAST_SECTOR = 0xFFFFFFFA
_SMALL_STREAM, _SMALL_SECTOR, _ENTRY = 4096, 64, 128


def _words(data: bytes) -> list[int]:
    return [word for (word,) in iter_unpack("<I", data)]


def _chain(data: bytes, size: int, links: Sequence[int], sector: int) -> bytes:
    pieces = []
    for _ in links:
        if sector > _LAST_SECTOR:
            break
        pieces.append(data[sector * size : (sector + 1) * size])
        sector = links[sector]
    return b"".join(pieces)


def streams_of(data: bytes) -> dict[str, bytes]:
    """Only the streams that hold a workbook, plain or encrypted."""
    size = 1 << unpack_from("<H", data, 30)[0]
    directory, _, _, small_table, _, more, more_count = unpack_from("<7I", data, 48)
    body, tables = data[size:], _words(data[76:512])
    for _ in range(min(more_count, len(body) // size)):
        *listed, more = _words(body[more * size : (more + 1) * size])
        tables += listed
    links = _words(b"".join(body[n * size : (n + 1) * size] for n in tables if n <= _LAST_SECTOR))
    entries, streams = _chain(body, size, links, directory), {}
    small_body = _chain(body, size, links, unpack_from("<I", entries, 116)[0])
    small = small_body, _SMALL_SECTOR, _words(_chain(body, size, links, small_table))
    for at in range(_ENTRY, len(entries), _ENTRY):
        name = entries[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0].lower()
        if name in ("workbook", "encryptedpackage") and name not in streams:
            start, length = unpack_from("<2I", entries, at + 116)
            is_small = length < _SMALL_STREAM
            stream = _chain(*small, start) if is_small else _chain(body, size, links, start)
            streams[name] = stream[:length]
    return streams


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while True:
        kind, length = unpack_from("<2H", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _text(record: bytes, at: int, length: int) -> str:
    is_wide = record[at] & 1
    return record[at + 1 :].decode("utf-16-le" if is_wide else "latin-1", "replace")[:length]


def _look(stream: bytes, start: int, percentages: set[int]) -> Look:
    look = Look()
    for kind, record in _records(stream, start):
        if kind == _ROW and record[12] & _HIDDEN:
            look.hidden_rows.add(unpack_from("<H", record)[0])
        elif kind in (_NUMBER, _SHORT_NUMBER, _MANY_NUMBERS, _FORMULA, _TRUTH_OR_ERROR):
            row, column = unpack_from("<2H", record)
            count = len(record) // 6 - 1 if kind == _MANY_NUMBERS else 1
            for n in range(count):
                if unpack_from("<H", record, 4 + 6 * n)[0] in percentages:
                    look.percentages[row].append(column + n)
            if kind == _TRUTH_OR_ERROR and record[7]:
                look.errors[row][column] = _ERRORS.get(record[6], "#N/A")
            elif kind == _FORMULA and record[12:14] == b"\xff\xff" and record[6] == 2:
                look.errors[row][column] = _ERRORS.get(record[8], "#N/A")
    return look


def is_encrypted(stream: bytes) -> bool:
    return any(kind == _PASSWORD for kind, _ in islice(_records(stream, 0), 3))


def looks_of(stream: bytes) -> dict[str, Look]:
    formats = dict.fromkeys(BUILT_IN_PERCENTAGES, True)
    styles, starts = [], {}
    for kind, record in _records(stream, 0):
        if kind == _FORMAT:
            number, length = unpack_from("<2H", record)
            formats[number] = is_percentage(_text(record, 4, length))
        elif kind == _STYLE:
            styles.append(unpack_from("<H", record, 2)[0])
        elif kind == _SHEET:
            starts[_text(record, 7, record[6])] = unpack_from("<I", record)[0]
    percentages = {index for index, number in enumerate(styles) if formats.get(number)}
    return {name: _look(stream, start, percentages) for name, start in starts.items()}
