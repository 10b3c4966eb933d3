"""From a `common_breaks` spec to its result."""

import numpy as np
from scipy.special import chdtrc

from analytics.arrays import Floats
from analytics.common_breaks import assumptions, date_tests
from analytics.common_breaks.bootstrap import SystemWorld, restricted_world
from analytics.common_breaks.confidence import MOST_DATES, Inversion
from analytics.common_breaks.restrictions import free_space
from analytics.common_breaks.search import THOROUGH
from analytics.common_breaks.wald import Limit, normal_intervals
from analytics.draws import simulated_p_value
from analytics.progress import report, stage
from trendbreak.analyses.common_breaks.cautions import cautions
from trendbreak.analyses.common_breaks.doubts import jumps_in
from trendbreak.analyses.common_breaks.drawn import noise_summaries
from trendbreak.analyses.common_breaks.null import Null, null_of
from trendbreak.analyses.common_breaks.problem import SystemProblem, problem_of
from trendbreak.analyses.common_breaks.refusals import require_changes
from trendbreak.analyses.common_breaks.result import (
    Bootstrap,
    Break,
    CommonBreaksResult,
    LagSet,
    Surface,
    Test,
    Tests,
)
from trendbreak.analyses.common_breaks.spec import CommonBreaksSpec
from trendbreak.analyses.common_breaks.verdict import DatesAnswer, finding, headline, verdict
from trendbreak.inputs import load_inputs


def compute(spec: CommonBreaksSpec) -> CommonBreaksResult:
    inputs = load_inputs(spec, strays=True)
    problem = problem_of(spec, inputs)
    null = null_of(spec, problem)
    sample, system, space = problem.sample, problem.system, free_space(problem.system)
    report(0, "Searching for dates")
    found = date_tests.estimate(sample, system, null.hypothesis, space, THOROUGH)
    dates, restricted, separate = found.free.dates[0], found.restricted.dates[0], found.separate[0]
    problem.require_noise(dates)
    require_changes(sample, system, found, problem.break_name)
    limits = date_tests.limits(sample, system, found, spec.smoothing)
    observed = date_tests.statistics(system, null.hypothesis, found, limits)[0]
    breaks = _with_normal_intervals(problem, limits[0])
    drawn = bootstrap = lag = surface = slow = None
    if spec.draws:
        extras = (spec.lag_set or spec.date_sets) and system.total_breaks <= MOST_DATES
        inversion = Inversion(sample, system, space, found.free, spec.level, problem.resampling)
        world = inversion.worlds.at(restricted)
        slow = world.slow_noise
        with stage(0, 0.3 if extras else 1):
            drawn, bootstrap = _bootstrap(spec, problem, null, world, observed[0])
        if extras and spec.date_sets:
            with stage(0.3, 0.55):
                breaks, surface = _date_sets(problem, inversion, null, breaks)
        if extras and spec.lag_set:
            with stage(0.55, 1):
                lag = _lag_set(inversion, null, observed[0], drawn[:, 0])
    answer = DatesAnswer(
        spec=spec,
        problem=problem,
        null=null,
        found=found,
        tests=_tests(observed, drawn, null.hypothesis.rank),
        breaks=breaks,
        bootstrap=bootstrap,
        lag=lag,
        faint=tuple(assumptions.faint_dates(sample, system, separate, slow=slow is not None)),
        pulled=tuple(assumptions.pulled_dates(system, dates, separate)),
        jumps=jumps_in(problem, range(len(system.breaks))),
    )
    return CommonBreaksResult(
        **inputs.common_fields(cautions(answer)),
        headline=headline(answer),
        verdict=verdict(answer),
        finding=finding(answer),
        dates=problem.dates_by_series(dates),
        restricted_dates=problem.dates_by_series(restricted),
        separate_dates=problem.dates_by_series(separate),
        exhaustive=found.exhaustive,
        null_hypothesis=null.claim,
        degrees_of_freedom=null.hypothesis.rank,
        tests=answer.tests,
        breaks=breaks,
        fitted=problem.fitted(dates).tolist(),
        restricted_fitted=problem.fitted(restricted).tolist(),
        bootstrap=bootstrap,
        lag=lag,
        surface=surface,
        slow_noise=noise_summaries(problem, slow, dates),
    )


def _bootstrap(
    spec: CommonBreaksSpec, problem: SystemProblem, null: Null, world: SystemWorld, ratio: float
) -> tuple[Floats, Bootstrap]:
    """The three statistics in each draw. Beside slow noise, the paper's is tried too."""
    draws, seed = spec.draws, spec.seed
    with stage(0, 0.8 if world.slow_noise else 1):
        drawn = date_tests.bootstrap_statistics(world, null.hypothesis, spec.smoothing, draws, seed)
    if not world.slow_noise:
        return drawn, problem.summary(world, drawn[:, 0])
    papers = restricted_world(problem.sample, problem.system, world.dates, problem.short_resampling)
    with stage(0.8, 1):
        theirs = date_tests.quick_p_value(papers, null.hypothesis, ratio, draws, seed, spec.level)
    return drawn, problem.summary(papers, drawn[:, 0], theirs)


def _tests(observed: Floats, drawn: Floats | None, rank: int) -> Tests:
    def test(column: int) -> Test:
        statistic = observed[column]
        if not np.isfinite(statistic):
            return Test(statistic=None, p_asymptotic=None, p_bootstrap=None)
        p_value = None if drawn is None else simulated_p_value(statistic, drawn[:, column])
        return Test(statistic=statistic, p_asymptotic=chdtrc(rank, statistic), p_bootstrap=p_value)

    return Tests(lr=test(0), gls_wald=test(1), ols_wald=test(2))


def _with_normal_intervals(problem: SystemProblem, limit: Limit) -> list[Break]:
    intervals = normal_intervals(limit, problem.system.length, problem.spec.level)
    return [
        one.model_copy(update={"normal_interval": ends and tuple(map(problem.date, ends))})
        for one, ends in zip(problem.breaks(limit.dates[0]), intervals, strict=True)
    ]


def _date_sets(
    problem: SystemProblem, inversion: Inversion, null: Null, breaks: list[Break]
) -> tuple[list[Break], Surface | None]:
    profiles, surface = inversion.date_sets(null.pair)
    breaks = [
        one.model_copy(update={"confidence_set": [problem.date(t) for t in profile.members]})
        for one, profile in zip(breaks, profiles, strict=True)
    ]
    if surface is None or null.pair is None:
        return breaks, None
    return breaks, Surface(
        first=null.pair[0],
        second=null.pair[1],
        first_dates=[problem.date(t) for t in surface.first],
        second_dates=[problem.date(t) for t in surface.second],
        ratios=[[None if x != x else x for x in row] for row in surface.ratios.round(4).tolist()],
        critical_value=surface.critical_value,
    )


def _lag_set(inversion: Inversion, null: Null, ratio: float, drawn: Floats) -> LagSet | None:
    if null.pair is None:
        return None
    tested = {} if null.tested_lag is None else {null.tested_lag: (ratio, drawn)}
    profile = inversion.lag_set(null.pair, tested)
    first, second = inversion.free.dates[0, list(null.pair)]
    return LagSet(
        first=null.pair[0],
        second=null.pair[1],
        estimate=int(second - first),
        confidence_set=profile.members.tolist(),
        lags=profile.values.tolist(),
        ratios=profile.ratios.tolist(),
        critical_values=profile.critical_values.tolist(),
    )
