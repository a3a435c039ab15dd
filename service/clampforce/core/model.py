"""A model's declarations, and the one way to run it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, Self, TypeVar, cast

import numpy as np
from msgspec import Struct

from clampforce.core.audit import Assumption, Audit, ResultWarning
from clampforce.core.checks import UNCHECKED, Check, Judgement, Ranking
from clampforce.core.columns import Floats
from clampforce.core.fields import Bound, entry_figures, leaves, value_at, with_values
from clampforce.core.inputs import Input, InputT, Reader, range_check
from clampforce.core.wire import (
    Design,
    WireResult,
    design_number,
    value_writer,
    wire_input,
    wire_result,
)
from clampforce.units.kinds import TORQUE, UNIT_SYSTEMS, UnitSystem

ResultT = TypeVar("ResultT", bound=Struct)

# The aim of a torque that gives little more force than is needed.
SPARING = "sparing"


class Citation(str):
    """A source that only some calculations use. In `Model.sources`, plain text is always cited.

    It is cited when an input or a result in `having` has a value, or one in `assuming` was assumed.
    """

    having: Sequence[str]
    assuming: Sequence[str]

    def __new__(cls, text: str, *having: str, assuming: Sequence[str] = ()) -> Self:
        source = super().__new__(cls, text)
        source.having, source.assuming = having, assuming
        return source


def cited_sources(
    sources: Iterable[str], given: object, result: object, assumptions: Iterable[Assumption]
) -> list[str]:
    """The sources that one calculation used."""
    assumed = {assumption.field for assumption in assumptions}
    return [
        source
        for source in sources
        if not isinstance(source, Citation)
        or assumed.intersection(source.assuming)
        or any(value_at(each, p) is not None for p in source.having for each in (given, result))
    ]


@dataclass(frozen=True)
class Equation:
    """One line of the calculation sheet: `output = formula`, in Python's syntax.

    A name is the dotted path of an output or, failing that, of an input; a constant with a unit is
    written `length('1 um')`. Of the lines for one output, the first applies whose names all have
    values and whose `when(input)` holds. Formulas are only ever displayed; a test evaluates each
    against the model's result.

    `integral(y, x)` runs over all x, or from 0 to a third argument, and `peak(y, x)` is the
    greatest size of y. `where` defines the functions that a formula calls, like `G(f) = 1 / f`.
    """

    output: str
    formula: str
    when: Callable[[Any], bool] | None = None
    note: str | None = None
    where: tuple[str, ...] = ()


@dataclass(frozen=True)
class RemedyRule:
    """A change that may open a closed window of torque. `{}` in its `advice` is the new value.

    A number is moved towards `down_to` or `up_to`; any field may be given each of `options(input)`.
    It is offered only where it `applies`. `along_with` has other inputs that change with it.
    A rule with `lifts_margin` has one option, and is also tried together with other such rules.
    """

    field: str
    advice: str
    _: KW_ONLY
    down_to: Bound | None = None
    up_to: Bound | None = None
    options: Callable[[Any], Iterable[str]] | None = None
    applies: Callable[[Any], bool] | None = None
    along_with: Mapping[str, object] | None = None
    lifts_margin: bool = False


class Evaluation(Struct, Generic[InputT, ResultT], gc=False):
    """One run of a model, in SI: its input, its result, and the audit of warnings and checks."""

    given: InputT
    result: ResultT
    audit: Audit

    @property
    def ranking(self) -> Ranking:
        return Ranking(self.audit.outcomes)


class Form:
    """What can be filled in: a model's inputs, or those of a question that has its own."""

    def __init__(self, input_type: type[Input]) -> None:
        self.input_type = input_type
        self.inputs = leaves(input_type)
        self.wire_input = wire_input(input_type)


@dataclass(eq=False, kw_only=True)
class Model(Form, Generic[InputT, ResultT]):
    """A mechanism: its declarations, bound to the function that evaluates it.

    Every caller takes the same steps: `read` a design, `run` it, and then use the evaluation or
    `write` it as an answer.
    """

    name: str
    title: str
    version: str
    summary: str
    evaluate: Callable[[InputT, Audit], ResultT]  # for `run` to call, or a copy that adds to it
    input_type: type[Input]
    result_type: type[Struct]
    checks: Sequence[Check]
    not_checked: Sequence[str]  # the ways to fail that it never looks at
    equations: Sequence[Equation]
    sources: Sequence[str]
    examples: Mapping[str, Mapping[str, str]]  # texts by dotted path, the main example first
    design_variable: str  # the input that examples of the studies solve for and vary
    plot_against: Sequence[str]  # a plot goes by the first of these inputs that is given
    plot_compare: str | None = None  # a choice whose options each get a curve
    remedies: Sequence[RemedyRule] = ()
    usual_fit: str = ""  # the input that readings fit; the first of `plot_against` if empty
    fitted_as: Sequence[Assumption] = ()  # choices that replace their defaults in a fit
    not_fittable: Sequence[str] = ()  # inputs that readings must not be allowed to change
    tabulated: Sequence[str] = ()  # inputs whose responses are tabulated on their first use
    # Amends a fitted design, given the design before the fit and the fitted input's path.
    after_fit: Callable[[Design, Design, str], Design] | None = None
    # Words the second line of a torque's note.
    conditions: Callable[[InputT, UnitSystem], str] | None = None
    # Warns of what a torque's note does not allow for. It goes by which inputs were given.
    note_warnings: Callable[[InputT], Sequence[ResultWarning]] = lambda _: ()
    usual_aim: str | None = None  # `SPARING`, or else that of a seated screw
    # Compares the greatest torque, and the check that sets it, with published tables.
    comparison: Callable[[InputT, float, Check, UnitSystem], str | None] | None = None

    def __post_init__(self) -> None:
        Form.__init__(self, self.input_type)
        self.key = self.name.replace("-", "_")
        self.type_name = self.input_type.__name__.removesuffix("Input")
        self.usual_fit = self.usual_fit or self.plot_against[0]
        self.drives = [path for path, member in self.inputs.items() if member.field.is_drive]
        self.is_torque_driven = any(self.inputs[path].field.kind is TORQUE for path in self.drives)
        self.check_outputs = {p: m for check in self.checks for p, m in check.outputs.items()}
        # All that can be asked for by dotted path.
        self.outputs = leaves(self.result_type) | leaves(Judgement) | self.check_outputs
        self.outputs |= entry_figures(self.result_type)
        self.wire_result = wire_result(self.result_type, judged=True)
        self._reader = Reader(cast("type[InputT]", self.input_type))
        self._writers = {system: value_writer(self.result_type, system) for system in UNIT_SYSTEMS}
        self._order = {path: index for index, path in enumerate(self.inputs)}

    def read(self, design: Design, audit: Audit, free: Collection[str] = ()) -> InputT:
        """Convert a design to SI, check it, and apply the defaults.

        The `free` inputs count as given, whatever the design says: `run` will get their values.
        """
        if free:
            design = with_values(design, {path: self.stand_in(path) for path in free})
        return self._reader.read(design, audit)

    def tabulated_in(self, design: Design) -> tuple[object, ...]:
        """A design's values of the `tabulated` inputs. Arrays of such a design may be slow."""
        return tuple(filter(None, (value_at(design, path) for path in self.tabulated)))

    def stand_in(self, path: str, unit: str = "") -> object:
        """A value of a numeric input that draws neither an error nor a warning."""
        member = self.inputs[path]
        field, unit = member.field, unit or member.field.kind.metric
        return design_number(member, field.scale(unit).from_si(field.usual[0]), unit)

    def run(
        self, given: InputT, audit: Audit, free: Mapping[str, float | Floats] | None = None
    ) -> Evaluation[InputT, ResultT]:
        """Evaluate an input, with the SI values of its free inputs by dotted path.

        If any of those is an array, the audit must be an `ArrayAudit` of the same length.
        """
        if free:
            values = {path: self._checked(path, value, audit) for path, value in free.items()}
            given = with_values(given, values)
            # As in a single call, the inputs' warnings come in the order of their fields.
            audit.warnings.sort(key=lambda warning: self._order[warning.field])
        return Evaluation(given, self.evaluate(given, audit), audit)

    def _checked(self, path: str, value: float | Floats, audit: Audit) -> object:
        member = self.inputs[path]
        range_check(path, member).apply(value, audit)
        is_count = member.type is int and isinstance(value, np.ndarray)
        return np.asarray(value).astype(np.int64) if is_count else value

    def write(self, evaluation: Evaluation[InputT, ResultT]) -> WireResult:
        """The answer, in the audit's system of units. That of arrays holds columns."""
        audit = evaluation.audit
        values = self._writers[audit.system](evaluation.result)
        if audit.outcomes:
            ranking = Ranking(audit.outcomes)
            values += ranking.verdict(), ranking.governing_check(), ranking.checks()
        else:
            values += UNCHECKED, None, []
        remarks = audit.assumptions, audit.warnings_by_item()
        answer: WireResult = self.wire_result(self.name, self.version, *values, *remarks)
        return answer

    def run_design(self, design: Design, system: UnitSystem) -> Evaluation[InputT, ResultT]:
        """Read and run one design."""
        audit = Audit(system)
        return self.run(self._reader.read(design, audit), audit)

    def answer(self, design: Design, system: UnitSystem) -> WireResult:
        """Read, run and write one design: the whole path of a single call."""
        return self.write(self.run_design(design, system))


AnyModel = Model[Any, Any]
