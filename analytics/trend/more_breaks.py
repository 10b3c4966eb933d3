"""The test of a trend's breaks against more."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from analytics import terms
from analytics.arrays import Floats, standardise
from analytics.blocks import moving_blocks
from analytics.draws import draws_until_clear, map_draws, rejects, simulated_p_value
from analytics.noise.family import Family
from analytics.noise.slow import fit_slow_noise
from analytics.outliers import each_loner_tamed
from analytics.trend.fit import TrendFit
from analytics.trend.jump_test import JumpStatistic
from analytics.trend.layout import Layout
from analytics.trend.noise import Resampling, TrendWorld, null_world
from analytics.trend.refits import quick_residuals

_INDEPENDENT_BENDS = (5, 50)  # about as many t tests as the search for one or two bends is worth
_ENOUGH_TO_RESAMPLE = 240


@dataclass(frozen=True)
class MoreBreaksTest:
    """`rests_on` is the index of a value that alone made the test reject.

    The statistic and the p-value are then those without its sway.
    """

    statistic: float
    p_value: float
    rests_on: int | None = None
    draws: Floats = field(default_factory=lambda: np.empty(0), compare=False, repr=False)


def more_breaks_test(
    values: Floats,
    null: TrendFit,
    rival: TrendFit,
    most: int,
    shortest: int,
    resampling: Resampling,
    layout: Layout | None = None,
    *,
    guard_at: float | None = None,
    clear_at: float | None = None,
) -> MoreBreaksTest:
    """Test the null's l breaks against every count up to `most`, not against l + 1 alone.

    A pause or a bump takes two bends, and one of them alone may explain nothing. A jump shows by
    itself in slow noise, so there the test is against l + 1. At the level `guard_at`, no rejection
    may rest on one value. With `clear_at`, draws stop once the verdict at that level is clear.
    """
    layout = layout or Layout.plain(values)
    world = null_world(values, null, rival, shortest, resampling, layout)
    statistic: Callable[[Floats], Floats]
    if world.slow and layout.change != "bend":
        statistic = JumpStatistic.against(null, rival, shortest, layout)
        world = _with_the_records_shocks(world, rival, layout)
    else:
        statistic = partial(_gain_per_break, world=world, most=most, shortest=shortest)

    def drawn(generator: np.random.Generator, count: int) -> Floats:
        return statistic(world.draw(generator, count))

    label = f"Testing {len(null.dates)} against more breaks"
    count, stream = resampling.draws, (resampling.seed, 1 + len(null.dates))
    observed = float(statistic(world.values[None])[0])
    if clear_at:
        draws = draws_until_clear(observed, drawn, count, stream, clear_at, label, world.chunk)
    else:
        draws = map_draws(drawn, count, stream, label, world.chunk)
    test = MoreBreaksTest(observed, simulated_p_value(observed, draws), None, draws)
    if guard_at and rejects(test.p_value, guard_at):
        loners, tamed = each_loner_tamed(world.fit.residuals)
        left = statistic(world.fit.fitted + tamed)
        least, p_value = float(left.min()), simulated_p_value(float(left.min()), draws)
        if least < observed / 2 and not rejects(p_value, guard_at):
            return MoreBreaksTest(least, p_value, int(loners[left.argmin()]), draws)
    return test


def rough_p_value(values: Floats, fits: list[TrendFit], shortest: int, layout: Layout) -> float:
    """Of the first fit against the following, in slow noise and with no draws: a first look."""
    null, rival = fits[:2]
    if layout.change != "bend":
        return JumpStatistic.against(null, rival, shortest, layout).rough_p_value(null.residuals)
    world = null_world(values, null, rival, shortest, Resampling(noise="slow"), layout)
    assert world.slow
    root = np.sqrt(layout.weights)[:, None]
    added = np.column_stack([null.residuals - fit.residuals for fit in fits[1:3]])
    estimators = root * terms.without(root * layout.regressors(null.dates), root * added)
    p_values = world.slow.p_values(
        world.fit.residuals @ estimators, world.slow.variances(estimators)
    )
    return min(float((p_values * _INDEPENDENT_BENDS[: len(p_values)]).min()), 1.0)


def _with_the_records_shocks(world: TrendWorld, rival: TrendFit, layout: Layout) -> TrendWorld:
    """Draws made of blocks of the rival's own innovations, where there are enough of them.

    The statistic of a jump hangs on a few innovations, and so on their tails and their runs. An
    El Niño's collapse would pass for a jump among normal ones.
    """
    noise, own = world.slow, layout.observations
    if noise is None or len(own) < _ENOUGH_TO_RESAMPLE or rival.noise_free:
        return world
    own_noise = fit_slow_noise(own, rival.residuals, layout.regressors(rival.dates))
    length = max(min(Family(own).ticks_in_a_unit, len(own) / 20), len(own) ** (1 / 3))
    blocks = moving_blocks(standardise(own_noise.whiten(rival.residuals)).values, round(length))
    return replace(world, noise=lambda rng, count: noise.colour(rng, blocks.simulate(rng, count)))


def _gain_per_break(rows: Floats, world: TrendWorld, most: int, shortest: int) -> Floats:
    """The largest over m of (SSR_l − SSR_m) / ((m − l) ψ_m), and never below 0.

    In slow noise it is the likelihood ratio for each break, T log(SSR_l / SSR_m) / (m − l).
    """
    null, length = len(world.fit.dates), rows.shape[1]
    null_ssr = (quick_residuals(rows, null, shortest, world.layout) ** 2).sum(axis=1)
    largest = np.zeros(len(rows))
    for breaks in range(null + 1, most + 1):
        residuals = quick_residuals(rows, breaks, shortest, world.layout)
        ssr = (residuals**2).sum(axis=1)
        if world.slow:
            floor = length * world.least_variance
            gain = length * np.log((null_ssr + floor) / (ssr + floor)) / (breaks - null)
        else:
            gain = (null_ssr - ssr) / (breaks - null) / world.long_run_variances(residuals)
        largest = np.maximum(largest, gain)
    return largest
