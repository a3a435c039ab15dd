"""Torques that the trade uses pass where they are sound, and only there."""

import pytest
from pytest import approx

from clampforce.web.wording import in_words
from tests.support.client import assumed, at, checks, codes, faults, problem
from tests.support.designs import reference
from tests.web.pages import text_of

M8 = {"thread": "M8", "grade": "8.8"}
VDI, PROOF = {"tightening_practice": "vdi-2230"}, {"tightening_practice": "proof-75"}
CALMARK = {"thread": "4-40", "segments": 5, "friction": 0.3, "torque_tolerance": 0.04}
RATED = CALMARK | {"rated_torque": "6 in-lb", "units": "us"}
COVER = {
    "thread": "M3",
    "grade": "A2-70",
    "joint.part.thickness": "2 mm",
    "joint.part.material": "6061-T6",
    "joint.tapped.engagement": "6 mm",
    "joint.tapped.material": "6061-T6",
}
PLASTIC = {"joint.part.elastic_modulus": "3 GPa", "joint.part.bearing_limit": "200 MPa"}


@pytest.fixture
def get(http):
    def get(route, texts):
        response = http.get(f"/v1/{route}", params=texts)
        assert response.status_code == 200, response.text
        return response.json()

    return get


# --- Practices ---


def test_vdi_2230_is_a_set_of_defaults(get):
    named = get("screw", M8 | VDI | {"torque": "24.6 Nm"})
    frictions = {"thread_friction": "0.12", "head_friction": "0.12", "scatter_basis": "maximum"}
    spelled_out = get("screw", M8 | frictions | {"torque": "24.6 Nm"})
    assert named["verdict"] == "pass" and named["checks"] == spelled_out["checks"]
    assert assumed(named).items() >= frictions.items() and "nut_factor" not in assumed(named)


@pytest.mark.parametrize(
    ("own", "same_as"),
    [
        ({"thread_friction": 0.08}, {"head_friction": 0.12, "scatter_basis": "maximum"}),
        ({"nut_factor": 0.15}, {"scatter_basis": "maximum"}),
        ({"finish": "oiled"}, {}),
        ({"scatter_basis": "mean"}, {"thread_friction": 0.12, "head_friction": 0.12}),
    ],
)
def test_what_the_caller_gives_wins_over_a_practice(get, own, same_as):
    design = M8 | own | {"torque": "24 Nm"}
    named = get("screw", design | VDI)
    assert named["checks"] == get("screw", design | same_as)["checks"]
    assert named["verdict"] != "pass"


def test_a_practice_needs_what_its_defaults_need(http):
    def refused(**texts):
        return faults(problem(http.get("/v1/screw", params={"torque": "20 Nm", **texts})))

    assert refused(screw_diameter="8 mm", **VDI) == [("pitch", "missing_field")]
    assert refused(thread="M8", head_friction=0.1, **PROOF) == [
        ("thread_friction", "missing_field")
    ]


def test_every_torque_of_an_inch_chart_passes_and_3_percent_more_does_not(get):
    chart = [row for row in reference("torque-tables") if row["table"] == "inch-chart"]
    for row in chart + reference("inch-torques"):
        design = PROOF | {
            name: row[name] for name in ("thread", "grade", "nut_factor") if name in row
        }
        verdicts = [
            get("screw", design | {"torque": f"{more * int(row['torque'])} {row['unit']}"})[
                "verdict"
            ]
            for more in (1, 1.03)
        ]
        assert verdicts == ["pass", "fail"], row


def test_proof_75_says_what_it_leaves_out(get, http):
    design = M8 | PROOF | {"torque": "25 Nm"}
    result = get("screw", design)
    assert result["checks"][0]["utilization"] == approx(result["proof_utilization"] / 0.75)
    assert result["verdict"] == "pass" and result["maximum_screw_utilization"] > 1
    assert any("neither scatter nor torsion" in each["message"] for each in result["assumptions"])
    assert "neither scatter nor torsion" in http.get("/v1/screw/report", params=design).text


@pytest.mark.parametrize(
    ("more", "verdict"),
    [
        ({"torque_tolerance": 0.05}, "marginal"),
        (
            {"prevailing_torque": "2 Nm", "minimum_prevailing_torque": "0 Nm", "torque": "27 Nm"},
            "marginal",
        ),
        ({"finish": "waxed"}, "fail"),
        ({"head_type": "button"}, "fail"),
        ({"nut_factor": 0.6, "torque": "75 Nm"}, "fail"),
        ({"thread": "M8 brass", "grade": ""}, "unchecked"),
    ],
)
def test_proof_75_still_counts_all_that_it_is_told(get, more, verdict):
    assert get("screw", M8 | PROOF | {"torque": "25 Nm"} | more)["verdict"] == verdict


def test_a_named_practice_is_not_advised_again(get):
    def advice(model, texts):
        return get(model, texts)["warnings"][0]["message"]

    assert "tightening_practice" in advice("screw", M8 | {"torque": "25 Nm"})
    assert "tightening_practice" not in advice("screw", M8 | VDI | {"torque": "25 Nm"})
    lock = CALMARK | {"grade": "A2-70", "torque": "6 in-lb"}
    assert "tightening_practice" not in advice("wedgelock", lock)


# --- The specification ---


@pytest.mark.parametrize(
    ("design", "practice", "about"),
    [
        (M8, VDI, "about 25 N·m"),
        ({"thread": "M12", "grade": "10.9"}, VDI, "about 125 N·m"),
        (
            {"thread": "1/2-13", "grade": "SAE 5", "units": "us"},
            PROOF,
            "about 905 lbf·in (75 lbf·ft)",
        ),
    ],
)
def test_a_specification_says_what_the_table_gives_and_what_follows_it(
    get, design, practice, about
):
    said, named = (
        get("screw/specify", design)["comparison"],
        get("screw/specify", design | practice),
    )
    assert about in said and practice["tightening_practice"] in said and "is lower" in said
    assert at(named, "maximum_torque") == approx(float(about.split()[1]), rel=0.02)
    assert "comparison" not in named


def test_the_comparison_gives_the_true_reason(get):
    assert "is higher" in get("screw/specify", M8 | {"finish": "black"})["comparison"]
    limited = get("screw/specify", M8 | {"maximum_torque": "15 Nm"})
    assert "15 N·m is set by maximum_torque" in limited["comparison"]
    assert "comparison" not in get("wedgelock/specify", CALMARK | {"grade": "A4-80"})


@pytest.mark.parametrize(
    ("more", "torque"),
    [
        ({}, 20),
        ({"required_force": "500 N"}, 20),
        ({"required_force": "500 N", "aim": "middle"}, 11),
        ({"required_force": "5 kN"}, 17),
        ({"required_force": "5 kN", "aim": "high"}, 20),
    ],
)
def test_a_wide_window_gives_a_tight_screw(get, more, torque):
    assert at(get("screw/specify", M8 | more), "torque") == torque


def test_an_aim_is_taken_from_a_body_and_an_unknown_one_is_refused(api, http):
    assert at(api("screw/specify", {"input": M8, "aim": "middle"}), "torque") == 10
    bad = [("aim", "unknown_choice")]
    assert faults(api.refusal("screw/specify", {"input": M8, "aim": "lowest"})) == bad
    assert faults(problem(http.get("/v1/screw/specify", params=M8 | {"aim": "lowest"}))) == bad


@pytest.mark.parametrize(
    ("more", "conditions"),
    [
        ({}, "Install dry (K = 0.2). No running torque is included."),
        (
            {"finish": "waxed", "decimal": "comma"},
            "Install lubricated: waxed (K = 0,1). No running",
        ),
        ({"nut_factor": 0.17}, "Install lubricated or coated, as required for K = 0.17."),
        (VDI, "as required for a friction of at least 0.12."),
        ({"prevailing_torque": "2 Nm"}, "The torque includes a running torque of 2 N·m."),
    ],
)
def test_a_note_has_its_conditions(get, more, conditions):
    assert conditions in get("screw/specify", M8 | more)["conditions"]


def test_the_sheets_print_the_conditions_and_the_comparison(get, http):
    found, sheet = get("screw/specify", M8), http.get("/v1/screw/specify/report", params=M8).text
    assert found["conditions"] in sheet and in_words(found["comparison"]) in text_of(sheet)
    assert found["conditions"] in http.get("/v1/screw/report", params=M8 | {"torque": "20 Nm"}).text


# --- The maker's setting ---


def test_a_wedgelock_passes_at_its_makers_setting(get):
    def at_torque(torque, **more):
        result = get("wedgelock", RATED | {"torque": f"{torque} in-lb"} | more)
        return result["verdict"], codes(result)

    assert at_torque(6) == ("pass", [])
    assert at_torque(6.05) == ("fail", ["check_failed"])
    assert at_torque(4) == ("pass", ["below_rated_torque"])
    assert at_torque(6, grade="18-8")[0] == "fail"
    assert at_torque(72, rated_torque="6 ft-lb")[0] == "unchecked"
    assert at_torque(6, thread="4-40 brass")[0] == "pass"
    assert at_torque(6, thread="4-40 brass", grade="A574")[0] == "unchecked"
    as_limit = get("wedgelock", CALMARK | {"torque": "6 in-lb", "maximum_torque": "6 in-lb"})
    assert (
        as_limit["verdict"] == "marginal" and "rated_torque" in as_limit["warnings"][0]["message"]
    )


def test_specify_recommends_the_makers_setting_if_all_else_passes_there(get):
    def note(**more):
        return get("wedgelock/specify", RATED | more).get("note")

    assert note() == note(required_force="150 lbf") == "Torque to 6.0 ± 0.2 lbf·in"
    assert note(rated_torque="6.25 in-lb") == "Torque to 6.25 ± 0.25 lbf·in"
    assert note(units="metric") == "Torque to 0.6779 ± 0.0271 N·m"
    assert note(maximum_torque="6 in-lb") == "Torque to 5.7 ± 0.2 lbf·in"
    assert note(required_force="170 lbf") is None


def test_a_better_tool_is_a_remedy_under_a_rating(get):
    found = get("wedgelock/specify", RATED | {"required_force": "167 lbf"})
    assert found["remedies"][0]["message"].endswith("0.012. Then torque to 6.00 ± 0.07 lbf·in.")


# --- A joint's own figures ---


def test_relaxation_is_offered_to_a_cover_screw_and_opens_its_window(get):
    closed = get("screw/specify", COVER)
    assert (closed["remedies"][0]["field"], closed["feasible"]) == ("joint.relaxation", False)
    result = get("screw/specify", COVER | {"joint.relaxation": "5 %"})["result"]
    least = at(result, "minimum_clamping_force")
    assert at(result, "joint.minimum_service_preload") == approx(0.95 * least)
    assert at(result, "joint.embedding_loss") == approx(0.05 * at(result, "clamping_force"))


def test_relaxation_states_a_plastics_creep_but_is_not_offered_for_it(get, http):
    design = COVER | PLASTIC | {"torque": "0.3 Nm"}
    assert checks(get("screw", design))["separation"]["verdict"] == "unchecked"
    assert get("screw", design | {"joint.relaxation": 0.5})["verdict"] == "pass"
    assert "low_relaxation" in codes(get("screw", design | {"joint.relaxation": 0.05}))
    closed = get("screw/specify", COVER | PLASTIC | {"joint.axial_load": "1500 N"})
    assert "joint.relaxation" not in [remedy["field"] for remedy in closed["remedies"]]
    both = http.get(
        "/v1/screw", params=design | {"joint.relaxation": 0.5, "joint.embedding": "9 um"}
    )
    assert faults(problem(both)) == [("joint.relaxation", "conflicting_fields")]


@pytest.mark.parametrize(
    ("thread", "rating", "holds"), [("M3", 1500, 1500), ("M3x5", 1500, 750), ("M3", 90_000, None)]
)
def test_an_inserts_rating_replaces_the_holes_stripping_force(get, thread, rating, holds):
    design = COVER | {"thread": thread, "torque": "0.7 Nm"}
    result = get("screw", design | {"joint.tapped.pull_out_force": f"{rating} N"})
    in_hard_part = get("screw", design | {"joint.tapped.tensile_strength": "3 GPa"})
    expected = holds or at(in_hard_part, "joint.stripping_force")
    assert at(result, "joint.stripping_force") == approx(expected)
    assert (checks(result)["thread_stripping"]["verdict"] == "pass") == (holds is None)


@pytest.mark.parametrize(("friction", "warns"), [(0.2, False), (0.21, True)])
def test_a_high_friction_that_holds_a_load_warns(get, friction, warns):
    joint = COVER | {"torque": "0.7 Nm", "joint.slip_friction": friction}
    module = {
        "retention.mass": "1 kg",
        "retention.acceleration": "9 g",
        "retention.friction": friction,
    }
    for model, texts in (("screw", joint), ("wedgelock", CALMARK | module | {"torque": "6 in-lb"})):
        assert ("untested_friction" in codes(get(model, texts))) == warns
