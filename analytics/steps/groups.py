"""Which values make up each year, quarter, month or season, and whether they are enough."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.irregular import ordinals, steady_step
from analytics.periods import Frequency, Period
from analytics.series import Series

_MOST_PERIODS = 1_000_000
# The share of a schedule's readings that a mean may lack. A year must keep its seasons in balance.
_MAY_LACK = {Frequency.ANNUAL: 0.1, Frequency.QUARTERLY: 0.34, Frequency.MONTHLY: 0.5}


@dataclass(frozen=True)
class Groups:
    """`owner` is the group, counted from `start`, of each value that is `inside` one.

    `held` and `lacking` count each group's values. `uneven` groups follow no schedule.
    """

    start: Period
    noun: str
    inside: NDArray[np.bool_]
    owner: Ints
    held: Ints
    lacking: Ints
    kept: NDArray[np.bool_]
    uneven: bool

    def members(self, series: Series) -> Series:
        errors = None if series.errors is None else series.errors[self.inside]
        return replace(series, values=series.values[self.inside], errors=errors)


def grouped(
    series: Series,
    frequency: Frequency,
    months: Sequence[int] | None,
    max_missing: int,
    *,
    exact: bool,
) -> Groups:
    """Periods of this frequency, or each year's `months`. `exact` ones need every reading."""
    noun, width = ("season", len(months)) if months else (frequency.noun, 12 // frequency)

    def place(times: Floats) -> tuple[Ints, NDArray[np.bool_]]:
        if not months:
            return ordinals(times, frequency), np.ones(len(times), bool)
        year, month = np.divmod(ordinals(times, Frequency.MONTHLY) + 12 - months[-1], 12)
        return year, month >= 12 - len(months)  # years are taken to end with the season

    periods, inside = place(series.years)
    first, count = int(periods[0]), int(np.ptp(periods)) + 1
    require_few_periods(series, count, f"{noun}s")
    held = np.bincount(periods[inside & series.present] - first, minlength=count)
    step = None if series.times is None else steady_step(series.times)
    if series.times is None:
        lacking = width * series.frequency // 12 - held
        kept = lacking <= max_missing
    elif step is not None:
        skipped, within = place(_skipped(series, step))
        skipped = skipped[within & (first <= skipped) & (skipped < first + count)]
        lacking = np.bincount(skipped - first, minlength=count)
        share = 0 if exact else max(_MAY_LACK[frequency], max_missing / width)
        kept = lacking <= share * (held + lacking)
    elif exact:
        raise InputError(
            f"“{series.name}” follows no schedule, so a sum would count how often it was "
            "observed. Take means instead."
        )
    else:
        lacking, kept = np.zeros(count, np.int64), np.ones(count, bool)
        if held.any():
            kept[[0, -1]] = held[[0, -1]] > np.median(held[held > 0]) / 2
    uneven = series.times is not None and step is None and held.max() > 1
    owner, start = periods[inside] - first, Period(first, frequency)
    return Groups(start, noun, inside, owner, held, lacking, kept & (held > 0), bool(uneven))


def require_few_periods(series: Series, count: int, nouns: str) -> None:
    if count > _MOST_PERIODS:
        raise InputError(
            f"“{series.name}” spans {count:,} {nouns}, past the limit of {_MOST_PERIODS:,}. "
            "Average it over longer blocks of years."
        )


def _skipped(series: Series, step: float) -> Floats:
    """The times on the schedule that have no value, to a year beyond each end."""
    margin = step * (np.ceil(1 / step) + 1)
    times = series.years[series.present]
    # Months differ in length, so readings are moved clear of the edges where they may stand.
    if step > 0.9 / 12:
        times = (ordinals(times, Frequency.MONTHLY) + 0.5) / 12
    else:
        unevenness = np.median(np.abs(np.diff(times, 2))) if len(times) > 2 else 0
        times = times + min(0.3 * step, max(0.3 / 365, 0.1 * step, unevenness))
    times = np.concatenate([times[:1] - margin, times, times[-1:] + margin])
    places = np.concatenate([[0], np.cumsum(np.maximum(np.rint(np.diff(times) / step), 1))])
    require_few_periods(series, int(places[-1]), "readings")
    return np.interp(np.setdiff1d(np.arange(places[-1]), places), places, times)
