"""The simulated series of Section 5, and the tests that a replication applies to them."""

import math
import threading
from collections.abc import Sequence
from functools import cache

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression import filter_innovations
from analytics.experiments import Row
from analytics.long_run_variance import Smoothing
from analytics.mean_variance.asymptotic import Limits
from analytics.mean_variance.limits import Limit, simulate_limit
from analytics.mean_variance.problems import JointProblem
from analytics.mean_variance.regression import Term, regression_of
from analytics.mean_variance.search import Models, least_regime
from analytics.mean_variance.statistics import Statistics
from analytics.mean_variance.testing import Examiner
from analytics.trimming import shortest_regime

SIZE = 0.05
_GARCH_MEMORY = 0.2
_BURN_IN = 100
_simulating = threading.Lock()
_remembered_limit = cache(simulate_limit)


def between(row: Row, start: float, end: float = 1.0) -> Floats:
    """1([start T] < t ≤ [end T])."""
    length = int(row["observations"])
    t = np.arange(1, length + 1)
    first, last = (math.floor(share * length + 1e-9) for share in (start, end))
    return ((first < t) & (t <= last)).astype(float)


def normal(generator: np.random.Generator, mean: Floats | float, extra_variance: Floats) -> Floats:
    return mean + generator.standard_normal(len(extra_variance)) * np.sqrt(1 + extra_variance)


def garch(generator: np.random.Generator, intercepts: Floats, reaction: float) -> Floats:
    """GARCH(1, 1) errors that start from their first unconditional variance."""
    variance = square = intercepts[0] / (1 - reaction - _GARCH_MEMORY)
    errors = generator.standard_normal(len(intercepts)).tolist()
    for t, intercept in enumerate(intercepts.tolist()):
        variance = intercept + reaction * square + _GARCH_MEMORY * variance
        errors[t] *= math.sqrt(variance)
        square = errors[t] ** 2
    return np.array(errors)


def red_noise(row: Row, generator: np.random.Generator) -> Floats:
    shocks = generator.standard_normal(int(row["observations"]) + _BURN_IN)
    return filter_innovations(shocks, row["ar"])[_BURN_IN:]


def examiner(
    values: Floats,
    trim: float = 0.15,
    *,
    lags: int = 0,
    others: Sequence[Term] = (),
) -> Examiner:
    """The page's tests. To keep a replication quick, large searches go without their proof."""
    regression = regression_of(values, lags, others)
    least = least_regime(regression, variance_breaks=True)
    shortest = shortest_regime(len(regression), trim, least)
    return Examiner(
        Statistics(Models(regression, shortest, budget=0), trim, Smoothing()),
        Limits(_limit, regression.changing, trim, shortest / len(regression)),
    )


def rejections(tests: Examiner, *problems: JointProblem) -> list[float]:
    return [outcome.significance.p_value <= SIZE for outcome in tests.examine(problems)]


def _limit(limit: Limit) -> Floats:
    with _simulating:
        return _remembered_limit(limit)
