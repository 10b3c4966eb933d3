"""The least-squares joined trend at given dates (Kim et al. 2017, eq. 2)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics import terms
from analytics.arrays import Floats, Ints, standardise
from analytics.compiled import compiled
from analytics.trend.lines import Lines

Dates = tuple[int, ...]


def hinge_design(length: int, dates: Sequence[int]) -> Floats:
    """X(k): the columns 1, t and max(t − k, 0) for each date."""
    t = np.arange(1.0, length + 1)
    return np.hstack([terms.line(t), terms.bends(t, dates)])


@dataclass(frozen=True, eq=False)
class Trends:
    """Joined trends, one a row, as their `levels` at the `knots` 1, k_1, …, k_m, T.

    A variance is that of the estimate at known dates, in white noise of variance 1.
    """

    knots: Ints
    levels: Floats

    @property
    def slopes(self) -> Floats:
        return np.diff(self.levels) / np.diff(self.knots)

    def slopes_and_changes(self) -> tuple[Floats, Floats]:
        """The m + 1 slopes followed by their m changes, and the variances of those."""
        rises = np.diff(np.eye(self.knots.shape[1]), axis=0)
        slopes = rises / np.diff(self.knots)[:, :, None]
        contrasts = np.concatenate([slopes, np.diff(slopes, axis=1)], axis=1)
        variances = ((contrasts @ self._covariance()) * contrasts).sum(axis=2)
        return (contrasts @ self.levels[:, :, None])[:, :, 0], variances

    def at(self, times: Ints) -> tuple[Floats, Floats]:
        """The trends' values at these times, and their variances."""
        return _values_at(self.knots, self.levels, self._covariance(), times)

    def _covariance(self) -> Floats:
        """(X′X)⁻¹ for the levels, whose regressors are tents that peak at the knots."""
        spans = np.diff(self.knots)
        count, size = self.knots.shape
        left, right = np.arange(size - 1), np.arange(1, size)
        gram = np.zeros((count, size, size))
        gram[:, left, right] = gram[:, right, left] = (spans - 1 / spans) / 6
        for end in (left, right):
            gram[:, end, end] += spans / 3 + 1 / (6 * spans)
        gram[:, [0, -1], [0, -1]] += 0.5
        return np.asarray(np.linalg.inv(gram), dtype=np.float64)


@dataclass(frozen=True, eq=False)
class TrendFit:
    """One series' trend, in its own units. Slopes are per tick of the clock.

    The values are `fitted` + `season` + `residuals`. Sums of squares are weighted.
    """

    dates: Dates
    fitted: Floats
    residuals: Floats
    trend: Trends | Lines
    noise_free: bool
    season: Floats | None = None
    weights: Floats | None = None

    @property
    def without_season(self) -> Floats:
        return self.fitted + self.residuals

    @property
    def weighted_residuals(self) -> Floats:
        return self.residuals if self.weights is None else self.residuals * np.sqrt(self.weights)

    @property
    def ssr(self) -> float:
        return float(self.weighted_residuals @ self.weighted_residuals)

    @property
    def slopes(self) -> Floats:
        return self.trend.slopes[0]

    @property
    def slope_changes(self) -> Floats:
        return np.diff(self.slopes)


def fit_at(values: Floats, dates: Sequence[int]) -> TrendFit:
    """Dates must be increasing, from 2 to T − 1. The trend's levels are about the data's mean."""
    standard, _, scale = standardise(values)
    trend, (left,) = fit_rows(standard[None], np.array([dates], dtype=np.int64))
    residuals = scale * left
    return TrendFit(
        dates=tuple(int(date) for date in dates),
        fitted=values - residuals,
        residuals=residuals,
        trend=Trends(trend.knots, scale * trend.levels),
        noise_free=is_rounding(left, values, scale, float(without_line(standard).std())),
    )


def is_rounding(left: Floats, values: Floats, scale: float, bend: float) -> bool:
    """Whether residuals are lost in the rounding of the data, or of the search's sums.

    `left` and `bend`, the values' deviation from a straight line, are in units of `scale`.
    """
    rounding = max(4e-16 * np.abs(values).max(), 1e-7 * scale * bend, 1e-12 * scale)
    return bool(scale * np.sqrt(left @ left / len(left)) <= rounding)


def fit_rows(rows: Floats, dates: Ints) -> tuple[Trends, Floats]:
    """The trend and the residuals of each row, at that row's dates."""
    knots = np.empty((len(rows), dates.shape[1] + 2), np.int64)
    knots[:, 0], knots[:, 1:-1], knots[:, -1] = 1, dates, rows.shape[1]
    levels, residuals = _least_squares(np.ascontiguousarray(rows), knots)
    return Trends(knots, levels), residuals


def without_line(values: Floats) -> Floats:
    return fit_rows(values[None], np.empty((1, 0), np.int64))[1][0]


@compiled
def _least_squares(rows: Floats, knots: Ints) -> tuple[Floats, Floats]:
    """The trend's levels φ_j at the knots, and the residuals.

    A segment of n periods is φ_j (1 − u) + φ_{j+1} u for u = 1/n, …, 1. It adds `square` = Σu²,
    with the end points halved, to the normal equations' diagonal at both knots, and `cross` =
    Σu(1 − u) between them. They are tridiagonal, so eliminate forward and substitute back.
    """
    size = knots.shape[1]
    levels, residuals = np.empty(knots.shape), np.empty(rows.shape)
    carry = np.empty(size)
    for row in range(len(rows)):
        diagonal, moment = 0.5, rows[row, 0]
        for j in range(size - 1):
            part = rows[row, knots[row, j] : knots[row, j + 1]]
            span = len(part)
            total = toward_end = 0.0
            for i in range(span):
                total += part[i]
                toward_end += part[i] * (i + 1)
            toward_end /= span
            square, cross = span / 3 + 1 / (6 * span), (span - 1 / span) / 6
            carry[j] = cross / (diagonal + square)
            levels[row, j] = (moment + total - toward_end) / (diagonal + square)
            diagonal, moment = square - cross * carry[j], toward_end - cross * levels[row, j]
        levels[row, -1] = moment / (diagonal + 0.5)
        for j in range(size - 2, -1, -1):
            levels[row, j] -= carry[j] * levels[row, j + 1]
            part = rows[row, knots[row, j] : knots[row, j + 1]]
            left = residuals[row, knots[row, j] : knots[row, j + 1]]
            level, slope = levels[row, j], (levels[row, j + 1] - levels[row, j]) / len(part)
            for i in range(len(part)):
                left[i] = part[i] - level - slope * (i + 1)
        residuals[row, 0] = rows[row, 0] - levels[row, 0]
    return levels, residuals


@compiled
def _values_at(
    knots: Ints, levels: Floats, covariance: Floats, times: Ints
) -> tuple[Floats, Floats]:
    values, variances = np.empty((len(knots), len(times))), np.empty((len(knots), len(times)))
    for row in range(len(knots)):
        j = 0
        for i, t in enumerate(times):
            while t > knots[row, j + 1]:
                j += 1
            far = (t - knots[row, j]) / (knots[row, j + 1] - knots[row, j])
            near = 1 - far
            values[row, i] = near * levels[row, j] + far * levels[row, j + 1]
            variances[row, i] = (
                near * near * covariance[row, j, j]
                + 2 * near * far * covariance[row, j, j + 1]
                + far * far * covariance[row, j + 1, j + 1]
            )
    return values, variances
