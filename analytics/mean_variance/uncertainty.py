"""Standard errors of the coefficients and variances, and confidence sets for the dates."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.long_run_variance import Smoothing
from analytics.mean_variance.corrections import hybrid_variance
from analytics.mean_variance.fit import Fit
from analytics.mean_variance.likelihood import BOTH, COEFFICIENT, VARIANCE
from analytics.mean_variance.local_search import criteria, removing
from analytics.mean_variance.regression import Dates, Regression, regimes


class Estimates(NamedTuple):
    values: Floats
    standard_errors: Floats


@dataclass(frozen=True, eq=False)
class ShortUncertainty:
    """The functions below for one fit, in the form that `SlowUncertainty` has."""

    fit: Fit
    shortest: int
    level: float
    smoothing: Smoothing

    def coefficients(self) -> list[Estimates]:
        return coefficients(self.fit, self.smoothing)

    def variances(self) -> Estimates:
        return variances(self.fit, self.smoothing)

    def date_sets(self, kind: str) -> list[Ints]:
        code = VARIANCE if kind == "variance" else COEFFICIENT
        return date_sets(self.fit, code, self.shortest, self.level, self.smoothing)


def to_units(regression: Regression) -> Floats:
    """The matrix that undoes the regressors' standardisation in one regime's coefficients."""
    matrix = np.diag(1 / regression.scales[:-1])
    is_constant = np.array([term.is_constant for term in regression.terms])
    matrix[is_constant] -= regression.centres[:-1] / regression.scales[:-1]
    return matrix


def values_in_units(fit: Fit, regime: int) -> Floats:
    regression = fit.regression
    values = regression.scales[-1] * to_units(regression) @ fit.coefficients[fit.positions(regime)]
    return values + regression.centres[-1] * np.array([one.is_constant for one in regression.terms])


def coefficients(fit: Fit, smoothing: Smoothing) -> list[Estimates]:
    """For each regime, every term in its own units. The errors take the dates as known."""
    regression = fit.regression
    errors = fit.standardised_residuals[:, None]
    scores = np.linalg.pinv(fit.weighted_design).T * errors
    own_scores = regression.regressors / fit.deviations[:, None] * errors
    fixed_bandwidth = Smoothing(smoothing.kernel, lags=smoothing.bandwidth(own_scores))
    estimates = []
    for j in range(fit.partition.counts.m + 1):
        moved = scores[:, fit.positions(j)] @ to_units(regression).T
        size = np.abs(moved).max(axis=0) + 1e-300
        variances = np.diag(hybrid_variance(moved / size, moved, fixed_bandwidth))
        spread = size * np.sqrt(len(moved) * np.maximum(variances, 0))
        estimates.append(Estimates(values_in_units(fit, j), regression.scales[-1] * spread))
    return estimates


def variances(fit: Fit, smoothing: Smoothing, least_psi: float = 0.0) -> Estimates:
    """σ̂², whose variance is σ⁴ ψ / N."""
    sizes = np.diff((0, *fit.partition.variance, len(fit.residuals)))
    values = fit.variances * fit.regression.scales[-1] ** 2
    return Estimates(values, values * np.sqrt(max(_psi(fit, smoothing), least_psi) / sizes))


def critical_shortfall(level: float) -> float:
    """The likelihood ratio of the best date against the true one has in the limit the
    distribution function (1 − e^(−x/2))² (Siegmund 1988). This is its quantile.
    """
    return -2 * math.log(1 - math.sqrt(level))


def date_sets(fit: Fit, kind: int, shortest: int, level: float, smoothing: Smoothing) -> list[Ints]:
    """For each date of a kind, those that a likelihood-ratio test does not reject in its place.

    The ratio is scaled for serial correlation or, for a variance, by ψ / 2.
    """
    regression, partition = fit.regression, fit.partition
    own, other = partition if kind == COEFFICIENT else partition[::-1]
    critical = critical_shortfall(level)
    sets = []
    for j, date in enumerate(own):
        dates = room(own, j, shortest, len(regression))
        profile = criteria(regression, removing(partition, date, kind), dates, kind)
        if date in other:  # the two changes may also belong together at another date
            both = np.isin(dates, room(other, other.index(date), shortest, len(regression)))
            together = criteria(regression, removing(partition, date, BOTH), dates[both], BOTH)
            profile[both] = np.minimum(profile[both], together)
        scale = _psi(fit, smoothing) / 2 if kind == VARIANCE else _inflation(fit, j, smoothing)
        # Equation 5 may have kept the estimate from the profile's least point.
        threshold = profile[date - dates[0]] + critical * max(scale, 1.0)
        sets.append(dates[profile <= threshold])
    return sets


def room(dates: Dates, j: int, shortest: int, length: int) -> Ints:
    """Where date j may lie between its neighbours."""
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
