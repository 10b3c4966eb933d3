"""Values at times of their own: putting them in order, and gathering them into periods."""

from dataclasses import replace

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.dates import opening
from analytics.periods import Frequency, Period
from analytics.series import Series

_LEAST_COVERED = 0.85


def placed_at(series: Series, times: Floats) -> Series:
    """The series' values at `times`, which may come in any order. Repeated times are averaged."""
    distinct, owner = np.unique(times, return_inverse=True)
    values, errors = grouped_means(series, owner, len(distinct))
    placed = replace(series, values=values, times=distinct, errors=errors).part(0, len(distinct))
    counts = np.bincount(owner, series.present)
    if not (repeated := np.flatnonzero(counts > 1)).size:
        return placed
    first = placed.said(repeated[0] + 1)
    which = f"{repeated.size:,} times are repeated, the first being {first}"
    if repeated.size == 1:
        which = f"the time {first} is repeated"
    return placed.noting(f"In “{series.name}”, {which}. Values at one time were averaged.")


def grouped_means(series: Series, owner: Ints, groups: int) -> tuple[Floats, Floats | None]:
    """Each group's mean, and its standard error if the values' errors are independent."""
    present = series.present
    counts = np.bincount(owner[present], minlength=groups)
    divisor = np.where(counts > 0, counts, np.nan)
    means = np.bincount(owner[present], series.values[present], groups) / divisor
    if series.errors is None:
        return means, None
    variances = np.bincount(owner[present], series.errors[present] ** 2, groups)
    return means, np.sqrt(variances) / divisor


def ordinals(times: Floats, frequency: Frequency) -> Ints:
    """The period in which each time falls."""
    guess = np.floor(times * frequency).astype(np.int64)
    if frequency is Frequency.ANNUAL:
        return guess
    distinct, owner = np.unique(guess, return_inverse=True)
    following = np.array([opening(Period(int(one) + 1, frequency)) for one in distinct])
    return guess + (times >= following[owner])


def steady_step(times: Floats) -> float | None:
    """The years between readings, if most follow a schedule of a year or less."""
    steps = np.diff(times)
    if not steps.size or (usual := float(np.median(steps))) > 1.01:
        return None
    on_schedule = np.abs(steps / usual - 1) < 0.2
    return float(steps[on_schedule].mean()) if on_schedule.mean() >= 0.8 else None


def natural_frequency(series: Series) -> Frequency:
    """A regular series' own. For irregular times, the finest at which most periods hold a value."""
    if series.times is None:
        return series.frequency
    for frequency in (Frequency.MONTHLY, Frequency.QUARTERLY):
        held = np.unique(ordinals(series.times[series.present], frequency))
        if held.size and held.size >= _LEAST_COVERED * (np.ptp(held) + 1):
            return frequency
    return Frequency.ANNUAL
