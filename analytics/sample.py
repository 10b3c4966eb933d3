"""From series of any span to the one complete sample that an analysis runs on."""

from collections.abc import Sequence

import numpy as np

from analytics.errors import InputError
from analytics.periods import Period
from analytics.series import Series

# Beyond these, sums of squares and their products leave the range of floating point.
LARGEST_VALUE = 1e60
SMALLEST_RANGE = 1e-60


def align(series: Sequence[Series], field: str | None = None) -> list[Series]:
    """Cut series of one frequency to the span that they share."""
    trimmed = [one.without_missing_ends() for one in series]
    coarsest = min(trimmed, key=lambda one: one.frequency)
    finest = max(trimmed, key=lambda one: one.frequency)
    if finest.frequency != coarsest.frequency:
        raise InputError(
            f"“{finest.name}” is {finest.frequency.adjective} and “{coarsest.name}” is "
            f"{coarsest.frequency.adjective}. Add the step {coarsest.frequency.adjective}_mean "
            f"to “{finest.name}”.",
            field,
        )
    latest = max(trimmed, key=lambda one: one.start)
    earliest = min(trimmed, key=lambda one: one.end)
    if latest.start > earliest.end:
        raise InputError(
            f"The series do not overlap: “{earliest.name}” ends in {earliest.end}, and "
            f"“{latest.name}” starts in {latest.start}. Choose series that share a span.",
            field,
        )
    return [one.between(latest.start, earliest.end) for one in trimmed]


def window(series: Series, start: str | None, end: str | None) -> Series:
    """The part from `start` to `end`. A year stands for all of its months or quarters."""
    frequency = series.frequency
    first = series.start if start is None else Period.parse(start, "start").first(frequency)
    last = series.end if end is None else Period.parse(end, "end").last(frequency)
    for field, given, period in (("start", start, first), ("end", end, last)):
        if given is not None and not _touches(series, Period.parse(given), period):
            raise InputError(
                f"The {field}, {given}, is outside the data, which run from {series.start} to "
                f"{series.end}. Choose a period within them, or leave the {field} empty.",
                field,
            )
    if first > last:
        raise InputError(f"The start, {start}, comes after the end, {end}. Swap them.", "start")
    return series.between(first, last)


def _touches(series: Series, given: Period, converted: Period) -> bool:
    first = min(given.first(series.frequency), converted)
    last = max(given.last(series.frequency), converted)
    return first <= series.end and last >= series.start


def require_analysable(series: Series, field: str | None = None) -> None:
    """Refuse gaps, infinities and series with nothing to analyse."""
    values = series.values
    if (infinite := np.flatnonzero(np.isinf(values))).size:
        raise InputError(
            f"“{series.name}” is infinite in {series.date(infinite[0] + 1)}. Correct that value, "
            "or choose a start and end that leave it out.",
            field,
        )
    if (missing := np.flatnonzero(np.isnan(values))).size:
        others = f" (and {missing.size - 1} more missing)" if missing.size > 1 else ""
        raise InputError(
            f"“{series.name}” has a gap: {series.date(missing[0] + 1)} is missing{others}. Choose "
            "a start and end that leave it out, or fill short gaps with the step interpolate.",
            field,
        )
    require_length(series, 3, "An analysis", field)
    if values.min() == values.max():
        raise InputError(
            f"“{series.name}” is constant from {series.start} to {series.end}, so nothing in it "
            "can change. Choose another series or a wider sample.",
            field,
        )
    if np.abs(values).max() > LARGEST_VALUE or np.ptp(values) < SMALLEST_RANGE:
        raise InputError(
            f"The values of “{series.name}” are too large or too small to compute with. "
            "Bring them nearer to 1 with the step scale.",
            field,
        )


def require_length(series: Series, least: int, what: str, field: str | None = None) -> None:
    """`what` is the sentence's subject, such as "A trend"."""
    if len(series) < least:
        raise InputError(
            f"{what} needs at least {least} observations, and “{series.name}” has {len(series)} "
            "in this sample. Use a longer series or a wider sample.",
            field,
        )
