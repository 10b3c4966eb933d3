"""Confidence sets and intervals that allow for serial correlation and for estimated dates.

In short noise every statistic is studentised by its own draw's long-run variance, so that the
result allows for the uncertainty in the noise's persistence too.
"""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.draws import map_draws, simulated_critical_value
from analytics.trend.fit import TrendFit
from analytics.trend.layout import Layout
from analytics.trend.margins import Margins, Quantities
from analytics.trend.noise import Resampling, bootstrap_world
from analytics.trend.refits import Refits, refit_against


@dataclass(frozen=True, eq=False)
class Bootstrap:
    """`critical_values` are for the dates' likelihood ratios, and empty if dates were given.

    `near_margins` come from those draws alone that found the same jumps again, if most did.
    """

    critical_values: list[float]
    margins: Margins
    exhaustive: bool
    ar_order: int | None
    block_length: int | None
    near_margins: Margins | None = None


def bootstrap(
    values: Floats,
    fit: TrendFit,
    shortest: int | None,
    level: float,
    resampling: Resampling,
    layout: Layout | None = None,
) -> Bootstrap:
    """`shortest` is the trimming of the search for the dates, or None if they were given."""
    layout = layout or Layout.plain(values)
    world = bootstrap_world(values, fit, shortest, resampling, layout)
    length, quantities = len(values), Quantities(layout, fit.dates)
    true_values, true_variances = quantities.of(world.fit.trend)

    def statistics(generator: np.random.Generator, count: int) -> Floats:
        rows = world.draw(generator, count)
        if shortest and fit.dates:
            refits = refit_against(rows, fit.dates, shortest, layout)
        else:
            given = np.tile(np.array(fit.dates, dtype=np.int64), (count, 1))
            refits = Refits(given, np.empty((count, 0)), np.ones(count))
        trends, residuals = layout.fit_rows(rows, refits.dates)
        variance = np.maximum((residuals**2).mean(axis=1, keepdims=True), world.least_variance)
        ratios = length * np.log1p(refits.excess / (length * variance))
        estimates, variances = quantities.of(trends)
        if not world.slow:
            long_run = world.long_run_variances(residuals)[:, None]
            ratios, variances = ratios * variance / long_run, long_run * variances
        absolute_t = np.abs(estimates - true_values) / np.sqrt(np.maximum(variances, 1e-300))
        moved = np.abs(refits.dates - fit.dates).max(axis=1, initial=0)
        return np.column_stack([refits.exhaustive, moved, absolute_t, ratios])

    stacked = map_draws(statistics, resampling.draws, resampling.seed, chunk=world.chunk)
    exhaustive, moved, absolute_t, ratios = np.hsplit(stacked, [1, 2, 2 + true_values.size])
    inflation, scale = 1.0, fit.ssr / world.fit.ssr
    if not world.slow:
        long_run = world.long_run_variances(world.fit.weighted_residuals[None])[0]
        inflation = long_run * length / world.fit.ssr
        scale = inflation * fit.ssr / length
    errors, near = np.sqrt(scale * true_variances[0]), moved[:, 0] <= (shortest or 0)

    def margins(statistics: Floats) -> Margins:
        return quantities.as_margins(_critical_values(statistics, level) * errors)

    jumps_found_again = layout.change != "bend" and near.mean() > 0.5
    return Bootstrap(
        critical_values=(inflation * _critical_values(ratios, level)).tolist(),
        margins=margins(absolute_t),
        exhaustive=bool(exhaustive.all()),
        ar_order=None if world.block_length or world.slow else world.order,
        block_length=world.block_length,
        near_margins=margins(absolute_t[near]) if jumps_found_again else None,
    )


def _critical_values(statistics: Floats, level: float) -> Floats:
    """Each column's, all from the one rank that the level and the number of draws fix."""
    rank = int(simulated_critical_value(np.arange(len(statistics), dtype=float), level))
    return np.partition(statistics, rank, axis=0)[rank]
