"""How slowly residuals forget, and the one rule for when that is too slow to trust an answer."""

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression import fit_autoregression
from analytics.long_run_variance import autocorrelations
from analytics.noise.family import Family
from analytics.observations import Observations

_BEYOND_SLOW_NOISE = 0.8  # from one year's mean to the next; the family's models reach little more
_LEAST_MEANS = 8


def first_autocorrelation(residuals: Floats) -> float:
    """The coefficient of a first-order autoregression, by Yule and Walker."""
    return float(autocorrelations(residuals, 1)[0])


def whitened_sum_of_squares(residuals: Floats) -> float:
    """(1 − ρ²) u₁² + Σ (u_t − ρ u_t−1)², with ρ ≥ 0 by least squares (Prais and Winsten)."""
    now, before = residuals[1:], residuals[:-1]
    rho = max(float(now @ before), 0.0) / max(float(before @ before), 1e-20)
    left = now - rho * before
    return float(left @ left + max(1 - rho**2, 0.0) * residuals[0] ** 2)


def wanders(residuals: Floats, breaks: int = 0) -> bool:
    """Whether the residuals revert as slowly as a random walk's, from a trend with `breaks`."""
    if first_autocorrelation(residuals) <= 0:
        return False
    persistence = float(fit_autoregression(residuals).coefficients.sum())
    # 19 in 20 detrended random walks fall under this bound on T (1 − Σ a_j).
    return persistence > 0.6 and len(residuals) * (1 - persistence) < 21 + 11 * breaks


def too_persistent(
    observations: Observations, residuals: Floats, breaks: int = 0, *, slow: bool
) -> bool:
    """For short noise, residuals that wander. Slow noise allows for all but the worst of those."""
    if not slow:
        return wanders(residuals, breaks)
    units = np.floor(
        (observations.times - observations.times[0]) / Family(observations).unit + 1e-9
    )
    _, unit, counts = np.unique(units, return_inverse=True, return_counts=True)
    if len(counts) < _LEAST_MEANS:
        return False
    means = np.bincount(unit, residuals) / counts
    return first_autocorrelation(means) > _BEYOND_SLOW_NOISE and wanders(means, breaks)
