"""Prints, as JSON, the longest text that each of the product's patterns sees in `long_texts`.

It is a program, since it has to replace `re`'s functions before the product is imported.
"""

import asyncio
import json
import logging
import re
import sys
from functools import partial

_METHODS = "match", "fullmatch", "search", "findall", "finditer", "split", "sub", "subn"
_compile = re.compile
# By pattern, flags and method: the longest text, and where the pattern was written.
SEEN = {}


class Watched:
    def __init__(self, pattern, place):
        self._pattern, self._place = pattern, place

    def __getattr__(self, name):
        found = getattr(self._pattern, name)
        return partial(self._call, name, found) if name in _METHODS else found

    def _call(self, name, method, *arguments, **keywords):
        text, *span = arguments[name.startswith("sub") :]
        length = len(
            text[slice(*span, *[None] * (2 - len(span)))] if name in _METHODS[:5] else text
        )
        source = self._pattern.pattern
        key = (
            source if isinstance(source, str) else source.decode("latin-1"),
            self._pattern.flags,
            name,
        )
        SEEN[key] = max(SEEN.get(key, (0, "")), (length, self._place))
        return method(*arguments, **keywords)


def _own_caller():
    frame = sys._getframe(2)
    name = frame.f_globals.get("__name__", "")
    return name.startswith("clampforce") and f"{name}:{frame.f_lineno}"


def _watching_compile(*arguments, **keywords):
    pattern = _compile(*arguments, **keywords)
    return Watched(pattern, place) if (place := _own_caller()) else pattern


def _watching(name, plain):
    def call(pattern, *arguments, **keywords):
        if not (place := _own_caller()):
            return plain(pattern, *arguments, **keywords)
        compiled = _compile(pattern, keywords.pop("flags", 0))
        return getattr(Watched(compiled, place), name)(*arguments, **keywords)

    return call


async def _send_all(requests):
    import httpx

    from clampforce.api.app import create_app

    transport = httpx.ASGITransport(create_app({"CLAMPFORCE_LOG_LEVEL": "error"}))
    logging.disable()
    async with httpx.AsyncClient(transport=transport, base_url="http://service") as client:
        for path, headers, body in requests:
            method = "GET" if body is None else "POST"
            response = await client.request(method, path, headers=headers, content=body)
            assert response.status_code < 500, (path[:80], (body or b"")[:300])


def main():
    re.compile = _watching_compile
    for name in _METHODS:
        setattr(re, name, _watching(name, getattr(re, name)))
    from tests.support.long_texts import requests

    # The lengths lie just within each limit on a text, and beyond them all.
    asyncio.run(_send_all(each for length in (3900, 9000) for each in requests(length)))
    json.dump([[*key, *value] for key, value in SEEN.items()], sys.stdout)


if __name__ == "__main__":
    main()
