"""Time as NetCDF files count it: “days since 1850-01-01”, in one of the models' calendars."""

import re
import warnings
from typing import Any

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from trendbreak.sources.readers.table import Whole, quoted

SINCE = re.compile(
    r"\s*(second|sec|minute|min|hour|day|month|year|common_year)s? since (-?\d{1,6})"
    r"(?:-(\d\d?)(?:-(\d\d?))?)?(?:[ T]+(\d\d?)(?::(\d\d?))?)?",
    re.I,
)
_A_DAY = {"second": 86400, "sec": 86400, "minute": 1440, "min": 1440, "hour": 24, "day": 1}
_MOST_DAYS = 1e8  # cftime counts microseconds in 64 bits


def counts_time(units: str) -> bool:
    return SINCE.match(units) is not None


def months_and_days(counts: Floats, units: str, calendar: str) -> tuple[Whole, Floats | None]:
    """Months since the start of year 0, and days into them unless months or years are counted."""
    match = SINCE.match(units)
    if match is None:
        raise _not_understood(units, calendar)
    unit = match[1].lower()
    elapsed = counts / _A_DAY.get(unit, 1)
    if not np.all(np.abs(elapsed) < (_MOST_DAYS if unit in _A_DAY else 1e6)):
        raise InputError("The file's time has missing or impossible values: it may be damaged.")
    year, month, day, hour, minute = (
        int(part or usual) for part, usual in zip(match.groups()[1:], (0, 1, 1, 0, 0), strict=True)
    )
    if unit not in _A_DAY:
        passed = np.floor(counts * (1 if unit == "month" else 12) + 0.01).astype(np.int64)
        return year * 12 + month - 1 + passed, None
    elapsed = elapsed + hour / 24 + minute / 1440 + 1e-6
    whole, each = np.unique(np.floor(elapsed).astype(np.int64), return_inverse=True)
    try:
        dates = _dates(whole, f"days since {year:04d}-{month:02d}-{day:02d}", calendar)
    except (ValueError, OverflowError):
        raise _not_understood(units, calendar) from None
    months = np.array([12 * date.year + date.month - 1 for date in dates], dtype=np.int64)
    return months[each], np.array([date.day - 1 for date in dates])[each] + elapsed % 1


def spelt_dates(counts: Floats, units: str, calendar: str) -> list[str]:
    months, days = months_and_days(counts, units, calendar)
    if days is None:
        return [f"{one // 12:05d}-{one % 12 + 1:02d}" for one in months.tolist()]
    minutes = (days % 1 * 1440).astype(int)
    return [
        f"{one // 12:04d}-{one % 12 + 1:02d}-{whole + 1:02d}T{minute // 60:02d}:{minute % 60:02d}"
        for one, whole, minute in zip(
            months.tolist(), days.astype(int).tolist(), minutes.tolist(), strict=True
        )
    ]


def _dates(days: Whole, units: str, calendar: str) -> Any:
    import cftime

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cftime.CFWarning)  # about year 0, which series here have
        return cftime.num2date(days, units, calendar or "standard", has_year_zero=True)


def _not_understood(units: str, calendar: str) -> InputError:
    return InputError(f"The file's time, {quoted(f'{units} {calendar}')}, is not understood.")
