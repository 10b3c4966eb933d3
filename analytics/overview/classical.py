"""The textbook tests of trend and homogeneity, all of which take the values as independent."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri
from scipy.stats import kendalltau, rankdata

from analytics.arrays import Floats, standardise
from analytics.draws import Seed, map_draws, simulated_p_value

_MOST_TO_PAIR = 3000  # values; the slopes between more would not fit in memory
_BISECTIONS = 40


class MannKendall(NamedTuple):
    statistic: int
    variance: float
    p_value: float


class SenSlope(NamedTuple):
    slope: float
    low: float
    high: float


class Shift(NamedTuple):
    """`before` values come before the change."""

    statistic: float
    before: int
    p_value: float | None


def mann_kendall(values: Floats) -> MannKendall:
    """S = Σ_{i<j} sign(y_j − y_i), with the usual corrections for ties and continuity."""
    n, ties = len(values), np.unique(values, return_counts=True)[1].astype(float)
    variance = (n * (n - 1) * (2 * n + 5) - np.sum(ties * (ties - 1) * (2 * ties + 5))) / 18
    statistic = _rises_less_falls(values)
    p_value = math.erfc(max(abs(statistic) - 1, 0) / math.sqrt(2 * variance)) if variance else 1.0
    return MannKendall(statistic, float(variance), p_value)


def sen_slope(times: Floats, values: Floats, level: float) -> SenSlope:
    """The median of the slopes between all pairs, with Sen's (1968) interval from their ranks."""
    pairs = len(values) * (len(values) - 1) // 2
    reach = -ndtri((1 - level) / 2) * math.sqrt(mann_kendall(values).variance)
    ranks = [
        (pairs - 1) // 2,
        pairs // 2,
        round((pairs - reach) / 2) - 1,
        round((pairs + reach) / 2),
    ]
    ranks = np.clip(ranks, 0, pairs - 1).tolist()
    if len(values) <= _MOST_TO_PAIR:
        lags = range(1, len(values))
        slopes = [(values[k:] - values[:-k]) / (times[k:] - times[:-k]) for k in lags]
        below, above, low, high = np.partition(np.concatenate(slopes), ranks)[ranks].tolist()
    else:
        below, above, low, high = (_slope_of_rank(times, values, rank, pairs) for rank in ranks)
    return SenSlope((below + above) / 2, low, high)


def pettitt(values: Floats) -> Shift:
    """The largest |Σ_{i≤k} Σ_{j>k} sign(y_i − y_j)|, with Pettitt's (1979) approximate p-value."""
    n = len(values)
    sums = np.abs(2 * np.cumsum(rankdata(values))[:-1] - np.arange(1, n) * (n + 1))
    largest = float(sums.max())
    p_value = min(2 * math.exp(-6 * largest**2 / (n**3 + n**2)), 1.0)
    return Shift(largest, int(sums.argmax()) + 1, p_value)


def snht(values: Floats, draws: int, seed: Seed) -> Shift:
    """The standard normal homogeneity test (Alexandersson 1986), against simulated white noise."""

    def drawn(generator: np.random.Generator, count: int) -> Floats:
        return _snht_profiles(generator.standard_normal((count, len(values)))).max(axis=1)

    (profile,) = _snht_profiles(standardise(values).values[None])
    largest, p_value = float(profile.max()), None
    if draws:
        p_value = simulated_p_value(largest, map_draws(drawn, draws, seed, "Classical tests", 100))
    return Shift(largest, int(profile.argmax()) + 1, p_value)


def _snht_profiles(rows: Floats) -> Floats:
    """k z̄₁² + (n − k) z̄₂², for the means of the standardised values up to and after each k."""
    n, before = rows.shape[1], np.arange(1, rows.shape[1])
    sums = np.cumsum(rows - rows.mean(axis=1, keepdims=True), axis=1)[:, :-1]
    variances = np.maximum(rows.var(axis=1, ddof=1, keepdims=True), 1e-300)
    return sums**2 * (n / (before * (n - before))) / variances


def _rises_less_falls(values: Floats) -> int:
    """From Kendall's τ_b, which SciPy finds in O(n log n)."""
    n, ties = len(values), np.unique(values, return_counts=True)[1].astype(float)
    pairs = n * (n - 1) / 2
    untied = pairs - np.sum(ties * (ties - 1)) / 2
    if not untied:
        return 0
    tau = kendalltau(np.arange(n), values, method="asymptotic").statistic
    return round(tau * math.sqrt(pairs * untied))


def _slope_of_rank(times: Floats, values: Floats, rank: int, pairs: int) -> float:
    """By bisection: the pairs whose slope is under b are those in which y − b t falls."""
    steps, centred = np.diff(values) / np.diff(times), times - times.mean()
    scale = np.ptp(values) / np.ptp(times)
    low, high = np.arcsinh([steps.min() / scale, steps.max() / scale])
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        under = (pairs - _rises_less_falls(values - scale * np.sinh(middle) * centred)) / 2
        low, high = (low, middle) if under > rank else (middle, high)
    return float(scale * np.sinh((low + high) / 2))
