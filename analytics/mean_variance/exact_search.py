"""Branch and bound over every partition that equation 5 allows.

The cost of a partition is the criterion Σ N_i log σ̂_i² of `likelihood`. Dates are placed from left
to right, and each changes the coefficients, the variance or both. Once they reach a date k, with
a breaks in the coefficients and b in the variance still to come, every completion has

    cost ≥ C(k) + R(a, b, k).

C(k) is the least cost of the periods up to k alone, with the dates placed so far. R is the least
cost of the periods after k if every further date changed everything, which can only lower it.
Dynamic programming gives R for all k at once. A branch ends when its bound reaches the best cost
yet found.
"""

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.mean_variance.likelihood import (
    BOTH,
    COEFFICIENT,
    COEFFICIENT_REGIME,
    END,
    START,
    VARIANCE,
    VARIANCE_REGIME,
    criterion,
    workspace,
)
from analytics.mean_variance.segments import best_splits

_SLACK = 1e-6  # for the fits' own rounding
_CHECKS_PER_UNIT = 12


@compiled
def branch_and_bound(
    moments: Floats, changing: int, m: int, n: int, shortest: int, to_beat: float, budget: float
) -> tuple[Ints, bool]:
    """The pieces of the best partition under `to_beat`, if any, and whether the search ended.

    There are m breaks in the coefficients and n in the variance, `shortest` or more apart unless
    they coincide. `budget` counts pieces weighed in one iteration of one fit.
    """
    length = len(moments) - 1
    dates = np.arange(shortest - 1, length - shortest + 2)
    dates[0], dates[-1] = 0, length
    final = len(dates) - 1
    segment = np.empty((final + 1, final + 1))
    rest = _bounds_on_rest(moments, dates, shortest, m, n, segment)
    work = workspace(moments.shape[1], m + n + 1)
    pieces, iterations = work.pieces, work.iterations
    best = pieces[:0].copy()
    # For each depth: the date before, the cost up to it, and the next date and kind to try.
    origin, cost = np.zeros(m + n + 1, dtype=np.int64), np.zeros(m + n + 1)
    trial, tried_kind = np.ones(m + n + 1, dtype=np.int64), np.zeros(m + n + 1, dtype=np.int64)
    cost_to_trial = np.zeros(m + n + 1)
    depth = checks = 0
    thorough = np.bool_(True)
    while depth >= 0:
        if iterations[0] + checks // _CHECKS_PER_UNIT > budget:
            return best, False
        checks += 1
        at = trial[depth]
        if at >= final:
            depth -= 1
            continue
        if tried_kind[depth] == 0:
            cost_to_trial[depth] = np.nan
        kind = tried_kind[depth] = tried_kind[depth] + 1
        if kind == BOTH:
            trial[depth], tried_kind[depth] = at + 1, 0
        j = pieces[depth, COEFFICIENT_REGIME] + (kind != VARIANCE)
        i = pieces[depth, VARIANCE_REGIME] + (kind != COEFFICIENT)
        if j > m or i > n:
            continue
        after = rest[m - j, n - i, at] - _SLACK
        if cost[depth] + segment[origin[depth], at] + after >= to_beat:
            continue
        pieces[depth, END] = pieces[depth + 1, START] = dates[at]
        pieces[depth + 1, COEFFICIENT_REGIME], pieces[depth + 1, VARIANCE_REGIME] = j, i
        if j == m and i == n:
            pieces[depth + 1, END] = length
            value = criterion(moments, changing, depth + 2, thorough, to_beat + _SLACK, work)
            if value < to_beat:
                to_beat, best = value, pieces[: depth + 2].copy()
            continue
        if np.isnan(cost_to_trial[depth]):
            # The fit up to here serves every kind of date, so its ceiling is the highest of theirs.
            left_m = m - pieces[depth, COEFFICIENT_REGIME]
            left_n = n - pieces[depth, VARIANCE_REGIME]
            fewer_m, fewer_n = max(left_m - 1, 0), max(left_n - 1, 0)
            least = min(rest[fewer_m, left_n, at], rest[left_m, fewer_n, at])
            room = to_beat - min(least, rest[fewer_m, fewer_n, at]) + _SLACK
            cost_to_trial[depth] = criterion(moments, changing, depth + 1, thorough, room, work)
        if cost_to_trial[depth] + after < to_beat:
            depth += 1
            origin[depth], cost[depth] = at, cost_to_trial[depth - 1]
            trial[depth], tried_kind[depth] = at + shortest, 0
    return best, True


@compiled
def _bounds_on_rest(
    moments: Floats, dates: Ints, shortest: int, m: int, n: int, segment: Floats
) -> Floats:
    """R(a, b, dates[i]) at [a, b, i]. The breaks fall on max(a, b) to a + b distinct dates."""
    relaxed = best_splits(moments, dates, shortest, m + n, np.bool_(True), segment)[0]
    rest = np.full((m + 1, n + 1, len(dates)), np.inf)
    for a in range(m + 1):
        for b in range(n + 1):
            for distinct in range(max(a, b), a + b + 1):
                for i in range(len(dates)):
                    rest[a, b, i] = min(rest[a, b, i], relaxed[distinct, i])
    return rest
