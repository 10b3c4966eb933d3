"""The data page's settings: the series, how its file is read, and its steps."""

from collections.abc import Mapping
from typing import Any

from dash import html

from pages.parts.column_picker import column_picker
from pages.parts.controls import Choice, Control, Number, Text, TextList, Toggle
from pages.parts.form import Fold, Group, Item, Items, Row
from pages.parts.markup import data
from pages.parts.series_picker import series_choice, series_list
from pages.parts.site import SpecDict
from pages.parts.step_editor import COMBINATIONS, step_editor
from trendbreak.sources.readers import Reading, Understood
from trendbreak.specs.paths import value_at, with_value

LAYOUTS = {
    "long": "A row for each period",
    "year_by_month": "A row for each year, months across",
    "periods_across": "A column for each period",
    "events": "A list of events",
}
TIME_KINDS = {
    "year": "Years",
    "decimal_year": "Decimal years",
    "year_month": "Year and month columns",
    "year_quarter": "Years and quarters",
    "yyyymm": "YYYYMM",
    "date": "Dates",
    "spreadsheet_date": "Spreadsheet day numbers",
    "epoch": "Seconds or milliseconds since 1970",
    "years_bp": "Years before 1950",
    "thousand_years_bp": "Thousands of years before 1950",
    "million_years_bp": "Millions of years before 1950",
    "none": "No time column",
}
ANSWERS: dict[str, Mapping[Any, str]] = {
    "day_first": {True: "Day first (31/12)", False: "Month first (12/31)"},
    "decimal": {"point": "Point (1.5)", "comma": "Comma (1,5)"},
    "fill_gaps": {True: "Read gaps as missing values", False: "Fill nothing in"},
    "average_repeats": {True: "Average the repeats", False: "Refuse repeats"},
}
"""The reader's questions that one click can answer."""
REMEDIES = {
    "series.read.missing": "Read such cells as missing",
    "series.read.frequency": "Keep each row",
    "series.error_column": "Use no errors",
}
"""Words for the changes that the reader's refusals carry, by the setting that they change."""

_FREQUENCIES = {name: name.title() for name in ("annual", "quarterly", "monthly", "irregular")}
_AGGREGATES = {"mean": "Mean", "sum": "Sum, as for rain", "max": "Highest", "min": "Lowest"}
_SEPARATORS = {name: name.title() for name in ("comma", "semicolon", "tab", "space", "pipe")}


def has_file(series: SpecDict) -> bool:
    return "upload" in series or "stand_in" in series


def controls(spec: SpecDict, reading: Reading | None) -> Items:
    """`reading` is None if the series has no file, or if its file was refused."""
    series = spec["series"]
    upload = html.Button("Upload a file", className="link-button", **data(upload="series"))
    members = [key for key in COMBINATIONS if key in series]
    return [
        series_choice(spec, "series", "Series"),
        html.Div(upload, className="series-tools"),
        *column_picker(series, "series", reading),
        *(
            item
            for key in members
            for item in series_list(spec, f"series.{key}", "Member", least=1)
        ),
        _reading_controls(reading) if has_file(series) else None,
        *step_editor(spec, "series", series_list),
        Text("series.name", "Name", "Shown in verdicts and figures.", placeholder="As it comes"),
    ]


def _reading_controls(reading: Reading | None) -> Item:
    found = reading.understood if reading else None
    tables, headings = (found.tables, found.headings) if found else ((), ())
    first: list[Item] = [
        _named("table", "Sheet or table", "Its name, or its number.", tables)
        if found is None or len(tables) > 1
        else None,
        _named("time_column", "Time column", "Where the dates are.", headings),
        _named("size_column", "Size column", "How large each event was.", headings)
        if found and found.layout == "events"
        else None,
        _choice("time_kind", "Time is written as", "What that column holds.", TIME_KINDS),
        Row(
            [
                _choice("frequency", "Frequency", "Of the series.", _FREQUENCIES),
                _typed(Text, "start", "Start", "If the file has no dates."),
            ]
        ),
        _choice("aggregate", "Finer rows become their", "Such as a month's days.", _AGGREGATES),
        Row(
            [
                _typed(Text, "units", "Units", "Such as °C."),
                _typed(Number, "scale", "Multiply by", "0.01 for hundredths."),
            ]
        ),
        _typed(TextList, "missing", "Missing-value codes", "Such as -999, beside those found."),
        Toggle(
            "series.read.detect_missing",
            "Recognise the usual codes",
            "Turn this off if a value such as −99.9 is real.",
            read=lambda spec: value_at(spec, "series.read.detect_missing") is not False,
            write=lambda spec, on: with_value(spec, "series.read.detect_missing", on and None),
        ),
        Row(
            [
                _typed(Number, "skip_lines", "Skip lines", "Above the table."),
                _typed(Number, "header_rows", "Header rows", "That name the columns."),
            ]
        ),
    ]
    return Group("How the file is read", [*first, Fold("Layout and spelling", _spelling(found))])


def _spelling(found: Understood | None) -> Items:
    return [
        _choice("layout", "Layout", "How the table is arranged.", LAYOUTS),
        _choice("separator", "Separator", "What stands between values.", _SEPARATORS),
        _choice("decimal", "Decimal mark", "What stands before a fraction.", ANSWERS["decimal"]),
        _choice(
            "day_first", "Order in dates", "For dates such as 01/02/1990.", ANSWERS["day_first"]
        ),
        _choice("fill_gaps", "Gaps", "For periods that have no row.", ANSWERS["fill_gaps"]),
        _choice(
            "average_repeats", "Repeats", "For rows that share a time.", ANSWERS["average_repeats"]
        ),
        Text(
            "series.read.encoding",
            "Encoding",
            "Such as cp1252, if letters look wrong.",
            placeholder=(found and found.encoding) or "Automatic",
        ),
    ]


def _choice(option: str, label: str, help: str, options: Mapping[Any, str]) -> Choice:
    return Choice(f"series.read.{option}", label, help, options={None: "Automatic", **options})


def _typed(kind: type[Text | Number], option: str, label: str, help: str) -> Control:
    return kind(f"series.read.{option}", label, help, placeholder="Automatic")


def _named(option: str, label: str, help: str, names: tuple[str, ...]) -> Control:
    """A choice where the file's names are known, and otherwise a box to type in."""
    if not names:
        return _typed(Text, option, label, help)
    return _choice(option, label, help, {name: name for name in names[:200]})
