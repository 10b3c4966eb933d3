"""Searching the dates again in many bootstrap draws, one a row."""

from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.trend.exact_search import prove
from analytics.trend.fit import Dates
from analytics.trend.lattice import build_lattice, cost_at, sums_of
from analytics.trend.layout import Layout
from analytics.trend.local_search import dates_through, grid_step, polish, quick_dates, survey
from analytics.trend.search import is_small, tolerance_shares

DRAW_GRID = 40
_DRAW_BUDGET = 20_000_000


class Refits(NamedTuple):
    """`excess[i, j]` is what holding date j at its true value adds to draw i's least SSR."""

    dates: Ints
    excess: Floats
    exhaustive: Floats


def refit_against(
    rows: Floats, truth: Dates, shortest: int, layout: Layout | None = None
) -> Refits:
    """Exact on a small lattice, and by local search on a large one."""
    layout = layout or Layout.plain(rows[0])
    low, high = layout.ranges(len(truth), shortest)
    budget = _DRAW_BUDGET if len(truth) > 1 and is_small(low, high) else 0
    held = np.array(truth, dtype=np.int64)
    shares = tolerance_shares(low, high)
    return Refits(
        *_refit_against(rows, layout.frame, held, shortest, low, high, DRAW_GRID, shares, budget)
    )


def quick_refit(rows: Floats, breaks: int, shortest: int, layout: Layout | None = None) -> Ints:
    """Each row's dates by local search."""
    if not breaks:
        return np.empty((len(rows), 0), np.int64)
    layout = layout or Layout.plain(rows[0])
    low, high = layout.ranges(breaks, shortest)
    return _quick_refit(np.ascontiguousarray(rows), layout.frame, shortest, low, high, DRAW_GRID)


def quick_residuals(
    rows: Floats, breaks: int, shortest: int, layout: Layout | None = None
) -> Floats:
    layout = layout or Layout.plain(rows[0])
    return layout.fit_rows(rows, quick_refit(rows, breaks, shortest, layout))[1]


@compiled
def _quick_refit(
    rows: Floats, frame: Floats, shortest: int, low: Ints, high: Ints, grid: int
) -> Ints:
    found = np.empty((len(rows), len(low)), np.int64)
    for row in range(len(rows)):
        for j, date in enumerate(quick_dates(sums_of(rows[row], frame), shortest, low, high, grid)):
            found[row, j] = date
    return found


@compiled
def _refit_against(
    rows: Floats,
    frame: Floats,
    truth: Ints,
    shortest: int,
    low: Ints,
    high: Ints,
    grid: int,
    shares: Floats,
    budget: int,
) -> tuple[Ints, Floats, Floats]:
    count, breaks = len(rows), len(truth)
    found, excess = np.empty((count, breaks), np.int64), np.empty((count, breaks))
    exhaustive = np.empty(count)
    step = grid_step(low, high, grid)
    for row in range(count):
        sums = sums_of(rows[row], frame)
        # One survey starts all m + 1 searches: it holds a path through each of its nodes.
        paths = survey(build_lattice(sums, shortest, low, high, step, truth))
        least, proved = np.inf, budget > 0 or breaks == 1
        for held in range(breaks + 1):  # the last search holds no date
            date = truth[held] if held < breaks else sums.shape[1] - 1
            left, right = _holding(low, high, shortest, held, date)
            dates = polish(sums, shortest, left, right, dates_through(paths, held, date), step)
            if budget:
                proved &= prove(sums, shortest, left, right, dates, shares, budget)
            cost = cost_at(sums, dates)
            if held < breaks:
                excess[row, held] = cost
            if cost < least:
                least = cost
                for j in range(breaks):
                    found[row, j] = dates[j]
        for j in range(breaks):
            excess[row, j] -= least
        exhaustive[row] = proved
    return found, excess, exhaustive


@compiled
def _holding(low: Ints, high: Ints, shortest: int, held: int, date: int) -> tuple[Ints, Ints]:
    """The ranges of all dates when the one at index `held` is `date`."""
    left, right = np.empty(len(low), np.int64), np.empty(len(low), np.int64)
    for j in range(len(low)):
        crowded = date + (j - held) * shortest
        left[j] = crowded if j >= held else low[j]
        right[j] = min(crowded, high[j]) if j <= held else high[j]
    return left, right
