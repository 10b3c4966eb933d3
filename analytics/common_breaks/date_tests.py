"""The LR, GLS-Wald and OLS-Wald tests of restrictions on the dates (Section 3)."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.common_breaks.bootstrap import SystemWorld
from analytics.common_breaks.restrictions import Hypothesis, Space, free_space
from analytics.common_breaks.search import (
    IN_DRAWS,
    NEARBY,
    Effort,
    Optimum,
    search,
    separate_dates,
)
from analytics.common_breaks.system import Samples, System
from analytics.common_breaks.wald import Limit, normal_limit, wald_statistics
from analytics.long_run_variance import Smoothing


@dataclass(frozen=True, eq=False)
class Estimates:
    """Each draw's dates: by the system, under the null, and equation by equation."""

    free: Optimum
    restricted: Optimum
    separate: Ints
    separate_exhaustive: bool

    @property
    def exhaustive(self) -> bool:
        return self.free.exhaustive and self.restricted.exhaustive and self.separate_exhaustive

    def likelihood_ratios(self, length: int) -> Floats:
        return np.maximum(
            length * (self.restricted.log_determinants - self.free.log_determinants), 0
        )


def estimate(
    samples: Samples, system: System, null: Hypothesis, space: Space, effort: Effort
) -> Estimates:
    """`space` is the free one. Each search starts from the other's dates, so that LR ≥ 0."""
    separate, sure = separate_dates(samples, system, effort)
    restricted = search(samples, system, null.space, [separate], effort)
    free = search(samples, system, space, [separate, restricted.dates], effort)
    if not restricted.exhaustive:
        restricted = search(samples, system, null.space, [restricted.dates, free.dates], NEARBY)
        restricted = Optimum(restricted.dates, restricted.log_determinants, exhaustive=False)
    overtaken = restricted.log_determinants < free.log_determinants
    free.dates[overtaken] = restricted.dates[overtaken]
    free.log_determinants[overtaken] = restricted.log_determinants[overtaken]
    return Estimates(free, restricted, separate, sure)


def likelihood_ratios(
    system: System, null: Hypothesis, space: Space, effort: Effort, samples: Samples
) -> Floats:
    """Each draw's LR alone, which spares the Wald tests' long-run variances."""
    return estimate(samples, system, null, space, effort).likelihood_ratios(system.length)


def limits(
    samples: Samples, system: System, found: Estimates, smoothing: Smoothing
) -> tuple[Limit, Limit]:
    """Of the system's dates (Theorem 2), and of those found one equation at a time."""
    return (
        normal_limit(system, samples.fit(system, found.free.dates), smoothing, gls=True),
        normal_limit(system, samples.fit(system, found.separate, "ols"), smoothing, gls=False),
    )


def statistics(
    system: System, null: Hypothesis, found: Estimates, normal: tuple[Limit, Limit]
) -> Floats:
    """A row a draw: LR, GLS-Wald and OLS-Wald."""
    walds = [wald_statistics(limit, null) for limit in normal]
    return np.column_stack([found.likelihood_ratios(system.length), *walds])


def bootstrap_statistics(
    world: SystemWorld, null: Hypothesis, smoothing: Smoothing, draws: int, seed: int
) -> Floats:
    """All dates are searched again in every draw."""
    system, space = world.system, free_space(world.system)

    def in_draws(samples: Samples) -> Floats:
        found = estimate(samples, system, null, space, IN_DRAWS)
        return statistics(system, null, found, limits(samples, system, found, smoothing))

    return world.simulate(in_draws, draws, seed, "Bootstrap")


def quick_p_value(
    world: SystemWorld, null: Hypothesis, observed: float, draws: int, seed: int, level: float
) -> float:
    """The LR's p-value, from only as many draws as settle the conclusion."""
    in_draws = partial(likelihood_ratios, world.system, null, free_space(world.system), IN_DRAWS)
    return world.quick_p_value(observed, in_draws, draws, seed, level)
