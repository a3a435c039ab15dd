import json
import signal
from concurrent.futures import ThreadPoolExecutor

import msgspec
import pytest
from prometheus_client.parser import text_string_to_metric_families

from clampforce import __version__
from clampforce.api.telemetry import render_log_line
from tests.support.client import connect, problem
from tests.support.designs import SCREW, WEDGELOCK, q
from tests.support.processes import service, wait_until
from tests.support.sockets import raw


def samples(http):
    return {
        (sample.name, *(value for _, value in sorted(sample.labels.items()))): sample.value
        for family in text_string_to_metric_families(http.get("/metrics").text)
        for sample in family.samples
    }


def test_one_line_a_request_and_no_design_in_it(server, http):
    items = [{"id": "SECRET", "screw": SCREW | {"torque": q(73.5191, "Nm")}}, {"SECRET": 1}]
    http.post("/v1/batch", json={"items": items}, headers={"X-Request-ID": "log-1"})
    http.get("/SECRET?x=SECRET", headers={"X-Request-ID": "log-2"})
    response = http.get(
        "/v1/screw?torque=73.5191+Nm&thread=SECRET", headers={"X-Request-ID": "log-3"}
    )
    assert response.headers["x-request-id"] == "log-3"
    batch, lost, refused = (server.line_for(f"log-{n}") for n in (1, 2, 3))
    assert batch.items() >= {"route": "/v1/batch", "status": 200, "items": 2, "failed": 1}.items()
    assert (lost["route"], lost["status"], lost["duration_ms"] > 0) == ("unmatched", 404, True)
    assert refused.items() >= {"model": "screw", "status": 422, "outcome": "error"}.items()
    assert [line.get("request_id") for line in server.lines()].count("log-1") == 1
    assert "SECRET" not in server.log.read_text()
    assert "73.5191" not in server.log.read_text()
    assert any(line.get("logger") == "uvicorn" for line in server.lines())


def test_verdicts_are_logged_and_counted(server, http):
    def failures():
        series = 'clampforce_verdicts_total{model="screw",verdict="fail"} '
        return float(http.get("/metrics").text.partition(series)[2].split()[0])

    design, before = SCREW | {"required_force": q(1, "MN")}, failures()
    http.post("/v1/screw", json=design, headers={"X-Request-ID": "v-1"})
    http.post("/v1/batch", json={"items": [{"screw": design}] * 2}, headers={"X-Request-ID": "v-2"})
    assert server.line_for("v-1")["verdict"] == "fail"
    assert server.line_for("v-2")["verdicts"]["fail"] == 2
    assert failures() == before + 3


@pytest.mark.parametrize("given", ['a"b', "x" * 129, "a b", ""])
def test_an_unusable_request_id_is_replaced(http, given):
    first, second = (http.get("/healthz", headers={"X-Request-ID": given}) for _ in range(2))
    assert given != first.headers["x-request-id"] != second.headers["x-request-id"]


def test_an_exception_is_logged_without_its_message():
    design = "SEC" + "RET"
    try:
        raise ValueError(design)
    except ValueError:
        line = render_log_line(None, "error", {"event": "failure", "exc_info": True})
    assert json.loads(line)["exception"] == "ValueError"
    assert design.encode() not in line


@pytest.mark.parametrize("workers", [1, 2])
def test_counts_are_right(workers):
    with (
        service("--workers", workers) as server,
        connect(server, headers={"Connection": "close"}) as http,
    ):
        wait_until(lambda: server.log.read_text().count("startup complete") == workers, "workers")

        answers = []

        def every_worker_has_answered():
            with ThreadPoolExecutor(8) as pool:
                answers.extend(
                    pool.map(lambda _: http.post("/v1/wedgelock", json=WEDGELOCK), range(100))
                )
            # Each worker's request ids have a prefix of their own.
            return len({answer.headers["x-request-id"][:16] for answer in answers}) == workers

        wait_until(every_worker_has_answered, "every worker")
        sent = len(answers)
        http.post("/v1/wedgelock", json=WEDGELOCK | {"friction": 0.9})
        http.post("/v1/batch", json={"items": [{"screw": SCREW}] * 30 + [{"screw": {}}, {}]})
        for number in range(5):
            http.request("PROPFIND", f"/v1/made-up-{number}")
        wait_until(lambda: server.log.read_text().count('"event":"request"') == sent + 7, "the log")
        found = samples(http)
    assert found["clampforce_requests_total", "POST", "/v1/wedgelock", "200"] == sent + 1
    assert found["clampforce_requests_total", "OTHER", "unmatched", "404"] == 5
    assert found["clampforce_request_duration_seconds_count", "/v1/wedgelock"] == sent + 1
    evaluations = {
        key[1:]: n for key, n in found.items() if key[0] == "clampforce_evaluations_total" and n
    }
    assert evaluations == {
        ("wedgelock", "ok"): sent,
        ("wedgelock", "warning"): 1,
        ("screw", "ok"): 30,
        ("screw", "error"): 1,
        ("unknown", "error"): 1,
    }
    assert (found["clampforce_batch_size_count",], found["clampforce_batch_size_sum",]) == (1, 32)
    assert "made-up" not in str(found)


@pytest.mark.parametrize("workers", [1, 2])
def test_sigterm_finishes_a_request_in_flight(workers):
    with service("--workers", workers) as server, connect(server) as http:
        with http.stream(
            "POST",
            "/v1/batch",
            json={"items": [{"screw": SCREW}] * 50_000},
            headers={"Accept-Encoding": "identity"},
        ) as response:
            # The answer is far larger than the socket's buffers, so it is still being computed.
            server.process.send_signal(signal.SIGTERM)
            wait_until(lambda: "Waiting for connections" in server.log.read_text(), "shutdown")
            members = msgspec.json.decode(response.read(), type=dict[str, msgspec.Raw])
            assert msgspec.json.decode(members["succeeded"]) == 50_000
        assert server.process.wait(60) in (0, -signal.SIGTERM)


def test_every_error_is_a_problem_document(http):
    assert "/v1/wedgelock" in problem(http.get("/v1/wedglock"), 404)[0]["message"]
    wrong_method = http.delete("/v1/screw")
    assert (problem(wrong_method, 405)[0]["code"], wrong_method.headers["allow"]) == (
        "method_not_allowed",
        "POST, GET, HEAD",
    )
    assert "--json" in problem(http.post("/v1/screw", data={"a": 1}), 415)[0]["message"]
    problem(http.post("/v1/screw", json=SCREW, headers={"Content-Encoding": "gzip"}), 415)
    problem(http.get("/healthz", headers={"Host": "a b"}), 400)


def test_probes_and_no_redirects(http):
    assert [http.get(path).json()["status"] for path in ("/healthz", "/readyz")] == ["ok", "ok"]
    assert http.post("/v1/screw/", json=SCREW).status_code == 200
    assert (http.head("/v1/models").status_code, http.head("/v1/models").content) == (200, b"")


def test_every_response_names_the_release(server, http):
    for response in (
        http.get("/healthz"),
        http.get("/nothing"),
        http.post("/v1/screw"),
        http.get("/"),
    ):
        assert response.headers["x-clampforce-version"] == __version__
    with raw(server, b"NOT HTTP\r\n\r\n") as connection:
        assert f"x-clampforce-version: {__version__}".encode() in connection.recv(999)


def test_a_refusal_logs_and_counts_its_codes_and_no_name_that_the_caller_made_up(server, http):
    def count(code):
        return samples(http).get(("clampforce_refusals_total", code), 0)

    before = count("unknown_field")
    body = {"input": {"joint": {"SECRET": 1, "4711": 2}}, "readings": [{"applied": "SECRET"}]}
    http.post("/v1/screw/calibrate", json=body, headers={"X-Request-ID": "why-1"})
    http.get("/v1/screw?torque=20+lb&thread=M8", headers={"X-Request-ID": "why-2"})
    http.get("/v1/screw?SECRET.torque=1", headers={"X-Request-ID": "why-3"})
    first, second, third = (server.line_for(f"why-{n}")["errors"] for n in (1, 2, 3))
    assert {each["field"] for each in first} >= {"input.joint.*", "readings.*.applied"}
    assert second == [{"field": "torque", "code": "wrong_dimension"}]
    assert third == [{"field": "*.torque", "code": "unknown_field"}]
    assert count("unknown_field") == before + 2
    assert "SECRET" not in server.log.read_text() and "4711" not in str(first)


@pytest.mark.parametrize(
    ("parent", "is_logged"),
    [
        (f"00-{'4b' * 16}-{'0f' * 8}-01", True),
        (f"00-{'0' * 32}-{'0f' * 8}-01", False),
        ("M8", False),
    ],
)
def test_a_trace_id_reaches_the_log(server, http, parent, is_logged):
    request_id = http.get("/v1/units", headers={"traceparent": parent}).headers["x-request-id"]
    assert server.line_for(request_id).get("trace_id") == ("4b" * 16 if is_logged else None)
