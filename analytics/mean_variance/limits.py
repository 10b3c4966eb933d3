"""Draws from the limit distribution in Theorem 1, of which every test's limit is a function."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats
from analytics.compiled import compiled
from analytics.draws import map_draws
from analytics.trimming import most_breaks, shortest_regime

STEPS = 1000
REPLICATIONS = 10_000
SEED = 2020
USUAL_BREAKS = 8
MOST_CHANGING = 10
DECIMALS = 2


class Limit(NamedTuple):
    """A Wiener process of `changing` dimensions, cut by up to `breaks` dates `shortest` apart."""

    changing: int
    shortest: int
    breaks: int

    @staticmethod
    def of(changing: int, trim: float, breaks: int = USUAL_BREAKS) -> "Limit":
        shortest = shortest_regime(STEPS, trim)
        most = min(max(breaks, USUAL_BREAKS), most_breaks(STEPS, shortest))
        return Limit(changing, shortest, most)


LimitSource = Callable[[Limit], Floats]
"""`simulate_limit`, or something that remembers what it returns."""


def simulate_limit(limit: Limit) -> Floats:
    """A row a replication: the supremum with 1, 2, … breaks, not yet divided by their number."""

    def draw(generator: np.random.Generator, count: int) -> Floats:
        return np.array(
            [
                suprema(generator.standard_normal((limit.changing, STEPS)), *limit[1:])
                for _ in range(count)
            ]
        )

    label = "Simulating critical values"
    draws = map_draws(draw, REPLICATIONS, (SEED, limit.changing), label, chunk=250)
    return np.rint(draws * 10**DECIMALS) / 10**DECIMALS


def kolmogorov_tail(statistic: float) -> float:
    """P(sup |Brownian bridge| > statistic), the limit of the CUSUM of squares."""
    if statistic < 0.2:
        return 1.0
    terms = ((-1) ** (k + 1) * math.exp(-2 * (k * statistic) ** 2) for k in range(1, 40))
    return min(2 * sum(terms), 1.0)


@compiled
def suprema(shocks: Floats, shortest: int, breaks: int) -> Floats:
    """The most that 1 … `breaks` shifts in mean take off the shocks' sum of squares.

    With W_t the sum of the first t of T shocks, and dates 0 = k_0 < … < k_m+1 = T that are
    `shortest` or more apart, that is the maximum, by dynamic programming, of

        Σ_j |W(k_j+1) − W(k_j)|² / (k_j+1 − k_j) − |W(T)|² / T.
    """
    dimensions, steps = shocks.shape
    walk = np.zeros((dimensions, steps + 1))
    for d in range(dimensions):
        for t in range(steps):
            walk[d, t + 1] = walk[d, t] + shocks[d, t]
    reciprocals = 1 / np.arange(shortest, steps + 1)
    last = steps - shortest
    # best[k, t] is the greatest gain up to a date t that has k dates before it.
    best = np.full((breaks, last + 1), -np.inf)
    gains = np.empty(last + 1)
    totals = np.full(breaks + 1, -np.inf)
    for start in range(last + 1):
        if 0 < start < shortest:
            continue
        first = start + shortest
        closing = 0.0
        gains[first:] = 0.0
        for d in range(dimensions):
            closing += (walk[d, steps] - walk[d, start]) ** 2 / (steps - start)
            _add_squares(gains[first:], walk[d, first:], walk[d, start], reciprocals)
        if start == 0:
            totals[0] = closing
            best[0, first:] = gains[first:]
        for count in range(1, min(breaks, start // shortest) + 1):
            before = best[count - 1, start]
            totals[count] = max(totals[count], before + closing)
            if count < breaks:
                _raise_to(best[count, first:], gains[first:], before)
    return totals[1:] - totals[0]


@compiled
def _add_squares(total: Floats, values: Floats, origin: float, weights: Floats) -> None:
    for j in range(len(total)):
        total[j] += (values[j] - origin) ** 2 * weights[j]


@compiled
def _raise_to(best: Floats, gains: Floats, before: float) -> None:
    for j in range(len(best)):
        value, held = before + gains[j], best[j]
        best[j] = value if value > held else held
