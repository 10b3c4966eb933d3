"""From a `robust_break` spec to its result."""

from analytics.draws import monte_carlo_error
from analytics.long_run_variance import autocorrelations
from analytics.progress import stage
from analytics.robust_break import inference
from analytics.robust_break.calibration import Calibration
from analytics.robust_break.inference import Interval, Outcome, Search
from analytics.robust_break.models import (
    ALTERNATIVES,
    FORMS,
    HYPOTHESES,
    STATISTICS,
    Alternative,
    Hypothesis,
    TestForm,
)
from analytics.robust_break.power import (
    SHIFT_MULTIPLES,
    Question,
    persistence,
    power_for_noise_like,
)
from analytics.series import Series
from trendbreak.analyses.robust_break import critical_values
from trendbreak.analyses.robust_break.cautions import cautions
from trendbreak.analyses.robust_break.checks import candidate_dates, require_testable
from trendbreak.analyses.robust_break.result import (
    Coefficient,
    DatePath,
    Growth,
    Noise,
    OrdinaryWald,
    Power,
    RobustBreakResult,
    ShiftTest,
    Tables,
)
from trendbreak.analyses.robust_break.spec import RobustBreakSpec
from trendbreak.analyses.robust_break.verdict import Answer, finding, verdict
from trendbreak.inputs import load_inputs


def compute(spec: RobustBreakSpec) -> RobustBreakResult:
    require_testable(spec)
    inputs = load_inputs(spec)
    (series,) = inputs.series
    dates = candidate_dates(spec, series)
    search = inference.search_dates(series.values, spec.model, dates, known=spec.date is not None)
    with stage(0, 0.8 if spec.power else 1):
        if search.known:
            calibration = critical_values.for_known_date(spec.model, len(series), search.date)
        else:
            calibration = critical_values.for_search(spec.model, len(series), spec.trim)
    wald_tests, t_tests = _tests(search, calibration, 1 - spec.level)
    wald, ordinary_p = inference.ordinary_wald(search, spec.null, spec.alternative)
    intervals = inference.confidence_intervals(search, calibration, spec.level)
    asked = (spec.null, spec.named_form, spec.alternative)
    answer = Answer(
        spec=spec,
        series=series,
        date=series.date(search.date),
        at_edge=not search.known and search.date in (dates[0], dates[-1]),
        j=search.j,
        rivals={
            test.name: test
            for test in (wald_tests if spec.alternative == "two_sided" else t_tests)
            if (test.hypothesis, test.form, test.alternative) == asked
        },
        ordinary=OrdinaryWald(statistic=wald, p_value=ordinary_p),
        intervals=[_coefficient(series, interval) for interval in intervals],
        noise=Noise(
            autocorrelation=autocorrelations(search.residuals, 1)[0],
            persistence=persistence(search.j),
        ),
        power=_power(spec, search, calibration),
    )
    return RobustBreakResult(
        **inputs.common_fields(cautions(answer)),
        verdict=verdict(answer),
        finding=finding(answer),
        date=answer.date,
        j=search.j,
        j_at_date=search.at_date.j.item(),
        named_test=answer.test,
        tests=[test for test in wald_tests if test.hypothesis == spec.model],
        partial_tests=[test for test in wald_tests if test.hypothesis != spec.model],
        t_tests=t_tests,
        ordinary_wald=answer.ordinary,
        intervals=answer.intervals,
        paths=[] if search.known else _paths(spec, series.date(dates[0]), search, calibration),
        fitted=search.fitted.tolist(),
        noise=answer.noise,
        power=answer.power,
        tables=Tables(
            shipped=critical_values.is_shipped(calibration), replications=calibration.replications
        ),
    )


def _tests(
    search: Search, calibration: Calibration, tail: float
) -> tuple[list[ShiftTest], list[ShiftTest]]:
    """Every test in Wald form, and every one in t form."""

    def records(
        outcomes: list[Outcome], null: Hypothesis, form: TestForm, alternative: Alternative
    ) -> list[ShiftTest]:
        return [
            ShiftTest(
                name=name,
                form=form,
                hypothesis=null,
                alternative=alternative,
                unscaled=outcome.unscaled,
                b=outcome.b,
                statistic=outcome.statistic,
                critical_value=outcome.critical_value,
                rejects=outcome.rejects,
                p_value=outcome.p.value,
                p_bound=outcome.p.bound,
                p_error=monte_carlo_error(outcome.p.value, calibration.replications),
            )
            for name, outcome in zip(STATISTICS, outcomes, strict=True)
        ]

    forms: tuple[TestForm, ...] = ("known",) if search.known else FORMS
    wald_tests, t_tests = [], []
    for null in HYPOTHESES[search.fits.model]:
        for form in forms:
            outcomes = inference.wald_tests(search, calibration, null, form, tail)
            wald_tests += records(outcomes, null, form, "two_sided")
        for alternative in ALTERNATIVES if null != "both" else ():
            outcomes = inference.t_tests(search, calibration, null, alternative, tail)
            t_tests += records(outcomes, null, "known" if search.known else "sup", alternative)
    return wald_tests, t_tests


def _coefficient(series: Series, found: Interval) -> Coefficient:
    def times(factor: float) -> Growth:
        estimate, margin = found.estimate * factor, found.margin
        if margin is None:
            return Growth(estimate=estimate, interval=None)
        bounds = (estimate - margin * factor, estimate + margin * factor)
        return Growth(estimate=estimate, interval=bounds)

    is_slope = found.parameter.startswith("slope")
    reported = times(series.periods_per_decade if is_slope else 1)
    return Coefficient(
        parameter=found.parameter,
        name=found.statistic,
        estimate=reported.estimate,
        interval=reported.interval,
        growth_per_year=times(100 * series.frequency) if is_slope and series.logged else None,
    )


def _paths(
    spec: RobustBreakSpec, start: str, search: Search, calibration: Calibration
) -> list[DatePath]:
    paths = inference.along_dates(search, calibration, spec.null, spec.alternative, 1 - spec.level)
    return [
        DatePath(name=name, start=start, values=values.tolist(), critical_value=critical)
        for name, (values, critical) in zip(STATISTICS, paths, strict=True)
    ]


def _power(spec: RobustBreakSpec, search: Search, calibration: Calibration) -> Power | None:
    if not (spec.power and spec.draws):
        return None
    question = Question(spec.null, spec.named_form, spec.alternative, 1 - spec.level)
    with stage(0.8, 1):
        rates, j_p_value = power_for_noise_like(
            search, question, calibration, spec.draws, spec.seed
        )
    return Power(
        multiples=list(SHIFT_MULTIPLES),
        j_p_value=j_p_value,
        rates=dict(zip(STATISTICS, rates.T.tolist(), strict=True)),
    )
