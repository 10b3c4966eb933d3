"""Where a system's tests are weak for these data, as the result's warnings."""

from collections.abc import Iterator

import numpy as np

from analytics.arrays import Ints
from analytics.common_breaks.confidence import MOST_DATES
from analytics.draws import monte_carlo_error
from analytics.long_run_variance import Smoothing
from analytics.trend.fit import fit_at
from analytics.trend.noise import near_unit_root
from trendbreak.analyses.common_breaks.problem import Problem, quoted, weakest_mix
from trendbreak.analyses.common_breaks.result import Bootstrap
from trendbreak.analyses.common_breaks.verdict import Answer, can_reject, rejects
from trendbreak.presentation import words
from trendbreak.presentation.seasonal import seasonal_cautions

_WIDE_SET = 0.8  # of the dates that the trimming allows
_NEARLY_COLLINEAR = 2e-3
_WIDE_BANDWIDTH = 0.15  # of the sample
_FAINT_CHANGE = 2.5  # standard errors: more than 2, because the date was searched for


def cautions(answer: Answer) -> list[str]:
    problem, dates = answer.problem, answer.found.free.dates[0]
    return [
        *answer.null.notes,
        *seasonal_cautions(*problem.series),
        *search(answer.found.exhaustive, answer.bootstrap),
        *close_call(problem, answer.tests.lr.p_bootstrap),
        *_tests(answer),
        *edges(problem, dates),
        *_faint_breaks(problem, dates),
        *_sets(answer),
        *noise(problem, dates),
    ]


def search(exhaustive: bool, bootstrap: Bootstrap | None) -> Iterator[str]:
    if not exhaustive:
        yield (
            "The search was not exhaustive, because the dates have too many combinations: these "
            "are the best that a local search found. Fewer breaks or more trimming allow an "
            "exhaustive one."
        )
    elif bootstrap and not bootstrap.exhaustive:
        yield "The dates are the best of all combinations. Bootstrap draws use a local search."


def close_call(problem: Problem, p_value: float | None) -> Iterator[str]:
    spec, alpha = problem.spec, 1 - problem.spec.level
    if p_value is None:
        return
    if not can_reject(spec):
        yield (
            f"With {words.plural(spec.draws, 'draw')}, no test can reject at the "
            f"{words.percent(alpha)} level, and confidence sets are too narrow. Use more draws."
        )
    elif abs(p_value - alpha) < 2 * monte_carlo_error((p_value + alpha) / 2, spec.draws):
        yield (
            f"This is a close call: the p-value is within simulation error of {alpha:.3g}. More "
            "draws would settle which side it falls on."
        )


def edges(problem: Problem, dates: Ints) -> Iterator[str]:
    system, names = problem.system, []
    for part in system.parts:
        tight = np.diff(dates[part], prepend=0, append=system.length) == system.shortest
        names += [
            problem.break_name(part.start + j) for j in np.flatnonzero(tight[1:] | tight[:-1])
        ]
    if names:
        regime = words.plural(system.shortest, problem.series[0].frequency.noun)
        yield (
            f"The trimming's edge, a regime of {regime}, holds back {_some(names)}. Change the "
            "trimming, and see if the answer stands."
        )


def noise(problem: Problem, dates: Ints) -> Iterator[str]:
    rows = zip(problem.sample.values[0], problem.system.parts, strict=True)
    fits = [fit_at(row, dates[part].tolist()) for row, part in rows]
    if wandering := [index for index, fit in enumerate(fits) if near_unit_root(fit)]:
        yield (
            f"The residuals of {quoted(problem.series, wandering)} are close to a unit root. The "
            "bootstrap imitates that only roughly, so take its p-values as approximate."
        )
    residuals = problem.residuals(dates)
    variance, members = weakest_mix(residuals / residuals.std(axis=1, keepdims=True))
    if variance < _NEARLY_COLLINEAR:
        yield (
            f"{quoted(problem.series, members)} are nearly collinear, as a mean is beside its "
            "members. The system's dates then hang on their small differences, such as rounding. "
            "Remove one of them, or rely on the dates found equation by equation."
        )


def _tests(answer: Answer) -> Iterator[str]:
    spec, tests = answer.spec, answer.tests
    walds = {"GLS-Wald": tests.gls_wald, "OLS-Wald": tests.ols_wald}
    if missing := [name for name, test in walds.items() if test.statistic is None]:
        yield (
            f"The dates' covariance matrix is singular or negative, which leaves out "
            f"{words.listed(missing)}. Try the Bartlett kernel, or a smaller bandwidth."
        )
    residuals = answer.problem.residuals(answer.found.free.dates[0]).T
    widest = _WIDE_BANDWIDTH * len(residuals)
    if spec.bandwidth != "andrews" and spec.smoothing.bandwidth(residuals) > widest:
        yield (
            "So wide a bandwidth understates the long-run variance: the Wald tests' asymptotic "
            "p-values may be far too small, and the normal intervals too narrow. Choose a smaller "
            "one, or Andrews' rule."
        )
    if tests.lr.p_bootstrap is None or not can_reject(spec):
        return
    rejected = rejects(tests.lr.p_bootstrap, spec)
    if others := [
        name
        for name, test in walds.items()
        if test.p_bootstrap is not None and rejects(test.p_bootstrap, spec) != rejected
    ]:
        yield (
            f"The bootstrap tests disagree: LR {'rejects' if rejected else 'does not reject'}, "
            f"unlike {words.listed(others)}. The verdict rests on LR."
        )


def _faint_breaks(problem: Problem, dates: Ints) -> Iterator[str]:
    """Assumption 2, checked in each series alone."""
    names = []
    for row, part in zip(problem.sample.values[0], problem.system.parts, strict=True):
        fit = fit_at(row, dates[part].tolist())
        variances = fit.trend.slopes_and_changes()[1][0, len(fit.slopes) :]
        variances = variances * Smoothing().long_run_variance(fit.residuals[:, None]).item()
        faint = np.flatnonzero(fit.slope_changes**2 < _FAINT_CHANGE**2 * variances)
        names += [problem.break_name(part.start + order) for order in faint]
    if names:
        yield (
            f"The change in slope is small beside the noise at {_some(names)}. A break that does "
            "not exist has no date to test: check with the test for one more break."
        )


def _sets(answer: Answer) -> Iterator[str]:
    spec, system = answer.spec, answer.problem.system
    if (spec.lag_set or spec.date_sets) and not spec.draws:
        yield "Confidence sets are left out: they need bootstrap draws."
    elif (spec.lag_set or spec.date_sets) and system.total_breaks > MOST_DATES:
        yield f"Confidence sets are left out: they are computed for at most {MOST_DATES} breaks."
    allowed = [system.length - (count + 1) * system.shortest + 1 for count in system.breaks]
    if wide := [
        one.name
        for one in answer.breaks
        if len(one.confidence_set or []) >= max(_WIDE_SET * allowed[one.series], 2)
    ]:
        yield (
            f"The confidence set spans most of the sample for {_some(wide)}, so the data say "
            "little about the timing."
        )


def _some(names: list[str]) -> str:
    return words.listed(names) if len(names) <= 3 else f"{len(names)} of the breaks"
