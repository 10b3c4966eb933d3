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

    def long_run_variances(self, paths: Floats, guides: Floats | None = None) -> Floats:
        """One matrix a draw, each with its own bandwidth. `paths` is draws × series × time.

        Andrews' rule reads the `guides` in place of the paths, if there are any.
        """
        if self.lags is None and self.b is None:
            bandwidths = _andrews_bandwidths(paths if guides is None else guides, self.kernel)
            return _estimates(paths, self.kernel, bandwidths[:, None])
        return _estimates(paths, self.kernel, self.bandwidth(paths[0].T))


def kernel_weights(kernel: Kernel, bandwidth: float | Floats, count: int) -> Floats:
    """k(j / M) for j = 0..count − 1. A column of bandwidths gives a row for each."""
    weights = _kernel_at(kernel, np.arange(count) / np.maximum(bandwidth, 1e-8))
    return np.where(bandwidth < 1e-8, np.eye(1, count)[0], weights)


def _kernel_at(kernel: Kernel, x: Floats) -> Floats:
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
            return np.where(z < 0.01, 1 - z**2 / 10 + (z**2) ** 2 / 280, closed_form)


def andrews_bandwidth(residuals: Floats, kernel: Kernel) -> float:
    """The plug-in M from an AR(1) fit to each column, equally weighted. At most T."""
    return float(_andrews_bandwidths(residuals.reshape(len(residuals), -1).T[None], kernel)[0])


def _andrews_bandwidths(paths: Floats, kernel: Kernel) -> Floats:
    count = paths.shape[2]
    largest = np.abs(paths).max(axis=(1, 2), keepdims=True)
    paths = paths / np.where(largest > 0, largest, 1)
    past = paths[..., :-1] - paths[..., :-1].mean(axis=2, keepdims=True)
    present = paths[..., 1:] - paths[..., 1:].mean(axis=2, keepdims=True)
    spread = np.vecdot(past, past)
    rho = np.clip(np.vecdot(past, present) / np.where(spread > 0, spread, 1), -0.9999, 0.9999)
    weight = ((present - rho[..., None] * past) ** 2).mean(axis=2) ** 2 / (1 - rho) ** 4
    weight[~weight.any(axis=1)] = 1
    exponent, constant = ANDREWS_CONSTANTS[kernel]
    ratio = 4 * rho**2 / ((1 - rho**2) ** 2 if exponent == 1 else (1 - rho) ** 4)
    alpha = np.vecdot(weight, ratio) / weight.sum(axis=1)
    return np.minimum(constant * (alpha * count) ** (1 / (2 * exponent + 1)), count)


def long_run_variance(residuals: Floats, kernel: Kernel, bandwidth: float) -> Floats:
    """An n × n matrix for T × n residuals, a 0-d array for a vector. O(T log T) for any M.

    Tukey–Hanning's estimate can be negative; the caller must say so.
    """
    estimate = _estimates(residuals.reshape(len(residuals), -1).T[None], kernel, bandwidth)[0]
    return estimate.reshape(()) if residuals.ndim == 1 else estimate


def _estimates(paths: Floats, kernel: Kernel, bandwidth: float | Floats) -> Floats:
    count = paths.shape[2]
    weights = kernel_weights(kernel, bandwidth, count).reshape(-1, 1, count)
    size = 1 << (2 * count - 1).bit_length()
    window = 2 * np.fft.rfft(weights, size).real - 1  # lags on both sides, and lag 0 once
    smoothed = np.fft.irfft(np.fft.rfft(paths, size) * window, size)[..., :count]
    product = paths @ smoothed.mT / count
    return (product + product.mT) / 2


def autocorrelations(residuals: Floats, lags: int) -> Floats:
    """Sample autocorrelations at lags 1..`lags`; zeros where the residuals do not vary."""
    centred = residuals - residuals.mean()
    total = centred @ centred
    products = np.array([centred[lag:] @ centred[:-lag] for lag in range(1, lags + 1)])
    return products / total if total > 0 else np.zeros(lags)
