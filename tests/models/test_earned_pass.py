"""Properties of the verdict, on designs that vary which fields are present."""

import random
import re
from collections import Counter
from functools import cache

import pytest
from markupsafe import escape

from clampforce.core.fields import leaves
from clampforce.errors import InvalidInputError
from clampforce.formats.text import from_texts
from clampforce.models import MODELS
from clampforce.web.wording import in_words
from tests.support.client import problem
from tests.support.designs import without
from tests.support.random_designs import as_json, random_designs, random_texts
from tests.support.strategies import scaled
from tests.web.test_report import assert_equations_hold

BEST_FIRST = ["pass", "unchecked", "marginal", "fail"]
ONLY_IF_MISSED = "contact", "lever_moves"


def answer(name, texts):
    try:
        return MODELS[name].answer(from_texts(MODELS[name], texts), "metric")
    except InvalidInputError:
        return None


def verdicts(result):
    return {check.name: check.verdict for check in result.checks}


@cache
def answered():
    return [(n, t, result) for n, t in random_texts(4000) if (result := answer(n, t))]


def test_the_designs_are_valid_and_reach_every_verdict_of_every_check():
    assert len(answered()) > 3800
    seen = {(name, *pair) for name, _, result in answered() for pair in verdicts(result).items()}
    for model in MODELS.values():
        for check in model.checks:
            assert (model.name, check.name, "fail") in seen
            assert ((model.name, check.name, "pass") in seen) != (check.name in ONLY_IF_MISSED)
    unmade = {check for _, check, verdict in seen if verdict == "unchecked"}
    every = {check.name for model in MODELS.values() for check in model.checks}
    always_made = {"maximum_torque", "rated_torque", "reaches_stop", "clearance", "contact_stress"}
    assert every - unmade == {*always_made, *ONLY_IF_MISSED}


def test_the_verdict_is_the_worst_check_and_an_unmade_one_says_why():
    for name, texts, result in answered():
        worst = max(verdicts(result).values(), key=BEST_FIRST.index, default="unchecked")
        assert (result.verdict, verdicts(result).get(result.governing_check, worst)) == (worst,) * 2
        told = [warning for warning in result.warnings if warning.code == "check_left_out"]
        assert bool(told) <= (result.verdict != "pass"), texts
        names = {path.split(".")[-1] for path in leaves(MODELS[name].input_type)} | {
            "rated",
            "parts",
        }
        for check in result.checks:
            assert bool(check.reason) == (check.verdict == "unchecked"), texts
            if check.reason:
                assert any(warning.message in check.reason for warning in told), texts
                assert any(field in check.reason for field in names), check.reason


# Inputs without which a check cannot be made in full, and for which no default stands in.
NEEDED = ("material", "bearing_limit", "tensile_strength", "screw_tensile_strength", "grade")
NEEDED += ("screw_yield_strength", "elastic_modulus", "thermal_expansion", "pitch")


def test_leaving_out_what_a_check_needs_never_turns_its_miss_into_a_pass():
    tried = Counter()
    for name, texts, result in answered():
        missed = [check for check, verdict in verdicts(result).items() if verdict != "pass"]
        for path in texts if missed else ():
            group, _, last = path.rpartition(".")
            overrides = last != "material" and f"{group}.material" in texts
            if last in NEEDED and not overrides and (less := answer(name, without(texts, path))):
                after = verdicts(less)
                assert [c for c in missed if after.get(c) == "pass"] == [], (path, texts)
                tried[last] += 1
    assert min(tried[last] for last in ("material", "bearing_limit", "grade")) > 20


def times(text, factor):
    number, _, unit = text.partition(" ")
    return f"{float(number) * factor!r} {unit}"


MORE = [
    "required_force",
    "scatter",
    "screw_scatter",
    "torque_tolerance",
    "friction_tolerance",
    "joint.axial_load",
    "joint.shear_load",
    "joint.embedding",
    "joint.relaxation",
    "worn_friction",
    "stack.gap_tolerance",
    "stack.clearance",
    "retention.mass",
    "retention.acceleration",
    "retention.psd",
    "retention.duration",
    "retention.sine_acceleration",
    "thermal.wall_temperature",
    "thermal.heat_per_lock",
    "required_safety_factor",
]
LESS = [
    "maximum_torque",
    "rated_torque",
    "maximum_force",
    "thermal.maximum_edge_temperature",
    "joint.tapped.pull_out_force",
    "screw_yield_strength",
    "minimum_prevailing_torque",
    "joint.tapped.engagement",
    "joint.tapped.tensile_strength",
    "joint.part.bearing_limit",
    "joint.second_part.bearing_limit",
    "joint.tapped.bearing_limit",
    "joint.slip_friction",
    "retention.friction",
    "root_diameter",
    "parts.yield_strength",
    "parts.pin_yield_strength",
    "thermal.maximum_temperature_rise",
]


def worse_designs(texts):
    for paths, factor in ((MORE, 1.3), (LESS, 0.7)):
        yield from ((p, texts | {p: times(texts[p], factor)}) for p in paths if p in texts)
    if "prevailing_torque" in texts and not {"torque_tolerance", "minimum_prevailing_torque"} & {
        *texts
    }:
        torque, locking = (float(texts[p].split()[0]) for p in ("torque", "prevailing_torque"))
        more = {"torque": f"{torque + locking} Nm", "prevailing_torque": f"{2 * locking} Nm"}
        yield "locking at the same preload", texts | more


def test_a_worse_input_never_improves_a_verdict():
    worsened = Counter()
    for name, texts, result in answered()[:2500]:
        for what, worse in worse_designs(texts):
            # A rating that holds at less torque is a better lock.
            if (name, what) != ("rated-lock", "rated_torque") and (after := answer(name, worse)):
                now = verdicts(after)
                for check, then in verdicts(result).items():
                    change = BEST_FIRST.index(now[check]) - BEST_FIRST.index(then)
                    is_gentler = (what, check) == ("worn_friction", "maximum_force")
                    assert change >= 0 or is_gentler, (what, check, texts)
                    worsened[what] += change > 0
    for what in ("joint.axial_load", "joint.tapped.engagement", "locking at the same preload"):
        assert worsened[what] > 5, what


def test_each_printed_equation_gives_the_printed_result():
    for name, texts, _ in answered()[:500]:
        assert_equations_hold(name, as_json(name, texts), 1e-8)


@pytest.mark.parametrize("name", MODELS)
def test_whatever_evaluates_prints_draws_and_specifies(http, name):
    cases = [(texts, result) for each, texts, result in answered()[:700] if each == name][:45]
    feasible = Counter()
    for texts, result in cases:
        sheet, drawing = (http.get(f"/v1/{name}/{r}", params=texts) for r in ("report", "drawing"))
        assert (sheet.status_code, drawing.status_code) == (200, 200), texts
        has_note = result.verdict == "pass" and "torque" in texts
        assert ('id="note"' in sheet.text) == has_note, texts
        unmade = (check.reason for check in result.checks if check.verdict == "unchecked")
        reasons = [escape(in_words(reason, MODELS[name])) for reason in unmade]
        assert re.findall('<td colspan="3">(.*?)</td>', sheet.text) == reasons, texts
        if not MODELS[name].is_torque_driven:
            continue
        design = without(texts, "torque", "hand_force", "hand_arm")
        response = http.get(f"/v1/{name}/specify", params=design)
        if not response.is_success:
            is_lever = name == "rated-lock" and "rated_torque" not in texts
            code = "missing_field" if is_lever else "nothing_to_check"
            assert problem(response)[0]["code"] == code, texts
            continue
        found = response.json()
        feasible[found["verdict"]] += 1
        assert ("note" in found) == found["feasible"] == (found["verdict"] == "pass"), texts
        assert found.get("result", {"verdict": "pass"})["verdict"] == "pass", texts
        assert found["verdict"] != "unchecked" or any("reason" in x for x in found["limits"])
        if feasible[found["verdict"]] <= 3:
            sheet = http.get(f"/v1/{name}/specify/report", params=design)
            assert (sheet.status_code, 'id="note"' in sheet.text) == (200, found["feasible"])
    assert len(cases) > 40
    assert feasible["pass"] > 10 or not MODELS[name].is_torque_driven


def test_a_batch_equals_single_calls_types_included(api, post):
    rng = random.Random(0)
    cases = [
        (name, scaled(design, lambda: rng.choice([1, 1, 1, 1, 1, rng.uniform(0.7, 1.4)])))
        for name, design in random_designs(160, seed=1)
        for _ in range(16)
    ]
    items = [{MODELS[name].key: design} for name, design in cases]
    whole, brief = (api(route, {"items": items}) for route in ("batch", "batch/verdicts"))
    assert whole["failed"] < len(cases) / 5
    for (name, design), item, short in zip(cases, whole["items"], brief["items"], strict=True):
        single = post(name, design).json()
        assert ("errors" in single) == ("error" in item)
        if "error" not in item:
            assert repr(item) == repr({MODELS[name].key: single})
            reasons = [f"{c['name']}: {c['reason']}" for c in single["checks"] if "reason" in c]
            assert short["verdict"] == single["verdict"]
            if reasons or short["verdict"] != "unchecked":
                assert short.get("reason", "") == " | ".join(reasons)
            else:
                assert short["reason"].startswith("No requirement")


def test_a_torque_in_a_description_must_be_given_as_a_limit(http):
    path = "/v1/screw/specify?thread=M6x20+8.8,+max+5+Nm"
    assert http.get(path).json()["verdict"] == "unchecked"
    assert http.get(f"{path}&maximum_torque=5+Nm").json()["note"] == "Torque to 4.7 ± 0.2 N·m"
