"""The dates that minimise the sum of squared residuals (Kim et al. 2017, eq. 6)."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.trend.exact_search import prove
from analytics.trend.fit import Dates
from analytics.trend.lattice import sums_of
from analytics.trend.layout import Layout
from analytics.trend.lines import Change
from analytics.trend.local_search import quick_dates
from analytics.trend.seasonal_search import enumerate_dates, is_affordable

LEAST_REGIME = 2
WORK_BUDGET = 1_500_000_000
"""In candidate segments weighed. Unlike a clock, it gives the same answer on every machine."""

_START_GRID = 64
_FALLBACK_GRID = 1200
_SMALL_LATTICE = 60_000
_MOST_TURNS = 4


@dataclass(frozen=True)
class BestDates:
    """`exhaustive` says that no other dates fit better."""

    dates: Dates
    exhaustive: bool


def best_dates(
    values: Floats,
    breaks: int,
    shortest: int,
    budget: int = WORK_BUDGET,
    *,
    layout: Layout | None = None,
) -> BestDates:
    """The global optimum with regimes of at least `shortest` (2 or more) observations.

    Where proving it would take more than `budget`, the best that a local search finds.
    """
    if not breaks:
        return BestDates((), exhaustive=True)
    layout = layout or Layout.plain(values)
    if not layout.has_season:
        return _at_a_fixed_season(
            values, layout.searchable(values), breaks, shortest, budget, layout
        )
    standard = layout.searchable(values)
    if is_affordable(layout, breaks, shortest):
        dates = enumerate_dates(standard, breaks, shortest, layout).dates
        return BestDates(tuple(dates.tolist()), exhaustive=True)
    # The dates and the season take turns. Each turn lowers the sum of squares, and few are needed.
    adjusted, found = standard, BestDates((), exhaustive=False)
    for _ in range(_MOST_TURNS):
        before, found = found, _at_a_fixed_season(values, adjusted, breaks, shortest, 0, layout)
        if found.dates == before.dates:
            break
        adjusted = layout.fit(standard, found.dates).without_season
    found = _at_a_fixed_season(values, adjusted, breaks, shortest, budget, layout)
    return BestDates(found.dates, layout.fit(values, found.dates).noise_free)


def _at_a_fixed_season(
    values: Floats, standard: Floats, breaks: int, shortest: int, budget: int, layout: Layout
) -> BestDates:
    sums = sums_of(standard, layout.frame)
    low, high = layout.ranges(breaks, shortest)
    dates = quick_dates(sums, shortest, low, high, _START_GRID)
    proved = breaks == 1 or layout.fit(values, dates.tolist()).noise_free
    # The first bound alone weighs every pair, and the passes after it a few times as many.
    if not proved and 4 * pair_count(low, high) <= budget:
        proved = prove(sums, shortest, low, high, dates, tolerance_shares(low, high), budget)
    if not proved:
        finer = quick_dates(sums, shortest, low, high, _FALLBACK_GRID)
        dates = min(dates, finer, key=lambda one: layout.fit(values, one.tolist()).ssr)
    return BestDates(tuple(dates.tolist()), proved)


def least_regime(change: Change) -> int:
    """A segment that is a line of its own needs one observation more."""
    return LEAST_REGIME + (change == "both")


def searchable(values: Floats) -> Floats:
    """`Layout.searchable` of a plain layout."""
    return Layout.plain(values).searchable(values)


def date_ranges(length: int, breaks: int, shortest: int) -> tuple[Ints, Ints]:
    """`Layout.ranges` of a plain layout."""
    return Layout.plain(np.empty(length)).ranges(breaks, shortest)


def pair_count(low: Ints, high: Ints) -> int:
    """About how many segments can run between two consecutive breaks."""
    return (len(low) - 1) * int(high[0] - low[0] + 1) ** 2 // 2


def is_small(low: Ints, high: Ints) -> bool:
    """Small enough to search exactly in every draw of a bootstrap."""
    return pair_count(low, high) <= _SMALL_LATTICE


def tolerance_shares(low: Ints, high: Ints) -> Floats:
    """The passes of `exact_envelopes`. They change its speed, and never its answer."""
    return np.array([0.0] if is_small(low, high) and len(low) < 5 else [0.25, 0.03, 0.0])
