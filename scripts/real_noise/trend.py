"""The trend's tests, sets and intervals on control runs, complete and with a fifth removed."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from analytics.arrays import Floats
from scripts.real_noise.stretches import DRAWS, Row, Stretches, series

_MISSING = 0.2
_SLOPE = 0.1


def measure(stretches: Stretches) -> Iterator[Row]:
    generator, length = np.random.default_rng(0), stretches.length
    count = round(_MISSING * length)
    block = np.arange(count) + round(0.2 * length)  # well before the planted change
    yield from _rows(stretches, "", lambda: np.empty(0, int))
    singly = ", a fifth missing singly"
    yield from _rows(stretches, singly, lambda: 1 + generator.choice(length - 2, count, False))
    yield from _rows(stretches, ", a fifth missing in a block", lambda: block)
    yield _white_noise(stretches)


def _rows(stretches: Stretches, case: str, missing: Callable[[], Any]) -> Iterator[Row]:
    def runs(planted: Floats, **settings: Any) -> list[Any]:
        results = []
        for row in stretches.values:
            values = (row + stretches.slope(_SLOPE) + planted).astype(object)
            values[missing()] = None
            results += [stretches.run("trend", series=series(values), draws=DRAWS, **settings)]
        return results

    def share(what: str, outcomes: list[bool]) -> Row:
        return Row(what + case, float(np.mean(outcomes)))

    nothing, year, complete = stretches.slope(0), stretches.year, not case
    calm = runs(nothing)
    yield share("A false bend", [bool(one.breaks) for one in calm])
    yield share("A false jump", [bool(one.breaks) for one in runs(nothing, change="jump")])
    intervals = np.array([one.segments[0].interval for one in runs(nothing, breaks=0)])
    yield share("The slope's interval covers", [low <= _SLOPE <= high for low, high in intervals])
    bent = [one.breaks[0] for one in runs(stretches.bend(0.2), breaks=1)]
    yield share("A 0.2 bend's date set covers", [year in one.confidence_set for one in bent])
    jumping = runs(stretches.jump(0.6), change="jump")
    yield share("A jump of 0.6 °C is found", [bool(one.breaks) for one in jumping])
    if not complete:
        return
    yield Row("The slope's interval, median width", float(np.median(np.diff(intervals))), 3)
    sizes = [len(one.confidence_set) for one in bent]
    yield Row("A 0.2 bend's date set, median years", float(np.median(sizes)), 0)
    changes = [one.slope_change_interval for one in bent]
    yield share("That bend's size is covered", [low <= 0.2 <= high for low, high in changes])
    yield share("A 0.1 bend is found", [bool(one.breaks) for one in runs(stretches.bend(0.1))])
    jumps = [one.breaks[0] for one in runs(stretches.jump(0.6), change="jump", breaks=1)]
    yield share("A 0.6 jump's date set covers", [year in one.confidence_set for one in jumps])
    covered = [one.jump_interval[0] <= 0.6 <= one.jump_interval[1] for one in jumps]
    yield share("That jump's size is covered", covered)
    both = runs(nothing, change="both")
    yield share("A false break of both kinds", [bool(one.breaks) for one in both])
    yield share("A value is called stray", [bool(one.outliers) for one in calm])


def _white_noise(stretches: Stretches) -> Row:
    """Against the interval of a known variance."""
    length = stretches.length
    rows = np.random.default_rng(1).standard_normal((len(stretches.values), length))
    results = [stretches.run("trend", series=series(row), breaks=0, draws=DRAWS) for row in rows]
    exact = 2 * 1.96 * 10 * np.sqrt(12 / (length**3 - length))
    widths = [np.diff(one.segments[0].interval) / exact for one in results]
    return Row("In white noise, the slope's interval over the exact one", float(np.median(widths)))
