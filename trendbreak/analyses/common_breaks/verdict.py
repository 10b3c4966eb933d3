"""The answer of the `common_breaks` analysis in plain words, and in one line."""

from dataclasses import dataclass

from analytics.common_breaks.date_tests import Estimates
from trendbreak.analyses.common_breaks.null import Null
from trendbreak.analyses.common_breaks.problem import Problem
from trendbreak.analyses.common_breaks.result import Bootstrap, Break, LagSet, Tests
from trendbreak.analyses.common_breaks.spec import CommonBreaksSpec, SystemSpec
from trendbreak.presentation import words
from trendbreak.results import Finding, found_date

_WIDE_LAGS = 0.15  # of the sample's length
_MOST_DATES_TOLD = 6


@dataclass(frozen=True)
class Answer:
    """The numbers that the verdict and the warnings speak of."""

    spec: CommonBreaksSpec
    problem: Problem
    null: Null
    found: Estimates
    tests: Tests
    breaks: list[Break]
    bootstrap: Bootstrap | None
    lag: LagSet | None


def rejects(p_value: float, spec: SystemSpec) -> bool:
    return p_value <= 1 - spec.level + 1e-12


def can_reject(spec: SystemSpec) -> bool:
    return rejects(1 / (1 + spec.draws), spec)


def verdict(answer: Answer) -> str:
    return " ".join(filter(None, [_test(answer), _dates(answer), _lag(answer)]))


def finding(answer: Answer) -> Finding:
    p = answer.tests.lr.p_bootstrap
    what = "common breaks" if answer.spec.hypothesis == "common" else "the restrictions"
    if p is None or not can_reject(answer.spec):
        conclusion = "not tested"
    else:
        conclusion = f"{'' if rejects(p, answer.spec) else 'no '}evidence against {what}"
    dates = [found_date(one.date, one.confidence_set) for one in answer.breaks if one.series == 0]
    return Finding(
        conclusion=conclusion, measure="bootstrap LR p-value", value=p, is_p_value=True, dates=dates
    )


def _lags_in_words(lags: list[int], noun: str) -> str:
    """A set of lags as its stretches, such as "−12 to 3 and 20 years"."""
    starts = [lag for at, lag in enumerate(lags) if not at or lags[at - 1] != lag - 1]
    ends = [lag for lag, after in zip(lags, [*lags[1:], None], strict=True) if after != lag + 1]
    if len(starts) > 3:
        zero = ", one of them at 0" if lags[0] < 0 < lags[-1] and 0 not in lags else ""
        return f"{lags[0]} to {lags[-1]} {noun}s, with gaps{zero}".replace("-", "−")
    spans = [str(a) if a == b else f"{a} to {b}" for a, b in zip(starts, ends, strict=True)]
    return f"{words.listed(spans)} {noun}s".replace("-", "−")


def _test(answer: Answer) -> str:
    spec, p = answer.spec, answer.tests.lr.p_bootstrap
    claim = f"the hypothesis that {answer.null.claim}"
    if p is None or not can_reject(spec):
        return (
            f"With {'too few' if spec.draws else 'no'} bootstrap draws there is no verdict on "
            f"{claim}: the asymptotic p-values reject too often to rely on."
        )
    strength = "evidence" if rejects(p, spec) else "no evidence"
    return (
        f"At the {words.percent(1 - spec.level)} level there is {strength} against {claim} "
        f"(bootstrap LR {words.p_equals(p, spec.draws)})."
    )


def _dates(answer: Answer) -> str:
    problem, found = answer.problem, answer.found
    if problem.system.total_breaks > _MOST_DATES_TOLD:
        return ""
    free, restricted = (
        problem.dates_by_series(one.dates[0]) for one in (found.free, found.restricted)
    )
    own = [
        f"{words.listed(dates)} for “{series.name}”"
        for dates, series in zip(free, problem.series, strict=True)
        if dates
    ]
    told = f"Left free, the dates are {'; '.join(own) if len(own) > 2 else ', and '.join(own)}."
    shared = {tuple(dates) for dates in restricted if dates}
    if free == restricted:
        return f"{told} These already meet the hypothesis."
    if answer.spec.hypothesis == "common" and len(shared) == 1:
        return f"{told} Held in common, the best fit is {words.listed(shared.pop())}."
    return told


def _lag(answer: Answer) -> str:
    spec, lag, p = answer.spec, answer.lag, answer.tests.lr.p_bootstrap
    if p is None or not can_reject(spec):
        return ""
    doubt = "The lack of evidence does not prove the hypothesis: other dates may fit about as well."
    if lag is None:
        return "" if rejects(p, spec) else doubt
    members, noun = lag.confidence_set, answer.problem.series[0].frequency.noun
    first, second = answer.breaks[lag.first].name, answer.breaks[lag.second].name
    told = (
        f"The {words.percent(spec.level)} confidence set for how long {second} comes after "
        f"{first} is {_lags_in_words(members, noun)}."
    )
    if rejects(p, spec):
        return told
    if not answer.null.fixes_lag:
        return f"{told} {doubt}"
    if members[-1] - members[0] > _WIDE_LAGS * answer.problem.system.length:
        return f"{told} That is so wide that “no evidence against” means little here."
    return f"{told} Agreement in timing does not show that one change caused the other."
