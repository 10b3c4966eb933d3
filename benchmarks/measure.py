"""What a benchmark reports, and how it times and weighs a computation."""

import json
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import trendbreak


@dataclass(frozen=True)
class Measurement:
    """One figure beside its target. `value` is None where the peer is not installed."""

    what: str
    value: float | None
    unit: str = "×"
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    @property
    def outcome(self) -> str:
        if self.value is None:
            return "not measured"
        if self.at_least is None and self.at_most is None:
            return ""
        too_low = self.at_least is not None and self.value < self.at_least
        too_high = self.at_most is not None and self.value > self.at_most
        return "missed" if too_low or too_high else "met"

    @property
    def row(self) -> str:
        value = "" if self.value is None else f"{float(f'{self.value:.3g}'):,g} {self.unit}"
        bounds = (("≥", self.at_least), ("≤", self.at_most))
        target = ", ".join(f"{sign} {bound:,g}" for sign, bound in bounds if bound is not None)
        return f"| {self.what} | {value} | {target} | {self.outcome} | {self.detail} |"


def seconds(work: Callable[[], object], repeats: int = 5, *, warm_up: bool = True) -> float:
    """The best of several timings, which is the one least disturbed by other load."""
    if warm_up:
        work()
    timings = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        timings.append(time.perf_counter() - started)
    return min(timings)


def seconds_in_turn(works: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """The best timing of each. They take turns, so that a slow spell of the machine hits all."""
    timings = [[seconds(work, 1, warm_up=not done) for work in works] for done in range(rounds)]
    return [min(own) for own in zip(*timings, strict=True)]


def run_seconds(spec: dict[str, Any], repeats: int = 5) -> float:
    return seconds(lambda: trendbreak.run(spec).to_dict(), repeats)


def r_seconds(program: str, values: Iterable[float]) -> float | None:
    """The seconds that an R program prints, given the values on its standard input.

    None without R, or if the program prints nothing because its package is not installed.
    """
    if shutil.which("Rscript") is None:
        return None
    text = " ".join(map(str, values))
    output = subprocess.check_output(["Rscript", "-e", program], input=text, text=True)
    return float(output) if output.strip() else None


def peak_megabytes(spec: dict[str, Any]) -> float:
    """The peak resident memory of a fresh process that runs the spec."""
    program = (
        "import json, pathlib, sys, trendbreak; trendbreak.run(json.load(sys.stdin)).to_dict();"
        "print(pathlib.Path('/proc/self/status').read_text().split('VmHWM:')[1].split()[0])"
    )
    output = subprocess.check_output(
        [sys.executable, "-c", program], input=json.dumps(spec).encode()
    )
    return int(output) / 1024


def growth(what: str, usual: dict[str, Any], tenfold: dict[str, Any]) -> list[Measurement]:
    """How time and memory grow from a spec to the same spec at ten times the length."""
    short, long = run_seconds(usual, 3), run_seconds(tenfold, 1)
    small, large = peak_megabytes(usual), peak_megabytes(tenfold)
    return [
        Measurement(f"{what}: time at 10 × T", long / short, detail=f"{short:.3g} s, {long:.3g} s"),
        Measurement(
            f"{what}: memory at 10 × T", large / small, detail=f"{small:.0f} MB, {large:.0f} MB"
        ),
    ]


def show(measurements: Iterable[Measurement]) -> None:
    for measurement in measurements:
        print(measurement.row, flush=True)
