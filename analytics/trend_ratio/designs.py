"""The Monte Carlo experiments of Vogelsang and Nawaz's Tables 1 to 4."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from analytics.arrays import Floats
from analytics.experiments import Design, Estimate, Row, mean_of, means
from analytics.long_run_variance import Smoothing
from analytics.trend_ratio.fit import ESTIMATORS, RatioFit
from analytics.trend_ratio.fixed_b import FixedBDesign
from analytics.trend_ratio.sets import ratio_confidence_set
from analytics.trend_ratio.unit_roots import df_gls, df_gls_with_break

NULL_RATIO = 2.0
_NAMES = ("OLS", "bias-corrected", "IV")
_SHAPES = ("interval", "two_rays", "whole_line")
_FIXED_SHARES = {"b = 0.1": 0.1, "b = 0.5": 0.5, "b = 1": 1.0}
_POWER_SHARES = {"Andrews": None, "b = 0.5": 0.5, "b = 1": 1.0}
_RANGES = {"observations": (20, 2000), "denominator_slope": (0, 100)}


def _fit(row: Row, generator: np.random.Generator) -> RatioFit:
    """u₁ = 0.4 u₂ + 0.3 u₁(−1) + ε₁ and u₂ = 0.5 u₂(−1) + ε₂, both from 0."""
    from scipy.signal import lfilter

    count = int(row["observations"])
    shocks = generator.standard_normal((2, count))
    lower = lfilter([1], [1, -0.5], shocks[1])
    upper = lfilter([1], [1, -0.3], 0.4 * lower + shocks[0])
    trend = row["denominator_slope"] * np.arange(1, count + 1)
    return RatioFit(np.column_stack([row.get("ratio", NULL_RATIO) * trend + upper, trend + lower]))


@lru_cache(maxsize=4096)
def _critical_value(count: int, bandwidth: float) -> float:
    regressors, _ = np.linalg.qr(np.vander(np.arange(count), 2))
    return FixedBDesign(regressors).distribution("daniell", bandwidth).critical_value(0.95)


def _estimates(row: Row, generator: np.random.Generator) -> list[float]:
    ratios = _fit(row, generator).periods[0].ratios
    return [ratios[estimator] or 0.0 for estimator in ESTIMATORS]


def _moments(_: Row, outcomes: Floats) -> dict[str, Estimate]:
    measures = {}
    for name, column in zip(_NAMES, outcomes.T, strict=True):
        variance = mean_of((column - column.mean()) ** 2)
        deviation = variance.value**0.5
        slope = 0.5 / deviation if deviation else 0.0  # of the square root: the delta method
        measures[f"{name}, mean"] = mean_of(column)
        measures[f"{name}, standard deviation"] = Estimate(
            deviation, slope * variance.standard_error, slope * variance.spread
        )
    return measures


def _rejections(fit: RatioFit, shares: Mapping[str, float | None]) -> list[float]:
    rejected = []
    for share in shares.values():
        # Two digits of Andrews' bandwidth let replications share their critical values.
        bandwidth = fit.bandwidth(Smoothing("daniell", b=share))
        critical = _critical_value(len(fit.residuals), float(f"{bandwidth:.{3 if share else 2}g}"))
        statistics = [
            *fit.t_statistics(NULL_RATIO, "daniell", bandwidth)[0].values(),
            float(fit.slope_pairs("daniell", bandwidth)[0].statistics(NULL_RATIO)),
        ]
        rejected += [float(abs(statistic or 0.0) > critical) for statistic in statistics]
    return rejected


def _shapes(row: Row, generator: np.random.Generator) -> list[float]:
    fit, count = _fit(row, generator), int(row["observations"])
    found = [
        ratio_confidence_set(
            fit.slope_pairs("daniell", share * count)[0], _critical_value(count, share * count)
        ).shape
        for share in _FIXED_SHARES.values()
    ]
    return [float(one == shape) for one in found for shape in _SHAPES]


def _unit_root_rejections(row: Row, generator: np.random.Generator) -> list[float]:
    from scipy.signal import lfilter

    values = lfilter([1], [1, -row["ar"]], generator.standard_normal(int(row["observations"])))
    plain = df_gls(values)
    tests = (plain, plain and df_gls_with_break(values, plain.lags))
    return [float(test is not None and test.statistic < test.critical_values[0]) for test in tests]


def _test_names(shares: Mapping[str, float | None]) -> list[str]:
    return [f"{test}, {share}" for share in shares for test in (*_NAMES, "linear in slopes")]


_GRID = [
    {"observations": count, "denominator_slope": slope}
    for count in (50, 100, 200)
    for slope in (10, 5, 2, 0.2, 0.15, 0.1, 0.05, 0.02, 0.002, 0)
]

DESIGNS = [
    Design(
        "vogelsang-nawaz-table-1",
        "Vogelsang and Nawaz, Table 1: three estimators of a ratio",
        "Means and standard deviations when the true ratio is 2. OLS is biased where trends are "
        "small against the noise. There IV has no moments, and its figures never settle.",
        _GRID,
        _RANGES,
        _estimates,
        _moments,
    ),
    Design(
        "vogelsang-nawaz-table-2",
        "Vogelsang and Nawaz, Table 2: size of four tests",
        "How often each 5% test rejects the true ratio of 2, with the Daniell kernel. Only the "
        "linear-in-slopes test keeps its size as the trends shrink.",
        _GRID,
        _RANGES,
        lambda row, generator: _rejections(_fit(row, generator), _FIXED_SHARES),
        means(*_test_names(_FIXED_SHARES)),
    ),
    Design(
        "vogelsang-nawaz-table-3",
        "Vogelsang and Nawaz, Table 3: shapes of the confidence set",
        "How often the 95% set is an interval, two rays or the whole line.",
        _GRID,
        _RANGES,
        _shapes,
        means(*(f"{shape.replace('_', ' ')}, {b}" for b in _FIXED_SHARES for shape in _SHAPES)),
    ),
    Design(
        "vogelsang-nawaz-table-4",
        "Vogelsang and Nawaz, Table 4: power of four tests",
        "How often each 5% test rejects a ratio of 2 when the true ratio is another.",
        [
            {"observations": 100, "denominator_slope": slope, "ratio": round(2 + step / slope, 3)}
            for slope in (10, 2, 0.2, 0.1, 0.005)
            for step in (-0.04, -0.03, -0.02, -0.01, 0, 0.01, 0.02, 0.03, 0.04)
        ],
        _RANGES | {"ratio": (-100, 100)},
        lambda row, generator: _rejections(_fit(row, generator), _POWER_SHARES),
        means(*_test_names(_POWER_SHARES)),
    ),
    Design(
        "unit-root-pre-tests",
        "Size and power of the unit-root pre-tests",
        "How often each 5% test rejects a unit root in AR(1) noise; at 1 that is its size.",
        [{"observations": count, "ar": ar} for count in (100, 432) for ar in (1, 0.8)],
        {"observations": (20, 2000), "ar": (0, 1)},
        _unit_root_rejections,
        means("DF-GLS", "DF-GLS with a break"),
        replications=500,
    ),
]
