"""What one more break in the coefficients gains, in noise of a known shape, in O(T).

The noise has covariance Σ, and W, with W′W = Σ⁻¹, is its Kalman filter (`analytics.noise.kalman`).
Q is an orthonormal basis of the whitened regressors, and e = (I − QQ′) W y are the residuals.
A break after t = k adds the columns Z_k, which are z_t for t > k and 0 before. It lowers e′e by

    gain_k = s_k′ I_k⁻¹ s_k,   s_k = Z_k′ W′ e,   I_k = Z_k′ W′ (I − QQ′) W Z_k.

Both s_k and I_k are sums over t > k, so one pass from the end gives them for every k.
"""

from typing import NamedTuple

import numpy as np

from analytics import terms
from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.mean_variance.likelihood import COEFFICIENT, open_dates
from analytics.noise.kalman import whiten

_COLLINEAR = 1e-9  # of a column's own whitened sum of squares


class Whitened(NamedTuple):
    """A regression under the noise whose filter is `table`.

    `changing` is z, `basis` is Q′, and `information[k]` is I_k. A pivot of I_k under `floors[k]`
    belongs to a column that the others explain.
    """

    table: Floats
    changing: Floats
    basis: Floats
    information: Floats
    floors: Floats

    def residuals(self, series: Floats) -> Floats:
        """e for each column of `series`."""
        white = whiten(self.table, series)
        white -= self.basis.T @ (self.basis @ white)
        return white


def whitened(table: Floats, design: Floats, changing: Floats) -> Whitened:
    changing = np.ascontiguousarray(changing)
    basis = np.ascontiguousarray(terms.basis(whiten(table, np.ascontiguousarray(design))))
    information = _information(table, changing)
    floors = _COLLINEAR * np.einsum("kaa->ka", information)
    _project_out(information, changing, _transposed(table, basis))
    return Whitened(table, changing, np.ascontiguousarray(basis.T), information, floors)


@compiled
def _transposed(table: Floats, white: Floats) -> Floats:
    """W′ times each column: the filter's steps, transposed and taken from the end.

    `fast` and `slow` say how much the later terms move with the filter's two states.
    """
    length, width = white.shape
    result, fast, slow = np.empty((length, width)), np.zeros(width), np.zeros(width)
    for t in range(length - 1, -1, -1):
        a, b, fast_gain, slow_gain = table[t, 0], table[t, 1], table[t, 2], table[t, 3]
        scale = table[t, 4]
        for i in range(width):
            value = scale * white[t, i] + fast_gain * fast[i] + slow_gain * slow[i]
            fast[i], slow[i] = a * (fast[i] - value), b * (slow[i] - value)
            result[t, i] = value
    return result


@compiled
def _information(table: Floats, changing: Floats) -> Floats:
    """Z_k′ Σ⁻¹ Z_k for every k, by a backward pass like de Jong and Penzer's (1998).

    Taking in period t adds d z z′ + z o′ + o z′, where d = (Σ⁻¹)_tt = 1 / F + K′NK and
    o = Σ_{s>t} (Σ⁻¹)_ts z_s = K′g. K holds the two gains. N (ff, fs, ss) and g (fast, slow) are the
    curvature and the slope, in the filter's states, of half the later whitened squares.
    """
    length, q = changing.shape
    information = np.zeros((length + 1, q, q))
    fast, slow, later = np.zeros(q), np.zeros(q), np.zeros(q)
    ff = fs = ss = 0.0
    for t in range(length - 1, -1, -1):
        a, b, fast_gain, slow_gain = table[t, 0], table[t, 1], table[t, 2], table[t, 3]
        by_fast, by_slow = ff * fast_gain + fs * slow_gain, fs * fast_gain + ss * slow_gain
        own = table[t, 4] ** 2 + fast_gain * by_fast + slow_gain * by_slow
        for i in range(q):
            z = changing[t, i]
            later[i] = fast_gain * fast[i] + slow_gain * slow[i]
            fast[i] = a * (fast[i] + (by_fast - own) * z - later[i])
            slow[i] = b * (slow[i] + (by_slow - own) * z - later[i])
        for i in range(q):
            for j in range(q):
                added = changing[t, i] * (own * changing[t, j] + later[j])
                information[t, i, j] = information[t + 1, i, j] + added + later[i] * changing[t, j]
        ff = a * a * (ff - 2 * by_fast + own)
        fs = a * b * (fs - by_fast - by_slow + own)
        ss = b * b * (ss - 2 * by_slow + own)
    return information


@compiled
def _project_out(information: Floats, changing: Floats, directions: Floats) -> None:
    """I_k loses c c′, where c = Z_k′ d, for each column d = W′u of a unit vector u in Q."""
    length, q = changing.shape
    for column in range(directions.shape[1]):
        sums = np.zeros(q)
        for t in range(length - 1, -1, -1):
            for i in range(q):
                sums[i] += changing[t, i] * directions[t, column]
            for i in range(q):
                for j in range(q):
                    information[t, i, j] -= sums[i] * sums[j]


@compiled
def gains(fit: Whitened, residuals: Floats, dates: Ints) -> Floats:
    """gain_k, a row for each of the rising `dates` and a column for each of `residuals`."""
    changing, weighted = fit.changing, _transposed(fit.table, residuals)
    (t, q), width = changing.shape, residuals.shape[1]
    result = np.zeros((len(dates), width))
    scores, left, matrix = np.zeros((q, width)), np.empty((q, width)), np.empty((q, q))
    for row in range(len(dates) - 1, -1, -1):
        while t > dates[row]:
            t -= 1
            for i in range(q):
                z = changing[t, i]
                for draw in range(width):
                    scores[i, draw] += z * weighted[t, draw]
        for i in range(q):
            for j in range(q):
                matrix[i, j] = fit.information[t, i, j]
            for draw in range(width):
                left[i, draw] = scores[i, draw]
        for pivot in range(q):  # Gaussian elimination
            if matrix[pivot, pivot] <= fit.floors[t, pivot]:
                continue
            inverse = 1 / matrix[pivot, pivot]
            for draw in range(width):
                result[row, draw] += left[pivot, draw] ** 2 * inverse
            for i in range(pivot + 1, q):
                factor = matrix[pivot, i] * inverse
                for j in range(i, q):
                    matrix[i, j] -= factor * matrix[pivot, j]
                for draw in range(width):
                    left[i, draw] -= factor * left[pivot, draw]
    return result


@compiled
def stepwise_gains(
    fit: Whitened, residuals: Floats, known: Ints, shortest: int, most: int
) -> Floats:
    """Draws × `most`: all that e′e has lost, as the best break that is still open is added."""
    (length, count), q, rank = residuals.shape, fit.changing.shape[1], len(fit.basis)
    totals = np.zeros((count, most))
    candidates = open_dates(known, known[:0], COEFFICIENT, shortest, length)
    if not len(candidates):
        return totals
    first = gains(fit, residuals, candidates)
    best, places = np.zeros(count), np.zeros(count, dtype=np.int64)
    for row in range(len(first)):
        for draw in range(count):
            if first[row, draw] > best[draw]:
                best[draw], places[draw] = first[row, draw], row
    for draw in range(count):
        totals[draw] = best[draw]
        if most == 1:
            continue
        basis = np.vstack((fit.basis, np.zeros(((most - 1) * q, length))))
        own = Whitened(fit.table, fit.changing, basis, fit.information.copy(), fit.floors)
        left = np.ascontiguousarray(residuals[:, draw : draw + 1])
        dates = np.append(known, candidates[places[draw]])
        for step in range(1, most):
            further = open_dates(dates, dates[:0], COEFFICIENT, shortest, length)
            if not len(further):
                break
            _take_in(own, left, dates[-1], rank + (step - 1) * q)
            profile = gains(own, left, further)[:, 0]
            totals[draw, step:] += profile.max()
            dates = np.append(dates, further[profile.argmax()])
    return totals


@compiled
def _take_in(fit: Whitened, residuals: Floats, date: int, rank: int) -> None:
    """Add Z_date to the first `rank` rows of the basis by Gram–Schmidt, and update e and I_k."""
    columns = fit.changing.copy()
    columns[:date] = 0.0
    white, basis, length = whiten(fit.table, columns), fit.basis, len(columns)
    for i in range(columns.shape[1]):
        unit = basis[rank + i]
        unit[:] = white[:, i]
        for row in range(rank + i):
            other = basis[row]
            overlap = other @ unit
            for t in range(length):
                unit[t] -= overlap * other[t]
        size = unit @ unit
        unit *= size**-0.5 if size > fit.floors[date, i] else 0.0
        overlap = unit @ residuals.ravel()
        for t in range(length):
            residuals[t, 0] -= overlap * unit[t]
        _project_out(fit.information, fit.changing, _transposed(fit.table, unit.reshape(-1, 1)))
