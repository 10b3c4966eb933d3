"""Dates as a spec gives them: a period, a day, a decimal year or an age."""

import calendar
import math
import re
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from analytics.errors import InputError
from analytics.periods import Frequency, Period

PRESENT = 1950.0
"""The year from which ages count, unless a series names another."""
LONGEST_AGO = 1e10

_DECIMAL_YEAR = re.compile(r"-?[0-9]{1,10}\.[0-9]{1,30}")
_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}([T ].{1,30})?")
_AGE = re.compile(
    r"(-?[0-9][0-9,]{0,12}(?:\.[0-9]{1,12})?) ?(?=[a-zA-Z])(?:(ka|Ma)|years|yr)? ?"
    r"(BP|b2k|before -?[0-9]{1,10}(?:\.[0-9]{1,12})?)?"
)
_YEARS_IN = {"ka": 10**3, "Ma": 10**6, None: 1}
_ROUNDING = 0.01  # of a period: 1982.083 is February


def decimal_year(moment: datetime) -> float:
    """1 January at midnight is the whole number."""
    if moment.tzinfo is not None:
        moment = moment.astimezone(UTC).replace(tzinfo=None)
    days = (moment - datetime(moment.year, 1, 1)).total_seconds() / 86400
    return moment.year + days / (365 + calendar.isleap(moment.year))


def moment_of(time: float) -> datetime:
    """The inverse of `decimal_year`, to the second."""
    year = math.floor(time)
    seconds = (time - year) * 86400 * (365 + calendar.isleap(year))
    return datetime(year, 1, 1) + timedelta(seconds=round(seconds))


def date_text(text: str) -> str:
    """A date in its usual spelling. Anything else is refused."""
    text = _tidy(text)
    return str(Period.parse(text)) if instant(text) is None else text


def instant(text: str, age_origin: float | None = None, field: str | None = None) -> float | None:
    """The decimal year of a day, a decimal year or an age; None for anything else."""
    text = _tidy(text)
    if _DECIMAL_YEAR.fullmatch(text):
        return float(text)
    if (age := _AGE.fullmatch(text)) and (age[2] or age[3]):
        origin = PRESENT if age_origin is None else age_origin
        if age[3] not in (None, "BP"):
            origin = 2000 if age[3] == "b2k" else float(age[3].split()[1])
        return origin - float(Decimal(age[1].replace(",", "")) * _YEARS_IN[age[2]])
    return decimal_year(_day(text, field)) if _DAY.fullmatch(text) else None


def time_of(date: str, age_origin: float | None = None, field: str | None = None) -> float:
    """Any date's place on a time axis. A period stands at its start."""
    time = instant(date, age_origin, field)
    return Period.parse(date, field).time if time is None else time


def reach(
    text: str, age_origin: float | None = None, field: str | None = None
) -> tuple[float, float]:
    """The times that a date covers: from the first up to, and without, the second."""
    time = instant(text, age_origin, field)
    if time is None:
        period = Period.parse(text, field)
        return opening(period), opening(period.shifted(1))
    if (day := _DAY.fullmatch(_tidy(text))) and not day[1]:
        return time, time + (1 - 1e-6) / (365 + calendar.isleap(math.floor(time)))
    return time, math.nextafter(time, math.inf)


def period_of(text: str, frequency: Frequency, field: str | None = None) -> Period:
    """The period that a date names, or else the one of this frequency in which it falls."""
    time = instant(text, field=field)
    if time is None:
        return Period.parse(text, field)
    if _DAY.fullmatch(_tidy(text)):
        day = _day(_tidy(text), field)
        return Period.of(day.year, day.month, Frequency.MONTHLY).first(frequency)
    return Period(math.floor(time * frequency + _ROUNDING * (frequency > 1)), frequency)


def opening(period: Period) -> float:
    """When a period begins: at its twelfth of the year or on its first day, whichever is first."""
    month = period.first(Frequency.MONTHLY)
    if month.part == 1 or not 1 <= month.year <= 9999:
        return period.time
    return min(period.time - _ROUNDING / 12, decimal_year(datetime(month.year, month.part, 1)))


def _tidy(text: str) -> str:
    return text.strip().replace("−", "-").replace("\N{NO-BREAK SPACE}", " ")


def _day(text: str, field: str | None) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
        decimal_year(moment)
    except (ValueError, OverflowError):
        raise InputError(
            f"“{text[:40]}” is not a day of the calendar. Write one such as 1998-12-31.", field
        ) from None
    return moment
