"""The moment of each row, and how numbers and calendar parts become moments."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from analytics.arrays import Floats
from analytics.periods import Frequency
from trendbreak.sources.readers.table import Table, Whole, quoted
from trendbreak.sources.readers.times import calendars
from trendbreak.sources.readers.times.calendars import REAL, first_day, month_lengths

_SPREADSHEET_EPOCH = np.datetime64("1899-12-30")
LARGEST_YEAR = 9_999_999
# Equal parts of a year that decimal years may count, and by how much of one a stamp may be off.
_PARTS = {12: 0.3, 4: 0.25, 24: 0.3, 36: 0.3, 48: 0.2}


@dataclass(frozen=True, eq=False)
class Stamps:
    """Months since the start of year 0, and days into the month where the file gives them.

    `grain` is the finest period that the spelling can tell apart. `written` is the column to
    quote in a refusal, where the file's own spelling is nothing like a period's. `years` are the
    exact times of a file that gives decimal years, or ages before `age_origin`.
    """

    months: Whole
    grain: Frequency
    days: Floats | None = None
    written: int | None = None
    years: Floats | None = None
    age_origin: float | None = None
    calendar: str = REAL

    @cached_property
    def moments(self) -> Floats:
        """Days since 1970."""
        firsts = first_day(self.months, self.calendar).astype(np.float64)
        return firsts if self.days is None else firsts + self.days

    @property
    def on_one_day(self) -> bool:
        """Whether nearly every row has the same day of its month, which then says nothing."""
        if self.days is None:
            return True
        ends = self.days >= month_lengths(self.months, self.calendar) - 1
        usual = np.abs(self.days - np.median(self.days)) <= (0.5 if self.years is None else 1.5)
        middles = np.abs(self.days - 14.5) <= 1.5
        return bool(max(ends.mean(), usual.mean(), middles.mean()) > 0.7)

    def decimal_years(self) -> Floats:
        """As the file has them, or else with as few decimals as tell the rows apart, from four."""
        if self.years is not None:
            return self.years
        if self.days is None or (not self.days.any() and len(self.days) > 1):
            return np.round(self.months / 12, 4)
        januaries = self.months // 12 * 12
        first, last = (first_day(januaries + ahead, self.calendar) for ahead in (0, 12))
        exact = januaries // 12 + (self.moments - first) / (last - first)
        closest = np.diff(np.unique(exact)).min(initial=1)
        return np.round(exact, int(np.clip(np.ceil(-np.log10(closest)) + 1, 4, 9)))

    def only(self, rows: Any) -> "Stamps":
        days, years = (None if one is None else one[rows] for one in (self.days, self.years))
        return replace(self, months=self.months[rows], days=days, years=years)


def require(valid: np.ndarray, table: Table, column: int, what: str) -> None:
    """Refuse the first row whose cell is not `what`."""
    if not valid.all():
        row = int(np.argmin(valid))
        cell = table.cells[row, column]
        reason = (
            f"{quoted(cell)} is not {what}" if cell else f"{quoted(table.name(column))} is empty"
        )
        raise table.refusal(row, f"{reason}. Correct it, or choose another time.", "time_column")


def whole_between(values: Floats, low: int, high: int) -> np.ndarray:
    return (values >= low) & (values <= high) & (values == np.floor(values))


def of_years(years: Floats | Whole) -> Stamps:
    return Stamps(np.floor(years).astype(np.int64) * 12, Frequency.ANNUAL)


def of_days(days_since_1970: Floats, calendar: str = REAL) -> Stamps:
    months = calendars.month_of(days_since_1970, calendar)
    days = days_since_1970 - first_day(months, calendar)
    return Stamps(months, Frequency.MONTHLY, days, calendar=calendar)


def of_dates(months: Whole, days: Floats, table: Table, column: int) -> Stamps:
    """`days` count from 1. February may have 30, as it does in climate models."""
    calendar = calendars.calendar_of_dates(months, days)
    valid = (days >= 1) & (days < month_lengths(months, calendar) + 1)
    require(valid, table, column, "a date in the calendar")
    return Stamps(months, Frequency.MONTHLY, days - 1, calendar=calendar)


def of_spreadsheet_dates(serials: Floats) -> Stamps:
    # Spreadsheets count a 29 February 1900 that never was.
    corrected = serials + ((serials >= 1) & (serials < 61))
    return of_days(corrected + _SPREADSHEET_EPOCH.astype(np.int64))


def of_decimal_years(times: Floats) -> Stamps:
    """Stamps may mark the start, the middle or the last day of their periods."""
    if _in_phase(times, 0.02):
        rounded_down = 0.02 if (times % 1).min() < 0.02 else 1e-6
        return replace(of_years(times + rounded_down), years=times)
    if dotted := _year_dot_part(times):
        return dotted
    for count, tolerance in _PARTS.items():
        if _in_phase(times * count, tolerance):
            parts = np.floor(times * count + (-0.25 if _at_ends(times, count) else 0.25))
            months, within = np.divmod(parts.astype(np.int64) * 12, count)
            days = within / count * month_lengths(months) if count > 12 else None
            return Stamps(months, Frequency.MONTHLY, days, years=times)
    # A first day that was rounded down must not fall into the month before.
    slack = 0.6 if np.array_equal(times, np.round(times, 3)) else 0.1
    days = _days_at(times) + min(slack, _half_step(times))
    return replace(of_days(_with_twelfths_as_months(times, days)), years=times)


def _with_twelfths_as_months(times: Floats, days: Floats) -> Floats:
    """A monthly record may share its table with others. Its 1992.0833 is still February."""
    nearest = np.round(times * 12)
    twelfths = np.abs(times * 12 - nearest) < 0.005
    if twelfths.mean() < 0.25 or len(np.unique(nearest[twelfths] % 12)) < 12:
        return days
    return np.where(twelfths, first_day(nearest.astype(np.int64)), days)


def _days_at(times: Floats) -> Floats:
    januaries = np.floor(times).astype(np.int64) * 12
    first = first_day(januaries).astype(float)
    return first + (times % 1) * (first_day(januaries + 12) - first)


def _half_step(times: Floats) -> float:
    """In days, and a little less."""
    return 0.4 * 365 * float(np.median(np.diff(np.unique(times))))


def _in_phase(counts: Floats, tolerance: float) -> bool:
    offsets = (counts - counts[0] + 0.5) % 1
    return bool(np.ptp(offsets) <= tolerance)


def _at_ends(times: Floats, count: int) -> bool:
    """Whether the stamps lie just before their periods turn, as last days do."""
    fractions = times % 1
    if fractions.max() > 0.99 and fractions.min() > 0.6 / count:
        return bool((fractions * count % 1).max() > 0.75)
    nearest = np.round(times * 12)
    turns = np.abs(times * 12 - nearest) < 0.13
    if turns.sum() < 3:
        return False
    early = first_day(nearest[turns].astype(np.int64)) - _days_at(times[turns])
    return bool(early.mean() > 0.7)


def _year_dot_part(times: Floats) -> Stamps | None:
    """1990.01 to 1990.12 are months, and 1990.1 to 1990.4 are quarters."""
    years = np.floor(times).astype(np.int64)
    for digits, frequency in ((10, Frequency.QUARTERLY), (100, Frequency.MONTHLY)):
        parts = np.round((times - years) * digits, 5)
        if whole_between(parts, 1, frequency).all():
            ordinals = years * frequency + parts.astype(np.int64) - 1
            if np.median(np.abs(np.diff(ordinals))) == 1:
                return Stamps(ordinals * (12 // frequency), frequency)
    return None
