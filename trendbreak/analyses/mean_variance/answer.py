"""What the words of a `mean_variance` result are drawn from."""

import math
from dataclasses import dataclass, field

from analytics import draws
from analytics.mean_variance.testing import KINDS, Kind
from trendbreak.analyses.mean_variance.model import TREND, Model
from trendbreak.analyses.mean_variance.result import (
    Break,
    BreakTest,
    Coefficient,
    CoefficientRegime,
    SelectionStep,
    VarianceRegime,
)
from trendbreak.analyses.mean_variance.spec import MeanVarianceSpec
from trendbreak.presentation import words


@dataclass(frozen=True)
class JointAnswer:
    """`wanders` says that the residuals are too persistent for the chosen noise. `trend_log_odds`
    are in favour of a trend that the regression lacks. With slow noise, `papers_counts` are the
    numbers of breaks that the paper's own tests show, and `tests_fast_part` says that the
    innovations, whose variance is tested, are only a part of the residuals.
    """

    spec: MeanVarianceSpec
    model: Model
    tests: list[BreakTest]
    selection: list[SelectionStep]
    breaks: list[Break]
    coefficient_regimes: list[CoefficientRegime]
    variance_regimes: list[VarianceRegime]
    exhaustive: bool
    bootstrap_reason: str | None
    autocorrelation: float
    evident_breaks: dict[Kind, int]
    short_regimes: bool
    wanders: bool = False
    tests_fast_part: bool = False
    trend_log_odds: float = -math.inf
    strays: list[str] = field(default_factory=list)
    papers_counts: dict[Kind, int] = field(default_factory=dict)

    @property
    def is_slow(self) -> bool:
        return self.spec.noise == "slow"

    @property
    def is_plain(self) -> bool:
        """Whether the regression is a level or a line, with no lags or regressors."""
        return len(self.model.regression.terms) == 1 + self.model.trend

    def of_kind(self, kind: Kind) -> list[Break]:
        return [one for one in self.breaks if one.kind == kind]

    def omits_breaks(self, kind: Kind) -> bool:
        """Whether BIC favours more breaks of this kind than are allowed."""
        return self.evident_breaks[kind] > self.model.most[KINDS.index(kind)]

    def steps(self, kind: Kind) -> list[SelectionStep]:
        return [step for step in self.selection if step.test.subject == kind]

    def noun(self, kind: Kind) -> str:
        terms = self.model.regression.terms
        if kind == "variance" and len(terms) > 1:
            return "error variance"
        only_mean = all(term.is_constant for term in terms if term.changes)
        if kind == "coefficients" and only_mean:
            return "mean"
        return "trend" if kind == "coefficients" and self.is_plain else kind

    def deciding_test(self, kind: Kind) -> BreakTest | None:
        """The test of no break of this kind on which the verdict rests."""
        if steps := self.steps(kind):
            return next((step for step in steps if step.rejects), steps[0]).test
        counts = tuple(len(self.of_kind(one)) for one in KINDS)
        names = ["sup_wald_3"] if kind == "coefficients" else ["sup_lr_1", "sup_lr_2"]
        return next((t for t in self.tests if t.name in names and (t.m, t.n) == counts), None)

    def rejects(self, kind: Kind) -> bool | None:
        """None where there is no valid test."""
        test = self.deciding_test(kind)
        if test is None or test.p_value is None:
            return None
        return draws.rejects(test.p_value, self.spec.level)

    def cannot_reject(self, test: BreakTest) -> bool:
        simulated = test.p_bootstrap is not None
        return simulated and not draws.can_reject(self.spec.draws, self.spec.level)

    def when(self, kind: Kind) -> list[str]:
        return [words.when(one.date, self.model.series) for one in self.of_kind(kind)]

    def quantity(self, text: str) -> str:
        units = self.model.series.units
        return f"{text}%" if units == "%" else words.with_units(text, units)

    def sizes(self, kind: Kind) -> list[str]:
        """Each regime's standard deviation, or its mean where the regression is no more."""
        if kind == "variance":
            return [words.number(regime.variance**0.5) for regime in self.variance_regimes]
        if len(self.model.regression.terms) > 1:
            return []
        means = [regime.coefficients[0] for regime in self.coefficient_regimes]
        precision = (0, 2 * min(mean.standard_error for mean in means))
        return [words.estimate(mean.value, precision) for mean in means]

    @property
    def slopes(self) -> list[Coefficient]:
        """Each regime's, where the regression is a line."""
        if not (self.model.trend and self.is_plain):
            return []
        every = (one for regime in self.coefficient_regimes for one in regime.coefficients)
        return [one for one in every if one.name == TREND]
