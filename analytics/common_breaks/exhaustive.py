"""Searches that are sure of the optimum. Each improves every draw's `best` and `least`."""

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.common_breaks.criterion import LANES, Lanes, Moments, keep_best, weigh
from analytics.common_breaks.restrictions import Space
from analytics.compiled import compiled

_TRUSTED_PIVOT = 1e-7
_ROUNDING = 1e-8


@compiled
def _advance(space: Space, dates: Ints, size: int, fresh: bool) -> int:
    """Step the first `size` dates to the next allowed choice, like an odometer.

    Returns the first date that changed, or −1 at the end. `fresh` asks for the first choice.
    """
    equations, shortest, low, high, rules, divisors, _, _ = space
    a = changed = 0 if fresh else size - 1
    while 0 <= a < size:
        earliest = low[a]
        if a and equations[a] == equations[a - 1]:
            earliest = max(earliest, dates[a - 1] + shortest)
        if divisors[a] == 0:
            dates[a] = earliest if fresh else dates[a] + 1
            fresh = dates[a] <= high[a]
        elif fresh:
            total = rules[a, -1]
            for b in range(a):
                total += rules[a, b] * dates[b]
            dates[a] = total if divisors[a] == 1 else total // divisors[a]
            fresh = dates[a] * divisors[a] == total and earliest <= dates[a] <= high[a]
        a += 1 if fresh else -1
        changed = min(changed, a)
    return changed


@compiled
def weigh_all(
    moments: Moments, space: Space, steps: int, lanes: Lanes, best: Ints, least: Floats
) -> None:
    """Weigh all allowed dates, with `steps` rounds of GLS. `least` is |U′U| at `best`."""
    size = best.shape[1]
    dates = np.empty(size, np.int64)
    for draw in range(len(best)):
        count, fresh = int(np.int64(0)), bool(np.True_)  # literals would be compiled apart
        while True:
            more = _advance(space, dates, size, fresh) >= 0
            fresh = not more
            if more:
                for a in range(size):
                    lanes.dates[a, count] = dates[a]
                count += 1
            if count == LANES or not more:
                weigh(moments, draw, space.equations, steps, lanes, count)
                least[draw] = keep_best(lanes, count, best[draw], least[draw])
                count = 0
            if not more:
                break


@compiled
def weigh_promising(
    moments: Moments,
    space: Space,
    order: Ints,
    steps: int,
    lanes: Lanes,
    best: Ints,
    least: Floats,
) -> None:
    """Without restrictions: weigh only the dates that a lower bound cannot rule out.

    With u_i the residuals of series i, |U′U| = Π_i SSR(u_i on u_1, …, u_i−1). Each factor is at
    least p_i = SSR(y_i on its own hinges, the earlier series and their hinges), as those span
    more. So |U′U| ≥ Π p_i, whatever the estimator. The p_i are pivots of one Cholesky
    factorisation, whose first rows are shared by all candidates that begin alike.

    `order` lists the pivots: a for date a, −1 − i for series i. It ends with the last date and
    that date's series y. With x that date's hinge, both net of the earlier pivots, the last p is
    y′y − (x′y)² / x′x. So a candidate can beat the least |U′U| so far only if
    (x′y)² ≥ x′x (y′y − least / bound), where `bounds` has the product of the earlier p.
    """
    size, width = best.shape[1], moments.cross.shape[2]
    last, depth, final = size - 1, len(order) - 2, width + space.equations[-1]
    columns = width + moments.cross.shape[1]
    dates, bounds = np.empty(size, np.int64), np.empty(depth + 1)
    factor, left = np.empty((depth, columns)), np.empty((2, depth + 1, columns))
    margins = np.empty(width)
    for draw in range(len(best)):
        for x in range(columns):
            left[0, 0, x] = 1.0 if x < width else moments.square[draw, x - width, x - width]
            with_final = moments.cross[draw, final - width, min(x, width - 1)]
            left[1, 0, x] = with_final if x < width else 0.0
        bounds[0] = 1.0
        count = int(np.int64(0))
        changed, stale = _advance(space, dates, last, bool(np.True_)), 0
        while changed >= 0:
            for level in range(stale, depth):
                _pivot(moments, draw, order, dates, level, final, factor, left, bounds)
            earliest, stop = space.low[last], space.high[last] + 1
            if last and space.equations[last] == space.equations[last - 1]:
                earliest = max(earliest, dates[last - 1] + space.shortest)
            # The last hinge must explain this much of its series for the bound to allow it.
            needed = max(left[0, depth, final] - _ROUNDING - least[draw] / bounds[depth], 0.0)
            hopeful = 0
            for at in range(earliest, stop):
                u = np.uint64(at)  # unsigned, or the check for negative indices stops vectorising
                margins[u] = needed * (left[0, depth, u] - 1e-11) - left[1, depth, u] ** 2
                hopeful += margins[u] <= 0
            if not hopeful:
                stop = earliest
            for k in range(earliest, stop):
                if margins[k] > 0:
                    continue
                repeats = 0
                for a in range(last):
                    repeats += dates[a] == k
                    lanes.dates[a, count] = dates[a]
                lanes.dates[last, count] = k
                if needed <= 0 or repeats == 0:
                    count += 1
                if count == LANES:
                    weigh(moments, draw, space.equations, steps, lanes, count)
                    least[draw] = keep_best(lanes, count, best[draw], least[draw])
                    count = 0
            changed = _advance(space, dates, last, bool(np.False_))
            stale = 0
            while stale < depth and order[stale] != changed:
                stale += 1
        weigh(moments, draw, space.equations, steps, lanes, count)
        least[draw] = keep_best(lanes, count, best[draw], least[draw])


@compiled
def _pivot(
    moments: Moments,
    draw: int,
    order: Ints,
    dates: Ints,
    level: int,
    final: int,
    factor: Floats,
    left: Floats,
    bounds: Floats,
) -> None:
    """One row of the Cholesky factor, across all hinges and then all series.

    For the pivot column c and any column x, factor[level, x] = c′x / √(c′c), both net of earlier
    pivots. `left[0]` holds what then remains of x′x, and `left[1]` of x′y for the series `final`.
    A pivot too small to trust sets the bound to 0, which rules nothing out.
    """
    factors, cross, square = moments
    series, width = cross.shape[1], cross.shape[2]
    entry = order[level]
    column = dates[entry] if entry >= 0 else width - 1 - entry
    pivot, bound = left[0, level, column], bounds[level]
    scale = 1 / np.sqrt(pivot) if pivot > _TRUSTED_PIVOT else 0.0
    if entry >= 0:
        p0, p1 = factors[0, column], factors[1, column]
        q0, q1 = factors[2, column], factors[3, column]
        for x in range(width):
            ahead = p0 * factors[2, x] + p1 * factors[3, x]
            behind = q0 * factors[0, x] + q1 * factors[1, x]
            factor[level, x] = ahead if column < x else behind
        for i in range(series):
            factor[level, width + i] = cross[draw, i, column]
        repeated = False
        for a in range(entry):
            repeated |= dates[a] == column
        bound = bound if scale or repeated else 0.0
    else:
        for x in range(width):
            factor[level, x] = cross[draw, -1 - entry, x]
        for i in range(series):
            factor[level, width + i] = square[draw, -1 - entry, i]
        bound = bound * (pivot - _ROUNDING) if scale else 0.0
    for earlier in range(level):
        shared = factor[earlier, column]
        for x in range(width + series):
            factor[level, x] -= shared * factor[earlier, x]
    with_final = factor[level, final] * scale
    for x in range(width + series):
        value = factor[level, x] * scale
        factor[level, x] = value
        left[0, level + 1, x] = left[0, level, x] - value * value
        left[1, level + 1, x] = left[1, level, x] - value * with_final
    bounds[level + 1] = bound
