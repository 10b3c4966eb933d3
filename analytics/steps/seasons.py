"""Anomalies from a base period, and removal of the seasonal cycle."""

from dataclasses import replace

import numpy as np

from analytics.arrays import Floats
from analytics.dates import period_of, reach
from analytics.errors import InputError
from analytics.periods import Frequency, Period
from analytics.seasonal_cycle import fit_cycle, has_seasons, without_cycle
from analytics.series import Series
from analytics.steps.checks import require_no_infinity


def anomaly(series: Series, first: Period | str, last: Period | str) -> Series:
    """Departures from the base period's mean; from each month's or quarter's own, if it has any."""
    series = series.without_missing_ends()
    span = f"{first} to {last}"
    if series.times is not None:
        return _irregular_anomaly(series, str(first), str(last))
    first = period_of(str(first), series.frequency).first(series.frequency)
    last = period_of(str(last), series.frequency).last(series.frequency)
    if first > last:
        raise InputError(f"The base period, {span}, ends before it starts. Swap its ends.")
    if first < series.start or last > series.end:
        raise InputError(
            f"The base period, {span}, is not within “{series.name}”, which runs from "
            f"{series.start} to {series.end}. Choose a base period within those."
        )
    base = series.between(first, last)
    require_no_infinity(base)
    normals = _mean_of_each_part(base, base.values)
    if np.isnan(normals).any():
        lacking = (
            "any" if series.frequency is Frequency.ANNUAL else f"each {first.frequency.noun}'s"
        )
        raise InputError(
            f"The base period, {span}, does not hold {lacking} values of “{series.name}”. "
            "Choose a longer one."
        )
    result = replace(series, values=series.values - normals[_parts(series)])
    if missing := int(np.isnan(base.values).sum()):
        return result.noting(
            f"The base period of “{series.name}”, {span}, lacks {missing} of its "
            f"{len(base)} values."
        )
    return result


def _irregular_anomaly(series: Series, first: str, last: str) -> Series:
    opens, closes = reach(first, series.age_origin)[0], reach(last, series.age_origin)[1]
    within = (opens <= series.years) & (series.years < closes) & series.present
    if not within.any():
        raise InputError(
            f"The base period, {first} to {last}, holds no values of “{series.name}”, which runs "
            f"from {series.extent}. Choose a base period within those."
        )
    require_no_infinity(series.only(within))
    if (cycle := fit_cycle(series)) and cycle.is_clear:
        series = without_cycle(series, cycle)
    return replace(series, values=series.values - series.values[within].mean())


def deseasonalize(series: Series) -> Series:
    """Subtract the mean seasonal cycle, and keep the level.

    The cycle is measured about a centred one-year moving average. Plain monthly means would take
    part of a trend for a cycle, and leave a sawtooth behind. Where gaps or irregular times leave
    no such average, the cycle is fitted beside a flexible trend.
    """
    if not has_seasons(series):
        spacing = "is annual" if series.times is None else "has at most about one value a year"
        raise InputError(
            f"“{series.name}” {spacing}, so it has no seasonal cycle. Remove that step."
        )
    require_no_infinity(series)
    if series.times is None:
        year = int(series.frequency)
        weights = np.convolve(np.ones(year), [0.5, 0.5]) / year
        padded = np.pad(series.values, year // 2, constant_values=np.nan)
        means = _mean_of_each_part(series, series.values - np.convolve(padded, weights, "valid"))
        if not np.isnan(means).any():
            return replace(series, values=series.values - (means - means.mean())[_parts(series)])
    if cycle := fit_cycle(series):
        return without_cycle(series, cycle)
    raise InputError(
        f"Measuring the seasonal cycle of “{series.name}” needs two years of values. Use a longer "
        "series, or remove that step."
    )


def _parts(series: Series) -> np.ndarray:
    """Each observation's month or quarter, from 0."""
    return (series.start.ordinal + np.arange(len(series))) % series.frequency


def _mean_of_each_part(series: Series, values: Floats) -> Floats:
    present = ~np.isnan(values)
    parts = _parts(series)[present]
    counts = np.bincount(parts, minlength=series.frequency)
    sums = np.bincount(parts, values[present], minlength=series.frequency)
    return sums / np.where(counts > 0, counts, np.nan)
