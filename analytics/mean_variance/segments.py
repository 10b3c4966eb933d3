"""Least squares on any stretch of the sample from running moments, and Bai and Perron's search.

Row t of the columns is w_t, the regressors and then y. The moments are M_t = Σ_{s≤t} w_s w_s′, so
the stretch from a + 1 to b has M_b − M_a. Gaussian elimination of its regressors' rows leaves
y′y − y′X (X′X)⁻¹ X′y, the residual sum of squares, in the last corner.
"""

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled

Flag = bool | np.bool_
"""A kernel passes `np.bool_(True)`: a literal `True` would compile its callee once more."""

ROUNDING = 1e-13
"""Below this times T, a sum of squares of standardised data cannot be told from 0."""

EXACT_FIT = 10 * ROUNDING


@compiled
def running_moments(columns: Floats) -> Floats:
    """Entry t holds the sums of cross products over the first t rows (upper triangle only)."""
    length, width = columns.shape
    moments = np.zeros((length + 1, width, width))
    for a in range(width):
        for b in range(a, width):
            total = lost = 0.0  # Kahan's summation: stretches are differences of these sums
            for t in range(length):
                term = columns[t, a] * columns[t, b] - lost
                raised = total + term
                lost = (raised - total) - term
                moments[t + 1, a, b] = total = raised
    return moments


@compiled
def sums_of_squares(moments: Floats, starts: Ints, ends: Ints) -> Floats:
    """The residual sum of squares of each stretch's own regression."""
    width = moments.shape[1]
    negligible = ROUNDING * len(moments)
    sums = np.empty(len(starts))
    work = np.empty((width, width))
    for i in range(len(starts)):
        for a in range(width):
            for b in range(a, width):
                work[a, b] = moments[ends[i], a, b] - moments[starts[i], a, b]
        eliminate(work, 0, width - 1, negligible)
        sums[i] = max(work[width - 1, width - 1], 0.0)
    return sums


@compiled
def eliminate(matrix: Floats, first: int, last: int, negligible: float) -> None:
    """Gaussian elimination of pivots `first` to `last` − 1. A collinear one is passed over."""
    width = len(matrix)
    for pivot in range(first, last):
        if matrix[pivot, pivot] > negligible:
            for a in range(pivot + 1, width):
                factor = matrix[pivot, a] / matrix[pivot, pivot]
                for b in range(a, width):
                    matrix[a, b] -= factor * matrix[pivot, b]


@compiled
def best_splits(
    moments: Floats, dates: Ints, shortest: int, most: int, own_variances: Flag, kept: Floats
) -> tuple[Floats, Ints]:
    """Dynamic programming over `dates`, which run from 0 to T.

    costs[r, i] is the least cost of all that follows dates[i] with r more breaks, the first of
    which is at dates[nexts[r, i]]:

        costs[r, i] = min over j of c(i, j) + costs[r − 1, j].

    c(i, j) is the residual sum of squares S of the N ≥ `shortest` periods between dates[i] and
    dates[j], or with `own_variances` N log(S / N). Unless it is empty, `kept[i, j]` receives it.
    """
    count, width = len(dates), moments.shape[1]
    negligible = ROUNDING * len(moments)
    at_dates = np.empty((width, width, count))
    for i in range(count):
        for a in range(width):
            for b in range(a, width):
                at_dates[a, b, i] = moments[dates[i], a, b]
    work = np.empty((width, width, count))
    costs = np.full((most + 1, count), np.inf)
    nexts = np.zeros((most + 1, count), dtype=np.int64)
    first = count
    for i in range(count - 2, -1, -1):
        while dates[first - 1] - dates[i] >= shortest:
            first -= 1
        if first == count:
            continue
        # The first of `most` breaks is the only one that needs every way to go on.
        begin = count - 1 if i > 0 and most == 1 and not len(kept) else first
        row = _sums_from(at_dates, i, begin, negligible, work)
        if own_variances:
            for j in range(len(row)):
                size = dates[begin + j] - dates[i]
                row[j] = size * np.log(max(row[j], negligible) / size)
        for j in range(len(row) if len(kept) else 0):
            kept[i, begin + j] = row[j]
        costs[0, i] = row[-1]
        for r in range(1, most + 1 if i == 0 else most):
            following, least, chosen = costs[r - 1, begin:], np.inf, 0
            for j in range(len(row) - 1):
                if row[j] + following[j] < least:
                    least, chosen = row[j] + following[j], j
            costs[r, i], nexts[r, i] = least, begin + chosen
    return costs, nexts


@compiled
def _sums_from(at_dates: Floats, start: int, first: int, negligible: float, work: Floats) -> Floats:
    """`sums_of_squares` from one date to many, with the loops turned to run as vectors."""
    width, size = len(at_dates), at_dates.shape[2] - first
    for a in range(width):
        for b in range(a, width):
            ends, origin, entry = at_dates[a, b, first:], at_dates[a, b, start], work[a, b]
            for j in range(size):
                entry[j] = ends[j] - origin
    for pivot in range(width - 1):
        inverse = work[pivot, pivot]
        for j in range(size):
            inverse[j] = 1 / inverse[j] if inverse[j] > negligible else 0.0
        for a in range(pivot + 1, width):
            for b in range(a, width):
                entry, left, right = work[a, b], work[pivot, a], work[pivot, b]
                for j in range(size):
                    entry[j] -= left[j] * right[j] * inverse[j]
    return work[width - 1, width - 1, :size]


def first_collinear(columns: Floats) -> int | None:
    """The first standardised column that those before it explain, if any."""
    if not columns.size:
        return None
    unexplained = np.diag(np.linalg.qr(columns, mode="r")) ** 2
    collinear = np.flatnonzero(unexplained <= EXACT_FIT * len(columns))
    return int(collinear[0]) if len(collinear) else None
