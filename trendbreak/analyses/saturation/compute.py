"""From a `saturation` spec to its result."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Ints
from analytics.draws import can_reject, simulated_p_value
from analytics.noise.persistence import too_persistent
from analytics.observations import Observations
from analytics.progress import report, stage
from analytics.saturation import estimates, simulation
from analytics.saturation.automatic import Searched, TermChoice
from analytics.saturation.background import Background, trend_in_disguise
from analytics.saturation.diagnostics import encompassing_p_values, residual_tests
from analytics.saturation.estimates import Event, Fit, fit_of
from analytics.saturation.simulation import Detections
from analytics.saturation.split_half import SplitHalf
from analytics.saturation.swings import Swings, crowd_the_record, is_brief, pile_up, swings_of
from analytics.series import Series
from trendbreak.analyses.saturation.answer import EventsAnswer
from trendbreak.analyses.saturation.cautions import cautions
from trendbreak.analyses.saturation.eruptions import KnownEruptions, compare, known_eruptions
from trendbreak.analyses.saturation.forecasts import forecasts_through
from trendbreak.analyses.saturation.headline import headline
from trendbreak.analyses.saturation.result import (
    Chance,
    ChosenTerms,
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
from trendbreak.analyses.saturation.terms import search_with, terms_of
from trendbreak.analyses.saturation.verdict import finding, verdict
from trendbreak.inputs import load_inputs
from trendbreak.noise import summary_of
from trendbreak.results import SlowNoiseSummary

_FEW_DRAWS = 10
_ENOUGH_FOR_A_TEST = 39
_VALUES_DRAWN_UNASKED = 10_000
_LIMITS_OF_WORK = 10  # for all the draws of one simulation; draws not asked for get one
_NOT_IN_THE_RESULT = ("spec", "series", "clear_of_short_noise", "wandering", "crowded", "strays")


def compute(spec: SaturationSpec) -> SaturationResult:
    # A passing shape is there to find what a stray value looks like.
    inputs = load_inputs(spec, strays=all(shape in ("step", "trend") for shape in spec.shapes))
    series, *regressors = inputs.series
    least = terms_of(spec, series, regressors)
    report(0, "Searching")
    choice = TermChoice(
        series.values, least, int(series.frequency), spec.ar == "auto", spec.trend == "auto"
    )
    done = search_with(spec, choice)
    fit, terms, engine = done.fit, done.terms, done.search.engine
    first_year = series.start.shifted(terms.ar).year
    known = known_eruptions(spec.eruptions, first_year, series.end.year) if spec.eruptions else None
    disguised = trend_in_disguise(fit)
    clear = np.setdiff1d(done.clear, disguised)
    crowded = spec.noise == "slow" and (pile_up if fit.exact else crowd_the_record)(
        fit.regression, clear
    )
    clear = clear[:0] if crowded else clear
    swings = _swings(spec, series, done, clear)
    with stage(0.05, 0.6 if spec.detection_draws else 0.95):
        chance = _chance(spec, done, swings)
    with stage(0.6, 0.95):
        detections = _detections(spec, series, done)
    found = _Found(spec, series, fit, swings.clear if swings else clear, detections, known)
    indicators = [found.indicator(event) for event in fit.events]
    coolings = sorted(
        {event.position for event, one in zip(fit.events, indicators, strict=True) if one.cooling}
    )
    with stage(0.95, 1):
        comparison = compare(spec, series, known, coolings, terms.ar) if known else None
    forecasts = None
    if spec.forecast:
        dates = known.positions(series).tolist() if known else coolings
        shapes = fit.regression.problem.shapes
        forecasts = forecasts_through(series, dates, shapes, listed=bool(known))
    answer = EventsAnswer(
        spec=spec,
        series=series,
        indicators=indicators,
        shapes=_shapes(spec, fit),
        settled=done.selected.settled,
        steady_trend=bool(disguised.size),
        chance=chance,
        noise=_noise(terms.ar, done.background) if done.background else None,
        diagnostics=_diagnostics(fit, done.selected.set_aside),
        detection=_detection(detections) if detections else None,
        comparison=comparison,
        forecasts=forecasts,
        terms=ChosenTerms(ar=terms.ar, trend=terms.trend, bends=terms.bends),
        clear_of_short_noise=len(clear),
        wandering=_wandering(spec, series, done.background),
        crowded=crowded,
        strays=inputs.strays,
    )
    notes = [known.note] if known and known.note else []
    return SaturationResult(
        **inputs.common_fields([*cautions(answer), *notes]),
        **{key: value for key, value in vars(answer).items() if key not in _NOT_IN_THE_RESULT},
        headline=headline(answer),
        verdict=verdict(answer),
        finding=finding(answer),
        ssr=fit.ssr,
        sigma=fit.sigma,
        forced=_forced(fit, regressors),
        fitted=_fitted(fit),
        encompassing=_encompassing(spec, fit),
        steps=_steps(series, fit, engine) if isinstance(engine, SplitHalf) else None,
        slow_noise=_summary(spec, series, swings) if swings else None,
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
            settled_size=estimates.settled_size(fit, event),
        )


def _swings(spec: SaturationSpec, series: Series, done: Searched, clear: Ints) -> Swings | None:
    """Without draws, slow noise is needed only to test the events that are not brief."""
    spacing, regression = 1 / series.frequency, done.fit.regression
    brief = all(is_brief(regression.problem.shape_of(one), spacing) for one in clear)
    if spec.noise == "short" or done.fit.exact or (brief and not spec.draws):
        return None
    return swings_of(series.values, spacing, regression, clear, spec.level)


def _summary(spec: SaturationSpec, series: Series, swings: Swings) -> SlowNoiseSummary | None:
    dated = replace(swings.noise, observations=Observations.of(replace(series, errors=None)))
    return summary_of(dated, swings.residuals, swings.regressors, spec.seed)


def _wandering(spec: SaturationSpec, series: Series, background: Background | None) -> bool:
    if background is None:
        return False
    observations = Observations.evenly(background.residuals, 1 / series.frequency)
    return too_persistent(observations, background.residuals, slow=spec.noise == "slow")


def _chance(spec: SaturationSpec, done: Searched, swings: Swings | None) -> Chance | None:
    search, selected, background = done.search, done.selected, done.background
    if background is None:
        return None
    asked = spec.chance_draws
    if asked == "auto":
        asked = selected.repeats_within(1, _unasked_draws(done, background, swings))
    asked = selected.repeats_within(_LIMITS_OF_WORK, asked) if spec.draws else 0
    draws = search.affordable(asked, new_lags=bool(swings and done.terms.ar))
    if draws < 2:
        expected = simulation.nominal_count(search, background.persistence)
        return Chance(expected=expected, standard_error=None, draws=0, p_value=None)
    if swings:
        counts = simulation.chance_counts_in_swings(
            search, done.terms, swings.noise, draws, spec.seed
        )
    else:
        counts = simulation.chance_counts(search, background.noise, draws, spec.seed)
    p_value = simulated_p_value(len(selected.members), counts)
    return Chance(
        expected=counts.mean(),
        standard_error=counts.std(ddof=1) / draws**0.5,
        draws=draws,
        p_value=p_value if can_reject(draws, spec.level) else None,
    )


def _unasked_draws(done: Searched, background: Background, swings: Swings | None) -> int:
    """The formula for chance knows no slow noise, and fails where red noise meets a step."""
    problem = done.search.problem
    if swings:
        return min(max(_VALUES_DRAWN_UNASKED // problem.length, _FEW_DRAWS), _ENOUGH_FOR_A_TEST)
    lasting = not all(shape.passing for shape in problem.shapes)
    return _FEW_DRAWS if lasting and background.noise.order else 0


def _detections(spec: SaturationSpec, series: Series, done: Searched) -> Detections | None:
    if not (spec.draws and spec.detection_draws):
        return None
    noise = spec.added_noise * done.fit.regression.scale
    asked = done.selected.repeats_within(_LIMITS_OF_WORK, spec.detection_draws)
    draws = done.search.affordable(asked, new_lags=done.terms.ar > 0)
    return simulation.detections(series.values, done.terms, done.search, noise, draws, spec.seed)


def _detection(found: Detections) -> Detection:
    return Detection(
        draws=len(found.found), noise=found.noise, frequencies=found.by_date().tolist()
    )


def _noise(ar: int, background: Background) -> Noise:
    lags = background.further_lags
    return Noise(
        autocorrelation=background.persistence,
        ar_order=background.noise.order,
        suggested_ar=min(ar + lags, 48) if lags and ar < 48 else None,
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


def _forced(fit: Fit, regressors: list[Series]) -> list[ForcedTerm]:
    terms = fit.regression.terms
    lags = [f"Lag {lag}" for lag in range(1, terms.ar + 1)]
    bends = [f"Bend {count} of the trend" for count in range(1, terms.bends + 1)]
    names = ["Constant", *["Trend"] * terms.trend, *lags, *(one.name for one in regressors), *bends]
    return [
        ForcedTerm(name=name, coefficient=coefficient, standard_error=error)
        for name, coefficient, error in zip(names, fit.forced, fit.forced_errors, strict=True)
    ]


def _fitted(fit: Fit) -> list[float | None]:
    return [*[None] * fit.regression.terms.ar, *fit.fitted.tolist()]


def _diagnostics(fit: Fit, set_aside: Collection[str]) -> list[Diagnostic]:
    return [
        Diagnostic(**test._asdict(), set_aside=test.name in set_aside)
        for test in residual_tests(fit.model.residuals, fit.regression.terms.ar)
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
