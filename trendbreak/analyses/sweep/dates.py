"""Whether the dates of an answer come back in the other cells."""

from collections.abc import Iterator, Sequence

import numpy as np

from analytics.dates import time_of
from trendbreak.analyses.sweep.result import Cell, Recurrence
from trendbreak.results import FoundDate

_NEAR_STEPS = 2


def recurrences(reference: Cell, cells: Sequence[Cell]) -> Iterator[Recurrence]:
    """A cell whose sample leaves a date out cannot find it, and is not counted."""
    if reference.finding is None or reference.sample is None:
        return
    times = reference.sample.times
    near = _NEAR_STEPS * float(np.median(np.diff(times))) if len(times) > 1 else 0
    answered = [(cell.sample, cell.finding.dates) for cell in cells if cell.sample and cell.finding]
    for own in reference.finding.dates:
        when = time_of(own.date)
        able = [dates for one, dates in answered if time_of(one.start) <= when <= time_of(one.end)]
        nearest = [
            min(dates, key=lambda one: abs(time_of(one.date) - when)) for dates in able if dates
        ]
        same = sorted((one.date for one in nearest if _are_alike(own, one, near)), key=time_of)
        if same:
            yield Recurrence(date=own.date, found=len(same), of=len(able), span=(same[0], same[-1]))


def _are_alike(one: FoundDate, other: FoundDate, near: float) -> bool:
    is_near = abs(time_of(one.date) - time_of(other.date)) <= near + 1e-9
    return is_near or _holds(one, other.date) or _holds(other, one.date)


def _holds(found: FoundDate, date: str) -> bool:
    if found.within is None:
        return False
    return time_of(found.within[0]) <= time_of(date) <= time_of(found.within[1])
