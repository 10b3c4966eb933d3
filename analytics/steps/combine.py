"""Sums and means of series, over the span that they share."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analytics.sample import align
from analytics.series import Series
from analytics.steps.checks import joined, require_no_infinity


def sum_of(series: Sequence[Series]) -> Series:
    """A period that is missing in one series is missing in the sum."""
    return _total(series, "Sum")


def mean_of(series: Sequence[Series]) -> Series:
    total = _total(series, "Mean")
    logged = all(one.logged for one in series)
    return replace(total, values=total.values / len(series), logged=logged)


def _total(series: Sequence[Series], word: str) -> Series:
    shared = align(series)
    for one in shared:
        require_no_infinity(one)
    units = list(dict.fromkeys(one.units for one in shared if one.units))
    names = joined([one.name for one in shared])
    total = Series(
        np.sum([one.values for one in shared], axis=0),
        shared[0].start,
        name=f"{word} of {names if len(names) <= 60 else f'{len(shared)} series'}",
        units=units[0] if len(units) == 1 else "",
        source="; ".join(dict.fromkeys(one.source for one in shared)),
        notes=tuple(dict.fromkeys(note for one in shared for note in one.notes)),
        logged=all(one.logged for one in shared),
    )
    if len(units) > 1:
        return total.noting(f"“{total.name}” mixes units: {joined(units)}.")
    return total
