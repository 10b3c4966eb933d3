"""A regularly spaced series on the calendar."""

import hashlib
from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.periods import Frequency, Period


@dataclass(frozen=True, eq=False)
class Series:
    """Values at consecutive periods from `start`. A missing value is NaN.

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

    def __len__(self) -> int:
        return len(self.values)

    @property
    def frequency(self) -> Frequency:
        return self.start.frequency

    @property
    def end(self) -> Period:
        return self.start.shifted(len(self) - 1)

    @property
    def periods_per_decade(self) -> int:
        return 10 * self.frequency

    @property
    def content_hash(self) -> str:
        canonical = np.where(np.isnan(self.values), np.nan, self.values).astype("<f8")
        return hashlib.sha256(str(self.start).encode() + canonical.tobytes()).hexdigest()

    def date(self, t: int) -> str:
        """The period of observation t, where t = 1..T as in the papers."""
        return str(self.start.shifted(t - 1))

    def position(self, date: str, field: str | None = None) -> int:
        """The t of a break date. A year in a monthly or quarterly series means that year's end."""
        period = Period.parse(date, field)
        if period.frequency > self.frequency:
            raise InputError(
                f"{date} is a {period.frequency.noun}, and the series is "
                f"{self.frequency.adjective}. Give a date such as {period.last(self.frequency)}.",
                field,
            )
        t = period.last(self.frequency).ordinal - self.start.ordinal + 1
        if not 1 <= t <= len(self):
            raise InputError(
                f"{date} is outside the sample. Give a date from {self.start} to {self.end}.", field
            )
        return t

    def between(self, first: Period, last: Period) -> "Series":
        """The part from `first` to `last`, as far as the series reaches."""
        low = max(first.ordinal - self.start.ordinal, 0)
        high = max(last.ordinal - self.start.ordinal + 1, 0)
        return replace(self, values=self.values[low:high], start=self.start.shifted(low))

    def without_missing_ends(self) -> "Series":
        present = np.flatnonzero(~np.isnan(self.values))
        if not present.size:
            raise InputError(f"“{self.name}” has no values. Choose another series or column.")
        return self.between(self.start.shifted(present[0]), self.start.shifted(present[-1]))

    def noting(self, note: str) -> "Series":
        return replace(self, notes=(*self.notes, note))
