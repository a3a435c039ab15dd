"""Limits, stalls and hang-ups, on real sockets. Nothing here asserts on elapsed time."""

import json
from contextlib import ExitStack

import pytest

from tests.support.client import JSON, connect, problem
from tests.support.designs import SCREW, WEDGELOCK, q
from tests.support.processes import service, wait_until
from tests.support.sockets import LARGE_BATCH, MIB, answer, head, metric, raw

LARGE_RUN = {
    "input": WEDGELOCK,
    "vary": [{"field": "friction", "min": 0.2, "max": 0.4}],
    "samples": 10**6,
}


def shaken(corners):
    """A small batch, whose spectra differ in one breakpoint."""
    module = {"mass": q(0.7, "kg"), "friction": 0.2}
    spectra = (f"20 0.01; {corner} 0.04; 2000 0.01" for corner in corners)
    designs = (WEDGELOCK | {"retention": module | {"spectrum": each}} for each in spectra)
    return {"items": [{"wedgelock": design} for design in designs]}


@pytest.mark.parametrize(
    ("path", "megabytes"), [("/v1/screw", 1), ("/v1/batch", 64), ("/v1/batch/specify", 64)]
)
def test_body_limits(server, http, path, megabytes):
    with raw(server, head(path, megabytes * MIB + 1)) as connection:
        status, body = answer(connection)  # not one byte of the body was needed
    assert (status, f"{megabytes} MiB" in body["detail"]) == (413, True)
    chunks = (b" " * MIB for _ in range(megabytes + 1))
    assert (
        f"{megabytes} MiB"
        in problem(http.post(path, content=chunks, headers=JSON), 413)[0]["message"]
    )
    fitting = json.dumps(SCREW if megabytes == 1 else {"items": []}).encode().ljust(megabytes * MIB)
    assert http.post(path, content=fitting, headers=JSON).status_code == 200


@pytest.mark.parametrize("count", [100_001, 30_000_000])
def test_item_limit(http, count):
    body = b'{"items":[' + b"0," * (count - 1) + b"0]}"
    assert (
        "100,000" in problem(http.post("/v1/batch", content=body, headers=JSON), 413)[0]["message"]
    )


def test_row_limit(api):
    assert (
        "100,000"
        in problem(api.table("thread\n" + "M8\n" * 100_001, model="screw"), 413)[0]["message"]
    )


def test_the_largest_batch_is_answered(http):
    body = http.post("/v1/batch", content=LARGE_BATCH, headers=JSON).content
    assert b'"succeeded":100000,"failed":0,' in body[-200:]
    assert body.count(b'{"screw":{') == 100_000


@pytest.mark.parametrize("size", [20_000, 65_519, 70_000, MIB])
def test_an_oversized_query(server, size):
    with raw(server, b"GET /v1/screw?thread=%b HTTP/1.1\r\n\r\n" % (b"x" * size)) as connection:
        status, body = answer(connection)
    assert (status, body["detail"]) == (413, "A query has at most 16,384 bytes. Use POST.")


def test_oversized_and_broken_heads(server):
    with raw(server, b"GET /%b HTTP/1.1\r\n\r\n" % (b"x" * 70_000)) as connection:
        assert "address" in answer(connection)[1]["detail"]
    with raw(server, b"GET /v1/screw?torque=10 Nm HTTP/1.1\r\n\r\n") as connection:
        assert answer(connection)[1]["errors"][0]["code"] == "invalid_http"
    with raw(server, b"GET / HTTP/1.1\r\nX: " + b"x" * 12 * MIB) as connection:
        assert answer(connection)[1]["errors"][0]["code"] == "too_large"
        with pytest.raises(ConnectionError):
            for _ in range(512):
                connection.sendall(b"x" * MIB)


def test_an_offer_of_http_2_does_not_lose_the_body(server):
    body = json.dumps(SCREW).encode()
    offer = (
        b"Connection: Upgrade, HTTP2-Settings\r\nUpgrade: h2c\r\nHTTP2-Settings: AAEAAEAA\r\n\r\n"
    )
    with raw(server, head("/v1/screw", len(body))[:-2] + offer + body) as connection:
        assert answer(connection)[1]["clamping_force"]["value"] == 12_500


def test_past_the_cap_heavy_work_gets_503_and_light_work_goes_on():
    with service(max_heavy_jobs=1, stall_seconds=600) as server, connect(server) as http:
        # This caller never reads its answer, so its job stays in flight.
        with raw(server, head("/v1/batch", len(LARGE_BATCH), "held") + LARGE_BATCH):
            wait_until(lambda: metric(http, "heavy_jobs") == 1, "the job")
            for response in (
                http.post("/v1/batch", content=LARGE_BATCH, headers=JSON),
                http.post("/v1/batch", content=iter([LARGE_BATCH]), headers=JSON),
                http.post("/v1/wedgelock/tolerance", json=LARGE_RUN),
                http.post("/v1/batch", json=shaken(range(100, 140))),
            ):
                assert (problem(response, 503)[0]["code"], response.headers["retry-after"]) == (
                    "busy",
                    "1",
                )
            assert http.post("/v1/screw", json=SCREW).status_code == 200
            assert http.post("/v1/batch", json={"items": [{"screw": SCREW}]}).status_code == 200
            assert http.post("/v1/wedgelock/tolerance", json=LARGE_RUN | {"samples": 9}).is_success
            assert http.post("/v1/batch", json=shaken([100, 200] * 20)).json()["succeeded"] == 40
        line = server.line_for("held")
        assert (line["status"], line["items"] < 50_000) == (499, True)
        assert http.post("/v1/wedgelock/tolerance", json=LARGE_RUN).status_code == 200
        assert http.post("/v1/batch", json=shaken(range(100, 140))).json()["succeeded"] == 40
        assert metric(http, "heavy_jobs") == 0


def test_finding_torques_is_heavy_work_that_ends_when_its_caller_leaves():
    body = json.dumps([{"screw": {"thread": "M8", "grade": "8.8"}}] * 100_000).encode()
    with service(max_heavy_jobs=1, stall_seconds=600) as server, connect(server) as http:
        with raw(server, head("/v1/batch/specify", len(body), "left") + body):
            wait_until(lambda: metric(http, "heavy_jobs") == 1, "the job")
            some = http.post("/v1/batch/specify", json=json.loads(body)[:500])
            assert problem(some, 503)[0]["code"] == "busy"
        line = server.line_for("left")
        assert (line["status"], line.get("items", 0) < 100_000) == (499, True)


def test_stalls_time_out():
    with service(stall_seconds=1) as server, ExitStack() as stack:
        upload = stack.enter_context(raw(server, head("/v1/batch", 1000) + b"{"))
        silent, half = (stack.enter_context(raw(server, data)) for data in (b"", b"GET / HT"))
        stack.enter_context(
            raw(server, head("/v1/batch", len(LARGE_BATCH), "unread") + LARGE_BATCH)
        )
        assert answer(upload)[0] == 408
        assert (silent.recv(1), half.recv(1)) == (b"", b"")
        assert server.line_for("unread")["status"] == 499


def test_stalled_uploads_cannot_keep_others_waiting():
    with service(max_heavy_jobs=1, stall_seconds=600) as server, ExitStack() as stack:
        http = stack.enter_context(connect(server))
        # Together these two hold all but a few bytes of the memory for uploads.
        nearly_all = head("/v1/batch", 64 * MIB) + b" " * (64 * MIB - 1)
        stalled = [stack.enter_context(raw(server, nearly_all)) for _ in range(2)]
        for _ in range(20):
            stack.enter_context(raw(server, head("/v1/batch", 64 * MIB)))
        assert http.post("/v1/screw", json=SCREW).status_code == 200

        def evicted():
            http.post("/v1/batch", content=b'{"items": []}'.ljust(20 * MIB), headers=JSON)
            return any(line.get("status") == 408 for line in server.lines())

        wait_until(evicted, "room to be made")
        assert answer(stalled[0])[0] == 408
        assert http.post(
            "/v1/batch", content=b'{"items": []}'.ljust(20 * MIB), headers=JSON
        ).is_success


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_rows_length_is_that_of_its_utf_8(http, encoding):
    def send(characters):
        table = f"thread,torque,# Note\nM8,20 Nm,{'中' * characters}\n".encode(encoding)
        return http.post(
            "/v1/batch?model=screw", content=table, headers={"Content-Type": "text/csv"}
        )

    assert send(MIB // 3 - 10).json()["succeeded"] == 1
    assert "Row 2 is longer than 1 MiB" in problem(send(MIB // 3), 413)[0]["message"]
