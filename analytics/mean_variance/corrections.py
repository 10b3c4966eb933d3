"""The corrections for fat tails and serial correlation: ψ, and the robust Wald statistic.

Both use the hybrid long-run variance: autocovariances from the null's residuals, which keeps the
size, and the bandwidth from the alternative's, which keeps the power.
"""

from statistics import median

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.long_run_variance import Smoothing
from analytics.mean_variance.fit import Fit
from analytics.mean_variance.regression import regimes

_LEAST_VARIANCE = 1e-10


def hybrid_variance(null: Floats, alternative: Floats, smoothing: Smoothing) -> Floats:
    """Of scores whose variance is of the order of 1."""
    shape = (1, len(null), -1)
    variances = _hybrid_variances(null.reshape(shape), alternative.reshape(shape), smoothing)
    return variances.reshape(null.shape[1:] * 2)


def _hybrid_variances(null: Floats, alternative: Floats, smoothing: Smoothing) -> Floats:
    """One matrix for each T × n layer of the scores."""
    variances = smoothing.long_run_variances(null.mT, guides=alternative.mT)
    if variances.diagonal(0, 1, 2).min() < -_LEAST_VARIANCE:
        raise InputError(
            "This kernel gives a negative long-run variance for these data, so the tests cannot "
            "be scaled. Choose the quadratic spectral, Bartlett or Parzen kernel.",
            "kernel",
        )
    return variances


def psi(null: Fit, alternative: Fit, smoothing: Smoothing) -> float:
    """Equation 8: the long-run variance of u²/σ² − 1, which is 2 for normal white noise."""
    null_excess, excess = (fit.standardised_residuals**2 - 1 for fit in (null, alternative))
    estimate = positive(float(hybrid_variance(null_excess, excess, smoothing)))
    return estimate * len(excess) / (len(excess) - 1)


def positive(variance_of_squares: float) -> float:
    if variance_of_squares < _LEAST_VARIANCE:
        raise InputError(
            "The residuals are all of the same size, as when a series only alternates between two "
            "values, so a change in their variance cannot be tested. Choose another series.",
            "series",
        )
    return variance_of_squares


def robust_wald(
    null: Fit, alternative: Fit, compared: range, smoothing: Smoothing, fuller: Fit | None = None
) -> float:
    """Equation 13, for equal coefficients in the alternative's `compared` regimes.

    Where the variance breaks, this is the median over three weightings. The alternative's σ̂
    rejects too often in red noise, and the null's takes a large shift for variance and misses it.
    Equal weights do neither. The first two have the same limit, so the median has it too.

    Shifts that the alternative leaves out widen the bandwidth until no shift, however large, is
    significant. A `fuller` fit then sets the bandwidth in its place.
    """
    weightings = [null.deviations]
    if null.partition.variance:
        weightings += [alternative.deviations, np.ones(len(null.residuals))]
    walds = _weighted_walds(null, alternative, np.array(weightings), compared, smoothing, fuller)
    # Each break in variance spends a date and a variance.
    return median(walds.tolist()) * _freedom(alternative, compared, 2 * null.partition.counts.n)


def plain_walds(null: Fit, alternative: Fit, smoothing: Smoothing) -> tuple[float, float]:
    """Equation 13 weighted by the alternative's σ̂, as printed; and unweighted, as in Table 13."""
    compared = range(alternative.partition.counts.m + 1)
    weightings = np.array([alternative.deviations, np.ones(len(null.residuals))])
    walds = _weighted_walds(null, alternative, weightings, compared, smoothing, None)
    weighted, unweighted = (walds * _freedom(alternative, compared, 0)).tolist()
    return weighted, unweighted


def _weighted_walds(
    null: Fit,
    alternative: Fit,
    deviations: Floats,
    compared: range,
    smoothing: Smoothing,
    fuller: Fit | None,
) -> Floats:
    """Both models are fitted again with the data divided by each row of `deviations`.

    One long-run variance serves the compared regimes. It is that of the scores after each regime's
    regressors are made orthonormal, so that a trend's scores are alike in all of them.
    """
    regression, weights = alternative.regression, 1 / deviations[:, :, None]
    q, y = regression.changing, regression.y[:, None] * weights
    restricted, design = null.design * weights, alternative.design * weights
    estimator = _estimator(design)
    spans = _spans(alternative, compared)
    rows = slice(spans[0].start, spans[-1].stop)
    null_errors = (y - restricted @ (_estimator(restricted) @ y))[:, rows]
    errors = fuller.residuals[:, None] * weights if fuller else y - design @ (estimator @ y)
    errors = errors[:, rows]
    chosen = estimator[:, compared.start * q : compared.stop * q]
    # Column t says how much that period moves each difference between neighbouring regimes.
    influence = chosen[:, q:] - chosen[:, :-q]
    bases = [_orthonormal(regression.columns[span, :q] * weights[:, span]) for span in spans]
    loadings = [influence[..., span] @ basis for basis, span in zip(bases, spans, strict=True)]
    directions = np.concatenate([basis * basis.shape[1] ** 0.5 for basis in bases], axis=1)
    scores = _hybrid_variances(directions * null_errors, directions * errors, smoothing)
    covariance = np.add.reduce([loading @ scores @ loading.mT for loading in loadings])
    if q < len(regression.terms):  # the errors also act through the fixed coefficients
        remainder = influence @ influence.mT - sum(loading @ loading.mT for loading in loadings)
        covariance += remainder * _hybrid_variances(null_errors, errors, smoothing)
    scale = np.sqrt(np.maximum(covariance.diagonal(0, 1, 2), 1e-300))[:, :, None]
    sizes, axes = np.linalg.eigh(covariance / scale / scale.mT)
    differences = (axes.mT @ (influence @ y / scale))[..., 0]
    return np.maximum(np.vecdot(differences**2, _reciprocals(sizes)), 0.0)


def _spans(alternative: Fit, compared: range) -> list[slice]:
    bounds = regimes(alternative.partition.coefficient, len(alternative.regression))
    return [slice(*bounds[j]) for j in compared]


def _freedom(alternative: Fit, compared: range, also_spent: int) -> float:
    """Bai and Perron's factor for the degrees of freedom."""
    regression, spans = alternative.regression, _spans(alternative, compared)
    size = spans[-1].stop - spans[0].start
    spent = (len(compared) - 1) * regression.changing + len(regression.terms) + also_spent
    return float(max(size - spent, 1) * (size - 1) / size**2)


def _estimator(designs: Floats) -> Floats:
    """Pseudo-inverses, without the overhead of `pinv`, which a bootstrap would feel."""
    left, sizes, right = np.linalg.svd(designs, full_matrices=False)
    return right.mT @ (left.mT * _reciprocals(sizes)[:, :, None])


def _reciprocals(sizes: Floats) -> Floats:
    """0 for a direction that is lost in rounding."""
    magnitudes = np.abs(sizes)
    return 1 / np.where(magnitudes > 1e-10 * magnitudes.max(axis=1, keepdims=True), sizes, np.inf)


def _orthonormal(columns: Floats) -> Floats:
    if columns.shape[2] == 1:
        return columns / np.maximum(np.linalg.norm(columns, axis=1, keepdims=True), 1e-300)
    basis, triangle = np.linalg.qr(columns)
    return basis * np.where(triangle.diagonal(0, 1, 2) < 0, -1, 1)[:, None]
