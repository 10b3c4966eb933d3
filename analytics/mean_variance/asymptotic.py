"""p-values and critical values from the limit distributions of Theorems 1 and 2."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats
from analytics.draws import simulated_critical_value, simulated_p_value
from analytics.mean_variance.limits import STEPS, Limit, LimitSource, kolmogorov_tail
from analytics.mean_variance.problems import JointProblem
from analytics.mean_variance.regression import Counts

_NARROWEST_USUAL_TRIM = 0.05


class Significance(NamedTuple):
    p_value: float
    critical_value: float | None


@dataclass(frozen=True)
class Limits:
    """`share` is h / T, which rounding and the size of the regression set apart from `trim`."""

    source: LimitSource
    changing: int
    trim: float
    share: float
    _draws: dict[JointProblem, Floats] = field(default_factory=dict)

    def significance(self, problem: JointProblem, statistic: float, level: float) -> Significance:
        if problem.family == "cusq":
            return Significance(kolmogorov_tail(statistic), None)
        draws = self.draws(problem)
        # A sequential test takes the largest of one independent statistic for each regime.
        m, n = problem.counts
        regimes = 1 + (problem.family == "seq") * (n if problem.subject == "variance" else m)
        tail = simulated_p_value(statistic, draws)
        return Significance(
            tail if regimes == 1 else 1 - (1 - tail) ** regimes,
            simulated_critical_value(draws, level ** (1 / regimes)),
        )

    def draws(self, problem: JointProblem) -> Floats:
        if problem not in self._draws:
            if problem.family == "seq":
                added = [Counts(0, 1) if problem.subject == "variance" else Counts(1, 0)]
            else:
                added = [problem.added(counts) for counts in problem.alternatives]
            self._draws[problem] = np.max([self._bound(counts) for counts in added], axis=0)
        return self._draws[problem]

    def _bound(self, added: Counts) -> Floats:
        """Equation 12. Rolling by one pairs each draw with an independent one."""
        m, n = added
        of_coefficients = self._supremum(self.changing, m) if m else 0
        of_variance = np.roll(self._supremum(1, n), 1) if n else 0
        return np.add(of_coefficients, of_variance) / (m + n)

    def _supremum(self, dimensions: int, breaks: int) -> Floats:
        trim = self.trim if self.trim >= _NARROWEST_USUAL_TRIM else max(self.trim, self.share)
        trim = min(trim, math.floor(STEPS / (breaks + 1)) / STEPS)
        return self.source(Limit.of(dimensions, trim, breaks))[:, breaks - 1]
