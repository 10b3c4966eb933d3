"""Preparing series for an analysis: cutting them to one span, and refusing what it cannot take."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analytics import dates
from analytics.errors import InputError
from analytics.gaps import gaps_in, spacing_text
from analytics.series import Series
from analytics.time_scale import in_blocks

# Beyond these, sums of squares and their products leave the range of floating point.
LARGEST_VALUE = 1e60
SMALLEST_RANGE = 1e-60


class UnevenSampleError(InputError):
    """Gaps or irregular times that a method cannot take. The message awaits its way out."""


def align(series: Sequence[Series], field: str | None = None) -> list[Series]:
    """Cut series of one frequency, or of the same times, to the span that they share."""
    trimmed = [one.without_missing_ends() for one in series]
    if any(one.times is not None for one in trimmed):
        return _at_shared_times(trimmed, field)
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
        raise _no_overlap(earliest, latest, field)
    return [one.between(latest.start, earliest.end) for one in trimmed]


def _at_shared_times(series: Sequence[Series], field: str | None) -> list[Series]:
    irregular = next(one for one in series if one.times is not None)
    if regular := [one for one in series if one.times is None]:
        raise InputError(
            f"“{irregular.name}” has irregular times and “{regular[0].name}” is "
            f"{regular[0].frequency.adjective}. Average them to the same periods.",
            field,
        )
    latest = max(series, key=lambda one: one.years[0])
    earliest = min(series, key=lambda one: one.years[-1])
    first, last = latest.years[0], earliest.years[-1]
    if first > last:
        raise _no_overlap(earliest, latest, field)
    shared = [one.only((first <= one.years) & (one.years <= last)) for one in series]
    for other in shared[1:]:
        if not np.array_equal(other.years, shared[0].years):
            raise InputError(
                f"“{shared[0].name}” and “{other.name}” were observed at different times. "
                "Average them to the same periods.",
                field,
            )
    return shared


def _no_overlap(earlier: Series, later: Series, field: str | None) -> InputError:
    return InputError(
        f"The series do not overlap: “{earlier.name}” ends in {earlier.said(len(earlier))}, and "
        f"“{later.name}” starts in {later.said(1)}. Choose series that share a span.",
        field,
    )


def window(series: Series, start: str | None, end: str | None) -> Series:
    """The part from `start` to `end`. A year stands for all of its months or quarters."""
    if series.times is not None:
        return _between_times(series, start, end)
    frequency = series.frequency
    opens = series.start if start is None else dates.period_of(start, frequency, "start")
    closes = series.end if end is None else dates.period_of(end, frequency, "end")
    first, last = opens.first(frequency), closes.last(frequency)
    for field, given, period in (("start", start, opens), ("end", end, closes)):
        if period.first(frequency) > series.end or period.last(frequency) < series.start:
            raise _outside(series, field, given)
    if first > last:
        raise _swapped(start, end)
    return series.between(first, last)


def _between_times(series: Series, start: str | None, end: str | None) -> Series:
    """Irregular times have no round ends, so a window may reach past them."""
    first = -np.inf if start is None else dates.reach(start, series.age_origin, "start")[0]
    stop = np.inf if end is None else dates.reach(end, series.age_origin, "end")[1]
    if first >= stop:
        raise _swapped(start, end)
    if first > series.years[-1]:
        raise _outside(series, "start", start)
    if stop <= series.years[0]:
        raise _outside(series, "end", end)
    part = series.part(*np.searchsorted(series.years, [first, stop]))
    if not len(part):
        raise InputError(
            f"“{series.name}” has no values from {start} to {end}. Choose a wider span.", "start"
        )
    return part


def _outside(series: Series, field: str, given: str | None) -> InputError:
    return InputError(
        f"The {field}, {given}, is outside the data, which run from {series.extent}. Choose a "
        f"period within them, or leave the {field} empty.",
        field,
        change={field: None},
    )


def _swapped(start: str | None, end: str | None) -> InputError:
    return InputError(
        f"The start, {start}, comes after the end, {end}. Swap them.",
        "start",
        change={"start": end, "end": start},
    )


def where_all_present(series: Sequence[Series], field: str | None = None) -> list[Series]:
    """Aligned series from the first to the last time at which each has a value.

    Gaps between these stay in a regular series. An irregular one keeps only such times.
    """
    present = np.logical_and.reduce([one.present for one in series])
    if not present.any():
        subject = f"“{series[0].name}” has" if len(series) == 1 else "The series share"
        raise InputError(
            f"{subject} no values from {series[0].extent}. Choose a wider sample.", field
        )
    if series[0].times is not None:
        return [one.only(present) for one in series]
    held = np.flatnonzero(present)
    return [one.part(held[0], held[-1] + 1) for one in series]


def with_every_error(series: Series, field: str | None = None) -> Series:
    """A value with no stated error takes the larger of the nearest stated ones on each side."""
    if series.errors is None:
        return series
    errors = np.where(series.present, series.errors, np.nan)
    if (wrong := np.flatnonzero((errors < 0) | (errors > LARGEST_VALUE))).size:
        raise InputError(
            f"The stated error of “{series.name}” in {series.said(wrong[0] + 1)} is "
            f"{errors[wrong[0]]:g}, and a standard error cannot be negative or infinite. Correct "
            "it, or choose another column of errors.",
            field,
        )
    stated = np.flatnonzero(~np.isnan(errors))
    lacking = np.flatnonzero(np.isnan(errors) & series.present)
    if not stated.size:
        return replace(series, errors=None).noting(
            f"“{series.name}” has no stated errors in this sample, so its values weigh alike."
        )
    if not lacking.size:
        return replace(series, errors=errors)
    after = np.searchsorted(stated, lacking)
    errors[lacking] = errors[stated[np.clip([after - 1, after], 0, stated.size - 1)]].max(axis=0)
    which = "the value" if lacking.size == 1 else f"{lacking.size:,} values, the first"
    return replace(series, errors=errors).noting(
        f"“{series.name}” has no stated error for {which} in {series.said(lacking[0] + 1)}. The "
        "larger of the neighbouring errors stands in."
    )


def require_analysable(series: Series, field: str | None = None, *, gaps: bool = False) -> None:
    """Refuse infinities, series with nothing to analyse and, unless they are allowed, `gaps`."""
    if (infinite := np.flatnonzero(np.isinf(series.values))).size:
        raise InputError(
            f"“{series.name}” is infinite in {series.said(infinite[0] + 1)}. Correct that value, "
            "or choose a start and end that leave it out.",
            field,
        )
    if not gaps:
        _require_complete(series, field)
    values = series.values[series.present]
    require_length(series, 3, "An analysis", field)
    if values.min() == values.max():
        raise InputError(
            f"“{series.name}” is constant from {series.extent}, so nothing in it "
            "can change. Choose another series or a wider sample.",
            field,
        )
    if np.abs(values).max() > LARGEST_VALUE or np.ptp(values) < SMALLEST_RANGE:
        raise InputError(
            f"The values of “{series.name}” are too large or too small to compute with. "
            "Bring them nearer to 1 with the step scale.",
            field,
        )


def require_regular(series: Series, field: str | None = None) -> None:
    """Blocks of years count as regular."""
    if series.times is None or in_blocks(series.times):
        return
    apart = spacing_text(series.times)
    raise UnevenSampleError(
        f"“{series.name}” has irregular times, {apart} apart, and this method needs regular ones.",
        field,
    )


def _require_complete(series: Series, field: str | None = None) -> None:
    if not (gaps := gaps_in(series.present)):
        return
    longest = max(gaps, key=len)
    length = f"{len(longest):,} {series.frequency.noun}{'s' * (len(longest) > 1)}"
    dates = " to ".join(dict.fromkeys([series.date(longest.start + 1), series.date(longest.stop)]))
    found = "a gap" if len(gaps) == 1 else f"{len(gaps):,} gaps, the longest"
    raise UnevenSampleError(
        f"“{series.name}” has {found} of {length} ({dates}), and this method needs every value.",
        field,
    )


def require_length(series: Series, least: int, what: str, field: str | None = None) -> None:
    """`what` is the sentence's subject, such as "A trend"."""
    if series.observations < least:
        raise InputError(
            f"{what} needs at least {least} observations, and “{series.name}” has "
            f"{series.observations} in this sample. Use a longer series or a wider sample.",
            field,
        )
