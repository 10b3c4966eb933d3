"""The fixed-b distribution of a slope's t statistic, for any kernel, bandwidth and design.

With M the residual maker and K the kernel matrix, t² is distributed as Z² / Σ w χ², where w are
the eigenvalues of MKM / T. Nothing here is simulated.
"""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.long_run_variance import Kernel, kernel_weights

SMALLEST_P_VALUE = 1e-10
"""The accuracy of the integral. Smaller p-values are reported as this."""

_LONGEST_WITHOUT_REDUCTION = 160
_COSINES = 96

# Imhof (1961) gives P(Q > 0) for Q = Z² / t² − Σ w χ²(d) as an integral of Q's characteristic
# function. Along the ray z = r exp(iπ/4) it does not oscillate:
#     P(Q > 0) = 1/4 + (1/π) ∫ Im[(1 − z / t²)^(−1/2) Π (1 + w z)^(−d/2)] d log r.
# The integral is a sum over these radii r.
_STEP = 0.2
_RADII = np.exp(np.arange(-48, 34, _STEP))
_SLANT = math.sqrt(0.5)


class FixedB:
    """The law of Z² / Σ `weights` χ²(`degrees`). Weights may be negative (Tukey–Hanning)."""

    def __init__(self, weights: Floats, degrees: Floats) -> None:
        self._log_modulus, self._angle = (
            part @ degrees for part in _inverse_root(np.outer(_RADII, weights))
        )

    def p_values(self, statistics: ArrayLike) -> Floats:
        """Two-sided. A negative variance estimate counts as a rejection."""
        squares = np.clip(np.abs(statistics), 1e-7, 1e12) ** 2
        log_modulus, angle = _inverse_root(-_RADII / squares[..., None])
        integrand = np.exp(log_modulus + self._log_modulus) * np.sin(angle + self._angle)
        return np.clip(0.25 + _STEP * integrand.sum(axis=-1) / np.pi, SMALLEST_P_VALUE, 1)

    def critical_value(self, level: float) -> float:
        from scipy.optimize import brentq

        def excess(log_statistic: float) -> float:
            return float(self.p_values(math.exp(log_statistic))) - (1 - level)

        if excess(25) >= 0:
            raise InputError(
                "With this kernel and bandwidth the variance estimate is so often negative that "
                "no critical value reaches the level. Choose another kernel, a smaller bandwidth "
                "or a lower level.",
                "kernel",
                change={"kernel": "daniell"},
            )
        return math.exp(brentq(excess, -2, 25, xtol=1e-11))


def _inverse_root(x: Floats) -> tuple[Floats, Floats]:
    """The log modulus and the angle of (1 + x exp(iπ/4))^(−1/2)."""
    part = _SLANT * x
    return -0.25 * np.log1p(2 * part * (1 + part)), -0.5 * np.arctan2(part, 1 + part)


class FixedBDesign:
    """The laws for one set of regressors, given as orthonormal columns.

    The large eigenvalues belong to smooth eigenvectors. So a long sample is reduced to its first
    cosines, and all the rest enters as one χ² term with the rest's exact mean and variance.
    """

    def __init__(self, regressors: Floats) -> None:
        self._regressors = regressors
        self._count = len(regressors)
        self._padded = 2 * self._count + -2 * self._count % 128  # a quick length for the FFT

    def distribution(self, kernel: Kernel, bandwidth: float) -> FixedB:
        count = self._count
        lag_weights = kernel_weights(kernel, bandwidth, count) / count
        circular = np.zeros(self._padded)
        circular[:count], circular[-1:-count:-1] = lag_weights, lag_weights[1:]
        spectrum = np.fft.rfft(circular).real
        waves = self._basis_spectra
        weights = np.linalg.eigvalsh((waves * np.repeat(spectrum, 2)) @ waves.T).astype(np.float64)
        mean, square = self._traces(lag_weights, spectrum)
        mean, square = mean - weights.sum(), square - float(weights @ weights)
        weights = weights[np.abs(weights) > 1e-15]
        degrees = np.ones_like(weights)
        if abs(mean) > 1e-13 and square > 1e-15:
            weights = np.append(weights, square / mean)
            degrees = np.append(degrees, mean**2 / square)
        return FixedB(weights, degrees)

    def _traces(self, lag_weights: Floats, spectrum: Floats) -> tuple[float, float]:
        """The traces of MKM / T and of its square."""
        count, regressors = self._count, self._regressors.T
        smoothed = np.fft.irfft(np.fft.rfft(regressors, self._padded) * spectrum)[:, :count]
        inner = smoothed @ regressors.T
        whole = 2 * np.arange(count, 0, -1) @ lag_weights**2 - count * lag_weights[0] ** 2
        return 1 - np.trace(inner), whole - 2 * np.sum(smoothed**2) + np.sum(inner**2)

    @cached_property
    def _basis_spectra(self) -> Floats:
        """Each basis vector's Fourier transform as a real row, scaled to keep its length."""
        spectra = np.fft.rfft(self._residual_basis(), self._padded)
        spectra[:, 1:-1] *= math.sqrt(2)
        return spectra.view(np.float64) / math.sqrt(self._padded)

    def _residual_basis(self) -> Floats:
        """Orthonormal rows, orthogonal to the regressors."""
        count, regressors = self._count, self._regressors
        if count <= _LONGEST_WITHOUT_REDUCTION:
            span = np.eye(count)
        else:
            table = np.cos(np.pi * np.arange(4 * count) / (2 * count)) * math.sqrt(2 / count)
            span = table[np.outer(np.arange(_COSINES), 2 * np.arange(count) + 1) % (4 * count)]
            span[0] /= math.sqrt(2)
            rough, sizes, _ = np.linalg.svd(
                regressors - span.T @ (span @ regressors), full_matrices=False
            )
            span = np.vstack([span, rough.T[sizes > 1e-9]])
        rotation, _ = np.linalg.qr(span @ regressors, mode="complete")
        return np.ascontiguousarray(rotation[:, regressors.shape[1] :].T @ span)
