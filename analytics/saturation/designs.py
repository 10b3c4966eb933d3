"""The paper's simulations, and checks of our own, for the lab and the validation report."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.energy_balance import (
    FIRST_YEAR,
    GLOBAL_SULPHATE,
    NORTHERN_SULPHATE,
    simulated_millennium,
)
from analytics.experiments import Design, Row, means
from analytics.saturation.estimates import fit_of, mistimed_power
from analytics.saturation.known_dates import agreement, distances
from analytics.saturation.model import model_of, t_statistics
from analytics.saturation.problem import saturate
from analytics.saturation.regression import Terms, regression_of
from analytics.saturation.search import Search, Strategy
from analytics.saturation.shapes import Shape, built_in
from analytics.saturation.significance import normal_critical_value
from analytics.saturation.split_half import SplitHalf

SHAPES = ("impulse", "step", "trend", "volcanic_a", "volcanic_b")
ALPHAS = (0.05, 0.01, 0.005, 0.0025, 0.001)
LENGTH = 100
ERUPTION = 24  # the paper's t = 25
_ALPHA_RANGE = (0.0001, 0.05)
_STRATEGIES = {
    "lasso_cross_validated": ("lasso", "cross_validated"),
    "lasso_fixed": ("lasso", "fixed"),
}
_FUNCTION_A = built_in("volcanic_a")


@lru_cache(maxsize=32)
def _search(method: str, alpha: float, shape: str = "volcanic_a", length: int = LENGTH) -> Search:
    """With a constant only, and both signs kept."""
    method, penalty = _STRATEGIES.get(method, (method, "fixed"))
    strategy = Strategy(method, alpha, penalty)  # type: ignore[arg-type]
    return Search(saturate([built_in(shape)], np.ones((length, 1))), strategy)


def _record(generator: np.random.Generator, size: float, positions: Sequence[int]) -> Floats:
    coolings = sum(size * _FUNCTION_A.column(position, LENGTH) for position in positions)
    return generator.standard_normal(LENGTH) - coolings


def _potency_and_gauge(found: Ints, planted: Sequence[int]) -> tuple[float, float]:
    hits = len(set(found.tolist()) & set(planted))
    return hits / max(len(planted), 1), (len(found) - hits) / (LENGTH - len(planted))


def _halves(alpha: float, values: Floats) -> list[Ints]:
    engine = _search("split_half", alpha).engine
    assert isinstance(engine, SplitHalf)
    return [cut.retained for cut in engine.cuts(values)]


def _one_eruption(row: Row, generator: np.random.Generator) -> Sequence[float]:
    values = _record(generator, row["size"], [ERUPTION])
    first_half = _halves(row["alpha"], values)[0]
    hit = ERUPTION in first_half
    found = _search("multi_path", row["alpha"])(values).members
    return hit, (len(first_half) - hit) / (LENGTH // 2 - 1), *_potency_and_gauge(found, [ERUPTION])


def _no_eruption(row: Row, generator: np.random.Generator) -> Sequence[float]:
    values = generator.standard_normal(LENGTH)
    first, second, _ = _halves(row["alpha"], values)
    found = _search("multi_path", row["alpha"])(values).members
    return 2 * len(first) / LENGTH, 2 * len(second) / LENGTH, len(found) / LENGTH


def _many_eruptions(row: Row, generator: np.random.Generator) -> Sequence[float]:
    count = int(row["eruptions"])
    planted = [int((index + 0.5) * LENGTH / count) - 1 for index in range(count)]
    found = _search(row.get("search", "multi_path"), 0.01)(_record(generator, row["size"], planted))
    return _potency_and_gauge(found.members, planted)


def _mistimed(row: Row, generator: np.random.Generator) -> Sequence[float]:
    flat = row["shape"] == "three_period_step"
    shape = Shape("step", profile=np.full(3, 1 / 3)) if flat else _FUNCTION_A
    space, date, offset = saturate([shape], np.ones((LENGTH, 1))).space, 25, int(row["offset"])
    values = generator.standard_normal(LENGTH) - row["size"] * shape.column(date, LENGTH)
    (t,) = t_statistics(space, model_of(space, values, np.array([date + offset])))
    theory = mistimed_power(shape, row["size"] * float(np.linalg.norm(shape.profile)), 0.05)
    return t, abs(t) > normal_critical_value(0.05), theory[min(abs(offset), 3)]


def _forced_coefficient(row: Row, generator: np.random.Generator) -> Sequence[float]:
    regressor = generator.standard_normal(LENGTH)
    series = 0.5 * regressor + generator.standard_normal(LENGTH)
    regression = regression_of(series, Terms([_FUNCTION_A], regressors=[regressor]))
    found = Search(regression.problem, Strategy(alpha=row["alpha"]))(regression.values).members
    saturated, plain = (fit_of(regression, members).forced[1] for members in (found, found[:0]))
    return len(found) / LENGTH, saturated, plain, (saturated - 0.5) ** 2, (plain - 0.5) ** 2


def _gauge(row: Row, generator: np.random.Generator) -> Sequence[float]:
    length = int(row["observations"])
    search = _search("multi_path", row["alpha"], row["shape"], length)
    return [len(search(generator.standard_normal(length)).members) / length]


@lru_cache(maxsize=1)
def _millennium() -> Floats:
    return simulated_millennium().values


def _found_in_millennium(row: Row, generator: np.random.Generator) -> Ints:
    """The years of the coolings found once noise is added, as a share of the record's own."""
    record, ar = _millennium(), int(row.get("ar", 0))
    noisy = record + row["noise"] * record.std() * generator.standard_normal(len(record))
    shape = built_in(row.get("shape", "volcanic_a"), cooling_only=True)
    regression = regression_of(noisy, Terms([shape], ar))
    return FIRST_YEAR + ar + Search(regression.problem, Strategy())(regression.values).members


def _millennium_potency(row: Row, generator: np.random.Generator) -> Sequence[float]:
    found, everywhere = _found_in_millennium(row, generator), np.array(list(GLOBAL_SULPHATE))
    gaps = [distances(np.array(list(one)), found) for one in (NORTHERN_SULPHATE, GLOBAL_SULPHATE)]
    gauge = agreement(found, everywhere, FIRST_YEAR + np.arange(len(_millennium())), 0).gauge
    return [*((gap <= years).mean() for gap in gaps for years in range(4)), gauge or 0.0]


def _millennium_eruptions(row: Row, generator: np.random.Generator) -> Floats:
    gaps = distances(np.array(list(GLOBAL_SULPHATE)), _found_in_millennium(row, generator))
    return (gaps <= row["tolerance"]).astype(float)


_LEAST_LOADS = (20, 30, 50, 90)


def _millennium_by_size(row: Row, generator: np.random.Generator) -> Sequence[float]:
    gaps = distances(np.array(list(GLOBAL_SULPHATE)), _found_in_millennium(row, generator))
    loads = np.array(list(GLOBAL_SULPHATE.values()))
    return [(gaps[loads > least] <= years).mean() for least in _LEAST_LOADS for years in (0, 1)]


_NOISE = {"noise": (0.0, 3.0)}
_MODEL: dict[str, tuple[float, float] | Sequence[str]] = {"shape": SHAPES[3:], "ar": (0, 3)}
_OTHER_DATA = "The data are Trendbreak's simulated millennium, so the paper's figures do not apply."

DESIGNS = (
    Design(
        "pretis-table-2",
        "Pretis et al., Table 2: finding one eruption",
        "One eruption of function (a) at t = 25 of 100, in white noise. Its size is the whole "
        "cooling in standard deviations. Split-half figures are those of the first half.",
        [{"size": size, "alpha": 0.01} for size in (6, 4, 2)],
        {"size": (0.0, 20.0), "alpha": _ALPHA_RANGE},
        _one_eruption,
        means("split-half potency", "split-half gauge", "multi-path potency", "multi-path gauge"),
    ),
    Design(
        "pretis-table-3",
        "Pretis et al., Table 3: false eruptions",
        "The share of function (a)'s indicators that are kept in 100 values of white noise.",
        [{"alpha": alpha} for alpha in ALPHAS],
        {"alpha": _ALPHA_RANGE},
        _no_eruption,
        means("first-half gauge", "second-half gauge", "multi-path gauge"),
    ),
    Design(
        "pretis-figure-4",
        "Pretis et al., Figure 4: saturation against the Lasso",
        "Evenly spaced eruptions in 100 values, sought by the multi-path search at α = 0.01 and "
        "by the Lasso, cross-validated or with a penalty fixed for that false-positive rate.",
        [
            {"search": search, "eruptions": count, "size": 6}
            for search in ("multi_path", *_STRATEGIES)
            for count in (1, 4, 7, 10)
        ],
        {"search": ("multi_path", *_STRATEGIES), "eruptions": (0, 15), "size": (0.0, 20.0)},
        _many_eruptions,
        means("potency", "gauge"),
        replications=100,
    ),
    Design(
        "pretis-figure-5",
        "Pretis et al., Figure 5: an indicator at the wrong date",
        "One indicator, some periods off a cooling at t = 26, tested at α = 0.05 beside a "
        "constant. Equation 24 takes σ as known, so it overstates the power next to the date.",
        [
            {"shape": shape, "size": 10, "offset": offset}
            for shape in ("volcanic_a", "three_period_step")
            for offset in range(-4, 5)
        ],
        {"shape": ("volcanic_a", "three_period_step"), "size": (0.0, 20.0), "offset": (-10, 10)},
        _mistimed,
        means("t", "power", "power by equation 24"),
        replications=500,
    ),
    Design(
        "pretis-figure-6",
        "Pretis et al., Figure 6: a forced coefficient under saturation",
        "A regressor with coefficient 0.5 and no break, estimated with and without the search.",
        [{"alpha": alpha} for alpha in (0.05, 0.01, 0.005)],
        {"alpha": _ALPHA_RANGE},
        _forced_coefficient,
        means("gauge", "mean, saturated", "mean, plain", "MSE, saturated", "MSE, plain"),
        replications=500,
    ),
    Design(
        "pretis-table-4",
        "Pretis et al., Table 4: potency in a millennium",
        f"Eruptions above 20 Tg that are found within 0 to 3 years. {_OTHER_DATA}",
        [{"shape": "volcanic_a", "ar": ar, "noise": 0.5} for ar in (0, 1)],
        _MODEL | _NOISE,
        _millennium_potency,
        means(
            *(f"{where} potency ± {years}" for where in ("NH", "global") for years in range(4)),
            "gauge",
        ),
        replications=100,
    ),
    Design(
        "pretis-table-5",
        "Pretis et al., Table 5: potency by eruption",
        f"How often each eruption is found within the tolerance, in years. {_OTHER_DATA}",
        [{"tolerance": years, "noise": 0.5} for years in range(4)],
        {"tolerance": (0, 3)} | _NOISE,
        _millennium_eruptions,
        means(*(f"potency, {year}" for year in GLOBAL_SULPHATE)),
        replications=100,
    ),
    Design(
        "pretis-figure-9",
        "Pretis et al., Figure 9: potency by size and noise",
        f"Added noise is a share of the record's standard deviation. {_OTHER_DATA}",
        [
            *({"shape": "volcanic_a", "ar": 0, "noise": noise} for noise in (0.25, 0.5, 1, 2)),
            {"shape": "volcanic_a", "ar": 1, "noise": 0.5},
            {"shape": "volcanic_b", "ar": 0, "noise": 0.5},
        ],
        _MODEL | _NOISE,
        _millennium_by_size,
        means(*(f"above {load} Tg, ± {years}" for load in _LEAST_LOADS for years in (0, 1))),
        replications=100,
    ),
    Design(
        "saturation-ten-eruptions",
        "Saturation: ten eruptions that hide each other",
        "Ten eruptions in 100 values more than double the variance that a search first sees.",
        [{"eruptions": 10, "size": 6}],
        {"eruptions": (0, 15), "size": (0.0, 20.0)},
        _many_eruptions,
        means("potency", "gauge"),
    ),
    Design(
        "saturation-gauge",
        "Saturation: the gauge of each shape",
        "The share of indicators that the multi-path search keeps in white noise.",
        [
            {"shape": shape, "alpha": alpha, "observations": LENGTH}
            for shape in SHAPES
            for alpha in ALPHAS
        ],
        {"shape": SHAPES, "alpha": _ALPHA_RANGE, "observations": (60, 2000)},
        _gauge,
        means("gauge"),
    ),
)
