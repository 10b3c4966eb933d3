"""The view of a `robust_break` result."""

from trendbreak.analyses.robust_break import charts, tables
from trendbreak.analyses.robust_break.result import RobustBreakResult
from trendbreak.presentation.citations import VOGELSANG
from trendbreak.presentation.view import Account, View, view_of

ACCOUNT = Account(
    formulas=[
        "y_{t} = μ + βt + δ 1(t > k) + γ max(t − k, 0) + u_{t}",
        "PS = T^{−1} W_{z} exp(−bJ)",
        "PSW = W_{y} · T s_{y}^{2} / (100 s_{z}^{2}) · exp(−bJ)",
    ],
    paragraphs=[
        "After the date k the level shifts by δ, the slope by γ, or both. W is the usual Wald "
        "statistic for no shift and s² the residual variance, from the series y or from its "
        "running total z. None of the tests estimates the serial correlation, so there is no lag "
        "length or bandwidth to choose.",
        "T⁻¹W is calibrated for noise that is a random walk, and is cautious in any calmer noise. "
        "PS and PSW are calibrated for stationary noise. J measures how much better a polynomial "
        "of degree 9 fits, which is little unless the noise wanders, and b is chosen so that the "
        "same critical value holds for a random walk.",
        "If the date is unknown, Mean averages the statistic over all dates, Sup takes its largest "
        "value, and Exp lies between the two. Intervals hold the values that the t versions do "
        "not reject.",
    ],
    citation=VOGELSANG,
)


def present(result: RobustBreakResult) -> View:
    return view_of(
        result,
        [
            charts.fit(result),
            charts.along_dates(result),
            charts.intervals(result, "slope"),
            charts.intervals(result, "level"),
            charts.power(result),
        ],
        [
            tables.whole_null(result),
            tables.one_shift(result),
            tables.directions(result),
            tables.intervals(result),
        ],
        ACCOUNT,
    )
