"""Normal intervals, from a kernel estimate ψ of the residuals' long-run variance."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from analytics.arrays import Floats
from analytics.trend.fit import TrendFit, hinge_design


@dataclass(frozen=True)
class DateInterval:
    """`clipped` says that the interval ran past the sample."""

    first: int
    last: int
    clipped: bool


@dataclass(frozen=True, eq=False)
class Margins:
    """Half the widths of intervals: for the slopes, their changes, and the trend in each period."""

    slopes: Floats
    changes: Floats
    band: Floats


def date_standard_errors(fit: TrendFit, long_run_variance: float) -> Floats:
    """In periods: √(ψ P_jj) / |δ_j| (Kim et al. 2017, Corollary 1, with sums for integrals)."""
    length, breaks = len(fit.residuals), len(fit.dates)
    steps = np.arange(1, length + 1)[:, None] > np.array(fit.dates)
    # The last block of the triangular factor belongs to the steps, net of the trend's regressors.
    factor = np.linalg.qr(np.hstack([hinge_design(length, fit.dates), steps])).R
    precision = (np.linalg.inv(factor[-breaks:, -breaks:]) ** 2).sum(axis=1)
    with np.errstate(divide="ignore"):
        return np.sqrt(long_run_variance * precision) / np.abs(fit.slope_changes)


def normal_intervals(fit: TrendFit, long_run_variance: float, level: float) -> list[DateInterval]:
    """The paper's interval for each date, to the nearest period."""
    length = len(fit.residuals)
    margins = _normal_quantile(level) * date_standard_errors(fit, long_run_variance)
    reaches = [round(margin) for margin in np.minimum(margins, length)]
    return [
        DateInterval(
            max(date - reach, 1), min(date + reach, length), not reach < date <= length - reach
        )
        for date, reach in zip(fit.dates, reaches, strict=True)
    ]


def known_date_margins(fit: TrendFit, long_run_variance: float, level: float) -> Margins:
    """From ψ (X′X)⁻¹, as though the dates had been known."""
    scale = _normal_quantile(level) * np.sqrt(long_run_variance)
    slopes = scale * np.sqrt(fit.trend.slopes_and_changes()[1][0])
    band = scale * np.sqrt(fit.trend.at(np.arange(1, len(fit.residuals) + 1))[1][0])
    segments = len(fit.dates) + 1
    return Margins(slopes[:segments], slopes[segments:], band)


def estimated_date_margins(fit: TrendFit, long_run_variance: float, level: float) -> Margins:
    """To first order, an estimated date frees its two segments as a step there would.

    So each segment has the variances of a straight line fitted to it alone.
    """
    scale = _normal_quantile(level) * np.sqrt(long_run_variance)
    ends = np.array([0, *fit.dates, len(fit.residuals)])
    counts = np.diff(ends)
    slopes = 12 / (counts * (counts**2 - 1.0))
    segment = np.repeat(np.arange(len(counts)), counts)
    from_middle = np.arange(1, ends[-1] + 1) - (ends[:-1] + (counts + 1) / 2)[segment]
    band = 1 / counts[segment] + slopes[segment] * from_middle**2
    return Margins(*(scale * np.sqrt(one) for one in (slopes, slopes[:-1] + slopes[1:], band)))


def _normal_quantile(level: float) -> float:
    return -float(ndtri((1 - level) / 2))
