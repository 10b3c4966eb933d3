"""The functions for breaks in several series at once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from trendbreak.analyses.common_breaks.result import CommonBreaksResult
from trendbreak.analyses.extra_break.result import ExtraBreakResult
from trendbreak.api.arguments import analyse
from trendbreak.api.kinds import Auto, Bandwidth, Date, Kernel, Noise, SeveralSeries


def common_breaks(
    series: SeveralSeries,
    *,
    breaks: int | Sequence[int] = 1,
    hypothesis: Literal["common"] | Sequence[Mapping[str, Any]] = "common",
    date_sets: bool = False,
    lag_set: bool = False,
    pair: Sequence[Sequence[int]] | None = None,
    trim: float = 0.1,
    noise: Noise | None = None,
    seasonal: bool | Auto = "auto",
    start: Date | None = None,
    end: Date | None = None,
    level: float = 0.95,
    draws: int = 999,
    seed: int = 0,
    estimator: Literal["fgls", "ml"] = "fgls",
    ar_order: int | Literal["auto", "bic"] | None = None,
    kernel: Kernel | None = None,
    bandwidth: Bandwidth | None = None,
) -> CommonBreaksResult:
    """Did they change together? Test whether several trends bend on the same dates.

    Parameters
    ----------
    series
        A list of series of one frequency, or a DataFrame or Dataset of them.
    breaks
        The number of breaks in every series, or one number for each.
    hypothesis
        "common", or restrictions such as `{"kind": "date", "of": [0, 0], "date": "1963"}`.
    date_sets, lag_set
        Also give a confidence set for each date, or for the lag between the `pair`.
    pair
        Two breaks, each as `[series, break]` counted from 0. By default, the first two compared.
    trim
        The shortest segment, as a share of the observations.
    noise
        "slow" allows for slow natural swings, and is the default, unless `ar_order`, `kernel` or
        `bandwidth` is given. "short" is the paper's own treatment.
    seasonal
        Allow for a seasonal cycle. "auto" does if there is one.
    start, end
        The sample. For arrays without times, `start` is the period of their first values.
    level
        Of the sets. Tests reject at 1 − `level`.
    draws, seed
        Of the bootstrap. 0 draws gives the estimates and the asymptotic tests alone.
    estimator
        "fgls" is least squares and one round of GLS, and "ml" iterates to the maximum likelihood.
    ar_order
        Of the vector autoregression that imitates short noise. By default 1 for annual data,
        and by BIC for finer data.
    kernel, bandwidth
        Of the Wald tests. By default, quadratic spectral with Andrews' bandwidth.

    Returns
    -------
    CommonBreaksResult
        `dates` are each series' own, and `restricted_dates` those under the hypothesis.
        `tests.lr` is the test that the answer rests on.

    Examples
    --------
    >>> result = trendbreak.common_breaks(["noaa-land", "noaa-ocean"], draws=0)
    >>> land, ocean = result.restricted_dates
    >>> land == ocean
    True

    References
    ----------
    Kim, Oka, Estrada and Perron (2017). Inference related to common breaks in a multivariate
    system with joined segmented trends. Working paper.
    """
    return analyse("common_breaks", locals())


def extra_break(
    series: SeveralSeries,
    *,
    breaks: int | Sequence[int] = 0,
    equation: int | None = None,
    trim: float = 0.1,
    noise: Noise | None = None,
    seasonal: bool | Auto = "auto",
    start: Date | None = None,
    end: Date | None = None,
    level: float = 0.95,
    draws: int = 999,
    seed: int = 0,
    estimator: Literal["fgls", "ml"] = "fgls",
    ar_order: int | Literal["auto", "bic"] | None = None,
) -> ExtraBreakResult:
    """Is there one more break? Test for it in a series, helped by the others' noise.

    Parameters
    ----------
    series
        One series, a list of them of one frequency, or a DataFrame or Dataset.
    breaks
        The number of breaks that every series has already, or one number for each.
    equation
        The series that may break again, counted from 0. By default, any.
    trim, noise, seasonal, start, end, level, draws, seed, estimator, ar_order
        As in `common_breaks`.

    Returns
    -------
    ExtraBreakResult
        The likeliest extra break has a `date`, an `equation`, a `slope_change` per decade and
        the p-value `p_bootstrap`.

    Examples
    --------
    >>> both = ["hadcrut5-global", "forcing-ghg"]
    >>> result = trendbreak.extra_break(both, breaks=[0, 1], equation=0, start=1900, draws=0)
    >>> result.direction
    'increase'

    References
    ----------
    Kim, Oka, Estrada and Perron (2017). Inference related to common breaks in a multivariate
    system with joined segmented trends. Working paper.
    """
    return analyse("extra_break", locals())
