"""From a `trend` spec to its result."""

from dataclasses import asdict
from functools import cache
from itertools import pairwise

from analytics.errors import InputError
from analytics.long_run_variance import autocorrelations
from analytics.progress import report, stage
from analytics.sample import require_length
from analytics.series import Series
from analytics.trend.asymptotic import Margins
from analytics.trend.fit import Dates, TrendFit, fit_at
from analytics.trend.inference import DateInference, Inference, infer
from analytics.trend.noise import Resampling, near_unit_root
from analytics.trend.search import LEAST_REGIME, best_dates
from analytics.trend.selection import Selection, most_to_try, select_breaks
from analytics.trimming import require_room, shortest_regime
from trendbreak.analyses.trend.cautions import cautions
from trendbreak.analyses.trend.result import (
    Band,
    Break,
    CountEvidence,
    DateProfile,
    Interval,
    Noise,
    Segment,
    TrendResult,
)
from trendbreak.analyses.trend.spec import TrendSpec
from trendbreak.analyses.trend.verdict import Answer, finding, verdict
from trendbreak.inputs import load_inputs

LEAST_OBSERVATIONS = 8


def compute(spec: TrendSpec) -> TrendResult:
    inputs = load_inputs(spec, LEAST_OBSERVATIONS)
    (series,) = inputs.series
    values = series.values
    resampling = Resampling(spec.draws, spec.seed, spec.scheme, spec.ar_order, spec.block_length)
    selection, shortest = None, None
    if spec.dates:
        fit, exhaustive = fit_at(values, _given_dates(series, spec.dates)), True
    elif spec.breaks == "auto":
        shortest = shortest_regime(len(series), spec.trim, LEAST_REGIME)
        most = most_to_try(len(series), shortest, spec.max_breaks)
        with stage(0, 0.7):
            selection = select_breaks(values, most, shortest, spec.level, resampling)
        fit, exhaustive = selection.fits[selection.breaks], selection.exhaustive[selection.breaks]
    else:
        shortest = require_room(spec.breaks, len(series), spec.trim, LEAST_REGIME)
        report(0, "Searching for dates")
        found = best_dates(values, spec.breaks, shortest)
        fit, exhaustive = fit_at(values, found.dates), found.exhaustive
    with stage(0.7 if selection else 0.05, 1):
        inference = infer(values, fit, shortest, spec.level, spec.smoothing, resampling)
    answer = Answer(
        spec=spec,
        series=series,
        breaks=_breaks(series, fit, inference),
        segments=_segments(series, fit, inference),
        selection=_evidence(series, selection) if selection else None,
        noise=_noise(fit, inference),
        noise_free=fit.noise_free,
        exhaustive=exhaustive,
    )
    return TrendResult(
        **inputs.common_fields(cautions(answer)),
        verdict=verdict(answer),
        finding=finding(answer),
        ssr=fit.ssr,
        exhaustive=exhaustive,
        exhaustive_draws=inference.bootstrap.exhaustive if inference.bootstrap else None,
        breaks=answer.breaks,
        segments=answer.segments,
        selection=answer.selection,
        fitted=fit.fitted.tolist(),
        band=_band(fit, inference.margins),
        noise=answer.noise,
        noise_free=fit.noise_free,
    )


def _given_dates(series: Series, given: list[str]) -> Dates:
    dates = sorted(series.position(date, "dates") for date in given)
    length = len(series)
    for date in dates:
        if date in (1, length):
            raise InputError(
                f"A break in {series.date(date)} leaves no slope to measure on one side of it. "
                f"Give dates from {series.date(2)} to {series.date(length - 1)}.",
                "dates",
            )
    for date, following in pairwise(dates):
        if date == following:
            raise InputError(f"The date {series.date(date)} is given twice. Remove one.", "dates")
    require_length(series, len(dates) + 4, f"A trend with {len(dates)} given dates", "dates")
    return tuple(dates)


def _breaks(series: Series, fit: TrendFit, inference: Inference) -> list[Break]:
    headline, known = inference.margins, inference.known_date_margins
    breaks = []
    name = cache(series.date)  # the sets of a monthly series overlap, by thousands of dates
    for j, (date, change) in enumerate(zip(fit.dates, fit.slope_changes, strict=True)):
        found = inference.dates[j] if inference.dates else None
        members = found.confidence_set if found else None
        normal = found.normal_interval if found else None
        breaks.append(
            Break(
                date=series.date(date),
                confidence_set=None if members is None else list(map(name, members.tolist())),
                normal_interval=normal and (series.date(normal.first), series.date(normal.last)),
                normal_interval_clipped=normal is not None and normal.clipped,
                profile=found and _profile(series, found),
                slope_change=change * series.periods_per_decade,
                slope_change_interval=headline and _per_decade(series, change, headline.changes[j]),
                slope_change_interval_known_dates=(
                    known and _per_decade(series, change, known.changes[j])
                ),
            )
        )
    return breaks


def _profile(series: Series, found: DateInference) -> DateProfile:
    return DateProfile(
        start=series.date(found.profile.first),
        ratios=found.profile.ratios.tolist(),
        critical_value=found.critical_value,
        exact=found.profile.exact,
    )


def _segments(series: Series, fit: TrendFit, inference: Inference) -> list[Segment]:
    headline, known = inference.margins, inference.known_date_margins
    regimes = pairwise((0, *fit.dates, len(series)))
    return [
        Segment(
            start=series.date(before + 1),
            end=series.date(last),
            slope=slope * series.periods_per_decade,
            interval=headline and _per_decade(series, slope, headline.slopes[j]),
            interval_known_dates=known and _per_decade(series, slope, known.slopes[j]),
        )
        for j, ((before, last), slope) in enumerate(zip(regimes, fit.slopes, strict=True))
    ]


def _per_decade(series: Series, slope: float, margin: float) -> Interval:
    periods = series.periods_per_decade
    return (slope - margin) * periods, (slope + margin) * periods


def _band(fit: TrendFit, margins: Margins | None) -> Band | None:
    if margins is None:
        return None
    return Band(low=(fit.fitted - margins.band).tolist(), high=(fit.fitted + margins.band).tolist())


def _evidence(series: Series, selection: Selection) -> list[CountEvidence]:
    rows = []
    for breaks, (fit, criteria) in enumerate(zip(selection.fits, selection.criteria, strict=True)):
        test = selection.tests[breaks] if breaks < len(selection.tests) else None
        rows.append(
            CountEvidence(
                breaks=breaks,
                dates=[series.date(date) for date in fit.dates],
                ssr=fit.ssr,
                **(asdict(criteria) if criteria else {"bic": None, "lwz": None}),
                statistic=test and test.statistic,
                p_bootstrap=test and test.p_value,
            )
        )
    return rows


def _noise(fit: TrendFit, inference: Inference) -> Noise:
    drawn = inference.bootstrap
    return Noise(
        bandwidth=inference.bandwidth,
        long_run_variance=inference.long_run_variance,
        autocorrelation=0.0 if fit.noise_free else autocorrelations(fit.residuals, 1)[0],
        ar_order=drawn.ar_order if drawn else None,
        block_length=drawn.block_length if drawn else None,
        near_unit_root=not fit.noise_free and near_unit_root(fit),
    )
