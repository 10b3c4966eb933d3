"""Leaving out the values of chosen periods."""

from collections.abc import Sequence

import numpy as np

from analytics import dates
from analytics.errors import InputError
from analytics.series import Series
from analytics.steps.checks import listed_in


def exclude(series: Series, periods: Sequence[str]) -> Series:
    left_out = np.zeros(len(series), bool)
    for date in periods:
        left_out[_covered(series, date)] = True
    if not (indices := np.flatnonzero(left_out & series.present)).size:
        return series
    if indices.size == series.observations:
        raise InputError(f"That excludes every value of “{series.name}”. Exclude fewer periods.")
    count = "1 value was" if indices.size == 1 else f"{indices.size:,} values were"
    return series.only(~left_out).noting(
        f"In “{series.name}”, {count} excluded: {listed_in(series, indices)}."
    )


def _covered(series: Series, date: str) -> slice:
    """At irregular times, a date that is an observation's own means that observation alone."""
    if series.times is None:
        period = dates.period_of(date, series.frequency)
        low = period.first(series.frequency).ordinal - series.start.ordinal
        high = period.last(series.frequency).ordinal - series.start.ordinal + 1
        if period.frequency > series.frequency or high <= 0 or low >= len(series):
            series.position(date)  # which says what is wrong with the date
        return slice(max(low, 0), high)
    nearest = series.position(date)
    if date in (series.date(nearest), series.said(nearest).replace("−", "-")):
        return slice(nearest - 1, nearest)
    low, high = np.searchsorted(series.times, dates.reach(date, series.age_origin))
    if high > low:
        return slice(low, high)
    steps = np.diff(series.times[max(nearest - 2, 0) : nearest + 1])
    miss = abs(series.times[nearest - 1] - dates.time_of(date, series.age_origin))
    if miss > 0.25 * steps.min(initial=np.inf):
        raise InputError(
            f"“{series.name}” has no value at {date} to exclude. The nearest is at "
            f"{series.said(nearest)}."
        )
    return slice(nearest - 1, nearest)
