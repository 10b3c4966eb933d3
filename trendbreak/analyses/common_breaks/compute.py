"""From a `common_breaks` spec to its result."""

from statistics import NormalDist

import numpy as np
from scipy.special import chdtrc

from analytics.arrays import Floats
from analytics.common_breaks import date_tests
from analytics.common_breaks.bootstrap import restricted_world
from analytics.common_breaks.confidence import MOST_DATES, Inversion
from analytics.common_breaks.restrictions import free_space
from analytics.common_breaks.search import THOROUGH
from analytics.common_breaks.wald import Limit
from analytics.draws import simulated_p_value
from analytics.errors import InputError
from analytics.progress import report, stage
from trendbreak.analyses.common_breaks.cautions import cautions
from trendbreak.analyses.common_breaks.null import Null, null_of
from trendbreak.analyses.common_breaks.problem import Problem, problem_of
from trendbreak.analyses.common_breaks.result import (
    Break,
    CommonBreaksResult,
    LagSet,
    Surface,
    Test,
    Tests,
)
from trendbreak.analyses.common_breaks.spec import CommonBreaksSpec
from trendbreak.analyses.common_breaks.verdict import Answer, finding, verdict
from trendbreak.inputs import load_inputs

_NO_CHANGE = 1e-9  # of the residuals' spread, over the whole sample


def compute(spec: CommonBreaksSpec) -> CommonBreaksResult:
    inputs = load_inputs(spec)
    problem = problem_of(spec, inputs)
    null = null_of(spec, problem)
    sample, system, space = problem.sample, problem.system, free_space(problem.system)
    report(0, "Searching for dates")
    found = date_tests.estimate(sample, system, null.hypothesis, space, THOROUGH)
    dates, restricted = found.free.dates[0], found.restricted.dates[0]
    problem.require_noise(dates)
    _require_changes(problem, found)
    limits = date_tests.limits(sample, system, found, spec.smoothing)
    observed = date_tests.statistics(system, null.hypothesis, found, limits)[0]
    breaks = _with_normal_intervals(problem, limits[0])
    drawn = bootstrap = lag = surface = None
    if spec.draws:
        extras = (spec.lag_set or spec.date_sets) and system.total_breaks <= MOST_DATES
        world = restricted_world(sample, system, restricted, problem.resampling)
        with stage(0, 0.3 if extras else 1):
            drawn = date_tests.bootstrap_statistics(
                world, null.hypothesis, spec.smoothing, spec.draws, spec.seed
            )
        bootstrap = problem.summary(world, drawn[:, 0])
        inversion = Inversion(sample, system, space, found.free, spec.level, problem.resampling)
        if extras and spec.date_sets:
            with stage(0.3, 0.55):
                breaks, surface = _date_sets(problem, inversion, null, breaks)
        if extras and spec.lag_set:
            with stage(0.55, 1):
                lag = _lag_set(inversion, null, observed[0], drawn[:, 0])
    answer = Answer(
        spec=spec,
        problem=problem,
        null=null,
        found=found,
        tests=_tests(observed, drawn, null.hypothesis.rank),
        breaks=breaks,
        bootstrap=bootstrap,
        lag=lag,
    )
    return CommonBreaksResult(
        **inputs.common_fields(cautions(answer)),
        verdict=verdict(answer),
        finding=finding(answer),
        dates=problem.dates_by_series(dates),
        restricted_dates=problem.dates_by_series(restricted),
        separate_dates=problem.dates_by_series(found.separate[0]),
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
    )


def _require_changes(problem: Problem, found: date_tests.Estimates) -> None:
    system = problem.system
    for fits in (
        problem.sample.fit(system, found.free.dates),
        problem.sample.fit(system, found.separate, "ols"),
    ):
        spreads = fits.residuals[0].std(axis=1)[system.equations]
        if (idle := np.abs(fits.changes[0]) * system.length < _NO_CHANGE * spreads).any():
            index = int(idle.argmax())
            raise InputError(
                f"The slope change at {problem.break_name(index)} is zero, so its date is not "
                "identified and the Wald tests are singular. Give that series fewer breaks.",
                f"breaks.{system.equations[index]}",
            )


def _tests(observed: Floats, drawn: Floats | None, rank: int) -> Tests:
    def test(column: int) -> Test:
        statistic = observed[column]
        if not np.isfinite(statistic):
            return Test(statistic=None, p_asymptotic=None, p_bootstrap=None)
        p_value = None if drawn is None else simulated_p_value(statistic, drawn[:, column])
        return Test(statistic=statistic, p_asymptotic=chdtrc(rank, statistic), p_bootstrap=p_value)

    return Tests(lr=test(0), gls_wald=test(1), ols_wald=test(2))


def _with_normal_intervals(problem: Problem, limit: Limit) -> list[Break]:
    """To the nearest period, and clipped to the sample."""
    dates, length = limit.dates[0], problem.system.length
    quantile = -NormalDist().inv_cdf((1 - problem.spec.level) / 2)
    breaks = problem.breaks(dates)
    for index, (date, variance) in enumerate(
        zip(dates, limit.covariances[0].diagonal(), strict=True)
    ):
        if variance > 0:
            reach = round(min(quantile * variance**0.5, length))
            interval = problem.date(max(date - reach, 1)), problem.date(min(date + reach, length))
            breaks[index] = breaks[index].model_copy(update={"normal_interval": interval})
    return breaks


def _date_sets(
    problem: Problem, inversion: Inversion, null: Null, breaks: list[Break]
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
