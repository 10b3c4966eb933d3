"""Where a system's tests are weak for these data, as advice."""

import math
from collections.abc import Iterator, Sequence

from analytics.arrays import Ints
from analytics.common_breaks import assumptions
from analytics.common_breaks.confidence import MOST_DATES
from analytics.draws import can_reject, monte_carlo_error, rejects
from analytics.trend.search import LEAST_REGIME
from trendbreak.analyses.common_breaks.doubts import jump_cautions
from trendbreak.analyses.common_breaks.problem import SystemProblem
from trendbreak.analyses.common_breaks.refusals import affordable_draws, quoted
from trendbreak.analyses.common_breaks.verdict import DatesAnswer
from trendbreak.presentation import words
from trendbreak.results import Advice, caution, note
from trendbreak.settings import settings

_WIDE_SET = 0.8  # of the dates that the trimming allows
_WIDE_BANDWIDTH = 0.15  # of the sample
_USUAL_DRAWS = 999
_MANY_DRAWS = 9999
_LOW_TRIM = 0.05


def cautions(answer: DatesAnswer) -> list[Advice]:
    problem, dates = answer.problem, answer.found.free.dates[0]
    return [
        *map(note, answer.null.notes),
        *jump_cautions(problem, answer.jumps),
        *search(answer.found.exhaustive),
        *close_call(problem, answer.tests.lr.p_bootstrap),
        *_tests(answer),
        *edges(problem, dates),
        *_faint_breaks(answer),
        *_pulled_dates(answer),
        *_sets(answer),
        *noise(problem, dates),
    ]


def search(exhaustive: bool, bootstrap: object = None) -> Iterator[Advice]:
    if not exhaustive:
        yield note(
            "The search was not exhaustive, because the dates have too many combinations: these "
            "are the best that a local search found. Fewer breaks or more trimming allow an "
            "exhaustive one."
        )


def close_call(problem: SystemProblem, p_value: float | None) -> Iterator[Advice]:
    spec, alpha = problem.spec, 1 - problem.spec.level
    if p_value is None:
        return
    if not can_reject(spec.draws, spec.level):
        yield _with_more_draws(
            problem,
            f"With {words.plural(spec.draws, 'draw')}, no test can reject at the "
            f"{words.percent(alpha)} level, and confidence sets are too narrow.",
            max(_USUAL_DRAWS, math.ceil(2 / alpha)),
        )
    elif abs(p_value - alpha) < 2 * monte_carlo_error((p_value + alpha) / 2, spec.draws):
        yield _with_more_draws(
            problem,
            f"This is a close call: with {words.plural(spec.draws, 'draw')}, the p-value is within "
            f"simulation error of {alpha:.3g}.",
            _MANY_DRAWS,
        )


def edges(problem: SystemProblem, dates: Ints) -> Iterator[Advice]:
    system = problem.system
    if not (held := assumptions.dates_at_edges(system, dates)):
        return
    regime = words.plural(system.shortest, problem.series[0].frequency.noun)
    text = (
        f"The trimming's edge, a regime of {regime}, holds back "
        f"{_some([problem.break_name(index) for index in held])}."
    )
    if system.shortest > max(_LOW_TRIM * system.length, LEAST_REGIME):
        yield caution(text, "Allow shorter regimes", {"trim": _LOW_TRIM})
    else:
        yield note(f"{text} So short a regime may be a few unusual values, and no lasting change.")


def noise(
    problem: SystemProblem, dates: Ints, tested: Sequence[int] = (), given: int | None = None
) -> Iterator[Advice]:
    """`tested` are the series that are tried with one more break, and one is `given` it."""
    sample, system, slow = problem.sample, problem.system, problem.spec.noise == "slow"
    wandering = assumptions.wandering_series(sample, system, dates, slow=slow)
    if wandering and not slow:
        yield caution(
            f"The residuals of {quoted(problem.series, wandering)} wander almost like a random "
            "walk. Noise with a short memory imitates that only roughly, so the p-values may be "
            "wrong.",
            "Allow for slow swings",
            {"noise": "slow"},
        )
    elif doubtful := [index for index in wandering if index in tested]:
        if given is not None and given in doubtful:
            yield caution(
                f"Even with the extra break, straight lines fit “{problem.series[given].name}” "
                "poorly: what is left curves or wanders more than natural swings do. The date may "
                "stand for a gradual change, for several, or for a random walk."
            )
        if others := [index for index in doubtful if index != given]:
            yield caution(
                f"The fit leaves more than natural swings in {quoted(problem.series, others)}, "
                "where a bend may be missing too: the test adds one break to one series."
            )
    elif wandering:
        yield note(
            f"Straight lines only sum up {quoted(problem.series, wandering)}: what is left curves "
            "or wanders. A date may stand for a gradual change."
        )
    if members := assumptions.tied_series(problem.residuals(dates), assumptions.NEARLY_COLLINEAR):
        change = problem.spec.without_series(members[-1])
        yield caution(
            f"{quoted(problem.series, members)} are nearly collinear, as a mean is beside its "
            "members. The system's dates then hang on their small differences, such as rounding.",
            f"Remove “{problem.series[members[-1]].name}”" if change else None,
            change,
        )


def _with_more_draws(problem: SystemProblem, text: str, wanted: int) -> Advice:
    draws = min(wanted, settings().max_draws, affordable_draws(problem.system, problem.scanned))
    if draws <= problem.spec.draws:
        return note(text)
    return caution(text, f"Use {words.plural(draws, 'draw')}", {"draws": draws})


def _tests(answer: DatesAnswer) -> Iterator[Advice]:
    spec, tests = answer.spec, answer.tests
    walds = {"GLS-Wald": tests.gls_wald, "OLS-Wald": tests.ols_wald}
    if missing := [name for name, test in walds.items() if test.statistic is None]:
        text = (
            f"The dates' covariance matrix is singular or negative, which leaves out "
            f"{words.listed(missing)}."
        )
        remedy = ("Use the Bartlett kernel", {"kernel": "bartlett"})
        yield note(text, *remedy) if spec.kernel == "tukey_hanning" else note(text)
    residuals = answer.problem.residuals(answer.found.free.dates[0]).T
    widest = _WIDE_BANDWIDTH * len(residuals)
    if spec.bandwidth != "andrews" and spec.smoothing.bandwidth(residuals) > widest:
        yield note(
            "So wide a bandwidth understates the long-run variance: the Wald tests' asymptotic "
            "p-values may be far too small, and the normal intervals too narrow.",
            "Choose it from the data",
            {"bandwidth": "andrews"},
        )
    if (rejected := answer.rejected) is None:
        return
    if others := [
        name
        for name, test in walds.items()
        if test.p_bootstrap is not None and rejects(test.p_bootstrap, spec.level) != rejected
    ]:
        yield note(
            f"The bootstrap tests disagree: LR {'rejects' if rejected else 'does not reject'}, "
            f"unlike {words.listed(others)}. The verdict rests on LR."
        )


def _faint_breaks(answer: DatesAnswer) -> Iterator[Advice]:
    if not answer.faint:
        return
    spec, names = answer.spec, [answer.breaks[index].name for index in answer.faint]
    text = (
        f"The change in slope is small beside the noise at {_some(names)}. A break that does not "
        "exist has no date to test."
    )
    counts = set(spec.breaks) - {0}
    if spec.hypothesis == "common" and not spec.pair and min(counts) > 1:
        fewer = [max(count - 1, 0) for count in spec.breaks]
        yield caution(text, "Assume one break fewer", {"breaks": fewer})
    else:
        yield caution(f"{text} Ask first whether there is one more break.")


def _pulled_dates(answer: DatesAnswer) -> Iterator[Advice]:
    if not (pulled := [index for index in answer.pulled if index not in answer.faint]):
        return
    one, alone = answer.breaks[pulled[0]], answer.problem.date(answer.found.separate[0, pulled[0]])
    severity = caution if answer.is_mixed or answer.own_dates_elsewhere else note
    yield severity(moved(answer.problem, one.name, alone, one.date))


def moved(problem: SystemProblem, name: str, alone: str, together: str) -> str:
    return (
        f"Fitted alone, {name} falls in {problem.when(alone)}, not {problem.when(together)}. The "
        "system moves it to suit what the series' residuals share, so it also reflects how they "
        "drift apart."
    )


def _sets(answer: DatesAnswer) -> Iterator[Advice]:
    spec, system = answer.spec, answer.problem.system
    if system.total_breaks > MOST_DATES:
        if spec.lag_set or spec.date_sets:
            yield note(f"Confidence sets are left out: they are for at most {MOST_DATES} breaks.")
    elif (spec.lag_set or spec.date_sets) and not spec.draws:
        text = "Confidence sets are left out: they need bootstrap draws."
        more = _with_more_draws(answer.problem, text, _USUAL_DRAWS)
        yield note(text, more.action, more.change)
    elif answer.rejected is False and answer.null.fixes_lag and not spec.lag_set:
        yield note(
            "“No evidence” says little if dates far apart fit as well.",
            "Find the lags that fit",
            {"lag_set": True},
        )
    allowed = [system.length - (count + 1) * system.shortest + 1 for count in system.breaks]
    if wide := [
        one.name
        for one in answer.breaks
        if len(one.confidence_set or []) >= max(_WIDE_SET * allowed[one.series], 2)
    ]:
        yield note(
            f"The confidence set spans most of the sample for {_some(wide)}, so the data say "
            "little about the timing."
        )


def _some(names: list[str]) -> str:
    return words.listed(names) if len(names) <= 3 else f"{len(names)} of the breaks"
