"""The manual's macro, in real FreeCAD."""

import json
from pathlib import Path

import pytest

from tests.support.commands import DOCUMENTED_URL, run
from tests.support.designs import q
from tests.support.processes import ROOT, service

SCRIPTS = Path(__file__).with_name("callers")
MACRO = (ROOT / "docs/recipes/clampforce.FCMacro").read_text("utf-8")
NEWTONS_IN_LBF = 4.4482216152605
# What callers/freecad_parts.py draws.
LOCK = {
    "screw_diameter": q(0.138, "in"),
    "pitch": q(0.03125, "in"),
    "ramp_angle": q(42.125, "deg"),
    "ramps": 4,
    "friction": 0.3,
    "scatter": 0.3,
    "grade": "A4-80",
    "retention": {"mass": q(0.7, "kg"), "friction": 0.2, "acceleration": q(40, "g")},
}
BOLT = {"thread": "M8", "grade": "8.8", "required_force": q(5, "kN")}


def freecad(directory, *files, **variables):
    return run("freecadcmd", *files, cwd=directory, HOME=str(directory), no_proxy="*", **variables)


def run_macro(directory, server, key):
    macro, results = directory / "clampforce.FCMacro", directory / "results.json"
    macro.write_text(MACRO.replace(DOCUMENTED_URL, f"127.0.0.1:{server.port}"), "utf-8")
    results.unlink(missing_ok=True)
    files = "clamps.FCStd", macro, SCRIPTS / "freecad_results.py"
    printed = freecad(directory, *files, API_KEY=key)
    assert results.exists(), printed
    return json.loads(results.read_text())


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """One document: with the key, then with a wrong one, then with the service gone."""
    directory = tmp_path_factory.mktemp("freecad")
    freecad(directory, SCRIPTS / "freecad_parts.py")
    with service(api_keys="cad-key") as server:
        answered = [run_macro(directory, server, key) for key in ("cad-key", "wrong")]
    return [*answered, run_macro(directory, server, "cad-key")]


@pytest.mark.parametrize(
    ("label", "model", "design", "units", "newtons"),
    [("Holds", "wedgelock", LOCK, "us", NEWTONS_IN_LBF), ("Bolt", "screw", BOLT, "metric", 1)],
)
def test_a_clamp_gets_its_force_verdict_and_note(api, runs, label, model, design, units, newtons):
    part, answer = runs[0][label], api(f"{model}/specify", {"input": design}, units=units)
    assert (part["verdict"], part["note"]) == ("pass", answer["note"]), part
    # FreeCAD's pound-force has six digits.
    force = answer["result"]["clamping_force"]["value"] * newtons
    assert part["newtons"] == pytest.approx(force, rel=1e-6)
    assert "torque_tolerance: 0.05" in part["assumptions"]


@pytest.mark.parametrize(
    ("label", "verdict", "remark"),
    [
        ("Slips", "fail", "Lighten the module"),
        (
            "Brass",
            "unchecked",
            'screw_strength cannot be checked. No grade covers a screw of "brass"',
        ),
        ("Misspelled", "error", 'Did you mean "wall_friction"'),
        ("Unitless", "error", "retention__mass has no unit"),
        ("Broken", "error", "Base failed to recompute"),
    ],
)
def test_a_clamp_that_fails_or_is_unclear_gets_no_torque(runs, label, verdict, remark):
    part = runs[0][label]
    assert (part["verdict"], part["note"], part["newtons"]) == (verdict, "", 0)
    assert remark in part["remarks"]


@pytest.mark.parametrize(("later", "remark"), [(1, "valid API key"), (2, "No answer from")])
def test_an_old_result_does_not_outlive_a_failed_call(runs, later, remark):
    part = runs[later]["Holds"]
    assert (part["verdict"], part["note"], part["newtons"]) == ("error", "", 0)
    assert remark in part["remarks"]
