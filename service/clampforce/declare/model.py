"""A model: its declarations and the step from input to result, bound together."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, TypeVar

from msgspec import Struct
from msgspec.structs import astuple

from clampforce.declare.audit import Assumption, Audit
from clampforce.declare.checks import UNCHECKED, Check, Judgement, judge
from clampforce.declare.fields import Bound, leaves
from clampforce.declare.reader import InputT, Reader
from clampforce.declare.wire import WireInput, WireResult, wire_input, wire_result
from clampforce.declare.writer import value_writer
from clampforce.units.kinds import UNIT_SYSTEMS, UnitSystem

ResultT = TypeVar("ResultT", bound=Struct)


@dataclass(frozen=True)
class Equation:
    """One line of the calculation sheet: `output = formula`, in Python's syntax.

    A name is the dotted path of an output or, failing that, of an input; a constant with a unit is
    written `length('1 um')`. Of the lines for one output, the first applies whose names all have
    values and whose `when(input)` holds. Formulas are only ever displayed; a test evaluates each
    against the model's result.
    """

    output: str
    formula: str
    when: Callable[[Any], bool] | None = None
    note: str | None = None


@dataclass(frozen=True)
class Remedy:
    """A change that may open a closed window of torque. `{}` in its `advice` is the new value.

    A number is moved towards `down_to` or `up_to`; a choice is given each of `options(input)`.
    """

    field: str
    advice: str
    _: KW_ONLY
    down_to: Bound | None = None
    up_to: Bound | None = None
    options: Callable[[Any], Iterable[str]] | None = None


class Model(Generic[InputT, ResultT]):
    def __init__(
        self,
        *,
        name: str,
        title: str,
        version: str,
        summary: str,
        evaluate: Callable[[InputT, Audit], ResultT],
        input_type: type[InputT],
        result_type: type[ResultT],
        checks: Sequence[Check],
        not_checked: Sequence[str],
        equations: Sequence[Equation],
        sources: Sequence[str],
        examples: Mapping[str, Mapping[str, str]],
        design_variable: str,
        plot_against: Sequence[str],
        plot_compare: str | None = None,
        remedies: Sequence[Remedy] = (),
        usual_fit: str = "",
        fitted_as: Sequence[Assumption] = (),
    ) -> None:
        """`examples` are inputs as text by dotted path, the main worked example first.

        `not_checked` are the ways to fail that the model never looks at.

        `design_variable` is the input that examples of the analyses solve for and vary. Plots are
        drawn against the first of `plot_against` that is given, with a curve for each choice of
        `plot_compare`. Measurements fit `usual_fit`, or else the first of `plot_against`, with the
        choices of `fitted_as` in place of their defaults.
        """
        self.name = name
        self.key = name.replace("-", "_")
        self.title = title
        self.version = version
        self.summary = summary
        self.evaluate = evaluate
        self.input_type: type[Struct] = input_type
        self.result_type: type[Struct] = result_type
        self.checks = checks
        self.not_checked = not_checked
        self.equations = equations
        self.sources = sources
        self.examples = examples
        self.design_variable = design_variable
        self.plot_against = plot_against
        self.plot_compare = plot_compare
        self.remedies = remedies
        self.usual_fit = usual_fit or plot_against[0]
        self.fitted_as = fitted_as
        self.is_torque_driven = "torque_tolerance" in leaves(input_type)
        self.type_name = input_type.__name__.removesuffix("Input")
        self.wire_input = wire_input(input_type)
        self.wire_result = wire_result(result_type, judged=True)
        self.check_outputs = {path: m for check in checks for path, m in check.outputs.items()}
        # All that can be asked for by dotted path.
        self.outputs = leaves(result_type) | leaves(Judgement) | self.check_outputs
        self.read: Callable[[WireInput, Audit], InputT] = Reader(input_type).read
        self._writers = {system: value_writer(result_type, system) for system in UNIT_SYSTEMS}

    def write(self, result: ResultT, audit: Audit) -> WireResult:
        values = self._writers[audit.system](result)
        judgement = astuple(judge(audit.outcomes)) if audit.outcomes else (UNCHECKED, None, [])
        answer: WireResult = self.wire_result(
            self.name, self.version, *values, *judgement, audit.assumptions, audit.warnings
        )
        return answer

    def answer(self, wire: WireInput, system: UnitSystem) -> WireResult:
        """The whole path of one call: decoded request in, encodable result out."""
        audit = Audit(system)
        return self.write(self.evaluate(self.read(wire, audit), audit), audit)


AnyModel = Model[Any, Any]
