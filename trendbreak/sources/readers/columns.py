"""Sorts the columns beside the time into values, labels and those that are neither."""

import re
from dataclasses import dataclass

import numpy as np

from trendbreak.sources.readers.numbers import Numbers
from trendbreak.sources.readers.stamps import Stamps
from trendbreak.sources.readers.table import Notes, Table, listed, quoted
from trendbreak.sources.readers.time_columns import TimeColumns, TimeSearch, numbers_in

DESCRIPTIVE = re.compile(
    r"(?:lat|lon|long|latitude|longitude|elev|elevation|altitude|height|station|stn|id|code|staid|"
    r"souid|wmo|member|realization|ensemble|region|site|.*[ _](?:id|code))",
    re.I,
)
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
    numeric = [at for at in others if numbers.is_numeric(at)]
    return Columns(numeric, sorted(set(others) - set(numeric)))


def main_first(values: dict[str, np.ndarray]) -> list[str]:
    """The names in the file's order, but for the likeliest series, which leads."""

    def rank(name: str) -> tuple[bool, bool]:
        constant = np.nanmin(values[name]) == np.nanmax(values[name])
        return bool(DESCRIPTIVE.fullmatch(name)), bool(constant)

    main = min(list(values)[:_COLUMNS_JUDGED], key=rank)
    return [main, *(name for name in values if name != main)]


def _without_other_times(
    columns: list[int], time: TimeColumns, stamps: Stamps, search: TimeSearch, notes: Notes
) -> list[int]:
    """Drop columns that repeat the time, and any table beside this one that has its own."""
    table = search.table
    repeats, rivals = set(), []
    for at in columns[:_COLUMNS_JUDGED]:
        heading, role = table.headings[at], search.roles[at]
        if heading and not role:
            continue
        if _agrees(table, at, time, stamps):
            repeats.add(at)
        elif _is_rival(at, time, search):
            rivals.append(at)
        elif role in ("date", "year", "age") or (role and at < max(time.used)):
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


def _agrees(table: Table, column: int, time: TimeColumns, stamps: Stamps) -> bool:
    cells = table.column(column)[:_ROWS_JUDGED]
    filled = cells != ""
    if filled.any() and np.all((cells == table.column(time.main)[:_ROWS_JUDGED])[filled]):
        return True
    years = stamps.months[:_ROWS_JUDGED] // 12
    values = np.floor(numbers_in(table, column, _ROWS_JUDGED))
    return bool(np.abs(years).max() > 500 and np.all(values == years))


def _is_rival(column: int, time: TimeColumns, search: TimeSearch) -> bool:
    if abs(column - time.main) == 1 or not (search.table.column(column) != "").any():
        return False
    if time.as_text:
        return search.holds_dates(column)
    same_role = search.roles[column] is not None and search.roles[column] == search.roles[time.main]
    return same_role or search.runs_like_years(column)
