"""Slow noise in every linear combination c′u of a few series, for the price of one fit.

Under model m the residuals' whitened products form a matrix S_m. The combination's whitened sum
of squares is then c′S_m c, and its restricted likelihood needs nothing else that depends on c.
So each combination gets the weights that `slow.fit_slow_noise` would give it alone.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp, softmax, stdtr

from analytics import terms
from analytics.arrays import Floats
from analytics.noise import kalman
from analytics.noise.family import NoiseModels
from analytics.noise.slow import SlowNoise, weigh_family
from analytics.observations import Observations

_NEGLIGIBLE = 1e-7  # of a combination's whole weight


@dataclass(frozen=True, eq=False)
class CombinedNoise:
    """`products` are the S_m, and `log_factors` the part of each log weight that is free of c."""

    observations: Observations
    models: NoiseModels
    log_factors: Floats
    products: Floats
    exponent: float
    freedom: int

    def _weighed(self, contrasts: Floats) -> tuple[Floats, Floats]:
        """Contrasts × models: the log weights and the sums of squares."""
        sums = _sums(self.products, contrasts).T
        return self.log_factors - self.exponent * np.log(sums), sums

    def of(self, contrast: Floats) -> SlowNoise:
        """The noise of one combination."""
        (logs,), (sums,) = self._weighed(contrast[None])
        kept = np.flatnonzero(softmax(logs) > _NEGLIGIBLE)
        weights, evidence = softmax(logs[kept]), float(logsumexp(logs))
        return SlowNoise(
            self.observations, self.models[kept], weights, sums[kept], self.freedom, evidence
        )

    def unit_variances(self, estimators: Floats) -> Floats:
        """Models × k: the variance of Z′u for the T × k `estimators` Z, at a scale of 1."""
        ones = np.ones(len(self.models))
        return SlowNoise(self.observations, self.models, ones, ones, 1, 0.0).variances(estimators)

    def p_values(self, contrasts: Floats, estimates: Floats, unit_variances: Floats) -> Floats:
        """`SlowNoise.p_values` of one estimator, applied to each row of `contrasts`."""
        logs, sums = self._weighed(contrasts)
        weights = softmax(logs, axis=1)
        row, model = np.nonzero(weights > _NEGLIGIBLE)
        errors = np.sqrt(unit_variances[model] * sums[row, model] / self.freedom)
        tails = 2 * stdtr(self.freedom, -np.abs(estimates[row]) / errors)
        held = weights[row, model]
        return np.bincount(row, held * tails) / np.bincount(row, held)


def fit_combined_noise(
    observations: Observations, residuals: Floats, regressors: Floats, guides: Floats
) -> CombinedNoise:
    """`residuals` are T × n, and far from collinear. The rest is as for `fit_slow_noise`.

    The rows of `guides` are the combinations for which the grid of models is made fine.
    """
    span = terms.basis(regressors)
    fitted = span.shape[1]
    columns = np.hstack([span, residuals - span @ (span.T @ residuals)])
    exponent = (len(columns) - fitted) / 2

    def likelihoods(bank: kalman.Filters) -> tuple[Floats, Floats]:
        products, log_determinants = kalman.whitened_products(bank, np.ascontiguousarray(columns))
        np.einsum("mii->mi", products)[:] *= 1 + 1e-12
        roots = np.linalg.cholesky(products)
        of_regressors = np.log(np.einsum("mii->mi", roots)[:, :fitted]).sum(axis=1)
        left = roots[:, fitted:, fitted:] @ roots[:, fitted:, fitted:].mT
        factors = -0.5 * log_determinants - of_regressors
        return factors[:, None] - exponent * np.log(_sums(left, guides)), left

    models, logs, products = weigh_family(observations, likelihoods)
    kept = np.flatnonzero(np.isfinite(logs[:, 0]))
    log_factors = logs[kept, 0] + exponent * np.log(_sums(products[kept], guides)[:, 0])
    freedom = max(len(columns) - fitted - observations.season.shape[1], 1)
    return CombinedNoise(observations, models[kept], log_factors, products[kept], exponent, freedom)


def _sums(products: Floats, contrasts: Floats) -> Floats:
    """Models × contrasts: c′S_m c."""
    squares = contrasts[:, :, None] * contrasts[:, None, :]
    return products.reshape(len(products), -1) @ squares.reshape(len(contrasts), -1).T
