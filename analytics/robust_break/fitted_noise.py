"""The tests' null distributions at the sample's own length, in noise fitted to it.

The paper's critical values hold in white noise and in a random walk. Between the two, where slow
swings lie under weather, J stays small and PS and PSW reject too often.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analytics import terms
from analytics.arrays import Floats
from analytics.autoregression import projecting_out
from analytics.draws import map_draws, simulated_p_value
from analytics.noise.choice import FittedNoise, Resampling, fit_noise
from analytics.observations import Observations
from analytics.robust_break.geometry import regressors
from analytics.robust_break.inference import Search
from analytics.robust_break.question import Question
from analytics.robust_break.simulation import quantities_in
from analytics.robust_break.statistics import Fits, fit_dates

_WALKS_STREAM, _SLOW_STREAM = 1, 2
_VALUES_IN_CHUNK = 50_000


@dataclass(frozen=True, eq=False)
class SlowDraws:
    """Series of slow noise with no shift: the question's `evidence`, and all of a table's
    `quantities`, over (quantity, statistic or J, draw).
    """

    evidence: Floats
    quantities: Floats

    def least_squares_p_value(self, observed: Floats) -> float:
        """Of T⁻¹W against slow noise alone, which is how `trend` judges a bend."""
        return simulated_p_value(observed[0], self.evidence[:, 0])


def noise_of(search: Search, observations: Observations, resampling: Resampling) -> FittedNoise:
    """Noise like the residuals of the shifted trend, in the standardised series' units.

    To first order, a date that was searched for absorbs what a step at that date would.
    """
    columns = regressors(search.fits.model, search.fits.length, search.date)
    absorbing = columns
    if not search.known:
        absorbing = np.hstack([columns, terms.jumps(columns[:, 1], [search.date])])
    return fit_noise(
        observations, search.residuals, absorbing, resampling, detrend=projecting_out(columns)
    )


def in_random_walks(search: Search, question: Question, draws: int, seed: int) -> Floats:
    """The question's evidence, a row for each walk."""

    def walks(generator: np.random.Generator, count: int) -> Floats:
        return generator.standard_normal((count, search.fits.length)).cumsum(axis=1)

    return _drawn(search, walks, question.evidence, draws, (seed, _WALKS_STREAM))


def in_slow_noise(
    search: Search, question: Question, noise: FittedNoise, draws: int, seed: int
) -> SlowDraws:
    def measure(fits: Fits) -> Floats:
        quantities = np.moveaxis(quantities_in(fits, search.known), -1, 0)
        return np.concatenate([question.evidence(fits)[:, None], quantities], axis=1)

    found = _drawn(search, noise.simulate, measure, draws, (seed, _SLOW_STREAM))
    return SlowDraws(found[:, 0], np.moveaxis(found[:, 1:], 0, -1))


def _drawn(
    search: Search,
    simulate: Callable[[np.random.Generator, int], Floats],
    measure: Callable[[Fits], Floats],
    draws: int,
    seed: tuple[int, int],
) -> Floats:
    def work(generator: np.random.Generator, count: int) -> Floats:
        return measure(fit_dates(simulate(generator, count), search.fits.model, search.fits.dates))

    chunk = min(max(_VALUES_IN_CHUNK // search.fits.length, 8), 250)
    return map_draws(work, draws, seed, "Simulating the noise", chunk)
