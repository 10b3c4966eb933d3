"""Monte Carlo designs: the paper's Table 1, its other tables, and checks of our own."""

from itertools import product

import numpy as np

from analytics.arrays import Floats
from analytics.experiments import Design, Estimate, Row, mean_of
from analytics.mean_variance.bootstrap import NullWorld, statistics_of_draw
from analytics.mean_variance.likelihood import COEFFICIENT, VARIANCE
from analytics.mean_variance.limits import STEPS, suprema
from analytics.mean_variance.paper_designs import PAPER_DESIGNS, RANGES, Generator, design
from analytics.mean_variance.problems import JointProblem
from analytics.mean_variance.regression import Counts, Term
from analytics.mean_variance.testing import chosen
from analytics.mean_variance.uncertainty import date_sets
from analytics.mean_variance.worlds import SIZE, between, examiner, red_noise, rejections
from analytics.trimming import shortest_regime

_LEVELS = (0.9, 0.95, 0.975, 0.99)
_TRENDING_PROBLEMS = {
    "coefficients": JointProblem("seq", "coefficients", Counts(0, 2), robust=True),
    "variance": JointProblem("seq", "variance", Counts(2, 0)),
}


def _limit_draw(row: Row, generator: Generator) -> Floats:
    shortest = shortest_regime(STEPS, row["trim"])
    shocks = (generator.standard_normal((size, STEPS)) for size in (int(row["changing"]), 1))
    return np.concatenate([suprema(one, shortest, 2) for one in shocks])


def limit_quantiles(_: Row, draws: Floats) -> dict[str, Estimate]:
    """Table 1 from draws of the suprema for m = 1, 2 and then for n = 1, 2."""
    statistics = {
        f"m = {m}, n = {n}": (draws[:, m - 1] + draws[:, 1 + n]) / (m + n)
        for m, n in product((1, 2), repeat=2)
    }
    statistics["UDmax"] = np.max(list(statistics.values()), axis=0)
    quantiles = {}
    for (name, values), level in product(statistics.items(), _LEVELS):
        step = (1 - level) / 2
        low, value, high = np.quantile(values, [level - step, level, level + step])
        spread = (level * (1 - level)) ** 0.5 * (high - low) / (2 * step)
        quantiles[f"{name}, {100 * level:g}%"] = Estimate(
            value, spread / len(values) ** 0.5, spread
        )
    return quantiles


def _false_breaks(row: Row, generator: Generator) -> list[float]:
    tests, most = examiner(red_noise(row, generator)), Counts(2, 2)
    one_break = (
        JointProblem("sup", "coefficients", Counts(1, 0), robust) for robust in (True, False)
    )
    return [
        chosen(tests.select("coefficients", most)) > 0,
        chosen(tests.select("variance", most)) > 0,
        *rejections(tests, *one_break),
    ]


def _coverage(row: Row, generator: Generator) -> list[float]:
    shifted, raised = between(row, row["mean_from"]), between(row, row["variance_from"])
    noise = red_noise(row, generator) * np.sqrt(1 + row["variance_shift"] * raised)
    statistics = examiner(row["mean_shift"] * shifted + noise).statistics
    fit, shortest = statistics.models.fit(Counts(1, 1)), statistics.models.shortest
    return [
        np.sum(after == 0) in date_sets(fit, kind, shortest, 1 - SIZE, statistics.smoothing)[0]
        for kind, after in ((COEFFICIENT, shifted), (VARIANCE, raised))
    ]


def _with_trend(row: Row, generator: Generator) -> list[float]:
    """Each statistic, and one bootstrap draw of it: the replications pool their draws."""
    noise = red_noise(row, generator)
    statistics = examiner(
        noise, others=[Term("Trend", np.arange(len(noise), dtype=float))]
    ).statistics
    values = []
    for problem in _TRENDING_PROBLEMS.values():
        world = NullWorld(statistics.models.fit(problem.null), [int(generator.integers(2**32))])
        drawn = statistics_of_draw(statistics, world.draw(generator), [problem])
        values += [statistics.of(problem), *drawn]
    return values


def _pooled_sizes(_: Row, outcomes: Floats) -> dict[str, Estimate]:
    pairs = zip(_TRENDING_PROBLEMS, outcomes.T[::2], outcomes.T[1::2], strict=True)
    return {
        name: mean_of(observed > np.quantile(drawn, 1 - SIZE, method="higher"))
        for name, observed, drawn in pairs
    }


DESIGNS = [
    Design(
        "perron-table-1",
        "Perron et al., Table 1: critical values of the joint tests",
        "Quantiles of the limit of sup LR₄, divided by m + n, and of its UDmax.",
        [
            {"changing": changing, "trim": trim}
            for trim, changing in product((0.1, 0.15, 0.2, 0.25), range(1, 6))
        ],
        {"changing": (1, 10), "trim": RANGES["trim"]},
        _limit_draw,
        limit_quantiles,
        2000,
    ),
    *PAPER_DESIGNS,
    design(
        "mean-variance-red-noise",
        "False breaks in red noise",
        "How often “auto” and 5% tests of one mean break find one in an AR(1) that has none.",
        _false_breaks,
        ["auto, mean", "auto, variance", "robust Wald", "plain LR"],
        "observations ar",
        (100, 0), (100, 0.5), (200, 0.5), (100, 0.9),
    ),
    design(
        "mean-variance-date-coverage",
        "Coverage of the dates of mean and variance breaks",
        "How often a 95% confidence set holds the true date.",
        _coverage,
        ["mean date", "variance date"],
        "observations ar mean_from variance_from mean_shift variance_shift",
        (100, 0, 0.5, 0.5, 1, 2), (100, 0, 0.3, 0.7, 2, 3), (100, 0.5, 0.3, 0.7, 2, 3),
    ),
    Design(
        "mean-variance-bootstrap-size",
        "Size of the bootstrap tests with a trend",
        "How often the first 5% tests of “auto” reject around a trend that has no break.",
        [{"observations": 100, "ar": ar} for ar in (0, 0.5)],
        {key: RANGES[key] for key in ("observations", "ar")},
        _with_trend,
        _pooled_sizes,
        500,
    ),
]  # fmt: skip
