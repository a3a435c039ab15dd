"""From readings to an input that carries them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from clampforce import limits
from clampforce.analysis.calibrate import statistics
from clampforce.analysis.calibrate.drive_screw import (
    WIDEST_SCATTER,
    cautious_screw,
    hides_its_screw,
)
from clampforce.analysis.calibrate.fit import Fit
from clampforce.analysis.calibrate.wire import (
    CalibrateRequest,
    FittedReading,
    Reading,
    calibration_type,
)
from clampforce.analysis.envelope import check_length
from clampforce.analysis.study import DEFAULT_OUTPUT, Study, Variable, find_input, find_output
from clampforce.analysis.tally import Tally
from clampforce.declare.arrays import Floats
from clampforce.declare.audit import Assumption, ResultWarning
from clampforce.declare.checks import LEFT_OUT
from clampforce.declare.fields import leaves, value_at
from clampforce.declare.model import AnyModel
from clampforce.declare.writer import as_entered
from clampforce.errors import FieldError, InvalidInputError, TextError, invalid
from clampforce.formats.flat import changed, wire_number
from clampforce.steps import PAUSE, Steps
from clampforce.units.convert import scale, show
from clampforce.units.kinds import UnitSystem

_DRIVES = ("torque", "hand_force")
_ENOUGH_SPECIMENS = 6
_FEWEST_IN_A_RUN = 3
# These limits are this project's judgement.
_UNLIKELY, _NOTABLE_TREND = 0.05, 0.05
_MANY_READINGS = 500
_EACH_A_PART = Assumption(
    "readings", "separate parts", "A reading that names no specimen counts as a part of its own."
)


def drives(model: AnyModel) -> list[Variable]:
    return [find_input(model, p, "readings") for p in _DRIVES if p in leaves(model.input_type)]


def _drive(model: AnyModel, unit: str) -> Variable:
    """The one that this unit fits."""
    for variable in drives(model):
        with suppress(TextError):
            scale(variable.member.field.kind, unit)
            return variable
    return drives(model)[0]


def _columns(readings: Sequence[Reading], variables: dict[str, Variable]) -> list[Floats]:
    columns = np.empty((len(variables), len(readings)))
    errors: list[FieldError] = []
    for index, reading in enumerate(readings):
        for row, (name, variable) in enumerate(variables.items()):
            source = f"readings.{index}.{name}"
            try:
                columns[row, index] = value = variable.to_si(getattr(reading, name), source)
            except InvalidInputError as refusal:
                errors += refusal.errors
                continue
            if not limits.SMALLEST <= value <= limits.LARGEST:
                message = (
                    "It must be greater than 0, and of a size that can be computed. Leave out an "
                    "unloaded reading, and drop a load cell's minus sign."
                )
                errors.append(FieldError(source, "out_of_range", message))
        if len(reading.specimen or "") > limits.LABEL_LENGTH:
            message = f"Give at most {limits.LABEL_LENGTH} characters."
            errors.append(FieldError(f"readings.{index}.specimen", "too_long", message))
        if len(errors) >= limits.REPORTED_ERRORS:
            break
    if errors:
        raise InvalidInputError(*errors)
    return list(columns)


def _numbered(readings: Sequence[Reading]) -> list[int]:
    numbers: dict[str | int, int] = {}
    names = ((r.specimen or "").strip().casefold() or index for index, r in enumerate(readings))
    return [numbers.setdefault(name, len(numbers)) for name in names]


class Calibrate:
    """Checks the request when made; `run` does the work."""

    def __init__(self, model: AnyModel, request: CalibrateRequest, system: UnitSystem) -> None:
        check_length(request.readings, limits.READINGS, "readings")
        self.is_heavy = len(request.readings) > _MANY_READINGS
        self._model, self._readings = model, request.readings
        self._system: UnitSystem = system
        self._fitted = fitted = find_input(model, request.fit or model.usual_fit, "fit")
        is_screw_size = hides_its_screw(model) and fitted.path == "screw_diameter"
        if fitted.path in _DRIVES or fitted.member.type is int or is_screw_size:
            message = (
                f'{fitted.path} cannot be fitted. Fit a friction, such as "{model.usual_fit}".'
            )
            raise invalid("fit", "not_fittable", message)
        self._drive = _drive(model, request.readings[0].applied.unit)
        self._force = find_output(model, DEFAULT_OUTPUT, "readings")
        self._applied, self._measured = _columns(
            request.readings, {"applied": self._drive, "measured": self._force}
        )
        self._specimens = _numbered(request.readings)
        # Unnamed readings at ever different drives are probably one part, run up in steps.
        unnamed = self._applied[[not (each.specimen or "").strip() for each in request.readings]]
        self._is_run_up = _FEWEST_IN_A_RUN <= len(unnamed) == len(np.unique(unnamed))
        self._trusted_parts = max(self._specimens) + 1 - self._is_run_up * (len(unnamed) - 1)
        self._assumed = [a for a in model.fitted_as if value_at(request.input, a.field) is None]
        changes = {self._drive.path: None} | {a.field: a.value for a in self._assumed}
        if (rival := fitted.member.field.chosen_by) and value_at(request.input, rival):
            changes[rival] = None
            self._assumed.append(Assumption(rival, "none", "The fit takes its place."))
        if len(request.readings) > 1 and not all(each.specimen for each in request.readings):
            self._assumed.append(_EACH_A_PART)
        self._input = changed(request.input, changes)
        self._study = Study(model, self._input, [fitted, self._drive], [self._force], system)

    def run(self) -> Steps[Any]:
        study, applied, measured = self._study, self._applied, self._measured
        values = yield from Fit(study, applied, measured).values()
        low, high = self._fitted.member.field.usual
        given = study.given(self._fitted)
        value = min(values, key=lambda v: abs(v - ((low + high) / 2 if given is None else given)))
        (predicted,), audit = study.over([np.full(len(applied), value), applied])
        ratios, tally = measured / predicted, Tally()
        tally.add(audit)
        factor = statistics.tolerance_factor(len(ratios)) if len(ratios) > 1 else None
        scatter = factor and factor * float(ratios.std(ddof=1))
        yield PAUSE
        # Whether the design holds at the drives of the test is beside the point.
        checked = {r.code for c in self._model.checks for r in (c.failed, c.marginal) if r}
        checked.add(LEFT_OUT)
        warnings = [w for w in study.warnings + tally.warnings("readings") if w.code not in checked]
        between = statistics.between_specimens(ratios, self._specimens)
        band = max(scatter or 0, float(np.abs(ratios - 1).max()))
        if between.chance < _UNLIKELY:
            band = max(band, statistics.scatter_by_parts(ratios, self._specimens))
        warnings += [*self._other_fits(value, values), *self._doubts(ratios, between, band)]
        drive_kind = self._drive.member.field.kind
        answer = calibration_type(self._model)(
            model=self._model.name,
            model_version=self._model.version,
            fit=self._fitted.path,
            value=self._fitted.quantity(value, self._system),
            scatter=scatter,
            tolerance_factor=factor,
            observed_low=float(ratios.min()) - 1,
            observed_high=float(ratios.max()) - 1,
            specimens=max(self._specimens) + 1,
            drive=self._drive.path,
            assumptions=self._assumed + [a for a in study.assumptions if self._bears(a)],
            warnings=warnings,
            readings=[],
            input=self._carried(value, band),
            minimum_applied=as_entered(applied.min(), drive_kind, self._system),
            maximum_applied=as_entered(applied.max(), drive_kind, self._system),
        )
        for reading, *numbers in zip(
            self._readings, applied, measured, predicted, ratios, strict=True
        ):
            answer.readings.append(self._reading(reading, *map(float, numbers)))
            if len(answer.readings) % _MANY_READINGS == 0:
                yield PAUSE
        return answer

    @staticmethod
    def _bears(assumption: Assumption) -> bool:
        """The readings settle the scatter, and the test's own tool is within it."""
        return assumption.field not in (
            "scatter",
            "scatter_basis",
            "screw_scatter",
            "torque_tolerance",
        )

    def _reading(
        self, given: Reading, applied: float, measured: float, predicted: float, ratio: float
    ) -> FittedReading:
        return FittedReading(
            applied=as_entered(applied, self._drive.member.field.kind, self._system),
            measured=as_entered(measured, self._force.member.field.kind, self._system),
            specimen=given.specimen,
            predicted=self._force.quantity(predicted, self._system),
            ratio=ratio,
        )

    def _carried(self, value: float, covering: float) -> Any:
        shown = self._fitted.quantity(value, self._system)
        changes = {self._fitted.path: wire_number(self._fitted.member, shown.value, shown.unit)}
        if self._model.is_torque_driven:
            if self._trusted_parts < _ENOUGH_SPECIMENS:
                usual = leaves(self._model.input_type)["scatter"].field.default
                covering = max(covering, float(usual or 0))
            changes |= {"scatter": min(covering, WIDEST_SCATTER), "scatter_basis": "mean"}
            if self._drive.path == "hand_force":
                changes["hand_arm"] = None  # a specification is of a torque
        carried = changed(self._input, changes)
        if hides_its_screw(self._model):
            return cautious_screw(self._model, self._input, carried, self._fitted.path)
        return carried

    def _other_fits(self, value: float, values: list[float]) -> Iterator[ResultWarning]:
        kind, path = self._fitted.member.field.kind, self._fitted.path
        if others := [show(other, kind, self._system) for other in values if other != value]:
            message = f"{', '.join(others[:5])} would fit as well. Give {path} to pick the nearest."
            yield ResultWarning("several_fits", message, path)

    def _doubts(
        self, ratios: Floats, between: statistics.Effect, band: float
    ) -> Iterator[ResultWarning]:
        count = max(self._specimens) + 1
        if count < _ENOUGH_SPECIMENS:
            message = (
                f"{count} of the {_ENOUGH_SPECIMENS} parts that a scatter needs were measured, so "
                "it is not trusted below the default. Test more parts."
            )
            yield ResultWarning("few_specimens", message, "readings")
        if self._is_run_up:
            message = (
                "No two of the unnamed readings share a drive, so they are probably one part run "
                "up in steps, and the scatter is not trusted below the default. If they are "
                "separate parts, name each in a specimen column."
            )
            yield ResultWarning("probably_one_part", message, "readings")
        if between.chance < _UNLIKELY:
            message = (
                f"{between.size:.0%} of the variance lies between the parts, so repeats on one "
                f"part are not independent. Counted as {count} parts, the scatter to use is "
                f"{band:.3g}. Test more parts rather than more cycles."
            )
            yield ResultWarning("dependent_repeats", message, "readings")
        change, chance = statistics.trend(ratios, self._applied)
        if chance < _UNLIKELY and abs(change) > _NOTABLE_TREND:
            message = (
                f"Measured over predicted changes by {change:+.0%} from the least drive to the "
                "greatest, so one value does not fit them all. Look for a prevailing torque or a "
                "load cell's offset, or fit only readings near the drive that you will use."
            )
            yield ResultWarning("trend_with_drive", message, "readings")
        if band >= 1:
            message = (
                "The scatter is 1 or more, so these readings promise no force at all. Test more "
                "parts, and look for a faulty reading."
            )
            yield ResultWarning("scatter_too_wide", message, "readings")
