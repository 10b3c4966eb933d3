"""Values at times of their own: putting them in order, and gathering them into periods."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.dates import PRESENT, opening
from analytics.errors import InputError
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
    if len(distinct) < 3:
        raise InputError(
            f"The {len(times):,} values of “{series.name}” have repeated times, such as {first}, "
            "and hardly any others. Give each value its own time."
        )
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
    on_schedule = np.abs(steps / usual - 1) < 0.3  # half a month is 13 to 17 days
    return float(steps[on_schedule].mean()) if on_schedule.mean() >= 0.8 else None


def natural_frequency(series: Series) -> Frequency:
    """A regular series' own. For irregular times, the finest at which most periods hold a value."""
    if series.times is None:
        return series.frequency
    finer = (Frequency.MONTHLY, Frequency.QUARTERLY)
    return next((one for one in finer if fills(series, one)), Frequency.ANNUAL)


def fills(series: Series, frequency: Frequency) -> bool:
    """Whether most periods hold a value, apart from those in long gaps."""
    steps = np.diff(np.unique(ordinals(series.years[series.present], frequency)))
    return bool(steps.size and np.mean(steps == 1) >= _LEAST_COVERED)


def block_numbers(times: Floats, years: int) -> Ints:
    """Blocks are centred on round ages."""
    return np.floor((times - PRESENT) / years + 0.5).astype(np.int64)


def block_lengths() -> Iterator[int]:
    return (round(digit * 10**power) for power in range(9) for digit in (2, 3, 5, 10))
