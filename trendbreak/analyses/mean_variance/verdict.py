"""The answer of the `mean_variance` analysis in plain words, and in one line."""

from dataclasses import dataclass

from analytics.mean_variance.testing import Kind
from trendbreak.analyses.mean_variance.model import Model
from trendbreak.analyses.mean_variance.result import (
    Break,
    BreakTest,
    CoefficientRegime,
    SelectionStep,
    VarianceRegime,
)
from trendbreak.analyses.mean_variance.spec import MeanVarianceSpec
from trendbreak.presentation import words
from trendbreak.results import Finding, found_date

KINDS: tuple[Kind, ...] = ("coefficients", "variance")
_PERSISTENT = 0.6  # the residuals' correlation at lag 1


@dataclass(frozen=True)
class Answer:
    """The numbers that the verdict and the warnings speak of."""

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

    @property
    def wanders(self) -> bool:
        """Whether the noise, or every regime's autoregression, is near a unit root."""
        lags = [index for index, term in enumerate(self.model.regression.terms) if term.lag]
        persistence = min(
            sum(regime.coefficients[index].value for index in lags)
            for regime in self.coefficient_regimes
        )
        return self.autocorrelation > 0.85 or persistence > 0.97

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
        return "mean" if kind == "coefficients" and only_mean else kind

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
        return test.p_value <= 1 - self.spec.level + 1e-12


def verdict(answer: Answer) -> str:
    sentences = [part(answer, kind) for kind in KINDS for part in (_claim, _sizes, _doubt)]
    return " ".join(filter(None, sentences))


def finding(answer: Answer) -> Finding:
    decisions = {kind: answer.rejects(kind) for kind in KINDS}
    changed = [kind for kind in KINDS if decisions[kind]]
    if changed:
        conclusion = f"evidence of a change in {words.listed(changed)}"
    elif False in decisions.values():
        conclusion = "no evidence of a change"
    else:
        conclusion = "not tested"
    kind = next((kind for kind in KINDS if answer.deciding_test(kind)), KINDS[0])
    test = answer.deciding_test(kind)
    return Finding(
        conclusion=conclusion,
        measure=f"p-value of no change in the {kind}",
        value=test.p_value if test else None,
        is_p_value=True,
        dates=[found_date(one.date, one.confidence_set) for one in answer.breaks],
    )


def _claim(answer: Answer, kind: Kind) -> str:
    noun, count = answer.noun(kind), len(answer.of_kind(kind))
    test, rejects = answer.deciding_test(kind), answer.rejects(kind)
    if test is None:
        return f"No break in the {noun} was looked for."
    dates = _dates_with_sets(answer, kind)
    breaks = "a break" if count == 1 else words.plural(count, "break")
    if test.p_value is None:
        if answer.steps(kind):
            favoured = f"{breaks} in the {noun}, in {dates}" if count else f"no break in the {noun}"
            return f"A quick rule, which is not a test, favours {favoured}."
        return f"With {breaks} in the {noun}, the best fit puts {_it(count)} in {dates}."
    draws = answer.spec.draws if test.p_bootstrap is not None else None
    p = words.p_equals(test.p_value, draws)
    if rejects and answer.steps(kind):
        return f"There is evidence that the {noun} changed ({p}), with {breaks} in {dates}."
    if rejects:
        return (
            f"There is evidence that the {noun} changed ({p}). With {breaks} assumed, the best "
            f"fit puts {_it(count)} in {dates}."
        )
    level = words.percent(1 - answer.spec.level)
    denial = f"There is no evidence, at the {level} level, that the {noun} changed ({p})."
    if answer.omits_breaks(kind):
        denial += " But the test is weak when it allows too few breaks, as it seems to here."
    elif kind == "coefficients" and (answer.wanders or answer.autocorrelation > _PERSISTENT):
        denial += " But the series is so persistent that the test can miss a real change."
    if not count:
        return denial
    listed = words.listed([one.date for one in answer.of_kind(kind)])
    return f"{denial} With {breaks} assumed all the same, the best fit is {listed}."


def _doubt(answer: Answer, kind: Kind) -> str:
    """What is known to make the test of the variance reject when it should not."""
    if kind != "variance" or not answer.rejects(kind):
        return ""
    if answer.omits_breaks("coefficients"):
        noun = answer.noun("coefficients")
        return f"But this may only reflect breaks in the {noun} beyond those allowed."
    return "But with regimes this short the test rejects too often." * answer.short_regimes


def _it(count: int) -> str:
    return "it" if count == 1 else "them"


def _dates_with_sets(answer: Answer, kind: Kind) -> str:
    label = f"{words.percent(answer.spec.level)} confidence set: "
    return words.listed(
        [
            f"{one.date} ({'' if index else label}{_extent(one.confidence_set)})"
            for index, one in enumerate(answer.of_kind(kind))
        ]
    )


def _extent(dates: list[str]) -> str:
    return words.span(dates[0], dates[-1]) + ", with gaps" * (len(words.runs(dates)) > 1)


def _sizes(answer: Answer, kind: Kind) -> str:
    if not answer.of_kind(kind) or answer.rejects(kind) is False:
        return ""
    alone = len(answer.model.regression.terms) == 1
    if kind == "variance":
        what = "The standard deviation" if alone else "The errors' standard deviation"
        values = [regime.variance**0.5 for regime in answer.variance_regimes]
        shown = [words.number(value) for value in values]
    elif alone:
        means = [regime.coefficients[0] for regime in answer.coefficient_regimes]
        precision = (0, 2 * min(mean.standard_error for mean in means))
        what, shown = "The mean", [words.estimate(mean.value, precision) for mean in means]
    else:
        return ""
    units = answer.model.series.units
    path = f"from {shown[0]} to {', then '.join(shown[1:])}"
    return f"{what} went {path}{'' if units in ('', '%') else ' '}{units}."
