"""Relays that stand in for a later release, with new fields and a new grade, and for a busy one."""

import json
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from time import monotonic

import httpx

from tests.support.client import JSON, connect

# C# would take these digits for the number of a grade that it knows.
NEW_GRADE = "2"
BUSY = httpx.Response(503, headers={"Retry-After": "1"}, json={"status": 503})


def _grown(path, text):
    if "/input" in path:
        return json.loads(text) | {"grade": NEW_GRADE}
    return json.loads(text, object_hook=lambda members: members | {"added_later": {"x": 1}})


@contextmanager
def _serving(handler):
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as relay:
        Thread(target=relay.serve_forever).start()
        try:
            yield f"http://127.0.0.1:{relay.server_port}"
        finally:
            relay.shutdown()


@contextmanager
def later_service(server):
    class Handler(BaseHTTPRequestHandler):
        def relay(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            answer = http.request(self.command, self.path, content=body, headers=JSON)
            grown = json.dumps(_grown(self.path, answer.text)).encode()
            self.send_response(answer.status_code)
            self.send_header("Content-Type", answer.headers["content-type"])
            self.send_header("Content-Length", str(len(grown)))
            self.end_headers()
            self.wfile.write(grown)

        do_GET = do_POST = relay  # noqa: N815

    with connect(server) as http, _serving(Handler) as url:
        yield url


@contextmanager
def busy_at_first(server):
    """The service behind a relay that answers its first two requests with 503, and their times."""
    times = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            times.append(monotonic())
            answer = http.post(self.path, content=body, headers=JSON) if times[2:] else BUSY
            self.send_response(answer.status_code)
            for name in answer.headers.keys() & {"content-type", "retry-after"}:
                self.send_header(name.title(), answer.headers[name])
            self.send_header("Content-Length", str(len(answer.content)))
            self.end_headers()
            self.wfile.write(answer.content)

    with connect(server) as http, _serving(Handler) as url:
        yield url, times
