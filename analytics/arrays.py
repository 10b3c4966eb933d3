"""Array types and the standardisation that makes results independent of units and offset."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


class Standardised(NamedTuple):
    """The original is `centre + scale * values`."""

    values: Floats
    centre: float
    scale: float


def standardise(values: Floats) -> Standardised:
    """Mean 0 and variance 1, without squaring numbers that could overflow."""
    centre = float(values.mean())
    deviations = values - centre
    largest = float(np.abs(deviations).max())
    scale = largest * float((deviations / largest).std()) if largest > 0 else 1.0
    return Standardised(deviations / scale, centre, scale)
