"""Common breaks: the bootstrap beside a NumPy loop that refits at each pair of dates."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np

import trendbreak
from analytics.arrays import Floats
from analytics.autoregression import filter_innovations
from analytics.trend.fit import hinge_design
from benchmarks.measure import (
    Measurement,
    growth,
    peak_megabytes,
    run_seconds,
    seconds,
    seconds_in_turn,
    show,
)

DRAWS = 999


def numpy_search(values: Floats, shortest: int) -> tuple[int, ...]:
    """One search by feasible GLS, for two series with a break each."""
    length = values.shape[1]
    dates = range(shortest, length - shortest + 1)
    designs = {date: hinge_design(length, [date]) for date in dates}

    def criterion(pair: tuple[int, ...]) -> float:
        x = [designs[date] for date in pair]
        left = np.array(
            [y - own @ np.linalg.lstsq(own, y)[0] for own, y in zip(x, values, strict=True)]
        )
        weights = np.linalg.inv(left @ left.T)
        normal = np.block([[weights[i, j] * x[i].T @ x[j] for j in (0, 1)] for i in (0, 1)])
        moments = np.concatenate([x[i].T @ (weights[i] @ values) for i in (0, 1)])
        theta = np.linalg.solve(normal, moments).reshape(2, 3)
        left = values - [x[0] @ theta[0], x[1] @ theta[1]]
        return float(np.linalg.det(left @ left.T))

    return min(product(dates, dates), key=criterion)


def two_series(length: int, breaks: int) -> Floats:
    shocks = np.random.default_rng(0).standard_normal((length, 2)) @ [[1, 0.5], [0, 0.87]]
    dates = [length * (j + 1) // (breaks + 1) for j in range(breaks)]
    trend = hinge_design(length, dates)[:, 2:] @ np.array([20.0, -20.0][:breaks]) / length
    return trend + filter_innovations(shocks, 0.4).T


def spec_of(values: Floats, breaks: int) -> dict[str, Any]:
    series = [{"values": row.tolist(), "start": "1900"} for row in values]
    return {"analysis": "common_breaks", "series": series, "breaks": [breaks] * 2, "draws": DRAWS}


def measure() -> Iterator[Measurement]:
    values = two_series(93, 1)
    single, double = spec_of(values, 1), spec_of(two_series(120, 2), 2)
    loop = seconds(lambda: numpy_search(values, 9), 3, warm_up=False)
    per_draw, whole = run_seconds(single) / DRAWS, run_seconds(double, 2)
    yield Measurement(
        "Common break, T = 93, three tests: speed per draw over a NumPy loop",
        loop / per_draw,
        at_least=3000,
        detail=f"{1000 * per_draw:.3g} ms a draw, {loop:.3g} s a loop",
    )
    yield Measurement(
        "Two common breaks, T = 120, 999 draws: time over that loop's one search",
        whole / loop,
        at_most=10,
        detail=f"{whole:.3g} s",
    )
    yield Measurement("Two common breaks: peak memory", peak_megabytes(double), "MB", at_most=500)
    yield from growth("Common break", single, spec_of(two_series(930, 1), 1))
    yield from slow_noise()


def slow_noise() -> Iterator[Measurement]:
    """Version 2's defaults beside version 1's."""
    for spacing, start, length in (("annual", "1850", 170), ("monthly", "1970-01", 660)):
        series = [{"values": row.tolist(), "start": start} for row in two_series(length, 1)]
        for what, spec in (
            ("Common break", {"analysis": "common_breaks", "series": series}),
            ("One more break", {"analysis": "extra_break", "series": series, "breaks": [0, 1]}),
        ):
            works = [partial(trendbreak.run, spec | {"version": one}) for one in (1, 2)]
            old, new = seconds_in_turn(works, 3)
            yield Measurement(
                f"{what}, {spacing}, T = {length}: version 2's time over version 1's",
                new / old,
                at_most=2,
                detail=f"{new:.3g} s, {old:.3g} s",
            )
    short, long = (spec_of(two_series(length, 1), 1) | {"version": 2} for length in (93, 930))
    yield from growth("Common break in slow noise", short, long)


if __name__ == "__main__":
    show(measure())
