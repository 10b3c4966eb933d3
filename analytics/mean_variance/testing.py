"""Tests with their p-values, and Section 6's choice of the numbers of breaks."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from analytics.draws import rejects, simulated_critical_value, simulated_p_value
from analytics.mean_variance.asymptotic import Limits, Significance
from analytics.mean_variance.bootstrap import bootstrap
from analytics.mean_variance.problems import JointProblem
from analytics.mean_variance.regression import Counts
from analytics.mean_variance.statistics import Statistics
from analytics.progress import report, stage

Kind = Literal["coefficients", "variance"]
KINDS: tuple[Kind, ...] = ("coefficients", "variance")


class Outcome(NamedTuple):
    problem: JointProblem
    statistic: float
    asymptotic: Significance
    bootstrap: Significance | None
    exhaustive: bool
    plain_forms: tuple[float, float] | None

    @property
    def significance(self) -> Significance:
        return self.bootstrap or self.asymptotic


class Step(NamedTuple):
    """One test of the selection, and the number of breaks that stands after it."""

    outcome: Outcome
    rejects: bool
    breaks: int


class Selector(ABC):
    """Chooses the numbers of breaks by the tests that a subclass computes."""

    level: float
    outcomes: dict[JointProblem, Outcome]

    @abstractmethod
    def examine(self, problems: Sequence[JointProblem]) -> list[Outcome]: ...

    @abstractmethod
    def evident_breaks(self, kind: Kind) -> int:
        """The count that an information criterion favours."""

    @abstractmethod
    def further_chances(self, kind: Kind, most: Counts) -> tuple[bool, int]:
        """Whether UDmax follows a first test that fails, and a count to test after any failure."""

    def choose(self, most: Counts, automatic: Sequence[Kind]) -> tuple[Counts, list[Step]]:
        """The counts of the `automatic` kinds, with the others as in `most`; and every step."""
        counts, steps = dict(zip(KINDS, most, strict=True)), []
        for index, kind in enumerate(automatic):
            with stage(index / len(automatic), (index + 1) / len(automatic)):
                own = self.select(kind, most)
            counts[kind] = chosen(own)
            steps += own
        return Counts(*counts.values()), steps

    def select(self, kind: Kind, most: Counts) -> list[Step]:
        """Test for one more break until a test fails, allowing the most of the other kind.

        A test of one more can miss a change that is later undone, hence the `further_chances`.
        At the most, a last test says whether that limit binds.
        """
        of_coefficients = kind == "coefficients"
        limit = most.m if of_coefficients else most.n
        steps: list[Step] = []

        def one_more(breaks: int) -> JointProblem:
            null = Counts(breaks, most.n) if of_coefficients else Counts(most.m, breaks)
            return JointProblem("seq", kind, null, robust=of_coefficients)

        def shows(problem: JointProblem, claimed: int) -> bool:
            with stage(1 - 0.6 ** len(steps), 1 - 0.6 ** (len(steps) + 1)):
                (outcome,) = self.examine([problem])
            rejected = rejects(outcome.significance.p_value, self.level)
            steps.append(
                Step(outcome, rejected, min(claimed, limit) if rejected else chosen(steps))
            )
            return rejected

        at_once, ahead = self.further_chances(kind, most)
        several = JointProblem("udmax", kind, most, robust=of_coefficients)
        while (breaks := chosen(steps)) < limit:
            if not (
                shows(one_more(breaks), breaks + 1)
                or (not breaks and at_once and shows(several, 1))
                or (ahead > breaks + 1 and shows(one_more(ahead - 1), ahead))
            ):
                return steps
        if limit and not any(step.outcome.problem == one_more(limit) for step in steps):
            shows(one_more(limit), limit)
        return steps


@dataclass
class Examiner(Selector):
    """The paper's tests, each computed once. With `draws`, p-values come from the bootstrap."""

    statistics: Statistics
    limits: Limits
    level: float = 0.95
    draws: int = 0
    seed: int = 0
    outcomes: dict[JointProblem, Outcome] = field(default_factory=dict)

    def examine(self, problems: Sequence[JointProblem]) -> list[Outcome]:
        by_null: dict[Counts, list[JointProblem]] = {}
        for problem in dict.fromkeys(problems):
            if problem not in self.outcomes:
                by_null.setdefault(problem.null, []).append(problem)
        for index, group in enumerate(by_null.values()):
            with stage(index / len(by_null), (index + 1) / len(by_null)):
                report(0, "Searching for dates")
                self.outcomes |= {problem: self._by_limit(problem) for problem in group}
                self._add_bootstrap([problem for problem in group if problem.family != "cusq"])
        return [self.outcomes[problem] for problem in problems]

    def evident_breaks(self, kind: Kind) -> int:
        """The count that BIC favours."""
        models = self.statistics.models
        if kind == "variance":
            return models.evident_variance_breaks
        return models.evident.partition.counts.m

    def further_chances(self, kind: Kind, most: Counts) -> tuple[bool, int]:
        """UDmax (Section 4.3), and the count that BIC favours."""
        limit = most[KINDS.index(kind)]
        return (True, min(self.evident_breaks(kind), limit)) if limit > 1 else (False, 0)

    def _by_limit(self, problem: JointProblem) -> Outcome:
        statistic, models = self.statistics.of(problem), self.statistics.models
        searched = [problem.null, *problem.alternatives]
        return Outcome(
            problem,
            statistic,
            self.limits.significance(problem, statistic, self.level),
            None,
            all(models.found(counts).exhaustive for counts in searched),
            self.statistics.plain_forms(problem),
        )

    def _add_bootstrap(self, problems: list[JointProblem]) -> None:
        if not (self.draws and problems):
            return
        columns = bootstrap(self.statistics, problems, self.draws, self.seed).T
        for problem, draws in zip(problems, columns, strict=True):
            outcome = self.outcomes[problem]
            critical = simulated_critical_value(draws, self.level)
            significance = Significance(
                simulated_p_value(outcome.statistic, draws),
                critical if critical < float("inf") else None,
            )
            self.outcomes[problem] = outcome._replace(bootstrap=significance)


def chosen(steps: Sequence[Step]) -> int:
    return steps[-1].breaks if steps else 0
