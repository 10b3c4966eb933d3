"""The view of a `trend_ratio` result."""

from trendbreak.analyses.trend_ratio import charts, tables
from trendbreak.analyses.trend_ratio.result import TrendRatioResult
from trendbreak.presentation.citations import VOGELSANG_NAWAZ
from trendbreak.presentation.noise import SLOW_NOISE_ACCOUNT
from trendbreak.presentation.view import Account, View, view_of

ACCOUNT = Account(
    formulas=[
        "y_{1t} = μ_{1} + β_{1}t + u_{1t},   y_{2t} = μ_{2} + β_{2}t + u_{2t},   θ = β_{1} / β_{2}",
        "t(θ) = (β_{1} − θβ_{2}) / se(β_{1} − θβ_{2})",
    ],
    paragraphs=[
        "Each series gets a straight line, and the estimate is the ratio of the two slopes. That "
        "is also the instrumental-variables (IV) regression of one series on the other, with time "
        "as the instrument.",
        "A ratio θ is tested by asking whether y₁ − θy₂ has a trend. Nothing is divided by a "
        "slope, so the test keeps its size however small the trends are. The confidence set holds "
        "every ratio that it does not reject. It is an interval if the denominator has a clear "
        "trend, and otherwise two rays or the whole line.",
        f"{SLOW_NOISE_ACCOUNT} Here it is fitted to y₁ − θy₂, for each θ, so swings that the two "
        "series share cancel. With short memory only, the standard error comes from a kernel, and "
        "the critical value is the exact fixed-b one.",
        "A break date is taken as known. If it was chosen by looking at the series, the sets are "
        "too narrow.",
    ],
    citation=VOGELSANG_NAWAZ,
)


def present(result: TrendRatioResult) -> View:
    by_period = [
        draw(result, index)
        for draw in (charts.p_value_curve, charts.slope_plane, charts.across_bandwidths)
        for index in range(len(result.periods))
    ]
    return view_of(
        result,
        [charts.trends(result), *by_period, charts.noise_paths(result)],
        [
            tables.ratios(result),
            tables.tests(result),
            tables.slopes(result),
            tables.unit_roots(result),
        ],
        ACCOUNT,
        methods=_methods(result),
    )


def _methods(result: TrendRatioResult) -> str:
    fitted = "a straight line" + " and a seasonal cycle" * bool(result.without_season)
    sides = ", with a line on each side of a known break" * (len(result.periods) > 1)
    return (
        f"We fitted {fitted} to each series by least squares{sides}, and took the ratio of the "
        "slopes. Its confidence set holds every ratio for which the first series, less that "
        "multiple of the second, has no significant trend (Vogelsang and Nawaz 2016)."
    )
