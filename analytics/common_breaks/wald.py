"""The dates' normal limit (Theorem 2, Corollary 1) and the Wald statistic, with sums over t."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.common_breaks.restrictions import Hypothesis
from analytics.common_breaks.system import Fits, System, hinges, steps
from analytics.long_run_variance import Smoothing

_RIDGE = 1e-12
_LEAST_CHANGE = 1e-100


class Limit(NamedTuple):
    """Each draw's estimated dates, and their covariance in periods²."""

    dates: Ints
    covariances: Floats


def normal_limit(system: System, fits: Fits, smoothing: Smoothing, *, gls: bool) -> Limit:
    """The dates' covariance is the steps' block of Q⁻¹ Γ Q⁻¹, divided by δδ′.

    Moving a date changes the trend by its slope change δ times a step. With x_a the hinges and the
    steps, and i(a) the series that x_a belongs to, Q_ab = W_i(a)i(b) x_a′x_b, and Γ is the same
    with WΨW for W. Ψ is the residuals' long-run variance. W is the inverse of their covariance
    for GLS (Theorem 2), and the identity otherwise (Corollary 1).
    """
    size, identity = system.total_breaks, np.eye(len(system.breaks))
    # In units of each residual's own spread, so that no series' units sway the bandwidth.
    spreads = np.sqrt(np.maximum((fits.residuals**2).mean(axis=2), 1e-30))
    residuals = fits.residuals / spreads[..., None]
    long_run = smoothing.long_run_variances(residuals)
    weights = identity[None]
    if gls:
        weights = np.linalg.inv(residuals @ residuals.mT / system.length + _RIDGE * identity)
    bends = hinges(system.length, fits.dates) / system.length
    regressors = np.concatenate([bends, steps(system.length, fits.dates)], axis=1)
    products = regressors @ regressors.mT
    owners = np.tile(system.equations, 2)
    q = weights[:, owners[:, None], owners] * products
    gamma = (weights @ long_run @ weights)[:, owners[:, None], owners] * products
    changes = fits.changes / spreads[:, system.equations]
    changes = np.where(np.abs(changes) > _LEAST_CHANGE, changes, _LEAST_CHANGE)
    influence = np.linalg.inv(q)[:, size:] / changes[..., None]
    return Limit(fits.dates, influence @ gamma @ influence.mT)


def normal_intervals(limit: Limit, length: int, level: float) -> list[tuple[int, int] | None]:
    """Of the first draw's dates, to the nearest period and clipped to the sample."""
    quantile = -NormalDist().inv_cdf((1 - level) / 2)

    def interval(date: int, variance: float) -> tuple[int, int]:
        reach = round(min(quantile * variance**0.5, length))
        return max(date - reach, 1), min(date + reach, length)

    pairs = zip(limit.dates[0], limit.covariances[0].diagonal(), strict=True)
    return [interval(date, variance) if variance > 0 else None for date, variance in pairs]


def wald_statistics(limit: Limit, null: Hypothesis) -> Floats:
    """(Rk − r)′ (R Ξ R′)⁻¹ (Rk − r); infinite where R Ξ R′ is not positive definite."""
    gaps = limit.dates @ null.matrix.T - null.values
    covariances = null.matrix @ limit.covariances @ null.matrix.T
    scales = np.sqrt(np.maximum(np.abs(np.einsum("dii->di", covariances)), 1e-300))
    variances, axes = np.linalg.eigh(covariances / scales[:, None, :] / scales[:, :, None])
    along = ((gaps / scales)[:, None, :] @ axes)[:, 0]
    statistics = (along**2 / np.maximum(variances, 1e-14)).sum(axis=1)
    return np.where(gaps.any(axis=1) & (variances[:, 0] <= 1e-14), np.inf, statistics)
