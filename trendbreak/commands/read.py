"""`trendbreak read FILE`: what the readers understood, as CSV."""

import argparse
import csv
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from trendbreak.sources.readers import Reading

_FLAGS = {
    "table": "the sheet or table, by name or by position from 1",
    "encoding": "the text encoding, such as cp1250",
    "separator": "comma, semicolon, tab, space or pipe",
    "decimal": "the decimal mark: point or comma",
    "skip_lines": "how many lines at the top to ignore",
    "header_rows": "how many rows name the columns; 0 for none",
    "layout": "long, year_by_month, periods_across or events",
    "time_column": "the time column, by name or by position from 1",
    "time_kind": "year, decimal_year, year_month, year_quarter, yyyymm, date, spreadsheet_date, "
    "years_bp or none",
    "frequency": "annual, quarterly or monthly; finer data are averaged",
    "start": "the first period of a file without a time column, such as 1961Q1",
    "size_column": "the column of an event list that holds the sizes",
    "units": "the units of the values",
    "scale": "a factor for every value, such as 0.01",
}
_SWITCHES = {
    "day_first": "whether 01/02/2000 is 1 February",
    "fill_gaps": "whether periods without a row become missing values",
    "detect_missing": "whether numbers such as -999 may be recognised as missing",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the file to read; - for standard input")
    parser.add_argument("--column", help="print only this series")
    for option, meaning in _FLAGS.items():
        parser.add_argument(_flag(option), help=meaning)
    for option, meaning in _SWITCHES.items():
        parser.add_argument(_flag(option), action=argparse.BooleanOptionalAction, help=meaning)
    parser.add_argument(
        "--missing",
        action="append",
        metavar="CODE",
        help="a further missing-value code; repeatable",
    )


def run(options: argparse.Namespace) -> None:
    from analytics.errors import InputError
    from trendbreak.sources.readers import ReadOptions, read
    from trendbreak.specs.mistakes import validated

    given = {option: getattr(options, option) for option in ReadOptions.model_fields}
    chosen = validated(ReadOptions, given)
    try:
        reading = read(_content(options.file), chosen, Path(options.file).name)
    except InputError as error:
        if error.field not in given:
            raise
        raise InputError(f"{error} (Option: {_flag(error.field)})", error.field) from None
    rows = _event_rows(reading) if reading.events else _series_rows(reading, options.column)
    csv.writer(sys.stdout, lineterminator="\n").writerows(rows)
    for note in reading.notes:
        print(note, file=sys.stderr)


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _content(file: str) -> bytes:
    from trendbreak.sources.readers.limits import read_path, read_stream

    return read_stream(sys.stdin.buffer) if file == "-" else read_path(Path(file))


def _series_rows(reading: "Reading", column: str | None) -> Iterator[list[str]]:
    from trendbreak.presentation.csv_text import safe_cell

    main = reading.series(column)
    shown = [main]
    if column is None:
        shown = [one for one in reading.by_column.values() if one.frequency == main.frequency]
    start = shown[0].start
    yield ["period", *(safe_cell(one.name) for one in shown)]
    for step, values in enumerate(zip(*(one.values for one in shown), strict=True)):
        yield [str(start.shifted(step)), *map(_number, values)]


def _event_rows(reading: "Reading") -> Iterator[list[str]]:
    from trendbreak.presentation.csv_text import safe_cell

    yield ["period", "size", "name"]
    for event in reading.events:
        yield [str(event.year), _number(event.size), safe_cell(event.name)]


def _number(value: float | None) -> str:
    return "" if value is None or math.isnan(value) else repr(float(value))
