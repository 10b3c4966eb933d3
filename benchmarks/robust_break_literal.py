"""Vogelsang's (1999) statistics by a regression per date: the baseline for tests and timings."""

from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats


class Regression(NamedTuple):
    coefficients: Floats
    inverse_gram: Floats
    rss: float


def regress(columns: Floats, target: Floats) -> Regression:
    scale = np.abs(columns).max(axis=0)
    basis, triangle = np.linalg.qr(columns / scale)
    root = np.linalg.inv(triangle) / scale[:, None]
    loadings = basis.T @ target
    residuals = target - basis @ loadings
    return Regression(root @ loadings, root @ root.T, float(residuals @ residuals))


def shift_columns(model: str, length: int, date: int) -> Floats:
    """Equations 1a, 2a and 3a."""
    t = np.arange(1.0, length + 1)
    du, dt = 1.0 * (t > date), np.maximum(t - date, 0)
    shifts = {"level": [du], "slope": [dt], "both": [du, dt]}[model]
    return np.column_stack([np.ones(length), t, *shifts]).astype(float)


def high_powers(length: int) -> Floats:
    return np.polynomial.chebyshev.chebvander(np.linspace(-1, 1, length), 9)[:, 2:].astype(float)


def literal_statistics(y: Floats, columns: Floats, tested: list[int], powers: Floats) -> Floats:
    """T⁻¹W, PS and PSW with b = 0 for the `tested` coefficients, then J(9)."""
    length = len(y)
    plain, summed = regress(columns, y), regress(columns.cumsum(axis=0), y.cumsum())
    rss_j = regress(np.column_stack([columns, powers]), y).rss

    def quadratic_form(fit: Regression) -> float:
        estimate = fit.coefficients[tested]
        return float(estimate @ np.linalg.solve(fit.inverse_gram[np.ix_(tested, tested)], estimate))

    variance_y, variance_z = plain.rss / length, summed.rss / length
    return np.array(
        [
            quadratic_form(plain) / variance_y / length,
            quadratic_form(summed) / variance_z / length,
            quadratic_form(plain) / (100 * variance_z / length),
            (plain.rss - rss_j) / rss_j,
        ]
    )


def regression_per_date(y: Floats, model: str, dates: range, null: str | None = None) -> Floats:
    """One column of `literal_statistics` for each date."""
    tested = {"level": [2], "slope": [3], "both": [2, 3]}[null or model] if model == "both" else [2]
    powers = high_powers(len(y))
    return np.transpose(
        [literal_statistics(y, shift_columns(model, len(y), k), tested, powers) for k in dates]
    )
