"""A series on the calendar, or at irregular times."""

import hashlib
import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytics import dates
from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.periods import Frequency, Period, time_text
from analytics.time_scale import TimeScale, mean_step, step_noun


@dataclass(frozen=True, eq=False)
class Series:
    """Values at consecutive periods from `start`, or else at `times`. A missing value is NaN.

    `times` are decimal years CE, strictly increasing; `Series.at_times` makes such a series.
    `age_origin` is the year of age 0 where the source gave ages, such as 1950 for “before present”.
    `errors` are the values' stated standard errors, NaN where none is stated.
    `notes` say what was done to the data, and become warnings of every result that uses them.
    `logged` marks natural logarithms, whose slopes are growth rates.
    """

    values: Floats
    start: Period
    name: str = "Series"
    units: str = ""
    source: str = ""
    notes: tuple[str, ...] = ()
    logged: bool = False
    times: Floats | None = None
    errors: Floats | None = None
    age_origin: float | None = None

    @classmethod
    def at_times(cls, values: Floats, times: Floats, **labels: Any) -> "Series":
        return cls(values, Period.of(math.floor(times[0])), times=times, **labels)

    def __len__(self) -> int:
        return len(self.values)

    @property
    def years(self) -> Floats:
        """Each value's place on a time axis, in decimal years."""
        if self.times is not None:
            return self.times
        return (self.start.ordinal + np.arange(len(self))) / self.frequency

    @property
    def present(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.values)

    @property
    def observations(self) -> int:
        """The number of values that are present."""
        return int(self.present.sum())

    @property
    def frequency(self) -> Frequency:
        return self.start.frequency

    @property
    def end(self) -> Period:
        if self.times is not None and len(self):
            return Period.of(math.floor(self.times[-1]))
        return self.start.shifted(len(self) - 1)

    @property
    def step(self) -> float:
        """The years from one value to the next; at irregular times, on average."""
        return 1 / self.frequency if self.times is None else mean_step(self.times)

    @property
    def step_noun(self) -> str:
        """What lags and lengths are counted in, such as "month" or "200-year step"."""
        return self.frequency.noun if self.times is None else step_noun(self.times)

    @property
    def periods_per_decade(self) -> float:
        return 10 * self.frequency if self.times is None else 10 / self.step

    @property
    def content_hash(self) -> str:
        held = np.concatenate([a for a in (self.values, self.times, self.errors) if a is not None])
        canonical = np.where(np.isnan(held), np.nan, held).astype("<f8")
        return hashlib.sha256(str(self.start).encode() + canonical.tobytes()).hexdigest()

    def date(self, t: int) -> str:
        """The period of observation t, where t = 1..T as in the papers."""
        if self.times is not None:
            return time_text(self.times[t - 1])
        return str(self.start.shifted(t - 1))

    def position(self, date: str, field: str | None = None) -> int:
        """The t of a break date. A year in a monthly or quarterly series means that year's end.

        At irregular times it is the observation at that time, the last within that period, or
        else the nearest.
        """
        if self.times is not None:
            return self._observation_at(date, field)
        period = dates.period_of(date, self.frequency, field)
        if period.frequency > self.frequency:
            raise InputError(
                f"{date} is a {period.frequency.noun}, and the series is "
                f"{self.frequency.adjective}. Give a date such as {period.last(self.frequency)}.",
                field,
            )
        t = period.last(self.frequency).ordinal - self.start.ordinal + 1
        if not 1 <= t <= len(self):
            raise self._outside(date, field)
        return t

    def _observation_at(self, date: str, field: str | None) -> int:
        times, time = self.years, dates.time_of(date, self.age_origin, field)
        low, high = np.searchsorted(times, dates.reach(date, self.age_origin, field))
        if high > low and time not in times[low:high]:
            return int(high)
        if high == low and not times[0] <= time <= times[-1]:
            raise self._outside(date, field)
        return int(np.abs(times - time).argmin()) + 1

    def _outside(self, date: str, field: str | None) -> InputError:
        return InputError(f"{date} is outside the sample. Give a date from {self.extent}.", field)

    @property
    def extent(self) -> str:
        """From when to when, for a message."""
        return f"{self.said(1)} to {self.said(len(self))}"

    def said(self, t: int) -> str:
        """The date of observation t for a message: rounded, and an age where there were ages."""
        if self.times is None and (self.age_origin is None or self.frequency > 1):
            return self.date(t)
        return TimeScale.of(self.years, self.age_origin).text(self.years[t - 1])

    def between(self, first: Period, last: Period) -> "Series":
        """The part from `first` to `last`, as far as the series reaches."""
        if self.times is not None:
            ends = [dates.opening(first), dates.opening(last.shifted(1))]
            return self.part(*np.searchsorted(self.times, ends))
        low = max(first.ordinal - self.start.ordinal, 0)
        return self.part(low, max(last.ordinal - self.start.ordinal + 1, 0))

    def part(self, low: int, high: int) -> "Series":
        """The values from index `low` up to, and without, `high`."""
        times, errors = (None if a is None else a[low:high] for a in (self.times, self.errors))
        start = self.start.shifted(low) if times is None else self.start
        if times is not None and len(times):
            start = Period.of(math.floor(times[0]))
        return replace(self, values=self.values[low:high], start=start, times=times, errors=errors)

    def only(self, kept: NDArray[np.bool_]) -> "Series":
        """The `kept` values alone. The others become gaps, or at irregular times are removed."""
        if self.times is None:
            return replace(self, values=np.where(kept, self.values, np.nan))
        errors = None if self.errors is None else self.errors[kept]
        fewer = replace(self, values=self.values[kept], times=self.times[kept], errors=errors)
        return fewer.part(0, len(fewer))

    def without_missing_ends(self) -> "Series":
        present = np.flatnonzero(~np.isnan(self.values))
        if not present.size:
            raise InputError(f"“{self.name}” has no values. Choose another series or column.")
        return self.part(present[0], present[-1] + 1)

    def noting(self, note: str) -> "Series":
        return replace(self, notes=(*self.notes, note))
