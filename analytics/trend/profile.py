"""The likelihood ratio against each value of a date, with the other dates chosen afresh."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.trend.exact_search import TIE, Envelopes, exact_envelopes
from analytics.trend.fit import Dates
from analytics.trend.lattice import Lattice, build_lattice, cost_at, sums_of
from analytics.trend.layout import Layout
from analytics.trend.local_search import costs_through, grid_step, survey
from analytics.trend.search import pair_count, tolerance_shares
from analytics.trend.seasonal_search import enumerate_dates, is_affordable

PROFILE_BUDGET = 150_000_000
_EXACT_GRID = 2500  # for two breaks, where the local search is exact
_LOCAL_GRID = 400
_ENVELOPE_GRID = 160
_NEARBY = 150
_CLEARANCE = 1e-6  # keeps a ratio at the ceiling out of the set


@dataclass(frozen=True, eq=False)
class Profile:
    """T log(SSR(k) / SSR) for k = `first`, `first` + 1, ….

    If `exact`, the ratios up to the critical value are proved. Otherwise each is the lesser of a
    local search's and of an exact search's on a grid, and is interpolated between the grid's dates.
    A season is fitted afresh for each date only if that is `exact` too.
    """

    first: int
    ratios: Floats
    exact: bool

    def dates_up_to(self, critical_value: float) -> Ints:
        return self.first + np.flatnonzero(self.ratios <= critical_value + 1e-9)


def date_profiles(
    values: Floats,
    dates: Dates,
    shortest: int,
    critical_value: float | None = None,
    layout: Layout | None = None,
) -> list[Profile]:
    """One profile for each of the best `dates`. The series must not be free of noise."""
    layout = layout or Layout.plain(values)
    standard, length = layout.searchable(values), len(values)
    fit, (low, high) = layout.fit(standard, dates), layout.ranges(len(dates), shortest)
    if layout.has_season and is_affordable(layout, len(dates), shortest):
        gains = enumerate_dates(standard, len(dates), shortest, layout).gains
        own = zip(gains, low, high, strict=True)
        excess, exact = [gains.max() - row[first - 1 : last] for row, first, last in own], True
    else:
        sums = sums_of(fit.without_season if layout.has_season else standard, layout.frame)
        rise = None
        if critical_value is not None:
            rise = fit.ssr * np.expm1(min((critical_value + _CLEARANCE) / length, 50))
        excess, exact = _excess_costs(sums, shortest, np.array(dates), low, high, rise)
        exact &= not layout.has_season
    return [
        Profile(int(first), length * np.log1p(np.maximum(row, 0) / fit.ssr), exact)
        for first, row in zip(low, excess, strict=True)
    ]


def _excess_costs(
    sums: Floats, shortest: int, best: Ints, low: Ints, high: Ints, rise: float | None
) -> tuple[list[Floats], bool]:
    """What each value of each date adds to the least cost, and if all under `rise` is proved."""
    least = cost_at(sums, best)
    costs = [np.full(width, np.inf) for width in high - low + 1]

    def record(lattice: Lattice, found: Floats) -> None:
        for j, row in enumerate(costs):
            layer = slice(lattice.starts[j + 1], lattice.starts[j + 2])
            candidates = np.arange(low[j], high[j] + 1)
            between = np.interp(candidates, lattice.nodes[0, layer], found[layer], np.inf, np.inf)
            np.fmin(row, between, out=row)

    step = grid_step(low, high, _EXACT_GRID if len(best) == 2 else _LOCAL_GRID)
    lattice = _grid(sums, shortest, best, low, high, step)
    record(lattice, costs_through(survey(lattice)))
    exact = step == 1 and len(best) <= 2
    if step > 1:
        left, right = np.maximum(best - _NEARBY, low), np.minimum(best + _NEARBY, high)
        nearby = build_lattice(sums, shortest, left, right, 1, best)
        record(nearby, costs_through(survey(nearby)))
    if not exact and rise is not None:
        ceiling = least + rise + 1e3 * TIE * (sums.shape[1] - 1)
        searched, found = _through_every_node(sums, shortest, best, low, high, ceiling)
        if found.budget >= 0:
            if exact := len(found.costs) == sum(map(len, costs)) + 2:
                for row in costs:  # no interpolated cost may undercut a proof
                    np.maximum(row, ceiling, out=row)
            record(searched, found.costs)
    for row, place in zip(costs, best - low, strict=True):
        row[place] = least
    return [row - least for row in costs], exact


def _grid(sums: Floats, shortest: int, best: Ints, low: Ints, high: Ints, step: int) -> Lattice:
    """Every `step`-th date, and in each layer a finer grid around all the best dates.

    Moving a surplus break past a sharp one changes the sharp one's layer, but not its date. The
    profile also has a corner where the trimming stops the one beside the other.
    """
    length = sums.shape[1] - 1
    if step == 1:
        return build_lattice(sums, shortest, low, high, step, best)
    offsets = np.append(2 ** np.arange(int(step).bit_length()), shortest + np.arange(-1, 2))
    around = np.add.outer(best, [0, *offsets, *-offsets]).ravel()
    layers = [
        np.union1d(np.arange(first, last, step), [last, *around.clip(first, last)])
        for first, last in zip(low, high, strict=True)
    ]
    dates = np.concatenate([[1], *layers, [length]])
    starts = np.cumsum([0, 1, *map(len, layers), 1])
    return Lattice(np.ascontiguousarray(np.vstack([dates, sums[:, dates]])), starts, shortest)


def _through_every_node(
    sums: Floats, shortest: int, best: Ints, low: Ints, high: Ints, ceiling: float
) -> tuple[Lattice, Envelopes]:
    """Exact costs under the ceiling: on a grid, then on all dates if that foretells little work."""
    # Costs through a node are exact once the envelopes on both sides of it are.
    shares = np.append(tolerance_shares(low, high), 0.0)

    def search(step: int) -> tuple[Lattice, Envelopes]:
        lattice = _grid(sums, shortest, best, low, high, step)
        return lattice, exact_envelopes(lattice, ceiling, shares, PROFILE_BUDGET)

    step = grid_step(low, high, _ENVELOPE_GRID)
    lattice, found = search(step)
    foretold = 4 * pair_count(low, high) + (PROFILE_BUDGET - found.budget) * step**2
    if step > 1 and found.budget >= 0 and foretold < PROFILE_BUDGET:
        finest = search(1)
        if finest[1].budget >= 0:
            return finest
    return lattice, found
