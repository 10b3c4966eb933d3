"""Noticing a seasonal cycle, which no model of the noise here allows for."""

import numpy as np

from analytics.series import Series
from analytics.steps.seasons import deseasonalize

_LEAST_YEARS = 3
_LEAST_SHARE = 0.25
_LEAST_F = 10


def has_seasonal_cycle(series: Series) -> bool:
    """Whether the calendar explains much of the variation within years, and beyond chance."""
    year = int(series.frequency)
    if year == 1 or len(series) < _LEAST_YEARS * year:
        return False
    weights = np.convolve(np.ones(year), [0.5, 0.5]) / year
    before, after = (
        float(np.var(values[year // 2 : -(year // 2)] - np.convolve(values, weights, "valid")))
        for values in (series.values, deseasonalize(series).values)
    )
    explained, rounding = before - after, 1e-13 * float(np.abs(series.values).max())
    by_chance = after * (year - 1) / (len(series) - 2 * year)
    return explained > max(_LEAST_SHARE * before, _LEAST_F * by_chance, rounding**2)
