"""Random designs: the worked examples and drawn ones, with every number scaled."""

import json

from hypothesis import strategies as st

from tests.support.designs import VARIETY
from tests.support.random_designs import random_designs

_DESIGNS = VARIETY + random_designs(300)


def numeric_paths(design, prefix=""):
    for name, value in design.items():
        if isinstance(value, dict) and "unit" not in value:
            yield from numeric_paths(value, f"{prefix}{name}.")
        elif not isinstance(value, str):
            yield prefix + name


def _holder(design, path):
    *groups, name = path.split(".")
    for group in groups:
        design = design[group]
    return (design[name], "value") if isinstance(design[name], dict) else (design, name)


def number_at(design, path):
    holder, key = _holder(design, path)
    return holder[key]


def unit_at(design, path):
    return _holder(design, path)[0].get("unit", "1")


def _copy(design):
    return json.loads(json.dumps(design))  # unlike deepcopy, this parts a face used twice


def changed(design, path, value):
    design = _copy(design)
    holder, key = _holder(design, path)
    holder[key] = value
    return design


def is_whole(path):
    return path.split(".")[-1] in ("ramps", "segments", "locks", "friction_faces", "starts")


def scaled(design, scale):
    """`scale` gives a factor each time it is called."""
    design = _copy(design)
    for path in numeric_paths(design):
        holder, key = _holder(design, path)
        value = holder[key] * scale()
        holder[key] = round(value) if is_whole(path) else value
    return design


@st.composite
def designs(draw, factors=st.floats(0.7, 1.3)):  # noqa: B008
    name, design = draw(st.sampled_from(_DESIGNS))
    return name, scaled(design, lambda: draw(factors))
