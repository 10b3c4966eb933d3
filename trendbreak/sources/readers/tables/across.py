"""Tables whose periods run across the top, with a series in each row."""

import re
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from analytics.errors import InputError
from trendbreak.sources.readers.limits import require_table_size
from trendbreak.sources.readers.spellings import is_figure, is_number, parse_date
from trendbreak.sources.readers.table import TEXT, Row, Table, at_line, counted
from trendbreak.sources.readers.tables.headers import distinct
from trendbreak.sources.readers.vocabulary import names_time
from trendbreak.specs.reading import Separator

# Years as statistical offices and R label them: X1960, F1960, 1960 [YR1960].
_LABELLED_YEAR = re.compile(r"(?:YR|[XYF])?(\d{4})(?: \[YR\d{4}\])?")
_FEWEST_PERIODS = 3


def header_across(head: list[Row], *, insist: bool) -> Row | None:
    """The row of periods, if it comes before any row of data."""
    for row in [row for row in head if row.cells][:40]:
        columns = _period_columns(row)
        if len(columns) >= _FEWEST_PERIODS and (insist or _runs_in_order(row, columns)):
            labels = row.cells[: columns[0]]
            if insist or not (any(map(is_figure, labels)) or _time_runs_down(head, row)):
                return row
        if not insist and len(row.cells) > 2 and sum(map(is_number, row.cells[:40])) > 1:
            return None
    if insist:
        raise InputError("No row of years or dates runs across the top of the table.", "layout")
    return None


def transposed(header: Row, rows: Iterable[Row], separator: Separator | None, place: str) -> Table:
    columns = _period_columns(header)
    series = [np.array([_period(header.cells[at]) for at in columns], dtype=TEXT)]
    labels, prose = [], []
    for row in rows:
        if row.line <= header.line or not any(row.cells[columns[0] :]):
            prose += [row.text[:500]] if row.line < header.line else []
            continue
        if len(row.cells) <= columns[-1] or any(row.cells[len(header.cells) :]):
            rest = f" has {counted(len(row.cells), 'column')}, and the header has "
            raise at_line(place, row.line, f"{rest}{len(header.cells):,}. Make them agree.")
        require_table_size(len(columns), len(series))
        labels.append(row.cells[: columns[0]])
        series.append(np.array([row.cells[at] for at in columns], dtype=TEXT))
    return Table(
        np.stack(series, axis=1),
        np.array(columns, dtype=np.int64) + 1,
        tuple(distinct(["period", *_names(labels)])),
        prose=tuple(prose),
        header_rows=1,
        separator=separator,
        place="column",
        typed=place == "row",
        across=True,
    )


def _period(cell: str) -> str:
    labelled = _LABELLED_YEAR.fullmatch(cell)
    return labelled[1] if labelled else cell


def _period_columns(row: Row) -> list[int]:
    def is_period(cell: str) -> bool:
        date = parse_date(cell)
        return date is not None and (date.month is not None or 1000 <= date.year <= 2600)

    return [at for at, cell in enumerate(row.cells) if is_period(_period(cell))]


def _runs_in_order(row: Row, columns: list[int]) -> bool:
    dates = [parse_date(_period(row.cells[at])) for at in columns]
    if len(set(dates)) < len(dates) or columns[-1] - columns[0] >= len(columns):
        return False
    if len({date.day is None for date in dates if date}) > 1:
        return False  # a row of data, with its month's first day, last day and name
    years = [date.year for date in dates if date and date.month is None]
    steps = [abs(later - earlier) for earlier, later in pairwise(years)]
    return not years or 2 * steps.count(1) > len(steps)


def _time_runs_down(head: list[Row], header: Row) -> bool:
    """Columns may be named by year, as vintages are, while time still runs down the rows."""
    below = [row.cells[0] for row in head if row.line > header.line and row.cells][:5]
    dated = [parse_date(cell) for cell in below]
    in_years = all(date and (date.month or date.year >= 1000) for date in dated)
    return len(below) > 1 and in_years and (names_time(header.cells[0]) or is_figure(below[0]))


def _names(labels: list[list[str]]) -> list[str]:
    """Each row's name, from as few of the label columns as tell the rows apart."""
    columns = [column for column in zip(*labels, strict=True) if any(column)]
    varied = [column for column in columns if len(set(column)) > 1] or columns[:1]
    names = [""] * len(labels)
    for column in varied:
        longer = [": ".join(filter(None, pair)) for pair in zip(names, column, strict=True)]
        if not any(names) or len(set(longer)) > len(set(names)):
            names = longer
    return names
