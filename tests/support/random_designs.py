"""Seeded designs that differ in which fields they give, as well as in their numbers and words."""

import random

from msgspec import to_builtins

from clampforce.formats.text import from_texts
from clampforce.models import MODELS

# Designation, diameter and pitch in mm.
_THREADS = (
    ("M2.5", 2.5, 0.45),
    ("M3", 3, 0.5),
    ("M4", 4, 0.7),
    ("M6", 6, 1),
    ("M7", 7, 1),
    ("M8x1", 8, 1),
    ("M10x1.25", 10, 1.25),
    ("M14", 14, 2),
    ("M20", 20, 2.5),
    ("#6-32", 3.5, 0.8),
    ("#10-32", 4.8, 0.8),
    ("3/8-16", 9.5, 1.6),
)
_WORDS = [
    "x 20 mm",
    "SHCS",
    "countersunk",
    "button head",
    "hex head",
    "DIN 7984",
    "hex flange",
    "nyloc",
    "nylon patch",
    "brass",
    "set screw",
    "oiled",
    "zinc plated",
    "Acmeco",
]
_GRADES = "8.8", "10.9", "12.9", "A2-70", "A4-80", "9.8", "18-8", "A574"
_MATERIALS = "6061-T6", "7075-T6", "304", "mild steel", "Ti-6Al-4V"


class _Draw(random.Random):
    """Builds texts by dotted path. A number is drawn within a factor of its usual value."""

    def near(self, usual, unit="", spread=1.6):
        return f"{usual * spread ** self.uniform(-1, 1):.4g} {unit}".strip()

    def some(self, chance=0.3, **texts):
        return {path: text for path, text in texts.items() if self.random() < chance}

    def one(self, *choices):
        return self.choice(choices)

    def group(self, name, texts):
        return {f"{name}.{path}": text for path, text in texts.items()}

    def band(self, torque, force):
        return self.some(
            scatter=self.near(0.25),
            scatter_basis="maximum",
            torque_tolerance=self.near(0.05),
            maximum_torque=self.near(1.3 * torque, "Nm"),
            required_force=self.near(0.4 * force, "N", 3),
        ) | self.some(
            0.15,
            rated_torque=self.near(1.2 * torque, "Nm"),
            maximum_force=self.near(2.5 * force, "N", 2),
        )

    def drive(self, stress=220):
        """The screw's inputs, its diameter, and about the tension that its torque gives."""
        name, d, pitch = self.choice(_THREADS)
        force = stress * 0.55 * d * d
        torque = 0.2 * d * force / 1000
        texts = {"torque": self.near(torque * self.one(1, 1, 1, 1, 1, 5), "Nm")}
        texts |= self.one(
            {"thread": name},
            {"thread": name},
            {"thread": " ".join([name, *self.sample(_WORDS, self.one(1, 2))])},
            {"screw_diameter": f"{d} mm", "pitch": f"{pitch} mm"},
        )
        grade = {"grade": self.choice(_GRADES)}
        texts |= self.one({}, grade, grade, {"screw_yield_strength": self.near(600, "MPa")})
        locking = {"prevailing_torque": self.near(0.15 * torque, "Nm")}
        worn = {"minimum_prevailing_torque": self.near(0.03 * torque, "Nm")}
        texts |= self.one({}, {}, {}, locking, locking | worn)
        return texts | self.band(torque, force), d, force

    def seated(self):
        texts, d, force = self.drive()
        long_form = {"thread_friction": self.near(0.13), "head_friction": self.near(0.13)}
        texts |= self.one({}, {"nut_factor": self.near(0.2)}, {"finish": "oiled"}, long_form)
        texts |= self.some(0.25, tightening_practice=self.one("vdi-2230", "proof-75"))
        texts |= self.some(0.15, bearing_diameter=f"{1.35 * d:.4g} mm")
        if " " not in texts.get("thread", ""):
            texts |= self.some(head_type=self.one("hex", "countersunk", "button", "low", "socket"))
        return texts, d, force

    def part(self, **own):
        figures = {"elastic_modulus": self.near(self.one(70, 200, 3), "GPa"), **own}
        limit = self.some(0.6, bearing_limit=self.near(500, "MPa"))
        listed = {"material": self.choice(_MATERIALS)}
        return self.one(listed, listed, listed | limit, figures | limit)

    def joint(self, d, force):
        def layer():
            expansion = self.near(16, "ppm/K")
            return {"thickness": self.near(2 * d, "mm", 3)} | self.part(thermal_expansion=expansion)

        tapped = {"engagement": self.near(1.5 * d, "mm", 3)}
        tapped |= self.part(tensile_strength=self.near(400, "MPa"))
        tapped |= self.some(0.2, pull_out_force=self.near(2 * force, "N", 2))
        texts = self.group("part", layer()) | self.one({}, {}, self.group("second_part", layer()))
        texts |= self.one({}, self.group("tapped", tapped))
        texts |= self.some(
            0.2,
            head_diameter=self.near(2.2 * d, "mm", 1.3),
            hole_diameter=f"{1.06 * d:.4g} mm",
            outer_diameter=self.near(2.5 * d, "mm"),
            embedding=self.near(4, "um"),
            screw_stiffness=self.near(30 * d, "kN/mm"),
            part_stiffness=self.near(150 * d, "kN/mm"),
            assembly_temperature=self.near(30, "degC"),
            minimum_temperature="-40 degC",
            maximum_temperature=self.near(120, "degC"),
            slip_friction=self.near(0.15),
        )
        if "embedding" not in texts:
            texts |= self.some(0.25, relaxation=self.near(0.1, spread=3))
        loads = {
            "axial_load": self.near(force / 8, "N", 4),
            "shear_load": self.near(force / 80, "N", 4),
        }
        return texts | self.some(0.5, **loads)

    def screw(self):
        texts, d, force = self.seated()
        if self.random() < 0.3:
            return texts
        if "screw_yield_strength" in texts:
            texts |= {"joint.screw_modulus": "110 GPa", "joint.screw_expansion": "9 ppm/K"}
            texts |= self.some(0.5, screw_tensile_strength="1000 MPa")
        else:
            texts.setdefault("grade", self.choice(_GRADES))
        return texts | self.group("joint", self.joint(d, force))

    def strap_clamp(self):
        return self.seated()[0] | {"heel_to_stud": self.near(50, "mm"), "heel_to_work": "90 mm"}

    def wedgelock(self):
        texts, _, force = self.drive(150)
        texts |= self.one({"ramps": self.one("2", "4", "6")}, {"segments": self.one("3", "5")})
        two = {"wall_friction": self.near(0.2), "ramp_friction": self.near(0.2)}
        texts |= self.one({"friction": self.near(0.25)}, two)
        texts |= self.some(
            ramp_angle=self.near(35, "deg", 1.3),
            nut_factor=self.near(0.25),
            load_sharing=self.one("end_anchored", "center_anchored"),
            screw_scatter=self.near(0.3),
            worn_friction=self.near(0.35),
        )
        return texts | self.slot(force)

    def rated_lock(self):
        texts = {"rated_force": self.near(1800, "N")} | self.slot(1500)
        if self.random() < 0.2:
            return texts | self.some(scatter=self.near(0.25), required_force=self.near(900, "N"))
        torque = self.some(0.8, torque=self.near(0.6, "Nm", 1.3))
        return texts | self.band(0.65, 1000) | torque | {"rated_torque": "6 in-lb"}

    def slot(self, force):
        """A module to hold and to cool, or neither, for a lock of about this force."""
        random_load = {"psd": "0.04 g^2/Hz", "natural_frequency": "300 Hz", "quality_factor": "10"}
        held = {"mass": self.near(force / 3000, "kg", 3), "friction": "0.2"}
        shock = {"acceleration": "40 g"}
        pulse = shock | {"pulse": self.one("half-sine", "sawtooth"), "pulse_duration": "11 ms"}
        mode = self.some(0.5, natural_frequency=self.near(200, "Hz", 4), quality_factor="12")
        spectrum = {"spectrum": self.one("navmat-p-9492", "20 0.02; 500 0.02; 2000 0.001")} | mode
        random_load |= self.some(duration="1 h")
        held |= self.one(
            shock, shock, random_load, shock | random_load, pulse | mode, spectrum, pulse | spectrum
        )
        held |= self.some(0.2, sine_acceleration=self.near(8, "g", 3))
        if not held.keys() & {"natural_frequency", "quality_factor"}:
            held |= self.some(0.5, response="rigid")
        face = {"rms_roughness": "1 um", "conductivity": "167 W/mK", "microhardness": "1 GPa"}
        rated = {"resistance": "0.1 K/W", "force": f"{force:.0f} N", "fixed_resistance": "0.04 K/W"}
        heat = {"heat_per_lock": self.near(25, "W"), "contact_area": "800 mm^2"}
        heat |= self.some(0.7, maximum_temperature_rise=self.near(2, "K", 4))
        faces = self.group("surfaces.frame", face) | self.group("surfaces.wall", face)
        heat |= self.one(self.group("rated", rated), faces)
        edge = {
            "wall_temperature": "70 degC",
            "maximum_edge_temperature": self.near(74, "degC", 1.1),
        }
        heat |= self.one({}, edge)
        texts = self.one({}, self.group("retention", held))
        return texts | self.one({}, self.group("thermal", heat))

    def power_screw(self):
        by_hand = {"hand_force": self.near(200, "N"), "hand_arm": "150 mm"}
        texts = self.one({"torque": self.near(self.one(30, 30, 900), "Nm")}, by_hand)
        form = {"pitch": self.one("4 mm", "6 TPI"), "thread_form": self.one("square", "acme")}
        texts |= self.one(
            {"thread": self.one("Tr20x4", "Tr20x8(P4)", "3/4-6 Acme")},
            {"thread": "Tr20x8", "pitch": self.one("2 mm", "4 mm")},
            {"thread": "Tr20x8", "starts": "2"},
            {"screw_diameter": "20 mm"} | form | self.some(starts="2", mean_diameter="17.5 mm"),
            {"mean_diameter": "18 mm"} | form,
        )
        collar = {"collar_friction": self.near(0.12), "collar_diameter": "24 mm"}
        strength = {"screw_yield_strength": self.near(250, "MPa", 3)}
        texts |= self.one({}, collar) | self.one({}, strength | self.some(root_diameter="15 mm"))
        return texts | {"thread_friction": self.near(0.14)} | self.band(30, 12_000)

    def load(self):
        factor = self.one({"load_type": "static"}, {"required_safety_factor": self.near(2)})
        return self.one({}, factor, *[factor | {"required_force": self.near(2, "kN", 4)}] * 3)

    def cam(self):
        texts = {"hand_force": self.near(200, "N"), "hand_arm": self.near(90, "mm")}
        for place in ("rim", "axis"):
            texts |= self.one(
                {f"{place}_friction": self.near(0.12, spread=2)},
                {f"{place}_pairing": "steel/steel"},
            )
        texts |= self.some(0.2, maximum_force=self.near(6, "kN", 3))
        parts = {"width": self.near(12, "mm"), "yield_strength": self.near(700, "MPa", 2)}
        parts["pin_yield_strength"] = self.near(150, "MPa", 4)
        texts |= self.one({}, {}, self.group("parts", parts))
        return texts | self.load() | self.some(friction_tolerance=self.near(0.3))

    def cam_lever(self):
        if self.random() < 0.2:
            return {"catalog_lever": "GN 927-82"} | self.some(hand_force="150 N") | self.load()
        rise = self.one({"stroke": self.near(2.5, "mm")}, {"wedge_coefficient": self.near(0.14)})
        return (
            self.cam() | {"rim_arm": "11.5 mm", "axis_arm": self.one("5 mm", "5 mm", "1 mm")} | rise
        )

    def eccentric_cam(self):
        disc = {"cam_radius": "20 mm", "eccentricity": self.near(3.5, "mm"), "pin_radius": "6 mm"}
        disc |= self.some(0.1, pin_radius="1 mm")
        if self.random() < 0.5:
            return self.cam() | disc | {"angle": f"{self.uniform(20, 180):.1f} deg"}
        stack = {"stiffness": self.near(3, "kN/mm", 5), "gap": f"{self.uniform(-3, 8):.2f} mm"}
        stack |= self.some(0.5, gap_tolerance=self.near(0.2, "mm", 3))
        stack |= self.some(0.3, clearance=self.near(1, "mm", 3))
        stop = {"angle": f"{self.uniform(100, 230):.1f} deg"}
        return self.cam() | disc | stop | self.group("stack", stack)


def random_texts(count, seed=0):
    """Each design's model and its texts by dotted path. The largest models come up most often."""
    draw = _Draw(seed)
    names = [*MODELS, "screw", "screw", "screw", "wedgelock"]
    for name in draw.choices(names, k=count):
        yield name, getattr(draw, name.replace("-", "_"))()


def as_json(name, texts):
    return to_builtins(from_texts(MODELS[name], texts))


def random_designs(count, seed=0):
    return [(name, as_json(name, texts)) for name, texts in random_texts(count, seed)]


_FINISHES = "zinc", "oiled", "waxed", "cadmium", "black", "no such finish"
_IN_NAMES = "", "", "", " 8.8", " A2-70", " A4", " stainless", " 8.8 10.9"


def similar_screws(count, each, seed=0):
    """For each of `count` designs, `each` that differ from it in thread, grade and finish."""
    rng = random.Random(seed)
    for name, texts in random_texts(count, seed):
        if "thread" not in texts or name == "power-screw":
            continue
        words = rng.sample(_WORDS, 2)
        for _ in range(each):
            size = rng.choice([*(row[0] for row in _THREADS), "M5.5", "1/4", "M99"])
            length = rng.choice([" x 12 mm", " x 30 mm", " x 50 mm"])
            extras = [rng.choice(_IN_NAMES), *(f", {w}" for w in words if rng.random() < 0.15)]
            changed = {
                "thread": size + (length + "".join(extras)) * (rng.random() < 0.9),
                "grade": rng.choice([*_GRADES, "SAE 5"]),
                "finish": rng.choice(_FINISHES),
            }
            yield name, texts | {path: text for path, text in changed.items() if path in texts}
