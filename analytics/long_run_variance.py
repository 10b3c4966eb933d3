"""Kernel estimates of a long-run variance, with Andrews' (1991) bandwidth.

The estimate is T⁻¹ ΣΣ k(|s − t| / M) u_s u_t′: no prewhitening, no small-sample factor.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.arrays import Floats

Kernel = Literal["bartlett", "parzen", "quadratic_spectral", "daniell", "tukey_hanning"]

# Each kernel's characteristic exponent q and the constant c in M = c (α(q) T)^(1 / (2q + 1)).
ANDREWS_CONSTANTS: dict[Kernel, tuple[int, float]] = {
    "bartlett": (1, 1.1447),
    "parzen": (2, 2.6614),
    "quadratic_spectral": (2, 1.3221),
    "daniell": (2, 1.4017),
    "tukey_hanning": (2, 1.7462),
}


@dataclass(frozen=True)
class Smoothing:
    """A kernel and the rule for M: a number of `lags`, a share `b` of T, or else Andrews'."""

    kernel: Kernel = "quadratic_spectral"
    lags: float | None = None
    b: float | None = None

    def bandwidth(self, residuals: Floats) -> float:
        if self.lags is not None:
            return float(self.lags)
        if self.b is not None:
            return self.b * len(residuals)
        return andrews_bandwidth(residuals, self.kernel)

    def long_run_variance(self, residuals: Floats) -> Floats:
        return long_run_variance(residuals, self.kernel, self.bandwidth(residuals))


def kernel_weights(kernel: Kernel, bandwidth: float, count: int) -> Floats:
    """k(j / M) for j = 0..count − 1."""
    if bandwidth < 1e-8:
        return np.eye(1, count)[0]
    x = np.arange(count) / bandwidth
    match kernel:
        case "bartlett":
            return np.maximum(1 - x, 0)
        case "parzen":
            return np.where(x <= 0.5, 1 - 6 * x**2 * (1 - x), 2 * np.maximum(1 - x, 0) ** 3)
        case "daniell":
            return np.sinc(x)
        case "tukey_hanning":
            return (1 + np.cos(np.pi * np.minimum(x, 1))) / 2
        case "quadratic_spectral":
            z = 6 * np.pi * x / 5
            far = np.maximum(z, 0.01)  # nearer to 0 the closed form cancels, and its series serves
            closed_form = 3 * (np.sin(far) / far - np.cos(far)) / far**2
            return np.where(z < 0.01, 1 - z**2 / 10 + z**4 / 280, closed_form)


def andrews_bandwidth(residuals: Floats, kernel: Kernel) -> float:
    """The plug-in M from an AR(1) fit to each column, equally weighted. At most T."""
    count = len(residuals)
    columns = residuals.reshape(count, -1)
    columns = columns / (np.abs(columns).max() or 1.0)
    past = columns[:-1] - columns[:-1].mean(axis=0)
    present = columns[1:] - columns[1:].mean(axis=0)
    spread = (past**2).sum(axis=0)
    rho = (past * present).sum(axis=0) / np.where(spread > 0, spread, 1)
    rho = np.clip(rho, -0.9999, 0.9999)
    weight = ((present - rho * past) ** 2).mean(axis=0) ** 2 / (1 - rho) ** 4
    if not weight.any():
        weight = np.ones_like(weight)
    exponent, constant = ANDREWS_CONSTANTS[kernel]
    ratio = 4 * rho**2 / ((1 - rho**2) ** 2 if exponent == 1 else (1 - rho) ** 4)
    alpha = float(weight @ ratio / weight.sum())
    return float(min(constant * (alpha * count) ** (1 / (2 * exponent + 1)), count))


def long_run_variance(residuals: Floats, kernel: Kernel, bandwidth: float) -> Floats:
    """An n × n matrix for T × n residuals, a 0-d array for a vector. O(T log T) for any M.

    Tukey–Hanning's estimate can be negative; the caller must say so.
    """
    count = len(residuals)
    columns = residuals.reshape(count, -1)
    weights = kernel_weights(kernel, bandwidth, count)
    size = 1 << (2 * count - 1).bit_length()
    circular = np.zeros(size)
    circular[:count] = weights
    circular[size - count + 1 :] = weights[:0:-1]
    spectrum = np.fft.rfft(columns, size, axis=0) * np.fft.rfft(circular).real[:, None]
    product = columns.T @ np.fft.irfft(spectrum, size, axis=0)[:count] / count
    symmetric = (product + product.T) / 2
    return symmetric.reshape(()) if residuals.ndim == 1 else symmetric


def autocorrelations(residuals: Floats, lags: int) -> Floats:
    """Sample autocorrelations at lags 1..`lags`; zeros where the residuals do not vary."""
    centred = residuals - residuals.mean()
    total = centred @ centred
    products = np.array([centred[lag:] @ centred[:-lag] for lag in range(1, lags + 1)])
    return products / total if total > 0 else np.zeros(lags)
