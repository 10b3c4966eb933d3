"""What one straight segment adds to the cost of a trend, for any times, weights and kind of change.

With weights w, a segment's least squares need only the sums W = Σw, T = Σwt, TT = Σwt², Y = Σwy
and TY = Σwty over it: differences of running sums. The cost so far is a *piece* a φ² − 2 b φ + c in
the one number φ that ties a segment to the next. That is the trend's value at the knot for a bend,
and the common slope for a jump. Where both change, nothing ties them, and only c counts.
"""

import numpy as np

from analytics.arrays import Floats
from analytics.compiled import compiled

Piece = tuple[float, float, float]

BEND, JUMP, BOTH = range(3)
# Rows of the sums. Reversing time negates every second one, so their order matters.
WEIGHTED_VALUE, RANK, WEIGHT, TIME, SUM_T, SUM_W, SUM_TY, SUM_Y, KIND, SUM_TT = range(10)
ROWS = 10


@compiled
def _accumulate(frame: Floats, row: int, amounts: Floats) -> None:
    """Running sums, outward from time 0, where the observations are densest and precision counts.

    At a bend the observation counts half on each side. Otherwise it ends the earlier segment, and
    the first node stands before all observations.
    """
    origin = 1
    while frame[TIME, origin] < 0:
        origin += 1
    total = frame[row]
    total[origin] = 0.0
    for node in range(origin + 1, len(total)):
        total[node] = total[node - 1] + amounts[node]
    for node in range(origin - 1, 0, -1):
        total[node] = total[node + 1] - amounts[node + 1]
    if frame[KIND, 1] == BEND:
        for node in range(1, len(total)):
            total[node] -= 0.5 * amounts[node]
    else:
        total[1] -= amounts[1]


@compiled
def frame_of(times: Floats, weights: Floats, kind: int) -> Floats:
    """The rows that need no values. Column i is node i, and a node of weight 0 lies in a gap."""
    frame = np.zeros((ROWS, len(times) + 1))
    amounts = np.zeros((3, len(times) + 1))
    for node in range(1, len(times) + 1):
        time, weight = times[node - 1], weights[node - 1]
        frame[TIME, node], frame[WEIGHT, node], frame[KIND, node] = time, weight, kind
        frame[RANK, node] = frame[RANK, node - 1] + (weight > 0)
        amounts[0, node], amounts[1, node] = weight, weight * time
        amounts[2, node] = weight * time * time
    for power, row in enumerate((SUM_W, SUM_T, SUM_TT)):
        _accumulate(frame, row, amounts[power])
    return frame


@compiled
def weighted_sums(values: Floats, frame: Floats) -> Floats:
    """The frame with the rows of these values, of which there is one for each weighted node."""
    sums, amounts = frame.copy(), np.zeros((2, frame.shape[1]))
    for node in range(1, frame.shape[1]):
        weighted = frame[WEIGHT, node] * values[int(frame[RANK, node]) - 1]
        sums[WEIGHTED_VALUE, node] = amounts[0, node] = weighted
        amounts[1, node] = weighted * frame[TIME, node]
    for power, row in enumerate((SUM_Y, SUM_TY)):
        _accumulate(sums, row, amounts[power])
    return sums


@compiled
def weighted_end(sums: Floats, node: int) -> Piece:
    """What lies outside the first or last node."""
    if sums[KIND, node] == BEND:
        return 0.5 * sums[WEIGHT, node], 0.5 * sums[WEIGHTED_VALUE, node], 0.0
    return 0.0, 0.0, 0.0


@compiled
def with_bend(
    piece: Piece, start: float, end: float, w: float, t: float, tt: float, y: float, ty: float
) -> Piece:
    """The segment is φ₀ (1 − u) + φ u, for u from 0 to 1 along it. φ₀ is minimised out."""
    a, b, c = piece
    inverse = 1 / (end - start)
    moment = t - start * w
    u, uu = moment * inverse, (tt - start * (t + moment)) * inverse * inverse
    uy = (ty - start * y) * inverse
    cross, pull = u - uu, b + y - uy
    give = 1 / (a + w - u - cross)
    return uu - cross * cross * give, uy - cross * pull * give, c - pull * pull * give


@compiled
def with_jump(piece: Piece, w: float, t: float, tt: float, y: float, ty: float) -> Piece:
    """The segment has a level of its own, which is minimised out, and the slope φ.

    Where time is reversed, pass −Y and −TY, so that φ means the same slope in both directions.
    """
    inverse = 1 / w
    return (
        piece[0] + tt - t * t * inverse,
        piece[1] + ty - t * y * inverse,
        piece[2] - y * y * inverse,
    )


@compiled
def with_both(piece: Piece, w: float, t: float, tt: float, y: float, ty: float) -> Piece:
    """The segment is a line of its own. The piece's a is 1 only to keep it a parabola."""
    a, b, c = with_jump((0.0, 0.0, piece[2]), w, t, tt, y, ty)
    return 1.0, 0.0, c - b * b / a


@compiled
def extend_between(piece: Piece, sums: Floats, first: int, last: int) -> Piece:
    """The piece at column `first` of the sums, carried along one segment to column `last`."""
    w, t = sums[SUM_W, last] - sums[SUM_W, first], sums[SUM_T, last] - sums[SUM_T, first]
    y, ty = sums[SUM_Y, last] - sums[SUM_Y, first], sums[SUM_TY, last] - sums[SUM_TY, first]
    tt = sums[SUM_TT, last] - sums[SUM_TT, first]
    if sums[KIND, last] == BEND:
        return with_bend(piece, sums[TIME, first], sums[TIME, last], w, t, tt, y, ty)
    if sums[KIND, last] == JUMP:
        way = np.sign(sums[RANK, last])
        return with_jump(piece, w, t, tt, way * y, way * ty)
    return with_both(piece, w, t, tt, y, ty)


@compiled
def joined(left: Piece, right: Piece) -> float:
    """The least total cost of two pieces that meet at a node."""
    pull = left[1] + right[1]
    return left[2] + right[2] - pull * pull / (left[0] + right[0])


@compiled
def score_segments(
    pieces: Floats, sums: Floats, first: int, count: int, last: int, rest: Piece, scores: Floats
) -> None:
    """`joined(extend_between(…), rest)` for `count` columns from `first`, in vectorised loops."""
    kind, end, way = sums[KIND, last], sums[TIME, last], np.sign(sums[RANK, last])
    w, t, tt = sums[SUM_W, last], sums[SUM_T, last], sums[SUM_TT, last]
    y, ty = sums[SUM_Y, last], sums[SUM_TY, last]
    for offset in range(count):
        i = np.uint64(first + offset)
        piece = pieces[0, i], pieces[1, i], pieces[2, i]
        dw, dt, dtt = w - sums[SUM_W, i], t - sums[SUM_T, i], tt - sums[SUM_TT, i]
        dy, dty = y - sums[SUM_Y, i], ty - sums[SUM_TY, i]
        if kind == BEND:
            piece = with_bend(piece, sums[TIME, i], end, dw, dt, dtt, dy, dty)
        elif kind == JUMP:
            piece = with_jump(piece, dw, dt, dtt, way * dy, way * dty)
        else:
            piece = with_both(piece, dw, dt, dtt, dy, dty)
        scores[offset] = joined(piece, rest)
