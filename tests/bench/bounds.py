"""How time and memory grow, and what large requests do to single calls."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from statistics import median

from tests.bench import report, workloads
from tests.bench.measure import in_turns, peak_of_children, post, timing, wrk_beside
from tests.support.processes import service

SIZES = 10_000, 100_000
MOST_GROWTH, MOST_MEGABYTES, MOST_MILLISECONDS, ROUNDS = 12, 600, 100, 3
WORKBOOK = "Mixed, workbook in and out"
JOINTS = "Screws with `joint`, JSON"
TORQUES = "The real list: torques"
SHEET = "/v1/wedgelock/specify/report?format=pdf", workloads.SPECIFY
LONGEST_FIT = "/v1/screw/calibrate/report?format=pdf"
PACKAGE = "/v1/batch/specify/report"
_screws = partial(workloads.batch, model="screw")
BATCHES = {
    "The real list, JSON": ("/v1/batch", workloads.real_list, _screws),
    TORQUES: ("/v1/batch/specify", partial(workloads.real_list, with_torques=False), _screws),
    "Mixed, JSON": ("/v1/batch", workloads.mixed, workloads.batch),
    "Mixed, CSV in and out": ("/v1/batch?format=csv", workloads.mixed, workloads.table),
    WORKBOOK: ("/v1/batch?format=xlsx", workloads.mixed, workloads.workbook),
    JOINTS: ("/v1/batch", workloads.joints, _screws),
}


@cache
def _request(name, count):
    path, designs, write = BATCHES[name]
    return path, write(designs(count))


def _megabytes(own, child):
    return f"{own:.0f} + {child:.0f} MB" if child else f"{own:.0f} MB"


def growth():
    headers = [f"{size:,}: {what}" for what in ("time", "peak") for size in SIZES]
    report.table("Ten times the items", "Batch", *headers, "Growth in time", "Targets")
    for name in BATCHES:
        with service() as ours:
            requests, peaks = [_request(name, size) for size in SIZES], []
            for request in requests:
                peaks.append((peak_of_children(ours, *request), ours.peak_megabytes()))
            timings = (timing(ours, *request) for request in requests)
            small, large = in_turns(*timings, rounds=ROUNDS, warm_up=False)
        assert name != WORKBOOK or all(child for child, _ in peaks), "the reader was not found"
        ratios = report.ratios(large, small)
        is_met = sorted(ratios)[ROUNDS // 2] <= MOST_GROWTH and sum(peaks[1]) <= MOST_MEGABYTES
        report.row(
            name,
            *(report.spread(seconds, " s") for seconds in (small, large)),
            *(_megabytes(own, child) for child, own in peaks),
            report.spread(ratios, "×"),
            report.outcome(f"{MOST_GROWTH}× and {MOST_MEGABYTES} MB", is_met),
        )


def pdf_sheets():
    report.table("Sheets as PDF", "Sheet", "Time", "Over the HTML's", "The typesetter's peak")
    with service() as ours:
        for what, path, body in (
            ("A module's specification", *SHEET),
            (
                "A fit of 10,000 readings",
                LONGEST_FIT,
                workloads.longest_fit(),
            ),
        ):
            paths = path, path.removesuffix("?format=pdf")
            pdf, html = in_turns(*(timing(ours, each, body) for each in paths), rounds=ROUNDS)
            ratios, peak = report.ratios(pdf, html), peak_of_children(ours, path, body)
            report.row(what, report.spread(pdf, " s"), report.spread(ratios, "×"), f"{peak:.0f} MB")


def _flood(body):
    """Many more of the largest batches at once than the cap admits."""

    def attempt(_):
        try:
            return post(ours, "/v1/batch", body)[1] > 0
        except AssertionError as refusal:
            assert b'"code":"busy"' in refusal.args[0]
            return False

    with service() as ours, ThreadPoolExecutor(32) as pool:
        answered, peak = sum(pool.map(attempt, range(32))), ours.peak_megabytes()
    what = f"32 of the largest batches at once: {answered} answered, the rest 503"
    report.row(what, "", "", f"{peak:.0f} MB", report.outcome("1000 MB", peak <= 1000))


def beside_large_requests(bodies):
    headers = "Beside", "Single calls' p99", "Slowest", "Peak memory", "Targets"
    report.table("Beside the largest requests", *headers)
    largest, sweep = workloads.largest_batch(), "/v1/wedgelock/sweep"
    pulse = {"pulse": "sawtooth", "pulse_duration": {"value": 11, "unit": "ms"}}
    for name, (path, body), seconds, megabytes in (
        ("the largest batch", ("/v1/batch", largest), 4, MOST_MEGABYTES),
        ("100,000 torques", _request(TORQUES, SIZES[1]), 4, MOST_MEGABYTES),
        ("100,000 joints", _request(JOINTS, SIZES[1]), 4, MOST_MEGABYTES),
        ("a workbook of 100,000 rows", _request(WORKBOOK, SIZES[1]), 10, MOST_MEGABYTES),
        ("one PDF after another", SHEET, 3, MOST_MEGABYTES),
        ("a package of 100 sheets", (PACKAGE, workloads.sheets_to_print()), 10, MOST_MEGABYTES),
        ("8,000,000 sweep cells", (sweep, workloads.LARGEST_SWEEP), 3, 500),
        ("a million samples", ("/v1/wedgelock/tolerance", workloads.TOLERANCE), 3, 500),
        ("a `Total` row with a million spaces", ("/v1/batch", workloads.LONG_NOTE), 2, 500),
        ("80 quality factors under a pulse", (sweep, workloads.sweep_of_quality(**pulse)), 1, 500),
        ("500 very wide spectra", ("/v1/batch", workloads.wide_spectra(500)), 2, 500),
        (
            "5,000 descriptions that end in 225 digits",
            ("/v1/batch/specify", workloads.descriptions_with_digits()),
            2,
            500,
        ),
        (
            "a PDF of 10,000 readings with Chinese labels",
            (LONGEST_FIT, workloads.longest_fit_with_labels()),
            3,
            MOST_MEGABYTES,
        ),
    ):
        outcomes, peak, child = [], 0, 0
        # A new server for each round, since one that has its tables is no longer at work.
        for _ in range(ROUNDS):
            with service() as ours:
                outcomes.append(wrk_beside(ours, bodies, seconds, path, body))
                peak = max(peak, ours.peak_megabytes())
                if not child and ("report" in path or "xlsx" in path):
                    child = peak_of_children(ours, path, body)
        slowest = f"{max(outcome['max_ms'] for outcome in outcomes):.0f} ms"
        waits = [outcome["p99_ms"] for outcome in outcomes]
        is_met = median(waits) <= MOST_MILLISECONDS and peak + child <= megabytes
        goal = report.outcome(f"{MOST_MILLISECONDS} ms and {megabytes} MB", is_met)
        what = name[0].upper() + name[1:]
        report.row(what, report.spread(waits, " ms"), slowest, _megabytes(peak, child), goal)
    _flood(largest)
