"""Monte Carlo experiments: what a method's `designs.py` declares, and how one is run."""

import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from analytics.arrays import Floats
from analytics.draws import map_draws

Row = Mapping[str, Any]
"""The settings of one simulated world, as JSON scalars: `{"observations": 100, "ar": 0.3}`."""

REPLICATIONS_AT_ONCE = 10


@dataclass(frozen=True)
class Estimate:
    """`spread` is the standard deviation of one replication: the error is spread / √count."""

    value: float
    standard_error: float
    spread: float


@dataclass(frozen=True)
class Design:
    """One table or figure of a paper, or one check of our own.

    `replicate(row, generator)` draws one data set and returns its numbers, always equally many.
    `summarise(row, outcomes)` turns the stacked replications into named measures.
    `rows` are the paper's settings; a user may run any values within `ranges`.
    """

    name: str
    title: str
    description: str
    rows: Sequence[Row]
    ranges: Mapping[str, tuple[float, float] | Sequence[str]]
    replicate: Callable[[Row, np.random.Generator], Sequence[float] | Floats]
    summarise: Callable[[Row, Floats], dict[str, Estimate]]
    replications: int = 1000

    def is_count(self, setting: str) -> bool:
        """A setting takes whole numbers only if its range and all its rows are written so."""
        values = [row[setting] for row in self.rows if setting in row]
        return all(isinstance(value, int) for value in (*values, *self.ranges[setting]))


def mean_of(outcomes: Floats) -> Estimate:
    """A mean, or the rate of outcomes that are 0 or 1."""
    spread = float(np.std(outcomes))
    return Estimate(float(np.mean(outcomes)), spread / len(outcomes) ** 0.5, spread)


def means(*measures: str) -> Callable[[Row, Floats], dict[str, Estimate]]:
    """The usual `summarise`: each number that a replication returns is a measure to average."""
    return lambda _, outcomes: {
        measure: mean_of(column) for measure, column in zip(measures, outcomes.T, strict=True)
    }


def designs_of(method: str) -> Sequence[Design]:
    module = f"{__package__}.{method}.designs"
    exists = find_spec(f"{__package__}.{method}") is not None and find_spec(module) is not None
    return import_module(module).DESIGNS if exists else ()


def run_row(design: Design, row: Row, replications: int, seed: int) -> dict[str, Estimate]:
    return design.summarise(row, replicate_row(design, row, range(replications), seed))


def replicate_row(design: Design, row: Row, which: range, seed: int) -> Floats:
    """A row's draws depend on its settings and the seed, not on which other rows are run."""
    settings = [
        (key, value if isinstance(value, str) else float(value)) for key, value in row.items()
    ]
    stream = zlib.crc32(repr(sorted(settings)).encode())

    def replicate_chunk(generator: np.random.Generator, count: int) -> Floats:
        return np.array([design.replicate(row, generator) for _ in range(count)], dtype=float)

    chunks = REPLICATIONS_AT_ONCE, which.start // REPLICATIONS_AT_ONCE
    return map_draws(replicate_chunk, len(which), (seed, stream), design.title, *chunks)
