"""Slow noise fitted to one series: every model of the family, weighted by how well it fits."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from scipy.special import logsumexp, softmax, stdtr, stdtrit

from analytics import terms
from analytics.arrays import Floats, Ints
from analytics.noise import kalman
from analytics.noise.family import Family, NoiseModels
from analytics.observations import Observations

_NEGLIGIBLE = 1e-7  # of the largest weight
_MOST_REFINEMENTS = 5
_CELLS_TO_SPLIT = 3
_FINE_ENOUGH = 0.5  # the most weight that one cell may hold
_BISECTIONS = 20


@dataclass(frozen=True, eq=False)
class SlowNoise:
    """Given model m, the noise's variance is `sums[m]` / χ² with `freedom` degrees of freedom.

    `log_evidence` is the log of the residuals' restricted likelihood, averaged over the family.
    """

    observations: Observations
    models: NoiseModels
    weights: Floats
    sums: Floats
    freedom: int
    log_evidence: float

    @cached_property
    def filters(self) -> kalman.Filters:
        return kalman.filters(self.models, self.observations)

    @property
    def slow_share(self) -> float:
        """The slow part's expected share of the variance of one year's, or one step's, mean."""
        return float(self.weights @ self.models.slow_share)

    @property
    def slow_years(self) -> float:
        """The slow part's time scale: a geometric mean, weighted by the variance that it holds."""
        held = self.weights * self.models.slow_share + 1e-300
        return float(np.exp(held @ np.log(self.models.slow_years) / held.sum()))

    def simulate(self, generator: np.random.Generator, count: int) -> Floats:
        """Each row picks a model by its weight, then a variance, then a Gaussian path."""
        return self.colour(generator, generator.standard_normal((count, len(self.observations))))

    def colour(self, generator: np.random.Generator, shocks: Floats) -> Floats:
        """The same from rows of independent `shocks` with variance 1, which need not be normal."""
        picked = self.at_quantiles(generator.random(len(shocks)))
        scales = np.sqrt(self.sums[picked] / generator.chisquare(self.freedom, len(shocks)))
        return kalman.colour(self.filters.of(picked), scales, np.ascontiguousarray(shocks))

    def at_quantiles(self, shares: Floats) -> Ints:
        """The models at which the running total of the weights reaches these shares."""
        return np.searchsorted(np.cumsum(self.weights)[:-1], shares, side="right")

    def whiten(self, columns: Floats) -> Floats:
        """The innovations of T values, or of T × k, under the likeliest model: variance about 1."""
        best = np.array([self.weights.argmax()])
        matrix = np.ascontiguousarray(columns.reshape(len(columns), -1), dtype=float)
        white = kalman.whiten(kalman.gains(self.filters.of(best))[0], matrix)
        return white.reshape(columns.shape) / np.sqrt(self.sums[best[0]] / self.freedom)

    def covariances(self, estimators: Floats) -> Floats:
        """Models × k × k: the covariance of Z′u for the T × k `estimators` Z."""
        bank, models = self.filters, self.models
        by_rate = kalman.correlated_products(bank, np.ascontiguousarray(estimators))
        own = np.array([estimators.T @ estimators, (estimators.T * bank.ratios) @ estimators])
        total = (
            models.fast_variance[:, None, None] * by_rate[bank.rates[0]]
            + models.slow_variance[:, None, None] * by_rate[bank.rates[1]]
            + np.tensordot(bank.variances[2:].T, own, axes=1)
        )
        return total * (self.sums / self.freedom)[:, None, None]

    def variances(self, estimators: Floats, contrasts: Floats | None = None) -> Floats:
        """Models × c: the variance of each row of `contrasts` applied to Z′u; or of Z′u itself."""
        rows = np.eye(estimators.shape[1]) if contrasts is None else contrasts
        return np.maximum(((self.covariances(estimators) @ rows.T) * rows.T).sum(axis=1), 0)

    def p_values(self, estimates: Floats, variances: Floats) -> Floats:
        """Two-sided, for estimates whose true value is 0: a mixture of Student's t, no draws."""
        ratios = np.abs(estimates) / np.sqrt(np.maximum(variances, 1e-300))
        return np.minimum(self.weights @ (2 * stdtr(self.freedom, -ratios)), 1.0)

    def margins(self, variances: Floats, level: float) -> Floats:
        """Half the widths of the intervals that invert `p_values`, by bisection."""
        log_errors = 0.5 * np.log(np.maximum(variances, 1e-300))
        own = np.log(-stdtrit(self.freedom, (1 - level) / 2))
        low, high = own + log_errors.min(axis=0), own + log_errors.max(axis=0)
        log_ratios = own + np.linspace(-2.3, 2.3, 301) ** 3
        log_tails = np.log(np.maximum(2 * stdtr(self.freedom, -np.exp(log_ratios)), 1e-300))
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            tails = self.weights @ np.exp(np.interp(middle - log_errors, log_ratios, log_tails))
            low, high = np.where(tails > 1 - level, [middle, high], [low, middle])
        return np.exp((low + high) / 2)


def fit_slow_noise(observations: Observations, residuals: Floats, regressors: Floats) -> SlowNoise:
    """Weigh the family by restricted likelihood, which allows for what the fit has absorbed.

    `regressors` are all that was fitted but the season, T × p. A season is already out of the
    `residuals`, and only costs its degrees of freedom. The residuals must not be all zero.
    """
    span = terms.basis(regressors)
    left = residuals - span @ (span.T @ residuals)
    size = float(np.linalg.norm(left))
    columns = np.column_stack([span, left / size])
    freedom = max(len(left) - span.shape[1] - observations.season.shape[1], 1)
    models, logs, sums = weigh_family(
        observations, lambda bank: restricted_likelihoods(bank, columns)
    )
    kept = np.flatnonzero(logs > logs.max() + np.log(_NEGLIGIBLE))
    evidence = float(logsumexp(logs)) - (len(left) - span.shape[1]) * np.log(size)
    return SlowNoise(
        observations, models[kept], softmax(logs[kept]), sums[kept] * size**2, freedom, evidence
    )


def weigh_family(
    observations: Observations, likelihoods: Callable[[kalman.Filters], tuple[Floats, Floats]]
) -> tuple[NoiseModels, Floats, Floats]:
    """The models, on a grid that is finer where they are likely, and their log weights.

    `likelihoods` gives each model's log likelihood, or a row of them for several series, and a
    second array, which is passed on. A cell that was split has a log weight of −∞.
    """
    family = Family(observations)

    def weighed(centres: Floats, widths: Floats) -> tuple[NoiseModels, Floats, Floats]:
        models = family.models(centres, widths)
        logs, sums = likelihoods(kalman.filters(models, observations))
        return models, (logs.T + models.log_prior).T, sums

    centres, widths = family.first_grid
    models, logs, sums = weighed(centres, widths)
    for _ in range(0 if family.is_fixed else _MOST_REFINEMENTS):
        shares = softmax(logs, axis=0).reshape(len(centres), len(family.slow_parts), -1).sum(axis=1)
        coarse = shares[:, shares.max(axis=0) > _FINE_ENOUGH]
        if not coarse.size:
            break
        likeliest = np.argsort(-coarse, axis=0, kind="stable")[:_CELLS_TO_SPLIT]
        split = np.array(list(dict.fromkeys(likeliest.flat)))
        halves = _halves(centres[split], widths[split])
        finer, finer_logs, finer_sums = weighed(*halves)
        logs[np.isin(np.arange(len(logs)) // len(family.slow_parts), split)] = -np.inf
        centres, widths = np.vstack([centres, halves[0]]), np.vstack([widths, halves[1]])
        models, logs, sums = (
            models + finer,
            np.concatenate([logs, finer_logs]),
            np.concatenate([sums, finer_sums]),
        )
    return models, logs, sums


def restricted_likelihoods(
    bank: kalman.Filters, columns: Floats, integrated: int | None = None
) -> tuple[Floats, Floats]:
    """For the last column y on the others X, with the coefficients and the scale integrated out:

    log L = −½ log |Σ| − ½ log |X′Σ⁻¹X| − ½ (T − p) log S, and S, the whitened sum of squares.
    If only the first p columns are `integrated` out, X is those, and the rest are fitted in S.
    """
    products, log_determinants = kalman.whitened_products(bank, np.ascontiguousarray(columns))
    diagonal = np.einsum("mii->mi", products)
    diagonal *= 1 + 1e-12
    roots = np.log(np.einsum("mii->mi", np.linalg.cholesky(products)))
    integrated = columns.shape[1] - 1 if integrated is None else integrated
    freedom = len(columns) - integrated
    logs = -0.5 * log_determinants - roots[:, :integrated].sum(axis=1) - freedom * roots[:, -1]
    return logs, np.exp(2 * roots[:, -1])


def _halves(centres: Floats, widths: Floats) -> tuple[Floats, Floats]:
    """The cells cut in two along every axis."""
    corners = np.array(list(product((-0.25, 0.25), repeat=centres.shape[1])))
    finer = centres[:, None] + corners * widths[:, None]
    return finer.reshape(-1, centres.shape[1]), np.repeat(widths / 2, len(corners), axis=0)
