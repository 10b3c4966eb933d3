"""One test with power in both calm and wandering noise: T⁻¹W joined with PS, or with PSW.

Its statistic s is the smaller of the two p-values. Under no shift, P(s ≤ a) lies between a, where
the two always agree, and 2a, where they never do. It is simulated in each kind of noise, and the
largest value counts. In white noise T⁻¹W tends to 0, so there it is a.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.arrays import Floats
from analytics.draws import simulated_p_value
from analytics.robust_break.calibration import Calibration, PValue
from analytics.robust_break.models import STATISTICS, Statistic, stationary_statistic
from analytics.robust_break.question import Question


@dataclass(frozen=True, eq=False)
class UnionTest:
    """`nulls` hold the question's evidence in series with no shift, an array for each noise."""

    question: Question
    calibration: Calibration
    nulls: Sequence[Floats]

    @property
    def members(self) -> tuple[Statistic, Statistic]:
        return stationary_statistic(self.question.null), "w"

    def smaller_p(self, evidence: Floats) -> Floats:
        columns = [STATISTICS.index(member) for member in self.members]
        return self.question.p_values(evidence, self.calibration)[:, columns].min(axis=1)

    @cached_property
    def _null_draws(self) -> list[Floats]:
        return [np.sort(self.smaller_p(evidence)) for evidence in self.nulls]

    def p_value(self, smaller: float) -> float:
        """Without draws it is 2s, Bonferroni's bound."""
        simulated = (simulated_p_value(-smaller, -draws) for draws in self._null_draws)
        return float(np.clip(max(simulated, default=1.0), smaller, min(2 * smaller, 1)))

    def p(self, smaller: float) -> PValue:
        """With the side on which the true value lies, where a member's table has ended."""
        least = self.calibration.least_tail
        at_end = smaller <= least or not self.nulls
        return PValue(self.p_value(smaller), "at_most" if at_end else None)

    @cached_property
    def member_level(self) -> float:
        """The union rejects when a member's p-value is below this."""
        tail = self.question.tail
        ranks = (math.floor(tail * (len(draws) + 1) + 1e-9) for draws in self._null_draws)
        ends = (
            draws[rank - 1] if rank else 0.0
            for draws, rank in zip(self._null_draws, ranks, strict=True)
        )
        return float(np.clip(min(ends, default=0.0), tail / 2, tail))

    def rejections(self, evidence: Floats) -> Floats:
        return (self.smaller_p(evidence) < self.member_level).astype(float)
