"""Sums and means of series, over the span that they share."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analytics.preparation import align
from analytics.series import Series
from analytics.steps.checks import joined, noting_independent_errors, require_no_infinity


def sum_of(series: Sequence[Series]) -> Series:
    """A period that is missing in one series is missing in the sum."""
    return _total(series, "Sum")


def mean_of(series: Sequence[Series]) -> Series:
    total = _total(series, "Mean")
    logged = all(one.logged for one in series)
    errors = None if total.errors is None else total.errors / len(series)
    return replace(total, values=total.values / len(series), errors=errors, logged=logged)


def _total(series: Sequence[Series], word: str) -> Series:
    shared = align(series)
    for one in shared:
        require_no_infinity(one)
    units = list(dict.fromkeys(one.units for one in shared if one.units))
    names = joined([one.name for one in shared])
    stated = [one.errors for one in shared if one.errors is not None]
    total = Series(
        np.sum([one.values for one in shared], axis=0),
        shared[0].start,
        name=f"{word} of {names if len(names) <= 60 else f'{len(shared)} series'}",
        units=units[0] if len(units) == 1 else "",
        source="; ".join(dict.fromkeys(one.source for one in shared)),
        notes=tuple(dict.fromkeys(note for one in shared for note in one.notes)),
        logged=all(one.logged for one in shared),
        times=shared[0].times,
        errors=np.hypot.reduce(stated) if len(stated) == len(shared) else None,
        age_origin=shared[0].age_origin,
    )
    if 0 < len(stated) < len(shared):
        total = total.noting(f"“{total.name}” has no stated errors, as a part lacks them.")
    elif len(shared) > 1:
        total = noting_independent_errors(total)
    if len(units) > 1:
        return total.noting(f"“{total.name}” mixes units: {joined(units)}.")
    return total
