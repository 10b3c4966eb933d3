"""The joined trend: beside pwlf, with surplus breaks in monthly data, and on two threads."""

import time
from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec
from statistics import median
from typing import Any

import numpy as np

import trendbreak
from analytics.arrays import Floats
from analytics.autoregression import filter_innovations
from analytics.draws import available_cores, using_threads
from analytics.trend.fit import fit_at, hinge_design
from analytics.trend.search import date_ranges
from analytics.trimming import shortest_regime
from benchmarks.measure import Measurement, growth, run_seconds, seconds_in_turn, show

TRIM = 0.05
ANNUAL, MONTHLY = 175, 2100


def warming(length: int) -> Floats:
    """Like global temperature: three changes in slope, in red noise."""
    dates = [round(share * length) for share in (0.36, 0.52, 0.7)]
    trend = hinge_design(length, dates) @ np.array([0, -0.4, 2.9, -3.1, 4.2]) / length
    ar = 0.3 if length < 1000 else 0.65
    return trend + filter_innovations(np.random.default_rng(length).normal(0, 0.1, length), ar)


def spec_of(length: int, breaks: int = 3, draws: int = 0) -> dict[str, Any]:
    series = {"values": warming(length).tolist(), "start": "1850" if length < 1000 else "1850-01"}
    return {"analysis": "trend", "series": series, "breaks": breaks, "trim": TRIM, "draws": draws}


def result_of(spec: dict[str, Any]) -> dict[str, Any]:
    return trendbreak.run(spec).to_dict()


def pwlf_fits(length: int) -> tuple[float, float] | None:
    """Over three seeds: the median time, and the least SSR at knots rounded to allowed dates."""
    if find_spec("pwlf") is None:
        return None
    import pwlf

    values, shortest = warming(length), shortest_regime(length, TRIM)
    low, high = date_ranges(length, 3, shortest)
    timings, sums = [], []
    for seed in range(3):
        started = time.perf_counter()
        knots = pwlf.PiecewiseLinFit(np.arange(1, length + 1), values, seed=seed).fit(4)[1:-1]
        timings.append(time.perf_counter() - started)
        dates = low + np.maximum.accumulate(np.clip(np.round(knots), low, high) - low)
        sums.append(fit_at(values, dates.astype(int).tolist()).ssr)
    return median(timings), min(sums)


def beside_pwlf(length: int, speed_up: float) -> Iterator[Measurement]:
    spec, peer = spec_of(length), pwlf_fits(length)
    what, ours = f"Trend, 3 breaks, T = {length:,}", run_seconds(spec, 20)
    yield Measurement(
        f"{what}: speed over pwlf's fit",
        peer and peer[0] / ours,
        at_least=speed_up,
        detail=f"{ours:.3g} s" + (f", {peer[0]:.3g} s" if peer else ""),
    )
    yield Measurement(
        f"{what}: sum of squares over pwlf's, at allowed dates",
        peer and round(result_of(spec)["ssr"] / peer[1], 12),
        at_most=1,
    )
    if length == ANNUAL:
        drawn = run_seconds(spec_of(length, draws=999), 3)
        yield Measurement(
            f"{what}: time with 999 draws over one pwlf fit",
            peer and drawn / peer[0],
            at_most=2,
            detail=f"{drawn:.3g} s",
        )


def surplus_breaks() -> Iterator[Measurement]:
    usual = run_seconds(spec_of(MONTHLY))
    for breaks in (5, 8):
        for draws in (0, 999):
            spec = spec_of(MONTHLY, breaks, draws)
            taken, exhaustive = run_seconds(spec, 1), result_of(spec)["exhaustive"]
            yield Measurement(
                f"Trend, T = {MONTHLY:,}: time of {breaks} breaks and {draws} draws over 3 and 0",
                taken / usual,
                detail=f"{taken:.3g} s, {'' if exhaustive else 'not '}exhaustive",
            )


def two_threads(length: int, breaks: int, draws: int) -> Measurement:
    what = f"Trend, {breaks} breaks, T = {length:,}, {draws:,} draws: two threads over one"
    if available_cores() < 2:
        return Measurement(what, None, at_least=1.7)
    spec, results = spec_of(length, breaks, draws), {}

    def run_on(threads: int) -> None:
        with using_threads(threads):
            results[threads] = trendbreak.run(spec).to_dict()

    timings = seconds_in_turn([partial(run_on, 1), partial(run_on, 2)], 9)
    if results[1] != results[2]:
        raise AssertionError(f"{what}: the results differ")
    detail = f"{timings[0]:.3g} s, {timings[1]:.3g} s; identical results"
    return Measurement(what, timings[0] / timings[1], at_least=1.7, detail=detail)


def measure() -> Iterator[Measurement]:
    yield from beside_pwlf(ANNUAL, 100)
    yield from beside_pwlf(MONTHLY, 10)
    yield from surplus_breaks()
    yield two_threads(ANNUAL, 3, 999)
    yield two_threads(MONTHLY, 5, 999)
    yield two_threads(MONTHLY, 5, 4999)
    yield from growth("Trend, 3 breaks", spec_of(ANNUAL), spec_of(10 * ANNUAL))
    yield from growth(
        "Trend, 3 breaks, 999 draws", spec_of(ANNUAL, draws=999), spec_of(10 * ANNUAL, draws=999)
    )


if __name__ == "__main__":
    show(measure())
