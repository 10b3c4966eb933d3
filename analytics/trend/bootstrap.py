"""Confidence sets and intervals that allow for serial correlation and for estimated dates.

Every statistic is studentised by its own draw's long-run variance, so that the result allows for
the uncertainty in the noise's persistence too.
"""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.draws import map_draws, simulated_critical_value
from analytics.trend.asymptotic import Margins
from analytics.trend.fit import TrendFit, Trends, fit_rows
from analytics.trend.noise import Resampling, bootstrap_world
from analytics.trend.refits import Refits, refit_against

_BAND_POINTS = 200


@dataclass(frozen=True, eq=False)
class Bootstrap:
    """`critical_values` are for the dates' likelihood ratios, and empty if dates were given."""

    critical_values: list[float]
    margins: Margins
    exhaustive: bool
    ar_order: int | None
    block_length: int | None


def bootstrap(
    values: Floats, fit: TrendFit, shortest: int | None, level: float, resampling: Resampling
) -> Bootstrap:
    """`shortest` is the trimming of the search for the dates, or None if they were given."""
    world = bootstrap_world(values, fit, shortest, resampling)
    length, breaks, truth = len(values), len(fit.dates), world.fit.trend
    times = np.union1d(np.linspace(1, length, _BAND_POINTS).round().astype(np.int64), truth.knots)
    true_values, true_variances = _estimates(truth, times)

    def statistics(generator: np.random.Generator, count: int) -> Floats:
        rows = world.draw(generator, count)
        if shortest and breaks:
            refits = refit_against(rows, fit.dates, shortest)
        else:
            given = np.tile(np.array(fit.dates, dtype=np.int64), (count, 1))
            refits = Refits(given, np.empty((count, 0)), np.ones(count))
        trends, residuals = fit_rows(rows, refits.dates)
        long_run = world.long_run_variances(residuals)[:, None]
        variance = np.maximum((residuals**2).mean(axis=1, keepdims=True), world.least_variance)
        ratios = length * np.log1p(refits.excess / (length * variance)) * variance / long_run
        estimates, variances = _estimates(trends, times)
        absolute_t = np.abs(estimates - true_values) / np.sqrt(long_run * variances)
        return np.column_stack([refits.exhaustive, absolute_t, ratios])

    stacked = map_draws(statistics, resampling.draws, resampling.seed, chunk=world.chunk)
    exhaustive, absolute_t, ratios = np.hsplit(stacked, [1, 1 + true_values.size])
    inflation = world.long_run_variances(world.fit.residuals[None])[0] * length / world.fit.ssr
    errors = np.sqrt(inflation * fit.ssr / length * true_variances[0])
    margins = _critical_values(absolute_t, level) * errors
    slopes, changes, band = np.split(margins, [breaks + 1, 2 * breaks + 1])
    return Bootstrap(
        critical_values=(inflation * _critical_values(ratios, level)).tolist(),
        margins=Margins(slopes, changes, np.interp(np.arange(1, length + 1), times, band)),
        exhaustive=bool(exhaustive.all()),
        ar_order=None if world.block_length else world.order,
        block_length=world.block_length,
    )


def _estimates(trends: Trends, times: Ints) -> tuple[Floats, Floats]:
    """Slopes, their changes and the values at `times`, side by side; and the variances of all."""
    slopes, values = trends.slopes_and_changes(), trends.at(times)
    return np.hstack([slopes[0], values[0]]), np.hstack([slopes[1], values[1]])


def _critical_values(statistics: Floats, level: float) -> Floats:
    """Each column's, all from the one rank that the level and the number of draws fix."""
    rank = int(simulated_critical_value(np.arange(len(statistics), dtype=float), level))
    return np.partition(statistics, rank, axis=0)[rank]
