"""The function for a ratio of trends."""

from __future__ import annotations

from trendbreak.analyses.trend_ratio.result import TrendRatioResult
from trendbreak.api.arguments import analyse
from trendbreak.api.kinds import Auto, Bandwidth, Date, Kernel, Noise, SeriesLike


def trend_ratio(
    numerator: SeriesLike,
    denominator: SeriesLike,
    *,
    null_ratio: float | None = None,
    break_date: Date | None = None,
    noise: Noise | None = None,
    seasonal: bool | Auto = "auto",
    start: Date | None = None,
    end: Date | None = None,
    level: float = 0.95,
    kernel: Kernel | None = None,
    bandwidth: Bandwidth | None = None,
    across_bandwidths: bool = False,
    unit_root_lags: int | Auto = "auto",
) -> TrendRatioResult:
    """How much faster does one warm than the other? Estimate the ratio of two slopes.

    Parameters
    ----------
    numerator, denominator
        Each a catalogue id, a path, a pandas Series, a DataArray, an array or a series' spec.
    null_ratio
        A ratio to test, such as 1.
    break_date
        The last period before levels and slopes may shift. Each side then has its own ratio.
    noise
        "slow" allows for slow natural swings, and is the default, unless `kernel` or `bandwidth`
        is given. "short" is the paper's own treatment.
    seasonal
        Allow for a seasonal cycle. "auto" does if there is one.
    start, end
        The sample. For arrays without times, `start` is the period of their first values.
    level
        Of the confidence set. Tests reject at 1 − `level`.
    kernel, bandwidth
        Of the paper's long-run variance. By default, Daniell's kernel with Andrews' bandwidth.
    across_bandwidths
        Also give the paper's set at 12 other bandwidths.
    unit_root_lags
        The lagged differences in the pre-tests for a unit root. "auto" chooses by BIC.

    Returns
    -------
    TrendRatioResult
        Each of the `periods` has the ratio, `iv`, and its `confidence_set`, which is unbounded
        if the denominator may have no trend.

    Examples
    --------
    >>> result = trendbreak.trend_ratio("noaa-land", "noaa-ocean", start=1979, null_ratio=1)
    >>> result.periods[0].confidence_set.shape
    'interval'

    References
    ----------
    Vogelsang and Nawaz (2016). Estimation and inference of linear trend slope ratios with an
    application to global temperature data. Journal of Time Series Analysis.
    """
    return analyse("trend_ratio", locals())
