"""Shutdowns, steps that do not end, children that cannot start, links, and full disks."""

import os
import re
import resource
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pytest

from tests.support.client import connect, faults, problem
from tests.support.designs import SCREW, SHOCK, WEDGELOCK, q
from tests.support.processes import BIN, ROOT, free_port, running, service, wait_until
from tests.support.workbooks import send, workbook

PDF = "/v1/screw/report?torque=20 Nm&thread=M8&format=pdf"


def get_pdf(http):
    return http.get(PDF)


def post_workbook(http):
    return send(http, workbook([["thread", "torque"], ["M8", "20 Nm"]]), model="screw")


@contextmanager
def altered_service(code, **variables):
    """The service, in a process that has first run some code."""
    port = free_port()
    code += f"\nfrom clampforce.cli import main; main(['serve', '--port', '{port}'])"
    with running([sys.executable, "-P", "-c", code], port, **variables) as server:
        yield server


@contextmanager
def with_paused_child(call, tmp_path, **variables):
    """A call in flight whose child waits, before it loads anything, until its `gate` is removed."""
    gate = tmp_path / "gate"
    gate.touch()
    (tmp_path / "sitecustomize.py").write_text(
        f"import os, sys, time\nwhile '-m' in sys.orig_argv and os.path.exists({str(gate)!r}):\n"
        "    time.sleep(0.01)"
    )
    with (
        altered_service("", PYTHONPATH=str(tmp_path), **variables) as server,
        connect(server) as http,
        ThreadPoolExecutor(1) as pool,
    ):
        pending = pool.submit(call, http)
        (child,) = wait_until(lambda: server.typesetters() + server.workbook_readers(), "the child")
        try:
            yield server, child, pending, gate
        finally:
            gate.unlink(missing_ok=True)


@pytest.mark.parametrize(
    ("call", "ending"), [(get_pdf, signal.SIGTERM), (post_workbook, signal.SIGINT)]
)
def test_a_signal_to_every_process_lets_a_child_finish(call, ending, tmp_path):
    with with_paused_child(call, tmp_path) as (server, child, pending, gate):
        os.killpg(server.process.pid, ending)
        os.kill(child, ending)
        wait_until(lambda: "Waiting for connections" in server.log.read_text(), "shutdown")
        gate.unlink()
        assert pending.result().status_code == 200


def test_a_shutdown_that_runs_out_of_time_says_to_send_it_again(tmp_path):
    paused = with_paused_child(get_pdf, tmp_path, CLAMPFORCE_SHUTDOWN_SECONDS="1")
    with paused as (server, child, pending, _):
        server.process.terminate()
        response = pending.result()
        assert faults(problem(response, 503)) == [("", "interrupted")]
        assert response.headers["retry-after"] == "1"
        assert server.line_for(response.headers["x-request-id"])["status"] == 503
        command = Path(f"/proc/{child}/cmdline")
        wait_until(lambda: not (command.exists() and command.read_bytes()), "the child's end")


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import sys; sys.executable = '/no/python'", "No such file"),
        ("import os; os.environ['PYTHONHOME'] = '/no/python'", "exit status 1"),
    ],
)
def test_a_child_that_cannot_start(code, cause):
    with altered_service(code) as server, connect(server) as http:
        for response in get_pdf(http), post_workbook(http):
            assert faults(problem(response, 503)) == [("", "cannot_start")]
            assert response.headers["retry-after"] == "1"
            line = server.line_for(response.headers["x-request-id"])
            assert (line["level"], cause in line["cause"]) == ("error", True)


def test_calls_are_served_beside_a_step_that_does_not_end(tmp_path):
    gate = tmp_path / "gate"
    code = f"""
import pathlib
from clampforce.mechanics import vibration
def endless(shape, rung, table=vibration._shock_peaks, gate=pathlib.Path({str(gate)!r})):
    if rung > 20:
        vibration._shock_peaks = table
        gate.touch()
    while gate.exists():
        pass
    return table(shape, rung)
vibration._shock_peaks = endless
"""
    shock = SHOCK | {"pulse": "sawtooth", "pulse_duration": q(11, "ms")}
    axes = [{"field": "retention.quality_factor", "values": [10, 900]}]
    sweep = {"input": WEDGELOCK | {"retention": shock}, "axes": axes}
    with altered_service(code) as server, connect(server) as http, ThreadPoolExecutor(1) as pool:
        pending = pool.submit(http.post, "/v1/wedgelock/sweep", json=sweep)
        wait_until(gate.exists, "the step")
        assert http.get("/healthz").is_success and http.post("/v1/screw", json=SCREW).is_success
        assert not pending.done()
        gate.unlink()
        assert pending.result().is_success


def test_an_installation_made_of_symbolic_links(http, tmp_path):
    shutil.copytree(ROOT / "service/clampforce", tmp_path / "clampforce", copy_function=os.symlink)
    code = f"import clampforce; assert clampforce.__file__.startswith({str(tmp_path)!r})"
    with altered_service(code, PYTHONPATH=str(tmp_path)) as server, connect(server) as linked:
        assert get_pdf(linked).content == get_pdf(http).content
        assert post_workbook(linked).is_success and linked.get("/static/main.js").is_success


def run_on_full_disk(*arguments, table=""):
    """No file can grow past 8 KiB, so neither bytecode nor coverage is written."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("COVERAGE_")}
    return subprocess.run(
        [BIN / "clampforce", *arguments],
        input=table,
        capture_output=True,
        text=True,
        check=False,
        timeout=120,
        env=kept | {"PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=partial(resource.setrlimit, resource.RLIMIT_FSIZE, (8192, 8192)),
    )


@pytest.mark.parametrize(("flag", "name"), [("--sheets", "out/A.pdf"), ("-o", "out")])
def test_a_full_disk_leaves_no_part_of_a_file(flag, name, tmp_path):
    table = "id,model,thread,torque\n" + "A,screw,M8,20 Nm\n" * 100
    outcome = run_on_full_disk("batch", "-", flag, tmp_path / "out", table=table)
    assert (outcome.returncode, outcome.stderr) == (
        2,
        f"clampforce: {tmp_path / name}: File too large\n",
    )
    assert not any(path.is_file() for path in tmp_path.rglob("*"))


def test_workers_do_not_start_on_a_full_temporary_folder():
    outcome = run_on_full_disk("serve", "--port", str(free_port()), "--workers", "2")
    assert (outcome.returncode, "temporary folder" in outcome.stderr) == (2, True)


def test_a_worker_is_not_replaced_once_the_temporary_folder_is_full():
    with service("--workers", "2") as server:
        started = partial(re.findall, r"Started server process \[(\d+)")
        worker = wait_until(lambda: started(server.log.read_text())[1:], "the workers")[0]
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (100_000, 100_000))
        os.kill(int(worker), signal.SIGBUS)
        assert server.process.wait(60) == 2
        log = server.log.read_text()
    assert f'"exit_status":-{signal.SIGBUS.value},"event":"worker died","level":"error"' in log
    assert re.search('temporary folder.*"event":"stopping","level":"error"', log)
