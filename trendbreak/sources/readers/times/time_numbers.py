"""One column of numbers as time: years, decimal years, YYYYMM, serial dates or ages."""

import re
from dataclasses import replace

import numpy as np

from analytics.arrays import Floats
from analytics.periods import Frequency
from trendbreak.sources.readers.table import Notes, Table, quoted
from trendbreak.sources.readers.times import stamps
from trendbreak.sources.readers.times.stamps import LARGEST_YEAR, Stamps, require, whole_between
from trendbreak.sources.readers.vocabulary import time_role, words_of
from trendbreak.specs.reading import TimeKind

_BEFORE_PRESENT = re.compile(
    r"\b(?:yrs?|years?|cal|ka|kyr)\.? ?B\.?P\b|before (?:present|1950)", re.I
)
_SERIAL_STEPS = ((7, 7), (28, 31), (89, 92), (365, 366))


def kind_of(values: Floats, table: Table, column: int) -> TimeKind:
    role = time_role(table.headings[column])
    if role == "age" or _may_be_ages(values, table, column):
        return _age_kind(table, column)
    whole = np.mean(values == np.floor(values)) > 0.9
    if whole and _mostly(_is_packed(values, 1, 12)):
        return "yyyymm"
    if whole and _mostly(_is_packed(values // 100, 1, 12) & whole_between(values % 100, 1, 31)):
        return "date"
    steps = np.abs(np.diff(values))
    if whole and _mostly(whole_between(values % 10, 1, 4) & (values > 9999)) and 7 in steps:
        return "year_quarter"
    if role != "year" and steps.size and 0 < values.min() < values.max() < 110_000:
        step = np.median(steps)
        if any(low <= step <= high for low, high in _SERIAL_STEPS) and values.max() > 3000:
            return "spreadsheet_date"
        if values.min() > 10_000 and step <= 1:
            if role in ("date", "day"):
                return "spreadsheet_date"
            raise table.refusal(
                0,
                f"{quoted(table.cells[0, column])} could be a year, an age or a spreadsheet's "
                "date. Say which kind of time it is.",
                "time_kind",
            )
    return "year" if np.all(values == np.floor(values)) else "decimal_year"


def stamps_of(values: Floats, kind: TimeKind, table: Table, column: int, notes: Notes) -> Stamps:
    def check(valid: np.ndarray, what: str) -> None:
        require(valid, table, column, what)

    if kind in ("yyyymm", "year_month"):
        check(_is_packed(values, 0, 12, 0), "a year and month, as in 199812")
        check(values % 100 > 0, "a year and month, as in 199812")
        return Stamps(_months(values), Frequency.MONTHLY)
    if kind == "year_quarter":
        check(whole_between(values, 0, 99_999) & whole_between(values % 10, 1, 4), "a quarter")
        return Stamps(
            (values // 10 * 12 + values % 10 * 3 - 3).astype(np.int64), Frequency.QUARTERLY
        )
    if kind == "date":
        check(_is_packed(values // 100, 1, 12, 0), "a date, as in 19981231")
        return stamps.of_dates(_months(values // 100), values % 100, table, column)
    if kind == "spreadsheet_date":
        check(np.abs(values) < 3e6, "a spreadsheet's date")
        notes.tell(
            f"{quoted(table.name(column))} was read as a spreadsheet's dates, counted from 1900."
        )
        return stamps.of_spreadsheet_dates(values)
    if kind == "years_bp":
        values = _from_ages(values, table, column, notes)
    check(np.abs(values) <= LARGEST_YEAR, "a year")
    if kind == "year":
        before_christ = {"bc", "bce", "ad", "ce"} & set(words_of(table.headings[column]))
        backwards = before_christ and before_christ <= {"bc", "bce"} and values.min() > 0
        return stamps.of_years(1 - values if backwards else values)
    return replace(stamps.of_decimal_years(values), written=column)


def _mostly(flags: np.ndarray) -> bool:
    return bool(flags.mean() > 0.7)


def _is_packed(values: Floats, low: int, high: int, first_year: int = 1000) -> np.ndarray:
    in_years = whole_between(values, first_year * 100, 299_999 if first_year else 999_999)
    return in_years & whole_between(values % 100, low, high)


def _months(yyyymm: Floats) -> np.ndarray:
    return (yyyymm // 100 * 12 + yyyymm % 100 - 1).astype(np.int64)


def _label(table: Table, column: int) -> str:
    return " ".join((table.headings[column], *table.units[column : column + 1]))


def _may_be_ages(values: Floats, table: Table, column: int) -> bool:
    """A column called “year” holds ages if its units say so, and may if the text above does."""
    words = set(words_of(_label(table, column)))
    modern = values.min() >= 500 and 1850 <= values.max() <= 2300
    if modern or {"ad", "ce"} & words:
        return "bp" in words and not {"ad", "ce"} & words
    return "bp" in words or any(map(_BEFORE_PRESENT.search, table.prose))


def _age_kind(table: Table, column: int) -> TimeKind:
    stated = re.search(r"bp|b\.p|b2k|ka\b|kyr|before", _label(table, column), re.I)
    explained = any(map(_BEFORE_PRESENT.search, table.prose))
    if stated or (explained and time_role(table.headings[column]) == "age"):
        return "years_bp"
    raise table.refusal(
        0,
        f"{quoted(table.name(column))} could hold calendar years or years before present. Say "
        "which kind of time it is.",
        "time_kind",
    )


def _from_ages(ages: Floats, table: Table, column: int, notes: Notes) -> Floats:
    heading = _label(table, column)
    words = "".join(words_of(heading))
    present = 2000 if "b2k" in words or "2000" in words else 1950
    thousands = re.search(
        r"(?<![a-z])(?:cal)?k(?:a|yrs?)(?:bp)?(?![a-z])", " ".join(words_of(heading))
    )
    unit = "thousands of years" if thousands else "years"
    notes.tell(f"{quoted(table.name(column))} was read as {unit} before {present}.")
    return present - np.round(ages * (1000 if thousands else 1), 6)
