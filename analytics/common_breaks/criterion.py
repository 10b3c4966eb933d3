"""|Σ̂(k)|, which the dates minimise (Kim et al. 2017, eq. 4), from inner products alone.

Y holds the series, and x_a is the hinge max(t − k_a, 0) of date a, which belongs to series i(a).
Every equation has the regressors 1 and t, so they are projected out of both once. With weights W,
the slope changes θ solve

    Σ_b W_i(a)i(b) (x_a′x_b) θ_b = Σ_j W_i(a)j (x_a′y_j)    for each a,

and leave the residuals u_i = y_i − Σ θ_a x_a, over series i's own dates. OLS has W = I, and each
round of GLS takes W = (U′U)⁻¹ from the round before. T Σ̂ = U′U needs only Y′Y, x′Y and x′x.

For k ≤ l the hinges' product is left(k)′ right(l), with vectors of length 2. Candidates are weighed
side by side in lanes, the last axis, which lets the compiler vectorise every loop.
"""

from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled

LANES = 128
_CONVERGED = 1e-12
_LEAST_PIVOT = 1e-16


class Moments(NamedTuple):
    """Inner products net of (1, t), for hinges of length 1.

    `factors` has the rows left and right, by date. `cross` is draws × series × date, and `square`
    is each draw's Y′Y.
    """

    factors: Floats
    cross: Floats
    square: Floats


class Lanes(NamedTuple):
    """The candidates in `dates`, with their |U′U| in `determinants` and θ in `coefficients`.

    The rest is room to work. For each date, `gathered` has left (2), right (2) and x′Y. `gram` is
    x′x, `normal` the matrix of the equations for θ, and `weights` is W: lower triangles all.
    """

    dates: Ints
    determinants: Floats
    coefficients: Floats
    gathered: Floats
    gram: Floats
    normal: Floats
    weights: Floats
    spare: Floats


def new_lanes(series: int, breaks: int) -> Lanes:
    return Lanes(
        dates=np.empty((breaks, LANES), np.int64),
        determinants=np.empty(LANES),
        coefficients=np.empty((breaks, LANES)),
        gathered=np.empty((breaks, 4 + series, LANES)),
        gram=np.empty((breaks, breaks, LANES)),
        normal=np.empty((breaks, breaks, LANES)),
        weights=np.empty((series, series, LANES)),
        spare=np.empty((3, LANES)),
    )


@compiled
def weigh(
    moments: Moments, draw: int, equations: Ints, steps: int, lanes: Lanes, count: int
) -> None:
    """Fit the first `count` candidates by OLS and then up to `steps` rounds of GLS."""
    dates, determinants, theta, gathered, gram, normal, weights, spare = lanes
    factors, cross, square = moments
    breaks, series = len(equations), cross.shape[1]
    for a in range(breaks):
        for q in range(count):
            date = np.uint64(dates[a, q])
            for r in range(4):
                gathered[a, r, q] = factors[r, date]
        for i in range(series):
            for q in range(count):
                gathered[a, 4 + i, q] = cross[draw, i, np.uint64(dates[a, q])]
        for b in range(a + 1):
            for q in range(count):
                ahead = gathered[a, 0, q] * gathered[b, 2, q]
                ahead += gathered[a, 1, q] * gathered[b, 3, q]
                behind = gathered[b, 0, q] * gathered[a, 2, q]
                behind += gathered[b, 1, q] * gathered[a, 3, q]
                gram[a, b, q] = ahead if dates[a, q] < dates[b, q] else behind
    for i in range(series):
        for j in range(i + 1):
            for q in range(count):
                weights[i, j, q] = 1.0 if i == j else 0.0
    for step in range(steps + 1):
        # The equations for θ, by Gaussian elimination. With W = I, each series has its own block.
        for a in range(breaks):
            i = equations[a]
            for q in range(count):
                theta[a, q] = 0.0
            for j in range(series):
                for q in range(count):
                    theta[a, q] += weights[max(i, j), min(i, j), q] * gathered[a, 4 + j, q]
            for b in range(a + 1):
                j = equations[b]
                for q in range(count):
                    normal[a, b, q] = weights[i, j, q] * gram[a, b, q]
        for b in range(breaks):
            for q in range(count):
                normal[b, b, q] = 1 / normal[b, b, q]
            for a in range(b + 1, breaks):
                if step == 0 and equations[a] != equations[b]:
                    break
                for q in range(count):
                    spare[0, q] = normal[a, b, q] * normal[b, b, q]
                    theta[a, q] -= spare[0, q] * theta[b, q]
                for c in range(b + 1, a + 1):
                    for q in range(count):
                        normal[a, c, q] -= spare[0, q] * normal[c, b, q]
        for b in range(breaks - 1, -1, -1):
            for a in range(b + 1, breaks):
                for q in range(count):
                    theta[b, q] -= normal[a, b, q] * theta[a, q]
            for q in range(count):
                theta[b, q] *= normal[b, b, q]
        # u_i′u_j = y_i′y_j − Σ θ_a x_a′y_j − Σ θ_b x_b′y_i + Σ θ_a θ_b x_a′x_b, for a in series i
        # and b in j. It is stored negated, so that sweeping it leaves the next round's W.
        for i in range(series):
            for j in range(i + 1):
                for q in range(count):
                    weights[i, j, q] = -square[draw, i, j]
        for a in range(breaks):
            i = equations[a]
            for j in range(series):
                times = 2.0 if i == j else 1.0
                for q in range(count):
                    weights[max(i, j), min(i, j), q] += times * theta[a, q] * gathered[a, 4 + j, q]
            for b in range(a + 1):
                j = equations[b]
                times = 2.0 if i == j and a != b else 1.0
                for q in range(count):
                    weights[i, j, q] -= times * theta[a, q] * theta[b, q] * gram[a, b, q]
        for q in range(count):
            spare[1, q] = determinants[q]
            determinants[q] = 1.0
        _sweep(weights, determinants, spare, count)
        if step > 1:
            # A lane that has settled stays so, or rounding would keep one of many on the move.
            moving = 0.0
            for q in range(count):
                falling = spare[1, q] - determinants[q] > _CONVERGED * determinants[q]
                spare[2, q] = 1.0 if falling and (step == 2 or spare[2, q] > 0) else 0.0
                moving += spare[2, q]
            if not moving:
                break


@compiled
def _sweep(matrix: Floats, determinants: Floats, spare: Floats, count: int) -> None:
    """Turn the lower triangle of −A into that of A⁻¹, and multiply `determinants` by |A|.

    This is the sweep operator (Goodnight 1979) on each row in turn: |A| is the pivots' product.
    """
    size = len(matrix)
    for p in range(size):
        for q in range(count):
            pivot = max(-matrix[p, p, q], _LEAST_PIVOT)
            determinants[q] *= pivot
            spare[0, q] = matrix[p, p, q] = 1 / pivot
        for i in range(size):
            for j in range(i + 1):
                if i != p and j != p:
                    row, column = (max(i, p), min(i, p)), (max(j, p), min(j, p))
                    for q in range(count):
                        product = matrix[row[0], row[1], q] * matrix[column[0], column[1], q]
                        matrix[i, j, q] += product * spare[0, q]
        for i in range(size):
            if i != p:
                for q in range(count):
                    matrix[max(i, p), min(i, p), q] *= -spare[0, q]


@compiled
def keep_best(lanes: Lanes, count: int, best: Ints, least: float) -> float:
    """Copy to `best` the weighed candidate that beats `least`, if any. Return the new least."""
    winner = -1
    for q in range(count):
        if lanes.determinants[q] < least * (1 - _CONVERGED):
            winner, least = q, lanes.determinants[q]
    if winner >= 0:
        for a in range(len(best)):
            best[a] = lanes.dates[a, winner]
    return least


@compiled
def weigh_each(
    moments: Moments, equations: Ints, steps: int, lanes: Lanes, dates: Ints
) -> tuple[Floats, Floats]:
    """|U′U| and the coefficients at `dates`, which is draws × candidates × breaks."""
    draws, candidates, breaks = dates.shape
    determinants, coefficients = np.empty((draws, candidates)), np.empty(dates.shape)
    for draw in range(draws):
        for first in range(0, candidates, LANES):
            count = min(LANES, candidates - first)
            for q in range(count):
                for a in range(breaks):
                    lanes.dates[a, q] = dates[draw, first + q, a]
            weigh(moments, draw, equations, steps, lanes, count)
            for q in range(count):
                determinants[draw, first + q] = lanes.determinants[q]
                for a in range(breaks):
                    coefficients[draw, first + q, a] = lanes.coefficients[a, q]
    return determinants, coefficients
