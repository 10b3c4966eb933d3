"""The testing problems TP-1 to TP-10, and which of them a question needs."""

from itertools import product
from typing import Literal, NamedTuple

from analytics.mean_variance.regression import Counts

Family = Literal["sup", "udmax", "seq", "cusq"]
Subject = Literal["coefficients", "variance", "both"]


class JointProblem(NamedTuple):
    """`counts` are the alternative's for sup, the most for UDmax, and the null's for seq.

    A `robust` test has the Wald statistic of Section 4.2 in place of the coefficients' LR.
    """

    family: Family
    subject: Subject
    counts: Counts
    robust: bool = False

    @property
    def name(self) -> str:
        """The paper's: `sup_lr_2`, `udmax_wald_3`, `seq_lr_10`."""
        if self.family == "cusq":
            return "cusq"
        if self.family == "seq":
            number = 9 if self.subject == "coefficients" else 10
        else:
            number = {"variance": 2 if self.counts.m else 1, "coefficients": 3, "both": 4}[
                self.subject
            ]
        return f"{self.family}_{'wald' if self.robust else 'lr'}_{number}"

    @property
    def null(self) -> Counts:
        m, n = self.counts
        if self.family == "seq":
            return self.counts
        return Counts(m * (self.subject == "variance"), n * (self.subject == "coefficients"))

    @property
    def alternatives(self) -> list[Counts]:
        """The best fits that are compared with the null's."""
        if self.family != "udmax":
            return [self.counts] if self.family == "sup" else []
        pairs = zip(self.null, self.counts, strict=True)
        ranges = (range(min(null + 1, most), most + 1) for null, most in pairs)
        return [Counts(*pair) for pair in product(*ranges)]

    def added(self, alternative: Counts) -> Counts:
        return Counts(alternative.m - self.null.m, alternative.n - self.null.n)


CUSUM_OF_SQUARES = JointProblem("cusq", "both", Counts(0, 0))


def own_problems(counts: Counts, family: Family = "sup") -> list[JointProblem]:
    """The tests whose alternative has these counts, or for UDmax at most these."""
    m, n = counts
    problems = [JointProblem(family, "variance", counts)] if n else []
    subjects: list[Subject] = ["coefficients", "both"] if n else ["coefficients"]
    if m:
        problems += [
            JointProblem(family, subject, counts, robust)
            for subject in subjects
            for robust in (False, True)
        ]
    return problems


def grid_of_problems(most: Counts) -> list[JointProblem]:
    """Every cell of the paper's Tables 12 and 13."""
    problems = []
    for counts in map(Counts._make, product(range(most.m + 1), range(most.n + 1))):
        problems += own_problems(counts)
        at_most = {
            "coefficients": counts.m == most.m,
            "variance": counts.n == most.n,
            "both": counts == most,
        }
        problems += [one for one in own_problems(counts, "udmax") if at_most[one.subject]]
        if most.m:
            problems += [
                JointProblem("seq", "coefficients", counts, robust) for robust in (False, True)
            ]
        if most.n:
            problems.append(JointProblem("seq", "variance", counts))
    return problems


Problem = JointProblem  # its released name
