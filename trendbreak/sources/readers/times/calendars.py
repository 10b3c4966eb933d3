"""The lengths of months, in the real calendar and in those of climate models."""

from functools import cache

import numpy as np

from analytics.arrays import Floats
from trendbreak.sources.readers.table import Whole

REAL = "standard"
# The calendars whose years are all alike, by every name that the CF conventions give them.
MODELS = {
    "360_day": "360_day",
    "noleap": "noleap",
    "365_day": "noleap",
    "all_leap": "all_leap",
    "366_day": "all_leap",
}
EPOCH = 1970 * 12


def first_day(months: Whole, calendar: str = REAL) -> Whole:
    """Days since 1970 at the start of each month, where months count from the start of year 0."""
    if calendar == REAL:
        return (months - EPOCH).astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
    starts = _month_starts(calendar)
    years, within = np.divmod(months - EPOCH, 12)
    return years * starts[12] + starts[within]


def month_lengths(months: Whole, calendar: str = REAL) -> Whole:
    return first_day(months + 1, calendar) - first_day(months, calendar)


def month_of(days_since_1970: Floats, calendar: str = REAL) -> Whole:
    days = np.floor(days_since_1970).astype(np.int64)
    if calendar == REAL:
        return days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64) + EPOCH
    starts = _month_starts(calendar)
    years, within = np.divmod(days, starts[12])
    return EPOCH + 12 * years + np.searchsorted(starts, within, side="right") - 1


def calendar_of_dates(months: Whole, days: Floats) -> str:
    """The calendar that dates show. `days` count from 1. One wrong date makes no calendar."""
    late = (months % 12 == 1) & (days >= 28)
    februaries, day = months[late], np.floor(days[late])
    every, leap = np.unique(februaries), month_lengths(februaries) == 29
    if days.max() < 31 and len(days) > 11 and np.isin(every, februaries[day == 30]).all():
        return "360_day" if every.size else REAL
    with_29 = np.isin(every, februaries[day == 29])
    if len(np.unique(februaries[~leap])) > 1 and with_29.all():
        return "all_leap"
    if leap.any() and not with_29.any() and np.median(np.abs(np.diff(days))) <= 1:
        return "noleap"
    return REAL


def calendar_of_day_numbers(years: Whole, days: Whole) -> str:
    """The calendar that days of the year show, by the day on which each year ends."""
    ends = np.flatnonzero((np.diff(years) == 1) & (days[1:] == 1))
    steady = len(days) > 360 and np.median(np.diff(days)) <= 1
    if steady and ends.size and np.all(days[ends] == days.max()):
        lengths = first_day(12 * years[ends] + 12) - first_day(12 * years[ends])
        # Daymet's years have 365 real days, so only a model's other lengths tell.
        if (lengths != days.max()).any():
            return {360: "360_day", 366: "all_leap"}.get(int(days.max()), REAL)
    return REAL


@cache
def _month_starts(calendar: str) -> Whole:
    import cftime

    months = [cftime.datetime(1970, month, 1, calendar=calendar) for month in range(1, 13)]
    return np.cumsum([0, *(month.daysinmonth for month in months)])
