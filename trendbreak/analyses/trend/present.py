"""The view of a `trend` result."""

from trendbreak.analyses.trend import charts, tables
from trendbreak.analyses.trend.result import TrendResult
from trendbreak.presentation.citations import KIM_OKA_ESTRADA_PERRON
from trendbreak.presentation.view import Account, View, view_of

ACCOUNT = Account(
    formulas=["y_{t} = μ + βt + Σ_{j} δ_{j} max(t − k_{j}, 0) + u_{t}"],
    paragraphs=[
        "The trend is a chain of straight lines that meet at the break dates k. A date is the "
        "last period of the old slope. The dates are those with the least sum of squared "
        "residuals among all that leave each segment its minimum length.",
        "A date's confidence set holds every date whose likelihood ratio lies under a critical "
        "value. That value comes from a bootstrap that imitates the noise's serial correlation "
        "and estimates the dates again in every draw. The paper's normal interval stands beside "
        "it, and is too short in samples of the usual length.",
    ],
    citation=KIM_OKA_ESTRADA_PERRON,
)


def present(result: TrendResult) -> View:
    return view_of(
        result,
        [
            charts.fit(result),
            charts.date_profiles(result),
            charts.slopes(result),
            charts.residuals(result),
            charts.residual_autocorrelation(result),
        ],
        [tables.segments(result), tables.breaks(result), tables.selection(result)],
        ACCOUNT,
        "We fitted straight lines that meet at unknown dates, by least squares with an exact "
        "search over the dates (Kim et al. 2017).",
    )
