"""Recorded answers that were wrong, and so may differ. The CHANGELOG lists each kind."""

from typing import NamedTuple

from clampforce.models import MODELS


class Correction(NamedTuple):
    """`places` is a pattern for the start of the differences that it allows in its `cases`."""

    why: str
    cases: tuple[str, ...]
    places: str


def _of_1_1_0(*cases):
    return tuple(f"1.1.0 {case}" for case in cases)


_RESULT = r"answer\.json\.(result\.)?"
_STRENGTH = r"permissible_preload|(maximum_)?screw_utilization|checks\.0\.(worst_case_)?utilization"
_TABLE = "later models and groups, with a notice"
_INSTRUCTION_AS_TEXT = (
    "1.2.0 /v1/eccentric-cam/setting?hand_force=100+N&hand_arm=60+mm&cam_radius=8+mm&e"
    "ccentricity=1+mm&pin_radius=2.5+mm&angle=195+deg&rim_friction=0.1&axis_friction=0.1&r"
    "equired_force=1+kN&load_type=static&stack.stiffness=4000+N/mm&units=us&field=instruction"
)

CORRECTIONS = (
    Correction(
        "A locking feature twists the screw",
        _of_1_1_0("screw 10"),
        rf"{_RESULT}({_STRENGTH})",
    ),
    Correction(
        "A head or washer that was given sets the diameter of its friction",
        _of_1_1_0("screw 16", "screw 17", "screw 18", "screw/specify: a joint"),
        rf"{_RESULT}({_STRENGTH}|bearing_diameter|(thread|head)_friction|(limits\.0\.)?"
        r"maximum_torque|assumptions: \{'field': 'bearing_diameter')",
    ),
    Correction(
        "The same, in a table",
        _of_1_1_0(f"table: {_TABLE}", f"answer sent back: {_TABLE}"),
        r"answer\.table\.rows\.2\.assumptions: bearing_diameter",
    ),
    Correction(
        "Heads and holes have their standards' sizes",
        _of_1_1_0("screw 18", "screw 19"),
        rf"{_RESULT}(joint\.bearing_pressure|checks\.4|assumptions: .*'joint\.h\w+_diameter')",
    ),
    Correction(
        "A real hex head is smaller, so the parts are softer, and this one sinks in",
        _of_1_1_0("screw 18"),
        rf"{_RESULT}(joint\.(?!screw_stiffness)|checks\.3|verdict|warnings: .*'check_marginal')",
    ),
    Correction(
        "Self-locking has a utilization, which may be the highest",
        _of_1_1_0("cam-lever 28", "eccentric-cam 30"),
        rf"{_RESULT}governing_check",
    ),
    Correction(
        "An implausible torque leaves the screw's strength unchecked",
        _of_1_1_0("screw: implausible"),
        rf"{_RESULT}checks: had 0 entries",
    ),
    Correction(
        "Repeats on one part are not more parts",
        _of_1_1_0("screw/calibrate"),
        rf"{_RESULT}input\.scatter",
    ),
    Correction(
        "The worst case of a vibration with no duration lasts an hour",
        ("1.0.0 wedgelock 4", "1.1.0 wedgelock 4"),
        rf"{_RESULT}(retention\.worst_case_safety_factor|checks\.0\.worst_case_utilization)",
    ),
    Correction(
        "A tolerance study's limits are a check",
        _of_1_1_0(*(f"{name}/tolerance" for name in MODELS if name != "rated-lock")),
        rf"{_RESULT}(verdicts?\b|checks: had)",
    ),
    Correction(
        "A row that is unchecked for want of a requirement says so",
        (
            "1.2.0 verdicts as CSV",
            "1.2.0 encoding: JSON as a table that is not ASCII",
            "1.2.0 workbook: verdicts as xlsx",
        ),
        r".*\.reason: ",
    ),
    Correction(
        "Lifted margins and a far lighter module are remedies too",
        ("1.1.0 wedgelock/specify: no window", "1.2.0 wedgelock/specify: no window"),
        rf"{_RESULT}remedies: had",
    ),
    Correction(
        "With no stack, this eccentric may rest where its lowest frictions let it open",
        ("1.1.0 eccentric-cam 30", "1.2.0 eccentric-cam 30"),
        rf"{_RESULT}(checks\.1\.)?verdict",
    ),
    Correction(
        "A lever that is meant to lock over centre must reach its stop",
        ("1.2.0 eccentric-cam 42", "1.2.0 eccentric-cam 43", "1.2.0 library: eccentric_cam"),
        r"answer\.(json|value)\.(verdict|governing_check|checks: had)",
    ),
    Correction(
        "The same, in a table",
        tuple(
            f"1.2.0 {way}: every group of results, with a notice"
            for way in ("table", "answer sent back")
        ),
        r"answer\.table\.rows\.1\.(verdict|\w*(check|utilization)|status|warnings)",
    ),
    Correction(
        "The same narrows a setting's window",
        ("1.2.0 setting: a gap", "1.2.0 library: setting"),
        r"answer\.(json|value)\.(minimum_(gap|set_by)|result\.(governing_check|checks: had))",
    ),
    Correction(
        "An instruction has no more digits than a fitter can set, and says what is free",
        ("1.2.0 setting: a gap", "1.2.0 library: setting", _INSTRUCTION_AS_TEXT),
        r"answer\.((json|value)\.instruction|text)",
    ),
    Correction(
        "A note's tolerance has no more digits than a wrench can show",
        (
            *(
                f"{version} {case}"
                for version in ("1.1.0", "1.2.0")
                for case in ("wedgelock/specify: a module", "screw/specify: a joint")
            ),
            "1.2.0 batch/specify as CSV",
            "1.2.0 batch/specify with its own torques",
            "1.2.0 batch/specify of JSON items",
            "1.2.0 command: torques",
        ),
        r"answer\.(json|table\.rows\.\d+|json\.items\.\d+)\.note: ",
    ),
    Correction(
        "An unread tolerance keeps its row from passing",
        (
            *_of_1_1_0("table as JSON", "command: a row in error"),
            *(
                f"{version} {way}: notes on {parts}"
                for version in ("1.1.0", "1.2.0")
                for way in ("table", "answer sent back")
                for parts in ("screws", "wedgelocks")
            ),
        ),
        r"answer\.(table\.rows\.0\.(verdict|checks)|json\.(items\.0\..*verdict|verdicts\.\w+)):",
    ),
)

# A maker's setting was read as a limit, which no real tool could then meet.
CORRECTED_HEADERS = {"rated torque": ["on trial", "rated_torque"]}
