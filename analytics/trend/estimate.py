"""A series' trend from start to finish: its strays, its breaks, its fit and their uncertainty."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.draws import can_reject, rejects
from analytics.long_run_variance import Smoothing
from analytics.observations import Observations
from analytics.progress import report, stage
from analytics.trend.criteria import bic
from analytics.trend.fit import TrendFit
from analytics.trend.inference import Inference, infer
from analytics.trend.layout import Layout
from analytics.trend.lines import Change, Lines
from analytics.trend.more_breaks import more_breaks_test, rough_p_value
from analytics.trend.noise import Resampling
from analytics.trend.search import best_dates, least_regime
from analytics.trend.selection import Selection, most_to_try, select_breaks
from analytics.trimming import require_room, shortest_regime


@dataclass(frozen=True, eq=False)
class TrendEstimate:
    """`shortest` is the trimming of the search for the dates, or None if they were given.

    Where the breaks were chosen without the stray values, `dated_by` is that estimate.
    """

    layout: Layout
    fit: TrendFit
    inference: Inference
    shortest: int | None = None
    exhaustive: bool = True
    selection: Selection | None = None
    dated_by: "TrendEstimate | None" = None

    @property
    def dating(self) -> "TrendEstimate":
        return self.dated_by or self

    @property
    def positions(self) -> Ints:
        """The breaks' indices in the series."""
        return self.layout.positions[np.array(self.fit.dates, dtype=np.int64) - 1]

    @cached_property
    def fitted(self) -> Floats:
        """The trend in every period from the first observation to the last, gaps included."""
        if not isinstance(self.fit.trend, Lines):
            return self.fit.fitted
        return self.fit.trend.at_times(self.in_every_period(self.layout.clock))[0][0]

    def in_every_period(self, at_nodes: Floats) -> Floats:
        positions = self.layout.positions
        return np.interp(np.arange(positions[0], positions[-1] + 1), positions, at_nodes)


@dataclass(frozen=True)
class TrendMethod:
    change: Change
    trim: float
    level: float
    smoothing: Smoothing
    resampling: Resampling

    def at_positions(self, observations: Observations, positions: Sequence[int]) -> TrendEstimate:
        """With breaks known to follow these indices of the series."""
        layout = Layout.of(observations, self.change, also=positions)
        return self._inferred(layout, layout.dates_at(positions), None)

    def with_breaks(self, observations: Observations, breaks: int) -> TrendEstimate:
        shortest = require_room(breaks, len(observations), self.trim, least_regime(self.change))
        layout = Layout.of(observations, self.change, shortest)
        report(0, "Searching for dates")
        found = best_dates(observations.values, breaks, shortest, layout=layout)
        with stage(0.05, 1):
            estimate = self._inferred(layout, found.dates, shortest)
        return replace(estimate, exhaustive=found.exhaustive)

    def choosing(
        self, observations: Observations, wanted: int, strays: Ints | None = None
    ) -> TrendEstimate:
        """With up to `wanted` breaks. Given `strays`, even none, no break rests on one value.

        The breaks are then chosen and dated without the strays, and the trend is fitted to all.
        """
        if strays is not None and strays.size:
            clean = self.choosing(without(observations, strays), wanted, strays[:0])
            with stage(1, 1):
                whole = self.at_positions(observations, clean.positions.tolist())
            return replace(whole, exhaustive=clean.exhaustive, dated_by=clean)
        shortest = shortest_regime(len(observations), self.trim, least_regime(self.change))
        layout = Layout.of(observations, self.change, shortest)
        free = len(observations) - observations.season.shape[1]
        most = most_to_try(len(observations), shortest, wanted, self.change)
        most = most_to_try(free, 1, most, self.change)
        given = observations.values, most, shortest, self.level, self.resampling, layout
        with stage(0, 0.7):
            selection = select_breaks(*given, guarded=strays is not None, second_opinion=True)
        with stage(0.7, 1):
            estimate = self._inferred(layout, selection.fits[selection.breaks].dates, shortest)
        exhaustive = selection.exhaustive[selection.breaks]
        return replace(estimate, exhaustive=exhaustive, selection=selection)

    def better_jump(self, bends: TrendEstimate) -> int | None:
        """The index after which one jump fits better than the bends, and is clear of the noise."""
        own, shortest = bends.layout.observations, bends.shortest
        if not shortest or bends.fit.noise_free or not most_to_try(len(own), shortest, 1):
            return None
        layout = Layout.of(own, "jump")
        line, jump = (_best_fit(layout, count, shortest) for count in (0, 1))
        bent = bends.fit if bends.fit.dates else _best_fit(bends.layout, 1, shortest)
        if bic(jump, "jump") >= bic(bent, "bend"):
            return None
        if can_reject(self.resampling.draws, self.level):
            given = own.values, line, jump, 1, shortest, replace(self.resampling, noise="slow")
            with stage(1, 1):
                test = more_breaks_test(*given, layout, guard_at=self.level, clear_at=self.level)
            p_value = test.p_value
        else:
            p_value = rough_p_value(own.values, [line, jump], shortest, layout)
        return int(layout.positions[jump.dates[0] - 1]) if rejects(p_value, self.level) else None

    def _inferred(
        self, layout: Layout, dates: Sequence[int], shortest: int | None
    ) -> TrendEstimate:
        values = layout.observations.values
        fit = layout.fit(values, dates)
        given = values, fit, shortest, self.level, self.smoothing, self.resampling, layout
        return TrendEstimate(layout, fit, infer(*given), shortest)


def bends_fit_better(jumps: TrendEstimate) -> bool:
    """Whether one or two bends explain the series better than the jumps."""
    count, shortest = len(jumps.fit.dates), jumps.shortest
    if not shortest or not count or jumps.fit.noise_free:
        return False
    layout = Layout.of(jumps.layout.observations, "bend", shortest)
    fits = (_best_fit(layout, bends, shortest) for bends in range(1, min(count, 2) + 1))
    return min(bic(fit, "bend") for fit in fits) < bic(jumps.fit, "jump")


def without(observations: Observations, indices: Ints) -> Observations:
    return observations.keeping(np.delete(np.arange(len(observations)), indices))


def _best_fit(layout: Layout, breaks: int, shortest: int) -> TrendFit:
    values = layout.observations.values
    return layout.fit(values, best_dates(values, breaks, shortest, layout=layout).dates)
