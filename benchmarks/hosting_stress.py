"""A server under strain, on loopback: restarts of Redis, a crowd, a long queue and a large file.

The jobs are the tests' probes, which compute nothing, so that only the hosting is measured.
"""

import random
import statistics
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import psutil

from benchmarks.measure import Measurement
from tests.instances import BACK_ENDS, WITH_PROBE, Instance, Visitor, crowd
from tests.servers import eventually
from trendbreak.settings import MEGABYTE

_RESTARTS, _WAITING, _SAMPLES = 20, 3000, 150


def measure() -> Iterator[Measurement]:
    yield from _on("redis", restarts, workers=2, lease_seconds=5)
    for back_end in BACK_ENDS:
        yield from _on(back_end, newcomer, large_file, submission, max_queue=2 * _WAITING)


def _on(
    back_end: str, *strains: Callable[[Instance], Iterator[Measurement]], **settings: Any
) -> Iterator[Measurement]:
    with (
        tempfile.TemporaryDirectory() as folder,
        Instance(back_end, Path(folder), WITH_PROBE, **{"workers": 1} | settings) as instance,
    ):
        for one in chain.from_iterable(strain(instance) for strain in strains):
            yield replace(one, what=f"{back_end}: {one.what}")


def _probe(instance: Instance, tag: object, **settings: Any) -> dict[str, Any]:
    return {"analysis": "probe", "folder": str(instance.folder), "tag": str(tag), **settings}


def restarts(instance: Instance) -> Iterator[Measurement]:
    """Redis is killed at random moments, while jobs and composites arrive, run and end."""
    assert instance.redis
    chance, visitor, over = random.Random(0), instance.visitor(), threading.Event()
    accepted: dict[str, Any] = {}

    def keep_submitting() -> None:
        own, number = instance.visitor(), 0
        while not over.wait(0.1):
            number += 1
            tags = [f"{number}.{cell}" for cell in range(0 if number % 5 else 3)]
            spec = _probe(instance, number, cells=[_probe(instance, tag) for tag in tags])
            if (reply := own.ask("POST", "api/jobs", json=spec)).ok:
                cells = {"cells": [{"tag": tag} for tag in tags]}
                accepted[reply.json()["id"]] = cells if tags else {"tag": str(number)}

    long_one = visitor.submit(_probe(instance, "long", gate="open", draws=20_000))
    accepted[long_one] = {"tag": "long"}
    with ThreadPoolExecutor(1) as pool:
        submitting = pool.submit(keep_submitting)
        try:
            for _ in range(_RESTARTS):
                time.sleep(chance.uniform(0.5, 3))
                instance.redis.kill()
                time.sleep(chance.choice([0, 0.3, 1, 6]))  # the last outlasts a lease
                instance.redis.start()
        finally:
            over.set()
        submitting.result()
    (instance.folder / "open").touch()
    deadline, endings = time.monotonic() + 120, {}
    for job in accepted:
        with suppress(TimeoutError):
            eventually(partial(_has_ended, visitor, job), deadline - time.monotonic())
        endings[job] = visitor.status(job)
    bad = [one for job, one in endings.items() if one.get("result") != accepted[job]]
    reasons = sorted({str(one.get("error", one.get("state"))) for one in bad})
    what = f"jobs lost, stuck or wrong after {_RESTARTS} restarts"
    detail = "; ".join([f"of {len(accepted):,}", *reasons])
    yield Measurement(what, len(bad), "jobs", at_most=0, detail=detail)


def _has_ended(visitor: Visitor, job: str) -> bool:
    status = visitor.ask("GET", f"api/jobs/{job}/status").json()
    return status.get("state") not in ("queued", "running")


def newcomer(instance: Instance) -> Iterator[Measurement]:
    instance.visitor().answer(_probe(instance, "warm"))
    with crowd(instance.server.port, 300 * 4):
        asked = time.perf_counter()
        assert instance.server.is_healthy()
        instance.visitor().answer(_probe(instance, "newcomer"))
        waited = time.perf_counter() - asked
    what = "a newcomer's health check and first job, beside 300 visitors with 4 connections each"
    yield Measurement(what, waited, "s", at_most=1)


def submission(instance: Instance) -> Iterator[Measurement]:
    """Every worker is held, so that the queue only grows. The server's rounds are counted too."""
    web, visitor = psutil.Process(instance.server.process.pid), instance.visitor()
    held = partial(_probe, instance, gate="open", draws=20_000)
    visitor.submit(held("running"))
    eventually((instance.folder / "started-running").exists)

    def cost(stage: str) -> tuple[float, float]:
        jobs, timings, before = [], [], sum(web.cpu_times()[:2])
        for number in range(_SAMPLES):
            asked = time.perf_counter()
            jobs.append(visitor.submit(held(f"{stage}{number}")))
            timings.append(time.perf_counter() - asked)
        spent = sum(web.cpu_times()[:2]) - before
        for job in jobs:
            visitor.cancel(job)
        return statistics.median(timings), spent / _SAMPLES

    cost("warm")
    empty = cost("empty")
    for sender in range(30):
        other = instance.visitor()
        for number in range(_WAITING // 30):
            other.submit(held(f"{sender}.{number}"))
    full = cost("full")
    what = f"a submission with {_WAITING:,} jobs waiting, against none"
    detail = "median {:.1f} ms, {:.1f} ms; the server's CPU time {:.1f} ms, {:.1f} ms".format(
        *(1000 * one for pair in zip(empty, full, strict=True) for one in pair)
    )
    yield Measurement(what, full[0] / empty[0], at_most=2, detail=detail)


def large_file(instance: Instance) -> Iterator[Measurement]:
    web, chance = psutil.Process(instance.server.process.pid), random.Random(0)
    rows = [",".join(["month", *(f"station {n}" for n in range(200))])] + [
        ",".join(
            [f"{1000 + t // 12}-{t % 12 + 1:02}", *(f"{chance.random():.4f}" for _ in range(200))]
        )
        for t in range(12_500)
    ]
    sender, content = instance.visitor(), "\n".join(rows).encode()
    sender.page("/data", series={"catalog": "noaa-land"})
    series = {"upload": sender.upload(content).json()["upload"]}

    def view(visitor: Visitor) -> None:
        while (reply := visitor.page("/data", "none", series=series)).status_code == 202:
            eventually(partial(_has_ended, visitor, reply.json()["job"]), 600)
        assert "series-summary" in reply.text, reply.text

    before = peak = web.memory_info().rss
    with ThreadPoolExecutor(4) as pool:
        views = [pool.submit(view, instance.visitor()) for _ in range(4)]
        while not all(one.done() for one in views):
            peak = max(peak, web.memory_info().rss)
            time.sleep(0.02)
    for one in views:
        one.result()
    what = f"the web server's peak memory with 4 viewers of a {len(content) / MEGABYTE:.0f} MB file"
    yield Measurement(what, peak / MEGABYTE, "MB", detail=f"{before / MEGABYTE:.0f} MB before")
