"""The `tolerance` study: how far an output strays when inputs lie anywhere within ranges."""

from contextlib import suppress
from math import inf, isnan, nan
from typing import Annotated, Any

import numpy as np

from clampforce import limits
from clampforce.analysis import worst_case
from clampforce.analysis.ranges import Box, Variation
from clampforce.analysis.study import (
    CHUNK,
    DEFAULT_OUTPUT,
    Output,
    Reasons,
    Study,
    StudyRequest,
    StudyResult,
    Tally,
    all_impossible,
    check_count,
    check_length,
    find_output,
    worst_utilizations,
)
from clampforce.core.audit import ResultWarning
from clampforce.core.checks import (
    FAIL,
    LEFT_OUT,
    LIMIT,
    MARGINAL,
    Check,
    CheckResult,
    Judgement,
    Obstacle,
    Outcome,
    Ranking,
    failure,
)
from clampforce.core.columns import Floats
from clampforce.core.fields import Field, with_values
from clampforce.core.model import AnyModel
from clampforce.core.wire import Answer, Assumptions, Quantity, VerdictCounts, Warnings
from clampforce.errors import InvalidInputError, invalid
from clampforce.mechanics.elementwise import maximum
from clampforce.steps import PAUSE, Steps
from clampforce.units.convert import answer_factor, answer_scale
from clampforce.units.kinds import UnitSystem

LARGEST_SEED = 2**31 - 1


class ToleranceRequest(StudyRequest, kw_only=True):
    """Ranges for some inputs, which vary independently, and optional limits for one output."""

    vary: Annotated[
        list[Variation], Field("The inputs that vary.", fewest=1, longest=limits.VARIED_FIELDS)
    ]
    output: Output = DEFAULT_OUTPUT
    samples: Annotated[
        int, Field("How many to draw; 100,000 if left out.", at_least=1, at_most=limits.POINTS)
    ] = 100_000
    seed: Annotated[
        int, Field("Picks the samples; 0 if left out.", at_least=0, at_most=LARGEST_SEED)
    ] = 0
    lower_limit: Annotated[Quantity | None, Field("The least acceptable output.")] = None
    upper_limit: Annotated[Quantity | None, Field("The greatest acceptable output.")] = None


class InputValue(Answer):
    """One input's value."""

    field: Annotated[str, Field("Dotted path of the input.")]
    value: Annotated[Quantity, Field("Its value.")]


class WorstCase(Answer):
    """The extremes over all possible combinations within the ranges."""

    min: Annotated[Quantity, Field("The least output.")]
    max: Annotated[Quantity, Field("The greatest output.")]
    min_inputs: Annotated[list[InputValue], Field("The inputs that give the least.")]
    max_inputs: Annotated[list[InputValue], Field("The inputs that give the greatest.")]


class Statistics(Answer):
    """Of the possible samples."""

    mean: Annotated[Quantity, Field("The mean.")]
    standard_deviation: Annotated[Quantity, Field("The standard deviation.")]
    p01: Annotated[Quantity, Field("1 % of the samples lie below this.")]
    p05: Annotated[Quantity, Field("5 % lie below this.")]
    p50: Annotated[Quantity, Field("The median.")]
    p95: Annotated[Quantity, Field("95 % lie below this.")]
    p99: Annotated[Quantity, Field("99 % lie below this.")]


class Histogram(Answer):
    """The possible samples, in bins of equal width."""

    unit: Annotated[str, Field("Unit of the edges.")]
    edges: Annotated[list[float], Field("One more than there are bins.")]
    counts: Annotated[list[int], Field("Samples in each bin.")]


class Contribution(Answer):
    """One input's part in the scatter."""

    field: Annotated[str, Field("Dotted path of the input.")]
    share: Annotated[float, Field("Its share of the variance. The shares sum to 1, or are all 0.")]


class ToleranceResult(StudyResult, kw_only=True):
    """How far the output can stray, and how likely it is to."""

    output: Annotated[str, Field("The output that was studied.")]
    nominal: Annotated[
        Quantity | None,
        Field("With the input as given, and mid-range where it gives none. Absent if impossible."),
    ] = None
    worst_case: Annotated[WorstCase, Field("Found by search, not by sampling.")]
    statistics: Annotated[Statistics, Field("Of the possible samples.")]
    histogram: Annotated[Histogram, Field("Of the possible samples.")]
    probability_within_limits: Annotated[
        float | None, Field("Given a limit. An impossible sample counts as outside.")
    ] = None
    infeasible_fraction: Annotated[float, Field("The fraction of samples that were impossible.")]
    impossible: Reasons
    contributions: Annotated[list[Contribution], Field("Largest share first.")]
    interaction_share: Annotated[
        float, Field("The fraction of the variance that no input explains on its own.")
    ]
    samples: Annotated[int, Field("How many were drawn.")]
    seed: Annotated[int, Field("The seed that was used.")]
    verdict: Annotated[
        str,
        Field(
            "`fail` if the nominal design does; `marginal` if a check is missed anywhere in the "
            "ranges; `unchecked` if one cannot be made somewhere, or there is none; else `pass`."
        ),
    ]
    checks: Annotated[
        list[CheckResult],
        Field("Each check, with its worst case over all the ranges. A limit adds `limits`."),
    ]
    verdicts: Annotated[VerdictCounts, Field("Of the possible samples.")]
    assumptions: Assumptions
    warnings: Warnings


class VarianceShares:
    """First-order Sobol indices: the variance of the output's mean over slices of each input.

    Unlike a squared correlation, this sees an input whose effect rises and then falls.
    """

    def __init__(self, inputs: int, samples: int) -> None:
        self._slices = int(np.clip(np.sqrt(samples) / 2, 2, 128))
        self._counts = np.zeros((inputs, self._slices))
        self._sums = np.zeros((inputs, self._slices))
        self._origin: float | None = None

    def add(self, quantiles: Floats, values: Floats) -> None:
        """Count samples: a row of quantiles for each input, and the outputs."""
        if not len(values):
            return
        if self._origin is None:
            self._origin = float(values[0])
        offsets = values - self._origin
        for index, row in enumerate((quantiles * self._slices).astype(np.intp)):
            self._counts[index] += np.bincount(row, minlength=self._slices)
            self._sums[index] += np.bincount(row, offsets, self._slices)

    def indices(self, variance: float) -> Floats:
        """Each input's share of the output's variance."""
        total = self._counts[0].sum()
        if variance <= 0 or total <= self._slices:
            return np.zeros(len(self._counts))
        mean = self._sums[0].sum() / total
        means = self._sums / np.maximum(self._counts, 1)
        between = (self._counts * (means - mean) ** 2).sum(axis=1) / total / variance
        # Slice means scatter by chance alone; this much of `between` is that.
        chance = (np.count_nonzero(self._counts, axis=1) - 1) / (total - 1)
        corrected: Floats = np.clip((between - chance) / (1 - chance), 0, 1)
        return corrected


_OUTSIDE = "The output lies outside its limits. Narrow the ranges, or move the nominal design."
LIMITS = Check(
    "limits",
    "lower_limit",
    "The output over its upper limit, or its lower limit over the output.",
    "u_lim",
    failure("vary", _OUTSIDE),
    symptom="The result is outside its limits",
)
_REQUIRED = "required_force"
_BINS = 40
_PERCENTILES = np.array([0.01, 0.05, 0.5, 0.95, 0.99])


class Tolerance:
    """A tolerance study. The constructor checks the request, and `run` does the work."""

    def __init__(self, model: AnyModel, request: ToleranceRequest, system: UnitSystem) -> None:
        check_length(request.vary, limits.VARIED_FIELDS, "vary")
        check_count(request.samples, 1, limits.POINTS, "samples")
        check_count(request.seed, 0, LARGEST_SEED, "seed")
        self.size = request.samples
        self._request = request
        self._box = Box(model, request.vary)
        self._ranges = self._box.ranges
        self._output = output = find_output(model, request.output, "output")
        lower, upper = request.lower_limit, request.upper_limit
        self._lower = -inf if lower is None else output.read(lower, "lower_limit")
        self._upper = inf if upper is None else output.read(upper, "upper_limit")
        if self._lower > self._upper:
            raise invalid("lower_limit", "reversed_range", "It is above upper_limit. Swap them.")
        self._has_limits = (self._lower, self._upper) != (-inf, inf)
        self._study = Study(model, request.input, self._box.variables, [output], system)
        self._nominal = self._box.nominal(self._study)
        self._tally = Tally()

    def _quantity(self, value: float) -> Quantity:
        return self._output.quantity(value, self._study.system)

    def _use_of_limits(self, output: Any) -> Any:
        """The utilization of the nearer limit, which is above 1 outside it whatever its sign."""
        used = 0.0
        if self._upper < inf:
            used = maximum(
                used, 1 + (output - self._upper) / max(abs(self._upper), limits.SMALLEST)
            )
        if self._lower > -inf:
            used = maximum(used, 1 + (self._lower - output) / maximum(abs(output), limits.SMALLEST))
        return used

    def _limits_outcome(
        self, nominal: float, extremes: worst_case.Extremes, probability: float
    ) -> Outcome:
        """The check of the limits. It fails if the nominal design or every sample is outside."""
        assert extremes.least and extremes.greatest
        ends = [self._use_of_limits(end.value) for end in (extremes.least, extremes.greatest)]
        used = inf if isnan(nominal) else self._use_of_limits(nominal)
        if not probability and used <= LIMIT:
            used = max(ends)
        worst = inf if extremes.met_impossible else max(used, *ends)
        obstacles = tuple(Obstacle(reason, True) for reason in self._doubts_of_force())
        return Outcome(LIMITS, float(used), float(worst), obstacles)

    def _doubts_of_force(self) -> list[str]:
        """Why a screw's force could meet no requirement: a lubricant in its description, say."""
        model, study = self._study.model, self._study
        if not model.is_torque_driven:
            return []
        design = with_values(study.design_at(self._nominal), {_REQUIRED: model.stand_in(_REQUIRED)})
        with suppress(InvalidInputError):
            outcomes = model.run_design(design, study.system).audit.outcomes
            made = (each for each in outcomes if each.check.name == _REQUIRED)
            return [reason for each in made for reason, applies in each.obstacles if applies]
        return []

    def _sample(self, shares: VarianceShares, extremes: worst_case.Extremes) -> Steps[Floats]:
        """Draw the samples, and return the outputs of the possible ones."""
        rng = np.random.Generator(np.random.PCG64(self._request.seed))
        kept, count = np.empty(self.size), 0
        for start in range(0, self.size, CHUNK):
            quantiles = rng.random((len(self._ranges), min(CHUNK, self.size - start)))
            positions = np.array(
                [each.distribute(row) for each, row in zip(self._ranges, quantiles, strict=True)]
            )
            (values,), audit = self._study.over(self._box.columns(positions))
            if self._has_limits:
                used = self._use_of_limits(values)
                audit.check(LIMITS, used, used)
            self._tally.add(audit)
            extremes.see(positions, values)
            if audit.errors:
                quantiles, values = quantiles[:, ~audit.impossible], values[~audit.impossible]
            shares.add(quantiles, values)
            kept[count : count + len(values)] = values
            count += len(values)
            yield PAUSE
        if not count:
            raise all_impossible(self._tally.reasons, "No sample is possible. Check the ranges.")
        return kept[:count]

    def run(self) -> Steps[ToleranceResult]:
        study, sampled = self._study, worst_case.Extremes()
        yield from study.opening()
        shares = VarianceShares(len(self._ranges), self.size)
        values = yield from self._sample(shares, sampled)
        extremes = yield from worst_case.search(
            lambda points: study.over(self._box.columns(points))[0][0], len(self._ranges), sampled
        )
        least, greatest = float(values.min()), float(values.max())
        # Rounding alone gives a constant output a tiny variance, which no input has a share in.
        constant = greatest - least <= 1e-12 * abs(least)
        variance = 0.0 if constant else float(values.var())
        yield PAUSE
        values.sort()
        yield PAUSE
        histogram = self._histogram(values, constant=constant)
        statistics = self._statistics(values, variance)
        yield PAUSE
        indices = shares.indices(variance)
        indices[[each.low == each.high for each in self._ranges]] = 0
        explained = float(indices.sum())
        contributions = [
            Contribution(each.variable.path, float(index) / (explained or 1))
            for each, index in zip(self._ranges, indices, strict=True)
        ]
        nominal = study.at(*self._nominal)
        outcomes = yield from self._outcomes(extremes.met_impossible)
        if (probability := self._probability(values)) is not None:
            outcomes.append(self._limits_outcome(nominal, extremes, probability))
        judgement = Ranking(outcomes).judgement()
        return ToleranceResult(
            model=study.model.name,
            model_version=study.model.version,
            output=self._output.path,
            nominal=None if isnan(nominal) else self._quantity(nominal),
            worst_case=self._worst_case(extremes),
            statistics=statistics,
            histogram=histogram,
            probability_within_limits=probability,
            infeasible_fraction=self._tally.impossible_count / self.size,
            impossible=self._tally.reasons,
            contributions=sorted(contributions, key=lambda each: -each.share),
            interaction_share=max(0.0, 1 - explained) if variance else 0.0,
            samples=self.size,
            seed=self._request.seed,
            verdict=judgement.verdict,
            checks=judgement.checks,
            verdicts=self._tally.verdicts,
            assumptions=study.assumptions,
            warnings=self._warnings(extremes.met_impossible or isnan(nominal), judgement),
        )

    def _outcomes(self, met_impossible: bool) -> Steps[list[Outcome]]:
        """Each check over all the ranges. Where the design is impossible, it has no capacity."""
        study, outcomes = self._study, []
        _, nominal = study.over([np.array([value]) for value in self._nominal])
        unmade = yield from self._box.obstacles(study)
        for index, (check, used, _, _, is_asked_for) in enumerate(nominal.outcomes):
            obstacles = tuple(Obstacle(reason, True) for reason in unmade.get(check, ()))
            if check not in study.computed_checks:
                outcomes.append(Outcome(check, nan, nan, obstacles))
                continue

            def worst(points: Floats, index: int = index) -> Floats:
                row: Floats = worst_utilizations(study.over(self._box.columns(points))[1])[index]
                return row

            found = (yield from worst_case.greatest(worst, len(self._ranges))).greatest
            highest = found.value if found else inf
            at_nominal = inf if nominal.impossible[0] else float(np.ravel(used)[0])
            if not is_asked_for and highest <= LIMIT:
                continue
            if met_impossible or highest >= limits.LARGEST:
                highest = inf
            outcomes.append(Outcome(check, at_nominal, highest, obstacles))
        return outcomes

    def _worst_case(self, extremes: worst_case.Extremes) -> WorstCase:
        least, greatest = extremes.least, extremes.greatest
        assert least is not None and greatest is not None
        least_inputs, greatest_inputs = (
            [
                InputValue(r.variable.path, r.shown(at, self._study.system))
                for r, at in zip(self._ranges, extreme.point, strict=True)
            ]
            for extreme in (least, greatest)
        )
        return WorstCase(
            self._quantity(least.value),
            self._quantity(greatest.value),
            least_inputs,
            greatest_inputs,
        )

    def _statistics(self, ascending: Floats, variance: float) -> Statistics:
        """The statistics of sorted samples. Percentiles are interpolated as `np.quantile` does."""
        places = _PERCENTILES * (len(ascending) - 1)
        below, above = ascending[places.astype(int)], ascending[np.ceil(places).astype(int)]
        percentiles = below + places % 1 * (above - below)
        kind, system = self._output.member.field.kind, self._study.system
        # A deviation is a difference, so that of a temperature has no offset.
        deviation = Quantity(variance**0.5 / answer_factor(kind, system), kind.unit(system))
        mean = self._quantity(ascending.mean())
        return Statistics(mean, deviation, *map(self._quantity, percentiles))

    def _histogram(self, ascending: Floats, *, constant: bool) -> Histogram:
        kind, system = self._output.member.field.kind, self._study.system
        edges = np.linspace(ascending[0], ascending[-1], 2 if constant else _BINS + 1)
        counts = np.diff(ascending.searchsorted(edges[:-1]), append=len(ascending))
        shown = answer_scale(kind, system).from_si(edges)
        return Histogram(kind.unit(system), shown.tolist(), counts.tolist())

    def _probability(self, values: Floats) -> float | None:
        if not self._has_limits:
            return None
        return int(np.count_nonzero((values >= self._lower) & (values <= self._upper))) / self.size

    def _warnings(self, met_impossible: bool, judgement: Judgement) -> list[ResultWarning]:
        warnings = self._study.warnings + self._tally.warnings("samples")
        sampled = self._tally.verdicts
        if judgement.verdict in (MARGINAL, FAIL) and not (sampled.marginal or sampled.fail):
            message = f"No sample misses {judgement.governing_check}, but the design can."
            code = "check_failed" if judgement.verdict == FAIL else "check_marginal"
            warnings.append(ResultWarning(code, message, "vary"))
        if not any(warning.code == LEFT_OUT for warning in warnings):
            reasons = dict.fromkeys(check.reason for check in judgement.checks if check.reason)
            warnings += [ResultWarning(LEFT_OUT, reason, "vary") for reason in reasons]
        if met_impossible:
            message = (
                f"Some combinations are impossible ({self._tally.impossible_count:,} of "
                f"{self.size:,} samples). The worst case and statistics cover only the possible "
                "ones, so the design can do worse than they show."
            )
            warnings.append(ResultWarning("impossible_combinations", message, "vary"))
        return [*warnings, *self._box.warnings(self._study)]
