"""A model as a callable, with its studies as methods. The studies load SciPy on first use."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, wraps
from inspect import Parameter, Signature, cleandoc, signature
from operator import index
from typing import TYPE_CHECKING, Any

import numpy as np

from clampforce.analysis import lever_selection
from clampforce.analysis.study import DEFAULT_OUTPUT, find_input, find_output
from clampforce.core.audit import ArrayAudit
from clampforce.core.fields import Member, members, with_values
from clampforce.core.model import AnyModel, Form
from clampforce.core.rules import Rule
from clampforce.core.wire import Design, Quantity
from clampforce.errors import InvalidInputError, either, invalid
from clampforce.library.arguments import Arguments, Array, public_errors
from clampforce.library.merging import merged
from clampforce.library.results import ArrayPresenter, Presenter, Result
from clampforce.library.sheets import Printable
from clampforce.models import MODELS
from clampforce.models.cams import cam_lever, eccentric_cam
from clampforce.steps import finish
from clampforce.units.kinds import UNIT_SYSTEMS, UnitSystem

if TYPE_CHECKING:
    from clampforce.analysis.calibrate import Reading
    from clampforce.analysis.ranges import Variation

Ranges = Mapping[str, Sequence[object]]
Readings = Mapping[str, Iterable[object]] | Iterable[Sequence[object] | Mapping[str, object]]

_READING = "applied", "measured", "specimen"


class _Call(Arguments):
    """One call of a model: it reads the arguments, and presents the answer."""

    def __init__(self, model: AnyModel, units: UnitSystem) -> None:
        super().__init__()
        if units not in UNIT_SYSTEMS:
            raise invalid("units", "unknown_choice", f"Use {either(UNIT_SYSTEMS)}.")
        self.model, self.system = model, units

    def present(self, answer: object) -> Result:
        result: Result = Presenter(self.registry, self.system).present(answer)
        return result

    def with_sheet(self, answer: object, design: Design, request: object = None) -> Result:
        """Present an answer that has a sheet: that of a design, or of a study's request."""
        result = self.present(answer)
        result._sheet = Printable(self.model, self.system, design, request, request and answer)
        return result

    def broadcast(self, design: Design, arrays: Mapping[str, Array]) -> Result:
        """Evaluate every combination that the arrays' shapes call for."""
        shape: tuple[int, ...] = ()
        for path, (values, _) in arrays.items():
            try:
                shape = np.broadcast_shapes(shape, values.shape)
            except ValueError:
                message = f"Its shape {values.shape} does not broadcast with {shape}. For a grid, "
                raise invalid(
                    path, "conflicting_fields", f"{message}add an axis: [:, None]."
                ) from None
        spread = {
            path: each._replace(values=np.broadcast_to(each.values, shape).ravel())
            for path, each in arrays.items()
        }
        names = [path for path in arrays if self.model.inputs[path].field.lookup]
        if not names:
            return self._over(design, spread, shape)
        # Each combination of names, such as threads and grades, is a design of its own.
        places, parts = defaultdict(list), []
        for place, texts in enumerate(zip(*(spread.pop(n).values for n in names), strict=True)):
            places[texts].append(place)
        for texts, at in places.items():
            named = with_values(design, dict(zip(names, texts, strict=True)))
            own = {path: each._replace(values=each.values[at]) for path, each in spread.items()}
            parts.append((np.array(at), self._over(named, own, (len(at),))))
        return merged(parts, shape)

    def _over(self, design: Design, arrays: Mapping[str, Array], shape: tuple[int, ...]) -> Result:
        """Evaluate a design at the points of flat arrays of numbers."""
        free = {path: each.values for path, each in arrays.items()}
        audit = ArrayAudit(self.system, int(np.prod(shape)))
        given = self.model.read(design, audit, free)
        for path, values in free.items():
            audit.entered[path] = arrays[path].unit_size
            no_number: Any = np.isnan(values)
            audit.error_if(no_number, Rule(path, "not_finite", "This is NaN. Give a number."))
        with np.errstate(all="ignore"):
            evaluation = self.model.run(given, audit, free)
        presenter = Presenter(self.registry, self.system)
        return ArrayPresenter(presenter, audit, shape).present(self.model, evaluation)

    def variations(self, vary: Ranges) -> list["Variation"]:
        from clampforce.analysis.ranges import Variation

        if not isinstance(vary, Mapping):
            raise invalid("vary", "wrong_type", 'Give a dict, such as {"friction": (0.2, 0.3)}.')
        found = []
        for number, (path, span) in enumerate(vary.items()):
            source = f"vary.{number}"
            member = find_input(self.model, str(path), f"{source}.field").member
            low, high, *distribution = _parts(
                span, source, "(min, max) or (min, max, distribution)"
            )
            ends = [
                self.quantity(member, low, f"{source}.min"),
                self.quantity(member, high, f"{source}.max"),
            ]
            if ends[0].unit != ends[1].unit:
                ends = [_in_metric(member, end) for end in ends]
            found.append(
                Variation(path, ends[0].value, ends[1].value, ends[0].unit, *map(str, distribution))
            )
        return found

    def readings(self, readings: Readings) -> list["Reading"]:
        from clampforce.analysis.calibrate import Reading

        force, found = self.model.outputs[DEFAULT_OUTPUT], []
        for number, row in enumerate(_rows(readings)):
            source = f"readings.{number}"
            applied, measured, *specimen = _parts(row, source, "(applied, measured, specimen)")
            name = next((str(each) for each in specimen if each is not None), None)
            drive = self._drive(applied, f"{source}.applied")
            found.append(Reading(drive, self.quantity(force, measured, f"{source}.measured"), name))
        return found

    def _drive(self, value: object, source: str) -> Quantity:
        """A torque or a hand force, whichever the model has and the value is."""
        usual, *others = (self.model.inputs[path] for path in self.model.drives)
        for member in others:
            with suppress(InvalidInputError):
                return self.quantity(member, value, source)
        return self.quantity(usual, value, source)


def _in_metric(member: Member, quantity: Quantity) -> Quantity:
    field = member.field
    in_si = field.scale(quantity.unit).to_si(quantity.value)
    return Quantity(field.scale(field.kind.metric).from_si(in_si), field.kind.metric)


def _parts(value: Any, source: str, form: str) -> list[object]:
    """The two or three parts of a range or a reading."""
    with suppress(TypeError):
        if not isinstance(value, str) and 2 <= len(value) <= 3:
            return list(value)
    raise invalid(source, "wrong_type", f"Give {form}.")


def _rows(readings: Any) -> Iterator[object]:
    """Readings one by one, whether they were given by column or by row."""
    try:
        if hasattr(readings, "columns"):  # a DataFrame
            readings = readings.to_dict("list")
        if isinstance(readings, Mapping):
            return iter(list(zip(*_in_order(readings), strict=True)))
        return iter([_in_order(row) if isinstance(row, Mapping) else row for row in readings])
    except (KeyError, TypeError, ValueError):
        message = (
            'Give rows of (applied, measured, specimen), or a dict of the columns "applied", '
            '"measured" and "specimen", of equal length. The specimen is optional.'
        )
        raise invalid("readings", "wrong_type", message) from None


def _in_order(named: Mapping[str, Any]) -> list[Any]:
    """A reading's named parts. Any name but those of `_READING` is a `KeyError`."""
    for name in named.keys() - _READING:
        raise KeyError(name)
    return [named[name] for name in _READING[: max(2, len(named))]]


def _whole(value: Any, source: str) -> int:
    with suppress(TypeError):
        return int(value) if isinstance(value, float) and value.is_integer() else index(value)
    raise invalid(source, "not_whole", "Give a whole number.")


class Mechanism:
    """A model that is called with its inputs as keywords."""

    def __init__(self, model: AnyModel) -> None:
        self._model = model
        self.__name__ = model.key
        self.__doc__ = _documented(
            f"{model.summary}\n\n{cleandoc(self.__call__.__doc__ or '')}", model
        )
        self.__signature__ = _with_inputs(self.__call__, model)
        # So that `help` and a notebook's completion know each study's keywords too.
        for name in ("specify", "setting", "size", "solve", "tolerance", "calibrate"):
            if method := getattr(self, name, None):
                setattr(self, name, _described(method, model))

    def __repr__(self) -> str:
        return f"clampforce.{self.__name__}"

    def __reduce__(self) -> tuple[Callable[[str], "Mechanism"], tuple[str]]:
        return mechanism, (self._model.name,)

    def __call__(self, *, units: UnitSystem = "metric", **inputs: object) -> Result:
        """Evaluate one design, or many if any input is an array.

        A quantity is text, such as "10 in-lb", or a pint quantity. A group is a dict. `units` is
        "metric" or "us".
        """
        with public_errors():
            call = _Call(self._model, units)
            design, arrays = call.design(self._model, inputs)
            if arrays:
                return call.broadcast(design, arrays)
            return call.with_sheet(self._model.answer(design, units), design)

    def solve(
        self,
        solve_for: str,
        target: object,
        *,
        output: str = DEFAULT_OUTPUT,
        units: UnitSystem = "metric",
        **inputs: object,
    ) -> Result:
        """Find every value of the input `solve_for` at which `output` equals `target`."""
        from clampforce.analysis.solve import SolveRequest, solve

        with public_errors():
            call = _Call(self._model, units)
            member = find_output(self._model, str(output), "output").member
            request = SolveRequest(
                input=call.single_design(self._model, inputs),
                solve_for=str(solve_for),
                target=call.quantity(member, target, "target"),
                output=output,
            )
            return call.present(finish(solve(self._model, request, units)))

    def tolerance(
        self,
        vary: Ranges,
        *,
        output: str = DEFAULT_OUTPUT,
        samples: int = 100_000,
        seed: int = 0,
        lower_limit: object = None,
        upper_limit: object = None,
        units: UnitSystem = "metric",
        **inputs: object,
    ) -> Result:
        """Find the worst case, the statistics and the verdict when inputs lie within ranges.

        `vary` gives `(min, max)` or `(min, max, distribution)` by dotted path.
        """
        from clampforce.analysis.tolerance import Tolerance, ToleranceRequest

        with public_errors():
            call = _Call(self._model, units)
            member = find_output(self._model, str(output), "output").member
            limits = {"lower_limit": lower_limit, "upper_limit": upper_limit}
            request = ToleranceRequest(
                input=call.single_design(self._model, inputs),
                vary=call.variations(vary),
                output=output,
                samples=_whole(samples, "samples"),
                seed=_whole(seed, "seed"),
                **{n: call.quantity(member, v, n) for n, v in limits.items() if v is not None},
            )
            return call.present(finish(Tolerance(self._model, request, units).run()))

    def calibrate(
        self,
        readings: Readings,
        *,
        fit: str | None = None,
        units: UnitSystem = "metric",
        **inputs: object,
    ) -> Result:
        """Fit one input to measured forces. The result's `input` has the keywords for `specify`.

        `readings` are rows of `(applied, measured, specimen)`, or a dict of those columns. The
        specimen is optional.
        """
        from clampforce.analysis.calibrate import Calibrate, CalibrateRequest

        with public_errors():
            call = _Call(self._model, units)
            design = call.single_design(self._model, inputs)
            request = CalibrateRequest(input=design, readings=call.readings(readings), fit=fit)
            return call.with_sheet(
                finish(Calibrate(self._model, request, units).run()), design, request
            )


class TorqueMechanism(Mechanism):
    """A model that a torque drives."""

    def specify(
        self,
        *,
        vary: Ranges | None = None,
        aim: str | None = None,
        units: UnitSystem = "metric",
        **inputs: object,
    ) -> Result:
        """Find the torque for the drawing, or the changes that would allow one.

        `vary` gives `(min, max)` by dotted path, for inputs that are uncertain. `aim` is "high",
        "middle" or "low", for the setting's place in the window.
        """
        from clampforce.analysis.specify import Specify, SpecifyRequest

        with public_errors():
            call = _Call(self._model, units)
            design = call.single_design(self._model, inputs)
            request = SpecifyRequest(
                input=design, vary=call.variations(vary or {}), aim=aim and str(aim)
            )
            return call.with_sheet(
                finish(Specify(self._model, request, units).run()), design, request
            )


class EccentricMechanism(Mechanism):
    """The eccentric cam."""

    def setting(self, *, units: UnitSystem = "metric", **inputs: object) -> Result:
        """Find the gap to which the stack is set, and the instruction for the fitter."""
        from clampforce.analysis.setting import FindSetting, SettingRequest

        with public_errors():
            call = _Call(self._model, units)
            request = SettingRequest(input=call.single_design(self._model, inputs))
            return call.with_sheet(
                finish(FindSetting(request, units).run()), request.input, request
            )

    def size(self, *, units: UnitSystem = "metric", **inputs: object) -> Result:
        """Find the sizes of a cam that holds a load. Any size that is given is kept."""
        from clampforce.analysis.sizing import FindSize, SizeRequest

        with public_errors():
            call = _Call(self._model, units)
            request = SizeRequest(input=call.single_design(self._model, inputs))
            return call.with_sheet(FindSize(request, units).run(), request.input, request)


class LeverMechanism(Mechanism):
    """The cam lever."""

    def __init__(self, model: AnyModel) -> None:
        super().__init__(model)
        vars(self)["select"] = _described(self.select, lever_selection.FORM)

    def select(self, *, units: UnitSystem = "metric", **inputs: object) -> Result:
        """Find the GN 927 levers that hold a load, the smallest first."""
        with public_errors():
            call = _Call(self._model, units)
            design = call.single_design(lever_selection.FORM, inputs)
            return call.present(lever_selection.select_levers(design, units))


def _with_inputs(method: Callable[..., Result], model: Form) -> Signature:
    """A method's signature, with the model's inputs in place of `**inputs`."""
    *own, _ = (
        each.replace(annotation=each.empty) for each in signature(method).parameters.values()
    )
    inputs = [Parameter(n, Parameter.KEYWORD_ONLY, default=None) for n in members(model.input_type)]
    return Signature(sorted([*inputs, *own], key=lambda each: each.kind), return_annotation=Result)


def _documented(text: str, model: Form) -> str:
    inputs = (f"    {path}: {member.field.description}" for path, member in model.inputs.items())
    return "\n".join([text, "", "Inputs:", *inputs])


def _described(method: Callable[..., Result], model: Form) -> Callable[..., Result]:
    @wraps(method)
    def study(*arguments: object, **keywords: object) -> Result:
        return method(*arguments, **keywords)

    study.__doc__ = _documented(cleandoc(method.__doc__ or ""), model)
    study.__dict__["__signature__"] = _with_inputs(method, model)
    return study


@cache
def mechanism(name: str) -> Mechanism:
    model = MODELS[name]
    if model is eccentric_cam.MODEL:
        return EccentricMechanism(model)
    if model is cam_lever.MODEL:
        return LeverMechanism(model)
    return TorqueMechanism(model) if model.is_torque_driven else Mechanism(model)
