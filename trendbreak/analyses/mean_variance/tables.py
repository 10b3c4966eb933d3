"""The tables of a `mean_variance` result."""

from analytics.mean_variance.limits import REPLICATIONS
from trendbreak.analyses.mean_variance.labels import hypotheses, title_of_test, what_changes
from trendbreak.analyses.mean_variance.result import (
    BreakTest,
    Coefficient,
    MeanVarianceResult,
    SelectionStep,
)
from trendbreak.presentation import words
from trendbreak.presentation.table import Cell, Table, estimate_cell, number_cell, p_cell

_COUNTS = "m counts breaks in the coefficients and n breaks in the variance."
_KNOWN_DATES = "Standard errors allow for serial correlation and take the dates as known."
_TEST_COLUMNS = ["Test", "Null", "Alternative", "Statistic", "Critical value", "p"]


def breaks(result: MeanVarianceResult) -> Table | None:
    if not result.breaks:
        return None
    return Table(
        "breaks",
        "Break dates",
        ["What changes", "Date", f"{words.percent(result.spec['level'])} confidence set"],
        [
            [
                what_changes(result, one.kind).capitalize(),
                words.when(one.date, result.sample),
                words.date_set(one.confidence_set, result.sample),
            ]
            for one in result.breaks
        ],
        "A date is the last period of the old regime. A set assumes that the break is real, and "
        "holds the other dates at their estimates.",
    )


def coefficients(result: MeanVarianceResult) -> Table:
    regimes = result.coefficient_regimes

    def row(start: str, end: str, one: Coefficient) -> list[Cell]:
        name = "Trend, per decade" if one.name == "Trend" and result.spec["trend"] else one.name
        return [
            *(words.when(date, result.sample) for date in (start, end)),
            name,
            *_with_error(one.value, one.standard_error),
        ]

    changing = [
        row(regime.start, regime.end, one)
        for regime in regimes
        for one in regime.coefficients
        if not one.fixed
    ]
    fixed = [
        row(regimes[0].start, regimes[-1].end, one) for one in regimes[0].coefficients if one.fixed
    ]
    columns = ["From", "To", "Term", "Estimate", "Standard error"]
    return Table("coefficients", "Coefficients by regime", columns, changing + fixed, _KNOWN_DATES)


def variances(result: MeanVarianceResult) -> Table:
    return Table(
        "variances",
        "Variance of the errors by regime",
        ["From", "To", "Variance", "Standard error", "Standard deviation"],
        [
            [
                *(words.when(date, result.sample) for date in (regime.start, regime.end)),
                *_with_error(regime.variance, regime.standard_error),
                number_cell(regime.variance**0.5),
            ]
            for regime in result.variance_regimes
        ],
        _KNOWN_DATES,
    )


def selection(result: MeanVarianceResult) -> Table | None:
    if not result.selection:
        return None
    rows = []
    for step in result.selection:
        letter = "m" if step.test.subject == "coefficients" else "n"
        decision = f"Rejected: {letter} ≥ {_at_least(step)}" if step.rejects else "Not rejected"
        rows.append([*_test_cells(result, step.test), decision])
    return Table(
        "selection",
        "How many breaks? Step by step",
        [*_TEST_COLUMNS, "Null is"],
        rows,
        f"{_COUNTS} Breaks of one kind are added until a test fails, allowing for those of the "
        "other kind. After a failure, a test for more breaks may follow, because shifts in "
        "opposite directions can hide each other.",
    )


def tests(result: MeanVarianceResult) -> Table | None:
    in_steps = [step.test for step in result.selection or []]
    shown = [test for test in result.tests if result.spec["grid"] or test not in in_steps]
    if not shown:
        return None
    if result.is_slow:
        rows = [_test_cells(result, test) for test in sorted(shown, key=_place)]
        origin = "Statistics are divided by the number of breaks tested, and judged in slow noise."
        return Table("tests", "Tests", _TEST_COLUMNS, rows, f"{_COUNTS} {origin}")
    return _papers_table(result, shown, "tests", "Tests")


def papers_tests(result: MeanVarianceResult) -> Table | None:
    if not result.papers_tests:
        return None
    title = "For comparison: the paper's tests, without slow swings"
    return _papers_table(result, result.papers_tests, "papers-tests", title)


def _papers_table(
    result: MeanVarianceResult, shown: list[BreakTest], key: str, title: str
) -> Table:
    if any(test.p_bootstrap is not None for test in shown):
        origin = "p-values come from the bootstrap"
    elif all(test.p_value is None for test in shown if test.name != "cusq"):
        origin = "p-values need bootstrap draws"
    else:
        origin = f"p-values come from {REPLICATIONS:,} draws of each limit distribution"
    return Table(
        key,
        title,
        _TEST_COLUMNS,
        [_test_cells(result, test) for test in sorted(shown, key=_place)],
        f"{_COUNTS} Statistics are divided by the number of breaks tested, and {origin}. The Wald "
        "tests allow for serial correlation; LR₃, LR₄ and LR₉ do not. The CUSUM of squares is for "
        "comparison, and is misled by a change in the coefficients." + _plain_forms(result),
    )


def _plain_forms(result: MeanVarianceResult) -> str:
    counts = len(result.coefficient_dates), len(result.variance_dates)
    for test in result.papers_tests or result.tests:
        if (test.m, test.n) == counts and test.weighted is not None and test.unweighted is not None:
            return (
                " With breaks in variance, Wald₃ is the median of three weightings. At the chosen "
                f"counts the paper's own is {words.number(test.weighted, 4)} weighted and "
                f"{words.number(test.unweighted, 4)} unweighted."
            )
    return ""


def _at_least(step: SelectionStep) -> int:
    if step.test.name.startswith("udmax"):
        return 1
    return 1 + (step.test.m if step.test.subject == "coefficients" else step.test.n)


def _place(test: BreakTest) -> tuple[object, ...]:
    family = ["sup", "udmax", "seq", "cusq"].index(test.name.partition("_")[0])
    subject = ["coefficients", "variance", "both"].index(test.subject)
    return subject, family, test.name, test.m, test.n


def _test_cells(result: MeanVarianceResult, test: BreakTest) -> list[Cell]:
    draws = result.spec["draws"] if test.p_bootstrap is not None else None
    return [
        title_of_test(test),
        *hypotheses(test),
        number_cell(test.statistic, 4 if test.statistic >= 10 else 3),
        number_cell(test.critical_value),
        p_cell(test.p_value, draws),
    ]


def _with_error(value: float, error: float) -> list[Cell]:
    return [estimate_cell(value, (value, value + error)), number_cell(error, 2)]
