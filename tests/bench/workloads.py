"""The benchmark's requests. No two items are alike."""

import csv
import io
import json
import random

import numpy as np
import xlsxwriter

THREADS = ("#4-40", "#6-32", "#8-32", "#10-32")
INCH_POUND = 0.1129848290276167
SAMPLES = 1_000_000


def wedgelocks(count):
    """None of them draws a warning."""
    rng = random.Random(1)
    return [
        {
            "torque": {"value": round(rng.uniform(4, 7), 6), "unit": "lbf*in"},
            "thread": rng.choice(THREADS),
            "ramps": rng.randint(2, 6),
            "ramp_angle": {"value": round(rng.uniform(30, 45), 4), "unit": "deg"},
            "friction": round(rng.uniform(0.1, 0.4), 6),
        }
        for _ in range(count)
    ]


# Each thread with a middling torque, in lbf*in, and the grades that it comes in.
SCREWS = {
    "#4-40": (4.5, ("A4-80", "A574")),
    "#6-32": (8, ("A4-80", "A574")),
    "#8-32": (15, ("A4-80", "A574")),
    "#10-32": (24, ("A4-80", "A574")),
    "M3": (7, ("A2-70", "8.8", "12.9")),
    "M4": (16, ("A2-70", "8.8", "12.9")),
}


def _quantity(value, unit):
    return {"value": round(value, 4), "unit": unit}


def mixed(count):
    """Wedgelocks with a grade and a load, of which about half draw a warning."""
    rng, designs = random.Random(2), wedgelocks(count)
    for design in designs:
        thread = rng.choice(list(SCREWS))
        torque, grades = SCREWS[thread]
        design |= {
            "torque": _quantity(torque * rng.uniform(0.7, 1.25), "lbf*in"),
            "thread": thread,
            "grade": rng.choice(grades),
            "retention": {
                "mass": _quantity(rng.uniform(0.3, 1.5), "kg"),
                "friction": 0.2,
                "acceleration": _quantity(rng.choice((20, 40, 75)), "g"),
            },
        }
    return designs


def modules(count, **loads):
    """The mixed wedgelocks, each with its own natural frequency under these further loads."""
    rng, designs = random.Random(1), mixed(count)
    for design in designs:
        design["retention"] |= loads | {"natural_frequency": _quantity(rng.uniform(80, 900), "Hz")}
    return designs


def joints(count):
    """Screws tapped into aluminium, with loads and a range of temperature."""
    rng = random.Random(3)
    return [
        {
            "torque": _quantity(torque * rng.uniform(0.8, 1.2), "N*m"),
            "thread": thread,
            "grade": rng.choice(("A2-70", "8.8")),
            "joint": {
                "part": {"thickness": _quantity(rng.uniform(5, 15), "mm"), "material": "6061-T6"},
                "tapped": {
                    "engagement": _quantity(rng.uniform(8, 14), "mm"),
                    "material": "6061-T6",
                },
                "minimum_temperature": _quantity(-55, "degC"),
                "maximum_temperature": _quantity(85, "degC"),
                "axial_load": _quantity(rng.uniform(50, 600), "N"),
                "shear_load": _quantity(rng.uniform(5, 60), "N"),
            },
        }
        for thread, torque in rng.choices((("M4", 1.8), ("M5", 3.5), ("M6", 6)), k=count)
    ]


# Each size with its diameter in mm; and each grade with about its yield strength in MPa.
METRIC = {f"M{size:g}": size for size in (2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16)}
INCH = {"#4-40": 2.84, "#6-32": 3.51, "#8-32": 4.17, "#10-32": 4.83, "1/4-20": 6.35, "3/8-16": 9.53}
METRIC_GRADES = {"4.8": 340, "8.8": 640, "10.9": 940, "12.9": 1100, "A2-70": 450, "A4-80": 600}
INCH_GRADES = {"A574": 1050, "A286": 590, "18-8": 180}


def _listed_screw(rng):
    size, diameter = rng.choice([*METRIC.items(), *INCH.items()])
    if size in METRIC:
        grades, lengths = METRIC_GRADES, (10, 12, 16, 20, 25, 30, 35, 40, 50, 60)
        thread = f"{size}x{rng.choice(lengths)}"
    else:
        grades, lengths = INCH_GRADES, ("1/4", "3/8", "1/2", "5/8", "3/4", "1", "1 1/4", "1 1/2")
        thread = f'{size} x {rng.choice(lengths)}"'
    grade = rng.choice(list(grades))
    # A preload, in N, that such a screw just bears.
    force = 0.28 * grades[grade] * diameter**2
    torque = 0.2 * force * diameter / 1000
    design = {"torque": _quantity(torque * rng.uniform(0.6, 1.25), "N*m")}
    design |= {"thread": thread, "grade": grade}
    if rng.random() < 0.5:
        design["finish"] = rng.choice(("zinc", "plain", "black-oxide", "oiled", "cadmium"))
    if rng.random() < 0.5:
        design["required_force"] = _quantity(force * rng.uniform(0.1, 0.6), "N")
    if rng.random() < 0.3:
        design["prevailing_torque"] = _quantity(torque * rng.uniform(0.03, 0.15), "N*m")
    return design


def real_list(count, *, with_torques=True):
    """Screws of 16 sizes with lengths in their names, nine grades, and inputs that come and go."""
    rng = random.Random(4)
    designs = [_listed_screw(rng) for _ in range(count)]
    for design in () if with_torques else designs:
        del design["torque"]
    return designs


def batch(designs, model="wedgelock"):
    items = [{"id": f"A-{number}", model: design} for number, design in enumerate(designs)]
    return json.dumps({"items": items}).encode()


def _cells(design, prefix=""):
    for name, value in design.items():
        if isinstance(value, dict) and "unit" in value:
            yield f"{prefix}{name} [{value['unit']}]", value["value"]
        elif isinstance(value, dict):
            yield from _cells(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def lines(designs, model="wedgelock"):
    """Designs as a header and rows, with the units in the header."""
    records = [
        {"id": f"A-{number}", "model": model, **dict(_cells(design))}
        for number, design in enumerate(designs)
    ]
    header = list(dict.fromkeys(name for record in records for name in record))
    return [header, *([record.get(name, "") for name in header] for record in records)]


def table(designs, model="wedgelock"):
    text = io.StringIO()
    csv.writer(text).writerows(lines(designs, model))
    return text.getvalue().encode()


def workbook(designs):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for index, line in enumerate(lines(designs)):
            sheet.write_row(index, 0, line)
    return file.getvalue()


def largest_batch():
    """Near both limits: 100,000 items with retention and cooling, in about 60 MiB."""
    extra = {
        "grade": "A4-80",
        "retention": {
            "mass": {"value": 0.7, "unit": "kg"},
            "friction": 0.2,
            "acceleration": {"value": 40, "unit": "g"},
        },
        "thermal": {
            "heat_per_lock": {"value": 25, "unit": "W"},
            "contact_area": {"value": 1.2, "unit": "in^2"},
            "rated": {
                "resistance": {"value": 0.1, "unit": "K/W"},
                "force": {"value": 400, "unit": "lbf"},
                "fixed_resistance": {"value": 0.04, "unit": "K/W"},
            },
        },
    }
    return batch(design | extra for design in wedgelocks(100_000))


MODULE = {
    "thread": "#6-32",
    "grade": "A4-80",
    "ramps": 4,
    "friction": 0.3,
    "retention": {
        "mass": _quantity(0.7, "kg"),
        "friction": 0.2,
        "acceleration": _quantity(40, "g"),
    },
}
RANGES = [
    {"field": "friction", "min": 0.25, "max": 0.35},
    {"field": "nut_factor", "min": 0.2, "max": 0.3},
    {"field": "ramp_angle", "min": 44, "max": 46, "unit": "deg"},
]
SPECIFY = json.dumps({"input": MODULE}).encode()


def longest_fit():
    """The most readings that a fit takes, each from a part of its own."""
    rng = random.Random(5)
    readings = [
        {
            "applied": _quantity(20, "N*m"),
            "measured": _quantity(rng.gauss(12_500, 900), "N"),
            "specimen": f"S-{number}",
        }
        for number in range(10_000)
    ]
    return json.dumps({"input": {"thread": "M8"}, "readings": readings}).encode()


TOLERANCE = json.dumps(
    {
        "input": {"thread": "#6-32", "ramps": 4},
        "vary": [
            {"field": "torque", "min": 9, "max": 11, "unit": "lbf*in"},
            {"field": "friction", "min": 0.2, "max": 0.4},
            {"field": "nut_factor", "min": 0.2, "max": 0.3},
        ],
        "samples": SAMPLES,
    }
).encode()


def tolerance_in_numpy():
    """The same sampling, formula and percentiles, written directly."""
    rng = np.random.default_rng(0)
    torque = rng.uniform(9 * INCH_POUND, 11 * INCH_POUND, SAMPLES)
    mu, nut_factor = rng.uniform(0.2, 0.4, SAMPLES), rng.uniform(0.2, 0.3, SAMPLES)
    slope = np.tan(np.radians(45))
    per_ramp = (1 - mu * slope) / (slope + mu + mu * (1 - mu * slope))
    force = 4 * per_ramp * torque / (nut_factor * 0.138 * 0.0254)
    return force.mean(), force.std(), np.percentile(force, [1, 5, 50, 95, 99])


def sweep(*outputs):
    axes = [
        {"field": "torque", "unit": "lbf*in", "start": 5, "stop": 15, "steps": 1000},
        {"field": "friction", "start": 0.1, "stop": 0.4, "steps": 1000},
    ]
    request = {"input": {"thread": "#6-32", "ramps": 4}, "axes": axes, "outputs": outputs}
    return json.dumps(request).encode()


SWEEP = sweep("clamping_force")
LARGEST_SWEEP = sweep(
    "clamping_force",
    "minimum_clamping_force",
    "maximum_clamping_force",
    "end_anchored_clamping_force",
    "multiplier",
    "efficiency",
)


# --- Small requests that are costly ---

# Its row of totals has a note of nearly 1 MiB.
LONG_NOTE = b"id,model,thread,torque,Notes\nA,screw,M6,8 Nm,\nTotal,,,,%bx\n" % (b" " * 10**6)


def sweep_of_quality(**loads):
    """Eighty quality factors, each of which needs a response table of its own."""
    design = MODULE | {"torque": _quantity(8, "lbf*in"), "retention": MODULE["retention"] | loads}
    values = np.geomspace(1, 900_000, 80).tolist()
    axes = [{"field": "retention.quality_factor", "values": values}]
    return json.dumps({"input": design, "axes": axes}).encode()


def wide_spectra(count):
    """Each module has its own spectrum, as wide as is allowed."""
    designs = mixed(count)
    for number, design in enumerate(designs):
        spectrum = f"0.01 0.001; {100 + number} 0.04; 1000000 0.001"
        design["retention"] |= {"spectrum": spectrum, "quality_factor": 13}
    return batch(designs)


def descriptions_with_digits():
    """More than the caches hold, so that each request reads them afresh."""
    rng = random.Random(6)
    digits = ("".join(rng.choices("123456789", k=225)) for _ in range(5000))
    rows = (f"{n},Socket head screw M6x20 8.8 {each}\n" for n, each in enumerate(digits))
    return ("Part,Description\n" + "".join(rows)).encode()


def longest_fit_with_labels():
    labels = dict.fromkeys(("part_number", "revision"), "中" * 256)
    return json.dumps(json.loads(longest_fit()) | labels).encode()


# --- A real bill of materials, in which no two descriptions are alike ---

_HEADS = "Socket head cap screw", "Hex bolt", "Button head screw", "Countersunk screw", "SHCS"
_FINISHES = "", ", zinc", ", black oxide", ", plain", ", passivated", ", oiled"


def distinct_descriptions(count, seed):
    """A table of screws with their heads, lengths, grades and finishes in their descriptions."""
    rng, descriptions = random.Random(seed), {}
    while len(descriptions) < count:
        if rng.random() < 0.7:
            size, grades = f"{rng.choice(list(METRIC))}x{rng.randint(10, 120)}", METRIC_GRADES
        else:
            size, grades = f'{rng.choice(list(INCH))} x {rng.randint(4, 32) / 8:g}"', INCH_GRADES
        words = rng.choice(_HEADS), size, rng.choice(list(grades)), rng.choice(_FINISHES)
        descriptions["{} {}, {}{}".format(*words)] = None
    rows = (
        f'100-{n},screw,"{text.replace(chr(34), " in")}"\n' for n, text in enumerate(descriptions)
    )
    return ("id,model,Description\n" + "".join(rows)).encode()


SHEETS = 100


def sheets_to_print():
    return table(real_list(SHEETS, with_torques=False), "screw")
