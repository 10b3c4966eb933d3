"""Stray values: those far outside the scatter of their neighbours, as a typing slip is.

A value must lie far from the values on both its sides, in the same direction, so a jump or a steep
rise is not stray. It must also stand apart from the record's other extremes, so a long tail is not.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import median_filter, rank_filter
from scipy.special import ndtri

from analytics import terms
from analytics.arrays import Floats, Ints, standardise
from analytics.observations import Observations

_FAR = 6.0  # standard deviations
_FAR_IN_LOGARITHMS = 4.0
_APART = 1.5  # times as far as any value that is not stray
_MOST_SHARE = 0.03
_LEAST_VALUES = 10
_SIDE = 3  # values, of which the median counts
_WINDOW = 21
_ROUNDS = 3


def stray_values(observations: Observations) -> Ints:
    """Their indices. One stray can hide another, so the search is repeated without it."""
    kept = np.arange(len(observations))
    most = max(round(_MOST_SHARE * len(kept)), 3 if len(kept) > 2 * _LEAST_VALUES else 1)
    for _ in range(_ROUNDS):
        room = most - (len(observations) - len(kept))
        if len(kept) < _LEAST_VALUES or not room:
            break
        if not (found := _standing_apart(observations.keeping(kept), room)).size:
            break
        kept = np.delete(kept, found)
    return np.setdiff1d(np.arange(len(observations)), kept)


def each_loner_tamed(residuals: Floats) -> tuple[Ints, Floats]:
    """The values that could sway a fit alone, and for each a row with it put among its neighbours.

    They are the two at the ends, and the three that a running median moves most.
    """
    tame = median_filter(residuals, 3, mode="nearest")
    tame[[0, -1]] = np.median(residuals[1:4]), np.median(residuals[-4:-1])
    loners = np.union1d(np.argsort(-np.abs(residuals - tame))[:3], [0, len(residuals) - 1])
    rows = np.tile(residuals, (len(loners), 1))
    rows[np.arange(len(loners)), loners] = tame[loners]
    return loners, rows


def _standing_apart(observations: Observations, most: int) -> Ints:
    values = observations.values
    scores = _scores(observations, values, observations.errors)
    sizes, far = np.abs(scores), _FAR * (1 + 5 / len(values))  # a short record's scatter is unsure
    if sizes.max() < far:
        return np.empty(0, np.int64)
    if values.min() >= 0:  # an amount, such as rain, whose high values are often far out
        logarithms = np.log(values + 0.05 * values[values > 0].mean() * (values.min() == 0))
        ordinary = (scores > 0) & (_scores(observations, logarithms) < _FAR_IN_LOGARITHMS)
        sizes = np.where(ordinary, np.minimum(sizes, 0.99 * far), sizes)
    order = np.argsort(-sizes, kind="stable")[: most + 1]
    ranked = sizes[order]
    apart = np.flatnonzero((ranked[:-1] >= far) & (ranked[:-1] >= _APART * ranked[1:]))
    return order[: apart[-1] + 1 if apart.size else 0]


def _scores(observations: Observations, values: Floats, errors: Floats | None = None) -> Floats:
    """How far each value lies beyond both its sides, in standard deviations of the scatter."""
    standard, _, unit = standardise(values)
    level, steps = _without_season(observations, standard), np.diff(observations.clock)
    slopes = median_filter(np.diff(level) / steps, _WINDOW // 2 | 1, mode="mirror")
    changes = np.diff(level) - slopes * steps
    flat = np.append(0, np.cumsum(changes))
    distances = np.array([*_from_sides(level), *_from_sides(flat)])
    beyond = np.maximum(np.nanmin(distances, axis=0), 0) + np.minimum(np.nanmax(distances, 0), 0)
    scatter = _scatter(observations, np.abs(changes))
    # Values that are smooth or rounded have hardly any scatter, and still move.
    moves = np.abs(slopes) * np.median(steps)
    resolution = np.diff(np.unique(standard)).min(initial=np.inf)
    least = np.maximum(0.25 * np.append(moves, moves[-1]), max(0.5 * resolution, 1e-9))
    stated = 0.0 if errors is None else errors / unit
    return beyond / np.hypot(np.maximum(scatter, least), stated)


def _from_sides(values: Floats) -> tuple[Floats, Floats]:
    """Each value less the median of those just before it, and after it; NaN where none are."""

    def from_earlier(ordered: Floats) -> Floats:
        first = [np.nan, *(np.median(ordered[:count]) for count in range(1, _SIDE))]
        return ordered - np.append(first, np.median(sliding_window_view(ordered[:-1], _SIDE), 1))

    return from_earlier(values), from_earlier(values[::-1])[::-1]


def _scatter(observations: Observations, changes: Floats) -> Floats:
    """The most of the whole record's, the neighbours' and the season's, from absolute changes.

    It grows with the time to the nearest value, since much can happen in a gap.
    """
    nearby = rank_filter(changes, -5, _WINDOW, mode="mirror") / ndtri(1 - 2.5 / (_WINDOW + 1))
    scatter = np.maximum(np.append(nearby, nearby[-1]), _deviation(changes))
    if observations.season.shape[1]:
        months = np.floor(12 * observations.times + 1e-6) % 12
        for month in np.unique(months[1:]):
            own = np.maximum(scatter, _deviation(changes[months[1:] == month]))
            scatter = np.where(months == month, own, scatter)
    steps = np.diff(observations.clock)
    nearest = np.minimum(np.append(np.inf, steps), np.append(steps, np.inf))
    usual = median_filter(nearest, _WINDOW, mode="mirror")
    return scatter / np.sqrt(2) * np.maximum(nearest / (3 * usual), 1) ** 0.5


def _deviation(sizes: Floats) -> float:
    """A normal's standard deviation, from a high rank that a few strays do not reach."""
    rank = min(max(len(sizes) // 10, 7), len(sizes) // 2 + 1)
    return float(np.sort(sizes)[-rank] / ndtri(1 - rank / (2 * len(sizes) + 2)))


def _without_season(observations: Observations, values: Floats) -> Floats:
    """By least absolute deviations, or one stray January would shift every other."""
    season, clock = observations.season, observations.clock
    if not season.shape[1]:
        return values
    flexible = terms.even_bends(clock, min(len(clock) // 40, 6))
    design = np.hstack([season, terms.basis(np.hstack([terms.line(clock), flexible]))])
    weights = np.ones(len(values))
    for _ in range(8):
        weighted = design.T * weights
        coefficients = np.linalg.lstsq(weighted @ design, weighted @ values)[0]
        sizes = np.abs(values - design @ coefficients)
        weights = 1 / np.maximum(sizes, 0.5 * np.median(sizes) + 1e-12)
    return values - season @ coefficients[: season.shape[1]]
