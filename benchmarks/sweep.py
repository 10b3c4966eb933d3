"""A grid of 44 common-break tests, against its cells one after another on one core."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import requests

import trendbreak
from analytics.draws import using_threads
from benchmarks.measure import Measurement, seconds_in_turn
from tests.servers import running_server
from trendbreak.specs.parse import parse_spec


def measure() -> Iterator[Measurement]:
    cells = parse_spec(_grid(0)).parts()

    def one_after_another() -> None:
        with using_threads(1):
            for cell in cells:
                trendbreak.run(cell).to_dict()

    works = [one_after_another, lambda: trendbreak.run(_grid(0)).to_dict()]
    in_turn, together = seconds_in_turn(works, 4)
    timings = {"in one process": together, "as jobs": _as_jobs()}
    for how, taken in timings.items():
        detail = f"{taken:.2f} s, {in_turn:.2f} s"
        yield Measurement(f"Time of the grid {how}", taken / in_turn, at_most=0.65, detail=detail)


def _grid(seed: int) -> dict[str, Any]:
    records = [{"catalog": name} for name in ("hadcrut5-global", "gistemp-global")]
    forcings = [{"catalog": name} for name in ("forcing-ghg", "forcing-total-no-volcanoes")]
    base = {"analysis": "common_breaks", "series": [records[0], forcings[0]], "breaks": [1, 1]}
    starts = [str(year) for year in range(1895, 1906)]
    return {
        "analysis": "sweep",
        "base": base | {"end": "1992", "seed": seed},
        "vary": {"series.0": records, "series.1": forcings, "start": starts},
    }


def _as_jobs() -> float:
    """The first grid warms the workers; each has its own seed, so that none is cached."""
    timings = []
    with tempfile.TemporaryDirectory() as home, running_server(Path(home)) as server:
        for seed in range(5):
            started = time.perf_counter()
            job = requests.post(f"{server.url}api/jobs", json=_grid(seed), timeout=60).json()
            status = f"{server.url}api/jobs/{job['id']}/status"
            while job["state"] in ("queued", "running"):
                time.sleep(0.1)
                job = requests.get(status, timeout=60).json()
            assert job["state"] == "done", job
            timings.append(time.perf_counter() - started)
    return min(timings[1:])
