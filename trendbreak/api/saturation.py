"""The function for events at unknown dates."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from trendbreak.analyses.saturation.result import SaturationResult
from trendbreak.api.arguments import analyse
from trendbreak.api.kinds import Auto, Date, Noise, SeriesLike, SeveralSeries

Shape = Literal["volcanic_a", "volcanic_b", "impulse", "step", "trend"] | Mapping[str, Any]
EruptionList = Literal["ice_cores", "ice_cores_northern", "smithsonian"]


def saturation(
    series: SeriesLike,
    *,
    shapes: Shape | Sequence[Shape] = "volcanic_a",
    alpha: float = 0.01,
    cooling_only: bool = True,
    ar: int | Auto = "auto",
    trend: bool | Auto = "auto",
    regressors: SeveralSeries = (),
    eruptions: EruptionList | list[int] | Mapping[str, Any] | None = None,
    tolerance: int = 1,
    forecast: bool = False,
    search: Literal["multi_path", "split_half", "lasso"] = "multi_path",
    penalty: Literal["fixed", "cross_validated"] = "fixed",
    diagnostics: bool = False,
    noise: Noise = "slow",
    seasonal: bool | Auto = "auto",
    start: Date | None = None,
    end: Date | None = None,
    level: float = 0.95,
    draws: int = 999,
    seed: int = 0,
    chance_draws: int | Auto = "auto",
    detection_draws: int = 0,
    added_noise: float = 0.5,
) -> SaturationResult:
    """Which eruptions show in this record? Try an event of a given shape at every date.

    Parameters
    ----------
    series
        A catalogue id, a path, a pandas Series, a DataArray, an array or a series' spec.
    shapes
        What to search for: named shapes, or designed ones such as `{"values": [1, 0.5]}`.
    alpha
        The two-sided level of each event's test.
    cooling_only
        Keep a volcanic shape only where it cools.
    ar, trend, regressors
        Terms in every model beside a constant: this many of the series' own lags, a line, and
        other series. "auto" chooses the lags, and a trend that may bend, from the data.
    eruptions, tolerance
        A bundled list, years or `{"file": path}` to compare with, and within how many years an
        event matches one.
    forecast
        Also forecast through each eruption.
    search, penalty
        How the events are selected, and how the Lasso's penalty is set.
    diagnostics
        Undo deletions that make a test of the residuals fail.
    noise
        What the events are judged against. "slow" allows for slow natural swings, and "short" is
        the paper's own treatment.
    seasonal
        Allow for a seasonal cycle. "auto" does if there is one.
    start, end
        The sample. For an array without times, `start` is the period of its first value.
    level, draws, seed
        Of the band around the mean response to the eruptions. 0 draws skips every simulation.
    chance_draws
        The event-free series that are searched to learn how many events chance would give.
    detection_draws, added_noise
        Noisier copies that are searched to see which events recur, and their added noise as a
        share of the series' standard deviation.

    Returns
    -------
    SaturationResult
        Each of the `indicators` has a `date`, the first period that it affects, and a `peak`.
        `chance` is the number expected without events, and `comparison` matches the eruptions.

    Examples
    --------
    >>> result = trendbreak.saturation("simulated-millennium", start=1700, draws=0)
    >>> all(event.cooling for event in result.indicators)
    True

    References
    ----------
    Pretis, Schneider, Smerdon and Hendry (2016). Detecting volcanic eruptions in temperature
    reconstructions by designed break-indicator saturation. Journal of Economic Surveys.
    """
    return analyse("saturation", locals())
