"""Screw finishes (`sources.FINISHES`), each of which stands for a nut factor."""

# A new finish goes last, since generated clients number them in this order.
NUT_FACTORS = {
    "black": 0.30,
    "zinc": 0.20,
    "lubricated": 0.18,
    "cadmium": 0.16,
    "anti-seize": 0.12,
    "plain": 0.20,
    "black-oxide": 0.20,
    "oiled": 0.15,
    "waxed": 0.10,
    "galvanized": 0.25,
}
LUBRICANTS = frozenset({"lubricated", "oiled", "waxed", "anti-seize"})
