"""Sorts the columns beside the time into values, labels and those that are neither."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from trendbreak.sources.readers.table import Notes, Table, listed, quoted
from trendbreak.sources.readers.times.stamps import Stamps, whole_between
from trendbreak.sources.readers.times.time_columns import (
    PART_RANGES,
    TimeColumns,
    TimeSearch,
    number_in,
    numbers_in,
)
from trendbreak.sources.readers.values.main_series import DESCRIPTIVE as DESCRIPTIVE
from trendbreak.sources.readers.values.main_series import main_first as main_first
from trendbreak.sources.readers.values.numbers import Numbers
from trendbreak.sources.readers.vocabulary import Role

_ROWS_JUDGED = 500
_COLUMNS_JUDGED = 200


@dataclass(frozen=True)
class Columns:
    numeric: list[int]
    texts: list[int]


def sort_columns(
    table: Table, time: TimeColumns | None, stamps: Stamps, numbers: Numbers, notes: Notes
) -> Columns:
    search = TimeSearch(table, numbers.options)
    others = [at for at in range(table.width) if time is None or at not in time.used]
    if table.width > 1 and others[:1] == [0] and search.is_counter(0):
        others = others[1:]
    if time is not None:
        others = _without_other_times(others, time, stamps, search, notes)
        if len(others) > 1 and others[0] == 0 and _numbers_rows(table):
            others = others[1:]
    others = [at for at in others if table.headings[at] or _is_used(table, at)]
    numeric = [at for at in others if numbers.is_numeric(at)]
    return Columns(numeric, sorted(set(others) - set(numeric)))


def _is_used(table: Table, column: int) -> bool:
    return bool(table.cells[0, column] or (table.column(column) != "").any())


def _numbers_rows(table: Table) -> bool:
    """Whether a first column that comes before the time counts up by one, whatever its name."""
    steps = np.diff(numbers_in(table, 0, _ROWS_JUDGED))
    return len(steps) > 4 and bool(np.all(steps == 1))


def _without_other_times(
    columns: list[int], time: TimeColumns, stamps: Stamps, search: TimeSearch, notes: Notes
) -> list[int]:
    """Drop columns that repeat the time, and any table beside this one that has its own."""
    table = search.table
    repeats, rivals = set(), []
    for at in columns[:_COLUMNS_JUDGED]:
        heading, role = table.headings[at], search.roles[at]
        if heading and not role:
            repeats |= {at} if _is_the_year(table, at, stamps) else set()
            continue
        if _agrees(table, at, time, stamps):
            repeats.add(at)
        elif _is_rival(at, time, search):
            rivals.append(at)
        elif role and _restates_time(numbers_in(table, at, _ROWS_JUDGED), role, stamps):
            repeats.add(at)
    low = time.main if any(at < time.main for at in rivals) else 0
    high = min((at for at in rivals if at > time.main), default=table.width)
    if rivals:
        names = listed([table.name(at) for at in rivals])
        notes.caution(
            f"Only the columns that go with {quoted(table.name(time.main))} were read. To read "
            f"those beside another time column ({names}), choose that one."
        )
    return [at for at in columns if low <= at < high and at not in repeats]


def _is_the_year(table: Table, column: int, stamps: Stamps) -> bool:
    """Under a name such as “winter”, and perhaps the one before or after."""
    years = stamps.months[:_ROWS_JUDGED] // 12
    if (
        years[0] < 1000
        or np.ptp(years) < 5
        or not abs(number_in(table.cells[0, column]) - years[0]) <= 1
    ):
        return False
    return bool(whole_between(numbers_in(table, column, _ROWS_JUDGED) - years, -1, 1).all())


def _agrees(table: Table, column: int, time: TimeColumns, stamps: Stamps) -> bool:
    cells, times = table.column(column), table.column(time.main)
    alike = not time.as_text and number_in(cells[0]) == number_in(times[0])
    if (alike or cells[0] in ("", times[0])) and (filled := cells != "").any():
        same = cells == times
        if alike:
            same |= numbers_in(table, column) == numbers_in(table, time.main)
        if same[filled].all():
            return True
    if not number_in(cells[0]) >= 1:
        return False
    years = stamps.months[:_ROWS_JUDGED] // 12
    values = np.floor(numbers_in(table, column, _ROWS_JUDGED))
    yyyymm = 100 * years + stamps.months[:_ROWS_JUDGED] % 12 + 1
    spellings = (values == years, values == yyyymm, values // 100 == yyyymm, values // 1e4 == years)
    months = stamps.months[:_ROWS_JUDGED] % 12 + 1
    if len(values) > 3 and np.ptp(months) and np.array_equal(values, months):
        return column < time.main
    return bool(np.abs(stamps.months).max() > 6000 and any(map(np.all, spellings)))


def _restates_time(values: Floats, role: Role, stamps: Stamps) -> bool:
    """A column named like time may still be a measurement: “mm”, “Q”, “age”, “data”."""
    if not np.isfinite(values).all() or len(values) < 3:
        return False
    months, moments = stamps.months[: len(values)], stamps.moments[: len(values)]
    if role in ("date", "year", "age"):
        varies = np.ptp(values) > 0 and np.ptp(moments) > 0
        return not varies or abs(np.corrcoef(values, moments)[0, 1]) > 0.9999
    if role in ("month", "quarter"):
        return bool(np.all(values == months % 12 // (3 if role == "quarter" else 1) + 1))
    return stamps.grain > 1 and bool(whole_between(values, 0, PART_RANGES[role]).all())


def _is_rival(column: int, time: TimeColumns, search: TimeSearch) -> bool:
    if abs(column - time.main) == 1 or not _is_used(search.table, column):
        return False
    if time.as_text:
        return search.holds_dates(column)
    if not search.roles[column] and number_in(search.table.cells[0, column]) % 1 > 0:
        return False
    years = whole_between(numbers_in(search.table, column, 1), -99_999, 9999).all()
    same_role = bool(years) and search.roles[column] == search.roles[time.main] == "year"
    return same_role or (column + 1 < search.table.width and search.runs_like_years(column))
