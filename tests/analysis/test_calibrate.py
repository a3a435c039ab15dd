import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

from clampforce.analysis.calibrate import tolerance_factor
from clampforce.models import MODELS
from tests.support.client import assumed, at, codes, faults
from tests.support.designs import (
    ECCENTRIC,
    LBF,
    RATED_LOCK,
    SHOCK,
    VARIETY,
    VISE,
    WEDGELOCK,
    nasa_calibration,
    q,
    reference,
    without,
)

M8 = {"thread": "M8"}
LOCK = without(WEDGELOCK, "torque", "friction")
SPREAD = (0.97, 1.03, 0.99, 1.01, 0.98, 1.02)


def readings(*pairs, applied="Nm", measured="N"):
    return [{"applied": q(a, applied), "measured": q(m, measured)} for a, m in pairs]


def at_20(*ratios):
    return readings(*((20, 12_500 * ratio) for ratio in ratios))


def calibrate(api, found, design=M8, model="screw", **body):
    return api(f"{model}/calibrate", {"input": design, "readings": found} | body)


@pytest.mark.computed
def test_nasas_bolts(api):
    answer = api("screw/calibrate", nasa_calibration())
    assert (answer["fit"], at(answer, "value")) == ("nut_factor", approx(0.2542, abs=5e-5))
    assert (answer["specimens"], codes(answer)) == (10, ["dependent_repeats"])
    assert answer["warnings"][0]["message"].startswith("88% of")
    assert answer["input"]["scatter"] == approx(0.664, abs=5e-4)
    assert np.mean([reading["ratio"] for reading in answer["readings"]]) == approx(1, abs=1e-12)


@pytest.mark.published
def test_the_tolerance_factors_are_nasas_and_are_never_rounded_down():
    table = {int(row["readings"]): float(row["k"]) for row in reference("tolerance-factors")}
    for count in range(2, 120):
        assert tolerance_factor(count) == table[max(n for n in table if n <= count)]


def test_the_mean_force_is_fitted_and_not_the_mean_nut_factor(api):
    assert at(calibrate(api, at_20(0.5, 1.5)), "value") == approx(0.2)


def test_a_rated_lock_recovers_its_force(api):
    found = [
        {"applied": q(torque, "in-lb"), "measured": q(50 * torque * ratio, "lbf")}
        for torque, ratio in zip((4, 4, 5, 5, 6, 6), SPREAD, strict=True)
    ]
    answer = calibrate(api, found, without(RATED_LOCK, "torque"), "rated-lock")
    assert (answer["fit"], at(answer, "value")) == ("rated_force", approx(300 * LBF))


@pytest.mark.parametrize("name", [name for name in MODELS if name != "rated-lock"])
def test_every_model_recovers_its_own_friction(api, name):
    model = MODELS[name]
    design = next(design for each, design in VARIETY if each == name)
    truth = design | {model.usual_fit: 0.173} | {a.field: a.value for a in model.fitted_as}
    drive, found = design[model.design_variable], []
    for factor, ratio in zip((0.8, 0.8, 1, 1, 1.1, 1.1), SPREAD, strict=True):
        applied = q(drive["value"] * factor, drive["unit"])
        force = at(api(model.name, truth | {model.design_variable: applied}), "clamping_force")
        found.append({"applied": applied, "measured": q(force * ratio, "N")})
    answer = calibrate(api, found, without(design, model.design_variable), model.name)
    assert (at(answer, "value"), answer["warnings"]) == (approx(0.173), [])
    assert answer["scatter"] == approx(3.733 * np.std(SPREAD, ddof=1))
    assert (answer["observed_low"], answer["observed_high"]) == approx((-0.03, 0.03))


def test_the_answers_input_goes_into_specify(api):
    heavy = SHOCK | {"mass": q(1, "kg")}
    design = LOCK | {"grade": "A4-80", "retention": heavy, "scatter_basis": "maximum"}
    found = readings(*((12, 420 * ratio) for ratio in SPREAD), applied="in-lb", measured="lbf")
    answer = calibrate(api, found, design, "wedgelock")
    assert assumed(answer)["load_sharing"] == answer["input"]["load_sharing"] == "end_anchored"
    assert answer["input"]["scatter_basis"] == "mean"
    specified = api("wedgelock/specify", {"input": answer["input"]})
    assert specified["feasible"]
    assert assumed(specified).keys().isdisjoint({"friction", "scatter", "load_sharing"})
    again = api("wedgelock", answer["input"] | {"torque": q(12, "in-lb")}, units="us")
    assert at(again, "clamping_force") == approx(420)


def test_a_hand_force_on_a_power_screw_is_told_by_its_unit(api):
    design = without(VISE, "torque") | {"hand_arm": q(200, "mm"), "required_force": q(5, "kN")}
    force = at(api("power-screw", VISE), "clamping_force")
    answer = calibrate(api, readings((200, force), applied="N"), design, "power-screw")
    assert (answer["drive"], at(answer, "value")) == ("hand_force", approx(0.15))
    assert api("power-screw/specify", {"input": answer["input"]})["feasible"]


def test_the_fit_is_unbiased_and_the_band_covers_as_often_as_it_claims(api):
    """Eight parts a trial, with a true friction of 0.25 and a standard deviation of 6 %."""
    rng, trials = np.random.default_rng(1), 400
    truth = LOCK | {"friction": 0.25, "load_sharing": "end_anchored", "torque": q(1, "Nm")}
    force, fitted, covered = at(api("wedgelock", truth), "clamping_force"), [], 0
    for _ in range(trials):
        found = readings(*((1, each) for each in rng.normal(force, 0.06 * force, 8)))
        answer = calibrate(api, found, LOCK, "wedgelock")
        ends = at(answer, "readings.0.predicted") * (1 + answer["scatter"] * np.array([-1, 1]))
        covered += np.diff(norm.cdf(ends, force, 0.06 * force))[0] >= 0.9
        fitted.append(at(answer, "value"))
    assert np.mean(fitted) == approx(0.25, abs=0.001)
    # Two and a half standard errors of so many trials.
    assert covered / trials == approx(0.95, abs=0.028)


def test_few_parts_never_narrow_the_default(api):
    one = calibrate(api, at_20(1))
    assert ("scatter" in one, codes(one), one["input"]["scatter"]) == (
        False,
        ["few_specimens"],
        0.35,
    )
    repeats = [each | {"specimen": "AB"[n // 3]} for n, each in enumerate(at_20(*SPREAD))]
    answer = calibrate(api, repeats)
    assert (answer["scatter"] < 0.1, answer["input"]["scatter"]) == (True, 0.35)
    assert calibrate(api, at_20(*SPREAD))["input"]["scatter"] == answer["scatter"]


@pytest.mark.parametrize(
    ("found", "code"),
    [
        (readings(*((t, (t - 4) * 625) for t in (10, 12, 14, 16, 20, 20))), "trend_with_drive"),
        (at_20(*(0.3 * ratio for ratio in SPREAD)), "unusual_value"),
        (at_20(0.3, 1.7, 0.5, 1.5, 1, 1), "scatter_too_wide"),
    ],
)
def test_doubtful_readings(api, found, code):
    answer = calibrate(api, found)
    assert codes(answer) == [code]
    assert answer["input"]["scatter"] < 1


def test_two_angles_can_fit(api):
    found = readings((150, at(api("eccentric-cam", ECCENTRIC), "clamping_force")), applied="N")
    answer = calibrate(api, found, ECCENTRIC, "eccentric-cam", fit="angle")
    assert (answer["value"], codes(answer)[0]) == (q(approx(135), "deg"), "several_fits")


def test_ten_thousand_readings(api):
    found = readings(*((10 + n / 1000, 6250 + 0.625 * n) for n in range(10_000)))
    assert at(calibrate(api, found), "value") == approx(0.2)
    errors = api.refusal("screw/calibrate", {"input": M8, "readings": [*found, found[0]]})
    assert faults(errors) == [("readings", "out_of_range")]


@pytest.mark.parametrize(
    ("body", "field", "code"),
    [
        ({"readings": at_20(1, 0)}, "readings.1.measured", "out_of_range"),
        ({"readings": at_20(-1)}, "readings.0.measured", "out_of_range"),
        ({"readings": readings((0, 5))}, "readings.0.applied", "out_of_range"),
        ({"readings": readings((20, 5), measured="Nm")}, "readings.0.measured", "wrong_dimension"),
        ({"readings": at_20(50)}, "readings", "no_fit"),
        ({"readings": at_20(0.001)}, "readings", "no_fit"),
        ({"readings": []}, "readings", "out_of_range"),
        ({"fit": "scatter"}, "fit", "no_effect"),
        ({"fit": "torque"}, "fit", "not_fittable"),
        ({"fit": "thread"}, "fit", "not_numeric"),
        (
            {"input": M8 | {"prevailing_torque": q(25, "Nm")}},
            "input.prevailing_torque",
            "prevailing_exceeds_torque",
        ),
    ],
)
def test_refused(api, body, field, code):
    errors = api.refusal("screw/calibrate", {"input": M8, "readings": at_20(1)} | body)
    assert faults(errors) == [(field, code)]


def test_the_fit_takes_the_place_of_a_finish(api):
    answer = calibrate(api, at_20(1), M8 | {"finish": "anti-seize"})
    assert (at(answer, "value"), assumed(answer)["finish"]) == (approx(0.2), "none")
    assert "finish" not in answer["input"]


def test_repeats_on_one_part_are_not_more_parts(api):
    parts = [
        each | {"specimen": str(n)} for n, each in enumerate(at_20(0.85, 0.9, 1, 1, 1.1, 1.15))
    ]
    once, thrice = calibrate(api, parts), calibrate(api, parts * 3)
    assert once["input"]["scatter"] == approx(0.426, abs=5e-4)
    assert thrice["input"]["scatter"] == approx(once["input"]["scatter"])
    assert (thrice["scatter"], codes(thrice)) == (approx(0.255, abs=1e-3), ["dependent_repeats"])


def test_unnamed_readings_at_rising_torques_keep_the_default_scatter(api):
    run_up = readings(*((10 + 2 * n, (10 + 2 * n) * 625 * r) for n, r in enumerate(SPREAD)))
    answer = calibrate(api, run_up)
    assert (codes(answer), answer["input"]["scatter"]) == (["probably_one_part"], 0.35)
    assert [answer[f"{end}imum_applied"] for end in ("min", "max")] == [q(10, "N*m"), q(20, "N*m")]
    named = calibrate(api, [each | {"specimen": str(n)} for n, each in enumerate(run_up)])
    assert (codes(named), named["input"]["scatter"] < 0.1) == ([], True)


@pytest.mark.parametrize("fit", ["friction", "ramp_angle", "nut_factor", "prevailing_torque"])
@pytest.mark.parametrize("more", [{}, {"scatter": 0.5}, {"prevailing_torque": q(0.1, "Nm")}])
def test_fitting_a_wedgelock_never_raises_its_screws_limit(api, fit, more):
    design = {"thread": "#6-32", "grade": "A4-80", "ramps": 4, "friction": 0.3} | more
    found = readings(*((1.2, 1100 * ratio) for ratio in SPREAD))
    fitted = calibrate(api, found, design, "wedgelock", fit=fit)["input"]
    before, after = (api("wedgelock/specify", {"input": each}) for each in (design, fitted))
    assert fitted["scatter"] < 0.1 < 0.35 <= fitted["screw_scatter"]
    if fit == "prevailing_torque" and "prevailing_torque" in more:
        assert fitted["minimum_prevailing_torque"]["value"] == 0
    assert 0.7 < at(after, "maximum_torque") / at(before, "maximum_torque") <= 1 + 1e-9


@pytest.mark.parametrize("fit", ["rim_friction", "stack.stiffness"])
def test_a_cam_that_never_touches_its_work_has_no_fit(api, fit):
    design = ECCENTRIC | {"stack": {"stiffness": q(4, "kN/mm"), "gap": q(50, "mm")}}
    measured = readings((100, 1000), (110, 1100), applied="N")
    body = {"input": design, "readings": measured, "fit": fit}
    (error,) = api.refusal("eccentric-cam/calibrate", body)
    assert (error["field"], error["code"]) == ("readings", "no_fit")
    assert "never closes its gap" in error["message"]
