"""Gzip for large answers, done in steps so that other calls are served meanwhile."""

import zlib
from contextlib import closing
from itertools import chain

from clampforce.api.operation import PDF, XLSX, Call
from clampforce.steps import PAUSE, Steps

LARGE_BYTES = 64 * 1024
# A low level, since the time is the worker's. A batch's JSON still shrinks to a tenth.
_LEVEL, _GZIP = 4, 16 + zlib.MAX_WBITS
_BYTES_A_STEP = 128 * 1024
_ALREADY_COMPRESSED = PDF.encode(), XLSX.encode()


def announce_gzip(call: Call) -> bool:
    """Set the headers of a large answer. Returns whether it is to be compressed."""
    if call.content_type in _ALREADY_COMPRESSED:
        return False
    headers = dict(call.reply_headers)
    headers[b"vary"] = b", ".join(filter(None, [headers.get(b"vary"), b"Accept-Encoding"]))
    if call.takes_gzip:
        call.is_compressed, headers[b"content-encoding"] = True, b"gzip"
        if b"etag" in headers:  # a strong tag is that of the very bytes
            headers[b"etag"] = b"W/" + headers[b"etag"]
    call.reply_headers = list(headers.items())
    return call.is_compressed


def gzipped(data: bytes) -> bytes:
    return zlib.compress(data, _LEVEL, _GZIP)


def compressed_if_large(steps: Steps[None], call: Call) -> Steps[None]:
    """A job's steps, with its answer compressed if that proves large and the caller takes it."""
    with closing(steps):
        start = bytearray()
        for piece in steps:
            start += piece
            if len(start) >= LARGE_BYTES:
                break
            yield PAUSE if piece else piece
        if len(start) < LARGE_BYTES or not announce_gzip(call):
            yield bytes(start)
            yield from steps
            return
        compressor = zlib.compressobj(_LEVEL, wbits=_GZIP)
        for piece in chain([bytes(start)], steps):
            for at in range(0, len(piece), _BYTES_A_STEP):
                yield compressor.compress(piece[at : at + _BYTES_A_STEP])
            if not piece:
                yield piece
        yield compressor.flush()
