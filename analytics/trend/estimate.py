"""A series' trend from start to finish: its strays, its breaks, its fit and their uncertainty."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytics import terms
from analytics.arrays import Floats, Ints
from analytics.long_run_variance import Smoothing
from analytics.observations import Observations
from analytics.progress import report, stage
from analytics.trend.fit import TrendFit
from analytics.trend.inference import Inference, infer
from analytics.trend.layout import Layout
from analytics.trend.lines import Change, Lines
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

    def season_at(self, years: Floats) -> Floats:
        own = self.layout.observations
        coefficients = self.layout.season_estimator(self.fit.dates) @ (own.values - self.fit.fitted)
        return terms.season(own.times, own.spacing, years) @ coefficients

    def profile_by_period(self, index: int) -> tuple[int, Floats]:
        """The position at which a date's profile starts, and its ratio in every period from there.

        A jump anywhere in a gap is the jump at its start. A bend there takes the likelier edge.
        """
        profile, nodes = self.inference.dates[index].profile, self.layout.positions
        first, stop = profile.first - 1, profile.first - 1 + len(profile.ratios)
        bends = self.layout.change == "bend"
        periods = np.arange(nodes[first], nodes[stop - 1] + 1 if bends else nodes[stop])
        earlier = profile.ratios[np.searchsorted(nodes[first:stop], periods, "right") - 1]
        if not bends:
            return int(periods[0]), earlier
        later = profile.ratios[np.searchsorted(nodes[first:stop], periods)]
        return int(periods[0]), np.minimum(earlier, later)

    @property
    def at_trimming(self) -> list[int]:
        """The positions of the breaks that the search could move no closer to a neighbour."""
        ranks = self.layout.ranks[np.array(self.fit.dates, dtype=np.int64) - 1]
        lengths = np.diff([0, *ranks, len(self.layout.observations)])
        return self.positions[np.minimum(lengths[:-1], lengths[1:]) == self.shortest].tolist()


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
        with stage(0, 0.7):
            counted = self.counted(observations, wanted, guarded=strays is not None)
        with stage(0.7, 1):
            return self.with_uncertainty(counted)

    def counted(
        self, observations: Observations, wanted: int, *, guarded: bool, second_opinion: bool = True
    ) -> TrendEstimate:
        """The number of breaks and their fit, as yet with no intervals."""
        shortest = shortest_regime(len(observations), self.trim, least_regime(self.change))
        layout = Layout.of(observations, self.change, shortest)
        free = len(observations) - observations.season.shape[1]
        most = most_to_try(len(observations), shortest, wanted, self.change)
        most = most_to_try(free, 1, most, self.change)
        given = observations.values, most, shortest, self.level, self.resampling, layout
        selection = select_breaks(*given, guarded=guarded, second_opinion=second_opinion)
        fit, exhaustive = selection.fits[selection.breaks], selection.exhaustive[selection.breaks]
        return TrendEstimate(layout, fit, Inference(), shortest, exhaustive, selection)

    def with_uncertainty(self, estimate: TrendEstimate) -> TrendEstimate:
        inferred = self._inferred(estimate.layout, estimate.fit.dates, estimate.shortest)
        return replace(estimate, inference=inferred.inference)

    def _inferred(
        self, layout: Layout, dates: Sequence[int], shortest: int | None
    ) -> TrendEstimate:
        values = layout.observations.values
        fit = layout.fit(values, dates)
        given = values, fit, shortest, self.level, self.smoothing, self.resampling, layout
        return TrendEstimate(layout, fit, infer(*given), shortest)


def without(observations: Observations, indices: Ints) -> Observations:
    return observations.keeping(np.delete(np.arange(len(observations)), indices))
