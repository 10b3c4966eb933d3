"""Which settings the shipped tables cover, and what to simulate for the others."""

import math
from collections.abc import Mapping

import numpy as np

from analytics.arrays import Floats
from analytics.robust_break.models import Model, shortest_side
from analytics.robust_break.simulation import STEPS, Setting

TABLE_REPLICATIONS = 50_000
_EARLY = (10, 15, 20, 30, 40, 50, 60, 80)
KNOWN_DATES = (*_EARLY, *range(100, 901, 25), *(STEPS - date for date in reversed(_EARLY)))
"""Thousandths of the sample. Tables are interpolated between them."""

FIRST_DATES = (10, 50, 100, 150, 200, 250)
"""Trimmings, in thousandths of the sample."""

# Below these, the limit is a poor guide, and the sample's own length is simulated instead.
_LEAST_LENGTH = 40
_LEAST_SIDE = 4
_DATE_SHARE_TOLERANCE = 0.05
_MOST_STEPS = 5000


def table_name(model: Model, known: bool) -> str:
    return f"{model}_{'known' if known else 'unknown'}"


def known_date_table(
    tables: Mapping[str, Floats], model: Model, length: int, date: int
) -> Floats | None:
    """The table at λ = date / T, or None where that is off the grid."""
    position = STEPS * date / length
    too_few = length < _LEAST_LENGTH or min(date, length - date) < _LEAST_SIDE
    if too_few or not KNOWN_DATES[0] <= position <= KNOWN_DATES[-1]:
        return None
    grid = np.array(KNOWN_DATES)
    odds = math.log(date / (length - date))
    place = float(np.interp(odds, np.log(grid / (STEPS - grid)), np.arange(len(grid))))
    below = min(int(place), len(grid) - 2)
    lower, upper = tables[table_name(model, True)][below : below + 2]
    return lower + (place - below) * (upper - lower)


def search_setting(model: Model, length: int, trim: float) -> Setting:
    """The simulation that stands for a search of this sample at this trimming."""
    first = shortest_side(model, length, trim)
    least_trim = FIRST_DATES[0] / STEPS
    if first < shortest_side(model, length, least_trim):
        steps = min(length, _MOST_STEPS)
        return Setting(model, False, steps, shortest_side(model, steps, trim))
    in_limit = shortest_side(model, STEPS, max(trim, least_trim))
    share, share_in_limit = (length - 2 * first + 1) / length, (STEPS - 2 * in_limit + 1) / STEPS
    if length >= _LEAST_LENGTH and abs(share / share_in_limit - 1) <= _DATE_SHARE_TOLERANCE:
        return Setting(model, False, STEPS, in_limit)
    return Setting(model, False, length, first)


def search_table(tables: Mapping[str, Floats], setting: Setting) -> Floats | None:
    if setting.steps != STEPS or setting.date not in FIRST_DATES:
        return None
    return tables[table_name(setting.model, False)][FIRST_DATES.index(setting.date)]
