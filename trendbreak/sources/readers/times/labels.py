"""Labels of time that only a whole column explains: winters, and annual rows among months."""

import re
from dataclasses import replace

import numpy as np

from trendbreak.sources.readers.spellings import parse_date
from trendbreak.sources.readers.table import Notes, Table, counted, quoted
from trendbreak.sources.readers.times.time_columns import TimeColumns
from trendbreak.sources.readers.vocabulary import SUMMARY, time_role

_TWO_YEARS = re.compile(r"(\d{4}) ?[-/–] ?(\d{4}|\d\d)")
_COLUMNS_SEARCHED = 3
_FEWEST_WINTERS = 3
_OCTOBER = 10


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
