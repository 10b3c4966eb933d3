"""One column of numbers as time: years, decimal years, packed dates, counted time or ages."""

import re
from dataclasses import replace

import numpy as np

from analytics.arrays import Floats
from analytics.periods import Frequency
from trendbreak.sources.readers.formats.model_time import SINCE, months_and_days
from trendbreak.sources.readers.table import Notes, Table, quoted
from trendbreak.sources.readers.times import ages, stamps
from trendbreak.sources.readers.times.calendars import MODELS, REAL, first_day, month_lengths
from trendbreak.sources.readers.times.stamps import LARGEST_YEAR, Stamps, require, whole_between
from trendbreak.sources.readers.vocabulary import time_role, words_of
from trendbreak.specs.reading import TimeKind

_SERIAL_STEPS = ((7, 7), (28, 31), (89, 92), (365, 366))
_CALENDAR = re.compile(rf"calendar\W+({'|'.join(MODELS)}|julian|proleptic_gregorian)", re.I)
_EPOCH_UNITS = {"seconds": 1, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
_LATEST_SECOND = 2e10
_PARTS_WITH_ENDS = {4: "quarters", 12: "months", 24: "half-months", 36: "dekads"}
_SAYS_ENDS = re.compile(r"(?<![a-z])end(?:s|ing)?(?![a-z])", re.I)


def kind_of(values: Floats, table: Table, column: int) -> TimeKind:
    role = time_role(table.headings[column])
    if _counted_since(table, column):
        return "date"
    if kind := ages.kind_of(values, table, column):
        return kind
    whole = np.mean(values == np.floor(values)) > 0.9
    if whole and _mostly(_is_packed(values, 1, 12)):
        return "yyyymm"
    if whole and _mostly(_is_packed_date(values // _clock_digits(values))):
        return "date"
    if _is_year_and_day(values).all() and np.ptp(values % 1000):
        return "date"
    if np.median(np.abs(values)) > LARGEST_YEAR and role != "year":
        return "epoch"
    steps = np.abs(np.diff(values))
    if whole and _mostly(whole_between(values % 10, 1, 4) & (values > 9999)) and 7 in steps:
        return "year_quarter"
    if role != "year" and steps.size and 0 < values.min() < values.max() < 110_000:
        step = np.median(steps)
        if any(low <= step <= high for low, high in _SERIAL_STEPS) and values.max() > 3000:
            return "spreadsheet_date"
        if values.min() > 10_000 or (values.max() > 3000 and step > 1):
            if values.min() > 10_000 and re.search("da[ty]", table.headings[column], re.I):
                return "spreadsheet_date"
            raise table.refusal(
                0,
                f"{quoted(table.cells[0, column])} could be a year, an age or a spreadsheet's "
                "date. Say which kind of time it is.",
                "time_kind",
            )
    return "year" if np.all(values == np.floor(values)) else "decimal_year"


def stamps_of(values: Floats, kind: TimeKind, table: Table, column: int, notes: Notes) -> Stamps:
    def check(valid: np.ndarray, what: str) -> None:
        require(valid, table, column, what)

    name = quoted(table.name(column))
    if kind in ("yyyymm", "year_month"):
        check(_is_packed(values, 0, 12, 0), "a year and month, as in 199812")
        check(values % 100 > 0, "a year and month, as in 199812")
        return Stamps(_months(values), Frequency.MONTHLY)
    if kind == "year_quarter":
        check(whole_between(values, 0, 99_999) & whole_between(values % 10, 1, 4), "a quarter")
        return Stamps(
            (values // 10 * 12 + values % 10 * 3 - 3).astype(np.int64), Frequency.QUARTERLY
        )
    if kind == "date":
        if units := _counted_since(table, column):
            return _of_counts(values, units, table)
        if _is_year_and_day(values).all():
            return stamps.of_days(
                first_day((values // 1000 * 12).astype(np.int64)) + values % 1000 - 1
            )
        dates, clock = np.divmod(values, size := _clock_digits(values))
        check(_is_packed(dates // 100, 1, 12, 0), "a date, as in 19981231")
        hours, rest = np.divmod(clock * (1e6 / size), 1e4)
        share = np.minimum((hours + rest // 100 / 60 + rest % 100 / 3600) / 24, 0.9999)
        return stamps.of_dates(_months(dates // 100), dates % 100 + share, table, column)
    if kind == "spreadsheet_date":
        check(np.abs(values) < 3e6, "a spreadsheet's date")
        notes.tell(f"{name} was read as a spreadsheet's dates, counted from 1900.")
        return stamps.of_spreadsheet_dates(values)
    if kind == "epoch":
        fitting = (
            u for u, size in _EPOCH_UNITS.items() if np.abs(values).max() < _LATEST_SECOND * size
        )
        unit = next(fitting, "nanoseconds")
        notes.tell(f"{name} was read as {unit} since 1970, in UTC.")
        return stamps.of_days(values / _EPOCH_UNITS[unit] / 86400)
    if kind in ages.YEARS_IN:
        return ages.stamps_of(values, kind, table, column, notes)
    check(np.abs(values) <= LARGEST_YEAR, "a year")
    if kind == "year":
        before_christ = {"bc", "bce", "ad", "ce"} & set(words_of(table.headings[column]))
        backwards = before_christ and before_christ <= {"bc", "bce"} and values.min() > 0
        return stamps.of_years(1 - values if backwards else values)
    return replace(stamps.of_decimal_years(values), written=column)


def as_month_ends(found: Stamps, notes: Notes, words: str = "") -> Stamps:
    """Models stamp each month with its end: whole years then run from 1850.083 to 2006.000.

    The `words` about the column may also say that its times are ends.
    """
    if found.years is None or len(times := np.unique(found.years)) < 3:
        return found
    step = float(np.median(np.diff(times)))
    count = next((one for one in _PARTS_WITH_ENDS if abs(step * one - 1) < 0.15), 0)
    parts = np.round(found.years * count).astype(np.int64)
    if not count or np.abs(found.years * count - parts).max() > 0.15:
        return found
    whole_years = parts.min() % count == 1 and not times[-1] % 1 and np.ptp(parts) < len(parts)
    evident = whole_years and count >= 12 and len(times) >= 2 * count
    if not (evident or _SAYS_ENDS.search(words)):
        return found
    periods = ("whole years' " if whole_years else "") + _PARTS_WITH_ENDS[count]
    notes.caution(
        f"The times run from {times[0]:.6g} to {times[-1]:.6g}, and were read as the ends of "
        f"{periods}. If they are starts, set the kind of time to decimal years."
    )
    months, within = np.divmod((parts - 1) * 12, count)
    days = within / count * month_lengths(months) if count > 12 else None
    return replace(found, months=months, days=days)


def _counted_since(table: Table, column: int) -> str | None:
    """Units such as “days since 1850-01-01”, from the column's own words or a line above."""
    own = " ".join((table.headings[column], *table.units[column : column + 1], table.about(column)))
    above = (line for line in table.remarks if re.match(r"\W*(?:time\W*)?units?\b", line, re.I))
    found = next(
        filter(None, (SINCE.search(text.replace("_", " ")) for text in (own, *above))), None
    )
    return found[0] if found else None


def _of_counts(counts: Floats, units: str, table: Table) -> Stamps:
    named = _CALENDAR.search(" ".join((*table.headings[:20], *table.units[:20], *table.prose)))
    calendar = named[1].lower() if named else ""
    months, days = months_and_days(counts, units, calendar)
    return Stamps(months, Frequency.MONTHLY, days, calendar=MODELS.get(calendar, REAL))


def _clock_digits(values: Floats) -> float:
    """100 if hours follow a packed date, as in 1998123106; 10,000 with minutes; and so on."""
    digits = len(f"{np.median(np.abs(values)):.0f}")
    return 10.0 ** (digits - 8) if digits in (10, 12, 14) else 1.0


def _is_year_and_day(values: Floats) -> np.ndarray:
    """As satellite products write 2001032 for 1 February."""
    return whole_between(values, 1_800_001, 2_200_366) & whole_between(values % 1000, 1, 366)


def _is_packed_date(values: Floats) -> np.ndarray:
    return _is_packed(values // 100, 1, 12) & whole_between(values % 100, 1, 31)


def _mostly(flags: np.ndarray) -> bool:
    return bool(flags.mean() > 0.7)


def _is_packed(values: Floats, low: int, high: int, first_year: int = 1000) -> np.ndarray:
    in_years = whole_between(values, first_year * 100, 299_999 if first_year else 999_999)
    return in_years & whole_between(values % 100, low, high)


def _months(yyyymm: Floats) -> np.ndarray:
    return (yyyymm // 100 * 12 + yyyymm % 100 - 1).astype(np.int64)
