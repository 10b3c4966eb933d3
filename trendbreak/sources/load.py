"""From a series' spec to its values."""

import numpy as np

from analytics.errors import InputError
from analytics.periods import Period
from analytics.series import Series
from trendbreak.specs.series import SeriesSpec


def load_series(spec: SeriesSpec) -> Series:
    if spec.values is None:
        raise InputError("Give the series as values.")
    values = np.array(spec.values, dtype=float)
    start = Period.parse(spec.start or "1")
    return Series(values, start, spec.name or "Series", spec.units or "", "Values in the spec")
