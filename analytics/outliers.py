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
_SUSPECT = 4.0  # standard deviations: such a value does not count towards the scatter
_FAR_IN_LOGARITHMS = 4.0
_SKEWED = 0.5
_TIMES_MORE, _TIMES_LESS = 8.0, 5.0  # than any other amount: a decimal point has slipped
_LOCAL_CHANCE = 1.25  # by chance, the neighbours' scatter is often this many times the record's
_APART = 1.5  # times as far as any value that is not stray
_MOST_SHARE = 0.03
_LEAST_VALUES = 8
_SHORT_RECORD = 20
_SIDE = 3  # values, of which the median counts
_WHITE_FROM_SIDE = 1.2  # the standard deviation of white noise less that median
_WINDOW = 21
_ROUNDS = 3


def stray_values(observations: Observations) -> Ints:
    """Their indices. One stray can hide another, so the search is repeated without it."""
    kept = np.arange(len(observations))
    most = max(round(_MOST_SHARE * len(kept)), 3 if len(kept) > _SHORT_RECORD else 1)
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
    farthest = np.argsort(-np.abs(scores), kind="stable")[:most]
    if not (suspects := farthest[np.abs(scores[farthest]) >= _SUSPECT]).size:
        return suspects
    scores = _scores(observations, values, observations.errors, suspects)
    far = _FAR * (1 + 3 / len(values))  # a short record's scatter is unsure
    sizes = _as_amounts(observations, scores, suspects, far)
    order = np.argsort(-sizes, kind="stable")[: most + 1]
    ranked = sizes[order]
    apart = np.flatnonzero((ranked[:-1] >= far) & (ranked[:-1] >= _APART * ranked[1:]))
    return order[: apart[-1] + 1 if apart.size else 0]


def _as_amounts(observations: Observations, scores: Floats, suspects: Ints, far: float) -> Floats:
    """The scores' sizes where ratios matter too, as for rain, its anomalies or a count.

    If the other values are skewed, a high one is ordinary unless its logarithm is far out as well.
    Skewed or not, a suspect of another magnitude than all the others is far out.
    """
    # A suspect's neighbour may be a stray that it hides.
    beside = np.clip([suspects - 1, suspects, suspects + 1], 0, len(scores) - 1)
    sizes, others = np.abs(scores), np.delete(observations.values, beside.ravel())
    skewed, zero = _is_skewed(others), min(others.min(), 0)
    if zero and not skewed:
        return sizes
    amounts, others = observations.values - zero, others - zero
    rare = np.count_nonzero(others) < min(_SHORT_RECORD, len(others) / 2)  # with no usual size
    slipped = amounts > _TIMES_MORE ** (1 + rare) * (others.max() or np.inf)
    slipped |= amounts < others.min() / _TIMES_LESS
    ordinary = (scores > 0) & ~slipped
    if not rare:
        amounts = np.maximum(amounts, 0)
        logarithms = np.log(amounts + 0.05 * others[others > 0].mean() * (amounts.min() == 0))
        ordinary &= _scores(observations, logarithms) < _FAR_IN_LOGARITHMS
    if skewed or not others.all():
        sizes = np.where(ordinary, np.minimum(sizes, 0.99 * far), sizes)
    return np.where(slipped & (amounts > 0), np.maximum(sizes, far), sizes)


def _is_skewed(values: Floats) -> bool:
    """To the right, about a running median. Values of both signs must be so beyond chance."""
    least = max(_SKEWED, 2.5 * np.sqrt(6 / len(values)) * (values.min() < 0))
    left = values - median_filter(values, _WINDOW, mode="mirror")
    return bool(left.any() and np.mean(standardise(left).values ** 3) > least)


def _scores(
    observations: Observations,
    values: Floats,
    errors: Floats | None = None,
    suspects: Ints | None = None,
) -> Floats:
    """How far each value lies beyond both its sides, in standard deviations of the scatter."""
    standard, _, unit = standardise(values)
    level, steps = _without_season(observations, standard), np.diff(observations.clock)
    slopes = median_filter(np.diff(level) / steps, _WINDOW // 2 | 1, mode="mirror")
    changes = np.diff(level) - slopes * steps
    flat = np.append(0, np.cumsum(changes))
    distances = np.array([*_from_sides(level), *_from_sides(flat)])
    beyond = np.maximum(np.nanmin(distances, axis=0), 0) + np.minimum(np.nanmax(distances, 0), 0)
    sizes = np.abs(changes)
    if suspects is not None:  # or a stray would raise the scatter that it is judged by
        sizes[np.clip([suspects - 1, suspects], 0, len(sizes) - 1)] = np.median(sizes)
    scatter = _scatter(observations, sizes)
    # An end has one side only, from which a persistent series drifts further than white noise.
    drift = _deviation(np.abs(distances[2, 1:])) / _WHITE_FROM_SIDE
    scatter[[0, -1]] = np.maximum(scatter[[0, -1]], drift / _LOCAL_CHANCE)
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
    scatter = np.maximum(np.append(nearby, nearby[-1]) / _LOCAL_CHANCE, _deviation(changes))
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
