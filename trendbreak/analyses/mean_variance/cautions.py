"""Where the `mean_variance` analysis is weak for the data at hand."""

from collections.abc import Iterator

from analytics.mean_variance.testing import Kind
from trendbreak.analyses.mean_variance.verdict import KINDS, Answer
from trendbreak.presentation import words
from trendbreak.presentation.seasonal import seasonal_cautions

_NOTABLE_AUTOCORRELATION = 0.3


def cautions(answer: Answer) -> Iterator[str]:
    yield from seasonal_cautions(answer.model.series)
    yield from _about_p_values(answer)
    yield from _about_noise(answer)
    for kind in KINDS:
        yield from _about_count(answer, kind)
        yield from _about_dates(answer, kind)
    if not answer.exhaustive:
        yield (
            "The search was not exhaustive: there were too many ways to place these breaks. It "
            "started from several points, and other dates may fit slightly better."
        )


def _about_p_values(answer: Answer) -> Iterator[str]:
    spec = answer.spec
    if answer.bootstrap_reason:
        cause = f"The paper's limit theory does not apply, because {answer.bootstrap_reason}"
        if spec.p_values == "asymptotic":
            yield f"{cause}. Its p-values, which you asked for, may mislead: use the bootstrap."
        elif spec.draws:
            yield f"{cause}, so the p-values come from a bootstrap."
        else:
            yield f"{cause}. The tests need bootstrap draws for their p-values."
    resampled = any(test.p_bootstrap is not None for test in answer.tests)
    if resampled and 1 / (1 + spec.draws) > 1 - spec.level + 1e-12:
        yield f"With {words.plural(spec.draws, 'draw')} no test can reject at this level. Use more."


def _about_noise(answer: Answer) -> Iterator[str]:
    spec, model, correlation = answer.spec, answer.model, answer.autocorrelation
    if answer.wanders:
        yield (
            "The series is very persistent, or has a trend that the regression lacks. Its slow "
            "wandering is hard to tell from breaks: add a trend or lags, or take differences."
        )
    elif abs(correlation) > _NOTABLE_AUTOCORRELATION:
        yield (
            f"The residuals are serially correlated ({words.number(correlation, 2)} at lag 1). The "
            "plain LR tests of the coefficients are then unreliable, so the verdict uses the "
            "robust Wald test, which can miss a real shift in such noise. An autoregressive term "
            "with a fixed coefficient often sharpens it."
        )
    if model.most.n and answer.short_regimes:
        yield (
            f"A regime may be as short as {model.shortest} observations, too few to measure a "
            "variance well, and the tests then reject too often. Raise the trimming."
        )
    if spec.variance_breaks == 0 and answer.rejects("coefficients"):
        yield (
            "The test assumes a constant variance, and a change in variance can pass for one in "
            f"the {answer.noun('coefficients')}. Let the variance break too, to check."
        )
    if spec.coefficient_breaks == 0 and answer.rejects("variance"):
        yield (
            "The test assumes constant coefficients, and a shift in the mean can pass for a change "
            "in variance. Let the coefficients break too, to check."
        )


def _about_count(answer: Answer, kind: Kind) -> Iterator[str]:
    steps, noun = answer.steps(kind), answer.noun(kind)
    binds = bool(steps) and steps[-1].rejects and steps[-1].test.p_value is not None
    if not binds and answer.omits_breaks(kind):
        also = " and can pass for changes in variance" * (kind == "coefficients")
        yield (
            f"A fit with {answer.evident_breaks[kind]} breaks in the {noun} is far better. Breaks "
            f"that are left out weaken the tests{also}: allow more."
        )
    if binds:
        yield (
            f"There is evidence of more breaks in the {noun} than the {steps[-1].breaks} allowed. "
            "Raise the most breaks of that kind; a gradual change also looks like this."
        )


def _about_dates(answer: Answer, kind: Kind) -> Iterator[str]:
    model, noun = answer.model, answer.noun(kind)
    length, shortest = len(model.regression), model.shortest
    edges = {model.date(shortest), model.date(length - shortest)}
    for one in answer.of_kind(kind):
        if one.date in edges:
            yield (
                f"The break in the {noun} in {one.date} is at the edge of what the trimming "
                "allows, so the true date may lie beyond it. Try less trimming."
            )
        elif len(one.confidence_set) > length / 2:
            yield (
                f"The confidence set of the break in the {noun} in {one.date} covers more than "
                "half of the sample, so the data say little about its date."
            )
