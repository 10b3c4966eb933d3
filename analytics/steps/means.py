"""Means over years, quarters and seasons. An incomplete one is dropped, and a note says so."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.periods import Frequency, Period
from analytics.series import Series
from analytics.steps.checks import listed, require_no_infinity

MONTH_INITIALS = "JFMAMJJASOND"


def calendar_mean(series: Series, frequency: Frequency, max_missing: int = 0) -> Series:
    """The mean of each year or quarter that lacks at most `max_missing` observations."""
    if series.frequency == frequency:
        return series
    if series.frequency < frequency:
        raise InputError(
            f"“{series.name}” is {series.frequency.adjective}, so it has no "
            f"{frequency.adjective} means. Remove that step."
        )
    first, blocks = _blocks(series, series.frequency // frequency)
    label = f"{frequency.adjective} mean"
    return _means(series, blocks, Period(first, frequency), label, frequency.noun, max_missing)


def seasonal_mean(series: Series, months: Sequence[int], max_missing: int = 0) -> Series:
    """One mean a year over consecutive months. A winter belongs to the year in which it ends."""
    label = "".join(MONTH_INITIALS[month - 1] for month in months)
    months_each = 12 // series.frequency
    if series.frequency is Frequency.ANNUAL:
        raise InputError(f"“{series.name}” is annual, so it has no seasons. Remove that step.")
    if len(months) % months_each or months[-1] % months_each:
        raise InputError(
            f"“{series.name}” is quarterly, and {label} is not made of whole quarters. Choose "
            "a season such as JFM or JAS, or use a monthly series."
        )
    # Years are taken to end with the season, which then fills their last columns.
    first, blocks = _blocks(series, series.frequency, lead=(12 - months[-1]) // months_each)
    season = blocks[:, -len(months) // months_each :]
    label = label if len(months) > 1 else f"month {months[0]}"
    return _means(series, season, Period.of(first), label, "season", max_missing)


def _blocks(series: Series, width: int, lead: int = 0) -> tuple[int, Floats]:
    """The first block's ordinal, and a row a block. Each starts `lead` periods early."""
    require_no_infinity(series)
    first, before = divmod(series.start.ordinal + lead, width)
    after = -(before + len(series)) % width
    return first, np.pad(series.values, (before, after), constant_values=np.nan).reshape(-1, width)


def _means(
    series: Series, blocks: Floats, start: Period, label: str, noun: str, max_missing: int
) -> Series:
    present = (~np.isnan(blocks)).sum(axis=1)
    whole = blocks.shape[1]
    kept = present >= max(whole - max_missing, 1)
    if not kept.any():
        raise InputError(
            f"“{series.name}” has no complete {noun}. Use a longer series, or let the mean "
            "allow missing values with max_missing."
        )
    means = np.where(kept, np.nansum(blocks, axis=1) / np.maximum(present, 1), np.nan)
    name = f"{series.name.removesuffix(', monthly')}, {label}"
    result = replace(series, values=means, start=start, name=name)
    for which, outcome in (
        (~kept & (present > 0), "dropped"),
        (kept & (present < whole), "averaged over the values present"),
    ):
        if (offsets := np.flatnonzero(which)).size:
            subject = f"{noun}s were" if offsets.size > 1 else f"{noun} was"
            result = result.noting(
                f"In “{series.name}”, the incomplete {subject} {outcome}: {listed(start, offsets)}."
            )
    return result.without_missing_ends()
