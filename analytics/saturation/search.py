"""The choice of a search, and the model that it selects."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from analytics.arrays import Floats, Ints
from analytics.saturation.diagnostics import reduce_congruently
from analytics.saturation.lasso import Lasso, Penalty
from analytics.saturation.multi_path import MultiPath
from analytics.saturation.problem import SaturatedDesign
from analytics.saturation.split_half import SplitHalf

Method = Literal["multi_path", "split_half", "lasso"]


@dataclass(frozen=True)
class Strategy:
    method: Method = "multi_path"
    alpha: float = 0.01
    penalty: Penalty = "fixed"
    diagnostics: bool = False


@dataclass(frozen=True)
class Selected:
    """`set_aside` names the diagnostics that failed before any indicator was removed."""

    members: Ints
    settled: bool
    effort: float
    set_aside: Collection[str] = ()

    def repeats_within(self, limits: float, draws: int) -> int:
        """How many of `draws` searches as hard as this one fit in so many limits of work."""
        return draws if draws * self.effort <= limits else int(limits / self.effort)


class Search:
    """Prepared once for a problem, and then run on any number of standardised series."""

    def __init__(self, problem: SaturatedDesign, strategy: Strategy, ar: int = 0) -> None:
        self.problem, self.strategy, self.ar = problem, strategy, ar
        self.engine: MultiPath | SplitHalf | Lasso
        if strategy.method == "lasso":
            self.engine = Lasso(problem, strategy.alpha, strategy.penalty)
        else:
            kind = MultiPath if strategy.method == "multi_path" else SplitHalf
            self.engine = kind(problem, strategy.alpha)

    def __call__(self, values: Floats) -> Selected:
        selection = self.engine.select(values)
        if not (self.strategy.diagnostics and self.strategy.method == "multi_path"):
            return Selected(selection.members, selection.settled, selection.effort)
        members, set_aside = reduce_congruently(
            self.problem, values, selection, self.strategy.alpha, self.ar
        )
        return Selected(members, selection.settled, selection.effort, set_aside)

    def affordable(self, draws: int, *, new_lags: bool = False) -> int:
        """Fewer draws where one search is costly. The cost is a count of operations.

        With `new_lags` each draw changes the forced regressors, so nothing can be prepared once.
        """
        length, candidates = self.problem.length, len(self.problem.space.squares)
        rate = self.strategy.alpha * candidates
        if self.strategy.method == "multi_path":
            cost = candidates * (2000 + 60 * rate + rate**2 / 10)
        elif self.strategy.method == "split_half":
            cost = candidates * length * (length / 4 if new_lags else 1)
        else:
            steps = length if self.strategy.penalty == "cross_validated" else 2 * rate + 10
            cost = steps * (candidates * length + 300_000)
        return min(draws, max(int(8e9 / cost), 2))
