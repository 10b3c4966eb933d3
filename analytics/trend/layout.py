"""Where a trend may change, and how: all that a search or a fit needs besides the values."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytics import terms
from analytics.arrays import Floats, Ints, standardise
from analytics.observations import Observations
from analytics.trend import segments
from analytics.trend.fit import TrendFit, Trends, fit_at, fit_rows, is_rounding, without_line
from analytics.trend.lines import Change, Lines, fit_lines

_KINDS = {"bend": segments.BEND, "jump": segments.JUMP, "both": segments.BOTH}
_SHORTEST_LONG_GAP = 3
NO_FRAME = np.empty((0, 0))


@dataclass(frozen=True, eq=False)
class Layout:
    """A date counts *nodes* from 1. The nodes are the observations, and some periods in gaps.

    `positions` are the nodes' indices in the series. Values, here and in all that takes a layout,
    are those of the observations alone. A plain layout is the papers': bends in a complete,
    evenly spaced, unweighted series with no season. It has kernels of its own, which are faster.
    """

    observations: Observations
    change: Change
    positions: Ints

    @classmethod
    def of(
        cls,
        observations: Observations,
        change: Change = "bend",
        shortest: int | None = None,
        also: Sequence[int] = (),
    ) -> "Layout":
        """With nodes at the positions `also`, and all through gaps as long as `shortest`.

        A bend in a short gap is much like one at its edge, and a jump in any gap exactly so.
        """
        held = observations.positions
        nodes = [held, np.array(also, dtype=np.int64)]
        on_calendar = np.array_equal(held - held[0], observations.clock - 1)
        if change == "bend" and shortest and on_calendar:
            long = np.flatnonzero(np.diff(held) > max(shortest, _SHORTEST_LONG_GAP))
            nodes += [np.arange(held[i] + 1, held[i + 1]) for i in long]
        return cls(observations, change, np.unique(np.concatenate(nodes)))

    @classmethod
    def plain(cls, values: Floats) -> "Layout":
        observations = Observations.evenly(values)
        return cls(observations, "bend", observations.positions)

    @cached_property
    def is_plain(self) -> bool:
        own = self.observations
        simple = own.is_even and own.weights is None and not self.has_season
        return simple and self.change == "bend" and len(self.positions) == len(own)

    @property
    def has_season(self) -> bool:
        return self.observations.season.shape[1] > 0

    @cached_property
    def clock(self) -> Floats:
        """The nodes' times, in ticks."""
        return np.interp(self.positions, self.observations.positions, self.observations.clock)

    @cached_property
    def ranks(self) -> Ints:
        """How many observations lie at or before each node."""
        return np.searchsorted(self.observations.positions, self.positions, "right")

    @cached_property
    def weights(self) -> Floats:
        own = self.observations.weights
        return np.ones(len(self.observations)) if own is None else own

    @cached_property
    def frame(self) -> Floats:
        """What the searches' kernels know of a layout that is not plain."""
        if self.is_plain:
            return NO_FRAME
        times, reach = self.observations.clock, max(len(self.observations) // 20, 1)
        spans = times[reach:] - times[:-reach]
        off_centre = 1 + np.abs(np.linspace(-1, 1, len(spans)))
        origin = times[int((spans * off_centre).argmin()) + reach // 2]
        weights = np.zeros(len(self.positions))
        weights[np.searchsorted(self.positions, self.observations.positions)] = self.weights
        scaled = (self.clock - origin) / np.ptp(times)
        return segments.frame_of(scaled, weights, _KINDS[self.change])

    def dates_at(self, positions: Sequence[int] | Ints) -> tuple[int, ...]:
        return tuple((np.searchsorted(self.positions, positions) + 1).tolist())

    def ranges(self, breaks: int, shortest: int) -> tuple[Ints, Ints]:
        """The earliest and the latest that each date can be. Trimming counts observations."""
        least = shortest * np.arange(1, breaks + 1)
        most = least + len(self.observations) - (breaks + 1) * shortest
        return np.searchsorted(self.ranks, least) + 1, np.searchsorted(self.ranks, most, "right")

    def regressors(self, dates: Sequence[int], *, estimated: bool = False) -> Floats:
        """The line, the bends and then the jumps, on the observations' clock.

        To first order, `estimated` bends also fit a jump at each of their dates.
        """
        times, knots = self.observations.clock, self.clock[np.array(dates, dtype=np.int64) - 1]
        columns = [terms.line(times)]
        columns += [terms.bends(times, knots)] * (self.change != "jump")
        columns += [terms.jumps(times, knots)] * (self.change != "bend" or estimated)
        return np.hstack(columns)

    def fit_rows(self, rows: Floats, dates: Ints) -> tuple[Trends | Lines, Floats]:
        """Each row's trend with no season, and its residuals times the weights' square roots."""
        if self.is_plain:
            return fit_rows(rows, dates)
        lines, residuals = self._lines(rows, dates)
        if self.observations.weights is not None:
            residuals *= np.sqrt(self.weights)
        return lines, residuals

    def season_estimator(self, dates: Sequence[int]) -> Floats:
        """s × T: the season's coefficients, fitted together with a trend at these dates."""
        season = self.observations.season.T
        left = self.fit_rows(season, np.tile(np.array(dates, dtype=np.int64), (len(season), 1)))[1]
        return np.linalg.pinv(left.T, rcond=1e-8) * np.sqrt(self.weights)

    def fit(self, values: Floats, dates: Sequence[int]) -> TrendFit:
        if self.is_plain:
            return fit_at(values, dates)
        standard, centre, scale = standardise(values)
        season = np.zeros(len(values))
        if self.has_season:
            season = self.observations.season @ (self.season_estimator(dates) @ standard)
        lines, (left,) = self._lines((standard - season)[None], np.array([dates], dtype=np.int64))
        bend = float(self._lines(standard[None], np.empty((1, 0), np.int64))[1].std())
        estimates = scale * lines.estimates
        estimates[:, : len(dates) + 1] += centre
        return TrendFit(
            dates=tuple(int(date) for date in dates),
            fitted=values - scale * (left + season),
            residuals=scale * left,
            trend=replace(lines, estimates=estimates),
            noise_free=is_rounding(left, values, scale, bend),
            season=scale * season if self.has_season else None,
            weights=self.observations.weights,
        )

    def searchable(self, values: Floats) -> Floats:
        """The data less their straight line and its season, with variance 1: no date changes.

        The rounding makes copies in other units equal, so that they break exact ties alike.
        """
        standard = standardise(values).values
        left = without_line(standard) if self.is_plain else self.fit(standard, ()).residuals
        return np.round(standardise(left).values * 2.0**32) / 2.0**32

    def _lines(self, rows: Floats, dates: Ints) -> tuple[Lines, Floats]:
        times = self.observations.clock
        return fit_lines(rows, times, self.weights, self.change, self.clock, dates)
