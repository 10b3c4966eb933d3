"""Indicator saturation beside R's `gets::isat`, and its growth with the length of the record.

`gets` takes most of a minute a shape at T = 1,155: set SKIP_SLOW_PEERS=1 to leave those runs out.
"""

import os
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import trendbreak
from analytics.arrays import Floats
from analytics.saturation.shapes import built_in
from benchmarks.measure import (
    Measurement,
    growth,
    peak_megabytes,
    r_seconds,
    run_seconds,
    seconds_in_turn,
    show,
)

MILLENNIUM = 1155
SHAPES = {"impulse": "iis = TRUE", "step": "sis = TRUE", "volcanic_a": "uis = designed"}

_PROGRAM = """
if (!suppressMessages(require(gets, quietly = TRUE))) quit()
y <- scan("stdin", quiet = TRUE)
lags <- outer(seq_along(y), seq_along(y), "-")
designed <- matrix(c({profile}, 0)[ifelse(lags %in% 0:2, lags + 1, 4)], length(y))
colnames(designed) <- paste0("uis", seq_along(y))
settings <- modifyList(list(y = y, sis = FALSE, t.pval = 0.01, print.searchinfo = FALSE,
                            plot = FALSE), list({indicators}))
cat(min(replicate({repeats}, system.time(do.call(isat, settings))[["elapsed"]])))
"""


def record(shape: str, length: int) -> Floats:
    """White noise with an event of the shape in every hundred periods."""
    generator = np.random.default_rng(0)
    size = {"impulse": 5, "step": 2, "volcanic_a": 8}[shape]
    events = sum(
        (-1) ** (index * (shape == "step")) * built_in(shape).column(position, length)
        for index, position in enumerate(range(34, length, 100))
    )
    return generator.standard_normal(length) - size * events


def spec_of(shape: str, length: int) -> dict[str, Any]:
    series = {"values": record(shape, length).tolist()}
    return {"analysis": "saturation", "series": series, "shapes": [shape], "cooling_only": False}


def gets_seconds(shape: str, length: int) -> float | None:
    if length >= MILLENNIUM and os.environ.get("SKIP_SLOW_PEERS"):
        return None
    program = _PROGRAM.format(
        profile=", ".join(map(str, built_in("volcanic_a").profile)),
        indicators=SHAPES[shape],
        repeats=3 if length <= 100 else 1,
    )
    return r_seconds(program, record(shape, length))


def measure() -> Iterator[Measurement]:
    for length in (100, 300, MILLENNIUM):
        for shape in SHAPES:
            ours, theirs = run_seconds(spec_of(shape, length), 20), gets_seconds(shape, length)
            yield Measurement(
                f"Saturation against gets::isat, {shape}, T = {length:,}",
                theirs and theirs / ours,
                at_least=50,
                detail=f"{1000 * ours:.3g} ms" + (f", {theirs:.3g} s" if theirs else ""),
            )
    yield from growth(
        "Saturation", spec_of("volcanic_a", MILLENNIUM), spec_of("volcanic_a", 10 * MILLENNIUM)
    )
    for shape in SHAPES:
        yield Measurement(
            f"Saturation: peak memory, {shape}, T = {10 * MILLENNIUM:,}",
            peak_megabytes(spec_of(shape, 10 * MILLENNIUM)),
            "MB",
            at_most=1000,
        )
    yield from slow_noise()


def slow_noise() -> Iterator[Measurement]:
    """Version 2's defaults beside those of `trend`, and their growth."""
    for name in ("hadcrut5-global", "gistemp-global-monthly"):
        given = {"version": 2, "series": {"catalog": name}}
        specs = [given | {"analysis": analysis} for analysis in ("saturation", "trend")]
        ours, trend = seconds_in_turn([partial(trendbreak.run, spec) for spec in specs], 3)
        yield Measurement(
            f"Saturation in slow noise, {name}: time over that of a default trend",
            ours / trend,
            at_most=2,
            detail=f"{ours:.3g} s, {trend:.3g} s",
        )
    short, long = (spec_of("volcanic_a", length) | {"version": 2} for length in (170, 1700))
    yield from growth("Saturation in slow noise", short, long)


if __name__ == "__main__":
    show(measure())
