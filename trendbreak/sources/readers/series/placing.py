"""Turns a column's rows into a series' values, one for each period or time."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.arrays import Floats
from analytics.periods import Frequency, Period
from trendbreak.sources.readers.series.schedule import Schedule
from trendbreak.sources.readers.table import Whole
from trendbreak.specs.reading import Aggregate

ALL_ROWS = slice(None)


@dataclass(frozen=True, eq=False)
class Calendar:
    """Each row's slot among `length` periods from `start`, or among irregular `times`.

    Rows share a slot only if it `needs` some number of them, or if they keep a `schedule`.
    """

    start: Period
    length: int
    slots: Whole
    needs: Floats | None = None
    schedule: Schedule | None = None
    times: Floats | None = None
    age_origin: float | None = None

    def placed(
        self, values: Floats, frequency: Frequency, rows: Any = ALL_ROWS, how: Aggregate = "mean"
    ) -> tuple[Floats, Period, int]:
        """The `rows`' values by period, the first period, and how many periods had too few."""
        slots, values = self.slots[rows], values[rows]
        if self.needs is None and self.schedule is None and frequency == self.start.frequency:
            placed = np.full(self.length, np.nan)
            placed[slots] = values
            return placed, self.start, 0
        present = ~np.isnan(values)
        slots, values = slots[present], values[present]
        counts = np.bincount(slots, minlength=self.length)
        enough, weights = self._judged(counts, rows, present, how)
        parts = self.start.frequency // frequency
        groups = (np.arange(self.length) + self.start.ordinal % parts) // parts
        complete = np.bincount(groups, enough) == parts
        if how in ("max", "min"):
            found = np.full(len(complete), np.nan)
            (np.fmax if how == "max" else np.fmin).at(found, groups[slots], values)
        else:
            sums = np.bincount(slots, values, minlength=self.length)
            found = np.bincount(groups, sums * weights)
            if how == "mean":
                found = found / np.maximum(np.bincount(groups, counts * weights), 1)
        incomplete = int(np.sum(~complete & (np.bincount(groups, counts) > 0)))
        return np.where(complete, found, np.nan), self.start.first(frequency), incomplete

    def _judged(
        self, counts: Whole, rows: Any, present: np.ndarray, how: Aggregate
    ) -> tuple[np.ndarray, Floats | float]:
        """Which slots have enough values, and the weight of each one's values in a year's mean."""
        if self.schedule is None:
            return (counts > 0) & (True if self.needs is None else counts >= self.needs), 1.0
        moments = self.schedule.moments[rows][present]
        if how == "sum":
            return self.schedule.complete(counts, moments), 1.0
        # A thinly sampled month must not count for less of its year.
        thin = np.maximum(self.schedule.expected / np.maximum(counts, 1), 1)
        return self.schedule.enough(counts, moments), np.where(self.schedule.full(counts), 1, thin)
