"""The trend "since" each possible start, as a textbook would estimate it."""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from analytics.arrays import Floats, Ints

SHORTEST_WINDOW, LONGEST_WINDOW = 8, 25


class Windows(NamedTuple):
    """Each ends with the series. `margins` give 95% intervals if the noise is white."""

    lengths: Ints
    slopes: Floats
    margins: Floats


def trailing_slopes(values: Floats) -> Windows:
    lengths = np.arange(SHORTEST_WINDOW, LONGEST_WINDOW + 1)
    slopes, errors = [], []
    for length in lengths:
        time, window = np.arange(length) - (length - 1) / 2, values[-length:]
        slopes.append(time @ window / (time @ time))
        residuals = window - window.mean() - slopes[-1] * time
        errors.append(np.sqrt(residuals @ residuals / (length - 2) / (time @ time)))
    return Windows(lengths, np.array(slopes), stdtrit(lengths - 2, 0.975) * np.array(errors))
