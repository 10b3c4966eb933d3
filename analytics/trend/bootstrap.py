"""Confidence sets and intervals that allow for serial correlation and for estimated dates.

Every statistic is studentised by its own draw's long-run variance, so that the result allows for
the uncertainty in the noise's persistence too.
"""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.draws import map_draws, simulated_critical_value
from analytics.trend.asymptotic import Margins
from analytics.trend.fit import TrendFit, Trends, fit_rows
from analytics.trend.noise import Resampling, World, bootstrap_world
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
    length, breaks = len(values), len(fit.dates)

    def refit(generator: np.random.Generator, count: int) -> Floats:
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
        return np.column_stack([refits.exhaustive, long_run, trends.knots, trends.levels, ratios])

    stacked = map_draws(refit, resampling.draws, resampling.seed)
    exhaustive, long_run, knots, levels, ratios = np.hsplit(
        stacked, np.cumsum([1, 1, breaks + 2, breaks + 2])
    )
    inflation = world.long_run_variances(world.fit.residuals[None])[0] * length / world.fit.ssr
    draws = Trends(knots.astype(np.int64, order="C"), np.ascontiguousarray(levels))
    return Bootstrap(
        critical_values=(inflation * _critical_values(ratios, level)).tolist(),
        margins=_margins(world, draws, long_run, inflation * fit.ssr / length, level),
        exhaustive=bool(exhaustive.all()),
        ar_order=None if world.block_length else world.order,
        block_length=world.block_length,
    )


def _margins(
    world: World, draws: Trends, long_run: Floats, observed_long_run: float, level: float
) -> Margins:
    """Symmetric bootstrap-t intervals, in the units of `observed_long_run`."""

    def margins(drawn: tuple[Floats, Floats], true: tuple[Floats, Floats]) -> Floats:
        t = np.abs(drawn[0] - true[0]) / np.sqrt(long_run * drawn[1])
        return _critical_values(t, level) * np.sqrt(observed_long_run * true[1][0])

    truth, length = world.fit.trend, len(world.values)
    slopes = margins(draws.slopes_and_changes(), truth.slopes_and_changes())
    times = np.union1d(np.linspace(1, length, _BAND_POINTS).round().astype(np.int64), truth.knots)
    band = np.interp(np.arange(1, length + 1), times, margins(draws.at(times), truth.at(times)))
    segments = len(world.fit.dates) + 1
    return Margins(slopes[:segments], slopes[segments:], band)


def _critical_values(statistics: Floats, level: float) -> Floats:
    return np.array([simulated_critical_value(column, level) for column in statistics.T])
