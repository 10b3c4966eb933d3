"""From an `overview` spec to its result."""

import numpy as np

from analytics.draws import can_reject
from analytics.long_run_variance import Smoothing
from analytics.observations import Observations
from analytics.outliers import stray_values
from analytics.overview.detectable import detectable_bend
from analytics.overview.shapes import weigh_shapes
from analytics.overview.triangle import trend_triangle
from analytics.progress import stage
from analytics.trend.end_jump import jump_near_an_end
from analytics.trend.estimate import TrendMethod, without
from analytics.trend.rivals import smeared_jump
from trendbreak.analyses.overview import records
from trendbreak.analyses.overview.other_pages import other_pages
from trendbreak.analyses.overview.result import OverviewResult
from trendbreak.analyses.overview.spec import OverviewSpec
from trendbreak.analyses.overview.wording import (
    OverviewAnswer,
    advice,
    classical_differences,
    finding,
    headline,
    verdict,
)
from trendbreak.analyses.trend import records as trend_records
from trendbreak.analyses.trend.compute import LEAST_OBSERVATIONS
from trendbreak.inputs import load_inputs
from trendbreak.noise import resampling_of, summary_of

TRIM = 0.1


def compute(spec: OverviewSpec) -> OverviewResult:
    inputs = load_inputs(spec, LEAST_OBSERVATIONS, takes="any", seasons="kept")
    (series,) = inputs.series
    observations = Observations.of(series, seasonal=inputs.seasonal[0])
    method = TrendMethod("bend", TRIM, spec.level, Smoothing(), resampling_of(spec))
    strays = stray_values(observations)
    clean = without(observations, strays)
    with stage(0, 0.7):
        shapes = weigh_shapes(clean, method)
    noise, named = shapes.noise(), shapes.segmented
    with stage(0.7, 0.8):
        whole = method.with_breaks(observations, 0) if strays.size else shapes.line
        season = trend_records.season(series, named)
        adjusted = series.values - (0.0 if season is None else np.array(season))
        values = adjusted[clean.positions]
        triangle = trend_triangle(clean, values, noise, spec.level, method.resampling)
        classical = records.classical(series, observations, adjusted, spec)
    (line,) = trend_records.segments(series, whole)
    bend = None
    if noise and can_reject(spec.draws, spec.level):
        bend = detectable_bend(noise, shapes.residuals, spec.level, spec.seed)
    smeared = smeared_jump(shapes.bends) if shapes.named == "bend" else None
    late = jump_near_an_end(shapes.bends if shapes.named == "curve" else named)
    answer = OverviewAnswer(
        spec=spec,
        series=series,
        shape=shapes.named,
        rivals=shapes.rivals,
        breaks=trend_records.breaks(series, named),
        segments=records.segments(series, shapes, noise, spec.level),
        shapes=records.weighed(series, shapes),
        line=line,
        p_change=shapes.p_change,
        detectable=None if bend is None else 10 * bend,
        classical=classical,
        outliers=[series.date(position + 1) for position in observations.positions[strays]],
        seasonal=season is not None,
        wanders=shapes.wanders,
        noise_free=named.fit.noise_free,
        smeared_jump=None if smeared is None else series.date(smeared + 1),
        end_jump=None if late is None else series.date(late.position + 1),
        errors_exceed_scatter=trend_records.errors_exceed_scatter(named),
    )
    with stage(0.8, 1, "Asking the other pages"):
        pages = other_pages(answer, shapes)
    return OverviewResult(
        **inputs.common_fields(advice(answer)),
        headline=headline(answer),
        verdict=verdict(answer),
        finding=finding(answer),
        shape=answer.shape,
        slope=line.slope,
        interval=line.interval,
        dates=[one.date for one in answer.breaks],
        outliers=answer.outliers,
        detectable=answer.detectable,
        classical=classical,
        classical_note=classical_differences(answer),
        p_change=shapes.p_change,
        rivals=shapes.rivals,
        shapes=answer.shapes,
        breaks=answer.breaks,
        segments=answer.segments,
        fitted=next(one.fitted for one in answer.shapes if one.shape == answer.shape),
        band=records.band(series, shapes, noise, spec.level),
        season=season,
        triangle=records.triangle(series, clean, triangle),
        other_pages=pages,
        slow_noise=summary_of(noise, shapes.residuals, shapes.regressors, spec.seed),
    )
