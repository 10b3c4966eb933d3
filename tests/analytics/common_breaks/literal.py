"""The paper's formulas as printed, with no shortcut, to test the fast code against."""

from itertools import combinations, pairwise, product

import numpy as np
from scipy.linalg import block_diag

from analytics.trend.fit import hinge_design


def random_system(seed, length, breaks, size=0.3, correlation=0.6):
    """Series × time, with breaks of random dates and sizes in correlated red noise."""
    generator = np.random.default_rng(seed)
    noise = generator.normal(size=(len(breaks), length + 1))
    noise += correlation / (1 - correlation) * generator.normal(size=length + 1)
    values = noise[:, 1:] + 0.5 * noise[:, :-1]
    for row, count in zip(values, breaks, strict=True):
        design = hinge_design(length, generator.integers(3, length - 3, count))
        row += design @ generator.normal(0, size, count + 2)
    return values


def split(dates, breaks):
    return [tuple(dates[a:b]) for a, b in pairwise(np.cumsum([0, *breaks]))]


def fit(values, dates, rounds):
    """The residuals (T × n) and the slope changes, after OLS and `rounds` of GLS."""
    width, length = values.shape
    x, y = block_diag(*(hinge_design(length, own) for own in dates)), values.ravel()
    sigma, previous = np.eye(width), np.inf
    for _ in range(rounds + 1):
        weight = np.kron(np.linalg.inv(sigma), np.eye(length))
        theta = np.linalg.solve(x.T @ weight @ x, x.T @ weight @ y)
        residuals = (y - x @ theta).reshape(width, length).T
        sigma = residuals.T @ residuals / length
        if previous - (previous := np.linalg.slogdet(sigma)[1]) < 1e-13:
            break
    changes = [own[2:] for own in split(theta, [len(own) + 2 for own in dates])]
    return residuals, np.concatenate(changes)


def log_sigma(values, dates, rounds=1):
    residuals = fit(values, dates, rounds)[0]
    return np.linalg.slogdet(residuals.T @ residuals / len(residuals))[1]


def all_dates(length, breaks, shortest):
    def own(count):
        choices = combinations(range(shortest, length - shortest + 1), count)
        return [one for one in choices if all(b - a >= shortest for a, b in pairwise(one))]

    return list(product(*map(own, breaks)))


def criteria(values, breaks, shortest, rounds=1):
    """log |Σ̂| by flat vector of dates."""
    return {
        sum(dates, ()): log_sigma(values, dates, rounds)
        for dates in all_dates(values.shape[1], breaks, shortest)
    }


def _parts(length, dates):
    r = np.arange(1, length + 1) / length
    f = [np.column_stack([r**0, r, *(np.maximum(r - k / length, 0) for k in own)]) for own in dates]
    g = [1.0 * (np.arange(1, length + 1)[:, None] > np.array(own)) for own in dates]
    return f, g


def _long_run(residuals, smoothing):
    spread = np.sqrt((residuals**2).mean(axis=0))
    return smoothing.long_run_variance(residuals / spread) * np.outer(spread, spread)


def theorem_2(values, dates, smoothing, rounds=1):
    length = values.shape[1]
    residuals, changes = fit(values, dates, rounds)
    s = np.linalg.inv(residuals.T @ residuals / length)
    kappa = s @ _long_run(residuals, smoothing) @ s
    f, g = _parts(length, dates)

    def blocks(weights, left, right):
        rows = [[weights[i, j] * a.T @ b for j, b in enumerate(right)] for i, a in enumerate(left)]
        return np.block(rows) / length

    d, p = np.diag(changes), blocks(s, g, f) @ np.linalg.inv(blocks(s, f, f))
    middle = blocks(kappa, g, g) - blocks(kappa, g, f) @ p.T - p @ blocks(kappa, f, g)
    xi_0 = d @ (middle + p @ blocks(kappa, f, f) @ p.T) @ d
    xi_1 = np.linalg.inv(d @ (blocks(s, g, g) - p @ blocks(s, f, g)) @ d)
    return xi_1 @ xi_0 @ xi_1


def corollary_1(values, dates, smoothing):
    length = values.shape[1]
    residuals, changes = fit(values, dates, 0)
    psi = _long_run(residuals, smoothing)
    p = [g - f @ np.linalg.lstsq(f, g)[0] for f, g in zip(*_parts(length, dates), strict=True)]
    p = [own @ np.linalg.inv(own.T @ own / length) for own in p]
    rows = [[psi[i, j] * a.T @ b / length for j, b in enumerate(p)] for i, a in enumerate(p)]
    return np.block(rows) / np.outer(changes, changes)


def wald(length, dates, xi, matrix, fractions):
    gap = matrix @ np.array(dates) / length - fractions
    return length**3 * gap @ np.linalg.solve(matrix @ xi @ matrix.T, gap)
