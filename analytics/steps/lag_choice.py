"""Choosing the lags of the filter's modes by BIC, over every allowed combination."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import Literal

import numpy as np

from analytics.arrays import Floats, Ints, standardise
from analytics.errors import InputError

Search = Literal["bic", "bic_subset"]

MOST_COMBINATIONS = 2**17
_BATCH = 4096
# Lets collinear candidates be solved; as a share of the variance, it is also an exact fit's SSR.
_RIDGE = 1e-11


def best_columns(
    targets: Sequence[Floats], candidates: Floats, fixed: Floats, modes: int, search: Search
) -> list[int]:
    """The columns of `candidates` with the least BIC, summed over the targets.

    `candidates` holds each mode's lags side by side, and `fixed` is in every regression.
    "bic" takes one column a mode; "bic_subset" takes any columns, or none.
    """
    rows, columns = candidates.shape
    data = np.column_stack([standardise(one).values for one in (*candidates.T, *targets)])
    data -= fixed @ np.linalg.lstsq(fixed, data)[0]
    gram = data.T @ data / rows
    variances = np.diag(gram)[columns:]

    def bic(chosen: Ints) -> Floats:
        size = chosen.shape[1]
        inner = gram[chosen[:, :, None], chosen[:, None, :]] + _RIDGE * np.eye(size)
        cross = gram[chosen, columns:]
        unexplained = variances - (cross * np.linalg.solve(inner, cross)).sum(axis=1)
        fit = rows * np.log(np.maximum(unexplained, 100 * _RIDGE))
        return (fit + size * np.log(rows)).sum(axis=1)

    best, least = np.empty(0, np.int64), np.inf
    for batch in _batches(columns, modes, search):
        scores = bic(batch)
        if scores.min() < least:
            best, least = batch[scores.argmin()], scores.min()
    return [int(column) for column in best]


def require_searchable(modes: int, lags: int, search: Search) -> None:
    if (lags**modes if search == "bic" else 2 ** (lags * modes)) > MOST_COMBINATIONS:
        raise InputError(
            f"Choosing among lags 0 to {lags - 1} is past the limit of {MOST_COMBINATIONS:,} "
            "combinations. Lower max_lag, use fewer modes, or fix the lags."
        )


def _batches(columns: int, modes: int, search: Search) -> Iterator[Ints]:
    if search == "bic":
        families = [list(product(*np.arange(columns).reshape(modes, -1).tolist()))]
    else:
        families = [list(combinations(range(columns), size)) for size in range(columns + 1)]
    for family in families:
        for first in range(0, len(family), _BATCH):
            yield np.array(family[first : first + _BATCH], dtype=np.int64)
