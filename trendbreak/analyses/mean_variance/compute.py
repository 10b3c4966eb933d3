"""From a `mean_variance` spec to its result."""

import math

from analytics.mean_variance.search import BUDGET, SELECTION_BUDGET, Models
from analytics.mean_variance.slow_testing import SlowExaminer
from analytics.mean_variance.slow_uncertainty import SlowUncertainty, is_mostly_memory, redated
from analytics.mean_variance.testing import KINDS
from analytics.mean_variance.uncertainty import ShortUncertainty
from analytics.noise.persistence import first_autocorrelation, too_persistent
from analytics.outliers import stray_values
from analytics.progress import report, stage
from trendbreak.analyses.mean_variance import records
from trendbreak.analyses.mean_variance.answer import JointAnswer
from trendbreak.analyses.mean_variance.cautions import advice
from trendbreak.analyses.mean_variance.examining import (
    PapersFindings,
    automatic_kinds,
    examiner_of,
    papers_findings,
    problems_at,
)
from trendbreak.analyses.mean_variance.headline import headline
from trendbreak.analyses.mean_variance.model import (
    bootstrap_reason,
    model_of,
    require_identified,
    require_residuals,
    trending_rival,
)
from trendbreak.analyses.mean_variance.result import MeanVarianceResult, SelectionStep
from trendbreak.analyses.mean_variance.spec import MeanVarianceSpec
from trendbreak.analyses.mean_variance.verdict import finding, verdict
from trendbreak.inputs import load_inputs
from trendbreak.noise import summary_of


def compute(spec: MeanVarianceSpec) -> MeanVarianceResult:
    inputs = load_inputs(spec)
    series, *regressors = inputs.series
    model = model_of(spec, series, regressors, seasonal=inputs.seasonal[0])
    regression, slow = model.regression, spec.noise == "slow"
    models = Models(regression, model.shortest, BUDGET if spec.grid else SELECTION_BUDGET)
    examiner = examiner_of(spec, model, models)
    report(0, "Searching for dates")
    if not model.most.n:  # otherwise every stretch is already known to be noisy
        require_residuals(model, models.fit(model.most))
    automatic = automatic_kinds(spec)
    selected = 0.05 if not automatic else 0.3 if spec.grid else 0.6
    with stage(0, selected):
        counts, steps = examiner.choose(model.most, automatic)
    with stage(selected, 0.9):
        papers = papers_findings(spec, model, models, counts) if slow else PapersFindings()
        models.raise_budget(BUDGET)
        fit = models.fit(counts)
        fit = redated(fit, examiner) if isinstance(examiner, SlowExaminer) else fit
        require_identified(model, fit)
        examiner.examine(problems_at(spec, model, counts, slow=slow))
    uncertainty = (
        SlowUncertainty(fit, examiner)
        if isinstance(examiner, SlowExaminer)
        else ShortUncertainty(fit, model.shortest, spec.level, spec.smoothing)
    )
    with stage(0.9, 1):
        breaks = records.breaks(model, fit, uncertainty.date_sets)
    reason = bootstrap_reason(spec, regression)
    limit_holds = not slow and (reason is None or spec.p_values == "asymptotic")
    tests = {
        problem: records.break_test(outcome, limit_holds, spec.noise)
        for problem, outcome in examiner.outcomes.items()
    }
    level, spread = fit.level_and_spread
    wanders = too_persistent(model.observations, regression.y - level, counts.m, slow=slow)
    may_lack_trend = not model.trend and (wanders or counts.m > 0 or (slow and not spec.trend))
    strays = stray_values(model.observations).tolist() if spec.version > 1 else []
    answer = JointAnswer(
        spec=spec,
        model=model,
        tests=list(tests.values()),
        selection=[
            SelectionStep(
                test=tests[step.outcome.problem], rejects=step.rejects, breaks=step.breaks
            )
            for step in steps
        ],
        breaks=breaks,
        coefficient_regimes=records.coefficient_regimes(model, fit, uncertainty.coefficients()),
        variance_regimes=records.variance_regimes(model, fit, uncertainty.variances()),
        exhaustive=models.found(counts).exhaustive,
        bootstrap_reason=reason,
        autocorrelation=first_autocorrelation(fit.standardised_residuals),
        evident_breaks={
            kind: examiner.evident_breaks(kind) if most or slow else 0
            for kind, most in zip(KINDS, model.most, strict=True)
        },
        short_regimes=models.has_short_regimes and not slow,
        wanders=wanders,
        tests_fast_part=slow and is_mostly_memory(fit),
        trend_log_odds=trending_rival(spec, model, regressors)[1] if may_lack_trend else -math.inf,
        strays=[model.date(t + 1) for t in strays],
        papers_counts=papers.counts,
    )
    scale, slow_noise = regression.scales[-1], None
    if isinstance(uncertainty, SlowUncertainty):
        noise, residuals = uncertainty.evened(scale)
        slow_noise = summary_of(noise, residuals, fit.weighted_design, spec.seed)
    return MeanVarianceResult(
        **inputs.common_fields(advice(answer)),
        headline=headline(answer),
        verdict=verdict(answer),
        finding=finding(answer),
        coefficient_dates=[model.date(date) for date in fit.partition.coefficient],
        variance_dates=[model.date(date) for date in fit.partition.variance],
        variances=[regime.variance for regime in answer.variance_regimes],
        log_likelihood=fit.log_likelihood,
        ssr=fit.sum_of_squares,
        exhaustive=answer.exhaustive,
        shortest_regime=model.shortest,
        tests=answer.tests,
        selection=answer.selection if automatic else None,
        bootstrap_reason=reason,
        breaks=breaks,
        coefficient_regimes=answer.coefficient_regimes,
        variance_regimes=answer.variance_regimes,
        fitted=regression.in_units(regression.y - fit.residuals).tolist(),
        level=regression.in_units(level).tolist(),
        spread=(scale * spread).tolist(),
        trend=model.trend,
        slow_noise=slow_noise,
        papers_tests=[records.break_test(one, True, "short") for one in papers.outcomes],
    )
