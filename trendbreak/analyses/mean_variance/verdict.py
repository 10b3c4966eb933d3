"""The answer of the `mean_variance` analysis in plain words, and in one line."""

from collections.abc import Iterator

from analytics.mean_variance.testing import KINDS as KINDS
from analytics.mean_variance.testing import Kind
from trendbreak.analyses.mean_variance.answer import JointAnswer
from trendbreak.presentation import words
from trendbreak.presentation.noise import papers_disagree
from trendbreak.results import Finding, found_date

_REASONS = {
    "coefficients": "its test does not use the sharpness of a shift, and loses power in red noise",
    "variance": "it tests the residuals with their slow swings left in, and leans on extremes",
}


def verdict(answer: JointAnswer) -> str:
    sentences = [part(answer, kind) for kind in KINDS for part in (_claim, _sizes, _doubt)]
    return " ".join(filter(None, [_trend(answer), *sentences, *_disagreements(answer)]))


def finding(answer: JointAnswer) -> Finding:
    decisions = {kind: answer.rejects(kind) for kind in KINDS}
    changed = [kind for kind in KINDS if decisions[kind]]
    if changed:
        conclusion = f"evidence of a change in {words.listed(changed)}"
    elif False in decisions.values():
        conclusion = "no evidence of a change"
    else:
        conclusion = "not tested"
    # Version 2 gives the p-value that the conclusion rests on.
    kinds = changed if changed and answer.spec.version > 1 else KINDS
    kind = next((kind for kind in kinds if answer.deciding_test(kind)), KINDS[0])
    test = answer.deciding_test(kind)
    return Finding(
        conclusion=conclusion,
        measure=f"p-value of no change in the {kind}",
        value=test.p_value if test else None,
        is_p_value=True,
        dates=[found_date(one.date, one.confidence_set) for one in answer.breaks],
    )


def _claim(answer: JointAnswer, kind: Kind) -> str:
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
    if answer.cannot_reject(test):
        denial += " With so few draws the test cannot reject."
    if answer.omits_breaks(kind):
        denial += " But the test is weak when it allows too few breaks, as it seems to here."
    elif kind == "coefficients" and answer.wanders:
        denial += " But the series is so persistent that the test can miss a real change."
    if not count:
        return denial
    listed = words.listed(answer.when(kind))
    return f"{denial} With {breaks} assumed all the same, the best fit is {listed}."


def _doubt(answer: JointAnswer, kind: Kind) -> str:
    """What is known to make the test of the variance reject when it should not."""
    if kind != "variance" or not answer.rejects(kind):
        return ""
    if answer.is_slow:
        step = answer.model.series.step_noun
        fast = (
            f"The evidence is from the changes from one {step} to the next, not the longer swings."
        )
        return fast * answer.tests_fast_part
    if answer.omits_breaks("coefficients"):
        noun = answer.noun("coefficients")
        return f"But this may only reflect breaks in the {noun} beyond those allowed."
    return "But with regimes this short the test rejects too often." * answer.short_regimes


def _it(count: int) -> str:
    return "it" if count == 1 else "them"


def _dates_with_sets(answer: JointAnswer, kind: Kind) -> str:
    label = f"{words.percent(answer.spec.level)} confidence set: "
    return words.listed(
        [
            f"{date} ({'' if index else label}{_extent(answer, one.confidence_set)})"
            for index, (date, one) in enumerate(
                zip(answer.when(kind), answer.of_kind(kind), strict=True)
            )
        ]
    )


def _extent(answer: JointAnswer, dates: list[str]) -> str:
    series = answer.model.series
    gaps = len(words.runs(dates, series)) > 1
    return words.span(dates[0], dates[-1], series) + ", with gaps" * gaps


def _sizes(answer: JointAnswer, kind: Kind) -> str:
    if not answer.of_kind(kind) or answer.rejects(kind) is False:
        return ""
    if kind == "coefficients" and answer.noun(kind) == "trend":
        unit = words.slope_unit(answer.model.series.units, answer.model.series)
        slopes = [words.number(one.value * unit.factor, 2) for one in answer.slopes]
        return (
            f"The slope went {_path(slopes)} {unit.label}. Here the level may jump at a break "
            "too, so the breaks can differ from the bends of an unbroken trend."
        )
    if not (shown := answer.sizes(kind)):
        return ""
    alone = len(answer.model.regression.terms) == 1
    spread = "The standard deviation" if alone else "The errors' standard deviation"
    return f"{spread if kind == 'variance' else 'The mean'} went {answer.quantity(_path(shown))}."


def _path(values: list[str]) -> str:
    return f"from {values[0]} to {', then '.join(values[1:])}"


def _trend(answer: JointAnswer) -> str:
    chosen = answer.spec.trend == "auto" and answer.model.trend
    return "A trend describes the series better than level stretches do, so one is kept." * chosen


def _disagreements(answer: JointAnswer) -> Iterator[str]:
    for kind, theirs in answer.papers_counts.items():
        ours = len(answer.of_kind(kind)) if answer.rejects(kind) else 0
        if theirs == ours:
            continue
        found = words.plural(theirs, "break") if theirs else "no evidence of a break"
        conclusion = f"finds {found} in the {answer.noun(kind)}"
        if answer.bootstrap_reason:
            conclusion += " by its tabulated critical values"
        if theirs > ours and kind == "coefficients":
            yield papers_disagree(conclusion)
        else:
            yield f"The papers' treatment of the noise {conclusion}: {_REASONS[kind]}."


Answer = JointAnswer  # its released name
