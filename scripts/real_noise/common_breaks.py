"""Tests and sets for the dates of two series, and the test for one more break.

A pair is two stretches from different models. In a correlated pair the second is mixed with the
first, to a correlation of about 0.7.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analytics.arrays import Floats
from analytics.draws import rejects
from scripts.real_noise.stretches import DRAWS, Row, Stretches, series

_BEND = 0.2
_LAG = 0.25  # of the length


def measure(stretches: Stretches) -> Iterator[Row]:
    independent = stretches.pairs()
    correlated = [(one, 0.7 * one + 0.71 * other) for one, other in independent]
    yield from _dates(stretches, independent, correlated)
    yield from _one_more(stretches, independent, correlated)


def _dates(
    stretches: Stretches,
    independent: list[tuple[Floats, Floats]],
    correlated: list[tuple[Floats, Floats]],
) -> Iterator[Row]:
    bend, lag = stretches.bend(_BEND), round(_LAG * stretches.length)
    earlier = np.concatenate([bend[lag:], bend[-1] + _BEND / 10 * np.arange(1, lag + 1)])

    def results(pairs: list[tuple[Floats, Floats]], second: Floats, **settings: Any) -> list[Any]:
        given = ([series(one + bend), series(other + second)] for one, other in pairs)
        return [stretches.run("common_breaks", series=s, draws=DRAWS, **settings) for s in given]

    def rejected(found: list[Any]) -> float:
        return _share([rejects(one.tests.lr.p_bootstrap, 0.95) for one in found])

    common = results(independent, bend, date_sets=True)
    sets = [one.confidence_set for result in common for one in result.breaks]
    yield Row("A true common date is rejected (bends of 0.2 °C a decade)", rejected(common))
    yield Row("The same, in a correlated pair", rejected(results(correlated, bend)))
    yield Row("A date's set covers", _share([stretches.year in own for own in sets]))
    yield Row("Its median size, years", float(np.median([len(own) for own in sets])), 0)
    apart = results(independent, earlier, lag_set=True)
    lags = [one.lag.confidence_set for one in apart]
    yield Row("Dates a quarter of the record apart are told apart", rejected(apart))
    yield Row("Their lag's set covers", _share([-lag in own for own in lags]))
    yield Row("The lag set's median size, years", float(np.median([len(own) for own in lags])), 0)


def _one_more(
    stretches: Stretches,
    independent: list[tuple[Floats, Floats]],
    correlated: list[tuple[Floats, Floats]],
) -> Iterator[Row]:
    bend = stretches.bend(_BEND)

    def found(systems: list[list[Floats]], **settings: Any) -> float:
        given = (list(map(series, rows)) for rows in systems)
        results = (stretches.run("extra_break", series=s, draws=DRAWS, **settings) for s in given)
        return _share([rejects(one.p_bootstrap, 0.95) for one in results])

    beside = {"breaks": [0, 1], "equation": 0}
    yield Row("`extra_break`: a false one in a lone series", found([[s] for s in stretches.values]))
    yield Row(
        "A false one beside a series that bends",
        found([[one, other + bend] for one, other in independent], **beside),
    )
    yield Row(
        "A false one in either of a correlated pair that bends",
        found([[one + bend, other + bend] for one, other in correlated], breaks=[1, 1]),
    )
    yield Row(
        "A bend of 0.1 °C a decade is found, beside a series that bends",
        found([[one + bend / 2, other + bend] for one, other in independent], **beside),
    )


def _share(events: list[bool]) -> float:
    return float(np.mean(events))
