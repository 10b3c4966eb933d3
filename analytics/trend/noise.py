"""The world that a bootstrap draws from: a fitted trend, plus noise like its residuals."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression import (
    LARGEST_ROOT,
    Autoregression,
    choose_order,
    implied_long_run_variances,
    largest_root,
    projecting_out,
)
from analytics.draws import CHUNK
from analytics.noise.choice import FittedNoise, ShortNoise, fit_noise
from analytics.noise.choice import Resampling as Resampling
from analytics.noise.persistence import wanders
from analytics.noise.slow import SlowNoise
from analytics.trend.fit import TrendFit
from analytics.trend.layout import Layout
from analytics.trend.refits import quick_residuals

_BOUND_ERRORS = 2  # standard errors of an autoregressive coefficient, each at most 1 / √T


@dataclass(frozen=True, eq=False)
class TrendWorld:
    """In the units of `Layout.searchable`. The values and the draws have their season removed.

    `order` is that of the autoregression that studentises short noise. Slow noise is not
    studentised, because its draws already vary over all the models that the data allow.
    """

    values: Floats
    fit: TrendFit
    noise: Callable[[np.random.Generator, int], Floats]
    order: int
    block_length: int | None
    layout: Layout | None = None
    slow: SlowNoise | None = None

    def draw(self, generator: np.random.Generator, count: int) -> Floats:
        paths = self.noise(generator, count)
        if self.layout and self.layout.has_season:
            paths = paths - (paths @ self._season_estimator.T) @ self.layout.observations.season.T
        return self.fit.fitted + paths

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

    @cached_property
    def _season_estimator(self) -> Floats:
        assert self.layout
        return self.layout.season_estimator(self.fit.dates)


World = TrendWorld


def bootstrap_world(
    values: Floats,
    fit: TrendFit,
    shortest: int | None,
    resampling: Resampling,
    layout: Layout | None = None,
) -> TrendWorld:
    """`shortest` is the trimming of the search for the dates, or None if they were given."""
    layout = layout or Layout.plain(values)
    standard = layout.searchable(values)
    fit = layout.fit(standard, fit.dates)
    return _world(standard, fit, noise_of(fit, fit, shortest, resampling, layout), layout)


def null_world(
    values: Floats,
    null: TrendFit,
    rival: TrendFit,
    shortest: int,
    resampling: Resampling,
    layout: Layout | None = None,
) -> TrendWorld:
    """The world of a test of `null` against more breaks, of which `rival` is the likeliest fit.

    Breaks that the null leaves out make its residuals look like a random walk, which could then
    explain any break away. Slow noise is bounded, and cannot. An autoregression's persistence is
    held to an upper confidence bound from the rival's residuals. A true null seldom reaches that
    bound, and the test keeps its size.
    """
    layout = layout or Layout.plain(values)
    standard = layout.searchable(values)
    null = layout.fit(standard, null.dates)
    noise = noise_of(null, null, shortest, resampling, layout)
    if isinstance(noise, ShortNoise) and (model := _autoregression(noise)) and model.order:
        rival = layout.fit(standard, rival.dates)
        bound = _autoregression(noise_of(rival, null, shortest, resampling, layout)) or model
        raised = bound.coefficients.copy()
        raised[0] += _BOUND_ERRORS / np.sqrt(len(values))
        if raised.sum() < model.coefficients.sum() and largest_root(raised) <= LARGEST_ROOT:
            noise = replace(noise, source=replace(bound, coefficients=raised))
    return _world(standard, null, noise, layout)


def noise_of(
    fit: TrendFit, truth: TrendFit, shortest: int | None, resampling: Resampling, layout: Layout
) -> FittedNoise:
    """Of `fit`'s residuals, allowing for what such a fit absorbs where `truth` is the trend."""
    root = np.sqrt(layout.weights)

    def after_search(noise: Floats) -> Floats:
        return quick_residuals(truth.fitted + noise / root, len(fit.dates), shortest or 0, layout)

    regressors = layout.regressors(fit.dates, estimated=bool(shortest))
    detrend = after_search if shortest else projecting_out(regressors * root[:, None])
    return fit_noise(layout.observations, fit.residuals, regressors, resampling, detrend=detrend)


def _autoregression(noise: FittedNoise) -> Autoregression | None:
    source = noise.source if isinstance(noise, ShortNoise) else None
    return source if isinstance(source, Autoregression) else None


def _world(standard: Floats, fit: TrendFit, noise: FittedNoise, layout: Layout) -> TrendWorld:
    values = standard if fit.season is None else fit.without_season
    if isinstance(noise, SlowNoise):
        return TrendWorld(values, fit, noise.simulate, 0, None, layout, noise)
    assert isinstance(noise, ShortNoise)
    if isinstance(noise.source, Autoregression):
        return TrendWorld(values, fit, noise.simulate, noise.source.order, None, layout)
    order = choose_order(fit.weighted_residuals)
    return TrendWorld(values, fit, noise.simulate, order, noise.source.length, layout)


def near_unit_root(fit: TrendFit) -> bool:
    return wanders(fit.weighted_residuals, len(fit.dates))
