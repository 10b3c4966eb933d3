"""From a `mean_variance` spec to its result."""

import numpy as np

from analytics.arrays import Floats
from analytics.long_run_variance import autocorrelations
from analytics.mean_variance import uncertainty
from analytics.mean_variance.asymptotic import Limits
from analytics.mean_variance.fit import Fit
from analytics.mean_variance.likelihood import COEFFICIENT, VARIANCE
from analytics.mean_variance.problems import CUSUM_OF_SQUARES, grid_of_problems, own_problems
from analytics.mean_variance.regression import Counts, by_period, regimes
from analytics.mean_variance.search import BUDGET, SELECTION_BUDGET, Models
from analytics.mean_variance.statistics import Statistics
from analytics.mean_variance.testing import Examiner, Outcome, Step, chosen
from analytics.progress import report, stage
from trendbreak.analyses.mean_variance.cautions import cautions
from trendbreak.analyses.mean_variance.limit_tables import limit_draws
from trendbreak.analyses.mean_variance.model import (
    Model,
    bootstrap_reason,
    model_of,
    require_identified,
    require_residuals,
)
from trendbreak.analyses.mean_variance.result import (
    Break,
    BreakTest,
    Coefficient,
    CoefficientRegime,
    MeanVarianceResult,
    SelectionStep,
    VarianceRegime,
)
from trendbreak.analyses.mean_variance.spec import MeanVarianceSpec
from trendbreak.analyses.mean_variance.verdict import KINDS, Answer, finding, verdict
from trendbreak.inputs import load_inputs


def compute(spec: MeanVarianceSpec) -> MeanVarianceResult:
    inputs = load_inputs(spec)
    model = model_of(spec, inputs.series[0], inputs.series[1:])
    regression = model.regression
    report(0, "Searching for dates")
    models = Models(regression, model.shortest, BUDGET if spec.grid else SELECTION_BUDGET)
    if not model.most.n:  # otherwise every stretch is already known to be noisy
        require_residuals(model, models.fit(model.most))
    reason = bootstrap_reason(spec, regression)
    resamples = spec.p_values == "bootstrap" or (spec.p_values == "auto" and reason is not None)
    examiner = Examiner(
        Statistics(models, spec.trim, spec.smoothing),
        Limits(limit_draws, regression.changing, spec.trim, model.shortest / len(regression)),
        spec.level,
        spec.draws if resamples else 0,
        spec.seed,
    )
    counts, steps = _counts(spec, model.most, examiner)
    models.raise_budget(BUDGET)
    fit = models.fit(counts)
    require_identified(model, fit)
    problems = own_problems(counts) + (grid_of_problems(model.most) if spec.grid else [])
    if model.most.n or not any(counts):
        problems += [CUSUM_OF_SQUARES] * (spec.grid or steps is not None or not counts.m)
    with stage(0.05 if steps is None else 0.3 if spec.grid else 0.6, 1):
        examiner.examine(problems)
    limit_holds = reason is None or spec.p_values == "asymptotic"
    answer = Answer(
        spec=spec,
        model=model,
        tests=[_test(outcome, limit_holds) for outcome in examiner.outcomes.values()],
        selection=[
            SelectionStep(test=_test(outcome, limit_holds), rejects=rejects, breaks=breaks)
            for outcome, rejects, breaks in steps or []
        ],
        breaks=_breaks(spec, model, fit),
        coefficient_regimes=_coefficient_regimes(spec, model, fit),
        variance_regimes=_variance_regimes(spec, model, fit),
        exhaustive=models.found(counts).exhaustive,
        bootstrap_reason=reason,
        autocorrelation=float(autocorrelations(fit.standardised_residuals, 1)[0]),
        evident_breaks={
            kind: examiner.evident_breaks(kind) if most else 0
            for kind, most in zip(KINDS, model.most, strict=True)
        },
        short_regimes=models.has_short_regimes,
    )
    centre, scale = regression.centres[-1], regression.scales[-1]
    level, spread = _level_and_spread(fit)
    return MeanVarianceResult(
        **inputs.common_fields(cautions(answer)),
        verdict=verdict(answer),
        finding=finding(answer),
        coefficient_dates=[model.date(date) for date in fit.partition.coefficient],
        variance_dates=[model.date(date) for date in fit.partition.variance],
        variances=[regime.variance for regime in answer.variance_regimes],
        log_likelihood=fit.log_likelihood,
        ssr=float(fit.residuals @ fit.residuals * scale**2),
        exhaustive=answer.exhaustive,
        shortest_regime=model.shortest,
        tests=answer.tests,
        selection=None if steps is None else answer.selection,
        bootstrap_reason=reason,
        breaks=answer.breaks,
        coefficient_regimes=answer.coefficient_regimes,
        variance_regimes=answer.variance_regimes,
        fitted=(centre + scale * (regression.y - fit.residuals)).tolist(),
        level=(centre + scale * level).tolist(),
        spread=(scale * spread).tolist(),
    )


def _counts(
    spec: MeanVarianceSpec, most: Counts, examiner: Examiner
) -> tuple[Counts, list[Step] | None]:
    if "auto" not in (spec.coefficient_breaks, spec.variance_breaks):
        return most, None
    (m, n), steps = most, []
    with stage(0, 0.3 if spec.grid else 0.6):
        if spec.coefficient_breaks == "auto":
            with stage(0, 0.5):
                found = examiner.select("coefficients", most)
            m, steps = chosen(found), found
        if spec.variance_breaks == "auto":
            with stage(0.5, 1):
                found = examiner.select("variance", most)
            n, steps = chosen(found), steps + found
    return Counts(m, n), steps


def _test(outcome: Outcome, limit_holds: bool) -> BreakTest:
    problem = outcome.problem
    asymptotic = outcome.asymptotic if limit_holds or problem.family == "cusq" else None
    used = outcome.bootstrap or asymptotic
    weighted, unweighted = outcome.plain_forms or (None, None)
    return BreakTest(
        name=problem.name,
        subject="variance" if problem.family == "cusq" else problem.subject,
        m=problem.counts.m,
        n=problem.counts.n,
        statistic=outcome.statistic,
        p_value=used.p_value if used else None,
        critical_value=used.critical_value if used else None,
        p_asymptotic=asymptotic.p_value if asymptotic else None,
        p_bootstrap=outcome.bootstrap.p_value if outcome.bootstrap else None,
        weighted=weighted,
        unweighted=unweighted,
        exhaustive=outcome.exhaustive,
    )


def _breaks(spec: MeanVarianceSpec, model: Model, fit: Fit) -> list[Break]:
    return [
        Break(
            kind="coefficients" if kind == COEFFICIENT else "variance",
            date=model.date(date),
            confidence_set=[model.date(t) for t in members.tolist()],
        )
        for kind, dates in zip((COEFFICIENT, VARIANCE), fit.partition, strict=True)
        for date, members in zip(
            dates,
            uncertainty.date_sets(fit, kind, model.shortest, spec.level, spec.smoothing),
            strict=True,
        )
    ]


def _coefficient_regimes(spec: MeanVarianceSpec, model: Model, fit: Fit) -> list[CoefficientRegime]:
    bounds = regimes(fit.partition.coefficient, len(model.regression))
    estimates = uncertainty.coefficients(fit, spec.smoothing)
    return [
        CoefficientRegime(
            start=model.date(start + 1),
            end=model.date(end),
            mean=float(model.series.values[spec.ar :][start:end].mean()),
            coefficients=[
                Coefficient(
                    name=term.name, value=value, standard_error=error, fixed=not term.changes
                )
                for term, value, error in zip(model.regression.terms, *estimate, strict=True)
            ],
        )
        for (start, end), estimate in zip(bounds, estimates, strict=True)
    ]


def _variance_regimes(spec: MeanVarianceSpec, model: Model, fit: Fit) -> list[VarianceRegime]:
    bounds = regimes(fit.partition.variance, len(model.regression))
    estimates = uncertainty.variances(fit, spec.smoothing)
    return [
        VarianceRegime(
            start=model.date(start + 1), end=model.date(end), variance=value, standard_error=error
        )
        for (start, end), value, error in zip(bounds, *estimates, strict=True)
    ]


def _level_and_spread(fit: Fit) -> tuple[Floats, Floats]:
    """Lags make fitted values follow the data, which would hide the regimes in a figure."""
    regression, (coefficient_dates, variance_dates) = fit.regression, fit.partition
    y, terms, q = regression.y, regression.terms, regression.changing
    if not any(term.lag for term in terms):
        return y - fit.residuals, fit.deviations
    column_terms = [*terms[:q] * (len(coefficient_dates) + 1), *terms[q:]]
    design = fit.design[:, [not term.lag for term in column_terms]]
    level = design @ np.linalg.lstsq(design, y)[0]
    dates = tuple(sorted({*coefficient_dates, *variance_dates}))
    spreads = [np.mean((y - level)[start:end] ** 2) ** 0.5 for start, end in regimes(dates, len(y))]
    return level, by_period(np.array(spreads), dates, len(y))
