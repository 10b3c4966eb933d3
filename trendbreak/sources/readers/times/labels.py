"""Labels of time that only a whole column explains: winters, decades, dekads, annual rows."""

import re
from dataclasses import replace
from itertools import takewhile

import numpy as np

from trendbreak.sources.readers.spellings import parse_date, span_of
from trendbreak.sources.readers.table import TEXT, Notes, Table, counted, quoted
from trendbreak.sources.readers.times.stamps import whole_between
from trendbreak.sources.readers.times.time_columns import TimeColumns, numbers_in
from trendbreak.sources.readers.vocabulary import SUMMARY, time_role

_TWO_YEARS = re.compile(r"(\d{4}) ?[-/–] ?(\d{4}|\d\d)")
_COLUMNS_SEARCHED = 3
_FEWEST_WINTERS = 3
_OCTOBER = 10
# How many a month has and how many a year, and their length in days.
_PARTS = {"week": (5, 53, 7), "pentad": (6, 73, 5), "dekad": (3, 36, 10), "half": (2, 24, 15)}


def with_winters_as_years(table: Table, notes: Notes) -> Table:
    """“1989/90” is dated 1990, as a seasonal mean is. Alone, “2000-01” would be a month."""
    for at in range(min(table.width, _COLUMNS_SEARCHED)):
        years = _years_ended(table, at)
        if len(set(years)) < _FEWEST_WINTERS or len(years) < 0.8 * len(table):
            continue
        notes.caution(
            f"A period that spans two years is dated by the second: {quoted(table.cells[0, at])} "
            f"is {years[0]}."
        )
        cells = table.cells.copy()
        cells[: len(years), at] = years
        return replace(table, cells=cells)
    return table


def with_spans_as_middles(table: Table, notes: Notes) -> Table:
    """“1850s” and “1851–1860” become single years."""
    for at in range(min(table.width, _COLUMNS_SEARCHED)):
        spans = list(takewhile(bool, map(span_of, table.column(at))))
        if len(spans) == len(table) > 2:
            cells = table.cells.copy()
            cells[:, at] = [str(sum(span or ()) // 2) for span in spans]
            notes.caution(
                f"A period of several years is dated by its middle: {quoted(table.cells[0, at])} "
                f"is {cells[0, at]}."
            )
            return replace(table, cells=cells)
    return table


def with_parts_as_days(table: Table, notes: Notes) -> Table:
    """Numbered weeks, pentads, dekads or halves, of a month or a year, become their middle days."""
    roles = [time_role(heading) for heading in table.headings[:10]]
    at = next((at for at, name in enumerate(table.headings[:10]) if name.lower() in _PARTS), None)
    if at is None or "year" not in roles or {"day", "day_of_year", "date"} & set(roles):
        return table
    (a_month, a_year, days), numbers = _PARTS[table.headings[at].lower()], numbers_in(table, at)
    years = numbers_in(table, roles.index("year"))
    if not whole_between(numbers, 1, a_year).all() or len(np.unique(years)) == len(years):
        return table
    if "month" in roles and numbers.max() <= a_month:
        name, found = "day", np.minimum((numbers - 0.5) * days, 28)
    elif "month" in roles:
        return table
    elif a_month == numbers.max() == 2:
        name, found = "month", 6 * numbers - 5
    else:
        name, found = "doy", np.minimum((numbers - 0.5) * max(days, 365 / a_year), 365)
    notes.tell(f"{quoted(table.name(at))} was read as the part of its month or year.")
    cells = table.cells.copy()
    cells[:, at] = np.ceil(found).astype(np.int64).astype(TEXT)
    return replace(
        table, cells=cells, headings=(*table.headings[:at], name, *table.headings[at + 1 :])
    )


def with_water_years(table: Table, notes: Notes) -> Table:
    """USGS dates each water year's peak. That year starts in October, and is named by its end."""
    if "peak_dt" not in table.headings:
        return table
    at, cells = table.headings.index("peak_dt"), table.cells.copy()
    dates = [parse_date(cell) for cell in table.column(at).tolist()]
    for row, date in enumerate(dates):
        if date is not None:
            cells[row, at] = str(date.year + (_OCTOBER <= (date.month or 0) <= 12))
    notes.caution(
        "Each peak is dated by its water year, which runs from October to September and is named "
        "by the year in which it ends."
    )
    headings = tuple("water year" if name == "peak_dt" else name for name in table.headings)
    return replace(table, cells=cells, headings=headings)


def without_annual_rows(table: Table, time: TimeColumns, notes: Notes) -> Table:
    """Some tables follow each December with a row for the whole year."""
    at = time.parts.get("month", time.parts.get("quarter"))
    cells = table.column(time.main if at is None else at)
    if at is None:  # as 199813
        annual = np.strings.endswith(cells[:2000], "13") & (np.strings.str_len(cells[:2000]) == 6)
        if not 0.07 < annual.mean() < 0.08:
            return table
        return _without(table, np.strings.endswith(cells, "13"), "month 13", notes)
    labels = [
        label
        for label in np.unique(cells[:2000]).tolist()
        if SUMMARY.match(label)
        or time_role(label) == "year"
        or label.lower() in ("ann", "m13")
        or (label == "13" and np.mean(cells == label) > 0.05)
    ]
    if not labels:
        return table
    return _without(table, np.isin(cells, labels), labels[0], notes)


def _without(table: Table, annual: np.ndarray, label: str, notes: Notes) -> Table:
    notes.caution(
        f"Left out for summing up a year: {counted(annual.sum(), 'row')} marked {quoted(label)}."
    )
    return table.only(~annual)


def _years_ended(table: Table, column: int) -> list[str]:
    """The second years of the cells, as far down as each names two years in a row."""
    years = []
    for cell in table.column(column):
        match = _TWO_YEARS.fullmatch(cell)
        if not match or not (second := str(int(match[1]) + 1)).endswith(match[2]):
            break
        years.append(second)
    return years
