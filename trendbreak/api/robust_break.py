"""The function for a shift in noise of any persistence."""

from __future__ import annotations

from typing import Literal

from trendbreak.analyses.robust_break.result import RobustBreakResult
from trendbreak.api.arguments import analyse
from trendbreak.api.kinds import Auto, Date, Noise, SeriesLike


def robust_break(
    series: SeriesLike,
    *,
    model: Literal["level", "slope", "both"] = "slope",
    date: Date | None = None,
    trim: float = 0.1,
    hypothesis: Literal["level", "slope", "both"] | None = None,
    statistic: Literal["auto", "union", "w", "ps", "psw"] = "auto",
    form: Literal["sup", "mean", "exp"] = "sup",
    alternative: Literal["two_sided", "increase", "decrease"] = "two_sided",
    noise: Noise | None = None,
    seasonal: bool | Auto = "auto",
    start: Date | None = None,
    end: Date | None = None,
    level: float = 0.95,
    power: bool = False,
    draws: int = 999,
    seed: int = 0,
) -> RobustBreakResult:
    """Is the shift real, however persistent the noise? Test for one shift in a trend.

    Parameters
    ----------
    series
        A catalogue id, a path, a pandas Series, a DataArray, an array or a series' spec.
    model
        What may shift.
    date
        The last period before the shift, if it was known before seeing the data.
    trim
        The share of the sample at each end that is not searched.
    hypothesis
        With `model="both"`, the one shift to test while the other is left free.
    statistic, form, alternative
        The test that the answer rests on: which statistic, how it is summed up over the dates,
        and against which direction. "auto" is the union of a test for calm noise and one for
        wandering noise.
    noise
        "slow" allows for slow natural swings, and is the default. "short" is the paper's own
        treatment.
    seasonal
        Allow for a seasonal cycle. "auto" does if there is one.
    start, end
        The sample. For an array without times, `start` is the period of its first value.
    level
        Of intervals, up to 0.999, or 0.998 with the union. Tests reject at 1 − `level`.
    power
        Also simulate each statistic's power, in noise like the residuals.
    draws, seed
        Of the simulations, which slow noise and the union need too.

    Returns
    -------
    RobustBreakResult
        `date` is the likeliest or the given one, `named_test` has the `p_value`, and `intervals`
        are the levels and the slopes per decade.

    Examples
    --------
    >>> trendbreak.robust_break("nile", model="level").date
    '1898'

    References
    ----------
    Vogelsang (1999). Testing for a shift in trend when serial correlation is of unknown form.
    Working paper, Cornell University.
    """
    return analyse("robust_break", locals())
