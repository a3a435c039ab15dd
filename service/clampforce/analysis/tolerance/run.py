"""Worst case and statistics of one output when inputs lie anywhere within their ranges."""

from math import inf, isnan, nan
from typing import Any

import numpy as np

from clampforce import limits
from clampforce.analysis import worst_case
from clampforce.analysis.envelope import check_count, check_length
from clampforce.analysis.ranges import Box
from clampforce.analysis.study import (
    CHUNK,
    Study,
    all_impossible,
    find_output,
    worst_utilizations,
)
from clampforce.analysis.tally import Tally
from clampforce.analysis.tolerance.variance import VarianceShares
from clampforce.analysis.tolerance.wire import (
    LARGEST_SEED,
    Contribution,
    Histogram,
    InputValue,
    Statistics,
    ToleranceRequest,
    ToleranceResult,
    WorstCase,
)
from clampforce.declare.arrays import Floats
from clampforce.declare.audit import ResultWarning
from clampforce.declare.checks import (
    FAIL,
    LEFT_OUT,
    LIMIT,
    MARGINAL,
    Judgement,
    Obstacle,
    Outcome,
    judge,
)
from clampforce.declare.model import AnyModel
from clampforce.declare.wire import Quantity
from clampforce.errors import invalid
from clampforce.steps import PAUSE, Steps
from clampforce.units.convert import answer_factor
from clampforce.units.kinds import UnitSystem

_BINS = 40
_PERCENTILES = np.array([0.01, 0.05, 0.5, 0.95, 0.99])


class Tolerance:
    """Checks the request when made; `run` does the work."""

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
        self._lower = -inf if lower is None else output.to_si(lower, "lower_limit")
        self._upper = inf if upper is None else output.to_si(upper, "upper_limit")
        if self._lower > self._upper:
            raise invalid("lower_limit", "reversed_range", "It is above upper_limit. Swap them.")
        self._study = Study(model, request.input, self._box.variables, [output], system)
        self._nominal = self._box.nominal(self._study)
        self._tally = Tally()

    def _quantity(self, value: float) -> Quantity:
        return self._output.quantity(value, self._study.system)

    def _sample(self, shares: VarianceShares, extremes: worst_case.Extremes) -> Steps[Floats]:
        """The outputs of the possible samples."""
        rng = np.random.Generator(np.random.PCG64(self._request.seed))
        kept, count = np.empty(self.size), 0
        for start in range(0, self.size, CHUNK):
            quantiles = rng.random((len(self._ranges), min(CHUNK, self.size - start)))
            positions = np.array(
                [each.distribute(row) for each, row in zip(self._ranges, quantiles, strict=True)]
            )
            (values,), audit = self._study.over(self._box.columns(positions))
            self._tally.add(audit)
            extremes.see(positions, values)
            if audit.refusals:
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
        histogram = self._histogram(values, least, greatest, constant=constant)
        yield PAUSE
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
        judgement = yield from self._judge(extremes.met_impossible)
        return ToleranceResult(
            model=study.model.name,
            model_version=study.model.version,
            output=self._output.path,
            nominal=None if isnan(nominal) else self._quantity(nominal),
            worst_case=self._worst_case(extremes),
            statistics=statistics,
            histogram=histogram,
            probability_within_limits=self._probability(values),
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

    def _judge(self, met_impossible: bool) -> Steps[Judgement]:
        """A design that is impossible somewhere in the ranges has no capacity there."""
        study, outcomes = self._study, []
        _, nominal = study.over([np.array([value]) for value in self._nominal])
        unmade = yield from self._box.obstacles(study)
        for index, (check, used, _, _, is_asked_for) in enumerate(nominal.outcomes):
            obstacles = tuple(Obstacle(reason, True) for reason in unmade.get(check, ()))
            if check not in study.computed_checks:
                outcomes.append(Outcome(check, nan, nan, obstacles))
                continue

            def worst(points: Floats, index: int = index) -> Any:
                return worst_utilizations(study.over(self._box.columns(points))[1])[index]

            found = (yield from worst_case.greatest(worst, len(self._ranges))).greatest
            highest = found.value if found else inf
            at_nominal = inf if nominal.impossible[0] else float(np.ravel(used)[0])
            if not is_asked_for and highest <= LIMIT:
                continue
            if met_impossible or highest >= limits.LARGEST:
                highest = inf
            outcomes.append(Outcome(check, at_nominal, highest, obstacles))
        return judge(outcomes)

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

    def _statistics(self, values: Floats, variance: float) -> Statistics:
        percentiles = np.quantile(values, _PERCENTILES, overwrite_input=True)
        return Statistics(*map(self._quantity, (values.mean(), variance**0.5, *percentiles)))

    def _histogram(
        self, values: Floats, least: float, greatest: float, *, constant: bool
    ) -> Histogram:
        kind, system = self._output.member.field.kind, self._study.system
        counts, edges = np.array([len(values)]), np.array([least, greatest])
        if not constant:
            counts, edges = np.histogram(values, _BINS, (least, greatest))
        shown = edges / answer_factor(kind, system)
        return Histogram(kind.unit(system), shown.tolist(), counts.tolist())

    def _probability(self, values: Floats) -> float | None:
        if (self._lower, self._upper) == (-inf, inf):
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
