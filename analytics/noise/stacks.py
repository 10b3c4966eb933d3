"""Slow noise in several series, whose fast and slow parts are each correlated across them."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from analytics import terms
from analytics.arrays import Floats
from analytics.noise.family import Family
from analytics.noise.slow import SlowNoise, fit_slow_noise
from analytics.observations import Observations

_SMOOTHING_UNITS = 5
_COLLINEAR = 1e-12


@dataclass(frozen=True, eq=False)
class StackedNoise:
    """The series' noise is that of independent `factors`, times the factors × series `loadings`."""

    factors: list[SlowNoise]
    loadings: Floats

    def simulate(self, generator: np.random.Generator, count: int) -> Floats:
        """Draws × T × series."""
        paths = np.stack([factor.simulate(generator, count) for factor in self.factors], axis=-1)
        return paths @ self.loadings


def fit_stacked_noise(
    observations: Observations, residuals: Floats, regressors: Floats
) -> StackedNoise:
    """`residuals` are T × n, and `regressors` hold every column that any series was fitted on.

    One change of basis makes both the residuals and their running means uncorrelated across series
    (Switzer and Green's maximum autocorrelation factors). Each factor gets its own slow noise. So
    series may agree in their swings and not in their weather, and the small difference between two
    near copies keeps its own persistence.
    """
    left = terms.without(regressors, residuals)
    scales = np.linalg.norm(left, axis=0)
    basis, sizes, _ = np.linalg.svd(left / scales, full_matrices=False)
    rank = int(np.count_nonzero(sizes > _COLLINEAR * sizes[0]))
    basis = basis[:, :rank]
    width = round(_SMOOTHING_UNITS * Family(observations).ticks_in_a_unit)
    width = max(min(width, len(left) // 8), 2)
    totals = np.cumsum(np.vstack([np.zeros(rank), basis]), axis=0)
    smooth = totals[width:] - totals[:-width]
    factors = basis @ eigh(smooth.T @ smooth)[1]
    # An eigenvector's sign is arbitrary, and the draws must not hang on it.
    factors *= np.sign(factors[np.abs(factors).argmax(axis=0), np.arange(rank)])
    fitted = [fit_slow_noise(observations, factor, regressors) for factor in factors.T]
    return StackedNoise(fitted, factors.T @ left)
