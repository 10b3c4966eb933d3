"""An analysis at version 2's defaults, beside a default `trend` and at ten times the length."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import trendbreak
from benchmarks.measure import Measurement, seconds_in_turn

SeriesDict = dict[str, Any]

RECORDS = {"annual": (170, "1850"), "monthly": (660, "1970-01")}


def warming(length: int, start: str, seed: int = 0) -> SeriesDict:
    """A bend under weather and slow swings."""
    weather, steps = np.random.default_rng(seed).standard_normal((2, length))
    rise = 20 * np.maximum(np.linspace(-0.6, 0.4, length), 0)
    return {"values": (rise + weather + steps.cumsum() / length**0.5).tolist(), "start": start}


def beside_trend(what: str, spec_of: Callable[[int, str], dict[str, Any]]) -> Iterator[Measurement]:
    """`spec_of(length, start)` gives the analysis of series like `warming`'s."""
    for spacing, (length, start) in RECORDS.items():
        trend = {"analysis": "trend", "series": warming(length, start)}
        specs = (trend, spec_of(length, start), spec_of(10 * length, start))
        works = [partial(trendbreak.run, spec | {"version": 2}) for spec in specs]
        of_trend, own, tenfold = seconds_in_turn(works, 3)
        named = f"{what} in slow noise, {spacing}, T = {length}"
        for label, first, second, most in (
            ("time over a default trend's", own, of_trend, 2),
            ("time at 10 × T", tenfold, own, 15),
        ):
            detail = f"{first:.3g} s, {second:.3g} s"
            yield Measurement(f"{named}: {label}", first / second, at_most=most, detail=detail)
