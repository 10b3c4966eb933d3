"""From a field's time steps to its months, quarters or years, a slab of steps at a time."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.periods import Frequency, Period

ReadSteps = Callable[[slice], Floats]
"""The values of some consecutive time steps, as (steps, cells) with NaN in the gaps."""

WHOLE_YEAR = tuple(range(1, 13))

_VALUES_IN_SLAB = 4_000_000
# A month of daily values needs this share of the usual number of them.
_ENOUGH_OF_A_MONTH = 0.8


@dataclass(frozen=True, eq=False)
class Timeline:
    """The period of each time step, in the file's order. A period's mean needs `least` steps."""

    ordinals: Ints
    frequency: Frequency
    least: int = 1

    @classmethod
    def of_months(cls, months: Ints) -> Self:
        """From each step's month, counted from January of year 0."""
        distinct, counts = np.unique(months, return_counts=True)
        spacing = np.diff(distinct)
        if not spacing.size or spacing.min() >= 11:  # mid-year falls in June or in July
            frequency = Frequency.ANNUAL
        else:
            frequency = Frequency.MONTHLY if (spacing % 3).any() else Frequency.QUARTERLY
        least = math.ceil(_ENOUGH_OF_A_MONTH * np.median(counts) - 1e-9)
        return cls(months * frequency // 12, frequency, least)

    @property
    def start(self) -> Period:
        return Period(int(self.ordinals.min()), self.frequency)

    @property
    def end(self) -> Period:
        return Period(int(self.ordinals.max()), self.frequency)

    @property
    def steps_a_year(self) -> int:
        return self.frequency * math.ceil(self.least / _ENOUGH_OF_A_MONTH - 0.5)

    def slabs(self, read: ReadSteps, cells: int) -> Iterator[Floats]:
        """Every period from the start to the end, as consecutive (periods, cells) arrays."""
        size, stop = self._years_in_slab(cells) * self.frequency, self.end.ordinal + 1
        for low in range(self.start.ordinal, stop, size):
            yield self._periods(read, cells, low, min(low + size, stop))

    def whole_years(self, months: Sequence[int]) -> Ints:
        """The years that have all these months. A winter belongs to the year in which it ends."""
        years = np.arange(self.start.year, self.end.year + 1)
        distinct, counts = np.unique(self.ordinals, return_counts=True)
        wanted = years[:, None] * self.frequency + self._offsets(months)
        return years[np.isin(wanted, distinct[counts >= self.least]).all(axis=1)]

    def yearly(self, read: ReadSteps, cells: int, years: range, months: Sequence[int]) -> Floats:
        """Each year's mean over these months, as (years, cells). One missing month leaves a gap."""
        offsets, size = self._offsets(months), self._years_in_slab(cells)
        means = np.empty((len(years), cells))
        for done in range(0, len(years), size):
            count = min(size, len(years) - done)
            low = years[done] * self.frequency + offsets[0]
            slab = self._periods(read, cells, low, low + count * self.frequency)
            # Added in turn, because numpy's own sums round differently for arrays of other shapes.
            total = means[done : done + count]
            total[:] = slab[:: self.frequency]
            for later in range(1, len(offsets)):
                total += slab[later :: self.frequency]
            total /= len(offsets)
        return means

    def _offsets(self, months: Sequence[int]) -> range:
        """The periods that make up a season, counted from the start of its year."""
        months_each = 12 // self.frequency
        if len(months) % months_each or months[-1] % months_each:
            way_out = "" if self.frequency is Frequency.ANNUAL else ", or one such as JFM or JAS"
            raise InputError(
                f"The field is {self.frequency.adjective}, so it does not hold that season. "
                f"Choose the whole year{way_out}.",
                "season",
                change={"season": None},
            )
        stop = months[-1] // months_each
        return range(stop - len(months) // months_each, stop)

    def _years_in_slab(self, cells: int) -> int:
        return max(_VALUES_IN_SLAB // (cells * self.steps_a_year), 1)

    def _periods(self, read: ReadSteps, cells: int, low: int, high: int) -> Floats:
        steps = np.flatnonzero((self.ordinals >= low) & (self.ordinals < high))
        if not steps.size:
            return np.full((high - low, cells), np.nan)
        values = read(slice(steps[0], steps[-1] + 1))
        if np.array_equal(self.ordinals[steps[0] : steps[-1] + 1], np.arange(low, high)):
            return values if self.least == 1 else np.full_like(values, np.nan)
        totals, counts = np.zeros((2, high - low, cells))
        for step in steps:
            row = values[step - steps[0]]
            totals[self.ordinals[step] - low] += np.nan_to_num(row)
            counts[self.ordinals[step] - low] += ~np.isnan(row)
        return totals / np.where(counts >= self.least, counts, np.nan)
