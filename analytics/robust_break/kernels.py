"""The loops that fit a shift at every date in O(T)."""

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.compiled import compiled
from analytics.sums import dot


@compiled
def break_products(weights: Floats, products: Floats) -> None:
    """For each date k, Σ w_t 1(t > k) into row 0 and Σ w_t max(t − k, 0) into row 1.

    w are the `weights`, at t = 1, …, T. For k ≤ T/2 the step is replaced by −1(t ≤ k), which is
    the step less 1, and the hinge by max(k − t, 0), which is the hinge less t − k. Beside a
    straight line either pair fits alike, and each sum runs over the shorter side of k, so that no
    large terms cancel.
    """
    length = len(weights)
    step = hinge = 0.0
    for k in range(1, length // 2 + 1):
        hinge -= step
        step -= weights[k - 1]
        products[0, k], products[1, k] = step, hinge
    step = hinge = 0.0
    for k in range(length - 1, length // 2, -1):
        step += weights[k]
        hinge += step
        products[0, k], products[1, k] = step, hinge


@compiled
def _project_out(basis: Floats, values: Floats) -> float:
    """Remove orthonormal rows from `values`, and return the sum of squares that is left."""
    for row in range(len(basis)):
        loading = dot(values, basis[row])
        for t in range(len(values)):
            values[t] -= loading * basis[row, t]
    return dot(values, values)


@compiled
def fit_shifts(
    series: Floats, polynomials: Floats, summed_line: Floats, inverse_grams: Floats, dates: Ints
) -> tuple[Floats, Floats, Floats]:
    """Add the shifts at each date to the y, z and J regressions of each row of `series`.

    These are of the series y on a line, of its partial sums z on the summed line, and of y on a
    polynomial of degree 9. `polynomials` and `summed_line` hold the regressors as orthonormal rows.

    With r a regression's residuals without shifts, and S the step and hinge of date k, the shifts
    are (δ, γ) = G S′r and explain r′S G S′r. G is the entry of `inverse_grams`: the inverse of
    S′S, once S has lost its fit on the other regressors (Frisch and Waugh).

    Returns (δ, γ), the sums of squares that they explain, and the sums of squares without them.
    """
    count, length = series.shape
    shifts = np.empty((3, 2, count, len(dates)))
    explained = np.empty((3, count, len(dates)))
    totals = np.empty((3, count, 1))
    weights = np.empty((3, length))
    products = np.zeros((2, length))
    for row in range(count):
        for t in range(length):
            weights[0, t] = series[row, t]
        totals[0, row, 0] = _project_out(polynomials[:2], weights[0])
        running = 0.0
        for t in range(length):
            running += weights[0, t]
            weights[1, t], weights[2, t] = running, weights[0, t]
        totals[1, row, 0] = _project_out(summed_line, weights[1])
        totals[2, row, 0] = _project_out(polynomials[2:], weights[2])
        # A product with a partial sum is a product with the other factor summed from the end.
        for t in range(length - 2, -1, -1):
            weights[1, t] += weights[1, t + 1]
        for regression in range(3):
            break_products(weights[regression], products)
            inverse = inverse_grams[regression]
            for index in range(len(dates)):
                k = dates[index]
                step, hinge = products[0, k], products[1, k]
                level = inverse[0, k] * step + inverse[1, k] * hinge
                slope = inverse[1, k] * step + inverse[2, k] * hinge
                shifts[regression, 0, row, index] = level
                shifts[regression, 1, row, index] = slope
                explained[regression, row, index] = level * step + slope * hinge
    return shifts, explained, totals
