"""The likelihood ratio for one more break, with the null's dates held (Section 4)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.common_breaks.bootstrap import World
from analytics.common_breaks.restrictions import Space, free_space
from analytics.common_breaks.search import IN_DRAWS, Effort, Optimum, search, separate_dates
from analytics.common_breaks.system import Samples, System


@dataclass(frozen=True, eq=False)
class Scan:
    """`ratios` is draws × equations × candidate dates, and −∞ where the trimming forbids one."""

    null: Optimum
    candidates: Ints
    ratios: Floats

    @property
    def statistics(self) -> Floats:
        """Feasible GLS is no exact maximum, so a ratio may fall below 0; the supremum may not."""
        return np.maximum(self.ratios.max(axis=(1, 2)), 0)


def with_one_more(system: System, equation: int) -> System:
    counts = tuple(count + (index == equation) for index, count in enumerate(system.breaks))
    return replace(system, breaks=counts)


def scan(
    samples: Samples, system: System, space: Space, equations: Sequence[int], effort: Effort
) -> Scan:
    null = search(samples, system, space, [separate_dates(samples, system, effort)[0]], effort)
    candidates = np.arange(system.shortest, system.length - system.shortest + 1)
    ratios = np.empty((len(samples), len(equations), len(candidates)))
    held = np.repeat(null.dates[:, None], len(candidates), axis=1)
    for row, equation in enumerate(equations):
        own = system.parts[equation]
        allowed = (np.abs(held[..., own] - candidates[:, None]) >= system.shortest).all(axis=2)
        dates = np.insert(held, own.stop, candidates, axis=2)
        with np.errstate(invalid="ignore"):  # a forbidden candidate may repeat a hinge
            fits = samples.log_determinants(with_one_more(system, equation), dates)
        gains = system.length * (null.log_determinants[:, None] - fits)
        ratios[:, row] = np.where(allowed, gains, -np.inf)
    return Scan(null, candidates, ratios)


def bootstrap_statistics(world: World, equations: Sequence[int], draws: int, seed: int) -> Floats:
    """The null's dates are searched again in every draw."""
    space = free_space(world.system)

    def in_draws(samples: Samples) -> Floats:
        return scan(samples, world.system, space, equations, IN_DRAWS).statistics

    return world.simulate(in_draws, draws, seed, "Bootstrap")
