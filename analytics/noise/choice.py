"""The one place that turns a choice of noise, and residuals, into something to draw from."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression import (
    BIAS_DRAWS,
    Autoregression,
    Detrend,
    bias_corrected_autoregression,
)
from analytics.blocks import MovingBlocks, moving_blocks
from analytics.draws import Seed
from analytics.noise.slow import SlowNoise, fit_slow_noise
from analytics.noise.stacks import StackedNoise, fit_stacked_noise
from analytics.observations import Observations


@dataclass(frozen=True)
class Resampling:
    """`scheme`, `ar_order`, `block_length` and `bias_draws` serve the papers' short noise alone."""

    draws: int = 999
    seed: int = 0
    scheme: Literal["autoregressive", "wild", "blocks"] = "autoregressive"
    ar_order: int | Literal["auto"] = "auto"
    block_length: int | Literal["auto"] = "auto"
    noise: Literal["slow", "short"] = "short"
    bias_draws: int = BIAS_DRAWS


@dataclass(frozen=True, eq=False)
class ShortNoise:
    """The papers' bootstraps, which take the values as evenly spaced.

    `deviations` are those of unequally weighted values, relative to one another.
    """

    source: Autoregression | MovingBlocks
    wild: bool = False
    deviations: Floats | None = None

    def simulate(self, generator: np.random.Generator, count: int) -> Floats:
        if isinstance(self.source, Autoregression):
            paths = self.source.simulate(generator, count, wild=self.wild)
        else:
            paths = self.source.simulate(generator, count)
        return paths if self.deviations is None else paths * self.deviations


FittedNoise = SlowNoise | StackedNoise | ShortNoise
"""Each has `simulate(generator, count)`, which gives draws × T, or draws × T × n for a stack."""


def fit_noise(
    observations: Observations,
    residuals: Floats,
    regressors: Floats,
    resampling: Resampling,
    *,
    detrend: Detrend | None = None,
    stream: Seed | None = None,
    least_order: int = 1,
    drifting: bool = False,
) -> FittedNoise:
    """Noise like the `residuals`, T or T × n, of a fit on the T × p `regressors`.

    Both kinds allow for the swings that the fit has absorbed. Slow noise does so through the
    regressors: to first order, an estimated date is one more, a step at that date. Short noise
    does so by Kilian's correction, which applies `detrend` to draws from the seed `stream`.
    `drifting` is for stacks: see `fit_stacked_noise`.
    """
    if resampling.noise == "slow" and residuals.ndim == 1:
        return fit_slow_noise(observations, residuals, regressors)
    if resampling.noise == "slow":
        return fit_stacked_noise(observations, residuals, regressors, drifting=drifting)
    deviations = None if observations.weights is None else observations.weights**-0.5
    even = residuals if deviations is None else residuals / deviations
    if resampling.scheme == "blocks":
        return ShortNoise(moving_blocks(even, resampling.block_length), deviations=deviations)
    model = bias_corrected_autoregression(
        even,
        resampling.ar_order,
        resampling.seed if stream is None else stream,
        detrend=detrend,
        least_order=least_order,
        bias_draws=resampling.bias_draws,
    )
    return ShortNoise(model, resampling.scheme == "wild", deviations)
