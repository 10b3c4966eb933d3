"""The likelihood ratio for one more break, with the null's dates held (Section 4)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.common_breaks.bootstrap import SystemWorld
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

    def best(self, system: System, equations: Sequence[int]) -> tuple[System, Ints, int]:
        """Of the first draw: the system with the best extra break, its dates, and which is new."""
        row, column = np.unravel_index(self.ratios[0].argmax(), self.ratios[0].shape)
        held, date, own = self.null.dates[0], self.candidates[column], system.parts[equations[row]]
        index = own.start + int(np.searchsorted(held[own], date))
        return with_one_more(system, equations[row]), np.insert(held, index, date), index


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


def bootstrap_statistics(
    world: SystemWorld, equations: Sequence[int], draws: int, seed: int
) -> Floats:
    """The null's dates are searched again in every draw."""
    return world.simulate(_statistics(world.system, equations), draws, seed, "Bootstrap")


def quick_p_value(
    world: SystemWorld,
    equations: Sequence[int],
    observed: float,
    draws: int,
    seed: int,
    level: float,
) -> float:
    """From only as many draws as settle the conclusion."""
    return world.quick_p_value(observed, _statistics(world.system, equations), draws, seed, level)


def _statistics(system: System, equations: Sequence[int]) -> Callable[[Samples], Floats]:
    space = free_space(system)
    return lambda samples: scan(samples, system, space, equations, IN_DRAWS).statistics
