"""`mean_variance` at its defaults on control runs: false breaks, power, and the dates' sets."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analytics.arrays import Floats
from scripts.real_noise.stretches import DRAWS, Row, Stretches, series

_JUMP, _WARMING, _WIDENING = 0.3, 0.1, 2.0


def measure(stretches: Stretches) -> Iterator[Row]:
    """Short noise takes its limit theory even with a trend, where its bootstrap is too slow."""

    def results(values: Floats, **settings: Any) -> list[Any]:
        settings |= {"draws": DRAWS, "p_values": "asymptotic"}
        return [stretches.run("mean_variance", series=series(one), **settings) for one in values]

    def found(what: str, every: list[Any], dates: str) -> Row:
        return Row(what, float(np.mean([bool(getattr(one, dates)) for one in every])))

    def dated(what: str, every: list[Any]) -> Iterator[Row]:
        sets = [one.breaks[0].confidence_set for one in every]
        yield Row(f"The set for {what} covers", float(np.mean([stretches.year in s for s in sets])))
        yield Row(f"Its median size for {what}, years", float(np.median(list(map(len, sets)))), 0)

    noise = stretches.values
    steady = results(noise)
    yield found("A false break in the mean", steady, "coefficient_dates")
    yield found("A false break in the variance", steady, "variance_dates")
    yield Row("A trend is kept where there is none", float(np.mean([one.trend for one in steady])))
    claimed = [" per decade" in one.headline for one in steady]
    yield Row("The headline gives it a rate", float(np.mean(claimed)))
    warming = results(noise + stretches.slope(_WARMING))
    rising = f"in a trend of {_WARMING} °C a decade"
    yield found(f"A false break {rising}", warming, "coefficient_dates")
    yield found("A false break in the variance around it", warming, "variance_dates")
    shifted = noise + stretches.jump(_JUMP)
    yield found(f"A shift of {_JUMP} °C is found", results(shifted), "coefficient_dates")
    yield from dated("the shift", results(shifted, coefficient_breaks=1, variance_breaks=0))
    widened = noise * (1 + stretches.jump(_WIDENING - 1))
    yield found("A doubled standard deviation is found", results(widened), "variance_dates")
    yield from dated("the doubling", results(widened, coefficient_breaks=0, variance_breaks=1))
