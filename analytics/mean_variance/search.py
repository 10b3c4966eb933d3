"""The dates that maximise the likelihood, for any numbers of breaks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from analytics.long_run_variance import Smoothing
from analytics.mean_variance.exact_search import branch_and_bound
from analytics.mean_variance.fit import Fit, fit_at
from analytics.mean_variance.likelihood import (
    COEFFICIENT,
    COEFFICIENT_REGIME,
    START,
    VARIANCE,
    VARIANCE_REGIME,
)
from analytics.mean_variance.local_search import LocalSearch, adding, criteria, splits
from analytics.mean_variance.regression import Counts, Partition, Regression

# Budgets count arithmetic, never seconds, so that a result is the same on every machine.
BUDGET = 3e8
SELECTION_BUDGET = 5e7
_PROGRAMME_BUDGET = 3e9
_LONGEST_FOR_BOUNDS = 2600  # the bounds take T² of memory
_QUICK_ENUMERATION = 2e5
_HOPELESS = 20
_MOST_EVIDENT = 8
SHORT_REGIME = 10
"""Fewer residual degrees of freedom than about this measure a variance badly."""


class Found(NamedTuple):
    partition: Partition
    exhaustive: bool


def least_regime(regression: Regression, *, variance_breaks: bool) -> int:
    """One observation more than a regime could fit exactly."""
    return (len(regression.terms) if variance_breaks else regression.changing) + 1


def partition_count(counts: Counts, length: int, shortest: int) -> int:
    m, n = counts
    return sum(
        math.comb(k, m) * math.comb(m, m + n - k) * math.comb(length - (k + 1) * shortest + k, k)
        for k in range(max(m, n), m + n + 1)
        if (k + 1) * shortest <= length
    )


@dataclass
class Models:
    """One regression's best fit for each pair of counts, searched for when first asked for."""

    regression: Regression
    shortest: int
    budget: float = BUDGET
    _found: dict[Counts, Found] = field(default_factory=dict)
    _fits: dict[Counts, Fit] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._local = LocalSearch(self.regression, self.shortest)

    def fit(self, counts: Counts) -> Fit:
        if counts not in self._fits:
            self._fits[counts] = fit_at(self.regression, self.found(counts).partition)
        return self._fits[counts]

    def found(self, counts: Counts) -> Found:
        if counts not in self._found:
            self._found[counts] = self._search(counts) if any(counts) else Found(Partition(), True)
        return self._found[counts]

    @cached_property
    def evident(self) -> Fit:
        """The fit with those coefficient breaks that BIC keeps although the noise may be AR(1)."""
        regression = self.regression
        length = len(regression)

        def bic(fit: Fit) -> float:
            past, present = fit.residuals[:-1], fit.residuals[1:]
            unexplained = present @ present - (past @ present) ** 2 / (past @ past + 1e-300)
            penalty = fit.partition.counts.m * (regression.changing + 2) * math.log(length)
            return length * math.log(max(float(unexplained), 1e-300)) + penalty

        every = self._local.coefficient_splits(Partition(), _MOST_EVIDENT)
        return min(
            (fit_at(regression, Partition(one)) for one in every if one is not None), key=bic
        )

    @property
    def has_short_regimes(self) -> bool:
        return self.shortest < SHORT_REGIME + len(self.regression.terms) - 1

    @cached_property
    def evident_variance_breaks(self) -> int:
        """How many BIC adds to the `evident` fit, once it allows for fat tails and clustering."""
        if self.has_short_regimes:
            return 0
        dates, penalty = self.evident.partition, 3 * math.log(len(self.regression))
        every = (self._local.with_variance_dates(dates, n) for n in range(_MOST_EVIDENT + 1))
        fits = [fit_at(self.regression, one) for one in takewhile(bool, every) if one]

        def best(psi: float) -> Fit:
            return min(
                fits, key=lambda fit: 2 / psi * fit.criterion + fit.partition.counts.n * penalty
            )

        psi = float(Smoothing().long_run_variance(best(2).standardised_residuals ** 2 - 1))
        return best(max(psi, 2)).partition.counts.n

    def raise_budget(self, budget: float) -> None:
        """Fits that were not proved best are searched for again when next asked for."""
        if budget > self.budget:
            self.budget = budget
            self._found = {counts: one for counts, one in self._found.items() if one.exhaustive}
            self._fits = {
                counts: fit for counts, fit in self._fits.items() if counts in self._found
            }

    def _search(self, counts: Counts) -> Found:
        regression, shortest = self.regression, self.shortest
        length, width = regression.columns.shape
        candidates = np.arange(shortest, length - shortest + 1)
        segments = max(length - 3 * shortest, 0) ** 2 / 2 if counts.m > 1 else length
        is_pure = not counts.n and regression.changing == width - 1
        if is_pure and segments * (width**3 / 6 + width**2 + counts.m) < _PROGRAMME_BUDGET:
            dates = splits(regression.moments, candidates, shortest, counts.m)[-1]
            return Found(Partition(dates or ()), True)
        if sum(counts) == 1:
            kind = COEFFICIENT if counts.m else VARIANCE
            values = criteria(regression, Partition(), candidates, kind, thorough=True)
            return Found(adding(Partition(), int(candidates[values.argmin()]), kind), True)
        partitions = partition_count(counts, length, shortest)
        step_cost = 20 + width**2 + width**3 / 6
        if partitions * step_cost < _QUICK_ENUMERATION:
            return self._proved(self._local.evenly_spaced(counts), math.inf)
        start = self._local.best_of([*self._local.starts(counts), *self._neighbours(counts)])
        if length > _LONGEST_FOR_BOUNDS or (length**2 + 1e5) * width**3 / 12 > 2 * self.budget:
            return Found(start, False)
        steps = self.budget / step_cost
        # With so many partitions only very clear breaks can be proved, and that takes few steps.
        return self._proved(start, steps / 5 if partitions > _HOPELESS * steps else steps)

    def _proved(self, start: Partition, steps: float) -> Found:
        regression, local = self.regression, self._local
        pieces, ended = branch_and_bound(
            regression.moments,
            regression.changing,
            *start.counts,
            self.shortest,
            local.value(start),
            steps,
        )
        if not len(pieces):
            return Found(start, ended)
        kinds = (COEFFICIENT_REGIME, VARIANCE_REGIME)
        dates = (pieces[1:, START][np.diff(pieces[:, kind]) > 0] for kind in kinds)
        best = Partition(*(tuple(one.tolist()) for one in dates))
        return Found(best if ended else local.improved(best)[1], ended)

    def _neighbours(self, counts: Counts) -> Iterator[Partition | None]:
        """Starts from the fits that lack one kind of break, which the tests compare with."""
        m, n = counts
        if m and n:
            yield self._local.with_variance_dates(self.found(Counts(m, 0)).partition, n)
            yield self._local.with_coefficient_dates(self.found(Counts(0, n)).partition, m)


@dataclass
class DrawModels(Models):
    """The searches of one bootstrap draw: local ones, from the dates that generated it."""

    truth: Partition = field(default_factory=Partition)

    def _search(self, counts: Counts) -> Found:
        local = self._local
        start: Partition | None = self.truth
        if start is not None and counts.m != self.truth.counts.m:
            start = local.with_coefficient_dates(start, counts.m)
        if start is not None and counts.n != self.truth.counts.n:
            start = local.with_variance_dates(start, counts.n)
        return Found(local.improved(start or local.evenly_spaced(counts))[1], False)
