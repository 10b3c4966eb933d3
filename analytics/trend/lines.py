"""Weighted least-squares trends at any times, whose segments bend, jump or do both.

Each segment is first fitted alone: z holds its level at its own weighted mean time, and its slope.
Those estimates are uncorrelated, with variances D⁻¹. The kind of change then asks that Rz = 0:
bends, that neighbours meet at the knot; jumps, that their slopes are equal. The restricted fit is
z − D⁻¹R′(RD⁻¹R′)⁻¹Rz. No column is ever nearly a copy of another, however the times cluster.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled

Change = Literal["bend", "jump", "both"]


@dataclass(frozen=True, eq=False)
class Lines:
    """Trends, one a row. `estimates` are the m + 1 levels and then the m + 1 slopes.

    `knots` and `centres` are on the `clock` of the nodes. As in `Trends`, each quantity comes with
    its variance at known dates, in white noise whose variance is 1 / weight.
    """

    clock: Floats
    knots: Floats
    centres: Floats
    estimates: Floats
    covariance: Floats

    @property
    def slopes(self) -> Floats:
        return self.estimates[:, self.centres.shape[1] :]

    def slopes_and_changes(self) -> tuple[Floats, Floats]:
        slopes = np.eye(self.estimates.shape[1])[self.centres.shape[1] :]
        return self._applied(np.vstack([slopes, np.diff(slopes, axis=0)])[None])

    def jumps(self) -> tuple[Floats, Floats]:
        """How far each segment starts above the end of the one before, at the knot."""
        return self._applied(_jump_contrasts(self.knots, self.centres))

    def at(self, nodes: Ints) -> tuple[Floats, Floats]:
        return self.at_times(self.clock[nodes - 1])

    def at_times(self, times: Floats) -> tuple[Floats, Floats]:
        return _values_at(self.knots, self.centres, self.estimates, self.covariance, times)

    def _applied(self, contrasts: Floats) -> tuple[Floats, Floats]:
        variances = ((contrasts @ self.covariance) * contrasts).sum(axis=2)
        return (contrasts @ self.estimates[:, :, None])[:, :, 0], np.maximum(variances, 0)


def fit_lines(
    rows: Floats, times: Floats, weights: Floats, change: Change, clock: Floats, dates: Ints
) -> tuple[Lines, Floats]:
    """The trend of each row at that row's dates, which count nodes from 1; and its residuals."""
    knots = clock[dates - 1]
    ends = np.column_stack([np.searchsorted(times, knots, "right"), np.full(len(rows), len(times))])
    rows = np.ascontiguousarray(rows)
    centres, estimates, variances = _segments_alone(rows, times, weights, ends)
    covariance = variances[:, :, None] * np.eye(variances.shape[1])
    if change != "both" and dates.shape[1]:
        equal_slopes = np.diff(np.eye(variances.shape[1])[centres.shape[1] :], axis=0)[None]
        ties = _jump_contrasts(knots, centres) if change == "bend" else equal_slopes
        spread = ties * variances[:, None, :]
        share = np.linalg.solve(spread @ ties.mT, spread).mT
        estimates = estimates - (share @ (ties @ estimates[:, :, None]))[:, :, 0]
        covariance = covariance - share @ spread
    lines = Lines(clock, knots, centres, estimates, covariance)
    return lines, _residuals(rows, times, ends, centres, estimates)


def _jump_contrasts(knots: Floats, centres: Floats) -> Floats:
    count, breaks = knots.shape
    contrasts, j = np.zeros((count, breaks, 2 * breaks + 2)), np.arange(breaks)
    contrasts[:, j, j], contrasts[:, j, j + 1] = -1, 1
    contrasts[:, j, breaks + 1 + j] = centres[:, :-1] - knots
    contrasts[:, j, breaks + 2 + j] = knots - centres[:, 1:]
    return contrasts


@compiled
def _segments_alone(
    rows: Floats, times: Floats, weights: Floats, ends: Ints
) -> tuple[Floats, Floats, Floats]:
    """Each segment's mean time; its level and slope; their variances, 1 / Σw and 1 / Σw(t − t̄)²."""
    count, segments = ends.shape
    centres = np.empty((count, segments))
    estimates, variances = np.empty((count, 2 * segments)), np.empty((count, 2 * segments))
    for row in range(count):
        start = 0
        for j in range(segments):
            stop = ends[row, j]
            w = t = y = tt = ty = 0.0
            for i in range(start, stop):
                offset, weighted = times[i] - times[start], weights[i] * rows[row, i]
                w, y = w + weights[i], y + weighted
                t, tt = t + weights[i] * offset, tt + weights[i] * offset * offset
                ty += weighted * offset
            spread = tt - t * t / w
            centres[row, j] = times[start] + t / w
            estimates[row, j], estimates[row, segments + j] = y / w, (ty - t * y / w) / spread
            variances[row, j], variances[row, segments + j] = 1 / w, 1 / spread
            start = stop
    return centres, estimates, variances


@compiled
def _residuals(
    rows: Floats, times: Floats, ends: Ints, centres: Floats, estimates: Floats
) -> Floats:
    residuals, segments = np.empty(rows.shape), ends.shape[1]
    for row in range(len(rows)):
        start = 0
        for j in range(segments):
            level, slope, centre = estimates[row, j], estimates[row, segments + j], centres[row, j]
            for offset in range(ends[row, j] - start):
                i = np.uint64(start + offset)
                residuals[row, i] = rows[row, i] - level - slope * (times[i] - centre)
            start = ends[row, j]
    return residuals


@compiled
def _values_at(
    knots: Floats, centres: Floats, estimates: Floats, covariance: Floats, times: Floats
) -> tuple[Floats, Floats]:
    count, segments = centres.shape
    values, variances = np.empty((count, len(times))), np.empty((count, len(times)))
    for row in range(count):
        j = 0
        for i, time in enumerate(times):
            while j < segments - 1 and time > knots[row, j]:
                j += 1
            offset, slope = time - centres[row, j], segments + j
            values[row, i] = estimates[row, j] + offset * estimates[row, slope]
            variances[row, i] = covariance[row, j, j] + offset * (
                2 * covariance[row, j, slope] + offset * covariance[row, slope, slope]
            )
    return values, variances
