// Where each model's inputs stand in the form. An input that is not named here stands in a last section.
//
// A section has `main` entries, and `more` that are folded away. An entry is an input's path, a group's path for
// its inputs, or a choice among options. An option has entries too. It `also` owns, or `requires`, inputs that stand elsewhere.

// A choice whose list takes the place of its first input's label.
const either = (...options) => ({ options: options.map((each) => (each.also ? each : { entries: [each].flat() })) });
const choice = (title, ...options) => ({ title, options });
const section = (title, main, more = [], hint = "") => ({ title, main, more, hint });
const within = (group, names) => names.split(" ").map((name) => `${group}.${name}`);

const THREAD = either("thread", ["screw_diameter", "pitch"]);
const STRENGTH = either("grade", { entries: ["screw_yield_strength"], also: ["screw_tensile_strength"] });
const SCATTER = ["scatter", "scatter_basis"];
const RUNNING_TORQUE = ["prevailing_torque", "minimum_prevailing_torque"];
const LIMITS = section("Requirements", ["required_force", "maximum_force", "rated_torque", "maximum_torque"]);

const MODULE = [
  section(
    "Module",
    within("retention", "mass friction response required_safety_factor"),
    within("retention", "natural_frequency quality_factor locks friction_faces"),
    "To check that it holds under shock or vibration.",
  ),
  section("Shock", within("retention", "acceleration pulse pulse_duration"), ["retention.dynamic_factor"]),
  section("Vibration", [
    either("retention.spectrum", "retention.psd"),
    either("retention.duration", "retention.design_sigmas"),
    "retention.sine_acceleration",
  ]),
  section(
    "Cooling",
    [
      ...within("thermal", "heat_per_lock wall_temperature maximum_edge_temperature"),
      choice(
        "Resistance from",
        { name: "A datasheet", entries: ["thermal.rated"] },
        {
          name: "The surfaces",
          entries: [
            ...["frame", "wall"].flatMap((face) => within(`thermal.surfaces.${face}`, "rms_roughness conductivity microhardness")),
            "thermal.surfaces.gap",
          ],
          also: ["thermal.surfaces"],
        },
      ),
      "thermal.contact_area",
    ],
    ["thermal.maximum_temperature_rise", "thermal.surfaces"],
    "To check the temperature of the card’s edge.",
  ),
];

const SEATED_SCREW = section(
  "Screw",
  [
    "torque",
    "torque_tolerance",
    THREAD,
    STRENGTH,
    either("finish", { entries: ["nut_factor"], also: ["fitted_finish"] }, ["thread_friction", "head_friction"]),
  ],
  ["head_type", "tightening_practice", "bearing_diameter", ...RUNNING_TORQUE, ...SCATTER, "fitted_finish", "screw_tensile_strength"],
);

const CAM_FRICTIONS = [either("rim_friction", "rim_pairing"), either("axis_friction", "axis_pairing")];
const CAM_LOAD = section("Load", ["required_force", "load_type"], ["required_safety_factor", "maximum_force"]);
const CAM_PARTS = section(
  "Cam and pin materials",
  within("parts", "width yield_strength pin_yield_strength"),
  ["parts"],
  "To check the pin’s strength and the contact’s stress.",
);

// `required` has the inputs that must be given wherever they are shown, besides those that the API marks.
const LAYOUTS = {
  wedgelock: {
    required: ["thread", "screw_diameter", "ramps", "segments", "friction"],
    sections: [
      section(
        "Lock",
        ["torque", "torque_tolerance", THREAD, STRENGTH, either("ramps", "segments"), "ramp_angle", "friction"],
        [
          "lock_series",
          "load_sharing",
          "wall_friction",
          "ramp_friction",
          "worn_friction",
          "nut_factor",
          ...RUNNING_TORQUE,
          ...SCATTER,
          "screw_scatter",
        ],
      ),
      LIMITS,
      ...MODULE,
    ],
  },
  "rated-lock": {
    sections: [
      section("Lock", ["rated_force", "rated_torque", "torque", "torque_tolerance"], SCATTER),
      section("Requirements", ["required_force", "maximum_force", "maximum_torque"]),
      ...MODULE,
    ],
  },
  "cam-lever": {
    required: [
      "catalog_lever",
      "hand_arm",
      "rim_arm",
      "axis_arm",
      "stroke",
      "wedge_coefficient",
      "rim_friction",
      "rim_pairing",
      "axis_friction",
      "axis_pairing",
    ],
    sections: [
      section(
        "Lever",
        [
          choice(
            "Lever given by",
            {
              name: "Its geometry",
              entries: ["hand_arm", "rim_arm", "axis_arm", either("stroke", "wedge_coefficient"), ...CAM_FRICTIONS],
              also: ["parts", "friction_tolerance"],
              requires: ["hand_force"],
            },
            { name: "A part number", entries: ["catalog_lever"] },
          ),
          "hand_force",
        ],
        ["friction_tolerance"],
      ),
      CAM_LOAD,
      CAM_PARTS,
    ],
  },
  "eccentric-cam": {
    required: ["rim_friction", "rim_pairing", "axis_friction", "axis_pairing"],
    sections: [
      section("Cam", ["cam_radius", "eccentricity", "pin_radius", ...CAM_FRICTIONS], ["friction_tolerance"]),
      section("Lever", ["hand_force", "hand_arm", "angle"]),
      CAM_LOAD,
      section("Stack", ["stack"], [], "The springy parts that the cam closes on."),
      CAM_PARTS,
    ],
  },
  screw: {
    required: ["thread", "screw_diameter"],
    sections: [
      SEATED_SCREW,
      LIMITS,
      section(
        "Clamped parts and washer",
        within("joint", "part.thickness part.material head_diameter"),
        within(
          "joint",
          "part second_part head hole_diameter outer_diameter shank_length part_stiffness screw_stiffness screw_modulus screw_expansion",
        ),
        "To check what is left of the preload in service. For a hard washer, give its diameter.",
      ),
      section("Tapped hole", within("joint.tapped", "engagement material"), ["joint.tapped"], "Leave it empty for a nut."),
      section(
        "Service",
        within("joint", "axial_load shear_load minimum_temperature maximum_temperature"),
        within("joint", "slip_friction required_safety_factor assembly_temperature load_introduction embedding relaxation"),
      ),
    ],
  },
  "power-screw": {
    required: ["torque", "hand_force", "hand_arm", "thread", "screw_diameter", "pitch", "thread_form"],
    sections: [
      section("Drive", [either("torque", ["hand_force", "hand_arm"]), "torque_tolerance"], SCATTER),
      section(
        "Screw",
        [either("thread", ["screw_diameter", "pitch", "thread_form"]), "thread_friction", "screw_yield_strength"],
        ["starts", "mean_diameter", "root_diameter"],
      ),
      section("Collar", ["collar_friction", "collar_diameter"]),
      LIMITS,
    ],
  },
  "strap-clamp": {
    required: ["thread", "screw_diameter"],
    sections: [{ ...SEATED_SCREW, title: "Stud" }, section("Strap", ["heel_to_stud", "heel_to_work"]), LIMITS],
  },
};

export const isWithin = (path, group) => path === group || path.startsWith(`${group}.`);

// The paths that entries name, in all their options.
export const namedIn = (entries) => entries.flatMap((entry) => (entry.options ? entry.options.flatMap((option) => namedIn(option.entries)) : entry));

// A model's layout, in which each of its inputs stands once, by its own path.
export function layoutOf(model) {
  const { sections = [], required = [] } = LAYOUTS[model.name] ?? {};
  const paths = model.inputs.filter(({ type }) => type !== "group").map(({ path }) => path);
  const placed = new Set(namedIn(sections.flatMap(({ main, more }) => [...main, ...more])));
  const inputsOf = (name) => (paths.includes(name) ? [name] : paths.filter((path) => isWithin(path, name) && !placed.has(path)));
  const expanded = (entries) =>
    entries.flatMap((entry) =>
      entry.options ? { ...entry, options: entry.options.map((option) => ({ ...option, entries: expanded(option.entries) })) } : inputsOf(entry),
    );
  const own = sections.map((each) => ({ ...each, main: expanded(each.main), more: expanded(each.more) }));
  const named = namedIn(own.flatMap(({ main, more }) => [...main, ...more]));
  return {
    required,
    sections: [
      ...own,
      section(
        "Other inputs",
        paths.filter((path) => !named.includes(path)),
      ),
    ],
  };
}

export const sectionOf = (model, path) =>
  layoutOf(model).sections.find(({ main, more }) => namedIn([...main, ...more]).some((each) => isWithin(each, path)));
