"""Tables that stack several series, with a column that says which one a row belongs to."""

from itertools import combinations

import numpy as np

from trendbreak.sources.readers.table import Table, Whole
from trendbreak.sources.readers.times.stamps import Stamps

_MOST_LABEL_COLUMNS = 6


def find_groups(
    table: Table, stamps: Stamps, labels: list[int]
) -> tuple[list[int], list[str], Whole] | None:
    """The label columns that make repeated times distinct, the labels, and each row's label."""
    moments, times = np.unique(stamps.moments, return_inverse=True)
    # A few repeats are a mistake in one series, whatever a column of remarks may say.
    if len(moments) > 0.75 * len(table):
        return None
    coded = {at: _coded(table, at) for at in labels[:_MOST_LABEL_COLUMNS]}
    for chosen in (*combinations(coded, 1), *combinations(coded, 2)):
        keys = coded[chosen[0]]
        if len(chosen) == 2:
            keys = keys * len(table) + coded[chosen[1]]
        _, first, groups = np.unique(keys, return_index=True, return_inverse=True)
        distinct = len(np.unique(groups * len(moments) + times))
        if distinct >= 0.98 * len(table) and 2 * len(first) <= len(table):
            names = [": ".join(table.cells[row, list(chosen)].tolist())[:200] for row in first]
            return list(chosen), [name or "unlabelled" for name in names], groups
    return None


def _coded(table: Table, column: int) -> Whole:
    codes: dict[str, int] = {}
    cells = table.column(column)
    return np.fromiter((codes.setdefault(cell, len(codes)) for cell in cells), np.int64, len(cells))
