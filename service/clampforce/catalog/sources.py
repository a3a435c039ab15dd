"""Where the equations and figures come from."""

WAVETHERM = 'WaveTherm, "How SOLIDWEDGE Clamping Force Is Calculated".'
GN_927 = (
    'JW Winco, "Clamping and Manual Forces in Clamping Levers with Eccentrical Cam" (GN 927), '
    "with two misprints corrected from Ganter's German original."
)
VDI_2230 = "VDI 2230: long-form torque, permissible preload and table A1, read in a secondary copy."
SHIGLEY = "Shigley's Mechanical Engineering Design: nut factors by finish."
FINISHES = (
    "Nut factors for black, zinc, lubricated, cadmium and anti-seize: Shigley's Mechanical "
    "Engineering Design. For plain, black-oxide, oiled, waxed and galvanized: sellers' charts."
)
TORQUE_TABLES = (
    "Tightening practices: VDI 2230's tables for a friction of 0.12, and sellers' inch charts for "
    "75 % of proof load. Both were read in secondary copies."
)
NASA_5020 = "NASA-STD-5020B, table 3: preload scatter under torque control."
GRADES = (
    "Minimum strengths of ISO 898-1, ISO 3506-1, SAE J429 and the ASTM grades, read in sellers' "
    "and textbook copies. Confirm them against the standard that your drawing calls."
)
THREADS = (
    "ISO metric coarse and fine, UNC, UNF and UNEF series, as tabulated by FreeCAD "
    "(src/Mod/PartDesign/App/FeatureHole.cpp). Numbered sizes are 0.060 + 0.013 n inch."
)
POWER_SCREWS = "Shigley's Mechanical Engineering Design: torque and efficiency of power screws."
JOINT = "VDI 2230: resiliences, embedding and working loads, read in secondary copies."
STRIPPING = (
    "FED-STD-H28/2B: shear areas of threads, and the engagement at which the screw breaks first; "
    "with the limit sizes of classes 2A/2B, and of 6g/6H from tables and ISO 965-1's formulas."
)
HEADS = (
    "Bearing faces of ISO 4762, ISO 4014 and ASME B18.3 as tabulated in FreeCAD's Fasteners "
    "workbench, heads of DIN 7991 as in the tool BAT, and ISO 273's medium holes from secondary "
    "copies. The scopes of ISO 14581 and ISO 7380-2 give countersunk and button heads 80 % of the "
    "load."
)
MATERIALS = (
    "Minimum or customary properties, and VDI 2230's bearing limits, from secondary tables. "
    "Confirm them for your stock."
)
MILES = "Miles' equation for a single mode under random vibration, at three sigma."
SPECTRA = (
    "Spectra of GSFC-STD-7000, NAVMAT P-9492 and MIL-STD-810H, read in transcriptions. Each "
    "integrates to its published total. Confirm it against your test's specification."
)
RESPONSE = (
    'T. Irvine, "An Introduction to the Vibration Response Spectrum", as quoted in pyYeti: the rms '
    "response of one mode, integrated over the spectrum."
)
SHOCK = "Peak absolute response of one mode to a pulse: computed by this project, not measured."
PEAKS = "T. Irvine: the expected highest peak of a random vibration, from its number of cycles."
CROSSINGS = "Harris' Shock and Vibration Handbook, chapter 11: the rate of zero crossings."
CONTACT = "Cooper-Mikic-Yovanovich contact and gap correlations, read in secondary sources."
LOAD_SHARING = "Load sharing: derived by this project, confirmed by finite elements, not measured."
RATED_LOCK = (
    "The rating is the caller's. That the force follows the torque is this project's model."
)
SINE_CURVE = "Exact eccentric: derived by this project from the moment balance, not measured."
CAM_PARTS = (
    "Hertz's line contact, whose greatest shear is 0.30 of its pressure, and a pin that bends in "
    "a close fork. Friction is left out, and the pin's factor of 1.5 is this project's judgement."
)
