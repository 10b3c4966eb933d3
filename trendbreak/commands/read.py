"""`trendbreak read FILE`: what the readers understood, as CSV."""

import argparse
import csv
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from analytics.series import Series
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
    "epoch, years_bp, thousand_years_bp, million_years_bp or none",
    "frequency": "annual, quarterly or monthly, to which finer data are combined; or irregular",
    "aggregate": "how finer data are combined: mean, sum, max or min",
    "start": "the first period of a file without a time column, such as 1961Q1",
    "size_column": "the column of an event list that holds the sizes",
    "units": "the units of the values",
    "scale": "a factor for every value, such as 0.01",
}
_SWITCHES = {
    "day_first": "whether 01/02/2000 is 1 February",
    "fill_gaps": "whether periods without a row become missing values",
    "average_repeats": "whether rows of one period with different values are averaged",
    "detect_missing": "whether numbers such as -999 may be recognised as missing",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the file to read; - for standard input")
    parser.add_argument("--column", help="print only this series")
    parser.add_argument("--error-column", help="print its standard errors too, from this column")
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
        main = None if reading.events else reading.series(options.column, options.error_column)
    except InputError as error:
        if error.field not in given:
            raise
        message = f"{error} (Option: {_flag(error.field)})"
        raise InputError(message, error.field, change=error.change, line=error.line) from None
    alone = options.column is not None or options.error_column is not None
    rows = _event_rows(reading) if main is None else _series_rows(reading, main, alone)
    csv.writer(sys.stdout, lineterminator="\n").writerows(rows)
    for note in dict.fromkeys((*reading.notes, *(main.notes if main else ()))):
        print(note, file=sys.stderr)


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _content(file: str) -> bytes:
    from trendbreak.sources.readers.limits import read_path, read_stream

    return read_stream(sys.stdin.buffer) if file == "-" else read_path(Path(file))


def _series_rows(reading: "Reading", main: "Series", alone: bool) -> Iterator[list[str]]:
    from trendbreak.presentation.csv_text import safe_cell

    shown = [main] if alone else reading.alongside(main)
    columns = {safe_cell(one.name): one.values for one in shown}
    if main.errors is not None:
        columns[f"standard error of {main.name}"] = main.errors
    yield ["period", *columns]
    for step, values in enumerate(zip(*columns.values(), strict=True), 1):
        yield [shown[0].date(step), *map(_number, values)]


def _event_rows(reading: "Reading") -> Iterator[list[str]]:
    from trendbreak.presentation.csv_text import safe_cell

    yield ["period", "size", "name"]
    for event in reading.events:
        yield [str(event.year), _number(event.size), safe_cell(event.name)]


def _number(value: float | None) -> str:
    return "" if value is None or math.isnan(value) else repr(float(value))
