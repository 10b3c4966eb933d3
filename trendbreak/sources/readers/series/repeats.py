"""Rows that share a time: copies are dropped, and the rest are averaged or refused."""

from dataclasses import replace

import numpy as np

from analytics.arrays import Floats
from analytics.periods import Frequency, Period
from trendbreak.sources.readers.table import Notes, Table, Whole, coded, counted, quoted
from trendbreak.sources.readers.times.stamps import Stamps


def copies_among(table: Table, stamps: Stamps, columns: list[int], notes: Notes) -> Whole:
    """The rows that repeat an earlier one in their time and in every cell of these columns."""
    rows = np.arange(len(table))
    keys = np.unique(stamps.moments if stamps.years is None else stamps.years, return_inverse=True)[
        1
    ]
    for at in (*columns, None):
        shared = np.bincount(keys)[keys] > 1
        rows, keys = rows[shared], keys[shared]
        if at is None or not rows.size:
            break
        codes = coded(table.column(at)[rows])
        keys = np.unique(keys * len(table) + codes, return_inverse=True)[1]
    copies = np.delete(rows, np.unique(keys, return_index=True)[1])
    if copies.size:
        first = table.where(copies[0])
        notes.caution(
            f"{first.capitalize()} repeats an earlier row exactly, and was dropped."
            if len(copies) == 1
            else f"{len(copies):,} rows repeat earlier ones exactly, and were dropped (the first "
            f"is on {first})."
        )
    return copies


def with_parts_joined(
    table: Table, stamps: Stamps, columns: list[int], notes: Notes
) -> tuple[Table, Stamps]:
    """Rows of one time that fill different columns become one: they contradict nothing."""
    exact = stamps.moments if stamps.years is None else stamps.years
    first, keys = np.unique(exact, return_index=True, return_inverse=True)[1:]
    rows = np.flatnonzero(np.bincount(keys)[keys] > 1)
    for at in columns:
        if not rows.size:
            return table, stamps
        filled = rows[table.column(at)[rows] != ""]
        pairs = np.unique(keys[filled] * len(table) + coded(table.column(at)[filled]))
        rows = rows[np.bincount(pairs // len(table), minlength=len(first))[keys[rows]] < 2]
    # Where other times do have rival rows, a label may part them, and must part these too.
    if not rows.size or rows.size < np.sum(np.bincount(keys)[keys] > 1):
        return table, stamps
    later, cells = rows[rows != first[keys[rows]]], table.cells.copy()
    for at in columns:
        filled = later[cells[later, at] != ""]
        cells[first[keys[filled]], at] = cells[filled, at]
    notes.tell(
        f"Rows of one time that fill different columns were joined, the first on "
        f"{table.where(later[0])}."
    )
    kept = np.delete(np.arange(len(table)), later)
    return replace(table, cells=cells).only(kept), stamps.only(kept)


def repeats_in(keys: Floats | Whole, groups: Whole | None) -> tuple[Whole, Whole]:
    """The rows whose key an earlier row of their group has, in the file's order, and those rows."""
    order = np.argsort(keys, kind="stable") if groups is None else np.lexsort((keys, groups))
    same = np.diff(keys[order]) == 0
    if groups is not None:
        same &= np.diff(groups[order]) == 0
    later, earlier = order[1:][same], order[:-1][same]
    return np.sort(later), earlier[np.argsort(later)]


def tell_averaged(later: Whole, table: Table, notes: Notes) -> None:
    if later.size:
        verb = "repeats" if len(later) == 1 else "repeat"
        notes.caution(
            f"{counted(len(later), 'row')} {verb} a time with another value (the first is on "
            f"{table.where(later[0])}). Values at one time were averaged."
        )


def duplicate(
    table: Table, later: int, earlier: int, ordinal: int, frequency: Frequency | None, label: str
) -> Exception:
    what = f"period {Period(ordinal, frequency)}" if frequency else "date"
    whose = f" for {quoted(label)}" if label else ""
    return table.refusal(
        later,
        f"duplicate {what}{whose}: it is also on {table.where(earlier)}, with other values. Keep "
        "one row for each period, choose another time column, or have repeats averaged.",
        "average_repeats",
        True,
    )
