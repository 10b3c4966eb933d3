"""The paper's testing problems, judged against slow noise.

Each kind of break is tested given the breaks of the other kind that are evident in the data,
whatever counts were asked for. So neither passes for the other because too few were allowed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from analytics.arrays import Floats, standardise
from analytics.draws import simulated_critical_value, simulated_p_value
from analytics.mean_variance.asymptotic import Limits, Significance
from analytics.mean_variance.evidence import Shapes, run_means
from analytics.mean_variance.problems import JointProblem
from analytics.mean_variance.regression import Counts, Dates
from analytics.mean_variance.scatter import Scatter, scatter_of
from analytics.mean_variance.shifts import Shifts
from analytics.mean_variance.testing import Kind, Outcome, Selector
from analytics.noise.slow import fit_slow_noise
from analytics.progress import stage

_STREAMS: dict[Kind, int] = {"coefficients": 1, "variance": 2}


@dataclass
class SlowExaminer(Selector):
    """Without `draws`, the paper's limit serves as a rule of thumb."""

    shapes: Shapes
    limits: Limits
    level: float = 0.95
    draws: int = 0
    seed: int = 0
    outcomes: dict[JointProblem, Outcome] = field(default_factory=dict)
    _ratios: dict[tuple[Kind, int, int], Floats] = field(default_factory=dict)

    @staticmethod
    def takes(problem: JointProblem) -> bool:
        """The plain likelihood ratios of the coefficients, and the CUSUM, have no slow form."""
        return problem.robust or problem.subject == "variance"

    @cached_property
    def scatter(self) -> Scatter:
        shapes = self.shapes
        dates = shapes.dates(shapes.evident)
        return scatter_of(shapes.observations, shapes.regression, dates, shapes.shortest)

    def shifts(self, shapes: Shapes, dates: Dates, fitted_at: Dates | None = None) -> Shifts:
        """Around breaks at `dates`, in the noise that breaks at `fitted_at` leave, or at those.

        `shapes` are the examiner's own, or their annual means.
        """
        regression, changes = shapes.regression, self.scatter.dates(self.scatter.evident)
        run = 1 if shapes is self.shapes else self.shapes.run
        deviations = run_means(self.scatter.deviations(changes) ** 2, run) ** 0.5
        shocks = standardise(run_means(self.scatter.shocks(changes), run)).values
        design = regression.design(dates if fitted_at is None else fitted_at) / deviations[:, None]
        noise = fit_slow_noise(shapes.observations, regression.y / deviations, design)
        return Shifts(regression, dates, deviations, noise, shocks)

    def examine(self, problems: Sequence[JointProblem]) -> list[Outcome]:
        for index, problem in enumerate(problems):
            if problem not in self.outcomes:
                with stage(index / len(problems), (index + 1) / len(problems)):
                    self.outcomes[problem] = self._outcome(problem)
        return [self.outcomes[problem] for problem in problems]

    def evident_breaks(self, kind: Kind) -> int:
        return self.scatter.evident if kind == "variance" else self.shapes.evident

    def further_chances(self, kind: Kind, most: Counts) -> tuple[bool, int]:
        """UDmax would raise the rate of false breaks. The evident count is tested in its place."""
        return False, self.evident_breaks(kind)

    def _outcome(self, problem: JointProblem) -> Outcome:
        statistics = self._statistics(problem)
        observed, drawn = float(statistics[0]), statistics[1:]
        simulated = None
        if self.draws:
            critical = simulated_critical_value(drawn, self.level)
            simulated = Significance(simulated_p_value(observed, drawn), critical)
        limit = simulated or self.limits.significance(problem, observed, self.level)
        most_added = 1 if problem.family == "seq" else max(problem.added(problem.counts))
        return Outcome(problem, observed, limit, simulated, most_added == 1, None)

    def _statistics(self, problem: JointProblem) -> Floats:
        """The data's and then the draws', divided by the number of breaks as in the paper."""
        m, n = problem.counts
        if problem.family == "seq":
            if problem.subject == "variance":
                return self._gained("variance", n, 1)
            return self._gained("coefficients", m, 1)
        added = [problem.added(counts) for counts in problem.alternatives]
        return np.max(
            [
                (self._gained("coefficients", 0, one.m) + self._gained("variance", 0, one.n))
                / sum(one)
                for one in added
            ],
            axis=0,
        )

    def _gained(self, kind: Kind, known: int, more: int) -> Floats:
        """The likelihood ratio of `more` breaks beyond the likeliest `known` ones."""
        if not more:
            return np.zeros(1 + self.draws)
        if (kind, known, more) not in self._ratios:
            seed = (self.seed, _STREAMS[kind], known)
            if kind == "variance":
                rows = self.scatter.ratios(self.scatter.dates(known), more, self.draws, seed)
            else:
                yearly = self.shapes.yearly
                shifts, shortest = self.shifts(yearly, yearly.dates(known)), yearly.shortest
                rows = shifts.ratios(shifts.data, shortest, more)
                if self.draws:
                    drawn = shifts.simulated_ratios(shortest, more, self.draws, seed)
                    rows = np.vstack([rows, drawn])
            self._ratios[kind, known, more] = rows[:, -1]
        return self._ratios[kind, known, more]
