"""Short ways to call the service and to read its answers."""

import csv
import io
import json
import socket
from contextlib import contextmanager
from urllib.parse import urlencode

import httptools
import httpx

JSON = {"Content-Type": "application/json"}


def connect(server, **options):
    return httpx.Client(base_url=server.url, timeout=120, trust_env=False, **options)


class _Reply:
    """Receives one response."""

    def __init__(self, connection):
        self.headers, self.pieces, self.is_complete = [], [], False
        parser = httptools.HttpResponseParser(self)
        while not self.is_complete:
            data = connection.recv(1 << 16)
            assert data, "The server closed the connection."
            parser.feed_data(data)
        self.status = parser.get_status_code()

    def on_header(self, name, value):
        self.headers.append((name, value))

    def on_body(self, piece):
        self.pieces.append(piece)

    def on_message_complete(self):
        self.is_complete = True


@contextmanager
def poster(server):
    """`post(path, body, **query)`, for thousands of calls: httpx takes longer than the service."""

    def post(path, body, **query):
        content = json.dumps(body, allow_nan=False).encode()
        target = f"/v1/{path}?{urlencode(query)}".removesuffix("?")
        head = (
            f"POST {target} HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\n"
            f"Content-Length: {len(content)}\r\n\r\n"
        )
        connection.sendall(head.encode() + content)
        reply = _Reply(connection)
        return httpx.Response(reply.status, headers=reply.headers, content=b"".join(reply.pieces))

    with socket.create_connection(("127.0.0.1", server.port), timeout=120) as connection:
        yield post


def problem(response, status=422):
    """The errors of a well-formed problem document."""
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    body = response.json()
    assert body["status"] == status
    assert body["request_id"] == response.headers["x-request-id"]
    assert body["errors"]
    assert all(error.keys() == {"field", "code", "message"} for error in body["errors"])
    return body["errors"]


def faults(errors):
    return [(error["field"], error["code"]) for error in errors]


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


def assumed(result):
    return {assumption["field"]: assumption["value"] for assumption in result["assumptions"]}


def at(result, path):
    """The number at a dotted path, without its unit."""
    for name in path.split("."):
        result = result[int(name) if name.isdigit() else name]
    return result["value"] if isinstance(result, dict) else result


def checks(result):
    return {check["name"]: check for check in result["checks"]}


def batch_of(items):
    """The answer to a batch of these items, none of which asked for a check."""
    verdicts = {"pass": 0, "marginal": 0, "fail": 0, "unchecked": len(items)}
    results = (each for item in items for each in item.values() if isinstance(each, dict))
    versions = {each["model"]: each["model_version"] for each in results}
    counts = {"succeeded": len(items), "failed": 0, "verdicts": verdicts}
    return {"items": items, **counts, "model_versions": versions}


def rows(text, delimiter=","):
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter))


class Api:
    def __init__(self, http):
        self.http = http

    def __call__(self, path, body, **query):
        response = self.http.post(f"/v1/{path}", json=body, params=query)
        assert response.status_code == 200, response.text
        return response.json()

    def refusal(self, path, body, status=422, **query):
        return problem(self.http.post(f"/v1/{path}", json=body, params=query), status)

    def table(self, content, path="batch", **query):
        headers = {"Content-Type": "text/csv"}
        return self.http.post(f"/v1/{path}", content=content, params=query, headers=headers)
