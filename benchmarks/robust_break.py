"""The robust break tests at all dates, against a regression per date."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from analytics.robust_break.geometry import geometry_of
from analytics.robust_break.models import MODELS, Model, shortest_side
from benchmarks.beside_trend import beside_trend, warming
from benchmarks.measure import Measurement, growth, run_seconds, seconds, show
from benchmarks.robust_break_literal import regression_per_date

LENGTH = 2100


def spec_of(model: Model, length: int) -> dict[str, Any]:
    noise, steps = np.random.default_rng(0).standard_normal((2, length))
    values = noise + 0.1 * steps.cumsum()
    series = {"values": values.tolist(), "start": "1850-01"}
    return {"analysis": "robust_break", "series": series, "model": model}


def measure() -> Iterator[Measurement]:
    for model in MODELS:
        spec, first = spec_of(model, LENGTH), shortest_side(model, LENGTH, 0.01)
        values, dates = np.array(spec["series"]["values"]), range(first, LENGTH - first + 1)
        slow = seconds(partial(regression_per_date, values, model, dates), 2, warm_up=False)
        fast = run_seconds(spec, 20)
        yield Measurement(
            f"Robust break, model “{model}”, T = {LENGTH:,}: against a regression per date",
            slow / fast,
            at_least=100,
            detail=f"{1000 * fast:.3g} ms, {slow:.3g} s",
        )
    setting_up = seconds(partial(geometry_of.__wrapped__, "both", LENGTH))
    yield Measurement("Robust break: set-up for a new sample length", 1000 * setting_up, "ms")
    time, memory = growth("Robust break", spec_of("both", 2000), spec_of("both", 20_000))
    yield Measurement(time.what, time.value, at_most=15, detail=time.detail)
    yield memory
    yield from beside_trend("Robust break", _of_warming)


def _of_warming(length: int, start: str) -> dict[str, Any]:
    return {"analysis": "robust_break", "series": warming(length, start)}


if __name__ == "__main__":
    show(measure())
