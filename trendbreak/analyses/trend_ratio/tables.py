"""The tables of a `trend_ratio` result."""

from trendbreak.analyses.trend_ratio.result import ConfidenceSet, RatioPeriod, TrendRatioResult
from trendbreak.analyses.trend_ratio.verdict import set_in_words
from trendbreak.presentation import words
from trendbreak.presentation.table import (
    Cell,
    Table,
    estimate_cell,
    interval_cell,
    number_cell,
    p_cell,
)

_TESTS = {
    "linear_in_slopes": "Linear in slopes (rely on this)",
    "iv": "IV",
    "ols": "OLS",
    "bias_corrected": "Bias-corrected OLS",
    "df_gls": "DF-GLS",
    "df_gls_with_break": "DF-GLS with a break",
}


def ratios(result: TrendRatioResult) -> Table:
    level = words.percent(result.spec["level"])

    def row(period: RatioPeriod) -> list[Cell]:
        found = period.confidence_set
        bounds = found.bounds if found.shape == "interval" else None
        iv, ols, corrected = (
            None if ratio is None else estimate_cell(ratio, bounds)
            for ratio in (period.iv, period.ols, period.bias_corrected)
        )
        sets = [_set_cell(one) for one in (found, period.other_noise_set) if one]
        critical = [] if result.slow_noise else [number_cell(period.critical_value, 4)]
        return [_span(result, period), iv, *sets, ols, corrected, *critical]

    columns = ["Period", "IV", f"{level} confidence set"]
    if result.periods[0].other_noise_set:
        columns.append("With short memory only" if result.slow_noise else "With slow swings")
    columns += ["OLS", "Bias-corrected OLS", *([] if result.slow_noise else ["Critical value"])]
    bandwidth = result.bandwidth
    return Table(
        "ratios",
        "The ratio of the trends",
        columns,
        [row(period) for period in result.periods],
        "IV is the ratio of the two slopes. OLS regresses one series on the other, so it mixes "
        "that ratio with how their noise moves together; repeating its bias correction 100 times "
        f"brings it toward IV. The papers' bandwidth is {words.number(bandwidth.lags)} "
        f"lags (b = {words.number(bandwidth.b, 2)}).",
    )


def tests(result: TrendRatioResult) -> Table | None:
    if result.spec["null_ratio"] is None:
        return None
    return Table(
        "tests",
        f"Tests of a ratio of {result.spec['null_ratio']:g}",
        ["Period", "Test", "t", "p"],
        [
            [
                _span(result, period),
                _TESTS[test.name],
                number_cell(test.statistic),
                p_cell(test.p_value),
            ]
            for period in result.periods
            for test in period.tests or []
        ],
        "The other three tests reject a true ratio too often where the trends are small."
        + " They also take the noise to have a short memory." * bool(result.slow_noise),
    )


def slopes(result: TrendRatioResult) -> Table:
    return Table(
        "slopes",
        "Each series' own slope",
        ["Period", "Series", "Slope", f"{words.percent(result.spec['level'])} interval", "Units"],
        [
            [
                _span(result, period),
                series.name,
                estimate_cell(own.slope, own.interval),
                interval_cell(own.interval),
                words.per_decade(series.units),
            ]
            for period in result.periods
            for series, own in zip(result.data, (period.numerator, period.denominator), strict=True)
        ],
        "The set of ratios is unbounded when the denominator's interval holds zero.",
    )


def unit_roots(result: TrendRatioResult) -> Table | None:
    if not result.unit_root_tests:
        return None
    return Table(
        "unit-roots",
        "Is the noise stationary?",
        ["Series", "Test", "Lags", "Statistic", "5% value", "1% value", "Unit root at 5%"],
        [
            [
                result.data[test.series].name,
                _TESTS[test.name] + (f" ({test.break_date})" if test.break_date else ""),
                test.lags,
                number_cell(test.statistic),
                number_cell(test.critical_value_5),
                number_cell(test.critical_value_1),
                "rejected" if test.rejects else "not rejected",
            ]
            for test in result.unit_root_tests
        ],
        "The method needs noise that returns to its trend. A statistic below the critical value "
        "is evidence of that. These tests have little power in short samples.",
    )


def _span(result: TrendRatioResult, period: RatioPeriod) -> str:
    return words.span(period.start, period.end, result.sample)


def _set_cell(found: ConfidenceSet) -> Cell:
    return interval_cell(found.bounds) if found.shape == "interval" else set_in_words(found)
