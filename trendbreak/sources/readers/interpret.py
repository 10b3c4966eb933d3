"""From a table of text to series on the calendar, or to events."""

import re
from dataclasses import replace

import numpy as np

from analytics.errors import InputError
from analytics.periods import Frequency, Period
from trendbreak.sources.readers.reading import Reading, Understood
from trendbreak.sources.readers.series import by_month, events
from trendbreak.sources.readers.series.assembly import Assembly
from trendbreak.sources.readers.series.panels import find_groups
from trendbreak.sources.readers.series.repeats import copies_among, with_parts_joined
from trendbreak.sources.readers.table import Notes, Table, counted, listed, quoted
from trendbreak.sources.readers.tables.days import with_days_as_rows
from trendbreak.sources.readers.tables.legend import with_legend
from trendbreak.sources.readers.times.labels import (
    with_parts_as_days,
    with_spans_as_middles,
    with_water_years,
    with_winters_as_years,
    without_annual_rows,
)
from trendbreak.sources.readers.times.stamps import Stamps
from trendbreak.sources.readers.times.time_columns import TimeColumns, TimeSearch, numbers_in
from trendbreak.sources.readers.times.timing import (
    Timing,
    counted_from_start,
    read_time,
    tell_doubts,
    without_summary_rows,
    without_unknown_ages,
)
from trendbreak.sources.readers.values.columns import DESCRIPTIVE, Columns, sort_columns
from trendbreak.sources.readers.values.numbers import Numbers
from trendbreak.specs.reading import ReadOptions

_NOT_DATA = re.compile(r"\blast\b.{0,20}\b(?:values|rows|lines|entries)\b", re.I)


def interpret(table: Table, options: ReadOptions, notes: Notes) -> Reading:
    for relabelled in (
        with_winters_as_years,
        with_water_years,
        with_spans_as_middles,
        with_parts_as_days,
    ):
        table = relabelled(table, notes)
    table = with_legend(table if options.layout else with_days_as_rows(table, notes))
    time = TimeSearch(table, options).find()
    if time is None:
        months = options.layout == "year_by_month" or _has_named_parts(table, options)
        timing = counted_from_start(table, options, 12 if months else 1)
    else:
        table = _data_rows(table, time, options, notes)
        time = _years_alone(table, time, options) or time
        timing = read_time(table, time, options, notes)
        tell_doubts(timing, notes)
    numbers = Numbers(table, options)
    columns = sort_columns(table, time, timing.stamps, numbers, notes)
    understood = Understood(
        layout="periods_across" if table.across else "long",
        separator=table.separator,
        headings=tuple(table.name(at) for at in range(table.width)),
        header_rows=table.header_rows,
        rows_read=len(table),
        time_column=table.name(time.main) if time else None,
        time_kind=timing.kind,
        century_assumed=timing.century_assumed,
    )
    years = timing.stamps.months // 12
    listed_events = (
        options.layout is None
        and options.frequency is None
        and events.may_be_events(table, timing.stamps)
        and events.looks_like_events(table, years, columns.numeric, columns.texts)
    )
    if options.layout == "events" or (listed_events and not options.fill_gaps):
        found, missing = events.read_events(
            table, years, (columns.numeric, columns.texts), options, notes
        )
        span = str(years.min()), str(years.max())
        return Reading(
            {}, replace(understood, layout="events", span=span, missing=missing), (), found
        )
    _require_values(table, columns, time, notes)
    reading = series_of(table, timing, columns, understood, options, notes, time)
    if time is not None:
        _require_same_start(reading, timing.stamps, options)
    return reading


def _has_named_parts(table: Table, options: ReadOptions) -> bool:
    every = list(range(table.width))
    return any(table.headings) and bool(by_month.find_parts(table, every, options, Notes()))


def _data_rows(table: Table, time: TimeColumns, options: ReadOptions, notes: Notes) -> Table:
    table = without_annual_rows(without_summary_rows(table, time, notes), time, notes)
    table = without_unknown_ages(table, time, notes)
    if time.as_text or options.layout == "events":
        return table
    table = by_month.without_coverage_rows(table, time.main, notes)
    remark = next((line for line in table.footer[:3] if _NOT_DATA.search(line)), None)
    if remark and not time.parts:
        # KNMI appends warming levels under made-up years, and says so below them.
        jumps = np.flatnonzero(np.diff(numbers_in(table, time.main)) > 1)
        if jumps.size and jumps[0] + jumps.size + 1 == len(table) > 5 * jumps.size:
            notes.caution(
                f"The last {counted(jumps.size, 'row')}, from {table.where(jumps[0] + 1)}, were "
                f"left out: they do not continue the series, and the file says {quoted(remark)}."
            )
            return table.only(slice(jumps[0] + 1))
    return table


def _years_alone(table: Table, time: TimeColumns, options: ReadOptions) -> TimeColumns | None:
    """Events need only years, and their months and days are often unknown."""
    if not time.parts:
        return None
    years = numbers_in(table, time.main)
    if np.isnan(years).any():
        return None
    numbers = Numbers(table, options)
    texts = [
        at
        for at in range(min(table.width, 60))
        if at not in time.used and not numbers.is_numeric(at)
    ]
    seems = options.layout is None and events.looks_like_events(
        table, years.astype(np.int64), [0], texts
    )
    return TimeColumns(time.main, {}) if seems or options.layout == "events" else None


def _require_values(table: Table, columns: Columns, time: TimeColumns | None, notes: Notes) -> None:
    if not columns.numeric:
        example = f": it has {quoted(table.cells[0, columns.texts[0]])}" if columns.texts else ""
        beside = f" beside the time in {quoted(table.name(time.main))}" if time else ""
        advice = "If that column holds the values, give the start." if table.width == 1 else ""
        raise table.refusal(
            0,
            f"there is no column of numbers{beside}{example}. {advice or 'Check the separator.'}",
            "start" if advice else "separator",
        )
    if table.separator == "comma" and not any(table.headings):
        _require_whole_numbers_unsplit(table, columns.numeric)
    if columns.texts:
        names = listed([table.name(at) for at in columns.texts])
        notes.tell(f"Columns of text are not series: {names}.")


def _require_whole_numbers_unsplit(table: Table, numeric: list[int]) -> None:
    """“1990,-0,25” is one number, cut in two by its decimal comma."""
    cells = table.cells[:200, numeric]
    if len(numeric) % 2 or not np.strings.isdecimal(np.strings.lstrip(cells, "-")).all():
        return
    fractions = cells[:, 1::2]
    padded = np.strings.startswith(fractions, "0") & (np.strings.str_len(fractions) > 1)
    telling = ((cells[:, ::2] == "-0") | padded).any(axis=1)
    if telling.any():
        raise table.refusal(
            int(np.argmax(telling)),
            "commas seem to mark both columns and decimals. Save the file with semicolons between "
            "the columns, or with decimal points.",
        )


def series_of(
    table: Table,
    timing: Timing,
    columns: Columns,
    understood: Understood,
    options: ReadOptions,
    notes: Notes,
    time: TimeColumns | None = None,
) -> Reading:
    """The series of a table whose rows are dated and whose columns are sorted."""
    stamps, beside = timing.stamps, [*columns.numeric, *columns.texts, *(time.used if time else [])]
    if (copies := copies_among(table, stamps, beside, notes)).size:
        kept = np.delete(np.arange(len(table)), copies)
        table, stamps = table.only(kept), stamps.only(kept)
    if len(columns.numeric) > 1:
        table, stamps = with_parts_joined(table, stamps, beside, notes)
    assembly = Assembly(table, Numbers(table, options), columns.numeric, notes)
    codes = [at for at in columns.numeric if DESCRIPTIVE.fullmatch(table.headings[at])]
    groups = find_groups(table, stamps, [*columns.texts, *codes])
    parts = None
    if stamps.grain is Frequency.ANNUAL:
        values = [at for at in columns.numeric if not groups or at not in groups[0]]
        parts = by_month.find_parts(table, values, options, notes)
    elif options.layout == "year_by_month":
        raise InputError("A year-by-month table needs one row for each year.", "layout")
    if parts:
        assembly.add_by_month(stamps, parts, groups)
        return assembly.reading(replace(understood, layout="year_by_month"))
    assembly.add_long(stamps, groups)
    return assembly.reading(understood)


def _require_same_start(reading: Reading, stamps: Stamps, options: ReadOptions) -> None:
    if options.start is None:
        return
    start, first = Period.parse(options.start), Period(int(stamps.months.min()), Frequency.MONTHLY)
    if first.first(start.frequency) != start and reading.understood.span[0] != options.start:
        raise InputError(
            f"The file has dates of its own, from {reading.understood.span[0]}, so it takes no "
            "start. To date its rows anew, set the kind of time to none.",
            "start",
        )
