"""Normal intervals, from a kernel estimate ψ of the residuals' long-run variance."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats
from analytics.trend.fit import TrendFit
from analytics.trend.layout import Layout
from analytics.trend.margins import Margins as Margins
from analytics.trend.margins import Quantities, normal_quantile


@dataclass(frozen=True)
class DateInterval:
    """`clipped` says that the interval ran past the sample."""

    first: int
    last: int
    clipped: bool


def date_standard_errors(
    fit: TrendFit, long_run_variance: float, layout: Layout | None = None
) -> Floats:
    """In periods: √(ψ P_jj) / |δ_j| (Kim et al. 2017, Corollary 1, with sums for integrals)."""
    layout, breaks = layout or Layout.plain(fit.residuals), len(fit.dates)
    # The last block of the triangular factor belongs to the steps, net of the trend's regressors.
    design = layout.regressors(fit.dates, estimated=True) * np.sqrt(layout.weights)[:, None]
    precision = (np.linalg.inv(np.linalg.qr(design).R[-breaks:, -breaks:]) ** 2).sum(axis=1)
    with np.errstate(divide="ignore"):
        return np.sqrt(long_run_variance * precision) / np.abs(fit.slope_changes)


def normal_intervals(
    fit: TrendFit, long_run_variance: float, level: float, layout: Layout | None = None
) -> list[DateInterval]:
    """The paper's interval for each bend's date, to the nearest node."""
    layout = layout or Layout.plain(fit.residuals)
    clock, intervals = layout.clock, []
    margins = normal_quantile(level) * date_standard_errors(fit, long_run_variance, layout)
    for date, margin in zip(fit.dates, np.minimum(margins, 2 * clock[-1]), strict=True):
        low, high = clock[date - 1] - margin, clock[date - 1] + margin
        first, last = (int(np.abs(clock - end).argmin()) + 1 for end in (low, high))
        intervals.append(DateInterval(first, last, bool(low < 0.5 or high > clock[-1] + 0.5)))
    return intervals


def known_date_margins(
    fit: TrendFit, long_run_variance: float, level: float, layout: Layout | None = None
) -> Margins:
    """From ψ (X′X)⁻¹, as though the dates had been known."""
    layout = layout or Layout.plain(fit.residuals)
    quantities = Quantities(layout, fit.dates, len(layout.positions))
    variances = long_run_variance * quantities.of(fit.trend)[1][0]
    return quantities.as_margins(normal_quantile(level) * np.sqrt(variances))


def estimated_date_margins(
    fit: TrendFit, long_run_variance: float, level: float, layout: Layout | None = None
) -> Margins:
    """To first order, a bend's estimated date frees its two segments as a jump there would.

    So each segment has the variances of a straight line fitted to it alone.
    """
    layout = layout or Layout.plain(fit.residuals)
    if layout.change != "bend":
        return known_date_margins(fit, long_run_variance, level, layout)
    freed = replace(layout, change="both")
    margins = known_date_margins(
        freed.fit(fit.residuals, fit.dates), long_run_variance, level, freed
    )
    return replace(margins, jumps=np.empty(0))
