"""Making a recorded call, and keeping of its answer what a program may rely on."""

import csv
import io
import json
import re

_PROSE = frozenset({"message", "detail", "source", "request_id"})
_REMARKS = frozenset({"warnings", "errors", "assumptions"})


def _without_prose(value):
    if isinstance(value, list):
        return list(map(_without_prose, value))
    if isinstance(value, dict):
        return {name: _without_prose(each) for name, each in value.items() if name not in _PROSE}
    return value


def _remarks(column, cell):
    """The fields that a cell of messages is about, or its assumptions."""
    if column == "assumptions":
        return cell.split("; ") if cell else []
    return [part.partition(":")[0] for part in cell.split(" | ") if part]


def _table(text):
    delimiter = max(",;", key=text.partition("\n")[0].count)
    header, *lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    rows = [
        [
            _remarks(column, cell) if column in _REMARKS else cell
            for column, cell in zip(header, line, strict=True)
        ]
        for line in lines
    ]
    return {"delimiter": delimiter, "header": header, "rows": rows}


def _content(text):
    if text.startswith("{"):
        return {"json": _without_prose(json.loads(text))}
    if text.startswith("<!doctype"):
        return {"force": re.search(r'id="clamping-force">([^<]*)', text)[1]}
    return {"table": _table(text)} if "\r\n" in text else {"text": text}


def send(http, request):
    if "body" not in request:
        return http.get(request["path"])
    headers = {"Content-Type": request["type"]}
    return http.post(request["path"], content=request["body"], headers=headers)


def call(request, http, run_command):
    if "arguments" in request:
        outcome = run_command(*request["arguments"], stdin=request["input"].encode())
        return {"exit": outcome.returncode} | _content(outcome.stdout.decode())
    response = send(http, request)
    answer = {"http": response.status_code, "type": response.headers["content-type"]}
    for name, header in (("warnings", "x-warnings"), ("unused", "x-unused-columns")):
        if header in response.headers:
            answer[name] = re.split(", ?", response.headers[header])
    return answer | _content(response.text)
