"""The corrections for fat tails and serial correlation: ψ, and the robust Wald statistic.

Both use the hybrid long-run variance: autocovariances from the null's residuals, which keeps the
size, and the bandwidth from the alternative's, which keeps the power.
"""

from statistics import median

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.long_run_variance import Smoothing, long_run_variance
from analytics.mean_variance.fit import Fit
from analytics.mean_variance.regression import regimes

_LEAST_VARIANCE = 1e-10


def hybrid_variance(null: Floats, alternative: Floats, smoothing: Smoothing) -> Floats:
    """Of scores whose variance is of the order of 1."""
    variance = long_run_variance(null, smoothing.kernel, smoothing.bandwidth(alternative))
    lowest = variance if variance.ndim == 0 else np.diag(variance).min()
    if lowest < -_LEAST_VARIANCE:
        raise InputError(
            "This kernel gives a negative long-run variance for these data, so the tests cannot "
            "be scaled. Choose the quadratic spectral, Bartlett or Parzen kernel.",
            "kernel",
        )
    return variance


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
    return median(
        weighted_wald(null, alternative, one, compared, smoothing, fuller) for one in weightings
    )


def weighted_wald(
    null: Fit,
    alternative: Fit,
    deviations: Floats,
    compared: range,
    smoothing: Smoothing,
    fuller: Fit | None,
) -> float:
    """Both models are fitted again with the data divided by `deviations`.

    One long-run variance serves the compared regimes. It is that of the scores after each regime's
    regressors are made orthonormal, so that a trend's scores are alike in all of them.
    """
    regression = alternative.regression
    q, y = regression.changing, regression.y / deviations
    restricted, design = (fit.design / deviations[:, None] for fit in (null, alternative))
    estimator = np.linalg.pinv(design, 1e-10)
    bounds = regimes(alternative.partition.coefficient, len(regression))
    spans = [slice(*bounds[j]) for j in compared]
    rows = slice(spans[0].start, spans[-1].stop)
    null_errors = (y - restricted @ np.linalg.lstsq(restricted, y)[0])[rows]
    errors = (fuller.residuals / deviations if fuller else y - design @ (estimator @ y))[rows]
    chosen = estimator[compared.start * q : compared.stop * q]
    # Row t says how much that period moves each difference between neighbouring regimes.
    influence = (chosen[q:] - chosen[:-q]).T
    bases = [_orthonormal(regression.columns[span, :q] / deviations[span, None]) for span in spans]
    loadings = [basis.T @ influence[span] for basis, span in zip(bases, spans, strict=True)]
    directions = np.vstack([basis * len(basis) ** 0.5 for basis in bases])
    scores = hybrid_variance(
        directions * null_errors[:, None], directions * errors[:, None], smoothing
    )
    covariance = np.add.reduce([loading.T @ scores @ loading for loading in loadings])
    if q < len(regression.terms):  # the errors also act through the fixed coefficients
        remainder = influence.T @ influence - sum(loading.T @ loading for loading in loadings)
        covariance += remainder * hybrid_variance(null_errors, errors, smoothing)
    scale = np.sqrt(np.maximum(np.diag(covariance), 1e-300))
    differences = y @ influence / scale
    precision = np.linalg.pinv(covariance / np.outer(scale, scale), 1e-10, hermitian=True)
    # Bai and Perron's degrees of freedom, less a date and a variance for each break in variance.
    size = len(errors)
    spent = (len(compared) - 1) * q + len(regression.terms) + 2 * null.partition.counts.n
    freedom = max(size - spent, 1) * (size - 1) / size**2
    return max(float(differences @ precision @ differences), 0.0) * freedom


def _orthonormal(columns: Floats) -> Floats:
    if columns.shape[1] == 1:
        return columns / (np.linalg.norm(columns) or 1.0)
    basis, triangle = np.linalg.qr(columns)
    return basis * np.where(np.diag(triangle) < 0, -1, 1)
