import numpy as np
import pytest

from analytics.common_breaks import date_tests, extra_break
from analytics.common_breaks.restrictions import (
    Restriction,
    common_dates,
    fixed_date,
    fixed_lag,
    free_space,
    hypothesis,
)
from analytics.common_breaks.search import IN_DRAWS, THOROUGH, Effort, search, separate_dates
from analytics.common_breaks.system import GLS_ROUNDS, Samples, System
from analytics.long_run_variance import Smoothing
from tests.analytics.common_breaks import literal

LOCAL = Effort(0, IN_DRAWS.local, IN_DRAWS.most_restarts)

CASES = [
    (System(30, (1, 1), 3), common_dates),
    (System(20, (1, 1), 3, "ml"), lambda system: [fixed_lag(system, 0, 1, -4)]),
    (System(22, (2, 2), 5), common_dates),
    (System(22, (2, 1), 4), lambda system: [Restriction((1, 1, -2), 0)]),
    (System(20, (1, 0, 2), 4), lambda system: [fixed_lag(system, 1, 2, 7)]),
    (
        System(16, (1, 1, 1), 4),
        lambda system: [fixed_date(system, 1, 9), Restriction((2, 0, -1), 1)],
    ),
    (System(25, (1, 0), 2, "ml"), lambda system: [fixed_date(system, 0, 12)]),
]


@pytest.mark.parametrize(("system", "restrict"), CASES)
@pytest.mark.parametrize("smoothing", [Smoothing(), Smoothing("bartlett", lags=3)])
def test_dates_and_statistics_equal_the_literal_formulas(system, restrict, smoothing):
    length, breaks, rounds = system.length, system.breaks, GLS_ROUNDS[system.estimator]
    values = literal.random_system(len(smoothing.kernel), length, breaks)
    restrictions = restrict(system)
    matrix, target = (np.array([one[part] for one in restrictions]) for part in (0, 1))
    table = literal.criteria(values, breaks, system.shortest, rounds)
    free = min(table, key=table.get)
    restricted = min((one for one in table if (matrix @ one == target).all()), key=table.get)
    alone = [
        literal.criteria(row[None], [count], system.shortest, 0)
        for row, count in zip(values, breaks, strict=True)
    ]
    separate = sum((min(own, key=own.get) for own in alone), ())
    gls = literal.theorem_2(values, literal.split(free, breaks), smoothing, rounds)
    ols = literal.corollary_1(values, literal.split(separate, breaks), smoothing)
    expected = [
        length * (table[restricted] - table[free]),
        literal.wald(length, free, gls, matrix, target / length),
        literal.wald(length, separate, ols, matrix, target / length),
    ]

    sample, null = Samples(values[None]), hypothesis(system, restrictions)
    for effort in (THOROUGH, LOCAL):
        found = date_tests.estimate(sample, system, null, free_space(system), effort)
        assert found.free.exhaustive == (effort == THOROUGH)
        assert tuple(found.free.dates[0]) == free
        assert tuple(found.restricted.dates[0]) == restricted
        assert tuple(found.separate[0]) == separate
        limits = date_tests.limits(sample, system, found, smoothing)
        statistics = date_tests.statistics(system, null, found, limits)[0]
        assert statistics == pytest.approx(expected, rel=1e-5, abs=1e-8)


@pytest.mark.parametrize("breaks", [(1, 1), (2, 2), (0, 3), (1, 0, 1, 1)])
@pytest.mark.parametrize(("size", "correlation"), [(0, 0), (0.3, 0.6), (0.3, 0.99), (300, 0.5)])
def test_the_lower_bound_never_discards_the_optimum(breaks, size, correlation):
    system = System(26, breaks, 3)
    draws = [literal.random_system(seed, 26, breaks, size, correlation) for seed in range(12)]
    samples = Samples(np.array(draws))
    every = np.array([sum(dates, ()) for dates in literal.all_dates(26, breaks, 3)])
    least = samples.log_determinants(system, np.broadcast_to(every, (12, *every.shape))).min(axis=1)
    found = search(samples, system, free_space(system), [], THOROUGH)
    assert found.exhaustive
    assert found.log_determinants == pytest.approx(least, abs=1e-7)


def test_the_local_search_finds_the_exhaustive_optimum():
    system = System(60, (2, 2), 6)
    samples = Samples(np.array([literal.random_system(seed, 60, (2, 2)) for seed in range(100)]))
    space, starts = free_space(system), [separate_dates(samples, system, LOCAL)[0]]
    local, exact = (search(samples, system, space, starts, effort) for effort in (LOCAL, THOROUGH))
    assert (exact.exhaustive, local.exhaustive) == (True, False)
    assert (local.dates == exact.dates).all(axis=1).sum() >= 99


def test_a_poor_search_still_keeps_the_null_and_a_ratio_of_at_least_zero():
    system = System(80, (3, 3, 2, 0), 8)
    draws = [literal.random_system(seed, 80, system.breaks) for seed in range(30)]
    null = hypothesis(system, [*common_dates(system), fixed_lag(system, 6, 7, 20)])
    found = date_tests.estimate(
        Samples(np.array(draws)), system, null, free_space(system), Effort(0, 0, 0)
    )
    assert null.holds(found.restricted.dates).all()
    assert (found.restricted.log_determinants >= found.free.log_determinants).all()
    for part in system.parts:
        assert np.diff(found.free.dates[:, part], prepend=0, append=80).min() >= 8


@pytest.mark.parametrize("breaks", [(0, 0), (0, 1), (1, 1), (1,)])
def test_the_extra_break_ratio_equals_the_literal_one(breaks):
    system, values = System(24, breaks, 4), literal.random_system(5, 24, breaks)
    table = literal.criteria(values, breaks, 4)
    null = min(table, key=table.get)
    equations = range(len(breaks))
    found = extra_break.scan(Samples(values[None]), system, free_space(system), equations, THOROUGH)
    assert tuple(found.null.dates[0]) == null
    for equation in equations:
        for date, ratio in zip(range(4, 21), found.ratios[0, equation], strict=True):
            dates = literal.split(null, breaks)
            if any(abs(date - own) < 4 for own in dates[equation]):
                assert ratio == -np.inf
            else:
                dates[equation] += (date,)
                assert ratio == pytest.approx(24 * (table[null] - literal.log_sigma(values, dates)))
