"""What the library takes as a value, and how it refuses the rest."""

import pickle
from collections import deque
from decimal import Decimal

import numpy as np
import pint
import pytest

import clampforce as cf

ureg = pint.UnitRegistry()
M8 = {"thread": "M8", "grade": "8.8"}
LOCK = {"torque": "10 in-lb", "thread": "6-32", "ramps": 4, "friction": 0.3}
RANDOM = {"mass": "0.7 kg", "friction": 0.2, "psd": "0.01 g^2/Hz", "quality_factor": 10}
PART = {"thickness": "12 mm", "material": "6061-T6"}


@pytest.mark.parametrize(
    "torque",
    ["20 Nm", "20000 N·mm", 20 * ureg("N*m"), 2 * ureg("daN*m"), ureg.Quantity(np.int8(20), "m*N")],
    ids=str,
)
def test_a_quantity_is_text_or_pint(torque):
    assert cf.screw(torque=torque, **M8).clamping_force.m_as("N") == pytest.approx(12_500)


def test_results_come_in_the_callers_registry():
    assert cf.screw(torque=20 * ureg("N*m"), **M8).clamping_force + 1 * ureg.N == 12_501 * ureg.N
    shared = pint.get_application_registry()
    assert cf.screw(torque="20 Nm", **M8).clamping_force + 1 * shared.N == 12_501 * shared.N


def test_a_registry_of_decimals():
    exact = pint.UnitRegistry(non_int_type=Decimal)
    force = cf.screw(torque=exact("20 N*m"), **M8).clamping_force
    assert float(force.m_as("kN")) == pytest.approx(12.5)


def test_a_grade_may_be_a_number():
    assert cf.screw(torque="20 Nm", thread="M8", grade=8.8).verdict == "pass"


def test_an_angular_frequency_is_not_taken_for_hertz():
    def load(frequency):
        return cf.wedgelock(**LOCK, retention=RANDOM | {"natural_frequency": frequency}).retention

    wanted = load("300 Hz").safety_factor
    assert load(600 * np.pi * ureg("rad/s")).safety_factor == pytest.approx(wanted)
    assert load(18_000 * ureg.rpm).safety_factor == pytest.approx(wanted)


def test_a_temperature_has_its_zero():
    def least(temperature):
        joint = {"part": PART, "minimum_temperature": temperature}
        return cf.screw(torque="15 Nm", **M8, joint=joint).joint.minimum_service_preload.m

    wanted = least("-40 degC")
    assert wanted < least("20 degC")
    assert least(ureg.Quantity(-40, "degF")) == pytest.approx(wanted)
    assert least(ureg.Quantity([-40], "degC")) == pytest.approx([wanted])


def test_an_angle_and_a_percentage():
    given = cf.wedgelock(**LOCK, ramp_angle=np.pi / 6 * ureg.rad, scatter=10 * ureg.percent)
    wanted = cf.wedgelock(**LOCK, ramp_angle="30 deg", scatter=0.1)
    assert given.minimum_clamping_force.m == pytest.approx(wanted.minimum_clamping_force.m)


HELD = {"mass": "0.7 kg", "friction": 0.2}
RISE = {"part": PART, "maximum_temperature": 60 * ureg.delta_degC}
REFUSED = [
    (cf.wedgelock, {"torque": 10}, "torque", "missing_unit"),
    (cf.wedgelock, {"torque": [8, 10]}, "torque", "missing_unit"),
    (cf.wedgelock, {"torque": ["8 in-lb", 10]}, "torque", "missing_unit"),
    (cf.wedgelock, {"ramp_angle": 30}, "ramp_angle", "missing_unit"),
    (cf.wedgelock, {"ramp_angle": 30 * ureg("")}, "ramp_angle", "wrong_dimension"),
    (cf.wedgelock, {"friction": 0.3 * ureg.deg}, "friction", "wrong_dimension"),
    (cf.wedgelock, {"torque": 10 * ureg("lb*in")}, "torque", "wrong_dimension"),
    (cf.wedgelock, {"torque": None}, "torque", "missing_field"),
    (cf.wedgelock, {"torque": "-1 Nm"}, "torque", "out_of_range"),
    (cf.wedgelock, {"friction": float("nan")}, "friction", "not_finite"),
    (cf.wedgelock, {"friction": True}, "friction", "wrong_type"),
    (cf.wedgelock, {"friction": 1j}, "friction", "wrong_type"),
    (cf.wedgelock, {"friction": 10**400}, "friction", "wrong_type"),
    (cf.wedgelock, {"friction": []}, "friction", "wrong_type"),
    (cf.wedgelock, {"friction": [[0.1], [0.2, 0.3]]}, "friction", "wrong_type"),
    (cf.wedgelock, {"friction": {"value": 0.3}}, "friction", "wrong_type"),
    (cf.wedgelock, {"torque": [[8, 9] * ureg("lbf*in"), "8 in-lb"]}, "torque", "wrong_type"),
    (cf.wedgelock, {"ramps": 2.5}, "ramps", "not_whole"),
    (cf.wedgelock, {"thread": ["M3", "M99"]}, "thread", "unknown_thread"),
    (cf.wedgelock, {"frction": 0.3}, "frction", "unknown_field"),
    (cf.wedgelock, {"retention": HELD | {"g": 4}}, "retention.g", "unknown_field"),
    (
        cf.wedgelock,
        {"retention.mass": "9 kg", "retention": HELD},
        "retention.mass",
        "duplicate_field",
    ),
    (cf.wedgelock, {"retention": "40 g"}, "retention", "wrong_type"),
    (cf.wedgelock, {"retention": {}}, "retention.mass", "missing_field"),
    (
        cf.wedgelock,
        {"retention": HELD | {"acceleration": 40 * ureg.g}},
        "retention.acceleration",
        "wrong_dimension",
    ),
    (
        cf.wedgelock,
        {"ramps": [2, 4], "friction": [0.1, 0.2, 0.3]},
        "friction",
        "conflicting_fields",
    ),
    (
        cf.wedgelock,
        {"torque": "9-11 in-lb", "torque_tolerance": 0.01},
        "torque_tolerance",
        "conflicting_fields",
    ),
    (cf.wedgelock, {"units": "imperial"}, "units", "unknown_choice"),
    (cf.wedgelock.specify, {"friction": [0.2, 0.3]}, "friction", "wrong_type"),
    (cf.wedgelock.solve, {"solve_for": "torque", "target": 400}, "target", "missing_unit"),
    (
        cf.wedgelock.solve,
        {"solve_for": "torque", "target": [1, 2] * ureg.kN},
        "target",
        "wrong_type",
    ),
    (cf.wedgelock.solve, {"solve_for": "tork", "target": "1 kN"}, "solve_for", "unknown_field"),
    (cf.wedgelock.tolerance, {"vary": [("friction", 0.2, 0.3)]}, "vary", "wrong_type"),
    (cf.wedgelock.tolerance, {"vary": {"friction": 0.2}}, "vary.0", "wrong_type"),
    (cf.wedgelock.tolerance, {"vary": {"torque": (8, 10)}}, "vary.0.min", "missing_unit"),
    (
        cf.wedgelock.tolerance,
        {"vary": {"friction": (0.2, 0.3, "bell")}},
        "vary.0.distribution",
        "unknown_choice",
    ),
    (
        cf.wedgelock.tolerance,
        {"vary": {"friction": (0.2, 0.3)}, "samples": 1.5},
        "samples",
        "not_whole",
    ),
    (
        cf.wedgelock.tolerance,
        {"vary": {"friction": (0.2, 0.3)}, "samples": 10**12},
        "samples",
        "out_of_range",
    ),
    (
        cf.wedgelock.tolerance,
        {"vary": {"friction": (0.2, 0.3)}, "seed": -1},
        "seed",
        "out_of_range",
    ),
    (cf.wedgelock.calibrate, {"readings": 5}, "readings", "wrong_type"),
    (
        cf.wedgelock.calibrate,
        {"readings": {"applied": ["1 Nm"], "measured": []}},
        "readings",
        "wrong_type",
    ),
    (
        cf.wedgelock.calibrate,
        {"readings": [{"applied": "1 Nm", "measured": "2 kN", "part": 1}]},
        "readings",
        "wrong_type",
    ),
    (cf.wedgelock.calibrate, {"readings": [("1 Nm", 2000)]}, "readings.0.measured", "missing_unit"),
]


@pytest.mark.parametrize(("call", "change", "field", "code"), REFUSED)
def test_bad_input_names_its_field(call, change, field, code):
    with pytest.raises(cf.InputError) as caught:
        call(**LOCK | change)
    assert (caught.value.field, caught.value.code) == (field, code)
    assert f"{field}: {caught.value.message}" in str(caught.value)


def test_a_temperature_rise_is_no_temperature():
    with pytest.raises(cf.InputError, match=r"joint\.maximum_temperature: .*delta_degree"):
        cf.screw(torque="15 Nm", **M8, joint=RISE)


def test_an_error_lists_every_field_and_pickles():
    with pytest.raises(ValueError, match="unit is missing") as caught:
        cf.wedgelock(**LOCK | {"torque": 10, "ramp_angle": "30 mm"})
    copy = pickle.loads(pickle.dumps(caught.value))
    assert [error.field for error in copy.errors] == ["torque", "ramp_angle"]
    assert (type(copy), str(copy)) == (cf.InputError, str(caught.value))


def test_the_callers_array_is_neither_changed_nor_kept():
    friction = np.array([0.2, -1])
    result = cf.wedgelock(**LOCK | {"nut_factor": friction})
    assert friction.tolist() == [0.2, -1]
    friction[0] = 0.3
    assert result.nut_factor[0] == 0.2


def test_an_empty_group_drops_nothing_that_dotted_paths_give():
    load = {"retention.mass": "9 kg", "retention.friction": 0.2, "retention.acceleration": "40 g"}
    assert cf.wedgelock(**LOCK, **load, retention={}).verdict == "fail"


def _as_objects(rows):
    array = np.empty((2, 1), dtype=object)
    array[0, 0], array[1, 0] = (row[0] for row in rows)
    return array


@pytest.mark.parametrize("wrap", [list, tuple, deque, _as_objects, lambda rows: [[rows]]])
@pytest.mark.parametrize("low", [35 * ureg.percent, "35 %", 0.35])
def test_units_are_read_at_any_depth(wrap, low):
    scatter = wrap([[low], [45 * ureg.percent]])
    result = cf.screw(torque="20 Nm", thread="M8", required_force="7.5 kN", scatter=scatter)
    assert result.minimum_clamping_force.m_as("N").ravel() == pytest.approx([8125, 6875])
    assert (result.verdict.shape[-2:], *result.verdict.ravel()) == ((2, 1), "pass", "marginal")
