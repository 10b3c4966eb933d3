"""Breaks in the coefficients, judged against slow noise.

A shift is told from a slow swing by its sharpness, so the statistic is taken on whitened data. The
noise is not known, and the statistic is a ratio of likelihoods that are each averaged over a few
models of it. Every draw weighs those models afresh, just as the data do.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.draws import Seed, map_draws
from analytics.mean_variance.regression import Dates, Regression
from analytics.mean_variance.whitened import Whitened, gains, stepwise_gains, whitened
from analytics.noise import kalman
from analytics.noise.slow import SlowNoise

MODELS = 6
_TEMPERING = 0.5
_VALUES_AT_ONCE = 30_000
_LEAST_CHUNK = 16
_LEAST_LEFT = 1e-12  # of a sum of squares, once breaks have taken their share


@dataclass(frozen=True, eq=False)
class Shifts:
    """A regression with breaks at `dates`, each period divided by its noise's `deviations`.

    `noise` was fitted to what that leaves, and `shocks` are innovations for draws to resample.
    """

    regression: Regression
    dates: Dates
    deviations: Floats
    noise: SlowNoise
    shocks: Floats

    def ratios(self, series: Floats, shortest: int, most: int) -> Floats:
        """Columns of `series` × `most`: the likelihood ratios of 1, 2, … more breaks."""
        known = np.array(self.dates, dtype=np.int64)
        residuals = [fit.residuals(series) for fit in self._fits]
        lost = [
            stepwise_gains(fit, own, known, shortest, most)
            for fit, own in zip(self._fits, residuals, strict=True)
        ]
        return self._averaged(residuals, np.array(lost))

    def shortfalls(self, series: Floats, candidates: Ints, tested: Ints) -> Floats:
        """Columns × `tested`: by how much a break there falls short of the best candidate."""
        residuals = [fit.residuals(series) for fit in self._fits]
        lost = []
        for fit, own in zip(self._fits, residuals, strict=True):
            profile = gains(fit, own, candidates)
            lost.append(np.vstack([profile.max(axis=0), profile[tested - candidates[0]]]).T)
        ratios = self._averaged(residuals, np.array(lost))
        return ratios[:, :1] - ratios[:, 1:]

    @property
    def data(self) -> Floats:
        return (self.regression.y / self.deviations)[:, None]

    def simulated_ratios(self, shortest: int, most: int, draws: int, seed: Seed) -> Floats:
        def work(generator: np.random.Generator, count: int) -> Floats:
            return self.ratios(self._paths(generator, count), shortest, most)

        return map_draws(work, draws, seed, chunk=chunk_for(len(self.shocks)))

    def simulated_shortfalls(
        self, fitted: Floats, candidates: Ints, date: int, draws: int, seed: Seed
    ) -> Floats:
        """Those of the true `date`, in noise around the `fitted` values."""
        signal, tested = (fitted / self.deviations)[:, None], np.array([date])

        def work(generator: np.random.Generator, count: int) -> Floats:
            return self.shortfalls(signal + self._paths(generator, count), candidates, tested)[:, 0]

        return map_draws(work, draws, seed, "Dates", chunk_for(len(self.shocks)))

    def _paths(self, generator: np.random.Generator, count: int) -> Floats:
        shocks = generator.choice(self.shocks, (count, len(self.shocks)))
        return np.ascontiguousarray(self.noise.colour(generator, shocks).T)

    def _averaged(self, residuals: list[Floats], lost: Floats) -> Floats:
        """2 log Σ_m w_m (1 − lost_m / S_m)^(−ν/2), for weights w_m ∝ c_m S_m^(−ν/2).

        S_m is model m's whitened sum of squares, c_m the rest of its restricted likelihood with its
        prior weight, and ν the degrees of freedom.
        """
        half = self.noise.freedom / 2
        sums = np.array([np.einsum("td,td->d", own, own) for own in residuals])[:, :, None]
        null = self._sample[1][:, None, None] - half * np.log(sums)
        broken = null - half * np.log(np.maximum(1 - lost / sums, _LEAST_LEFT))
        return 2 * (np.logaddexp.reduce(broken) - np.logaddexp.reduce(null))

    @cached_property
    def _sample(self) -> tuple[Ints, Floats]:
        """A few models that stand for the family, by importance sampling, and each one's log c_m.

        They are spread more widely than the noise's own weights, to suit the draws too.
        """
        noise = self.noise
        likelihoods = np.log(noise.weights) - noise.models.log_prior
        logs = noise.models.log_prior + _TEMPERING * likelihoods
        order = np.lexsort((noise.models.fast, noise.models.slow_share))
        totals = np.cumsum(np.exp(logs - logs.max())[order])
        places = np.searchsorted(totals, totals[-1] * (np.arange(MODELS) + 0.5) / MODELS)
        picked, counts = np.unique(order[places], return_counts=True)
        weights = np.log(counts) + (1 - _TEMPERING) * likelihoods[picked]
        return picked, weights + noise.freedom / 2 * np.log(noise.sums[picked])

    @cached_property
    def _fits(self) -> list[Whitened]:
        regression, scales = self.regression, self.deviations[:, None]
        design = regression.design(self.dates) / scales
        changing = regression.columns[:, : regression.changing] / scales
        tables = kalman.gains(self.noise.filters.of(self._sample[0]))
        return [whitened(table, design, changing) for table in tables]


def chunk_for(length: int) -> int:
    """As many draws as stay in the processor's cache."""
    return max(math.ceil(_VALUES_AT_ONCE / length), _LEAST_CHUNK)
