"""Version 2 of the trend beside version 1 and at irregular times; the overview beside the trend."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import trendbreak
from benchmarks.beside_trend import RECORDS, warming
from benchmarks.measure import Measurement, peak_megabytes, seconds_in_turn, show

_HADCRUT = {"catalog": "hadcrut5-global"}
_ANNUAL = {"HadCRUT5": {}, "HadCRUT5 since 1970": {"start": "1970"}}


def trend(series: dict[str, Any], version: int = 2, **settings: Any) -> dict[str, Any]:
    return {"analysis": "trend", "version": version, "series": series, **settings}


def ratio(what: str, specs: list[dict[str, Any]], most: float | None) -> Measurement:
    first, second = seconds_in_turn([partial(trendbreak.run, spec) for spec in specs], 3)
    return Measurement(what, first / second, at_most=most, detail=f"{first:.3g} s, {second:.3g} s")


def irregular(length: int) -> dict[str, Any]:
    times = 1850 + np.cumsum(np.random.default_rng(0).exponential(1 / 12, length))
    return {"values": warming(length, "1850-01")["values"], "times": times.tolist()}


def measure() -> Iterator[Measurement]:
    records = {name: (_HADCRUT, window) for name, window in _ANNUAL.items()}
    records["GISTEMP, monthly"] = {"catalog": "gistemp-global-monthly"}, {}
    for name, (series, window) in records.items():
        versions = [trend(series, version, **window) for version in (2, 1)]
        yield ratio(f"Trend, {name}: version 2's time over version 1's", versions, 2)
    quick = [trend(_HADCRUT, version, draws=0) for version in (2, 1)]
    yield ratio("Trend, HadCRUT5, point estimates: version 2's time over version 1's", quick, None)
    for spacing, (length, start) in RECORDS.items():
        lengths = [trend(warming(count, start)) for count in (10 * length, length)]
        yield ratio(f"Trend in slow noise, {spacing}, T = {length}: time at 10 × T", lengths, 15)
    both = [trend(series, breaks=3) for series in (irregular(2000), warming(2000, "1850-01"))]
    yield ratio("Trend, 3 bends, T = 2,000: irregular times over regular", both, 5)
    peak = peak_megabytes(trend(irregular(20_000), breaks=3))
    yield Measurement("Trend, 3 bends, 20,000 irregular: peak memory", peak, "MB", at_most=1000)
    for name, window in _ANNUAL.items():
        spec = trend(_HADCRUT, 2, **window)
        both = [spec | {"analysis": "overview"}, spec]
        yield ratio(f"Overview, {name}: time over a default trend's", both, 3)


if __name__ == "__main__":
    show(measure())
