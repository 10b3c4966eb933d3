"""Many users at once on both back ends, with the users simulated on the server's own machine.

A user asks for HadCRUT5's trend with three breaks and 999 draws, and polls as a page does.
"""

import itertools
import json
import statistics
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import psutil

from benchmarks.measure import Measurement
from tests.instances import BACK_ENDS, Instance, Visitor
from tests.servers import Service
from trendbreak.settings import MEGABYTE

Spec = dict[str, Any]

_TREND = {"analysis": "trend", "series": {"catalog": "hadcrut5-global"}, "breaks": 3}
_USERS, _SECONDS_BETWEEN_CHANGES, _BUSY_SHARE = 1000, 30, 0.5
_seeds = itertools.count()


def measure() -> Iterator[Measurement]:
    for back_end in BACK_ENDS:
        with tempfile.TemporaryDirectory() as folder:
            with Instance(back_end, Path(folder, "one"), workers=1, threads=1) as instance:
                alone = _batch_seconds(instance)
                if instance.redis:
                    instance.add_worker()
                    together = _batch_seconds(instance)
            with Instance(back_end, Path(folder, "two"), workers=2) as instance:
                yield from _latencies(back_end, instance)
                yield _slowest_refusal(back_end, instance.visitor())
                if instance.redis:
                    yield from _thousand_users(instance)
            if not instance.redis:
                with Instance(back_end, Path(folder, "three"), workers=2, threads=1) as instance:
                    together = _batch_seconds(instance)
        what = f"{back_end}: gain from a second single-threaded worker"
        detail = f"{alone:.1f} s, {together:.1f} s"
        yield Measurement(what, alone / together, at_least=1.7, detail=detail)


def _fresh(**settings: Any) -> Spec:
    return _TREND | {"seed": next(_seeds)} | settings


def _waits(instance: Instance, specs: Sequence[Spec]) -> list[float]:
    """Each user's seconds from asking to the answer, when all ask at the same moment."""
    visitors, start = [instance.visitor() for _ in specs], threading.Barrier(len(specs))

    def wait(visitor: Visitor, spec: Spec) -> float:
        start.wait()
        asked = time.perf_counter()
        assert visitor.answer(spec)["spec"]["seed"] == spec["seed"]
        return time.perf_counter() - asked

    with ThreadPoolExecutor(len(specs)) as pool:
        return list(pool.map(wait, visitors, specs))


def _warm_every_process(instance: Instance) -> None:
    _waits(instance, [_fresh(draws=draws) for draws in (3000, 3000, 999, 999) * 2])


def _batch_seconds(instance: Instance) -> float:
    """Sixteen long jobs from one user, who polls for one at a time so as not to take a core."""
    _warm_every_process(instance)
    visitor, started = instance.visitor(), time.perf_counter()
    for job in [visitor.submit(_fresh(draws=4000)) for _ in range(16)]:
        while (state := visitor.status(job)["state"]) in ("queued", "running"):
            time.sleep(0.2)
        assert state == "done"
    return time.perf_counter() - started


def _latencies(back_end: str, instance: Instance) -> Iterator[Measurement]:
    _warm_every_process(instance)
    lone = statistics.median(_waits(instance, [_fresh()])[0] for _ in range(9))
    yield Measurement(f"{back_end}: wait of 1 user", lone, "s")
    for users in (30, 300):
        crowds = {"one spec": [_fresh()] * users, "a spec each": [_fresh() for _ in range(users)]}
        for kind, specs in crowds.items():
            waits = _waits(instance, specs)
            middle = statistics.median(waits)
            what = f"{back_end}: median wait of {users} users, {kind}, against 1 user"
            yield Measurement(
                what, middle / lone, detail=f"{middle:.2f} s; at most {max(waits):.2f} s"
            )


def _slowest_refusal(back_end: str, visitor: Visitor) -> Measurement:
    series: Spec = {"catalog": "noaa-land"}
    for _ in range(6):
        series = {"mean_of": [series]}
    specs = [
        _fresh(draws=20_001),
        _fresh(breaks=9),
        _fresh(series=series),
        _fresh(series={"mean_of": [_TREND["series"]] * 11}),
        _fresh(series={"values": list(range(20_001))}),
        {"analysis": "sweep", "base": _TREND, "vary": {"seed": list(range(501))}},
    ]
    requests = [("api/jobs", json.dumps(spec).encode()) for spec in specs]
    timings = []
    for path, body in [*requests, ("api/jobs", bytes(9 * MEGABYTE)), ("api/uploads", bytes(10**8))]:
        asked = time.perf_counter()
        assert "limit" in visitor.ask("POST", path, data=body).json()["error"]
        timings.append(time.perf_counter() - asked)
    what = f"{back_end}: slowest of {len(timings)} refusals at a limit"
    return Measurement(what, max(timings), "s", at_most=1)


def _thousand_users(instance: Instance) -> Iterator[Measurement]:
    """A change on a page is two jobs, the point estimates and the whole, and each is drawn."""
    visitor, changes = instance.visitor(), 20
    _draw(visitor, _fresh())
    services = {"worker": instance.node, "web": instance.server}
    before = {name: _cpu_seconds(service) for name, service in services.items()}
    for _ in range(changes):
        whole = _fresh()
        _draw(visitor, whole | {"draws": 0})
        _draw(visitor, whole)
    for name, service in services.items():
        cost = (_cpu_seconds(service) - before[name]) / changes
        cores = _USERS / _SECONDS_BETWEEN_CHANGES * cost / _BUSY_SHARE
        yield Measurement(f"CPU time of one changed setting, {name}", cost, "s")
        yield Measurement(f"Cores for {_USERS:,} users, {name}", cores, "cores")
        largest = max(process.memory_info().rss for process in _processes(service))
        yield Measurement(f"Memory of one process, {name}", largest / MEGABYTE, "MB")


def _draw(visitor: Visitor, spec: Spec) -> None:
    visitor.answer(spec)
    assert "verdict" in visitor.page("/trend", spec=spec).text


def _processes(service: Service) -> list[psutil.Process]:
    return [psutil.Process(service.process.pid), *service.descendants]


def _cpu_seconds(service: Service) -> float:
    return sum(sum(process.cpu_times()[:2]) for process in _processes(service))
