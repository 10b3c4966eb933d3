"""Lists of events, such as eruptions: a year each, and perhaps a size and a name."""

import re

import numpy as np

from trendbreak.sources.readers.reading import Event
from trendbreak.sources.readers.table import Notes, Table, Whole, counted, quoted
from trendbreak.sources.readers.times.stamps import Stamps
from trendbreak.sources.readers.values.missing import blank_codes
from trendbreak.sources.readers.values.numbers import Numbers
from trendbreak.sources.readers.vocabulary import time_role
from trendbreak.specs.reading import ReadOptions

_EVENT_WORDS = re.compile(r"volcano|erupt|\bevents?\b|\bvei\b|vssi|sul[fp]h?[au]|vulkan", re.I)
_EVENT_HEADING = re.compile(r"volcano|erupt|\bevents?\b|\bvei\b|vssi|vulkan", re.I)
_NAME_WORDS = (r"volcano.?name", r"volcan|vulkan|erupt|event", r"name", r"")
_SIZE_WORDS = (r"^vssi", r"size|magnitude|global", r"sul[fp]|coefficient|forcing", r"\bvei\b", r"")
_NOT_A_SIZE = re.compile(r"^(lat|lon|id\b)|number|month|day|year|uncert|sigma", re.I)


def may_be_events(table: Table, stamps: Stamps) -> bool:
    """Ages and decimal years date samples, unless the headings speak of events."""
    return stamps.years is None or any(map(_EVENT_HEADING.search, table.headings))


def looks_like_events(table: Table, years: Whole, numeric: list[int], texts: list[int]) -> bool:
    """Scattered years, with a sign that they are meant to be: names, a title, or another order."""
    distinct = np.unique(years)
    if len(distinct) < 2:
        return False
    steps = np.diff(distinct)
    scattered = np.mean(steps == 1) < 0.5 and (steps.min() < steps.max() or len(steps) == 1)
    worded = any(map(_EVENT_WORDS.search, (*table.headings, *table.prose[-5:])))
    named = any(
        len(set(table.column(at)[:200].tolist())) > min(len(table), 200) / 4 + 1 for at in texts
    )
    if worded and named and (len(distinct) < len(years) or steps.max() > 1):
        return True
    moves = np.diff(years)
    unsorted = min(np.mean(moves > 0), np.mean(moves < 0)) > 0.2 and len(years) > 5
    return bool(
        scattered and (worded or named or not numeric or (unsorted and np.median(steps) > 4))
    )


def read_events(
    table: Table,
    years: Whole,
    columns: tuple[list[int], list[int]],
    options: ReadOptions,
    notes: Notes,
) -> tuple[tuple[Event, ...], dict[str, int]]:
    """The events in the file's order, and the count of missing sizes by spelling."""
    numeric, texts = columns
    usable = [at for at in numeric if not _NOT_A_SIZE.search(table.headings[at])]
    size = _best(table, [at for at in usable if not time_role(table.headings[at])], _SIZE_WORDS)
    if options.size_column is not None:
        size = table.position(options.size_column, "size_column")
    name = _best(table, texts, _NAME_WORDS)
    sizes, missing = np.full(len(table), np.nan), {}
    sized = ""
    if size is not None:
        column = Numbers(table, options).column(size)
        missing = blank_codes({table.name(size): column}, table, options, notes)
        sizes = column.values * (options.scale or 1)
        sized = f", with sizes from {quoted(table.name(size))}"
    notes.tell(f"The file was read as a list of {counted(len(table), 'event')}{sized}.")
    names = [""] * len(table) if name is None else table.column(name).tolist()
    events = (
        Event(year, None if np.isnan(value) else value, label[:200])
        for year, value, label in zip(years.tolist(), sizes.tolist(), names, strict=True)
    )
    return tuple(events), missing


def _best(table: Table, columns: list[int], wordings: tuple[str, ...]) -> int | None:
    matches = (
        at for words in wordings for at in columns if re.search(words, table.headings[at], re.I)
    )
    return next(matches, None)
