"""One question put to one series, under the paper's noise or under slow noise as well."""

from dataclasses import dataclass
from functools import cached_property

from analytics.arrays import Floats
from analytics.draws import can_reject
from analytics.noise.choice import FittedNoise, Resampling
from analytics.observations import Observations
from analytics.robust_break import fitted_noise
from analytics.robust_break.calibration import Calibration
from analytics.robust_break.inference import Search
from analytics.robust_break.models import STATISTICS, TestName
from analytics.robust_break.question import Question
from analytics.robust_break.union import UnionTest


def are_enough(draws: int, level: float) -> bool:
    """Whether a test could reject at half the significance level, as a union's member may need."""
    return can_reject(draws, (1 + level) / 2)


@dataclass(frozen=True, eq=False)
class Judge:
    """`tables` hold in white noise and in a random walk. Nothing is drawn until it is needed."""

    search: Search
    question: Question
    tables: Calibration
    observations: Observations
    draws: int
    seed: int

    @property
    def has_draws(self) -> bool:
        """With too few, slow noise is left out, and the union takes Bonferroni's bound."""
        return are_enough(self.draws, 1 - self.question.tail)

    @cached_property
    def evidence(self) -> Floats:
        return self.question.evidence(self.search.fits)

    @cached_property
    def slow_noise(self) -> FittedNoise:
        return fitted_noise.noise_of(self.search, self.observations, Resampling(noise="slow"))

    def calibration(self, *, slow: bool) -> Calibration:
        return self._raised if slow and self.has_draws else self.tables

    def union(self, *, slow: bool) -> UnionTest:
        if not self.has_draws:
            return UnionTest(self.question, self.tables, [])
        nulls = [self._in_walks, self._in_slow_noise.evidence] if slow else [self._in_walks]
        return UnionTest(self.question, self.calibration(slow=slow), nulls)

    def p_value(self, name: TestName, *, slow: bool) -> float:
        if name == "union":
            union = self.union(slow=slow)
            return union.p_value(union.smaller_p(self.evidence).item())
        p_values = self.question.p_values(self.evidence, self.calibration(slow=slow))
        return float(p_values[0, STATISTICS.index(name)])

    def p_value_without_walks(self) -> float:
        """If the noise is known to be slow noise, which returns to its trend in the end."""
        return self._in_slow_noise.least_squares_p_value(self.evidence[0])

    @cached_property
    def _in_walks(self) -> Floats:
        return fitted_noise.in_random_walks(self.search, self.question, self.draws, self.seed)

    @cached_property
    def _in_slow_noise(self) -> fitted_noise.SlowDraws:
        return fitted_noise.in_slow_noise(
            self.search, self.question, self.slow_noise, self.draws, self.seed
        )

    @cached_property
    def _raised(self) -> Calibration:
        return self.tables.raised_to(self._in_slow_noise.quantities)
