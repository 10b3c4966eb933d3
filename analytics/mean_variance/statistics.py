"""The test statistics, divided by their number of breaks as in the paper's tables."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analytics.long_run_variance import Smoothing
from analytics.mean_variance.corrections import (
    hybrid_variance,
    plain_walds,
    positive,
    psi,
    robust_wald,
)
from analytics.mean_variance.fit import Fit, fit_at
from analytics.mean_variance.likelihood import COEFFICIENT, VARIANCE
from analytics.mean_variance.local_search import adding, best_date
from analytics.mean_variance.problems import JointProblem
from analytics.mean_variance.regression import Partition, Regression, regimes
from analytics.mean_variance.search import Models
from analytics.mean_variance.segments import EXACT_FIT, sums_of_squares
from analytics.trimming import shortest_regime


@dataclass(frozen=True)
class Statistics:
    models: Models
    trim: float
    smoothing: Smoothing

    def of(self, problem: JointProblem) -> float:
        if problem.family == "cusq":
            return cusum_of_squares(self.models.regression, self.smoothing)
        null = self.models.fit(problem.null)
        if problem.family != "seq":
            return max(
                self._sup(problem, null, self.models.fit(counts)) / sum(problem.added(counts))
                for counts in problem.alternatives
            )
        if problem.subject == "variance":
            return self._one_more_variance_break(null)
        return self._one_more_coefficient_break(null, problem.robust)

    def plain_forms(self, problem: JointProblem) -> tuple[float, float] | None:
        """The paper's weighted and unweighted sup Wald₃, where `of` gives a median instead."""
        m, n = problem.counts
        if problem.name != "sup_wald_3" or not n:
            return None
        null, alternative = self.models.fit(problem.null), self.models.fit(problem.counts)
        weighted, unweighted = plain_walds(null, alternative, self.smoothing)
        return weighted / m, unweighted / m

    def _sup(self, problem: JointProblem, null: Fit, alternative: Fit) -> float:
        """Equations 9, 10 and 13."""
        ratio = likelihood_ratio(null, alternative)
        coefficient_dates, variance_dates = alternative.partition
        every_regime = range(len(coefficient_dates) + 1)
        if problem.subject == "coefficients":
            if problem.robust:
                return robust_wald(null, alternative, every_regime, self.smoothing)
            return ratio
        correction = 2 / psi(null, alternative, self.smoothing)
        if problem.subject == "variance":
            return correction * ratio
        regression = null.regression
        of_variance = likelihood_ratio(null, fit_at(regression, Partition((), variance_dates)))
        if not problem.robust:
            return max(ratio - (1 - correction) * of_variance, 0.0)
        wald = robust_wald(null, alternative, every_regime, self.smoothing)
        return wald + correction * of_variance

    def _one_more_coefficient_break(self, null: Fit, robust: bool) -> float:
        splits = self._splits(null, COEFFICIENT)
        if not robust:
            return max((likelihood_ratio(null, split) for _, split in splits), default=0.0)
        evident = self.models.evident
        fuller = evident if evident.partition.counts.m > null.partition.counts.m + 1 else None
        walds = (
            robust_wald(null, split, range(j, j + 2), self.smoothing, fuller) for j, split in splits
        )
        return max(walds, default=0.0)

    def _one_more_variance_break(self, null: Fit) -> float:
        splits = (split for _, split in self._splits(null, VARIANCE))
        best = min(splits, key=lambda split: split.criterion, default=None)
        if best is None:
            return 0.0
        return 2 / psi(null, best, self.smoothing) * likelihood_ratio(null, best)

    def _splits(self, null: Fit, kind: int) -> Iterator[tuple[int, Fit]]:
        """The best further break in each regime, trimmed by ε times that regime's length."""
        regression, partition = null.regression, null.partition
        length = len(regression)
        # A variance from fewer observations is nearly 0 too often, as the fit bends to them.
        least = regression.changing + 1 if kind == COEFFICIENT else 2 * len(regression.terms) + 2
        own_dates = partition.coefficient if kind == COEFFICIENT else partition.variance
        for j, (start, end) in enumerate(regimes(own_dates, length)):
            shortest = shortest_regime(end - start, self.trim, least)
            dates = np.arange(start + shortest, end - shortest + 1)
            if kind == VARIANCE:
                before = sums_of_squares(regression.moments, np.full_like(dates, start), dates)
                after = sums_of_squares(regression.moments, dates, np.full_like(dates, end))
                dates = dates[np.minimum(before, after) > EXACT_FIT * length]
            if len(dates):
                date = best_date(regression, partition, dates, kind)[1]
                yield j, fit_at(regression, adding(partition, date, kind))


def likelihood_ratio(null: Fit, alternative: Fit) -> float:
    """Equation 5 can keep the alternative from the null's dates, so the gain can be negative."""
    return max(null.criterion - alternative.criterion, 0.0)


def cusum_of_squares(regression: Regression, smoothing: Smoothing) -> float:
    """Equation 14. A recursive residual's square is what its period adds to the sum of squares."""
    ends = np.arange(len(regression.terms), len(regression) + 1)
    squares = np.diff(sums_of_squares(regression.moments, np.zeros_like(ends), ends))
    excess = squares / squares.mean() - 1
    variance = positive(float(hybrid_variance(excess, excess, smoothing)))
    return float(np.abs(np.cumsum(excess)).max() / np.sqrt(len(excess) * variance))
