"""The dates that minimise the sum of squared residuals (Kim et al. 2017, eq. 6)."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints, standardise
from analytics.trend.exact_search import prove
from analytics.trend.fit import Dates, fit_at, without_line
from analytics.trend.lattice import running_sums
from analytics.trend.local_search import quick_dates

LEAST_REGIME = 2
WORK_BUDGET = 1_500_000_000
"""In candidate segments weighed. Unlike a clock, it gives the same answer on every machine."""

_START_GRID = 64
_FALLBACK_GRID = 1200
_SMALL_LATTICE = 60_000


@dataclass(frozen=True)
class BestDates:
    """`exhaustive` says that no other dates fit better."""

    dates: Dates
    exhaustive: bool


def best_dates(values: Floats, breaks: int, shortest: int, budget: int = WORK_BUDGET) -> BestDates:
    """The global optimum with regimes of at least `shortest` (2 or more) observations.

    Where proving it would take more than `budget`, the best that a local search finds.
    """
    if not breaks:
        return BestDates((), exhaustive=True)
    sums = running_sums(searchable(values))
    low, high = date_ranges(len(values), breaks, shortest)
    dates = quick_dates(sums, shortest, low, high, _START_GRID)
    proved = breaks == 1 or fit_at(values, dates.tolist()).noise_free
    # The first bound alone weighs every pair, and the passes after it a few times as many.
    if not proved and 4 * pair_count(low, high) <= budget:
        proved = prove(sums, shortest, low, high, dates, tolerance_shares(low, high), budget)
    if not proved:
        finer = quick_dates(sums, shortest, low, high, _FALLBACK_GRID)
        dates = min(dates, finer, key=lambda one: fit_at(values, one.tolist()).ssr)
    return BestDates(tuple(dates.tolist()), proved)


def searchable(values: Floats) -> Floats:
    """The data less their straight line, with variance 1, which changes no date.

    The rounding makes copies in other units equal, so that they break exact ties alike.
    """
    bends = standardise(without_line(standardise(values).values)).values
    return np.round(bends * 2.0**32) / 2.0**32


def date_ranges(length: int, breaks: int, shortest: int) -> tuple[Ints, Ints]:
    """The earliest and the latest that each date can be."""
    low = shortest * np.arange(1, breaks + 1, dtype=np.int64)
    return low, low + length - (breaks + 1) * shortest


def pair_count(low: Ints, high: Ints) -> int:
    """About how many segments can run between two consecutive breaks."""
    return (len(low) - 1) * int(high[0] - low[0] + 1) ** 2 // 2


def is_small(low: Ints, high: Ints) -> bool:
    """Small enough to search exactly in every draw of a bootstrap."""
    return pair_count(low, high) <= _SMALL_LATTICE


def tolerance_shares(low: Ints, high: Ints) -> Floats:
    """The passes of `exact_envelopes`. They change its speed, and never its answer."""
    return np.array([0.0] if is_small(low, high) and len(low) < 5 else [0.25, 0.03, 0.0])
