"""The shape that the data favour in slow noise: how many shifts, and a trend or none."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics import terms
from analytics.arrays import Floats
from analytics.mean_variance.likelihood import COEFFICIENT
from analytics.mean_variance.local_search import LocalSearch, criteria
from analytics.mean_variance.regression import Dates, Partition, Regression, regimes
from analytics.mean_variance.segments import EXACT_FIT
from analytics.noise.family import LONG_RECORD, Family
from analytics.noise.slow import fit_slow_noise
from analytics.observations import Observations
from analytics.trimming import most_breaks

_MOST_EVIDENT = 8
_LEAST_MEANS = 30


@dataclass(frozen=True, eq=False)
class Shapes:
    """A regression with 0, 1, 2, … breaks in its coefficients, at their least-squares dates."""

    observations: Observations
    regression: Regression
    shortest: int

    def dates(self, breaks: int) -> Dates:
        found = self._partitions[breaks] if breaks <= _MOST_EVIDENT else self._splits(breaks)[-1]
        length = len(self.regression)
        return found or tuple(j * length // (breaks + 1) for j in range(1, breaks + 1))

    @property
    def evident(self) -> int:
        return int(np.argmax(self.log_evidences))

    @cached_property
    def run(self) -> int:
        """How many values make one of `yearly`."""
        unit = round(Family(self.observations).ticks_in_a_unit)
        whole_years = _run(self.observations, self.regression) >= unit and self.shortest >= 2 * unit
        return unit if whole_years else 1

    @cached_property
    def yearly(self) -> "Shapes":
        """The same for annual means, if there are enough, so that both forms of a record agree."""
        if self.run == 1:
            return self
        regression = self.regression.with_columns(run_means(self.regression.columns, self.run))
        observations = Observations.evenly(regression.y, self.run * self.observations.step)
        return Shapes(observations, regression, self.shortest // self.run)

    @cached_property
    def log_evidences(self) -> list[float]:
        """For each number of breaks that leaves at least half the values free."""
        length, width = len(self.regression), len(self.regression.terms)
        return [
            _log_evidence(self.observations, self.regression, dates)
            for dates in self._partitions
            if dates is not None
            and (not dates or 2 * (width + len(dates) * (self.regression.changing + 1)) < length)
        ]

    @cached_property
    def _partitions(self) -> list[Dates | None]:
        room = most_breaks(len(self.regression), self.shortest) if self.regression.changing else 0
        found = self._splits(min(room, _MOST_EVIDENT))
        return found + [None] * (_MOST_EVIDENT + 1 - len(found))

    def _splits(self, most: int) -> list[Dates | None]:
        search = LocalSearch(self.regression, self.shortest)
        return [one and self._refined(one) for one in search.coefficient_splits(Partition(), most)]

    def _refined(self, dates: Dates) -> Dates:
        """A long series was searched on a grid. Each date moves to the best one near it."""
        length = len(self.regression)
        reach = length // LONG_RECORD
        for j, date in enumerate(dates if reach else ()):
            bounds = regimes(dates, length)
            first = max(date - reach, bounds[j][0] + self.shortest)
            near = np.arange(first, min(date + reach, bounds[j + 1][1] - self.shortest) + 1)
            others = Partition((*dates[:j], *dates[j + 1 :]))
            best = near[criteria(self.regression, others, near, COEFFICIENT).argmin()]
            dates = (*dates[:j], int(best), *dates[j + 1 :])
        return dates


def log_odds_of_trend(flat: Shapes, sloping: Shapes) -> float:
    """How much better lines, broken or not, describe the series than steps between levels do."""
    return max(sloping.log_evidences) - max(flat.log_evidences)


def _log_evidence(observations: Observations, regression: Regression, dates: Dates) -> float:
    """The log of the marginal likelihood in slow noise, up to a constant.

    The restricted likelihood integrates the p coefficients out under a flat prior. Each is given
    the density 1 / √(2π T σ²) of a prior worth one observation, and each date the chance 1 / T.
    A long record is first averaged, regressors and all.
    """
    run = _run(observations, regression)
    y, design = run_means(regression.y, run), run_means(regression.design(dates), run)
    span, length = terms.basis(design), len(y)
    squares, freedom = float(np.sum((y - span @ (span.T @ y)) ** 2)), length - span.shape[1]
    if squares <= EXACT_FIT * length:
        return 1e300 / (1 + span.shape[1])  # of exact fits, the simplest
    noise = fit_slow_noise(Observations.evenly(y, run * observations.step), y, span)
    scale = math.lgamma(freedom / 2) - freedom / 2 * math.log(math.pi)
    prior = span.shape[1] / 2 * math.log(2 * math.pi * length * squares / freedom)
    return noise.log_evidence + scale - prior - len(dates) * math.log(length)


def _run(observations: Observations, regression: Regression) -> int:
    """How many values to average: whole years' worth. A lag's average would be the series' own."""
    unit = round(Family(observations).ticks_in_a_unit)
    if any(term.lag for term in regression.terms):
        return 1
    run = unit * math.ceil(len(regression) / unit / LONG_RECORD)
    return min(run, max(len(regression) // max(_LEAST_MEANS, 10 * len(regression.terms)), 1))


def run_means(values: Floats, run: int) -> Floats:
    whole = len(values) - len(values) % run
    return values[:whole].reshape(-1, run, *values.shape[1:]).mean(axis=1)
