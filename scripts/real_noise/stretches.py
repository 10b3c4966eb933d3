"""Stretches of climate models' control runs, in which nothing changes, and changes to plant."""

import csv
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import trendbreak
from analytics import terms
from analytics.arrays import Floats

LENGTHS = {55: 55, 150: 75}
"""Each length in years, with the years from one stretch's start to the next."""
FIRST_YEAR = 1850
DRAWS = 199


@dataclass(frozen=True)
class Row:
    """One line of the table: a rate, or a median, over the stretches."""

    what: str
    value: float
    digits: int = 2


@dataclass(frozen=True, eq=False)
class Stretches:
    """`values` has a row for each stretch. `noise` is the setting that is being measured."""

    values: Floats
    noise: str

    @property
    def length(self) -> int:
        return self.values.shape[1]

    @property
    def date(self) -> int:
        """The last t before a planted change, 60% of the way through."""
        return round(0.6 * self.length)

    @property
    def year(self) -> str:
        return str(FIRST_YEAR + self.date - 1)

    def slope(self, per_decade: float) -> Floats:
        return per_decade / 10 * np.arange(self.length, dtype=float)

    def bend(self, per_decade: float) -> Floats:
        return per_decade / 10 * terms.bends(np.arange(1.0, self.length + 1), [self.date])[:, 0]

    def jump(self, size: float) -> Floats:
        return size * terms.jumps(np.arange(1.0, self.length + 1), [self.date])[:, 0]

    def pairs(self) -> list[tuple[Floats, Floats]]:
        """Each stretch with one from another model."""
        return list(zip(self.values, np.roll(self.values, len(self.values) // 2, 0), strict=True))

    def run(self, analysis: str, **settings: Any) -> Any:
        return trendbreak.run({"analysis": analysis, "version": 2, "noise": self.noise} | settings)


def series(values: Floats | Sequence[float | None]) -> dict[str, Any]:
    return {"values": list(values), "start": str(FIRST_YEAR), "units": "°C"}


def read_stretches(file: Path, length: int) -> Floats:
    """From a table of model, year and temperature. Each run first loses its linear drift."""
    runs = defaultdict(list)
    with file.open(encoding="utf-8") as lines:
        for model, _, temperature in list(csv.reader(lines))[1:]:
            runs[model].append(float(temperature))
    steady = [
        terms.without(terms.line(np.arange(len(run), dtype=float)), np.array(run))
        for run in runs.values()
    ]
    starts = (range(0, len(run) - length + 1, LENGTHS[length]) for run in steady)
    return np.array(
        [run[i : i + length] for run, own in zip(steady, starts, strict=True) for i in own]
    )
