"""Speed, as ratios to the release and to the baselines."""

import json
import math
import subprocess
import tempfile
import time
from contextlib import ExitStack
from functools import partial
from statistics import mean, median

from tests.bench import report, workloads
from tests.bench.measure import in_turns, post, sustained, timing, wrk
from tests.support.processes import BIN, clean_environment, free_port, running, service
from tests.support.release import COMMAND, released_service, released_source

ITEMS = 10_000
BATCH, VERDICTS, SPECIFY = "/v1/batch", "/v1/batch/verdicts", "/v1/batch/specify"
RELEASE = "1.2.0"
FLOOR = 0.9  # of the release's speed


def _answer(server, path, body):
    return post(server, path, body, keep=True)[1]


def _results(server, path, body):
    return [
        item.get("wedgelock", item) for item in json.loads(_answer(server, path, body))["items"]
    ]


def _check_forces(ours, theirs):
    for mine, other in zip(ours, theirs, strict=True):
        assert math.isclose(mine["clamping_force"]["value"], other["clamping_force"]["value"])


def _rate(server, bodies):
    outcome = wrk(server, bodies, 1)
    return outcome["requests"] / outcome["seconds"]


def _single_calls(what, ours, theirs, at_least):
    detail = f"{median(ours):,.0f} against {median(theirs):,.0f} a second"
    report.target(what, report.ratios(ours, theirs), "×", at_least=at_least, detail=detail)


def _commands(source):
    """Both keep their compiled modules, as an installed package does."""
    cache = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": f"{source}.cache"}

    def seconds(arguments, **variables):
        table, began = workloads.table(workloads.wedgelocks(10)), time.perf_counter()
        environment = clean_environment(**cache, **variables)
        options = {"input": table, "env": environment, "capture_output": True}
        subprocess.run([*COMMAND, *arguments.split()], check=True, **options)
        return time.perf_counter() - began

    for what, arguments in (("`--version`", "--version"), ("`batch`, 10 rows", "batch -")):
        ours = partial(seconds, arguments)
        times = in_turns(ours, partial(ours, PYTHONPATH=source), rounds=11)
        report.faster(f"The command: {what}", *times, at_least=FLOOR)


def _batches():
    """What each row is called, its path and its body."""
    real, mixed, clean = (
        make(ITEMS) for make in (workloads.real_list, workloads.mixed, workloads.wedgelocks)
    )
    as_csv = f"{BATCH}?format=csv"
    yield "The real list: verdicts", VERDICTS, workloads.batch(real, "screw")
    yield "The real list: whole results", BATCH, workloads.batch(real, "screw")
    yield "The real list, CSV in and out", as_csv, workloads.table(real, "screw")
    yield "Mixed, JSON", BATCH, workloads.batch(mixed)
    yield "Mixed, CSV in and out", as_csv, workloads.table(mixed)
    yield "Clean, JSON", BATCH, workloads.batch(clean)
    yield "Clean, CSV in and out", as_csv, workloads.table(clean)
    yield "Clean: verdicts", VERDICTS, workloads.batch(clean)
    yield "Joints, JSON", BATCH, workloads.batch(workloads.joints(ITEMS), "screw")


_STUDIES = (
    ("One `specify`", "/v1/wedgelock/specify", workloads.SPECIFY),
    ("A million samples", "/v1/wedgelock/tolerance", workloads.TOLERANCE),
    ("A million sweep points", "/v1/wedgelock/sweep", workloads.SWEEP),
)


def against_the_release(bodies):
    report.targets(f"Speed over that of release {RELEASE}")
    with released_source(RELEASE) as source:
        with service() as ours, released_service(source) as release:
            servers = ours, release
            for what, path, body in _batches():
                _check_forces(*(_results(server, VERDICTS, body) for server in servers))
                sizes = " against ".join(f"{post(s, path, body)[1] / 1e6:.1f}" for s in servers)
                times = in_turns(*(timing(server, path, body) for server in servers), rounds=15)
                report.faster(what, *times, at_least=FLOOR, detail=f"{sizes} MB")
            for what, path, body in _STUDIES:
                times = in_turns(*(timing(server, path, body) for server in servers))
                report.faster(what, *times, at_least=FLOOR)
            rates = in_turns(*(partial(_rate, server, bodies) for server in servers), rounds=15)
            _single_calls("Single calls", *rates, at_least=FLOOR)
        _commands(source)


def _seconds_a_sheet(**variables):
    """Of the command, with its start."""
    with tempfile.TemporaryDirectory() as folder:
        command = [*COMMAND, "batch", "-", "--specify", "--sheets", folder]
        options = {"input": workloads.sheets_to_print(), "env": clean_environment(**variables)}
        began = time.perf_counter()
        subprocess.run(command, capture_output=True, check=True, **options)
        return (time.perf_counter() - began) / workloads.SHEETS


def lists_and_sheets():
    report.targets(f"Lists and sheets, over release {RELEASE}")
    with released_source(RELEASE) as source:
        body, rows = workloads.distinct_descriptions(5000, seed=7), 5000

        def seconds_a_row(start):
            """On a new server, so that no description has been read before."""
            with start() as server:
                post(server, SPECIFY, workloads.sheets_to_print())
                return post(server, SPECIFY, body)[0] / rows

        starts = service, partial(released_service, source)
        times = in_turns(*(partial(seconds_a_row, s) for s in starts), rounds=5, warm_up=False)
        report.faster("Torques for 5,000 distinct descriptions, a row", *times, at_least=3)
        with service() as ours:
            sheets, package, released = in_turns(
                _seconds_a_sheet,
                lambda: (
                    post(ours, f"{SPECIFY}/report", workloads.sheets_to_print())[0]
                    / workloads.SHEETS
                ),
                partial(_seconds_a_sheet, PYTHONPATH=source),
                rounds=3,
                warm_up=False,
            )
    report.faster("`--sheets`, a sheet", sheets, released, at_least=2)
    report.faster(
        "A package, a sheet, over the release's `--sheets`", package, released, at_least=2
    )


def torques():
    report.targets("Torques for the real list")
    designs = workloads.real_list(ITEMS, with_torques=False)
    body, path = workloads.batch(designs, "screw"), "/v1/screw/specify"
    singles = [json.dumps({"input": design}).encode() for design in designs[:200]]
    with service() as ours:
        for item, single in zip(_results(ours, SPECIFY, body), singles, strict=False):
            assert item.get("note") == json.loads(_answer(ours, path, single)).get("note")
        together, alone = in_turns(
            lambda: post(ours, SPECIFY, body)[0] / ITEMS,
            lambda: mean(post(ours, path, single)[0] for single in singles),
        )
    report.faster("An item, over a single `specify` call", together, alone, at_least=10)


def _rival(module, result):
    port = free_port()
    command = [BIN / "uvicorn", f"tests.bench.{module}:app", "--port", port, "--no-access-log"]
    return running([*command, "--no-proxy-headers", "--no-server-header"], port, RESULT=result)


def _check_fairness(ours, baseline, floor):
    body = workloads.batch(workloads.wedgelocks(1000))
    size, *others = (len(_answer(server, BATCH, body)) for server in (ours, baseline, floor))
    assert all(abs(other / size - 1) < 0.03 for other in others)
    mine, theirs = (_results(server, BATCH, body) for server in (ours, baseline))
    assert all(a.keys() == b.keys() for a, b in zip(mine, theirs, strict=True))
    _check_forces(mine, theirs)
    _check_forces(_results(ours, VERDICTS, body), _results(baseline, "/v1/forces", body))


def against_the_baselines(bodies):
    report.targets("Speed over the baselines'")
    with ExitStack() as stack:
        ours = stack.enter_context(service())
        typical = json.dumps(workloads.wedgelocks(1)[0] | {"ramps": 4}).encode()
        result = _answer(ours, "/v1/wedgelock", typical).decode()
        baseline, floor = (stack.enter_context(_rival(m, result)) for m in ("baseline", "floor"))
        servers, body = (ours, baseline, floor), workloads.batch(workloads.wedgelocks(ITEMS))
        _check_fairness(*servers)

        times = in_turns(
            timing(ours, VERDICTS, body), timing(baseline, "/v1/forces", body), rounds=15
        )
        report.faster("Verdicts, over the lean baseline", *times, at_least=30)
        mine, full, bare = in_turns(*(timing(s, BATCH, body) for s in servers), rounds=7)
        report.faster("Clean batch, over the full baseline", mine, full, at_least=40)
        report.faster("Clean batch, over the floor", mine, bare, at_least=0.25)
        mine, full, bare = in_turns(*(partial(_rate, s, bodies) for s in servers), rounds=7)
        _single_calls("Single calls, over the full baseline", mine, full, at_least=3)
        _single_calls("Single calls, over the floor", mine, bare, at_least=0.6)


def _in_numpy():
    began = time.perf_counter()
    workloads.tolerance_in_numpy()
    return time.perf_counter() - began


def analyses():
    report.targets("Analyses")
    with service() as ours:
        path = "/v1/wedgelock/tolerance"
        statistics = json.loads(_answer(ours, path, workloads.TOLERANCE))["statistics"]
        expected = workloads.tolerance_in_numpy()[2][2]
        assert math.isclose(statistics["p50"]["value"], expected, rel_tol=2e-3)
        mine, numpy = in_turns(
            timing(ours, path, workloads.TOLERANCE), lambda: sustained(_in_numpy), rounds=9
        )
        detail = f"{report.milliseconds(mine)} against {report.milliseconds(numpy)}"
        what = "A million samples: time over NumPy's"
        report.target(what, report.ratios(mine, numpy), "×", at_most=3, detail=detail)
        sweep, batch = in_turns(
            timing(ours, "/v1/wedgelock/sweep", workloads.SWEEP),
            timing(ours, BATCH, workloads.batch(workloads.wedgelocks(ITEMS))),
        )
        gains = [ratio * 1e6 / ITEMS for ratio in report.ratios(batch, sweep)]
        what = "A million sweep points: speed a point over a batch"
        report.target(what, gains, "×", at_least=10, detail=report.milliseconds(sweep))


def environments():
    report.targets("Spectra and pulses")
    pulse = {"pulse": "sawtooth", "pulse_duration": {"value": 11, "unit": "ms"}}
    plain = workloads.batch(workloads.mixed(ITEMS))
    shaken = workloads.batch(workloads.modules(ITEMS, spectrum="gevs-qualification", **pulse))
    with service() as ours:
        for what, path in (("Whole results", BATCH), ("Verdicts", VERDICTS)):
            assert json.loads(_answer(ours, path, shaken))["failed"] == 0
            times = in_turns(timing(ours, path, shaken), timing(ours, path, plain), rounds=9)
            detail = " against ".join(map(report.milliseconds, times))
            what = f"{what}: time over that of plain accelerations"
            report.target(what, report.ratios(*times), "×", at_most=2, detail=detail)


def one_call():
    report.table("One call", "Call", "Time", "Over a wedgelock's")
    calls = {
        "A wedgelock with grade and retention": ("wedgelock", workloads.mixed(1)[0]),
        "A screw with `joint`": ("screw", workloads.joints(1)[0]),
        "`specify`": ("wedgelock/specify", {"input": workloads.MODULE}),
        "`specify`, varying three inputs": (
            "wedgelock/specify",
            {"input": workloads.MODULE | {"scatter": 0}, "vary": workloads.RANGES},
        ),
    }
    with service() as ours:
        timings = (timing(ours, f"/v1/{p}", json.dumps(b).encode()) for p, b in calls.values())
        times = in_turns(*timings, rounds=3)
    for what, seconds in zip(calls, times, strict=True):
        time_taken = report.spread([each * 1e3 for each in seconds], " ms")
        report.row(what, time_taken, report.spread(report.ratios(seconds, times[0]), "×"))
