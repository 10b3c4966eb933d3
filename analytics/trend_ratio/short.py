"""The paper's treatment of the noise: a kernel's long-run variance, and fixed-b critical values.

Gaps are closed up: the kernel takes the values that exist as consecutive.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.long_run_variance import Kernel, andrews_bandwidth, long_run_variance
from analytics.trend_ratio.checks import require_computable, require_positive_variance
from analytics.trend_ratio.fit import RatioFit
from analytics.trend_ratio.fixed_b import FixedBDesign
from analytics.trend_ratio.sets import RatioSet, ratio_confidence_set
from analytics.trend_ratio.slow import SlowPair

WIDER_SHARES = (0.1, 0.2, 0.3, 0.5)
_CALM_QUARTILE = 0.25
_TOO_NARROW = 1.3  # a 95% interval that is narrower by this factor covers 87%


class ShortPair:
    """A fitted pair at one bandwidth and level. `design` saves work from another bandwidth."""

    def __init__(
        self,
        fit: RatioFit,
        kernel: Kernel,
        bandwidth: float,
        level: float,
        design: FixedBDesign | None = None,
    ) -> None:
        self.fit, self.kernel, self.bandwidth, self.level = fit, kernel, bandwidth, level
        require_computable(level, bandwidth, len(fit.residuals))
        self.slopes = fit.slope_pairs(kernel, bandwidth)
        require_positive_variance(self.slopes[0])
        self.design = design or FixedBDesign(fit.regressors())
        self.law = self.design.distribution(kernel, bandwidth)
        self.critical_value = self.law.critical_value(level)

    @property
    def share(self) -> float:
        return self.bandwidth / len(self.fit.residuals)

    def confidence_set(self, index: int) -> RatioSet:
        return ratio_confidence_set(self.slopes[index], self.critical_value)

    def slope_margin(self, contrast: Floats, index: int) -> float:
        """Half the width of the interval for this combination's slope in one period."""
        variance = contrast @ self.slopes[index].covariance @ contrast
        return self.critical_value * abs(float(variance)) ** 0.5

    def at_shares(self, shares: Iterable[float]) -> Iterator[tuple[float, "ShortPair"]]:
        """At each of these shares of the sample at which the kernel gives an answer."""
        for share in shares:
            bandwidth = share * len(self.fit.residuals)
            with suppress(InputError):
                yield share, ShortPair(self.fit, self.kernel, bandwidth, self.level, self.design)

    def understatements(self) -> list[float]:
        """Each slope's standard error at its own Andrews bandwidth, over the one reported."""
        residuals, kernel = self.fit.residuals, self.kernel
        used = np.diag(long_run_variance(residuals, kernel, self.bandwidth))
        factors = []
        for column, variance in zip(residuals.T, used, strict=True):
            own = andrews_bandwidth(column, kernel)
            is_short = own > self.bandwidth and variance > 1e-20
            wanted = max(float(long_run_variance(column, kernel, own)), 0) if is_short else None
            factors.append(1.0 if wanted is None else (wanted / variance) ** 0.5)
        return factors


def wider_share(short: ShortPair, slow: SlowPair) -> float | None:
    """A bandwidth that allows for the memory of y₁ − θy₂, where the one in use does not.

    Andrews' rule reads only the first autocorrelation, which weather keeps low in monthly data.
    The bandwidth is too small when three quarters of the slow models, by weight, need a clearly
    wider margin. The share is the first that gives that margin, or else the one that comes nearest.
    """
    from scipy.special import stdtrit

    last = len(short.fit.periods) - 1
    contrast = slow.estimated_contrast(last)
    noise = slow.noise_of(contrast)
    variances = noise.variances(short.fit.slope_weights)[:, last]
    calm = np.quantile(variances, _CALM_QUARTILE, weights=noise.weights, method="inverted_cdf")
    needed = -stdtrit(noise.freedom, (1 - short.level) / 2) * np.sqrt(calm)
    if needed <= _TOO_NARROW * short.slope_margin(contrast, last):
        return None
    margins = {}
    for share, wider in short.at_shares(one for one in WIDER_SHARES if one > short.share):
        margins[share] = wider.slope_margin(contrast, last)
        if margins[share] >= needed:
            break
    return max(margins, key=margins.__getitem__, default=None)
