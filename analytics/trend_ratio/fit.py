"""Two linear trends, the three estimators of their ratio, and the estimators' t statistics.

A known break in level and slope (Section 7) gives each period its own lines and ratio. The
long-run variance still comes from the whole sample.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from analytics.arrays import Floats
from analytics.long_run_variance import Kernel, Smoothing, long_run_variance
from analytics.trend_ratio.sets import SlopePair

Estimator = Literal["ols", "bias_corrected", "iv"]
ESTIMATORS: tuple[Estimator, ...] = get_args(Estimator)

BIAS_CORRECTIONS = 100
_ROUNDING = 1e-13


@dataclass(frozen=True)
class PeriodFit:
    """One period. Columns are the numerator and the denominator, less their means."""

    centred: Floats
    residuals: Floats
    time: Floats
    slopes: Floats

    @classmethod
    def of(cls, pair: Floats) -> "PeriodFit":
        time = np.arange(len(pair), dtype=np.float64) - (len(pair) - 1) / 2
        centred = pair - pair.mean(axis=0)
        slopes = time @ centred / (time @ time)
        return cls(centred, centred - np.outer(time, slopes), time, slopes)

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
            return float(self.slopes[1] ** 2 * (self.time @ self.time))
        return float(self.centred[:, 1] @ self.centred[:, 1])


class RatioFit:
    """`pair` has the numerator and the denominator as columns; `break_after` counts from 1."""

    def __init__(self, pair: Floats, break_after: int | None = None) -> None:
        parts = np.split(pair, [break_after] if break_after else [])
        self.periods = [PeriodFit.of(part) for part in parts]
        self.residuals = np.vstack([period.residuals for period in self.periods])
        self.errors = {
            estimator: np.concatenate([period.errors(estimator) for period in self.periods])
            for estimator in ESTIMATORS
        }

    def regressors(self) -> Floats:
        """Each period's constant and trend, as orthonormal columns."""
        columns = np.zeros((len(self.residuals), 2 * len(self.periods)))
        first = 0
        for index, period in enumerate(self.periods):
            rows = slice(first, first + len(period.time))
            columns[rows, 2 * index], columns[rows, 2 * index + 1] = 1, period.time
            first = rows.stop
        return columns / np.linalg.norm(columns, axis=0)

    def bandwidth(self, smoothing: Smoothing) -> float:
        """One bandwidth serves every statistic, so that the set and the p-values agree."""
        return smoothing.bandwidth(self.errors["iv"])

    def slope_pairs(self, kernel: Kernel, bandwidth: float) -> list[SlopePair]:
        omega = long_run_variance(self.residuals, kernel, bandwidth)
        return [SlopePair(one.slopes, omega / (one.time @ one.time)) for one in self.periods]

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
