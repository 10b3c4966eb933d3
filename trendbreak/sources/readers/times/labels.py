"""Labels of time that only a whole column explains: winters, and annual rows among months."""

import re
from dataclasses import replace

import numpy as np

from trendbreak.sources.readers.table import Notes, Table, counted, quoted
from trendbreak.sources.readers.times.time_columns import TimeColumns
from trendbreak.sources.readers.vocabulary import SUMMARY, time_role

_TWO_YEARS = re.compile(r"(\d{4}) ?[-/–] ?(\d{4}|\d\d)")
_COLUMNS_SEARCHED = 3
_FEWEST_WINTERS = 3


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


def without_annual_rows(table: Table, time: TimeColumns, notes: Notes) -> Table:
    """Some tables follow each December with a row for the whole year."""
    at = time.parts.get("month", time.parts.get("quarter"))
    if at is None:
        return table
    cells = table.column(at)
    labels = [
        label
        for label in np.unique(cells[:2000]).tolist()
        if SUMMARY.match(label) or time_role(label) == "year" or label.lower() in ("ann", "m13")
    ]
    if not labels:
        return table
    annual = np.logical_or.reduce([cells == label for label in labels])
    notes.tell(
        f"Left out for summing up a year: {counted(annual.sum(), 'row')} marked "
        f"{quoted(labels[0])}."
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
