"""Readings that come more often than monthly: their steady step, and which months they fill."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from trendbreak.sources.readers.table import Whole

_LONGEST_STEP = 31.0
_FEWEST_STEPS = 8
_FULL = 0.8
_COVERED = 0.45
_SPARE_DAYS = 5
_FEWEST_EVEN, _THINNEST = 4, 8


def steady_step(moments: Floats) -> float | None:
    """The days between readings, if they keep to a schedule of which some may be skipped."""
    step = _step(np.unique(moments))
    if step is None and (moments % 1).any():  # any hours, on a schedule of days
        step = _step(np.unique(np.floor(moments)))
    return step


def _step(moments: Floats) -> float | None:
    steps = np.diff(moments)
    if not steps.size:
        return None
    for step in np.quantile(steps, [0.5, 0.25, 0.1], method="lower").tolist():
        slack = 0.25 * step if step <= 20 else 1
        multiples = np.round(steps / step)
        on_schedule = (np.abs(steps - multiples * step) <= slack) & (multiples > 0)
        single = np.mean(on_schedule & (multiples == 1))
        skipping = len(steps) >= _FEWEST_STEPS and single >= 0.4 and on_schedule.mean() >= 0.8
        if step <= _LONGEST_STEP and (single >= 0.6 or skipping):
            return step
    return None


@dataclass(frozen=True, eq=False)
class Schedule:
    """Each row's moment, and the first day of each month and of the one after, in days.

    `working_days`: the readings skip every weekend.
    """

    step: float
    moments: Floats
    edges: Whole
    working_days: bool = False

    @property
    def expected(self) -> Floats:
        return np.diff(self.edges) / self.step * (5 / 7 if self.working_days else 1)

    def full(self, counts: Whole) -> np.ndarray:
        """The months that have four fifths of their readings, wherever those lie."""
        return (counts > 0) & (counts >= np.ceil(_FULL * np.floor(self.expected + 0.01)))

    def enough(self, counts: Whole, moments: Floats) -> np.ndarray:
        """The months that readings at these moments can stand for.

        Short of being full, a month needs about half its readings with no long hole between them,
        or fewer that are evenly spread. A column may have a sparser schedule than its table.
        """
        full = self.full(counts)
        if not (~full & (counts > 0)).any():
            return full
        step = max(self.step, steady_step(moments) or 0)
        lengths, holes = np.diff(self.edges), self._longest_holes(moments)
        covered = (counts * step >= _COVERED * lengths) & (holes <= 2 * step + _SPARE_DAYS)
        apart = lengths / np.maximum(counts, 1)
        even = (counts >= _FEWEST_EVEN) & (holes <= 1.5 * apart) & (apart <= _THINNEST * step)
        return full | covered | even

    def complete(self, counts: Whole, moments: Floats) -> np.ndarray:
        """The months that lack no reading, as a total needs. A clock may skip an hour."""
        spare = 1 / 24 / self.step if self.step <= 1 / 24 else 0
        all_there = counts >= np.maximum(np.floor(self.expected + 0.01) - spare, 1)
        if self.step <= 1:
            return all_there
        return all_there & (self._longest_holes(moments) <= 1.5 * self.step)

    def _longest_holes(self, moments: Floats) -> Floats:
        """Each month's longest time without a reading."""
        points = np.sort(np.concatenate([moments, self.edges]))
        return np.maximum.reduceat(np.diff(points), np.searchsorted(points, self.edges[:-1]))
