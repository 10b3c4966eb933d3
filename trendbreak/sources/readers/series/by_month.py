"""Tables with a row for each year and a column for each month or quarter."""

import re
from dataclasses import dataclass

import numpy as np

from analytics.errors import InputError
from analytics.periods import Frequency
from trendbreak.sources.readers.table import Notes, Table, quoted
from trendbreak.sources.readers.times.time_columns import numbers_in
from trendbreak.sources.readers.values.numbers import Numbers
from trendbreak.sources.readers.vocabulary import SEASONS, month_number
from trendbreak.specs.reading import ReadOptions

_NUMBERED = re.compile(r"(?:m|x|mon|month)?[ _]?(\d\d?)(?:月)?", re.I)
_QUARTER = re.compile(r"(?:q|qtr|quarter|t)[ _]?([1-4])", re.I)


@dataclass(frozen=True)
class PartColumns:
    """The columns of a year's months or quarters, in the calendar's order."""

    columns: list[int]

    @property
    def frequency(self) -> Frequency:
        return Frequency(len(self.columns))


def find_parts(
    table: Table, values: list[int], options: ReadOptions, notes: Notes
) -> PartColumns | None:
    if options.layout == "long":
        return None
    headings = [table.headings[at] for at in values]
    if named := _named_parts(headings, table):
        return PartColumns([values[at] for at in named])
    if options.layout == "year_by_month":
        if len(values) < 12 and len(values) != 4:
            raise InputError(
                f"A year-by-month table needs 12 columns of values, and this has {len(values)}.",
                "layout",
            )
        return PartColumns(values[:12])
    if any(headings) or len(values) < 12 or len(values) > 18:
        return None
    if len(values) > 12 and not _has_annual_column(table, values):
        if len(values) > 13:
            return None
        raise table.refusal(
            0,
            "13 unnamed columns follow the year: they could be 12 months and a summary, or 13 "
            "series. Choose the layout.",
            "layout",
        )
    notes.tell(
        "The 12 unnamed columns after the year were read as January to December. If they are "
        "separate series, choose the long layout."
    )
    return PartColumns(values[:12])


def named_months(table: Table) -> list[int] | None:
    """The columns of January to December, if each is named."""
    months = [_month(name) or _numbered(name) for name in table.headings]
    if 13 in months or not set(range(1, 13)) <= set(months):
        return None
    return [months.index(month) for month in range(1, 13)]


def without_coverage_rows(table: Table, year: int, notes: Notes) -> Table:
    """Under each year, CRU puts a second line: the percentage of the area that was observed."""
    if table.width not in (13, 14) or len(table) < 2 or year:
        return table
    years = numbers_in(table, year)
    if not np.array_equal(years[:-1:2], years[1::2]):
        return table
    second, first = table.cells[1::2, 1:13], table.cells[::2, 1:13]
    percentages = np.strings.isdecimal(second) & (np.strings.str_len(second) <= 3)
    if not percentages.all() or np.strings.isdecimal(first).all():
        return table
    notes.caution("Each year's second line is its percentage coverage, and was left out.")
    return table.only(slice(None, None, 2))


def _named_parts(headings: list[str], table: Table) -> list[int] | None:
    if "".join(heading[:1] for heading in headings[:12]).upper() == "JFMAMJJASOND":
        return list(range(12))
    for naming, count in ((_month, 12), (_season, 12), (_numbered, 12), (_quarter, 4)):
        found: dict[int, int] = {}
        numbers = [naming(heading) for heading in headings]
        for at, number in enumerate(numbers):
            if number:
                found.setdefault(number, at)
        if sorted(found) == list(range(1, count + 1)):
            order = list(found)
            if order[0] != 1 and order == [*range(order[0], count + 1), *range(1, order[0])]:
                raise InputError(
                    f"The columns above {table.where(0)} start at "
                    f"{quoted(headings[found[order[0]]])}, so a row spans two calendar years and "
                    "its months cannot be dated. Arrange them from January to December.",
                    "layout",
                )
            return [found[number] for number in sorted(found)]
    return None


def _month(heading: str) -> int | None:
    words = re.findall(r"[^\W\d_]+", heading)
    if len(heading) == 6 and month_number(heading[:3]) and month_number(heading[3:]):
        return month_number(heading[3:])  # DECJAN and the like, which their provider dates so
    months = [number for word in words if (number := month_number(word))]
    return months[0] if len(months) == 1 else None


def _season(heading: str) -> int | None:
    return SEASONS.get(heading.lower())


def _numbered(heading: str) -> int | None:
    return int(match[1]) if (match := _NUMBERED.fullmatch(heading)) else None


def _quarter(heading: str) -> int | None:
    return int(match[1]) if (match := _QUARTER.fullmatch(heading)) else None


def _has_annual_column(table: Table, values: list[int]) -> bool:
    """Whether a further column is, in most rows, the mean or the sum of the first twelve."""
    numbers = Numbers(table.only(slice(500)), ReadOptions())
    columns = np.array([numbers.column(at).values for at in values])
    mean, spread = columns[:12].mean(axis=0), columns[:12].std(axis=0)
    close = [
        np.abs(extra / divisor - mean) <= 0.05 * spread + 0.006
        for extra in columns[12:]
        for divisor in (1, 12)
    ]
    return any(2 * np.sum(rows) >= np.sum(~np.isnan(mean)) for rows in close)
