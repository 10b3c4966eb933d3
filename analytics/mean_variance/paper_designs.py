"""The Monte Carlo designs of the paper's Tables 2 to 11."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from analytics.autoregression import filter_innovations
from analytics.experiments import Design, Row, means
from analytics.mean_variance.problems import CUSUM_OF_SQUARES, JointProblem
from analytics.mean_variance.regression import Counts
from analytics.mean_variance.testing import chosen
from analytics.mean_variance.worlds import between, examiner, garch, normal, rejections

Generator = np.random.Generator

_SHARE = (0.0, 1.0)
RANGES = {
    "observations": (50.0, 1000.0),
    "trim": (0.05, 0.25),
    "ar": (0.0, 0.95),
    "garch": (0.0, 0.7),
    "mean_shift": (0.0, 20.0),
    "variance_shift": (0.0, 20.0),
    "shift": (0.0, 5.0),
} | dict.fromkeys(("mean_from", "mean_to", "variance_from", "variance_to"), _SHARE)
_ONE_EACH, _TWO_EACH = Counts(1, 1), Counts(2, 2)
_PAIRS = list(product(range(3), repeat=2))


def design(
    name: str,
    title: str,
    description: str,
    replicate: Callable[[Row, Generator], Sequence[float]],
    measures: Sequence[str],
    settings: str,
    *rows: Sequence[float],
) -> Design:
    keys = settings.split()
    table = [dict(zip(keys, row, strict=True)) for row in rows]
    ranges = {key: RANGES[key] for key in keys}
    return Design(name, title, description, table, ranges, replicate, means(*measures), 200)


def _variance_problems(trim: float, *given: int) -> list[JointProblem]:
    most = min(5, int(1 / trim + 1e-9) - 1)
    own = [JointProblem("sup", "variance", Counts(0, n)) for n in given]
    return [*own, JointProblem("udmax", "variance", Counts(0, most)), CUSUM_OF_SQUARES]


def _joint_problems(*given: Counts) -> list[JointProblem]:
    own = [JointProblem("sup", "both", counts) for counts in given]
    return [*own, JointProblem("udmax", "both", _TWO_EACH)]


def _table_2(row: Row, generator: Generator) -> list[float]:
    errors = garch(generator, 0.1 + row["variance_shift"] * between(row, 0.5), row["garch"])
    values = filter_innovations(np.append(0.0, errors), row["ar"])
    return rejections(examiner(values, lags=1), *_variance_problems(0.15, 1))


def _table_3(row: Row, generator: Generator) -> list[float]:
    raised = between(row, row["variance_from"], row["variance_to"])
    values = normal(generator, 0.0, row["variance_shift"] * raised)
    return rejections(examiner(values, row["trim"]), *_variance_problems(row["trim"], 1, 2))


def _tables_4_and_5(row: Row, generator: Generator) -> list[float]:
    mean = row["mean_shift"] * between(row, 0.5)
    values = normal(generator, mean, row.get("variance_shift", 0) * between(row, 0.25))
    return rejections(examiner(values, row["trim"]), JointProblem("sup", "variance", _ONE_EACH))


def _tables_6_and_7(row: Row, generator: Generator) -> list[float]:
    mean = row.get("mean_shift", 0) * between(row, 0.25)
    values = normal(generator, mean, row["variance_shift"] * between(row, 0.5))
    if lags := int(row.get("ar", 0) > 0):
        values = filter_innovations(np.append(0.0, values), row["ar"])
    tests = examiner(values, row["trim"], lags=lags)
    return rejections(tests, JointProblem("sup", "coefficients", _ONE_EACH))


def _table_8(row: Row, generator: Generator) -> list[float]:
    values = garch(generator, np.ones(int(row["observations"])), row["garch"])
    problems = _joint_problems(_ONE_EACH, Counts(1, 2), Counts(2, 1))
    return rejections(examiner(values, row["trim"]), *problems)


def _tables_9_and_10(row: Row, generator: Generator) -> list[float]:
    mean = between(row, row["mean_from"], row.get("mean_to", 1))
    raised = between(row, row["variance_from"], row.get("variance_to", 1))
    values = normal(generator, row["shift"] * mean, row["shift"] * raised)
    true_counts = Counts(2, 1) if "mean_to" in row else Counts(1, 2)
    return rejections(examiner(values, 0.1), *_joint_problems(_ONE_EACH, true_counts))


def _table_11(row: Row, generator: Generator) -> list[float]:
    mean = row["mean_shift"] * between(row, row["mean_from"])
    values = normal(generator, mean, row["variance_shift"] * between(row, row["variance_from"]))
    tests = examiner(values)
    found = (
        chosen(tests.select("coefficients", _TWO_EACH)),
        chosen(tests.select("variance", _TWO_EACH)),
    )
    return [found == pair for pair in _PAIRS]


PAPER_DESIGNS = [
    design(
        "perron-table-2",
        "Perron et al., Table 2: one break in variance, with GARCH errors",
        "How often 5% tests reject in an AR(1) whose variance rises at mid-sample.",
        _table_2,
        ["sup LR", "UDmax", "CUSQ"],
        "observations ar garch variance_shift",
        (100, 0.2, 0.1, 0), (100, 0.7, 0.3, 0.2), (200, 0.2, 0.1, 0.1),
    ),
    design(
        "perron-table-3",
        "Perron et al., Table 3: two breaks in variance",
        "How often 5% tests reject when the variance rises and later falls back.",
        _table_3,
        ["sup LR, n = 1", "sup LR, n = 2", "UDmax", "CUSQ"],
        "observations trim variance_from variance_to variance_shift",
        (200, 0.15, 0.3, 0.6, 0), (200, 0.15, 0.3, 0.6, 1.5), (200, 0.1, 0.2, 0.8, 1),
    ),
    design(
        "perron-table-4",
        "Perron et al., Table 4: size of the variance test when the mean shifts",
        "How often the 5% test finds a break in a constant variance.",
        _tables_4_and_5,
        ["sup LR"],
        "observations trim mean_shift",
        (100, 0.1, 0), (100, 0.15, 1), (100, 0.2, 4), (200, 0.15, 10),
    ),
    design(
        "perron-table-5",
        "Perron et al., Table 5: power of the variance test when the mean shifts",
        "How often the 5% test finds a break in variance a quarter of the way in.",
        _tables_4_and_5,
        ["sup LR"],
        "observations trim mean_shift variance_shift",
        (100, 0.1, 0.5, 1), (100, 0.1, 2, 2), (100, 0.2, 4, 3), (200, 0.2, 2, 1),
    ),
    design(
        "perron-table-6",
        "Perron et al., Table 6: size of the coefficient test when the variance shifts",
        "How often the 5% test finds a break in a constant mean, or in an AR(1).",
        _tables_6_and_7,
        ["sup LR"],
        "observations trim ar variance_shift",
        (100, 0.1, 0, 1), (200, 0.15, 0, 10), (100, 0.15, 0.5, 2), (200, 0.2, 0.5, 4),
    ),
    design(
        "perron-table-7",
        "Perron et al., Table 7: power of the coefficient test when the variance shifts",
        "How often the 5% test finds a shift in the mean a quarter of the way in.",
        _tables_6_and_7,
        ["sup LR"],
        "observations trim mean_shift variance_shift",
        (100, 0.1, 0.5, 0.5), (100, 0.1, 0.75, 2), (100, 0.2, 1, 4), (200, 0.2, 0.5, 10),
    ),
    design(
        "perron-table-8",
        "Perron et al., Table 8: size of the joint tests, with GARCH errors",
        "How often 5% tests for breaks of either kind reject when there is none.",
        _table_8,
        ["sup LR, m = 1, n = 1", "sup LR, m = 1, n = 2", "sup LR, m = 2, n = 1", "UDmax"],
        "observations trim garch",
        (100, 0.1, 0.1), (100, 0.2, 0.3),
    ),
    design(
        "perron-table-9",
        "Perron et al., Table 9: power of the joint tests, one mean and two variance breaks",
        "How often 5% tests for breaks of either kind reject.",
        _tables_9_and_10,
        ["sup LR, m = 1, n = 1", "sup LR, m = 1, n = 2", "UDmax"],
        "observations mean_from variance_from variance_to shift",
        (100, 0.3, 0.3, 0.6, 0.75), (100, 0.5, 0.3, 0.6, 0.5),
    ),
    design(
        "perron-table-10",
        "Perron et al., Table 10: power of the joint tests, two mean and one variance break",
        "How often 5% tests for breaks of either kind reject.",
        _tables_9_and_10,
        ["sup LR, m = 1, n = 1", "sup LR, m = 2, n = 1", "UDmax"],
        "observations mean_from mean_to variance_from shift",
        (100, 0.3, 0.6, 0.3, 1), (100, 0.3, 0.6, 0.6, 0.5),
    ),
    design(
        "perron-table-11",
        "Perron et al., Table 11: choosing the numbers of breaks",
        "How often “auto” chooses m breaks in the mean and n in the variance.",
        _table_11,
        [f"m = {m}, n = {n}" for m, n in _PAIRS],
        "observations mean_from variance_from mean_shift variance_shift",
        (200, 0.5, 0.5, 0, 0), (200, 0.5, 0.7, 1, 3), (200, 0.25, 0.75, 1, 1),
        (200, 0.5, 0.5, 1, 3), (200, 0.5, 0.5, 2, 0), (200, 0.5, 0.5, 0, 3),
    ),
]  # fmt: skip
