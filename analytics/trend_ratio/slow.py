"""The test of a ratio and its confidence set under slow noise.

A ratio θ is true when y₁ − θy₂ has no trend. That difference is one series, and its slope is judged
against slow noise fitted to it, afresh for every θ. So two records that share their swings get a
narrow set, and two near copies are judged by the persistence of what sets them apart.

The ratios, with ∞, form a circle. On it the p-value is 1 at the estimate and falls on both sides.
Where the change of noise with θ makes it rise again, the dip is filled in. The set is then one arc
at every level, and holds exactly the ratios that the test does not reject.
"""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from analytics.arrays import Floats
from analytics.noise.combinations import fit_combined_noise
from analytics.noise.slow import SlowNoise
from analytics.observations import Observations
from analytics.trend_ratio.fit import RatioFit
from analytics.trend_ratio.fixed_b import SMALLEST_P_VALUE
from analytics.trend_ratio.sets import RatioSet

_COLLINEAR = 1e-12
_EVEN_ANGLES = np.linspace(0, np.pi / 2, 13)
_T_RATIOS = np.geomspace(1, 300, 16)  # in white noise; more angles lie where they are reached


class SlowPair:
    """The noise of every combination c′y of a fitted pair. A contrast c is (1, −θ), or a multiple.

    It works on `whitening` @ c, in which the two residuals are uncorrelated and of equal size.
    """

    def __init__(self, observations: Observations, fit: RatioFit) -> None:
        white, sizes, turn = np.linalg.svd(fit.residuals, full_matrices=False)
        sizes = np.maximum(sizes, _COLLINEAR * sizes[0])
        self.fit, self.whitening, self.colouring = fit, sizes[:, None] * turn, turn.T / sizes
        contrasts = [*np.eye(2), *map(self.estimated_contrast, range(len(fit.periods)))]
        guides = np.array(contrasts) @ self.whitening.T
        self.noise = fit_combined_noise(observations, white, fit.lines, guides)
        self.unit_variances = self.noise.unit_variances(fit.slope_weights)

    def estimated_contrast(self, index: int) -> Floats:
        """The combination that has no trend in this period: (1, −θ) at the estimate, or y₂."""
        ratio = self.fit.periods[index].ratios["iv"]
        return np.array([0.0, 1.0] if ratio is None else [1.0, -ratio])

    def noise_of(self, contrast: Floats) -> SlowNoise:
        return self.noise.of(self.whitening @ contrast)

    def slope_margin(self, contrast: Floats, index: int, level: float) -> float:
        """Half the width of the interval for this combination's slope in one period."""
        noise = self.noise_of(contrast)
        return float(noise.margins(noise.variances(self.fit.slope_weights[:, [index]]), level)[0])


class SlowRatioTest:
    """One period's test. A contrast is known by its angle φ from the estimate's, once whitened.

    With b the whitened slopes, the combination at φ has the slope |b| sin φ.
    """

    def __init__(self, pair: SlowPair, index: int) -> None:
        self._pair, self._index = pair, index
        self._slopes = pair.fit.periods[index].slopes
        along = self._slopes @ pair.colouring
        self._size = float(np.linalg.norm(along))
        along = along / self._size if self._size else np.array([0.0, 1.0])
        self._axes = np.array([[along[1], -along[0]], along])

    def p_values(self, ratios: ArrayLike) -> Floats:
        turns = np.arctan(np.atleast_1d(ratios))  # keeps any θ finite
        return self._filled(self._angles(np.column_stack([np.cos(turns), -np.sin(turns)])))

    def statistic(self, ratio: float) -> float:
        """The slope of y₁ − θy₂ over its standard error, averaged over the models."""
        contrast = np.array([1, -ratio]) / math.hypot(1, ratio)
        noise = self._pair.noise_of(contrast)
        variances = noise.variances(self._pair.fit.slope_weights[:, [self._index]])[:, 0]
        return float(contrast @ self._slopes / np.sqrt(noise.weights @ variances))

    def confidence_set(self, level: float) -> RatioSet:
        grid, p_values = self._grid
        held = np.flatnonzero(p_values > 1 - level)
        if held[0] == 0:
            return RatioSet("whole_line")
        low, high = (
            self._crossing(grid[i], grid[i + 1], 1 - level) for i in (held[0] - 1, held[-1])
        )
        ends = self._contrasts(np.array([low, high])) @ self._pair.colouring.T
        bounds = sorted(-lower / upper for upper, lower in ends.tolist() if upper)
        if len(bounds) == 1:
            upper, lower = self._pair.colouring @ self._contrasts(np.array([(low + high) / 2]))[0]
            return RatioSet(
                "half_line", tuple(bounds), "above" if -lower / upper > bounds[0] else "below"
            )
        (infinity,) = self._angles(np.array([[0.0, 1.0]]))
        return RatioSet("two_rays" if low < infinity < high else "interval", tuple(bounds))

    def _contrasts(self, angles: Floats) -> Floats:
        return np.column_stack([np.cos(angles), np.sin(angles)]) @ self._axes

    def _plain(self, angles: Floats) -> Floats:
        """Each combination's own p-value."""
        variances = self._pair.unit_variances[:, self._index]
        slopes = self._size * np.sin(angles)
        return self._pair.noise.p_values(self._contrasts(angles), slopes, variances)

    @cached_property
    def _grid(self) -> tuple[Floats, Floats]:
        """Angles once round the circle, from the least likely to itself, and filled p-values."""
        period = self._pair.fit.periods[self._index]
        error = 1 / math.sqrt(period.precision * len(self._pair.fit.residuals))
        half = np.union1d(_EVEN_ANGLES, np.arctan2(_T_RATIOS * error, self._size))
        angles = np.concatenate([-half[-2:0:-1], half])
        p_values = self._plain(angles)
        cut = int(p_values.argmin())
        lap = np.concatenate([angles[cut:] - np.pi, angles[: cut + 1]])
        if angles[cut] < 0:
            lap = np.concatenate([angles[cut:], angles[: cut + 1] + np.pi])
        p_values = np.concatenate([p_values[cut:], p_values[: cut + 1]])
        rising, falling = (np.maximum.accumulate(one) for one in (p_values, p_values[::-1]))
        return lap, np.minimum(rising, falling[::-1])

    def _angles(self, contrasts: Floats) -> Floats:
        """Of contrasts of the series themselves, within the range of the grid."""
        across = contrasts @ self._pair.whitening.T @ self._axes[0]
        along = contrasts @ self._slopes / (self._size or 1.0)
        angles = np.arctan2(along * np.copysign(1, across), np.abs(across))
        first, last = self._grid[0][[0, -1]]
        return angles + np.pi * (angles < first) - np.pi * (angles > last)

    def _filled(self, angles: Floats) -> Floats:
        grid, p_values = self._grid
        outer = np.clip(np.searchsorted(grid, angles) - (angles < 0), 0, len(grid) - 1)
        return np.clip(np.maximum(self._plain(angles), p_values[outer]), SMALLEST_P_VALUE, 1)

    def _crossing(self, first: float, last: float, tail: float) -> float:
        def excess(angle: float) -> float:
            return math.log(self._plain(np.array([angle]))[0] / tail + 1e-300)

        return float(brentq(excess, first, last, xtol=1e-300, rtol=1e-12))
