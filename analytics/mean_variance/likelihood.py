"""The criterion Σ_i N_i log σ̂_i² of equation 4 at given dates, from running moments.

The model is y_t = x_t′β + z_t′δ_j + u_t, with var(u_t) = σ_i², in coefficient regime j and variance
regime i. Regime i has N_i periods, and σ̂_i² is the mean of its squared residuals. The criterion is
−2 log L but for a constant. `changing` is the number of columns of z.

The dates of both kinds cut the sample into pieces. A row of `pieces` holds a piece's start, its
end, its j and its i. A piece's moments are Σ w_t w_t′ over its periods, for w = (z, x, y).
"""

from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.mean_variance.segments import ROUNDING, Flag, eliminate

COEFFICIENT, VARIANCE, BOTH = 1, 2, 3
START, END, COEFFICIENT_REGIME, VARIANCE_REGIME = range(4)

_SETTLED = 1e-5  # in the variances; the criterion's error is of the order of its square
_MOST_ITERATIONS = 300


class Workspace(NamedTuple):
    """Scratch arrays, so that a fit allocates nothing. `iterations[0]` counts the work done."""

    pieces: Ints
    piece_moments: Floats
    regime_moments: Floats
    matrix: Floats
    coefficients: Floats
    sizes: Floats
    own_variances: Floats
    variances: Floats
    best_variances: Floats
    sums: Floats
    iterations: Ints


@compiled
def workspace(width: int, most_pieces: int) -> Workspace:
    return Workspace(
        np.zeros((most_pieces, 4), dtype=np.int64),
        np.zeros((most_pieces, width, width)),
        np.zeros((most_pieces, width, width)),
        np.zeros((width, width)),
        np.zeros(width),
        np.zeros(most_pieces),
        np.zeros(most_pieces),
        np.zeros(most_pieces),
        np.zeros(most_pieces),
        np.zeros(most_pieces),
        np.zeros(1, dtype=np.int64),
    )


@compiled
def criterion(
    moments: Floats, changing: int, count: int, thorough: Flag, ceiling: float, work: Workspace
) -> float:
    """The least criterion over the first `count` pieces; `work.best_variances` attain it.

    Let s_i² (`own`) be regime i's variance if each of its pieces had coefficients of its own. Then
    σ̂_i² ≥ s_i², so a fit with Σ N_i log s_i² ≥ `ceiling` is skipped, and counts as infinite.

    Regimes that share coefficients but disagree on them give the likelihood several peaks. It is
    concave where every σ_i² < 2 s_i², and a peak with Σ N_i (σ̂_i² / s_i² − 1) < min N_i × log 2
    is therefore the highest. Failing that proof, a `thorough` fit starts again once for each
    regime, with that regime weighted 1,000 times more than the others.
    """
    pieces, matrix, sizes, own = work.pieces, work.matrix, work.sizes, work.own_variances
    piece_moments, variances, best_variances = (
        work.piece_moments,
        work.variances,
        work.best_variances,
    )
    width, regimes = len(matrix), pieces[count - 1, VARIANCE_REGIME] + 1
    negligible = ROUNDING * len(moments)
    for i in range(regimes):
        sizes[i] = own[i] = 0.0
    for piece in range(count):
        start, end = pieces[piece, START], pieces[piece, END]
        for a in range(width):
            for b in range(a, width):
                piece_moments[piece, a, b] = moments[end, a, b] - moments[start, a, b]
                matrix[a, b] = piece_moments[piece, a, b]
        eliminate(matrix, 0, width - 1, negligible)
        sizes[pieces[piece, VARIANCE_REGIME]] += end - start
        own[pieces[piece, VARIANCE_REGIME]] += max(matrix[width - 1, width - 1], negligible)
    smallest = np.inf
    for i in range(regimes):
        variances[i] = own[i] = own[i] / sizes[i]
        smallest = min(smallest, sizes[i])
    if ceiling < np.inf:
        iterations = work.iterations
        iterations[0] += count
        for i in range(regimes):
            ceiling -= sizes[i] * np.log(own[i])
        if ceiling <= 0:
            return np.inf
    best = np.inf
    for attempt in range(regimes + 1):
        value = _climb(changing, count, negligible, work)
        if value < best:
            best, excess = value, 0.0
            for i in range(regimes):
                best_variances[i] = variances[i]
                excess += sizes[i] * (variances[i] / own[i] - 1)
            if not thorough or regimes == 1 or excess < smallest * np.log(2):
                break
        for i in range(regimes):
            variances[i] = own[i] * (1 if i == attempt else 1000)
    return best


@compiled
def _climb(changing: int, count: int, negligible: float, work: Workspace) -> float:
    """Alternate two steps until the variances settle, and return Σ N_i log σ_i².

    b = (δ_j, β) is least squares with weights 1 / σ_i², by back-substitution in `_weigh`'s
    triangles. Then σ_i² = Σ v′Mv / N_i over the regime's pieces, where M is a piece's moments and
    v = (δ_j, β, −1), so that v′Mv is its sum of squared residuals.
    """
    pieces, piece_moments, by_regime = work.pieces, work.piece_moments, work.regime_moments
    shared, beta, sums = work.matrix, work.coefficients, work.sums
    variances, sizes, iterations = work.variances, work.sizes, work.iterations
    width, regimes = len(shared), pieces[count - 1, VARIANCE_REGIME] + 1
    last = width - 1
    for _ in range(_MOST_ITERATIONS):
        iterations[0] += count
        _weigh(pieces, count, piece_moments, variances, changing, negligible, by_regime, shared)
        beta[last] = -1.0
        for a in range(last - 1, changing - 1, -1):
            beta[a] = 0.0
            for b in range(a + 1, width):
                beta[a] -= shared[a, b] * beta[b]
        for i in range(regimes):
            sums[i] = 0.0
        for piece in range(count):
            j = pieces[piece, COEFFICIENT_REGIME]
            for a in range(changing - 1, -1, -1):
                beta[a] = 0.0
                for b in range(a + 1, width):
                    beta[a] -= by_regime[j, a, b] * beta[b]
            squares = 0.0
            for a in range(width):
                row = piece_moments[piece, a, a] * beta[a]
                for b in range(a + 1, width):
                    row += 2 * piece_moments[piece, a, b] * beta[b]
                squares += row * beta[a]
            sums[pieces[piece, VARIANCE_REGIME]] += squares
        settled = True
        for i in range(regimes):
            variance = max(sums[i], negligible) / sizes[i]
            settled &= abs(variance - variances[i]) < _SETTLED * variance
            variances[i] = variance
        if settled or regimes == 1:
            break
    value = 0.0
    for i in range(regimes):
        value += sizes[i] * np.log(variances[i])
    return value


@compiled
def _weigh(
    pieces: Ints,
    count: int,
    piece_moments: Floats,
    variances: Floats,
    changing: int,
    negligible: float,
    by_regime: Floats,
    shared: Floats,
) -> None:
    """Reduce the normal equations Σ M / σ_i², of pieces with moments M, to unit upper triangles.

    δ_j appears in regime j's equations alone, so it is eliminated there, and its rows go to
    `by_regime[j]`. What remains of x and y is summed over the regimes, and reduced in `shared`.
    """
    width = len(shared)
    for a in range(changing, width):
        for b in range(a, width):
            shared[a, b] = 0.0
    piece, total_weight = 0, 0.0
    for j in range(pieces[count - 1, COEFFICIENT_REGIME] + 1):
        for a in range(changing):
            for b in range(a, width):
                shared[a, b] = 0.0
        regime_weight = 0.0
        while piece < count and pieces[piece, COEFFICIENT_REGIME] == j:
            weight = 1 / variances[pieces[piece, VARIANCE_REGIME]]
            regime_weight += weight
            for a in range(width):
                for b in range(a, width):
                    shared[a, b] += weight * piece_moments[piece, a, b]
            piece += 1
        total_weight += regime_weight
        eliminate(shared, 0, changing, negligible * regime_weight)
        for a in range(changing):
            scale = 1 / shared[a, a] if shared[a, a] > negligible * regime_weight else 0.0
            for b in range(a + 1, width):
                by_regime[j, a, b] = shared[a, b] * scale
    eliminate(shared, changing, width - 1, negligible * total_weight)
    for a in range(changing, width - 1):
        scale = 1 / shared[a, a] if shared[a, a] > negligible * total_weight else 0.0
        for b in range(a + 1, width):
            shared[a, b] *= scale


@compiled
def _cut(coefficient: Ints, variance: Ints, date: int, kind: int, length: int, pieces: Ints) -> int:
    """Fill `pieces` from the sorted dates and one more `date` of a `kind`; return their number."""
    start = count = c = v = j = i = 0
    while start < length:
        next_c = coefficient[c] if c < len(coefficient) else length
        next_v = variance[v] if v < len(variance) else length
        end = min(next_c, next_v, date if date > start else length)
        pieces[count, START], pieces[count, END] = start, end
        pieces[count, COEFFICIENT_REGIME], pieces[count, VARIANCE_REGIME] = j, i
        c, v = c + (end == next_c), v + (end == next_v)
        j += end == next_c or (end == date and kind != VARIANCE)
        i += end == next_v or (end == date and kind != COEFFICIENT)
        start, count = end, count + 1
    return count


@compiled
def fit_variances(
    moments: Floats, changing: int, coefficient: Ints, variance: Ints
) -> tuple[float, Floats]:
    """The criterion at these dates, and the regimes' variances."""
    work = workspace(moments.shape[1], len(coefficient) + len(variance) + 1)
    count = _cut(coefficient, variance, 0, BOTH, len(moments) - 1, work.pieces)
    value = criterion(moments, changing, count, np.bool_(True), np.inf, work)
    return value, work.best_variances[: len(variance) + 1]


@compiled
def criteria_with(
    moments: Floats,
    changing: int,
    coefficient: Ints,
    variance: Ints,
    candidates: Ints,
    kind: int,
    thorough: bool,
) -> Floats:
    """The criterion with each candidate in turn as one more date of a `kind`."""
    work = workspace(moments.shape[1], len(coefficient) + len(variance) + 2)
    pieces, values = work.pieces, np.empty(len(candidates))
    for index, date in enumerate(candidates):
        count = _cut(coefficient, variance, date, kind, len(moments) - 1, pieces)
        values[index] = criterion(moments, changing, count, thorough, np.inf, work)
    return values


@compiled
def open_dates(coefficient: Ints, variance: Ints, kind: int, shortest: int, length: int) -> Ints:
    """Where equation 5 lets one more date go: on one of the other kind, or far from every one."""
    is_open = np.zeros(length + 1, dtype=np.bool_)
    is_open[shortest : length - shortest + 1] = True
    for dates in (coefficient, variance):
        for date in dates:
            is_open[max(date - shortest + 1, 0) : date + shortest] = False
    if kind != BOTH:
        own, other = (coefficient, variance) if kind == COEFFICIENT else (variance, coefficient)
        for date in other:
            is_open[date] = True
        for date in own:
            is_open[date] = False
    return np.flatnonzero(is_open)
