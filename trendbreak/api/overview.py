"""The function for a first look at a series."""

from __future__ import annotations

from trendbreak.analyses.overview.result import OverviewResult
from trendbreak.api.arguments import analyse
from trendbreak.api.kinds import Auto, Date, Noise, SeriesLike


def overview(
    series: SeriesLike,
    *,
    start: Date | None = None,
    end: Date | None = None,
    level: float = 0.95,
    noise: Noise = "slow",
    seasonal: bool | Auto = "auto",
    draws: int = 999,
    seed: int = 0,
) -> OverviewResult:
    """What has this series done? Name its shape: flat, a line, a bend, a jump or a curve.

    Parameters
    ----------
    series
        A catalogue id, a path, a pandas Series, a DataArray, an array or a series' spec.
        It may have gaps, irregular times and stated errors.
    start, end
        The sample. For an array without times, `start` is the period of its first value.
    level
        Of intervals and sets. Tests reject at 1 − `level`.
    noise
        "slow" allows for slow natural swings, and "short" for a short memory alone.
    seasonal
        Allow for a seasonal cycle. "auto" does if there is one.
    draws, seed
        Of the simulation behind the tests and intervals. 0 draws gives the estimates alone.

    Returns
    -------
    OverviewResult
        The `shape` and its `dates`; the `slope` per decade of one line, with its `interval`; and
        the periods of `outliers`. `detectable` is the change in slope at mid-sample that would be
        found four times in five. `classical` has Mann–Kendall, Sen, Pettitt and SNHT.

    Examples
    --------
    >>> result = trendbreak.overview("nile")
    >>> result.shape, result.dates
    ('jump', ['1898'])

    References
    ----------
    Kim, Oka, Estrada and Perron (2017). Inference related to common breaks in a multivariate
    system with joined segmented trends. Working paper.
    """
    return analyse("overview", locals())
