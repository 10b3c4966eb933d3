"""Monte Carlo designs: Tables 1 to 3 of Kim et al. (2017), and two checks of our own.

The tables use the warp-speed bootstrap (Giacomini, Politis and White 2013): each replication
makes one draw, and the draws of all replications serve as every replication's null distribution.
"""

from functools import cache

import numpy as np
from scipy.special import chdtri

from analytics.arrays import Floats, Ints
from analytics.autoregression import filter_innovations
from analytics.common_breaks import date_tests, extra_break
from analytics.common_breaks.bootstrap import bootstrap_world, papers_resampling, restricted_world
from analytics.common_breaks.restrictions import (
    Hypothesis,
    Space,
    common_dates,
    fixed_date,
    fixed_lag,
    free_space,
    hypothesis,
)
from analytics.common_breaks.search import IN_DRAWS, Effort, search
from analytics.common_breaks.system import Samples, System, hinges
from analytics.draws import TIE_TOLERANCE, simulated_critical_value, simulated_p_value
from analytics.experiments import Design, Estimate, Row, mean_of, means
from analytics.long_run_variance import Smoothing
from analytics.trimming import shortest_regime

_ALPHA = 0.05
_BURN_IN = 100
_BIAS_DRAWS = 25  # their error averages out over the replications
_RESAMPLES = 60
_SIZE_DRAWS = 39
_TESTS = ("LR", "GLS-Wald", "OLS-Wald")
_TABLE_SYSTEM = System(100, (1, 1), shortest=5)
_EXHAUSTIVE = Effort(np.inf, 0, 0)
_LOCAL = Effort(0, IN_DRAWS.local, IN_DRAWS.most_restarts)
_LAYOUTS = {
    "2 + 2": System(80, (2, 2), 8),
    "1 + 1 + 1 + 1": System(36, (1, 1, 1, 1), 3),
    "3 + 1": System(60, (3, 1), 6),
    "3 + 3": System(28, (3, 3), 3),
}


def simulated_sample(
    system: System, dates: Ints, changes: Floats | float, row: Row, generator: np.random.Generator
) -> Samples:
    """Section 5's noise: AR(1) with a long-run variance of 1, equally correlated across series."""
    width, ar = len(system.breaks), row["ar"]
    shocks = (1 - ar) * generator.standard_normal((_BURN_IN + system.length, width))
    mixing = np.linalg.cholesky(np.where(np.eye(width), 1.0, row["correlation"]))
    values = mixing @ filter_innovations(shocks, ar)[_BURN_IN:].T
    np.add.at(values, system.equations, (changes * hinges(system.length, dates).T).T)
    return Samples(values[None])


def _one_draw(
    sample: Samples, system: System, dates: Ints, generator: np.random.Generator
) -> Samples:
    resampling = papers_resampling(1, int(generator.integers(2**32)), bias_draws=_BIAS_DRAWS)
    return restricted_world(sample, system, dates, resampling).draw(generator, 1)


def _warp_speed_rate(observed: Floats, drawn: Floats) -> Estimate:
    """Its error includes that of the shared critical value, from resampling the replications."""

    def rate(picks: Ints) -> float:
        critical = simulated_critical_value(drawn[picks], 1 - _ALPHA)
        return float(np.mean(observed[picks] > critical + TIE_TOLERANCE * max(critical, 1)))

    count = len(observed)
    resamples = np.random.default_rng(0).integers(count, size=(_RESAMPLES, count))
    error = float(np.std([rate(picks) for picks in resamples]))
    return Estimate(rate(np.arange(count)), error, error * count**0.5)


@cache
def _table_nulls() -> list[Hypothesis]:
    """The paper's four. The second has the dates 52.5 and 47.5, which whole dates round down."""
    system = _TABLE_SYSTEM
    return [
        hypothesis(system, restrictions)
        for restrictions in (
            [fixed_date(system, 0, 50), fixed_date(system, 1, 50)],
            [fixed_date(system, 0, 52), fixed_date(system, 1, 47)],
            common_dates(system),
            [fixed_lag(system, 1, 0, 5)],
        )
    ]


@cache
def _space(system: System) -> Space:
    return free_space(system)


def _table_replication(row: Row, generator: np.random.Generator) -> Floats:
    """For each hypothesis: the three statistics in the sample, and in one draw under it."""
    system, nulls = _TABLE_SYSTEM, _table_nulls()
    sample = simulated_sample(system, np.array([50, 50]), row["slope_change"], row, generator)
    fits = [search(sample, system, null.space, [], IN_DRAWS) for null in nulls]
    draws = [_one_draw(sample, system, fit.dates[0], generator) for fit in fits]
    # The free dates do not depend on the hypothesis, so all five data sets are searched at once.
    every = Samples(np.concatenate([one.values for one in (sample, *draws)]))
    found = date_tests.estimate(every, system, nulls[0], _space(system), IN_DRAWS)
    limits = date_tests.limits(every, system, found, Smoothing())
    outcomes = []
    for own, null in enumerate(nulls, start=1):
        restricted = search(every, system, null.space, [], IN_DRAWS)
        under = date_tests.Estimates(found.free, restricted, found.separate, True)
        outcomes.append(date_tests.statistics(system, null, under, limits)[[0, own]])
    return np.ravel(outcomes)


def _table_rates(_: Row, outcomes: Floats) -> dict[str, Estimate]:
    statistics, rates = outcomes.reshape(len(outcomes), 4, 2, 3), {}
    for column, test in enumerate(_TESTS):
        for index, null in enumerate(_table_nulls()):
            observed, drawn = statistics[:, index, :, column].T
            rejected = 1.0 * (observed > chdtri(null.rank, _ALPHA))
            rates[f"{test}, asymptotic, hypothesis {index + 1}"] = mean_of(rejected)
            rates[f"{test}, bootstrap, hypothesis {index + 1}"] = _warp_speed_rate(observed, drawn)
    return rates


def _extra_break_replication(row: Row, generator: np.random.Generator) -> list[float]:
    """A whole bootstrap each time: pooling draws misjudges a statistic so far from pivotal."""
    length = int(row["observations"])
    system = System(length, (0, 1), shortest_regime(length, 0.1))

    def scan(samples: Samples) -> tuple[Ints, Floats]:
        found = extra_break.scan(samples, system, _space(system), [0, 1], IN_DRAWS)
        return found.null.dates, np.column_stack([found.ratios.max(axis=2), found.statistics])

    sample = simulated_sample(system, np.array([length // 2]), 0.5, row, generator)
    (dates,), (observed,) = scan(sample)
    resampling = papers_resampling(_SIZE_DRAWS, int(generator.integers(2**32)), bias_draws=50)
    drawn = scan(bootstrap_world(sample, system, dates, resampling).draw(generator, _SIZE_DRAWS))[1]
    return [simulated_p_value(*one) <= _ALPHA for one in zip(observed, drawn.T, strict=True)]


def _search_replication(row: Row, generator: np.random.Generator) -> list[float]:
    """The local search has only the effort that it gets in a bootstrap draw."""
    system = _LAYOUTS[row["breaks"]]
    dates = generator.integers(
        system.shortest, system.length - system.shortest, system.total_breaks
    )
    changes = row["slope_change"] * generator.choice([-1.0, 1.0], system.total_breaks)
    sample = simulated_sample(system, dates, changes, row, generator)
    last = system.total_breaks - 1
    null = hypothesis(system, common_dates(system) or [fixed_lag(system, 1, last, 0)])
    local = date_tests.estimate(sample, system, null, _space(system), _LOCAL)
    exact = (
        search(sample, system, space, [found.dates], _EXHAUSTIVE)
        for space, found in ((_space(system), local.free), (null.space, local.restricted))
    )
    pairs = zip((local.free, local.restricted), exact, strict=True)
    return [one.log_determinants[0] <= best.log_determinants[0] + 1e-10 for one, best in pairs]


DESIGNS = (
    Design(
        name="kim-tables-1-to-3",
        title="Kim et al., Tables 1 to 3: size and power of the tests on break dates",
        description="Two series of 100 observations break at t = 50. Hypotheses 1 (both dates are "
        "50) and 3 (the dates are common) are true, so a 5% test should reject 5% of the time. "
        "Hypotheses 2 (the dates are 52 and 47) and 4 (they lie 5 apart) are false. The paper "
        "states hypothesis 2 as 52.5 and 47.5. Its powers at a slope change of 0.5 agree better "
        "with the dates 53 and 47, which lie further from the truth, so some of ours are lower.",
        rows=[
            {"slope_change": change, "ar": ar, "correlation": correlation}
            for change in (0.5, 1.0, 1.5)
            for ar in (0, 0.3, 0.7)
            for correlation in (-0.5, 0, 0.5)
        ],
        ranges={"slope_change": (0.01, 5), "ar": (-0.9, 0.95), "correlation": (-0.95, 0.95)},
        replicate=_table_replication,
        summarise=_table_rates,
        replications=300,
    ),
    Design(
        name="extra-break-size",
        title="Size of the bootstrap test for one more break",
        description="One series has no break and the other has one, as the null hypothesis says. "
        "A 5% test for one more should reject 5% of the time.",
        rows=[
            {"observations": length, "ar": ar, "correlation": 0.5}
            for length in (52, 100)
            for ar in (0, 0.3, 0.5, 0.7)
        ],
        ranges={"observations": (30, 500), "ar": (-0.9, 0.95), "correlation": (-0.95, 0.95)},
        replicate=_extra_break_replication,
        summarise=means("size, unbroken series", "size, broken series", "size, either series"),
        replications=1000,
    ),
    Design(
        name="common-breaks-search",
        title="How often does the local search find the exhaustive optimum?",
        description="Breaks of random dates and signs, in systems small enough to search in full: "
        "80 observations for 2 + 2 breaks, 36 for four series, 60 for 3 + 1 and 28 for 3 + 3.",
        rows=[
            {"breaks": layout, "slope_change": change, "ar": 0.5, "correlation": correlation}
            for layout in _LAYOUTS
            for change, correlation in ((0.05, 0.3), (0.3, 0.8))
        ],
        ranges={
            "breaks": tuple(_LAYOUTS),
            "slope_change": (0, 5),
            "ar": (-0.9, 0.95),
            "correlation": (-0.3, 0.95),
        },
        replicate=_search_replication,
        summarise=means("free optimum found", "restricted optimum found"),
        replications=100,
    ),
)
