"""The world that a bootstrap draws from: a fitted trend, plus noise like its residuals."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression import (
    LARGEST_ROOT,
    Autoregression,
    bias_corrected_autoregression,
    choose_order,
    fit_autoregression,
    implied_long_run_variances,
    largest_root,
    projecting_out,
)
from analytics.blocks import moving_blocks
from analytics.draws import CHUNK
from analytics.trend.fit import TrendFit, fit_at, hinge_design
from analytics.trend.refits import quick_residuals
from analytics.trend.search import searchable

_BOUND_ERRORS = 2  # standard errors of an autoregressive coefficient, each at most 1 / √T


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
    def chunk(self) -> int:
        """Short series are drawn more at a time, or Python's overhead would outweigh the work."""
        return 2 * CHUNK if len(self.values) < 500 else CHUNK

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
    return _autoregressive_world(standard, fit, _model(fit, fit, shortest, resampling), resampling)


def null_world(
    values: Floats, null: TrendFit, rival: TrendFit, shortest: int, resampling: Resampling
) -> World:
    """The world of a test of `null` against more breaks, of which `rival` is the likeliest fit.

    Breaks that the null leaves out make its residuals look like a random walk, which could then
    explain any break away. So the noise's persistence is held to an upper confidence bound from
    the rival's residuals. A true null seldom reaches that bound, and the test keeps its size.
    """
    if resampling.scheme == "blocks":
        return bootstrap_world(values, null, shortest, resampling)
    standard = searchable(values)
    null, rival = fit_at(standard, null.dates), fit_at(standard, rival.dates)
    model = _model(null, null, shortest, resampling)
    if model.order:
        bound = _model(rival, null, shortest, resampling)
        raised = bound.coefficients.copy()
        raised[0] += _BOUND_ERRORS / np.sqrt(len(values))
        if raised.sum() < model.coefficients.sum() and largest_root(raised) <= LARGEST_ROOT:
            model = replace(bound, coefficients=raised)
    return _autoregressive_world(standard, null, model, resampling)


def _model(
    fit: TrendFit, truth: TrendFit, shortest: int | None, resampling: Resampling
) -> Autoregression:
    """Of `fit`'s residuals, less the bias that such a fit causes where `truth` is the trend."""

    def after_search(noise: Floats) -> Floats:
        return quick_residuals(truth.fitted + noise, len(fit.dates), shortest or 0)

    detrend = after_search if shortest else projecting_out(hinge_design(len(fit.fitted), fit.dates))
    return bias_corrected_autoregression(
        fit.residuals, resampling.ar_order, resampling.seed, detrend=detrend
    )


def _autoregressive_world(
    standard: Floats, fit: TrendFit, model: Autoregression, resampling: Resampling
) -> World:
    noise = partial(model.simulate, wild=resampling.scheme == "wild")
    return World(standard, fit, noise, model.order, None)


def near_unit_root(fit: TrendFit) -> bool:
    """Whether the residuals revert as slowly as those of a random walk with this trend removed."""
    persistence = float(fit_autoregression(fit.residuals).coefficients.sum())
    # 19 in 20 detrended random walks fall under this bound on T (1 − Σ a_j).
    bound = 21 + 11 * len(fit.dates)
    return persistence > 0.6 and len(fit.residuals) * (1 - persistence) < bound
