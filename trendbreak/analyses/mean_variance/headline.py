"""The answer of the `mean_variance` analysis in two short sentences."""

from statistics import NormalDist

from analytics.mean_variance.testing import KINDS, Kind
from trendbreak.analyses.mean_variance.answer import JointAnswer
from trendbreak.presentation import words
from trendbreak.presentation.headline import within_limit
from trendbreak.presentation.strays import stray_aside

_MOST_DATES = 3


def headline(answer: JointAnswer) -> str:
    """Where a long one does not fit, it goes without its sizes."""
    series = answer.model.series
    period = words.span(series.date(1), series.date(len(series)), series)
    return within_limit(
        lambda names: _worded(answer, f"{names[0]} ({period})", sizes=True),
        [series.name],
        lambda names: _worded(answer, f"{names[0]} ({period})", sizes=False),
    )


def _worded(answer: JointAnswer, subject: str, *, sizes: bool) -> str:
    kinds = [kind for kind in KINDS if answer.deciding_test(kind)]
    if not kinds:
        return f"No break was looked for in {subject}."
    if not all(answer.rejects(kind) is not None for kind in kinds):
        return _untested(answer, subject)
    changed = [kind for kind in kinds if answer.rejects(kind)]
    aside = stray_aside(answer.model.series, answer.strays)
    if not changed:
        nouns = [_noun(answer, kind) for kind in kinds]
        if not aside and (rate := _steady_rate(answer)):
            nouns_text = words.listed(nouns, "or")
            return f"{subject} {rate}. There is no evidence of a break in its {nouns_text}."
        text = f"There is no evidence that the {words.listed(nouns, 'or')} of {subject} changed."
        return f"{text} {aside}".strip()
    first = changed[0]
    text = f"The {_noun(answer, first)} of {subject} {_change(answer, first, sizes)}."
    if aside := aside or "The series curves or wanders, so dates may mislead." * answer.wanders:
        return f"{text} {aside}"
    for kind in (kind for kind in kinds if kind != first):
        noun = _noun(answer, kind)
        if kind in changed:
            text += f" Its {noun} {_change(answer, kind, sizes=False)}."
        else:
            text += f" There is no evidence that its {noun} changed."
    return text


def _noun(answer: JointAnswer, kind: Kind) -> str:
    if kind == "variance":
        is_fast = answer.tests_fast_part and answer.rejects(kind)
        return "short-term variability" if is_fast else "variability"
    if answer.model.trend and answer.noun(kind) == "mean":
        return "level"
    return "behaviour" if answer.noun(kind) == "coefficients" else answer.noun(kind)


def _change(answer: JointAnswer, kind: Kind, sizes: bool) -> str:
    dates = answer.when(kind)
    if len(dates) > _MOST_DATES:
        return f"changed {len(dates)} times"
    after = f"after {words.listed(dates)}"
    if len(dates) > 1 and not answer.steps(kind):
        return f"changed, and the {len(dates)} breaks assumed fit best {after}"
    shown = answer.sizes(kind)
    if len(dates) > 1 or not shown or (kind == "variance" and answer.tests_fast_part):
        return f"changed {after}"
    if kind == "variance":
        old, new = (regime.variance**0.5 for regime in answer.variance_regimes)
        amount = f" by {100 * abs(new / old - 1):,.0f}%"
    else:
        old, new = (regime.mean for regime in answer.coefficient_regimes)
        amount = f" from {shown[0]} to {answer.quantity(shown[1])}"
    return f"{'rose' if new > old else 'fell'}{amount * sizes} {after}"


def _steady_rate(answer: JointAnswer) -> str:
    """Of one line through the whole sample, where its interval leaves out 0."""
    if len(answer.slopes) != 1:
        return ""
    (slope,), series = answer.slopes, answer.model.series
    margin = slope.standard_error * NormalDist().inv_cdf((1 + answer.spec.level) / 2)
    if abs(slope.value) <= margin:
        return ""
    unit = words.slope_unit(series.units, series)
    rate = words.number(abs(slope.value) * unit.factor, 2)
    return f"{'rose' if slope.value > 0 else 'fell'} by {rate} {unit.label}"


def _untested(answer: JointAnswer, subject: str) -> str:
    found = [
        f"in {_noun(answer, kind)} after {words.listed(dates)}"
        if len(dates) <= 2
        else f"in {_noun(answer, kind)} {len(dates)} times"
        for kind in KINDS
        if (dates := answer.when(kind))
    ]
    fit = f"changes {', and '.join(found)}" if found else "has no break"
    return f"The best fit to {subject} {fit}. This has not been tested."
