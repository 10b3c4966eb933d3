"""Time as NetCDF files count it: “days since 1850-01-01”, in one of the models' calendars."""

import re

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from trendbreak.sources.readers.table import Whole, quoted
from trendbreak.sources.readers.times.stamps import first_day, of_days

_SINCE = re.compile(
    r"\s*(second|sec|minute|min|hour|day|month|year|common_year)s? since (-?\d{1,6})"
    r"(?:-(\d\d?)(?:-(\d\d?))?)?(?:[ T]+(\d\d?)(?::(\d\d?))?)?",
    re.I,
)
_A_DAY = {"second": 86400, "sec": 86400, "minute": 1440, "min": 1440, "hour": 24, "day": 1}
_COMMON = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
_LEAP = [31, 29, *_COMMON[2:]]
# The month lengths of one full cycle of years, from year 0.
_CYCLES = {
    **dict.fromkeys(("noleap", "365_day"), _COMMON),
    **dict.fromkeys(("all_leap", "366_day"), _LEAP),
    "360_day": [30] * 12,
    "julian": _LEAP + 3 * _COMMON,
}
_MIXED = ("standard", "gregorian", "")
_JULIAN_DAYS_BEFORE_1970 = 719_530
_REFORM = -141_427  # 15 October 1582, in days since 1970


def counts_time(units: str) -> bool:
    return _SINCE.match(units) is not None


def spelt_dates(counts: Floats, units: str, calendar: str) -> list[str]:
    match = _SINCE.match(units)
    if match is None or calendar not in (*_CYCLES, *_MIXED, "proleptic_gregorian"):
        raise InputError(f"The file's time, {quoted(f'{units} {calendar}')}, is not understood.")
    unit = match[1].lower()
    year, month, day = int(match[2]), int(match[3] or 1), int(match[4] or 1)
    origin = year * 12 + month - 1
    elapsed = counts / _A_DAY.get(unit, 1)
    if not np.all(np.abs(elapsed) < (1e9 if unit in _A_DAY else 1e6)):
        raise InputError("The file's time has missing or impossible values: it may be damaged.")
    if unit not in _A_DAY:
        months = origin + np.floor(counts * (1 if unit == "month" else 12) + 0.01).astype(np.int64)
        return [f"{one // 12:05d}-{one % 12 + 1:02d}" for one in months.tolist()]
    elapsed = elapsed + day - 1 + int(match[5] or 0) / 24 + int(match[6] or 0) / 1440 + 1e-6
    months, days = _months_and_days(origin, day, elapsed, calendar)
    minutes = (days % 1 * 1440).astype(int)
    return [
        f"{one // 12:04d}-{one % 12 + 1:02d}-{whole + 1:02d}T{minute // 60:02d}:{minute % 60:02d}"
        for one, whole, minute in zip(
            months.tolist(), days.astype(int).tolist(), minutes.tolist(), strict=True
        )
    ]


def _months_and_days(origin: int, day: int, elapsed: Floats, calendar: str) -> tuple[Whole, Floats]:
    if calendar in _CYCLES:
        return _in_cycle(_days_before(origin, calendar) + elapsed, calendar)
    mixed = calendar in _MIXED
    start = int(first_day(np.array(origin)))
    if mixed and start + day - 1 < _REFORM:
        start = _days_before(origin, "julian") - _JULIAN_DAYS_BEFORE_1970
    moments = start + elapsed
    modern = of_days(moments)
    months, days = _in_cycle(moments + _JULIAN_DAYS_BEFORE_1970, "julian")
    old = mixed & (moments < _REFORM)
    return np.where(old, months, modern.months), np.where(
        old, days, moments - first_day(modern.months)
    )


def _days_before(month: int, calendar: str) -> int:
    lengths = _CYCLES[calendar]
    cycles, rest = divmod(month, len(lengths))
    return cycles * sum(lengths) + sum(lengths[:rest])


def _in_cycle(days: Floats, calendar: str) -> tuple[Whole, Floats]:
    starts = np.cumsum([0, *_CYCLES[calendar]])
    cycles, rest = np.divmod(days, starts[-1])
    month = np.searchsorted(starts[:-1], rest, side="right") - 1
    return cycles.astype(np.int64) * (len(starts) - 1) + month, rest - starts[month]
