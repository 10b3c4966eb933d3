"""Exact fixed-b critical values against simulating them, and the cost of a longer series."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analytics.arrays import Floats
from analytics.long_run_variance import kernel_weights
from analytics.trend_ratio.fixed_b import FixedBDesign
from benchmarks.beside_trend import beside_trend, warming
from benchmarks.measure import Measurement, growth, run_seconds, seconds

COUNT, BANDWIDTH, REPLICATIONS = 432, 43.2, 50_000


def measure() -> Iterator[Measurement]:
    regressors, _ = np.linalg.qr(np.vander(np.arange(COUNT), 2, increasing=True))

    def exact() -> float:
        return FixedBDesign(regressors).distribution("daniell", BANDWIDTH).critical_value(0.95)

    quick, slow = seconds(exact, 20), seconds(lambda: _simulated(regressors), 2, warm_up=False)
    yield Measurement(
        "A critical value at T = 432, against 50,000 vectorised replications",
        slow / quick,
        at_least=100,
        detail=f"{1000 * quick:.1f} ms, {slow:.2f} s",
    )
    usual, tenfold = _spec(COUNT), _spec(10 * COUNT)
    short, long = run_seconds(usual), run_seconds(tenfold)
    detail = f"{1000 * short:.0f} ms, {1000 * long:.0f} ms"
    yield Measurement("Ratio, T = 432: time at 10 × T", long / short, at_most=20, detail=detail)
    yield growth("Ratio, T = 432", usual, tenfold)[1]
    yield from beside_trend("Ratio", _of_warming)


def _of_warming(length: int, start: str) -> dict[str, Any]:
    upper, lower = (warming(length, start, seed) for seed in (0, 1))
    return {"analysis": "trend_ratio", "numerator": upper, "denominator": lower}


def _simulated(regressors: Floats) -> float:
    generator = np.random.default_rng(0)
    weights = kernel_weights("daniell", BANDWIDTH, COUNT)
    lags = np.arange(COUNT)
    smoother = weights[np.abs(lags[:, None] - lags)] / COUNT
    statistics = []
    for _ in range(REPLICATIONS // 1000):
        noise = generator.standard_normal((1000, COUNT))
        coefficients = noise @ regressors
        residuals = noise - coefficients @ regressors.T
        variances = np.sum(residuals @ smoother * residuals, axis=1)
        statistics.append(np.abs(coefficients[:, 1]) / np.sqrt(variances))
    return float(np.quantile(statistics, 0.95))


def _spec(count: int) -> dict[str, Any]:
    noise = np.random.default_rng(0).standard_normal((2, count))
    upper, lower = noise + np.outer([4, 3], np.linspace(0, 1, count))
    return {
        "analysis": "trend_ratio",
        "numerator": {"values": upper.tolist(), "start": "1600-01"},
        "denominator": {"values": lower.tolist(), "start": "1600-01"},
    }
