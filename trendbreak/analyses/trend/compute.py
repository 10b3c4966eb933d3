"""From a `trend` spec to its result."""

from itertools import pairwise

import numpy as np

from analytics.arrays import Ints
from analytics.errors import InputError
from analytics.observations import Observations
from analytics.outliers import stray_values
from analytics.preparation import UnevenSampleError, require_analysable, require_length
from analytics.series import Series
from analytics.trend.end_jump import jump_near_an_end
from analytics.trend.estimate import TrendEstimate, TrendMethod, without
from analytics.trend.rivals import bends_fit_better, better_jump, rival_curve, smeared_jump
from trendbreak.analyses.trend import records
from trendbreak.analyses.trend.answer import TrendAnswer
from trendbreak.analyses.trend.cautions import cautions
from trendbreak.analyses.trend.headline import headline
from trendbreak.analyses.trend.result import TrendResult
from trendbreak.analyses.trend.spec import TrendSpec
from trendbreak.analyses.trend.verdict import finding, verdict
from trendbreak.inputs import Inputs, load_inputs
from trendbreak.noise import resampling_of, summary_of

LEAST_OBSERVATIONS = 8


def compute(spec: TrendSpec) -> TrendResult:
    inputs = _inputs(spec)
    (series,) = inputs.series
    observations = Observations.of(series, seasonal=inputs.seasonal[0])
    method = TrendMethod(spec.change, spec.trim, spec.level, spec.smoothing, resampling_of(spec))
    strays = stray_values(observations) if spec.version > 1 else None
    estimate = _estimate(spec, series, observations, method, strays)
    answer = _answer(spec, series, method, estimate, strays)
    fit, inference = estimate.fit, estimate.inference
    drawn = estimate.dating.inference.bootstrap
    regressors = estimate.layout.regressors(fit.dates)
    return TrendResult(
        **inputs.common_fields(cautions(answer)),
        headline=headline(answer),
        verdict=verdict(answer),
        finding=finding(answer),
        ssr=fit.ssr,
        exhaustive=estimate.exhaustive,
        exhaustive_draws=drawn.exhaustive if drawn else None,
        breaks=answer.breaks,
        segments=answer.segments,
        selection=answer.selection,
        fitted=estimate.fitted.tolist(),
        band=records.band(estimate),
        noise=answer.noise,
        noise_free=fit.noise_free,
        outliers=answer.outliers,
        season=records.season(series, estimate),
        weights=records.weights(series, observations),
        slow_noise=summary_of(inference.slow_noise, fit.residuals, regressors, spec.seed),
    )


def _inputs(spec: TrendSpec) -> Inputs:
    """Version 1 refuses gaps, unless the spec has a setting that only makes sense with them."""
    inputs = load_inputs(spec, LEAST_OBSERVATIONS, takes="any", seasons="kept")
    excludes = any(step.step == "exclude" for step in spec.series.steps or [])
    if spec.version == 1 and spec.noise == "short" and not excludes:
        try:
            require_analysable(inputs.series[0], "series")
        except UnevenSampleError as error:
            message = f"{error} Version 2 fits around gaps, with nothing interpolated."
            raise InputError(message, "series", change={"version": 2}) from error
    return inputs


def _estimate(
    spec: TrendSpec,
    series: Series,
    observations: Observations,
    method: TrendMethod,
    strays: Ints | None,
) -> TrendEstimate:
    if spec.dates:
        return method.at_positions(observations, _given_positions(spec, series, observations))
    if spec.breaks == "auto":
        return method.choosing(observations, spec.max_breaks, strays)
    return method.with_breaks(observations, spec.breaks)


def _answer(
    spec: TrendSpec,
    series: Series,
    method: TrendMethod,
    estimate: TrendEstimate,
    strays: Ints | None,
) -> TrendAnswer:
    observations, dating = estimate.layout.observations, estimate.dating
    stray_positions = [] if strays is None else observations.positions[strays].tolist()
    clean = estimate.dated_by
    if strays is not None and strays.size and not clean and not estimate.fit.dates:
        clean = method.with_breaks(without(observations, strays), 0)
    swayed = bool(stray_positions) and not estimate.dated_by  # a rival would only fit the strays
    compare = spec.version > 1 and spec.breaks != 0 and not swayed
    jump = better_jump(dating, method) if compare and spec.change == "bend" else None
    smeared = smeared_jump(dating) if compare and spec.change == "bend" and not jump else None
    traced = bool(dating.selection and dating.fit.dates) and spec.change == "bend"
    last_test = dating.selection.tests[-1] if dating.selection and dating.selection.tests else None
    loner = None if last_test is None else last_test.rests_on
    return TrendAnswer(
        spec=spec,
        series=series,
        breaks=records.breaks(series, estimate),
        segments=records.segments(series, estimate),
        selection=records.evidence(series, dating),
        noise=records.noise(estimate),
        noise_free=estimate.fit.noise_free,
        exhaustive=estimate.exhaustive,
        outliers=[series.date(position + 1) for position in stray_positions],
        without_outliers=records.segments(series, clean)[-1] if clean else None,
        clean_breaks=records.breaks(series, clean) if clean else [],
        loner=None if loner is None else records.date_of_value(series, dating, loner),
        better_jump=None if jump is None else series.date(jump.position + 1),
        jump_share=jump.share if jump else 0.0,
        smeared_jump=None if smeared is None else series.date(smeared + 1),
        end_jump=jump_near_an_end(dating) if compare else None,
        curve_fits_better=traced and rival_curve(dating).ssr < dating.fit.ssr,
        bends_fit_better=spec.change == "jump"
        and not swayed
        and bends_fit_better(dating, spec.level),
        papers_breaks=dating.selection.papers_breaks if dating.selection else None,
        at_trimming=[series.date(position + 1) for position in dating.at_trimming],
        shortest=dating.shortest,
        seasonal=estimate.layout.has_season,
        weighted=observations.weights is not None,
        errors_exceed_scatter=records.errors_exceed_scatter(dating),
    )


def _given_positions(spec: TrendSpec, series: Series, observations: Observations) -> list[int]:
    dates = sorted(series.position(date, "dates") for date in spec.dates or [])
    length = len(series)
    for date in dates:
        if date in (1, length):
            raise InputError(
                f"A break in {series.said(date)} leaves no slope to measure on one side of it. "
                f"Give dates from {series.said(2)} to {series.said(length - 1)}.",
                "dates",
            )
    for date, following in pairwise(dates):
        if date == following:
            raise InputError(f"The date {series.said(date)} is given twice. Remove one.", "dates")
    terms = len(dates) * (1 + (spec.change == "both")) + observations.season.shape[1]
    require_length(series, terms + 4, f"A trend with {len(dates)} given dates", "dates")
    plain = observations.is_even and observations.weights is None and not observations.seasonal
    if not (plain and spec.change == "bend"):
        _require_two_values_between(series, [0, *dates, length])
    return [date - 1 for date in dates]


def _require_two_values_between(series: Series, ends: list[int]) -> None:
    for before, last in pairwise(ends):
        if np.count_nonzero(series.present[before:last]) < 2:
            raise InputError(
                f"The given dates leave fewer than 2 values from {series.said(before + 1)} to "
                f"{series.said(last)}, too few for a slope. Move or remove a date.",
                "dates",
            )
