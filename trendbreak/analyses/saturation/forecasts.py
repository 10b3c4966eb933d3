"""Forecasts through each eruption, as a part of the result."""

from collections.abc import Iterable, Sequence

import numpy as np

from analytics.saturation import forecasts
from analytics.saturation.shapes import Shape, built_in
from analytics.series import Series
from trendbreak.analyses.saturation.result import Errors, EventForecast, Forecasts


def forecasts_through(
    series: Series, positions: Iterable[int], shapes: Sequence[Shape], *, listed: bool
) -> Forecasts | None:
    """With the first shape searched that passes over several periods, or else function (a)."""
    gradual = (shape for shape in shapes if shape.passing and len(shape.profile) > 1)
    shape = next(gradual, built_in("volcanic_a"))
    tried = (forecasts.forecast_through(series.values, position, shape) for position in positions)
    made = [one for one in tried if one is not None]
    if not made:
        return None
    events = [
        EventForecast(
            date=series.date(one.position + 1),
            actual=one.actual.tolist(),
            indicator=one.indicator.tolist(),
            autoregression=one.autoregression.tolist(),
            robust=one.robust.tolist(),
            rmse=_errors([one]),
        )
        for one in made
    ]
    return Forecasts(shape=shape.name, listed=listed, events=events, rmse=_errors(made))


def _errors(made: Sequence[forecasts.Forecasts]) -> Errors:
    misses = np.hstack(
        [np.array([one.indicator, one.autoregression, one.robust]) - one.actual for one in made]
    )
    indicator, autoregression, robust = np.sqrt((misses**2).mean(axis=1))
    return Errors(indicator=indicator, autoregression=autoregression, robust=robust)
