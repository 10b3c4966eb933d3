"""The dates that maximise the likelihood, with or without restrictions."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.common_breaks.criterion import new_lanes
from analytics.common_breaks.exhaustive import weigh_all, weigh_promising
from analytics.common_breaks.local_search import Plan, descend_from
from analytics.common_breaks.restrictions import Space
from analytics.common_breaks.system import GLS_ROUNDS, Samples, System
from analytics.trend.refits import quick_refit
from analytics.trend.search import best_dates


@dataclass(frozen=True)
class Effort:
    """The arithmetic that a search may spend to be exhaustive, or else on its random starts.

    Unlike a clock, a count of operations gives the same answer on every machine.
    """

    exhaustive: float
    local: float
    most_restarts: int


THOROUGH = Effort(exhaustive=2e9, local=1e9, most_restarts=1000)
IN_DRAWS = Effort(exhaustive=6e6, local=1.4e7, most_restarts=40)
NEARBY = Effort(exhaustive=2e5, local=5e5, most_restarts=4)

_SCREENING_COST = 12
_SHARE_WEIGHED = 0.1  # of the candidates that the lower bound screens, on a poor day
_ML_ROUNDS = 8
_LINE_POINTS = 32
_MOST_SWEEPS = 40
_LEAST_LINE_COST = 45  # candidates: three starts, and a line's few points far and near


@dataclass(frozen=True, eq=False)
class Optimum:
    """Each draw's best dates, and log |U′U| there."""

    dates: Ints
    log_determinants: Floats
    exhaustive: bool


def search(
    samples: Samples, system: System, space: Space, starts: Sequence[Ints], effort: Effort
) -> Optimum:
    """`starts` are guesses, each draws × breaks. The result is no worse than any allowed one."""
    best, least = np.tile(space.anchor, (len(samples), 1)), np.full(len(samples), np.inf)
    lanes, rounds = new_lanes(len(system.breaks), len(space.low)), GLS_ROUNDS[system.estimator]
    exhaustive = is_exhaustive(system, space, effort)
    if exhaustive and (space.divisors.any() or not len(space.low)):
        weigh_all(samples.moments, space, rounds, lanes, best, least)
    else:
        guesses = np.stack([*(_tied(space, start) for start in starts), best], axis=1)
        plan = Plan(0, _MOST_SWEEPS, 1, 0) if exhaustive else _plan(system, space, effort)
        guesses = np.ascontiguousarray(guesses[:, :1] if exhaustive else guesses)
        # A search too large for whole lines ranks its candidates before they have converged.
        ranking = rounds if exhaustive or plan.points == _LINE_POINTS else min(rounds, _ML_ROUNDS)
        descend_from(samples.moments, space, ranking, lanes, guesses, plan, best, least)
        if exhaustive:
            weigh_promising(samples.moments, space, _pivots(system), rounds, lanes, best, least)
    return Optimum(best, samples.log_determinants(system, best[:, None])[:, 0], exhaustive)


def separate_dates(samples: Samples, system: System, effort: Effort) -> tuple[Ints, bool]:
    """Equation by equation (eq. 6), and whether each is sure to be its series' optimum."""
    dates = np.empty((len(samples), system.total_breaks), np.int64)
    sure = True
    for index, (count, part) in enumerate(zip(system.breaks, system.parts, strict=True)):
        rows = samples.values[:, index]
        if effort == THOROUGH:
            found = [best_dates(row, count, system.shortest) for row in rows]
            dates[:, part] = [one.dates for one in found]
            sure &= all(one.exhaustive for one in found)
        else:
            dates[:, part] = quick_refit(rows, count, system.shortest)
            sure &= count < 2
    return dates, sure


def is_exhaustive(system: System, space: Space, effort: Effort) -> bool:
    cost = candidate_cost(system)
    if not space.divisors.any():
        cost = max(_SCREENING_COST, _SHARE_WEIGHED * cost)
    count = combinations(system, space)
    return count <= 1 or count * cost <= effort.exhaustive


def search_cost(system: System, space: Space, effort: Effort) -> float:
    """About how many operations one search takes. Even the least plan may exceed the effort."""
    if is_exhaustive(system, space, effort):
        return min(combinations(system, space) * candidate_cost(system), effort.exhaustive)
    lines = _plan(system, space, effort).sweeps * len(space.moves)
    return max(effort.local, _LEAST_LINE_COST * lines * candidate_cost(system))


def combinations(system: System, space: Space) -> float:
    """How many ways the free dates can lie, which is at least how many the space holds."""
    total, times = 1.0, np.arange(system.length + 1)
    for part in system.parts:
        ways, previous = (times == 0).astype(float), part.start - 1
        for a in part.start + np.flatnonzero(space.divisors[part] == 0):
            gap = (a - previous) * system.shortest
            ways = np.concatenate([np.zeros(gap), ways.cumsum()[:-gap]])
            ways, previous = ways * (space.low[a] <= times) * (times <= space.high[a]), a
        total *= float(ways.sum())
    return total


def candidate_cost(system: System) -> float:
    """About how many operations it takes to weigh one vector of dates."""
    m, n = system.total_breaks, len(system.breaks)
    rounds = _ML_ROUNDS if system.estimator == "ml" else 1
    return rounds * (20 + m**3 / 6 + 3 * m**2 + 4 * m * n + n**3)


def _plan(system: System, space: Space, effort: Effort) -> Plan:
    moves = max(len(space.moves), 1)
    lines = effort.local / (_LINE_POINTS * candidate_cost(system))
    sweeps = min(max(int(3 * lines / moves), 2), _MOST_SWEEPS)
    if lines < 3 * moves:
        return Plan(0, sweeps, 4, 0)
    partners = min(moves - 1, int(lines / (3 * moves)))
    restarts = int(lines / (moves * (3 + partners)))
    return Plan(min(restarts, effort.most_restarts), sweeps, _LINE_POINTS, partners)


def _tied(space: Space, dates: Ints) -> Ints:
    """Dates moved into their ranges, with those that restrictions settle filled in."""
    inside = np.clip(dates, space.low, space.high)
    settled = (inside @ space.rules[:, :-1].T + space.rules[:, -1]) // np.maximum(space.divisors, 1)
    return np.where(space.divisors > 0, settled, inside)


def _pivots(system: System) -> Ints:
    """Series without breaks come first, then each other series after its own dates."""
    order = []
    for index in sorted(range(len(system.breaks)), key=lambda index: system.breaks[index] > 0):
        order += [*range(system.parts[index].start, system.parts[index].stop), -1 - index]
    return np.array(order, dtype=np.int64)
