"""Designs that once passed and should not, and how a check that cannot be made is told."""

import pytest
from pytest import approx

from clampforce.catalog.threads import iso_965_limits
from clampforce.web.wording import in_words
from tests.support.client import assumed, at, checks, codes, faults, problem, rows
from tests.support.designs import IN_SERVICE, M4, WEDGELOCK, q, reference, surfaces, without
from tests.web.pages import text_of

STEEL = "joint.part.thickness=15mm&joint.part.material=304"
M6 = f"screw?thread=M6&grade=8.8&torque=6Nm&{STEEL}"
TAPPED = "joint.tapped.material=6061-T6&joint.tapped.engagement="
PLASTIC = (
    "screw?thread=M3&grade=8.8&torque=0.2Nm&joint.part.thickness=5mm"
    "&joint.part.elastic_modulus=2GPa&joint.part.bearing_limit=60MPa"
)
HOLDS = "torque=7Nm&required_force=1kN"
ALIKE = "joint.screw_expansion=17.3ppm/K"
OWN_SCREW = f"screw_yield_strength=500MPa&joint.screw_modulus=190GPa&{ALIKE}"
HOT = f"screw?thread=M6&torque=5Nm&{STEEL}&joint.maximum_temperature=700degC"
ECCENTRIC = (
    "eccentric-cam?hand_force=30lbf&hand_arm=4in&cam_radius=0.5in&eccentricity=0.125in"
    "&pin_radius=0.125in&angle=90deg&rim_pairing=steel/steel&axis_pairing=steel/steel"
)


@pytest.fixture
def get(http):
    def answer(query):
        response = http.get(f"/v1/{query}")
        assert response.status_code == 200, response.text
        return response.json()

    return answer


def worst(result, name):
    return checks(result)[name]["worst_case_utilization"]


@pytest.mark.computed
@pytest.mark.parametrize(
    ("thread", "length", "kilonewtons"), [("M10x1.25", 5, 15.41), ("M14x1.5", 6, 26.36)]
)
def test_a_fine_thread_strips(get, thread, length, kilonewtons):
    result = get(f"screw?thread={thread}&grade=10.9&torque=75Nm&{STEEL}&{TAPPED}{length}mm")
    assert at(result, "joint.stripping_force") == approx(kilonewtons * 1000, abs=5)
    assert checks(result)["thread_stripping"]["verdict"] == "fail"


@pytest.mark.published
@pytest.mark.parametrize("row", reference("thread-limits"), ids=lambda row: row["thread"])
def test_the_formulas_give_the_tabulated_limit_sizes(get, row):
    result = get(f"screw?thread={row['thread']}&torque=1Nm")
    sizes = iso_965_limits(at(result, "screw_diameter"), at(result, "pitch"))
    assert list(sizes) == approx([float(size) for size in list(row.values())[1:]], abs=0.014)


def test_stripping_goes_by_dimensions_as_by_a_name(get):
    rest = f"grade=8.8&torque=20Nm&{STEEL}&{TAPPED}6mm"
    for thread, pitch in (("M8", 1.25), ("M8x1", 1)):
        named = get(f"screw?thread={thread}&{rest}")
        by_size = get(f"screw?screw_diameter=8mm&pitch={pitch}mm&{rest}")
        assert by_size["checks"] == named["checks"]


@pytest.mark.computed
def test_locking_torque_twists_the_screw_and_wears_off(get):
    query = "screw?thread=M4&grade=A2-70&torque=2.5Nm&prevailing_torque=0.9Nm"
    result = get(query)
    figures = list(checks(result)["screw_strength"].values())[1:]
    assert figures == ["marginal", approx(0.848, abs=5e-4), approx(1.165, abs=5e-4)]
    assert "high_prevailing_torque" in codes(result)
    assert assumed(result)["minimum_prevailing_torque"] == "prevailing_torque"
    worn = get(f"{query}&minimum_prevailing_torque=0.1Nm")
    assert at(worn, "maximum_clamping_force") == approx(1.35 * 2.4 / (0.2 * 0.004))
    assert worn["minimum_clamping_force"] == result["minimum_clamping_force"]
    assert "high_prevailing_torque" not in codes(worn)
    at_limit = 0.9 + 0.0008 * at(result, "permissible_preload")
    assert get(query.replace("2.5Nm", f"{at_limit}Nm"))["screw_utilization"] == approx(1)


@pytest.mark.computed
@pytest.mark.parametrize(
    ("query", "verdict", "used"),
    [
        ("thread=M12&grade=8.8&torque=50Nm&joint.head=hex&{al}30mm", "fail", 1.425),
        ("thread=M12&grade=8.8&torque=50Nm&head_type=hex&{al}30mm", "fail", 1.425),
        ("thread=DIN 933 M12 8.8&torque=50Nm&{al}30mm", "fail", 1.425),
        ("thread=M3&grade=8.8&torque=1Nm&{al}4mm", "pass", 0.779),
        (
            f"thread=M6&grade=10.9&torque=12Nm&{STEEL}&joint.outer_diameter=9mm&{TAPPED}15mm",
            "fail",
            1.766,
        ),
    ],
)
def test_every_face_is_held_to_its_limit(get, query, verdict, used):
    result = get("screw?" + query.format(al="joint.part.material=6061-T6&joint.part.thickness="))
    assert checks(result)["bearing_pressure"]["verdict"] == verdict
    assert worst(result, "bearing_pressure") == approx(used, abs=5e-4)


def test_a_thin_washer_does_not_hide_the_soft_layer_below(get):
    layers = (
        "joint.part.material=304&joint.second_part.material=6061-T6"
        "&joint.second_part.thickness=8mm&joint.tapped.material=304&joint.tapped.engagement=12mm"
    )
    query = f"screw?thread=M6&grade=10.9&torque=12Nm&{layers}&joint.part.thickness="
    thin, thick = (checks(get(query + t))["bearing_pressure"]["verdict"] for t in ("0.2mm", "4mm"))
    assert (thin, thick) == ("fail", "pass")


@pytest.mark.published
@pytest.mark.parametrize("row", reference("heads"), ids=lambda row: row["thread"])
def test_listed_heads_and_holes(get, row):
    thread = row["thread"].replace("#", "No. ") + ("" if row["thread"][0] == "M" else " UNC")
    for head, size in zip(("socket", "hex", "countersunk"), list(row.values())[1:], strict=False):
        found = assumed(get(f"screw?thread={thread}&grade=8.8&torque=1Nm&{STEEL}&head_type={head}"))
        for field, listed in (("head", size), ("hole", row["clearance_hole_mm"])):
            if listed:
                assert float(found[f"joint.{field}_diameter"][:-3]) == approx(
                    float(listed), abs=0.005
                )


@pytest.mark.computed
def test_a_countersunk_head(get):
    query = "screw?thread=M6x16 countersunk&grade=10.9&torque=11Nm"
    result = get(f"{query}&thread_friction=0.12&head_friction=0.12")
    assert at(result, "clamping_force") == approx(8340, abs=0.5)
    assert at(get(f"{query}&nut_factor=0.2"), "clamping_force") == approx(11 / 0.0012)
    assert get(query)["nut_factor"] == get(f"{query}&finish=zinc")["nut_factor"] > 0.26
    long_form = "grade=10.9&torque=11Nm&thread_friction=0.12&head_friction=0.12"
    button, socket = (
        get(f"screw?thread=M6&{long_form}&head_type={h}") for h in ("button", "socket")
    )
    assert worst(button, "screw_strength") == approx(worst(socket, "screw_strength") / 0.8)


@pytest.mark.parametrize(
    ("query", "unmade", "cure"),
    [
        (f"screw?thread=M6 nylon&{HOLDS}", ["screw_strength"], "screw_yield_strength=900MPa"),
        (
            f"screw?thread=M6 titanium gr 5&{HOLDS}",
            ["screw_strength"],
            "screw_yield_strength=900MPa",
        ),
        (f"screw?thread=M6 Unobtanium&{HOLDS}", ["screw_strength"], "grade=8.8"),
        (f"screw?thread=M6 set screw&grade=12.9&{HOLDS}", ["screw_strength"], None),
        (f"screw?thread=DIN 7500 M6&{HOLDS}", ["screw_strength"], None),
        (f"screw?thread=M6 nyloc&grade=8.8&{HOLDS}", ["required_force"], "prevailing_torque=1Nm"),
        (f"screw?thread=M6 nylon patch&{HOLDS}", ["required_force"], "prevailing_torque=0Nm"),
        (f"screw?thread=M6 flange bolt&{HOLDS}", ["required_force"], "nut_factor=0.25"),
        ("screw?thread=M6 waxed&grade=12.9&torque=6Nm", ["screw_strength"], "finish=waxed"),
        ("screw?thread=M3&torque=10Nm&required_force=1kN", ["screw_strength"], None),
        ("screw?thread=M3 stainless&torque=2Nm&required_force=1kN", ["screw_strength"], None),
        ("screw?thread=M20&grade=9.8&torque=200Nm", ["screw_strength"], None),
        (PLASTIC, ["separation", "slip"], "joint.embedding=20um"),
        (
            PLASTIC.replace("bearing_limit=60MPa", "thermal_expansion=80ppm/K&joint.embedding=0um"),
            ["bearing_pressure"],
            "joint.part.bearing_limit=60MPa",
        ),
        (f"{HOT}&grade=8.8&{ALIKE}", ["service_strength", "bearing_pressure"], None),
        (f"{HOT}&{OWN_SCREW}", ["bearing_pressure"], "joint.part.bearing_limit=300MPa"),
        (M6.replace("M6", "M6x16"), ["service_strength"], None),
        (M6.replace("M6", "M6-8g") + f"&{TAPPED}12mm", ["thread_stripping"], None),
        (
            f"{M6}&joint.tapped.engagement=9mm&joint.tapped.elastic_modulus=70GPa"
            "&joint.tapped.tensile_strength=400MPa",
            ["bearing_pressure"],
            "joint.tapped.bearing_limit=300MPa",
        ),
        (
            "power-screw?thread=Tr8x2&thread_friction=0.15&torque=100Nm&required_force=1kN",
            ["screw_strength"],
            None,
        ),
        (
            "wedgelock?thread=6-32 flat head&torque=8in-lb&ramps=4&friction=0.3&required_force=90N",
            ["required_force"],
            "nut_factor=0.3",
        ),
    ],
)
def test_what_cannot_be_judged_is_no_pass_until_it_is_given(http, get, query, unmade, cure):
    result = get(query)
    found = [check for check in result["checks"] if check["verdict"] != "pass"]
    assert [(c["name"], c["verdict"]) for c in found] == [(name, "unchecked") for name in unmade]
    assert (result["verdict"], result["governing_check"]) == ("unchecked", unmade[0])
    assert "check_left_out" in codes(result)
    assert http.get(f"/v1/{query}&field=checks.{unmade[0]}.reason").text == found[0]["reason"]
    if cure:
        assert cure.partition("=")[0] in found[0]["reason"]
        assert get(f"{query}&{cure}")["verdict"] == "pass"


@pytest.mark.parametrize(
    "thread",
    [
        "Socket head screw, M6 x 1 mm, 20 mm long, 8.8",
        "DIN 912 M6x20 8.8 zinc plated",
        "Hex bolt M6x1x25-6g class 10.9, with lock washer",
        "Zylinderschraube ISO 4762 M6x20 - 12.9 verzinkt",
        "M6 x 16 pan head Phillips, A4-80 stainless",
        "M6 10.9, brass plated",
        "Hex bolt M6 x 30 mm 8.8",
        "M6x20 12.9 SHCS, drilled head",
        "90° flat undercut head screw, M6x20 10.9",
        "Hex socket M6x20 10.9, 90 deg countersunk",
    ],
)
def test_an_ordinary_description_raises_no_alarm(get, thread):
    result = get(f"screw?thread={thread}&{HOLDS}")
    assert (result["verdict"], codes(result), len(result["checks"])) == ("pass", [], 2)
    assert assumed(result)["grade"] in thread


@pytest.mark.parametrize("words", ["for the motor mount", "low carbon", "for the oil pan"])
def test_other_words_beside_a_grade_only_warn(get, words):
    result = get(f"screw?thread=Hex bolt M6x20 8.8 {words}&{HOLDS}")
    assert (result["verdict"], codes(result)) == ("pass", ["unread_words"])


@pytest.mark.parametrize(
    ("words", "why", "cure"),
    [
        *(
            (words, "names another kind", None)
            for words in ("annealed", "necked", "undercut to 4 mm", "gun drilled", "modified")
        ),
        *(
            (words, "by angle or to yield", None)
            for words in ("+ 90 deg", "then 60°", "90°", "plus 1/4 turn", "torque-to-yield")
        ),
        *(
            (words, "force is in doubt", "nut_factor=0.18")
            for words in ("wet", "Krytox", "Braycote 601", "copper paste", "Teflon tape", "sealant")
        ),
        ("copper anti-seize", "force is in doubt", "finish=anti-seize"),
    ],
)
def test_a_grade_does_not_vouch_for_what_else_a_description_says(http, words, why, cure):
    def ask(*more):
        texts = {"thread": f"Hex bolt M6x30 10.9 {words}", "torque": "5 Nm"}
        return http.get("/v1/screw", params=texts | dict(each.split("=") for each in more)).json()

    (check,) = ask()["checks"]
    assert (check["verdict"], why in check["reason"]) == ("unchecked", True)
    assert at(ask(), "clamping_force") == approx(5 / (0.2 * 0.006))
    assert ask(cure or "maximum_torque=9 Nm")["verdict"] == ("pass" if cure else "unchecked")


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ("thread=M6 10.9&grade=8.8", "grade"),
        ("thread=M6 stainless&grade=8.8", "grade"),
        ("thread=M6 A4&grade=A2-70", "grade"),
        ("thread=M6 DIN 7991&head_type=socket", "head_type"),
        ("thread=M6 hex head&head_type=button", "head_type"),
        (f"thread=M6 button&grade=8.8&{STEEL}&joint.head=hex", "joint.head"),
        (f"thread=M6&head_type=low&grade=8.8&{STEEL}&joint.head=hex", "joint.head"),
    ],
)
def test_a_description_that_contradicts_a_field_is_refused(http, query, field):
    errors = problem(http.get(f"/v1/screw?torque=5Nm&{query}"))
    assert faults(errors) == [(field, "conflicting_fields")]


def test_a_description_agrees_with_a_more_exact_field(get):
    assert at(get("screw?torque=5Nm&thread=M6 A2&grade=A2-80"), "yield_strength") == 600
    assert at(get("screw?torque=5Nm&thread=M6 18-8&grade=A2-70"), "yield_strength") == 450
    assert assumed(get("screw?torque=5Nm&thread=M6 socket 8.8&head_type=low"))["head_type"] == "low"
    assert "finish_mismatch" in codes(get("screw?torque=5Nm&thread=M6 oiled&finish=zinc"))
    assert codes(get("screw?torque=5Nm&thread=M6 oiled&finish=oiled")) == []


def test_a_short_screw_engages_only_what_it_reaches(get):
    short, long = (get(M6.replace("M6", f"M6x{n}") + f"&{TAPPED}12mm") for n in (16, 30))
    assert (short["verdict"], long["verdict"]) == ("fail", "pass")
    assert "short_screw" in codes(short)
    assert at(short, "joint.stripping_force") == approx(at(long, "joint.stripping_force") / 12)


def test_a_required_force_must_be_left_in_service(get):
    assert get(f"{M6}&required_force=2kN")["verdict"] == "pass"
    pulled = get(f"{M6}&required_force=2kN&joint.axial_load=1kN")
    assert (pulled["verdict"], pulled["governing_check"]) == ("marginal", "separation")
    assert at(pulled, "joint.residual_clamping_force") < 2000


def test_a_best_case_of_cooling_can_miss_but_not_pass(api):
    def verdict(kelvins):
        thermal = surfaces() | {"maximum_temperature_rise": q(kelvins, "K")}
        return api("wedgelock", WEDGELOCK | {"thermal": thermal})["verdict"]

    assert [verdict(kelvins) for kelvins in (0.1, 0.4, 20)] == ["fail", "marginal", "unchecked"]


@pytest.mark.parametrize(
    "more", ["", "&required_force=100lbf&load_type=static", "&friction_tolerance=0"]
)
def test_a_cam_with_no_locking_margin_is_marginal(get, more):
    result = get(ECCENTRIC + more)
    assert (result["verdict"], result["governing_check"]) == ("marginal", "self_locking")


def test_specify_gives_no_note_while_a_check_is_unmade(http, get):
    query = "thread=M3&maximum_torque=10Nm"
    answer = get(f"screw/specify?{query}")
    assert (answer["feasible"], answer["verdict"]) == (False, "unchecked")
    assert not answer.keys() & {"note", "torque", "input"}
    reason = next(each["reason"] for each in answer["limits"] if each["check"] == "screw_strength")
    assert (codes(answer)[0], reason in answer["warnings"][0]["message"]) == ("no_note", True)
    sheet = text_of(http.get(f"/v1/screw/specify/report?{query}").text)
    assert ("NOT CHECKED" in sheet, in_words(reason) in sheet) == (True, True)
    assert "Torque to " not in sheet
    assert get("screw/specify?thread=M3&maximum_torque=1Nm")["feasible"]


def test_a_remedy_keeps_what_the_description_says(get):
    answer = get("screw/specify?thread=M4 button head 8.8&required_force=3kN")
    (larger,) = (remedy for remedy in answer["remedies"] if remedy["field"] == "thread")
    assert larger["value"] == "M6x1, 8.8, button head"
    assert get("screw/specify?thread=M4 nyloc&grade=8.8&required_force=3kN")["remedies"] == []


def test_a_range_that_reaches_an_unmade_check_is_no_pass(api):
    joint = without(IN_SERVICE, "minimum_temperature", "shear_load") | {
        "screw_expansion": q(23, "ppm/K")
    }
    design = M4 | {"grade": "A4-80", "joint": joint}
    for hottest, verdict in ((140, "pass"), (151, "unchecked")):
        span = {"field": "joint.maximum_temperature", "unit": "degC"}
        body = {"input": design, "vary": [span | {"min": 60, "max": hottest}]}
        study = api("screw/tolerance", body | {"samples": 5})
        assert (study["verdict"], api("screw/specify", body)["verdict"]) == (verdict, verdict)
        assert ("check_left_out" in codes(study)) == (verdict == "unchecked")
    sweep = api("screw/sweep", {"input": design, "axes": [span | {"values": [140, 160, 170]}]})
    assert sweep["point_verdicts"] == ["pass", "unchecked", "unchecked"]
    assert sweep["verdicts"] == {"pass": 1, "marginal": 0, "fail": 0, "unchecked": 2}


def test_tables_and_the_sheet_give_the_reason_and_what_is_never_checked(api, http, get):
    query = f"thread=M6 brass&{HOLDS}"
    reason = checks(get(f"screw?{query}"))["screw_strength"]["reason"]
    table = "thread,torque,required_force\nM6 brass,7 Nm,1 kN\n"
    (row,) = rows(api.table(table, model="screw", format="csv").text)
    assert "screw_strength: unchecked" in row["checks"]
    assert (row["verdict"], row["warnings"]) == ("unchecked", f"thread: {reason}")
    url, headers = "/v1/batch/verdicts?model=screw&format=csv", {"Content-Type": "text/csv"}
    (row,) = rows(http.post(url, content=table, headers=headers).text)
    assert row["reason"] == f"screw_strength: {reason}"
    sheet = text_of(http.get(f"/v1/screw/report?{query}").text)
    assert f"Screw strength ? NOT CHECKED {in_words(reason)}" in sheet
    listed = {model["name"]: model["not_checked"] for model in get("models")["items"]}
    assert all("fatigue" in modes for modes in listed.values())
    assert "; ".join(listed["screw"]) in sheet


@pytest.mark.parametrize("maximum", ["20degC", "68degF"])
def test_a_minimum_above_a_stated_maximum_is_refused(http, maximum):
    query = f"{M6}&joint.minimum_temperature=100degC&joint.maximum_temperature={maximum}"
    assert faults(problem(http.get(f"/v1/{query}"))) == [
        ("joint.minimum_temperature", "reversed_range")
    ]


def test_a_warm_assembly_is_said_to_cool_to_room_temperature(get):
    result = get(f"{M6}&joint.assembly_temperature=60degC")
    (cold,) = (a for a in result["assumptions"] if a["field"] == "joint.minimum_temperature")
    assert (at(result, "joint.cold_change") < 0, cold["value"]) == (True, "20 degC")
    assert cold["message"].startswith("Room temperature")
