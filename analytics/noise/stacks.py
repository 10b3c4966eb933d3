"""Slow noise in several series, whose fast and slow parts are each correlated across them."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import eigh

from analytics import terms
from analytics.arrays import Floats
from analytics.noise.family import Family, NoiseModels
from analytics.noise.persistence import too_persistent
from analytics.noise.slow import SlowNoise, fit_slow_noise
from analytics.observations import Observations

_SMOOTHING_UNITS = 5
_COLLINEAR = 1e-12
_FREEDOM_OF_A_DRIFT = 6  # a detrended random walk's sum of squares scatters about like χ²₆


@dataclass(frozen=True, eq=False)
class StackedNoise:
    """The series' noise is that of independent `factors`, times the factors × series `loadings`.

    The factors' own residuals have length 1.
    """

    factors: list[SlowNoise]
    loadings: Floats

    def simulate(self, generator: np.random.Generator, count: int) -> Floats:
        """Draws × T × series."""
        paths = np.stack([factor.simulate(generator, count) for factor in self.factors], axis=-1)
        return paths @ self.loadings

    def variances(self, series: int, estimators: Floats) -> Floats:
        """The expected variance of Z′u, for one series' noise u and the T × k `estimators` Z."""
        own = [factor.weights @ factor.variances(estimators) for factor in self.factors]
        return self.loadings[:, series] ** 2 @ np.array(own)

    def slow_part(self, series: int) -> tuple[float, float]:
        """One series' `slow_share` and `slow_years`, averaged over the factors that make it."""
        parts = self.loadings[:, series] ** 2
        held = parts * [factor.slow_share for factor in self.factors] + 1e-300
        years = np.log([factor.slow_years for factor in self.factors])
        return float(held.sum() / parts.sum()), float(np.exp(held @ years / held.sum()))


def fit_stacked_noise(
    observations: Observations, residuals: Floats, regressors: Floats, *, drifting: bool = False
) -> StackedNoise:
    """`residuals` are T × n, and `regressors` hold every column that any series was fitted on.

    One change of basis makes both the residuals and their running means uncorrelated across series
    (Switzer and Green's maximum autocorrelation factors). Each factor gets its own slow noise. So
    series may agree in their swings and not in their weather, and the small difference between two
    near copies keeps its own persistence.

    With `drifting`, a factor too smooth for the family, such as what straight lines leave of a
    forcing, is drawn as a drift of its size. That suits questions about dates, which such a misfit
    blurs. It does not suit a test for a change, which the drift would explain away.
    """
    left = terms.without(regressors, residuals)
    factors = _factors(left, Family(observations))

    def fitted(factor: Floats) -> SlowNoise:
        if drifting and too_persistent(observations, factor, slow=True):
            return _drift(observations, factor, regressors)
        return fit_slow_noise(observations, factor, regressors)

    return StackedNoise([fitted(factor) for factor in factors.T], factors.T @ left)


def _factors(residuals: Floats, family: Family) -> Floats:
    """Orthonormal columns that span the residuals, and whose running means are orthogonal too."""
    unit = residuals / np.linalg.norm(residuals, axis=0)
    basis, sizes, _ = np.linalg.svd(unit, full_matrices=False)
    rank = int(np.count_nonzero(sizes > _COLLINEAR * sizes[0]))
    basis = basis[:, :rank]
    width = max(min(round(_SMOOTHING_UNITS * family.ticks_in_a_unit), len(basis) // 8), 2)
    totals = np.cumsum(np.vstack([np.zeros(rank), basis]), axis=0)
    smooth = totals[width:] - totals[:-width]
    factors = basis @ eigh(smooth.T @ smooth)[1]
    # An eigenvector's sign is arbitrary, and the draws must not hang on it.
    return factors * np.sign(factors[np.abs(factors).argmax(axis=0), np.arange(rank)])


def _drift(observations: Observations, residuals: Floats, regressors: Floats) -> SlowNoise:
    """A slow part alone, with the record's span for its time scale: nearly a random walk.

    A likelihood would scale it by the residuals' steps, which are tiny for a smooth curve. So it
    is scaled by their size: with covariance σ²C, a fit on the orthonormal Q leaves an expected
    sum of squares of σ² (T − tr Q′CQ).
    """
    zero, one = np.zeros(1), np.ones(1)
    model = NoiseModels(
        fast=zero,
        fast_variance=zero,
        slow=one * np.exp(-observations.step / observations.span),
        slow_variance=one,
        white=zero,
        stated=zero,
        slow_share=one,
        slow_years=one * observations.span,
        log_prior=zero,
    )
    unit = SlowNoise(observations, model, one, one * _FREEDOM_OF_A_DRIFT, _FREEDOM_OF_A_DRIFT, 0.0)
    expected = len(residuals) - np.trace(unit.covariances(terms.basis(regressors))[0])
    return replace(unit, sums=unit.sums * (residuals @ residuals) / expected)
