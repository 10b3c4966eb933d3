"""The view of a `mean_variance` result."""

from trendbreak.analyses.mean_variance import charts, tables
from trendbreak.analyses.mean_variance.result import MeanVarianceResult
from trendbreak.presentation.citations import PERRON_YAMAMOTO_ZHOU
from trendbreak.presentation.view import Account, View, view_of

ACCOUNT = Account(
    formulas=[
        "y_{t} = x_{t}′β + z_{t}′δ_{j} + u_{t},   var(u_{t}) = σ_{i}^{2}",
        "log L = −½ [Σ_{i} N_{i} log σ̂_{i}^{2} + T (log 2π + 1)]",
    ],
    paragraphs=[
        "The coefficients δ change at m dates and the variance at n dates, which may be the same "
        "or different. A change of either kind can pass for the other, so all dates are estimated "
        "together, by maximising a normal likelihood. The errors need not be normal.",
        "Each test compares the best fit with and without breaks of one kind, while allowing for "
        "the other kind. Tests of the variance are corrected for fat tails and clustered "
        "volatility. The verdict on the coefficients uses the Wald test that is robust to serial "
        "correlation, because red noise fools the plain likelihood ratio.",
    ],
    citation=PERRON_YAMAMOTO_ZHOU,
)


def present(result: MeanVarianceResult) -> View:
    return view_of(
        result,
        [charts.regimes(result), charts.variance_steps(result), charts.grid_of_tests(result)],
        [
            tables.breaks(result),
            tables.selection(result),
            tables.coefficients(result),
            tables.variances(result),
            tables.tests(result),
        ],
        ACCOUNT,
    )
