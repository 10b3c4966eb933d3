"""What is known of each cell, and what a whole map of such cells shows."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from analytics.arrays import Floats
from analytics.maps.geometry import Mask

LEAST_YEARS = 10
USUAL_DRAWS = 4096
MOST_DRAWS = 8192


class CellStatus(IntEnum):
    ANALYSED = 0
    EMPTY = 1
    CONSTANT = 2
    TOO_SHORT = 3
    OUTSIDE = 4
    PENDING = 5


STATISTICS = {
    "status": "u1",
    "years": "i2",
    "repeats": "i2",
    "slope": "f8",
    "margin": "f4",
    "p_slope": "f4",
    "p_break": "f4",
    "date": "i4",
    "slope_before": "f4",
    "slope_after": "f4",
    "persistence": "f2",
}
"""The rows of a table of cells, each with a type that is enough to keep it in.

Slopes are per decade, and `date` is a year. `years` counts a cell's values, and `repeats` those
that equal the one before.
"""


@dataclass(frozen=True)
class CellRules:
    """A cell needs `least_years` values. `draws` are those behind each small p-value."""

    first_year: int
    trim: float = 0.1
    level: float = 0.95
    least_years: int = LEAST_YEARS
    draws: int = USUAL_DRAWS
    seed: int = 0


def discoveries(p_values: Floats, rate: float) -> Mask:
    """The finds at a false discovery rate (Benjamini and Hochberg 1995; Wilks 2016)."""
    ordered = np.sort(p_values[p_values <= rate]).astype(float)
    passing = ordered[ordered * len(p_values) <= rate * np.arange(1, len(ordered) + 1)]
    return p_values <= (passing[-1] if passing.size else -1.0)


def densest_span(dates: Floats, area: Floats, share: float) -> tuple[int, int]:
    """The shortest run of years that holds this share of the area. Of equals, the fullest."""
    years, which = np.unique(dates, return_inverse=True)
    before = np.append(0, np.cumsum(np.bincount(which, area)))
    stops = np.searchsorted(before, before[:-1] + share * before[-1] * (1 - 1e-12))
    firsts = np.flatnonzero(stops < len(before))
    lasts = np.maximum(stops[firsts] - 1, firsts)
    best = np.lexsort((before[firsts] - before[lasts + 1], years[lasts] - years[firsts]))[0]
    return int(years[firsts[best]]), int(years[lasts[best]])
