"""The graph on which dates are searched, and the quadratics that travel along it.

A joined trend is fixed by its knots: t = 1, the break dates, and t = T. Each knot has a layer of
candidate dates, its nodes. The cost of the data up to a node, as a function of the trend's value
φ there, is a *piece* a φ² − 2 b φ + c. Costs leave out Σ y², which no choice of dates changes.
An observation at a knot counts half on each side, so that time can be run either way.

The sums and segments here are those of a plain layout, for which they have a closed form. Any
other layout's are in `segments`, and the kernels tell them apart by their number of rows.
"""

from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.trend.segments import (
    RANK,
    ROWS,
    Piece,
    extend_between,
    joined,
    weighted_end,
    weighted_sums,
)


class Lattice(NamedTuple):
    """Layer j holds the nodes from `starts[j]` up to `starts[j + 1]`, in order of time.

    The rows of `nodes` are the date and the `running_sums` at that date.
    """

    nodes: Floats
    starts: Ints
    shortest: int


@compiled
def running_sums(values: Floats) -> Floats:
    """Rows: y, its trapezoid integral, and the integral of that. Column t is period t."""
    sums = np.zeros((3, len(values) + 1))
    sums[0, 1] = values[0]
    for t in range(2, len(values) + 1):
        sums[0, t] = values[t - 1]
        sums[1, t] = sums[1, t - 1] + (values[t - 2] + values[t - 1]) / 2
        sums[2, t] = sums[2, t - 1] + sums[1, t - 1] + values[t - 2] / 2
    return sums


@compiled
def sums_of(values: Floats, frame: Floats) -> Floats:
    """`frame` is the layout's."""
    return weighted_sums(values, frame) if len(frame) else running_sums(values)


@compiled
def build_lattice(
    sums: Floats, shortest: int, low: Ints, high: Ints, step: int, also: Ints
) -> Lattice:
    """For each break j: every `step`-th date from `low[j]`, `high[j]`, and `also[j]` if between."""
    breaks = len(low)
    room = 2
    for j in range(breaks):
        room += (high[j] - low[j]) // step + 3
    dates = np.empty(room, np.int64)
    starts = np.zeros(breaks + 3, np.int64)
    dates[0] = count = 1
    for j in range(breaks):
        starts[j + 1] = count
        date = regular = low[j]
        while True:
            dates[count] = date
            count += 1
            if date >= high[j]:
                break
            if date == regular:
                regular = min(regular + step, high[j])
            date = also[j] if date < also[j] < regular else regular
    dates[count] = sums.shape[1] - 1
    starts[breaks + 1], starts[breaks + 2] = count, count + 1
    nodes = np.empty((len(sums) + 1, count + 1))
    for node in range(count + 1):
        nodes[0, node] = dates[node]
        for row in range(len(sums)):
            nodes[row + 1, node] = sums[row, dates[node]]
    return Lattice(nodes, starts, shortest)


@compiled
def mirrored(lattice: Lattice) -> Lattice:
    """The same lattice with time reversed: node i becomes node N − 1 − i, and dates change sign."""
    count = lattice.nodes.shape[1]
    nodes = np.empty(lattice.nodes.shape)
    for row in range(len(nodes)):
        sign = 1.0 if row % 2 else -1.0
        for node in range(count):
            nodes[row, node] = sign * lattice.nodes[row, count - 1 - node]
    starts = np.empty(len(lattice.starts), np.int64)
    for layer in range(len(starts)):
        starts[layer] = count - lattice.starts[len(starts) - 1 - layer]
    return Lattice(nodes, starts, lattice.shortest)


@compiled
def least_gap(lattice: Lattice, layer: int) -> int:
    """How far a node lies from its parent. The outer regimes are trimmed by the layers' ranges."""
    return lattice.shortest if 1 < layer < len(lattice.starts) - 2 else 1


@compiled
def ranks_of(nodes: Floats) -> Floats:
    """The observations up to each node, by which regimes are trimmed."""
    return nodes[1 + RANK if len(nodes) > ROWS else 0]


@compiled
def end_piece(value: float) -> Piece:
    """The outer half of the first or last observation."""
    return 0.5, 0.5 * value, 0.0


@compiled
def outside(sums: Floats, column: int) -> Piece:
    return weighted_end(sums, column) if len(sums) == ROWS else end_piece(sums[0, column])


@compiled
def extend(piece: Piece, span: float, first: float, last: float, rise: float) -> Piece:
    """Add a straight segment, and minimise over the trend's value at its start.

    The segment is φ₀ (1 − u) + φ u, with u from 0 to 1 over its `span` of periods. With its end
    points halved, `square` = Σu² = Σ(1 − u)² and `cross` = Σu(1 − u). `first` and `last` are the
    integral of y at its ends, and `mean` = `rise` / `span` is that integral's mean along it, so
    that Σuy = `last` − `mean` and Σ(1 − u)y = `mean` − `first`. The cost with the piece so far is

        (a + square) φ₀² − 2 (pull − cross φ) φ₀ + square φ² − 2 φ Σuy + c,  pull = b + Σ(1 − u)y,

    which is least at φ₀ = (pull − cross φ) / (a + square). What remains is again a piece in φ.
    """
    a, b, c = piece
    inverse = 1 / span
    square = span * (1 / 3) + inverse * (1 / 6)
    cross = (span - inverse) * (1 / 6)
    mean = rise * inverse
    pull = b + mean - first
    give = 1 / (a + square)
    return square - cross * cross * give, last - mean - cross * pull * give, c - pull * pull * give


@compiled
def cost_at(sums: Floats, dates: Ints) -> float:
    """The sum of squared residuals at these dates, less Σ y²."""
    length = sums.shape[1] - 1
    s = int(np.int64(1))  # a literal would be compiled apart
    piece = outside(sums, s)
    for j in range(len(dates) + 1):
        t = dates[j] if j < len(dates) else length
        if len(sums) == ROWS:
            piece = extend_between(piece, sums, s, t)
        else:
            piece = extend(piece, float(t - s), sums[1, s], sums[1, t], sums[2, t] - sums[2, s])
        s = t
    return joined(piece, outside(sums, length))
