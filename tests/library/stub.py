"""Prints the library's stub, from which editors complete keywords and attributes."""

import inspect
import textwrap

from clampforce.analysis.calibrate import Calibration
from clampforce.analysis.lever_selection import LeverSelectionInput, LeverSelectionResult
from clampforce.analysis.setting import Setting
from clampforce.analysis.sizing import Size
from clampforce.analysis.solve import SolveResult
from clampforce.analysis.specify import Specification
from clampforce.analysis.tolerance import ToleranceResult
from clampforce.core.fields import members
from clampforce.core.wire import Design, Quantity, WireResult, wire_result
from clampforce.library.mechanisms import mechanism
from clampforce.models import MODELS

HEAD = """\
# Written by `make contract` from the models' declarations. Do not edit.
# fmt: off
from collections.abc import Collection
from typing import Any, Literal, TypeAlias, TypedDict

from numpy.typing import ArrayLike
from pint import Quantity

from clampforce.library.arguments import InputError as InputError
from clampforce.library.mechanisms import Ranges, Readings
from clampforce.library.results import Checks
from clampforce.library.results import Result as Result
from clampforce.library.tabular import batch as batch

_Qty: TypeAlias = str | Quantity[Any] | Collection[Any] | None
_Num: TypeAlias = ArrayLike | Quantity[Any] | None
_Name: TypeAlias = str | float | Collection[Any] | None
_Units: TypeAlias = Literal["metric", "us"]
"""
ANSWERS = {"specify": Specification, "setting": Setting, "solve": SolveResult}
ANSWERS |= {"tolerance": ToleranceResult, "calibrate": Calibration}
ANSWERS |= {"size": Size, "select": wire_result(LeverSelectionResult)}
OWN = {"units": "_Units", "solve_for": "str", "output": "str", "fit": "str | None"}
OWN |= {
    "aim": "str | None",
    "vary": "Ranges",
    "readings": "Readings",
    "samples": "int",
    "seed": "int",
}
OWN |= dict.fromkeys(("target", "lower_limit", "upper_limit"), "_Num")
# A keyword of Python cannot be an attribute.
AS_ATTRIBUTE = {"pass": "passed"}


class Stub:
    def __init__(self):
        self.classes = {}

    def add(self, name, base, lines):
        self.classes[name] = "\n".join([f"class {name}{base}:", *(f"    {x}" for x in lines), ""])
        return name

    def keyword(self, member):
        if member.is_struct:
            lines = [f"{name}: {self.keyword(m)}" for name, m in members(member.type).items()]
            return (
                self.add(f"_{member.type.__name__}", "(TypedDict, total=False)", lines) + " | None"
            )
        return "_Name" if member.field.lookup else "_Qty" if member.is_quantity else "_Num"

    def attribute(self, member):
        """A plain number or text may be an array, and so is `Any`."""
        if member.name == "checks":
            return "Checks"
        if member.type is Quantity:
            hint = "Quantity[Any]" if member.is_quantity else "Any"
        elif member.type in (Design, WireResult):
            hint = "dict[str, Any]" if member.type is Design else "Result"
        else:
            hint = self.result(member.type) if member.is_struct else "Any"
        return f"list[{hint}]" if member.many else hint

    def result(self, struct):
        named = ((AS_ATTRIBUTE.get(name, name), m) for name, m in members(struct).items())
        lines = [f"{name}: {self.attribute(member)}" for name, member in named]
        return self.add(f"_{struct.__name__}", "(Result)", lines)

    def method(self, model, name, answer):
        function = (
            mechanism(model.name) if name == "__call__" else getattr(mechanism(model.name), name)
        )
        inputs, parts = (
            members(LeverSelectionInput if name == "select" else model.input_type),
            ["self"],
        )
        for each in inspect.signature(function).parameters.values():
            if each.kind is each.KEYWORD_ONLY and "*" not in parts:
                parts.append("*")
            hint = OWN.get(each.name) or self.keyword(inputs[each.name])
            parts.append(f"{each.name}: {hint}{' = ...' * (each.default is not each.empty)}")
        joined = ", ".join(part.replace(" ", "~") for part in parts)
        wrapped = textwrap.wrap(joined, 96, initial_indent="    ", subsequent_indent="    ")
        summary = inspect.getdoc(getattr(type(mechanism(model.name)), name)).splitlines()[0]
        lines = [f"def {name}(", *(line.replace("~", " ") for line in wrapped)]
        return [*lines, f") -> {self.result(answer)}:", f'    """{summary}"""']

    def text(self):
        for model in MODELS.values():
            lines = self.method(model, "__call__", model.wire_result)
            for name, answer in ANSWERS.items():
                if hasattr(mechanism(model.name), name):
                    lines += self.method(model, name, answer)
            self.add(f"_{model.type_name}", "", lines)
        names = [f"{model.key}: _{model.type_name}\n" for model in MODELS.values()]
        return "\n".join([HEAD, *self.classes.values(), "".join(names)])


if __name__ == "__main__":
    print(Stub().text(), end="")
