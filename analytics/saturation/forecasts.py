"""One-step forecasts through an eruption (the paper's Section 3.2.1)."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, standardise
from analytics.saturation.shapes import Shape

WINDOW = 36
LEAST_WINDOW = 10
HORIZON = 3


@dataclass(frozen=True)
class Forecasts:
    """Of the periods after `position`, each from the period before it."""

    position: int
    actual: Floats
    indicator: Floats
    autoregression: Floats
    robust: Floats


def forecast_through(series: Floats, position: int, shape: Shape) -> Forecasts | None:
    """Models are estimated up to the eruption's first period, which alone gives its size.

    None where the record has too little before the eruption, or nothing after it.
    """
    horizon = min(max(HORIZON, len(shape.profile) - 1), len(series) - 1 - position)
    if position < LEAST_WINDOW or horizon < 1:
        return None
    first = max(position - WINDOW, 0)
    values, centre, scale = standardise(series[first : position + horizon + 1])
    now = position - first
    regressors = np.column_stack([np.ones(now), values[:now]])
    known, latest, earlier = values[1 : now + 1], values[now:-1], values[now - 1 : -2]
    mean, rho = np.linalg.lstsq(regressors, known)[0]
    # The indicator fits the last period exactly, so the rest is estimated without that period.
    calm_mean, calm_rho = np.linalg.lstsq(regressors[:-1], known[:-1])[0]
    path = shape.path(horizon + 1)
    size = (values[now] - calm_mean - calm_rho * values[now - 1]) / path[0]
    return Forecasts(
        position=position,
        actual=series[position + 1 : position + horizon + 1],
        indicator=centre + scale * (calm_mean + calm_rho * latest + size * path[1:]),
        autoregression=centre + scale * (mean + rho * latest),
        robust=centre + scale * (latest + rho * (latest - earlier)),
    )
