"""Breaks in the variance, judged by shuffling the noise's innovations.

Whitening takes the slow swings out, and a smooth curve whatever the regression misses of a trend.
With a constant variance, what is left could have come in any order. So shuffles give the tests
their level however skewed or fat-tailed the noise is. They move whole blocks of time, which keeps
short bursts of variability and a yearly cycle in it.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import BSpline

from analytics import terms
from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.draws import Seed, map_draws
from analytics.long_run_variance import Smoothing
from analytics.mean_variance.corrections import positive
from analytics.mean_variance.likelihood import COEFFICIENT, open_dates
from analytics.mean_variance.local_search import splits
from analytics.mean_variance.regression import Dates, Regression, regimes
from analytics.mean_variance.segments import EXACT_FIT, running_moments
from analytics.mean_variance.shifts import chunk_for
from analytics.noise.family import Family
from analytics.noise.slow import fit_slow_noise
from analytics.observations import Observations

POWER = 1.5
"""An innovation's size is |e| to this power: nearly as sharp as e² in normal noise, and less ruled
by single extremes."""

_VALUES_FOR_A_CURVE_TERM = 12
_MOST_CURVE_TERMS = 10
_BLOCK_UNITS = 2
_LEAST_BLOCKS = 25
_GRID = 300
_MOST_EVIDENT = 8
_TINY = 1e-12


@dataclass(frozen=True, eq=False)
class Scatter:
    """`innovations` have a mean square of 1. Shuffles move `block` of them at a time.

    `basis` is an orthonormal one of the whitened regressors that left them.
    """

    innovations: Floats
    basis: Floats
    shortest: int
    block: int

    @cached_property
    def sizes(self) -> Floats:
        return _sizes(self.innovations)

    def dates(self, breaks: int) -> Dates:
        """The likeliest; evenly spaced ones where the grid of dates has no room for so many."""
        found = self._partitions[breaks] if breaks <= _MOST_EVIDENT else self._splits(breaks)[-1]
        return found or tuple(j * len(self.sizes) // (breaks + 1) for j in range(1, breaks + 1))

    def deviations(self, dates: Dates) -> Floats:
        """Each period's, relative to the whole sample's."""
        return _regime_means(self.innovations**2 + _TINY, dates) ** 0.5

    def shocks(self, dates: Dates) -> Floats:
        """With mean 0 and variance 1."""
        even = self.innovations / self.deviations(dates)
        return (even - even.mean()) / even.std()

    @cached_property
    def evident(self) -> int:
        """The number of breaks that BIC favours, once it allows for fat tails and clustering."""
        every = [dates for dates in self._partitions if dates is not None]
        costs = np.array([2 * np.log(_regime_means(self.sizes, one)).sum() for one in every])
        penalties = 3 * math.log(len(self.sizes)) * np.arange(len(every))
        count = 0
        for _ in range(2):
            count = int((costs / self._dispersion(every[count]) + penalties).argmin())
        return count

    def ratios(self, dates: Dates, most: int, draws: int, seed: Seed) -> Floats:
        """The likelihood ratios of 1 … `most` more breaks: a row for the data, then the draws'.

        A fit bends towards an extreme value, and so enlarges its neighbours' residuals. Each
        shuffle is therefore fitted again (Freedman and Lane 1983).
        """
        deviations, known = self.deviations(dates), np.array(dates, dtype=np.int64)
        even = self.innovations / deviations
        whole = len(even) - len(even) % self.block
        blocks = even[:whole].reshape(-1, self.block)

        def ratios_of(innovations: Floats) -> Floats:
            sizes = _sizes(innovations)
            sizes /= _regime_means(sizes, dates)
            spreads = np.maximum(sizes.var(axis=1, keepdims=True), _TINY)
            return 2 * stepwise_gains(sizes, known, self.shortest, most) / spreads

        def work(generator: np.random.Generator, count: int) -> Floats:
            rows = np.tile(even, (count, 1))
            orders = generator.permuted(np.tile(np.arange(len(blocks)), (count, 1)), axis=1)
            rows[:, :whole] = blocks[orders].reshape(count, whole)
            return ratios_of(_left_by(self.basis, rows * deviations))

        positive(float(self._even(dates).var()))
        rows = [ratios_of(self.innovations[None])]
        if draws:
            rows.append(map_draws(work, draws, seed, chunk=chunk_for(len(even))))
        return np.vstack(rows)

    def shortfalls(self, dates: Dates, j: int, candidates: Ints) -> Floats:
        """The likelihood ratio of the best candidate for date j against each of them."""
        bounds = regimes(dates, len(self.sizes))
        start, end = bounds[j][0], bounds[j + 1][1]
        totals = np.append(0.0, np.cumsum(self.sizes))
        costs = np.array([_split_cost(totals, start, date, end) for date in candidates])
        best = (*dates[:j], int(candidates[costs.argmin()]), *dates[j + 1 :])
        return 2 * (costs - costs.min()) / self._dispersion(best)

    def _even(self, dates: Dates) -> Floats:
        return self.sizes / _regime_means(self.sizes, dates)

    def _dispersion(self, dates: Dates) -> float:
        """The long-run variance of the relative sizes, as ψ is that of the relative squares."""
        excess = self._even(dates) - 1
        return max(float(Smoothing().long_run_variance(excess)), float(excess.var()), _TINY)

    @cached_property
    def _partitions(self) -> list[Dates | None]:
        return self._splits(_MOST_EVIDENT)

    def _splits(self, most: int) -> list[Dates | None]:
        dates = np.arange(self.shortest, len(self.sizes) - self.shortest + 1)
        moments = running_moments(self.sizes[:, None] ** 0.5)
        grid = dates[:: len(dates) // _GRID + 1]
        return splits(moments, grid, self.shortest, most, own_variances=True)


def scatter_of(
    observations: Observations, regression: Regression, dates: Dates, shortest: int
) -> Scatter:
    """Around the regression with coefficient breaks at `dates`, and a smooth curve."""
    design = regression.design(dates)
    curved = np.hstack([design, _curve(len(design), len(design) - design.shape[1])])
    if np.sum(terms.without(curved, regression.y) ** 2) > EXACT_FIT * len(design):
        design = curved
    noise = fit_slow_noise(observations, regression.y, design)
    basis = terms.basis(noise.whiten(design))
    left = _left_by(basis, noise.whiten(regression.y))
    return Scatter(left / np.mean(left**2) ** 0.5, basis, shortest, _block(observations))


def _left_by(basis: Floats, rows: Floats) -> Floats:
    """Residuals with equal variances: each one's own is 1 − its leverage."""
    return (rows - (rows @ basis) @ basis.T) / np.maximum(1 - (basis**2).sum(axis=1), 0.05) ** 0.5


def _sizes(innovations: Floats) -> Floats:
    return np.abs(innovations) ** POWER + _TINY


def _curve(length: int, freedom: int) -> Floats:
    """Cubic B-splines with even knots; a polynomial where few values are left to spend."""
    count = min(2 + freedom // _VALUES_FOR_A_CURVE_TERM, _MOST_CURVE_TERMS, freedom // 4)
    if count < 2:
        return np.empty((length, 0))
    degree = min(count - 1, 3)
    knots = np.pad(np.linspace(0, 1, count - degree + 1), degree, mode="edge")
    return BSpline.design_matrix(np.linspace(0, 1, length), knots, degree).toarray()


def _block(observations: Observations) -> int:
    """Whole years, where the record is long enough for that."""
    unit, longest = round(Family(observations).ticks_in_a_unit), len(observations) // _LEAST_BLOCKS
    return max(unit * min(_BLOCK_UNITS, longest // unit) or longest, 1)


def _regime_means(values: Floats, dates: Dates) -> Floats:
    """Along the last axis, and repeated over each regime's periods."""
    counts = np.diff((0, *dates, values.shape[-1]))
    return np.repeat(np.add.reduceat(values, (0, *dates), axis=-1) / counts, counts, axis=-1)


@compiled
def _cost(totals: Floats, start: int, end: int) -> float:
    """N log(mean size) of a regime of N periods, from the running `totals` of the sizes."""
    return (end - start) * np.log(max(totals[end] - totals[start], _TINY) / (end - start))


@compiled
def _split_cost(totals: Floats, start: int, date: int, end: int) -> float:
    return _cost(totals, start, date) + _cost(totals, date, end)


@compiled
def stepwise_gains(sizes: Floats, known: Ints, shortest: int, most: int) -> Floats:
    """Rows × `most`: all that Σ N_i log(mean size_i) has lost, as the best open break is added.

    A long series is searched on a grid, since nearby dates of a variance fit almost alike.
    """
    count, length = sizes.shape
    result, totals = np.zeros((count, most)), np.zeros(length + 1)
    first = open_dates(known, known[:0], COEFFICIENT, shortest, length)
    for row in range(count):
        for t in range(length):
            totals[t + 1] = totals[t] + sizes[row, t]
        dates, candidates = known, first
        for step in range(most):
            best, chosen, start, end, whole = 0.0, 0, 0, 0, 0.0
            for date in candidates[:: length // _GRID + 1]:
                if date > end:
                    start, end = 0, length
                    for other in dates:
                        start = max(start, other) if other < date else start
                        end = min(end, other) if other > date else end
                    whole = _cost(totals, start, end)
                gain = whole - _split_cost(totals, start, date, end)
                if gain > best:
                    best, chosen = gain, date
            result[row, step:] += best
            if chosen and step + 1 < most:
                dates = np.append(dates, chosen)
                candidates = open_dates(dates, dates[:0], COEFFICIENT, shortest, length)
    return result
