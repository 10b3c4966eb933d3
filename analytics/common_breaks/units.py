"""From series in their own units to the standard ones that the searches take, and back."""

import numpy as np

from analytics.arrays import Floats, Ints, standardise
from analytics.common_breaks.system import Samples, without_lines
from analytics.trend.search import searchable


def standard_sample(rows: Floats) -> tuple[Samples, Floats]:
    """Each series net of its line and with variance 1, and what each was divided by."""
    standard = [standardise(row) for row in rows]
    scales = np.array([one.scale * without_lines(one.values).std() for one in standard])
    return Samples(np.array([[searchable(row) for row in rows]])), scales


def regime_slopes(trend: Floats, dates: Ints) -> Floats:
    """Per period, of a joined trend that bends at `dates`."""
    knots = np.array([1, *dates, len(trend)])
    return np.diff(trend[knots - 1]) / np.diff(knots)
