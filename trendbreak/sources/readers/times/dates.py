"""A column of dates and periods written as text."""

import datetime

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.periods import Frequency, Period
from trendbreak.sources.readers.spellings import digit_places, parse_date
from trendbreak.sources.readers.table import Notes, Table, Texts, Whole, quoted, spread
from trendbreak.sources.readers.times.stamps import Stamps, of_dates, require
from trendbreak.specs.reading import ReadOptions

_BATCH = 50_000


def read_dates(table: Table, column: int, options: ReadOptions, notes: Notes) -> Stamps:
    parts = _parts(table, column)
    years, months, days, quarterly, unordered, short = (parts[:, at] for at in range(6))
    clock = np.minimum(parts[:, 6], 86399) / 86400
    years = years.astype(np.int64)
    grains = np.select([months == -1, quarterly > 0], [1, 4], 12)
    require(grains == np.median(grains[:1001]).round(), table, column, "spelt like the other times")
    if short.all():
        earliest_months = np.where(unordered > 0, np.minimum(months, days), months)
        years = with_century(years, table, column, options, notes, earliest_months)
    elif short.any():
        known = int(np.argmin(short))
        years = np.where(short, years[known] + _elapsed(years) - _elapsed(years)[known], years)
    if grains[0] == 1:
        return Stamps(years * 12, Frequency.ANNUAL)
    dated = bool((days != -1).any())

    def stamps(month: Whole, day: Whole) -> Stamps:
        require((month >= 1) & (month <= 12), table, column, "a date in the calendar")
        if not dated:
            return Stamps(years * 12 + month - 1, Frequency(grains[0]))
        return of_dates(years * 12 + month - 1, np.where(day == -1, 1, day) + clock, table, column)

    if not unordered.any() or options.day_first:
        return stamps(months, days)
    swapped = np.where(unordered > 0, days, months), np.where(unordered > 0, months, days)
    if options.day_first is False or np.sum(months > 12) > np.sum(swapped[0] > 12):
        return stamps(*swapped)
    if (swapped[0] > 12).any() or np.array_equal(months, swapped[0]):
        return stamps(months, days)
    return _likelier(stamps(months, days), stamps(*swapped), table, column, notes)


def _parts(table: Table, column: int) -> np.ndarray:
    """For each row: year, month, day, three flags of `Date`, and the second. -1 is “not given”."""
    parts = np.empty((len(table), 7), dtype=np.int32)
    for start in range(0, len(table), _BATCH):
        cells = table.column(column)[start : start + _BATCH]
        alike = _parts_by_place(cells)
        if alike is not None:
            parts[start : start + _BATCH] = alike
            continue
        dates = [parse_date(cell) for cell in cells.tolist()]
        known = np.array([date is not None for date in dates])
        require(known, table.only(slice(start, None)), column, "a date or a period")
        parts[start : start + _BATCH] = [
            (
                year,
                -1 if month is None else month,
                -1 if day is None else day,
                *flags,
                round(clock * 86400),
            )
            for year, month, day, clock, *flags in filter(None, dates)
        ]
    return parts


def _parts_by_place(cells: Texts) -> np.ndarray | None:
    """The quick way, for dates that differ from the first only in their digits."""
    places, length = digit_places(cells[0]), len(cells[0])
    if places is None or (np.strings.str_len(cells) != length).any():
        return None
    digits = cells.astype(f"U{length}").view(np.int32).reshape(-1, length) - ord("0")
    pattern = np.where((digits >= 0) & (digits <= 9), 0, digits)
    if (pattern != pattern[0]).any():
        return None
    found = {
        key: digits[:, first:end] @ 10 ** np.arange(end - first)[::-1]
        for key, (first, end) in places.items()
    }
    month, day = (
        found.get("month", found.get("other", -1)),
        found.get("day", found.get("either", -1)),
    )
    second = 3600 * found.get("hour", 0) + 60 * found.get("minute", 0) + found.get("second", 0)
    return np.column_stack(
        np.broadcast_arrays(found["year"], month, day, 0, "either" in found, 0, second)
    )


def _likelier(
    day_first: Stamps, month_first: Stamps, table: Table, at: int, notes: Notes
) -> Stamps:
    """Of two readings that both fit the calendar, the one that is evenly spaced."""
    even = [_evenly_spaced(day_first), _evenly_spaced(month_first)]
    years = day_first.months // 12
    if all(even) and len(np.unique(years)) == len(years):
        return day_first
    dotted = "." in table.cells[0, at][:3]
    if even[0] != even[1] or dotted:
        first = even[0] or not even[1]
        notes.tell(f"Dates were read with the {'day' if first else 'month'} first.")
        return day_first if first else month_first
    row = int(np.argmax(day_first.months != month_first.months))
    raise table.refusal(
        row,
        f"{quoted(table.cells[row, at])} could have the day or the month first. Say which.",
        "day_first",
    )


def _evenly_spaced(stamps: Stamps) -> bool:
    def steady(steps: Floats | Whole) -> bool:
        return bool(steps.size and steps.min() > 0 and steps.max() <= 3 * steps.min())

    return steady(np.diff(np.unique(stamps.moments)))


def has_short_years(table: Table, column: int) -> bool:
    dates = map(parse_date, spread(table.column(column), 20))
    return all(date and date.short_year for date in dates)


def with_century(
    years: Whole,
    table: Table,
    column: int,
    options: ReadOptions,
    notes: Notes,
    months: Whole | None = None,
) -> Whole:
    """Two-digit years take their century from the start, or else are the latest that are past."""
    offsets = _elapsed(years)
    earliest, latest = int(np.argmin(offsets)), int(np.argmax(offsets))
    if options.start is not None:
        first = Period.parse(options.start).year
        if first % 100 != years[earliest]:
            raise InputError(
                f"The start is in {first}, and the earliest date is "
                f"{quoted(table.cells[earliest, column])}. Make them agree.",
                "start",
                line=table.line(earliest),
            )
        return first + offsets - offsets[earliest]
    steps = np.diff(offsets)
    if (steps > 0).any() and (steps < 0).any():
        raise table.refusal(
            0,
            f"{quoted(table.cells[0, column])} has a two-digit year, and the rows are not in "
            "order, so its century is unknown. Give the start, such as 1950-01.",
            "start",
        )
    today = datetime.date.today()
    last = today.year - (today.year - int(years[latest])) % 100
    if (
        last == today.year
        and months is not None
        and months[offsets == offsets[latest]].max() > today.month
    ):
        last -= 100
    found = last + offsets - offsets[latest]
    notes.caution(
        f"The years have two digits, and were read as {found.min()} to {found.max()}: the latest "
        "span that is not in the future. If they are older, give the start."
    )
    return found


def _elapsed(years: Whole) -> Whole:
    """Years since the first row, if each is the nearest to the row before that ends alike."""
    return np.concatenate([[0], np.cumsum((np.diff(years % 100) + 50) % 100 - 50)])
