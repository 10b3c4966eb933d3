"""The world that draws come from (Section 5): fitted trends, plus Kilian's bias-corrected VAR."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.autoregression import (
    BIAS_DRAWS,
    Autoregression,
    Detrend,
    bias_corrected_autoregression,
)
from analytics.common_breaks.search import candidate_cost
from analytics.common_breaks.system import Samples, System, hinges, steps
from analytics.draws import map_draws

_LARGEST_CHUNK = 100
_NUMBERS_IN_A_CHUNK = 1_000_000


@dataclass(frozen=True)
class Resampling:
    """An order of "auto" is chosen by BIC."""

    draws: int = 999
    seed: int = 0
    ar_order: int | Literal["auto"] = 1
    bias_draws: int = BIAS_DRAWS


@dataclass(frozen=True, eq=False)
class World:
    """`trends` is series × time, and bends at `dates`."""

    system: System
    dates: Ints
    trends: Floats
    noise: Autoregression

    def draw(self, generator: np.random.Generator, count: int) -> Samples:
        return Samples(self.trends + self.noise.simulate(generator, count).mT)

    def simulate(
        self, statistics: Callable[[Samples], Floats], draws: int, seed: int, label: str
    ) -> Floats:
        """Chunks shrink as the system grows, to bound memory and to keep Cancel prompt."""
        system = self.system
        numbers = system.length * (2 * system.total_breaks + len(system.breaks))
        chunk = min(_LARGEST_CHUNK, _NUMBERS_IN_A_CHUNK // numbers, 1e5 // candidate_cost(system))
        return map_draws(
            lambda generator, count: statistics(self.draw(generator, count)),
            draws,
            seed,
            label,
            chunk=max(int(chunk), 1),
        )


def restricted_world(sample: Samples, system: System, dates: Ints, resampling: Resampling) -> World:
    """The paper's, for tests on the dates: Kilian's correction of the VAR alone.

    A false restriction leaves a bend in the residuals, which already passes for persistence.
    Correcting for the fitted breaks as well would cost the Wald tests much of their power.
    """
    return _world(sample, system, dates, resampling, None)


def bootstrap_world(sample: Samples, system: System, dates: Ints, resampling: Resampling) -> World:
    """For dates found freely. The bias that is corrected includes the persistence they absorb.

    The straight line's share is left out, as in the paper: correcting it too makes the test for
    one more break reject too seldom in short samples.
    """
    # To first order, estimating a date is regressing on a step there.
    bends, shifts = hinges(system.length, dates), steps(system.length, dates)
    bases = [np.linalg.qr(np.vstack([bends[part], shifts[part]]).T)[0] for part in system.parts]

    def detrend(noise: Floats) -> Floats:
        paths = noise.mT.copy()
        for index, basis in enumerate(bases):
            paths[:, index] -= (paths[:, index] @ basis) @ basis.T
        return paths.mT

    return _world(sample, system, dates, resampling, detrend)


def _world(
    sample: Samples, system: System, dates: Ints, resampling: Resampling, detrend: Detrend | None
) -> World:
    residuals = sample.fit(system, dates[None]).residuals[0]
    noise = bias_corrected_autoregression(
        residuals.T,
        resampling.ar_order,
        resampling.seed,
        detrend=detrend,
        bias_draws=resampling.bias_draws,
    )
    return World(system, dates, sample.values[0] - residuals, noise)
