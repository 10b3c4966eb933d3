"""The functions for one series' trend."""

from __future__ import annotations

from typing import Literal

from trendbreak.analyses.trend.result import TrendResult
from trendbreak.api.arguments import analyse
from trendbreak.api.kinds import Auto, Bandwidth, Date, Dates, Kernel, Noise, SeriesLike


def trend(
    series: SeriesLike,
    *,
    change: Literal["bend", "jump", "both"] = "bend",
    breaks: int | Auto = "auto",
    max_breaks: int = 5,
    dates: Dates | None = None,
    trim: float = 0.1,
    noise: Noise | None = None,
    seasonal: bool | Auto = "auto",
    start: Date | None = None,
    end: Date | None = None,
    level: float = 0.95,
    draws: int = 999,
    seed: int = 0,
    scheme: Literal["autoregressive", "wild", "blocks"] | None = None,
    ar_order: int | Auto | None = None,
    block_length: int | Auto | None = None,
    kernel: Kernel | None = None,
    bandwidth: Bandwidth | None = None,
) -> TrendResult:
    """When did the trend change? Fit straight lines between dates that are searched for.

    Parameters
    ----------
    series
        A catalogue id, a path, a pandas Series, a DataArray, an array or a series' spec.
        It may have gaps, irregular times and stated errors.
    change
        At a "bend" the slope changes, at a "jump" the level shifts, and at "both" each may.
    breaks, max_breaks
        The number of breaks. "auto" chooses it by tests, up to `max_breaks`.
    dates
        Dates known in advance, each the last period of its regime. They replace the search.
    trim
        The shortest segment, as a share of the observations.
    noise
        "slow" allows for slow natural swings, and is the default, unless one of the last five
        settings is given. "short" is the paper's own treatment.
    seasonal
        Allow for a seasonal cycle. "auto" does if there is one.
    start, end
        The sample. For an array without times, `start` is the period of its first value.
    level
        Of intervals and sets. Tests reject at 1 − `level`.
    draws, seed
        Of the simulation behind the tests and intervals. 0 draws gives the estimates alone.
    scheme, ar_order, block_length
        How short noise is resampled. By default, by an autoregression whose order BIC chooses.
    kernel, bandwidth
        Of the paper's normal intervals. By default, quadratic spectral with Andrews' bandwidth.

    Returns
    -------
    TrendResult
        `breaks` have their `date` and its `confidence_set`, and `segments` their `slope` per
        decade and its `interval`. `fitted` is the trend, and `outliers` are the periods of stray
        values.

    Examples
    --------
    >>> result = trendbreak.trend("hadcrut5-global", end=2024, breaks=3, trim=0.05, draws=0)
    >>> [found.date for found in result.breaks]
    ['1912', '1941', '1971']

    References
    ----------
    Kim, Oka, Estrada and Perron (2017). Inference related to common breaks in a multivariate
    system with joined segmented trends. Working paper.
    """
    return analyse("trend", locals())
