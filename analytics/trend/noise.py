"""The world that a bootstrap draws from: a fitted trend, plus noise like its residuals."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression import (
    bias_corrected_autoregression,
    choose_order,
    fit_autoregression,
    implied_long_run_variances,
    projecting_out,
)
from analytics.blocks import moving_blocks
from analytics.trend.fit import TrendFit, fit_at, hinge_design
from analytics.trend.refits import quick_residuals
from analytics.trend.search import searchable


@dataclass(frozen=True)
class Resampling:
    draws: int = 999
    seed: int = 0
    scheme: Literal["autoregressive", "wild", "blocks"] = "autoregressive"
    ar_order: int | Literal["auto"] = "auto"
    block_length: int | Literal["auto"] = "auto"


@dataclass(frozen=True, eq=False)
class World:
    """In the units of `searchable`. `order` is that of the autoregression that studentises."""

    values: Floats
    fit: TrendFit
    noise: Callable[[np.random.Generator, int], Floats]
    order: int
    block_length: int | None

    def draw(self, generator: np.random.Generator, count: int) -> Floats:
        return self.fit.fitted + self.noise(generator, count)

    def long_run_variances(self, residuals: Floats) -> Floats:
        """One for each row. The floor serves the rare draw of a tiny sample that fits exactly."""
        return np.maximum(implied_long_run_variances(residuals, self.order), self.least_variance)

    @property
    def least_variance(self) -> float:
        return 1e-8 * self.fit.ssr / len(self.values)


def bootstrap_world(
    values: Floats, fit: TrendFit, shortest: int | None, resampling: Resampling
) -> World:
    """`shortest` is the trimming of the search for the dates, or None if they were given."""
    standard = searchable(values)
    fit = fit_at(standard, fit.dates)
    if resampling.scheme == "blocks":
        blocks = moving_blocks(fit.residuals, resampling.block_length)
        return World(standard, fit, blocks.simulate, choose_order(fit.residuals), blocks.length)

    def after_search(noise: Floats) -> Floats:
        return quick_residuals(fit.fitted + noise, len(fit.dates), shortest or 0)

    detrend = after_search if shortest else projecting_out(hinge_design(len(values), fit.dates))
    model = bias_corrected_autoregression(
        fit.residuals, resampling.ar_order, resampling.seed, detrend=detrend
    )
    noise = partial(model.simulate, wild=resampling.scheme == "wild")
    return World(standard, fit, noise, model.order, None)


def near_unit_root(fit: TrendFit) -> bool:
    """Whether the residuals revert as slowly as those of a random walk with this trend removed."""
    persistence = float(fit_autoregression(fit.residuals).coefficients.sum())
    # 19 in 20 detrended random walks fall under this bound on T (1 − Σ a_j).
    bound = 21 + 11 * len(fit.dates)
    return persistence > 0.6 and len(fit.residuals) * (1 - persistence) < bound
