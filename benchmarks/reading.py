"""Files near the upload limit: time against pandas and against a quarter, and peak memory."""

import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from benchmarks.measure import Measurement, show
from trendbreak.settings import MEGABYTE

_SIZE = 20 * MEGABYTE
_PROGRAM = """
import pathlib, sys, time, trendbreak
from trendbreak.sources.readers import read
content = pathlib.Path(sys.argv[1]).read_bytes()
started = time.process_time()
read(content)
print(time.process_time() - started)
print(pathlib.Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
import io, pandas
started = time.process_time()
pandas.read_csv(io.BytesIO(content), on_bad_lines="skip")
print(time.process_time() - started)
"""
_NUMBERS = [f"{value:.3f}" for value in np.random.default_rng(0).normal(size=1009)]


def _numbers(row: int, count: int, separator: str) -> str:
    return separator.join(_NUMBERS[(row + at) % len(_NUMBERS)] for at in range(count))


_KINDS: dict[str, Callable[[int], str]] = {
    "daily dates": lambda row: f"{np.datetime64('1000-01-01') + row},{_numbers(row, 1, ',')}",
    "months, decimal commas": lambda row: (
        f"{1000 + row // 12};{row % 12 + 1};{_numbers(row, 8, ';')}".replace(".", ",")
    ),
    "1,000 columns, spaces": lambda row: f"{1000 + row} {_numbers(row, 1000, ' ')}",
    "one-digit cells": lambda row: f"{1000 + row}" + ",1,2,3,4,5" * 20,
}


_PLAIN_SIZE = 18 * 10**6
_PLAIN: dict[str, Callable[[int], str]] = {
    "days by 10 columns": lambda row: (
        f"{np.datetime64('1000-01-01') + row},{_numbers(row, 10, ',')}"
    ),
    "months by 100 columns": lambda row: (
        f"{1 + row // 12},{row % 12 + 1},{_numbers(row, 100, ',')}"
    ),
    "years by 1,000 columns": lambda row: f"{1000 + row},{_numbers(row, 1000, ',')}",
}


def _content(line: Callable[[int], str], size: int) -> bytes:
    content, row = bytearray(), 0
    while len(content) + len(text := line(row)) < size:
        content += text.encode() + b"\n"
        row += 1
    return bytes(content)


def _seconds_and_megabytes(content: bytes) -> tuple[float, float, float]:
    """Processor time and peak memory of a fresh process, and the time that pandas then takes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data")
        path.write_bytes(content)
        seconds, kilobytes, peer = subprocess.check_output(
            [sys.executable, "-c", _PROGRAM, path]
        ).split()
    return float(seconds), int(kilobytes) / 1024, float(peer)


def measure() -> Iterator[Measurement]:
    for kind, line in _PLAIN.items():
        ours, peak, peer = _seconds_and_megabytes(_content(line, _PLAIN_SIZE))
        what, detail = f"Reading 18 MB of {kind}", f"{ours:.3g} s, {peer:.3g} s"
        yield Measurement(
            f"{what}: time against pandas.read_csv", ours / peer, at_most=10, detail=detail
        )
        yield Measurement(f"{what}: peak memory", peak, "MB", at_most=500)
    for kind, line in _KINDS.items():
        whole = _content(line, _SIZE)
        short, *_ = _seconds_and_megabytes(whole[: whole.rindex(b"\n", 0, _SIZE // 4) + 1])
        long, peak, _ = _seconds_and_megabytes(whole)
        what = f"Reading 20 MB of {kind}"
        detail = f"{short:.3g} s, {long:.3g} s; 4 is linear"
        yield Measurement(f"{what}: time against 5 MB", long / short, at_most=5, detail=detail)
        yield Measurement(f"{what}: peak memory", peak, "MB", at_most=500)


if __name__ == "__main__":
    show(measure())
