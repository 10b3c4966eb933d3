"""The exact dates of a trend that is fitted together with a season, by trying every set of them.

A season ties all segments together, which dynamic programming cannot allow for. So the line and
the season are projected out, and the dates' columns are added one by one, as in a Cholesky
factorisation. Let x be a candidate's column and q the directions taken so far. The tables keep
x′q, x′x − Σ(x′q)² and x′y − Σ(x′q)(y′q), from which the last date's gain takes a few operations.
"""

import math
from typing import NamedTuple

import numpy as np

from analytics import terms
from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.trend.layout import Layout

MOST_SETS = 30_000_000
_JUMP, _BEND = 0, 1
_FORMS = {"bend": [_BEND], "jump": [_JUMP], "both": [_JUMP, _BEND]}
_SPANNED = 1e-13


class Enumeration(NamedTuple):
    """`gains[j, k − 1]` is the most that dates whose j-th is k take from the sum of squares."""

    dates: Ints
    gains: Floats


def is_affordable(layout: Layout, breaks: int, shortest: int) -> bool:
    low, high = layout.ranges(breaks, shortest)
    sets = math.comb(int((high - low).max()) + breaks, breaks)
    return sets * len(_FORMS[layout.change]) ** 2 <= MOST_SETS


def enumerate_dates(values: Floats, breaks: int, shortest: int, layout: Layout) -> Enumeration:
    own, root = layout.observations, np.sqrt(layout.weights)
    times, nodes = (
        (one - own.clock.mean()) / np.ptp(own.clock) for one in (own.clock, layout.clock)
    )
    taken = terms.basis(np.hstack([terms.line(times), own.season]) * root[:, None])
    left = root * values - taken @ (taken.T @ (root * values))

    def after_each_node(columns: Floats) -> Floats:
        """Each column's inner product with the jump and with the bend at every node."""
        totals = [
            np.cumsum(np.vstack([part, np.zeros(part.shape[1])])[::-1], axis=0)[::-1][layout.ranks]
            for part in (columns, columns * times[:, None])
        ]
        return np.stack([totals[0].T, totals[1].T - nodes * totals[0].T], axis=1)

    (count, first), (_, second) = after_each_node(terms.line(times) * layout.weights[:, None])
    moments = np.array([count, first, second - nodes * first])
    forms = np.array(_FORMS[layout.change])
    products = after_each_node(np.column_stack([taken, left]) * root[:, None])[:, forms]
    low, high = layout.ranges(breaks, shortest)
    following = np.searchsorted(layout.ranks, layout.ranks + shortest)
    return Enumeration(
        *_enumerate(np.ascontiguousarray(products), moments, nodes, forms, following, low - 1, high)
    )


@compiled
def _take(
    tables: tuple[Floats, Floats, Floats],
    moments: Floats,
    nodes: Floats,
    forms: Ints,
    depth: int,
    form: int,
    node: int,
) -> float:
    """Make one column the direction `depth`, update the later candidates, and return its gain.

    For k ≤ l and d = t_l − t_k, with M_p = Σ_{t > t_l} w (t − t_l)^p, a jump at k meets the jump
    and the bend at l in M_0 and M_1. A bend at k meets them in M_1 + d M_0 and M_2 + d M_1.
    """
    along, norms, pulls = tables
    norm = norms[depth, 2 * form, node]
    inverse = 1 / np.sqrt(norm) if norm > _SPANNED else 0.0
    pull = pulls[depth, form, node] * inverse
    for other in range(len(forms)):
        row, power = along[depth, other, node:], forms[other]
        lower, higher, later = moments[power, node:], moments[power + 1, node:], nodes[node:]
        for i in range(len(row)):
            bent = higher[i] + (later[i] - later[0]) * lower[i]
            row[i] = bent if forms[form] == _BEND else lower[i]
        for direction in range(depth):
            share, earlier = along[direction, form, node], along[direction, other, node:]
            for i in range(len(row)):
                row[i] -= share * earlier[i]
        before, after = pulls[depth, other, node:], pulls[depth + 1, other, node:]
        for i in range(len(row)):
            row[i] *= inverse
            after[i] = before[i] - pull * row[i]
    for pair in range(norms.shape[1]):
        one, two = along[depth, pair // 2, node:], along[depth, (pair + 1) // 2, node:]
        before, after = norms[depth, pair, node:], norms[depth + 1, pair, node:]
        for i in range(len(one)):
            after[i] = before[i] - one[i] * two[i]
    return pull * pull


@compiled
def _last_gain(norms: Floats, pulls: Floats, depth: int, node: int) -> float:
    norm, pull = norms[depth, 0, node], pulls[depth, 0, node]
    if norm <= _SPANNED:
        return 0.0
    gain = pull * pull / norm
    if pulls.shape[1] == 2:
        share = norms[depth, 1, node] / norm
        norm = norms[depth, 2, node] - share * norms[depth, 1, node]
        pull = pulls[depth, 1, node] - share * pull
        gain += pull * pull / norm if norm > _SPANNED else 0.0
    return gain


@compiled
def _enumerate(
    products: Floats,
    moments: Floats,
    nodes: Floats,
    forms: Ints,
    following: Ints,
    low: Ints,
    stop: Ints,
) -> tuple[Ints, Floats]:
    """Nodes count from 0 here. `products` are with the directions taken, and last with y."""
    breaks, width, start, size = len(low), len(forms), len(products) - 1, len(nodes)
    deepest = start + (breaks - 1) * width + 1
    along, pulls = np.zeros((deepest, width, size)), np.zeros((deepest, width, size))
    norms = np.zeros((deepest, 2 * width - 1, size))  # jump², jump × bend, bend²; or the one square
    for node in range(size):
        for form in range(width):
            pulls[start, form, node] = products[start, form, node]
            for direction in range(start):
                along[direction, form, node] = products[direction, form, node]
        for pair in range(2 * width - 1):
            one, two = pair // 2, (pair + 1) // 2
            norm = moments[forms[one] + forms[two], node]
            for direction in range(start):
                norm -= products[direction, one, node] * products[direction, two, node]
            norms[start, pair, node] = norm
    gains, gained = np.full((breaks, size), -np.inf), np.zeros(breaks)
    dates, best, most, j = low.copy(), low.copy(), -np.inf, 0
    while j >= 0:
        if j < breaks - 1 and dates[j] < stop[j]:
            gained[j + 1] = gained[j]
            for form in range(width):
                depth = start + j * width + form
                gained[j + 1] += _take(
                    (along, norms, pulls), moments, nodes, forms, depth, form, dates[j]
                )
            dates[j + 1] = following[dates[j]]
            j += 1
            continue
        if j == breaks - 1:
            top = -np.inf
            for node in range(dates[j], stop[j]):
                gain = gained[j] + _last_gain(norms, pulls, deepest - 1, node)
                gains[j, node] = max(gains[j, node], gain)
                if gain > top:
                    top, dates[j] = gain, node
            for earlier in range(j):
                gains[earlier, dates[earlier]] = max(gains[earlier, dates[earlier]], top)
            if top > most:
                most, best = top, dates.copy()
        j -= 1
        dates[max(j, 0)] += 1
    return best + 1, gains
