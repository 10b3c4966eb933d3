"""Anomalies from a base period, and removal of the seasonal cycle."""

from dataclasses import replace

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.periods import Frequency, Period
from analytics.series import Series
from analytics.steps.checks import require_no_infinity


def anomaly(series: Series, first: Period, last: Period) -> Series:
    """Departures from the base period's mean; from each month's or quarter's own, if it has any."""
    series = series.without_missing_ends()
    span = f"{first} to {last}"
    first, last = first.first(series.frequency), last.last(series.frequency)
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


def deseasonalize(series: Series) -> Series:
    """Subtract the mean seasonal cycle, and keep the level.

    The cycle is measured about a centred one-year moving average. Plain monthly means would take
    part of a trend for a cycle, and leave a sawtooth behind.
    """
    if series.frequency is Frequency.ANNUAL:
        raise InputError(
            f"“{series.name}” is annual, so it has no seasonal cycle. Remove that step."
        )
    require_no_infinity(series)
    year = int(series.frequency)
    weights = np.convolve(np.ones(year), [0.5, 0.5]) / year
    padded = np.pad(series.values, year // 2, constant_values=np.nan)
    cycle = _mean_of_each_part(series, series.values - np.convolve(padded, weights, "valid"))
    if np.isnan(cycle).any():
        raise InputError(
            f"Measuring the seasonal cycle of “{series.name}” needs two years without a gap. "
            "Use a longer series, or fill short gaps with the step interpolate, placed first."
        )
    return replace(series, values=series.values - (cycle - cycle.mean())[_parts(series)])


def _parts(series: Series) -> np.ndarray:
    """Each observation's month or quarter, from 0."""
    return (series.start.ordinal + np.arange(len(series))) % series.frequency


def _mean_of_each_part(series: Series, values: Floats) -> Floats:
    present = ~np.isnan(values)
    parts = _parts(series)[present]
    counts = np.bincount(parts, minlength=series.frequency)
    sums = np.bincount(parts, values[present], minlength=series.frequency)
    return sums / np.where(counts > 0, counts, np.nan)
