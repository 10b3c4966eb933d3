"""The overview's estimates as the result's periods and decades."""

import numpy as np

from analytics.arrays import Floats
from analytics.noise.slow import SlowNoise
from analytics.observations import Observations
from analytics.overview import classical as textbook
from analytics.overview.shapes import Shape, Shapes
from analytics.overview.triangle import Triangle
from analytics.series import Series
from analytics.trend.estimate import TrendEstimate
from trendbreak.analyses.overview.result import (
    Classical,
    MannKendallTest,
    SenSlope,
    ShiftTest,
    TrendTriangle,
    WeighedShape,
)
from trendbreak.analyses.overview.spec import OverviewSpec
from trendbreak.analyses.trend import records as trend_records
from trendbreak.analyses.trend.result import Band, Segment

_BAND_POINTS = 40
_SNHT_STREAM = 1986
_TRIANGLE_DIGITS = 4


def weighed(series: Series, shapes: Shapes) -> list[WeighedShape]:
    own, line = shapes.line.layout.observations, shapes.line
    level = np.average(line.fit.without_season, weights=line.layout.weights)
    fits: dict[Shape, tuple[Floats, list[int]]] = {
        "flat": (np.full(len(series), level), []),
        "line": (_in_every_period(series, line, line.fitted), []),
    }
    breaking: dict[Shape, TrendEstimate] = {"bend": shapes.bends, "jump": shapes.jumps}
    for shape, one in breaking.items():
        if one.fit.dates:
            fits[shape] = _in_every_period(series, one, one.fitted), one.positions.tolist()
    fits["curve"] = np.interp(series.years, own.times, shapes.curve.fitted), []
    return [
        WeighedShape(
            shape=shape,
            dates=[series.date(position + 1) for position in positions],
            p_value=shapes.p_values.get(shape),
            bic=shapes.scores.get(shape),
            fitted=fitted.tolist(),
        )
        for shape, (fitted, positions) in fits.items()
    ]


def segments(
    series: Series, shapes: Shapes, noise: SlowNoise | None, level: float
) -> list[Segment]:
    if shapes.named != "curve":
        return trend_records.segments(series, shapes.segmented)
    own = shapes.curve.observations
    fifths = np.searchsorted(own.times, own.times[0] + own.span * np.array([0.2, 0.8]))
    first = [0, min(int(fifths[1]), len(own) - 2)]
    last = [max(int(fifths[0]), 1), len(own) - 1]
    slopes, contrasts = shapes.curve.mean_slopes(first, last)
    margins = shapes.curve.margins(contrasts, noise, level) if noise else [None, None]
    return [
        Segment(
            start=series.date(own.positions[start] + 1),
            end=series.date(own.positions[end] + 1),
            slope=10 * slope,
            interval=None if margin is None else (10 * (slope - margin), 10 * (slope + margin)),
            interval_known_dates=None,
        )
        for start, end, slope, margin in zip(first, last, slopes, margins, strict=True)
    ]


def band(series: Series, shapes: Shapes, noise: SlowNoise | None, level: float) -> Band | None:
    named, curve = shapes.segmented, shapes.curve
    if noise is None or named.inference.margins is None or shapes.named == "flat":
        return None
    if shapes.named == "curve":
        times = curve.observations.times
        some = np.unique(np.searchsorted(times, np.linspace(times[0], times[-1], _BAND_POINTS)))
        margins = curve.margins(curve.regressors[some], noise, level)
        fitted = np.interp(series.years, times, curve.fitted)
        margin = np.interp(series.years, times[some], margins)
    else:
        fitted = _in_every_period(series, named, named.fitted)
        margin = _in_every_period(
            series, named, named.in_every_period(named.inference.margins.band)
        )
    return Band(low=(fitted - margin).tolist(), high=(fitted + margin).tolist())


def classical(
    series: Series, observations: Observations, adjusted: Floats, spec: OverviewSpec
) -> Classical:
    """Of all the values that there are, strays included, but without their season."""
    values = adjusted[observations.positions]

    def shift(found: textbook.Shift) -> ShiftTest:
        date = series.date(observations.positions[found.before - 1] + 1)
        return ShiftTest(date=date, p_value=found.p_value, statistic=found.statistic)

    kendall = textbook.mann_kendall(values)
    per_tick = textbook.sen_slope(observations.clock, values, spec.level)
    slope, low, high = np.multiply(per_tick, 10 / observations.step)
    return Classical(
        mann_kendall=MannKendallTest(statistic=kendall.statistic, p_value=kendall.p_value),
        sen=SenSlope(slope=slope, interval=(low, high)),
        pettitt=shift(textbook.pettitt(values)),
        snht=shift(textbook.snht(values, spec.draws, (spec.seed, _SNHT_STREAM))),
    )


def triangle(series: Series, observations: Observations, found: Triangle) -> TrendTriangle:
    slopes, significant = 10 * found.slopes, None
    if found.margins is not None:
        clear = (np.abs(found.slopes) > found.margins).astype(np.uint8) + ord("0")
        significant = [row.tobytes().decode() for row in clear]
    if (sizes := np.abs(slopes[np.abs(slopes) > 0])).size:  # which keeps the result small
        slopes = slopes.round(_TRIANGLE_DIGITS - int(np.ceil(np.log10(np.median(sizes)))))
    return TrendTriangle(
        starts=[series.date(position + 1) for position in observations.positions[found.firsts]],
        ends=[series.date(position + 1) for position in observations.positions[found.lasts]],
        slopes=np.where(np.isnan(slopes), np.array(None), slopes).tolist(),
        significant=significant,
    )


def _in_every_period(series: Series, estimate: TrendEstimate, values: Floats) -> Floats:
    """An estimate ends short of a stray at either end, where its last value stands in."""
    first = int(estimate.layout.positions[0])
    return np.pad(values, (first, len(series) - first - len(values)), mode="edge")
