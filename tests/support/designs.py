"""The worked examples, as requests."""

import csv

from tests.support.processes import ROOT

LBF = 4.4482216152605


def q(value, unit):
    return {"value": value, "unit": unit}


def without(design, *names):
    return {name: value for name, value in design.items() if name not in names}


def reference(name):
    with (ROOT / "tests/reference" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


WEDGELOCK = {"torque": q(10, "in-lb"), "thread": "#6-32", "ramps": 4, "friction": 0.3}
SHOCK = {"mass": q(0.7, "kg"), "friction": 0.2, "acceleration": q(40, "g")}
VIBRATION = without(SHOCK, "acceleration") | {
    "psd": q(0.01, "g^2/Hz"),
    "natural_frequency": q(312, "Hz"),
    "quality_factor": 10,
}
JOINT = {"heat_per_lock": q(25, "W"), "contact_area": q(1.2, "in^2")}
RATING = {"resistance": q(0.1, "K/W"), "force": q(400, "lbf"), "fixed_resistance": q(0.04, "K/W")}
FACE = {
    "rms_roughness": q(0.8, "um"),
    "conductivity": q(167, "W/(m*K)"),
    "microhardness": q(1049, "MPa"),
}
COATED = FACE | {"coating_thickness": q(50, "um"), "coating_conductivity": q(1, "W/mK")}
CAM_LEVER = {
    "hand_force": q(350, "N"),
    "hand_arm": q(76, "mm"),
    "rim_arm": q(11.5, "mm"),
    "axis_arm": q(5, "mm"),
    "wedge_coefficient": 0.083,
    "rim_friction": 0.2,
    "axis_friction": 0.1,
}
ECCENTRIC = {
    "hand_force": q(150, "N"),
    "hand_arm": q(100, "mm"),
    "cam_radius": q(20, "mm"),
    "eccentricity": q(2, "mm"),
    "pin_radius": q(6, "mm"),
    "angle": q(135, "deg"),
    "rim_friction": 0.1,
    "axis_friction": 0.1,
}
SCREW = {"torque": q(20, "N*m"), "thread": "M8"}
LONG_FORM = {"thread_friction": 0.14, "head_friction": 0.12, "bearing_diameter": q(10.3, "mm")}
LOAD = {"required_force": q(1, "kN"), "load_type": "pulsating"}
LIMITS = {"torque_tolerance": 0.05, "required_force": q(5, "kN"), "maximum_torque": q(25, "Nm")}
ALUMINIUM = {"thickness": q(6, "mm"), "material": "6061-T6"}
OWN_LAYER = {
    "thickness": q(9, "mm"),
    "elastic_modulus": q(110, "GPa"),
    "thermal_expansion": q(9, "ppm/K"),
    "bearing_limit": q(800, "MPa"),
}
IN_SERVICE = {
    "part": ALUMINIUM,
    "tapped": {"engagement": q(8, "mm"), "material": "6061-T6"},
    "head_diameter": q(6.53, "mm"),
    "hole_diameter": q(4.5, "mm"),
    "outer_diameter": q(20, "mm"),
    "minimum_temperature": q(-55, "degC"),
    "maximum_temperature": q(85, "degC"),
    "axial_load": q(300, "N"),
    "shear_load": q(20, "N"),
}
GEVS = without(SHOCK, "acceleration") | {"spectrum": "gevs-qualification"}
SAWTOOTH = {"acceleration": q(40, "g"), "pulse": "sawtooth", "pulse_duration": q(11, "ms")}
MODE = {"natural_frequency": q(300, "Hz"), "quality_factor": 10}
RIGID = {"response": "rigid"}
SINE = {"sine_acceleration": q(10, "g")}
RATED_LOCK = {"rated_force": q(400, "lbf"), "rated_torque": q(6, "in-lb"), "torque": q(6, "in-lb")}
COOLED = {
    "heat_per_lock": q(25, "W"),
    "wall_temperature": q(70, "degC"),
    "maximum_edge_temperature": q(85, "degC"),
    "rated": RATING | {"resistance": q(0.3, "K/W"), "fixed_resistance": q(0.1, "K/W")},
}
# A maker's 3U board at its own torque. The lock and the spectrum are our assumptions.
BOARD = {"torque": q(6, "in-lb"), "thread": "#4-40", "segments": 5, "friction": 0.3}
BOARD["retention"] = {
    "mass": q(0.605, "kg"),
    "friction": 0.2,
    "spectrum": "5 0.005; 100 0.1; 1000 0.1; 2000 0.025",
    "duration": q(1, "h"),
}
PARTS = {
    "width": q(10, "mm"),
    "yield_strength": q(1000, "MPa"),
    "pin_yield_strength": q(900, "MPa"),
}
DRY_STEEL = {"rim_pairing": "steel/steel", "axis_pairing": "steel/steel"}
BORNE = {"maximum_force": q(10, "kN")}
STACK = {"stiffness": q(4000, "N/mm"), "gap": q(1, "mm")}
PRELOADED = {"stiffness": q(800, "N/mm"), "gap": q(-0.5, "mm")}
OVER_CENTRE = ECCENTRIC | {
    "hand_force": q(100, "N"),
    "hand_arm": q(60, "mm"),
    "cam_radius": q(8, "mm"),
    "eccentricity": q(1, "mm"),
    "pin_radius": q(2.5, "mm"),
    "angle": q(195, "deg"),
    "stack": STACK,
}
INSERT = IN_SERVICE["tapped"] | {"pull_out_force": q(5, "kN")}
M4 = {"torque": q(1.8, "N*m"), "thread": "M4", "grade": "A2-70"}
VISE = {"torque": q(40, "Nm"), "thread": "Tr20x4", "thread_friction": 0.15}
COLLAR = {"collar_friction": 0.15, "collar_diameter": q(24, "mm")}
STRAP = SCREW | {"heel_to_stud": q(60, "mm"), "heel_to_work": q(90, "mm")}
LOCKING = {"prevailing_torque": q(2, "Nm"), "grade": "10.9"}
WORN = LOCKING | {"minimum_prevailing_torque": q(0.5, "Nm")}
PATCHED = WEDGELOCK | {"grade": "A574", "prevailing_torque": q(2, "in-lb")}
WORN_PATCH = PATCHED | {"minimum_prevailing_torque": q(1, "in-lb")}


def nasa_calibration():
    """NASA-STD-5020B's ten bolts, each tightened three times."""
    readings = [
        {
            "applied": q(float(row["applied [lbf*in]"]), "lbf*in"),
            "measured": q(float(row["measured [lbf]"]), "lbf"),
            "specimen": row["specimen"],
        }
        for row in reference("nasa-preloads")
    ]
    return {"input": {"screw_diameter": q(0.375, "in")}, "readings": readings}


def surfaces(frame=FACE, wall=FACE, gap="air"):
    return JOINT | {"surfaces": {"frame": frame, "wall": wall, "gap": gap}}


AT_ALTITUDE = surfaces(FACE | {"slope": 0.04})
AT_ALTITUDE["surfaces"]["gas_pressure"] = q(12, "kPa")

# Between them these take every branch of holding and cooling a module.
_NO_DURATION = GEVS | {"spectrum": "20 0.01; 80 0.04; 2000 0.007"}
_SLOTS = [
    {"retention": SHOCK, "thermal": COOLED},
    {"retention": VIBRATION | {"duration": q(1, "h")}, "thermal": surfaces(COATED, COATED)},
    {"retention": VIBRATION | SINE, "thermal": surfaces(frame=COATED)},
    {"retention": GEVS | SAWTOOTH | SINE, "thermal": surfaces(wall=COATED)},
    {"retention": GEVS | SAWTOOTH | RIGID, "thermal": AT_ALTITUDE},
    {"retention": _NO_DURATION | RIGID},
    {"retention": _NO_DURATION, "thermal": COOLED | {"maximum_temperature_rise": q(9, "K")}},
    {"retention": SHOCK | SAWTOOTH | {"pulse": "half-sine"}},
    {"retention": SHOCK | SINE | RIGID},
    {"retention": without(SHOCK, "acceleration") | SINE},
]

# Between them these take every branch of every model.
VARIETY = [
    ("wedgelock", WEDGELOCK),
    ("wedgelock", WEDGELOCK | {"load_sharing": "end_anchored", "wall_friction": 0.0}),
    (
        "wedgelock",
        without(WEDGELOCK, "ramps")
        | {"segments": 7, "load_sharing": "center_anchored", "ramp_angle": q(30, "deg")}
        | {"ramp_friction": 0.15, "nut_factor": 0.2, "prevailing_torque": q(1, "in-lb")},
    ),
    (
        "wedgelock",
        WEDGELOCK
        | {"grade": "A574", "scatter": 0.25, "thermal": JOINT | {"rated": RATING}}
        | {"retention": SHOCK | {"locks": 2, "friction_faces": 2, "dynamic_factor": 1.2}},
    ),
    (
        "wedgelock",
        WEDGELOCK
        | {"load_sharing": "end_anchored", "retention": VIBRATION}
        | {"thermal": surfaces(COATED, COATED)},
    ),
    ("wedgelock", WEDGELOCK | {"thermal": surfaces(frame=COATED, gap="vacuum")}),
    ("wedgelock", WEDGELOCK | {"thermal": surfaces(wall=COATED), "thread": "M4", "grade": "8.8"}),
    (
        "wedgelock",
        WEDGELOCK
        | LIMITS
        | {"load_sharing": "center_anchored", "screw_yield_strength": q(700, "MPa")}
        | {"required_force": q(500, "N"), "maximum_torque": q(12, "in-lb")}
        | {"retention": VIBRATION | {"duration": q(1, "h")}}
        | {"thermal": JOINT | {"rated": RATING, "maximum_temperature_rise": q(5, "K")}},
    ),
    ("wedgelock", WEDGELOCK | {"scatter_basis": "maximum", "required_force": q(2, "kN")}),
    ("screw", SCREW | {"thread": "5/16-18"}),
    ("screw", SCREW | LIMITS | {"grade": "10.9", "prevailing_torque": q(1, "Nm")}),
    ("screw", SCREW | LIMITS | {"scatter_basis": "maximum"}),
    ("screw", SCREW | {"grade": "8.8", "finish": "zinc"}),
    ("screw", SCREW | LONG_FORM | {"grade": "10.9"}),
    ("screw", without(SCREW, "thread") | {"screw_diameter": q(8, "mm"), "nut_factor": 0.2}),
    (
        "screw",
        {
            "torque": q(150, "Nm"),
            "screw_diameter": q(16, "mm"),
            "pitch": q(2, "mm"),
            "grade": "8.8",
        },
    ),
    ("screw", M4 | {"joint": IN_SERVICE}),
    ("screw", M4 | {"thread": "#8-32", "joint": IN_SERVICE | {"second_part": OWN_LAYER}}),
    (
        "screw",
        SCREW
        | {"grade": "10.9"}
        | {
            "joint": {"part": OWN_LAYER, "second_part": ALUMINIUM, "head": "hex"}
            | {"shank_length": q(5, "mm"), "maximum_temperature": q(200, "degF")}
        },
    ),
    (
        "screw",
        M4
        | {
            "joint": {"part": ALUMINIUM, "embedding": q(4, "um"), "slip_friction": 0.2}
            | {"screw_stiffness": q(100, "kN/mm"), "part_stiffness": q(400, "kN/mm")}
        },
    ),
    ("power-screw", VISE),
    ("power-screw", VISE | COLLAR | LIMITS | {"screw_yield_strength": q(350, "MPa")}),
    ("power-screw", VISE | {"thread": "Tr20x8", "starts": 2, "scatter_basis": "maximum"}),
    (
        "power-screw",
        {"hand_force": q(30, "lbf"), "hand_arm": q(4, "in"), "thread_friction": 0.2}
        | {"screw_diameter": q(0.5, "in"), "pitch": q(0.1, "in"), "thread_form": "square"},
    ),
    ("strap-clamp", STRAP),
    ("strap-clamp", STRAP | LIMITS | {"grade": "8.8", "thread": "M10", "finish": "oiled"}),
    ("strap-clamp", STRAP | LONG_FORM | {"scatter_basis": "maximum", "thread": "5/16-18"}),
    ("cam-lever", CAM_LEVER),
    ("cam-lever", without(CAM_LEVER, "wedge_coefficient") | {"stroke": q(1.5, "mm")} | LOAD),
    ("cam-lever", {"catalog_lever": "GN 927-82", "hand_force": q(180, "N")} | LOAD),
    ("eccentric-cam", ECCENTRIC | LOAD | {"required_safety_factor": 2}),
    ("eccentric-cam", ECCENTRIC | {"eccentricity": q(4, "mm"), "angle": q(160, "deg")}),
    ("eccentric-cam", ECCENTRIC | LOAD | {"friction_tolerance": 0.5}),
    ("wedgelock", PATCHED | {"thread": "#6-32 button head"}),
    ("wedgelock", PATCHED | {"screw_scatter": 0.4, "scatter": 0.15}),
    ("wedgelock", WEDGELOCK | {"grade": "A4-80", "screw_scatter": 0.4}),
    ("wedgelock", WORN_PATCH),
    ("wedgelock", WEDGELOCK | {"worn_friction": 0.4, "retention": GEVS | SAWTOOTH}),
    (
        "wedgelock",
        WEDGELOCK
        | {"worn_friction": 0.45, "load_sharing": "center_anchored"}
        | {"retention": GEVS | SAWTOOTH | MODE | {"pulse": "half-sine", "duration": q(3, "min")}},
    ),
    (
        "wedgelock",
        without(WEDGELOCK, "ramps", "thread")
        | {"lock_series": "SW7 Magnum Force", "thermal": AT_ALTITUDE}
        | {"retention": GEVS | {"spectrum": "20 0.01; 80 0.04; 2000 0.007", "quality_factor": 15}},
    ),
    ("wedgelock", WEDGELOCK | {"retention": SHOCK | VIBRATION}),
    ("wedgelock", WEDGELOCK | {"retention": SHOCK | SAWTOOTH}),
    ("eccentric-cam", OVER_CENTRE),
    ("eccentric-cam", OVER_CENTRE | LOAD | {"stack": STACK | {"gap_tolerance": q(0.1, "mm")}}),
    ("eccentric-cam", OVER_CENTRE | LOAD | {"angle": q(170, "deg"), "stack": PRELOADED}),
    ("wedgelock", WEDGELOCK | {"rated_torque": q(10, "in-lb"), "torque_tolerance": 0.04}),
    ("power-screw", VISE | {"rated_torque": q(42, "Nm")}),
    ("screw", M4 | {"joint": IN_SERVICE | {"relaxation": 0.05, "tapped": INSERT}}),
    ("wedgelock", WORN_PATCH | {"scatter_basis": "maximum"}),
    ("wedgelock", WEDGELOCK | {"worn_friction": 0.4, "retention": SHOCK | VIBRATION}),
    ("wedgelock", WEDGELOCK | {"retention": GEVS | {"design_sigmas": 4}}),
    *(
        (name, design | more)
        for name, design in (("screw", SCREW), ("strap-clamp", STRAP))
        for more in (
            LOCKING | {"head_type": "countersunk"},
            WORN,
            WORN | {"scatter_basis": "maximum"},
            WORN | {"tightening_practice": "proof-75", "torque_tolerance": 0.04},
            {"tightening_practice": "proof-75", "thread": "5/16-18", "grade": "SAE 5"},
            {"tightening_practice": "proof-75", "grade": "A4-80", "head_type": "button"},
            {"tightening_practice": "vdi-2230", "grade": "8.8", "rated_torque": q(21, "Nm")},
        )
    ),
    (
        "screw",
        without(M4, "grade")
        | {"screw_yield_strength": q(820, "MPa"), "screw_tensile_strength": q(900, "MPa")}
        | {"required_force": q(200, "N"), "thread": "M4x0.5x16"}
        | {
            "joint": IN_SERVICE | {"screw_modulus": q(110, "GPa"), "screw_expansion": q(9, "ppm/K")}
        },
    ),
    *(("wedgelock", WEDGELOCK | slot) for slot in _SLOTS[2:]),
    ("wedgelock", WEDGELOCK | BORNE | _SLOTS[0] | {"rated_torque": q(10, "in-lb")}),
    ("wedgelock", WEDGELOCK | BORNE | {"worn_friction": 0.4}),
    ("rated-lock", RATED_LOCK | BORNE | LIMITS | {"required_force": q(500, "N")}),
    ("rated-lock", RATED_LOCK | {"torque": q(5, "in-lb"), "scatter_basis": "maximum"}),
    ("rated-lock", without(RATED_LOCK, "torque") | {"maximum_torque": q(7, "in-lb")}),
    *(("rated-lock", RATED_LOCK | slot) for slot in _SLOTS),
    ("rated-lock", {"rated_force": q(150, "lbf"), "scatter_basis": "maximum"}),
    ("screw", SCREW | BORNE),
    ("screw", M4 | BORNE | {"joint": IN_SERVICE}),
    ("strap-clamp", STRAP | BORNE),
    ("power-screw", VISE | BORNE),
    ("cam-lever", CAM_LEVER | BORNE),
    ("cam-lever", {"catalog_lever": "GN 927-82", "hand_force": q(180, "N")} | BORNE),
    ("eccentric-cam", ECCENTRIC | BORNE),
    ("eccentric-cam", OVER_CENTRE | BORNE),
    (
        "cam-lever",
        without(CAM_LEVER, "rim_friction", "axis_friction") | DRY_STEEL | {"parts": PARTS},
    ),
    ("eccentric-cam", ECCENTRIC | LOAD | {"parts": PARTS}),
    ("eccentric-cam", OVER_CENTRE | {"parts": PARTS, "stack": STACK | {"clearance": q(0.5, "mm")}}),
]
