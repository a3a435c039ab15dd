"""The `calibrate` study: one input fitted to measured forces, and the scatter about the fit."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Annotated, NamedTuple

import numpy as np
from scipy.special import fdtrc

from clampforce import limits
from clampforce.analysis.roots import find_roots, sharpen
from clampforce.analysis.study import (
    CHUNK,
    DEFAULT_OUTPUT,
    Study,
    StudyRequest,
    StudyResult,
    Tally,
    Variable,
    all_impossible,
    check_length,
    find_input,
    find_output,
)
from clampforce.core.audit import Assumption, ResultWarning
from clampforce.core.checks import LEFT_OUT
from clampforce.core.columns import Floats
from clampforce.core.fields import Field, value_at, with_values
from clampforce.core.model import AnyModel
from clampforce.core.wire import (
    Answer,
    Assumptions,
    Design,
    Quantity,
    Request,
    Warnings,
    as_entered,
)
from clampforce.errors import FieldError, InvalidInputError, TextError, invalid
from clampforce.models.tightening.band import USUAL_SCATTER, WIDEST_SCATTER
from clampforce.steps import PAUSE, Steps
from clampforce.units.convert import scale, show
from clampforce.units.kinds import UnitSystem

_Applied = Annotated[Quantity, Field("The torque, or the hand force.")]
_Measured = Annotated[Quantity, Field("The clamping force that was measured.")]
_Specimen = Annotated[
    str | None,
    Field(
        "Which part this was. Without it, a part of its own.",
        longest=limits.LABEL_LENGTH,
        may_be_number=True,
    ),
]


class Reading(Request):
    """One measurement."""

    applied: _Applied
    measured: _Measured
    specimen: _Specimen = None


class CalibrateRequest(StudyRequest, kw_only=True):
    """A design without its torque or hand force, and the forces that were measured on it."""

    readings: Annotated[
        list[Reading], Field("Best from six parts or more.", fewest=1, longest=limits.READINGS)
    ]
    fit: Annotated[
        str | None, Field("Dotted path of the input to fit. The model's `usual_fit` if left out.")
    ] = None


class FittedReading(Answer, kw_only=True):
    """One measurement beside the fitted model."""

    applied: _Applied
    measured: _Measured
    specimen: _Specimen = None
    predicted: Annotated[Quantity, Field("The fitted model's force.")]
    ratio: Annotated[float, Field("Measured over predicted.")]


class FittedPoint(Answer):
    """A point of the fitted model's curve."""

    applied: _Applied
    predicted: Annotated[Quantity, Field("The fitted model's force.")]


class Calibration(StudyResult, kw_only=True):
    """The value at which measured over predicted force averages 1, and the scatter about it."""

    fit: Annotated[str, Field("The input that was fitted.")]
    value: Annotated[Quantity, Field("Its value. A ratio has the unit `1`.")]
    scatter: Annotated[
        float | None,
        Field("Half-width of the band of 90 % of parts, at 95 % confidence. Needs two readings."),
    ] = None
    tolerance_factor: Annotated[
        float | None, Field("The scatter over the ratios' standard deviation.")
    ] = None
    observed_low: Annotated[float, Field("The least ratio, less 1.")]
    observed_high: Annotated[float, Field("The greatest ratio, less 1.")]
    specimens: Annotated[int, Field("How many parts were measured.")]
    drive: Annotated[str, Field("The input that `applied` stands for.")]
    assumptions: Assumptions
    warnings: Warnings
    readings: Annotated[list[FittedReading], Field("In the order sent.")]
    unused_columns: Annotated[list[str] | None, Field("Headers of a table that were not read.")] = (
        None
    )
    minimum_applied: Annotated[
        Quantity | None, Field("The least torque or hand force that was tested.", since=(1, 2))
    ] = None
    maximum_applied: Annotated[
        Quantity | None,
        Field("The greatest. The fit says little of a setting far beyond these.", since=(1, 2)),
    ] = None
    curve: Annotated[
        list[FittedPoint] | None,
        Field(
            "The fitted model over the tested drives, to plot. A line has two points.", since=(1, 3)
        ),
    ] = None
    input: Annotated[
        Design,
        Field(
            "The input with the fit and a safe scatter filled in, ready for `specify`.",
            partial=True,
        ),
    ]


# NASA-STD-5020B, table 5: by the number of readings, the standard deviations either side of the
# mean that hold 90 % of parts with 95 % confidence.
# fmt: off
_FACTORS = {
    2: 31.092, 3: 8.306, 4: 5.368, 5: 4.291, 6: 3.733, 7: 3.390, 8: 3.156, 9: 2.986, 10: 2.856,
    11: 2.754, 12: 2.670, 13: 2.601, 14: 2.542, 15: 2.492, 16: 2.449, 17: 2.410, 18: 2.376,
    19: 2.346, 20: 2.319, 21: 2.294, 22: 2.272, 23: 2.251, 24: 2.232, 25: 2.215, 26: 2.199,
    27: 2.184, 28: 2.170, 29: 2.157, 30: 2.145, 35: 2.094, 40: 2.055, 45: 2.024, 50: 1.999,
    55: 1.978, 60: 1.960, 65: 1.944, 70: 1.931, 80: 1.908, 90: 1.890, 100: 1.875,
}
# fmt: on
_COUNTS = list(_FACTORS)


def tolerance_factor(count: int) -> float:
    """The standard deviations that hold 90 % of parts, for a number of readings.

    Between the table's rows, and past its end, it is the larger factor of the row before.

    >>> tolerance_factor(30), tolerance_factor(34), tolerance_factor(5000)
    (2.145, 2.145, 1.875)
    """
    return _FACTORS[_COUNTS[bisect(_COUNTS, count) - 1]]


class Effect(NamedTuple):
    """The `size` of a pattern in the ratios, and the `chance` that scatter alone gives as much."""

    size: float
    chance: float


def _f_test(ratios: Floats, explained: Floats, degrees: int) -> Effect:
    """Fisher's test of a pattern. `explained` are the ratios as that pattern predicts them."""
    total, left = (float(((ratios - each) ** 2).sum()) for each in (ratios.mean(), explained))
    rest = len(ratios) - 1 - degrees
    if min(degrees, rest) < 1 or total < 1e-18:
        return Effect(0.0, 1.0)
    statistic = (total - left) / degrees / max(left / rest, 1e-30)
    return Effect(statistic, float(fdtrc(degrees, rest, max(statistic, 0))))


def between_specimens(ratios: Floats, specimens: Sequence[int]) -> Effect:
    """The share of the variance that lies between parts. `specimens` numbers them from 0."""
    means = np.bincount(specimens, ratios) / np.bincount(specimens)
    statistic, chance = _f_test(ratios, means[specimens], len(means) - 1)
    excess = max(statistic - 1, 0)
    return Effect(excess / (excess + len(ratios) / len(means)), chance)


def scatter_by_parts(ratios: Floats, specimens: Sequence[int]) -> float:
    """The band when each part counts once, however often it was measured. Needs two parts."""
    means = np.bincount(specimens, ratios) / np.bincount(specimens)
    return tolerance_factor(len(means)) * float(max(means.std(ddof=1), ratios.std(ddof=1)))


def trend(ratios: Floats, applied: Floats) -> Effect:
    """How much the ratio changes from the least drive to the greatest, by a straight line."""
    span = float(np.ptp(applied))
    if span <= 1e-9 * applied.max():
        return Effect(0.0, 1.0)
    x = (applied - applied.mean()) / span
    change = float(x @ ratios / (x @ x))
    return Effect(change, _f_test(ratios, ratios.mean() + change * x, 1).chance)


def _grid(allowed: tuple[float, float], usual: tuple[float, float]) -> Floats:
    low, high = allowed
    steps = np.geomspace(max(low, limits.SMALLEST), high, 97), np.linspace(*usual, 49)
    return np.unique(np.clip(np.concatenate([allowed, *steps]), low, high))


class Fit:
    """Finds the values of one input at which measured over predicted force averages 1.

    The study's free inputs are the fitted one and the drive, and its output is the force.
    """

    def __init__(self, study: Study, applied: Floats, measured: Floats) -> None:
        self._study, self._tally = study, Tally()
        self._has_met_no_force = False
        # Readings at one drive share a prediction.
        self._drives, which = np.unique(applied, return_inverse=True)
        self._weights = np.bincount(which, measured) / len(measured)

    def _mean_ratios(self, values: Floats) -> Floats:
        count = len(self._drives)
        (forces,), audit = self._study.over(
            [values.repeat(count), np.tile(self._drives, len(values))]
        )
        if audit.errors:
            self._tally.add(audit)
        self._has_met_no_force |= bool((forces <= 0).any())
        with np.errstate(all="ignore"):
            ratios: Floats = (self._weights / forces.reshape(-1, count)).sum(axis=1)
        return np.where(np.isfinite(ratios), ratios, np.nan)

    def _mean_ratio(self, value: float) -> float:
        return float(self._mean_ratios(np.array([value]))[0])

    def _pieces(self, values: Floats) -> Iterator[Floats]:
        size = max(1, CHUNK // len(self._drives))
        return (values[start : start + size] for start in range(0, len(values), size))

    def values(self) -> Steps[list[float]]:
        """Every value that fits, in ascending order. There is at least one."""
        variable = self._study.inputs[0]
        field, path, pieces = variable.member.field, variable.path, []
        x = _grid(field.allowed, field.usual)
        for piece in self._pieces(x):
            pieces.append(self._mean_ratios(piece))
            yield PAUSE
        y = np.concatenate(pieces)
        if np.isnan(y).all() and (self._has_met_no_force or not self._tally.reasons):
            raise invalid(
                "readings",
                "no_fit",
                f"Whatever {path} is, this design gives no clamping force at a reading, as when a "
                "cam never closes its gap. Check the input's gap, angle and sizes.",
            )
        if np.isnan(y).all():
            reasons = sorted(self._tally.reasons, key=lambda reason: -reason.count)
            raise all_impossible(reasons, f"No value of {path} is possible at every reading.")
        x, y = yield from sharpen(self._mean_ratio, x, y)
        least, greatest = float(np.nanmin(y)), float(np.nanmax(y))
        if greatest - least <= 1e-12 * greatest:
            message = f"{path} has no effect on this design's clamping force. Fit another input."
            raise invalid("fit", "no_effect", message)
        roots = find_roots(self._mean_ratio, x, y, 1.0, field.usual).values
        if not roots:
            nearest, side = (least, "most") if least > 1 else (greatest, "least")
            raise invalid(
                "readings",
                "no_fit",
                f"No {path} explains these readings: they average {nearest:.3g} times the {side} "
                "force that it can give. Check the units of both columns, and the input.",
            )
        return roots


_ENOUGH_SPECIMENS = 6
_FEWEST_IN_A_RUN = 3
# These limits are this project's judgement.
_UNLIKELY, _NOTABLE_TREND = 0.05, 0.05
_MANY_READINGS = 500
_CURVE_POINTS = 121
_EACH_A_PART = Assumption(
    "readings", "separate parts", "A reading that names no specimen counts as a part of its own."
)


def _drive(model: AnyModel, unit: str) -> Variable:
    """Which of the model's drives a reading in this unit stands for."""
    drives = [find_input(model, path, "readings") for path in model.drives]
    for variable in drives:
        with suppress(TextError):
            scale(variable.member.field.kind, unit)
            return variable
    return drives[0]


def _readings_in_si(readings: Sequence[Reading], variables: dict[str, Variable]) -> list[Floats]:
    """The readings' named quantities in SI, an array for each."""
    columns = np.empty((len(variables), len(readings)))
    errors: list[FieldError] = []
    for index, reading in enumerate(readings):
        for row, (name, variable) in enumerate(variables.items()):
            source = f"readings.{index}.{name}"
            try:
                columns[row, index] = value = variable.read(getattr(reading, name), source)
            except InvalidInputError as problem:
                errors += problem.errors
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


def _specimen_numbers(readings: Sequence[Reading]) -> list[int]:
    """Each reading's part, numbered from 0."""
    numbers: dict[str | int, int] = {}
    names = ((r.specimen or "").strip().casefold() or index for index, r in enumerate(readings))
    return [numbers.setdefault(name, len(numbers)) for name in names]


class Calibrate:
    """A fit to readings. The constructor checks the request, and `run` does the work."""

    def __init__(self, model: AnyModel, request: CalibrateRequest, system: UnitSystem) -> None:
        check_length(request.readings, limits.READINGS, "readings")
        self.is_heavy = len(request.readings) > _MANY_READINGS
        self._model, self._readings = model, request.readings
        self._system: UnitSystem = system
        self._fitted = fitted = find_input(model, request.fit or model.usual_fit, "fit")
        if fitted.member.type is int or fitted.path in (*model.drives, *model.not_fittable):
            message = (
                f'{fitted.path} cannot be fitted. Fit a friction, such as "{model.usual_fit}".'
            )
            raise invalid("fit", "not_fittable", message)
        self._drive = _drive(model, request.readings[0].applied.unit)
        self._force = find_output(model, DEFAULT_OUTPUT, "readings")
        self._applied, self._measured = _readings_in_si(
            request.readings, {"applied": self._drive, "measured": self._force}
        )
        self._specimens = _specimen_numbers(request.readings)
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
        self._as_asked, self._input = request.input, with_values(request.input, changes)
        self._study = Study(model, self._input, [fitted, self._drive], [self._force], system)

    def run(self) -> Steps[Calibration]:
        study, applied, measured = self._study, self._applied, self._measured
        yield from study.opening()
        values = yield from Fit(study, applied, measured).values()
        low, high = self._fitted.member.field.usual
        given = study.given(self._fitted)
        value = min(values, key=lambda v: abs(v - ((low + high) / 2 if given is None else given)))
        (predicted,), audit = study.over([np.full(len(applied), value), applied])
        ratios, tally = measured / predicted, Tally()
        tally.add(audit)
        factor = tolerance_factor(len(ratios)) if len(ratios) > 1 else None
        scatter = factor and factor * float(ratios.std(ddof=1))
        yield PAUSE
        # Whether the design holds at the drives of the test is beside the point.
        checked = {r.code for c in self._model.checks for r in (c.failed, c.marginal) if r}
        checked.add(LEFT_OUT)
        warnings = [w for w in study.warnings + tally.warnings("readings") if w.code not in checked]
        between = between_specimens(ratios, self._specimens)
        band = max(scatter or 0, float(np.abs(ratios - 1).max()))
        if between.chance < _UNLIKELY:
            band = max(band, scatter_by_parts(ratios, self._specimens))
        warnings += [*self._other_fits(value, values), *self._warnings(ratios, between, band)]
        drive_kind = self._drive.member.field.kind
        answer = Calibration(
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
            assumptions=self._assumed + [a for a in study.assumptions if self._affects_the_fit(a)],
            warnings=warnings,
            readings=[],
            input=self._fitted_design(value, band),
            minimum_applied=as_entered(applied.min(), drive_kind, self._system),
            maximum_applied=as_entered(applied.max(), drive_kind, self._system),
            curve=self._curve(value),
        )
        for reading, *numbers in zip(
            self._readings, applied, measured, predicted, ratios, strict=True
        ):
            answer.readings.append(self._reading(reading, *map(float, numbers)))
            if len(answer.readings) % _MANY_READINGS == 0:
                yield PAUSE
        return answer

    def _curve(self, value: float) -> list[FittedPoint]:
        """The fitted force from the least drive to the greatest, or just around a single one."""
        low, high = self._applied.min(), self._applied.max()
        reach = 0.05 * low if low == high else 0.0
        drives = np.linspace(low - reach, high + reach, _CURVE_POINTS)
        (forces,), _ = self._study.over([np.full(len(drives), value), drives])
        if np.allclose(forces, np.linspace(forces[0], forces[-1], len(drives)), 1e-9, 0):
            drives, forces = drives[[0, -1]], forces[[0, -1]]
        system, kind = self._system, self._drive.member.field.kind
        return [
            FittedPoint(as_entered(drive, kind, system), self._force.quantity(force, system))
            for drive, force in zip(drives, forces, strict=True)
            if not np.isnan(force)
        ]

    @staticmethod
    def _affects_the_fit(assumption: Assumption) -> bool:
        """Whether a default affects the fit. The readings settle the scatter, tool included."""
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

    def _fitted_design(self, value: float, covering: float) -> Design:
        """The design with the fitted value, and with a scatter of at least `covering`."""
        shown = self._fitted.quantity(value, self._system)
        changes: dict[str, object] = {self._fitted.path: self._fitted.for_design(shown)}
        if self._model.is_torque_driven:
            if self._trusted_parts < _ENOUGH_SPECIMENS:
                covering = max(covering, USUAL_SCATTER)
            changes |= {"scatter": min(covering, WIDEST_SCATTER), "scatter_basis": "mean"}
            if self._drive.path == "hand_force":
                changes["hand_arm"] = None  # a specification is of a torque
        carried = with_values(self._input, changes)
        after_fit = self._model.after_fit
        return after_fit(self._as_asked, carried, self._fitted.path) if after_fit else carried

    def _other_fits(self, value: float, values: list[float]) -> Iterator[ResultWarning]:
        kind, path = self._fitted.member.field.kind, self._fitted.path
        if others := [show(other, kind, self._system) for other in values if other != value]:
            message = f"{', '.join(others[:5])} would fit as well. Give {path} to pick the nearest."
            yield ResultWarning("several_fits", message, path)

    def _warnings(self, ratios: Floats, between: Effect, band: float) -> Iterator[ResultWarning]:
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
        change, chance = trend(ratios, self._applied)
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
