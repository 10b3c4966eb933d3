"""False and true events, with the lags and the trend left to the data."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analytics.arrays import Floats
from analytics.saturation.shapes import built_in
from scripts.real_noise.stretches import Row, Stretches, series

_PEAK = 0.4
_STEP = 0.6


def measure(stretches: Stretches) -> Iterator[Row]:
    year = int(stretches.year) + 1

    def results(added: Floats | float, **settings: Any) -> list[Any]:
        given = (series(values + added) for values in stretches.values)
        return [stretches.run("saturation", series=one, **settings) for one in given]

    def yearly(found: list[Any], counts: list[float] | None = None) -> float:
        total = sum(counts or [len(one.indicators) for one in found])
        return total / sum(stretches.length - one.terms.ar for one in found)

    def claims(found: list[Any]) -> float:
        return float(np.mean([one.finding.conclusion == "evidence of events" for one in found]))

    def dated(found: list[Any], *, clear: bool) -> float:
        def fits(event: Any) -> bool:
            return abs(int(event.date) - year) <= 1 and (event.clear or not clear)

        return float(np.mean([any(map(fits, one.indicators)) for one in found]))

    calm, warming = results(0.0), results(stretches.bend(0.2), draws=0)
    yield Row("False eruptions a year (0.005 at α = 0.01)", yearly(calm), 4)
    yield Row("What it says chance gives", yearly(calm, [one.chance.expected for one in calm]), 4)
    yield Row("False eruptions a year, with a bend of 0.2 °C a decade", yearly(warming), 4)
    plain = results(0.0, ar=0, trend=False, draws=0)
    yield Row("The same without the bend, lags or a trend, as in version 1", yearly(plain), 4)
    yield Row("False evidence of eruptions", claims(calm))
    cooling = built_in("volcanic_a").column(stretches.date, stretches.length)
    cooled = results(-_PEAK * cooling / cooling.max(), draws=0)
    yield Row(f"A cooling of {_PEAK} °C is found within a year", dated(cooled, clear=False))
    yield Row("False evidence of steps", claims(results(0.0, shapes=["step"])))
    yield Row("False evidence of changes of slope", claims(results(0.0, shapes=["trend"])))
    stepped = results(stretches.jump(_STEP), shapes=["step"], draws=0)
    yield Row(f"A step of {_STEP} °C is clear, within a year", dated(stepped, clear=True))
