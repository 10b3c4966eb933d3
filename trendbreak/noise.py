"""From a spec to its choice of noise, and from fitted noise to what a result keeps of it."""

from dataclasses import fields

import numpy as np

from analytics import terms
from analytics.arrays import Floats
from analytics.noise.choice import FittedNoise, Resampling
from analytics.noise.slow import SlowNoise
from analytics.noise.stacks import StackedNoise
from trendbreak.results import SlowNoiseSummary
from trendbreak.specs.base import Spec

_PATHS = 4
_MOST_POINTS = 300
_PATHS_STREAM = 1976


def resampling_of(spec: Spec) -> Resampling:
    """Those of the bootstrap's settings that the spec has."""
    names = [field.name for field in fields(Resampling) if hasattr(spec, field.name)]
    return Resampling(**{name: getattr(spec, name) for name in names})


def summary_of(
    noise: FittedNoise | None, residuals: Floats, regressors: Floats, seed: int = 0
) -> SlowNoiseSummary | None:
    """None unless the noise is one series' slow noise. Paths lose what the fit would absorb."""
    if not isinstance(noise, SlowNoise):
        return None
    paths = noise.simulate(np.random.default_rng([seed, _PATHS_STREAM]), _PATHS)
    slow_part = noise.slow_share, noise.slow_years
    return _summary(slow_part, noise.observations.times, residuals, paths, regressors)


def summaries_of(
    noise: StackedNoise,
    times: Floats,
    residuals: Floats,
    regressors: Floats,
    scales: Floats,
    seed: int = 0,
) -> list[SlowNoiseSummary]:
    """One for each column of the `residuals`, times its entry in `scales`."""
    paths = scales * noise.simulate(np.random.default_rng([seed, _PATHS_STREAM]), _PATHS)
    return [
        _summary(noise.slow_part(index), times, own, paths[..., index], regressors)
        for index, own in enumerate((scales * residuals).T)
    ]


def _summary(
    slow_part: tuple[float, float],
    times: Floats,
    residuals: Floats,
    paths: Floats,
    regressors: Floats,
) -> SlowNoiseSummary:
    rows = np.vstack([times, residuals, terms.without(regressors, paths.T).T])
    starts = np.arange(0, rows.shape[1], -(-rows.shape[1] // _MOST_POINTS))
    means = np.add.reduceat(rows, starts, axis=1) / np.diff(starts, append=rows.shape[1])
    return SlowNoiseSummary(
        slow_share=slow_part[0],
        slow_years=slow_part[1],
        times=means[0].tolist(),
        residuals=means[1].tolist(),
        paths=means[2:].tolist(),
    )
