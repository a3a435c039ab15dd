"""The service on an unkind host: standard output that takes nothing, and Windows as simulated."""

import json
import os
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest

from tests.support.client import connect
from tests.support.designs import SCREW
from tests.support.processes import (
    BIN,
    Server,
    clean_environment,
    free_port,
    is_listening,
    running,
    service,
    wait_until,
)
from tests.support.sockets import LARGE_BATCH, answer, head, metric, raw

PROBE = b"GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n"
# No uvloop, a default loop that must not be used, and a select that takes 512 sockets.
WINDOWS = """
import asyncio, selectors, sys
import clampforce.api.server
from clampforce.cli import main

class Selector(selectors.SelectSelector):
    def select(self, timeout=None):
        if len(self._readers) > 512:
            raise ValueError("too many file descriptors in select()")
        return super().select(timeout)

sys.platform, sys.modules["uvloop"], selectors.DefaultSelector = "win32", None, Selector
asyncio.ProactorEventLoop = lambda: sys.exit("the Proactor loop")
main(sys.argv[1:])
"""


@contextmanager
def serving(**streams):
    port = free_port()
    command = [BIN / "clampforce", "serve", "--port", str(port)]
    with subprocess.Popen(command, env=clean_environment(), **streams) as process:
        try:
            wait_until(lambda: process.poll() is not None or is_listening(port), "the service")
            yield Server(process, port, None)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 0
        finally:
            process.kill()


def probe(server, times):
    with raw(server, b"") as connection:
        for _ in range(times):
            connection.sendall(PROBE)
            assert answer(connection)[0] == 200


def test_blocked_output_stops_no_request_and_every_line_is_written_or_counted():
    sent = 12_000
    with serving(stdout=subprocess.PIPE) as server, connect(server) as http:
        probe(server, sent)
        dropped = int(metric(http, "log_lines_dropped_total"))
        assert 0 < dropped < sent
        routes = (json.loads(line).get("route") for line in server.process.stdout)
        written = (route for route in routes if route == "/healthz")
        assert len([next(written) for _ in range(sent - dropped)]) == sent - dropped
        http.get("/readyz")
        assert next(route for route in routes if route != "/metrics") == "/readyz"
        probe(server, 1000)  # blocks it again, for the shutdown


@pytest.mark.parametrize("fault", ["none at all", "closed by its reader"])
def test_missing_output_stops_no_request(fault):
    closing = (lambda: os.closerange(0, 3)) if fault == "none at all" else None
    with serving(stdout=subprocess.PIPE, preexec_fn=closing) as server, connect(server) as http:
        server.process.stdout.close()
        assert http.post("/v1/screw", json=SCREW).status_code == 200
        wait_until(lambda: metric(http, "log_lines_dropped_total"), "the count")


def test_on_windows_the_selector_loop_serves_and_survives_a_crowd():
    port = free_port()
    command = [sys.executable, "-c", WINDOWS, "serve", "--port", port]
    with running(command, port, CLAMPFORCE_STALL_SECONDS="600") as server:
        with ExitStack() as stack:
            crowd = [stack.enter_context(raw(server, b"")) for _ in range(600)]
            assert answer(crowd[-1])[1]["errors"][0]["code"] == "busy"
            crowd[0].sendall(head("/v1/screw", 2**21) + b" " * 2**21)
            assert answer(crowd[0])[0] == 413
            crowd[1].sendall(PROBE)
            assert answer(crowd[1])[0] == 200
        assert not [line for line in server.lines() if "exception" in line]


def test_another_server_can_run_the_public_factory():
    port = free_port()
    factory = ["--factory", "clampforce.api:create_app", "--port", port]
    with (
        running([sys.executable, "-m", "uvicorn", *factory], port) as server,
        connect(server) as http,
    ):
        assert http.post("/v1/screw", json=SCREW).status_code == 200


def test_a_dead_workers_jobs_leave_the_gauge():
    with service("--workers", 2, stall_seconds=600) as server:
        wait_until(lambda: server.log.read_text().count("startup complete") == 2, "workers")
        events = (line["event"] for line in server.lines())
        workers = [int(e.split("[")[1][:-1]) for e in events if e.startswith("Started server")]
        with (
            connect(server, headers={"Connection": "close"}) as http,
            raw(server, head("/v1/batch", len(LARGE_BATCH)) + LARGE_BATCH),
        ):
            wait_until(lambda: metric(http, "heavy_jobs") == 1, "the job")
            for worker in workers:
                os.kill(worker, signal.SIGKILL)
            wait_until(lambda: server.log.read_text().count("startup complete") == 4, "others")
            wait_until(lambda: metric(http, "heavy_jobs") == 0, "the gauge")
