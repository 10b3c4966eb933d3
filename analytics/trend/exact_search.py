"""The exact search: dynamic programming over lower envelopes of pieces, pruned by bounds.

Only paths that cost less than a ceiling matter. Passes run in alternate directions, and each
prunes with the lower bounds that the last one left. The first bound unties the segments. The next
come from envelopes thinned to within a tolerance and lowered by as much. The last pass, with no
tolerance, is exact, and by then few nodes are left.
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
from analytics.trend.local_search import sweep
from analytics.trend.segments import ROWS, Piece, extend_between, joined

# Rows of the table of pieces, and of the table of one node's candidates. A piece keeps its
# node's index, and for a plain layout that node's date and sums too.
A, B, C, PARENT, DATE, SINGLE, DOUBLE, NODE = range(8)
LOW, HIGH, SCORE = range(4, 7)
_ROWS = 8
_MOST_PIECES = 1_000_000

TIE = 1e-13
"""Costs of standardised data that differ by less than this for each observation are equal."""


class Envelopes(NamedTuple):
    """Node i owns the columns of `pieces` from `first[i]` up to `first[i + 1]`, the best first.

    `costs` bound from below the paths through each node. `budget` is what is left of it, and the
    rest means nothing once that is negative.
    """

    pieces: Floats
    first: Ints
    costs: Floats
    budget: int


@compiled
def _jumping_bounds(lattice: Lattice, budget: int) -> Envelopes:
    count = lattice.nodes.shape[1]
    pieces = sweep(lattice, np.zeros((3, count)), bool(np.False_)).pieces
    return Envelopes(pieces, np.arange(count + 1), pieces[C], budget)


@compiled
def _candidates(
    pieces: Floats, first: int, stop: int, nodes: Floats, node: int, most: float, out: Floats
) -> int:
    """Extend these pieces to the node, and keep those whose least value is under `most`."""
    date, single, double = nodes[0, node], nodes[2, node], nodes[3, node]
    sums, nothing = nodes[1:], (0.0, 0.0, 0.0)
    if len(sums) == ROWS:
        for i in range(stop - first):
            piece = pieces[A, first + i], pieces[B, first + i], pieces[C, first + i]
            piece = extend_between(piece, sums, int(pieces[NODE, first + i]), node)
            out[SCORE, i] = joined(piece, nothing)
    else:
        for i in range(stop - first):
            p = np.uint64(first + i)  # unsigned, so that the loop vectorises
            piece = pieces[A, p], pieces[B, p], pieces[C, p]
            span, rise = date - pieces[DATE, p], double - pieces[DOUBLE, p]
            out[SCORE, i] = joined(extend(piece, span, pieces[SINGLE, p], single, rise), nothing)
    kept = 0
    for i in range(stop - first):
        if out[SCORE, i] < most:
            p = np.uint64(first + i)
            piece = pieces[A, p], pieces[B, p], pieces[C, p]
            if len(sums) == ROWS:
                piece = extend_between(piece, sums, int(pieces[NODE, p]), node)
            else:
                span, rise = date - pieces[DATE, p], double - pieces[DOUBLE, p]
                piece = extend(piece, span, pieces[SINGLE, p], single, rise)
            out[A, kept], out[B, kept], out[C, kept] = piece
            out[PARENT, kept] = first + i
            out[LOW, kept], out[HIGH, kept], out[SCORE, kept] = np.inf, -np.inf, np.inf
            kept += 1
    return kept


@compiled
def _widen(out: Floats, count: int, rest: Piece, ceiling: float) -> None:
    """Widen each candidate's range of φ to where, with `rest`, it stays under the ceiling.

    Their sum A φ² − 2 B φ + C is least at φ = B / A, where it is `score` = C − B² / A, and lies
    under the ceiling within √((ceiling − score) / A) of that point.
    """
    for i in range(count):
        inverse, pull = 1 / (out[A, i] + rest[0]), out[B, i] + rest[1]
        score = out[C, i] + rest[2] - pull * pull * inverse
        radius = np.sqrt(max(ceiling - score, 0.0) * inverse)
        under = score < ceiling
        out[LOW, i] = min(out[LOW, i], pull * inverse - radius if under else np.inf)
        out[HIGH, i] = max(out[HIGH, i], pull * inverse + radius if under else -np.inf)
        out[SCORE, i] = min(out[SCORE, i], score)


@compiled
def _narrow(out: Floats, count: int, rival: Piece) -> None:
    """Narrow each candidate's range of φ to the hull of where it lies below `rival`.

    Their difference a φ² − 2 b φ + c is negative between its roots if a > 0, and else beyond them.
    The roots are q / a and c / q for q = b ± √(b² − ac), with b's sign so that nothing cancels.
    """
    for i in range(count):
        a, b, c = out[A, i] - rival[0], out[B, i] - rival[1], out[C, i] - rival[2]
        a = a if a != 0 else 1e-100
        low, high = out[LOW, i], out[HIGH, i]
        discriminant = b * b - a * c
        far = b + np.copysign(np.sqrt(max(discriminant, 1e-300)), b)
        one, other = far / a, c / far
        left, right = min(one, other), max(one, other)
        between = max(low, left), min(high, right)
        beyond = (
            low if low < left else max(low, right),
            high if high > right else min(high, left),
        )
        if discriminant <= 0:
            between, beyond = (np.inf, -np.inf), (low, high)
        out[LOW, i] = between[0] if a > 0 else beyond[0]
        out[HIGH, i] = between[1] if a > 0 else beyond[1]


@compiled
def _compact(out: Floats, count: int) -> tuple[int, int]:
    """Drop the candidates with no range left. Returns how many remain, and the best of them."""
    kept, best, least = 0, 0, np.inf
    for i in range(count):
        if out[LOW, i] < out[HIGH, i]:
            for row in range(SCORE + 1):
                out[row, kept] = out[row, i]
            if out[SCORE, i] < least:
                best, least = kept, out[SCORE, i]
            kept += 1
    return kept, best


@compiled
def _with_room(table: Floats, used: int, room: int) -> Floats:
    larger = np.empty((_ROWS, room))
    for row in range(_ROWS):
        for i in range(used):
            larger[row, i] = table[row, i]
    return larger


@compiled
def _envelopes(lattice: Lattice, ahead: Envelopes, ceiling: float, tolerance: float) -> Envelopes:
    """One pass. `ahead` belongs to the mirrored lattice."""
    nodes, starts, rest = lattice.nodes, lattice.starts, ahead.pieces
    total, budget, ranks = nodes.shape[1], ahead.budget, ranks_of(nodes)
    pieces, first = np.empty((_ROWS, 4 * total)), np.zeros(total + 1, np.int64)
    costs = np.full(total, np.inf)
    pieces[A, 0], pieces[B, 0], pieces[C, 0] = outside(nodes[1:], starts[0])
    pieces[NODE, 0] = 0
    pieces[DATE, 0], pieces[SINGLE, 0], pieces[DOUBLE, 0] = nodes[0, 0], nodes[2, 0], nodes[3, 0]
    first[1] = used = 1
    for layer in range(1, len(starts) - 1):
        reach = oldest = first[starts[layer - 1]]
        newest, gap = used, least_gap(lattice, layer)
        out = np.empty((_ROWS, newest - oldest))
        for node in range(starts[layer], starts[layer + 1]):
            while reach < newest and ranks[int(pieces[NODE, reach])] <= ranks[node] - gap:
                reach += 1
            rests = range(ahead.first[total - 1 - node], ahead.first[total - node])
            floor = np.inf
            for r in rests:
                floor = min(floor, joined((rest[A, r], rest[B, r], rest[C, r]), (1e-100, 0.0, 0.0)))
            count = 0
            if floor < np.inf:
                count = _candidates(pieces, oldest, reach, nodes, node, ceiling - floor, out)
                budget -= reach - oldest + count * (len(rests) + 4)
            if budget < 0 or used > _MOST_PIECES:
                return Envelopes(pieces, first, costs, -1)
            for r in rests:
                _widen(out, count, (rest[A, r], rest[B, r], rest[C, r]), ceiling)
            count, best = _compact(out, count)
            lowering = tolerance if count > 1 and node < total - 1 else 0.0
            if used + count > pieces.shape[1]:
                pieces = _with_room(pieces, used, 2 * (used + count))
            while count:
                costs[node] = min(costs[node], out[SCORE, best])
                kept = out[A, best], out[B, best], out[C, best] - lowering
                pieces[A, used], pieces[B, used], pieces[C, used] = kept
                pieces[PARENT, used], pieces[DATE, used] = out[PARENT, best], nodes[0, node]
                pieces[SINGLE, used], pieces[DOUBLE, used] = nodes[2, node], nodes[3, node]
                pieces[NODE, used] = node
                used += 1
                _narrow(out, count, kept)
                out[LOW, best] = np.inf
                budget -= 2 * count
                count, best = _compact(out, count)
            first[node + 1] = used
    return Envelopes(pieces, first, costs, budget)


@compiled
def exact_envelopes(lattice: Lattice, ceiling: float, shares: Floats, budget: int) -> Envelopes:
    """One pass for each of `shares`, the last of them forward.

    A pass's tolerance is that share of the first bound's gap to the ceiling, for each break.
    """
    here, there = lattice, mirrored(lattice)
    if len(shares) % 2:
        here, there = there, here
    found = _jumping_bounds(here, budget)
    gap = max(ceiling - found.costs[-1], 0.0) / (len(lattice.starts) - 3)
    for share in shares:
        here, there = there, here
        found = _envelopes(here, found, ceiling, share * gap)
        if found.budget < 0 or found.costs[-1] == np.inf:
            break
    return found


@compiled
def prove(
    sums: Floats, shortest: int, low: Ints, high: Ints, dates: Ints, shares: Floats, budget: int
) -> bool:
    """Replace `dates` by the best from `low` to `high`. False if the budget ran out first."""
    step = int(np.int64(1))  # a literal would be compiled apart
    lattice = build_lattice(sums, shortest, low, high, step, low)
    ceiling = cost_at(sums, dates) - TIE * sums.shape[1]
    found = exact_envelopes(lattice, ceiling, shares, budget)
    if found.budget >= 0 and found.costs[-1] < np.inf:
        piece = found.first[-2]
        for j in range(len(dates) - 1, -1, -1):
            piece = int(found.pieces[PARENT, piece])
            dates[j] = int(found.pieces[DATE, piece])
    return found.budget >= 0
