"""All that the regressions need of their regressors, at every date. No data enter here.

Three regressions are run: of the series y, of its partial sums z, and of y with the polynomial
of J(9). Arrays that end in an axis of length T are indexed by the date k.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analytics import terms
from analytics.arrays import Floats
from analytics.robust_break.kernels import break_products
from analytics.robust_break.models import DEGREE, Model, estimable_dates


@dataclass(frozen=True, eq=False)
class Geometry:
    """`polynomials` and `summed_line` are orthonormal rows: degrees 0 to 9, and the z of (1, t).

    `inverse_grams[regression]` holds the δδ, δγ and γγ entries of (X′X)⁻¹, zero for a shift that
    the model lacks. For y and z, `line_weights` turn y into the (μ, β) of a fit without shifts,
    `line_covariance` is that fit's (X′X)⁻¹, and `line_loadings` are the (μ, β) of each shift.
    """

    polynomials: Floats
    summed_line: Floats
    inverse_grams: Floats
    line_weights: Floats
    line_covariance: Floats
    line_loadings: Floats


def regressors(model: Model, length: int, date: int) -> Floats:
    """The columns of equations 1a to 3a."""
    t = np.arange(1.0, length + 1)
    step, hinge = terms.jumps(t, [date]), terms.bends(t, [date])
    shifts = {"level": [step], "slope": [hinge], "both": [step, hinge]}[model]
    return np.hstack([terms.line(t), *shifts])


@lru_cache(maxsize=8)
def geometry_of(model: Model, length: int) -> Geometry:
    line = regressors(model, length, 1)[:, :2]
    summed = line.cumsum(axis=0)
    legendre = np.polynomial.legendre.legvander(np.linspace(-1, 1, length), DEGREE)
    polynomials, summed_line = (np.linalg.qr(x)[0].T.copy() for x in (legendre, summed))

    plain_gram, summed_gram = _raw_grams(length)
    gram_y = plain_gram - _projected_gram(polynomials[:2])
    gram_z = summed_gram - _projected_gram(_summed_from_end(summed_line))
    gram_j = gram_y - _projected_gram(polynomials[2:])

    solve_y = np.linalg.solve(polynomials[:2] @ line, polynomials[:2])
    solve_z = np.linalg.solve(summed_line @ summed, summed_line)
    line_weights = np.array([solve_y, _summed_from_end(solve_z)])
    return Geometry(
        polynomials,
        summed_line,
        np.array([_inverted(gram, model) for gram in (gram_y, gram_z, gram_j)]),
        line_weights,
        np.array([solve_y @ solve_y.T, solve_z @ solve_z.T]),
        np.array([_line_loadings(weights) for weights in line_weights]),
    )


def _summed_from_end(rows: Floats) -> Floats:
    return rows[:, ::-1].cumsum(axis=1)[:, ::-1].copy()


def _products(rows: Floats) -> Floats:
    products = np.zeros((len(rows), 2, rows.shape[1]))
    for row, into in zip(rows, products, strict=True):
        break_products(np.ascontiguousarray(row), into)
    return products


def _projected_gram(basis: Floats) -> Floats:
    step, hinge = _products(basis).swapaxes(0, 1)
    return np.array([step * step, step * hinge, hinge * hinge]).sum(axis=1)


def _line_loadings(weights: Floats) -> Floats:
    """The (μ, β) that the two rows of `weights` give for each date's step and hinge.

    Up to the middle, `break_products` takes step − 1 and hinge − (t − k). The line 1 has
    (μ, β) = (1, 0), and the line t − k has (−k, 1), so these are added there.
    """
    loadings = _products(weights)
    early = np.arange(weights.shape[1] // 2 + 1)
    loadings[0, 0, early] += 1
    loadings[0, 1, early] -= early
    loadings[1, 1, early] += 1
    return loadings


def _raw_grams(length: int) -> tuple[Floats, Floats]:
    """The sums Σ s², Σ s h and Σ h² at each date k, and the same for partial sums of s and h.

    s and h are the step and hinge of `break_products`. After a late date they run 1, 1, … and
    1, 2, …, m with m = T − k, and their partial sums are i and i(i + 1) / 2. Before an early date
    they run −1, −1, … and k − 1, …, 0, and from k on their partial sums stay at −k and `plateau`.
    """
    k = np.arange(float(length))
    after = length - k
    triangle = k * (k + 1) / 2
    squares, mixed, fourths = np.cumsum([k * k, k * triangle, triangle**2], axis=1)
    plateau = triangle - k
    early = np.array(
        [
            [k, -plateau, squares - k * k],
            [
                squares + after * k * k,
                mixed - k * squares - after * k * plateau,
                k * k * squares - 2 * k * mixed + fourths + after * plateau**2,
            ],
        ]
    )
    late = np.array([[k, triangle, squares], [squares, mixed, fourths]])[..., -np.arange(length)]
    plain, summed = np.where(k <= length // 2, early, late)
    return plain, summed


def _inverted(gram: Floats, model: Model) -> Floats:
    dates = estimable_dates(model, gram.shape[1])
    usable = slice(dates.start, dates.stop)
    step, mixed, hinge = gram[:, usable]
    inverse = np.zeros_like(gram)
    if model == "level":
        inverse[0, usable] = 1 / step
    elif model == "slope":
        inverse[2, usable] = 1 / hinge
    else:
        inverse[:, usable] = np.array([hinge, -mixed, step]) / (step * hinge - mixed**2)
    return inverse
