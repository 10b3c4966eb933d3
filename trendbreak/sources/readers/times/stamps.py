"""The moment of each row, and how numbers and calendar parts become moments."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.periods import Frequency
from trendbreak.sources.readers.table import Table, Whole, quoted

_EPOCH = 1970 * 12
_SPREADSHEET_EPOCH = np.datetime64("1899-12-30")
LARGEST_YEAR = 9_999_999


@dataclass(frozen=True, eq=False)
class Stamps:
    """Months since the start of year 0, and days into the month where the file gives them.

    `grain` is the finest period that the spelling can tell apart. `written` is the column to
    quote in a refusal, where the file's own spelling is nothing like a period's.
    """

    months: Whole
    grain: Frequency
    days: Floats | None = None
    written: int | None = None

    @property
    def moments(self) -> Floats:
        """Days since 1970."""
        firsts = first_day(self.months).astype(np.float64)
        return firsts if self.days is None else firsts + self.days


def first_day(months: Whole) -> Whole:
    return (months - _EPOCH).astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)


def month_lengths(months: Whole) -> Whole:
    return first_day(months + 1) - first_day(months)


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


def of_days(days_since_1970: Floats) -> Stamps:
    dates = np.floor(days_since_1970).astype(np.int64).astype("datetime64[D]")
    months = dates.astype("datetime64[M]").astype(np.int64) + _EPOCH
    return Stamps(months, Frequency.MONTHLY, days_since_1970 - first_day(months))


def of_dates(months: Whole, days: Floats, table: Table, column: int) -> Stamps:
    """`days` count from 1. February may have 30, as it does in climate models."""
    longest = np.maximum(month_lengths(months), 30 if _has_360_days(months, days) else 0)
    require((days >= 1) & (days < longest + 1), table, column, "a date in the calendar")
    return Stamps(months, Frequency.MONTHLY, days - 1)


def of_spreadsheet_dates(serials: Floats) -> Stamps:
    # Spreadsheets count a 29 February 1900 that never was.
    corrected = serials + ((serials >= 1) & (serials < 61))
    return of_days(corrected + _SPREADSHEET_EPOCH.astype(np.int64))


def of_decimal_years(times: Floats) -> Stamps:
    """Stamps may mark the start, the middle or the last day of their periods."""
    if _in_phase(times, 0.02):
        return of_years(times + 1e-4)
    if dotted := _year_dot_part(times):
        return dotted
    if _in_phase(times * 12, 0.3) or _in_phase(times * 4, 0.25):
        fractions = times % 1
        at_ends = fractions.max() > 0.99 and fractions.min() > 0.05
        months = np.floor(times * 12 + (-0.25 if at_ends else 0.25))
        if not _in_phase(times * 12, 0.3):
            months = np.floor(times * 4 + 0.25) * 3
        return Stamps(months.astype(np.int64), Frequency.MONTHLY)
    januaries = np.floor(times).astype(np.int64) * 12
    first, length = first_day(januaries), first_day(januaries + 12) - first_day(januaries)
    return of_days((first + (times % 1) * length + 0.1).astype(np.float64))


def _has_360_days(months: Whole, days: Floats) -> bool:
    return len(days) > 58 and days.max() < 31 and bool(np.any((months % 12 == 0) & (days >= 30)))


def _in_phase(counts: Floats, tolerance: float) -> bool:
    offsets = (counts - counts[0] + 0.5) % 1
    return bool(np.ptp(offsets) <= tolerance)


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
