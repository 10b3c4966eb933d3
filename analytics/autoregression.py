"""Autoregressions of residuals, Kilian's (1998) bias correction, and draws of noise like them.

Residuals are a vector of length T or a T × n matrix, and draws have the same shape behind a
leading axis. There is no intercept: residuals are centred first.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression_kernels import lag_products, recurse
from analytics.draws import Seed, map_draws
from analytics.errors import InputError
from analytics.progress import reporting_to

Criterion = Literal["aic", "bic"]
Detrend = Callable[[Floats], Floats]
"""From draws of noise to the residuals that the analysis would leave of them, in the same shape."""

LARGEST_ROOT = 0.999
BIAS_DRAWS = 200
_BIAS_CHUNK = 100
_BIAS_STREAM = 1998


@dataclass(frozen=True, eq=False)
class Autoregression:
    """u_t = Σ A_j u_t−j + e_t. `coefficients` is p × n × n and `innovations` is (T − p) × n."""

    coefficients: Floats
    innovations: Floats
    is_vector: bool

    @property
    def order(self) -> int:
        return len(self.coefficients)

    @property
    def largest_root(self) -> float:
        """Near 1, the noise is near a random walk."""
        return largest_root(self.coefficients)

    @property
    def innovation_covariance(self) -> Floats:
        return self.innovations.T @ self.innovations / len(self.innovations)

    @property
    def long_run_variance(self) -> Floats:
        """The n × n long-run variance that the model implies."""
        width = self.innovations.shape[1]
        response = np.linalg.inv(np.eye(width) - self.coefficients.sum(axis=0))
        return response @ self.innovation_covariance @ response.T

    def simulate(self, generator: np.random.Generator, count: int, *, wild: bool = False) -> Floats:
        """`count` stationary draws, from whole innovation vectors picked with replacement.

        With `wild`, each innovation keeps its period and gets a random sign, which preserves a
        variance that changes over time.
        """
        periods, width = self.innovations.shape
        paths = np.empty((count, width, self.order + periods))
        if wild:
            signs = 2.0 * generator.integers(0, 2, (count, 1, periods), dtype=np.int8) - 1
            paths[:, :, self.order :] = signs * self.innovations.T
        else:
            picks = generator.integers(0, periods, (count, periods))
            for series in range(width):
                paths[:, series, self.order :] = self.innovations[:, series].take(picks)
        start = generator.standard_normal((count, self.order * width)) @ self._start_factor.T
        paths[:, :, : self.order] = start.reshape(count, self.order, width)[:, ::-1].mT
        recurse(self.coefficients, paths)
        return paths[:, 0] if self.is_vector else np.ascontiguousarray(paths.mT)

    @cached_property
    def _start_factor(self) -> Floats:
        """A square root of the stationary covariance of (u_p, …, u_1)."""
        width = self.innovations.shape[1]
        covariance = np.zeros((self.order * width, self.order * width))
        if not self.order:
            return covariance
        covariance[:width, :width] = self.innovation_covariance
        power = _companion(self.coefficients)
        while np.abs(power).max() > 1e-9:  # each pass doubles the number of periods summed
            covariance = covariance + power @ covariance @ power.T
            power = power @ power
        scale = np.sqrt(np.diag(covariance))
        scale[scale == 0] = 1
        values, vectors = np.linalg.eigh(covariance / np.outer(scale, scale))
        # The symmetric root is unique, so that draws do not hang on the eigenvectors' signs.
        return scale[:, None] * (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T


def fit_autoregression(
    residuals: Floats,
    order: int | Literal["auto"] = "auto",
    *,
    criterion: Criterion = "bic",
    least_order: int = 1,
    field: str = "ar_order",
) -> Autoregression:
    """Least squares, pulled inside the stationary region if it falls outside."""
    paths = _as_paths(residuals[None], residuals.ndim == 1)
    _, width, length = paths.shape
    if order == "auto":
        order = choose_order(residuals, criterion, least_order)
    elif order > (most := highest_order(length, width)):
        raise InputError(
            f"An autoregression of order {order} is too long for {length} observations. "
            f"Choose an order of at most {most}.",
            field,
        )
    coefficients = _least_squares(paths, order)[0]
    if (root := largest_root(coefficients)) > LARGEST_ROOT:
        coefficients *= (LARGEST_ROOT / root) ** np.arange(1, order + 1)[:, None, None]
    return _with_innovations(coefficients, residuals)


def bias_corrected_autoregression(
    residuals: Floats,
    order: int | Literal["auto"] = "auto",
    seed: Seed = 0,
    *,
    detrend: Detrend | None = None,
    criterion: Criterion = "bic",
    least_order: int = 1,
    bias_draws: int = BIAS_DRAWS,
    field: str = "ar_order",
) -> Autoregression:
    """Kilian's correction: subtract the bootstrap's bias, shrunk until the model is stationary.

    Fitting a trend biases its residuals' autocorrelation downward. Pass `detrend`, for instance
    `projecting_out(regressors)`, and that bias is removed too. `seed` may be the bootstrap's own:
    these draws come from a separate stream.
    """
    plain = fit_autoregression(
        residuals, order, criterion=criterion, least_order=least_order, field=field
    )
    if not plain.order:
        return plain

    def estimates(generator: np.random.Generator, count: int) -> Floats:
        noise = plain.simulate(generator, count)
        paths = _as_paths(detrend(noise) if detrend else noise, plain.is_vector)
        return _least_squares(paths, plain.order)

    stream = (*seed, _BIAS_STREAM) if isinstance(seed, Sequence) else (seed, _BIAS_STREAM)
    with reporting_to(None):
        drawn = map_draws(estimates, bias_draws, stream, chunk=_BIAS_CHUNK)
    bias = drawn.mean(axis=0) - plain.coefficients
    for share in np.linspace(1, 0, 101):
        corrected = plain.coefficients - share * bias
        if largest_root(corrected) <= LARGEST_ROOT:
            break
    return _with_innovations(corrected, residuals)


def implied_long_run_variances(draws: Floats, order: int) -> Floats:
    """σ² / (1 − Σ a_j)² from an autoregression of each row: a quick scale to studentise by."""
    length = draws.shape[1]
    products = _regularised(lag_products(_as_paths(draws, is_vector=True), order))
    coefficients = np.linalg.solve(products[:, 1:, 1:], products[:, 1:, :1])[..., 0]
    unexplained = products[:, 0, 0] - (coefficients * products[:, 0, 1:]).sum(axis=1)
    reversion = np.maximum(1 - coefficients.sum(axis=1), 1 / length)
    return unexplained / (length - order) / reversion**2


def projecting_out(regressors: Floats) -> Detrend:
    """The `detrend` of a least-squares fit of every series on the same T × k regressors."""
    basis = np.linalg.qr(regressors)[0]

    def detrend(noise: Floats) -> Floats:
        if noise.ndim == 2:
            return noise - (noise @ basis) @ basis.T
        return noise - basis @ (basis.T @ noise)

    return detrend


def highest_order(length: int, width: int = 1) -> int:
    """The longest autoregression that leaves two observations for each coefficient."""
    return length // (2 * width + 1)


def choose_order(residuals: Floats, criterion: Criterion = "bic", least_order: int = 1) -> int:
    """The best order by the criterion on a common sample, up to 2 T^⅓ / n and at most 24."""
    paths = _as_paths(residuals[None], residuals.ndim == 1)
    _, width, length = paths.shape
    searched = min(max(int(2 * length ** (1 / 3) / width), 1), 24)
    most = min(max(searched, least_order), highest_order(length, width))
    products = _regularised(lag_products(paths, most))[0]
    used = length - most
    penalty = (np.log(used) if criterion == "bic" else 2) * width**2
    # With the present ordered last, one Cholesky factor holds every order's residual covariance.
    factor = np.linalg.cholesky(np.roll(products, -width, axis=(0, 1)))[-width:]
    orders = np.arange(min(least_order, most), most + 1)
    unexplained = factor * (np.arange(factor.shape[1]) >= width * orders[:, None, None])
    scores = used * np.linalg.slogdet(unexplained @ unexplained.mT)[1] + penalty * orders
    return int(orders[scores.argmin()])


def filter_innovations(innovations: Floats, coefficients: Floats | list[float] | float) -> Floats:
    """Run innovations (T, or T × n) through a process that starts from zero.

    `coefficients` are one number or p numbers, applied to each series alone, or p × n × n.
    For a stationary start, pass more innovations than are needed and drop the first.
    """
    columns = innovations.reshape(len(innovations), -1)
    width = columns.shape[1]
    matrices = np.array(coefficients, dtype=float, ndmin=1)
    if matrices.ndim == 1:
        matrices = matrices[:, None, None] * np.eye(width)
    paths = np.zeros((1, width, len(matrices) + len(columns)))
    paths[0, :, len(matrices) :] = columns.T
    recurse(np.ascontiguousarray(matrices), paths)
    return np.ascontiguousarray(paths[0, :, len(matrices) :].T).reshape(innovations.shape)


def largest_root(coefficients: Floats) -> float:
    """The largest modulus among the companion matrix's eigenvalues."""
    if not len(coefficients):
        return 0.0
    return float(np.abs(np.linalg.eigvals(_companion(coefficients))).max())


def _companion(coefficients: Floats) -> Floats:
    order, width, _ = coefficients.shape
    companion = np.eye(order * width, k=-width)
    companion[:width] = np.hstack(list(coefficients))
    return companion


def _as_paths(draws: Floats, is_vector: bool) -> Floats:
    paths = draws[:, None, :] if is_vector else draws.mT
    return np.ascontiguousarray(paths - paths.mean(axis=2, keepdims=True), dtype=float)


def _regularised(products: Floats) -> Floats:
    """A ridge far below any real noise keeps exactly predictable residuals solvable."""
    diagonal = np.einsum("dii->di", products)
    diagonal += np.where(diagonal > 0, 1e-11 * diagonal, 1.0)
    return products


def _least_squares(paths: Floats, order: int) -> Floats:
    count, width, _ = paths.shape
    products = _regularised(lag_products(paths, order))
    stacked = np.linalg.solve(products[:, width:, width:], products[:, width:, :width])
    return np.ascontiguousarray(stacked.reshape(count, order, width, width).mT)


def _with_innovations(coefficients: Floats, residuals: Floats) -> Autoregression:
    columns = (residuals - residuals.mean(axis=0)).reshape(len(residuals), -1)
    order = len(coefficients)
    innovations = columns[order:].copy()
    for lag, matrix in enumerate(coefficients, start=1):
        innovations -= columns[order - lag : -lag] @ matrix.T
    innovations -= innovations.mean(axis=0)
    return Autoregression(np.ascontiguousarray(coefficients), innovations, residuals.ndim == 1)
