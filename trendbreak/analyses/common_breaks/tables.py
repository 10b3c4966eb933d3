"""The tables of a `common_breaks` result. `extra_break` shares that of the slopes."""

from collections.abc import Sequence

from trendbreak.analyses.common_breaks.result import Break, CommonBreaksResult
from trendbreak.presentation import words
from trendbreak.presentation.table import Table, number_cell, p_cell
from trendbreak.results import Result


def tests(result: CommonBreaksResult) -> Table:
    found = result.tests
    named = {"LR": found.lr, "GLS-Wald": found.gls_wald, "OLS-Wald": found.ols_wald}
    return Table(
        "tests",
        "Tests of the hypothesis",
        ["Test", "Statistic", "Bootstrap p", "Asymptotic p"],
        [
            [
                name,
                number_cell(test.statistic),
                p_cell(test.p_bootstrap, result.spec["draws"] or None),
                p_cell(test.p_asymptotic),
            ]
            for name, test in named.items()
        ],
        f"The hypothesis: {result.null_hypothesis}. Rely on the bootstrap: asymptotic p-values, "
        f"from χ² with {words.plural(result.degrees_of_freedom, 'degree')} of freedom, reject too "
        "often when the noise is serially correlated.",
    )


def dates(result: CommonBreaksResult) -> Table:
    level = words.percent(result.spec["level"])
    return Table(
        "dates",
        "Break dates",
        ["Series", "Free", f"{level} confidence set", "Normal interval", "Restricted", "Alone"],
        [
            [
                result.data[one.series].name,
                one.date,
                words.date_set(one.confidence_set) if one.confidence_set else None,
                words.span(*one.normal_interval) if one.normal_interval else None,
                result.restricted_dates[one.series][one.index],
                result.separate_dates[one.series][one.index],
            ]
            for one in result.breaks
        ],
        "A date is the last period of the old slope. Free and restricted dates come from the whole "
        "system; “alone” is from that series only. The paper's normal interval covers the true "
        "date less often than it claims.",
    )


def slopes(result: Result, breaks: Sequence[Break], title: str) -> Table:
    return Table(
        "slopes",
        title,
        ["Series", "Date", "Slope before", "Slope after", "Units"],
        [
            [
                result.data[one.series].name,
                one.date,
                number_cell(one.slope_before),
                number_cell(one.slope_after),
                words.per_decade(result.data[one.series].units),
            ]
            for one in breaks
        ],
    )
