"""Two linear trends, the three estimators of their ratio, and the estimators' t statistics.

A known break in level and slope (Section 7) gives each period its own lines and ratio. The
long-run variance still comes from the whole sample. Gaps are fitted around, and a seasonal cycle
is estimated with the lines.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from analytics import terms
from analytics.arrays import Floats
from analytics.long_run_variance import Kernel, Smoothing, long_run_variance
from analytics.trend_ratio.sets import SlopePair

Estimator = Literal["ols", "bias_corrected", "iv"]
ESTIMATORS: tuple[Estimator, ...] = get_args(Estimator)

BIAS_CORRECTIONS = 100
_ROUNDING = 1e-13


@dataclass(frozen=True)
class PeriodFit:
    """One period. Columns are the numerator and the denominator, less their means.

    `inflation` is the factor by which estimating a season raises the slopes' variance.
    """

    centred: Floats
    residuals: Floats
    time: Floats
    slopes: Floats
    inflation: float = 1.0

    @classmethod
    def of(cls, pair: Floats, clock: Floats | None = None) -> "PeriodFit":
        ticks = np.arange(float(len(pair))) if clock is None else clock
        time = ticks - ticks.mean()
        centred = pair - pair.mean(axis=0)
        slopes = time @ centred / (time @ time)
        return cls(centred, centred - np.outer(time, slopes), time, slopes)

    @property
    def precision(self) -> float:
        """A slope's variance is the long-run variance over this."""
        return float(self.time @ self.time) / self.inflation

    @cached_property
    def ratios(self) -> dict[Estimator, float | None]:
        """Equations 7, 12 (iterated) and 10. IV does not exist where the denominator is level."""
        cross, square = (self.centred[:, 1] @ self.centred).tolist()
        noise_cross, noise_square = (self.residuals[:, 1] @ self.residuals).tolist()
        ols = corrected = cross / square
        for _ in range(BIAS_CORRECTIONS):
            corrected = ols - (noise_cross - corrected * noise_square) / square
        level = abs(self.slopes[1]) * math.sqrt(self.time @ self.time / square) < _ROUNDING
        iv = None if level else float(self.slopes[0] / self.slopes[1])
        return {"ols": ols, "bias_corrected": corrected, "iv": iv}

    def errors(self, estimator: Estimator) -> Floats:
        """y₁ − θy₂ about its mean. As θ grows without bound, y₂ is all that is left of it."""
        ratio = self.ratios[estimator]
        return self.centred[:, 1] if ratio is None else self.centred @ (1, -ratio)

    def information(self, estimator: Estimator) -> float:
        """An estimator's variance is its errors' long-run variance over this (eqs. 14 to 16)."""
        if estimator == "iv":
            return float(self.slopes[1] ** 2 * self.precision)
        return float(self.centred[:, 1] @ self.centred[:, 1]) / self.inflation


class RatioFit:
    """`pair` has the numerator and the denominator as columns; `break_after` counts its rows.

    `clock` gives the rows' times where there are gaps, and `season` the columns of a yearly cycle.
    `slope_weights` turn a series into each period's slope. `adjusted` is the pair without its
    season.
    """

    def __init__(
        self,
        pair: Floats,
        break_after: int | None = None,
        clock: Floats | None = None,
        season: Floats | None = None,
    ) -> None:
        cuts = [break_after] if break_after else []
        self.clock = np.arange(1.0, len(pair) + 1) if clock is None else clock
        self.season = np.empty((len(pair), 0)) if season is None else season
        self.rows = np.split(np.arange(len(pair)), cuts)
        self.lines = np.zeros((len(pair), 2 * len(self.rows)))
        for index, rows in enumerate(self.rows):
            centred = self.clock[rows] - self.clock[rows].mean()
            self.lines[rows, 2 * index : 2 * index + 2] = terms.line(centred)
        design = np.hstack([self.lines, self.season])
        lengths = np.linalg.norm(design, axis=0)
        weights = np.linalg.pinv(design / lengths).T / lengths
        self.slope_weights = weights[:, 1 : self.lines.shape[1] : 2]
        self.adjusted = pair - self.season @ (weights[:, self.lines.shape[1] :].T @ pair)
        self.periods = []
        for rows, own in zip(self.rows, self.slope_weights.T, strict=True):
            period = PeriodFit.of(self.adjusted[rows], self.clock[rows])
            inflation = float(own @ own) * period.precision if self.season.size else 1.0
            self.periods.append(replace(period, inflation=inflation))
        self.residuals = np.vstack([period.residuals for period in self.periods])
        self.errors = {
            estimator: np.concatenate([period.errors(estimator) for period in self.periods])
            for estimator in ESTIMATORS
        }

    def regressors(self) -> Floats:
        """Each period's constant and trend, then the season, as orthonormal columns."""
        lines = self.lines / np.linalg.norm(self.lines, axis=0)
        return np.hstack([lines, terms.basis(terms.without(lines, self.season))])

    def trend(self, index: int, clock: Floats) -> Floats:
        """Both lines of one period at any times."""
        rows = self.rows[index]
        rise = np.outer(clock - self.clock[rows].mean(), self.periods[index].slopes)
        return self.adjusted[rows].mean(axis=0) + rise

    def bandwidth(self, smoothing: Smoothing) -> float:
        """One bandwidth serves every statistic, so that the set and the p-values agree."""
        return smoothing.bandwidth(self.errors["iv"])

    def slope_pairs(self, kernel: Kernel, bandwidth: float) -> list[SlopePair]:
        omega = long_run_variance(self.residuals, kernel, bandwidth)
        return [SlopePair(one.slopes, omega / one.precision) for one in self.periods]

    def t_statistics(
        self, null_ratio: float, kernel: Kernel, bandwidth: float
    ) -> list[dict[Estimator, float | None]]:
        """For each period. None where the estimate or a positive variance does not exist."""
        errors = np.column_stack(list(self.errors.values()))
        variances = np.diag(long_run_variance(errors, kernel, bandwidth)).tolist()

        def statistic(period: PeriodFit, estimator: Estimator, variance: float) -> float | None:
            ratio = period.ratios[estimator]
            if ratio is None or variance <= 0:
                return None
            return (ratio - null_ratio) * math.sqrt(period.information(estimator) / variance)

        return [
            {
                estimator: statistic(period, estimator, variance)
                for estimator, variance in zip(ESTIMATORS, variances, strict=True)
            }
            for period in self.periods
        ]
