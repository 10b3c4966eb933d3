"""The world that draws come from (Section 5): fitted trends, plus noise like their residuals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from analytics import terms
from analytics.arrays import Floats, Ints
from analytics.autoregression import BIAS_DRAWS, Autoregression, Detrend
from analytics.blocks import MovingBlocks
from analytics.common_breaks.search import candidate_cost
from analytics.common_breaks.system import Samples, System, hinges, steps
from analytics.draws import draws_until_clear, map_draws, simulated_p_value
from analytics.noise import choice
from analytics.noise.slow import SlowNoise
from analytics.noise.stacks import StackedNoise
from analytics.observations import Observations

_LARGEST_CHUNK = 100
_NUMBERS_IN_A_CHUNK = 1_000_000

Statistics = Callable[[Samples], Floats]


@dataclass(frozen=True, eq=False)
class SystemWorld:
    """`trends` is series × time, and bends at `dates`."""

    system: System
    dates: Ints
    trends: Floats
    noise: StackedNoise | SlowNoise | Autoregression | MovingBlocks

    @property
    def slow_noise(self) -> StackedNoise | None:
        return self.noise if isinstance(self.noise, StackedNoise) else None

    def draw(self, generator: np.random.Generator, count: int) -> Samples:
        return Samples(self.trends + self.noise.simulate(generator, count).mT)

    def simulate(self, statistics: Statistics, draws: int, seed: int, label: str) -> Floats:
        return map_draws(self._work(statistics), draws, seed, label, self._chunk)

    def quick_p_value(
        self, observed: float, statistics: Statistics, draws: int, seed: int, level: float
    ) -> float:
        work, label = self._work(statistics), "The other treatment of the noise"
        drawn = draws_until_clear(observed, work, draws, seed, level, label, self._chunk)
        return simulated_p_value(observed, drawn)

    def _work(self, statistics: Statistics) -> Callable[[np.random.Generator, int], Floats]:
        return lambda generator, count: statistics(self.draw(generator, count))

    @property
    def _chunk(self) -> int:
        """Chunks shrink as the system grows, to bound memory and to keep Cancel prompt."""
        system = self.system
        numbers = system.length * (2 * system.total_breaks + len(system.breaks))
        chunk = min(_LARGEST_CHUNK, _NUMBERS_IN_A_CHUNK // numbers, 1e5 // candidate_cost(system))
        return max(int(chunk), 1)


def papers_resampling(
    draws: int = 999,
    seed: int = 0,
    ar_order: int | Literal["auto"] = 1,
    bias_draws: int = BIAS_DRAWS,
) -> choice.Resampling:
    """The paper's bias-corrected VAR(1). An order of "auto" is chosen by BIC."""
    return choice.Resampling(draws, seed, ar_order=ar_order, bias_draws=bias_draws)


def restricted_world(
    sample: Samples, system: System, dates: Ints, resampling: choice.Resampling
) -> SystemWorld:
    """The paper's, for tests on the dates: Kilian's correction of the VAR alone.

    A false restriction leaves a bend in the residuals, which already passes for persistence.
    Correcting for the fitted breaks as well would cost the Wald tests much of their power.
    """
    regressors = fitted_terms(system, dates, estimated=False)
    return _world(sample, system, dates, resampling, regressors, None, drifting=False)


@dataclass(frozen=True, eq=False)
class DateWorlds:
    """The worlds for questions about the dates of a sample whose best dates are `free_dates`."""

    sample: Samples
    system: System
    free_dates: Ints
    resampling: choice.Resampling

    @cached_property
    def free(self) -> SystemWorld:
        return bootstrap_world(
            self.sample, self.system, self.free_dates, self.resampling, drifting=True
        )

    def at(self, dates: Ints) -> SystemWorld:
        """The world in which these restricted dates are true.

        Slow noise is that of the free fit. Fitted under a false restriction, it would take the
        misfit for a slow swing, and explain the evidence away.
        """
        if self.resampling.noise == "short":
            return restricted_world(self.sample, self.system, dates, self.resampling)
        residuals = self.sample.fit(self.system, dates[None]).residuals[0]
        return replace(self.free, dates=dates, trends=self.sample.values[0] - residuals)


def bootstrap_world(
    sample: Samples,
    system: System,
    dates: Ints,
    resampling: choice.Resampling,
    *,
    drifting: bool = False,
    tested: Sequence[int] | None = None,
) -> SystemWorld:
    """For dates found freely. The noise allows for the persistence that they absorb.

    Short noise leaves the straight line's share out, as in the paper: correcting it too makes the
    test for one more break reject too seldom in short samples.

    Slow noise sets aside only the terms of the `tested` series. Another's bend would hide, in
    every series, the very swing that the test may take for a break.
    """
    bends, shifts = hinges(system.length, dates), steps(system.length, dates)
    bases = [np.linalg.qr(np.vstack([bends[part], shifts[part]]).T)[0] for part in system.parts]

    def detrend(noise: Floats) -> Floats:
        paths = noise.mT.copy()
        for index, basis in enumerate(bases):
            paths[:, index] -= (paths[:, index] @ basis) @ basis.T
        return paths.mT

    own = dates if tested is None else dates[np.isin(system.equations, tested)]
    regressors = fitted_terms(system, own, estimated=True)
    return _world(sample, system, dates, resampling, regressors, detrend, drifting=drifting)


def fitted_terms(system: System, dates: Ints, *, estimated: bool) -> Floats:
    """The line and the bends. To first order, estimating a date is regressing on a step there."""
    times = np.arange(1.0, system.length + 1)
    shifts = terms.jumps(times, dates if estimated else [])
    return np.hstack([terms.line(times), terms.bends(times, dates), shifts])


def _world(
    sample: Samples,
    system: System,
    dates: Ints,
    resampling: choice.Resampling,
    regressors: Floats,
    detrend: Detrend | None,
    *,
    drifting: bool,
) -> SystemWorld:
    residuals = sample.fit(system, dates[None]).residuals[0]
    observations = Observations.evenly(residuals.T, system.spacing)
    noise = choice.fit_noise(
        observations, residuals.T, regressors, resampling, detrend=detrend, drifting=drifting
    )
    source = noise.source if isinstance(noise, choice.ShortNoise) else noise
    return SystemWorld(system, dates, sample.values[0] - residuals, source)


# Released names.
World, Resampling = SystemWorld, papers_resampling
