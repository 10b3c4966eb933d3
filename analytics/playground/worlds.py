"""Two series with a known trend, a known break and known noise."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression import filter_innovations
from analytics.saturation.shapes import built_in

Change = Literal["slope", "level", "eruption"]

LONGEST = 500
SLOPE_PERIODS = 20
"""A change in slope is as large as the gap that it opens in this many periods."""


@dataclass(frozen=True)
class World:
    """Sizes are in standard deviations of the noise before the break.

    Slow swings that fade over `slow_years` hold `slow_share` of the noise's variance.
    `persistence` is that of the rest.
    """

    observations: int
    break_after: int
    change: Change = "slope"
    break_size: float = 0
    slope: float = 0
    persistence: float = 0
    correlation: float = 0
    variance_shift: float = 1
    slow_share: float = 0
    slow_years: float = 15

    def signal(self) -> Floats:
        time = np.arange(1.0, self.observations + 1)
        shapes = {
            "slope": np.maximum(time - self.break_after, 0) / SLOPE_PERIODS,
            "level": 1.0 * (time > self.break_after),
            "eruption": -built_in("volcanic_a").column(self.break_after, self.observations),
        }
        return self.slope * time + self.break_size * shapes[self.change]

    def noise(self, generator: np.random.Generator) -> Floats:
        """A row for each series. The shocks are the same whatever the settings, so that moving
        one setting moves the picture smoothly."""
        fast = np.sqrt(1 - self.slow_share) * self._autoregression(generator, self.persistence)
        if not self.slow_share:
            return fast
        slow = self._autoregression(generator, float(np.exp(-1 / self.slow_years)))
        return fast + np.sqrt(self.slow_share) * slow

    def _autoregression(self, generator: np.random.Generator, coefficient: float) -> Floats:
        first, second = generator.standard_normal((2, LONGEST))[:, : self.observations]
        second = self.correlation * first + np.sqrt(1 - self.correlation**2) * second
        shocks = np.column_stack([first, second])
        shocks[1:] *= np.sqrt(1 - coefficient**2)
        shocks[self.break_after :] *= np.sqrt(self.variance_shift)
        return filter_innovations(shocks, coefficient).T
