"""Random draws in fixed chunks from spawned seeds, and the p-values that they give."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from analytics.arrays import Floats
from analytics.cpu_quota import cores_in_quota
from analytics.progress import report, reporting_to

Seed = int | Sequence[int]
"""A spec's seed, or `(seed, stream)` where one analysis needs several independent streams."""

CHUNK = 50
TIE_TOLERANCE = 1e-9
_FIRST_LOOK = 200
_CLEAR_ERRORS = 2.5

_threads: ContextVar[int | None] = ContextVar("threads", default=None)


def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, cores_in_quota() or cores or 1)


def thread_count() -> int:
    return _threads.get() or available_cores()


@contextmanager
def using_threads(count: int | None) -> Iterator[None]:
    """Draw on this many threads; `None` means every core. Results do not depend on it."""
    token = _threads.set(count)
    try:
        yield
    finally:
        _threads.reset(token)


def map_draws(
    work: Callable[[np.random.Generator, int], Floats],
    draws: int,
    seed: Seed,
    label: str = "Bootstrap",
    chunk: int = CHUNK,
    first_chunk: int = 0,
) -> Floats:
    """Stack `work(generator, count)`, one row a draw, over chunks that run on threads.

    `first_chunk` continues a stream that was begun elsewhere.
    """
    counts = [min(chunk, draws - done) for done in range(0, draws, chunk)]
    seeds = np.random.SeedSequence(seed, n_children_spawned=first_chunk).spawn(len(counts))

    def run_chunk(count: int, chunk_seed: np.random.SeedSequence) -> Floats:
        # Draws within a draw, as in a Monte Carlo experiment, stay on its thread and are silent.
        with using_threads(1), reporting_to(None):
            return work(np.random.default_rng(chunk_seed), count)

    report(0.0, label)
    threads = thread_count()
    pool = ThreadPoolExecutor(threads)
    parts = []
    try:
        for part in (pool.map if threads > 1 else map)(run_chunk, counts, seeds):
            parts.append(part)
            report(len(parts) / len(counts), label)
    finally:
        pool.shutdown(cancel_futures=True)
    return np.concatenate(parts)


def simulated_p_value(observed: float, draws: Floats) -> float:
    """(1 + draws at least as large) / (1 + draws). Ties count, within rounding."""
    threshold = observed - TIE_TOLERANCE * max(1.0, abs(observed))
    return (1 + int(np.count_nonzero(draws >= threshold))) / (1 + len(draws))


def simulated_critical_value(draws: Floats, level: float) -> float:
    """The largest statistic whose `simulated_p_value` exceeds 1 − level, or the largest draw."""
    rank = min(math.ceil(level * (len(draws) + 1) - 1e-9), len(draws))
    return float(np.partition(draws, rank - 1)[rank - 1])


def monte_carlo_error(rate: float, draws: int) -> float:
    """The standard error of a p-value or rejection rate estimated from that many draws."""
    return math.sqrt(rate * (1 - rate) / draws)


def rejects(p_value: float, level: float) -> bool:
    return p_value <= 1 - level + 1e-12


def can_reject(draws: int, level: float) -> bool:
    """Whether the smallest p-value that so many draws can give is small enough."""
    return rejects(1 / (1 + draws), level)


def draws_until_clear(
    observed: float,
    work: Callable[[np.random.Generator, int], Floats],
    draws: int,
    seed: Seed,
    level: float,
    label: str = "Bootstrap",
    chunk: int = CHUNK,
) -> Floats:
    """The first of `map_draws`' statistics, if they leave no doubt what all would conclude."""
    chunks = math.ceil(_FIRST_LOOK / chunk)
    first = map_draws(work, min(draws, chunks * chunk), seed, label, chunk)
    distance = abs(simulated_p_value(observed, first) - (1 - level))
    if len(first) == draws or distance > _CLEAR_ERRORS * monte_carlo_error(1 - level, len(first)):
        return first
    return np.concatenate([first, map_draws(work, draws - len(first), seed, label, chunk, chunks)])
