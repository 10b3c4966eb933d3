"""Tables that stack several series, with columns that say which one a row belongs to."""

import re
from itertools import chain, combinations

import numpy as np

from trendbreak.sources.readers.table import Table, Whole, coded
from trendbreak.sources.readers.times.stamps import Stamps

_MOST_LABEL_COLUMNS = 8
_MOST_COMBINED = 4
# Headings under which another label is another series, even where no time repeats.
_PARTS_SERIES = re.compile(
    r"(?:station|stn|staid|site|well|lake|glacier|core|location|entity|country|parameter|variable|"
    r"element|indicator|series|species)(?:[ _.]?(?:id|no|number|name|code|cd))?",
    re.I,
)
# Headings of columns that qualify a value, and never name its series.
_QUALIFIES = re.compile(r"status|remarks?|comments?|notes?|units?|.*flags?|quality|souid", re.I)


def find_groups(
    table: Table, stamps: Stamps, labels: list[int]
) -> tuple[list[int], list[str], Whole] | None:
    """The label columns that make repeated times distinct, the labels, and each row's label."""
    exact = stamps.moments if stamps.years is None else stamps.years
    moments, times = np.unique(exact, return_inverse=True)
    # A few repeats are a mistake in one series, whatever a column of remarks may say.
    repeated = len(moments) <= 0.75 * len(table)
    naming = [at for at in labels if _PARTS_SERIES.fullmatch(table.headings[at])]
    if not (repeated or naming):
        return None
    labels = sorted(labels, key=lambda at: bool(_QUALIFIES.fullmatch(table.headings[at])))
    varied = [
        at
        for at in (labels if repeated else naming)
        if (table.column(at) != table.cells[0, at]).any()
    ]
    codes = {at: coded(table.column(at)) for at in varied[:_MOST_LABEL_COLUMNS]}
    choices = (combinations(codes, count) for count in range(1, _MOST_COMBINED + 1))
    fallback = None
    for chosen in chain.from_iterable(choices):
        groups = codes[chosen[0]]
        for at in chosen[1:]:
            groups = np.unique(groups * len(table) + codes[at], return_inverse=True)[1]
        first = np.unique(groups, return_index=True)[1]
        if 2 * len(first) > len(table) or not (repeated or _overlap(groups, times)):
            continue
        if len(np.unique(groups * len(moments) + times)) >= 0.98 * len(table):
            return list(chosen), _names(table, first, chosen), groups
        if set(chosen) <= set(naming):  # with several samples a day, say
            fallback = list(chosen), _names(table, first, chosen), groups
    return fallback


def _names(table: Table, rows: Whole, columns: tuple[int, ...]) -> list[str]:
    names = (": ".join(table.cells[row, list(columns)].tolist())[:200] for row in rows)
    return [name or "unlabelled" for name in names]


def _overlap(groups: Whole, times: Whole) -> bool:
    """One station that follows another may continue its record; two at once are two records."""
    in_time = groups[np.argsort(times, kind="stable")]
    return bool(np.count_nonzero(np.diff(in_time)) > groups.max())
