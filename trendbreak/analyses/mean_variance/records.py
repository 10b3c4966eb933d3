"""The statistics' outcomes and estimates, as the dated records of a result."""

from collections.abc import Callable
from typing import Literal

from analytics.arrays import Ints
from analytics.mean_variance.fit import Fit
from analytics.mean_variance.regression import regimes
from analytics.mean_variance.testing import KINDS, Kind, Outcome
from analytics.mean_variance.uncertainty import Estimates
from trendbreak.analyses.mean_variance.model import Model
from trendbreak.analyses.mean_variance.result import (
    Break,
    BreakTest,
    Coefficient,
    CoefficientRegime,
    VarianceRegime,
)


def break_test(outcome: Outcome, limit_holds: bool, noise: Literal["slow", "short"]) -> BreakTest:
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
        noise=noise,
    )


def breaks(model: Model, fit: Fit, date_sets: Callable[[Kind], list[Ints]]) -> list[Break]:
    return [
        Break(
            kind=kind,
            date=model.date(date),
            confidence_set=[model.date(t) for t in members.tolist()],
        )
        for kind, dates in zip(KINDS, fit.partition, strict=True)
        for date, members in zip(dates, date_sets(kind), strict=True)
    ]


def coefficient_regimes(
    model: Model, fit: Fit, estimates: list[Estimates]
) -> list[CoefficientRegime]:
    bounds = regimes(fit.partition.coefficient, len(model.regression))
    return [
        CoefficientRegime(
            start=model.date(start + 1),
            end=model.date(end),
            mean=float(model.series.values[-len(model.regression) :][start:end].mean()),
            coefficients=[
                Coefficient(
                    name=term.name, value=value, standard_error=error, fixed=not term.changes
                )
                for term, value, error in zip(model.regression.terms, *estimate, strict=True)
            ],
        )
        for (start, end), estimate in zip(bounds, estimates, strict=True)
    ]


def variance_regimes(model: Model, fit: Fit, estimates: Estimates) -> list[VarianceRegime]:
    bounds = regimes(fit.partition.variance, len(model.regression))
    return [
        VarianceRegime(
            start=model.date(start + 1), end=model.date(end), variance=value, standard_error=error
        )
        for (start, end), value, error in zip(bounds, *estimates, strict=True)
    ]
