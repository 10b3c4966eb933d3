"""Ages: years, or thousands or millions of them, before a present."""

import re
from dataclasses import replace

import numpy as np

from analytics.arrays import Floats
from trendbreak.sources.readers.table import Notes, Table, quoted
from trendbreak.sources.readers.times import stamps
from trendbreak.sources.readers.times.stamps import Stamps, require
from trendbreak.sources.readers.vocabulary import time_role, words_of
from trendbreak.specs.reading import TimeKind

YEARS_IN: dict[TimeKind, int] = {
    "years_bp": 1,
    "thousand_years_bp": 1000,
    "million_years_bp": 10**6,
}
_OLDEST = 5e9
_BEFORE_PRESENT = re.compile(
    r"\b(?:yrs?|years?|cal|ka|kyr?)\.? ?B\.?P\b|before (?:present|1950)", re.I
)
_LARGE_UNITS: dict[TimeKind, re.Pattern[str]] = {
    "thousand_years_bp": re.compile(
        r"\b(?:cal)?k(?:a|y|yrs?|years?)(?:bp|b2k)?\b|\b(?:thousands?|1000s?|10 3)(?: of)? "
        r"(?:calendar )?y(?:ea)?r"
    ),
    "million_years_bp": re.compile(r"\bm(?:a|ya|yrs?)(?:bp)?\b|\bmillions?(?: of)? y(?:ea)?r"),
}
_AN_AGE = re.compile(r"bp\b|\bb p\b|b2k|\bbefore\b|\bago\b")
_OLDEST_IN_THOUSANDS = 6000


def kind_of(values: Floats, table: Table, column: int) -> TimeKind | None:
    """The kind of age that a column holds, if it holds ages."""
    own, named = _own_words(table, column), time_role(table.headings[column]) == "age"
    heading = set(words_of(table.headings[column]))
    common_era = re.search(r"\b(?:ad|ce|common era)\b", own) and not re.search(r"\bbefore\b", own)
    if common_era and not (named and "bp" in heading):
        return None
    if unit := _large_unit(own):
        return unit
    if _AN_AGE.search(own):
        return "years_bp"
    explained = any(map(_BEFORE_PRESENT.search, table.prose))
    if not named and (not explained or (values.min() >= 500 and 1850 <= values.max() <= 2300)):
        return None
    text = " ".join(word for line in table.remarks for word in re.findall(r"[^\W_]+", line.lower()))
    doubt = "calendar years or years before present"
    if named and explained:
        fractional = (values % 1).any() and values.max() < _OLDEST_IN_THOUSANDS
        if not (fractional and _large_unit(text)):
            return "years_bp"
        doubt = "years, or thousands or millions of years, before present"
    raise table.refusal(
        0,
        f"{quoted(table.name(column))} could hold {doubt}. Say which kind of time it is.",
        "time_kind",
    )


def stamps_of(ages: Floats, kind: TimeKind, table: Table, column: int, notes: Notes) -> Stamps:
    own = _own_words(table, column)
    if kind == "years_bp":
        kind = _large_unit(own) or kind
    present = 2000 if re.search(r"b2k|\b2000\b", own) else 1950
    unit = {1: "", 1000: "thousands of ", 10**6: "millions of "}[YEARS_IN[kind]]
    notes.tell(f"{quoted(table.name(column))} was read as {unit}years before {present}.")
    require(np.abs(ages) * YEARS_IN[kind] <= _OLDEST, table, column, "an age")
    years = np.round(present - ages * YEARS_IN[kind], 6)
    return replace(stamps.of_decimal_years(years), written=column, years=years, age_origin=present)


def _own_words(table: Table, column: int) -> str:
    texts = (table.headings[column], *table.units[column : column + 1], table.about(column))
    return " ".join(word for text in texts for word in words_of(text))


def _large_unit(words: str) -> TimeKind | None:
    return next((kind for kind, unit in _LARGE_UNITS.items() if unit.search(words)), None)
