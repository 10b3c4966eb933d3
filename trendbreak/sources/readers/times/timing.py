"""The time of each row, from whichever columns hold it."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.periods import Frequency, Period
from trendbreak.sources.readers.spellings import is_figure, share_of_day
from trendbreak.sources.readers.table import Notes, Table, coded, counted, quoted
from trendbreak.sources.readers.times import stamps, time_numbers
from trendbreak.sources.readers.times.calendars import (
    calendar_of_day_numbers,
    first_day,
    month_lengths,
)
from trendbreak.sources.readers.times.dates import has_short_years, read_dates, with_century
from trendbreak.sources.readers.times.stamps import LARGEST_YEAR, Stamps, require, whole_between
from trendbreak.sources.readers.times.time_columns import TimeColumns, numbers_in
from trendbreak.sources.readers.vocabulary import SEASONS, is_missing, time_role
from trendbreak.specs.reading import ReadOptions, TimeKind

_UNKNOWN_AGES = (-999, -999.9, -999.99, -9999, -99_999, 9999, 99_999, 999_999)


@dataclass(frozen=True, eq=False)
class Timing:
    stamps: Stamps
    kind: TimeKind
    century_assumed: bool = False


def without_summary_rows(table: Table, time: TimeColumns, notes: Notes) -> Table:
    """Drop totals and the like from the end."""
    end = len(table)
    while end > max(0.6 * len(table), len(table) - 50, 1) and not any(
        is_figure(table.cells[end - 1, at]) or (at != time.main and table.cells[end - 1, at])
        for at in time.used
    ):
        end -= 1
    if end < len(table):
        notes.caution(
            f"Left out for having no time: {counted(len(table) - end, 'row')} from "
            f"{table.where(end)}."
        )
    return table.only(slice(end))


def without_unknown_ages(table: Table, time: TimeColumns, notes: Notes) -> Table:
    """A code such as -999 is no age. One such as 9999 may be, if it is in order and alone."""
    if time.as_text or time_role(table.headings[time.main]) != "age":
        return table
    ages = numbers_in(table, time.main)
    unknown = np.array(list(map(is_missing, table.column(time.main).tolist())))
    for code in _UNKNOWN_AGES:
        rows = np.flatnonzero(ages == code)
        around = ages[max(rows[0] - 1, 0) : rows[0] + 2] if rows.size else ages[:0]
        in_order = len(around) == 3 and np.median(around) == code
        near = np.sum(np.abs(ages - code) < abs(code) / 2) > rows.size
        if rows.size > 2 or not (in_order or (near and len(around) == 2)):
            unknown[rows] = True
    if unknown.all() or not unknown.any():
        return table
    notes.caution(
        f"Left out for having no age: {counted(unknown.sum(), 'row')}, the first on "
        f"{table.where(np.argmax(unknown))}."
    )
    return table.only(~unknown)


def read_time(table: Table, time: TimeColumns, options: ReadOptions, notes: Notes) -> Timing:
    if time.as_text:
        found = read_dates(table, time.main, options, notes)
        kinds: dict[int, TimeKind] = {1: "year", 4: "year_quarter", 12: "year_month"}
        kind = kinds[found.grain] if found.days is None else "date"
        return Timing(_with_clock(found, table, time), kind, has_short_years(table, time.main))
    values = numbers_in(table, time.main)
    if time_role(table.headings[time.main]) == "year" and options.time_kind in (None, "year"):
        values = _without_thousands_marks(values)
    if time.parts:
        values = _filled_down(values, table, time.main)
    short = options.time_kind in (None, "year_month", "date") and _turn_of_a_century(values)
    if short:
        digits = values.astype(np.int64)
        values = with_century(digits, table, time.main, options, notes).astype(float)
    if time.parts:
        return replace(_from_parts(values, table, time, notes), century_assumed=short)
    require(~np.isnan(values), table, time.main, "a time")
    kind = options.time_kind or time_numbers.kind_of(values, table, time.main)
    found = time_numbers.stamps_of(values, kind, table, time.main, notes)
    if options.time_kind is None and kind == "decimal_year":
        words = f"{table.headings[time.main]} {table.about(time.main)[:60]}"
        found = time_numbers.as_month_ends(found, notes, words)
    return Timing(_with_clock(found, table, time), kind, short)


def _turn_of_a_century(years: Floats) -> bool:
    """Whether years of two digits run in order through 99 and 00."""
    if not whole_between(years, 0, 99).all():
        return False
    steps = np.diff(years)
    forward = (steps + 50) % 100 - 50
    return bool(np.any(np.abs(steps) > 90) and (forward.min() >= 0 or forward.max() <= 0))


def _with_clock(found: Stamps, table: Table, time: TimeColumns) -> Stamps:
    """Dates that repeat may have their hour in a column of its own."""
    if time.clock is None or found.days is None:
        return found
    cells = table.column(time.clock)
    spellings, each = np.unique(coded(cells), return_index=True, return_inverse=True)[1:]
    shares = np.array([share_of_day(cell) for cell in cells[spellings].tolist()])[each]
    require(~np.isnan(shares), table, time.clock, "a time of day")
    return replace(found, days=np.floor(found.days) + np.minimum(shares, 0.9999))


def tell_doubts(timing: Timing, notes: Notes) -> None:
    """Times that are valid as written, and may yet mean something else."""
    months, days = timing.stamps.months, timing.stamps.days
    first, last = months.min() // 12, months.max() // 12
    if 20 <= first <= last <= 99 and timing.stamps.age_origin is None:
        notes.caution(f"The years {first} to {last} were taken as written: they have no century.")
    if days is not None:
        hours_left = 24 * (month_lengths(months, timing.stamps.calendar) - days)
        if np.all((hours_left > 0.9) & (hours_left < 11)):
            notes.caution(
                "Every time is a few hours before a month begins. If a time zone moved them, each "
                "value belongs to the next month."
            )


def counted_from_start(table: Table, options: ReadOptions, parts_a_row: int = 1) -> Timing:
    """The time of rows that have none: one period each, from the start that the user gives."""
    if options.start is None:
        raise InputError(
            f"No time column was found in the table from {table.where(0)}. Give the start and "
            "frequency (1961Q1 says both), or choose the time column and its kind.",
            "start",
        )
    start = Period.parse(options.start, "start")
    if options.frequency and options.frequency != "irregular" and parts_a_row == 1:
        start = start.first(max(start.frequency, Frequency[options.frequency.upper()]))
    if parts_a_row > 1:
        start = start.first(Frequency.ANNUAL)
    ordinals = start.ordinal + _row_numbers(table, options)
    return Timing(Stamps(ordinals * (12 // start.frequency), start.frequency), "none")


def _row_numbers(table: Table, options: ReadOptions) -> np.ndarray:
    steps = np.diff(table.lines)
    if not steps.size or steps.min() == steps.max() or options.fill_gaps is False:
        return np.arange(len(table))
    if options.fill_gaps:
        return table.lines - table.lines[0]
    row = int(np.argmax(steps > steps.min()))
    raise InputError(
        f"{table.place.capitalize()} {table.lines[row] + 1} has no number. With no time column it "
        "could be a missing value or nothing, and every later date depends on which. Say whether "
        "gaps are to be filled with missing values, or write NaN there.",
        "fill_gaps",
        line=int(table.lines[row]) + 1,
    )


def _without_thousands_marks(years: Floats) -> Floats:
    """A spreadsheet may format the year 1990 as 1,990 or 1.990."""
    whole = np.round(1000 * years, 6)
    marked = whole_between(whole, 1000, 2600).all() and np.ptp(whole) < len(years) > 2
    return whole if marked and np.ptp(whole) else years


def _filled_down(years: Floats, table: Table, column: int) -> Floats:
    """A year that is written only beside its first month holds until the next."""
    written = np.where(table.column(column) != "", np.arange(len(years)), 0)
    return years[np.maximum.accumulate(written)]


def _from_parts(years: Floats, table: Table, time: TimeColumns, notes: Notes) -> Timing:
    require(whole_between(years, -LARGEST_YEAR, LARGEST_YEAR), table, time.main, "a year")
    januaries = years.astype(np.int64) * 12

    def part(at: int, low: int, high: int, what: str) -> np.ndarray:
        values = numbers_in(table, at)
        require(whole_between(values, low, high), table, at, what)
        return values.astype(np.int64)

    clock = np.zeros(len(table))
    if "hour" in time.parts:
        clock += np.minimum(part(time.parts["hour"], 0, 24, "an hour") / 24, 0.999)
    if "minute" in time.parts:
        clock += part(time.parts["minute"], 0, 59, "a minute") / 1440
    if "month" in time.parts:
        at = time.parts["month"]
        months = januaries + part(at, 1, 12, "a month") - 1
        if table.cells[0, at].lower() in SEASONS:
            notes.tell(f"Each season in {quoted(table.name(at))} is dated by its middle month.")
        if "day" not in time.parts:
            return Timing(Stamps(months, Frequency.MONTHLY), "year_month")
        days = part(time.parts["day"], 1, 31, "a day of the month") + clock
        return Timing(stamps.of_dates(months, days, table, time.parts["day"]), "date")
    if "quarter" in time.parts:
        months = januaries + 3 * (part(time.parts["quarter"], 1, 4, "a quarter") - 1)
        return Timing(Stamps(months, Frequency.QUARTERLY), "year_quarter")
    at = time.parts["day_of_year"]
    days = part(at, 1, 366, "a day of the year")
    calendar = calendar_of_day_numbers(januaries // 12, days)
    moments = first_day(januaries, calendar) + days - 1 + clock
    return Timing(stamps.of_days(moments, calendar), "date")
