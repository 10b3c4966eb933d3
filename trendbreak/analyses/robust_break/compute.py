"""From a `robust_break` spec to its result."""

import math
from dataclasses import replace

from analytics.draws import monte_carlo_error, rejects
from analytics.noise.persistence import first_autocorrelation, too_persistent
from analytics.noise.slow import SlowNoise
from analytics.observations import Observations
from analytics.progress import stage
from analytics.robust_break import inference
from analytics.robust_break.calibration import Calibration
from analytics.robust_break.geometry import regressors
from analytics.robust_break.inference import Interval, Outcome, Search
from analytics.robust_break.judge import Judge
from analytics.robust_break.models import (
    ALTERNATIVES,
    FORMS,
    HYPOTHESES,
    LEAST_OBSERVATIONS,
    STATISTICS,
    Alternative,
    Hypothesis,
    TestForm,
    TestName,
)
from analytics.robust_break.power import SHIFT_MULTIPLES, persistence, power_for_noise_like
from analytics.robust_break.question import Question
from analytics.series import Series
from trendbreak.analyses.robust_break import critical_values
from trendbreak.analyses.robust_break.cautions import advice
from trendbreak.analyses.robust_break.checks import candidate_dates, require_testable
from trendbreak.analyses.robust_break.evidence import ShiftEvidence
from trendbreak.analyses.robust_break.headline import headline
from trendbreak.analyses.robust_break.result import (
    Coefficient,
    DatePath,
    Growth,
    Noise,
    OrdinaryWald,
    OtherNoises,
    Power,
    RobustBreakResult,
    ShiftTest,
    Tables,
)
from trendbreak.analyses.robust_break.spec import RobustBreakSpec
from trendbreak.analyses.robust_break.verdict import finding, verdict
from trendbreak.inputs import load_inputs
from trendbreak.noise import summary_of
from trendbreak.results import SlowNoiseSummary


def compute(spec: RobustBreakSpec) -> RobustBreakResult:
    require_testable(spec)
    inputs = load_inputs(spec, LEAST_OBSERVATIONS if spec.version > 1 else 0, strays=True)
    (series,) = inputs.series
    dates = candidate_dates(spec, series)
    search = inference.search_dates(series.values, spec.model, dates, known=spec.date is not None)
    slow, tail = spec.noise == "slow", 1 - spec.level
    with stage(0, 0.4):
        if search.known:
            tables = critical_values.for_known_date(spec.model, len(series), search.date)
        else:
            tables = critical_values.for_search(spec.model, len(series), spec.trim)
    question = Question(spec.null, spec.named_form, spec.alternative, tail)
    judge = Judge(search, question, tables, Observations.of(series), spec.draws, spec.seed)
    with stage(0.4, 0.6):
        calibration = judge.calibration(slow=slow)
    with stage(0.6, 0.7):
        union = _union(judge, slow) if spec.named_statistic == "union" else None
    with stage(0.7, 0.8):
        other_noises = _other_noises(spec, judge)
    wald_tests, t_tests = _tests(search, calibration, tail)
    wald, ordinary_p = inference.ordinary_wald(search, spec.null, spec.alternative)
    intervals = inference.confidence_intervals(search, calibration, spec.level)
    asked = (spec.null, spec.named_form, spec.alternative)
    at_edge = not search.known and search.date in (dates[0], dates[-1])
    evidence = ShiftEvidence(
        spec=spec,
        series=series,
        date=series.date(search.date),
        at_edge=at_edge,
        j=search.j,
        rivals={
            test.name: test
            for test in (wald_tests if spec.alternative == "two_sided" else t_tests)
            if (test.hypothesis, test.form, test.alternative) == asked
        },
        ordinary=OrdinaryWald(statistic=wald, p_value=ordinary_p),
        intervals=[_coefficient(series, interval) for interval in intervals],
        noise=Noise(
            autocorrelation=first_autocorrelation(search.residuals),
            persistence=persistence(search.j),
        ),
        power=_power(spec, judge),
        union=union,
        other_noises=other_noises,
        curves=too_persistent(judge.observations, search.residuals, 1, slow=True),
        freeing_trim=inference.freeing_trim(search) if at_edge else None,
        strays=inputs.strays,
    )
    return RobustBreakResult(
        **inputs.common_fields(advice(evidence)),
        headline=headline(evidence),
        verdict=verdict(evidence),
        finding=finding(evidence),
        date=evidence.date,
        j=search.j,
        j_at_date=search.at_date.j.item(),
        named_test=evidence.test,
        tests=[test for test in wald_tests if test.hypothesis == spec.model],
        partial_tests=[test for test in wald_tests if test.hypothesis != spec.model],
        t_tests=t_tests,
        ordinary_wald=evidence.ordinary,
        intervals=evidence.intervals,
        paths=[] if search.known else _paths(spec, series.date(dates[0]), search, calibration),
        fitted=search.fitted.tolist(),
        noise=evidence.noise,
        power=evidence.power,
        tables=Tables(
            shipped=critical_values.is_shipped(tables),
            replications=tables.replications,
            slow_draws=calibration.draws,
        ),
        other_noises=other_noises,
        slow_noise=_noise_summary(judge) if slow else None,
    )


def _union(judge: Judge, slow: bool) -> ShiftTest:
    union, question = judge.union(slow=slow), judge.question
    smaller = union.smaller_p(judge.evidence).item()
    p, statistic = union.p(smaller), -math.log10(smaller)
    draws = judge.draws if judge.has_draws else judge.tables.replications
    return ShiftTest(
        name="union",
        form=question.form,
        hypothesis=question.null,
        alternative=question.alternative,
        unscaled=statistic,
        b=0.0,
        statistic=statistic,
        critical_value=-math.log10(union.member_level),
        rejects=rejects(p.value, 1 - question.tail),
        p_value=p.value,
        p_bound=p.bound,
        p_error=monte_carlo_error(p.value, draws),
    )


def _other_noises(spec: RobustBreakSpec, judge: Judge) -> OtherNoises | None:
    if not judge.has_draws or (spec.version == 1 and spec.noise == "short"):
        return None
    return OtherNoises(
        p_value=judge.p_value(spec.named_statistic, slow=spec.noise != "slow"),
        without_walks=judge.p_value_without_walks(),
    )


def _noise_summary(judge: Judge) -> SlowNoiseSummary | None:
    """In the series' own units."""
    search, noise = judge.search, judge.slow_noise
    if isinstance(noise, SlowNoise):
        noise = replace(noise, sums=noise.sums * search.scale**2)
    columns = regressors(search.fits.model, search.fits.length, search.date)
    return summary_of(noise, search.residuals * search.scale, columns, judge.seed)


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
                p_error=monte_carlo_error(
                    outcome.p.value, calibration.draws or calibration.replications
                ),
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


def _power(spec: RobustBreakSpec, judge: Judge) -> Power | None:
    if not (spec.power and spec.draws):
        return None
    slow = spec.noise == "slow"
    union = judge.union(slow=slow) if spec.named_statistic == "union" else None
    with stage(0.8, 1):
        rates, j_p_value = power_for_noise_like(
            judge.search,
            judge.question,
            judge.calibration(slow=slow),
            spec.draws,
            spec.seed,
            judge.slow_noise if slow else None,
            union,
        )
    names: tuple[TestName, ...] = (*STATISTICS, "union") if union else STATISTICS
    return Power(
        multiples=list(SHIFT_MULTIPLES),
        j_p_value=j_p_value,
        rates=dict(zip(names, rates.T.tolist(), strict=True)),
    )
