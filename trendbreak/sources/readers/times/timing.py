"""The time of each row, from whichever columns hold it."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.periods import Frequency, Period
from trendbreak.sources.readers.spellings import is_figure
from trendbreak.sources.readers.table import Notes, Table, counted, quoted
from trendbreak.sources.readers.times import stamps, time_numbers
from trendbreak.sources.readers.times.dates import read_dates
from trendbreak.sources.readers.times.stamps import LARGEST_YEAR, Stamps, require, whole_between
from trendbreak.sources.readers.times.time_columns import TimeColumns, numbers_in
from trendbreak.sources.readers.vocabulary import SEASONS, time_role
from trendbreak.specs.reading import ReadOptions, TimeKind


@dataclass(frozen=True, eq=False)
class Timing:
    stamps: Stamps
    kind: TimeKind


def without_summary_rows(table: Table, time: TimeColumns, notes: Notes) -> Table:
    """Drop totals and the like from the end."""
    end = len(table)
    while end > max(0.6 * len(table), len(table) - 50, 1) and not any(
        is_figure(table.cells[end - 1, at]) or (at != time.main and table.cells[end - 1, at])
        for at in time.used
    ):
        end -= 1
    if end < len(table):
        notes.tell(
            f"Left out for having no time: {counted(len(table) - end, 'row')} from "
            f"{table.where(end)}."
        )
    return table.only(slice(end))


def read_time(table: Table, time: TimeColumns, options: ReadOptions, notes: Notes) -> Timing:
    if time.as_text:
        found = read_dates(table, time.main, options, notes)
        kinds: dict[int, TimeKind] = {1: "year", 4: "year_quarter", 12: "year_month"}
        return Timing(found, kinds[found.grain] if found.days is None else "date")
    values = numbers_in(table, time.main)
    if time_role(table.headings[time.main]) == "year" and options.time_kind in (None, "year"):
        values = _without_thousands_marks(values)
    if time.parts:
        return _from_parts(_filled_down(values, table, time.main), table, time, notes)
    require(~np.isnan(values), table, time.main, "a time")
    kind = options.time_kind or time_numbers.kind_of(values, table, time.main)
    return Timing(time_numbers.stamps_of(values, kind, table, time.main, notes), kind)


def tell_doubts(timing: Timing, notes: Notes) -> None:
    """Times that are valid as written, and may yet mean something else."""
    months, days = timing.stamps.months, timing.stamps.days
    first, last = months.min() // 12, months.max() // 12
    if 20 <= first <= last <= 99 and timing.kind != "years_bp":
        notes.caution(f"The years {first} to {last} were taken as written: they have no century.")
    if days is not None:
        hours_left = 24 * (stamps.month_lengths(months) - days)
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
    if options.frequency and parts_a_row == 1:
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
    days = stamps.first_day(januaries) + part(at, 1, 366, "a day of the year") - 1 + clock
    return Timing(stamps.of_days(days), "date")
