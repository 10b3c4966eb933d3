"""Tables with a cell for each day, unfolded into a row for each day.

A row may be a day of the month with the months across, or a month with its days across.
"""

import re
from dataclasses import replace

import numpy as np

from trendbreak.sources.readers.series.by_month import named_months
from trendbreak.sources.readers.table import TEXT, Notes, Table, listed
from trendbreak.sources.readers.times.calendars import month_lengths
from trendbreak.sources.readers.times.stamps import whole_between
from trendbreak.sources.readers.times.time_columns import numbers_in
from trendbreak.sources.readers.vocabulary import SUMMARY, time_role

_NUMBERED_DAY = re.compile(r"(?:[^\W\d]{1,8}[ _]?)?0?(\d\d?)(?:st|nd|rd|th)?")
_LEADING_COLUMNS = 6
_FEWEST_DAYS = 28


def with_days_as_rows(table: Table, notes: Notes) -> Table:
    """The table as it is, unless it has one of these layouts."""
    if table.width < 13 or table.across:
        return table
    if found := _months_across(table):
        return _unfolded(table, *found, "month", notes)
    if found := _days_across(table):
        return _unfolded(table, *found, "day", notes)
    return table


def _months_across(table: Table) -> tuple[int, list[int]] | None:
    """The column of days, and those of the months."""
    months = named_months(table)
    if not any(table.headings) and table.width in (14, 15):
        months = list(range(table.width - 12, table.width))
    if months is None or len(table) < _FEWEST_DAYS:
        return None
    for at in range(min(*months, _LEADING_COLUMNS))[::-1]:
        days = numbers_in(table, at, 400)
        counting = np.mean(np.diff(days) == 1) > 0.8 and np.mean(whole_between(days, 1, 31)) > 0.8
        if counting and np.nanmax(days) in (30, 31) and time_role(table.headings[at]) != "year":
            return at, months
    return None


def _days_across(table: Table) -> tuple[int, list[int]] | None:
    """The column of months, and those of the days."""
    numbers = [
        int(found[1]) if (found := _NUMBERED_DAY.fullmatch(name)) else 0 for name in table.headings
    ]
    if not any(table.headings) and table.width in (33, 34):
        numbers = [0] * (table.width - 31) + list(range(1, 32))
    if 32 in numbers or not set(range(1, 32)) <= set(numbers):
        return None
    days = [numbers.index(day) for day in range(1, 32)]
    for at in range(min(*days, _LEADING_COLUMNS))[::-1]:
        months = numbers_in(table, at, 400)
        named = time_role(table.headings[at]) == "month"
        if whole_between(months, 1, 12).all() and (named or np.ptp(months) == 11):
            # Thirty-one members of an ensemble have values in every month.
            short = np.isin(months, (2, 4, 6, 9, 11))
            return (
                (at, days) if len(set(table.column(days[-1])[:400][short].tolist())) <= 1 else None
            )
    return None


def _unfolded(table: Table, down: int, across: list[int], part: str, notes: Notes) -> Table:
    before = [at for at in range(min(across)) if at != down]
    year = next((at for at in before[::-1] if _holds_years(table, at)), None)
    summaries = np.array([bool(SUMMARY.match(cell)) for cell in table.column(down).tolist()])
    table = table.only(~summaries)
    rows, places = np.divmod(np.arange(len(table) * len(across)), len(across))
    years = (
        np.full(len(table), _year_above(table), dtype=TEXT) if year is None else table.column(year)
    )
    parts = [table.column(down)[rows], (places + 1).astype(TEXT)][:: 1 if part == "day" else -1]
    labels = [at for at in before if at != year]
    values = table.cells[:, across].ravel()
    cells = np.stack([years[rows], *parts, *(table.column(at)[rows] for at in labels), values], 1)
    if others := [
        table.name(at) for at in range(max(across) + 1, table.width) if table.headings[at]
    ]:
        notes.caution(f"Columns beside the days were left out: {listed(others)}.")
    if summaries.any():
        notes.caution("Rows that sum up the days were left out.")
    notes.tell(f"The {len(across)} columns of values were read as the {part}s from the first on.")
    headings = "year", "month", "day", *(table.headings[at] for at in labels), "Daily"
    days = replace(table, cells=cells, lines=table.lines[rows], headings=headings, units=())
    return _real_days(days)


def _real_days(table: Table) -> Table:
    """In order, and without 30 February and the like, if those cells are all fillers."""
    years, months, days = (np.nan_to_num(numbers_in(table, at)).astype(np.int64) for at in range(3))
    unreal = days > month_lengths(12 * years + months - 1)
    if len(set(table.cells[unreal, -1].tolist())) > 3:  # a model's months have 30 days
        unreal = days > 30
    order = np.lexsort((days, months, years))
    return table.only(order[~unreal[order]])


def _holds_years(table: Table, column: int) -> bool:
    role = time_role(table.headings[column])
    return role == "year" or bool(whole_between(numbers_in(table, column, 400), 1000, 2600).all())


def _year_above(table: Table) -> str:
    for line in reversed(table.prose):
        if len(years := set(re.findall(r"(?<![\d.])(?:1[6-9]|20)\d\d(?![\d.])", line))) == 1:
            return years.pop()
    raise table.refusal(0, "the table has days and months, but no year. Add a column of years.")
