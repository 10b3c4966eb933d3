"""A quick search for dates: dynamic programming that keeps one piece a node.

A sweep keeps the piece that best meets the one left by the last sweep, which ran the other way.
With one or two breaks that is exact. With more it is a local search that moves all dates at once.
"""

from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.trend.lattice import (
    Lattice,
    build_lattice,
    cost_at,
    extend,
    least_gap,
    mirrored,
    outside,
    ranks_of,
)
from analytics.trend.segments import ROWS, extend_between, joined, score_segments

_WINDOW = 4  # steps on each side of a date while polishing
_MOST_POLISHES = 60


class Sweep(NamedTuple):
    """Each node's piece (rows a, b, c) and the node that it came from."""

    pieces: Floats
    parents: Ints


class Survey(NamedTuple):
    lattice: Lattice
    forward: Sweep
    backward: Sweep


@compiled
def sweep(lattice: Lattice, ahead: Floats, connected: bool) -> Sweep:
    """`ahead` holds the mirrored lattice's pieces, or zeros.

    Unless `connected`, nothing ties the segments together, and the pieces are lower bounds.
    """
    nodes, starts = lattice.nodes, lattice.starts
    count, sums, ranks = nodes.shape[1], nodes[1:], ranks_of(nodes)
    pieces, parents, scores = np.empty((3, count)), np.zeros(count, np.int64), np.empty(count)
    pieces[0, 0], pieces[1, 0], pieces[2, 0] = outside(sums, starts[0])
    for layer in range(1, len(starts) - 1):
        first, stop = starts[layer - 1], starts[layer]
        dates, singles, doubles = nodes[0, first:stop], nodes[2, first:stop], nodes[3, first:stop]
        a, b, c = pieces[0, first:stop], pieces[1, first:stop], pieces[2, first:stop]
        gap, reach = least_gap(lattice, layer), 0
        for node in range(stop, starts[layer + 1]):
            date, single, double = nodes[0, node], nodes[2, node], nodes[3, node]
            while reach < len(dates) and ranks[first + reach] <= ranks[node] - gap:
                reach += 1
            rest = ahead[0, count - 1 - node], ahead[1, count - 1 - node], 0.0
            if node == count - 1:
                rest = outside(sums, node)
            if len(sums) == ROWS:
                score_segments(pieces, sums, first, reach, node, rest, scores)
            else:
                for i in range(reach):
                    piece = a[i], b[i], c[i]
                    piece = extend(piece, date - dates[i], singles[i], single, double - doubles[i])
                    scores[i] = joined(piece, rest)
            best, least = 0, np.inf
            for i in range(reach):
                if scores[i] < least:
                    best, least = i, scores[i]
            piece = a[best], b[best], c[best]
            if len(sums) == ROWS:
                piece = extend_between(piece, sums, first + best, node)
            else:
                rise = double - doubles[best]
                piece = extend(piece, date - dates[best], singles[best], single, rise)
            if least == np.inf:
                piece = 1.0, 0.0, np.inf
            elif not connected and layer > 1:
                piece = 0.0, 0.0, least
            pieces[0, node], pieces[1, node], pieces[2, node] = piece
            parents[node] = first + best
    return Sweep(pieces, parents)


@compiled
def survey(lattice: Lattice) -> Survey:
    """Sweep forward, backward and forward again."""
    connected = bool(np.True_)  # a literal would be compiled apart
    forward = sweep(lattice, np.zeros((3, lattice.nodes.shape[1])), connected)
    backward = sweep(mirrored(lattice), forward.pieces, connected)
    return Survey(lattice, sweep(lattice, backward.pieces, connected), backward)


@compiled
def costs_through(found: Survey) -> Floats:
    """For each node, the cost of the best path found through it."""
    left, right = found.forward.pieces, found.backward.pieces
    costs = np.empty(left.shape[1])
    for node in range(len(costs)):
        twin = len(costs) - 1 - node
        costs[node] = joined(
            (left[0, node], left[1, node], left[2, node]),
            (right[0, twin], right[1, twin], right[2, twin]),
        )
    return costs


@compiled
def dates_through(found: Survey, index: int, date: int) -> Ints:
    """The best dates found whose `index`-th is `date`. The index m, with date T, fixes none."""
    nodes, starts = found.lattice.nodes, found.lattice.starts
    last = nodes.shape[1] - 1
    through = starts[index + 1]
    while nodes[0, through] < date:
        through += 1
    dates = np.empty(len(starts) - 3, np.int64)
    node = through
    for j in range(index - 1, -1, -1):
        node = found.forward.parents[node]
        dates[j] = int(nodes[0, node])
    node = through
    for j in range(index, len(dates)):
        dates[j] = int(nodes[0, node])
        node = last - found.backward.parents[last - node]
    return dates


@compiled
def polish(sums: Floats, shortest: int, low: Ints, high: Ints, dates: Ints, step: int) -> Ints:
    """Improve dates found on a grid of that `step`, within ever finer windows around them."""
    breaks, length = len(dates), sums.shape[1] - 1
    left, right = np.empty(breaks, np.int64), np.empty(breaks, np.int64)
    cost = cost_at(sums, dates)
    for _ in range(_MOST_POLISHES):
        step = (step + _WINDOW - 1) // _WINDOW
        for j in range(breaks):
            left[j] = max(dates[j] - _WINDOW * step, low[j])
            right[j] = min(dates[j] + _WINDOW * step, high[j])
        found = survey(build_lattice(sums, shortest, left, right, step, dates))
        moved = dates_through(found, breaks, length)
        moved_cost = cost_at(sums, moved)
        at_window_edge = False
        if moved_cost < cost:
            for j in range(breaks):
                at_window_edge |= abs(moved[j] - dates[j]) == _WINDOW * step
            dates, cost = moved, moved_cost
        if at_window_edge:
            step *= _WINDOW
        elif step == 1:
            break
    return dates


@compiled
def grid_step(low: Ints, high: Ints, grid: int) -> int:
    """The step that leaves about `grid` candidates for a date. One date costs no pairs."""
    return (high[0] - low[0]) // grid + 1 if len(low) > 1 else 1


@compiled
def quick_dates(sums: Floats, shortest: int, low: Ints, high: Ints, grid: int) -> Ints:
    step = grid_step(low, high, grid)
    found = survey(build_lattice(sums, shortest, low, high, step, low))
    dates = dates_through(found, len(low), sums.shape[1] - 1)
    return polish(sums, shortest, low, high, dates, step)
