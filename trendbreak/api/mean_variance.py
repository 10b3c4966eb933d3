"""The function for changes in mean and variance."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from trendbreak.analyses.mean_variance.result import MeanVarianceResult
from trendbreak.api.arguments import analyse
from trendbreak.api.kinds import Auto, Bandwidth, Date, Kernel, Noise, SeriesLike, SeveralSeries


def mean_variance(
    series: SeriesLike,
    *,
    coefficient_breaks: int | Auto = "auto",
    variance_breaks: int | Auto = "auto",
    max_coefficient_breaks: int = 2,
    max_variance_breaks: int = 2,
    trend: bool | Auto = "auto",
    ar: int = 0,
    regressors: SeveralSeries = (),
    fixed: str | Sequence[str | int] = (),
    trim: float = 0.15,
    noise: Noise | None = None,
    seasonal: bool | Auto = "auto",
    start: Date | None = None,
    end: Date | None = None,
    level: float = 0.95,
    draws: int = 999,
    seed: int = 0,
    grid: bool = False,
    p_values: Literal["auto", "asymptotic", "bootstrap"] = "auto",
    kernel: Kernel | None = None,
    bandwidth: Bandwidth | None = None,
) -> MeanVarianceResult:
    """Did the mean change, the variability, or both? Test for each while allowing for the other.

    Parameters
    ----------
    series
        A catalogue id, a path, a pandas Series, a DataArray, an array or a series' spec.
    coefficient_breaks, variance_breaks
        The number of breaks in the mean's terms and in the variance. "auto" chooses by tests.
    max_coefficient_breaks, max_variance_breaks
        The most that "auto" tries.
    trend, ar, regressors
        The mean's terms beside a constant: a line, this many of the series' own lags, and
        other series. "auto" keeps a line where the data favour one.
    fixed
        The terms that do not change: "constant", "trend", "ar", "regressors", or a regressor's
        name or position.
    trim
        The shortest regime, as a share of the observations.
    noise
        "slow" allows for slow natural swings, and is the default, unless `kernel` or `bandwidth`
        is given. "short" is the paper's own treatment.
    seasonal
        Take out a seasonal cycle. "auto" does if there is one.
    start, end
        The sample. For an array without times, `start` is the period of its first value.
    level
        Of the dates' sets. Tests reject at 1 − `level`.
    draws, seed
        Of the bootstrap.
    grid
        Also run the paper's tests at every pair of counts.
    p_values
        For short noise, "auto" takes the asymptotic ones where they hold, and else the bootstrap's.
    kernel, bandwidth
        Of the long-run variances. By default, quadratic spectral with Andrews' bandwidth.

    Returns
    -------
    MeanVarianceResult
        `coefficient_dates` and `variance_dates` are the breaks, `coefficient_regimes` and
        `variance_regimes` what holds between them, and `tests` the evidence.

    Examples
    --------
    >>> result = trendbreak.mean_variance("nile")
    >>> result.coefficient_dates
    ['1898']

    References
    ----------
    Perron, Yamamoto and Zhou (2020). Testing jointly for structural changes in the error
    variance and coefficients of a linear regression model. Quantitative Economics.
    """
    return analyse("mean_variance", locals())
