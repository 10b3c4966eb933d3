"""From a `saturation` spec to its result."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Ints
from analytics.draws import simulated_p_value
from analytics.progress import report, stage
from analytics.saturation import estimates, simulation
from analytics.saturation.background import Background, background_of, trend_in_disguise
from analytics.saturation.diagnostics import encompassing_p_values, residual_tests
from analytics.saturation.estimates import Event, Fit, fit_of
from analytics.saturation.regression import regression_of
from analytics.saturation.search import Search, Selected, Strategy
from analytics.saturation.simulation import Detections
from analytics.saturation.split_half import SplitHalf
from analytics.series import Series
from trendbreak.analyses.saturation.cautions import cautions
from trendbreak.analyses.saturation.eruptions import KnownEruptions, compare, known_eruptions
from trendbreak.analyses.saturation.forecasts import forecasts_through
from trendbreak.analyses.saturation.result import (
    Chance,
    Detection,
    Diagnostic,
    Encompassing,
    ForcedTerm,
    Indicator,
    Noise,
    SaturationResult,
    SearchedShape,
    Step,
)
from trendbreak.analyses.saturation.shapes import is_volcanic, title_of
from trendbreak.analyses.saturation.spec import SaturationSpec
from trendbreak.analyses.saturation.terms import terms_of
from trendbreak.analyses.saturation.verdict import Answer, finding, verdict
from trendbreak.inputs import load_inputs

_FEW_DRAWS = 10
_LIMITS_OF_WORK = 10  # for all the draws of one simulation; draws not asked for get one


def compute(spec: SaturationSpec) -> SaturationResult:
    inputs = load_inputs(spec)
    series, *regressors = inputs.series
    regression = regression_of(series.values, terms_of(spec, series, regressors))
    first_year = series.start.shifted(spec.ar).year
    known = known_eruptions(spec.eruptions, first_year, series.end.year) if spec.eruptions else None
    report(0, "Searching")
    strategy = Strategy(spec.search, spec.alpha, spec.penalty, spec.diagnostics)
    search = Search(regression.problem, strategy, spec.ar)
    selected = search(regression.values)
    fit = fit_of(regression, selected.members)
    background = None if fit.exact else background_of(fit, spec.level)
    with stage(0.05, 0.6 if spec.detection_draws else 0.95):
        chance = _chance(spec, search, background, selected) if background else None
    with stage(0.6, 0.95):
        detections = _detections(spec, series, fit, search, selected)
    disguised = trend_in_disguise(fit)
    clear = np.setdiff1d(background.clear if background else selected.members, disguised)
    found = _Found(spec, series, fit, clear, detections, known)
    indicators = [found.indicator(event) for event in fit.events]
    coolings = sorted(
        {event.position for event, one in zip(fit.events, indicators, strict=True) if one.cooling}
    )
    with stage(0.95, 1):
        comparison = compare(spec, series, known, coolings) if known else None
    forecasts = None
    if spec.forecast:
        dates = known.positions(series).tolist() if known else coolings
        forecasts = forecasts_through(series, dates, regression.problem.shapes, listed=bool(known))
    answer = Answer(
        spec=spec,
        series=series,
        indicators=indicators,
        shapes=_shapes(spec, fit),
        settled=selected.settled,
        steady_trend=bool(disguised.size),
        chance=chance,
        noise=_noise(spec, background) if background else None,
        diagnostics=_diagnostics(spec, fit, selected.set_aside),
        detection=_detection(detections) if detections else None,
        comparison=comparison,
        forecasts=forecasts,
    )
    shown = {key: value for key, value in vars(answer).items() if key not in ("spec", "series")}
    return SaturationResult(
        **inputs.common_fields(
            [*cautions(answer), *([known.note] if known and known.note else [])]
        ),
        **shown,
        verdict=verdict(answer),
        finding=finding(answer),
        ssr=fit.ssr,
        sigma=fit.sigma,
        forced=_forced(spec, fit, regressors),
        fitted=_fitted(fit),
        encompassing=_encompassing(spec, fit),
        steps=_steps(series, fit, search.engine) if isinstance(search.engine, SplitHalf) else None,
    )


@dataclass(frozen=True)
class _Found:
    """All that is known about the selected events."""

    spec: SaturationSpec
    series: Series
    fit: Fit
    clear: Ints
    detections: Detections | None
    known: KnownEruptions | None

    def indicator(self, event: Event) -> Indicator:
        spec, series, fit, again = self.spec, self.series, self.fit, self.detections
        peak, shape = estimates.peak_effect(fit, event), event.candidate // len(fit.fitted)
        eruption = power = None
        if self.known and peak is not None and peak < 0:
            eruption = self.known.likeliest(
                series.start.shifted(event.position).year, spec.tolerance
            )
        if event.t is not None and event.shape.passing:
            power = estimates.mistimed_power(event.shape, event.t, spec.alpha).tolist()
        by_t_test = spec.search != "lasso"
        rivals = estimates.rival_positions(fit, event, spec.level)
        return Indicator(
            shape=event.shape.name,
            date=series.date(event.position + 1),
            coefficient=event.size,
            t=event.t,
            standard_error=event.standard_error,
            corrected_coefficient=estimates.corrected_size(event, spec.alpha)
            if by_t_test
            else None,
            peak=peak,
            clear=event.candidate in self.clear,
            near_dates=[series.date(position + 1) for position in rivals.tolist()],
            power=power,
            detection_frequency=again and again.near(shape, event.position, 0),
            detection_frequency_within_one=again and again.near(shape, event.position, 1),
            eruption=(eruption.name or None) if eruption else None,
            eruption_year=eruption.year if eruption else None,
        )


def _chance(
    spec: SaturationSpec, search: Search, background: Background, selected: Selected
) -> Chance:
    asked, count = spec.chance_draws, len(selected.members)
    if asked == "auto":  # the formula fails where red noise meets a lasting shape
        lasting = not all(shape.passing for shape in search.problem.shapes)
        asked = selected.repeats_within(1, _FEW_DRAWS) if lasting and background.noise.order else 0
    draws = search.affordable(selected.repeats_within(_LIMITS_OF_WORK, asked)) if spec.draws else 0
    if draws < 2:
        expected = simulation.nominal_count(search, background.persistence)
        return Chance(expected=expected, standard_error=None, draws=0, p_value=None)
    counts = simulation.chance_counts(search, background.noise, draws, spec.seed)
    can_reject = (draws + 1) * (1 - spec.level) > 1 - 1e-9
    return Chance(
        expected=counts.mean(),
        standard_error=counts.std(ddof=1) / draws**0.5,
        draws=draws,
        p_value=simulated_p_value(count, counts) if can_reject else None,
    )


def _detections(
    spec: SaturationSpec, series: Series, fit: Fit, search: Search, selected: Selected
) -> Detections | None:
    if not (spec.draws and spec.detection_draws):
        return None
    noise, terms = spec.added_noise * fit.regression.scale, fit.regression.terms
    asked = selected.repeats_within(_LIMITS_OF_WORK, spec.detection_draws)
    draws = search.affordable(asked, new_lags=spec.ar > 0)
    return simulation.detections(series.values, terms, search, noise, draws, spec.seed)


def _detection(found: Detections) -> Detection:
    return Detection(
        draws=len(found.found), noise=found.noise, frequencies=found.by_date().tolist()
    )


def _noise(spec: SaturationSpec, background: Background) -> Noise:
    lags = background.further_lags
    return Noise(
        autocorrelation=background.persistence,
        ar_order=background.noise.order,
        suggested_ar=min(spec.ar + lags, 48) if lags and spec.ar < 48 else None,
    )


def _shapes(spec: SaturationSpec, fit: Fit) -> list[SearchedShape]:
    return [
        SearchedShape(
            name=shape.name,
            title=title_of(given),
            profile=shape.profile.tolist() if shape.passing else None,
            volcanic=is_volcanic(given),
        )
        for given, shape in zip(spec.shapes, fit.regression.problem.shapes, strict=True)
    ]


def _forced(spec: SaturationSpec, fit: Fit, regressors: list[Series]) -> list[ForcedTerm]:
    lags = [f"Lag {lag}" for lag in range(1, spec.ar + 1)]
    names = ["Constant", *["Trend"] * spec.trend, *lags, *(one.name for one in regressors)]
    return [
        ForcedTerm(name=name, coefficient=coefficient, standard_error=error)
        for name, coefficient, error in zip(names, fit.forced, fit.forced_errors, strict=True)
    ]


def _fitted(fit: Fit) -> list[float | None]:
    return [*[None] * fit.regression.terms.ar, *fit.fitted.tolist()]


def _diagnostics(spec: SaturationSpec, fit: Fit, set_aside: Collection[str]) -> list[Diagnostic]:
    return [
        Diagnostic(**test._asdict(), set_aside=test.name in set_aside)
        for test in residual_tests(fit.model.residuals, spec.ar)
    ]


def _encompassing(spec: SaturationSpec, fit: Fit) -> Encompassing | None:
    if fit.exact:
        return None
    p_values = encompassing_p_values(fit.regression.problem, fit.model)
    return Encompassing(blocks=len(p_values), rejected=int((p_values < spec.alpha).sum()))


def _steps(series: Series, fit: Fit, search: SplitHalf) -> list[Step]:
    regression = fit.regression
    length, ar = regression.problem.length, regression.terms.ar

    def dates(candidates: Ints) -> list[str]:
        return [series.date(ar + position + 1) for position in np.unique(candidates % length)]

    def title(included: Ints) -> str:
        half = "First half" if included[0] % length < length // 2 else "Second half"
        several = len(regression.problem.shapes) > 1
        return f"{half}, {regression.problem.shape_of(included[0]).name}" if several else half

    cuts = search.cuts(regression.values)
    return [
        Step(
            title="Union" if cut is cuts[-1] else title(cut.included),
            included=dates(cut.included),
            retained=dates(cut.retained),
            fitted=_fitted(fit_of(regression, cut.retained)),
        )
        for cut in cuts
    ]
