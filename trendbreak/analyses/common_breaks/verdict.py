"""The answer of the `common_breaks` analysis in plain words, and in one line."""

from dataclasses import dataclass, field
from functools import partial

from analytics import draws
from analytics.common_breaks.assumptions import is_adrift
from analytics.common_breaks.date_tests import Estimates
from trendbreak.analyses.common_breaks.doubts import Jumps, aside
from trendbreak.analyses.common_breaks.null import Null
from trendbreak.analyses.common_breaks.problem import SystemProblem
from trendbreak.analyses.common_breaks.result import Bootstrap, Break, LagSet, Tests
from trendbreak.analyses.common_breaks.spec import CommonBreaksSpec, SystemSpec
from trendbreak.presentation import words
from trendbreak.presentation.headline import within_limit
from trendbreak.presentation.noise import papers_disagree
from trendbreak.results import Finding, found_date

_WIDE_LAGS = 0.15  # of the sample's length
_MOST_DATES_TOLD = 6
_MOST_IN_A_HEADLINE = 3


@dataclass(frozen=True)
class DatesAnswer:
    """The numbers that the verdict and the advice speak of.

    `faint` and `pulled` index the `breaks`: see `analytics.common_breaks.assumptions`.
    """

    spec: CommonBreaksSpec
    problem: SystemProblem
    null: Null
    found: Estimates
    tests: Tests
    breaks: list[Break]
    bootstrap: Bootstrap | None
    lag: LagSet | None
    faint: tuple[int, ...] = ()
    pulled: tuple[int, ...] = ()
    jumps: Jumps = field(default_factory=dict)

    @property
    def rejected(self) -> bool | None:
        return outcome(self.tests.lr.p_bootstrap, self.spec)

    @property
    def is_mixed(self) -> bool:
        """Whether a rejection rests on dates that the series do not show one by one."""
        alone = outcome(self.tests.ols_wald.p_bootstrap, self.spec)
        return bool(self.rejected and self.pulled and alone is False)

    @property
    def shared_dates(self) -> list[str] | None:
        """The restricted dates, if the hypothesis gives every series that bends the same."""
        restricted = self.problem.dates_by_series(self.found.restricted.dates[0])
        shared = {tuple(dates) for dates in restricted if dates}
        return list(shared.pop()) if self.spec.hypothesis == "common" and len(shared) == 1 else None

    @property
    def own_dates_elsewhere(self) -> list[str]:
        """The dates of the series one by one, if their one shared date lies far from them all."""
        problem, separate = self.problem, self.found.separate[0]
        if len(self.shared_dates or []) != 1:
            return []
        adrift = is_adrift(problem.system, self.found.restricted.dates[0, 0], separate)
        return [problem.date(date) for date in sorted(set(separate))] * adrift


def rejects(p_value: float, spec: SystemSpec) -> bool:
    return draws.rejects(p_value, spec.level)


def can_reject(spec: SystemSpec) -> bool:
    return draws.can_reject(spec.draws, spec.level)


def outcome(p_value: float | None, spec: SystemSpec) -> bool | None:
    """Whether the test rejects. None where there are too few draws for a test."""
    return rejects(p_value, spec) if p_value is not None and can_reject(spec) else None


def other_treatment(
    spec: SystemSpec, bootstrap: Bootstrap | None, rejected: bool | None, claim: str
) -> str:
    """A sentence if the paper's noise concludes otherwise. `claim` follows “finds evidence”."""
    theirs = outcome(bootstrap.p_short_noise if bootstrap else None, spec)
    if theirs is None or theirs == rejected:
        return ""
    if theirs:
        return papers_disagree(f"finds evidence {claim}")
    return (
        f"The papers' treatment of the noise finds no evidence {claim}, because it can take the "
        "misfit itself for persistent noise."
    )


def together(names: list[str]) -> str:
    """Series in a headline."""
    if len(names) > _MOST_IN_A_HEADLINE:
        return f"{names[0]} and {len(names) - 1} other series"
    return words.listed(names)


def headline(answer: DatesAnswer) -> str:
    return within_limit(partial(_headline, answer), [one.name for one in answer.problem.series])


def verdict(answer: DatesAnswer) -> str:
    papers = other_treatment(answer.spec, answer.bootstrap, answer.rejected, "against it")
    return " ".join(filter(None, [_test(answer), papers, _dates(answer), _lag(answer)]))


def finding(answer: DatesAnswer) -> Finding:
    what = "common breaks" if answer.spec.hypothesis == "common" else "the restrictions"
    conclusions = {True: f"evidence against {what}", False: f"no evidence against {what}"}
    return Finding(
        conclusion="not tested" if answer.rejected is None else conclusions[answer.rejected],
        measure="bootstrap LR p-value",
        value=answer.tests.lr.p_bootstrap,
        is_p_value=True,
        dates=[
            found_date(one.date, one.confidence_set) for one in answer.breaks if one.series == 0
        ],
    )


def _headline(answer: DatesAnswer, names: list[str]) -> str:
    conclusion, detail = _conclusion_and_detail(answer, names)
    return f"{conclusion} {aside(answer.problem, answer.jumps, names) or detail}".strip()


def _conclusion_and_detail(answer: DatesAnswer, names: list[str]) -> tuple[str, str]:
    counts, during = answer.problem.system.breaks, f"{answer.problem.period},"
    who = together([name for name, count in zip(names, counts, strict=True) if count])
    free = _free_dates_in_brief(answer)
    if answer.rejected is None:
        return f"{during} the timing of the bends in {who} is not yet tested.", free
    if answer.faint and not answer.rejected:
        one = answer.breaks[answer.faint[0]]
        if max(counts) == 1 and len(answer.faint) == len(answer.breaks) > 1:
            return f"{during} {who} have no clear bends, so there is little timing to compare.", ""
        others = together([name for at, name in enumerate(names) if at != one.series])
        which = "no clear bend" if counts[one.series] == 1 else "fewer clear bends than assumed"
        return (
            f"{during} {names[one.series]} has {which}, so the data say little about how "
            f"its timing compares with {others}."
        ), ""
    if answer.spec.hypothesis != "common":
        strength = "evidence" if answer.rejected else "no evidence"
        return f"{during} there is {strength} against the stated timing of bends in {who}.", free
    if answer.is_mixed:
        return (
            f"{during} the evidence that {who} changed slope at different times is mixed: it "
            "shows when they are fitted together, but not one by one."
        ), ""
    if answer.rejected:
        return f"{during} there is evidence that {who} changed slope at different times.", free
    if own := answer.own_dates_elsewhere:
        return (
            f"{during} {who} may have changed slope together.",
            f"The date is unclear: {answer.problem.when(*answer.shared_dates or [])} if fitted "
            f"together, but {words.span(own[0], own[-1], answer.problem.series[0])} one by one.",
        )
    shared = answer.shared_dates
    few = shared and len(shared) <= _MOST_IN_A_HEADLINE
    when = f", in {answer.problem.when(*shared)}" if shared and few else ""
    doubt = "There is no evidence of different dates."
    if (
        (lag := answer.lag)
        and answer.null.fixes_lag
        and (most := max(map(abs, lag.confidence_set)))
    ):
        apart = words.plural(most, answer.problem.series[0].frequency.noun)
        doubt = f"Dates up to {apart} apart would fit too."
    return f"{during} {who} may have changed slope together{when}.", doubt


def _free_dates_in_brief(answer: DatesAnswer) -> str:
    """In the order of the series, where each has at most one."""
    if max(answer.problem.system.breaks) > 1 or len(answer.breaks) > _MOST_IN_A_HEADLINE:
        return ""
    dates = [one.date for one in answer.breaks]
    return f"The best {'dates are' if len(dates) > 1 else 'date is'} {answer.problem.when(*dates)}."


def _lags_in_words(lags: list[int], noun: str) -> str:
    """A set of lags as its stretches, such as "−12 to 3 and 20 years"."""
    starts = [lag for at, lag in enumerate(lags) if not at or lags[at - 1] != lag - 1]
    ends = [lag for lag, after in zip(lags, [*lags[1:], None], strict=True) if after != lag + 1]
    if len(starts) > 3:
        zero = ", one of them at 0" if lags[0] < 0 < lags[-1] and 0 not in lags else ""
        return f"{lags[0]} to {lags[-1]} {noun}s, with gaps{zero}".replace("-", "−")
    spans = [str(a) if a == b else f"{a} to {b}" for a, b in zip(starts, ends, strict=True)]
    return f"{words.listed(spans)} {noun}s".replace("-", "−")


def _test(answer: DatesAnswer) -> str:
    spec, p = answer.spec, answer.tests.lr.p_bootstrap
    claim = f"the hypothesis that {answer.null.claim}"
    if p is None or answer.rejected is None:
        return (
            f"With {'too few' if spec.draws else 'no'} bootstrap draws there is no verdict on "
            f"{claim}: the asymptotic p-values reject too often to rely on."
        )
    strength = "evidence" if answer.rejected else "no evidence"
    return (
        f"At the {words.percent(1 - spec.level)} level there is {strength} against {claim} "
        f"(bootstrap LR {words.p_equals(p, spec.draws)})."
    )


def _dates(answer: DatesAnswer) -> str:
    problem, found = answer.problem, answer.found
    if problem.system.total_breaks > _MOST_DATES_TOLD:
        return ""
    free, restricted = (
        problem.dates_by_series(one.dates[0]) for one in (found.free, found.restricted)
    )
    own = [
        f"{problem.when(*dates)} for “{series.name}”"
        for dates, series in zip(free, problem.series, strict=True)
        if dates
    ]
    told = f"Left free, the dates are {'; '.join(own) if len(own) > 2 else ', and '.join(own)}."
    if free == restricted:
        return f"{told} These already meet the hypothesis."
    if shared := answer.shared_dates:
        return f"{told} Held in common, the best fit is {problem.when(*shared)}."
    return told


def _lag(answer: DatesAnswer) -> str:
    spec, lag = answer.spec, answer.lag
    if answer.rejected is None:
        return ""
    doubt = "The lack of evidence does not prove the hypothesis: other dates may fit about as well."
    if lag is None:
        return "" if answer.rejected else doubt
    members, noun = lag.confidence_set, answer.problem.series[0].frequency.noun
    first, second = answer.breaks[lag.first].name, answer.breaks[lag.second].name
    told = (
        f"The {words.percent(spec.level)} confidence set for how long {second} comes after "
        f"{first} is {_lags_in_words(members, noun)}."
    )
    if answer.rejected:
        return told
    if not answer.null.fixes_lag:
        return f"{told} {doubt}"
    if members[-1] - members[0] > _WIDE_LAGS * answer.problem.system.length:
        return f"{told} That is so wide that “no evidence against” means little here."
    return f"{told} Agreement in timing does not show that one change caused the other."


Answer = DatesAnswer  # its released name
