"""Two series, standardised and fitted, under both treatments of the noise."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from analytics.arrays import Floats, standardise
from analytics.long_run_variance import Smoothing
from analytics.observations import Observations
from analytics.series import Series
from analytics.trend_ratio import checks
from analytics.trend_ratio.fit import RatioFit
from analytics.trend_ratio.short import ShortPair
from analytics.trend_ratio.slow import SlowPair, SlowRatioTest


class Comparison:
    """A ratio of the standardised series, times `unit`, is that of the series themselves.

    `edges` are the t that end each period, after a 0.
    """

    def __init__(
        self,
        numerator: Series,
        denominator: Series,
        break_date: str | None,
        smoothing: Smoothing,
        level: float,
        *,
        seasonal: bool = False,
    ) -> None:
        self.series = checks.at_shared_times(numerator, denominator)
        given = Observations.of(*self.series, seasonal=seasonal)
        values, centres, scales = zip(*map(standardise, given.values.T), strict=True)
        self.observations = replace(given, values=np.column_stack(values))
        self.centres, self.scales = np.array(centres), np.array(scales)
        self.unit = scales[0] / scales[1]
        cut = checks.break_position(self.series[1], break_date)
        self.edges = [0, *([cut] if cut else []), len(denominator)]
        rows = int(np.searchsorted(given.positions, cut)) if cut else None
        clock = (given.positions + 1).astype(float)
        self.fit = RatioFit(self.observations.values, rows, clock, given.season)
        checks.require_noise(self.fit, *self.series)
        self.short = ShortPair(self.fit, smoothing.kernel, self.fit.bandwidth(smoothing), level)

    @cached_property
    def slow(self) -> SlowPair:
        return SlowPair(self.observations, self.fit)

    @cached_property
    def slow_tests(self) -> list[SlowRatioTest]:
        return [SlowRatioTest(self.slow, index) for index in range(len(self.fit.periods))]

    @property
    def trends(self) -> Floats:
        """Both series' lines at every period of the sample, gaps included."""
        clocks = np.split(np.arange(1.0, self.edges[-1] + 1), self.edges[1:-1])
        lines = [self.fit.trend(index, clock) for index, clock in enumerate(clocks)]
        return self.centres + self.scales * np.vstack(lines)

    @property
    def adjusted(self) -> Floats:
        """Both series without their seasons, with NaN where either has a gap."""
        values = np.full((self.edges[-1], 2), np.nan)
        values[self.observations.positions] = self.centres + self.scales * self.fit.adjusted
        return values
