"""Means, sums and extremes of years, quarters, months and seasons.

An incomplete one is dropped, and a note says so.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from analytics.arrays import Floats
from analytics.dates import PRESENT
from analytics.errors import InputError
from analytics.irregular import block_numbers, grouped_means
from analytics.periods import Frequency
from analytics.series import Series
from analytics.steps.checks import listed, noting_independent_errors, require_no_infinity
from analytics.steps.groups import Groups, grouped, require_few_periods
from analytics.steps.totals import as_amounts

MONTH_INITIALS = "JFMAMJJASOND"

Statistic = Literal["mean", "sum", "maximum", "minimum"]

_WHEN_INCOMPLETE = {
    "mean": "averaged over the values present",
    "sum": "completed with the usual amount for the time of year",
    "maximum": "searched over the values present",
    "minimum": "searched over the values present",
}


def calendar_mean(series: Series, frequency: Frequency, max_missing: int = 0) -> Series:
    """The mean of each year, quarter or month that lacks at most `max_missing` observations."""
    return by_calendar(series, frequency, "mean", max_missing)


def seasonal_mean(series: Series, months: Sequence[int], max_missing: int = 0) -> Series:
    return by_season(series, months, "mean", max_missing)


def by_calendar(
    series: Series, frequency: Frequency, statistic: Statistic, max_missing: int = 0
) -> Series:
    if series.times is None and series.frequency == frequency:
        return as_amounts(series) if statistic == "sum" else series
    if series.times is None and series.frequency < frequency:
        raise InputError(
            f"“{series.name}” is {series.frequency.adjective}, so it has no "
            f"{frequency.adjective} {statistic}s. Remove that step."
        )
    groups = grouped(series, frequency, None, max_missing, exact=statistic == "sum")
    return _summarised(series, groups, statistic, f"{frequency.adjective} {statistic}")


def by_season(
    series: Series, months: Sequence[int], statistic: Statistic, max_missing: int = 0
) -> Series:
    """One value a year from consecutive months. A winter belongs to the year in which it ends."""
    label = "".join(MONTH_INITIALS[month - 1] for month in months)
    if series.times is None:
        if series.frequency is Frequency.ANNUAL:
            raise InputError(f"“{series.name}” is annual, so it has no seasons. Remove that step.")
        months_each = 12 // series.frequency
        if len(months) % months_each or months[-1] % months_each:
            raise InputError(
                f"“{series.name}” is quarterly, and {label} is not made of whole quarters. Choose "
                "a season such as JFM or JAS, or use a monthly series."
            )
    label = label if len(months) > 1 else f"month {months[0]}"
    groups = grouped(series, Frequency.ANNUAL, months, max_missing, exact=statistic == "sum")
    return _summarised(series, groups, statistic, label + f" {statistic}" * (statistic != "mean"))


def _summarised(series: Series, groups: Groups, statistic: Statistic, label: str) -> Series:
    require_no_infinity(series)
    if not groups.kept.any():
        raise InputError(
            f"“{series.name}” has no complete {groups.noun}. Use a longer series, or let the "
            f"{statistic} allow missing values with max_missing."
        )
    if statistic == "sum":
        series = as_amounts(series)
        values, errors = _sums(series, groups)
    elif statistic == "mean":
        values, errors = grouped_means(groups.members(series), groups.owner, len(groups.kept))
    else:
        values, errors = _extremes(series, groups, 1 if statistic == "maximum" else -1)
    result = replace(
        series,
        values=np.where(groups.kept, values, np.nan),
        start=groups.start,
        name=f"{series.name.removesuffix(', monthly')}, {label}",
        logged=series.logged and statistic != "sum",
        times=None,
        errors=errors,
    )
    if statistic in ("mean", "sum"):
        result = noting_independent_errors(result)
    if groups.uneven:
        result = result.noting(
            f"Each {groups.noun}'s {statistic} of “{series.name}” is of whatever values it holds: "
            f"from {groups.held[groups.kept].min():,} to {groups.held.max():,}."
        )
    for which, outcome in (
        (~groups.kept & (groups.held > 0), "dropped"),
        (groups.kept & (groups.lacking > 0), _WHEN_INCOMPLETE[statistic]),
    ):
        if (offsets := np.flatnonzero(which)).size:
            subject = f"{groups.noun}s were" if offsets.size > 1 else f"{groups.noun} was"
            result = result.noting(
                f"In “{series.name}”, the incomplete {subject} {outcome}: "
                f"{listed(groups.start, offsets)}."
            )
    return result.without_missing_ends()


def _sums(series: Series, groups: Groups) -> tuple[Floats, Floats | None]:
    """A missing month counts as that month's mean, so that a short year does not look dry."""
    means, errors = grouped_means(groups.members(series), groups.owner, len(groups.kept))
    sums = means * groups.held
    if series.times is None and (groups.kept & (groups.lacking > 0)).any():
        members = groups.members(series)
        parts = (series.start.ordinal + np.flatnonzero(groups.inside)) % series.frequency
        usual = grouped_means(members, parts, series.frequency)[0]
        if np.isfinite(usual).sum() < (groups.held + groups.lacking)[0]:
            raise InputError(
                f"“{series.name}” lacks the same {series.frequency.noun} in every year, so its "
                "sums cannot be completed. Sum a season that it has."
            )
        accounted = np.bincount(groups.owner, usual[parts] * members.present, len(sums))
        sums += np.where(groups.lacking > 0, np.nansum(usual) - accounted, 0)
    return sums, None if errors is None else errors * groups.held


def _extremes(series: Series, groups: Groups, sign: int) -> tuple[Floats, Floats | None]:
    """Each group's largest value, or with a `sign` of −1 its least, and that value's error."""
    members = groups.members(series)
    order = np.lexsort((np.where(members.present, sign * members.values, -np.inf), groups.owner))
    ends = np.searchsorted(groups.owner[order], np.arange(len(groups.kept)), side="right")
    chosen = order[ends - 1]
    return members.values[chosen], None if members.errors is None else members.errors[chosen]


def block_mean(series: Series, years: int) -> Series:
    """The mean of each `years` years, dated at their middle. An empty block is a gap."""
    require_no_infinity(series)
    series = series.without_missing_ends()
    blocks = block_numbers(series.years, years)
    owner, count = blocks - blocks[0], int(np.ptp(blocks)) + 1
    require_few_periods(series, count, f"blocks of {years:,} years")
    values, errors = grouped_means(series, owner, count)
    times = PRESENT + years * (blocks[0] + np.arange(count, dtype=float))
    name = f"{series.name}, {years:,}-year mean"
    result = replace(series, values=values, times=times, errors=errors, name=name).part(0, count)
    held = np.bincount(owner[series.present])
    if (fewest := held[held > 0].min()) < held.max():
        result = result.noting(
            f"The {years:,}-year means of “{series.name}” are of {fewest:,} to {held.max():,} "
            "values each. Means of fewer values scatter more, which can pass for a change in "
            "variance."
        )
    return noting_independent_errors(result)
