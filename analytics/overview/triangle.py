"""The least-squares slope from every start to every end, and which of them stand clear of noise."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from analytics.arrays import Floats, Ints
from analytics.draws import map_draws
from analytics.noise.choice import Resampling
from analytics.noise.slow import SlowNoise
from analytics.observations import Observations

_MOST_BLOCKS = 200
_FEWEST_BLOCKS = 8
_SHORTEST = 10  # blocks, unless that is over a quarter of them
_LEAST_VALUES = 4
_STREAM = 1970


@dataclass(frozen=True, eq=False)
class Triangle:
    """Row i starts at the observation `firsts[i]`, and column j ends at `lasts[j]`.

    Slopes are per year, and NaN where the window is too short. `margins` need draws.
    """

    firsts: Ints
    lasts: Ints
    slopes: Floats
    margins: Floats | None


def trend_triangle(
    observations: Observations,
    values: Floats,
    noise: SlowNoise | None,
    level: float,
    resampling: Resampling,
) -> Triangle:
    """`values` have no season. Windows are made of calendar years, or of blocks if need be.

    A window's slope is (Σwty − t̄ Σwy) / Σw(t − t̄)², from differences of running sums. Its variance
    follows from the covariances of those sums over paths of the noise.
    """
    firsts = _block_starts(observations)
    times = observations.times - np.median(observations.times)
    weights = np.ones(len(times)) if observations.weights is None else observations.weights

    def running(rows: Floats) -> Floats:
        totals = np.cumsum(np.add.reduceat(rows * weights, firsts, axis=-1), axis=-1)
        return np.concatenate([np.zeros_like(totals[..., :1]), totals], axis=-1)

    def windows(sums: Floats) -> Floats:
        return sums[None, 1:] - sums[:-1, None]

    blocks = np.arange(len(firsts))
    long_enough = blocks - blocks[:, None] + 1 >= min(_SHORTEST, max(len(firsts) // 4, 2))
    long_enough &= windows(np.append(firsts, len(times))) >= _LEAST_VALUES
    centred = values - values.mean()
    w, t, tt, y, ty = (
        np.where(long_enough, windows(running(one)), np.nan)
        for one in (np.ones(len(times)), times, times**2, centred, times * centred)
    )
    centre, lasts = t / w, np.append(firsts[1:], len(times)) - 1
    spread = np.where(tt - centre * t > 1e-12 * tt, tt - centre * t, np.nan)
    slopes = (ty - centre * y) / spread
    if noise is None or not resampling.draws:
        return Triangle(firsts, lasts, slopes, None)

    def drawn_sums(generator: np.random.Generator, count: int) -> Floats:
        paths = noise.simulate(generator, count)
        return np.stack([running(paths), running(paths * times)], axis=1)

    def covariance(one: Floats, other: Floats) -> Floats:
        products = one.T @ other / len(one)
        own = np.diag(products)
        return (own + own[:, None] - products - products.T)[:-1, 1:]

    drawn = map_draws(drawn_sums, resampling.draws, (resampling.seed, _STREAM), "Every window", 100)
    ys, tys = drawn[:, 0], drawn[:, 1]
    variances = (
        covariance(tys, tys) - 2 * centre * covariance(ys, tys) + centre**2 * covariance(ys, ys)
    )
    quantile = -stdtrit(noise.freedom, (1 - level) / 2)
    return Triangle(firsts, lasts, slopes, quantile * np.sqrt(np.maximum(variances, 0)) / spread)


def _block_starts(observations: Observations) -> Ints:
    span = observations.span
    years = math.ceil((span + 1) / _MOST_BLOCKS) if span >= _FEWEST_BLOCKS else span / 40
    return np.unique(np.floor(observations.times / years + 1e-9), return_index=True)[1]
