"""Breaks in mean and variance, beside R's strucchange and mbreaks."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.measure import Measurement, growth, peak_megabytes, r_seconds, run_seconds, show

_PROGRAM = """y <- scan("stdin", quiet = TRUE)
if (suppressWarnings(suppressMessages(require({package}, quietly = TRUE))))
    cat(system.time(capture.output(fit <- {call}))[["elapsed"]])"""


def spec_of(length: int, means: list[float], **settings: Any) -> dict[str, Any]:
    """Equally long regimes with these means, in noise whose spread doubles 70% of the way in."""
    t = np.arange(length)
    noise = np.random.default_rng(0).standard_normal(length) * np.where(t < 0.7 * length, 1, 2)
    values = np.take(means, t * len(means) // length) + noise
    series = {"values": values.tolist(), "start": "1"}
    return {"analysis": "mean_variance", "series": series, **settings}


def against_r(
    what: str, spec: dict[str, Any], package: str, call: str, at_least: float
) -> Measurement:
    program = _PROGRAM.format(package=package, call=call)
    ours, theirs = run_seconds(spec, 3), r_seconds(program, spec["series"]["values"])
    return Measurement(
        f"{what}: against {package}",
        None if theirs is None else theirs / ours,
        at_least=at_least,
        detail=f"{ours:.3g} s" + ("" if theirs is None else f", {theirs:.3g} s"),
    )


def measure() -> Iterator[Measurement]:
    five = spec_of(2000, [0, 1, 0, 2, 1, 0], coefficient_breaks=5, variance_breaks=0)
    breakpoints = "breakpoints(y ~ 1, h = 0.15, breaks = 5)"
    yield against_r("Five mean breaks, T = 2,000", five, "strucchange", breakpoints, 50)
    means = [0, 1.5, 0.5]
    mdl = 'mdl("y", data = data.frame(y = y))'
    yield against_r("Mean and variance, “auto”, T = 500", spec_of(500, means), "mbreaks", mdl, 5)
    yield from growth("Mean and variance, “auto”", spec_of(500, means), spec_of(5000, means))
    peak = peak_megabytes(spec_of(20_000, means))
    yield Measurement("Mean and variance, “auto”, T = 20,000: memory", peak, "MB", at_most=1000)
    yield from in_slow_noise(spec_of(500, means), spec_of(5000, means))


def in_slow_noise(usual: dict[str, Any], tenfold: dict[str, Any]) -> Iterator[Measurement]:
    for record in ("hadcrut5-global", "gistemp-global-monthly"):
        spec = {"version": 2, "series": {"catalog": record}}
        ours, trend = (
            run_seconds(spec | {"analysis": one}, 3) for one in ("mean_variance", "trend")
        )
        what, detail = f"Mean and variance in slow noise, {record}", f"{ours:.3g} s, {trend:.3g} s"
        yield Measurement(f"{what}: time over the trend's", ours / trend, at_most=2, detail=detail)
    short, long = (run_seconds(spec | {"version": 2}, 2) for spec in (usual, tenfold))
    what, detail = "Mean and variance in slow noise", f"{short:.3g} s, {long:.3g} s"
    yield Measurement(f"{what}: time at 10 × T", long / short, at_most=15, detail=detail)
    lagged = spec_of(20_000, [0], version=2, ar=2, trend=True)
    yield Measurement(f"{what}, two lags and a trend, T = 20,000", run_seconds(lagged, 1), "s")


if __name__ == "__main__":
    show(measure())
