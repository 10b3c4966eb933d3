"""Standard errors of the coefficients and variances, and confidence sets for the dates."""

import math
from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.long_run_variance import Smoothing
from analytics.mean_variance.corrections import hybrid_variance
from analytics.mean_variance.fit import Fit
from analytics.mean_variance.likelihood import BOTH, COEFFICIENT, VARIANCE
from analytics.mean_variance.local_search import criteria, removing
from analytics.mean_variance.regression import Dates, regimes


class Estimates(NamedTuple):
    values: Floats
    standard_errors: Floats


def coefficients(fit: Fit, smoothing: Smoothing) -> list[Estimates]:
    """For each regime, every term in its own units. The errors take the dates as known."""
    regression, terms = fit.regression, fit.regression.terms
    weighted = fit.design / fit.deviations[:, None]
    errors = fit.standardised_residuals[:, None]
    scores = np.linalg.pinv(weighted).T * errors
    own_scores = regression.regressors / fit.deviations[:, None] * errors
    bandwidth = smoothing.bandwidth(own_scores)
    fixed_bandwidth = Smoothing(smoothing.kernel, lags=bandwidth)
    centres, scales = regression.centres, regression.scales
    to_units = np.diag(1 / scales[:-1])
    is_constant = np.array([term.is_constant for term in terms])
    to_units[is_constant] -= centres[:-1] / scales[:-1]
    estimates = []
    for j in range(fit.partition.counts.m + 1):
        values = scales[-1] * to_units @ fit.coefficients[fit.positions(j)]
        moved = scores[:, fit.positions(j)] @ to_units.T
        size = np.abs(moved).max(axis=0) + 1e-300
        variances = np.diag(hybrid_variance(moved / size, moved, fixed_bandwidth))
        spread = size * np.sqrt(len(moved) * np.maximum(variances, 0))
        estimates.append(Estimates(values + centres[-1] * is_constant, scales[-1] * spread))
    return estimates


def variances(fit: Fit, smoothing: Smoothing) -> Estimates:
    """σ̂², whose variance is σ⁴ ψ / N."""
    sizes = np.diff((0, *fit.partition.variance, len(fit.residuals)))
    values = fit.variances * fit.regression.scales[-1] ** 2
    return Estimates(values, values * np.sqrt(_psi(fit, smoothing) / sizes))


def date_sets(fit: Fit, kind: int, shortest: int, level: float, smoothing: Smoothing) -> list[Ints]:
    """For each date of a kind, those that a likelihood-ratio test does not reject in its place.

    The ratio's limit at the true date has the distribution function (1 − e^(−x/2))² (Siegmund
    1988), once it is scaled for serial correlation or, for a variance, by ψ / 2.
    """
    regression, partition = fit.regression, fit.partition
    own, other = partition if kind == COEFFICIENT else partition[::-1]
    critical = -2 * math.log(1 - math.sqrt(level))
    sets = []
    for j, date in enumerate(own):
        dates = _room(own, j, shortest, len(regression))
        profile = criteria(regression, removing(partition, date, kind), dates, kind)
        if date in other:  # the two changes may also belong together at another date
            room = _room(other, other.index(date), shortest, len(regression))
            both = np.isin(dates, room)
            together = criteria(regression, removing(partition, date, BOTH), dates[both], BOTH)
            profile[both] = np.minimum(profile[both], together)
        scale = _psi(fit, smoothing) / 2 if kind == VARIANCE else _inflation(fit, j, smoothing)
        # Equation 5 may have kept the estimate from the profile's least point.
        threshold = profile[date - dates[0]] + critical * max(scale, 1.0)
        sets.append(dates[profile <= threshold])
    return sets


def _room(dates: Dates, j: int, shortest: int, length: int) -> Ints:
    bounds = regimes(dates, length)
    return np.arange(bounds[j][0] + shortest, bounds[j + 1][1] - shortest + 1)


def _psi(fit: Fit, smoothing: Smoothing) -> float:
    excess = fit.standardised_residuals**2 - 1
    return max(float(hybrid_variance(excess, excess, smoothing)), 0.0)


def _inflation(fit: Fit, j: int, smoothing: Smoothing) -> float:
    """The long-run variance of the score of break j, over what white noise would give it."""
    jump = fit.coefficients[fit.positions(j + 1)] - fit.coefficients[fit.positions(j)]
    effect = fit.regression.regressors @ jump / fit.deviations
    scores = effect / (np.sqrt(np.mean(effect**2)) or 1.0) * fit.standardised_residuals
    return float(hybrid_variance(scores, scores, smoothing))
