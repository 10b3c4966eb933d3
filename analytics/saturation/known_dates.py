"""A record against a list of eruptions: potency and gauge, and the superposed epoch analysis."""

from dataclasses import dataclass

import numpy as np
from scipy.special import bdtrc

from analytics.arrays import Floats, Ints
from analytics.draws import map_draws

_EPOCH_STREAM = 3
_ONE_EVENT = 2  # years


@dataclass(frozen=True)
class Agreement:
    """Within one tolerance. `covered` is the share of all dates that lie that near an eruption."""

    detected: int
    unexplained: int
    potency: float | None
    gauge: float | None
    covered: float


def distances(dates: Ints, others: Ints) -> Floats:
    """From each date to the nearest of the others."""
    padded = np.concatenate([[-np.inf], np.sort(others), [np.inf]])
    after = np.searchsorted(padded, dates)
    return np.minimum(dates - padded[after - 1], padded[after] - dates)


def agreement(found: Ints, listed: Ints, searched: Ints, tolerance: int) -> Agreement:
    """Potency is the share of eruptions found; gauge, the share of other dates given an event."""
    detected = int(np.count_nonzero(distances(listed, found) <= tolerance))
    unexplained = int(np.count_nonzero(distances(found, listed) > tolerance))
    quiet = int(np.count_nonzero(distances(searched, listed) > tolerance))
    return Agreement(
        detected=detected,
        unexplained=unexplained,
        potency=detected / len(listed) if len(listed) else None,
        gauge=unexplained / quiet if quiet else None,
        covered=1 - quiet / len(searched),
    )


def coincidence_p_value(found: Ints, listed: Ints, searched: Ints, tolerance: int) -> float:
    """The chance that as many of the years `found` would lie near a listed one at random.

    A run of close events is one event in the wrong shape, and counts once, by its first year.
    """
    years = np.unique(found)
    apart = years[np.diff(years, prepend=-np.inf) > max(2 * tolerance, _ONE_EVENT)]
    counted = agreement(apart, listed, searched, tolerance)
    matched = len(apart) - counted.unexplained
    return float(bdtrc(matched - 1, len(apart), counted.covered)) if matched else 1.0


@dataclass(frozen=True)
class Composite:
    """Anomalies from the mean of the `before` periods ahead of each eruption, by lag."""

    lags: Ints
    count: int
    mean: Floats
    deviation: Floats
    chance_band: Floats | None


def superposed_epochs(
    values: Floats, positions: Ints, before: int, after: int, level: float, draws: int, seed: int
) -> Composite | None:
    """Figure 7. The band holds the composite of as many random dates, lag by lag."""
    usable = np.unique(positions[(positions >= before) & (positions < len(values) - after)])
    if len(usable) < 2:
        return None
    windows = np.lib.stride_tricks.sliding_window_view(values, before + after + 1)
    epochs = windows - windows[:, :before].mean(axis=1, keepdims=True)

    def composites(generator: np.random.Generator, count: int) -> Floats:
        picks = generator.integers(0, len(epochs), (count, len(usable)))
        return np.array([epochs[dates].mean(axis=0) for dates in picks])

    band = None
    if draws:
        drawn = map_draws(composites, draws, (seed, _EPOCH_STREAM), "Random epochs", chunk=250)
        band = np.quantile(drawn, [(1 - level) / 2, (1 + level) / 2], axis=0)
    observed = epochs[usable - before]
    lags = np.arange(-before, after + 1)
    return Composite(lags, len(usable), observed.mean(axis=0), observed.std(axis=0, ddof=1), band)
